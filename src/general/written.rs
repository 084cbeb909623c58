//! The computer's written orders. They are slow to change, so it gives each unit a task that will
//! still make sense some rounds on, and leaves it alone while the task does.

use super::{Advice, Player, Skill};
use crate::board::words::Vocabulary;
use crate::board::{Counter, Position, Side, UnitId};
use crate::dice::SuppliedDice;
use crate::hex::{Hex, Pose};
use crate::rules::{
    Action, Attack, Battle, Decision, Instruction, Order, Profile, Prospect, Question, Role,
    SheetLine, Stance, Task, Verb,
};

/// The enemies that a unit weighs up.
const CANDIDATES: usize = 4;
/// Foot this near to an enemy do better to charge than to wait for his charge.
const CLOSE: u16 = 6;
/// A general shares his unit's casualties, so he keeps to those with this many figures.
const SAFE_STRENGTH: u8 = 12;
const MEN_TO_A_FIGURE: f64 = 20.0;

#[derive(Clone)]
struct Unit {
    counter: Counter,
    profile: Profile,
}

impl Unit {
    fn value(&self) -> f64 {
        f64::from(self.profile.worth) * f64::from(self.strength())
    }

    fn strength(&self) -> u8 {
        self.counter.ranks.first().copied().unwrap_or(0)
    }

    const fn distance(&self, hex: Hex) -> u16 {
        self.counter.hex.distance(hex)
    }

    const fn stance(&self) -> Stance {
        let Counter { id, hex, facing, marks, .. } = self.counter;
        Stance { unit: id, pose: Pose::new(hex, facing), disordered: marks.disordered }
    }
}

struct Staff<'a> {
    battle: &'a Battle,
    side: Side,
    player: Player,
    position: Position,
    friends: Vec<Unit>,
    enemies: Vec<Unit>,
}

pub fn is_written(battle: &Battle, decision: &Decision) -> bool {
    battle.setting().words.orders == Vocabulary::Written && decision.question != Question::Deploy
}

pub fn choose(battle: &Battle, decision: &Decision, player: Player) -> Advice {
    let (side, is_writing) = (decision.side, decision.question.is_secret());
    match is_writing.then(|| next_order(&battle.seen_by(Some(side)), side, player)).flatten() {
        Some((order, reason)) => Advice { action: Action::Order(order), reason },
        None => {
            let reason = if is_writing { "The orders will do." } else { "The odds favour this." };
            Advice { action: Action::Answer(decision.default_answer()), reason: reason.to_owned() }
        }
    }
}

/// Everything that `player` would write now, leaving out the units that have been written for.
pub fn write_orders(battle: &Battle, side: Side, player: Player) -> Vec<Advice> {
    let (mut view, mut advice) = (battle.seen_by(Some(side)), Vec::new());
    while let Some((order, reason)) = next_order(&view, side, player) {
        let action = Action::Order(order);
        if view.act(side, &action, &mut SuppliedDice::default()).is_err() {
            break;
        }
        advice.push(Advice { action, reason });
    }
    advice
}

/// `view` must hold none of the enemy's secrets.
fn next_order(view: &Battle, side: Side, player: Player) -> Option<(Order, String)> {
    let position = view.position();
    let units = position.counters.iter().filter(|counter| !counter.marks.routing);
    let units =
        units.filter_map(|it| Some(Unit { counter: it.clone(), profile: view.profile(it.id)? }));
    let (friends, enemies) = units.partition(|unit| unit.counter.side == side);
    let staff = Staff { battle: view, side, player, position, friends, enemies };
    let unwritten = view.sheet(side).into_iter().filter(|line| line.written.is_empty());
    unwritten.rev().find_map(|line| staff.order_for(&line))
}

impl Staff<'_> {
    fn is_schooled(&self) -> bool {
        self.player == Player::Computer(Skill::Consul)
    }

    fn is_legal(&self, unit: UnitId, verb: Verb) -> bool {
        self.battle.preview(self.side, &Order::new([unit], verb)).is_ok()
    }

    fn order_for(&self, line: &SheetLine) -> Option<(Order, String)> {
        let Some(unit) = self.friends.iter().find(|unit| unit.counter.id == line.unit) else {
            return self.post_general(line);
        };
        let standing = line.coming.map(|it| it.0).or(line.current).map(|order| order.task);
        let is_prompt = line.reached_in == Some(self.position.round);
        // A messenger is not sent after a messenger, nor into a fight, without good need.
        if standing.is_some() && (unit.profile.is_engaged || line.coming.is_some() && !is_prompt) {
            return None;
        }
        let mut tasks = self.tasks(unit).into_iter();
        let (task, reason) = tasks.find(|it| self.is_legal(line.unit, it.0.into()))?;
        let is_much_the_same = match (standing, task) {
            (Some(Task::Attack(Some(old))), Task::Attack(Some(_))) => self.is_prey(unit, old),
            (Some(Task::Follow(_)), Task::Follow(_)) => true,
            _ => standing == Some(task),
        };
        (!is_much_the_same)
            .then(|| (Order::new([line.unit], Instruction::from(task).into()), reason))
    }

    /// The best first. Not all need be legal.
    fn tasks(&self, unit: &Unit) -> Vec<(Task, String)> {
        let attack = (Task::Attack(None), "Battles are won by closing with the enemy.".to_owned());
        let hold = (Task::HOLD, "Nothing in reach is worth attacking.".to_owned());
        let skirmish =
            (Task::Skirmish(None), "Light troops shoot, and give way when charged.".into());
        if self.player == Player::Simple {
            return vec![attack, hold];
        }
        let mut tasks = Vec::from_iter(self.objective(unit).map(|hex| {
            let reason = format!("{hex} is worth points to whoever holds it at the end.");
            (Task::Hold { hex: Some(hex), facing: None }, reason)
        }));
        match unit.profile.role {
            Role::Screen => tasks.push(skirmish),
            Role::Shot => tasks.extend(self.support(unit)),
            _ if !self.is_schooled() => tasks.push(attack),
            Role::Line | Role::Shock => {
                let weighed = self.weigh(unit);
                let is_pressed = unit.profile.role == Role::Line
                    && weighed.iter().any(|it| unit.distance(it.1.counter.hex) <= CLOSE);
                let best =
                    weighed.iter().filter(|it| it.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
                match best.map(|it| it.1.counter.id) {
                    _ if is_pressed || weighed.iter().take(2).all(|it| it.0 > 0.0) => {
                        tasks.push(attack);
                    }
                    Some(enemy) => {
                        let reason = format!("{enemy} is the enemy that it fights best.");
                        tasks.push((Task::Attack(Some(enemy)), reason));
                    }
                    None => {}
                }
                tasks.push(skirmish);
            }
        }
        tasks.push(hold);
        tasks
    }

    /// Each objective goes to the foot that can be there soonest.
    fn objective(&self, unit: &Unit) -> Option<Hex> {
        let mut free: Vec<&Unit> = self.friends.iter().filter(|_| self.is_schooled()).collect();
        free.retain(|it| it.profile.role == Role::Line);
        self.position.objectives.iter().find_map(|objective| {
            let time =
                |it: &Unit| 12 * it.distance(objective.hex) / u16::from(it.profile.pace.max(1));
            let (index, nearest) = free.iter().enumerate().min_by_key(|it| time(it.1))?;
            let is_contested = self.enemies.iter().any(|enemy| {
                enemy.profile.role != Role::Screen
                    && enemy.distance(objective.hex) <= nearest.distance(objective.hex)
            });
            (!is_contested && free.remove(index).counter.id == unit.counter.id)
                .then_some(objective.hex)
        })
    }

    /// Archers keep behind the line until they have a shot.
    fn support(&self, unit: &Unit) -> Option<(Task, String)> {
        let has_shot =
            |enemy: &Unit| self.battle.suppose(Attack::Shot, unit.stance(), enemy.stance());
        let line = self.friends.iter().filter(|it| it.profile.role == Role::Line);
        let friend = line.min_by_key(|it| unit.distance(it.counter.hex))?.counter.id;
        let is_engine = unit.profile.range > 12;
        (!is_engine && self.enemies.iter().all(|it| has_shot(it).is_none()))
            .then(|| (Task::Follow(friend), format!("Behind {friend} it is safe, and in range.")))
    }

    fn is_prey(&self, unit: &Unit, enemy: UnitId) -> bool {
        self.enemies.iter().any(|it| it.counter.id == enemy && self.gain(unit, it) > 0.0)
    }

    /// The nearest enemies who would stand, nearest first, and what a charge on each would gain.
    fn weigh(&self, unit: &Unit) -> Vec<(f64, &Unit)> {
        let mut formed: Vec<&Unit> = self.enemies.iter().collect();
        formed.sort_by_key(|it| (it.profile.role == Role::Screen, unit.distance(it.counter.hex)));
        formed.into_iter().take(CANDIDATES).map(|enemy| (self.gain(unit, enemy), enemy)).collect()
    }

    /// In points. Horse that fail against foot are only repulsed.
    fn gain(&self, unit: &Unit, enemy: &Unit) -> f64 {
        let prospect = self.battle.suppose(Attack::Charge, unit.stance(), enemy.stance());
        let Some(Prospect::Clash { casualties: [own, theirs], win, lose, .. }) = prospect else {
            return 0.0;
        };
        let is_repulse = unit.profile.role == Role::Shock && enemy.profile.role != Role::Shock;
        let cost = |it: &Unit, men: f64| f64::from(it.profile.worth) * men / MEN_TO_A_FIGURE;
        let gain = cost(enemy, theirs) - cost(unit, own) + 0.25 * win * enemy.value()
            - if is_repulse { 0.02 } else { 0.2 } * lose * unit.value();
        if enemy.profile.role == Role::Screen { gain.min(0.1) } else { gain }
    }

    /// He steadies the best of the line, for as long as it is strong enough to shelter him.
    fn post_general(&self, line: &SheetLine) -> Option<(Order, String)> {
        let mut generals = self.position.generals.iter().filter(|_| self.is_schooled());
        let general = generals.find(|general| general.id == line.unit && line.current.is_none())?;
        let mut safe = self
            .friends
            .iter()
            .filter(|unit| unit.profile.role == Role::Line && unit.strength() >= SAFE_STRENGTH);
        if general.attached && safe.clone().any(|unit| unit.counter.hex == general.hex) {
            return None;
        }
        let worth =
            |unit: &&Unit| (unit.value() - 10.0 * f64::from(unit.distance(general.hex))) as i32;
        let (verb, reason) = match safe.by_ref().max_by_key(worth).map(|unit| unit.counter.id) {
            Some(unit) => {
                (Verb::Join(unit), format!("With {unit} he steadies the best of the line."))
            }
            None => (Verb::Detach, "No unit is strong enough to shelter him.".to_owned()),
        };
        self.is_legal(general.id, verb).then(|| (Order::new([general.id], verb), reason))
    }
}
