//! All that a pick-up game has to know of each rule set.

use super::PickUpSetup;
use crate::rules::{self, Battle, RuleSet, impetus, proconsul, wrg};
use crate::scenario;
use crate::scenario::army::Troops;

#[derive(Debug, Clone, Copy)]
pub struct PickUpDefaults {
    /// The narrowest board.
    columns: u8,
    /// Even, so that the board can be turned about its centre.
    rows: u8,
    pub round_limit: u16,
    /// Otherwise the army has one.
    pub general_to_a_group: bool,
}

impl PickUpDefaults {
    pub const fn of(rules: RuleSet) -> Self {
        let (columns, rows, round_limit, general_to_a_group) = match rules {
            RuleSet::Proconsul => (18, 14, 20, true),
            RuleSet::Wrg => (20, 20, 16, false),
            RuleSet::Impetus => (16, 12, 30, false),
        };
        Self { columns, rows, round_limit, general_to_a_group }
    }

    /// Columns and rows, with room on the flanks of an army of this many units.
    pub fn size(self, units: usize) -> (u8, u8) {
        (self.columns.max((units as u8 * 2 / 3 + 8).next_multiple_of(2)), self.rows)
    }
}

/// Where a unit belongs in a line of battle, from the centre outwards.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Station {
    HeavyFoot,
    LightFoot,
    Shot,
    Horse,
    LightHorse,
    /// In front of the rest.
    Screen,
}

impl Station {
    pub fn of(troops: &Troops) -> Self {
        match troops {
            Troops::Proconsul(troops) => match troops.category {
                proconsul::Category::Skirmishers => Self::Screen,
                proconsul::Category::Shot | proconsul::Category::Artillery => Self::Shot,
                category if category.moves_freely() => Self::LightHorse,
                category if category.is_mounted() => Self::Horse,
                proconsul::Category::LightInfantry | proconsul::Category::Auxiliary => {
                    Self::LightFoot
                }
                _ => Self::HeavyFoot,
            },
            Troops::Wrg(troops) => match troops.kind {
                wrg::Kind::LightInfantry => Self::Screen,
                wrg::Kind::LightCavalry => Self::LightHorse,
                // Far from the horse, which they would disorganise.
                wrg::Kind::Elephant => Self::HeavyFoot,
                _ if troops.weapon == wrg::Weapon::MissileTroops => Self::Shot,
                wrg::Kind::HeavyInfantry => Self::HeavyFoot,
                wrg::Kind::MediumInfantry => Self::LightFoot,
                _ => Self::Horse,
            },
            Troops::Impetus(troops) => match troops.kind {
                impetus::Kind::Skirmishers => Self::Screen,
                impetus::Kind::HeavyInfantry => Self::HeavyFoot,
                impetus::Kind::LightInfantry => Self::LightFoot,
                impetus::Kind::LightCavalry | impetus::Kind::LightChariots => Self::LightHorse,
                kind if kind.is_mounted() => Self::Horse,
                _ => Self::Shot,
            },
        }
    }
}

/// Whether two units of these troops stand one behind the other, in one hex.
pub fn forms_blocks(troops: &Troops) -> bool {
    matches!(troops, Troops::Impetus(troops) if troops.arms == Some(impetus::Arms::Pikes))
}

pub fn battle(rules: RuleSet, muster: PickUpSetup) -> Battle {
    match rules {
        RuleSet::Proconsul => {
            Battle::Proconsul(rules::proconsul::Battle::new(scenario::proconsul::muster(muster)))
        }
        RuleSet::Impetus => {
            Battle::Impetus(rules::impetus::Battle::new(scenario::impetus::muster(muster)))
        }
        RuleSet::Wrg => {
            Battle::Wrg(Box::new(rules::wrg::Battle::new(scenario::wrg::muster(muster))))
        }
    }
}
