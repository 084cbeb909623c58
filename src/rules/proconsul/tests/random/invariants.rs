//! What must hold after every action.

use itertools::Itertools;

use crate::board::{PerSide, Side, UnitId};
use crate::rules::engine::State;
use crate::rules::engine::testing::Invariants;
use crate::rules::proconsul::Battle;
use crate::rules::proconsul::field::Field;
use crate::rules::{Cause, Decision, Event, Observe, Question};

impl Invariants for Field {
    fn check_state(battle: &Battle) {
        let is_at_rest =
            |it: &Decision| matches!(it.question, Question::Orders(_) | Question::Declare);
        if battle.decisions().iter().any(is_at_rest) {
            let charging = battle.field.stands.iter().find(|stand| stand.charge.is_some());
            assert_eq!(charging, None, "a charge is left between orders");
        }
        check_places(&battle.field);
        check_melees(&battle.field);
    }

    fn check_events(before: &Self, events: &[Event], after: &Self) {
        check_losses(before, events, after);
    }
}

fn check_places(field: &Field) {
    for stand in field.stands.iter() {
        assert!(stand.strength() > 0, "{stand:?}");
        assert!(!(stand.on_opportunity && (stand.disordered || field.in_melee(stand.id))));
    }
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

/// The events account for every loss and every break point.
fn check_losses(before: &Field, events: &[Event], after: &Field) {
    let mut lost: PerSide<u16> = before.lost;
    let is_new = |&id: &UnitId| !after.off_map.units().contains(&id);
    let new = before.off_map.units().filter(is_new).filter_map(|id| before.initial_unit(id));
    for old in before.stands.iter().copied().chain(new) {
        let (mut ranks, mut fate) = (old.ranks, None);
        let is_it = |unit: &UnitId| *unit == old.id;
        for event in events {
            match event {
                Event::Lost { unit, strength, .. } if is_it(unit) => ranks = ranks.less(*strength),
                Event::Destroyed { unit, cause, .. } if is_it(unit) => fate = Some(*cause),
                _ => {}
            }
        }
        let new = after.stand(old.id).map(|new| new.ranks);
        assert_eq!(new, fate.is_none().then_some(ranks), "{}", old.id);
        let left = if fate.is_none_or(|it| it == Cause::PursuedOff) { ranks.count() } else { 0 };
        lost[old.side()] += u16::from((old.ranks.count() - left) * old.troops.break_points);
    }
    assert_eq!(after.lost, lost);
    let is_broken = |side: &Side| lost[*side] >= after.scenario.armies[*side].breaks_at;
    assert!(after.outcome.is_some() || !Side::BOTH.iter().any(is_broken));
}
