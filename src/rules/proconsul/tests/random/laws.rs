//! What must hold after every action.

use itertools::Itertools;

use crate::board::{PerSide, Side, UnitId};
use crate::rules::proconsul::Battle;
use crate::rules::proconsul::field::Field;
use crate::rules::{Cause, Event, Game, Question};

pub fn check(before: &Battle, events: &[Event], after: &Battle) {
    check_state(after);
    check_events(&before.field, events, &after.field);
}

pub fn check_state(battle: &Battle) {
    check_decisions(battle);
    check_places(&battle.field);
    check_melees(&battle.field);
}

fn check_decisions(battle: &Battle) {
    let decisions = battle.decisions();
    assert_eq!(decisions.is_empty(), battle.outcome().is_some(), "a dead end");
    assert!(battle.outcome().is_none() || battle.duties().is_empty());
    assert!(decisions.iter().map(|asked| asked.side).all_unique());
    for asked in &decisions {
        assert_eq!(asked.only_answer(), None, "{asked:?}");
        assert!(asked.answers.iter().tuple_combinations().all(|(a, b)| a != b), "{asked:?}");
        assert_eq!(asked.question.takes_orders(), !battle.ready(asked.side).is_empty());
        if matches!(asked.question, Question::Orders(_) | Question::Declare) {
            let charging = battle.field.stands.iter().find(|stand| stand.charge.is_some());
            assert_eq!(charging, None, "a charge is left between orders");
        }
    }
}

fn check_places(field: &Field) {
    for stand in field.stands.iter() {
        assert_eq!(field.stands.at(stand.hex()), Some(stand), "one stand to a hex");
        assert!(field.is_passable(stand.hex()) && stand.strength() > 0, "{stand:?}");
        assert!(!(stand.on_opportunity && (stand.disordered || field.in_melee(stand.id))));
    }
    let occupied = field.board().hexes().filter_map(|hex| field.stands.at(hex));
    assert_eq!(occupied.count(), field.stands.iter().count());
    for general in &field.generals {
        if let Some(unit) = general.attached {
            assert_eq!(general.hex, field.stand(unit).map(|stand| stand.hex()), "{general:?}");
        }
        let is_astray = |hex| field.check_ground(general.group.side, hex).is_err();
        assert!(!general.hex.is_some_and(is_astray), "{general:?}");
    }
}

fn check_melees(field: &Field) {
    let members = field.melees.iter().flat_map(|it| it.battle_stands.iter().chain(&it.supports));
    assert!(members.clone().all_unique(), "a stand is in two melees");
    for melee in &field.melees {
        let [a, b] = melee.battle_stands.map(|unit| field.stand(unit).unwrap());
        assert!(a.side() != b.side() && (a.fronts(&b) || b.fronts(&a)), "{melee:?}");
        for support in melee.supports.iter().map(|&unit| field.stand(unit).unwrap()) {
            assert!(support.fronts(if support.side() == a.side() { &b } else { &a }), "{melee:?}");
        }
    }
}

/// The events account for every change of place, every loss and every break point.
fn check_events(before: &Field, events: &[Event], after: &Field) {
    let mut lost: PerSide<u16> = before.lost;
    for old in before.stands.iter() {
        let (mut pose, mut ranks, mut fate) = (old.pose, old.ranks, None);
        let is_it = |unit: &UnitId| *unit == old.id;
        for event in events {
            match event {
                Event::Moved { unit, path, facing, .. } if is_it(unit) => {
                    assert_eq!(path[0], pose.hex, "{event:?}");
                    let is_walked = path.iter().tuple_windows().all(|(a, b)| a.distance(*b) == 1);
                    assert!(is_walked || before.round == 0, "{event:?}");
                    (pose.hex, pose.facing) = (path[path.len() - 1], *facing);
                }
                Event::Lost { unit, strength, .. } if is_it(unit) => ranks = ranks.less(*strength),
                Event::Destroyed { unit, cause, .. } if is_it(unit) => fate = Some(*cause),
                _ => {}
            }
        }
        let new = after.stand(old.id).map(|new| (new.pose, new.ranks));
        assert_eq!(new, fate.is_none().then_some((pose, ranks)), "{}", old.id);
        let left = if fate.is_none_or(|it| it == Cause::PursuedOff) { ranks.count() } else { 0 };
        lost[old.side()] += u16::from((old.ranks.count() - left) * old.troops.break_points);
    }
    assert!(after.stands.iter().all(|stand| before.stand(stand.id).is_some()));
    assert_eq!(after.lost, lost);
    let is_broken = |side: &Side| lost[*side] >= after.scenario.armies[*side].breaks_at;
    assert!(after.outcome.is_some() || !Side::BOTH.iter().any(is_broken));
}
