//! What told against a unit in a fight.

use std::collections::BTreeMap;

use super::Onset;
use super::collector::FactCollector;
use crate::board::UnitId;
use crate::hex::Hex;
use crate::rules::{Appearance, AttackKind, Cause, Event, Gait, OrderResult, Reaction, Tally};

/// The likelier to explain a defeat come first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handicap {
    /// Its attacker had come out of hiding in the same round.
    Ambushed,
    /// Its attacker stood where this friend had been, until it was driven off or destroyed.
    Uncovered(UnitId),
    /// It was attacked in the flank or rear, with no friend in any hex beside it.
    Isolated,
    /// A reaction test had sent it forward.
    OutOfControl,
    /// It was disordered by a test that it would have passed within its general's command range.
    OutOfCommand,
    /// It had no support, against this many units.
    Outnumbered(usize),
    /// It had this much left of its strength: half, or less.
    Worn {
        left: u32,
        of: u32,
    },
    Disordered(Cause),
    Downhill,
}

/// The first two.
pub type Handicaps = [Option<Handicap>; 2];

/// What the events so far say of each unit's state.
#[derive(Default)]
pub struct Conditions {
    /// The unit last driven from each hex, and the round.
    vacated: BTreeMap<Hex, (UnitId, u16)>,
    disorder: BTreeMap<UnitId, Cause>,
    /// Whether its last order test failed only for want of a general.
    lacked_general: BTreeMap<UnitId, bool>,
    /// The last round of its uncontrolled advance.
    uncontrolled: BTreeMap<UnitId, u16>,
    /// Of its last blows.
    pub blows: BTreeMap<UnitId, Blows>,
}

#[derive(Default)]
pub struct Blows {
    pub factors: Tally,
    pub supports: Vec<UnitId>,
    /// The strength with which it struck them.
    strength: u32,
}

impl Blows {
    pub fn had(&self, names: &[&str]) -> bool {
        self.factors.terms().iter().any(|term| names.contains(&&*term.0))
    }
}

fn lacked_general(result: &OrderResult, pips: u8) -> bool {
    let mut terms = result.modifiers.terms().iter();
    let penalty = terms.find(|term| term.0 == "out of command").map_or(0, |term| term.1);
    let otherwise = i32::from(pips) + i32::from(result.modifiers.total()) - i32::from(penalty);
    !result.passed && penalty < 0 && otherwise >= result.needs.into()
}

impl FactCollector {
    /// It comes before the field is changed by the event.
    pub(super) fn note_conditions(&mut self, event: &Event) {
        let (round, conditions) = (self.round.number, &mut self.conditions);
        let blows = |unit, factors: &Tally, supports: &[UnitId]| {
            let strength = self.field.get(&unit).map_or(0, |place| place.1);
            (unit, Blows { factors: factors.clone(), supports: supports.to_vec(), strength })
        };
        match *event {
            Event::Moved { unit, gait: Gait::Retreat | Gait::Rout | Gait::PushedBack, .. }
            | Event::Destroyed { unit, .. } => {
                let hex = self.field.get(&unit).map(|place| place.0.hex);
                conditions.vacated.extend(hex.map(|hex| (hex, (unit, round))));
            }
            Event::OrderTest { die, ref results, .. } => {
                let lacked = results.iter().map(|it| (it.unit, lacked_general(it, die.pips())));
                conditions.lacked_general.extend(lacked);
            }
            Event::Disordered { unit, cause } => {
                conditions.disorder.insert(unit, cause);
                conditions
                    .lacked_general
                    .entry(unit)
                    .and_modify(|it| *it &= cause == Cause::FailedTest);
            }
            Event::Reacted { unit, reaction: Reaction::UncontrolledAdvance, periods, .. } => {
                conditions.uncontrolled.insert(unit, round.saturating_add(periods.into()));
            }
            Event::Melee { ref throws } => {
                conditions
                    .blows
                    .extend(throws.iter().map(|it| blows(it.unit, &it.volley.pool, &it.supports)));
            }
            Event::Struck { blow: AttackKind::HandToHand, unit, ref strike, .. } => {
                conditions.blows.extend([blows(unit, &strike.factors, &[])])
            }
            _ => {}
        }
    }

    /// Of `unit`, which has just fought `enemy`. `onset` is how the enemy attacked it, if he did.
    pub(super) fn handicaps(&self, unit: UnitId, enemy: UnitId, onset: Option<Onset>) -> Handicaps {
        let (conditions, round, none) = (&self.conditions, self.round.number, Blows::default());
        let [own, theirs] = [unit, enemy].map(|it| conditions.blows.get(&it).unwrap_or(&none));
        let [hex, enemys] = [unit, enemy].map(|it| self.field.get(&it).map(|place| place.0.hex));
        let is_friend =
            |other: UnitId| other != unit && self.sides.get(&other) == self.sides.get(&unit);
        let is_ambush = onset.is_some()
            && self.facts.withheld.appeared.get(&enemy) == Some(&(round, Appearance::Showed));
        let mut found = Vec::from_iter(is_ambush.then_some(Handicap::Ambushed));
        if let (Some(Onset::Flank), Some(hex), Some(enemys)) = (onset, hex, enemys) {
            let gone = conditions
                .vacated
                .get(&enemys)
                .filter(|it| is_friend(it.0) && round.saturating_sub(it.1) <= 1);
            let has_neighbour =
                self.field.iter().any(|(&id, it)| is_friend(id) && it.0.hex.distance(hex) == 1);
            found.extend(
                gone.map(|it| Handicap::Uncovered(it.0))
                    .or((!has_neighbour).then_some(Handicap::Isolated)),
            );
        }
        if conditions.uncontrolled.get(&unit).is_some_and(|&until| round <= until) {
            found.push(Handicap::OutOfControl);
        }
        let disorder =
            conditions.disorder.get(&unit).filter(|_| own.had(&["disordered", "disorganised"]));
        let lacked_general = disorder.is_some()
            && conditions.lacked_general.get(&unit) == Some(&true)
            && disorder == Some(&Cause::FailedTest);
        found.extend(lacked_general.then_some(Handicap::OutOfCommand));
        if own.supports.is_empty() && !theirs.supports.is_empty() {
            found.push(Handicap::Outnumbered(1 + theirs.supports.len()));
        }
        let (left, of) = (own.strength, self.facts.fielded.get(&unit).copied().unwrap_or(0));
        found.extend((left > 0 && left <= of / 2).then_some(Handicap::Worn { left, of }));
        // Almost every fight disorders, so that explains nothing.
        let is_news = |cause| {
            !matches!(cause, Cause::FlankCharge | Cause::Melee | Cause::Beaten | Cause::Bounce)
        };
        let disorder = disorder.filter(|&&cause| !lacked_general && is_news(cause));
        found.extend(disorder.map(|&cause| Handicap::Disordered(cause)));
        found
            .extend(theirs.had(&["uphill", "hill", "higher ground"]).then_some(Handicap::Downhill));
        [0, 1].map(|place| found.get(place).copied())
    }
}
