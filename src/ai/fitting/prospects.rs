//! What a position promises: the break points that the first side can still expect to gain.
//!
//! A network gives each unit a share of it, so that a change can be put down to one part of the
//! field.

use std::rc::Rc;

use crate::ai::Skill;
use crate::ai::material::sign;
use crate::ai::network::Network;
use crate::ai::survey::{Memory, Survey};
use crate::ai::weights::Weights;
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::rules::Battle;

/// Break points for each 1 of the network's output.
const SCALE: f32 = 0.2;

/// A position between two activations, and what the first side went on to gain from it.
pub struct Prospect {
    pub shares: Vec<Share>,
    pub gain: f64,
}

pub struct Share {
    pub id: UnitId,
    pub hex: Hex,
    pub side: Side,
    pub inputs: Vec<f32>,
}

impl Share {
    pub fn promise(&self, network: &Network) -> f64 {
        f64::from(SCALE * network.output(&self.inputs)) * sign(self.side)
    }
}

impl Prospect {
    /// `None` once the battle is over.
    pub fn of(battle: &Battle, memory: &Rc<Memory>) -> Option<Self> {
        let weights = Weights::of(Skill::Imperator, battle.capabilities().sequence);
        let first = battle.outcome().is_none().then(|| Survey::new(battle, Side::First, &weights));
        let (first, mut shares) = (first?.remembering(memory), Vec::new());
        for survey in [&first.for_the_enemy(), &first] {
            shares.extend(survey.friends().map(|unit| Share {
                id: unit.id,
                hex: unit.hex(),
                side: unit.side,
                inputs: survey.inputs(&survey.in_place(unit, &[]), 0.0),
            }));
        }
        Some(Self { shares, gain: 0.0 })
    }

    pub fn promise(&self, network: &Network) -> f64 {
        self.shares.iter().map(|share| share.promise(network)).sum()
    }
}
