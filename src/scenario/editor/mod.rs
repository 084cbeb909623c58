//! A scenario file while it is edited. It need not be valid, or even whole.
//!
//! The text is the only state. An [`Edit`] rewrites the keys that it is about, so comments and
//! keys that the editor does not know stay as they are.

mod army;
mod fields;
mod forms;
mod ground;
mod lists;
mod overview;
mod problems;
mod references;
mod stands;
mod tables;
#[cfg(test)]
mod tests;
mod troops;

use serde::{Deserialize, Serialize};
use toml_edit::DocumentMut;

pub use self::ground::Brush;
pub use self::overview::Overview;
use self::tables::{List, Part};
use super::army::ListError;
use super::normalize::{Comments, straighten_with};
use super::pick_up::Mismatch;
use super::spelling::same;
use super::text::{self, Undecodable};
use super::{MAX_BYTES, MAX_STANDS};
use crate::board::{Board, Side, UnitId};
use crate::hex::{Direction, Facing, Hex};
use crate::rules::RuleSet;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Edit {
    Paint {
        brush: Brush,
        hexes: Vec<Hex>,
    },
    /// Takes the defences away if the first hex has them already.
    Defend {
        sides: Vec<Direction>,
        hexes: Vec<Hex>,
    },
    Resize {
        columns: Option<u8>,
        rows: Option<u8>,
    },
    /// Replaces the ground with that of a pick-up board.
    Generate {
        number: u32,
    },
    /// Replaces an army's troops, and draws them up along its edge.
    Bring {
        army: Side,
        list: army::Source,
    },
    /// Adds a stand from a line of an army's troops in each hex that is free.
    Place {
        army: Side,
        troops: usize,
        hexes: Vec<Hex>,
    },
    /// Each goes as far as it is from `from` to `to`.
    Move {
        ids: Vec<UnitId>,
        from: Hex,
        to: Hex,
    },
    Turn {
        ids: Vec<UnitId>,
        facing: Facing,
    },
    /// With no group, into a new one.
    Regroup {
        ids: Vec<UnitId>,
        group: Option<usize>,
    },
    RemoveStands {
        ids: Vec<UnitId>,
    },
    /// A new entry, about these stands if it is about any.
    Add {
        list: List,
        ids: Vec<UnitId>,
    },
    Remove {
        part: Part,
    },
    /// An empty value removes the key.
    Set {
        part: Part,
        key: String,
        value: String,
    },
    /// Adds the hexes or the stands of a block to a key, or takes them out if it has them all.
    Pick {
        part: Part,
        key: String,
        from: Hex,
        to: Hex,
    },
}

/// Why an edit was not made. It may quote a user's text.
#[derive(Debug, thiserror::Error)]
pub enum EditError {
    #[error("The file is not valid TOML. Correct its text first.")]
    NotToml,
    #[error("That text cannot be kept in a scenario file.")]
    Unwritable,
    #[error("That cannot be opened: {cause}. {}", cause.suggestion())]
    Undecodable {
        #[from]
        cause: Undecodable,
    },
    #[error("That is not in the file.")]
    Missing,
    #[error("A board has 1 to {} columns and 1 to {} rows.", Board::MAX_COLUMNS, Board::MAX_ROWS)]
    Size,
    #[error("{0} would be off the board.")]
    OffBoard(UnitId),
    #[error("{0} is in the way.")]
    InTheWay(UnitId),
    #[error("A battle has at most {MAX_STANDS} stands.")]
    TooManyStands,
    #[error("There is no room for another.")]
    Full,
    #[error("That name is taken.")]
    NameTaken,
    #[error("The list cannot be read: {0}")]
    List(#[from] ListError),
    #[error("{0}")]
    Army(#[from] Mismatch),
    #[error("The board has no room for that army. Make it larger.")]
    NoRoom,
}

#[derive(Debug, Default, Serialize)]
pub struct Edited {
    pub text: String,
    /// The entry that the edit added.
    added: Option<Part>,
    /// What was guessed or passed over in an army list.
    warnings: Vec<String>,
}

impl Edited {
    pub fn unchanged(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

/// The text of a file, in whatever encoding it has.
pub fn open(bytes: &[u8]) -> Result<String, EditError> {
    Ok(text::decode(bytes)?)
}

/// A clear board, and two armies with no troops.
pub fn blank(rules: RuleSet) -> String {
    let (columns, rows) = match rules {
        RuleSet::Proconsul => (12, 10),
        RuleSet::Impetus => (14, 12),
        RuleSet::Wrg => (16, 16),
    };
    let map = ground::drawing(&Board::plain(columns, rows), |_| '.');
    let (id, breaks_at) = (rules.id(), breaks_at(rules));
    let army =
        |name, facing| format!("[[army]]\nname = \"{name}\"\nfacing = \"{facing}\"\n{breaks_at}");
    format!(
        "rules = \"{id}\"\ntitle = \"New battle\"\nround_limit = 16\n\n\
         [board]\nmap = \"\"\"\n{map}\"\"\"\n\n{}\n{}",
        army("Red", "N"),
        army("Blue", "S"),
    )
}

/// The line that an army needs, if it needs one.
const fn breaks_at(rules: RuleSet) -> &'static str {
    match rules {
        RuleSet::Proconsul | RuleSet::Wrg => "breaks_at = \"1/2\"\n",
        RuleSet::Impetus => "",
    }
}

pub fn apply(text: &str, edit: Edit) -> Result<Edited, EditError> {
    if let Edit::Move { ids, .. }
    | Edit::Turn { ids, .. }
    | Edit::Regroup { ids, .. }
    | Edit::RemoveStands { ids }
    | Edit::Add { ids, .. } = &edit
        && ids.len() > 2 * MAX_STANDS
    {
        return Err(EditError::TooManyStands);
    }
    let mut draft = Draft::parse(text)?;
    let mut edited = Edited::default();
    match edit {
        Edit::Paint { brush, hexes } => draft.paint(brush, &hexes),
        Edit::Defend { sides, hexes } => draft.defend(&sides, &hexes),
        Edit::Resize { columns, rows } => draft.resize(columns, rows),
        Edit::Generate { number } => draft.generate(number),
        Edit::Bring { army, list } => draft.bring(army, &list).map(|it| edited.warnings = it),
        Edit::Place { army, troops, hexes } => draft.place(army, troops, &hexes),
        Edit::Move { ids, from, to } => draft.slide(&ids, from, to),
        Edit::Turn { ids, facing } => draft.turn(&ids, facing),
        Edit::Regroup { ids, group } => draft.regroup(&ids, group),
        Edit::RemoveStands { ids } => draft.remove_stands(&ids),
        Edit::Add { list, ids } => draft.add(list, &ids).map(|it| edited.added = Some(it)),
        Edit::Remove { part } => draft.remove_entry(part),
        Edit::Set { part, key, value } => draft.fill_in(part, &key, &value),
        Edit::Pick { part, key, from, to } => draft.pick(part, &key, from, to),
    }?;
    edited.text = draft.0.to_string();
    if edited.text.len() > MAX_BYTES || Draft::parse(&edited.text).is_err() {
        return Err(EditError::Unwritable);
    }
    Ok(edited)
}

struct Draft(DocumentMut);

/// Strict TOML, in which every line has the number that it had.
fn strict(text: &str) -> Result<String, EditError> {
    straighten_with(&open(text.as_bytes())?, Comments::Keep).map_err(|_| EditError::NotToml)
}

impl Draft {
    fn parse(text: &str) -> Result<Self, EditError> {
        strict(text)?.parse().map(Self).map_err(|_| EditError::NotToml)
    }

    fn rules(&self) -> RuleSet {
        let named = self.text(Part::BATTLE, "rules");
        let rules = RuleSet::ALL.into_iter().find(|rules| same(rules.id(), &named));
        rules.unwrap_or(RuleSet::Proconsul)
    }
}
