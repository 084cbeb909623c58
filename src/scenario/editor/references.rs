//! Keys that refer to stands, troops or armies, and must follow them when they change.

use itertools::Itertools;

use super::lists::read_anyway;
use super::tables::{List, Part, shown};
use super::{Draft, EditError, MAX_STANDS};
use crate::board::UnitId;
use crate::scenario::places;
use crate::scenario::spelling::same;

/// In a list with names in it. The rest is kept as it is, unread.
const MAX_PARTS: usize = 20;
/// Of the special rules.
const STAND_KEYS: [&str; 3] = ["stands", "garrison", "attackers"];

/// A special rule's stands: `Archers, foot, L1-L4`.
pub struct StandList {
    names: Vec<String>,
    pub ids: Vec<UnitId>,
}

impl StandList {
    pub fn text(&self) -> String {
        let ids = UnitId::list(&self.ids);
        self.names.iter().chain([&ids]).filter(|it| !it.is_empty()).join(", ")
    }
}

impl Draft {
    pub fn stand_list(&self, part: Part, key: &str) -> StandList {
        let mut list = StandList { names: Vec::new(), ids: self.ids(part, key) };
        let mixed =
            self.value(part, key).filter(|_| list.ids.is_empty()).map(shown).unwrap_or_default();
        for word in mixed.splitn(MAX_PARTS, ',').map(str::trim).filter(|it| !it.is_empty()) {
            let toml = format!("it = {}", toml_edit::Value::from(word));
            match read_anyway(&toml, |top| places::ids(top.get("it")?)) {
                Some(ids) => list.ids.extend(ids),
                None => list.names.push(word.to_owned()),
            }
        }
        list.ids = list.ids.into_iter().unique().take(MAX_STANDS).collect();
        list
    }

    fn special_rules(&self) -> Vec<Part> {
        List::SPECIAL_RULES.map(|list| self.parts(list)).concat()
    }

    /// A rule that was only about these stands goes too.
    pub fn forget_stands(&mut self, ids: &[UnitId]) -> Result<(), EditError> {
        for (rule, key) in
            self.special_rules().into_iter().rev().cartesian_product(STAND_KEYS.into_iter().rev())
        {
            let mut list = self.stand_list(rule, key);
            if list.ids.extract_if(.., |id| ids.contains(id)).count() == 0 {
                continue;
            }
            let has_hexes = rule.list == List::Modifier && self.value(rule, "at").is_some();
            match list.text() {
                left if left.is_empty() && key == "stands" && !has_hexes => self.remove(rule)?,
                left => self.set_text(rule, key, left)?,
            }
        }
        Ok(())
    }

    /// To be called before an army or a line of troops is given its new name.
    pub fn follow_name(&mut self, renamed: Part, new: &str) -> Result<(), EditError> {
        if !matches!(renamed.list, List::Army | List::Troops { .. }) {
            return Ok(());
        } else if self.is_name_taken(renamed, new) {
            return Err(EditError::NameTaken);
        }
        let old = self.text(renamed, "name");
        for part in self.all_parts() {
            let keys: &[&str] = match (renamed.list, part.list) {
                (List::Troops { army }, List::Stands { army: its, .. }) if army == its => {
                    &["troops"]
                }
                (List::Army, List::Objective) => &["held_by", "needed_by", "won_by"],
                _ => &[],
            };
            for key in keys {
                if self.value(part, key).is_some() && same(&self.text(part, key), &old) {
                    self.set(part, key, new)?;
                }
            }
        }
        for (rule, key) in self.special_rules().into_iter().cartesian_product(STAND_KEYS) {
            let mut list = self.stand_list(rule, key);
            if let Some(name) = list.names.iter_mut().find(|it| same(it, &old)) {
                new.clone_into(name);
                self.set(rule, key, list.text())?;
            }
        }
        Ok(())
    }

    /// By another entry of the same list.
    pub fn is_name_taken(&self, part: Part, name: &str) -> bool {
        self.parts(part.list).into_iter().any(|it| it != part && same(&self.text(it, "name"), name))
    }
}
