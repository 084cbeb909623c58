//! A line split into cells, whatever separates them.

use crate::scenario::spelling::same;

/// Splits a line as a spreadsheet would, at the strongest separator that it has outside quotes.
pub fn split(line: &str) -> Vec<String> {
    let unquoted =
        || line.split('"').step_by(if line.matches('"').count().is_multiple_of(2) { 2 } else { 1 });
    let count =
        |separator: char| unquoted().map(|part| part.matches(separator).count()).sum::<usize>();
    let is_used = |&separator: &u8| {
        count(separator.into()) > 1 && line.trim().contains(char::from(separator))
    };
    // A name may hold any sign, so the commas of a whole row of CSV outweigh two others.
    let is_outweighed = |&separator: &u8| {
        separator != b'\t' && count(',') > 4 && count(',') > count(separator.into())
    };
    let separator =
        b"\t|;".iter().copied().find(|it| is_used(it) && !is_outweighed(it)).unwrap_or(b',');
    // Setting up a reader costs far more than reading one line.
    if !line.contains('"') {
        return line.split(char::from(separator)).map(|cell| cell.trim().to_owned()).collect();
    }
    let mut reader = csv::ReaderBuilder::new();
    let mut reader = reader
        .has_headers(false)
        .delimiter(separator)
        .buffer_capacity(512)
        .from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}

pub fn cells(line: &str) -> Vec<String> {
    let plain = |c| match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' => 'x',
        '⁄' => '/',
        '“' | '”' => '"',
        // The full-width letters and digits of East Asian keyboards.
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        _ => c,
    };
    let cells = split(&line.chars().map(plain).collect::<String>());
    cells.iter().map(|cell| cell.trim_matches(['"', '\'']).trim().to_owned()).collect()
}

/// `Some(true)` for a tick in any form.
pub fn yes_or_no(word: &str) -> Option<bool> {
    let is_among = |words: &str| words.split(' ').any(|it| same(it, word));
    let is_yes = is_among("yes y x true 1 si sì vero ✓ ✔ ☑");
    (is_yes || is_among("no n false 0 falso ✗ ✘ ☐") && !word.is_empty()).then_some(is_yes)
}

pub fn is_blank(cell: &str) -> bool {
    ["", "-", "--", "n/a", "na", "no", "null"].iter().any(|blank| cell.eq_ignore_ascii_case(blank))
}

/// Drops `- `, `• `, `1. ` or `1) ` from the start of a line.
pub fn without_bullet(cell: &str) -> &str {
    let numbered = cell.trim_start_matches(|c: char| c.is_ascii_digit());
    let numbered = [". ", ") "].iter().find_map(|mark| numbered.strip_prefix(mark));
    numbered.unwrap_or_else(|| cell.trim_start_matches(['•', '·', '>', ' ']))
}
