//! The keys that the editor has a control for. Whether a value is right is for the readers to say.

use serde::Serialize;

use super::tables::List;
use crate::hex::Facing;
use crate::rules::{RuleSet, impetus, proconsul};
use crate::scenario::proconsul::troops::{CLASSES, DRILLS, TEMPERS};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "control", content = "options", rename_all = "snake_case")]
pub enum Control {
    Text,
    Paragraphs,
    /// A whole number, or text such as `5/4`.
    Figure,
    Figures,
    /// What a tick writes.
    Flag(bool),
    /// Each word with its label.
    OneOf(Vec<(String, String)>),
    AnyOf(Vec<String>),
    Hexes,
    Stands,
    /// For a key that the editor does not know.
    Toml,
}

/// Its key, its label and its control.
pub type Field = (&'static str, &'static str, Control);

fn one_of<T: ToString>(words: impl IntoIterator<Item = T>) -> Control {
    Control::OneOf(words.into_iter().map(|it| (it.to_string(), it.to_string())).collect())
}

fn coded(words: impl IntoIterator<Item = (&'static str, &'static str)>) -> Control {
    Control::OneOf(words.into_iter().map(|(code, name)| (code.into(), name.into())).collect())
}

/// What the rules call an entry of a list, if they have such entries.
pub const fn title(rules: RuleSet, list: List) -> Option<&'static str> {
    Some(match (list, rules) {
        (List::Objective | List::Defences, RuleSet::Impetus)
        | (List::Strongpoint | List::Modifier, RuleSet::Impetus | RuleSet::Wrg) => return None,
        (List::Battle, _) => "Battle",
        (List::Board, _) => "Board",
        (List::Labels, _) => "Place name",
        (List::Defences, _) => "Defences",
        (List::Army, _) => "Army",
        (List::Troops { .. }, _) => "Troops",
        (List::Group { .. }, _) => "Group",
        (List::General { .. }, _) => "General",
        (List::Stands { .. }, _) => "Stands",
        (List::Objective, _) => "Objective",
        (List::Strongpoint | List::Assault { .. }, _) => "Strongpoint",
        (List::Modifier, _) => "Dice modifier",
        (List::Ambush, _) => "Ambush",
        (List::Arrival, _) => "Late arrival",
    })
}

pub fn fields(rules: RuleSet, list: List, armies: &[String]) -> Vec<Field> {
    let own = match rules {
        RuleSet::Proconsul => of_proconsul(list, armies),
        RuleSet::Impetus => of_impetus(list),
        RuleSet::Wrg => of_wrg(list),
    };
    [shared(list), own].concat()
}

fn shared(list: List) -> Vec<Field> {
    use Control::{AnyOf, Figure, Flag, Hexes, Paragraphs, Stands, Text};
    let (name, facing) = (("name", "Name", Text), ("facing", "Facing", one_of(Facing::ALL)));
    match list {
        List::Battle => vec![
            ("title", "Title", Text),
            ("briefing", "Briefing", Paragraphs),
            ("round_limit", "Last round", Figure),
        ],
        List::Board | List::Assault { .. } => Vec::new(),
        List::Labels => vec![name, ("at", "Hexes", Hexes)],
        List::Defences => vec![("at", "Hexes", Hexes), ("sides", "Sides", Text)],
        List::Army => vec![name, facing, ("zone", "Zone for free deployment", Hexes)],
        List::Troops { .. } | List::General { .. } | List::Group { .. } => vec![name],
        List::Stands { .. } => {
            vec![("id", "Ids", Text), ("troops", "Troops", Text), ("at", "Hexes", Text), facing]
        }
        List::Objective | List::Strongpoint => vec![("at", "Hexes", Hexes)],
        List::Modifier => {
            vec![name, ("stands", "For these stands", Stands), ("at", "In these hexes", Hexes)]
        }
        List::Ambush => {
            vec![
                ("stands", "Stands", Stands),
                ("at", "Places that the owner chooses from (optional)", Hexes),
            ]
        }
        List::Arrival => vec![
            ("stands", "Stands", Stands),
            ("edges", "Edges (N is the top)", AnyOf(["N", "E", "S", "W"].map(String::from).into())),
            ("round", "Round", Figure),
            ("flank_march", "Flank march: may be late", Flag(true)),
        ],
    }
}

fn of_proconsul(list: List, armies: &[String]) -> Vec<Field> {
    use Control::{Figure, Figures, Flag, Stands, Text};
    use proconsul::Weapon::{Bow, Engine, Javelin, Sling};
    match list {
        List::Battle => vec![
            ("moving_penalty", "Moving costs fire dice for", one_of(["everyone", "foot bowmen"])),
            ("reaction_tests", "Reaction tests", Flag(true)),
        ],
        List::Army => vec![
            ("breaks_at", "Breaks at", Text),
            ("training", "Training", one_of(["good", "poor"])),
        ],
        List::Troops { .. } => vec![
            (
                "category",
                "Category",
                coded(proconsul::Category::ALL.map(|it| (it.code(), it.name()))),
            ),
            ("class", "Class", one_of(CLASSES.map(|it| it.0))),
            ("mp", "Move (MP)", Figure),
            ("sp", "Strength (SP)", Figure),
            ("if", "Impact (IF)", Figure),
            ("bp", "Break points", Figure),
            ("weapon", "Weapon", one_of([Javelin, Bow, Sling, Engine].map(|it| it.name()))),
            ("range", "Dice at 2, 3… hexes", Figures),
            ("impetuous", "Impetuous", one_of(TEMPERS.iter().take(2).map(|it| it.0))),
            ("drill", "Drill", one_of(DRILLS.map(|it| it.0))),
            ("sidesteps", "Sidesteps", Flag(true)),
        ],
        List::General { .. } => vec![("bonus", "Initiative bonus", Figure)],
        List::Objective => vec![
            ("held_by", "Held at the start by", one_of(armies)),
            ("needed_by", "Needed to win by", one_of(armies)),
            ("won_by", "Wins the battle at once for", one_of(armies)),
            ("any", "How many hexes are enough", Figure),
        ],
        List::Strongpoint => vec![
            ("garrison", "Only these may enter", Stands),
            ("attackers", "Only these may attack", Stands),
            ("most_loss", "Most SP lost in a test", Figure),
            ("assault.dice", "Dice added to attackers", Figure),
            ("assault.impact", "Attackers lose impact", Flag(false)),
            ("assault.disordered", "Attackers are disordered", Flag(true)),
            ("assault.supports", "One attacker at a time", Flag(false)),
            ("flanks", "No flank or rear", Flag(false)),
            ("cover", "Cover from fire", Flag(true)),
            ("overhead", "Shoots over stands", Flag(true)),
        ],
        List::Modifier => vec![("melee", "Melee dice", Figure), ("fire", "Fire dice", Figure)],
        _ => Vec::new(),
    }
}

fn of_impetus(list: List) -> Vec<Field> {
    use Control::{Figure, Flag};
    use impetus::Arms::{LongSpears, Pikes, Pilum};
    match list {
        List::Troops { .. } => vec![
            ("type", "Type", coded(impetus::Kind::ALL.map(|it| (it.code(), it.name())))),
            ("m", "Move (M)", Figure),
            ("vbu", "VBU", Figure),
            ("i", "Impetus (I)", Figure),
            ("vd", "VD", Figure),
            ("weapon", "Weapon", one_of(impetus::Weapon::ALL.map(|it| it.name()))),
            ("arms", "Arms", one_of([Pikes, LongSpears, Pilum].map(|it| it.name()))),
            ("block", "Two units deep", Flag(true)),
            ("impetuous", "Impetuous", Flag(true)),
            ("schiltron", "Schiltron", Flag(true)),
        ],
        _ => Vec::new(),
    }
}

fn of_wrg(list: List) -> Vec<Field> {
    use Control::{Figure, Hexes, Text};
    match list {
        List::Battle => {
            vec![("points_limit", "Most points in an army", Figure), ("fords", "Fords", Hexes)]
        }
        List::Army => vec![("breaks_at", "Breaks at", Text)],
        List::Troops { .. } => vec![
            ("list", "Figures, type, training, class, weapons", Text),
            ("ranks", "Ranks", Figure),
            ("beasts", "Beasts", one_of(["camels", "mules"])),
        ],
        List::Objective => vec![("points", "Points", Figure)],
        _ => Vec::new(),
    }
}

/// What a new entry begins with, as TOML.
pub const fn first_keys(rules: RuleSet, list: List) -> &'static str {
    match (list, rules) {
        (List::Troops { .. }, RuleSet::Proconsul) => {
            r#"name = "New troops", category = "HI", class = "B", mp = 1, sp = 5, if = 1, bp = 2"#
        }
        (List::Troops { .. }, RuleSet::Impetus) => {
            r#"name = "New troops", type = "FP", m = 5, vbu = 5, i = 1, vd = 2"#
        }
        (List::Troops { .. }, RuleSet::Wrg) => {
            r#"name = "New troops", list = "20 HI, regular, C, short spear""#
        }
        (List::Objective, RuleSet::Wrg) => "points = 100",
        (List::Modifier, _) => r#"name = "veterans", melee = 1"#,
        (List::Arrival, _) => r#"round = 3, edges = "W""#,
        _ => "",
    }
}
