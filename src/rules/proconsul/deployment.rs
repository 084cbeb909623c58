//! Before the battle: a player rearranges his army within the zone that the scenario gives him.

use serde::{Deserialize, Serialize};

use super::Bar;
use super::bar::Barred;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::play::Play;
use super::routes::Body;
use crate::board::{Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::{Answer, Decision, Event, Gait, Question, Verb};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Deployment {
    pub side: Side,
}

impl Procedure for Deployment {
    fn question(&self, _: &Field) -> Option<Decision> {
        Decision::new(self.side, Question::Deploy, [Answer::End])
    }

    fn step(&mut self, play: &mut Play, _: Option<Reply>) -> Flow {
        let own = play.field.stands.iter().filter(|stand| stand.side() == self.side);
        for hex in Vec::from_iter(own.map(|stand| stand.hex())) {
            play.take_objective(self.side, hex);
        }
        play.tell(Event::Deployed { side: self.side });
        Flow::Done
    }
}

/// Where each of some stands is to be put.
pub type Placement = Vec<(UnitId, Pose)>;

impl Field {
    pub fn zone(&self, side: Side) -> &[Hex] {
        &self.scenario.setting.armies[side].zone
    }

    /// Friends who are in the way take the hexes left empty.
    pub fn plan_placement(&self, body: &Body, verb: Verb) -> Result<Placement, Barred> {
        let leader = body.leader();
        let (hex, facing) = match verb {
            Verb::To { hex, facing } => (hex, facing),
            Verb::Face(facing) => (leader.hex(), Some(facing)),
            _ => return Err(Barred(leader.id, Bar::Deploying)),
        };
        let mut placement = Placement::new();
        for (stand, hex) in body.at(hex) {
            let barred = |bar| Barred(stand.id, bar);
            let pose = Pose::new(hex, facing.unwrap_or(stand.pose.facing));
            self.check_ground(stand.side(), hex).map_err(barred)?;
            if hex != stand.hex() && !self.zone(stand.side()).contains(&hex) {
                return Err(barred(Bar::OutsideZone(hex)));
            } else if let Some(enemy) = self.enemies_in_front(stand.side(), pose).next() {
                return Err(barred(Bar::EnemyInTheWay { enemy: enemy.id, hex: enemy.hex() }));
            }
            placement.push((stand.id, pose));
        }
        if body.stands().iter().zip(&placement).all(|(stand, (_, pose))| stand.pose == *pose) {
            return Err(Barred(leader.id, Bar::AlreadySo));
        }
        let is_empty = |hex: &Hex| placement.iter().all(|(_, pose)| pose.hex != *hex);
        let emptied = body.stands().iter().map(|stand| stand.hex()).filter(is_empty);
        let ousted = placement.iter().filter_map(|(_, pose)| self.bystander(body, pose.hex));
        let swaps: Placement = ousted
            .zip(emptied)
            .map(|(friend, hex)| (friend.id, Pose { hex, ..friend.pose }))
            .collect();
        placement.extend(swaps);
        Ok(placement)
    }
}

impl Play<'_> {
    pub fn place(&mut self, placement: &Placement) {
        for &(unit, pose) in placement {
            let moves = self.field.stand(unit).is_some_and(|stand| stand.hex() != pose.hex);
            self.shift(unit, Gait::Deploy, moves.then_some(pose.hex).as_slice(), pose.facing);
        }
    }
}
