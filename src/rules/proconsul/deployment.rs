//! Before the battle: stands put where their player wants them.

use super::context::Context;
use super::field::Field;
use super::illegal::Barred;
use super::routes::Body;
use super::{General, Stand};
use crate::board::Side;
use crate::hex::Hex;
use crate::rules::engine::{Placement, plan_placement};
use crate::rules::{Gait, Verb};

impl Field {
    pub fn zone(&self, side: Side) -> &[Hex] {
        &self.scenario.info.armies[side].zone
    }

    pub fn plan_placement(&self, body: &Body, verb: Verb) -> Result<Placement, Barred> {
        let placement = plan_placement(self, body.leader(), body.stands(), verb)
            .map_err(|(stand, misplaced)| Barred(stand, misplaced.into()))?;
        for &(stand, pose) in &placement {
            self.check_entry(stand, pose.hex).map_err(|illegal| Barred(stand, illegal))?;
        }
        Ok(placement)
    }
}

impl Context<'_> {
    pub fn place(&mut self, placement: &Placement) {
        for &(unit, pose) in placement {
            let moves = self.field.stand(unit).is_some_and(|stand| stand.hex() != pose.hex);
            self.shift(unit, Gait::Deploy, moves.then_some(pose.hex).as_slice(), pose.facing);
        }
    }

    /// A stand comes on to the board, with its general if he is not there yet.
    pub fn enter(&mut self, stand: Stand) {
        let (field, hex) = (&mut *self.field, stand.hex());
        field.stands.add(stand);
        if let Some(general) = field.general_to_come(stand.group) {
            field.generals.push(General { hex: Some(hex), ..general });
        }
        self.occupy(&stand, hex);
    }

    /// What follows when a stand is put in a hex without marching there.
    pub fn occupy(&mut self, stand: &Stand, hex: Hex) {
        self.scatter_generals(stand.side().enemy(), hex);
        self.take_objective(stand.side(), hex);
    }

    pub fn take_objectives_deployed_on(&mut self, side: Side) {
        let own = self.field.stands.iter().filter(|stand| stand.side() == side);
        for hex in Vec::from_iter(own.map(|stand| stand.hex())) {
            self.take_objective(side, hex);
        }
    }
}
