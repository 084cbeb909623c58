//! The map in letters, for a terminal.

use crate::board::{Board, Position, Side, Terrain};
use crate::hex::{Facing, Hex, column_name};

const HEX_WIDTH: usize = 6;

pub const KEY: &str =
    "L1↑ a unit and its facing; the second army is in lower case. ! disordered, + with a general.
. clear  ^ hill  w woods  ~ stream  = river  s swamp  v village  f fields  r rough  : road  # impassable";

pub fn sketch(board: &Board, position: &Position) -> String {
    let row = |indent: bool, label: String, cell: &dyn Fn(i16) -> String| {
        let cells: String = (0..board.columns().into())
            .map(|column| format!("{:^HEX_WIDTH$}", cell(column)))
            .collect();
        format!("{label:>2} {}{cells}", " ".repeat(if indent { HEX_WIDTH / 2 } else { 0 }))
            .trim_end()
            .to_owned()
    };
    let rows = (0..i16::from(board.rows())).map(|r| {
        row(r % 2 == 1, (r + 1).to_string(), &|column| cell(board, position, Hex::at(column, r)))
    });
    let armies = Side::BOTH.map(|side| {
        let army = &position.armies[side];
        format!("{}: {}", army.name, position.words.points.toll(army.lost, army.breaks_at))
    });
    [row(false, String::new(), &column_name)]
        .into_iter()
        .chain(rows)
        .chain([armies.join(" | ")])
        .collect::<Vec<_>>()
        .join("\n")
}

fn cell(board: &Board, position: &Position, hex: Hex) -> String {
    let cased = |side, text: String| if side == Side::Second { text.to_lowercase() } else { text };
    let general = position.generals.iter().find(|general| general.hex == hex);
    match (position.counters.iter().find(|counter| counter.hex == hex), general) {
        (Some(counter), _) => {
            let marks = [(counter.marks.disordered, "!"), (general.is_some(), "+")];
            let marks: String =
                marks.into_iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
            cased(counter.side, format!("{}{}{marks}", counter.id, arrow(counter.facing)))
        }
        (None, Some(general)) => cased(general.side, general.id.to_string()),
        (None, None) => match board.terrain(hex) {
            Terrain::Clear if board.height(hex) > 0 => "^",
            Terrain::Clear => ".",
            Terrain::Woods => "w",
            Terrain::Stream => "~",
            Terrain::River => "=",
            Terrain::Swamp => "s",
            Terrain::Village => "v",
            Terrain::Fields => "f",
            Terrain::Rough => "r",
            Terrain::Road => ":",
            Terrain::Crags | Terrain::Water => "#",
        }
        .to_owned(),
    }
}

const fn arrow(facing: Facing) -> char {
    ['↑', '↗', '↘', '↓', '↙', '↖'][facing as usize]
}
