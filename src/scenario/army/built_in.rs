//! The lists that come with the program.

use crate::rules::RuleSet::{self, Impetus, Proconsul, Wrg};
use crate::scenario::spelling::same;

#[derive(Debug, Clone, Copy)]
pub struct BuiltIn {
    pub rules: RuleSet,
    /// Unique within its rule set.
    pub id: &'static str,
    pub text: &'static str,
}

macro_rules! lists {
    ($($rules:ident $folder:literal: $($id:literal),+;)+) => {
        &[$($(BuiltIn {
            rules: $rules,
            id: $id,
            text: include_str!(concat!("../../../assets/armies/", $folder, "/", $id, ".txt")),
        }),+),+]
    };
}

const BUILT_IN: &[BuiltIn] = lists! {
    Proconsul "proconsul": "romans", "gauls", "carthaginians", "macedonians", "parthians";
    Wrg "wrg": "romans", "britons", "macedonians", "persians";
    Impetus "impetus": "romans", "gauls", "macedonians", "persians", "english", "flemish";
};

impl BuiltIn {
    pub fn of(rules: RuleSet) -> impl Iterator<Item = &'static Self> {
        BUILT_IN.iter().filter(move |list| list.rules == rules)
    }

    pub fn find(rules: RuleSet, id: &str) -> Option<&'static Self> {
        Self::of(rules).find(|list| same(list.id, id) || same(list.title(), id))
    }

    pub fn title(&self) -> &'static str {
        self.text.lines().next().unwrap_or(self.id)
    }
}
