//! Before the battle: a player rearranges his army within the zone that the scenario gives him.

use serde::{Deserialize, Serialize};

use super::{Context, Flow, Piece, Procedure, Reply, State};
use crate::board::{Side, UnitId};
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::{Answer, Decision, Event, Question, ScenarioInfo, Verb};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Deployment {
    pub side: Side,
}

impl<T: State> Procedure<T> for Deployment {
    fn question(&self, _: &T) -> Option<Decision> {
        Decision::new(self.side, Question::Deploy, [Answer::End])
    }

    fn step(&mut self, context: &mut Context<T>, _: Option<Reply>) -> Flow {
        T::after_deployment(context, self.side);
        context.emit(Event::Deployed { side: self.side });
        Flow::Done
    }
}

/// Where each of some units is to be put.
pub type Placement = Vec<(UnitId, Pose)>;

/// Why a unit cannot be put somewhere. Each reads on from "L3 cannot …:".
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Misplaced {
    #[error("before the battle a unit can only be placed, with `to` or `face`")]
    NotAPlacing,
    #[error("that would take it off the board")]
    OffTheBoard,
    #[error("{0} is outside its army's deployment zone")]
    OutsideZone(Hex),
    #[error("the enemy's {0} is in the way")]
    Enemy(UnitId),
    #[error("that is how things stand already")]
    AlreadySo,
}

/// Every order that could place a unit of `side`, legal or not.
pub fn placings(info: &ScenarioInfo, side: Side) -> impl Iterator<Item = Verb> {
    let places = info.armies[side].zone.iter().map(|&hex| Verb::To { hex, facing: None });
    places.chain(Facing::ALL.map(Verb::Face))
}

/// A hex named is for `leader`, and the rest of `body`, which includes him, keep their places
/// beside him. Friends who are in the way take the hexes left empty.
pub fn plan_placement<T: State>(
    field: &T,
    leader: &T::Unit,
    body: &[T::Unit],
    verb: Verb,
) -> Result<Placement, (UnitId, Misplaced)> {
    let (info, units, from) = (field.info(), field.units(), leader.pose().hex);
    let (to, facing) = match verb {
        Verb::To { hex, facing } => (hex, facing),
        Verb::Face(facing) => (from, Some(facing)),
        _ => return Err((leader.id(), Misplaced::NotAPlacing)),
    };
    let mut placement = Placement::new();
    for unit in body {
        let (side, was) = (unit.group().side, unit.pose());
        let pose = Pose::new(was.hex.slid(from, to), facing.unwrap_or(was.facing));
        let mut near = [pose.hex].into_iter().chain(pose.hexes(Aspect::Front));
        if !info.board.contains(pose.hex) {
            return Err((unit.id(), Misplaced::OffTheBoard));
        } else if pose.hex != was.hex && !info.armies[side].zone.contains(&pose.hex) {
            return Err((unit.id(), Misplaced::OutsideZone(pose.hex)));
        } else if let Some(enemy) = near.find_map(|hex| units.enemy_at(side, hex)) {
            return Err((unit.id(), Misplaced::Enemy(enemy.id())));
        }
        placement.push((unit.id(), pose));
    }
    if body.iter().zip(&placement).all(|(unit, (_, pose))| unit.pose() == *pose) {
        return Err((leader.id(), Misplaced::AlreadySo));
    }
    let is_empty = |hex: &Hex| placement.iter().all(|(_, pose)| pose.hex != *hex);
    let emptied = body.iter().map(|unit| unit.pose().hex).filter(is_empty);
    let ousted = (placement.iter().filter_map(|(_, pose)| units.at(pose.hex)))
        .filter(|friend| body.iter().all(|unit| unit.id() != friend.id()));
    let swap = |(friend, hex): (&T::Unit, Hex)| (friend.id(), Pose { hex, ..friend.pose() });
    let swaps: Placement = ousted.zip(emptied).map(swap).collect();
    placement.extend(swaps);
    Ok(placement)
}
