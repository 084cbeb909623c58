//! Options, notes, remarks and wrapped lines, and the choices that a list offers.

use itertools::Itertools;

use super::*;

const ARMY: &str = "2 CP 8 6 3 3 Knights\n3 FP 5 4 1 1 Levy\n2 T 6 3 0 2 Bowmen - longbow B";

fn names(text: &str, answers: &[Option<usize>]) -> String {
    let list = read_choosing(text.as_bytes(), Impetus, answers)
        .unwrap_or_else(|it| panic!("{text}\n{it}"));
    list.units
        .iter()
        .map(|unit| &unit.name)
        .dedup_with_count()
        .map(|(n, name)| format!("{n} {name}"))
        .join(", ")
}

#[test]
fn an_option_is_left_out_until_it_is_taken() {
    for option in [
        "\nOption. One unit of FP may be swapped for:\n1 FL 8 4 2 2 Raiders",
        "Option: you can replace 1 FP\nwith\n\n1 FL 8 4 2 2 Raiders\nNote. They are poor.",
        "# Option. Replace one FP with:\n1 FL 8 4 2 2 Raiders",
        "You may replace 1 FP with 1 FL 8 4 2 2 Raiders.",
        "Opzione: si può sostituire 1 FP con\n1 FL 8 4 2 2 Raiders",
        "OPTIONS\nA unit of Levy can be replaced by\n1 FL 8 4 2 2 Raiders\nor\n1 S 8 2 0 1 Boys - sling",
    ] {
        let text = format!("{ARMY}\n{option}");
        assert_eq!(names(&text, &[]), "2 Knights, 3 Levy, 2 Bowmen", "{option}");
        assert!(warnings(&text, Impetus).contains("the option "), "{option}");
        assert_eq!(names(&text, &[Some(1)]), "2 Knights, 2 Levy, 2 Bowmen, 1 Raiders", "{option}");
    }
}

#[test]
fn a_note_takes_only_the_lines_that_belong_to_it() {
    for note in [
        "Note. The knights may dismount, as FP with VBU=6.",
        "Notes:\nThe knights may dismount and are then\nFP with M=5, VBU=6, I=2, VD=3.",
        "N.B. Knights may dismount as:\n2 FP 5 6 2 3",
        "Dismounted knights are FP 5 6 2 3.",
        &format!("Remarks: {}.", "they are very brave and ".repeat(30)),
    ] {
        for text in [format!("{ARMY}\n{note}"), format!("Lords\n{note}\n\n{ARMY}")] {
            assert_eq!(names(&text, &[]), "2 Knights, 3 Levy, 2 Bowmen", "{text}");
            assert!(warnings(&text, Impetus).contains("the note "), "{text}");
        }
    }
    assert_eq!(names(&format!("Note: for Tuesday\n{ARMY}"), &[]), "2 Knights, 3 Levy, 2 Bowmen");
    let remark = "2 FP 5 4 1 1 Levy - may take pikes";
    all_read_as(Impetus, 2, "Levy: FP, M 5, VBU 4, I 1, VD 1", &[remark]);
    assert!(warnings(remark, Impetus).contains("the remark \"may take pikes\" was left out"));
}

#[test]
fn a_wrapped_line_is_joined_to_its_unit() {
    let whole = units(ARMY, Impetus);
    for (from, to) in [
        ("2 Bowmen - ", "2\nBowmen -\n"),
        (" - long", "\n- long"),
        ("bow B", "bow\nB"),
        ("4 1 1", "4\n1 1"),
        (" longbow", "\nlongbow"),
    ] {
        assert_eq!(units(&ARMY.replace(from, to), Impetus), whole, "{to}");
    }
    assert_eq!(
        units("Guard horse B\nCS, HC 3 6 2 3", Proconsul),
        units("Guard horse B CS, HC 3 6 2 3", Proconsul)
    );
    assert_eq!(
        units("Cohort, 20 HI,\nregular, pilum", Wrg),
        units("Cohort, 20 HI, regular, pilum", Wrg)
    );
    let headed = ARMY.replace("\n3", "\nThe foot\n3");
    assert_eq!(units(&headed, Impetus), whole);
    assert!(warnings(&headed, Impetus).contains("\"The foot\" is not a unit"));
}

#[test]
fn weapons_and_the_generals_unit_are_choices() {
    let text = "1 CP(*) 8 6 3 3 Knights\n1 FP(*) 5 4 1 2/3 Levy - pikes or javelin\n1 T 6 3 0 2 Bowmen - longbow A or B";
    let list = read_choosing(text.as_bytes(), Impetus, &[Some(1); 3]).unwrap();
    let questions = list.choices.iter().map(|choice| choice.question.as_str()).collect_vec();
    assert_eq!(
        questions,
        ["Which weapon for Levy?", "Which weapon for Bowmen?", "Which unit is the general with?"]
    );
    assert!(list.units[1].general && list.units[1].troops.to_string().ends_with("VD 2/3, javelin"));
    assert!(list.units[2].troops.to_string().ends_with("long bow B"));
    assert!(list.warnings.iter().all(|warning| warning.line.is_none()));
}
