//! The general: how he and his messengers ride, and the Risk to the General.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use serde::{Deserialize, Serialize};

use super::field::{Field, remoteness};
use super::going::is_bad_going;
use super::scale::hexes;
use super::staff::{Errand, Goal};
use super::{Context, Unit};
use crate::board::{Side, Terrain, UnitId};
use crate::hex::Hex;
use crate::rules::wrg::MEN_TO_A_FIGURE;
use crate::rules::{Event, GroupId, UnitChange};

/// He and his messengers ride as medium cavalry.
pub const TROT: u16 = hexes(8);
pub const GALLOP: u16 = hexes(20);
/// His share of a unit's casualties is kept in these parts of a man.
const PARTS: u32 = 100;

/// The general and the nineteen of his inner guard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Commander {
    pub id: UnitId,
    pub group: GroupId,
    /// `None` once he is dead or taken.
    pub hex: Option<Hex>,
    pub with: Option<UnitId>,
    /// The period in which he last joined a unit.
    pub(super) joined: u16,
    hurt: u32,
}

impl Commander {
    pub const fn new(id: UnitId, group: GroupId, hex: Hex) -> Self {
        Self { id, group, hex: Some(hex), with: None, joined: 0, hurt: 0 }
    }

    pub const fn men_lost(&self) -> u16 {
        let men = self.hurt / PARTS;
        if men < MEN_TO_A_FIGURE as u32 { men as u16 } else { MEN_TO_A_FIGURE }
    }
}

impl Field {
    pub fn general(&self, id: UnitId) -> Option<&Commander> {
        self.generals.0.iter().find(|general| general.id == id && general.hex.is_some())
    }

    pub fn hex_of(&self, id: UnitId) -> Option<Hex> {
        self.units.get(id).map(Unit::hex).or_else(|| self.general(id)?.hex)
    }

    pub fn has_general(&self, unit: &Unit) -> bool {
        self.generals[unit.side()].with == Some(unit.id)
    }

    /// Before the battle, a general is with whatever unit shares his hex.
    pub fn attach_generals(&mut self) {
        for general in &mut self.generals.0 {
            general.with = general.hex.and_then(|hex| self.units.at(hex)).map(|unit| unit.id);
        }
    }

    /// A rider's quickest way, round the enemy and through friends: each hex, and its cost in hexes.
    pub fn rider_route(&self, side: Side, from: Hex, to: Hex) -> Option<Vec<(Hex, u16)>> {
        let board = self.board();
        let cost = |from, to| match board.terrain(to) {
            Terrain::Stream => 4,
            terrain if is_bad_going(terrain) || board.height(to) > board.height(from) => 4,
            _ => 1,
        };
        // Hexes are tried in an order that looks the same from either end of the table.
        let rank = |hex: Hex| {
            let [dx, dy] = [hex.half_columns() - to.half_columns(), hex.row() - to.row()];
            let [ex, ey] = [from.half_columns() - to.half_columns(), from.row() - to.row()];
            let cross = dx * ey - dy * ex;
            (hex.distance(to), cross.abs(), cross, dx * ex + 3 * dy * ey)
        };
        let mut came: HashMap<Hex, Hex> = HashMap::new();
        let mut open = BinaryHeap::from([Reverse((0, rank(from), rank(from), from, from, 0))]);
        while let Some(Reverse((.., hex, before, so_far))) = open.pop() {
            if came.contains_key(&hex) {
                continue;
            }
            came.insert(hex, before);
            if hex == to {
                let back = std::iter::successors(Some(to), |hex| came.get(hex).copied());
                let mut route: Vec<_> =
                    back.take_while(|&hex| hex != from).map(|h| (h, cost(came[&h], h))).collect();
                route.reverse();
                return Some(route);
            }
            for next in hex.neighbours() {
                let is_open = board.contains(next) && !self.is_impassable(next);
                if is_open && self.units.enemy_at(side, next).is_none() {
                    let so_far: u16 = so_far + cost(hex, next);
                    let hope = so_far + next.distance(to);
                    open.push(Reverse((hope, rank(next), rank(hex), next, hex, so_far)));
                }
            }
        }
        None
    }

    /// How many steps of a route are ridden in one period.
    pub fn ridden(route: &[(Hex, u16)], pace: u16) -> usize {
        let totals = route.iter().scan(0, |total, step| {
            *total += step.1;
            Some(*total)
        });
        totals.take_while(|&total| total <= pace).count()
    }
}

impl Context<'_> {
    pub fn ride_to(&mut self, side: Side, to: Hex) {
        let general = &mut self.field.generals[side];
        general.with = None;
        if let Some(from) = general.hex.replace(to).filter(|&from| from != to) {
            let general = general.id;
            self.emit(Event::GeneralMoved { general, from, to });
        }
    }

    fn join(&mut self, unit: &Unit) {
        let general = &mut self.field.generals[unit.side()];
        (general.hex, general.with) = (Some(unit.hex()), Some(unit.id));
        general.joined = self.field.period;
        let general = general.id;
        self.field.staffs[unit.side()].errand = None;
        self.emit(Event::GeneralAttached { general, unit: unit.id });
    }

    /// He leaves his unit at once, and joins at once a unit that he is beside.
    pub fn send_general(&mut self, side: Side, errand: Option<Errand>) {
        let general = self.field.generals[side];
        let Some(hex) = general.hex else { return };
        let unit = match errand {
            Some(Errand { goal: Goal::Unit(id), .. }) => self.field.unit(id),
            _ => None,
        };
        match unit {
            Some(unit) if general.with == Some(unit.id) => {}
            Some(unit) if unit.hex().distance(hex) <= 1 => self.join(&unit),
            _ => {
                self.field.staffs[side].errand = errand;
                if self.field.generals[side].with.take().is_some() {
                    self.emit(Event::GeneralDetached { general: general.id });
                }
            }
        }
    }

    /// After the units have moved.
    pub fn ride(&mut self, side: Side) {
        let errand = self.field.staffs[side].errand.take();
        let (Some(from), Some(errand)) = (self.field.generals[side].hex, errand) else { return };
        let (goal, unit) = match errand.goal {
            Goal::Hex(hex) => (Some(hex), None),
            Goal::Unit(id) => (self.field.hex_of(id), self.field.unit(id)),
        };
        let Some(route) = goal.and_then(|to| self.field.rider_route(side, from, to)) else {
            return;
        };
        let ridden = Field::ridden(&route, if errand.has_galloped { TROT } else { GALLOP });
        self.ride_to(side, route[..ridden].last().map_or(from, |step| step.0));
        if ridden < route.len() {
            self.field.staffs[side].errand = Some(Errand { has_galloped: true, ..errand });
        } else if let Some(unit) = unit {
            self.join(&unit);
        }
    }

    /// A general whose hex the enemy has taken gallops to his nearest unit, or is captured.
    pub fn chase_generals(&mut self) {
        for side in Side::BOTH {
            let general = self.field.generals[side];
            let Some(hex) = general.hex else { continue };
            let Some(&enemy) = self.field.units.enemy_at(side, hex) else { continue };
            let refuges = self.field.army(side).filter(|it| it.hex().distance(hex) <= GALLOP);
            let nearest = refuges.min_by_key(|it| remoteness(enemy.pose, it.hex()));
            match nearest.map(Unit::hex) {
                Some(to) => {
                    self.field.generals[side] = Commander { hex: Some(to), with: None, ..general };
                    self.emit(Event::GeneralFled { general: general.id, to });
                }
                None => self.capture_general(side),
            }
        }
    }

    fn remove_general(&mut self, side: Side) -> UnitId {
        let general = &mut self.field.generals[side];
        (general.hex, general.with) = (None, None);
        self.field.staffs[side].errand = None;
        general.id
    }

    pub fn capture_general(&mut self, side: Side) {
        let unit = self.remove_general(side);
        self.emit(Event::Befell { unit, fate: UnitChange::Captured });
    }

    /// Gives his figure its share of casualties among `figures` others, and says how many men that is.
    pub fn endanger_general(&mut self, side: Side, casualties: u16, figures: u16) -> u16 {
        let general = &mut self.field.generals[side];
        let before = general.men_lost();
        let share = u32::from(casualties) * PARTS / u32::from(figures + 1);
        general.hurt = general.hurt.saturating_add(share);
        let lost = general.men_lost();
        if lost == MEN_TO_A_FIGURE && general.hex.is_some() {
            let general = self.remove_general(side);
            self.emit(Event::GeneralLost { general });
        }
        (lost - before).min(casualties)
    }
}
