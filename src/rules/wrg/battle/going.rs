//! Terrain Factors and Manoeuvring: what a step or a wheel costs, in quarters of a hex.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};

use super::Unit;
use super::field::Field;
use super::scale::{EIGHTHS, hexes};
use crate::board::{Board, Terrain};
use crate::hex::{Facing, Hex};
use crate::rules::Cause;
use crate::rules::wrg::{Arm, Kind};

pub const HEX: u16 = 4;
/// The figures that it takes to man-handle a vehicle over an obstacle.
const HANDLERS: u16 = 5;

pub const fn is_bad_going(terrain: Terrain) -> bool {
    use Terrain::*;
    matches!(terrain, Woods | Village | Swamp | Rough | River)
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Toll {
    pub cost: u16,
    /// The terrain factor, if there is one.
    pub hindrance: Option<Cause>,
    /// A stream or a wall, and not only slow ground.
    pub is_obstacle: bool,
}

impl Field {
    /// The ground as it bears on a move. Fords are no obstacle.
    pub fn going(&self, hex: Hex) -> Terrain {
        match self.board().terrain(hex) {
            Terrain::Stream | Terrain::River if self.scenario.fords.contains(&hex) => {
                Terrain::Clear
            }
            terrain => terrain,
        }
    }

    /// A step to the next hex, as part of a move of `whole`. `None` if it cannot be made.
    pub fn toll(&self, unit: &Unit, from: Hex, to: Hex, whole: u16) -> Option<Toll> {
        let (board, side) = (self.board(), from.direction_to(to)?);
        let terrain = self.going(to);
        let slowed = match is_bad_going(terrain) {
            true => Some(Cause::Terrain(terrain)),
            false => (board.height(to) > board.height(from)).then_some(Cause::Slope),
        };
        let is_walled = board.is_defended(from, side) || board.is_defended(to, side.opposite());
        let obstacle = match terrain {
            Terrain::Stream => Some(Cause::Terrain(terrain)),
            _ => is_walled.then_some(Cause::Defences),
        };
        let (times, quarters_lost) = if unit.goes_on_foot() { (2, 2) } else { (4, 3) };
        let step = if slowed.is_some() { HEX * times } else { HEX };
        let cost = match obstacle {
            _ if terrain.is_impassable() => return None,
            None => step,
            Some(_) if !unit.is_wheeled() => step + whole * quarters_lost / 4,
            Some(_) => self.has_handlers(unit, from).then_some(whole)?,
        };
        let is_obstacle = obstacle.is_some() || terrain == Terrain::River;
        Some(Toll { cost, hindrance: obstacle.or(slowed), is_obstacle })
    }

    fn has_handlers(&self, unit: &Unit, at: Hex) -> bool {
        let helps = |it: &Unit| it.is_infantry() && it.hex().distance(at) == 1;
        let crew = unit.figures * if unit.troops.kind == Kind::HeavyEngine { 4 } else { 2 };
        crew + self.friends(unit).filter(|it| helps(it)).map(|it| it.figures).sum::<u16>()
            >= HANDLERS
    }
}

impl Unit {
    /// In a wheel through one corner the outer figure walks about the unit's frontage. In loose
    /// order each man turns where he stands.
    pub fn turning_cost(&self, to: Facing) -> u16 {
        match u16::from(self.pose.facing.turns_to(to)) {
            0 => 0,
            _ if self.is_light() => HEX,
            corners => HEX * corners * hexes(self.frontage() / EIGHTHS),
        }
    }

    /// Charging: whether there is room for the wheel, when the last 15" or 2½" must be straight.
    pub fn can_wheel_into_a_charge(&self, to: Facing) -> bool {
        let straight = if self.arm() == Arm::Horse { 15 * EIGHTHS } else { 5 * EIGHTHS / 2 };
        let room = (self.move_distances()[1] * EIGHTHS).saturating_sub(straight);
        self.is_light() || u16::from(self.pose.facing.turns_to(to)) * self.frontage() <= room
    }
}

/// Distances by the most direct way, which goes round nothing but impassable ground.
pub struct Compass {
    has_impassable_ground: bool,
    charts: RefCell<HashMap<Hex, Vec<u16>>>,
}

impl Compass {
    pub fn new(board: &Board) -> Self {
        let has_impassable_ground = board.hexes().any(|hex| board.terrain(hex).is_impassable());
        Self { has_impassable_ground, charts: RefCell::default() }
    }

    /// `u16::MAX` if there is no way.
    pub fn distance(&self, board: &Board, from: Hex, goal: Hex) -> u16 {
        let Some(index) = board.index(from) else { return u16::MAX };
        if !self.has_impassable_ground {
            return from.distance(goal);
        }
        self.charts.borrow_mut().entry(goal).or_insert_with(|| chart(board, goal))[index]
    }
}

fn chart(board: &Board, goal: Hex) -> Vec<u16> {
    let (mut distances, mut queue) = (vec![u16::MAX; board.area()], VecDeque::new());
    let mut reach = |hex, distance, queue: &mut VecDeque<_>| {
        if let Some(index) = board.index(hex)
            && distances[index] == u16::MAX
            && !board.terrain(hex).is_impassable()
        {
            distances[index] = distance;
            queue.push_back((hex, distance));
        }
    };
    reach(goal, 0, &mut queue);
    while let Some((hex, distance)) = queue.pop_front() {
        hex.neighbours().into_iter().for_each(|next| reach(next, distance + 1, &mut queue));
    }
    distances
}
