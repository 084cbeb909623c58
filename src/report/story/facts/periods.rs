//! The facts of a battle in which both sides strike at once, and a fight has no verdict of its own.

use super::collector::FactCollector;
use super::{Clash, IncidentKind, LoserResult, Onset};
use crate::board::UnitId;
use crate::hex::{Facing, Pose};
use crate::rules::{self, AttackKind, Cause, Event, Gait, Reaction, TestTrigger};

/// What a unit did that was no part of a fight.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum News {
    Returned,
    BrokeOff,
    /// With the reason for the reaction test that broke it, if one did.
    Panicked(Option<TestTrigger>),
    SweptAway,
    Yielded,
    Captured,
    OutOfControl,
    FellBack(TestTrigger),
    Rallied,
    Left,
}

impl FactCollector {
    /// It comes before the telling that all rule sets share.
    pub(super) fn period_event(&mut self, event: &Event) {
        match *event {
            Event::Struck { blow, unit, target, ref strike, .. } => {
                let Some(&side) = self.sides.get(&unit) else { return };
                self.facts.luck[side].add_strike(strike);
                if blow == AttackKind::HandToHand {
                    self.struck(unit, target);
                }
            }
            Event::Moved { unit, gait: Gait::PushedBack, .. } => {
                self.worsted(unit, LoserResult::Retreated)
            }
            Event::Befell { unit, fate } => self.befell(unit, fate),
            Event::Reacted { unit, ref spurs, reaction, periods, .. } => {
                let trigger = spurs.first().copied().unwrap_or(TestTrigger::Asked);
                match reaction {
                    Reaction::UncontrolledAdvance => self.report(News::OutOfControl, unit),
                    Reaction::Retire | Reaction::Retreat if periods > 0 => {
                        self.report(News::FellBack(trigger), unit)
                    }
                    Reaction::Break => drop(self.broken_by.insert(unit, trigger)),
                    _ => {}
                }
            }
            Event::Destroyed { unit, cause: Cause::Melee, .. } if self.bouts.contains(&unit) => {
                self.worsted(unit, LoserResult::Stayed);
            }
            Event::Scored { figures, features } => self.facts.score = Some([figures, features]),
            Event::OrdersRevealed { ref orders } => self.facts.orders.clone_from(orders),
            _ => {}
        }
    }

    fn report(&mut self, news: News, unit: UnitId) {
        self.note(IncidentKind::News(unit, news));
    }

    fn fights_of(&mut self, unit: UnitId) -> impl Iterator<Item = (usize, &mut Clash)> {
        let incidents = self.round.incidents.iter_mut().enumerate();
        incidents.filter_map(move |(index, incident)| match &mut incident.what {
            IncidentKind::Clash(clash) if [clash.attacker, clash.defender].contains(&unit) => {
                Some((index, clash))
            }
            _ => None,
        })
    }

    /// Of two that fight, the one that attacked strikes first.
    fn struck(&mut self, attacker: UnitId, defender: UnitId) {
        self.bouts.extend([attacker, defender]);
        let is_theirs =
            |it: &(usize, &mut Clash)| [it.1.attacker, it.1.defender].contains(&defender);
        let begun = self.fights_of(attacker).find(is_theirs).map(|(index, clash)| (index, *clash));
        if let Some((index, clash)) = begun {
            // Only now are the blows of both known.
            let handicaps = self.open([clash.attacker, clash.defender], clash.onset).handicaps;
            self.round.incidents[index].what = IncidentKind::Clash(Clash { handicaps, ..clash });
            return;
        }
        let [from, pose] = [attacker, defender].map(|it| self.field.get(&it).map(|place| place.0));
        let is_frontal = pose.zip(from).is_none_or(|(pose, from)| pose.fronts(from.hex));
        let is_same = |what| matches!(what, IncidentKind::Clash(it) if (it.attacker, it.defender) == (attacker, defender));
        let earlier = self.facts.rounds.last().into_iter().flat_map(|round| &round.incidents);
        let onset = match self.onsets.remove(&attacker) {
            None if earlier.into_iter().any(|it| is_same(it.what)) => Onset::Continued,
            None => Onset::Standing,
            Some(Onset::Charge) if !is_frontal => Onset::Flank,
            Some(onset) => onset,
        };
        self.conditions.blows.remove(&defender);
        self.note(IncidentKind::Clash(self.open([attacker, defender], onset)));
    }

    /// It has lost to all whom it fought. Its fate is told with the first of them.
    fn worsted(&mut self, unit: UnitId, fate: LoserResult) {
        let (mut first, mut winners) = (None, Vec::new());
        for (index, clash) in self.fights_of(unit).filter(|it| it.1.winner != Some(unit)) {
            let winner = if clash.attacker == unit { clash.defender } else { clash.attacker };
            winners.extend(clash.winner.replace(winner).is_none().then_some(winner));
            if *first.get_or_insert(index) == index {
                clash.fate = fate;
            }
        }
        self.open_clash = first;
        for winner in winners {
            self.credit(Some(winner)).into_iter().for_each(|feats| feats.melees_won += 1);
        }
    }

    fn befell(&mut self, unit: UnitId, fate: rules::UnitChange) {
        use rules::UnitChange::*;
        // One that has won its fight may still break, at a test.
        let is_beaten =
            self.bouts.contains(&unit) && self.fights_of(unit).any(|it| it.1.winner != Some(unit));
        let news = match fate {
            Crushed => return self.worsted(unit, LoserResult::Stayed),
            Breaks if is_beaten && !self.broken_by.contains_key(&unit) => {
                return self.worsted(unit, LoserResult::Broke);
            }
            Repulsed => {
                let open = self.fights_of(unit).filter(|it| it.1.winner.is_none());
                return open.for_each(|(_, clash)| clash.fate = LoserResult::Parted);
            }
            Breaks => News::Panicked(self.broken_by.remove(&unit)),
            BreaksOff => News::BrokeOff,
            SweptAwayBy(_) => News::SweptAway,
            Surrenders { figures, .. } => match self.field.get(&unit) {
                Some(&(_, left)) if u32::from(figures) < left => News::Yielded,
                _ => return,
            },
            Rallies => News::Rallied,
            Leaves if self.pursuing.remove(&unit) => {
                self.facts.pursued_off.push(unit);
                return self.note(IncidentKind::Destroyed {
                    unit,
                    cause: Cause::PursuedOff,
                    by: None,
                });
            }
            Leaves => News::Left,
            Returns(hex) => {
                let pose = Pose::new(hex, Facing::N);
                self.field.entry(unit).and_modify(|place| place.0 = pose);
                self.last_seen.insert(unit, hex);
                self.facts.pursued_off.retain(|&it| it != unit);
                News::Returned
            }
            Captured => {
                self.facts.fallen_generals.push(unit);
                News::Captured
            }
            Ranks(_) | Square | GivesUpPursuit | Quits | CatchesMessenger(_) => return,
        };
        self.report(news, unit);
    }
}
