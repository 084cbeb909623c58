//! The sheets of an `.xlsx` or `.ods` file as text, with a tab between cells.
//!
//! calamine sets no limit that suits a small file, so each file is measured before it is opened.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{Data, Ods, Reader, Xlsx};
use itertools::Itertools;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::scenario::MAX_BYTES;

const ZIP: &[u8] = b"PK\x03\x04";
const MAX_UNZIPPED_BYTES: u64 = 4 << 20;
const MAX_SHEETS: usize = 12;
const MAX_ROWS: usize = 1000;
const MAX_COLUMNS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum WorkbookError {
    #[error(
        "the file is not plain text, nor an .xlsx or .ods workbook that can be opened. Save it as CSV"
    )]
    Unreadable,
    #[error(
        "the workbook is too large for a list. The limits are {MAX_SHEETS} sheets of {MAX_ROWS} rows and {MAX_COLUMNS} columns, and 4 MB when unzipped. Save the list's own sheet as CSV"
    )]
    TooLarge,
}

pub struct Sheet {
    pub name: String,
    pub text: String,
}

fn unreadable<E>(_: E) -> WorkbookError {
    WorkbookError::Unreadable
}

fn within(is_within: bool) -> Result<(), WorkbookError> {
    is_within.then_some(()).ok_or(WorkbookError::TooLarge)
}

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) && bytes.len() <= MAX_BYTES
}

/// The cells of all the sheets so far count towards one limit.
#[derive(Default)]
struct Sheets {
    done: Vec<Sheet>,
    cells: BTreeMap<usize, Vec<String>>,
    bytes: usize,
}

impl Sheets {
    fn put(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), WorkbookError> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Bool(is_true) => if *is_true { "yes" } else { "no" }.to_owned(),
            Data::DateTime(date) => {
                let (year, month, day, ..) = date.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}")
            }
            _ => value.to_string().replace(['\t', '\n', '\r'], " "),
        };
        let (row, column) = (row as usize, column as usize);
        self.bytes += text.len() + 1;
        within(row < MAX_ROWS && column < MAX_COLUMNS && self.bytes < MAX_BYTES / 2)?;
        let cells = self.cells.entry(row).or_default();
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] =
            if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text };
        Ok(())
    }

    /// Every row is made as wide as the widest, and keeps its number.
    fn finish(&mut self, name: String) {
        let mut rows = std::mem::take(&mut self.cells);
        let (Some(&last), Some(width)) = (rows.keys().last(), rows.values().map(Vec::len).max())
        else {
            return;
        };
        let line = |row| {
            let mut cells = rows.remove(&row).unwrap_or_default();
            cells.resize(width, String::new());
            cells.join("\t")
        };
        self.done.push(Sheet { name, text: (0..=last).map(line).join("\n") });
    }
}

/// Those that have anything in them.
pub fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, WorkbookError> {
    let mut sheets = Sheets::default();
    if let Some(content) = ods_content(bytes)? {
        measure_ods(&content)?;
        let mut book = Ods::new(Cursor::new(bytes)).map_err(unreadable)?;
        for name in book.sheet_names() {
            let range = book.worksheet_range(&name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                sheets.put((top + row as u32, left + column as u32), value)?;
            }
            sheets.finish(name);
        }
    } else {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
        within(book.sheet_names().len() <= MAX_SHEETS)?;
        for name in book.sheet_names() {
            // A chart is a sheet with no cells.
            let Ok(mut cells) = book.worksheet_cells_reader(&name) else { continue };
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                sheets.put(cell.get_position(), &cell.get_value().clone().into())?;
            }
            sheets.finish(name);
        }
    }
    Ok(sheets.done)
}

/// Unzips everything, since the sizes that a file states may be false. `None` if it is no `.ods`.
fn ods_content(bytes: &[u8]) -> Result<Option<String>, WorkbookError> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let (mut room, mut unzipped) = (MAX_UNZIPPED_BYTES, Vec::new());
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(unreadable)?;
        unzipped.clear();
        let size = file.take(room + 1).read_to_end(&mut unzipped).map_err(unreadable)?;
        room = room.checked_sub(size as u64).ok_or(WorkbookError::TooLarge)?;
    }
    let Ok(mut file) = archive.by_name("content.xml") else { return Ok(None) };
    let mut content = String::new();
    file.read_to_string(&mut content).map_err(unreadable)?;
    Ok(Some(content))
}

fn repeats(element: &BytesStart, attribute: &str) -> Result<usize, WorkbookError> {
    let given = element.try_get_attribute(attribute).map_err(unreadable)?;
    given.map_or(Ok(1), |it| it.value.parse::<u32>().map(|it| it as usize).map_err(unreadable))
}

/// One element of an `.ods` can stand for a million rows. Empty ones at the end cost nothing.
fn measure_ods(content: &str) -> Result<(), WorkbookError> {
    let mut reader = quick_xml::Reader::from_str(content);
    let [mut sheets, mut row, mut column, mut rows, mut columns, mut bytes] = [0_usize; 6];
    loop {
        let size = match reader.read_event().map_err(unreadable)? {
            Event::Eof => return Ok(()),
            Event::Start(element) | Event::Empty(element) => match element.name().0 {
                "table:table" => {
                    (sheets, row, columns) = (sheets + 1, 0, 0);
                    0
                }
                "table:table-row" => {
                    rows = repeats(&element, "table:number-rows-repeated")?;
                    (row, column, columns) = (row.saturating_add(rows), 0, 0);
                    0
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    columns = repeats(&element, "table:number-columns-repeated")?;
                    column = column.saturating_add(columns);
                    let has_value =
                        element.contains("office:") || element.contains("table:formula");
                    if has_value { element.len() } else { 0 }
                }
                "text:s" => repeats(&element, "text:c")?,
                _ => 0,
            },
            Event::Text(text) => text.trim().len(),
            Event::CData(text) => text.len(),
            Event::GeneralRef(_) => 1,
            _ => 0,
        };
        bytes = bytes.saturating_add(size.saturating_mul(rows).saturating_mul(columns));
        let is_inside = size == 0 || columns == 0 || row <= MAX_ROWS && column <= MAX_COLUMNS;
        within(is_inside && sheets <= MAX_SHEETS && bytes as u64 <= MAX_UNZIPPED_BYTES)?;
    }
}
