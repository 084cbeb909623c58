//! 11.1, 12.0 and 13.0: what the result of a melee asks of each stand in it.

use serde::Serialize;

use super::Category::{self, *};
use super::Pursuer;
use super::melee::Slot;
use crate::board::Terrain;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Duty {
    Retreat,
    /// In a village, where it can lose a point of strength instead.
    RetreatOrHold,
    /// Beaten artillery.
    BeRemoved,
    MustBounce,
    MayBounce,
    MustPursue,
    MayPursue,
}

pub const fn must_bounce(category: Category) -> bool {
    matches!(category, LightCavalry | MediumCavalry | LightChariot)
}

impl Duty {
    /// 12.0: for the beaten battle stand, and for each of its supports.
    pub const fn after_defeat(category: Category, ground: Terrain) -> Self {
        match (category, ground) {
            (Artillery, _) => Self::BeRemoved,
            (_, Terrain::Village) => Self::RetreatOrHold,
            _ => Self::Retreat,
        }
    }

    /// 11.1: those who must bounce, and then those who may. When both parties have troops that
    /// must, only the attacker's do.
    pub fn after_draw(parties: &[Vec<Category>; 2]) -> Vec<(Slot, Self)> {
        let stands = || Slot::all(parties).map(|(slot, &category)| (slot, category));
        let bouncers = || stands().filter(|it| must_bounce(it.1)).map(|it| it.0);
        let party = bouncers().next().map(|slot| slot.party);
        let must = bouncers().filter(|slot| Some(slot.party) == party);
        let may = stands().filter(|it| it.1 == HeavyCavalry).map(|it| (it.0, Self::MayBounce));
        must.map(|slot| (slot, Self::MustBounce)).chain(may).collect()
    }

    /// 13.0: for the winning battle stand.
    pub fn after_victory(winner: Pursuer, enemy_is_mounted: bool) -> Option<Self> {
        if winner.category.is_foot() && enemy_is_mounted {
            None
        } else if winner.impetuous || winner.category == Chariot {
            Some(Self::MustPursue)
        } else {
            winner.has_impact.then_some(Self::MayPursue)
        }
    }
}
