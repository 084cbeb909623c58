//! Firing: how many dice a shot throws.

use super::Kind::{self, *};
use super::Weapon;
use crate::rules::{Tally, Term};

/// What a shot needs to know of its target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Target {
    pub kind: Kind,
    pub in_wood_edge: bool,
    /// It matters only for chariots.
    pub stationary: bool,
    /// Pikes two units deep, or a group in column.
    pub deep: bool,
}

/// What else the firer does in this turn, before or after its shot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Still,
    Moving,
    Rallying,
}

impl Weapon {
    /// Errata: javelins on foot lose nothing by moving, but they do by rallying.
    pub fn is_thrown_on_the_run(self, firer: Kind) -> bool {
        self == Self::Javelin && matches!(firer, Skirmishers | LightInfantry)
    }

    /// Errata: mounted crossbowmen and western mounted archers shoot only when stationary, and only
    /// to the front. The long bow is the one bow that is certainly western.
    pub const fn needs_a_halt(self, firer: Kind) -> bool {
        matches!(firer, HeavyCavalry | MediumCavalry | LightCavalry)
            && matches!(self, Self::CrossbowA | Self::CrossbowB | Self::LongBowA | Self::LongBowB)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fire {
    pub firer: Kind,
    /// What is left of it.
    pub vbu: u8,
    pub weapon: Weapon,
    /// In U.
    pub range: u8,
    pub motion: Motion,
    pub disordered: bool,
    pub indirect: bool,
    pub target: Target,
    pub special: Vec<Term>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum NoShot {
    OutOfRange,
    NeedsAHalt,
    /// With the sum that came to nothing.
    NoDice(Tally),
}

impl Fire {
    pub fn pool(&self) -> Result<Tally, NoShot> {
        let Target { kind, in_wood_edge, stationary, deep } = self.target;
        let table = self.weapon.dice(self.range, kind.is_mounted()).ok_or(NoShot::OutOfRange)?;
        let artillery = self.weapon.is_artillery();
        let is_moving = self.motion == Motion::Moving;
        if is_moving && self.weapon.needs_a_halt(self.firer) {
            return Err(NoShot::NeedsAHalt);
        }

        let mut pool = Tally::of("VBU", self.vbu);
        pool.add("weapon and range", table);
        pool.add_if(is_moving && !self.weapon.is_thrown_on_the_run(self.firer), "moving", -2);
        pool.add_if(self.motion == Motion::Rallying, "rallying", -2);
        pool.add_if(self.disordered, "disordered", -1);
        pool.add_if(self.indirect, "indirect", -2);
        pool.add_if(kind.is_open_order() || kind == Artillery, "scattered target", -2);
        pool.add_if(in_wood_edge, "edge of a wood", -2);
        pool.add_if(kind == Wagons && !artillery, "wagons", -1);
        pool.add_if(kind.is_chariot() && stationary, "stationary chariots", 1);
        pool.add_if(artillery && (deep || kind == Wagons), "dense target", 1);
        pool.add_all(&self.special);
        if pool.dice() == 0 { Err(NoShot::NoDice(pool)) } else { Ok(pool) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// VBU 6 at 5 U.
    fn dice(weapon: Weapon, kind: Kind, change: impl FnOnce(&mut Fire)) -> Option<u8> {
        let mut fire = Fire {
            firer: MissileTroops,
            vbu: 6,
            weapon,
            range: 5,
            motion: Motion::Still,
            disordered: false,
            indirect: false,
            target: Target { kind, in_wood_edge: false, stationary: false, deep: false },
            special: Vec::new(),
        };
        change(&mut fire);
        fire.pool().ok().map(|pool| pool.dice())
    }

    #[test]
    fn every_modifier_of_the_sheet() {
        let plain = |kind, change: fn(&mut Fire)| dice(Weapon::Various, kind, change).unwrap();
        assert_eq!(plain(HeavyInfantry, |_| ()), 6);
        assert_eq!(plain(HeavyInfantry, |fire| fire.motion = Motion::Moving), 4);
        assert_eq!(plain(HeavyInfantry, |fire| fire.disordered = true), 5);
        assert_eq!(plain(HeavyInfantry, |fire| fire.indirect = true), 4);
        assert_eq!(plain(HeavyInfantry, |fire| fire.target.in_wood_edge = true), 4);
        assert_eq!(plain(HeavyInfantry, |fire| fire.target.deep = true), 6);
        assert_eq!(plain(HeavyInfantry, |fire| fire.target.stationary = true), 6);
        assert_eq!(plain(LightChariots, |fire| fire.target.stationary = true), 7);
        assert_eq!([Skirmishers, LightCavalry, Artillery].map(|kind| plain(kind, |_| ())), [4; 3]);
        assert_eq!(plain(Wagons, |_| ()), 5);
    }

    #[test]
    fn artillery_gains_against_depth_and_wagons() {
        assert_eq!(dice(Weapon::ArtilleryB, Wagons, |_| ()), Some(10));
        assert_eq!(dice(Weapon::ArtilleryB, HeavyInfantry, |f| f.target.deep = true), Some(10));
    }

    #[test]
    fn only_light_foot_throw_javelins_on_the_run() {
        let moving = |firer| {
            dice(Weapon::Javelin, HeavyCavalry, |f| (f.firer, f.motion) = (firer, Motion::Moving))
        };
        assert_eq!([Skirmishers, LightInfantry, LightCavalry].map(moving), [6, 6, 4].map(Some));
    }

    #[test]
    fn a_shot_with_no_dice_is_not_taken() {
        assert_eq!(dice(Weapon::Various, Skirmishers, |fire| fire.vbu = 2), None);
    }
}
