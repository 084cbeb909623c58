//! Events gathered into the things that a player would tell of, each with what it cost.

use crate::board::UnitId;
use crate::record::{Entry, EntryKind};
use crate::rules::{
    AttackKind, Cause, Event, FireKind, Gait, Purpose, Reaction, ScenarioInfo, UnitChange,
};
use crate::text::account::go_together;
use crate::text::{Markup, account, withheld};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    Minor,
    Usual,
    Major,
    /// Headings, rulings and the result.
    Vital,
}

#[derive(Debug, PartialEq)]
pub enum Kind {
    Text {
        text: String,
        is_verdict: bool,
    },
    /// Units of one side, of which the same is said.
    Units {
        units: Vec<UnitId>,
        words: &'static str,
        importance: Importance,
    },
    /// Shots, or blows that are not returned.
    Attack {
        by: Vec<UnitId>,
        target: UnitId,
        verb: &'static str,
    },
    /// The winner, and what it did to the loser.
    Fight {
        units: [UnitId; 2],
        victory: Option<(UnitId, &'static str)>,
    },
}

#[derive(Debug)]
pub struct Incident {
    pub kind: Kind,
    pub losses: Vec<(UnitId, u8)>,
    /// The units that were destroyed in it.
    pub ends: Vec<(UnitId, Cause)>,
}

const HIT: &str = "hit";
/// Such shots are told only if they cost the target something.
const SHOT: &str = "shot";
const CUT_DOWN: &str = "cut down the fleeing";

impl Incident {
    pub fn loss_of(&self, unit: UnitId) -> u8 {
        let own = self.losses.iter().filter(|&&(loser, _)| loser == unit);
        own.fold(0, |sum, &(_, lost)| sum.saturating_add(lost))
    }

    pub fn end_of(&self, unit: UnitId) -> Option<Cause> {
        self.ends.iter().find(|&&(fallen, _)| fallen == unit).map(|&(_, cause)| cause)
    }

    pub const fn is_verdict(&self) -> bool {
        matches!(self.kind, Kind::Text { is_verdict: true, .. })
    }

    pub const fn importance(&self) -> Importance {
        match self.kind {
            Kind::Text { .. } => Importance::Vital,
            _ if !self.ends.is_empty() => Importance::Major,
            Kind::Units { importance, .. } => importance,
            Kind::Fight { victory: Some(_), .. } => Importance::Major,
            Kind::Attack { .. } if self.losses.is_empty() => Importance::Minor,
            Kind::Attack { .. } | Kind::Fight { .. } => Importance::Usual,
        }
    }

    fn can_hurt(&self, unit: UnitId, cause: Cause) -> bool {
        match self.kind {
            Kind::Attack { target, verb, .. } => {
                target == unit && (cause == Cause::Fire) != (verb == CUT_DOWN)
            }
            Kind::Fight { units, .. } => units.contains(&unit) && cause != Cause::Fire,
            _ => false,
        }
    }
}

pub fn incidents(info: &ScenarioInfo, entries: &[&Entry]) -> Vec<Incident> {
    let mut list = Collector { info, incidents: Vec::new() };
    for entry in entries {
        list.as_in_account(Entry::of(entry.kind.clone()), false);
        for run in entry.events.chunk_by(go_together) {
            match withheld::tell(info, run) {
                Some((icon, text)) => {
                    list.push(Kind::Text { text: format!("{icon} {text}"), is_verdict: false });
                }
                None => run.iter().for_each(|event| list.event(event)),
            }
        }
    }
    let is_idle = |it: &Incident| {
        matches!(it.kind, Kind::Attack { verb: SHOT, .. })
            && it.losses.is_empty()
            && it.ends.is_empty()
    };
    list.incidents.retain(|incident| !is_idle(incident));
    list.incidents
}

struct Collector<'a> {
    info: &'a ScenarioInfo,
    incidents: Vec<Incident>,
}

impl Collector<'_> {
    fn push(&mut self, kind: Kind) -> usize {
        self.incidents.push(Incident { kind, losses: Vec::new(), ends: Vec::new() });
        self.incidents.len() - 1
    }

    fn as_in_account(&mut self, entry: Entry, is_verdict: bool) {
        for passage in account(self.info, &[&entry], Markup::Discord) {
            self.push(Kind::Text { text: passage.text, is_verdict });
        }
    }

    /// Adds a unit to those of its side of whom the same has been said.
    fn say(&mut self, unit: UnitId, words: &'static str, importance: Importance) -> usize {
        let side = self.info.side_of(unit);
        for (index, incident) in self.incidents.iter_mut().enumerate() {
            if let Kind::Units { units, words: said, .. } = &mut incident.kind
                && *said == words
                && self.info.side_of(units[0]) == side
            {
                units.push(unit);
                return index;
            }
        }
        self.push(Kind::Units { units: vec![unit], words, importance })
    }

    fn say_of_all(&mut self, units: &[UnitId], words: &'static str, importance: Importance) {
        for &unit in units {
            self.say(unit, words, importance);
        }
    }

    fn attack(&mut self, units: &[UnitId], target: UnitId, verb: &'static str) {
        let same = self.incidents.iter_mut().find_map(|incident| match &mut incident.kind {
            Kind::Attack { by, target: other, verb: same } if (*other, *same) == (target, verb) => {
                Some(by)
            }
            _ => None,
        });
        match same {
            Some(by) => by.extend(units),
            None => _ = self.push(Kind::Attack { by: units.to_vec(), target, verb }),
        }
    }

    /// The unit's latest fight: its enemy there, and the result so far.
    fn fight_of(&mut self, unit: UnitId) -> Option<(UnitId, &mut Option<(UnitId, &'static str)>)> {
        self.incidents.iter_mut().rev().find_map(|incident| match &mut incident.kind {
            Kind::Fight { units: [a, b], victory } if *a == unit || *b == unit => {
                Some((if *a == unit { *b } else { *a }, victory))
            }
            _ => None,
        })
    }

    /// Says whether the unit had a fight to lose.
    fn beaten(&mut self, unit: UnitId, verb: &'static str) -> bool {
        let fight =
            self.fight_of(unit).filter(|(enemy, victory)| victory.is_none_or(|it| it.0 == *enemy));
        fight.map(|(enemy, victory)| *victory = Some((enemy, verb))).is_some()
    }

    fn cause_of_harm(&self, unit: UnitId, cause: Cause) -> Option<usize> {
        self.incidents.iter().rposition(|incident| incident.can_hurt(unit, cause))
    }

    fn event(&mut self, event: &Event) {
        use Importance::*;
        let alone = || Entry { events: vec![event.clone()], ..Entry::of(EntryKind::Continued) };
        match *event {
            Event::RoundBegan { .. }
            | Event::Activated { .. }
            | Event::Deployed { .. }
            | Event::GeneralLost { .. } => {
                self.as_in_account(alone(), false);
            }
            Event::Scored { .. } | Event::Ended { .. } => self.as_in_account(alone(), true),
            Event::ObjectiveTaken { side, .. } => {
                let army = Markup::Discord.text(&self.info.armies[side].name);
                self.push(Kind::Text {
                    text: format!("⭐ {army} took an objective."),
                    is_verdict: false,
                });
            }
            Event::Fired { kind, ref units, target, ref volley, .. } => match kind {
                FireKind::Ordered | FireKind::Opportunity if volley.hits == 0 => {
                    self.say_of_all(units, "missed", Minor);
                }
                FireKind::Ordered | FireKind::Opportunity => self.attack(units, target, HIT),
                _ if volley.hits > 0 => self.attack(units, target, SHOT),
                _ => {}
            },
            Event::Struck { blow: AttackKind::Shot, unit, target, .. } => {
                self.attack(&[unit], target, SHOT)
            }
            Event::Struck { blow: AttackKind::Unanswered, unit, target, .. } => {
                self.attack(&[unit], target, CUT_DOWN)
            }
            Event::Struck { unit, target, .. } => {
                let is_told = |it: &Incident| matches!(it.kind, Kind::Fight { units, .. } if units == [target, unit]);
                if !self.incidents.iter().any(is_told) {
                    self.push(Kind::Fight { units: [unit, target], victory: None });
                }
            }
            Event::Melee { ref throws } => {
                self.push(Kind::Fight {
                    units: throws.each_ref().map(|it| it.unit),
                    victory: None,
                });
            }
            Event::MeleeDecided { units, winner: Some(winner) } => {
                self.beaten(if units[0] == winner { units[1] } else { units[0] }, "beat");
            }
            Event::Lost { unit, strength, cause, .. } if cause != Cause::Umpire => {
                let lost = Kind::Units { units: vec![unit], words: "lost", importance: Usual };
                let index = self.cause_of_harm(unit, cause).unwrap_or_else(|| self.push(lost));
                self.incidents[index].losses.push((unit, strength));
            }
            Event::Destroyed { unit, cause, by, .. } => self.destroyed(unit, cause, by),
            Event::Moved { unit, gait: Gait::Retreat, .. } => {
                if let Some((_, Some((winner, verb)))) = self.fight_of(unit)
                    && *winner != unit
                {
                    *verb = "drove back";
                }
            }
            Event::Moved { unit, gait: Gait::PushedBack, .. } => {
                _ = self.beaten(unit, "pushed back")
            }
            Event::Moved { unit, gait: Gait::Evade, .. } => _ = self.say(unit, "evaded", Usual),
            Event::Moved { unit, gait: Gait::Bounce, .. } => _ = self.say(unit, "broke off", Minor),
            Event::Disordered { unit, cause, .. } if self.cause_of_harm(unit, cause).is_none() => {
                self.say(unit, "fell into disorder", Minor);
            }
            Event::Rallied { ref units } => self.say_of_all(units, "rallied", Minor),
            Event::OrderTest { purpose, ref results, .. } => {
                for result in results {
                    match purpose {
                        Purpose::Rally => self.say(result.unit, "rallied", Minor),
                        Purpose::Opportunity if result.passed => {
                            self.say(result.unit, "went on opportunity", Minor)
                        }
                        _ => continue,
                    };
                }
            }
            Event::Reacted { unit, reaction, .. } => self.reacted(unit, reaction),
            Event::Befell { unit, fate } => self.changed(unit, fate),
            _ => {}
        }
    }

    fn destroyed(&mut self, unit: UnitId, cause: Cause, by: Option<UnitId>) {
        let index = match (cause, by) {
            (Cause::Umpire, _) => return,
            (Cause::Overrun, Some(by)) => {
                self.push(Kind::Fight { units: [by, unit], victory: Some((by, "overran")) })
            }
            (Cause::PursuedOff, _) => self.say(unit, "pursued off the field", Importance::Major),
            (Cause::Surrendered, _) => self.say(unit, "surrendered", Importance::Major),
            _ => match self.cause_of_harm(unit, cause) {
                Some(index) => {
                    if matches!(self.incidents[index].kind, Kind::Fight { victory: None, .. }) {
                        self.beaten(unit, "beat");
                    }
                    index
                }
                None if cause == Cause::RetreatedOff => {
                    self.say(unit, "fled the field", Importance::Major)
                }
                None => self.say(unit, "fell", Importance::Major),
            },
        };
        self.incidents[index].ends.push((unit, cause));
    }

    fn reacted(&mut self, unit: UnitId, reaction: Reaction) {
        let (words, importance) = match reaction {
            // Its breaking is told by itself.
            Reaction::Break => return,
            Reaction::CarryOn | Reaction::AsGeneralWishes => ("stayed steady", Importance::Minor),
            Reaction::Retreat => ("took fright and retreated", Importance::Major),
            Reaction::Retire => ("wavered", Importance::Usual),
            Reaction::Halt => ("hesitated and halted", Importance::Usual),
            Reaction::SeekFriends => ("made for safety", Importance::Usual),
            Reaction::ApproachEnemy => ("moved on the enemy", Importance::Minor),
            Reaction::UncontrolledAdvance => ("advanced out of control", Importance::Usual),
        };
        self.say(unit, words, importance);
    }

    fn changed(&mut self, unit: UnitId, change: UnitChange) {
        let (words, importance) = match change {
            UnitChange::Crushed => {
                self.beaten(unit, "pushed back");
                return;
            }
            UnitChange::Repulsed if self.beaten(unit, "beat off") => return,
            UnitChange::Breaks if self.beaten(unit, "routed") => return,
            UnitChange::Breaks => ("**broke and fled**", Importance::Major),
            UnitChange::SweptAwayBy(_) => ("**joined the rout**", Importance::Major),
            UnitChange::Quits => ("gave up the battle", Importance::Major),
            UnitChange::Captured => ("**was captured**", Importance::Major),
            UnitChange::Rallies => ("rallied", Importance::Usual),
            UnitChange::Leaves => ("left the field", Importance::Usual),
            UnitChange::Returns(_) => ("came back", Importance::Usual),
            UnitChange::BreaksOff => ("broke off", Importance::Usual),
            UnitChange::CatchesMessenger(_) => ("caught a messenger", Importance::Usual),
            UnitChange::Square => ("formed square", Importance::Minor),
            _ => return,
        };
        self.say(unit, words, importance);
    }
}
