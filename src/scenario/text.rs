//! A file's bytes to plain text, however Notepad, a spreadsheet or a phone saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::MAX_BYTES;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error("the file is larger than the limit of 1 MB")]
    TooLarge,
    #[error("the file is not plain text")]
    NotText,
    #[error("the file's text is damaged, or in an encoding that cannot be told for certain")]
    UnknownEncoding { line: usize },
}

impl Undecodable {
    pub const fn line(self) -> Option<usize> {
        match self {
            Self::UnknownEncoding { line } => Some(line),
            Self::TooLarge | Self::NotText => None,
        }
    }

    pub const fn suggestion(self) -> &'static str {
        match self {
            Self::TooLarge => "Check that it is the right file.",
            Self::NotText | Self::UnknownEncoding { .. } => "Save it as plain text, in UTF-8.",
        }
    }
}

/// How RTF, PDF and zipped office documents begin.
const DOCUMENTS: [&[u8]; 3] = [b"{\\rtf", b"%PDF-", b"PK\x03\x04"];

/// Reads UTF-8, UTF-16 or Windows-1252. In the result lines end with `\n`, every kind of space
/// but the tab is a plain one, and accents are composed (NFC).
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    if bytes.len() > MAX_BYTES {
        return Err(Undecodable::TooLarge);
    }
    if DOCUMENTS.iter().any(|start| bytes.starts_with(start)) {
        return Err(Undecodable::NotText);
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err(Undecodable::NotText);
    }
    let text = tidy(&text);
    let doubtful = |line: &str| {
        (damaged && line.contains(char::REPLACEMENT_CHARACTER))
            || (encoding == WINDOWS_1252 && is_another_code_page(line))
    };
    match text.lines().position(doubtful) {
        Some(index) => Err(Undecodable::UnknownEncoding { line: index + 1 }),
        None => Ok(text),
    }
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16 every space, digit and Latin letter has one zero byte, always on the same side.
    let zeros = |from| bytes.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    let dominant = |these: usize, those: usize| these > 4 * those && these > bytes.len() / 20;
    let (even, odd) = (zeros(0), zeros(1));
    if dominant(odd, even) {
        return UTF_16LE;
    } else if dominant(even, odd) {
        return UTF_16BE;
    }
    // Windows-1252 makes a valid UTF-8 sequence only by rare accident.
    let (mut sound, mut unsound) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        unsound += usize::from(!chunk.invalid().is_empty());
    }
    if sound >= unsound { UTF_8 } else { WINDOWS_1252 }
}

/// Greek, Cyrillic or Chinese read as Windows-1252 comes out as runs of accented letters and signs.
fn is_another_code_page(line: &str) -> bool {
    let mut runs = line.split(|c: char| c.is_ascii() || "“”„‘’«»–—…".contains(c));
    runs.any(|run| run.chars().count() >= 4) || line.contains(|c| matches!(c, '\u{80}'..='\u{9f}'))
}

fn tidy(text: &str) -> String {
    let text = if text.contains('\r') {
        Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n"))
    } else {
        Cow::Borrowed(text)
    };
    let plain = |c| match c {
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\t' => Some(c),
        // Soft hyphens, spaces of no width, marks of direction, and DOS's end of file.
        '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{1a}' => {
            None
        }
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c),
    };
    text.chars().filter_map(plain).nfc().collect()
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    const NAMES: &str = "Vercingétorix, 1\nἈλέξανδρος, 2\nСвятослав, 3\n";

    #[test]
    fn unicode_is_read_in_either_width_with_or_without_a_mark() {
        for text in [NAMES.to_owned(), format!("\u{feff}{NAMES}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).as_deref(), Ok(NAMES));
            }
        }
    }

    #[test]
    fn windows_1252_is_read() {
        assert_eq!(decode(b"\x93C\xe9sar\x94\xa0\x96").as_deref(), Ok("“César” –"));
    }

    #[test]
    fn other_code_pages_and_damage_are_refused_with_their_line() {
        let refused = Err(Undecodable::UnknownEncoding { line: 2 });
        assert_eq!(decode(&WINDOWS_1251.encode("a\nСвятослав").0), refused);
        assert_eq!(decode(&GBK.encode("a\n赤壁之战").0), refused);
        assert_eq!(decode(&WINDOWS_1253.encode("a\nΠύρρος").0), refused);
        assert_eq!(decode(&["Πύρρος\n".as_bytes(), b"C\xe9sar"].concat()), refused);
    }

    #[test]
    fn line_ends_spaces_and_accents_are_made_plain() {
        let typed = "a\r\nb\rc\u{a0}d\u{200b}\te\u{301}\n";
        assert_eq!(decode(typed.as_bytes()).as_deref(), Ok("a\nb\nc d\té\n"));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for bytes in [&b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0"[..], b"{\\rtf1 a}", b"PK\x03\x04"] {
            assert_eq!(decode(bytes), Err(Undecodable::NotText));
        }
        assert_eq!(decode(&vec![b' '; MAX_BYTES + 1]), Err(Undecodable::TooLarge));
    }
}
