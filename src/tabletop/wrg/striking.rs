//! Firing, one side's blows hand to hand, and the casualty table by itself.

use std::collections::BTreeMap;

use super::unit::{Harm, Part, REGULAR, carried, figures, kind, weapon};
use crate::dice::Dice;
use crate::rules::wrg::{
    Fighting, Kind, Missile, Shooting, Tactics, Weapon, casualties, casualty_row,
};
use crate::rules::{RuleSet, Strike, Tally};
use crate::tabletop::field::{
    ENEMY, MODIFIER, Number, Tick, UNIT, Words, modifier, number, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::Unit;
use crate::tabletop::roster::history::Throw;
use crate::tabletop::wording::counted;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse};

static MISSILE: Field<Words<Missile>> =
    words("weapon", "What it shoots with", &Missile::ALL, |missile| (missile.name(), ""));
pub static WEAPON: Field<Words<Weapon>> = weapon("weapon", "What it fights with");
static TARGET: Field<Words<Kind>> = kind("target", "The target's type");
pub static FIGURES: Field<Number<u16>> = figures("figures", "Figures taking part");
static CARRIED: Field<Number<u16>> = carried("carried", "Men the target carries forward");
static RANGE: Field<Number<u8>> = number("range", "In inches, to check it", 0, 200);
static FACTOR: Field<Number<i16>> = modifier("factor", "The total of the factors");
pub static DISORGANISED: Field<Tick> =
    tick("disorganised", "The unit is disorganised or distracted");
pub static HIGHER_GROUND: Field<Tick> = tick("higher-ground", "It is above its enemy");
pub static CHARGING: Field<Tick> = tick("charging", "Or countercharging, or following up");
pub static GENERAL: Field<Tick> =
    tick("general", "The general fights with it: no minus from the dice");
static OVERHEAD: Field<Tick> =
    tick("overhead", "Regular close-order archers, over friends on the flat");
static IN_COVER: Field<Tick> = tick("target-in-cover", "In partial cover");
static TARGET_GENERAL: Field<Tick> =
    tick("target-general", "The general is with it, and takes his share");
static TARGET_SIZE: Field<Number<u16>> =
    figures("target-size", "Its figures, if a general is with it");
static MOVING: Field<Tick> = tick("target-moving", "It moves 6\" or more this period");
static SHIELDLESS: Field<Tick> =
    tick("target-shieldless", "No shields, both hands in use, or hit in rear or open flank");

pub static SHOOT: Test = Test {
    rules: RuleSet::Wrg,
    name: "shoot",
    summary: "One unit's missiles, and the losses",
    required: &[],
    options: &[&MISSILE, &TARGET, &FIGURES, &CARRIED, &RANGE, &TARGET_SIZE, &MODIFIER],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[Menu {
        title: "Tactical factors",
        // Regulars shoot with the same dice as anyone; the tick is there to match `fight`.
        fields: &[
            &MOVING,
            &SHIELDLESS,
            &IN_COVER,
            &HIGHER_GROUND,
            &DISORGANISED,
            &OVERHEAD,
            &REGULAR,
            &TARGET_GENERAL,
        ],
    }],
    procedure: Procedure::Thrown {
        dice: "red, then black",
        roll: |input, dice| {
            let (exchange, shooting) = shooting(input)?;
            Ok(exchange.tell(&shooting.shoot(dice), Harm::Missiles))
        },
        odds: |input| {
            let (exchange, shooting) = shooting(input)?;
            Ok(exchange.odds(&shooting.factors(), shooting.odds()))
        },
    },
};

pub static FIGHT: Test = Test {
    rules: RuleSet::Wrg,
    name: "fight",
    summary: "One unit's blows, and the losses",
    required: &[],
    options: &[&WEAPON, &TARGET, &FIGURES, &REGULAR, &CHARGING, &CARRIED, &TARGET_SIZE, &MODIFIER],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[Menu {
        title: "Tactical factors",
        fields: &[&SHIELDLESS, &IN_COVER, &HIGHER_GROUND, &DISORGANISED, &GENERAL, &TARGET_GENERAL],
    }],
    procedure: Procedure::Thrown {
        dice: "red, then black; both are average dice, but for a barbarian's black",
        roll: fight,
        odds: fight_odds,
    },
};

pub static CASUALTIES: Test = Test {
    rules: RuleSet::Wrg,
    name: "casualties",
    summary: "Read the casualty table",
    required: &[&FACTOR, &FIGURES],
    options: &[&CARRIED, &MODIFIER],
    from_roster: &[&ENEMY],
    menus: &[],
    procedure: Procedure::Reckoned(read_the_table),
};

/// Who strikes whom.
struct Exchange<'a> {
    own: Part<'a>,
    target: Part<'a>,
    target_kind: Kind,
    figures: u16,
    carried: u16,
}

impl<'a> Exchange<'a> {
    fn read(input: &TestInput<'a>) -> Result<Self, TestError> {
        let (own, mut target) =
            (Part::read(input, &UNIT, "Unit")?, Part::read(input, &ENEMY, "Target")?);
        Who::all_differ([&own.who, &target.who])?;
        target.has_general = target.ticked(input, &TARGET_GENERAL, |unit, _| unit.general);
        target.size = match target.has_general {
            true => Some(input.need(&TARGET_SIZE, target.size)?),
            false => input.get(&TARGET_SIZE).or(target.size),
        };
        Ok(Self {
            target_kind: input.need(&TARGET, target.troops.map(|troops| troops.kind))?,
            figures: input.need(&FIGURES, own.unit.map(Unit::left))?,
            carried: target.carried(input, &CARRIED),
            own,
            target,
        })
    }

    fn tactics(&self, input: &TestInput, target_shieldless: bool) -> Tactics {
        Tactics {
            target_in_cover: input.ticked(&IN_COVER),
            disorganised: self.own.ticked(input, &DISORGANISED, |unit, _| unit.disordered),
            target_shieldless: target_shieldless && self.target_kind.needs_a_shield(),
            higher_ground: input.ticked(&HIGHER_GROUND),
            special: input.special(&MODIFIER),
        }
    }

    fn tell(&self, strike: &Strike, harm: Harm) -> TestResult {
        let mut answer = TestResult::about(&[&self.own.who, &self.target.who]);
        answer.step(working(&self.own.who, strike));
        conclude(
            &self.target,
            strike.factors.total(),
            strike.casualties,
            self.carried,
            harm,
            &mut answer,
        );
        answer
    }

    fn odds(&self, factors: &Tally, odds: BTreeMap<u16, f64>) -> TestResult {
        let mut answer = TestResult::about(&[&self.own.who, &self.target.who]);
        let mean: f64 = odds.iter().map(|(&men, chance)| f64::from(men) * chance).sum();
        answer.step(Step::sum("Factors before the dice", factors));
        answer.step(Step::told("Mean casualties", format!("{mean:.1}")));
        let outcome = |men| {
            let figures = self.target.wounds(men, self.carried).losses.figures;
            format!("{}, {}", counted(men, "man", "men"), counted(figures, "figure", "figures"))
        };
        answer.chart(
            format!("{} loses", self.target.who.full),
            odds.iter().map(|(&men, &chance)| (outcome(men), chance)),
        );
        answer.fact("casualties", odds);
        answer.fact("mean_casualties", mean);
        answer
    }
}

pub fn working(who: &Who, strike: &Strike) -> Step {
    let outcome = format!("red and black: {}", reading(strike.factors.total(), strike.figures));
    Step::sum(format!("{who} factors"), &strike.factors)
        .threw(&[strike.red, strike.black], outcome)
        .counting_as(Throw::Strike(strike.clone()))
}

fn reading(factor: i16, figures: u16) -> String {
    let (row, men) = (casualty_row(factor), casualties(factor, figures));
    let nearest = if row == factor { "" } else { " (the nearest row)" };
    format!(
        "{} at {row}{nearest} = {}",
        counted(figures, "figure", "figures"),
        counted(men, "man", "men")
    )
}

fn conclude(
    target: &Part,
    factor: i16,
    casualties: u16,
    carried: u16,
    harm: Harm,
    answer: &mut TestResult,
) {
    answer.verdict =
        format!("{} takes {}", target.who.full, counted(casualties, "casualty", "casualties"));
    let losses = target.suffer(casualties, carried, harm, answer);
    answer.fact("factor", factor);
    answer.fact("casualties", casualties);
    answer.fact("figures_removed", losses.figures);
    answer.fact("carried", losses.carried);
}

fn shooting<'a>(input: &TestInput<'a>) -> Result<(Exchange<'a>, Shooting), TestError> {
    let exchange = Exchange::read(input)?;
    let missile = input.need(&MISSILE, exchange.own.troops.and_then(|troops| troops.missile))?;
    if let Some(range) = input.get(&RANGE).filter(|&range| range > missile.range()) {
        return refuse(format!(
            "{range}\" is out of range: the {} reaches {}\" (Firing)",
            missile.name(),
            missile.range()
        ));
    }
    if input.ticked(&OVERHEAD) && !matches!(missile, Missile::Bow | Missile::CompositeBow) {
        return refuse("only regular archers in close order fire overhead (Firing Overhead)");
    }
    let shieldless = exchange.target.ticked(input, &SHIELDLESS, |_, troops| troops.is_shieldless());
    let shooting = Shooting {
        missile,
        figures: exchange.figures,
        target: exchange.target_kind,
        overhead: input.ticked(&OVERHEAD),
        target_moving: input.ticked(&MOVING),
        tactics: exchange.tactics(input, shieldless),
    };
    Ok((exchange, shooting))
}

fn fighting<'a>(input: &TestInput<'a>) -> Result<(Exchange<'a>, Fighting), TestError> {
    let exchange = Exchange::read(input)?;
    let shieldless =
        exchange.target.ticked(input, &SHIELDLESS, |_, troops| troops.is_shieldless_in_a_fight());
    let fighting = Fighting {
        weapon: input.need(&WEAPON, exchange.own.troops.map(|troops| troops.weapon))?,
        training: exchange.own.training(input, &REGULAR),
        figures: exchange.figures,
        target: exchange.target_kind,
        charging: input.ticked(&CHARGING),
        general: exchange.own.ticked(input, &GENERAL, |unit, _| unit.general),
        tactics: exchange.tactics(input, shieldless),
    };
    Ok((exchange, fighting))
}

fn fight(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (exchange, fighting) = fighting(input)?;
    Ok(exchange.tell(&fighting.fight(dice), Harm::Blows))
}

fn fight_odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (exchange, fighting) = fighting(input)?;
    Ok(exchange.odds(&fighting.factors(), fighting.odds()))
}

fn read_the_table(input: &TestInput) -> Result<TestResult, TestError> {
    let target = Part::read(input, &ENEMY, "Target")?;
    let factor = input.need(&FACTOR, None)? + input.get(&MODIFIER).unwrap_or(0);
    let (figures, carried) = (input.need(&FIGURES, None)?, target.carried(input, &CARRIED));
    let mut answer = TestResult::about(&[&target.who]);
    answer.step(Step::told("Table", reading(factor, figures)));
    conclude(&target, factor, casualties(factor, figures), carried, Harm::Blows, &mut answer);
    Ok(answer)
}
