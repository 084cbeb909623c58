//! One line of the record, and runs of them.

use serde::{Deserialize, Serialize};

use crate::board::{PerSide, Position, Side, UnitId};
use crate::dice::{Commitment, Die, Seed};
use crate::rules::{Action, Amendment, Event};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    /// Its place in the log, from 0.
    pub number: u32,
    /// How many dice the seed in use has thrown, this entry's included.
    pub thrown: u64,
    #[serde(rename = "deed")]
    pub kind: EntryKind,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<Event>,
    /// Kept wherever a map is posted: at the start, after each activation, and at the end.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<Position>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "deed", rename_all = "snake_case")]
pub enum EntryKind {
    /// The dice from here on come from the seed with this hash.
    Committed {
        commitment: Commitment,
    },
    /// Something from a player was stirred into the dice.
    Stirred {
        side: Side,
        text: String,
    },
    /// The next dice show these faces, whatever the seed says. It replaces any still waiting.
    Supplied {
        umpire: String,
        dice: Vec<Die>,
    },
    /// The secret places of these units have this hash.
    Sealed {
        units: Vec<UnitId>,
        /// Programs find the seed's entry by its field `commitment`.
        #[serde(rename = "seal")]
        commitment: Commitment,
    },
    /// The entries so far came from a file, which named these players. A new seed follows.
    Imported {
        players: PerSide<Vec<String>>,
    },
    /// Play starts, or starts again after an import.
    Began,
    Acted {
        side: Side,
        action: Action,
        by: Agent,
    },
    /// The events that followed the end of an activation without anybody being asked.
    Continued,
    Amended {
        umpire: String,
        amendment: Amendment,
    },
    /// `group` is `None` for the commander-in-chief's seat.
    Reseated {
        side: Side,
        group: Option<u8>,
        player: String,
        umpire: Option<String>,
    },
    /// The entries from number `to` up to this one are void. Their dice stay thrown.
    Rewound {
        to: u32,
        by: Rewinder,
    },
    /// `thrown` is the dice's own count, which shows up any that no event tells of.
    Revealed {
        seed: Seed,
        thrown: u64,
    },
}

/// Who took an action. A standing order is secret, so its answers are its player's.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Agent {
    Player,
    Computer,
    Deadline,
    Umpire(String),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rewinder {
    /// Nothing had come of it yet.
    Player(Side),
    /// The other side agreed.
    Consent(Side),
    Umpire(String),
}

impl Entry {
    /// It gets its number and its count of dice when it is written.
    pub const fn of(kind: EntryKind) -> Self {
        Self { number: 0, thrown: 0, kind, events: Vec::new(), position: None }
    }

    pub fn dice(&self) -> Vec<Die> {
        self.events.iter().flat_map(Event::dice).collect()
    }
}

/// Entries that follow one another, with their numbers in the record.
#[derive(Debug, Clone, Copy)]
pub struct Log<'a> {
    first: u32,
    entries: &'a [Entry],
}

impl<'a> Log<'a> {
    pub const fn new(first: u32, entries: &'a [Entry]) -> Self {
        Self { first, entries }
    }

    /// The entries that no rewind among them has made void, oldest first.
    pub fn in_effect(self) -> Vec<&'a Entry> {
        let mut void_from = usize::MAX;
        let mut in_effect = Vec::new();
        for (index, entry) in self.entries.iter().enumerate().rev() {
            // Who sits where, and what the dice depend on, outlast a rewind.
            let is_play = matches!(
                entry.kind,
                EntryKind::Acted { .. }
                    | EntryKind::Sealed { .. }
                    | EntryKind::Continued
                    | EntryKind::Amended { .. }
                    | EntryKind::Rewound { .. }
            );
            if index < void_from || !is_play {
                in_effect.push(entry);
            }
            if let EntryKind::Rewound { to, .. } = entry.kind {
                void_from = void_from.min(to.saturating_sub(self.first) as usize);
            }
        }
        in_effect.reverse();
        in_effect
    }

    /// The standing entries in runs that each end with a position. The last may have none yet.
    pub fn chapters(self) -> Vec<Vec<&'a Entry>> {
        self.in_effect()
            .split_inclusive(|entry| entry.position.is_some())
            .map(<[_]>::to_vec)
            .collect()
    }
}
