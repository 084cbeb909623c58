//! A unit, as the options and the roster describe it between them, and the losses that it takes.

use crate::rules::wrg::{
    GeneralsLosses, Kind, Losses, MEN_TO_A_FIGURE, MISSILE_LOSS_THAT_SHAKES, PERIODS_OF_FLIGHT,
    Strength, Training, Troops, Weapon, Wounds,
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
    /// The general is with it, and shares its casualties.
    pub has_general: bool,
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
        let (size, has_general) = (unit.map(Unit::left), unit.is_some_and(|unit| unit.general));
        Ok(Self { who: Who::new(unit, role), unit, troops, size, has_general })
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

    pub fn wounds(&self, casualties: u16, carried: u16) -> Wounds {
        let before = self.unit.map_or_else(GeneralsLosses::default, |unit| unit.generals_losses);
        let general = self.size.filter(|_| self.has_general).map(|_| before);
        Wounds::of(casualties, self.size.unwrap_or(0), carried, general)
    }

    /// Tells the player what to remove and whether to test, and the roster too.
    pub fn suffer(
        &self,
        casualties: u16,
        carried: u16,
        harm: Harm,
        answer: &mut TestResult,
    ) -> Losses {
        let (who, Wounds { losses, generals_men, general }) =
            (&self.who, self.wounds(casualties, carried));
        if let Some(general) = general {
            answer.affect(who, Effect::HurtsGeneral(general));
            let fate = match general.has_fallen() {
                true => "He was the last of its twenty, and has fallen".to_owned(),
                false => format!("It has lost {} of its twenty", general.men()),
            };
            answer.instruct(
                format_args!(
                    "The general's figure takes {generals_men} of the casualties of {who}. {fate}"
                ),
                "Risk to the General",
            );
        }
        answer.affect(who, Effect::Loses(losses.figures));
        answer.affect(who, Effect::Carries(losses.carried));
        if self.size.is_some_and(|size| losses.figures >= size) {
            answer.instruct(
                format_args!("{who} has no figures left: remove it"),
                "Casualty Calculation",
            );
            if self.unit.is_none_or(|unit| !unit.routed) {
                dismay(answer);
            }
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
        answer.instruct(
            format_args!(
                "It runs straight back at its charge move less 2\", for {PERIODS_OF_FLIGHT} periods at least, and does not rally under fire"
            ),
            "Rout and Pursuit",
        );
        dismay(answer);
    }
}

fn dismay(answer: &mut TestResult) {
    answer.instruct(
        "Its friends within 15\" must take a reaction test, unless they are fighting",
        "Reaction Test 2 iv",
    );
}
