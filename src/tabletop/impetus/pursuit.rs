//! Retreat, and Pursuit.

use super::unit::{OWN, as_troops};
use crate::dice::{Dice, exact_odds};
use crate::rules::RuleSet;
use crate::rules::impetus::{Defeat, Distance, Kind, Pursuit, Troops};
use crate::tabletop::field::{Number, UNIT, number};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::wording::percent;
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult, refuse};

static RETREATED: Field<Number<u8>> = number("retreated", "U the enemy fell back", 1, 6);

pub static RETREAT: Test = Test {
    rules: RuleSet::Impetus,
    name: "retreat",
    summary: "How far a loser falls back",
    required: &[],
    options: &[&OWN.sort],
    from_roster: &[&UNIT],
    menus: &[],
    procedure: Procedure::Thrown {
        dice: "one die",
        roll: |input, dice| {
            let (mut answer, _) = loser(input)?.roll(dice);
            answer.instruct(
                "Move it straight back. Friends in its way are pushed back and disordered",
                "Loss of Melee",
            );
            answer.instruct(
                "A friend in a melee stops the retreat, and is disordered",
                "the author's answer",
            );
            Ok(answer)
        },
        odds: |input| Ok(loser(input)?.odds(None)),
    },
};

pub static PURSUIT: Test = Test {
    rules: RuleSet::Impetus,
    name: "pursuit",
    summary: "How far a winner follows",
    required: &[],
    options: &[&OWN.sort, &RETREATED],
    from_roster: &[&UNIT],
    menus: &[],
    procedure: Procedure::Thrown {
        dice: "one die",
        roll: pursue,
        odds: |input| Ok(pursuer(input)?.odds(input.get(&RETREATED))),
    },
};

struct Mover {
    who: Who,
    kind: Kind,
    verb: &'static str,
}

impl Mover {
    fn read(input: &TestInput, verb: &'static str) -> Result<Self, TestError> {
        Ok(Self { who: Who::new(input.unit(&UNIT)?, "Unit"), kind: OWN.kind(input)?, verb })
    }

    fn working(&self) -> Step {
        match self.kind.is_mounted() {
            true => Step::told("Mounted", "the whole throw"),
            false => Step::told("Foot", "half the throw, rounded up"),
        }
    }

    fn roll(&self, dice: &mut dyn Dice) -> (TestResult, Distance) {
        let distance = Distance::throw(self.kind, dice);
        let mut answer = TestResult::about(&[&self.who]);
        answer.step(self.working().threw(&[distance.die], format!("{} U", distance.length)));
        answer.verdict = format!("{} {} {} U", self.who.full, self.verb, distance.length);
        answer.fact("distance", distance.length);
        (answer, distance)
    }

    fn odds(&self, retreat: Option<u8>) -> TestResult {
        let odds = exact_odds(|dice| Distance::throw(self.kind, dice).length);
        let mut answer = TestResult::about(&[&self.who]);
        answer.step(self.working());
        if let Some(retreat) = retreat {
            let catches = exact_odds(|dice| Distance::throw(self.kind, dice).catches(retreat));
            let chance = catches.get(&true).copied().unwrap_or(0.0);
            answer.step(Step::told("Catches the enemy", percent(chance)));
            answer.fact("catches", chance);
        }
        let bars = odds.iter().map(|(length, &chance)| (format!("{length} U"), chance));
        answer.chart(format!("{} {}", self.who.full, self.verb), bars);
        answer.fact("distance", odds);
        answer
    }
}

fn loser(input: &TestInput) -> Result<Mover, TestError> {
    let mover = Mover::read(input, "retreats")?;
    let who = &mover.who.full;
    match Defeat::of(&as_troops(mover.kind, OWN.listed(input)?)) {
        Defeat::Retreats => Ok(mover),
        Defeat::Holds => refuse(format!("{who} does not retreat: beaten wagons stay in the melee")),
        Defeat::IsLost => refuse(format!("{who} cannot retreat, and is lost when it is beaten")),
    }
}

fn pursuer(input: &TestInput) -> Result<Mover, TestError> {
    let mover = Mover::read(input, "pursues")?;
    let troops = as_troops(mover.kind, OWN.listed(input)?);
    match Pursuit::after_victory(&troops, false) {
        Pursuit::Never => refuse(format!("{} {}", mover.who.full, no_pursuit(&troops))),
        _ => Ok(mover),
    }
}

/// Why a winner who faces the enemy does not pursue.
pub const fn no_pursuit(troops: &Troops) -> &'static str {
    if troops.is_planted() { "never pursues" } else { "has no impetus, and does not pursue" }
}

fn pursue(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (mut answer, distance) = pursuer(input)?.roll(dice);
    let catches = input.get(&RETREATED).map(|retreat| distance.catches(retreat));
    let instruction = match catches {
        Some(true) => "It catches the enemy: fight a new melee, with impetus if it is fresh",
        Some(false) => {
            "It falls short. Move it straight ahead; any other contact starts a new melee"
        }
        None => "Move it straight ahead. Contact starts a new melee, with impetus if it is fresh",
    };
    answer.instruct(instruction, "Pursuit");
    answer.fact("catches", catches);
    Ok(answer)
}
