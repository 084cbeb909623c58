//! 3.0 to 3.7 and 10.0: what one move can be, for each kind of stand.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Category::*;
use super::field::Field;
use super::illegal::Barred;
use super::obstacle::Goal;
use super::routes::{Allowance, Body, Path, Route};
use super::{IllegalOrder, Stand, terrain};
use crate::board::Terrain;
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::Cause;

/// One legal move of a body.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Move {
    pub path: Path,
    /// The leader's.
    pub end: Pose,
    /// The manoeuvre that disorders it, if one does.
    pub strain: Option<Cause>,
    /// By the manoeuvre or by the ground.
    pub disorders: bool,
    pub displaces: bool,
    pub halted: bool,
    /// How many of the body end with an enemy in front.
    pub contacts: u8,
}

impl Move {
    /// Smaller is better, between moves that serve the same end.
    pub fn cost(&self, from: Pose) -> impl Ord + use<> {
        (self.disorders, self.displaces, from.facing.turns_to(self.end.facing), self.path.len())
    }

    /// 10.6: it leaves its hex, and ends with no enemy in front.
    pub fn breaks_off(&self) -> bool {
        !self.path.is_empty() && self.contacts == 0
    }
}

/// Smaller is straighter. A zigzag keeps to its column, so that neighbours stay in line.
pub fn swerve(from: Pose, to: Hex) -> impl Ord + use<> {
    (from.across(to).abs(), to.column() != from.hex.column(), from.across(to) < 0)
}

/// The moves found so far, and the first reason met why a wanted one is not legal.
#[derive(Debug, Default)]
pub struct Found {
    pub moves: Vec<Move>,
    pub barred: Option<Barred>,
}

impl Found {
    /// A stand that can face an enemy's front no way at all is told why it cannot face him.
    fn illegal(&mut self, barred: Barred) {
        let is_weak = |Barred(_, illegal)| matches!(illegal, IllegalOrder::Outflanked(_));
        if self.barred.is_none_or(|known| is_weak(known) && !is_weak(barred)) {
            self.barred = Some(barred);
        }
    }
}

/// 3.6 and 3.7.
fn strain_of(stand: &Stand, way: Aspect) -> Option<Cause> {
    let nimble = stand.category().moves_freely() || stand.category() == Auxiliary;
    match way {
        Aspect::Rear if !nimble && stand.category() != MediumCavalry => Some(Cause::Backwards),
        Aspect::Flank if !nimble && !stand.troops.sidesteps => Some(Cause::Sideways),
        _ => None,
    }
}

impl Field {
    /// Every legal move that leaves the leader in a `wanted` pose. Staying put is not one.
    /// If all those poses are at a `goal`, to name it saves time.
    pub fn moves(&self, body: &Body, goal: Option<Goal>, wanted: impl Fn(Pose) -> bool) -> Found {
        let (leader, mp) = (body.leader(), body.mp());
        let allowance = Allowance { goal, ..Allowance::of(mp) };
        let leaves_village = self.is_in_village(body);
        let mut found = Found::default();
        if leader.category().moves_freely() || leader.category() == Auxiliary || leaves_village {
            let pays_to_turn = leader.category() == Auxiliary && !leaves_village;
            let routes = self.routes(body, &Direction::ALL, allowance);
            found.moves.reserve(Facing::ALL.len() * (routes.len() + 1));
            for route in routes {
                for facing in Facing::ALL {
                    let cost = route.path.len() as u8 + leader.pose.facing.turns_to(facing);
                    if (!pays_to_turn || cost <= mp) && wanted(Pose::new(route.hex, facing)) {
                        self.finish(body, &route, facing, None, &mut found);
                    }
                }
            }
        } else {
            for way in [Aspect::Front, Aspect::Flank, Aspect::Rear] {
                let wanted = |route: &Route| wanted(Pose::new(route.hex, leader.pose.facing));
                self.go(body, way, allowance, wanted, &mut found);
            }
        }
        let here = Route::starting(body);
        for facing in Facing::ALL.into_iter().filter(|&facing| facing != leader.pose.facing) {
            if wanted(Pose::new(here.hex, facing)) {
                match self.turning_strain(body, facing) {
                    Ok(strain) => self.finish(body, &here, facing, strain, &mut found),
                    Err(barred) => found.illegal(barred),
                }
            }
        }
        found
    }

    fn is_in_village(&self, body: &Body) -> bool {
        body.stands().iter().all(|stand| self.terrain(stand.hex()) == Terrain::Village)
    }

    /// Whether going this way disorders the body. Any way out of a village is as good as another.
    pub fn strain(&self, body: &Body, way: Aspect) -> Option<Cause> {
        let strain = body.stands().iter().find_map(|stand| strain_of(stand, way));
        strain.filter(|_| !self.is_in_village(body))
    }

    /// The moves that go one way without turning.
    pub fn go(
        &self,
        body: &Body,
        way: Aspect,
        allowance: Allowance,
        wanted: impl Fn(&Route) -> bool,
        found: &mut Found,
    ) {
        let facing = body.leader().pose.facing;
        let strain = self.strain(body, way);
        for route in self.routes(body, &facing.sides(way), allowance).iter().filter(|r| wanted(r)) {
            self.finish(body, route, facing, strain, found);
        }
    }

    pub fn advances(&self, body: &Body, allowance: Allowance) -> Vec<Move> {
        let mut found = Found::default();
        self.go(body, Aspect::Front, allowance, |_| true, &mut found);
        found.moves
    }

    /// An attack on an enemy who is in front already.
    pub fn standing_attack(&self, body: &Body, found: &mut Found) {
        self.finish(body, &Route::starting(body), body.leader().pose.facing, None, found);
    }

    /// 3.1, 3.2 and 3.5: whether turning on the spot to `facing` disorders the body.
    fn turning_strain(&self, body: &Body, facing: Facing) -> Result<Option<Cause>, Barred> {
        let corners = body.leader().pose.facing.turns_to(facing);
        let is_easy = |stand: &Stand| match stand.category() {
            category if category.moves_freely() => true,
            Auxiliary if corners <= stand.mp() => true,
            Shot if self.terrain(stand.hex()) == Terrain::Woods => true,
            _ => corners <= 1 || self.turns_to_meet(stand).any(|meeting| meeting == facing),
        };
        let mut strained = body.stands().iter().filter(|stand| !is_easy(stand)).peekable();
        if strained.peek().is_none() {
            return Ok(None);
        }
        match strained.find(|stand| stand.disordered && corners == 3) {
            Some(stand) => Err(Barred(stand.id, IllegalOrder::DisorderedForTurningAbout)),
            None => Ok(Some(Cause::Turning)),
        }
    }

    /// 3.5 and 10.5: the facings that meet an enemy on its flank or rear, unless one holds its front.
    pub fn turns_to_meet(&self, stand: &Stand) -> impl Iterator<Item = Facing> + use<> {
        let attackers = self.stands.enemies_facing_into(stand.side(), stand.hex());
        let attackers: Vec<Hex> = attackers.map(Stand::hex).collect();
        let pose = stand.pose;
        let is_held = attackers.iter().any(|&hex| pose.fronts(hex));
        Facing::ALL.into_iter().filter(move |&facing| {
            !is_held && attackers.iter().any(|&hex| Pose { facing, ..pose }.fronts(hex))
        })
    }

    fn finish(
        &self,
        body: &Body,
        route: &Route,
        facing: Facing,
        strain: Option<Cause>,
        found: &mut Found,
    ) {
        let contacts = body.at(route.hex).try_fold(0, |contacts, (stand, hex)| {
            let contact = self.check_end(stand, Pose::new(hex, facing));
            contact
                .map(|contact| contacts + u8::from(contact))
                .map_err(|illegal| Barred(stand.id, illegal))
        });
        match contacts {
            Ok(contacts) => found.moves.push(Move {
                path: route.path,
                end: Pose::new(route.hex, facing),
                strain,
                disorders: strain.is_some() || route.disorders,
                displaces: route.crowded,
                halted: route.halted,
                contacts,
            }),
            Err(barred) => found.illegal(barred),
        }
    }

    /// Checks that a stand may end a move so, and says whether that is a charge.
    fn check_end(&self, stand: &Stand, end: Pose) -> Result<bool, IllegalOrder> {
        if let Some(enemy) = self.outflanker(stand.side(), end).filter(|_| end != stand.pose) {
            return Err(IllegalOrder::Outflanked(enemy.id));
        }
        let mut contact = false;
        // To face a strongpoint that it may not attack is no charge.
        let enemies = self.enemies_in_front(stand.side(), end);
        for enemy in enemies.filter(|enemy| self.check_assault(stand, enemy).is_ok()) {
            self.check_charge(stand, end, enemy)?;
            contact = true;
        }
        Ok(contact)
    }

    /// 10.0: whether a stand may go from where it is into contact with `enemy`.
    pub fn check_charge(
        &self,
        stand: &Stand,
        end: Pose,
        enemy: &Stand,
    ) -> Result<(), IllegalOrder> {
        let is_easy_prey = enemy.category() == Skirmishers
            || enemy.has_behind_its_line(stand.hex()) && !self.meets_frontally(enemy.pose, end.hex);
        if stand.troops.impact == 0 && !(stand.category() == LightCavalry && is_easy_prey) {
            Err(IllegalOrder::NoImpact(enemy.id))
        } else if !terrain::can_assault_defences(stand.category())
            && self.is_defended_from(enemy.hex(), end.hex)
        {
            Err(IllegalOrder::CannotAssault)
        } else {
            Ok(())
        }
    }

    /// 4.0 and 11.1: where a stand can fall back along `directions` with one move, clear of every
    /// enemy. The farthest that keeps its order comes first.
    pub fn withdrawals(&self, stand: &Stand, directions: &[Direction]) -> Vec<Route> {
        let allowance = Allowance::of(stand.troops.mp);
        let mut routes = self.routes(&Body::alone(stand), directions, allowance);
        routes.retain(|route| {
            let end = Pose::new(route.hex, stand.pose.facing);
            !route.crowded
                && self.facing_into(route.hex).all(|other| other.side() == stand.side())
                && self.enemies_in_front(stand.side(), end).next().is_none()
        });
        routes.sort_by_key(|route| {
            (
                route.disorders,
                Reverse(stand.hex().distance(route.hex)),
                swerve(stand.pose, route.hex),
            )
        });
        routes.into_iter().unique_by(|route| route.hex).collect()
    }
}

/// The hexes that `path` enters from `start`.
pub fn trace(start: Hex, path: &[Direction]) -> Vec<Hex> {
    let walk = |hex: &mut Hex, &direction| {
        *hex = hex.step(direction);
        Some(*hex)
    };
    path.iter().scan(start, walk).collect()
}
