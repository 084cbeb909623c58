//! The columns of a list, and the header line that may name them.

use crate::scenario::spelling::same;

/// A column of numbers.
#[derive(Debug, PartialEq, Eq)]
pub struct Stat {
    /// The rulebook's name comes first.
    pub names: &'static [&'static str],
    /// It may be left blank.
    pub optional: bool,
}

impl Stat {
    pub const fn required(names: &'static [&'static str]) -> Self {
        Self { names, optional: false }
    }

    pub const fn optional(names: &'static [&'static str]) -> Self {
        Self { names, optional: true }
    }

    pub const fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn named(stats: &'static [Self], word: &str) -> Option<&'static Self> {
        let word = word.trim_end_matches(['.', ':']);
        stats.iter().find(|stat| stat.names.iter().any(|name| same(name, word)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Stat(&'static Stat),
    /// How many units the line stands for.
    Count,
    Terminology,
    /// What its units cost under rules that have no use for it.
    Price,
    /// Any other heading: its words are notes.
    Other,
}

const COUNTS: [&str; 15] = [
    "nr",
    "no",
    "n",
    "n°",
    "nº",
    "#",
    "num",
    "number",
    "qty",
    "quantity",
    "count",
    "amount",
    "anzahl",
    "no. of units",
    "number of units",
];
const PRICES: [&str; 5] = ["pts", "points", "cost", "price", "total"];
const WORDS: [&str; 17] = [
    "unit",
    "units",
    "name",
    "type",
    "troops",
    "troop type",
    "unit type",
    "unit name",
    "cat",
    "category",
    "class",
    "notes",
    "note",
    "weapon",
    "weapons",
    "training",
    "description",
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
}

impl Layout {
    pub fn usual(known: &'static [Stat]) -> Self {
        Self { known, order: known.iter().collect(), columns: Vec::new(), spaced: Vec::new() }
    }

    /// The layout that these cells announce, if they are a header.
    pub fn of_header(known: &'static [Stat], cells: &[String]) -> Option<Self> {
        let words = || cells.iter().flat_map(|cell| cell.split([' ', ':', '=']));
        if words().any(|word| word.parse::<i32>().is_ok()) {
            return None;
        }
        let in_cells = cells.len() > 2;
        let columns: Vec<Column> = match in_cells {
            true => cells.iter().map(|cell| column(known, cell)).collect(),
            false => words().map(|word| column(known, word)).collect(),
        };
        let stat =
            |column: &Column| if let Column::Stat(stat) = column { Some(*stat) } else { None };
        let order: Vec<_> = columns.iter().filter_map(stat).collect();
        let recognised =
            columns.iter().filter(|it| !matches!(it, Column::Other | Column::Price)).count();
        let (columns, spaced) = match in_cells {
            true => (columns, Vec::new()),
            false => {
                let mut runs =
                    columns.split(|it| matches!(it, Column::Terminology | Column::Other));
                let spaced = runs.find(|run| run.iter().any(|it| stat(it).is_some()));
                (Vec::new(), spaced.unwrap_or_default().to_vec())
            }
        };
        (recognised >= 3 && !order.is_empty()).then_some(Self { known, order, columns, spaced })
    }

    /// What keeps a header from being used.
    pub fn flaw(&self) -> Option<String> {
        self.known.iter().find_map(|stat| {
            match self.order.iter().filter(|&&listed| listed == stat).count() {
                0 if !stat.optional => Some(format!("the header has no {} column", stat.name())),
                0 | 1 => None,
                _ => Some(format!("the header has more than one {} column", stat.name())),
            }
        })
    }

    pub fn required(&self) -> usize {
        self.order.iter().filter(|stat| !stat.optional).count()
    }

    /// `M, VBU, I, VD`
    pub fn required_names(&self) -> String {
        let required = self.order.iter().filter(|stat| !stat.optional);
        required.map(|stat| stat.name()).collect::<Vec<_>>().join(", ")
    }
}

/// A heading may explain itself in brackets, either way round: `M (U)`, `Move (M)`.
fn column(known: &'static [Stat], heading: &str) -> Column {
    let mut parts =
        heading.split(['(', ')', '[', ']']).map(|part| part.trim_end_matches(['.', ':', ' ']));
    let recognised = parts.find_map(|part| {
        let among = |names: &[&str]| names.iter().any(|name| same(name, part));
        (Stat::named(known, part).map(Column::Stat))
            .or(among(&COUNTS).then_some(Column::Count))
            .or(among(&PRICES).then_some(Column::Price))
            .or(among(&WORDS).then_some(Column::Terminology))
    });
    recognised.unwrap_or(Column::Other)
}
