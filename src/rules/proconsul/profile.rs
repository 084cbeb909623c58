//! Stands as a general weighs them, and the odds of attacks that nobody can order yet.

use super::field::Field;
use super::firing::{PilumRole, defensive_pool, fire_odds, pilum_pool};
use super::melee::{Clash, Party};
use super::morale::MAX_LOSS_TO_FIRE;
use super::stand::Charge;
use super::{Category, Stand, terrain};
use crate::board::Terrain;
use crate::rules::{Attack, Handling, Odds, Profile, Role, Stance};

impl Field {
    pub fn profile(&self, stand: &Stand) -> Profile {
        use Terrain::*;
        let category = stand.category();
        let grounds = [Woods, Stream, River, Swamp, Village, Fields, Rough].into_iter();
        Profile {
            role: match category {
                _ if category.moves_freely() => Role::Screen,
                _ if !category.is_combat() => Role::Shot,
                _ if category.is_mounted() => Role::Shock,
                _ => Role::Line,
            },
            pace: stand.troops.mp,
            range: stand.troops.missile.map_or(0, |missile| missile.reach()),
            worth: stand.troops.break_points,
            edge: 0,
            handling: match category.moves_freely() || category == Category::Auxiliary {
                true => Handling::Nimble,
                false => Handling::Stiff,
            },
            can_evade: category.moves_freely(),
            steadiness: self.order_test(stand, &[], 0).chance(),
            moves: stand.moves,
            is_engaged: self.in_melee(stand.id),
            bad_going: grounds.filter(|&it| terrain::going(it, category).disorders).collect(),
        }
    }

    pub fn estimate_odds(&self, attack: Attack, by: Stance, on: Stance) -> Option<Odds> {
        let [attacker, target] = [by, on].map(|Stance { unit, pose, disordered }| {
            Some(Stand { pose, disordered, charge: None, ..self.stand(unit)? })
        });
        let (attacker, target) = (attacker?, target?);
        let fire = match attack {
            Attack::Charge => return self.estimate_charge(attacker, target),
            Attack::Shot => self.aim(&attacker, &target, 0),
            Attack::ShotOnTheMove => {
                let moved = Stand { moves: attacker.moves.saturating_add(1), ..attacker };
                self.plan_fire(&moved, &target, false)
            }
        };
        let dice = fire.ok()?.pool().dice();
        let (hit, loss) = fire_odds(dice, &self.morale(&target), MAX_LOSS_TO_FIRE);
        Some(Odds::Shot { dice, hit, loss })
    }

    /// Of the fire at contact, only the defender's own is allowed for.
    fn estimate_charge(&self, mut attacker: Stand, mut defender: Stand) -> Option<Odds> {
        self.check_assault(&attacker, &defender).ok()?;
        self.check_charge(&attacker, attacker.pose, &defender).ok()?;
        let origin = attacker.hex().slid(defender.hex(), attacker.hex());
        attacker.charge = Some(Charge { origin, momentum: true });
        if self.overruns(&attacker, &defender) {
            return Some(Odds::Overrun);
        }
        let is_frontal = self.meets_frontally(defender.pose, attacker.hex());
        defender.disordered |= !is_frontal;
        attacker.disordered |= self.assault_on(&defender).disorders;
        let party = |own: &Stand, enemy: &Stand| Party {
            battle_stand: self.fighter(own, enemy),
            supports: Vec::new(),
            morale: self.morale(own),
            remaining: own.ranks.total(),
            most_loss: self.loss_cap(own),
        };
        let clash =
            |attacker: &Stand| Clash([party(attacker, &defender), party(&defender, attacker)]);
        let unhit = clash(&attacker);
        let (dice, mut odds) = (unhit.pools().map(|pool| pool.dice()), unhit.odds());

        let salvo = if is_frontal { self.dice_at_contact(&defender, &attacker) } else { 0 };
        if salvo > 0 {
            let (hit, loss) = fire_odds(salvo, &self.morale(&attacker), MAX_LOSS_TO_FIRE);
            let shaken = clash(&Stand { disordered: true, ..attacker }).odds();
            let blend = |unhit: &mut f64, shaken: f64| *unhit += hit * (shaken - *unhit);
            blend(&mut odds.win, shaken.win);
            blend(&mut odds.lose, shaken.lose);
            blend(&mut odds.losses[0], shaken.losses[0]);
            blend(&mut odds.losses[1], shaken.losses[1]);
            odds.losses[0] += loss;
        }
        let (win, lose, losses) = (odds.win, odds.lose, odds.losses);
        Some(Odds::Melee { dice, win, draw: 1.0 - win - lose, lose, losses })
    }

    /// 6.1 and 6.2.
    fn dice_at_contact(&self, defender: &Stand, charger: &Stand) -> u8 {
        let (strength, disordered) = (defender.strength(), defender.disordered);
        if defender.troops.is_legionary() {
            let worn = defender.front_rank_losses() > 0;
            pilum_pool(PilumRole::Defending, strength, worn, disordered).map_or(0, |it| it.dice())
        } else if self.fighter(defender, charger).fires_at_contact(&self.fighter(charger, defender))
        {
            defensive_pool(strength, disordered).dice()
        } else {
            0
        }
    }
}
