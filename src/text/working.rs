//! How a throw shows its working: the dice, the named modifiers, the result.

use super::Markup;
use crate::board::Terminology;
use crate::dice::Die;
use crate::rules::{MoraleTest, OrderResult, Score, Tally, Term, Volley};

/// "1 hit", "2 hits".
pub fn count(number: impl Into<u32>, one: &str, many: &str) -> String {
    let number = number.into();
    format!("{number} {}", if number == 1 { one } else { many })
}

pub fn hits(number: u8) -> String {
    if number == 0 { "no hits".to_owned() } else { count(number, "hit", "hits") }
}

fn signed(Term(name, value): &Term, markup: Markup) -> String {
    format!("{}{} {}", if *value < 0 { '−' } else { '+' }, value.unsigned_abs(), markup.text(name))
}

/// "6 SP +2 impact −1 disordered".
pub fn sum(tally: &Tally, markup: Markup) -> String {
    let terms: Vec<String> = tally.terms().iter().map(|term| signed(term, markup)).collect();
    terms.join(" ").trim_start_matches('+').to_owned()
}

/// Modifiers that follow a die, each with a space before it.
fn modifiers(tally: &Tally, markup: Markup) -> String {
    tally.terms().iter().map(|term| format!(" {}", signed(term, markup))).collect()
}

/// Highest first, so that the hits stand together.
pub fn volley(volley: &Volley, markup: Markup) -> String {
    let mut faces = volley.dice.clone();
    faces.sort_unstable_by(|a, b| b.cmp(a));
    let faces: Vec<String> = faces.iter().map(Die::to_string).collect();
    let dice = count(volley.pool.dice(), "die", "dice");
    format!("{dice} ({}): {} → {}", sum(&volley.pool, markup), faces.join(" "), hits(volley.hits))
}

pub fn morale(test: &MoraleTest, words: Terminology, markup: Markup) -> String {
    let result = match test.morale_loss {
        0 => "passes".to_owned(),
        loss => format!("fails by {loss}"),
    };
    format!(
        "{} {} ({}): {} → {result}",
        words.strength.test(),
        test.morale.total(),
        sum(&test.morale, markup),
        test.die
    )
}

pub fn order_test(die: Die, result: &OrderResult, markup: Markup) -> String {
    format!("needs {}: {die}{}", result.needs, modifiers(&result.modifiers, markup))
}

pub fn score(score: &Score, markup: Markup) -> String {
    let faces: Vec<String> = score.dice.iter().map(Die::to_string).collect();
    format!("{}{} = {}", faces.join("+"), modifiers(&score.modifiers, markup), score.total())
}

pub fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
