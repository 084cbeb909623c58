//! Pursuit, on the board.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::field::Field;
use super::{Pursuit, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::engine::{Flow, Procedure, Reply};
use crate::rules::{Answer, Decision, Event, Gait, Question};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Chase {
    pub unit: UnitId,
    pub quarry: UnitId,
    /// Where the quarry fought.
    pub from: Hex,
    /// How far it has gone, in U; `None` if it has routed.
    pub retreat: Option<u8>,
}

impl Chase {
    /// A winner does not pursue away from an enemy who has no other opponent.
    fn pursuer(&self, field: &Field) -> Option<(Unit, Pursuit)> {
        let unit = field.unit(self.unit)?;
        let is_free = field.opponent(unit.id).is_none() && field.units.at(self.from).is_none();
        let pursuit = Pursuit::after_victory(&unit.troops, !unit.pose.fronts(self.from));
        (is_free && pursuit != Pursuit::Never).then_some((unit, pursuit))
    }

    /// Through the hex that the quarry left, then after him or straight on.
    fn next_hex(&self, field: &Field, start: Pose, unit: &Unit) -> Option<Hex> {
        if unit.pose == start {
            return Some(self.from);
        } else if field.enemies_before(unit).next().is_some() {
            return None;
        }
        let quarry = field.unit(self.quarry);
        let is_open = |&hex: &Hex| field.check_ground(hex).is_ok() && field.units.at(hex).is_none();
        let front = unit.pose.hexes(Aspect::Front).into_iter().filter(is_open);
        front.min_by_key(|&hex| (quarry.map(|it| it.hex().distance(hex)), start.across(hex).abs()))
    }
}

impl Procedure<Field> for Chase {
    fn question(&self, field: &Field) -> Option<Decision> {
        let (unit, _) = self.pursuer(field).filter(|&(_, it)| it == Pursuit::Optional)?;
        let is_worth_it = field.unit(self.quarry).is_some_and(|it| it.strength() < unit.strength());
        let answers =
            if is_worth_it { [Answer::Yes, Answer::No] } else { [Answer::No, Answer::Yes] };
        Decision::new(unit.side(), Question::Pursue { unit: unit.id, enemy: self.quarry }, answers)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let Some((start, _)) = self.pursuer(context.field) else { return Flow::Done };
        if reply.is_some_and(|reply| reply.answer == Answer::No) {
            context.emit(Event::HeldGround { unit: self.unit });
            return Flow::Done;
        }
        let distance = context.throw_distance(&start, Gait::Pursue);
        let falls_short = self.retreat.is_some_and(|retreat| !distance.catches(retreat));
        let escaped = context.field.unit(self.quarry).filter(|_| falls_short);
        let (mut unit, mut hexes) = (start, Vec::new());
        while hexes.len() < distance.hexes().into()
            && let Some(hex) = self.next_hex(context.field, start.pose, &unit)
            && !escaped
                .is_some_and(|it| it.touches(&Unit { pose: Pose { hex, ..unit.pose }, ..unit }))
        {
            unit.pose.hex = hex;
            hexes.push(hex);
        }
        if !hexes.is_empty() {
            context.march(self.unit, Gait::Pursue, &hexes);
            let is_caught = context.field.enemies_before(&unit).any(|it| it.id == self.quarry);
            context.make_contact(&[self.unit], is_caught.then_some(self.quarry), true);
        }
        if let Some(quarry) = escaped {
            context.emit(Event::Escaped { unit: quarry.id });
        }
        Flow::Done
    }
}
