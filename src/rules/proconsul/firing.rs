//! 6.0 to 6.3 and the sheet's firing factors: how many dice a shot throws.

use super::Category::{self, *};
use super::morale::Morale;
use crate::rules::{Tally, Term};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Protection {
    Open,
    /// Woods or a village.
    Cover,
    Defences,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trajectory {
    Direct,
    Overhead,
    /// Roman archers, over legionaries, auxiliaries or other Roman archers.
    OverOwnRanks,
}

/// All that the dice of a shot depend on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fire {
    pub firer: Category,
    pub strength: u8,
    /// From the army list's column for this range.
    pub range_factor: i8,
    /// The moves that count against it: those made, and one that it means to make.
    pub moves: u8,
    pub disordered: bool,
    pub from_village: bool,
    pub trajectory: Trajectory,
    pub target: Category,
    pub protection: Protection,
    pub target_evades: bool,
    pub special: Vec<Term>,
}

impl Fire {
    /// There is no floor: a shot with no dice cannot be taken.
    pub fn pool(&self) -> Tally {
        let mut pool = Tally::of("SP", self.strength);
        pool.add("range", self.range_factor);
        pool.add("moving", -i16::from(self.moves));
        pool.add_if(self.disordered, "disordered", -1);
        pool.add_if(self.from_village, "from a village", -1);
        pool.add_if(self.trajectory == Trajectory::Overhead, "overhead", -2);
        pool.add_if(self.trajectory == Trajectory::OverOwnRanks, "over own ranks", -1);
        pool.add_if(self.target_evades, "target evading", -1);
        let (name, dice) = self.target_factor();
        pool.add(name, dice);
        pool.add_all(&self.special);
        pool
    }

    /// The sheet's lines about the target exclude one another.
    fn target_factor(&self) -> (&'static str, i16) {
        let light = |category| matches!(category, Skirmishers | LightCavalry);
        match self.protection {
            _ if light(self.target) => ("open order", if light(self.firer) { -1 } else { -2 }),
            Protection::Defences if light(self.firer) || self.firer == Artillery => {
                ("defences", -1)
            }
            Protection::Defences => ("defences", -2),
            Protection::Cover => ("cover", -1),
            Protection::Open => ("artillery", if self.target == Artillery { -1 } else { 0 }),
        }
    }
}

/// The exact chances of a hit, and of a loss of strength, from this many dice.
pub fn fire_odds(dice: u8, target: &Morale, most: u8) -> (f64, f64) {
    target.odds(dice).fold((0.0, 0.0), |(hit, loss), (morale_loss, chance)| {
        (
            hit + if morale_loss.is_some() { chance } else { 0.0 },
            loss + if target.strength_lost(morale_loss, most) > 0 { chance } else { 0.0 },
        )
    })
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PilumRole {
    Defending,
    Attacking,
    Supporting,
}

/// 6.1: the pilum dice of a legionary stand. At 3 strength points it has none.
pub fn pilum_pool(role: PilumRole, strength: u8, worn: bool, disordered: bool) -> Option<Tally> {
    let mut pool = match role {
        _ if strength <= 3 => return None,
        _ if worn => Tally::of("after losses", 1_u8),
        PilumRole::Defending => Tally::of("defending", 3_u8),
        PilumRole::Attacking => Tally::of("attacking", 1_u8),
        PilumRole::Supporting => Tally::of("supporting", 1_u8),
    };
    pool.add_if(disordered && pool.total() > 1, "disordered", -1);
    Some(pool)
}

/// 6.2: at contact nothing counts but strength and disorder.
pub fn defensive_pool(strength: u8, disordered: bool) -> Tally {
    let mut pool = Tally::of("SP", strength);
    pool.add_if(disordered, "disordered", -1);
    pool
}

/// 6.3: shot beside the stand that was charged throws half its dice, rounded up.
pub fn supporting_pool(strength: u8, disordered: bool) -> Tally {
    let mut pool = defensive_pool(strength, disordered);
    pool.add("supporting", -i16::from(pool.dice() / 2));
    pool
}
