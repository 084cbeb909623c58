//! 13.0: pursuit.

use super::stand::{OWN, listed};
use crate::dice::{Dice, exact_odds};
use crate::rules::RuleSet;
use crate::rules::proconsul::{Category, Duty, Pursuer, Troops};
use crate::tabletop::field::{Number, Tick, UNIT, number, tick};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::wording::counted;
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult, refuse};

static IMPETUOUS: Field<Tick> = tick("impetuous", "The stand is impetuous");
static MP: Field<Number<u8>> = number("mp", "Its normal move", 1, Troops::MAX_MP);

pub static TEST: Test = Test {
    rules: RuleSet::Proconsul,
    name: "pursuit",
    summary: "How far a winner pursues",
    required: &[],
    options: &[&OWN.category, &IMPETUOUS, &MP],
    from_roster: &[&UNIT],
    menus: &[],
    procedure: Procedure::Thrown { dice: "one die", roll, odds },
};

fn read(input: &TestInput) -> Result<(Who, Pursuer, Step), TestError> {
    let who = Who::new(input.unit(&UNIT)?, "Stand");
    let troops = listed(input, &UNIT)?.map(|(troops, _)| troops);
    let category = input
        .get(&OWN.category)
        .or(troops.map(|troops| troops.category))
        .unwrap_or(Category::HeavyInfantry);
    let usual_mp = if category.is_mounted() && category != Category::Elephant { 3 } else { 2 };
    let pursuer = Pursuer {
        category,
        impetuous: input
            .get(&IMPETUOUS)
            .unwrap_or(troops.is_some_and(|troops| troops.impetuous.is_some())),
        has_impact: troops.is_none_or(|troops| troops.impact > 0),
        mp: input.get(&MP).or(troops.map(|troops| troops.mp)).unwrap_or(usual_mp),
    };
    if Duty::after_victory(pursuer, false).is_none() {
        return refuse(format!("{} has no impact, and does not pursue (13.0)", who.full));
    }
    let impetuous = if pursuer.impetuous { "impetuous " } else { "" };
    let step =
        Step::told(who.to_string(), format!("{impetuous}{}, MP {}", category.name(), pursuer.mp));
    Ok((who, pursuer, step))
}

fn outcome(hexes: u8) -> String {
    match hexes {
        0 => "does not pursue".into(),
        _ => format!("pursues {}", counted(hexes, "hex", "hexes")),
    }
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (who, pursuer, step) = read(input)?;
    let die = dice.throw();
    let hexes = pursuer.hexes(die);
    let mut answer = TestResult::about(&[&who]);
    answer.step(step.threw(&[die], counted(hexes, "hex", "hexes")));
    answer.verdict = format!("{} {}", who.full, outcome(hexes));
    if hexes == 0 {
        answer.instruct("It stays where it is", "13.0");
    } else {
        answer.instruct(
            "Follow the enemy's hexes, keeping its facing. Contact starts a new melee, with impact",
            "13.1",
        );
        let horse = if pursuer.category.is_foot() { ", or meet mounted troops" } else { "" };
        answer.instruct(
            format_args!("Stop before it would show its flank or rear to an enemy's front{horse}"),
            "13.0",
        );
    }
    answer.fact("hexes", hexes);
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (who, pursuer, step) = read(input)?;
    let odds = exact_odds(|dice| pursuer.hexes(dice.throw()));
    let mut answer = TestResult::about(&[&who]);
    answer.step(step);
    answer.chart(who.full, odds.iter().map(|(&hexes, &chance)| (outcome(hexes), chance)));
    answer.fact("hexes", odds);
    Ok(answer)
}
