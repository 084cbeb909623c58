//! 5.0: going on opportunity, and firing or charging in the enemy's turn.

use serde::{Deserialize, Serialize};

use super::contact::{Contact, Onset};
use super::context::Context;
use super::field::Field;
use super::moves::Move;
use super::routes::{Allowance, Body};
use super::stand::Progress;
use super::{Category, Drill, IllegalOrder, Stand};
use crate::board::UnitId;
use crate::hex::{Hex, Pose};
use crate::rules::{Answer, Decision, FireKind, Gait, Purpose, Question};

impl Field {
    pub fn check_opportunity(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        self.check_unfinished(stand)?;
        if stand.on_opportunity {
            Err(IllegalOrder::AlreadySo)
        } else if self.in_melee(stand.id) {
            Err(self.melee_bar(stand))
        } else if stand.disordered {
            Err(IllegalOrder::DisorderedForOpportunity)
        } else if !matches!(stand.progress, Progress::Ready | Progress::Rallied) {
            Err(IllegalOrder::OpportunityComesFirst)
        } else {
            self.check_stay(stand)
        }
    }

    /// The best charge straight ahead, with no turn or sidestep, that reaches `enemy`.
    fn opportunity_charge(&self, watcher: &Stand, enemy: &Stand) -> Option<Move> {
        self.check_assault(watcher, enemy).ok()?;
        let body = Body::alone(watcher);
        // 10.6: skirmishers cannot meet the front of troops who would ride them down.
        let is_fatal = |pose: Pose| {
            enemy.pose.fronts(pose.hex) && self.overruns(enemy, &Stand { pose, ..*watcher })
        };
        let allowance = Allowance { passes: is_screen_of, ..Allowance::of(watcher.troops.mp) };
        (self.advances(&body, allowance).into_iter())
            .filter(|charge| charge.end.fronts(enemy.hex()) && !is_fatal(charge.end))
            .min_by_key(|charge| (charge.disorders, charge.displaces, charge.path.len()))
    }
}

/// The only friends that an opportunity charge goes through or into.
fn is_screen_of(charger: &Stand, friend: &Stand) -> bool {
    friend.category() == Category::Skirmishers
        || charger.troops.is_legionary() && friend.troops.drill == Some(Drill::RomanArcher)
}

/// Whether a move that is to end so is a charge that `watcher` can react to before it starts.
/// 6.4: against a charge from the next hex there is only defensive fire.
pub fn charges_from_afar(watcher: &Stand, mover: &Stand, end: Pose) -> bool {
    mover.hex().distance(watcher.hex()) > 1 && end.fronts(watcher.hex())
}

/// Whether a step from `before` brought `mover` nearer to `watcher`, or nearer to its front.
pub fn approaches(watcher: &Stand, mover: &Stand, before: Hex) -> bool {
    let (pose, now) = (watcher.pose, mover.hex());
    let sidled_in = pose.ahead(now) > 0
        && pose.ahead(now) == pose.ahead(before)
        && pose.across(now).abs() < pose.across(before).abs();
    sidled_in || pose.hex.distance(now) < pose.hex.distance(before)
}

impl Context<'_> {
    /// Failure has no ill effect.
    pub fn go_on_opportunity(&mut self, body: &[Stand]) {
        for result in self.test_orders(Purpose::Opportunity, &self.field.standing_tests(body)) {
            self.change(result.unit, |stand| {
                (stand.on_opportunity, stand.progress) = (result.passed, Progress::Underway);
            });
        }
    }
}

/// How the stands on opportunity have answered one enemy move or shot.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Watch {
    /// Each watcher that lets an enemy be for the rest of its move.
    declined: Vec<(UnitId, UnitId)>,
    /// Each watcher that wants to be asked again after the next hex.
    waiting: Vec<(UnitId, UnitId)>,
    /// Each watcher that has charged, and its target.
    pub charges: Vec<(UnitId, UnitId)>,
}

impl Watch {
    /// The next stand that can react to one of `enemies`. With `more`, they have further to go.
    pub fn question(
        &self,
        field: &Field,
        enemies: &[UnitId],
        provokes: impl Fn(&Stand, &Stand) -> bool,
        more: bool,
    ) -> Option<Decision> {
        // Only one stand may charge each enemy, and nobody shoots into the melee that follows.
        let open = |enemy: &&Stand| self.charges.iter().all(|&(_, target)| target != enemy.id);
        let enemies = enemies.iter().filter_map(|&id| field.stands.get(id)).filter(open);
        let mut pairs = enemies.flat_map(|enemy| {
            let watchers = field.enemies_of(enemy.side()).filter(|stand| stand.on_opportunity);
            watchers.map(move |watcher| (watcher, enemy))
        });
        pairs.find_map(|(watcher, enemy)| {
            let pair = (watcher.id, enemy.id);
            if self.declined.contains(&pair)
                || self.waiting.contains(&pair)
                || !provokes(watcher, enemy)
            {
                return None;
            }
            let fire = field.aim(watcher, enemy, 0).is_ok().then_some(Answer::Fire);
            let charge = field.opportunity_charge(watcher, enemy).map(|_| Answer::Charge);
            fire.or(charge)?;
            let first =
                if watcher.category().is_combat() { [charge, fire] } else { [fire, charge] };
            let answers = first.into_iter().chain([more.then_some(Answer::Wait), Some(Answer::No)]);
            let question = Question::Opportunity { unit: watcher.id, enemy: enemy.id };
            Decision::new(watcher.side(), question, answers.flatten())
        })
    }

    pub fn react(&mut self, context: &mut Context, asked: Option<Decision>, answer: Answer) {
        let Some(Question::Opportunity { unit, enemy }) = asked.map(|asked| asked.question) else {
            return;
        };
        let [watcher, target] = context.field.survivors(&[unit, enemy])[..] else { return };
        match answer {
            Answer::Wait => self.waiting.push((unit, enemy)),
            Answer::Fire => {
                context.change(unit, |stand| stand.on_opportunity = false);
                if let Ok(fire) = context.field.aim(&watcher, &target, 0) {
                    context.volley(FireKind::Opportunity, &[watcher], enemy, fire.pool());
                }
            }
            Answer::Charge => {
                if let Some(charge) = context.field.opportunity_charge(&watcher, &target) {
                    context.advance(
                        &[unit],
                        Gait::OpportunityCharge,
                        &charge.path,
                        charge.end.facing,
                    );
                }
                context.change(unit, |stand| stand.on_opportunity = false);
                context.make_contact(unit, watcher.hex());
                self.charges.push((unit, enemy));
            }
            _ => self.declined.push((unit, enemy)),
        }
    }

    /// The enemy has moved another hex.
    pub fn look_again(&mut self) {
        self.waiting.clear();
    }

    /// Fights out the charges that were made.
    pub fn fight(&self, context: &mut Context) {
        for &(unit, target) in &self.charges {
            Contact::begin(context, vec![unit], Onset::Opportunity(target));
        }
    }
}
