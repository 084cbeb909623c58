//! What autocomplete offers. Each hint is what is shown, and what is sent.

use crate::rules::RuleSet;
use crate::tabletop::roster::Roster;

type Hints = Vec<(String, String)>;

/// Those that hold every word typed; those that begin with it come first.
fn matching(all: impl IntoIterator<Item = (String, String)>, typed: &str) -> Hints {
    let typed = typed.trim().to_lowercase();
    let holds = |shown: &str| {
        let shown = shown.to_lowercase().replace([' ', '-'], "");
        typed.split([' ', '-']).all(|word| shown.contains(word))
    };
    let mut hints: Hints = all.into_iter().filter(|(shown, _)| holds(shown)).collect();
    hints.sort_by_key(|(shown, _)| !shown.to_lowercase().starts_with(&typed));
    hints
}

pub fn words<'a>(words: impl IntoIterator<Item = (&'a str, &'a str)>, typed: &str) -> Hints {
    let hint = |(word, meaning): (&str, &str)| match meaning {
        "" => (word.to_owned(), word.to_owned()),
        _ => (format!("{word} · {meaning}"), word.to_owned()),
    };
    matching(words.into_iter().map(hint), typed)
}

/// For a test, `rules` leaves out other rule sets' units and those that have left the table.
pub fn units(roster: &Roster, rules: Option<RuleSet>, typed: &str) -> Hints {
    let units = roster.armies_of(rules).flat_map(|army| &army.units);
    let units = units.filter(|unit| rules.is_none() || !unit.is_off_the_table());
    matching(units.map(|unit| (format!("{unit} · {}", unit.state()), unit.id.to_string())), typed)
}

pub fn armies(roster: &Roster, rules: Option<RuleSet>, typed: &str) -> Hints {
    matching(roster.armies_of(rules).map(|army| (army.name.clone(), army.name.clone())), typed)
}
