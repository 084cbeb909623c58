//! Taking a person's name and id out of a battle.

use super::{Caller, HostedBattle, Person, PersonId, Post, RequestError, Seat, Stage};
use crate::record::{Agent, Entry, EntryKind, Rewinder};
use crate::store::{Packed, Papers, StoreError};

const FORMER: &str = "Anonymous";

impl HostedBattle {
    /// Notes everybody whose name the battle may now hold, and returns those who are new to it.
    pub(super) fn note_names(&mut self, actor: Option<&Person>) -> Vec<PersonId> {
        let seats = self.teams.0.iter().flat_map(|team| team.seats());
        let seated = seats.filter_map(|seat| match seat {
            Seat::Person(person) => Some(person),
            _ => None,
        });
        let mut newcomers = Vec::new();
        for person in seated.chain(&self.terms.umpire).chain(actor) {
            if person.id != PersonId::FORGOTTEN && !self.named.contains(person) {
                self.named.push(person.clone());
                newcomers.push(person.id);
            }
        }
        newcomers
    }

    /// Gives up his seats. A battle that only the computer would be left in ends with no winner.
    pub fn walk_away(&mut self, caller: &Caller) -> Result<(), RequestError> {
        self.sides_of(caller.id()).next().ok_or(RequestError::Spectator)?;
        if matches!(self.stage, Stage::Challenge(_)) {
            return self.withdraw(caller);
        }
        let mut without = self.clone();
        match without.leave(caller) {
            Err(RequestError::NobodyLeft) => {
                self.call_a_halt()?;
            }
            left => *self = left.map(|()| without)?,
        }
        Ok(())
    }

    /// Returns the names that he went by.
    fn strike_out(&mut self, person: PersonId) -> Vec<String> {
        let former = Person { id: PersonId::FORGOTTEN, name: FORMER.to_owned() };
        for team in &mut self.teams.0 {
            let seats = [&mut team.chief].into_iter().chain(team.commanders.values_mut());
            for seat in seats.chain(&mut team.roll).filter(|seat| seat.person() == Some(person)) {
                *seat = Seat::Person(former.clone());
            }
        }
        self.terms.umpire.take_if(|umpire| umpire.id == person);
        self.last_moved.remove(&person);
        self.waiting_since.remove(&person);
        self.undo.forget(person);
        self.drafts.0.iter_mut().for_each(|draft| draft.forget(person));
        self.named.extract_if(.., |it| it.id == person).map(|it| it.name).collect()
    }
}

fn names_in(entry: &mut Entry) -> Vec<&mut String> {
    match &mut entry.kind {
        EntryKind::Supplied { umpire, .. }
        | EntryKind::Amended { umpire, .. }
        | EntryKind::Acted { by: Agent::Umpire(umpire), .. }
        | EntryKind::Rewound { by: Rewinder::Umpire(umpire), .. } => vec![umpire],
        EntryKind::Reseated { player, umpire, .. } => [player].into_iter().chain(umpire).collect(),
        EntryKind::Imported { players } => players.0.iter_mut().flatten().collect(),
        EntryKind::Acted { .. }
        | EntryKind::Rewound { .. }
        | EntryKind::Committed { .. }
        | EntryKind::Stirred { .. }
        | EntryKind::Sealed { .. }
        | EntryKind::Began
        | EntryKind::Continued
        | EntryKind::Revealed { .. } => Vec::new(),
    }
}

/// Only the entries and posts that have changed are kept.
pub fn without_person(person: PersonId, papers: Papers) -> Result<Papers, StoreError> {
    let mut hosted: HostedBattle = papers.snapshot.unpack()?;
    let names = hosted.strike_out(person);
    let (mut entries, mut posts) = (Vec::new(), Vec::new());
    for (number, packed) in papers.entries {
        let mut entry: Entry = packed.unpack()?;
        let his: Vec<_> =
            names_in(&mut entry).into_iter().filter(|it| names.contains(it)).collect();
        if !his.is_empty() {
            his.into_iter().for_each(|name| FORMER.clone_into(name));
            entries.push((number, Packed::of(&entry)?));
        }
    }
    for (id, packed) in papers.posts {
        let mut post = packed.unpack()?;
        if let Post::Prompt { ping, .. } | Post::Account { ping, .. } | Post::Notice { ping, .. } =
            &mut post
        {
            ping.retain(|&other| other != person);
            posts.push((id, Packed::of(&post)?));
        }
    }
    let summary = hosted.battle.outcome().map(|outcome| Packed::of(&hosted.summary(outcome)));
    let (snapshot, summary) = (Packed::of(&hosted)?, summary.transpose()?);
    Ok(Papers { revision: papers.revision, snapshot, summary, entries, posts })
}
