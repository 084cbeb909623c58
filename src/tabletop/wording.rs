//! Small pieces of an answer's English.

use crate::dice::Die;
use crate::rules::{Tally, Term};

pub fn counted(count: impl Into<u32>, one: &str, many: &str) -> String {
    match count.into() {
        1 => format!("1 {one}"),
        count => format!("{count} {many}"),
    }
}

pub fn dice(count: usize) -> String {
    counted(count.try_into().unwrap_or(u32::MAX), "die", "dice")
}

pub fn faces(dice: &[Die]) -> String {
    dice.iter().map(Die::to_string).collect::<Vec<_>>().join(" ")
}

fn signed(Term(name, value): &Term) -> String {
    format!("{name} {value:+}")
}

/// `uphill +1, disordered -1`
pub fn modifiers(tally: &Tally) -> String {
    match tally.terms() {
        [] => "no modifiers".into(),
        terms => terms.iter().map(signed).collect::<Vec<_>>().join(", "),
    }
}

/// `SP 6, disordered -1 = 5`
pub fn sum(tally: &Tally) -> String {
    let terms = tally.terms().iter().enumerate();
    let terms = terms
        .map(|(at, term)| if at == 0 { format!("{} {}", term.0, term.1) } else { signed(term) });
    format!("{} = {}", terms.collect::<Vec<_>>().join(", "), tally.total())
}

/// Nothing that can happen is shown as 0%, and nothing that can fail as 100%.
pub fn percent(chance: f64) -> String {
    const EXACT: f64 = 1e-12;
    match chance {
        ..=0.0 => "0%".into(),
        ..0.0005 => "<0.1%".into(),
        _ if chance > 1.0 - EXACT => "100%".into(),
        0.9995.. => ">99.9%".into(),
        _ => format!("{:.1}%", chance * 100.0),
    }
}

/// Ten cells and a percentage: 17 characters, which leaves a phone room for the outcome.
pub fn bar(chance: f64) -> String {
    const CELLS: usize = 10;
    let full = ((chance * CELLS as f64).round() as usize).min(CELLS);
    format!("{}{} {:>6}", "█".repeat(full), "░".repeat(CELLS - full), percent(chance))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_makes_a_chance_look_certain() {
        let shown = [0.0, 1e-9, 1.0 / 6.0, 0.9999, 1.0 - 1e-15].map(percent);
        assert_eq!(shown, ["0%", "<0.1%", "16.7%", ">99.9%", "100%"]);
    }

    #[test]
    fn a_bar_has_a_cell_for_each_tenth() {
        assert_eq!(bar(0.5), "█████░░░░░  50.0%");
    }
}
