//! `breaks_at`: a share of an army's points, or a number of them.

use super::armies::Army;
use super::document::Value;
use super::spelling::{quoted, same};

#[derive(Clone, Copy)]
pub enum BreakingPoint {
    /// More than nothing, and at most the whole.
    Share {
        parts: u8,
        whole: u8,
    },
    Points(u16),
}

impl BreakingPoint {
    pub fn read(value: Value) -> Option<Self> {
        let typed = value.text()?.trim();
        Self::share(typed).or_else(|| Self::points(typed)).or_else(|| {
            value.refuse(
                format_args!("breaks_at cannot be {}", quoted(typed)),
                "Give the points that the army can lose, as 20, or their share, as \"1/3\" or \"40%\".",
            )
        })
    }

    fn share(typed: &str) -> Option<Self> {
        let (parts, whole) = match typed {
            "½" => ("1", "2"),
            "⅓" => ("1", "3"),
            _ => typed.split_once('/').or_else(|| Some((typed.strip_suffix('%')?, "100")))?,
        };
        let (parts, whole) = (parts.trim().parse().ok()?, whole.trim().parse().ok()?);
        (1..=whole).contains(&parts).then_some(Self::Share { parts, whole })
    }

    fn points(typed: &str) -> Option<Self> {
        let number = typed.trim_end_matches(|c: char| !c.is_ascii_digit());
        let is_unit = |unit: &&str| same(unit, &typed[number.len()..]);
        ["", "BP", "points", "break points"].into_iter().find(is_unit)?;
        number.parse().ok().filter(|&points| points > 0).map(Self::Points)
    }

    /// For an army worth `total`. A share is rounded up: the army must lose all of it.
    pub fn of(self, army: &Army, total: u16) -> Option<u16> {
        match self {
            Self::Share { parts, whole } => {
                Some((u32::from(total) * u32::from(parts)).div_ceil(whole.into()) as u16)
            }
            Self::Points(points) if points > total && army.is_whole => {
                let cause = format_args!("this army has only {total} points to lose");
                army.table.get("breaks_at")?.refuse(cause, format_args!("Give {total} or fewer."))
            }
            Self::Points(points) => Some(points),
        }
    }
}
