//! What each order open to a unit, or to a body of them, is worth beyond standing still.

use smallvec::SmallVec;

use super::march::Goal;
use super::placement::PlacementScore;
use super::reason::Reason;
use super::survey::{Shift, Survey, Unit, best};
use crate::board::UnitId;
use crate::hex::{Hex, Pose};
use crate::rules::{Attack, Choice, Handling, Odds, Role, Verb};

pub struct Weighed<'a> {
    pub choice: &'a Choice,
    pub value: f64,
    pub reason: Reason,
    /// For each of its units, the place that it is then in.
    pub posts: Posts,
    /// The part of `value` that comes from the melees of a charge.
    pub melees: f64,
}

type Posts = SmallVec<[PlacementScore; 1]>;

/// Units that would act as one, and the value to each of where it stands.
struct Body<'a> {
    ids: &'a [UnitId],
    leader: Unit,
    units: Vec<(Unit, PlacementScore)>,
}

impl Survey<'_> {
    /// The moves and attacks among `choices`, which are those of the units `ids`.
    pub fn weigh<'c>(&self, ids: &[UnitId], choices: &'c [Choice]) -> Vec<Weighed<'c>> {
        let Some(&leader) = choices.first().and(ids.first()).and_then(|&id| self.unit(id)) else {
            return Vec::new();
        };
        let in_place = |unit: &Unit| {
            let shift = Shift { units: ids, from: unit.hex(), to: unit.hex() };
            (*unit, self.post(unit, shift, &[]))
        };
        let units = ids.iter().filter_map(|&id| self.unit(id)).map(in_place).collect();
        let body = Body { ids, leader, units };

        let (mut weighed, mut getaway) = (Vec::new(), 0.0_f64);
        for choice in choices.iter().filter(|choice| self.is_useful_move(&leader, choice)) {
            let Some(it) = self.weigh_move(&body, choice, &[]) else { continue };
            getaway = getaway.max(it.value);
            weighed.push(match self.shot_after(&body, choice) {
                Some((gain, enemy)) => {
                    Weighed { value: it.value + gain, reason: Reason::IntoRange(enemy), ..it }
                }
                None => it,
            });
        }
        weighed.extend(choices.iter().filter_map(|choice| match choice.order.verb {
            Verb::Charge { .. } => self.weigh_charge(&body, choice, choices),
            Verb::Fire { target, then_move } => {
                let odds = self.battle.odds(self.side, &choice.order)?;
                let gain = self.gain(odds, &leader, self.unit(target)?);
                let value = gain + if then_move { getaway } else { 0.0 };
                let posts = body.units.iter().map(|it| it.1).collect();
                Some(Weighed {
                    choice,
                    value,
                    reason: Reason::Attack(target, odds),
                    posts,
                    melees: 0.0,
                })
            }
            _ => None,
        }));
        weighed
    }

    /// Light troops can end a move facing any way, and only towards the enemy is of use.
    fn is_useful_move(&self, leader: &Unit, choice: &Choice) -> bool {
        choice.destination.filter(|_| choice.target.is_none()).is_some_and(|end| {
            leader.profile.role != Role::Screen
                || self.nearest_enemy(end.hex).is_none_or(|enemy| end.in_wide_arc(enemy.hex()))
        })
    }

    fn shot_after(&self, body: &Body, choice: &Choice) -> Option<(f64, UnitId)> {
        let can_shoot = body.ids.len() == 1 && body.leader.profile.range > 0;
        let pose = choice.destination.filter(|_| can_shoot)?;
        let firer = Unit { pose, ..body.leader };
        let gain = |enemy| self.shot_gain(Attack::ShotOnTheMove, &firer, enemy);
        let shots = self.enemies().map(|it| (gain(it) * (1.0 - 0.4 * choice.disorder), it.id));
        best(shots).filter(|&(gain, _)| gain > 0.0)
    }

    /// What the body gains by standing where `choice` takes it, and the chief reason. If it comes
    /// to blows there with `engaged`, the melee itself is left out.
    fn weigh_move<'c>(
        &self,
        body: &Body,
        choice: &'c Choice,
        engaged: &[UnitId],
    ) -> Option<Weighed<'c>> {
        let (end, is_charge) = (choice.destination?, !engaged.is_empty());
        // A line that wheels does not keep the shape that is weighed here.
        let is_line = body.ids.len() > 1 && body.leader.profile.handling == Handling::Wheeling;
        if is_line && end.facing != body.leader.pose.facing {
            return None;
        }
        let shift = Shift { units: body.ids, from: body.leader.hex(), to: end.hex };
        let value = |post: &PlacementScore| if is_charge { post.footing() } else { post.value() };
        let (mut total, mut chief, mut posts) = (0.0, None, Posts::new());
        for (unit, before) in &body.units {
            let pose = Pose::new(unit.hex().slid(shift.from, shift.to), end.facing);
            let post = |disordered| self.post(&Unit { pose, disordered, ..*unit }, shift, engaged);
            let risk = if unit.disordered || is_charge { 0.0 } else { choice.disorder };
            let after = post(unit.disordered || risk >= 1.0);
            total += value(&after) - value(before);
            total -= self.weights.hurry * f64::from(unit.profile.moves).powi(2);
            if risk > 0.0 {
                let upset = if risk < 1.0 { value(&after) - value(&post(true)) } else { 0.0 };
                total -= risk * (upset + self.cost_of_disorder(unit));
            }
            if pose.hex != unit.hex() {
                total -= self.readiness(unit) * before.danger.harm;
            }
            chief = best(chief.into_iter().chain(self.reasons(unit, before, &after)));
            posts.push(after);
        }
        Some(Weighed { choice, value: total, reason: chief?.1, posts, melees: 0.0 })
    }

    /// The share of its danger that it would be spared by staying where it is, on opportunity.
    fn readiness(&self, unit: &Unit) -> f64 {
        self.weights.readiness
            * match unit {
                Unit { on_opportunity: true, .. } => 1.0,
                Unit { has_moved: false, disordered: false, .. } => unit.profile.steadiness,
                _ => 0.0,
            }
    }

    /// Disorder costs the more, the likelier that the rally is to waste the next turn.
    fn cost_of_disorder(&self, unit: &Unit) -> f64 {
        let turn = self.advance(unit) * f64::from(unit.pace());
        self.weights.disorder + (1.0 - unit.profile.steadiness) * turn
    }

    fn reasons(
        &self,
        unit: &Unit,
        before: &PlacementScore,
        after: &PlacementScore,
    ) -> impl Iterator<Item = (f64, Reason)> {
        let bound = match self.goal(unit) {
            Goal::Enemy(enemy, _) => Some(Reason::Advance(enemy)),
            Goal::Objective(hex) => Some(Reason::Objective(hex)),
            Goal::Hold => None,
        };
        let dress = if unit.profile.role == Role::Screen { Reason::Screen } else { Reason::Dress };
        let reasons = [
            (after.progress - before.progress, bound),
            (after.line - before.line, Some(dress)),
            (before.danger.harm - after.danger.harm, before.danger.worst.map(Reason::Guard)),
            (after.menace - before.menace, after.prey.map(Reason::Threaten)),
        ];
        reasons.into_iter().filter_map(|(gain, reason)| Some((gain, reason?)))
    }

    /// A body's charge is listed once for each enemy that it meets, and is worth all its melees.
    fn weigh_charge<'c>(
        &self,
        body: &Body,
        choice: &'c Choice,
        all: &[Choice],
    ) -> Option<Weighed<'c>> {
        let end = choice.destination?;
        let is_same_move = |other: &&Choice| match body.ids {
            [_] => other.order == choice.order,
            _ => other.destination == choice.destination && other.target.is_some(),
        };
        let (mut melees, mut engaged) = (Vec::new(), Vec::new());
        let first = all.iter().find(is_same_move).filter(|first| first.order == choice.order)?;
        let mut named = None;
        for charge in all.iter().filter(is_same_move) {
            let target = self.unit(charge.target?)?;
            engaged.push(target.id);
            let (striker, contact) = (body.units.iter())
                .map(|(unit, _)| (unit, unit.hex().slid(body.leader.hex(), end.hex)))
                .find(|&(_, hex)| Pose { hex, ..end }.fronts(target.hex()))?;
            let Some(odds) = self.battle.odds(self.side, &charge.order) else { continue };
            melees.push(self.melee_gain(odds, striker, contact, target, choice.disorder));
            named = named.or(Some(Reason::Attack(target.id, odds)));
        }
        let fought = melees.len().min(body.ids.len()) as f64 / melees.len().max(1) as f64;
        let Weighed { value: footing, posts, .. } = self.weigh_move(body, first, &engaged)?;
        let melees = fought * melees.iter().sum::<f64>();
        Some(Weighed { choice, value: melees + footing, reason: named?, posts, melees })
    }

    fn melee_gain(
        &self,
        odds: Odds,
        striker: &Unit,
        contact: Hex,
        target: &Unit,
        risk: f64,
    ) -> f64 {
        // Who joins a melee only supports it, and the friend who is in it takes the losses.
        let locked = self.opponent(target).unwrap_or(striker);
        let mut gain = self.gain(odds, locked, target);
        if let Some(friend) = self.opponent(target).filter(|_| self.weights.support > 0.0) {
            let alone = self.charge_gain(friend, friend.hex(), target).unwrap_or(0.0);
            gain += self.weights.support - self.weights.unaided * alone;
        }
        // The exact odds take it that the test for an extra move is passed.
        if striker.profile.moves > 0 {
            let shaken = Unit { disordered: true, ..*striker };
            let [fresh, shaken] =
                [striker, &shaken].map(|it| self.charge_gain(it, contact, target));
            let upset = fresh.zip(shaken).map_or(0.0, |(fresh, shaken)| fresh - shaken);
            gain -= risk * (upset.max(0.0) + self.weights.disorder);
        }
        let caught = self.share_caught(striker, target);
        let ardour = match self.goal(striker) {
            Goal::Objective(hex) if hex == target.hex() => 4.0 * self.weights.ardour,
            _ if !striker.fights_hand_to_hand() || striker.is_spent() || self.can_wait => 0.0,
            _ => self.weights.ardour - self.weights.crowding * self.rivals(striker, target),
        };
        gain.min(gain * caught) + ardour * caught * (1.0 + 2.0 * self.urgency)
    }

    /// The friends, up to two, who are near enough to charge `target` in the striker's place.
    fn rivals(&self, striker: &Unit, target: &Unit) -> f64 {
        let could_charge = |it: &&Unit| {
            let is_free = !it.has_moved && !it.profile.is_engaged && it.fights_hand_to_hand();
            is_free && it.id != striker.id && it.hex().distance(target.hex()) <= it.pace() + 1
        };
        self.friends().filter(could_charge).take(2).count() as f64
    }
}
