//! The next order of an activation: each is weighed against standing still.

use rand::RngExt;

use super::Whim;
use super::march::Goal;
use super::post::Post;
use super::reason::Reason;
use super::survey::{Shift, Survey, Unit, best};
use crate::board::UnitId;
use crate::hex::Pose;
use crate::rules::{Attack, Choice, Order, Role, Verb};

/// An order has to be worth this much, so that no unit shuffles about for nothing.
const WORTH_DOING: f64 = 0.01;

type Weighed = (f64, (Order, Reason));

/// Units that would act as one, and the value to each of where it stands.
struct Body<'a> {
    ids: &'a [UnitId],
    units: Vec<(Unit, Post)>,
}

impl Survey<'_> {
    /// Generals first, for their help with the rallies. Then those who shoot, before the line
    /// masks them; then the line; and those who are left stand ready.
    pub fn next_order(&self, whim: &mut Whim) -> Option<(Order, Reason)> {
        let ready = self.battle.ready(self.side);
        let units: Vec<&Unit> = ready.iter().filter_map(|&id| self.unit(id)).collect();
        let (line, lights): (Vec<&Unit>, _) = units.iter().partition(|it| it.fights_hand_to_hand());
        (self.post_general(&ready))
            .or_else(|| self.rally(&units))
            .or_else(|| lights.iter().find_map(|it| Some(self.best_order(&[it.id], whim)?.1)))
            .or_else(|| self.order_the_line(&line, whim))
            .or_else(|| self.stand_ready(&units))
    }

    fn order_the_line(&self, line: &[&Unit], whim: &mut Whim) -> Option<(Order, Reason)> {
        let is_free = |unit: &&&Unit| !unit.profile.is_engaged;
        let free: Vec<UnitId> = line.iter().filter(is_free).map(|unit| unit.id).collect();
        let bodies = self.battle.divide(&Order::new(free.clone(), Verb::FORWARD));
        let bodies = bodies.iter().map(|body| &body.units[..]).filter(|units| units.len() > 1);
        let orders = bodies.chain(free.chunks(1)).filter_map(|ids| self.best_order(ids, whim));
        best(orders).map(|(_, order)| order)
    }

    /// A rally always ends the disorder, and at worst costs the turn.
    fn rally(&self, units: &[&Unit]) -> Option<(Order, Reason)> {
        let disordered = units.iter().filter(|unit| unit.disordered);
        Some((self.together(disordered, Verb::Rally)?, Reason::Rally))
    }

    fn stand_ready(&self, units: &[&Unit]) -> Option<(Order, Reason)> {
        let expects_enemy = |unit: &&&Unit| {
            let reach = unit.profile.range.max(unit.pace() + 1);
            let mut enemies = self.enemies();
            !unit.on_opportunity
                && enemies.any(|it| it.hex().distance(unit.hex()) <= reach + 2 * it.pace())
        };
        let watchers = units.iter().filter(expects_enemy).filter(|_| self.doctrine.is_schooled);
        Some((self.together(watchers, Verb::Opportunity)?, Reason::StandReady))
    }

    /// The first body of those of `units` that can carry out `verb`.
    fn together<'u>(&self, units: impl Iterator<Item = &'u &'u Unit>, verb: Verb) -> Option<Order> {
        let is_legal = |order: &Order| self.battle.preview(self.side, order).is_ok();
        let able = units.map(|unit| unit.id).filter(|&id| is_legal(&Order::new([id], verb)));
        self.battle.divide(&Order::new(able.collect::<Vec<_>>(), verb)).into_iter().find(is_legal)
    }

    fn best_order(&self, ids: &[UnitId], whim: &mut Whim) -> Option<Weighed> {
        let mut choices = self.battle.choices(self.side, ids);
        let in_place = |unit: &Unit| {
            let shift = Shift { units: ids, from: unit.hex(), to: unit.hex() };
            (*unit, self.post(unit, shift, &[]))
        };
        let units = ids.iter().filter_map(|&id| self.unit(id)).map(in_place).collect();
        let body = Body { ids, units };
        let &(leader, _) = body.units.first()?;
        choices.retain(|choice| self.is_worth_a_thought(&leader, choice));

        let moves = choices.iter().filter(|choice| choice.target.is_none()).filter_map(|choice| {
            let (value, reason) = self.weigh_move(&body, choice)?;
            Some((value, (choice.order.clone(), reason)))
        });
        let mut orders: Vec<Weighed> = moves.collect();
        let getaway = || self.best_getaway(&body, &choices);
        let attacks = choices.iter().filter_map(|choice| {
            let (value, reason) = match choice.order.verb {
                Verb::Charge { .. } => self.weigh_charge(&body, choice, &choices)?,
                Verb::Fire { then_move: false, .. } => self.weigh_shot(&leader, choice)?,
                Verb::Fire { then_move: true, .. } => {
                    let (value, reason) = self.weigh_shot(&leader, choice)?;
                    (value + getaway(), reason)
                }
                _ => return None,
            };
            Some((value, (choice.order.clone(), reason)))
        });
        orders.extend(attacks);
        let worthwhile = orders.into_iter().filter(|&(value, _)| value > WORTH_DOING);
        best(worthwhile.map(|(value, it)| (value + self.doctrine.haste * whim.random::<f64>(), it)))
    }

    /// Light troops can end a move facing any way, and only one way is of use.
    fn is_worth_a_thought(&self, leader: &Unit, choice: &Choice) -> bool {
        let Some(Pose { hex, facing }) = choice.destination else { return true };
        let faces_the_enemy = |enemy: &Unit| {
            let pose = Pose::new(hex, facing);
            pose.in_wide_arc(enemy.hex())
        };
        leader.profile.role != Role::Screen
            || choice.target.is_some()
            || self.nearest_enemy(hex).is_none_or(faces_the_enemy)
    }

    fn weigh_shot(&self, firer: &Unit, choice: &Choice) -> Option<(f64, Reason)> {
        let target = self.unit(choice.target?)?;
        let prospect = self.battle.prospect(self.side, &choice.order)?;
        Some((self.gain(prospect, firer, target), Reason::Attack(target.id, prospect)))
    }

    /// The most that one move could add to a shot taken before it.
    fn best_getaway(&self, body: &Body, choices: &[Choice]) -> f64 {
        let moves = choices.iter().filter(|choice| choice.target.is_none());
        let values = moves.filter_map(|choice| Some(self.weigh_step(body, choice, &[])?.0));
        values.fold(0.0, f64::max)
    }

    fn weigh_move(&self, body: &Body, choice: &Choice) -> Option<(f64, Reason)> {
        let (value, reason) = self.weigh_step(body, choice, &[])?;
        let [(unit, _)] = body.units[..] else { return Some((value, reason)) };
        let firer = Unit { pose: choice.destination?, ..unit };
        let shots =
            self.enemies().map(|it| (self.shot_gain(Attack::ShotOnTheMove, &firer, it), it));
        Some(match best(shots).filter(|&(gain, _)| gain > 0.0) {
            Some((gain, target)) => {
                (value + gain * (1.0 - 0.4 * choice.disorder), Reason::IntoRange(target.id))
            }
            None => (value, reason),
        })
    }

    /// What the body gains by standing where `choice` takes it, and the chief reason.
    fn weigh_step(
        &self,
        body: &Body,
        choice: &Choice,
        engaged: &[UnitId],
    ) -> Option<(f64, Reason)> {
        let (end, &(leader, _)) = (choice.destination?, body.units.first()?);
        let shift = Shift { units: body.ids, from: leader.hex(), to: end.hex };
        let (mut total, mut reasons) = (0.0, Vec::with_capacity(4 * body.units.len()));
        for (unit, before) in &body.units {
            let pose = Pose::new(unit.hex().slid(shift.from, shift.to), end.facing);
            let post = |disordered| self.post(&Unit { pose, disordered, ..*unit }, shift, engaged);
            let risk = if unit.disordered { 0.0 } else { choice.disorder };
            let after = post(unit.disordered || risk >= 1.0);
            let value =
                |post: &Post| if engaged.is_empty() { post.value() } else { post.footing() };
            total += value(&after) - value(before);
            if risk > 0.0 {
                let upset = if risk < 1.0 { value(&after) - value(&post(true)) } else { 0.0 };
                total -= risk * (upset + self.cost_of_disorder(unit));
            }
            // A move forgoes the readiness that it had, or could have tried for.
            if unit.on_opportunity && pose.hex != unit.hex() {
                total -= 0.3 * before.danger.harm;
            }
            reasons.extend(self.reasons(unit, before, &after));
        }
        Some((total, best(reasons)?.1))
    }

    /// Disorder costs the more, the likelier that the rally is to waste the next turn.
    fn cost_of_disorder(&self, unit: &Unit) -> f64 {
        let turn = self.doctrine.advance * f64::from(unit.pace()).sqrt() * (1.0 + self.urgency);
        self.doctrine.disorder + (1.0 - unit.profile.steadiness) * turn
    }

    fn reasons(
        &self,
        unit: &Unit,
        before: &Post,
        after: &Post,
    ) -> impl Iterator<Item = (f64, Reason)> {
        let bound = match self.goal(unit) {
            Goal::Enemy(enemy, _) => Some(Reason::Advance(enemy)),
            Goal::Objective(hex) => Some(Reason::Objective(hex)),
            Goal::Hold => None,
        };
        let reasons = [
            (after.progress - before.progress, bound),
            (after.line - before.line, Some(Reason::Dress)),
            (before.danger.harm - after.danger.harm, before.danger.worst.map(Reason::Guard)),
            (after.menace - before.menace, after.prey.map(Reason::Threaten)),
        ];
        reasons.into_iter().filter_map(|(gain, reason)| Some((gain, reason?)))
    }

    /// A body's charge is listed once for each enemy that it meets, and is worth all its melees.
    fn weigh_charge(&self, body: &Body, choice: &Choice, all: &[Choice]) -> Option<(f64, Reason)> {
        let (end, &(leader, _)) = (choice.destination?, body.units.first()?);
        let is_same_move = |other: &&Choice| match body.ids {
            [_] => other.order == choice.order,
            _ => other.destination == choice.destination && other.target.is_some(),
        };
        if all.iter().find(is_same_move)?.order != choice.order {
            return None;
        }
        let (mut melees, mut engaged) = (Vec::new(), Vec::new());
        for charge in all.iter().filter(is_same_move) {
            let target = self.unit(charge.target?)?;
            engaged.push(target.id);
            let arrivals =
                body.units.iter().map(|(it, _)| (it, it.hex().slid(leader.hex(), end.hex)));
            let mut strikers =
                arrivals.filter(|&(_, hex)| Pose { hex, ..end }.fronts(target.hex()));
            let (striker, contact) = strikers.next()?;
            let Some(prospect) = self.battle.prospect(self.side, &charge.order) else { continue };
            let gain = self.melee_gain(prospect, striker, contact, target, choice.disorder);
            melees.push((gain, Reason::Attack(target.id, prospect)));
        }
        let fought = melees.len().min(body.ids.len()) as f64 / melees.len().max(1) as f64;
        let gain: f64 = melees.iter().map(|(gain, _)| gain * fought).sum();
        let sure = Choice { disorder: 0.0, ..choice.clone() };
        Some((gain + self.weigh_step(body, &sure, &engaged)?.0, best(melees)?.1))
    }

    fn melee_gain(
        &self,
        prospect: crate::rules::Prospect,
        striker: &Unit,
        contact: crate::hex::Hex,
        target: &Unit,
        risk: f64,
    ) -> f64 {
        // Who joins a melee only supports it, and the friend who is in it takes the losses.
        let beside = target.hex().neighbours().into_iter().filter_map(|hex| self.at(hex));
        let mut locked = beside.filter(|it| it.side == self.side && it.profile.is_engaged);
        let leader = locked.next().filter(|_| target.profile.is_engaged).unwrap_or(striker);
        let mut gain = self.gain(prospect, leader, target);
        // The exact odds take it that the test for an extra move is passed.
        if striker.profile.moves > 0 {
            let shaken = Unit { disordered: true, ..*striker };
            let [fresh, shaken] =
                [striker, &shaken].map(|it| self.charge_gain(it, contact, target));
            let upset = fresh.zip(shaken).map_or(0.0, |(fresh, shaken)| fresh - shaken);
            gain -= risk * (upset.max(0.0) + self.doctrine.disorder);
        }
        let caught = self.share_caught(striker, target);
        let is_keen = striker.fights_hand_to_hand() && !striker.is_spent() && !self.can_wait;
        let ardour = if is_keen { self.doctrine.ardour * (1.0 + 2.0 * self.urgency) } else { 0.0 };
        if gain > 0.0 { (gain + ardour) * caught } else { gain + ardour * caught }
    }
}
