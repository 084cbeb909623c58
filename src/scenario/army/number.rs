//! One number of a list, as people and spreadsheets write it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::scenario::spelling::quoted;

pub trait Number: FromStr + PartialOrd + Display + Copy {}

impl<T: FromStr + PartialOrd + Display + Copy> Number for T {}

pub fn number<T: Number>(name: &str, text: &str, range: RangeInclusive<T>) -> Result<T, String> {
    let bare = text.trim().trim_end_matches(['U', 'u', ' ']);
    let whole = match bare.split_once(['.', ',']) {
        Some((whole, zeros)) if zeros.len() < 3 && zeros.bytes().all(|digit| digit == b'0') => {
            whole
        }
        _ => bare,
    };
    whole.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        let (least, most) = range.into_inner();
        format!("{name} is {}, and must be a whole number from {least} to {most}", quoted(text))
    })
}

/// What a spreadsheet makes of `3/2` or `5/4/4`: `03-Feb`, `5/4/2004`, `2004-04-05`.
pub fn is_date(text: &str) -> bool {
    let parts: Vec<&str> =
        text.split(['/', '-', '.', ' ']).filter(|part| !part.is_empty()).collect();
    let telltale = |part: &&str| part.len() > 2 || part.len() == 2 && part.starts_with('0');
    text.starts_with(char::is_alphanumeric)
        && parts.len() > 1
        && text.contains(['/', '-'])
        && parts.iter().any(telltale)
}
