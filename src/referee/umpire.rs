//! What an umpire may do. Each ruling goes into the record, and so is announced.

use super::{Caller, HostedBattle, Notice, RequestError, Seat};
use crate::board::Side;
use crate::dice::Die;
use crate::record::{Agent, EntryKind, Rewinder};
use crate::rules::{Action, Amendment, AmendmentError, Answer, Battle};

impl HostedBattle {
    /// The name under which the caller's rulings are recorded.
    pub fn expect_umpire(&self, caller: &Caller) -> Result<String, RequestError> {
        self.expect_playing()?;
        let is_named = self.terms.umpire.as_ref().is_some_and(|umpire| umpire.id == caller.id());
        // The roll, not the seats: nobody can stand up, rule, and sit down again. But an umpire who
        // is given a seat unasked can leave it, so no player gets rid of him that way.
        let players = || {
            let roll = self.teams.0.iter().flat_map(|team| &team.roll).filter_map(Seat::person);
            roll.filter(|&it| self.has_played(it) || self.sides_of(it).next().is_some())
        };
        let has_played = players().any(|player| player == caller.id());
        let all_agree =
            is_named && self.umpire_plays || players().all(|player| player == caller.id());
        if !is_named && !caller.has_umpire_role {
            Err(RequestError::NotUmpire)
        } else if has_played && !all_agree {
            Err(RequestError::OwnUmpire)
        } else {
            Ok(caller.person.name.clone())
        }
    }

    pub fn amend(&mut self, caller: &Caller, amendment: Amendment) -> Result<(), RequestError> {
        // A server's managers can always free a channel of an abandoned battle, with no winner.
        let clears_channel = caller.manages_server && amendment == Amendment::End { winner: None };
        let umpire = match self.expect_umpire(caller) {
            Err(RequestError::NotUmpire)
                if clears_channel && self.sides_of(caller.id()).next().is_none() =>
            {
                caller.person.name.clone()
            }
            umpire => umpire?,
        };
        Ok(self.amend_as(umpire, amendment)?)
    }

    /// The referee's own ruling on a battle that nobody is going to finish.
    pub(super) fn call_a_halt(&mut self) -> Result<(), AmendmentError> {
        self.amend_as("Lictor".to_owned(), Amendment::End { winner: None })
    }

    fn amend_as(&mut self, umpire: String, amendment: Amendment) -> Result<(), AmendmentError> {
        let events = self.battle.amend(amendment, &mut self.dice)?;
        self.log_events(EntryKind::Amended { umpire, amendment }, events);
        self.notify(Notice::Ruling, self.people());
        Ok(())
    }

    /// Fixes the faces of the next dice. With none, the seed takes over again.
    pub fn supply_dice(&mut self, caller: &Caller, dice: Vec<Die>) -> Result<(), RequestError> {
        let umpire = self.expect_umpire(caller)?;
        self.dice.supply(&dice);
        self.log_events(EntryKind::Supplied { umpire, dice }, Vec::new());
        Ok(())
    }

    pub fn umpire_answer(
        &mut self,
        caller: &Caller,
        side: Side,
        answer: Answer,
    ) -> Result<(), RequestError> {
        let by = Agent::Umpire(self.expect_umpire(caller)?);
        self.notify(Notice::Ruling, self.teams[side].people().collect());
        Ok(self.act(side, Action::Answer(answer), by)?)
    }

    pub fn umpire_rewind(
        &mut self,
        caller: &Caller,
        entry: u32,
        saved: Battle,
    ) -> Result<(), RequestError> {
        let by = Rewinder::Umpire(self.expect_umpire(caller)?);
        self.rewind(entry, saved, by);
        self.notify(Notice::Ruling, self.people());
        Ok(())
    }

    pub fn umpire_reseat(
        &mut self,
        caller: &Caller,
        side: Side,
        group: Option<u8>,
        to: Seat,
    ) -> Result<(), RequestError> {
        let umpire = self.expect_umpire(caller)?;
        self.reseat(side, group, to, Some(umpire));
        self.expect_people()
    }
}
