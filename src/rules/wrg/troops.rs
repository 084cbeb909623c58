//! Types of Figure, and Unit/Troop Types.

use serde::{Deserialize, Serialize};

use super::{Arm, Missile, Weapon};
use crate::dice::{Dice, Die};

/// Camel riders count as the cavalry of the same protection.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    SuperHeavyCavalry,
    HeavyCavalry,
    MediumCavalry,
    LightCavalry,
    HeavyInfantry,
    MediumInfantry,
    LightInfantry,
    Elephant,
    Chariot,
    LightEngine,
    HeavyEngine,
}

use Kind::*;

impl Kind {
    pub const ALL: [Self; 11] = [
        SuperHeavyCavalry,
        HeavyCavalry,
        MediumCavalry,
        LightCavalry,
        HeavyInfantry,
        MediumInfantry,
        LightInfantry,
        Elephant,
        Chariot,
        LightEngine,
        HeavyEngine,
    ];

    pub const fn code(self) -> &'static str {
        self.described().0
    }

    pub const fn name(self) -> &'static str {
        self.described().1
    }

    const fn described(self) -> (&'static str, &'static str) {
        match self {
            SuperHeavyCavalry => ("SHC", "super heavy cavalry"),
            HeavyCavalry => ("HC", "heavy cavalry"),
            MediumCavalry => ("MC", "medium cavalry"),
            LightCavalry => ("LC", "light cavalry"),
            HeavyInfantry => ("HI", "heavy infantry"),
            MediumInfantry => ("MI", "medium infantry"),
            LightInfantry => ("LI", "light infantry"),
            Elephant => ("El", "elephants"),
            Chariot => ("Ch", "chariots"),
            LightEngine => ("LE", "light engines"),
            HeavyEngine => ("HE", "heavy engines"),
        }
    }

    /// Its column, as a target, in both tables of weapon factors.
    pub(super) const fn column(self) -> usize {
        match self {
            LightEngine | HeavyEngine => LightInfantry as usize,
            _ => self as usize,
        }
    }

    pub const fn is_cavalry(self) -> bool {
        matches!(self, SuperHeavyCavalry | HeavyCavalry | MediumCavalry | LightCavalry)
    }

    pub const fn is_engine(self) -> bool {
        matches!(self, LightEngine | HeavyEngine)
    }

    /// Use of Shields: only those who would carry one can be caught without it.
    pub const fn needs_a_shield(self) -> bool {
        !matches!(self, SuperHeavyCavalry | Elephant | Chariot | LightEngine | HeavyEngine)
    }

    pub const fn arm(self) -> Arm {
        match self {
            SuperHeavyCavalry | HeavyCavalry | MediumCavalry | LightCavalry | Chariot => Arm::Horse,
            Elephant => Arm::Elephants,
            _ => Arm::Infantry,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Training {
    Regular,
    Barbarian,
}

impl Training {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Regular => "regular",
            Self::Barbarian => "barbarian",
        }
    }

    /// Regulars are predictable, and throw average dice.
    pub(super) fn throw(self, dice: &mut dyn Dice) -> Die {
        match self {
            Self::Regular => dice.throw_average(),
            Self::Barbarian => dice.throw(),
        }
    }
}

/// From guards down to peasant levies.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Class {
    A,
    B,
    C,
    D,
    E,
}

impl Class {
    pub const ALL: [Self; 5] = [Self::A, Self::B, Self::C, Self::D, Self::E];

    pub const fn letter(self) -> &'static str {
        ["A", "B", "C", "D", "E"][self as usize]
    }
}

/// One unit of an army list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Troops {
    pub kind: Kind,
    pub training: Training,
    pub class: Class,
    /// An elephant, chariot or engine with its crew is one figure.
    pub figures: u16,
    pub weapon: Weapon,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub missile: Option<Missile>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub shieldless: bool,
}

impl Troops {
    pub const MAX_FIGURES: u16 = 500;

    /// Under fire, and not itself using a weapon.
    pub const fn is_shieldless(&self) -> bool {
        self.kind.needs_a_shield() && self.shieldless
    }

    pub const fn is_shieldless_in_a_fight(&self) -> bool {
        self.is_shieldless() || self.weapon.leaves_shieldless(self.kind)
    }
}
