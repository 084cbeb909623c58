//! What each action of a battle gained and where, so that an order can be judged by what followed.
//!
//! Who won says little about one order among hundreds. What happened near its units soon afterwards
//! says much more, above all when the luck of the dice is averaged out.

use std::rc::Rc;

use super::prospects::Prospect;
use crate::ai::material::{self, sign};
use crate::ai::network::Network;
use crate::ai::survey::Memory;
use crate::ai::trial::QuickDice;
use crate::board::{Position, Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Action, Battle, Event, Outcome, RuleError};

/// An action that fights or shoots is tried this many more times, with other dice.
const RETHROWS: usize = 4;
/// In break points. A draw costs both sides, so that neither learns to keep out of the way.
const VICTORY: f64 = 1.0;
const DRAW: f64 = -0.5;
/// The share of a gain that counts for an order given one round before it.
const FADING: f64 = 0.5;
/// In hexes: a gain this far from an order's units counts half. It widens with each round.
const NEAR: f64 = 5.0;
const WIDENING: f64 = 1.5;
/// For each round, the share of a prospect's gain that comes from what really followed, and not from
/// what the next position promised (Sutton's TD(λ)).
const LAMBDA: f64 = 0.6;

struct Gain {
    action: usize,
    hex: Hex,
    /// For the first side.
    points: f64,
}

pub struct Gains<'a> {
    /// It says what a position promises.
    network: &'a Network,
    memory: &'a Rc<Memory>,
    position: Position,
    outcome: Option<Outcome>,
    gains: Vec<Gain>,
    /// For each action, the activations that had ended before it.
    times: Vec<u32>,
    activations: u32,
    /// Until the battle is over, the gain of each is that of one activation.
    prospects: Vec<Prospect>,
    /// What each unit promised in the last of them, and where it stood.
    promised: Vec<(UnitId, Hex, f64)>,
}

impl<'a> Gains<'a> {
    pub fn new(battle: &Battle, network: &'a Network, memory: &'a Rc<Memory>) -> Self {
        let (position, outcome) = (battle.position(), None);
        let (gains, times, activations, prospects, promised) = Default::default();
        Self { network, memory, position, outcome, gains, times, activations, prospects, promised }
    }

    pub const fn round(&self) -> u16 {
        self.position.round
    }

    pub const fn actions(&self) -> usize {
        self.times.len()
    }

    pub fn act(
        &mut self,
        battle: &mut Battle,
        side: Side,
        action: &Action,
        dice: &mut QuickDice,
    ) -> Result<(), RuleError> {
        let before = battle.clone();
        let events = battle.act(side, action, dice)?;
        let (start, position) = ((&before, &self.position), battle.position());
        let mut gains = material::gains(start, (battle, &position));
        let rethrows = if events.iter().any(is_a_blow) { RETHROWS } else { 0 };
        for _ in 0..rethrows {
            let mut other = before.clone();
            other.act(side, action, dice)?;
            gains.extend(material::gains(start, (&other, &other.position())));
        }
        for (hex, points) in gains {
            let points = points / (1 + rethrows) as f64;
            self.prospects.last_mut().into_iter().for_each(|last| last.gain += points);
            self.gains.push(Gain { action: self.actions(), hex, points });
        }
        (self.position, self.outcome) = (position, battle.outcome());
        let ended = events.iter().filter(|it| matches!(it, Event::ActivationEnded { .. })).count();
        if ended > 0 || self.outcome.is_some() {
            self.look_ahead(battle);
        }
        self.times.push(self.activations);
        self.activations += ended as u32;
        Ok(())
    }

    /// A change in what a unit promises counts as a gain.
    fn look_ahead(&mut self, battle: &Battle) {
        let (prospect, action) = (Prospect::of(battle, self.memory), self.actions());
        let shares = prospect.iter().flat_map(|it| &it.shares);
        let promised = shares.map(|it| (it.id, it.hex, it.promise(self.network))).collect();
        for (id, hex, was) in std::mem::replace(&mut self.promised, promised) {
            let now = self.promised.iter().find(|it| it.0 == id).map_or(0.0, |it| it.2);
            self.gains.push(Gain { action, hex, points: now - was });
        }
        self.prospects.extend(prospect);
    }

    fn rounds_per_activation(&self) -> f64 {
        f64::from(self.round().max(1)) / f64::from(self.activations.max(1))
    }

    fn winner(&self) -> Option<Side> {
        self.outcome?.winner
    }

    /// What `side` gained from an action on. A gain counts for less the later it came, and the
    /// farther from `hexes`, if there are any.
    pub fn after(&self, action: usize, side: Side, hexes: &[Hex]) -> f64 {
        let each = self.rounds_per_activation();
        let rounds_to = |activation: u32| each * f64::from(activation - self.times[action]);
        let later = &self.gains[self.gains.partition_point(|it| it.action < action)..];
        let gained = later.iter().map(|gain| {
            let rounds = rounds_to(self.times[gain.action]);
            let distance = hexes.iter().map(|hex| hex.distance(gain.hex)).min().unwrap_or(0);
            let remoteness = f64::from(distance) / (NEAR + WIDENING * rounds);
            gain.points * FADING.powf(rounds) / (1.0 + remoteness.powi(4))
        });
        let result = self.winner().map_or(DRAW, |winner| VICTORY * sign(winner) * sign(side));
        sign(side) * gained.sum::<f64>() + result * FADING.powf(rounds_to(self.activations))
    }

    pub fn into_prospects(mut self) -> Vec<Prospect> {
        let lambda = LAMBDA.powf(self.rounds_per_activation());
        let mut later = self.winner().map_or(0.0, |winner| VICTORY * sign(winner));
        for prospect in self.prospects.iter_mut().rev() {
            prospect.gain += later;
            later = lambda * prospect.gain + (1.0 - lambda) * prospect.promise(self.network);
        }
        self.prospects
    }
}

fn is_a_blow(event: &Event) -> bool {
    !matches!(event, Event::Initiative { .. } | Event::OrderTest { .. }) && !event.dice().is_empty()
}
