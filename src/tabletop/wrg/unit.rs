//! A unit, as the options and the roster describe it between them, and the losses that it takes.

use crate::rules::wrg::{
    Kind, Losses, MEN_TO_A_FIGURE, MISSILE_LOSS_THAT_SHAKES, Strength, Training, Troops, Weapon,
};
use crate::scenario::army;
use crate::tabletop::field::{Number, Tick, UnitName, Words, number, tick, words};
use crate::tabletop::input::Who;
use crate::tabletop::roster::{Effect, Unit};
use crate::tabletop::wording::counted;
use crate::tabletop::{Field, TestError, TestInput, TestResult};

pub static REGULAR: Field<Tick> = tick("regular", "Regulars, not barbarians");

pub const fn kind(name: &'static str, help: &'static str) -> Field<Words<Kind>> {
    words(name, help, &Kind::ALL, |kind| (kind.code(), kind.name()))
}

pub const fn weapon(name: &'static str, help: &'static str) -> Field<Words<Weapon>> {
    words(name, help, &Weapon::ALL, |weapon| (weapon.name(), ""))
}

pub const fn figures(name: &'static str, help: &'static str) -> Field<Number<u16>> {
    number(name, help, 1, Troops::MAX_FIGURES)
}

pub const fn carried(name: &'static str, help: &'static str) -> Field<Number<u16>> {
    number(name, help, 0, MEN_TO_A_FIGURE - 1)
}

/// A part in a test, which a unit of the roster may be playing.
pub struct Part<'a> {
    pub who: Who,
    pub unit: Option<&'a Unit>,
    pub troops: Option<Troops>,
    /// The figures that it has, if that is known.
    pub size: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Harm {
    Missiles,
    Blows,
}

impl<'a> Part<'a> {
    pub fn read(
        input: &TestInput<'a>,
        field: &Field<UnitName>,
        role: &str,
    ) -> Result<Self, TestError> {
        let unit = input.unit(field)?;
        let troops = unit.and_then(|unit| {
            if let army::Troops::Wrg(troops) = unit.troops { Some(troops) } else { None }
        });
        Ok(Self { who: Who::new(unit, role), unit, troops, size: unit.map(Unit::left) })
    }

    /// The player's tick, or else what the roster says.
    pub fn ticked(
        &self,
        input: &TestInput,
        field: &Field<Tick>,
        known: fn(&Unit, &Troops) -> bool,
    ) -> bool {
        input.get(field).unwrap_or(
            self.unit.zip(self.troops).is_some_and(|(unit, troops)| known(unit, &troops)),
        )
    }

    pub fn training(&self, input: &TestInput, regular: &Field<Tick>) -> Training {
        match self.ticked(input, regular, |_, troops| troops.training == Training::Regular) {
            true => Training::Regular,
            false => Training::Barbarian,
        }
    }

    pub fn carried(&self, input: &TestInput, field: &Field<Number<u16>>) -> u16 {
        input.get(field).or(self.unit.map(|unit| unit.carried)).unwrap_or(0)
    }

    pub fn strength(&self) -> Option<Strength> {
        self.unit.map(|unit| Strength { figures: unit.troops.strength(), lost: unit.lost })
    }

    /// Tells the player what to remove and whether to test, and the roster too.
    pub fn suffer(
        &self,
        casualties: u16,
        carried: u16,
        harm: Harm,
        answer: &mut TestResult,
    ) -> Losses {
        let (who, losses) = (&self.who, Losses::of(casualties, carried));
        answer.affect(who, Effect::Loses(losses.figures));
        answer.affect(who, Effect::Carries(losses.carried));
        if self.size.is_some_and(|size| losses.figures >= size) {
            answer.instruct(
                format_args!("{who} has no figures left: remove it"),
                "Casualty Calculation",
            );
            return losses;
        }
        let brought = if carried > 0 {
            format!("with the {carried} carried before, ")
        } else {
            String::new()
        };
        let figures = if losses.figures == 0 {
            "no figures".into()
        } else {
            counted(losses.figures, "figure", "figures")
        };
        let men = counted(losses.carried, "man", "men");
        answer.instruct(
            format_args!("{who}: {brought}remove {figures} and carry {men} forward"),
            "Casualty Calculation",
        );

        let shot = self.unit.map_or(0, |unit| unit.shot).saturating_add(losses.figures);
        if harm == Harm::Missiles && losses.figures > 0 {
            answer.affect(who, Effect::Shot(shot));
            let test = "it must take a reaction test at the end of the period";
            if losses.figures >= MISSILE_LOSS_THAT_SHAKES {
                answer.instruct(
                    format_args!("{who} has lost {figures} to missiles: {test}"),
                    "Reaction Test 2 v",
                );
            } else if shot >= MISSILE_LOSS_THAT_SHAKES {
                let warning = format!(
                    "{who} has now lost {shot} figures to missiles. If all fell in this period, {test}"
                );
                answer.instruct(warning, "Reaction Test 2 v");
            }
        }
        let falls = |was: Strength| {
            !was.is_below_half()
                && Strength { lost: was.lost + losses.figures, ..was }.is_below_half()
        };
        if self.strength().is_some_and(falls) {
            answer.instruct(
                format_args!(
                    "{who} has fallen below half strength: it must take a reaction test now, with occasion below-half"
                ),
                "Reaction Test 2 vi",
            );
        }
        losses
    }

    pub fn breaks(&self, answer: &mut TestResult) {
        answer.affect(&self.who, Effect::Routs);
        answer.instruct("It runs straight back at its charge move less 2\"", "Rout and Pursuit");
        answer.instruct(
            "Its friends within 15\" must take a reaction test, unless they are fighting",
            "Reaction Test 2 iv",
        );
    }
}
