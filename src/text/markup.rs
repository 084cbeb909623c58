//! The forms that words are written in. Whatever a user wrote goes through [`Markup::text`].

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Plain,
    Discord,
}

impl Markup {
    /// Text that shows as it was typed, whatever it holds.
    pub fn text(self, text: &str) -> String {
        let mut safe = String::with_capacity(text.len());
        let mut before = '\n';
        for (at, c) in text.char_indices() {
            let is_markup = match c {
                '\\' | '*' | '_' | '~' | '`' | '|' | '<' | '>' | '#' | '[' | ']' => true,
                '-' => before.is_whitespace(),
                // Of a link, or of an emoji's name.
                ':' => text[at + 1..].starts_with(|next: char| !next.is_whitespace()),
                _ => false,
            };
            match self {
                _ if c.is_control() && c != '\n' => safe.push(' '),
                Self::Discord if is_markup => safe.extend(['\\', c]),
                // No escape stops `@everyone` from looking like a mention; a zero-width space does.
                Self::Discord if c == '@' => safe.push_str("@\u{200b}"),
                _ => safe.push(c),
            }
            before = c;
        }
        safe
    }

    /// Words of our own, or text already made safe.
    pub fn strong(self, words: &str) -> String {
        match self {
            Self::Plain => words.to_owned(),
            Self::Discord => format!("**{words}**"),
        }
    }

    /// A whole line of small print.
    pub fn small(self, words: &str) -> String {
        match self {
            Self::Plain => format!("    {words}"),
            Self::Discord => format!("-# {words}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_format_link_or_mention() {
        let safe = |text| Markup::Discord.text(text);
        assert_eq!(
            safe("**x** <@1> [a](https://b)"),
            "\\*\\*x\\*\\* \\<@\u{200b}1\\> \\[a\\](https\\://b)"
        );
        assert_eq!(safe("-# small\n# big"), "\\-\\# small\n\\# big");
        assert_eq!(safe("Left-hand men: Épirotes"), "Left-hand men: Épirotes");
        assert_eq!(Markup::Plain.text("a\u{1b}[31m"), "a [31m");
    }
}
