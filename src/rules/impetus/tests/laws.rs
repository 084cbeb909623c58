//! The author's rules and errata, checked from the events of random battles. Nothing is taken from
//! the battle but the army lists, the ground, and the position when each action begins.

use std::collections::BTreeMap;

use crate::board::UnitId;
use crate::hex::{Aspect, Hex, Pose};
use crate::rules::engine::State;
use crate::rules::engine::testing::Played;
use crate::rules::impetus::field::Field;
use crate::rules::impetus::{Going, Kind, Unit, Weapon};
use crate::rules::{Cause, Event, FireKind, Gait};

#[derive(Default)]
struct Witness {
    units: BTreeMap<UnitId, Unit>,
    turn: u16,
    /// In this turn.
    moved: Vec<UnitId>,
    rallied: Vec<UnitId>,
    /// Each unit that has fired in this turn, and whether that cost it two dice.
    fired: Vec<(UnitId, bool)>,
}

pub fn check(history: &[Played<Field>]) {
    let mut witness = Witness::default();
    for Played { before, events, .. } in history {
        // An umpire's change can end a turn, and its events are not here.
        if witness.turn != before.field.turn {
            witness = Witness { turn: before.field.turn, ..Witness::default() };
        }
        witness.units = before.field.units.iter().map(|unit| (unit.id, *unit)).collect();
        for (at, event) in events.iter().enumerate() {
            if let Event::Appeared { unit, hex, facing, .. } = *event {
                let listed = before.field.initial_unit(unit).unwrap();
                witness.units.insert(unit, Unit { pose: Pose::new(hex, facing), ..listed });
            }
            witness.judge(&before.field, event, &events[at + 1..]);
            witness.note(event);
        }
    }
}

impl Witness {
    fn at(&self, hex: Hex) -> Option<&Unit> {
        self.units.values().find(|unit| unit.hex() == hex)
    }

    fn touches_an_enemy(&self, unit: &Unit) -> bool {
        self.units.values().any(|it| it.side() != unit.side() && it.touches(unit))
    }

    fn friends_behind(&self, unit: &Unit) -> impl Iterator<Item = &Unit> {
        let behind = unit.pose.hexes(Aspect::Rear).into_iter().filter_map(|hex| self.at(hex));
        behind.filter(|it| it.side() == unit.side())
    }

    fn judge(&self, field: &Field, event: &Event, later: &[Event]) {
        match *event {
            Event::Moved { unit: id, gait: Gait::Move | Gait::Charge, ref path, facing } => {
                let unit = &self.units[&id];
                let is_watched = self.units.values().any(|it| {
                    let is_ahead =
                        (it.pose.ahead(unit.hex()), it.pose.across(unit.hex())) == (2, 0);
                    is_ahead
                        && it.side() != unit.side()
                        && !it.disordered
                        && !self.touches_an_enemy(it)
                });
                let turns = path.len() == 1 && facing != unit.pose.facing;
                let sidesteps = facing == unit.pose.facing
                    && path.get(1).is_some_and(|&hex| unit.pose.ahead(hex) == 0);
                let is_free = !self.touches_an_enemy(unit);
                assert!(!(is_watched && is_free && (turns || sidesteps)), "5.5: {event:?}");
                let halts =
                    unit.troops.weapon == Some(Weapon::CrossbowB) && unit.kind().is_mounted();
                assert!(!(halts && is_free && self.fired.iter().any(|it| it.0 == id)), "{event:?}");
            }
            Event::Fired { kind: FireKind::Ordered, ref units, to, ref volley, .. } => {
                let unit = &self.units[&units[0]];
                if unit.troops.weapon == Some(Weapon::CrossbowB) && unit.kind().is_mounted() {
                    assert!(!self.moved.contains(&unit.id) && unit.pose.ahead(to) > 0, "{event:?}");
                }
                let pays = volley.pool.terms().iter().any(|it| it.0 == "rallying" && it.1 == -2);
                assert_eq!(pays, self.rallied.contains(&unit.id), "{event:?}");
            }
            Event::Rallied { ref units } => {
                assert!(units.iter().all(|&id| !self.fired.contains(&(id, false))), "{event:?}");
            }
            Event::Destroyed { unit, cause, .. } => {
                let unit = &self.units[&unit];
                let has_dispersed = cause == Cause::Overrun && unit.kind() == Kind::Skirmishers;
                for friend in self.friends_behind(unit) {
                    let is_shaken = later.iter().any(|event| {
                        matches!(*event, Event::Lost { unit, cause: Cause::FriendRouted, .. } if unit == friend.id)
                    });
                    assert!(is_shaken || has_dispersed, "{} behind {event:?}", friend.id);
                    assert_ne!(cause, Cause::Surrounded, "{} stops {event:?}", friend.id);
                }
            }
            Event::Melee { ref throws } => {
                let [attacker, defender] = throws.each_ref().map(|it| &self.units[&it.unit]);
                let has = |name| throws[0].volley.pool.terms().iter().any(|it| it.0 == name);
                let is_sheltered = Going::of(field.board().terrain(defender.hex())).is_bad();
                if is_sheltered
                    && attacker.kind().is_mounted()
                    && has("impetus")
                    && attacker.fronts(defender)
                {
                    assert!(has("bad ground") && has("disordered"), "{event:?}");
                }
            }
            Event::Disordered { unit, cause: Cause::FlankCharge } => {
                assert!(!self.units[&unit].troops.schiltron, "{event:?}");
            }
            _ => {}
        }
    }

    fn note(&mut self, event: &Event) {
        match *event {
            Event::RoundBegan { round } => {
                *self = Self { turn: round, units: self.units.clone(), ..Self::default() }
            }
            Event::Moved { unit, gait, ref path, facing } => {
                let is_free = !self.touches_an_enemy(&self.units[&unit]);
                self.moved
                    .extend((is_free && matches!(gait, Gait::Move | Gait::Charge)).then_some(unit));
                self.units.get_mut(&unit).unwrap().pose = Pose::new(path[path.len() - 1], facing);
            }
            Event::Fired { kind: FireKind::Ordered, ref units, ref volley, .. } => {
                self.fired.push((units[0], volley.pool.terms().iter().any(|it| it.0 == "moving")));
            }
            Event::Rallied { ref units } => self.rallied.extend(units),
            Event::Disordered { unit, .. } => self.units.get_mut(&unit).unwrap().disordered = true,
            Event::Destroyed { unit, .. } => _ = self.units.remove(&unit),
            _ => {}
        }
    }
}
