//! The facts of a battle in which both sides strike at once, and a fight has no verdict of its own.

use super::{Clash, FactCollector, IncidentKind, LoserResult, Onset};
use crate::board::UnitId;
use crate::hex::{Facing, Pose};
use crate::rules::{self, AttackKind, Cause, Event, Gait, Reaction};

/// What a unit did that was no part of a fight, in the order in which it is told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum News {
    Returned,
    Hunted,
    BrokeOff,
    Panicked,
    SweptAway,
    Yielded,
    Captured,
    OutOfControl,
    FellBack,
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
                match blow {
                    AttackKind::Shot => self.round.shots[side] += 1,
                    AttackKind::HandToHand => self.struck(unit, target),
                    AttackKind::Unanswered if self.fights_of(target).next().is_none() => {
                        self.report(News::Hunted, target);
                    }
                    AttackKind::Unanswered => {}
                }
            }
            Event::Moved { unit, gait: Gait::PushedBack, .. } => {
                self.worsted(unit, LoserResult::Retreated)
            }
            Event::Befell { unit, fate } => {
                if fate == rules::UnitChange::Breaks {
                    // It would be told after the rout, which it came before.
                    self.round.news.retain(|news, units| {
                        units.retain(|&it| it != unit || *news != News::FellBack);
                        !units.is_empty()
                    });
                }
                self.befell(unit, fate);
            }
            Event::Reacted { unit, reaction: Reaction::UncontrolledAdvance, .. } => {
                self.report(News::OutOfControl, unit);
            }
            Event::Reacted {
                unit,
                reaction: Reaction::Retire | Reaction::Retreat,
                periods: 1..,
                ..
            } => {
                self.report(News::FellBack, unit);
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
        self.round.news.entry(news).or_default().insert(unit);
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
        if self.fights_of(attacker).any(|(_, it)| [it.attacker, it.defender].contains(&defender)) {
            return;
        }
        let [from, pose] = [attacker, defender].map(|it| self.field.get(&it).map(|place| place.0));
        let is_frontal = pose.zip(from).is_none_or(|(pose, from)| pose.fronts(from.hex));
        let is_same = |what| matches!(what, IncidentKind::Clash(it) if (it.attacker, it.defender) == (attacker, defender));
        let earlier = self.facts.rounds.last().into_iter().flat_map(|round| &round.incidents);
        let onset = match self.onsets.remove(&attacker) {
            None if earlier.into_iter().any(|it| is_same(it.what)) => Onset::Continued,
            _ if is_frontal => Onset::Charge,
            _ => Onset::Flank,
        };
        let (hex, fate) = (pose.map(|it| it.hex), LoserResult::Stayed);
        self.note(IncidentKind::Clash(Clash {
            attacker,
            defender,
            onset,
            hex,
            winner: None,
            chases: 0,
            fate,
        }));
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
            Breaks if is_beaten => return self.worsted(unit, LoserResult::Broke),
            Repulsed => {
                let open = self.fights_of(unit).filter(|it| it.1.winner.is_none());
                return open.for_each(|(_, clash)| clash.fate = LoserResult::Parted);
            }
            Breaks => News::Panicked,
            BreaksOff => News::BrokeOff,
            SweptAwayBy(_) => News::SweptAway,
            Surrenders { figures, .. } => match self.field.get(&unit) {
                Some(&(_, left)) if u32::from(figures) < left => News::Yielded,
                _ => return,
            },
            Rallies => News::Rallied,
            Leaves => News::Left,
            Returns(hex) => {
                let pose = Pose::new(hex, Facing::N);
                self.field.entry(unit).and_modify(|place| place.0 = pose);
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
