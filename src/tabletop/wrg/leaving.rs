//! Troops Leaving the Field.

use std::collections::BTreeMap;

use super::unit::{Part, REGULAR};
use crate::dice::{Dice, exact_odds};
use crate::rules::wrg::{RETURN_ATTEMPTS, Training, return_to_the_field};
use crate::rules::{ReturnResult, RuleSet};
use crate::tabletop::field::{Number, UNIT, number};
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;
use crate::tabletop::wording::{counted, percent};
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult};

const RULE: &str = "Troops Leaving the Field";

static ATTEMPT: Field<Number<u8>> =
    number("attempt", "Which of its three throws", 1, RETURN_ATTEMPTS);

pub static TEST: Test = Test {
    rules: RuleSet::Wrg,
    name: "return",
    summary: "Whether a unit comes back on",
    required: &[],
    options: &[&REGULAR, &ATTEMPT],
    from_roster: &[&UNIT],
    menus: &[],
    procedure: Procedure::Thrown {
        dice: "one die, and another after a 3; average dice for regulars",
        roll,
        odds,
    },
};

fn read<'a>(input: &TestInput<'a>) -> Result<(Part<'a>, Training, u8, Step), TestError> {
    let part = Part::read(input, &UNIT, "Unit")?;
    let (training, attempt) = (part.training(input, &REGULAR), input.get(&ATTEMPT).unwrap_or(1));
    let step = Step::told(
        format!("Throw {attempt} of {RETURN_ATTEMPTS}"),
        format!("{}s need a 3 or a 4", training.name()),
    );
    Ok((part, training, RETURN_ATTEMPTS - attempt, step))
}

fn outcome(result: ReturnResult) -> String {
    match result {
        ReturnResult::Now => "returns at once".into(),
        ReturnResult::After(periods) => {
            format!("returns in {}", counted(periods, "period", "periods"))
        }
        ReturnResult::NotYet => "stays away".into(),
    }
}

fn delay(result: ReturnResult) -> Option<u8> {
    match result {
        ReturnResult::Now => Some(0),
        ReturnResult::After(periods) => Some(periods),
        ReturnResult::NotYet => None,
    }
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (part, training, throws_left, step) = read(input)?;
    let thrown = return_to_the_field(training, dice);
    let mut answer = TestResult::about(&[&part.who]);
    answer.step(step.threw(&thrown.dice, outcome(thrown.result)));
    answer.verdict = format!("{} {}", part.who.full, outcome(thrown.result));
    let instruction = match thrown.result {
        ReturnResult::Now => "Put it back where it left",
        ReturnResult::After(_) => {
            "It can be seen in the distance. Put it back where it left when the time is up"
        }
        ReturnResult::NotYet if throws_left > 0 => "Throw again at the start of the next period",
        ReturnResult::NotYet => {
            answer.affect(&part.who, Effect::Loses(u16::MAX));
            "That was its last throw: it is gone for good"
        }
    };
    answer.instruct(instruction, RULE);
    answer.fact("returns", delay(thrown.result).is_some());
    answer.fact("delay", delay(thrown.result));
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (part, training, throws_left, step) = read(input)?;
    let odds = exact_odds(|dice| return_to_the_field(training, dice).result);
    let stays_away = odds.get(&ReturnResult::NotYet).copied().unwrap_or(0.0);
    let ever = 1.0 - stays_away.powi(i32::from(throws_left) + 1);
    let mut answer = TestResult::about(&[&part.who]);
    answer.step(step);
    answer.step(Step::told("Returns on this throw or a later one", percent(ever)));
    answer.chart("This throw", odds.iter().map(|(&result, &chance)| (outcome(result), chance)));
    let delays = odds.into_iter().filter_map(|(result, chance)| Some((delay(result)?, chance)));
    answer.fact("delay", delays.collect::<BTreeMap<_, _>>());
    answer.fact("returns", 1.0 - stays_away);
    answer.fact("ever_returns", ever);
    Ok(answer)
}
