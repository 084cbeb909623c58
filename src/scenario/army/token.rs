//! A cell split into words and numbers.

use super::layout::Stat;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token {
    Word(String),
    /// An empty cell, or a dash by itself.
    Blank,
    /// The end of a cell or of a phrase.
    Break,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Self::Word(word) = self { Some(word) } else { None }
    }

    pub fn is_number(&self) -> bool {
        self.word().is_some_and(is_number)
    }
}

/// Such as `5`, `-1`, `5/4/4`, or `5.0` from a spreadsheet.
pub fn is_number(word: &str) -> bool {
    let digits = word.trim_start_matches(['+', '-']);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || matches!(c, '/' | '.' | '-'))
}

pub fn tokens(cell: &str, known: &'static [Stat]) -> Vec<Token> {
    // Half of Europe's spreadsheets write 5.0 as `5,0`.
    let cell = [",0", ",00"]
        .iter()
        .find_map(|zeros| cell.strip_suffix(zeros).filter(|whole| is_number(whole)))
        .unwrap_or(cell);
    let mut tokens = Vec::new();
    for phrase in cell.split([',', ';', '(', ')', '[', ']', '|', '"', '\t', ':', '=']) {
        for word in phrase.split_whitespace() {
            // A label may touch its number, and a distance may carry its unit.
            let (label, number) =
                word.split_at(word.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
            let bare = word.strip_suffix(['U', 'u', '.']).filter(|bare| is_number(bare));
            if Stat::named(known, label).is_some() && is_number(number) {
                tokens.extend([label, number].map(|word| Token::Word(word.into())));
            } else if word.chars().all(|c| c == '-') {
                tokens.push(Token::Blank);
            } else {
                tokens.push(Token::Word(bare.unwrap_or(word).into()));
            }
        }
        tokens.push(Token::Break);
    }
    if cell.is_empty() {
        tokens.insert(0, Token::Blank);
    }
    tokens
}
