//! 7.0: the morale test, by itself and at the end of other tests.

use super::stand::{OWN, Stand};
use crate::dice::{Dice, exact_odds};
use crate::rules::proconsul::{Category, MAX_LOSS_TO_ARTILLERY, MAX_LOSS_TO_FIRE};
use crate::rules::{MoraleTest, RuleSet};
use crate::tabletop::field::{MODIFIER, Number, UNIT, Words, number, words};
use crate::tabletop::result::Step;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult};

/// Each with the most that it can cost (7.1).
const CAUSES: [(&str, &str, u8); 4] = [
    ("fire", "fire or pila", MAX_LOSS_TO_FIRE),
    ("artillery", "artillery's defensive fire", MAX_LOSS_TO_ARTILLERY),
    ("melee", "a melee won or drawn", 1),
    ("lost-melee", "a melee lost", 2),
];

static HITS: Field<Number<u8>> = number("hits", "Hits just taken", 1, 50);
static CAUSE: Field<Words<(&str, &str, u8)>> =
    words("cause", "What hit it, if not fire", &CAUSES, |(word, meaning, _)| (word, meaning));

pub static TEST: Test = Test {
    rules: RuleSet::Proconsul,
    name: "morale",
    summary: "What some hits cost a stand",
    required: &[&HITS],
    options: &[&OWN.sp, &OWN.lost, &OWN.disordered, &OWN.general, &MODIFIER],
    from_roster: &[&UNIT],
    menus: &[Menu { title: "Cause and depth", fields: &[&CAUSE, &OWN.rear_ranks] }],
    procedure: Procedure::Thrown { dice: "one die", roll, odds },
};

pub fn working(stand: &Stand, test: &MoraleTest) -> Step {
    let outcome = match test.morale_loss {
        0 => "passes".into(),
        loss => format!("morale loss {loss}"),
    };
    Step::sum(format!("{} morale", stand.who), &test.morale).threw(&[test.die], outcome)
}

/// The test, if there were hits, and all that follows from it. Gives the strength lost.
pub fn take(stand: &Stand, hits: u8, most: u8, dice: &mut dyn Dice, answer: &mut TestResult) -> u8 {
    let test = stand.morale.test(hits, dice);
    let morale_loss = test.as_ref().map(|test| test.morale_loss);
    let loss = stand.morale.strength_lost(morale_loss, most).min(stand.remaining());
    let who = &stand.who.full;
    answer.verdict = match &test {
        None => "No effect".into(),
        Some(_) if loss == 0 => format!("{who} is disordered, with no loss"),
        Some(_) => format!("{who} loses {loss} SP"),
    };
    match &test {
        Some(test) => {
            answer.step(working(stand, test));
            stand.suffer(loss, answer);
        }
        None => {
            answer.instruct("Only a 6 or a pair of 5s is a hit, so there is no morale test", "6.5")
        }
    }
    answer.fact("morale_loss", morale_loss.unwrap_or(0));
    answer.fact("sp_lost", loss);
    loss
}

fn read(input: &TestInput) -> Result<(Stand, u8, u8), TestError> {
    let mut stand = OWN.read(input, "Stand", Category::HeavyInfantry)?;
    stand.morale.special = input.special(&MODIFIER);
    Ok((stand, input.need(&HITS, None)?, input.get(&CAUSE).unwrap_or(CAUSES[0]).2))
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (stand, hits, most) = read(input)?;
    let mut answer = TestResult::about(&[&stand.who]);
    take(&stand, hits, most, dice, &mut answer);
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (stand, hits, most) = read(input)?;
    let losses = exact_odds(|dice| {
        let morale_loss = stand.morale.test(hits, dice).map(|test| test.morale_loss);
        stand.morale.strength_lost(morale_loss, most).min(stand.remaining())
    });
    let mut answer = TestResult::about(&[&stand.who]);
    answer.step(Step::sum("Morale", &stand.morale.adjusted(hits)));
    let outcome =
        |loss| if loss == 0 { "only disordered".into() } else { format!("loses {loss} SP") };
    answer.chart(&stand.who.full, losses.iter().map(|(&loss, &chance)| (outcome(loss), chance)));
    answer.fact("sp_loss", 1.0 - losses.get(&0).unwrap_or(&0.0));
    Ok(answer)
}
