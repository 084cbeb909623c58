//! A unit's figures, under whichever rule set its list was written for.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::rules::{impetus, proconsul, wrg};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Troops {
    Proconsul(proconsul::Troops),
    Wrg(wrg::Troops),
    Impetus(impetus::Troops),
}

impl Troops {
    /// What it adds to its army's break points, VDT or points value.
    pub fn points(&self, holds_general: bool) -> u32 {
        match self {
            Self::Proconsul(troops) => {
                u32::from(troops.break_points) * u32::from(troops.ranks.count())
            }
            Self::Wrg(troops) => troops.points(),
            Self::Impetus(troops) => troops.break_points(holds_general).into(),
        }
    }

    /// All that it has to lose: strength points, figures or VBU.
    pub fn strength(&self) -> u16 {
        match self {
            Self::Proconsul(troops) => troops.ranks.total().into(),
            Self::Wrg(troops) => troops.figures,
            Self::Impetus(troops) => troops.vbu.into(),
        }
    }

    pub const fn kind_name(&self) -> &'static str {
        match self {
            Self::Proconsul(troops) => troops.category.name(),
            Self::Wrg(troops) => troops.kind.name(),
            Self::Impetus(troops) => troops.kind.name(),
        }
    }

    pub const fn code(&self) -> &'static str {
        match self {
            Self::Proconsul(troops) => troops.category.code(),
            Self::Wrg(troops) => troops.kind.code(),
            Self::Impetus(troops) => troops.kind.code(),
        }
    }
}

/// Everything that was read, in a line.
impl fmt::Display for Troops {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (figures, notes) = match self {
            Self::Proconsul(troops) => of_proconsul(troops),
            Self::Wrg(troops) => of_wrg(troops),
            Self::Impetus(troops) => of_impetus(troops),
        };
        f.write_str(&figures)?;
        notes.into_iter().flatten().try_for_each(|note| write!(f, ", {note}"))
    }
}

type Description = (String, [Option<String>; 3]);

fn slashed(numbers: impl Iterator<Item = impl ToString>) -> String {
    numbers.map(|number| number.to_string()).collect::<Vec<_>>().join("/")
}

/// `3`, or `3/2` where the second differs.
fn split(first: u8, second: u8) -> String {
    slashed([first, second].into_iter().take(if first == second { 1 } else { 2 }))
}

pub fn proconsul_notes(troops: &proconsul::Troops) -> [Option<&'static str>; 2] {
    let impetuous = troops.impetuous.map(|temper| match temper {
        proconsul::Impetuous::PoorlyTrained => "ImpP",
        proconsul::Impetuous::Steady => "ImpS",
    });
    let drill = troops.drill.map(|drill| match drill {
        proconsul::Drill::Legionary => "pilum",
        proconsul::Drill::RomanArcher => "Roman archer",
    });
    [impetuous, drill]
}

pub fn impetus_notes(troops: &impetus::Troops) -> [Option<&'static str>; 3] {
    [
        troops.weapon.map(impetus::Weapon::name),
        troops.arms.map(impetus::Arms::name),
        troops.impetuous.then_some("impetuous"),
    ]
}

fn of_proconsul(troops: &proconsul::Troops) -> Description {
    let proconsul::Troops { category, class, impact, break_points, .. } = troops;
    let (mp, sp) = (split(troops.mp, troops.extra_mp), slashed(troops.ranks.standing()));
    let missile = troops.missile.map(|missile| {
        let column = |range| missile.factor(range).map_or("no".into(), |dice| dice.to_string());
        format!("{} {}", missile.weapon.name(), slashed((2..=missile.reach()).map(column)))
    });
    let [impetuous, drill] = proconsul_notes(troops).map(|note| note.map(String::from));
    let code = category.code();
    let figures =
        format!("{code}, class {class:?}, MP {mp}, SP {sp}, IF {impact}, BP {break_points}");
    (figures, [missile, impetuous, drill])
}

fn of_wrg(troops: &wrg::Troops) -> Description {
    let figures = format!(
        "{} {}, {}, class {}, {}",
        troops.figures,
        troops.kind.code(),
        troops.training.name(),
        troops.class.letter(),
        troops.weapon.name()
    );
    let missile = troops.missile.map(|missile| format!("shoots {}", missile.name()));
    let shieldless = troops.shieldless.then(|| "shieldless".into());
    (figures, [missile, shieldless, Some(format!("{} points", troops.points()))])
}

fn of_impetus(troops: &impetus::Troops) -> Description {
    let impetus::Troops { kind, movement, vbu, impetus, .. } = troops;
    let vd = split(troops.vd, troops.vd_with_general);
    let notes = impetus_notes(troops);
    let figures = format!("{}, M {movement}, VBU {vbu}, I {impetus}, VD {vd}", kind.code());
    (figures, notes.map(|note| note.map(String::from)))
}
