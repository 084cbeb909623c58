//! What one request leaves behind: entries for the record, and posts for the channel.

use serde::{Deserialize, Serialize};

use super::{Caller, HostedBattle, Notice, PersonId, RequestError, Stage};
use crate::board::{PerSide, Side};
use crate::record::{Entry, EntryKind, sealed_text};
use crate::rules::{Battle, Event, Question};

const REQUESTS_REMEMBERED: usize = 16;

/// Something owed to a battle's channel. Posts go out in order, and survive a restart.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "post", rename_all = "snake_case")]
pub enum Post {
    /// The map and the account of these entries, the last of which holds the position.
    Account {
        entries: std::ops::Range<u32>,
        #[serde(default)]
        ping: Vec<PersonId>,
    },
    /// News that no account carries.
    Notice { notice: Notice, ping: Vec<PersonId> },
    /// The write-up of a finished battle, for its own channel or for the server's report channel.
    Report,
    /// The one live prompt, made from the battle as it is when the post goes out.
    Prompt {
        ping: Vec<PersonId>,
        /// At the foot of the channel, rather than where it was.
        afresh: bool,
    },
}

/// A battle as it was before the entry with this number, to go back to.
#[derive(Debug, Clone, PartialEq)]
pub struct Checkpoint {
    pub entry: u32,
    /// The start of an activation has a name, and is kept for the umpire until the battle ends.
    pub name: Option<String>,
    pub battle: Battle,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Changes {
    pub entries: Vec<Entry>,
    pub checkpoints: Vec<Checkpoint>,
    /// The checkpoints after this entry belong to play that has been taken back.
    pub rewound_to: Option<u32>,
    pub posts: Vec<Post>,
    /// The prompt is to move to the foot of the channel.
    pub afresh: bool,
    /// The prompt has changed, though the record has not.
    pub prompt_changed: bool,
    /// The people whom the battle has just come to name.
    pub newcomers: Vec<PersonId>,
    /// The battle has just ended.
    pub has_ended: bool,
    /// When the request was made, in seconds of Unix time.
    pub(super) now: i64,
    pub(super) is_hurried: bool,
    /// Those whom the prompt has to reach, besides any to whom a decision has passed.
    pub(super) ping: Vec<PersonId>,
    pub(super) notices: Vec<(Notice, Vec<PersonId>)>,
    /// A side has taken a move back, and had used this much of its time.
    pub(super) seconds_taken: Option<(Side, i64)>,
}

impl HostedBattle {
    /// Carries out one request, then all that follows without anybody being asked. After a denial
    /// the contest must be thrown away, not saved.
    pub fn handle<T>(
        &mut self,
        caller: Option<&Caller>,
        now: i64,
        request: impl FnOnce(&mut Self) -> Result<T, RequestError>,
    ) -> Result<(T, Changes), RequestError> {
        if let Some(caller) = caller {
            if self.requests.contains(&caller.request) {
                return Err(RequestError::Repeated);
            }
            self.requests.truncate(REQUESTS_REMEMBERED - 1);
            self.requests.push_front(caller.request);
        }
        let (stage, length) = (self.stage, self.length);
        let asked = PerSide::from_fn(|side| self.battle.decision(side));
        let (deciders, undo_asked) = (self.people_deciding(), self.undo_asked());
        self.changes.now = now;
        let result = request(self)?;
        self.settle();
        self.carry_on_unasked();

        for side in Side::BOTH.into_iter().filter(|&side| self.battle.decision(side) != asked[side])
        {
            self.asked_at[side] = self.length;
        }
        if self.stage == Stage::Playing && self.battle.outcome().is_some() {
            self.stage = Stage::Over;
            let (seed, thrown) = (self.dice.reveal(), self.dice.thrown());
            self.write(Entry::of(EntryKind::Revealed { seed, thrown }));
            self.changes.has_ended = true;
            self.changes.notices = vec![(Notice::Ended, self.people())];
            (self.offers.open, self.clock) = Default::default();
        }
        let has_moved_on = self.length != length || self.stage != stage;
        let actor = caller.map(Caller::id);
        if let Some(mark) = undo_asked.filter(|_| self.undo_asked().is_none()) {
            self.note_undo_unanswered(mark.person);
        }
        self.decline_draw_by_playing(actor);
        let mut ping = self.note_waits(&asked, &deciders, actor.is_some() && has_moved_on);
        ping.append(&mut self.changes.ping);
        ping.retain(|&person| Some(person) != actor);
        self.owe_accounts(length);
        self.owe_notices(actor, &ping);
        let mut changes = std::mem::take(&mut self.changes);
        changes.newcomers = self.note_names(caller.filter(|_| has_moved_on).map(|it| &it.person));
        if changes.has_ended {
            changes.posts.push(Post::Report);
        }
        if has_moved_on || changes.afresh || changes.prompt_changed || !ping.is_empty() {
            let afresh = (changes.afresh || !changes.posts.is_empty() || !ping.is_empty())
                && self.stage != Stage::Withdrawn;
            changes.posts.push(Post::Prompt { ping, afresh });
        }
        Ok((result, changes))
    }

    /// Has the prompt posted again at the foot of the channel.
    pub fn repost_prompt(&mut self) {
        self.changes.afresh = true;
    }

    fn owe_accounts(&mut self, first: u32) {
        for (number, entry) in (first..).zip(&self.changes.entries) {
            if entry.position.is_some() && number >= self.told {
                self.changes
                    .posts
                    .push(Post::Account { entries: self.told..number + 1, ping: Vec::new() });
                self.told = number + 1;
            }
        }
    }

    pub(super) fn write(&mut self, mut entry: Entry) {
        if matches!(entry.kind, EntryKind::Committed { .. }) {
            self.dice_told = 0;
        }
        self.dice_told += entry.dice().len() as u64;
        (entry.number, entry.thrown) = (self.length, self.dice_told);
        self.undo.note(&entry, self.battle.capabilities());
        self.changes.entries.push(entry);
        self.length += 1;
    }

    /// Writes a deed and its events. The end of an activation closes an entry, with the position.
    pub(super) fn log_events(&mut self, kind: EntryKind, events: Vec<Event>) {
        events.iter().for_each(|event| self.seal(event));
        let closes = |event: &Event| {
            matches!(
                event,
                Event::ActivationEnded { .. }
                    | Event::RoundEnded { .. }
                    | Event::Deployed { .. }
                    | Event::Ended { .. }
            )
        };
        if events.iter().any(closes) {
            self.held = PerSide::default();
        }
        let is_ruling = matches!(kind, EntryKind::Amended { .. } | EntryKind::Supplied { .. });
        let mut kind = Some(kind);
        for events in events.split_inclusive(closes).chain(events.is_empty().then_some(&events[..]))
        {
            let has_map = events.last().is_some_and(closes) || is_ruling && kind.is_some();
            let position = has_map.then(|| self.battle.position());
            self.write(Entry {
                events: events.to_vec(),
                position,
                ..Entry::of(kind.take().unwrap_or(EntryKind::Continued))
            });
        }
        let is_written = self.battle.decisions().iter().any(|it| it.question.is_secret());
        let opens = |event: &Event| match event {
            Event::RoundBegan { .. } => is_written,
            event => matches!(event, Event::Activated { .. }),
        };
        if events.iter().any(opens) {
            self.keep_activation();
        }
    }

    /// Commits to the secret places of a force that has just been withheld.
    fn seal(&mut self, event: &Event) {
        let Event::Withheld { units } = event else { return };
        let place = |&unit| Some((unit, self.battle.off_map().place(unit)?));
        if let Some(places) = units.iter().map(place).collect::<Option<Vec<_>>>() {
            let commitment = self.dice.commitment_to(&sealed_text(self.length, &places));
            self.write(Entry::of(EntryKind::Sealed { units: units.clone(), commitment }));
        }
    }

    pub(super) fn keep_activation(&mut self) {
        let info = self.battle.info();
        let round = info.words.round.numbered(self.battle.position().round);
        let name = self.battle.decisions().into_iter().find_map(|asked| match asked.question {
            Question::Orders(group) => {
                let army = &info.armies[group.side].name;
                Some(format!("{round}, {army}: {}", info.group_name(group)))
            }
            Question::Write { .. } => Some(round.clone()),
            _ => None,
        });
        if name.is_none() {
            return;
        }
        self.changes.checkpoints.push(Checkpoint {
            entry: self.length,
            name,
            battle: self.battle.clone(),
        });
    }
}
