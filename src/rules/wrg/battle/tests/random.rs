//! Random battles, checked at every decision. `engine::testing` tells how to play more of them.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::super::field::Field;
use super::super::unit::Conduct;
use super::super::{Battle, Beasts, Feature, Scenario, Unit};
use super::scene::{KINDS, scenario, troops};
use super::*;
use crate::board::PerSide;
use crate::rules::engine::testing::{
    Invariants, Player, battles, crowded_board, seeds, short_lines, withhold_some,
};
use crate::rules::wrg::Arm;
use crate::rules::{AttackKind, Gait};
use crate::{rules, scenario};

pub fn crowded(rng: &mut SmallRng) -> Scenario {
    loop {
        let (board, open) = crowded_board(rng);
        let mut units: Vec<Unit> = Vec::new();
        for line in short_lines(rng, &board, &open) {
            let troops = troops(KINDS.choose(rng).unwrap().0);
            let beasts =
                (troops.kind.is_cavalry() && rng.random_bool(0.1)).then_some(Beasts::Camels);
            for (id, group, pose) in line {
                // Worn units come sooner to the rarer rules.
                let figures = rng.random_range(troops.figures.div_ceil(2)..=troops.figures);
                units.push(Unit { beasts, figures, ..Unit::new(id, group, troops, pose) });
            }
        }
        let post = |side| units.iter().find(|it| it.side() == side).map(Unit::hex);
        let [Some(first), Some(second)] = Side::BOTH.map(post) else { continue };
        let mut scenario = scenario(board, units, PerSide([first, second]));
        scenario.info.round_limit = Some(6);
        scenario.features.push(Feature { hex: *open.choose(rng).unwrap(), points: 50 });
        scenario.breaks_at[Side::Second] = rng.random_bool(0.2).then_some(200);
        scenario.fords.extend(open.choose(rng));
        if rng.random_bool(0.1) {
            let is_free = |hex: &&_| scenario.units.iter().all(|it| it.hex() != **hex);
            let zone = open.iter().filter(is_free).take(10).copied().collect();
            scenario.info.armies[Side::First].zone = zone;
        }
        return scenario;
    }
}

impl Invariants for Field {
    fn check_state(battle: &Battle) {
        let field = &battle.field;
        for unit in field.units.iter() {
            assert!(!(unit.is_running() && field.is_engaged(unit.id)), "{unit:?}");
        }
        for general in &field.generals.0 {
            let enemy = general.hex.and_then(|hex| field.units.enemy_at(general.group.side, hex));
            assert_eq!(enemy, None, "{general:?}");
        }
        for staff in &field.staffs.0 {
            assert!(
                staff.briefs.values().all(|brief| brief.formation.is_none()),
                "a dropped order"
            );
        }
        // Whatever a side has written, it looks the same to everybody else.
        let mut blank = battle.clone();
        Side::BOTH.into_iter().for_each(|side| blank.forget_secrets(side));
        assert_eq!(blank.position(), battle.position());
        assert!(
            field.units.iter().all(|it| blank.unit_details(it.id) == battle.unit_details(it.id))
        );
    }

    /// The events account for every figure.
    fn check_events(before: &Self, events: &[Event], after: &Self) {
        events.iter().for_each(|event| check_laws(before, event, events, after));
        let all = |field: &Self| {
            [field.all(), field.absentees.iter().map(|it| it.unit).collect()].concat()
        };
        for old in all(before) {
            let lost = events.iter().map(|event| match *event {
                Event::Lost { unit, strength, .. } if unit == old.id => u16::from(strength),
                _ => 0,
            });
            let left = old.figures + old.guards - lost.sum::<u16>();
            let falls = |it: &Event| matches!(it, Event::Destroyed { unit, .. } if *unit == old.id);
            let now = all(after).iter().find(|it| it.id == old.id).map(|it| it.figures + it.guards);
            assert_eq!(now, (!events.iter().any(falls)).then_some(left), "{}", old.id);
        }
    }
}

/// `events` are those of one action, which covers no more than one period's move.
fn check_laws(before: &Field, event: &Event, events: &[Event], after: &Field) {
    let shots = || {
        events.iter().filter_map(|event| match *event {
            Event::Struck { blow: AttackKind::Shot, unit, target, .. } => Some((unit, target)),
            _ => None,
        })
    };
    match *event {
        Event::Struck { blow: AttackKind::Shot, unit, from, target, to, .. } => {
            let Some(shooter) = before.unit(unit) else { return };
            let gap = 2 * (from.distance(to) - 1);
            assert!(
                gap <= shooter.troops.missile.unwrap().range().into(),
                "out of range: {event:?}"
            );
            assert_eq!(shots().filter(|shot| shot.0 == unit).count(), 1, "{event:?}");
            let is_held = |it: Unit| after.brief(&it).fire == rules::Fire::Held;
            assert!(!after.unit(unit).is_some_and(is_held), "it was to hold its fire: {event:?}");
            let charges = |it: &Event| matches!(*it, Event::Moved { unit: by, gait: Gait::Charge | Gait::Countercharge, .. } if by == unit);
            assert!(!events.iter().any(charges), "a shot in a charge: {event:?}");
            assert_ne!(before.scenario.info.side_of(target), Some(shooter.side()));
        }
        Event::Moved { unit, gait: Gait::Charge, facing, ref path } => {
            let Some((was, now)) = before.unit(unit).zip(after.unit(unit)) else { return };
            let breaks = |it: &Event| matches!(*it, Event::Befell { unit: it, .. } if it == unit);
            if !was.is_light() && !events.iter().any(breaks) {
                // In eighths of an inch: the last 15 inches, or 2½, are straight.
                let straight = if was.arm() == Arm::Horse { 120 } else { 20 };
                let wheel = u16::from(was.pose.facing.turns_to(facing))
                    * now.frontage().min(was.frontage());
                assert!(
                    wheel + straight <= 8 * was.move_distances()[1],
                    "too wide a wheel: {event:?}"
                );
            }
            assert!(
                was.is_light_infantry() || path.len() as u16 - 1 <= was.charge_move(),
                "{event:?}"
            );
        }
        Event::Befell { unit, fate: UnitChange::Rallies } => {
            let ran = |it: Unit| matches!(it.conduct, Conduct::Routing { since } if since + 3 <= before.period);
            assert!(before.unit(unit).is_some_and(ran), "too short a rout: {event:?}");
            assert!(shots().all(|shot| shot.1 != unit), "a rally under fire: {event:?}");
        }
        Event::GeneralMoved { general, from, to } if before.period > 0 && from.distance(to) > 4 => {
            let last_ride = before.general(general).and_then(|it| it.last_ride);
            assert_ne!(last_ride, Some(before.period - 1), "a second gallop: {event:?}");
        }
        _ => {}
    }
}

#[test]
fn random_battles_on_crowded_boards_keep_every_law() {
    // In these two, a unit and an enemy general are deployed into one hex.
    for seed in seeds(battles().unwrap_or(10)).chain([2992, 4996]) {
        let mut scenario = crowded(&mut SmallRng::seed_from_u64(seed));
        withhold_some::<Field>(seed, &mut scenario.info, &scenario.units);
        println!("seed {seed}");
        Player::new(Battle::new(scenario), seed).play_out();
    }
}

#[test]
fn random_battles_in_every_built_in_scenario_keep_every_law() {
    for built_in in scenario::built_in() {
        let rules::Battle::Wrg(battle) = built_in.battle() else { continue };
        let mut scenario = Scenario::clone(&battle.field.scenario);
        scenario.info.round_limit = Some(if battles().is_some() { 16 } else { 5 });
        for seed in battles().map_or(1..2, |count| seeds(count.div_ceil(100))) {
            Player::new(Battle::new(scenario.clone()), seed).play_out();
        }
    }
}
