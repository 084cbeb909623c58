//! What the two sides can agree on: a draw, a pause, and an early end to a pause.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use super::{Caller, DAY, HostedBattle, Notice, Pause, PersonId, RequestError};
use crate::board::Side;
use crate::record::{Agent, EntryKind};
use crate::rules::Action;

pub const MAX_PAUSE_DAYS: u8 = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Proposal {
    Draw,
    /// With no days, until either side resumes.
    Pause {
        days: Option<u8>,
    },
    Resume,
}

impl Proposal {
    /// As it follows "offers".
    pub fn name(self) -> String {
        match self {
            Self::Draw => "a draw".to_owned(),
            Self::Pause { days: None } => "a pause".to_owned(),
            Self::Pause { days: Some(1) } => "a pause of 1 day".to_owned(),
            Self::Pause { days: Some(days) } => format!("a pause of {days} days"),
            Self::Resume => "an end to the pause".to_owned(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offer {
    /// An answer must name it.
    pub number: u32,
    pub by: Side,
    pub proposal: Proposal,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Offers {
    pub(super) open: Option<Offer>,
    made: u32,
    /// The last to be declined, and the length of the record then.
    declined: Option<(Offer, u32)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Offered {
    Agreed(Proposal),
    /// The other side has been asked.
    Asked(Proposal),
}

impl HostedBattle {
    pub const fn open_offer(&self) -> Option<Offer> {
        self.offers.open
    }

    /// The commander-in-chief whose answer is awaited.
    pub fn offered_to_chief(&self) -> Option<PersonId> {
        self.teams[self.offers.open?.by.enemy()].chief.person()
    }

    /// To propose what the other side has offered is to accept it. An umpire stops and starts the
    /// clock without asking.
    pub fn propose(
        &mut self,
        caller: &Caller,
        proposal: Proposal,
    ) -> Result<Offered, RequestError> {
        self.expect_playing()?;
        match (proposal, self.pause()) {
            (Proposal::Pause { days: Some(days) }, _) if !(1..=MAX_PAUSE_DAYS).contains(&days) => {
                return Err(RequestError::PauseLength);
            }
            (Proposal::Pause { .. }, Some(_)) => return Err(RequestError::AlreadyPaused),
            (Proposal::Resume, None) => return Err(RequestError::NotPaused),
            _ => {}
        }
        let person = caller.id();
        let own = Side::BOTH.into_iter().find(|&it| self.expect_chief(person, it).is_ok());
        if proposal != Proposal::Draw && self.expect_umpire(caller).is_ok() {
            return self.agree(person, Side::First, proposal);
        }
        let side = own.map_or_else(|| self.expect_player(person), Ok)?;
        let other = self.teams[side.enemy()].chief.person();
        let is_like = |it: &Offer| discriminant(&it.proposal) == discriminant(&proposal);
        let accepted = self.offers.open.filter(is_like).filter(|it| {
            Some(it.by.enemy()) == own
                && [it.proposal, Proposal::Pause { days: None }].contains(&proposal)
        });
        let has_no_end = self.pause().is_some_and(|pause| pause.until.is_none());
        let is_declined = |&(it, length): &(Offer, u32)| {
            it.by == side && it.proposal == proposal && length == self.length
        };
        match (proposal, accepted) {
            (_, Some(offer)) => self.agree(person, side, offer.proposal),
            (Proposal::Draw, _) if own.is_none() => Err(RequestError::NotChief),
            (Proposal::Draw, _) if other.is_none() => Err(RequestError::ComputerPlaysOn),
            (Proposal::Resume, _) if has_no_end => self.agree(person, side, proposal),
            _ if other.is_none_or(|other| other == person) => self.agree(person, side, proposal),
            _ if self.offers.open.is_some_and(|it| it.by == side && is_like(&it)) => {
                Err(RequestError::AlreadyAsked)
            }
            _ if self.offers.declined.as_ref().is_some_and(is_declined) => {
                Err(RequestError::JustDeclined)
            }
            _ => {
                self.offers.made += 1;
                self.offers.open = Some(Offer { number: self.offers.made, by: side, proposal });
                self.changes.ping.extend(other);
                Ok(Offered::Asked(proposal))
            }
        }
    }

    /// The side that made an offer withdraws it by declining it.
    pub fn answer_offer(
        &mut self,
        caller: &Caller,
        number: u32,
        agrees: bool,
    ) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        let offer =
            self.offers.open.filter(|it| it.number == number).ok_or(RequestError::NoOffer)?;
        let is_asked = self.offered_to_chief() == Some(caller.id());
        match agrees {
            true if is_asked => drop(self.agree(caller.id(), offer.by.enemy(), offer.proposal)?),
            false if is_asked => self.decline(offer),
            false if self.teams[offer.by].has(caller.id()) => {
                (self.offers.open, self.changes.prompt_changed) = (None, true);
            }
            _ => return Err(RequestError::NotYours),
        }
        Ok(())
    }

    /// A draw stays on offer until the commander who is asked answers, or makes a move.
    pub(super) fn decline_draw_by_playing(&mut self, actor: Option<PersonId>) {
        let is_asked = actor.is_some() && actor == self.offered_to_chief();
        if let Some(offer) = self.offers.open.filter(|it| is_asked && it.proposal == Proposal::Draw)
            && self.changes.entries.iter().any(
                |entry| matches!(entry.kind, EntryKind::Acted { side, .. } if side != offer.by),
            )
        {
            self.decline(offer);
        }
    }

    fn decline(&mut self, offer: Offer) {
        (self.offers.open, self.offers.declined) = (None, Some((offer, self.length)));
        self.changes.prompt_changed = true;
        self.notify(Notice::Declined(offer.proposal), self.teams[offer.by].people().collect());
    }

    fn agree(
        &mut self,
        person: PersonId,
        side: Side,
        proposal: Proposal,
    ) -> Result<Offered, RequestError> {
        match proposal {
            Proposal::Draw => {
                self.last_moved.insert(person, self.length);
                self.act(side, Action::Draw, Agent::Player)?;
            }
            Proposal::Pause { days } => {
                let until = days.map(|days| self.changes.now + i64::from(days) * DAY);
                self.set_pause(Some(Pause { until }));
            }
            Proposal::Resume => self.set_pause(None),
        }
        Ok(Offered::Agreed(proposal))
    }
}
