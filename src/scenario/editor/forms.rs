//! Each table of a file as a form, and the edits that fill one in.

use itertools::Itertools;
use serde::Serialize;
use toml_edit::Value;

use super::fields::{self, Control};
use super::lists::{block, write_area};
use super::tables::{List, Part, inline, shown};
use super::troops::figure;
use super::{Draft, EditError};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::scenario::spelling::same;

/// In one table. The text has the rest.
const MAX_UNKNOWN_KEYS: usize = 12;
/// They are changed on the map.
const DRAWN: [&str; 3] = ["rules", "map", "heights"];

#[derive(Debug, Serialize)]
pub struct Form {
    pub part: Part,
    title: &'static str,
    pub fields: Vec<Field>,
}

#[derive(Debug, Serialize)]
pub struct Field {
    key: String,
    label: String,
    #[serde(flatten)]
    control: Control,
    value: String,
    /// The hexes that it names, or those of its stands.
    pub hexes: Vec<Hex>,
}

fn holds_tables(value: &Value) -> bool {
    value.is_inline_table() || value.as_array().is_some_and(|it| it.iter().any(holds_tables))
}

/// A strongpoint's form has the keys of its assault too.
fn resolve(part: Part, key: &str) -> (Part, &str) {
    match key.strip_prefix("assault.") {
        Some(key) => (List::Assault { strongpoint: part.index }.at(0), key),
        None => (part, key),
    }
}

impl Draft {
    pub fn all_parts(&self) -> Vec<Part> {
        let mut lists = vec![List::Battle, List::Board, List::Labels, List::Defences, List::Army];
        for army in Side::BOTH {
            lists.extend([List::Troops { army }, List::Group { army }]);
            for Part { index: group, .. } in self.parts(List::Group { army }) {
                lists.extend([List::General { army, group }, List::Stands { army, group }]);
            }
        }
        lists.into_iter().chain(List::SPECIAL_RULES).flat_map(|list| self.parts(list)).collect()
    }

    /// Each key with its label and its control.
    fn controls(&self, part: Part) -> Vec<(String, String, Control)> {
        let armies = Side::BOTH.map(|side| self.text(Part::army(side), "name"));
        let mut known = fields::fields(self.rules(), part.list, &armies);
        // A line of an army list stands in for the other keys of some troops.
        if self.value(part, "list").is_some() && known.iter().all(|it| it.0 != "list") {
            known.retain(|it| self.value(part, it.0).is_some());
            known.push(("list", "Its line, as in an army list", Control::Text));
        }
        let is_unknown = |key: &str| !DRAWN.contains(&key) && known.iter().all(|it| it.0 != key);
        let unknown = (self.table(part).into_iter().flat_map(|table| table.iter()))
            .filter(|(key, it)| {
                is_unknown(key) && it.as_value().is_some_and(|it| !holds_tables(it))
            })
            .map(|(key, _)| (key, key, Control::Toml))
            .take(MAX_UNKNOWN_KEYS);
        let all = known.iter().cloned().chain(unknown);
        all.map(|(key, label, control)| (key.to_owned(), label.to_owned(), control)).collect()
    }

    fn control(&self, part: Part, key: &str) -> Result<Control, EditError> {
        let control = self.controls(part).into_iter().find(|it| it.0 == key);
        control.map(|it| it.2).ok_or(EditError::Missing)
    }

    fn form_value(&self, part: Part, key: &str) -> Option<&Value> {
        let (part, key) = resolve(part, key);
        self.value(part, key)
    }

    pub fn form(&self, part: Part, hex_of: impl Fn(UnitId) -> Option<Hex>) -> Form {
        let field = |(key, label, control): (String, _, _)| Field {
            hexes: match control {
                Control::Hexes => self.hexes(part, &key),
                Control::Stands => {
                    self.stand_list(part, &key).ids.into_iter().filter_map(&hex_of).collect()
                }
                _ => Vec::new(),
            },
            value: match (&control, self.form_value(part, &key)) {
                (Control::Toml, Some(list @ Value::Array(_))) => list.to_string().trim().to_owned(),
                (_, value) => value.map(shown).unwrap_or_default(),
            },
            key,
            label,
            control,
        };
        let title = fields::title(self.rules(), part.list).unwrap_or("Not in these rules");
        Form { part, title, fields: self.controls(part).into_iter().map(field).collect() }
    }

    /// Empty text removes the key.
    pub fn set_text(&mut self, part: Part, key: &str, text: String) -> Result<(), EditError> {
        if text.is_empty() { self.unset(part, key) } else { self.set(part, key, text) }
    }

    pub fn fill_in(&mut self, part: Part, key: &str, typed: &str) -> Result<(), EditError> {
        let (control, typed) = (self.control(part, key)?, typed.trim());
        let (form, (part, key)) = (part, resolve(part, key));
        if self.table(part).is_none() {
            self.set(form, "assault", inline([]))?;
        }
        if key == "name" {
            // Other keys refer to it, so it cannot be taken away.
            if typed.is_empty() {
                return Ok(());
            }
            self.follow_name(part, typed)?;
        }
        let value = match control {
            _ if typed.is_empty() => return self.unset(part, key),
            Control::Paragraphs if typed.contains('\n') => format!("{typed}\n").into(),
            Control::Figure => figure(typed),
            Control::Figures => {
                typed.split([',', ' ']).filter(|it| !it.is_empty()).map(figure).collect()
            }
            Control::Flag(_) | Control::Toml => {
                typed.parse().unwrap_or_else(|_| Value::from(typed))
            }
            _ => typed.into(),
        };
        self.set(part, key, value)
    }

    pub fn pick(&mut self, part: Part, key: &str, from: Hex, to: Hex) -> Result<(), EditError> {
        fn toggled<T: Ord + Copy>(mut all: Vec<T>, picked: Vec<T>) -> Vec<T> {
            match picked.iter().all(|it| all.contains(it)) {
                true => all.retain(|it| !picked.contains(it)),
                false => all.extend(picked),
            }
            all.into_iter().sorted().dedup().collect()
        }
        let block = block(&self.board(), from, to);
        let text = match self.control(part, key)? {
            Control::Hexes => write_area(toggled(self.hexes(part, key), block)),
            Control::Stands => {
                let stands =
                    self.pieces().into_iter().filter(|it| it.is_stand() && block.contains(&it.hex));
                let mut list = self.stand_list(part, key);
                list.ids = toggled(list.ids, stands.map(|it| it.id).collect());
                list.text()
            }
            _ => return Err(EditError::Missing),
        };
        self.set_text(part, key, text)
    }

    pub fn add(&mut self, list: List, ids: &[UnitId]) -> Result<Part, EditError> {
        let stands = self.stands(ids).iter().map(|it| it.id).sorted().collect_vec();
        let mut entry =
            inline((!stands.is_empty()).then(|| ("stands", UnitId::list(&stands).into())));
        if let Ok(Value::InlineTable(keys)) =
            format!("{{ {} }}", fields::first_keys(self.rules(), list)).parse()
        {
            entry.extend(keys);
        }
        entry.fmt();
        let added = self.push(list, entry)?;
        let name = self.text(added, "name");
        if !name.is_empty() && self.is_name_taken(added, &name) {
            self.set(added, "name", format!("{name} {}", added.index + 1))?;
        }
        Ok(added)
    }

    /// A line of troops takes its stands with it.
    pub fn remove_entry(&mut self, part: Part) -> Result<(), EditError> {
        if let List::Troops { army } = part.list {
            let name = self.text(part, "name");
            let stands = self.pieces().into_iter().filter(|it| it.army == army && it.is_stand());
            let stands = stands.filter(|it| same(&self.text(it.part, "troops"), &name));
            self.remove_stands(&stands.map(|it| it.id).collect_vec())?;
        }
        self.remove(part)
    }
}
