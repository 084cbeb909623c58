//! The scenarios that come with Lictor.

use std::sync::LazyLock;

use crate::board::PerSide;
use crate::rules::{Battle, RuleSet};

/// The scenario that teaches the game.
pub const DEFAULT: &str = "first-battle";

macro_rules! embed {
    ($($id:literal),* $(,)?) => {
        [$(($id, include_str!(concat!("../../assets/scenarios/", $id, ".toml")))),*]
    };
}

/// The default first, and then by rule set and date.
pub(super) const FILES: &[(&str, &str)] = &embed![
    "first-battle",
    "telamon",
    "trebia",
    "cynoscephalae",
    "magnesia",
    "carrhae",
    "alesia",
    "mons-graupius",
    "tapae",
    "chaeronea",
    "adrianople",
    "falkirk",
    "medway",
    "hydaspes",
    "nisibis",
];

#[derive(Debug)]
pub struct BuiltIn {
    pub id: &'static str,
    /// Its file, for a player to start his own from.
    pub text: &'static str,
    pub rules: RuleSet,
    pub title: String,
    /// The first sentence of its briefing.
    pub summary: String,
    pub armies: PerSide<String>,
    pub stands: PerSide<usize>,
    battle: Battle,
}

impl BuiltIn {
    fn new(id: &'static str, text: &'static str) -> Self {
        let battle = super::read(text.as_bytes()).expect("the built-in scenarios are valid");
        let info = battle.info();
        Self {
            id,
            text,
            rules: battle.rules(),
            title: info.title.clone(),
            summary: info.summary().to_owned(),
            armies: PerSide::from_fn(|side| info.armies[side].name.clone()),
            stands: PerSide::from_fn(|side| info.armies[side].units.len()),
            battle,
        }
    }

    /// With every stand on the map from the start.
    #[cfg(test)]
    pub fn in_plain_view(&self) -> Battle {
        let is_withheld =
            |table: &&str| table.starts_with("[[ambush") || table.starts_with("[[arrival");
        let tables = Vec::from_iter(self.text.split("\n\n").filter(|table| !is_withheld(table)));
        super::read(tables.join("\n\n").as_bytes()).unwrap()
    }

    /// A battle not yet begun.
    pub fn battle(&self) -> Battle {
        self.battle.clone()
    }
}

pub fn built_in() -> &'static [BuiltIn] {
    static ALL: LazyLock<Vec<BuiltIn>> =
        LazyLock::new(|| FILES.iter().map(|&(id, text)| BuiltIn::new(id, text)).collect());
    &ALL
}

/// By its id or its title, in any letter case and with spaces for hyphens.
pub fn find(name: &str) -> Option<&'static BuiltIn> {
    let is_name = |known: &str| super::spelling::same(known, name.trim());
    built_in().iter().find(|scenario| is_name(scenario.id) || is_name(&scenario.title))
}

/// What to say to someone who asked for a built-in scenario that there is not.
pub fn suggest(name: &str) -> String {
    let ids: Vec<_> = FILES.iter().map(|&(id, _)| id).collect();
    super::spelling::suggest(name, &ids)
}
