//! The exact odds of an order, worked out on copies of the field.

use super::contact::{Contact, Onset};
use super::context::Context;
use super::evasion::Screen;
use super::field::Field;
use super::fight::Fight;
use super::firing::fire_odds;
use super::melee::MeleeOdds;
use super::moves::Move;
use super::orders::Plan;
use super::salvo::Salvo;
use crate::board::UnitId;
use crate::dice::Die;
use crate::rules::{Cause, FireKind, Gait, Odds};

/// What can befall the stands of a melee before its dice are thrown.
enum Hazard<'a> {
    Salvo(Salvo),
    /// 3.3: the test of chargers who came by an extra move.
    OrderTest(&'a [UnitId]),
    Collision,
}

/// The stands that a hazard disorders, each with the strength that it loses.
type Harm = Vec<(UnitId, u8)>;

impl Field {
    pub fn odds(&self, plan: &Plan) -> Option<Odds> {
        match plan {
            Plan::Fire { firer, target, fire, .. } => {
                let dice = fire.pool().dice();
                let most = self.most_loss_to_fire(FireKind::Ordered, firer, target);
                let (hit, loss) = fire_odds(dice, &self.morale(target), most);
                Some(Odds::Shot { dice, hit, loss })
            }
            Plan::Fight(unit) => {
                let fight = Fight::renewed(self, *unit)?;
                let Some(&facing) = fight.turns(self).first() else {
                    return self.odds_of(&fight, Vec::new());
                };
                let turned = self.after(|context| context.shift(*unit, Gait::Move, &[], facing));
                turned.odds_of(&fight, Vec::new())
            }
            Plan::Move { body, journey, target } if journey.last()?.contacts > 0 => {
                self.odds_of_charge(&body.ids(), journey, *target)
            }
            _ => None,
        }
    }

    /// The chances of a charge that gets there.
    fn odds_of_charge(
        &self,
        units: &[UnitId],
        journey: &[Move],
        target: Option<UnitId>,
    ) -> Option<Odds> {
        let field = self.after(|context| {
            for made in journey {
                let before = context.field.survivors(units);
                context.advance(units, Gait::Charge, &made.path, made.end.facing);
                for stand in &before {
                    context.strain(stand, made.strain);
                    context.change(stand.id, |stand| stand.moves = stand.moves.saturating_add(1));
                    context.make_contact(stand.id, stand.hex());
                }
            }
        });
        let fight = Contact::new(units.to_vec(), Onset::Charge(target)).foresee(&field, target)?;
        let [attacker, defender] = field.survivors(&fight.battle_stands)[..] else { return None };
        let mut chargers = field.facing_into(defender.hex()).filter(|it| units.contains(&it.id));
        if field.overruns(&attacker, &defender) || chargers.any(|it| field.overruns(it, &defender))
        {
            return Some(Odds::Overrun);
        }
        let volleys = Screen::new(units.to_vec(), None).last_volleys(&field);
        let hazards = volleys.into_iter().map(Hazard::Salvo).chain([Hazard::OrderTest(units)]);
        field.odds_of(&fight, hazards.collect())
    }

    /// A copy of the field after changes that throw no dice.
    fn after(&self, change: impl FnOnce(&mut Context)) -> Self {
        Context::simulate(self, change)
    }

    fn odds_of(&self, fight: &Fight, mut hazards: Vec<Hazard>) -> Option<Odds> {
        let unscathed = fight.clash(&self.after(|context| _ = fight.collide(context)))?;
        let dice = unscathed.pools().map(|pool| pool.dice());
        hazards.push(Hazard::Collision);
        hazards.extend(fight.salvos(self).into_iter().map(Hazard::Salvo));
        let MeleeOdds { win, draw, lose, losses } = self.odds_through(fight, &hazards);
        Some(Odds::Melee { dice, win, draw, lose, losses })
    }

    /// Follows every way in which the hazards can fall, and the melee after each.
    fn odds_through(&self, fight: &Fight, hazards: &[Hazard]) -> MeleeOdds {
        let [has_attacker, has_defender] = fight.battle_stands.map(|it| self.stand(it).is_some());
        let Some((hazard, rest)) = hazards.split_first().filter(|_| has_attacker && has_defender)
        else {
            let win = f64::from(u8::from(has_attacker));
            let walkover = MeleeOdds { win, lose: 1.0 - win, ..MeleeOdds::default() };
            return fight.clash(self).map_or(walkover, |clash| clash.odds());
        };
        let harms = match hazard {
            Hazard::Salvo(salvo) => self.harms_of_salvo(salvo),
            Hazard::OrderTest(units) => self.harms_of_test(units),
            Hazard::Collision => {
                return self.after(|context| _ = fight.collide(context)).odds_through(fight, rest);
            }
        };
        let mut odds = MeleeOdds::default();
        for (harm, chance) in harms {
            let harmed = (!harm.is_empty()).then(|| self.after(|context| context.suffer(&harm)));
            let then = harmed.as_ref().unwrap_or(self).odds_through(fight, rest);
            odds.win += chance * then.win;
            odds.draw += chance * then.draw;
            odds.lose += chance * then.lose;
            for (party, unit) in fight.battle_stands.into_iter().enumerate() {
                let lost = harm.iter().find(|harm| harm.0 == unit).map_or(0, |harm| harm.1);
                odds.losses[party] += chance * (f64::from(lost) + then.losses[party]);
            }
        }
        odds
    }

    fn harms_of_salvo(&self, salvo: &Salvo) -> Vec<(Harm, f64)> {
        let (firers, pool) = salvo.load(self);
        let (Some(firer), Some(target)) = (firers.first(), self.stand(salvo.target)) else {
            return vec![(Harm::new(), 1.0)];
        };
        let morale = self.morale(&target);
        let most = self.most_loss_to_fire(salvo.kind, firer, &target).min(target.ranks.total());
        merged(morale.odds(pool.dice()).map(|(morale_loss, chance)| {
            let harm = morale_loss.map(|_| (target.id, morale.strength_lost(morale_loss, most)));
            (Harm::from_iter(harm), chance)
        }))
    }

    fn harms_of_test(&self, units: &[UnitId]) -> Vec<(Harm, f64)> {
        let stands = self.survivors(units);
        let tests: Vec<_> = self.extra_move_tests(&stands).collect();
        merged(Die::FACES.into_iter().map(|die| {
            let failed = tests.iter().filter(|(_, test)| !test.passes(die));
            (failed.map(|(stand, _)| (stand.id, 0)).collect(), 1.0 / 6.0)
        }))
    }
}

impl Context<'_> {
    fn suffer(&mut self, harm: &Harm) {
        for &(unit, strength) in harm {
            self.lose(unit, strength, Cause::Fire, None);
            self.disorder(unit, Cause::Fire);
        }
    }
}

/// Adds up the chances of like harms.
fn merged(harms: impl Iterator<Item = (Harm, f64)>) -> Vec<(Harm, f64)> {
    let mut merged: Vec<(Harm, f64)> = Vec::new();
    for (harm, chance) in harms {
        match merged.iter_mut().find(|known| known.0 == harm) {
            Some(known) => known.1 += chance,
            None => merged.push((harm, chance)),
        }
    }
    merged
}
