//! What the Imperator's network is told about one unit, as it would be after an order or an answer.
//!
//! Each number is about 1 at its largest. A fitted network knows them by their places, so a new one
//! goes at the end.

use super::placement::PlacementScore;
use super::survey::{Shift, Survey, Unit};
use crate::board::Terrain;
use crate::hex::{Aspect, Pose};
use crate::rules::Odds;

pub const INPUTS: usize = 178;

/// What a unit is told to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Stand,
    Move,
    Charge,
    Shoot,
    ShootAndMove,
    Rally,
    /// Its group is declared.
    GoNext,
    StrikeFirst,
    ShootFirst,
    HoldBack,
    Evade,
    StandFast,
    Pursue,
    ReinIn,
    FollowUp,
    FallBack,
}

/// One unit's part in a candidate.
pub struct Part<'a> {
    pub step: Step,
    /// As it would then stand.
    pub unit: Unit,
    pub shift: Shift<'a>,
    pub post: PlacementScore,
    /// The chance that it is disordered on the way.
    pub disorder: f64,
    pub enemy: Option<&'a Unit>,
    pub odds: Option<Odds>,
}

#[derive(Default)]
struct Inputs(Vec<f32>);

impl Inputs {
    fn numbers<const N: usize>(&mut self, numbers: [f64; N]) {
        self.0.extend(numbers.into_iter().map(|number| number.clamp(-3.0, 3.0) as f32));
    }

    fn facts<const N: usize>(&mut self, facts: [bool; N]) {
        self.0.extend(facts.into_iter().map(f32::from));
    }

    fn one_of(&mut self, count: usize, place: usize) {
        self.0.extend((0..count).map(|it| f32::from(it == place)));
    }

    /// What `fill` gives, or as many zeros if there is nothing to describe.
    fn optional<T>(&mut self, count: usize, item: Option<T>, fill: impl FnOnce(&mut Self, T)) {
        let end = self.0.len() + count;
        if let Some(item) = item {
            fill(self, item);
            debug_assert_eq!(self.0.len(), end);
        }
        self.0.resize(end, 0.0);
    }

    fn state(&mut self, unit: &Unit) {
        self.one_of(4, unit.profile.role as usize);
        self.numbers([f64::from(unit.strength) / 6.0, f64::from(unit.profile.worth) / 3.0]);
        self.facts([unit.last_rank <= 2, unit.disordered, unit.has_moved, unit.profile.is_engaged]);
    }
}

impl Survey<'_> {
    /// `value` is this unit's share of what the Consul's method makes of the candidate.
    pub fn inputs(&self, part: &Part, value: f64) -> Vec<f32> {
        let mut inputs = Inputs(Vec::with_capacity(INPUTS));
        let (unit, post) = (&part.unit, &part.post);
        inputs.one_of(Step::FallBack as usize + 1, part.step as usize);
        inputs.numbers([1.0, 3.0 * value, 3.0 * post.danger.harm, 5.0 * post.menace]);
        inputs.numbers([3.0 * post.line, part.disorder]);
        self.describe_battle(&mut inputs);
        self.describe_unit(unit, &mut inputs);
        self.describe_move(part, &mut inputs);
        self.describe_attack(part, &mut inputs);
        self.describe_place(part, &mut inputs);
        self.describe_enemies(unit, &mut inputs);
        inputs.facts([self.position.spotlight == Some(self.side)]);
        debug_assert_eq!(inputs.0.len(), INPUTS);
        inputs.0
    }

    fn describe_battle(&self, inputs: &mut Inputs) {
        let [own, theirs] = [self.side, self.side.enemy()].map(|side| {
            let army = &self.position.armies[side];
            f64::from(army.lost) / f64::from(army.breaks_at.max(1))
        });
        inputs.numbers([self.urgency, own, theirs]);
        inputs.facts([self.can_wait, self.lines_are_apart, !self.decisive.is_empty()]);
    }

    fn describe_unit(&self, unit: &Unit, inputs: &mut Inputs) {
        let profile = &unit.profile;
        inputs.state(unit);
        inputs.numbers([f64::from(profile.pace) / 3.0, f64::from(profile.range) / 4.0]);
        inputs.numbers([f64::from(profile.edge) / 3.0, profile.steadiness]);
        inputs.facts([profile.moves == 1, profile.moves > 1, unit.last_rank == 1]);
        inputs.facts([unit.has_general, unit.on_opportunity, unit.is_nimble()]);
    }

    fn describe_move(&self, part: &Part, inputs: &mut Inputs) {
        let (before, after) = (&self.units[part.unit.index], &part.unit);
        let pace = f64::from(after.pace());
        let gained = match before.pose == after.pose {
            true => 0.0,
            false => self.way_to_go(before) - self.way_to_go(after),
        };
        inputs.numbers([gained / pace, gained / pace * self.urgency]);
        inputs.numbers([f64::from(before.hex().distance(after.hex())) / pace]);
        inputs.numbers([f64::from(before.pose.ahead(after.hex())) / pace]);
        inputs.facts([before.pose.facing != after.pose.facing, part.shift.units.len() > 1]);
    }

    fn describe_attack(&self, part: &Part, inputs: &mut Inputs) {
        inputs.numbers(match part.odds {
            Some(Odds::Melee { win, lose, losses: [own, theirs], .. }) => {
                [win, lose, own, theirs, 0.0, 0.0]
            }
            Some(Odds::Shot { hit, loss, .. }) => [0.0, 0.0, 0.0, 0.0, hit, 2.0 * loss],
            Some(Odds::Overrun) => [1.0, 0.0, 0.0, 2.0, 0.0, 0.0],
            _ => [0.0; 6],
        });
        inputs.optional(22, part.enemy, |inputs, enemy| {
            self.describe_enemy(&part.unit, enemy, inputs);
            let could_follow = |it: &&Unit| {
                let is_free = !it.has_moved && !it.profile.is_engaged && it.id != part.unit.id;
                is_free && it.hex().distance(enemy.hex()) <= it.pace() + 1
            };
            inputs.numbers([0.5 * self.friends().filter(could_follow).count() as f64]);
            inputs.facts([enemy.has_general]);
        });
    }

    fn describe_place(&self, Part { unit, shift, .. }: &Part, inputs: &mut Inputs) {
        let ground = self.board.ground(unit.hex());
        inputs.numbers([f64::from(ground.height)]);
        inputs.facts([ground.terrain != Terrain::Clear]);
        inputs.facts([unit.profile.bad_going.contains(ground.terrain)]);
        for aspect in [Aspect::Front, Aspect::Flank, Aspect::Rear] {
            // Friends who fight hand to hand, other friends, enemies, and no way through.
            let mut counts = [0.0; 4];
            for hex in unit.pose.hexes(aspect) {
                match self.after(*shift, hex) {
                    Some(it) if it.side != unit.side => counts[2] += 0.7,
                    Some(it) => counts[usize::from(!it.fights_hand_to_hand())] += 0.7,
                    None if !self.is_passable(hex) => counts[3] += 0.7,
                    None => {}
                }
            }
            inputs.numbers(counts);
        }
        // Strength that is near, and that is farther off: friends' and then the enemy's.
        let (mut strengths, mut behind, mut ahead) = ([0.0; 4], 0.0, 0.0);
        let (mut chargers, mut shooters) = ([0.0; 2], 0.0);
        for other in self.units.iter().filter(|it| it.id != unit.id) {
            let moves = shift.units.contains(&other.id);
            let hex = if moves { other.hex().slid(shift.from, shift.to) } else { other.hex() };
            let (distance, is_enemy) = (hex.distance(unit.hex()), other.side != unit.side);
            if is_enemy && !other.profile.is_engaged {
                shooters += f64::from(distance <= other.profile.range);
                let can_charge = other.fights_hand_to_hand() && distance <= other.pace() + 1;
                chargers[usize::from(other.has_moved)] += 0.5 * f64::from(can_charge);
            }
            if other.fights_hand_to_hand() && distance < 8 {
                let within = |most: u16| f64::from(most.saturating_sub(distance)) / f64::from(most);
                let (strength, place) = (f64::from(other.strength), 2 * usize::from(is_enemy));
                strengths[place] += 0.15 * strength * within(4);
                strengths[place + 1] += 0.06 * strength * within(8);
                match (is_enemy, unit.pose.ahead(hex)) {
                    (true, ..=0) => behind += within(6),
                    (false, 0..) => ahead += 0.5 * within(6),
                    _ => {}
                }
            }
        }
        inputs.numbers(strengths);
        inputs.numbers([behind, ahead, chargers[0], chargers[1], 0.5 * shooters]);
    }

    /// The two nearest who fight hand to hand, and the nearest who does not.
    fn describe_enemies(&self, unit: &Unit, inputs: &mut Inputs) {
        let gap = |it: &Unit| it.hex().distance(unit.hex());
        let [mut first, mut second, mut light] = [None::<&Unit>; 3];
        for enemy in self.enemies() {
            let is_nearer = |known: Option<&Unit>| known.is_none_or(|it| gap(enemy) < gap(it));
            match enemy.fights_hand_to_hand() {
                true if is_nearer(first) => (first, second) = (Some(enemy), first),
                true if is_nearer(second) => second = Some(enemy),
                false if is_nearer(light) => light = Some(enemy),
                _ => {}
            }
        }
        for enemy in [first, second, light] {
            let is_near = |it: &&Unit| gap(it) <= 2 * (it.pace() + unit.pace()) + 2;
            inputs.optional(20, enemy.filter(is_near), |inputs, enemy| {
                self.describe_enemy(unit, enemy, inputs);
            });
        }
        // Whether each could be at the other in one move or in two, and who would gain by it.
        inputs.optional(11, first, |inputs, enemy| {
            let distance = gap(enemy);
            for pace in [enemy.pace(), unit.pace()] {
                inputs.facts([distance == pace + 2, distance <= 2 * pace + 1]);
            }
            let rise = |it: &Unit| f64::from(self.board.height(it.hex()));
            inputs.numbers([f64::from(distance) / 8.0, rise(unit) - rise(enemy)]);
            inputs.numbers([f64::from(enemy.pace()) / 3.0, f64::from(enemy.profile.edge) / 3.0]);
            inputs.facts([distance == 1, enemy.on_opportunity, enemy.profile.range > 0]);
        });
    }

    fn describe_enemy(&self, unit: &Unit, enemy: &Unit, inputs: &mut Inputs) {
        let distance = unit.hex().distance(enemy.hex());
        let squareness = |pose: Pose, other: &Unit| {
            f64::from(pose.ahead(other.hex())) / f64::from(distance.max(1))
        };
        inputs.state(enemy);
        inputs.numbers([2.0 / f64::from(distance + 1)]);
        inputs.numbers([squareness(unit.pose, enemy), squareness(enemy.pose, unit)]);
        inputs.facts([distance <= unit.profile.range]);
        for (by, on) in [(unit, enemy), (enemy, unit)] {
            let gain = by.can_reach(on.hex()).then(|| self.head_on(by, on)).flatten();
            let in_reach = distance <= by.pace() + 1;
            inputs.numbers([gain.unwrap_or(0.0)]);
            inputs.facts([in_reach, in_reach && by.pose.in_wide_arc(on.hex())]);
        }
    }
}
