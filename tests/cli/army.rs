use std::process::Output;

use serde_json::Value;

use crate::lictor::{json, refusal, run, succeeded};

const LIST: &str = "ARMÉE (VDT=13/7)\r\n1;CP(*);8;6;3;3;Chevaliers\r\n6;FP;5;4;1;2;pikes\r\n";

fn read(bytes: &[u8], flags: &str) -> Output {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    run(&format!("army {flags}"), &[file.path().to_str().unwrap()])
}

#[test]
fn a_spreadsheets_file_is_read_in_any_encoding_with_its_warning_apart() {
    let utf16: Vec<u8> =
        format!("\u{feff}{LIST}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = LIST.chars().map(|c| c as u8).collect();
    for bytes in [LIST.as_bytes(), &utf16, &latin] {
        let output = read(bytes, "--rules impetus --json");
        let warning = String::from_utf8_lossy(&output.stderr).into_owned();
        let army: Value = serde_json::from_str(&succeeded(output)).unwrap();
        assert_eq!((&army["unit_count"], &army["break_points"]), (&7.into(), &15.into()));
        assert_eq!(army["name"], "ARMÉE");
        assert_eq!(
            warning,
            "warning: line 1: it gives a total of 13, but the units add up to 15\n"
        );
    }
}

#[test]
fn the_text_shows_what_each_line_was_read_as() {
    let expected = "ARMÉE\n\
        1 x Chevaliers (with the general): CP, M 8, VBU 6, I 3, VD 3\n\
        6 x Heavy infantry: FP, M 5, VBU 4, I 1, VD 2, pikes\n\
        7 units, VDT 15\n";
    assert_eq!(succeeded(read(LIST.as_bytes(), "--rules impetus")), expected);
}

#[test]
fn what_cannot_be_read_is_bad_input() {
    let message = refusal(read(b"1 CP 8 6 3 3\n2 FP 5 4\n", "--rules impetus"));
    assert!(message.contains("line 2: a unit needs 4 numbers"), "{message}");
    assert!(refusal(read(b"", "--rules wrg")).contains("no units"));
    assert!(refusal(run("army nowhere.txt --rules wrg", &[])).contains("nowhere.txt"));
    assert!(refusal(run("army romans --rules dba", &[])).contains("proconsul, wrg, impetus"));
}

#[test]
fn built_in_lists_are_named_and_read_by_their_ids() {
    assert!(
        json("army --rules wrg").as_array().unwrap().iter().any(|list| list["id"] == "britons")
    );
    // The general, 132 MI and 36 LI at 3, 12 LC at 6, and 8 chariots at 15.
    assert_eq!(json("army britons --rules wrg")["break_points"], 100 + 504 + 72 + 120);
}
