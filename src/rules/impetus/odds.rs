//! The exact odds of an order, and of attacks that nobody can order yet.

use super::context::Context;
use super::field::Field;
use super::fight::Party;
use super::orders::Plan;
use super::terrain::Going;
use super::unit::Progress;
use super::{MeleeOdds, Motion, Unit};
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
            Plan::Place(_) | Plan::Wheel(_) | Plan::Rally(_) => None,
        }
    }

    pub fn supposing(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        let [attacker, target] = [by, on].map(|Stance { unit, pose, disordered }| {
            Some(Unit { pose, disordered, charging: false, ..self.unit(unit)? })
        });
        let (attacker, target) = (attacker?, target?);
        let motion = match attack {
            Attack::Shot => Motion::Still,
            Attack::ShotOnTheMove => {
                (attacker.progress == Progress::Ready).then_some(Motion::Moving)?
            }
            Attack::Charge => {
                let going = Going::of(self.board().terrain(target.hex()));
                let disordered =
                    attacker.disordered || going.is_bad() && going.disorders(attacker.kind());
                let charger = Unit { charging: true, entered_ground: true, disordered, ..attacker };
                let charger = attacker.can_charge().then_some(charger)?;
                return Some(match self.duel(&charger, &target).dispersed() {
                    Some(_) => Odds::Overrun,
                    None => self.prospect_of_melee([charger, target].map(Party::alone)),
                });
            }
        };
        Some(prospect_of_shot(self.aim(&attacker, &target, motion).ok()?.dice(), &target))
    }

    fn prospect_of_melee(&self, parties: [Party; 2]) -> Odds {
        let melee = self.melee(&parties);
        let dice = Side::BOTH.map(|side| melee.pool(side).dice());
        let MeleeOdds { win, draw, lose, losses, .. } = melee.odds(true);
        Odds::Melee { dice, win, draw, lose, losses }
    }
}

fn prospect_of_shot(dice: u8, target: &Unit) -> Odds {
    let cohesion = target.cohesion();
    let odds = cohesion.odds(dice);
    let hit = odds.iter().filter(|it| it.0.is_some()).map(|it| it.1).sum();
    let loss = odds.iter().filter(|it| cohesion.losses(it.0) > 0).map(|it| it.1).sum();
    Odds::Shot { dice, hit, loss }
}
