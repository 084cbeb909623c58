//! What must hold after every action, under any rule set.

use itertools::Itertools;

use crate::rules::engine::{Battle, Piece, Rulebook};
use crate::rules::{Command, Event, Gait, InvalidState, Observe, Run, UnitChange};

/// What must hold besides under one rule set.
pub trait Invariants: Rulebook {
    fn check_state(battle: &Battle<Self>);

    fn check_events(before: &Self, events: &[Event], after: &Self);
}

pub fn check<T: Invariants>(before: &Battle<T>, events: &[Event], after: &Battle<T>) {
    check_state(after);
    check_moves(&before.field, events, &after.field);
    T::check_events(&before.field, events, &after.field);
}

pub fn check_state<T: Invariants>(battle: &Battle<T>) {
    let decisions = battle.decisions();
    assert_eq!(decisions.is_empty(), battle.outcome().is_some(), "a dead end");
    assert!(battle.outcome().is_none() || battle.forced_orders().is_empty());
    assert!(decisions.iter().map(|asked| asked.side).all_unique());
    for asked in &decisions {
        assert_eq!(asked.only_answer(), None, "{asked:?}");
        assert!(asked.answers.iter().tuple_combinations().all(|(a, b)| a != b), "{asked:?}");
        assert_eq!(asked.question.takes_orders(), !battle.ready(asked.side).is_empty());
    }
    let (board, units) = (&battle.info().board, battle.field.units());
    for (id, hex) in units.iter().map(|unit| (unit.id(), unit.pose().hex)) {
        assert_eq!(units.at(hex).map(Piece::id), Some(id), "one unit to a hex");
        assert!(board.is_passable(hex), "{id} is in {hex}");
    }
    assert_eq!(board.hexes().filter_map(|hex| units.at(hex)).count(), units.iter().count());
    if let (None, Err(InvalidState::Impossible(what))) = (battle.outcome(), battle.validate()) {
        panic!("a record of this battle would be refused for {what}");
    }
    for &unit in battle.off_map().hidden().iter().filter(|_| battle.outcome().is_none()) {
        let (place, side) = (battle.off_map().place(unit), battle.info().side_of(unit));
        let mut enemies = units.iter().filter(|it| Some(it.group().side) != side);
        let is_seen = |hex| enemies.any(|it| T::can_spot(board, it.pose().hex, hex));
        assert!(units.get(unit).is_none() && !place.is_some_and(is_seen), "{unit} is seen");
    }
    T::check_state(battle);
}

/// The events account for every change of place.
fn check_moves<T: Invariants>(before: &T, events: &[Event], after: &T) {
    for id in before.units().iter().chain(after.units().iter()).map(Piece::id).unique() {
        let old = before.units().get(id).map(Piece::pose);
        let (mut hex, mut faces) = old.map(|pose| (pose.hex, pose.facing)).unzip();
        for event in events {
            match *event {
                Event::Moved { unit, gait, ref path, facing } if unit == id => {
                    assert_eq!(path.first(), hex.as_ref(), "{event:?}");
                    let is_walked = path.iter().tuple_windows().all(|(a, b)| a.distance(*b) == 1);
                    assert!(is_walked || gait == Gait::Deploy, "{event:?}");
                    (hex, faces) = (path.last().copied(), Some(facing));
                }
                Event::Appeared { unit, hex: at, facing, .. } if unit == id => {
                    (hex, faces) = (Some(at), Some(facing));
                }
                Event::Destroyed { unit, .. } if unit == id => (hex, faces) = (None, None),
                // A unit that breaks or rallies turns where it stands.
                Event::Befell { unit, fate } if unit == id => match fate {
                    UnitChange::Leaves => (hex, faces) = (None, None),
                    UnitChange::Returns(at) => hex = Some(at),
                    _ => faces = None,
                },
                _ => {}
            }
        }
        let new = after.units().get(id).map(Piece::pose);
        assert_eq!(new.map(|pose| pose.hex), hex, "{id}");
        assert!(faces.is_none() || faces == new.map(|pose| pose.facing), "{id}");
    }
}
