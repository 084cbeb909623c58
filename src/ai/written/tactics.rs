//! What each sort of troops is for, and when it should wait.

use itertools::Itertools;

use super::staff::{Staff, Unit};
use crate::ai::{Player, Skill};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{Directive, Role, Stance, Task, UnitOrders, Verb};

/// A general shares his unit's casualties, so he keeps to those with this many figures.
const SAFE_STRENGTH: u8 = 12;
/// Or, if they are mounted, this many points.
const SAFE_VALUE: f64 = 100.0;
/// In points.
const WORTH_A_CHARGE: f64 = 3.0;
/// The rounds that it takes the lines to meet.
const OPENING: u16 = 3;
/// An army that is not ahead after this many rounds takes what fights it can get.
const PATIENCE: u16 = 5;
/// The rounds for which an army with the better archers and engines lets the enemy come to it.
const BARRAGE: u16 = 4;
/// The rounds allowed, beyond the march, for a messenger and for fighting on the way to an objective.
const TO_SPARE: u16 = 7;
/// Units of one line are no farther apart than this.
const ABREAST: u16 = 5;
/// Only engines shoot farther.
pub const LONGEST_BOWSHOT: u16 = 11;
pub const JAVELIN_THROW: u16 = 2;

pub struct Plan {
    pub task: Task,
    pub reason: String,
    pub tempo: Tempo,
}

#[derive(Clone, Copy)]
pub enum Tempo {
    Go,
    Wait(&'static str),
    Face(Facing),
}

impl Plan {
    pub fn new(task: Task, reason: impl Into<String>) -> Self {
        Self { task, reason: reason.into(), tempo: Tempo::Go }
    }

    pub fn skirmish() -> Self {
        Self::new(Task::Skirmish(None), "Light troops shoot, and give way when attacked.")
    }

    pub fn attack(tempo: Tempo) -> Self {
        Self {
            tempo,
            ..Self::new(Task::Attack(None), "Battles are won by closing with the enemy.")
        }
    }
}

impl Staff<'_> {
    pub fn plan(&self, unit: &Unit) -> Plan {
        if let Some(hex) = self.objective(unit) {
            let reason = format!("{hex} is worth points to whoever holds it at the end.");
            return Plan::new(Task::Hold { hex: Some(hex), facing: None }, reason);
        }
        let tactic = self.tactics.iter().find(|(id, _)| *id == unit.id);
        if let Some(plan) = tactic.and_then(|&(_, tactic)| self.plan_by(unit, tactic)) {
            return plan;
        }
        let can_attack = unit.profile.range <= LONGEST_BOWSHOT;
        match unit.profile.role {
            _ if !can_attack => {
                self.shoot(unit, Plan::new(Task::HOLD, "Engines shoot from the halt."))
            }
            _ if self.is_forgotten(unit) => Plan::new(Task::HOLD, "It can wait."),
            _ if !self.is_schooled() => Plan::attack(Tempo::Go),
            // A skirmisher must evade, and javelins do not reach far enough to make that pay.
            Role::Screen if unit.profile.range <= JAVELIN_THROW => Plan::attack(Tempo::Go),
            Role::Screen => Plan::skirmish(),
            Role::Shot => {
                let reason = "Archers walk up into range, and halt when they have a shot.";
                self.shoot(unit, Plan::new(Task::Attack(None), reason))
            }
            _ if unit.is_horse() => Plan::attack(self.horse_tempo(unit)),
            _ => Plan::attack(self.line_tempo(unit)),
        }
    }

    /// The Tribune is in such haste that he leaves one unit in four behind, until the fighting has
    /// begun. The Recruit sends only one unit in three.
    fn is_forgotten(&self, unit: &Unit) -> bool {
        let army = &self.battle.info().armies[self.side];
        let place = || army.units.iter().position(|it| it.id == unit.id).unwrap_or(0);
        match self.player {
            Player::Computer(Skill::Tribune) => {
                self.position.round <= PATIENCE && place().is_multiple_of(4)
            }
            Player::Computer(Skill::Recruit) => place() % 3 != 2,
            _ => false,
        }
    }

    /// As the end nears, each objective goes to the unit that can be there soonest, and stays with
    /// it for as long as it can still get there.
    fn objective(&self, unit: &Unit) -> Option<Hex> {
        let mut free: Vec<&Unit> = self.friends.iter().filter(|_| self.is_schooled()).collect();
        free.retain(|it| it.profile.range <= LONGEST_BOWSHOT);
        self.position.objectives.iter().find_map(|objective| {
            let time =
                |it: &Unit| it.distance(objective.hex).div_ceil(it.profile.pace.max(1).into());
            let task = Task::Hold { hex: Some(objective.hex), facing: None };
            let is_sent =
                |it: &Unit| self.task_of(it.id) == Some(task) && time(it) < self.rounds_left();
            let index = free.iter().position_min_by_key(|it| {
                (!is_sent(it), it.profile.is_engaged, time(it), it.profile.can_evade)
            })?;
            let nearest = free.remove(index);
            let is_time = is_sent(nearest) || self.rounds_left() <= time(nearest) + TO_SPARE;
            (is_time && nearest.id == unit.id).then_some(objective.hex)
        })
    }

    fn shoot(&self, unit: &Unit, plan: Plan) -> Plan {
        let has_shot =
            |facing| self.has_shot(Stance { pose: Pose { facing, ..unit.pose }, ..unit.stance() });
        let mut turns = [1, -1, 2, -2, 3].map(|it| unit.pose.facing.turned(it)).into_iter();
        let tempo = if self.is_mindless() {
            Tempo::Go
        } else if has_shot(unit.pose.facing) {
            if plan.task == Task::HOLD {
                Tempo::Go
            } else {
                Tempo::Wait("It has a shot from here.")
            }
        } else if let Some(facing) = turns.find(|&facing| has_shot(facing)) {
            Tempo::Face(facing)
        } else if self.enemies.iter().any(|it| unit.distance(it.pose.hex) <= unit.reach() + 1) {
            Tempo::Wait("It is too near the enemy to go on.")
        } else if plan.task != Task::HOLD && self.would_outstrip_the_line(unit) {
            Tempo::Wait("It keeps its place in the line.")
        } else {
            Tempo::Go
        };
        Plan { tempo, ..plan }
    }

    fn would_outstrip_the_line(&self, unit: &Unit) -> bool {
        let mut line = self
            .friends
            .iter()
            .filter(|it| it.fights_on_foot() && unit.distance(it.pose.hex) <= ABREAST);
        self.is_schooled()
            && line.any(|it| {
                let is_waiting = matches!(self.line_tempo(it), Tempo::Wait(_));
                it.pose.ahead(unit.pose.hex) + i16::from(is_waiting) * i16::from(unit.profile.pace)
                    > 0
            })
    }

    /// The foot wait for their archers, and the faster for the slower, until there is fighting to
    /// join.
    fn line_tempo(&self, unit: &Unit) -> Tempo {
        let fire = |army: &[Unit]| -> f64 {
            army.iter().filter(|it| it.profile.role == Role::Shot).map(Unit::value).sum()
        };
        let is_far = |enemy: &Unit| unit.distance(enemy.pose.hex) > unit.reach();
        if self.position.round <= BARRAGE
            && fire(&self.friends) > fire(&self.enemies)
            && !unit.profile.is_engaged
            && self.opposite(unit).is_some_and(is_far)
        {
            return Tempo::Wait("It lets the enemy come on through the arrows.");
        }
        let mut abreast = self.friends.iter().filter(|it| unit.distance(it.pose.hex) <= ABREAST);
        let lags = |friend: &Unit| {
            friend.fights_on_foot()
                && friend.profile.pace < unit.profile.pace
                && friend.pose.ahead(unit.pose.hex) > 0
        };
        let is_joined = abreast.clone().any(|friend| friend.profile.is_engaged)
            || self.enemies.iter().any(|it| unit.distance(it.pose.hex) <= unit.reach());
        match !is_joined && abreast.any(lags) {
            true => Tempo::Wait("It waits for the rest of the line."),
            false => Tempo::Go,
        }
    }

    /// Horse wait for the foot, and then make no charge that the odds are against.
    fn horse_tempo(&self, unit: &Unit) -> Tempo {
        let is_near = |enemy: &&Unit| unit.distance(enemy.pose.hex) <= unit.reach() + 1;
        let is_formed_foot = |enemy: &Unit| !enemy.is_horse() && !enemy.profile.can_evade;
        let is_desperate = self.lead() <= 0 && self.position.round > PATIENCE;
        match self.opposite(unit).filter(is_near) {
            _ if unit.profile.is_engaged => Tempo::Go,
            _ if self.position.round <= OPENING
                && self.enemies.iter().filter(is_near).any(is_formed_foot) =>
            {
                Tempo::Wait("It waits for the foot to come up.")
            }
            Some(enemy) if !is_desperate && self.gain(unit, enemy) < -WORTH_A_CHARGE => {
                Tempo::Wait("A charge from here would cost more than it gained.")
            }
            _ => Tempo::Go,
        }
    }

    /// Before the lines close, a unit whose rear ranks would not strike brings them to the front.
    pub fn formation(&self, line: &UnitOrders) -> Option<(Verb, String)> {
        let ranks = line.better_in.filter(|_| self.is_schooled() && self.position.round == 1)?;
        let reason = "A wider front brings more of its figures into the fight.";
        Some((Verb::Written(Directive::Ranks(ranks)), reason.to_owned()))
    }

    /// He steadies the best of the line, for as long as it is strong enough to shelter him.
    pub fn post_general(&self, line: &UnitOrders) -> Option<(Verb, String)> {
        let mut generals = self.position.generals.iter().filter(|_| self.is_schooled());
        let general = generals.find(|general| general.id == line.unit && line.current.is_none())?;
        let is_safe = |unit: &&Unit| match unit.profile.role {
            Role::Line => unit.figures >= SAFE_STRENGTH,
            Role::Shock => unit.value() >= SAFE_VALUE,
            Role::Screen | Role::Shot => false,
        };
        let mut safe = self.friends.iter().filter(is_safe);
        if general.attached && safe.clone().any(|unit| unit.pose.hex == general.hex) {
            return None;
        }
        let worth =
            |unit: &&Unit| (unit.value() - 10.0 * f64::from(unit.distance(general.hex))) as i32;
        Some(match safe.by_ref().max_by_key(worth).map(|unit| unit.id) {
            Some(unit) => {
                (Verb::Join(unit), format!("With {unit} he steadies the best of the line."))
            }
            None => (Verb::Detach, "No unit is strong enough to shelter him.".to_owned()),
        })
    }
}
