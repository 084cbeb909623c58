//! Finding and changing the tables of a file, however each is written: `[[army]]`, a list of
//! `{ … }`, or one alone.

use serde::{Deserialize, Serialize};
use toml_edit::{Array, ArrayOfTables, InlineTable, Item, RawString, TableLike, Value};

use super::{Draft, EditError};
use crate::board::Side;

/// Longer than any valid name or title.
const LONGEST_TEXT: usize = 64;

/// A key that holds tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "key", rename_all = "snake_case")]
pub enum List {
    /// The top of the file.
    Battle,
    Board,
    Labels,
    Defences,
    Army,
    Troops {
        army: Side,
    },
    Group {
        army: Side,
    },
    General {
        army: Side,
        group: usize,
    },
    Stands {
        army: Side,
        group: usize,
    },
    Objective,
    Strongpoint,
    Assault {
        strongpoint: usize,
    },
    Modifier,
    Ambush,
    Arrival,
}

/// One table of a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    #[serde(flatten)]
    pub list: List,
    pub index: usize,
}

impl Part {
    pub const BATTLE: Self = List::Battle.at(0);
    pub const BOARD: Self = List::Board.at(0);

    pub const fn army(side: Side) -> Self {
        List::Army.at(side as usize)
    }

    pub fn find(self, top: &Item) -> Option<&Item> {
        let Some((parent, key)) = self.list.place() else {
            return (self.index == 0).then_some(top);
        };
        let list = parent.find(top)?.get(key)?;
        let is_alone = list.is_table_like() && self.index == 0;
        if is_alone { Some(list) } else { list.get(self.index).filter(|it| it.is_table_like()) }
    }

    fn find_mut(self, top: &mut Item) -> Option<&mut Item> {
        let Some((parent, key)) = self.list.place() else {
            return (self.index == 0).then_some(top);
        };
        let list = parent.find_mut(top)?.as_table_like_mut()?.get_mut(key)?;
        let is_alone = list.is_table_like() && self.index == 0;
        if is_alone { Some(list) } else { list.get_mut(self.index).filter(|it| it.is_table_like()) }
    }
}

impl List {
    pub const SPECIAL_RULES: [Self; 5] =
        [Self::Objective, Self::Ambush, Self::Arrival, Self::Strongpoint, Self::Modifier];

    pub const fn at(self, index: usize) -> Part {
        Part { list: self, index }
    }

    /// The table that holds it, and its key there.
    const fn place(self) -> Option<(Part, &'static str)> {
        Some(match self {
            Self::Battle => return None,
            Self::Board => (Part::BATTLE, "board"),
            Self::Labels => (Part::BOARD, "labels"),
            Self::Defences => (Part::BOARD, "defences"),
            Self::Army => (Part::BATTLE, "army"),
            Self::Troops { army } => (Part::army(army), "troops"),
            Self::Group { army } => (Part::army(army), "group"),
            Self::General { army, group } => (Self::Group { army }.at(group), "general"),
            Self::Stands { army, group } => (Self::Group { army }.at(group), "stands"),
            Self::Objective => (Part::BATTLE, "objective"),
            Self::Strongpoint => (Part::BATTLE, "strongpoint"),
            Self::Assault { strongpoint } => (Self::Strongpoint.at(strongpoint), "assault"),
            Self::Modifier => (Part::BATTLE, "modifier"),
            Self::Ambush => (Part::BATTLE, "ambush"),
            Self::Arrival => (Part::BATTLE, "arrival"),
        })
    }

    /// No fewer than a valid file can have. The rest are passed over, which bounds the work.
    const fn most(self) -> usize {
        match self {
            Self::Battle | Self::Board | Self::General { .. } => 1,
            Self::Army => 2,
            Self::Group { .. } => 8,
            Self::Troops { .. } => 150,
            Self::Stands { .. } => super::MAX_STANDS,
            _ => 50,
        }
    }

    /// Whether a new one is written under headings such as `[[army]]`.
    fn has_headings(self) -> bool {
        matches!(self, Self::Group { .. }) || self.place().is_some_and(|it| it.0 == Part::BATTLE)
    }
}

pub fn inline<'k>(keys: impl IntoIterator<Item = (&'k str, Value)>) -> InlineTable {
    keys.into_iter().collect()
}

/// A value as it is typed into a form.
pub fn shown(value: &Value) -> String {
    match value {
        Value::String(text) => text.value().clone(),
        Value::Array(entries) => entries.iter().map(shown).collect::<Vec<_>>().join(", "),
        _ => value.clone().decorated("", "").to_string(),
    }
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}

/// On a line of its own. A comment after the last entry stays with that entry.
fn append(array: &mut Array, entry: Value) {
    let before = format!("{}\n  ", raw(Some(array.trailing())).trim_end());
    if let Some(last) =
        array.iter_mut().last().filter(|it| raw(it.decor().suffix()).trim().is_empty())
    {
        last.decor_mut().set_suffix("");
    }
    array.push_formatted(entry.decorated(before, ""));
    array.set_trailing_comma(true);
    array.set_trailing("\n");
}

/// The comments before an entry are kept, since they may be about its neighbours.
fn take_out(array: &mut Array, index: usize) {
    let removed = array.remove(index);
    let comments = raw(removed.decor().prefix()).trim_end();
    if comments.is_empty() {
        return;
    }
    match array.get_mut(index) {
        Some(next) => {
            let before = format!("{comments}\n  {}", raw(next.decor().prefix()).trim_start());
            next.decor_mut().set_prefix(before);
        }
        None => {
            array.set_trailing(format!("{comments}\n{}", raw(Some(array.trailing())).trim_start()))
        }
    }
}

impl Draft {
    pub fn table(&self, part: Part) -> Option<&dyn TableLike> {
        part.find(self.0.as_item())?.as_table_like()
    }

    fn item_mut(&mut self, part: Part) -> Result<&mut Item, EditError> {
        part.find_mut(self.0.as_item_mut()).ok_or(EditError::Missing)
    }

    fn table_mut(&mut self, part: Part) -> Result<&mut dyn TableLike, EditError> {
        self.item_mut(part)?.as_table_like_mut().ok_or(EditError::Missing)
    }

    pub fn parts(&self, list: List) -> Vec<Part> {
        let all = (0..list.most()).map(|index| list.at(index));
        all.take_while(|&part| self.table(part).is_some()).collect()
    }

    pub fn value(&self, part: Part, key: &str) -> Option<&Value> {
        self.table(part)?.get(key)?.as_value()
    }

    /// A name or a word, or nothing if the key is not there. It is cut short, since it may be
    /// wanted once for every stand.
    pub fn text(&self, part: Part, key: &str) -> String {
        match self.value(part, key) {
            Some(Value::String(text)) => text.value().trim().chars().take(LONGEST_TEXT).collect(),
            Some(Value::Integer(number)) => number.value().to_string(),
            _ => String::new(),
        }
    }

    pub fn copy(&self, part: Part) -> Result<InlineTable, EditError> {
        let keys = self.table(part).ok_or(EditError::Missing)?.iter();
        let mut copy = inline(keys.filter_map(|(key, it)| Some((key, it.as_value()?.clone()))));
        copy.fmt();
        Ok(copy)
    }

    /// The comments around the key stay.
    pub fn set(&mut self, part: Part, key: &str, new: impl Into<Value>) -> Result<(), EditError> {
        let (table, mut new) = (self.table_mut(part)?, new.into());
        if let Some(old) = table.get_mut(key).and_then(Item::as_value_mut) {
            *new.decor_mut() = old.decor().clone();
            *old = new;
            return Ok(());
        }
        table.insert(key, Item::Value(new));
        self.respace(part)
    }

    pub fn unset(&mut self, part: Part, key: &str) -> Result<(), EditError> {
        match self.table_mut(part)?.remove(key) {
            Some(_) => self.respace(part),
            None => Ok(()),
        }
    }

    fn respace(&mut self, part: Part) -> Result<(), EditError> {
        let table = self.item_mut(part)?.as_inline_table_mut();
        let is_one_line = |it: &&mut InlineTable| {
            it.iter().all(|(key, value)| {
                let before = it.key(key).and_then(|key| key.leaf_decor().prefix());
                !raw(before).contains('\n') && !raw(value.decor().suffix()).contains('\n')
            })
        };
        table.filter(is_one_line).into_iter().for_each(InlineTable::fmt);
        Ok(())
    }

    pub fn push(&mut self, list: List, entry: InlineTable) -> Result<Part, EditError> {
        let added = list.at(self.parts(list).len());
        let (parent, key) =
            list.place().filter(|_| added.index < list.most()).ok_or(EditError::Full)?;
        self.push_under(parent, key, entry, list.has_headings()).map(|()| added)
    }

    pub fn push_under(
        &mut self,
        parent: Part,
        key: &str,
        entry: InlineTable,
        likes_headings: bool,
    ) -> Result<(), EditError> {
        let has_headings = likes_headings && self.item_mut(parent)?.is_table();
        let empty = match has_headings {
            true => Item::ArrayOfTables(ArrayOfTables::new()),
            false => Item::Value(Array::new().into()),
        };
        let list = self.table_mut(parent)?.entry(key).or_insert(empty);
        if list.is_table_like() {
            *list = match std::mem::take(list) {
                Item::Table(alone) => Item::ArrayOfTables(ArrayOfTables::from_iter([alone])),
                alone => Item::Value(Value::from_iter(alone.into_value())),
            };
        }
        match list {
            Item::ArrayOfTables(tables) => tables.push(entry.into_table()),
            Item::Value(Value::Array(array)) => append(array, entry.into()),
            _ => return Err(EditError::Missing),
        }
        Ok(())
    }

    /// The later entries of its list move up.
    pub fn remove(&mut self, part: Part) -> Result<(), EditError> {
        self.item_mut(part)?;
        let (parent, key) = part.list.place().ok_or(EditError::Missing)?;
        match self.table_mut(parent)?.get_mut(key) {
            Some(Item::ArrayOfTables(tables)) if tables.len() > 1 => {
                drop(tables.remove(part.index))
            }
            Some(Item::Value(Value::Array(array))) if array.len() > 1 => {
                take_out(array, part.index)
            }
            _ => self.unset(parent, key)?,
        }
        Ok(())
    }
}
