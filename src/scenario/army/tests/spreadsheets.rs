//! Workbooks, and the CSV that we write.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn xlsx(rows: &str) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="r1" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    zipped(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="Army" sheetId="1" r:id="r1"/></sheets></workbook>"#,
        ),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ])
}

fn ods(rows: &str) -> Vec<u8> {
    let table = format!(
        r#"<office:document-content><table:table table:name="Army">{rows}</table:table></office:document-content>"#
    );
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &table),
    ])
}

const ROWS: [[&str; 7]; 2] =
    [["Name", "Nr", "Type", "M", "VBU", "I", "VD"], ["Hill\nmen", "3", "FL", "8", "4", "2", "2/3"]];

fn rows(row: &str, cell: impl Fn(&str) -> String) -> String {
    ROWS.map(|cells| format!("<{row}>{}</{row}>", cells.map(&cell).concat())).concat()
}

#[test]
fn a_workbook_reads_as_its_text_would() {
    let excel = rows("row", |it| match it.parse::<u8>() {
        Ok(_) => format!("<c><v>{it}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{it}</t></is></c>"#),
    });
    let cell = |it: &str| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{it}</text:p></table:table-cell>"#
        )
    };
    let blank = r#"<table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>"#;
    let expected = read(b"3 FL 8 4 2 2/3 Hill men", Impetus).unwrap().units;
    for book in [xlsx(&excel), ods(&(rows("table:table-row", cell) + blank))] {
        assert_eq!(read(&book, Impetus).unwrap().units, expected);
    }
}

#[test]
fn a_small_workbook_that_stands_for_a_huge_one_is_refused() {
    let cell = |attributes: &str, text: &str| {
        format!(
            r#"<table:table-cell office:value-type="string" {attributes}><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let row = |repeats: u32, cell: String| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cell}</table:table-row>"#
        )
    };
    for book in [
        xlsx(r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#),
        xlsx(&" ".repeat(5 << 20)),
        ods(&row(1_000_000, cell("", "x"))),
        ods(&row(1, cell(r#"table:number-columns-repeated="16000""#, "x"))),
        ods(&row(999, cell("", r#"<text:s text:c="30000"/>"#))),
    ] {
        assert!(read(&book, Impetus).unwrap_err().to_string().contains("too large for a list"));
    }
    let letter = zipped(&[("word/document.xml", "<w:document/>")]);
    assert!(read(&letter, Impetus).unwrap_err().to_string().contains("Save it as CSV"));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, cases: 100, ..Default::default() })]

    #[test]
    fn an_army_reads_back_from_its_csv_and_no_cell_is_a_formula(
        rules in prop::sample::select(&RuleSet::ALL[..]),
        pick: prop::sample::Index,
        name in r#"[=+@'"-]?(Pikes|B|FP|General|VDT|may be|3x|[;|,"*#–]|é| ){1,6}\."#,
    ) {
        let lists = Vec::from_iter(BuiltIn::of(rules));
        let (mut list, name) = (read(pick.get(&lists).text.as_bytes(), rules).unwrap(), tidy_name(&name));
        list.units[0].name = name.clone();
        let csv = to_csv(&name, rules, &list.units, list.general_figure);
        let again = read(&csv, rules).map_err(|it| TestCaseError::fail(it.to_string()))?;
        prop_assert_eq!(again, List { title: Some(name), choices: Vec::new(), ..list });
        for cell in csv::Reader::from_reader(&csv[..]).records().flatten().flat_map(|it| Vec::from_iter(it.iter().map(String::from))) {
            prop_assert!(!cell.starts_with(['=', '+', '-', '@']) || cell.parse::<i8>().is_ok(), "{cell}");
        }
    }
}
