//! Troops Leaving the Field.

use std::collections::BTreeMap;

use super::unit::{Part, REGULAR};
use crate::dice::{Dice, exact_odds};
use crate::rules::wrg::{RETURN_ATTEMPTS, Training, return_to_the_field};
use crate::rules::{Return, RuleSet};
use crate::tabletop::answer::Step;
use crate::tabletop::field::{Number, UNIT, number};
use crate::tabletop::roster::Effect;
use crate::tabletop::wording::{counted, percent};
use crate::tabletop::{Answer, Asked, Field, Procedure, Refused, Test};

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

fn read<'a>(asked: &Asked<'a>) -> Result<(Part<'a>, Training, u8, Step), Refused> {
    let part = Part::read(asked, &UNIT, "Unit")?;
    let (training, attempt) = (part.training(asked, &REGULAR), asked.get(&ATTEMPT).unwrap_or(1));
    let step = Step::told(
        format!("Throw {attempt} of {RETURN_ATTEMPTS}"),
        format!("{}s need a 3 or a 4", training.name()),
    );
    Ok((part, training, RETURN_ATTEMPTS - attempt, step))
}

fn outcome(result: Return) -> String {
    match result {
        Return::Now => "returns at once".into(),
        Return::After(periods) => format!("returns in {}", counted(periods, "period", "periods")),
        Return::NotYet => "stays away".into(),
    }
}

fn delay(result: Return) -> Option<u8> {
    match result {
        Return::Now => Some(0),
        Return::After(periods) => Some(periods),
        Return::NotYet => None,
    }
}

fn roll(asked: &Asked, dice: &mut dyn Dice) -> Result<Answer, Refused> {
    let (part, training, throws_left, step) = read(asked)?;
    let thrown = return_to_the_field(training, dice);
    let mut answer = Answer::about(&[&part.who]);
    answer.step(step.threw(&thrown.dice, outcome(thrown.result)));
    answer.verdict = format!("{} {}", part.who.full, outcome(thrown.result));
    let instruction = match thrown.result {
        Return::Now => "Put it back where it left",
        Return::After(_) => {
            "It can be seen in the distance. Put it back where it left when the time is up"
        }
        Return::NotYet if throws_left > 0 => "Throw again at the start of the next period",
        Return::NotYet => {
            answer.affect(&part.who, Effect::Loses(u16::MAX));
            "That was its last throw: it is gone for good"
        }
    };
    answer.instruct(instruction, RULE);
    answer.fact("returns", delay(thrown.result).is_some());
    answer.fact("delay", delay(thrown.result));
    Ok(answer)
}

fn odds(asked: &Asked) -> Result<Answer, Refused> {
    let (part, training, throws_left, step) = read(asked)?;
    let odds = exact_odds(|dice| return_to_the_field(training, dice).result);
    let stays_away = odds.get(&Return::NotYet).copied().unwrap_or(0.0);
    let ever = 1.0 - stays_away.powi(i32::from(throws_left) + 1);
    let mut answer = Answer::about(&[&part.who]);
    answer.step(step);
    answer.step(Step::told("Returns on this throw or a later one", percent(ever)));
    answer.chart("This throw", odds.iter().map(|(&result, &chance)| (outcome(result), chance)));
    let delays = odds.into_iter().filter_map(|(result, chance)| Some((delay(result)?, chance)));
    answer.fact("delay", delays.collect::<BTreeMap<_, _>>());
    answer.fact("returns", 1.0 - stays_away);
    answer.fact("ever_returns", ever);
    Ok(answer)
}
