//! TOML as a phone or a word processor types it, made into TOML as the parser wants it.

use super::ScenarioError;

/// Straightens the quotes that delimit strings, drops comments, and outside strings lowers letter
/// case and straightens minus signs. What is inside a string stays, as does every line's number.
///
/// Fails at a quote or bracket that is never closed, for which the parser would blame later lines.
pub fn straighten(text: &str) -> Result<String, ScenarioError> {
    straighten_with(text, Comments::Drop)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    Drop,
    Keep,
}

pub fn straighten_with(text: &str, comments: Comments) -> Result<String, ScenarioError> {
    let unclosed = |at: usize, opening: &str, closing: &str| ScenarioError {
        line: Some(text[..at].matches('\n').count() + 1),
        cause: format!("the {opening} on this line is never closed"),
        suggestion: format!("Add {closing} where it should end."),
    };
    let mut straight = String::with_capacity(text.len());
    let mut brackets = Vec::new();
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let (at, after) = (text.len() - rest.len(), &rest[c.len_utf8()..]);
        // A code block's fence comes along with what is copied from a chat or the manual.
        rest = if c == '#' || rest.starts_with("```") {
            let (comment, after) = rest.split_at(line_end(rest));
            if c == '#' && comments == Comments::Keep {
                straight.extend(comment.chars().filter(|&c| c == '\t' || !c.is_control()));
            }
            after
        } else if let Some(quote) = straight_quote(c) {
            let (after, quotes) = match after_three(rest, quote) {
                Some(body) => (long_string(body, quote, &mut straight), "three quotes"),
                None => (short_string(after, c, quote, &mut straight), "a quote"),
            };
            after.ok_or_else(|| unclosed(at, "text", quotes))?
        } else {
            match (c, brackets.last()) {
                ('[', _) => brackets.push((at, "[", "]")),
                ('{', _) => brackets.push((at, "{", "}")),
                (']', Some((_, "[", _))) | ('}', Some((_, "{", _))) => drop(brackets.pop()),
                (']', Some(_)) => break,
                _ => {}
            }
            straight.push(if is_dash(c) { '-' } else { c.to_ascii_lowercase() });
            after
        };
    }
    match brackets.pop() {
        Some((at, opening, closing)) => Err(unclosed(at, opening, closing)),
        None => Ok(straight),
    }
}

pub const fn is_dash(c: char) -> bool {
    matches!(c, '-' | '\u{2010}'..='\u{2014}' | '\u{2212}')
}

const fn straight_quote(c: char) -> Option<char> {
    match c {
        '"' | '“' | '”' | '„' | '«' | '»' => Some('"'),
        '\'' | '‘' | '’' | '‚' => Some('\''),
        _ => None,
    }
}

fn line_end(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn after_one(text: &str, quote: char) -> Option<&str> {
    text.strip_prefix(|c| straight_quote(c) == Some(quote))
}

fn after_three(text: &str, quote: char) -> Option<&str> {
    after_one(after_one(after_one(text, quote)?, quote)?, quote)
}

/// The characters of a string's body with their places, less those that a backslash escapes.
fn unescaped(body: &str, quote: char) -> impl Iterator<Item = (usize, char)> {
    let mut escaped = false;
    body.char_indices().filter(move |&(_, c)| {
        let hidden = escaped && c != '\n';
        escaped = !escaped && c == '\\' && quote == '"';
        !hidden
    })
}

/// Copies a string in triple quotes, which ends with the last three of a run of them.
fn long_string<'a>(body: &'a str, quote: char, straight: &mut String) -> Option<&'a str> {
    let (end, after) = unescaped(body, quote).find_map(|(end, _)| {
        let after = after_three(&body[end..], quote)?;
        after_one(after, quote).is_none().then_some((end, after))
    })?;
    // These quotes open the next key's text.
    if body[..end].contains('\n') && body[..end].trim_end_matches(' ').ends_with('=') {
        return None;
    }
    straight.extend([quote; 3]);
    straight.push_str(&body[..end]);
    straight.extend([quote; 3]);
    Some(after)
}

/// Copies a string of one line.
fn short_string<'a>(
    body: &'a str,
    opening: char,
    quote: char,
    straight: &mut String,
) -> Option<&'a str> {
    let first =
        unescaped(body, quote).find(|&(_, c)| c == quote || c == '\n').filter(|&(_, c)| c == quote);
    let proper = first.filter(|&(end, _)| opening == quote && can_follow_string(&body[end + 1..]));
    let (end, closing) = proper.or_else(|| curly_end(body, quote))?;
    straight.push(quote);
    straight.push_str(&body[..end]);
    straight.push(quote);
    Some(&body[end + closing.len_utf8()..])
}

/// Passes over apostrophes, and over quotations within the string.
fn curly_end(body: &str, quote: char) -> Option<(usize, char)> {
    let mut quotations = 0_usize;
    for (at, c) in unescaped(body, quote).take_while(|&(_, c)| c != '\n') {
        let after = &body[at + c.len_utf8()..];
        if straight_quote(c) != Some(quote) {
            continue;
        } else if c == quote {
            return Some((at, c));
        } else if after.starts_with(char::is_alphanumeric) {
            quotations += usize::from(!body[..at].ends_with(char::is_alphanumeric));
        } else if quotations > 0 {
            quotations -= 1;
        } else if can_follow_string(after) {
            return Some((at, c));
        }
    }
    None
}

fn can_follow_string(after: &str) -> bool {
    let next = after.trim_start_matches([' ', '\t']).chars().next();
    next.is_none_or(|c| matches!(c, '\n' | ',' | ']' | '}' | '#' | '=' | '.'))
}

#[cfg(test)]
mod tests {
    use super::straighten;

    #[test]
    fn curly_delimiters_are_straightened() {
        for (typed, meant) in [
            ("a = “Gauls”", r#"a = "Gauls""#),
            ("a = „Gallier“ # “so”", r#"a = "Gallier" "#),
            ("a = { b = \"L1”, c = \"x\", d = ”\" }", r#"a = { b = "L1", c = "x", d = "" }"#),
            ("a = ‘Hannibal’s men’", "a = 'Hannibal’s men'"),
            ("a = “The “Larks”, of Gaul”", r#"a = "The “Larks”, of Gaul""#),
            ("a = “””\nSay “Hail”\n”””\nB = 1", "a = \"\"\"\nSay “Hail”\n\"\"\"\nb = 1"),
        ] {
            assert_eq!(straighten(typed).unwrap(), meant);
        }
    }

    #[test]
    fn proper_strings_are_left_alone() {
        for text in [
            r#"a = "The “Larks”, Caesar’s Own – V #1 {""#,
            r#"a = ["Say \"Hail\", All", 'C:\', "”, ", "\\"]"#,
            "a = \"\"\"“Hail”, # All\n'Hail' \"A\" “Caesar”\"\"\"",
        ] {
            assert_eq!(straighten(text).unwrap(), text);
        }
    }

    #[test]
    fn keys_truth_and_minus_signs_are_made_plain() {
        assert_eq!(straighten("[[Army]]\nIF = [–1, True]").unwrap(), "[[army]]\nif = [-1, true]");
    }
}
