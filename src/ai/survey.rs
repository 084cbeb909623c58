//! The field as one side's general sees it, taken afresh for every decision.

use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use super::candidates::Candidate;
use super::exchange::{Matchup, Pairing};
use super::march::{Goal, Roads};
use super::network::Network;
use super::weights::Weights;
use crate::board::{Board, Counter, PerSide, Position, Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::{Battle, Handling, Odds, Profile, Role, Stance, TerrainSet};

/// The length that a battle with no round limit is planned for.
const USUAL_ROUNDS: u16 = 15;
/// Lines that are farther apart than this have only to march.
const APART: u16 = 4;
/// But at first an army leaves the enemy this much room to come on, and a hex less each round.
const ROOM: u16 = 9;
/// What a broken army's further losses count for.
const STAKE_WHEN_BROKEN: f64 = 0.1;
/// Some of what a network has learnt is luck, and he plays better by half of it than by the whole.
const TRUST: f32 = 0.5;

#[derive(Debug, Clone, Copy)]
pub struct Unit {
    /// Its place in [`Survey::units`].
    pub index: usize,
    pub id: UnitId,
    pub side: Side,
    pub group: u8,
    pub pose: Pose,
    pub disordered: bool,
    pub on_opportunity: bool,
    pub has_moved: bool,
    pub has_general: bool,
    pub is_worn: bool,
    pub is_routing: bool,
    /// In all its ranks.
    pub strength: u8,
    /// In the rank that takes its next loss.
    pub last_rank: u8,
    pub profile: Profile,
}

impl Unit {
    pub const fn hex(&self) -> Hex {
        self.pose.hex
    }

    pub const fn stance(&self) -> Stance {
        Stance { unit: self.id, pose: self.pose, disordered: self.disordered }
    }

    pub const fn fights_hand_to_hand(&self) -> bool {
        matches!(self.profile.role, Role::Line | Role::Shock)
    }

    pub fn is_nimble(&self) -> bool {
        self.profile.handling == Handling::Nimble
    }

    pub fn pace(&self) -> u16 {
        self.profile.pace.max(1).into()
    }

    /// Whether it could shoot or charge at a hex within two turns, if nothing were in the way.
    pub fn can_reach(&self, hex: Hex) -> bool {
        self.hex().distance(hex) <= self.profile.range.max(2 * self.pace() + 1)
    }

    /// One more defeat would destroy it, and cost the army dear.
    pub const fn is_spent(&self) -> bool {
        self.strength <= 2 && self.profile.worth >= 2
    }
}

/// Some units moved together in the mind's eye, as one of them goes `from` a hex `to` another.
#[derive(Debug, Clone, Copy)]
pub struct Shift<'a> {
    pub units: &'a [UnitId],
    pub from: Hex,
    pub to: Hex,
}

impl Shift<'_> {
    pub const NONE: Self = Self { units: &[], from: Hex::at(0, 0), to: Hex::at(0, 0) };
}

/// The standard hasher would take a tenth of the time that an order takes.
type HashMap<K, V> = std::collections::HashMap<K, V, hashlink::DefaultHashBuilder>;

/// What stays true from one survey of a battle to the next.
#[derive(Default)]
pub struct Memory {
    pub charges: RefCell<HashMap<Pairing, Option<Odds>>>,
    pub roads: RefCell<HashMap<(Hex, TerrainSet), Roads>>,
    /// The value of each body's best order, when it was last weighed.
    pub worths: RefCell<HashMap<BodyKey, f64>>,
    /// The bodies that are to stand still whatever their orders are worth. Only a fitting has any.
    pub resting: RefCell<HashSet<BodyKey>>,
}

impl Memory {
    pub fn forget_worths(&self) {
        self.worths.borrow_mut().clear();
    }
}

/// The round, the leader, and the number of units.
pub type BodyKey = (u16, Option<UnitId>, usize);

pub struct Survey<'a> {
    pub battle: &'a Battle,
    pub board: &'a Board,
    pub side: Side,
    pub weights: &'a Weights,
    pub position: Position,
    pub units: Vec<Unit>,
    /// What a break point of each army counts for: more, the nearer that it is to breaking.
    pub stakes: PerSide<f64>,
    /// From 0 to 1, as the time left to win runs out.
    pub urgency: f64,
    /// The battle is won if nothing changes before the round limit.
    pub can_wait: bool,
    /// It is time to close, and no formed troops are near the enemy's.
    pub lines_are_apart: bool,
    /// The main fight has still to begin.
    pub is_early: bool,
    /// The strongest of the horse, which stays behind the line until then.
    pub reserve: Option<UnitId>,
    /// The objectives that it has still to take before it can win.
    pub wanted: Vec<Hex>,
    /// Those, and the objectives by which it would win at once.
    pub decisive: Vec<Hex>,
    /// The objectives by which the enemy would win at once.
    pub vital: Vec<Hex>,
    pub matchups: RefCell<HashMap<Matchup, Option<f64>>>,
    pub goals: RefCell<Vec<Option<Goal>>>,
    pub memory: Rc<Memory>,
    /// Only the Imperator has one.
    pub network: Option<&'a Network>,
    /// The share of its corrections that he goes by.
    pub trust: f32,
    /// How many times he plays out each charge that he thinks of.
    pub throws: u32,
    pub candidates: RefCell<HashMap<BodyKey, Rc<[Candidate]>>>,
    /// For each hex of the board, the place in `units` of its occupant.
    grid: Vec<Option<u16>>,
}

impl<'a> Survey<'a> {
    pub fn new(battle: &'a Battle, side: Side, weights: &'a Weights) -> Self {
        let position = battle.position();
        let profiled = position.counters.iter().filter_map(|it| Some((it, battle.profile(it.id)?)));
        let units: Vec<Unit> =
            profiled.enumerate().map(|(index, it)| unit(&position, index, it)).collect();
        Self::of(battle, side, weights, position, units)
    }

    #[must_use]
    pub fn remembering(self, memory: &Rc<Memory>) -> Self {
        Self { memory: memory.clone(), ..self }
    }

    #[must_use]
    pub fn guided_by(self, network: &'a Network) -> Self {
        Self { network: Some(network), ..self }
    }

    pub fn for_the_enemy(&self) -> Self {
        let (position, units) = (self.position.clone(), self.units.clone());
        Self::of(self.battle, self.side.enemy(), self.weights, position, units)
            .remembering(&self.memory)
    }

    fn of(
        battle: &'a Battle,
        side: Side,
        weights: &'a Weights,
        position: Position,
        units: Vec<Unit>,
    ) -> Self {
        let board = &battle.info().board;
        let mut grid = vec![None; board.area()];
        for unit in &units {
            if let Some(cell) = board.index(unit.hex()) {
                grid[cell] = Some(unit.index as u16);
            }
        }
        let left = PerSide::from_fn(|side| {
            let army = &position.armies[side];
            f64::from(army.breaks_at.saturating_sub(army.lost)) + 2.0
        });
        let held = |side| position.objectives.iter().filter(|it| it.held_by == Some(side)).count();
        let stake = |side: Side| match is_broken(&position, side) {
            true => STAKE_WHEN_BROKEN,
            false => (left[side.enemy()] / left[side]).powf(weights.desperation),
        };
        let can_wait = is_broken(&position, side.enemy())
            || position.round_limit.is_some() && held(side) > held(side.enemy());
        let rounds = position.round_limit.unwrap_or(USUAL_ROUNDS).max(1);
        let time_gone = (f64::from(position.round) / f64::from(rounds)).min(1.0);
        let formed =
            |side| units.iter().filter(move |it| it.side == side && it.fights_hand_to_hand());
        let apart = ROOM.saturating_sub(position.round).max(APART);
        let is_near =
            |unit: &Unit| formed(side.enemy()).any(|it| it.hex().distance(unit.hex()) <= apart);
        let is_early = is_early(&position, &units);
        let horse = formed(side).filter(|it| is_early && it.profile.role == Role::Shock);
        Self {
            lines_are_apart: !formed(side).any(is_near),
            is_early,
            reserve: horse.max_by_key(|it| (it.profile.worth, it.strength)).map(|it| it.id),
            battle,
            board,
            side,
            weights,
            stakes: PerSide::from_fn(stake),
            urgency: if can_wait { 0.0 } else { time_gone },
            can_wait,
            wanted: battle.objectives_wanted(side),
            decisive: [battle.objectives_wanted(side), battle.winning_objectives(side)].concat(),
            vital: battle.winning_objectives(side.enemy()),
            matchups: RefCell::default(),
            goals: RefCell::new(vec![None; units.len()]),
            memory: Rc::default(),
            network: None,
            trust: TRUST,
            throws: 0,
            candidates: RefCell::default(),
            position,
            units,
            grid,
        }
    }

    pub fn unit(&self, id: UnitId) -> Option<&Unit> {
        self.units.iter().find(|unit| unit.id == id)
    }

    pub fn friends(&self) -> impl Iterator<Item = &Unit> + Clone {
        self.units.iter().filter(|unit| unit.side == self.side)
    }

    pub fn enemies(&self) -> impl Iterator<Item = &Unit> + Clone {
        self.units.iter().filter(|unit| unit.side != self.side)
    }

    pub fn nearest_enemy(&self, hex: Hex) -> Option<&Unit> {
        self.enemies().min_by_key(|enemy| enemy.hex().distance(hex))
    }

    pub fn at(&self, hex: Hex) -> Option<&Unit> {
        Some(&self.units[usize::from(self.grid[self.board.index(hex)?]?)])
    }

    /// The unit that `unit` is locked in melee with.
    pub fn opponent(&self, unit: &Unit) -> Option<&Unit> {
        let mut pairs = self.position.melees.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        self.at(pairs.find(|&(own, _)| own == unit.hex())?.1)
    }

    /// Who would be in `hex` after `shift`.
    #[inline]
    pub fn after(&self, shift: Shift, hex: Hex) -> Option<&Unit> {
        let moves = |unit: &&Unit| shift.units.contains(&unit.id);
        if shift.from == shift.to {
            return self.at(hex);
        }
        let arrival = self.at(hex.slid(shift.to, shift.from)).filter(moves);
        arrival.or_else(|| self.at(hex).filter(|unit| !moves(unit)))
    }

    pub fn is_passable(&self, hex: Hex) -> bool {
        self.board.is_passable(hex)
    }
}

fn unit(position: &Position, index: usize, (counter, profile): (&Counter, Profile)) -> Unit {
    Unit {
        index,
        id: counter.id,
        side: counter.side,
        group: counter.group,
        pose: Pose::new(counter.hex, counter.facing),
        disordered: counter.marks.disordered,
        on_opportunity: counter.marks.opportunity,
        has_moved: counter.marks.moved,
        has_general: position.generals.iter().any(|it| it.attached && it.hex == counter.hex),
        is_worn: counter.marks.worn,
        is_routing: counter.marks.routing,
        strength: counter.ranks.iter().fold(0, |sum, &rank| sum.saturating_add(rank)),
        last_rank: counter.ranks.last().copied().unwrap_or(1),
        profile,
    }
}

/// Until the foot have come to blows, or an army has lost a quarter of what it can bear.
fn is_early(position: &Position, units: &[Unit]) -> bool {
    let is_fighting = |it: &Unit| it.profile.is_engaged && it.profile.role == Role::Line;
    position.armies.0.iter().all(|army| army.lost < army.breaks_at.div_ceil(4))
        && !units.iter().any(is_fighting)
}

/// Under some rules a broken army fights on until the round ends.
pub fn is_broken(position: &Position, side: Side) -> bool {
    position.armies[side].lost >= position.armies[side].breaks_at
}

/// The item with the highest value; the first, among equals.
pub fn best<T>(items: impl IntoIterator<Item = (f64, T)>) -> Option<(f64, T)> {
    items.into_iter().reduce(|best, item| if item.0 > best.0 { item } else { best })
}
