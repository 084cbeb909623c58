//! 13.0 and 13.1: the winner pursues.

use serde::{Deserialize, Serialize};

use super::contact::{Contact, Onset};
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::swerve;
use super::{Category, Stand, terrain};
use crate::board::{Terrain, UnitId};
use crate::dice::Die;
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::{Answer, Cause, Decision, Event, Gait, Question};

const FARTHEST: u8 = 3;

/// All that the length of a pursuit depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pursuer {
    pub category: Category,
    pub impetuous: bool,
    /// Its normal move.
    pub mp: u8,
}

impl Pursuer {
    fn of(stand: &Stand) -> Self {
        let troops = stand.troops;
        Self { category: troops.category, impetuous: troops.impetuous.is_some(), mp: troops.mp }
    }

    pub fn must_pursue(self) -> bool {
        self.impetuous || self.category == Category::Chariot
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
        let mut enemies = field.enemies_in_front(stand.side(), stand.pose).map(|enemy| enemy.id);
        enemies.find(|&enemy| !field.in_melee(stand.id) && field.opponent(enemy).is_some())
    }

    /// The hexes of the longest pursuit open to it. The last may be off the board.
    fn course(&self, field: &Field, stand: &Stand) -> Vec<Hex> {
        let is_foot = stand.category().is_foot();
        let can_pursue = (stand.troops.impact > 0 || Pursuer::of(stand).must_pursue())
            && !(is_foot && self.enemy_is_mounted)
            && !field.is_garrison(stand)
            && !field.in_melee(stand.id)
            && self.trail.first().is_some_and(|&hex| stand.pose.fronts(hex));
        let farthest = if can_pursue { Pursuer::of(stand).hexes(Die::FACES[5]) } else { 0 };
        let going = |hex| terrain::going(field.terrain(hex), stand.category());
        let (mut course, mut pose) = (Vec::<Hex>::new(), stand.pose);
        while course.len() < farthest.into() {
            let [left, right] = pose.hexes(Aspect::Front);
            let strays = |&hex: &Hex| (!field.board().contains(hex), swerve(stand.pose, hex));
            let straight_on = std::cmp::min_by_key(left, right, strays);
            let hex = self.trail.get(course.len()).copied().unwrap_or(straight_on);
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

    fn chase(&self, context: &mut Context, stand: &Stand) {
        let die = context.dice.throw();
        let mut course = self.course(context.field, stand);
        course.truncate(Pursuer::of(stand).hexes(die).into());
        context.emit(Event::Pursuit { unit: stand.id, die, hexes: course.len() as u8 });
        let leaves = course.pop_if(|hex| !context.field.board().contains(*hex)).is_some();
        if !course.is_empty() {
            context.march(stand.id, Gait::Pursue, &course, stand.pose.facing);
        }
        if leaves {
            context.destroy(stand.id, Cause::PursuedOff, None);
        } else if !course.is_empty() {
            context.make_contact(stand.id, stand.hex());
            Contact::begin(context, vec![stand.id], Onset::Pursuit(self.enemy));
        }
    }
}

/// A pursuer stops short of showing an enemy its flank, and infantry short of meeting horse.
fn can_pursue_to(field: &Field, stand: &Stand, hex: Hex) -> bool {
    let pose = Pose { hex, ..stand.pose };
    let mut met = field.enemies_in_front(stand.side(), pose);
    !field.terrain(hex).is_impassable()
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
        let answers: &[Answer] = match Pursuer::of(&stand).must_pursue() {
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
            self.chase(context, &stand);
        }
        Flow::Done
    }
}
