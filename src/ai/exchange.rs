//! What a shot or a melee is worth to the attacker, in break points.

use super::survey::{Survey, Unit};
use crate::board::{Ground, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{Attack, Odds, Stance};

/// All that the odds of a supposed charge are taken to depend on, so that each is asked for once.
#[derive(PartialEq, Eq, Hash)]
pub struct Matchup(u64);

/// The same for a whole battle: with each unit's strength, and whether a general is with it.
#[derive(PartialEq, Eq, Hash)]
pub struct Pairing([(UnitId, u8, bool); 2], u64);

/// How often a unit comes out of a melee in disorder.
const SHAKEN_BY_MELEE: f64 = 0.7;

impl Survey<'_> {
    /// What it costs its army when `unit` can expect to lose this much strength. Every point
    /// weakens it, and the last few of a rank give away the rank's break points.
    fn cost_of_losing(&self, unit: &Unit, strength: f64) -> f64 {
        let (weights, worth) = (self.weights, f64::from(unit.profile.worth));
        let nearness =
            weights.frailty.powi(unit.last_rank.into()) * (1.0 + strength.min(2.0) / 2.0);
        let share = weights.attrition + weights.kill * nearness.min(0.55);
        let army = &self.position.armies[unit.side];
        let breaks = (worth / f64::from(army.breaks_at.saturating_sub(army.lost).max(1))).min(1.0);
        let price = weights.strength + worth * share * (1.0 + weights.last_straw * breaks);
        let blunting = weights.edge * f64::from(unit.profile.edge) * strength.min(1.0);
        (strength * price + blunting) * self.stake(unit)
    }

    /// To break the enemy before taking an objective that is needed would throw the battle away.
    fn stake(&self, unit: &Unit) -> f64 {
        let army = &self.position.armies[unit.side];
        let would_break = army.lost + 2 * u16::from(unit.profile.worth) >= army.breaks_at;
        let is_too_soon = unit.side != self.side && would_break && !self.wanted.is_empty();
        if is_too_soon && unit.last_rank <= 3 && !self.wanted.contains(&unit.hex()) {
            -1.0
        } else {
            self.stakes[unit.side]
        }
    }

    pub fn gain(&self, odds: Odds, attacker: &Unit, target: &Unit) -> f64 {
        let order = |unit: &Unit| if unit.disordered { 0.0 } else { self.weights.disorder };
        match odds {
            Odds::Shot { hit, loss, .. } => {
                self.cost_of_losing(target, loss * self.weights.volley) + hit * order(target)
            }
            Odds::Melee { win, draw, lose, losses: [own, theirs], .. } => {
                let rout = |unit: &Unit| {
                    let worth = f64::from(unit.profile.worth) * self.stake(unit);
                    self.weights.rout + self.weights.pursuit * worth
                };
                let lead = f64::from(attacker.strength) - f64::from(target.strength);
                self.cost_of_losing(target, theirs) - self.cost_of_losing(attacker, own)
                    + win * rout(target)
                    - lose * rout(attacker)
                    + draw * (self.weights.stamina * lead - self.weights.deadlock)
                    + SHAKEN_BY_MELEE * (order(target) - order(attacker))
            }
            // These come only with written orders, which are weighed elsewhere.
            Odds::Volley { .. } | Odds::Clash { .. } => 0.0,
            Odds::Overrun => f64::from(target.profile.worth) * self.stake(target),
        }
    }

    /// The gain if `attacker` charged `target` by way of the neighbouring hex `contact`.
    pub fn charge_gain(&self, attacker: &Unit, contact: Hex, target: &Unit) -> Option<f64> {
        let side = target.hex().direction_to(contact)?;
        let ground = |Ground { terrain, height }| (terrain as u64) << 2 | u64::from(height);
        let facts = [
            target.pose.fronts(contact),
            attacker.disordered,
            target.disordered,
            self.board.is_defended(target.hex(), side),
        ];
        let setting = ground(self.board.ground(contact)) << 24
            | ground(self.board.ground(target.hex())) << 16
            | facts.into_iter().fold(0, |bits, fact| bits << 1 | u64::from(fact));
        let matchup =
            Matchup((attacker.index as u64) << 48 | (target.index as u64) << 32 | setting);
        *self.matchups.borrow_mut().entry(matchup).or_insert_with(|| {
            let state = |it: &Unit| (it.id, it.strength, it.has_general);
            let mut charges = self.memory.charges.borrow_mut();
            let odds = charges.entry(Pairing([state(attacker), state(target)], setting));
            let odds = *odds.or_insert_with(|| self.charge_odds(attacker, contact, target));
            Some(self.gain(odds?, attacker, target))
        })
    }

    fn charge_odds(&self, attacker: &Unit, contact: Hex, target: &Unit) -> Option<Odds> {
        let mut poses = Facing::ALL.into_iter().map(|facing| Pose::new(contact, facing));
        let pose = poses.find(|pose| pose.fronts(target.hex()))?;
        let is_mired = attacker.profile.bad_going.contains(self.board.terrain(contact));
        let by = Stance { unit: attacker.id, pose, disordered: attacker.disordered || is_mired };
        self.battle.estimate_odds(Attack::Charge, by, target.stance())
    }

    pub fn shot_gain(&self, attack: Attack, firer: &Unit, target: &Unit) -> f64 {
        let in_range = firer.hex().distance(target.hex()) <= firer.profile.range;
        let odds =
            in_range.then(|| self.battle.estimate_odds(attack, firer.stance(), target.stance()));
        odds.flatten().map_or(0.0, |odds| self.gain(odds, firer, target))
    }
}
