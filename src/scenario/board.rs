//! The `[board]` of a scenario: a map drawn in characters, its place names and its defences.

use super::document::{Table, Value};
use super::spelling::quoted;
use super::{LONGEST_NAME, places};
use crate::board::{Board, Ground, Hexside, Label, Terrain};
use crate::hex::Hex;

const MAX_LABELS: usize = 50;
const MAX_DEFENCES: usize = 600;

pub const TERRAIN: [(char, Terrain); 11] = [
    ('.', Terrain::Clear),
    ('w', Terrain::Woods),
    ('s', Terrain::Stream),
    ('r', Terrain::River),
    ('m', Terrain::Swamp),
    ('v', Terrain::Village),
    ('f', Terrain::Fields),
    ('*', Terrain::Rough),
    ('^', Terrain::Crags),
    ('~', Terrain::Water),
    ('=', Terrain::Road),
];

pub fn read(top: &Table) -> Option<Board> {
    let how = "Add [board], and under it a map drawn between triple quotes.";
    let table = top.need_list("board", 1, how)?[0];
    let table = table.table("the board", &["map", "heights", "labels", "defences"])?;
    let map = Drawing::read(table.need("map", "\"\"\"rows of characters\"\"\"")?)?;
    let mut board = Board::plain(map.columns, map.rows.len() as u8);
    map.paint(&mut board, ground, map_key);
    if let Some(heights) = table.get("heights").and_then(Drawing::read) {
        raise(&mut board, &heights);
    }
    for entry in table.list("labels", MAX_LABELS) {
        let labels = labels(entry, &board).unwrap_or_default();
        if board.labels.len() + labels.len() > MAX_LABELS {
            entry.report("there are too many labels", format_args!("The limit is {MAX_LABELS}."));
            break;
        }
        board.labels.extend(labels);
    }
    board.defences = defences(&table, &board);
    Some(board)
}

fn height(c: char) -> Option<u8> {
    u8::try_from(c.to_digit(10)?).ok().filter(|&height| height <= Ground::HIGHEST)
}

fn ground(c: char, _: Ground) -> Option<Ground> {
    match TERRAIN.iter().find(|(letter, _)| letter.eq_ignore_ascii_case(&c)) {
        Some(&(_, terrain)) => Some(Ground { terrain, height: 0 }),
        None => height(c).map(|height| Ground { terrain: Terrain::Clear, height }),
    }
}

fn map_key() -> String {
    let key = TERRAIN.map(|(letter, terrain)| format!("{letter} {}", terrain.name()));
    format!("Use {}, or 1 to {} for a hill.", key.join(", "), Ground::HIGHEST)
}

fn raise(board: &mut Board, heights: &Drawing) {
    let (columns, rows) = (heights.columns, heights.rows.len());
    if (columns, rows) != (board.columns(), board.rows().into()) {
        return heights.value.report(
            format_args!("the heights are {columns} by {rows} hexes"),
            format_args!("Draw them {} by {}, like the map.", board.columns(), board.rows()),
        );
    }
    let raised = |c, ground| match c {
        '.' => Some(ground),
        _ => height(c).map(|height| Ground { height, ..ground }),
    };
    heights.paint(board, raised, || format!("Use a dot, or 1 to {} for a hill.", Ground::HIGHEST));
}

/// Rows of characters, one to a hex, each row with its line in the file.
struct Drawing<'a> {
    value: Value<'a>,
    columns: u8,
    rows: Vec<(usize, Vec<char>)>,
}

impl<'a> Drawing<'a> {
    fn read(value: Value<'a>) -> Option<Self> {
        // A phone makes one character of three dots.
        let hexes = |row: &str| row.replace('…', "...").replace([' ', '\t'], "").chars().collect();
        let rows: Vec<(_, Vec<_>)> = value.lines()?.map(|(line, row)| (line, hexes(row))).collect();
        let mut widths: Vec<_> = rows.iter().map(|(_, row)| row.len()).collect();
        widths.sort_unstable();
        // Most rows are right, so that the odd one out gets the blame.
        let Some(&columns) = widths.get(widths.len() / 2) else {
            let cause = format_args!("{} is empty", value.key());
            return value.refuse(cause, "Draw a line of characters for each row of hexes.");
        };
        if columns > Board::MAX_COLUMNS.into() || rows.len() > Board::MAX_ROWS.into() {
            return value.refuse(
                format_args!("the board is {columns} by {} hexes", rows.len()),
                format_args!("The limit is {} by {}.", Board::MAX_COLUMNS, Board::MAX_ROWS),
            );
        }
        for ((line, row), number) in rows.iter().zip(1..).filter(|(row, _)| row.1.len() != columns)
        {
            let cause = format_args!("row {number} has {} hexes", row.len());
            value.report_at(*line, cause, format_args!("Give it {columns}, like the others."));
        }
        Some(Self { value, columns: columns as u8, rows })
    }

    fn paint(
        &self,
        board: &mut Board,
        meaning: impl Fn(char, Ground) -> Option<Ground>,
        key: impl Fn() -> String,
    ) {
        let mut unknown = Vec::new();
        for ((line, characters), row) in self.rows.iter().zip(0..) {
            for (&c, column) in characters.iter().zip(0..self.columns.into()) {
                let hex = Hex::at(column, row);
                if let Some(ground) = meaning(c, board.ground(hex)) {
                    board.set_ground(hex, ground);
                } else if !unknown.contains(&c) {
                    unknown.push(c);
                    let (shown, drawing) = (quoted(&c.to_string()), self.value.key());
                    let cause = format_args!("{shown} at {hex} means nothing in the {drawing}");
                    self.value.report_at(*line, cause, key());
                }
            }
        }
    }
}

fn labels(entry: Value, board: &Board) -> Option<Vec<Label>> {
    let table = entry.table("this label", &["name", "at"])?;
    let text = table.need("name", "\"Trebia\"").and_then(|name| name.name(LONGEST_NAME));
    let hexes = table.need("at", "\"F7\"").and_then(|at| places::area(at, board));
    let (hexes, text) = (hexes?, text?);
    Some(hexes.into_iter().map(|hex| Label { hex, text: text.clone() }).collect())
}

fn defences(table: &Table, board: &Board) -> Vec<Hexside> {
    let mut defences = Vec::new();
    for entry in table.list("defences", MAX_DEFENCES) {
        let Some(line) = entry.table("this line of defences", &["at", "sides"]) else { continue };
        let hexes = line.need("at", "\"E8-H8\"").and_then(|at| places::area(at, board));
        let sides = line.need("sides", "\"NW, NE\"").and_then(places::sides).unwrap_or_default();
        for hex in hexes.unwrap_or_default() {
            defences.extend(sides.iter().map(|&side| Hexside { hex, side }));
        }
        defences.sort_unstable_by_key(|defence| (defence.hex, defence.side));
        defences.dedup();
        if defences.len() > MAX_DEFENCES {
            let limit = format_args!("The limit is {MAX_DEFENCES} hexsides.");
            entry.report("there are too many defences", limit);
            break;
        }
    }
    defences
}
