//! Retreat and Pursuit.

use serde::{Deserialize, Serialize};

use super::{Kind, Troops};
use crate::dice::{Dice, Die};

/// The VBU that a rout costs each friend directly behind, who is disordered too.
pub const LOSS_TO_A_ROUT: u8 = 1;

/// What a beaten unit does, if it has not routed in the melee itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Defeat {
    Retreats,
    /// Wagons.
    Holds,
    /// Artillery, and whatever else cannot move.
    IsLost,
}

impl Defeat {
    pub const fn of(troops: &Troops) -> Self {
        match troops.kind {
            Kind::Wagons => Self::Holds,
            _ if troops.is_planted() => Self::IsLost,
            _ => Self::Retreats,
        }
    }
}

/// How far a unit retreats or pursues.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Distance {
    pub die: Die,
    /// In U.
    pub length: u8,
}

impl Distance {
    /// Foot go half the throw, rounded up.
    pub fn throw(kind: Kind, dice: &mut dyn Dice) -> Self {
        let die = dice.throw();
        Self { die, length: if kind.is_mounted() { die.pips() } else { die.pips().div_ceil(2) } }
    }

    /// Whether a pursuit reaches an enemy who retreated this many U.
    pub const fn catches(self, retreat: u8) -> bool {
        self.length >= retreat
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pursuit {
    Compulsory,
    Optional,
    Never,
}

impl Pursuit {
    /// A pursuit goes forward, so a winner who was attacked in flank or rear makes none.
    pub const fn after_victory(troops: &Troops, is_outflanked: bool) -> Self {
        if troops.is_planted() || is_outflanked {
            Self::Never
        } else {
            Self::of(troops.kind, troops.impetus, troops.impetuous)
        }
    }

    /// `impetus` is the army list's figure, fresh or not.
    pub const fn of(kind: Kind, impetus: u8, impetuous: bool) -> Self {
        if matches!(kind, Kind::HeavyCavalry) || impetuous && !kind.is_mounted() {
            Self::Compulsory
        } else if impetus > 0 {
            Self::Optional
        } else {
            Self::Never
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::throwing;

    #[test]
    fn foot_go_half_as_far() {
        let lengths = |kind| {
            [1, 2, 3, 4, 5, 6]
                .map(|face| throwing(&[face], |dice| Distance::throw(kind, dice)).length)
        };
        assert_eq!(lengths(Kind::LightCavalry), [1, 2, 3, 4, 5, 6]);
        assert_eq!(lengths(Kind::HeavyInfantry), [1, 1, 2, 2, 3, 3]);
    }

    #[test]
    fn who_must_and_who_may_pursue() {
        assert_eq!(Pursuit::of(Kind::HeavyCavalry, 3, false), Pursuit::Compulsory);
        assert_eq!(Pursuit::of(Kind::LightInfantry, 4, true), Pursuit::Compulsory);
        assert_eq!(Pursuit::of(Kind::MediumCavalry, 1, false), Pursuit::Optional);
        assert_eq!(Pursuit::of(Kind::MissileTroops, 0, false), Pursuit::Never);
    }
}
