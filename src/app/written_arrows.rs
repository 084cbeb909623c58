//! A side's written orders as arrows. Only its own players' views hold any.

use super::View;
use crate::board::{Side, Trace};
use crate::hex::{Aspect, Direction, Facing, Hex};
use crate::rules::{Bearing, Instruction, Task, UnitOrders};

pub struct WrittenArrow {
    /// Where the unit stands.
    pub hex: Hex,
    /// `None` for an order to stay.
    pub trace: Option<Trace>,
    /// The round in which its messenger is expected, if the order has not arrived.
    pub due: Option<u16>,
}

/// The newest order that waits for no signal or condition, and the round from which it counts.
fn newest(orders: &UnitOrders) -> Option<(Instruction, Option<u16>)> {
    let mut written = orders.written.iter().filter_map(|verb| verb.instruction());
    let written = written.rfind(|it| !it.is_dormant());
    (written.map(|order| (order, orders.reached_in)))
        .or(orders.coming.map(|(order, round)| (order, Some(round))))
        .or(orders.current.filter(|_| !orders.is_halted).map(|order| (order, None)))
}

fn two_steps(from: Hex, steps: [Direction; 2]) -> Hex {
    steps.into_iter().fold(from, Hex::step)
}

impl View {
    pub fn written_arrows(&self) -> Vec<WrittenArrow> {
        let Some(player) = &self.player else { return Vec::new() };
        let arrow = |orders: &UnitOrders| {
            let counter = self.position.counters.iter().find(|it| it.id == orders.unit)?;
            let (order, round) = newest(orders)?;
            Some(WrittenArrow {
                hex: counter.hex,
                trace: self.trace_of(order.task, player.side, counter.hex, counter.facing),
                due: round.filter(|&round| round > self.position.round),
            })
        };
        player.written.iter().filter_map(arrow).collect()
    }

    fn trace_of(&self, task: Task, side: Side, from: Hex, facing: Facing) -> Option<Trace> {
        let ahead = |facing: Facing| two_steps(from, facing.sides(Aspect::Front));
        let to = match task {
            Task::Back => two_steps(from, facing.sides(Aspect::Rear)),
            Task::Advance(Some(Bearing::Corner(corner))) => ahead(corner),
            Task::Advance(Some(bearing)) => two_steps(from, [bearing.along_the_row()?; 2]),
            Task::Advance(None) | Task::Attack(None) | Task::Skirmish(None) => ahead(facing),
            Task::Follow(friend) => self.position.hex_of(friend)?,
            _ => task.place().or_else(|| self.position.hex_of(task.enemy()?))?,
        };
        Some(match task {
            Task::Skirmish(_) => Trace::Shot { side, from, to },
            Task::Back => Trace::Retreat { side, path: vec![from, to] },
            _ => Trace::Advance { side, path: vec![from, to] },
        })
    }
}
