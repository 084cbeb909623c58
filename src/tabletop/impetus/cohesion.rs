//! The Cohesion Test, by itself and at the end of other tests.

use std::collections::BTreeMap;

use super::unit::{OWN, Unit};
use crate::dice::{Dice, exact_odds};
use crate::rules::RuleSet;
use crate::rules::impetus::CohesionTest;
use crate::tabletop::field::{MODIFIER, Number, UNIT, number};
use crate::tabletop::result::Step;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult};

static DAMAGE: Field<Number<u8>> = number("damage", "Damage just taken", 1, 50);

pub static TEST: Test = Test {
    rules: RuleSet::Impetus,
    name: "cohesion",
    summary: "What some damage costs a unit",
    required: &[&DAMAGE],
    options: &[&OWN.vbu, &OWN.disordered, &OWN.general, &MODIFIER],
    from_roster: &[&UNIT],
    menus: &[Menu { title: "Depth", fields: &[&OWN.rear_vbu] }],
    procedure: Procedure::Thrown { dice: "one die", roll, odds },
};

pub fn working(unit: &Unit, test: &CohesionTest) -> Step {
    let outcome =
        if test.failed_by == 0 { "passes".into() } else { format!("fails by {}", test.failed_by) };
    Step::sum(format!("{} cohesion", unit.who), &test.critical).threw(&[test.die], outcome)
}

/// `None` is no test.
fn outcome(unit: &Unit, losses: Option<u8>) -> String {
    match losses {
        None => "is not harmed".into(),
        Some(0) => "is only disordered".into(),
        Some(losses) if unit.is_spent_by(losses) => "routs".into(),
        Some(losses) => format!("loses {losses} VBU"),
    }
}

/// The test, if there was damage, and all that follows from it.
pub fn take(unit: &Unit, damage: u8, dice: &mut dyn Dice, answer: &mut TestResult) {
    let test = unit.cohesion.test(damage, dice);
    let losses = test.as_ref().map(|test| test.losses);
    answer.verdict = format!("{} {}", unit.who.full, outcome(unit, losses));
    match &test {
        Some(test) => {
            answer.step(working(unit, test));
            unit.suffer(test.losses, answer);
        }
        None => answer.instruct(
            "Only a 6 or a pair of 5s does damage, so there is no cohesion test",
            "Damage Inflicted",
        ),
    }
    answer.fact("losses", losses.unwrap_or(0));
    answer.fact("routed", losses.is_some_and(|losses| unit.is_spent_by(losses)));
}

/// From the chance of each number of losses.
pub fn chart(
    unit: &Unit,
    odds: impl IntoIterator<Item = (Option<u8>, f64)>,
    answer: &mut TestResult,
) {
    let (mut bars, mut by_losses) = (BTreeMap::<_, f64>::new(), BTreeMap::<_, f64>::new());
    for (losses, chance) in odds {
        *bars.entry(losses.min(Some(unit.cohesion.vbu + unit.rear_vbu()))).or_default() += chance;
        *by_losses.entry(losses.unwrap_or(0)).or_default() += chance;
    }
    answer.chart(
        &unit.who.full,
        bars.into_iter().map(|(losses, chance)| (outcome(unit, losses), chance)),
    );
    answer.fact("losses", by_losses);
}

fn read(input: &TestInput) -> Result<(Unit, u8), TestError> {
    let mut unit = OWN.read(input, "Unit")?;
    unit.cohesion.special = input.special(&MODIFIER);
    Ok((unit, input.need(&DAMAGE, None)?))
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (unit, damage) = read(input)?;
    let mut answer = TestResult::about(&[&unit.who]);
    take(&unit, damage, dice, &mut answer);
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (unit, damage) = read(input)?;
    let mut answer = TestResult::about(&[&unit.who]);
    answer.step(Step::sum("Critical number", &unit.cohesion.critical(damage)));
    chart(
        &unit,
        exact_odds(|dice| unit.cohesion.test(damage, dice).map(|test| test.losses)),
        &mut answer,
    );
    Ok(answer)
}
