//! The shots and melees of random battles come out the same as table tests on a roster.

use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use super::super::field::Field;
use super::super::{Battle, Unit};
use super::random::crowded;
use super::scene::run_period;
use super::*;
use crate::board::UnitId;
use crate::dice::{Seed, SeededDice};
use crate::rules::engine::testing::{battles, seeds};
use crate::rules::{Action, AttackKind, Gait, Order, RuleSet, Strike, Task};
use crate::scenario::army;
use crate::tabletop::roster::{self, Roster};
use crate::tabletop::{Form, Mode, Test};

/// One period of a battle.
struct Played<'a> {
    before: &'a Field,
    events: &'a [Event],
    after: &'a Field,
}

type Blow<'a> = (AttackKind, UnitId, UnitId, &'a Strike);

/// What a table test says, and the two units of its roster afterwards.
struct Told {
    result: String,
    instructions: String,
    units: Vec<roster::Unit>,
}

fn has(strike: &Strike, factor: &str) -> String {
    strike.factors.terms().iter().any(|term| term.0 == factor).to_string()
}

impl Played<'_> {
    fn blows(&self) -> Vec<Blow<'_>> {
        let blows = self.events.iter().filter_map(|event| match event {
            Event::Struck { blow, unit, target, strike, .. } => {
                Some((*blow, *unit, *target, strike))
            }
            _ => None,
        });
        blows.collect()
    }

    fn befell(&self, id: UnitId, fate: UnitChange) -> bool {
        self.events.contains(&Event::Befell { unit: id, fate })
    }

    fn tested(&self, id: UnitId, spur: TestTrigger) -> bool {
        let is_it = |it: &Event| matches!(it, Event::Reacted { unit, spurs, .. } if *unit == id && spurs.contains(&spur));
        self.events.iter().any(is_it)
    }

    /// The two are R1 and B1 on the roster.
    fn at_the_table(&self, test: &str, units: [Unit; 2], options: &[(&str, String)]) -> Told {
        let mut roster = Roster::default();
        for (at, (unit, name)) in units.iter().zip(["Red", "Blue"]).enumerate() {
            let (troops, general) = (army::Troops::Wrg(unit.troops), self.before.has_general(unit));
            let units = vec![army::Unit { name: name.into(), troops, general }];
            let list =
                army::List { units, general_figure: true, ..army::List::empty(RuleSet::Wrg) };
            roster.enlist(name, list, 0, None).unwrap();
            let listed = &mut roster.armies[at].units[0];
            (listed.lost, listed.carried) = (unit.troops.figures - unit.figures, unit.carried);
            listed.pushed_back = unit.pushed_back;
            listed.generals_losses = self.before.generals[unit.side()].hurt;
        }
        let (test, mut form) = (Test::find("wrg", test, Mode::Roll).unwrap(), Form::default());
        for (name, value) in options.iter().chain(&[("unit", "R1".into()), ("enemy", "B1".into())])
        {
            form.set(test.fields(Mode::Roll).find(|it| it.name == *name).expect(name), value)
                .unwrap();
        }
        let mut answer = test.answer(Mode::Roll, &form, Some(&roster)).unwrap();
        roster.record(&mut answer);
        let json = answer.json();
        Told {
            result: json["result"].as_str().unwrap_or_default().to_owned(),
            instructions: json["instructions"].to_string(),
            units: roster.armies.into_iter().flat_map(|army| army.units).collect(),
        }
    }

    /// For a unit that was struck just once in the period.
    fn check_losses(&self, unit: &Unit, listed: &roster::Unit, told: &Told) {
        let yields =
            |it: &Event| matches!(it, Event::Befell { fate: UnitChange::Surrenders { .. }, .. });
        let Some(now) = self.after.unit(unit.id).filter(|_| !self.events.iter().any(yields)) else {
            return;
        };
        assert_eq!((listed.left(), listed.carried), (now.figures, now.carried), "{}", unit.id);
        if self.before.has_general(unit) {
            assert_eq!(listed.generals_losses, self.after.generals[unit.side()].hurt);
        }
        let must_test = told.instructions.contains(&format!("{} has fallen below half", listed.id));
        if unit.guards == 0 && !unit.strength().is_below_half() {
            assert_eq!(must_test, self.tested(unit.id, TestTrigger::BelowHalf), "{}", unit.id);
        }
    }

    fn check_shot(&self, (_, unit, target, strike): Blow) -> Option<()> {
        let (unit, target) = (self.before.unit(unit)?, self.before.unit(target)?);
        (self.blows().iter().filter(|it| it.2 == target.id).count() == 1).then_some(())?;
        let options = [
            ("figures", (strike.figures / unit.troops.missile?.shoots_as()).to_string()),
            ("rolled", format!("{},{}", strike.red, strike.black)),
            ("overhead", has(strike, "overhead")),
            ("target-moving", has(strike, "target moving")),
            ("target-in-cover", has(strike, "target in cover")),
            ("target-shieldless", has(strike, "target shieldless")),
            ("higher-ground", has(strike, "higher ground")),
            ("disorganised", has(strike, "disorganised")),
        ];
        let told = self.at_the_table("shoot", [unit, target], &options);
        self.check_losses(&target, &told.units[1], &told);
        let is_free = |it: Unit| !self.after.is_past_testing(&it) && !target.is_routing();
        if self.after.unit(target.id).is_some_and(is_free) && !self.before.is_past_testing(&target)
        {
            let must_test = told.instructions.contains("to missiles");
            assert_eq!(must_test, self.tested(target.id, TestTrigger::Missiles), "{}", target.id);
        }
        Some(())
    }

    /// A fight of one against one, in which both strike and neither is struck by anybody else.
    fn check_melee(&self, (_, a, b, ours): Blow) -> Option<String> {
        let mut theirs = self.blows();
        theirs.retain(|it| {
            [it.1, it.2].iter().any(|id| [a, b].contains(id))
                && it != &(AttackKind::HandToHand, a, b, ours)
        });
        let is_parting =
            |it: &Blow| it.0 == AttackKind::Unanswered && [(a, b), (b, a)].contains(&(it.1, it.2));
        let has_parting_blow = theirs.iter().any(is_parting);
        theirs.retain(|it| !is_parting(it));
        let [(AttackKind::HandToHand, by, on, theirs)] = theirs[..] else { return None };
        let units = [self.before.unit(a)?, self.before.unit(b)?];
        let quits = [a, b].iter().any(|&id| self.tested(id, TestTrigger::BelowHalf));
        ((by, on) == (b, a) && a < b && !quits).then_some(())?;
        let fought = self.before.fight_between(a, b).map_or(0, |fight| fight.periods);
        let options = [
            ("rolled", format!("{},{},{},{}", ours.red, ours.black, theirs.red, theirs.black)),
            ("periods-fought", fought.to_string()),
            ("figures", ours.figures.to_string()),
            ("enemy-figures", theirs.figures.to_string()),
            ("charging", has(ours, "charging")),
            ("enemy-charging", has(theirs, "charging")),
            ("disorganised", has(ours, "disorganised")),
            ("enemy-disorganised", has(theirs, "disorganised")),
            ("higher-ground", has(ours, "higher ground")),
            ("enemy-higher-ground", has(theirs, "higher ground")),
            ("enemy-in-cover", has(ours, "target in cover")),
            ("in-cover", has(theirs, "target in cover")),
            ("enemy-shieldless", has(ours, "target shieldless")),
            ("shieldless", has(theirs, "target shieldless")),
        ];
        let told = self.at_the_table("melee", units, &options);
        for (unit, listed) in units.iter().zip(&told.units) {
            let says = |duty: &str| told.instructions.contains(&format!("{} {duty}", listed.id));
            let moved = |how| {
                self.events.iter().any(|it| matches!(*it, Event::Moved { unit: id, gait, .. } if id == unit.id && gait == how))
            };
            let is_pushed = moved(Gait::PushedBack) || self.befell(unit.id, UnitChange::Crushed);
            assert_eq!(says("goes back 3"), is_pushed, "{}", told.instructions);
            assert_eq!(
                says("goes back 10") || says("goes back 5"),
                self.befell(unit.id, UnitChange::Repulsed)
            );
            assert!(says("follows up") || !moved(Gait::FollowUp), "{}", told.instructions);
            let breaks = self.befell(unit.id, UnitChange::Breaks);
            // One that has rallied back is free to test, and may break at that.
            let may_test = !self.after.is_engaged(unit.id) && self.events.iter().any(|it| matches!(*it, Event::Reacted { unit: id, reaction: Reaction::Break, .. } if id == unit.id));
            assert!(says("breaks") == breaks || may_test, "{}", told.instructions);
            if !has_parting_blow {
                self.check_losses(unit, listed, &told);
            }
        }
        Some(told.result)
    }
}

#[test]
fn shots_and_melees_have_the_same_results_and_duties_at_a_table() {
    let (mut shots, mut results) = (0, Vec::new());
    for seed in seeds(battles().unwrap_or(60)) {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let (mut battle, dice) =
            (Battle::new(crowded(rng)), &mut SeededDice::new(Seed::from_number(seed)));
        battle.begin(dice);
        while battle.outcome().is_none() {
            for unit in
                battle.field.all().iter().filter(|_| battle.field.period == 1).collect::<Vec<_>>()
            {
                let task =
                    *[Task::Attack(None), Task::Attack(None), Task::HOLD].choose(rng).unwrap();
                let _ = battle.act(
                    unit.side(),
                    &Action::Order(Order::new([unit.id], task.into())),
                    dice,
                );
            }
            let before = battle.field.clone();
            let events = run_period(&mut battle, None, dice);
            let played = Played { before: &before, events: &events, after: &battle.field };
            for blow in played.blows() {
                match blow.0 {
                    AttackKind::Shot => shots += played.check_shot(blow).iter().len(),
                    AttackKind::HandToHand => results.extend(played.check_melee(blow)),
                    AttackKind::Unanswered => {}
                }
            }
        }
    }
    for kind in ["breaks", "pushed-back", "rallies-back", "continues"] {
        assert!(results.iter().any(|it| it.ends_with(kind)), "{kind}");
    }
    println!("{shots} shots and {} melees", results.len());
    assert!(shots > 100 && results.len() > 50);
}
