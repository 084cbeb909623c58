//! How the write-up names things. It keeps to the past tense and never says "was" of an army or a
//! unit, so that a name may be singular or plural.

use std::cell::Cell;

use crate::board::words::{Points, Strength};
use crate::board::{Side, Terrain, UnitId, Words};
use crate::hex::Hex;
use crate::record::Record;
use crate::report::working::count;
use crate::rules::{GroupId, Setting};

pub struct Voice<'a> {
    pub record: &'a Record,
    pub setting: &'a Setting,
    pub words: Words,
    /// How often each kind of phrase has been used.
    uses: [Cell<usize>; 16],
    /// Differs from battle to battle.
    whim: usize,
}

/// The kinds of phrase that come in several wordings.
#[derive(Clone, Copy)]
pub enum Phrase {
    Lull,
    Advance,
    Waiting,
    Missiles,
    Misses,
    Charge,
    Melee,
    Repulse,
    Rout,
    Slaughter,
    Stalemate,
    Shot,
    Score,
    Place,
}

/// With a capital and a full stop.
pub fn sentence(words: impl AsRef<str>) -> String {
    capital(words.as_ref()) + "."
}

pub fn capital(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// "a, b and c".
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Small numbers are spelt out.
pub fn spelt(number: usize) -> String {
    let words =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"];
    words.get(number).map_or_else(|| number.to_string(), |&word| word.to_owned())
}

pub fn several(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", spelt(number), if number == 1 { one } else { many })
}

/// "Romans" and "Iceni" are peoples; "Rome", "Pyrrhus" and "Hannibal's veterans" take no article.
fn is_a_people(name: &str) -> bool {
    let ends = |endings: &[&str]| endings.iter().any(|ending| name.ends_with(ending));
    ends(&["s", "i", "ae", "men"])
        && !ends(&["us", "ss", "is", "os"])
        && !name.contains(['\'', '’'])
}

fn with_article(name: &str) -> String {
    let is_bare =
        !name.to_lowercase().starts_with("the ") && !name.contains("'s ") && !name.contains("’s ");
    if is_bare { format!("the {name}") } else { name.to_owned() }
}

impl<'a> Voice<'a> {
    pub fn new(record: &'a Record) -> Self {
        let (setting, uses) = (&record.setting, Default::default());
        let opening = record.log.iter().flat_map(|entry| entry.dice()).take(4);
        let whim = opening.map(|die| usize::from(die.pips())).sum();
        Self { record, setting, words: setting.words, uses, whim }
    }

    /// The wordings take turns, so that none comes twice running.
    pub fn vary<T, const N: usize>(&self, phrase: Phrase, wordings: [T; N]) -> T {
        let uses = &self.uses[phrase as usize];
        let turn = (uses.replace(uses.get() + 1) + self.whim) % N;
        wordings.into_iter().nth(turn).expect("the turn is less than N")
    }

    /// "the Romans", "Rome".
    pub fn army(&self, side: Side) -> String {
        let name = &self.setting.armies[side].name;
        if is_a_people(name) { with_article(name) } else { name.clone() }
    }

    /// "the Romans'", "Rome's".
    pub fn armys(&self, side: Side) -> String {
        let army = self.army(side);
        let mark = if is_a_people(&army) && army.ends_with('s') { "'" } else { "'s" };
        army + mark
    }

    /// "the Gauls' Riders".
    pub fn group(&self, group: GroupId) -> String {
        format!("{} {}", self.armys(group.side), self.setting.group_name(group))
    }

    pub fn general_of(&self, group: GroupId) -> Option<(UnitId, &str)> {
        let mut generals = self.setting.armies[group.side].generals.iter();
        generals.find(|it| it.group == group.index).map(|it| (it.id, it.name.as_str()))
    }

    /// "the Warband (W2)".
    pub fn unit(&self, unit: UnitId) -> String {
        match self.setting.unit_name(unit) {
            "" => unit.to_string(),
            name => format!("{} ({unit})", with_article(name)),
        }
    }

    /// "the Gauls' Warband (W2)".
    pub fn unit_of_army(&self, unit: UnitId) -> String {
        let Some((group, named)) = self.setting.find(unit) else { return unit.to_string() };
        // "Roman cavalry" says whose it is.
        let stem: String = self.setting.armies[group.side].name.chars().take(4).collect();
        match named.name.starts_with(&stem) || with_article(&named.name) == named.name {
            true => self.unit(unit),
            false => format!("{} {} ({unit})", self.armys(group.side), named.name),
        }
    }

    /// " near Beacon Hill", " in the woods", or nothing.
    pub fn place(&self, hex: Hex) -> String {
        let board = &self.setting.board;
        let label = board.labels.iter().min_by_key(|label| label.hex.distance(hex));
        if let Some(label) = label.filter(|label| label.hex.distance(hex) <= 2) {
            return format!(" {} {}", self.vary(Phrase::Place, ["near", "by"]), label.text);
        }
        match board.terrain(hex) {
            Terrain::Clear if board.height(hex) > 0 => " on the high ground".to_owned(),
            Terrain::Clear => String::new(),
            terrain => format!(" in the {}", terrain.name()),
        }
    }

    pub fn rounds(&self, number: u16) -> String {
        let name = self.words.round.name();
        several(number.into(), name, &format!("{name}s"))
    }

    pub fn strength(&self, number: u32) -> String {
        match self.words.strength {
            Strength::Points => format!("{number} SP"),
            Strength::Figures => count(number, "figure", "figures"),
            Strength::Vbu => format!("{number} VBU"),
        }
    }

    pub fn points(&self, number: u16) -> String {
        let name = self.words.points.name();
        count(number, name, &format!("{name}s"))
    }

    pub fn armies_break(&self) -> bool {
        self.words.points == Points::Break
    }

    /// The headings for strength and for points.
    pub fn measures(&self) -> [String; 2] {
        let strength = self.strength(0);
        [strength.trim_start_matches("0 ").to_owned(), format!("{}s", self.words.points.name())]
            .map(|it| capital(&it))
    }
}
