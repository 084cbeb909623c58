//! The Reaction Test in a battle: when it is taken, and how its result is enforced.

use super::field::{Field, remoteness};
use super::lapse::Lapse;
use super::scale::NEAR;
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::dice::recorded;
use crate::rules::Reaction::{self, *};
use crate::rules::wrg::{Consequence, MISSILE_LOSS_THAT_SHAKES, Occasion, Orders, ReactionTest};
use crate::rules::{Cause, Directive, Event, TestTrigger, UnitChange};

impl Field {
    pub fn reaction_test(&self, unit: &Unit, spurs: &[TestTrigger]) -> ReactionTest {
        let occasion = match spurs {
            [TestTrigger::BelowHalf] => Occasion::BelowHalf,
            [TestTrigger::ThrewBack(_)] => Occasion::Holding,
            _ => Occasion::Ordinary,
        };
        let is_engaged = self.is_engaged(unit.id);
        let is_charged =
            matches!(spurs, [TestTrigger::ChargedBy(_)]) || unit.lately.was_charged && is_engaged;
        let threat = self.nearest_enemy(unit).map_or(unit.hex(), Unit::hex);
        ReactionTest {
            class: unit.troops.class,
            training: unit.troops.training,
            orders: if self.task(unit).is_some() { Orders::Current } else { Orders::None },
            occasion,
            strength: unit.strength(),
            factors: self.factors(unit, occasion == Occasion::BelowHalf && is_engaged),
            pressed: is_charged || unit.lately.shot_by > 0,
            general: self.general_for(unit),
            behind_cover: self.is_covered_from(unit.hex(), threat),
            in_square: unit.in_square,
            // Reaction Test 1: whoever asks for a test hopes to be given a new order.
            wish: self
                .brief(unit)
                .wish
                .or((spurs == [TestTrigger::Asked]).then_some(AsGeneralWishes)),
            special: Vec::new(),
        }
    }

    fn is_near(&self, unit: &Unit, other: &Unit) -> bool {
        unit.hex().distance(other.hex()) <= NEAR
            && self.sees(unit, other)
            && !self.is_cut_off(unit.hex(), other.hex())
    }

    /// 2 (iv): the nearest of these friends that it has seen break.
    fn dismay(&self, unit: &Unit, broken: &[Unit]) -> Option<TestTrigger> {
        let seen = broken
            .iter()
            .filter(|it| it.side() == unit.side() && it.id != unit.id && self.is_near(unit, it));
        let nearest = seen.min_by_key(|it| remoteness(unit.pose, it.hex()));
        nearest.map(|it| TestTrigger::FriendLost(it.id))
    }

    /// Reaction Test 1 (i) to (iii), which only the test for falling below half overrides.
    pub fn is_past_testing(&self, unit: &Unit) -> bool {
        self.is_engaged(unit.id)
            || unit.is_routing()
            || unit.has_quit
            || matches!(unit.conduct, Conduct::Pursuing { since, .. } if self.period <= since + 1)
    }

    fn meets_the_enemy(&self, unit: &Unit) -> bool {
        !unit.has_met_the_enemy && self.enemies(unit).any(|it| self.is_near(unit, it))
    }

    fn spurs_at_the_end(&self, unit: &Unit, broken: &[Unit]) -> Vec<TestTrigger> {
        // 1 (iv): a test cannot be asked for while an earlier one still governs the unit.
        let is_bound =
            matches!(unit.conduct, Conduct::Reacting { until, .. } if until > self.period);
        let spurs = [
            self.meets_the_enemy(unit).then_some(TestTrigger::EnemyNear),
            self.dismay(unit, broken),
            (unit.lately.lost_to_missiles >= MISSILE_LOSS_THAT_SHAKES)
                .then_some(TestTrigger::Missiles),
            (self.brief(unit).wants_test && !is_bound).then_some(TestTrigger::Asked),
        ];
        spurs.into_iter().flatten().collect()
    }

    fn tests_for(
        &self,
        spurs: impl Fn(&Unit) -> Vec<TestTrigger>,
    ) -> Vec<(UnitId, Vec<TestTrigger>)> {
        let steady = self.units.iter().filter(|unit| !self.is_past_testing(unit));
        steady.map(|unit| (unit.id, spurs(unit))).filter(|it| !it.1.is_empty()).collect()
    }
}

impl Context<'_> {
    /// Takes tests together: all count their factors before any result applies. The results govern
    /// period `from` and those after it. Gives each unit's score and result.
    pub fn react(
        &mut self,
        tests: &[(UnitId, Vec<TestTrigger>)],
        from: u16,
    ) -> Vec<(UnitId, i16, Reaction)> {
        self.react_to(None, tests, from)
    }

    /// As [`Self::react`], with the factors counted on `seen` if the units are yet to stand so.
    pub fn react_to(
        &mut self,
        seen: Option<&Field>,
        tests: &[(UnitId, Vec<TestTrigger>)],
        from: u16,
    ) -> Vec<(UnitId, i16, Reaction)> {
        let field = seen.unwrap_or(self.field);
        let tests: Vec<_> = (tests.iter())
            .filter_map(|(id, spurs)| Some((field.unit(*id)?, spurs)))
            .map(|(unit, spurs)| (unit, spurs, field.reaction_test(&unit, spurs)))
            .collect();
        let (mut results, mut breaking) = (Vec::new(), Vec::new());
        for (unit, spurs, test) in tests {
            let (reacted, thrown) = recorded(self.dice, |dice| test.take(dice));
            let is_pursuing = matches!(unit.conduct, Conduct::Pursuing { .. });
            let Consequence { reaction, periods, is_disorganised, quits } =
                test.consequence(reacted.reaction, is_pursuing);
            let (score, spurs) = (reacted.score, spurs.clone());
            results.push((unit.id, score.total(), reaction));
            self.emit(Event::Reacted { unit: unit.id, spurs, thrown, score, reaction, periods });
            let until = (from + u16::from(periods)).saturating_sub(1);
            if quits {
                self.change(unit.id, |unit| unit.has_quit = true);
                self.emit(Event::Befell { unit: unit.id, fate: UnitChange::Quits });
            }
            if is_disorganised && !unit.is_routing() {
                self.shake(
                    unit.id,
                    Cause::FailedTest,
                    until.saturating_sub(self.field.period).min(2),
                );
            }
            match reaction {
                _ if unit.is_routing() => {}
                _ if reaction == Break || quits && self.field.is_engaged(unit.id) => {
                    breaking.push(unit.id);
                }
                _ if quits => self.bind(&unit, Retreat, u16::MAX),
                CarryOn => {}
                AsGeneralWishes => self.change(unit.id, |unit| unit.is_heedful = true),
                _ => self.bind(&unit, reaction, until),
            }
        }
        self.break_units(&breaking);
        results
    }

    /// Change of Orders 5 and 6; but by Orders 4 a halted unit is still under its order.
    fn bind(&mut self, unit: &Unit, reaction: Reaction, until: u16) {
        if reaction != Halt {
            self.field.cross_out(unit, Lapse::Reaction);
        }
        // Orders 4: a forced move after combat comes before anything but a worse one.
        let waits =
            matches!(unit.conduct, Conduct::RallyingBack { .. }) && !reaction.is_worse_than_halt();
        self.change(unit.id, |unit| {
            unit.deferred = waits.then_some((reaction, until));
            if !waits {
                unit.conduct = Conduct::Reacting { reaction, until };
            }
        });
    }

    /// 2 (vi): at once, whatever else the unit is doing.
    pub fn test_below_half(&mut self) {
        let is_due = |unit: &&Unit| unit.strength().is_below_half() && !unit.has_tested_below_half;
        let due = self.field.units.iter().filter(is_due);
        let tests: Vec<_> = due.map(|unit| (unit.id, vec![TestTrigger::BelowHalf])).collect();
        for (id, _) in &tests {
            self.change(*id, |unit| unit.has_tested_below_half = true);
        }
        if !tests.is_empty() {
            self.react(&tests, self.field.period + 1);
        }
    }

    /// A unit takes one test for all its reasons, and another for each wave of friends that those
    /// tests break.
    pub fn test_at_the_end(&mut self) {
        let broken = std::mem::take(&mut self.field.broken);
        let mut tests = self.field.tests_for(|unit| self.field.spurs_at_the_end(unit, &broken));
        for unit in self.field.all() {
            let is_asked = |it: &(_, Vec<_>)| it.0 == unit.id && it.1.contains(&TestTrigger::Asked);
            if std::mem::take(&mut self.field.brief_mut(&unit).wants_test)
                && !tests.iter().any(is_asked)
            {
                self.field.lapse(unit.id, Directive::Test, Lapse::Busy);
            }
            if self.field.meets_the_enemy(&unit) {
                self.change(unit.id, |unit| unit.has_met_the_enemy = true);
            }
        }
        while !tests.is_empty() {
            self.react(&tests, self.field.period + 1);
            let broken = std::mem::take(&mut self.field.broken);
            tests = self.field.tests_for(|it| Vec::from_iter(self.field.dismay(it, &broken)));
        }
    }
}
