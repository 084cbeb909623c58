//! 13.0 and 13.1: the winner pursues.

use serde::{Deserialize, Serialize};

use super::chase::Chase;
use super::contact::{Contact, Onset};
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::swerve;
use super::{Category, Duty, Stand, Troops, terrain};
use crate::board::{Terrain, UnitId};
use crate::dice::Die;
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::{Answer, Decision, Event, Question};

const FARTHEST: u8 = 3;

/// All that a pursuit depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pursuer {
    pub category: Category,
    pub impetuous: bool,
    pub has_impact: bool,
    /// Its normal move.
    pub mp: u8,
}

impl Pursuer {
    pub const fn of(troops: &Troops) -> Self {
        let (impetuous, has_impact) = (troops.impetuous.is_some(), troops.impact > 0);
        Self { category: troops.category, impetuous, has_impact, mp: troops.mp }
    }

    pub fn hexes(self, die: Die) -> u8 {
        let is_headlong = self.impetuous || self.category.is_mounted();
        match die.pips() {
            pips if !is_headlong => (pips >= 4).into(),
            1 => 0,
            2 | 3 => 1,
            6 if self.mp >= FARTHEST => FARTHEST,
            _ => 2,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pursuit {
    pub unit: UnitId,
    enemy: UnitId,
    enemy_is_mounted: bool,
    /// The hex that the enemy fought in, then those of its retreat.
    trail: Vec<Hex>,
}

impl Pursuit {
    pub fn new(unit: UnitId, enemy: &Stand) -> Self {
        let enemy_is_mounted = enemy.category().is_mounted();
        Self { unit, enemy: enemy.id, enemy_is_mounted, trail: vec![enemy.hex()] }
    }

    /// Notes the retreat of a beaten stand, if it is the one pursued.
    pub fn follow(&mut self, beaten: UnitId, hexes: &[Hex]) {
        if beaten == self.enemy {
            self.trail.extend(hexes);
        }
    }

    /// 11.4 and 13.1: an enemy to its front who is fighting another melee, which it joins instead.
    fn other_melee(&self, field: &Field, stand: &Stand) -> Option<UnitId> {
        let enemies = field.enemies_in_front(stand.side(), stand.pose);
        let mut enemies = enemies.filter(|it| field.can_reach(stand, it)).map(|it| it.id);
        enemies.find(|&enemy| !field.in_melee(stand.id) && field.opponent(enemy).is_some())
    }

    fn duty(&self, stand: &Stand) -> Option<Duty> {
        Duty::after_victory(Pursuer::of(&stand.troops), self.enemy_is_mounted)
    }

    /// The hex after `hex`, where the enemy's trail has ended. A stand that was attacked in flank
    /// or rear keeps to the way in which it set out.
    fn straight_on(&self, field: &Field, start: Pose, hex: Hex) -> Hex {
        if let Some(&vacated) = self.trail.first().filter(|&&it| !start.fronts(it)) {
            return hex.slid(start.hex, vacated);
        }
        let [left, right] = Pose { hex, ..start }.hexes(Aspect::Front);
        let strays = |&hex: &Hex| (!field.board().contains(hex), swerve(start, hex));
        std::cmp::min_by_key(left, right, strays)
    }

    /// The hexes of the longest pursuit open to it. The last may be off the board.
    fn course(&self, field: &Field, stand: &Stand) -> Vec<Hex> {
        let can_pursue =
            self.duty(stand).is_some() && !field.is_garrison(stand) && !field.in_melee(stand.id);
        let farthest = if can_pursue { Pursuer::of(&stand.troops).hexes(Die::FACES[5]) } else { 0 };
        let going = |hex| terrain::going(field.terrain(hex), stand.category());
        let (mut course, mut pose) = (Vec::<Hex>::new(), stand.pose);
        while course.len() < farthest.into() {
            let trodden = self.trail.get(course.len()).copied();
            let hex = trodden.unwrap_or_else(|| self.straight_on(field, stand.pose, pose.hex));
            let is_slowed = course.iter().chain([&hex]).any(|&hex| going(hex).slows);
            if !can_pursue_to(field, stand, hex)
                || is_slowed && course.len() >= terrain::SLOW_MOVE.into()
                || !course.is_empty() && field.crosses_defences(pose.hex, hex)
            {
                break;
            }
            course.push(hex);
            let halts = going(hex).halts || field.terrain(pose.hex) == Terrain::Village;
            pose.hex = hex;
            let in_contact = field.enemies_in_front(stand.side(), pose).next().is_some();
            if halts || in_contact || !field.board().contains(hex) {
                break;
            }
        }
        course
    }

    fn throw(&self, context: &mut Context, stand: &Stand) {
        let die = context.dice.throw();
        let mut course = self.course(context.field, stand);
        course.truncate(Pursuer::of(&stand.troops).hexes(die).into());
        context.emit(Event::Pursuit { unit: stand.id, die, hexes: course.len() as u8 });
        if !course.is_empty() {
            self.recall_the_beaten(context.field, stand);
            context.call(Chase::new(stand, self.enemy, course));
        }
    }

    /// A save of format 1 does not say who has retreated. They are among the disordered enemies
    /// within a retreat of the melee.
    fn recall_the_beaten(&self, field: &mut Field, stand: &Stand) {
        if !field.beaten.contains(&self.enemy) {
            let has_fled = |it: &&Stand| {
                it.disordered
                    && it.hex().distance(stand.hex()) <= (it.troops.full_retreat() + 1).into()
            };
            field.beaten =
                field.enemies_of(stand.side()).filter(has_fled).map(|it| it.id).collect();
        }
    }
}

/// A pursuer stops short of showing an enemy its flank, and infantry short of meeting horse.
fn can_pursue_to(field: &Field, stand: &Stand, hex: Hex) -> bool {
    let pose = Pose { hex, ..stand.pose };
    let mut met = field.enemies_in_front(stand.side(), pose);
    !field.terrain(hex).is_impassable()
        && field.may_enter(stand.id, hex)
        && field.stands.at(hex).is_none()
        && field.outflanker(stand.side(), pose).is_none()
        && (stand.category().is_mounted() || met.all(|enemy| enemy.category().is_foot()))
}

impl Procedure<Field> for Pursuit {
    fn question(&self, field: &Field) -> Option<Decision> {
        let stand = field.stand(self.unit)?;
        if self.other_melee(field, &stand).is_some() {
            return None;
        }
        let leaves = !field.board().contains(*self.course(field, &stand).last()?);
        // 9.3: even the impetuous can be kept behind their defences.
        let holds = field.holds_a_line(&stand);
        let answers: &[Answer] = match self.duty(&stand) == Some(Duty::MustPursue) {
            true if !holds => &[Answer::Yes],
            _ if holds || leaves => &[Answer::No, Answer::Yes],
            _ => &[Answer::Yes, Answer::No],
        };
        let question = Question::Pursue { unit: self.unit, enemy: self.enemy };
        Decision::new(stand.side(), question, answers.iter().copied())
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let Some(stand) = context.field.stand(self.unit) else { return Flow::Done };
        if let Some(enemy) = self.other_melee(context.field, &stand) {
            context.call(Contact::new(vec![stand.id], Onset::Pursuit(enemy)));
        } else if reply.is_some_and(|reply| reply.answer == Answer::Yes) {
            self.throw(context, &stand);
        }
        Flow::Done
    }
}
