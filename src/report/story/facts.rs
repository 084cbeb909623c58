//! What happened in a battle. No words are chosen here.

mod collector;
mod front;
mod handicaps;
mod periods;
mod withheld;

use std::collections::{BTreeMap, BTreeSet};

pub use self::front::Sector;
pub use self::handicaps::Handicap;
use self::handicaps::Handicaps;
pub use self::periods::News;
use self::withheld::Withheld;
use super::luck::Luck;
use crate::board::{Counter, PerSide, Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Appearance, Cause, GroupId, Written};

#[derive(Debug, Default)]
pub struct Facts {
    pub rounds: Vec<Round>,
    /// One for each of the record's moments.
    pub steps: Vec<Step>,
    pub limits: PerSide<u16>,
    /// Each unit that has been on the map, with its strength when it came there.
    pub fielded: BTreeMap<UnitId, u32>,
    pub withheld: Withheld,
    pub feats: BTreeMap<UnitId, Feats>,
    pub luck: PerSide<Luck>,
    /// The break points that went with each unit, or with its ranks.
    pub points_lost: BTreeMap<UnitId, u32>,
    pub fallen_generals: Vec<UnitId>,
    /// They chased an enemy off the field, and are gone but not lost.
    pub pursued_off: Vec<UnitId>,
    /// The points for figures and for ground, if they were counted at the end.
    pub score: Option<[PerSide<u16>; 2]>,
    pub orders: Vec<Written>,
}

#[derive(Debug, Default)]
pub struct Round {
    /// 0 for whatever comes before the first.
    pub number: u16,
    pub last_moment: usize,
    /// The units that ended a move nearer to the enemy than they began it.
    pub advanced: PerSide<BTreeSet<UnitId>>,
    /// The units on the field when it began.
    pub present: PerSide<usize>,
    /// The strength that each side lost to missiles, and hand to hand.
    pub shot_down: PerSide<u32>,
    pub cut_down: PerSide<u32>,
    pub incidents: Vec<Incident>,
    pub rulings: u32,
    /// Each army's total at its end.
    pub lost: PerSide<u16>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Step {
    pub round: u16,
    pub active: Option<GroupId>,
    pub lost: PerSide<u16>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Incident {
    pub moment: usize,
    pub sector: Sector,
    pub what: IncidentKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IncidentKind {
    Clash(Clash),
    /// Other than as the loser of a clash.
    Destroyed {
        unit: UnitId,
        cause: Cause,
        by: Option<UnitId>,
    },
    GeneralFell(Fall),
    Objective(Side, Hex),
    News(UnitId, News),
    Appeared(UnitId, Appearance),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fall {
    pub general: UnitId,
    /// He had taken the place, and the id, of one who fell earlier.
    pub is_successor: bool,
    /// The unit whose end he shared.
    pub with: Option<(UnitId, Cause)>,
}

/// A melee, and any that its winner won by catching the loser in the pursuit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Clash {
    pub attacker: UnitId,
    pub defender: UnitId,
    pub onset: Onset,
    /// Where the defender stood.
    pub hex: Option<Hex>,
    pub winner: Option<UnitId>,
    /// The melees after the first.
    pub chases: u16,
    pub fate: LoserResult,
    /// The attacker's first.
    pub handicaps: [Handicaps; 2],
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Onset {
    /// It was in contact already, or no event says how it came there.
    Standing,
    /// The same two fought in the round before.
    Continued,
    Charge,
    Flank,
    Pursuit,
}

/// What became of the loser.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LoserResult {
    Stayed,
    Retreated,
    Broke,
    /// Neither won, and horse drew off.
    Parted,
    Destroyed(Cause),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Feats {
    /// The strength that it took from the enemy.
    pub harm: u32,
    pub melees_won: u32,
    pub destroyed: Vec<UnitId>,
}

impl IncidentKind {
    pub const fn clash(self) -> Option<Clash> {
        if let Self::Clash(clash) = self { Some(clash) } else { None }
    }

    /// The unit that an army lost by it.
    pub fn casualty(self) -> Option<UnitId> {
        match self {
            Self::Clash(clash @ Clash { fate: LoserResult::Destroyed(_), .. }) => clash.loser(),
            Self::Destroyed { unit, cause, .. } if cause != Cause::PursuedOff => Some(unit),
            _ => None,
        }
    }
}

impl Clash {
    pub fn losers_handicaps(&self) -> Handicaps {
        let of = |loser| self.handicaps[usize::from(loser == self.defender)];
        self.loser().map(of).unwrap_or_default()
    }

    pub fn loser(&self) -> Option<UnitId> {
        self.winner
            .map(|winner| if winner == self.attacker { self.defender } else { self.attacker })
    }
}

pub fn strength(counter: &Counter) -> u32 {
    counter.ranks.iter().copied().map(u32::from).sum()
}

impl Facts {
    pub fn last_round(&self) -> u16 {
        self.rounds.last().map_or(0, |round| round.number)
    }

    /// By how much of what it can bear the enemy has lost more than this side.
    pub fn lead(&self, side: Side, lost: PerSide<u16>) -> f64 {
        let share = |side| f64::from(lost[side]) / f64::from(self.limits[side].max(1));
        share(side.enemy()) - share(side)
    }
}
