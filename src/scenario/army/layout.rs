//! The columns of a list, and the header line that may name them.

use itertools::Itertools;

use crate::scenario::spelling::{quoted, same};

/// A column of numbers.
#[derive(Debug, PartialEq, Eq)]
pub struct Stat {
    /// The rulebook's name comes first.
    pub names: &'static [&'static str],
    /// It may be left blank.
    pub optional: bool,
    /// Added to the complaint that a header lacks it.
    pub when_missing: &'static str,
}

impl Stat {
    pub const fn required(names: &'static [&'static str]) -> Self {
        Self { names, optional: false, when_missing: "" }
    }

    pub const fn optional(names: &'static [&'static str]) -> Self {
        Self { names, optional: true, when_missing: "" }
    }

    pub const fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn named(stats: &'static [Self], word: &str) -> Option<&'static Self> {
        let word = word.trim_end_matches(['.', ':']);
        stats.iter().find(|stat| stat.names.iter().any(|name| same(name, word)))
    }
}

/// A column of yes and no, and the note that each stands for.
#[derive(Debug, PartialEq, Eq)]
pub struct Flag {
    headings: &'static str,
    pub yes: &'static str,
    pub no: &'static str,
}

const fn flag(headings: &'static str, yes: &'static str, no: &'static str) -> Flag {
    Flag { headings, yes, no }
}

static FLAGS: [Flag; 12] = [
    flag("general|generale|gen|commander|comandante|leader|C-in-C", "general", ""),
    flag("impetuous|impetuoso|impetuosi|impetuosa", "impetuous", ""),
    flag("pilum|pila", "pilum", ""),
    flag("pike|pikes|picca|picche", "pikes", ""),
    flag("long spear|long spears|lancia lunga", "long spear", ""),
    flag("javelin|javelins|giavellotto|giavellotti", "javelin", ""),
    flag("sling|slings|fionda", "sling", ""),
    flag("bow|bows", "bow", ""),
    flag("schiltron", "schiltron", ""),
    flag("shield|shields|shielded|scudo", "", "no shield"),
    flag("shieldless", "shieldless", ""),
    flag("regular|regulars|regolari", "regular", "barbarian"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Stat(&'static Stat),
    /// How many units the line stands for.
    Count,
    Name,
    /// A name in which no word is read as anything else.
    ExactName,
    Army,
    Weapons,
    /// The type, the class or other notes.
    Words,
    Flag(&'static Flag),
    /// What its units cost under rules that have no use for it.
    Price,
    /// Only full Impetus has it.
    Discipline,
    /// It has no heading that we know, and stands where a count or a name would.
    Guessed,
    Unused,
}

const HEADINGS: [(Column, &str); 8] = [
    (
        Column::Count,
        "nr|no|n|n°|nº|#|num|number|qty|quantity|count|amount|anzahl|no. of units|no of units|number of units|numero|quantità|quantita|qtà|qta|q.tà",
    ),
    (
        Column::Name,
        "unit|units|name|names|troops|unit name|description|nome|unità|unita|truppa|truppe|descrizione",
    ),
    (Column::ExactName, "exact name"),
    (Column::Army, "army|esercito|armata"),
    (
        Column::Weapons,
        "weapon|weapons|arms|armament|equipment|missile|missiles|arma|armi|armamento",
    ),
    (
        Column::Words,
        "type|troop type|unit type|cat|category|class|morale|morale class|grade|armour|armor|training|notes|note|special|special rules|rules|abilities|traits|tipo|tipo di truppa|tipologia|categoria|classe|addestramento|caratteristiche|speciale",
    ),
    (Column::Price, "pts|pt|points|cost|price|total|punti|costo"),
    (Column::Discipline, "D|disc|discipline|disciplina"),
];

#[derive(Debug, Clone)]
pub struct Layout {
    /// All that the rule set has, in the order that lists give them.
    pub known: &'static [Stat],
    /// Those that an unlabelled run of numbers fills, in order.
    pub order: Vec<&'static Stat>,
    /// A header's cells, if it was split into cells.
    pub columns: Vec<Column>,
    /// The headings of numbers that follow one another, if it was not.
    pub spaced: Vec<Column>,
    pub flags: Vec<&'static Flag>,
    /// The headings of the columns that are left out.
    unused: Vec<String>,
}

impl Layout {
    pub fn usual(known: &'static [Stat]) -> Self {
        let (columns, spaced, flags, unused) = Default::default();
        Self { known, order: known.iter().collect(), columns, spaced, flags, unused }
    }

    /// The layout that these cells announce, if they are a header.
    pub fn of_header(known: &'static [Stat], cells: &[String]) -> Option<Self> {
        let is_number = |word: &str| word.parse::<i32>().is_ok();
        let has_number = |cell: &String| {
            cell.split([' ', ':', '=']).any(is_number) && exactly(known, cell).is_none()
        };
        if cells.iter().any(has_number) {
            return None;
        }
        let in_cells = cells.len() > 2;
        let mut headed: Vec<(String, Column)> = match in_cells {
            true => cells.iter().map(|cell| (cell.clone(), column(known, cell))).collect(),
            false => spaced_headings(known, &cells.join(" ")),
        };
        let first_stat = headed.iter().position(|it| matches!(it.1, Column::Stat(_)))?;
        let is_known =
            |column| !matches!(column, Column::Unused | Column::Price | Column::Discipline);
        if headed.iter().filter(|it| is_known(it.1)).count() < 3 {
            return None;
        }
        let [has_name, has_count] =
            [Column::Name, Column::Count].map(|it| headed.iter().any(|(_, column)| *column == it));
        for (at, (heading, column)) in headed.iter_mut().enumerate() {
            let is_wanted =
                heading.is_empty() || at < first_stat && !has_name || at == 0 && !has_count;
            if *column == Column::Unused && is_wanted {
                *column = Column::Guessed;
            }
        }
        let unused = headed.iter().filter(|it| !is_known(it.1)).map(|it| it.0.clone()).collect();
        let columns = Vec::from_iter(headed.into_iter().map(|(_, column)| column));
        let order = columns
            .iter()
            .filter_map(|it| if let Column::Stat(stat) = *it { Some(stat) } else { None })
            .collect();
        let flags = columns
            .iter()
            .filter_map(|it| if let Column::Flag(flag) = *it { Some(flag) } else { None })
            .collect();
        if in_cells {
            return Some(Self { known, order, columns, spaced: Vec::new(), flags, unused });
        }
        let is_number = |it: &Column| {
            matches!(it, Column::Stat(_) | Column::Count | Column::Price | Column::Unused)
        };
        let columns = Vec::from_iter(columns.into_iter().filter(|&it| it != Column::Discipline));
        let spaced = columns
            .split(|it| !is_number(it))
            .find(|run| run.iter().any(|it| matches!(it, Column::Stat(_))));
        Some(Self { known, order, columns: Vec::new(), spaced: spaced?.to_vec(), flags, unused })
    }

    /// What keeps a header from being used.
    pub fn flaw(&self) -> Option<String> {
        self.known.iter().find_map(|stat| {
            match self.order.iter().filter(|&&listed| listed == stat).count() {
                0 if !stat.optional => {
                    Some(format!("the header has no {} column{}", stat.name(), stat.when_missing))
                }
                0 | 1 => None,
                _ => Some(format!("the header has more than one {} column", stat.name())),
            }
        })
    }

    pub fn warning(&self) -> Option<String> {
        let headings = self.unused.iter().map(|heading| quoted(heading)).collect_vec();
        Some(match headings.split_last()? {
            (only, []) => format!("Lictor does not use the column {only}, and left it out"),
            (last, rest) => format!(
                "Lictor does not use the columns {} and {last}, and left them out",
                rest.join(", ")
            ),
        })
    }

    /// `M, VBU, I, VD`
    pub fn required_names(&self) -> String {
        self.order.iter().filter(|stat| !stat.optional).map(|stat| stat.name()).join(", ")
    }
}

fn exactly(known: &'static [Stat], heading: &str) -> Option<Column> {
    let heading = heading.trim_matches(['.', ':', ' ', '?', '*']);
    let is_among = |headings: &str| headings.split('|').any(|it| same(it, heading));
    (Stat::named(known, heading).map(Column::Stat))
        .or_else(|| HEADINGS.iter().find(|it| is_among(it.1)).map(|it| it.0))
        .or_else(|| FLAGS.iter().find(|it| is_among(it.headings)).map(Column::Flag))
}

/// A heading may explain itself, either way round: `M (U)`, `Move (M)`, `I - Impetus`, `Move M`.
fn column(known: &'static [Stat], heading: &str) -> Column {
    let named = || {
        heading
            .split(['(', ')', '[', ']', '/', '-', '=', ':'])
            .filter_map(|part| exactly(known, part))
    };
    let is_stat = |column: &Column| matches!(column, Column::Stat(_));
    let said_twice = || {
        let halves = heading.match_indices(' ').map(|(at, _)| heading.split_at(at));
        halves
            .take(5)
            .find_map(|(a, b)| exactly(known, a).filter(|&it| Some(it) == exactly(known, b)))
    };
    (exactly(known, heading).or_else(|| named().find(is_stat)).or_else(|| named().next()))
        .or_else(said_twice)
        .unwrap_or(Column::Unused)
}

/// With only spaces between them, the longest heading that we know is taken first.
fn spaced_headings(known: &'static [Stat], line: &str) -> Vec<(String, Column)> {
    let words = line.split([' ', ':', '=']).filter(|word| !word.is_empty()).collect_vec();
    let (mut headings, mut rest) = (Vec::<(String, Column)>::new(), &words[..]);
    while let Some(first) = rest.first() {
        let long = (2..=rest.len().min(3))
            .rev()
            .find_map(|length| Some((length, exactly(known, &rest[..length].join(" "))?)));
        let (length, column) = long.unwrap_or_else(|| (1, column(known, first)));
        let explains_the_last = first.starts_with(['(', '[']) && !headings.is_empty();
        match headings.last_mut().filter(|_| explains_the_last) {
            Some((_, last @ Column::Unused)) => *last = column,
            Some(_) => {}
            None => headings.push((rest[..length].join(" "), column)),
        }
        rest = &rest[length..];
    }
    headings
}
