//! The exact odds of an order, worked out on a copy of the field.

use super::contact::{Contact, Onset};
use super::field::Field;
use super::fight::Fight;
use super::firing::fire_odds;
use super::melee::MeleeOdds;
use super::orders::Plan;
use super::play::Play;
use super::salvo::Salvo;
use crate::dice::SuppliedDice;
use crate::rules::{Cause, FireKind, Gait, Prospect};

impl Field {
    pub fn prospect(&self, plan: &Plan) -> Option<Prospect> {
        match plan {
            Plan::Fire { firer, target, fire, .. } => {
                let (dice, most) =
                    (fire.pool().dice(), self.most_loss_to_fire(FireKind::Ordered, firer, target));
                let (hit, loss) = fire_odds(dice, &self.morale(target), most);
                Some(Prospect::Shot { dice, hit, loss })
            }
            Plan::Fight(unit) => self.prospect_of(&Fight::renewed(self, *unit)?),
            Plan::Move { body, journey, target } => {
                let last = journey.last().filter(|last| last.contacts > 0)?;
                let units = body.ids();
                let field = self.after(|play| {
                    for made in journey {
                        let before = play.field.survivors(&units);
                        play.advance(&units, Gait::Charge, &made.path, made.end.facing);
                        before.iter().for_each(|stand| play.make_contact(stand.id, stand.hex()));
                    }
                    last.strain.into_iter().for_each(|cause| {
                        units.iter().for_each(|&unit| play.disorder(unit, cause))
                    });
                });
                let fight = Contact::new(units, Onset::Charge(*target)).foresee(&field, *target)?;
                let [attacker, defender] = field.survivors(&fight.battle_stands)[..] else {
                    return None;
                };
                if field.overruns(&attacker, &defender) {
                    Some(Prospect::Overrun)
                } else {
                    field.prospect_of(&fight)
                }
            }
            _ => None,
        }
    }

    /// A copy of the field after changes that throw no dice.
    fn after(&self, change: impl FnOnce(&mut Play)) -> Self {
        let mut field = self.clone();
        change(&mut Play::new(&mut field, &mut SuppliedDice::default()));
        field
    }

    fn prospect_of(&self, fight: &Fight) -> Option<Prospect> {
        let field = self.after(|play| fight.collide(play));
        let dice = fight.clash(&field)?.pools().map(|pool| pool.dice());
        let MeleeOdds { win, draw, lose, losses } =
            field.odds_through(fight, &fight.salvos(&field));
        Some(Prospect::Melee { dice, win, draw, lose, losses })
    }

    /// Follows every way in which the salvos can fall, and the melee after each.
    fn odds_through(&self, fight: &Fight, salvos: &[Salvo]) -> MeleeOdds {
        let Some(clash) = fight.clash(self) else {
            let won = f64::from(u8::from(self.stand(fight.battle_stands[0]).is_some()));
            return MeleeOdds { win: won, lose: 1.0 - won, ..MeleeOdds::default() };
        };
        let Some((salvo, rest)) = salvos.split_first() else { return clash.odds() };
        let (firers, pool) = salvo.load(self);
        let (Some(firer), Some(target)) = (firers.first(), self.stand(salvo.target)) else {
            return self.odds_through(fight, rest);
        };
        let (morale, most) =
            (self.morale(&target), self.most_loss_to_fire(salvo.kind, firer, &target));
        let mut results: Vec<(Option<u8>, f64)> = Vec::new();
        for (morale_loss, chance) in morale.odds(pool.dice()) {
            let lost = morale_loss
                .map(|_| morale.strength_lost(morale_loss, most).min(target.ranks.total()));
            match results.iter_mut().find(|result| result.0 == lost) {
                Some(result) => result.1 += chance,
                None => results.push((lost, chance)),
            }
        }
        let mut odds = MeleeOdds::default();
        for (lost, chance) in results {
            let hit = |lost| {
                self.after(|play| {
                    play.lose(target.id, lost, Cause::Fire, None);
                    play.disorder(target.id, Cause::Fire);
                })
            };
            let mut then = lost.map(hit).as_ref().unwrap_or(self).odds_through(fight, rest);
            then.losses[usize::from(target.id == fight.battle_stands[1])] +=
                f64::from(lost.unwrap_or(0));
            odds.win += chance * then.win;
            odds.draw += chance * then.draw;
            odds.lose += chance * then.lose;
            odds.losses = [0, 1].map(|party| odds.losses[party] + chance * then.losses[party]);
        }
        odds
    }
}
