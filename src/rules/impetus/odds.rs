//! The exact odds of an order, and of attacks that nobody can order yet.

use std::collections::BTreeMap;

use super::context::Context;
use super::field::Field;
use super::fight::Party;
use super::orders::Plan;
use super::unit::Progress;
use super::{Melee, Unit};
use crate::board::Side;
use crate::rules::{Attack, Odds, Stance};

impl Field {
    pub fn odds_of(&self, plan: &Plan) -> Option<Odds> {
        match plan {
            Plan::Fire(shot) => Some(prospect_of_shot(shot.pool.dice(), &shot.target)),
            Plan::Fight(unit) => Some(self.prospect_of_melee(self.parties(*unit)?)),
            Plan::Move { group, made, target } => {
                let target = target.or_else(|| self.met(group, made).next())?;
                let field = Context::simulate(self, |context| context.carry_out(plan.clone()));
                if field.unit(target).is_none() {
                    return Some(Odds::Overrun);
                }
                // An enemy with no opponent of his own supports the melee that the charge starts.
                let fighting = group.units.iter().map(|unit| unit.id);
                let mut fighting = fighting.filter(|&id| field.opponent(id).is_some());
                let main = field.opponent(target).or_else(|| fighting.next())?;
                Some(field.prospect_of_melee(field.parties(main)?))
            }
            Plan::Place(_) | Plan::Rally(_) => None,
        }
    }

    pub fn supposing(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        let [attacker, target] = [by, on].map(|Stance { unit, pose, disordered }| {
            Some(Unit { pose, disordered, charging: false, ..self.unit(unit)? })
        });
        let (attacker, target) = (attacker?, target?);
        let moving = match attack {
            Attack::Shot => false,
            Attack::ShotOnTheMove => (attacker.progress == Progress::Ready).then_some(true)?,
            Attack::Charge => {
                let charger =
                    attacker.can_charge().then_some(Unit { charging: true, ..attacker })?;
                return Some(match self.duel(&charger, &target).dispersed() {
                    Some(_) => Odds::Overrun,
                    None => self.prospect_of_melee([charger, target].map(Party::alone)),
                });
            }
        };
        Some(prospect_of_shot(self.aim(&attacker, &target, moving).ok()?.dice(), &target))
    }

    /// Follows every way in which the pila can fall, and the melee after each.
    fn prospect_of_melee(&self, mut parties: [Party; 2]) -> Odds {
        let mains = parties.each_ref().map(|party| party.main);
        let pila = [parties[1].pila(&mains[0]), parties[0].pila(&mains[1])].map(|it| it.1.dice());
        let melee = self.melee(&parties);
        let dice = Side::BOTH.map(|side| melee.pool(side).dice());
        let [attackers, defenders] = [0, 1].map(|own| {
            let disordered = mains[own].disordered || mains[own].is_outflanked_by(&mains[1 - own]);
            fates(Unit { disordered, ..mains[own] }, pila[own])
        });
        let (mut win, mut lose, mut losses) = (0.0, 0.0, [0.0; 2]);
        for &(attacker, chance) in &attackers {
            // Nothing is thrown back by a unit that the pila have routed.
            let unhurt = [(mains[1], 1.0)];
            for &(defender, and) in if attacker.vbu == 0 { &unhurt[..] } else { &defenders } {
                (parties[0].main, parties[1].main) = (attacker, defender);
                let (won, lost, left) = self.odds_of_blows(&parties);
                win += chance * and * won;
                lose += chance * and * lost;
                for own in 0..2 {
                    losses[own] += chance * and * (f64::from(mains[own].strength()) - left[own]);
                }
            }
        }
        Odds::Melee { dice, win, draw: (1.0 - win - lose).max(0.0), lose, losses }
    }

    /// The attacker's chances to win and to lose, and the VBU that each can expect to keep.
    fn odds_of_blows(&self, parties: &[Party; 2]) -> (f64, f64, [f64; 2]) {
        let strengths = parties.each_ref().map(|party| party.main.strength());
        match strengths {
            [0, _] => return (0.0, 1.0, strengths.map(f64::from)),
            [_, 0] => return (1.0, 0.0, strengths.map(f64::from)),
            _ => {}
        }
        let melee = self.melee(parties);
        let odds = melee.odds();
        let loses =
            |side| odds.iter().filter(|it| it.0.loser == Some(side)).map(|it| it.1).sum::<f64>();
        let left = Side::BOTH.map(|side| {
            let (own, strength) = (&melee.0[side].main, strengths[side as usize]);
            let cohesion = own.cohesion();
            let tests = cohesion.odds(melee.pool(side.enemy()).dice());
            let mut kept = 0.0;
            for (&failed_by, chance) in &tests {
                // Beaten from the flank or rear, it loses all that it has.
                let holds =
                    if own.outflanked { holds(&melee, side, failed_by, strengths) } else { 1.0 };
                kept +=
                    chance * holds * f64::from(strength.saturating_sub(cohesion.losses(failed_by)));
            }
            kept
        });
        (loses(Side::Second), loses(Side::First), left)
    }
}

/// The chance that a side which has failed its test by so much does not lose the melee.
fn holds(melee: &Melee, side: Side, failed_by: Option<u8>, strengths: [u8; 2]) -> f64 {
    let enemy = melee.0[side.enemy()].main.cohesion();
    let does_worse = |theirs: Option<u8>| {
        theirs.unwrap_or(0) >= failed_by.unwrap_or(0)
            || enemy.losses(theirs) >= strengths[side.enemy() as usize]
    };
    enemy
        .odds(melee.pool(side).dice())
        .into_iter()
        .filter(|it| does_worse(it.0))
        .map(|it| it.1)
        .sum()
}

/// What a volley of this many dice can leave of a unit, with the chance of each.
fn fates(unit: Unit, dice: u8) -> Vec<(Unit, f64)> {
    let (cohesion, mut harms) = (unit.cohesion(), BTreeMap::<_, f64>::new());
    for (failed_by, chance) in cohesion.odds(dice) {
        *harms.entry(failed_by.map(|_| cohesion.losses(failed_by))).or_default() += chance;
    }
    let harmed = |losses| Unit {
        disordered: true,
        ..unit.at_strength(unit.strength().saturating_sub(losses))
    };
    harms.into_iter().map(|(losses, chance)| (losses.map_or(unit, harmed), chance)).collect()
}

fn prospect_of_shot(dice: u8, target: &Unit) -> Odds {
    let cohesion = target.cohesion();
    let odds = cohesion.odds(dice);
    let hit = odds.iter().filter(|it| it.0.is_some()).map(|it| it.1).sum();
    let loss = odds.iter().filter(|it| cohesion.losses(*it.0) > 0).map(|it| it.1).sum();
    Odds::Shot { dice, hit, loss }
}
