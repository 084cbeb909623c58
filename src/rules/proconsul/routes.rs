//! 3.5 and 3.8 to 3.10: the hexes that a stand or a group can get to, a step at a time.

use smallvec::{SmallVec, smallvec};
use tinyvec::ArrayVec;

use super::Category::*;
use super::field::Field;
use super::illegal::Barred;
use super::obstacle::Goal;
use super::{IllegalOrder, Stand, Troops, terrain};
use crate::board::{Side, Terrain, UnitId};
use crate::hex::{Direction, Hex, Pose};
use crate::rules::engine::take_linked;

pub type Path = ArrayVec<[Direction; Troops::MAX_MP as usize]>;

/// One stand, or several that act as one. They are copies, which planning can move about.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Body(SmallVec<[Stand; 1]>);

impl Body {
    pub fn alone(stand: &Stand) -> Self {
        Self(smallvec![*stand])
    }

    /// Stands that are known to belong together, if any are left.
    pub fn of(field: &Field, ids: &[UnitId]) -> Option<Self> {
        let stands: SmallVec<_> = ids.iter().filter_map(|&id| field.stand(id)).collect();
        (!stands.is_empty()).then_some(Self(stands))
    }

    /// 3.8: a group is stands of one kind, each touching another.
    pub fn check_group(&self) -> Result<(), Barred> {
        let leader = self.leader();
        if self.0.len() == 1 {
            return Ok(());
        } else if let Some(odd) = self.0.iter().find(|stand| stand.category() != leader.category())
        {
            return Err(Barred(odd.id, IllegalOrder::OtherKind(leader.id)));
        }
        let mut rest = self.0.to_vec();
        take_neighbours(&mut rest, |_, _| true);
        rest.first().map_or(Ok(()), |stray| Err(Barred(stray.id, IllegalOrder::Apart)))
    }

    pub fn leader(&self) -> &Stand {
        &self.0[0]
    }

    pub fn stands(&self) -> &[Stand] {
        &self.0
    }

    pub fn ids(&self) -> Vec<UnitId> {
        self.0.iter().map(|stand| stand.id).collect()
    }

    pub fn contains(&self, id: UnitId) -> bool {
        self.0.iter().any(|stand| stand.id == id)
    }

    /// A group keeps to the pace of its slowest.
    pub fn mp(&self) -> u8 {
        self.0.iter().map(Stand::mp).min().unwrap_or(0)
    }

    /// Each stand with the hex that it is in when the leader is in `hex`.
    pub fn at(&self, hex: Hex) -> impl Iterator<Item = (&Stand, Hex)> {
        let from = self.leader().hex();
        self.0.iter().map(move |stand| (stand, stand.hex().slid(from, hex)))
    }

    /// The body as it would be after one more move, which leaves its leader at `end`.
    #[must_use]
    pub fn moved_to(&self, end: Pose) -> Self {
        let moved = self.at(end.hex).map(|(stand, hex)| Stand {
            pose: Pose::new(hex, end.facing),
            moves: stand.moves.saturating_add(1),
            on_opportunity: stand.stays_on_opportunity(Pose::new(hex, end.facing)),
            ..*stand
        });
        Self(moved.collect())
    }
}

/// Takes the first of `stands` out, with all that are linked to it through touching, alike stands.
pub fn take_neighbours(
    stands: &mut Vec<Stand>,
    alike: impl Fn(&Stand, &Stand) -> bool,
) -> Vec<Stand> {
    take_linked(stands, |a, b| a.hex().distance(b.hex()) == 1 && alike(a, b))
}

/// What is left of a move.
#[derive(Debug, Clone, Copy)]
pub struct Allowance {
    pub hexes: u8,
    /// Those already walked in the same move.
    pub walked: u8,
    /// Whether the leader may share a hex with a friend, besides what 3.9 and 3.10 say.
    pub passes: fn(&Stand, &Stand) -> bool,
    /// Routes that cannot get there are not followed.
    pub goal: Option<Goal>,
}

impl Allowance {
    pub const fn of(hexes: u8) -> Self {
        Self { hexes, walked: 0, passes: |_, _| true, goal: None }
    }
}

/// One way to a hex, which is the leader's.
#[derive(Debug, Clone, Copy)]
pub struct Route {
    pub path: Path,
    pub hex: Hex,
    /// The ground disorders somebody on the way.
    pub disorders: bool,
    /// It can go no further in this move.
    pub halted: bool,
    /// Somebody shares a hex with a friend.
    pub crowded: bool,
    /// It has been through fields or rough ground.
    pub slowed: bool,
}

impl Route {
    pub fn starting(body: &Body) -> Self {
        let (path, hex) = (Path::new(), body.leader().hex());
        Self { path, hex, disorders: false, halted: false, crowded: false, slowed: false }
    }
}

/// 3.10.
fn can_displace(mover: &Stand, friend: &Stand) -> bool {
    match (mover.category(), friend.category()) {
        (Skirmishers, other) => other == Skirmishers,
        (_, LightCavalry | LightChariot | LightInfantry | Skirmishers | Shot) => true,
        (own, Auxiliary) => own == Auxiliary || mover.troops.is_legionary(),
        _ => mover.troops.is_legionary() && friend.troops.is_legionary(),
    }
}

impl Field {
    pub fn check_ground(&self, side: Side, hex: Hex) -> Result<(), IllegalOrder> {
        let terrain = self.terrain(hex);
        if !self.board().contains(hex) {
            Err(IllegalOrder::OffTheBoard)
        } else if terrain.is_impassable() {
            Err(IllegalOrder::Impassable { hex, terrain })
        } else if let Some(enemy) = self.enemy_at(side, hex) {
            Err(IllegalOrder::EnemyInTheWay { enemy: enemy.id, hex })
        } else {
            Ok(())
        }
    }

    /// Whoever is in `hex`, other than a stand of `body`.
    pub fn bystander(&self, body: &Body, hex: Hex) -> Option<&Stand> {
        self.stands.at(hex).filter(|stand| !body.contains(stand.id))
    }

    /// `route` with one more step. The caller makes sure that the path has room for it.
    pub fn step(
        &self,
        body: &Body,
        route: &Route,
        direction: Direction,
        walked: u8,
    ) -> Result<Route, Barred> {
        let mut next = Route { hex: route.hex.step(direction), crowded: false, ..*route };
        next.path.push(direction);
        let length = walked + next.path.len() as u8;
        for (stand, from) in body.at(route.hex) {
            let barred = |illegal| Barred(stand.id, illegal);
            let (to, category) = (from.step(direction), stand.category());
            self.check_ground(stand.side(), to).map_err(barred)?;
            self.check_entry(stand.id, to).map_err(barred)?;
            let crosses = self.crosses_defences(from, to);
            if crosses && length > 1 {
                return Err(barred(IllegalOrder::HaltsAtDefences));
            }
            let going = terrain::going(self.terrain(to), category);
            next.slowed |= going.slows;
            if next.slowed && length > terrain::SLOW_MOVE {
                return Err(barred(IllegalOrder::Slowed));
            }
            next.disorders |=
                going.disorders || crosses && terrain::disordered_by_defences(category);
            next.halted |= going.halts
                || self.terrain(from) == Terrain::Village
                || self.in_enemy_zone(stand.side(), to);
            if let Some(friend) = self.bystander(body, to) {
                let passes = category.passes(friend.category());
                if !passes && !can_displace(stand, friend) {
                    return Err(barred(IllegalOrder::FriendInTheWay(friend.id)));
                }
                next.crowded = true;
                next.halted |= !passes;
            }
        }
        Ok(next)
    }

    /// 3.10: a move can end on a friend only if he can fall back into the hex just left.
    pub fn check_room(&self, body: &Body, route: &Route) -> Result<(), Barred> {
        let Some(last) = route.path.last().filter(|_| route.crowded) else { return Ok(()) };
        for (stand, hex) in body.at(route.hex) {
            let Some(friend) = self.bystander(body, hex) else { continue };
            let left = hex.step(last.opposite());
            let is_taken = self.bystander(body, left).is_some()
                || !self.may_enter(friend.id, left)
                || body.at(route.hex).any(|(_, other)| other == left);
            if is_taken || !can_displace(stand, friend) || self.in_melee(friend.id) {
                return Err(Barred(stand.id, IllegalOrder::FriendInTheWay(friend.id)));
            }
        }
        Ok(())
    }

    /// The routes along `directions` that have room to end, shortest first. A hex comes twice only
    /// if the longer way to it avoids disorder.
    pub fn routes(
        &self,
        body: &Body,
        directions: &[Direction],
        allowance: Allowance,
    ) -> Vec<Route> {
        let start = Route::starting(body);
        let (mut passed, mut ended) = (Visits::around(start.hex), Visits::around(start.hex));
        let most = usize::from(allowance.hexes.min(Troops::MAX_MP));
        let room = directions.len() * (most + 1) * most / 2 + 1;
        let (mut open, mut routes) = (Vec::with_capacity(room), Vec::with_capacity(room));
        open.push(start);
        let mut next = 0;
        while let Some(from) = open.get(next).filter(|route| route.path.len() < most).copied() {
            next += 1;
            for &direction in directions {
                let (to, left) = (from.hex.step(direction), most - from.path.len() - 1);
                if passed.is_settled(to) && ended.is_settled(to)
                    || allowance.goal.is_some_and(|goal| usize::from(goal.distance(to)) > left)
                {
                    continue;
                }
                let Ok(route) = self.step(body, &from, direction, allowance.walked) else {
                    continue;
                };
                let bars = |friend| !(allowance.passes)(body.leader(), friend);
                if route.crowded && self.bystander(body, route.hex).is_some_and(bars) {
                    continue;
                }
                if self.check_room(body, &route).is_ok()
                    && ended.improve(route.hex, route.disorders, false)
                {
                    routes.push(route);
                }
                if !route.halted && passed.improve(route.hex, route.disorders, route.slowed) {
                    open.push(route);
                }
            }
        }
        routes
    }
}

/// For each hex within a move of a centre, the kinds of route that have come to it.
struct Visits {
    centre: Hex,
    /// A bit for each mix of disordered and slowed.
    kinds: [[u8; Self::SPAN]; Self::SPAN],
}

impl Visits {
    const REACH: i16 = Troops::MAX_MP as i16 + 1;
    const SPAN: usize = 2 * Self::REACH as usize + 1;

    fn around(centre: Hex) -> Self {
        let mut visits = Self { centre, kinds: [[0; Self::SPAN]; Self::SPAN] };
        visits.improve(centre, false, false);
        visits
    }

    fn kinds_at(&mut self, hex: Hex) -> &mut u8 {
        let index = |offset: i16| (offset + Self::REACH) as usize;
        let (row, column) = (hex.row() - self.centre.row(), hex.column() - self.centre.column());
        &mut self.kinds[index(row)][index(column)]
    }

    /// Whether a route as good as any can be has come here.
    fn is_settled(&mut self, hex: Hex) -> bool {
        *self.kinds_at(hex) & 1 != 0
    }

    /// Notes a route, unless one that is no worse in either way came first.
    fn improve(&mut self, hex: Hex, disorders: bool, slowed: bool) -> bool {
        let (own, no_worse) = match (disorders, slowed) {
            (false, false) => (0b0001, 0b0001),
            (false, true) => (0b0010, 0b0011),
            (true, false) => (0b0100, 0b0101),
            (true, true) => (0b1000, 0b1111),
        };
        let kinds = self.kinds_at(hex);
        let is_better = *kinds & no_worse == 0;
        *kinds |= own;
        is_better
    }
}
