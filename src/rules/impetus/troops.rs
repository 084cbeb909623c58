//! The types of unit, and a line of an army list.

use serde::{Deserialize, Serialize};

use super::Weapon;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    HeavyCavalry,
    MediumCavalry,
    LightCavalry,
    HeavyChariots,
    LightChariots,
    ScythedChariots,
    HeavyInfantry,
    LightInfantry,
    Skirmishers,
    MissileTroops,
    Elephants,
    Artillery,
    Wagons,
}

use Kind::*;

impl Kind {
    pub const ALL: [Self; 13] = [
        HeavyCavalry,
        MediumCavalry,
        LightCavalry,
        HeavyChariots,
        LightChariots,
        ScythedChariots,
        HeavyInfantry,
        LightInfantry,
        Skirmishers,
        MissileTroops,
        Elephants,
        Artillery,
        Wagons,
    ];

    /// The abbreviation that army lists use, from the Italian.
    pub const fn code(self) -> &'static str {
        self.described().0
    }

    pub const fn name(self) -> &'static str {
        self.described().1
    }

    const fn described(self) -> (&'static str, &'static str) {
        match self {
            HeavyCavalry => ("CP", "heavy cavalry"),
            MediumCavalry => ("CM", "medium cavalry"),
            LightCavalry => ("CL", "light cavalry"),
            HeavyChariots => ("CGP", "heavy chariots"),
            LightChariots => ("CGL", "light chariots"),
            ScythedChariots => ("CF", "scythed chariots"),
            HeavyInfantry => ("FP", "heavy infantry"),
            LightInfantry => ("FL", "light infantry"),
            Skirmishers => ("S", "skirmishers"),
            MissileTroops => ("T", "missile troops"),
            Elephants => ("EL", "elephants"),
            Artillery => ("ART", "artillery"),
            Wagons => ("W", "wagons"),
        }
    }

    pub const fn is_chariot(self) -> bool {
        matches!(self, HeavyChariots | LightChariots | ScythedChariots)
    }

    pub const fn is_mounted(self) -> bool {
        self.is_chariot() || matches!(self, HeavyCavalry | MediumCavalry | LightCavalry | Elephants)
    }

    pub const fn is_open_order(self) -> bool {
        matches!(self, Skirmishers | LightCavalry)
    }
}

/// The close-combat weapons that have rules of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Arms {
    Pikes,
    LongSpears,
    Pilum,
}

impl Arms {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pikes => "pikes",
            Self::LongSpears => "long spears",
            Self::Pilum => "pilum",
        }
    }
}

/// One unit of an army list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Troops {
    pub kind: Kind,
    /// M, in U.
    pub movement: u8,
    pub vbu: u8,
    pub impetus: u8,
    pub vd: u8,
    /// Its VD while it holds the general: the 3 of a list's `2/3`.
    pub vd_with_general: u8,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weapon: Option<Weapon>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub arms: Option<Arms>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub impetuous: bool,
    /// Any move disorders it, and an attack on its flank or rear does not.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub schiltron: bool,
}

impl Troops {
    pub const MAX_MOVEMENT: u8 = 20;
    pub const MAX_VBU: u8 = 20;
    /// Of impetus, and of VD.
    pub const MAX_POINTS: u8 = 10;

    pub const fn can_charge(&self) -> bool {
        !matches!(self.kind, Artillery | Wagons)
    }

    /// It does not retreat or pursue, and cannot be pushed back.
    pub const fn is_planted(&self) -> bool {
        self.movement == 0 || !self.can_charge()
    }

    pub const fn break_points(&self, holds_general: bool) -> u8 {
        if holds_general { self.vd_with_general } else { self.vd }
    }
}
