//! 13.1 and 5.0: a pursuit as it happens, hex by hex, under the eyes of the enemy.

use serde::{Deserialize, Serialize};

use super::Stand;
use super::contact::{Contact, Onset};
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::opportunity::{Watch, approaches, charges_from_afar};
use crate::board::UnitId;
use crate::hex::{Hex, Pose};
use crate::rules::{Cause, Decision, Gait};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Chase {
    unit: UnitId,
    enemy: UnitId,
    origin: Hex,
    /// The hex before the one that it is in, once it has set out.
    last: Option<Hex>,
    /// The hexes still to enter. The last may be off the board.
    course: Vec<Hex>,
    watch: Watch,
    /// It has stopped, and any opportunity charge on it has been fought.
    has_arrived: bool,
}

impl Chase {
    pub fn new(stand: &Stand, enemy: UnitId, course: Vec<Hex>) -> Self {
        let (unit, origin, watch) = (stand.id, stand.hex(), Watch::default());
        Self { unit, enemy, origin, last: None, course, watch, has_arrived: false }
    }

    fn go_on(&mut self, context: &mut Context, stand: &Stand) {
        let hex = self.course.remove(0);
        if context.field.board().contains(hex) {
            context.march(stand.id, Gait::Pursue, &[hex], stand.pose.facing);
        } else {
            context.destroy(stand.id, Cause::PursuedOff, None);
        }
        if context.discovers(stand.side()) {
            self.course.clear();
        }
        self.last = Some(stand.hex());
        self.watch.look_again();
    }
}

impl Procedure<Field> for Chase {
    fn question(&self, field: &Field) -> Option<Decision> {
        let stand = field.stand(self.unit).filter(|_| !self.has_arrived)?;
        // 5.0: stands react only in the enemy's turn.
        if !field.is_enemy_turn(stand.side().enemy()) {
            return None;
        }
        let end = Pose { hex: self.course.last().copied().unwrap_or(stand.hex()), ..stand.pose };
        let strikes = field.enemies_in_front(stand.side(), end).next().is_some();
        let provokes = |watcher: &Stand, mover: &Stand| match self.last {
            Some(last) => !(strikes && self.course.is_empty()) && approaches(watcher, mover, last),
            None => charges_from_afar(watcher, mover, end),
        };
        let more = self.course.len() > usize::from(strikes) && self.watch.charges.is_empty();
        self.watch.question(field, &[self.unit], provokes, more)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let Some(stand) = context.field.stand(self.unit) else { return Flow::Done };
        if let Some(reply) = reply {
            let asked = self.question(context.field);
            self.watch.react(context, asked, reply.answer);
        } else if self.has_arrived {
            if stand.charge.is_some() {
                Contact::begin(context, vec![self.unit], Onset::Pursuit(self.enemy));
            }
            return Flow::Done;
        } else if self.watch.charges.is_empty() && !self.course.is_empty() {
            self.go_on(context, &stand);
        } else {
            context.make_contact(self.unit, self.origin);
            context.keep_momentum(self.unit, self.origin);
            self.watch.fight(context);
            self.has_arrived = true;
        }
        Flow::Continue
    }
}
