//! Who commands what.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Caller, HostedBattle, Notice, RequestError};
use crate::ai::Skill;
use crate::board::Side;
use crate::record::{Entry, EntryKind};
use crate::rules::{Decision, Question};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PersonId(pub u64);

impl PersonId {
    /// Stands for anybody who has had his name removed. Discord gives it to nobody.
    pub const FORGOTTEN: Self = Self(0);
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Person {
    pub id: PersonId,
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Seat {
    /// In an open challenge.
    Vacant,
    Person(Person),
    Computer(Skill),
}

impl Seat {
    pub const fn person(&self) -> Option<PersonId> {
        match self {
            Self::Person(person) => Some(person.id),
            _ => None,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Vacant => "Nobody".to_owned(),
            Self::Person(person) => person.name.clone(),
            Self::Computer(skill) => format!("Lictor ({})", skill.name()),
        }
    }
}

/// One side's players.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Team {
    /// Deploys, declares, resigns, and commands every group that has no commander of its own.
    pub chief: Seat,
    pub commanders: BTreeMap<u8, Seat>,
    /// All who have ever sat on this side, in the order that they came.
    pub roll: Vec<Seat>,
}

impl Team {
    pub fn new(chief: Seat) -> Self {
        let mut team = Self { chief: Seat::Vacant, commanders: BTreeMap::new(), roll: Vec::new() };
        team.seat(None, chief);
        team
    }

    /// `None` is the commander-in-chief's seat.
    pub fn holder(&self, group: Option<u8>) -> &Seat {
        group.and_then(|index| self.commanders.get(&index)).unwrap_or(&self.chief)
    }

    pub fn seats(&self) -> impl Iterator<Item = &Seat> {
        [&self.chief].into_iter().chain(self.commanders.values())
    }

    pub fn people(&self) -> impl Iterator<Item = PersonId> {
        self.seats().filter_map(Seat::person)
    }

    pub fn has(&self, person: PersonId) -> bool {
        self.people().any(|other| other == person)
    }

    pub(super) fn seat(&mut self, group: Option<u8>, seat: Seat) {
        let is_known = |other: &Seat| {
            *other == seat || other.person().is_some() && other.person() == seat.person()
        };
        match self.roll.iter().position(is_known) {
            // He may have been invited under another name.
            Some(index) => self.roll[index] = seat.clone(),
            None if seat != Seat::Vacant => self.roll.push(seat.clone()),
            None => {}
        }
        match group {
            Some(index) => drop(self.commanders.insert(index, seat)),
            None => self.chief = seat,
        }
    }
}

impl HostedBattle {
    /// The commander of the troops that a question is about; failing that, the chief. Secret
    /// orders are written by all of a side's commanders at once.
    pub fn deciders(&self, decision: &Decision) -> Vec<&Seat> {
        let group = match decision.question {
            Question::Write { .. } => return self.writers(decision.side),
            Question::Orders(group) => Some(group),
            _ => decision.subject().and_then(|unit| Some(self.battle.info().find(unit)?.0)),
        };
        vec![self.teams[decision.side].holder(group.map(|group| group.index))]
    }

    pub fn sides_of(&self, person: PersonId) -> impl Iterator<Item = Side> {
        Side::BOTH.into_iter().filter(move |&side| self.teams[side].has(person))
    }

    /// Everybody who has a seat now.
    pub fn people(&self) -> Vec<PersonId> {
        self.teams.0.iter().flat_map(Team::people).unique().collect()
    }

    /// Whether he began the battle or has moved in it. Anybody can be given a seat unasked.
    pub(super) fn has_played(&self, person: PersonId) -> bool {
        self.last_moved.contains_key(&person)
            || Side::BOTH.into_iter().any(|side| self.founder(side).person() == Some(person))
    }

    pub fn expect_chief(&self, person: PersonId, side: Side) -> Result<(), RequestError> {
        self.expect_player(person)?;
        let is_chief = self.teams[side].chief.person() == Some(person);
        is_chief.then_some(()).ok_or(RequestError::NotChief)
    }

    /// The first pending decision that is this person's to make.
    pub fn decision_for(&self, person: PersonId) -> Option<Decision> {
        let is_his =
            |it: &Decision| self.deciders(it).iter().any(|seat| seat.person() == Some(person));
        self.battle.decisions().into_iter().find(is_his)
    }

    /// As [`HostedBattle::decision_for`], with the reason if there is none.
    pub fn expect_decision(&self, person: PersonId) -> Result<Decision, RequestError> {
        self.expect_player(person)?;
        let has_written = self.battle.decisions().iter().any(|it| it.question.is_secret());
        self.decision_for(person).ok_or(if has_written {
            RequestError::AlreadyReady
        } else {
            RequestError::NotYours
        })
    }

    /// The first side on which this person plays a battle that is under way.
    pub fn expect_player(&self, person: PersonId) -> Result<Side, RequestError> {
        self.expect_playing()?;
        self.sides_of(person).next().ok_or(RequestError::Spectator)
    }

    /// A player gives away his own seat; a chief, any seat of his side.
    pub fn hand_over(
        &mut self,
        caller: &Caller,
        side: Side,
        group: Option<u8>,
        to: Seat,
    ) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        let team = &self.teams[side];
        if ![team.holder(group), &team.chief].iter().any(|seat| seat.person() == Some(caller.id()))
        {
            return Err(RequestError::NotYourSeat);
        } else if to.person().is_some() && to.person() == team.holder(group).person() {
            return Err(RequestError::SeatHeld);
        }
        self.reseat(side, group, to, None);
        self.expect_people()
    }

    /// His groups go to his chief. A chief's seat goes to a team-mate, or else to the computer.
    pub fn leave(&mut self, caller: &Caller) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        let is_his = |seat: &Seat| seat.person() == Some(caller.id());
        for side in Side::BOTH {
            let team = self.teams[side].clone();
            if is_his(&team.chief) {
                let heir =
                    team.commanders.values().find(|seat| seat.person().is_some() && !is_his(seat));
                self.reseat(
                    side,
                    None,
                    heir.cloned().unwrap_or(Seat::Computer(Skill::default())),
                    None,
                );
            }
            for (&group, _) in team.commanders.iter().filter(|(_, seat)| is_his(seat)) {
                self.reseat(side, Some(group), self.teams[side].chief.clone(), None);
                self.teams[side].commanders.remove(&group);
            }
        }
        self.expect_people()
    }

    pub(super) fn reseat(
        &mut self,
        side: Side,
        group: Option<u8>,
        seat: Seat,
        umpire: Option<String>,
    ) {
        self.write(Entry::of(EntryKind::Reseated { side, group, player: seat.name(), umpire }));
        let mut concerned = Vec::from_iter(seat.person());
        concerned.extend(self.teams[side].holder(group).person());
        if group.is_none() {
            concerned.extend(self.people());
            self.offers.open = None;
        }
        self.notify(Notice::Seats(side), concerned);
        self.teams[side].seat(group, seat);
        self.held[side].clear();
    }

    pub(super) fn expect_people(&self) -> Result<(), RequestError> {
        let anybody = self.teams.0.iter().flat_map(Team::people).next();
        anybody.map(drop).ok_or(RequestError::NobodyLeft)
    }
}
