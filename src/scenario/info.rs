//! The part of a file that is the same under every rule set.

use super::armies::{self, Army, Keys};
use super::document::{Table, Value};
use super::spelling::is_unprintable;
use super::{board, placement, withheld};
use crate::board::{Board, PerSide, Terminology};
use crate::rules::ScenarioInfo;

const LONGEST_TITLE: usize = 60;
const LONGEST_BRIEFING: usize = 1500;
const MAX_ROUNDS: u16 = 200;

/// What a rule set goes on from. Its parts are sound only if no problem has been reported.
pub struct Outline<'a> {
    pub top: Table<'a>,
    pub armies: PerSide<Army<'a>>,
    pub info: ScenarioInfo,
}

impl<'a> Outline<'a> {
    pub fn read(top: Table<'a>, keys: &Keys) -> Option<Self> {
        let own = ["rules", "title", "briefing", "round_limit", "board", "army"];
        let top = top.with_keys(&[&own[..], &withheld::KEYS, keys.top].concat());
        top.need("rules", "\"proconsul\"");
        let title = top.need("title", "\"Cannae\"").and_then(|title| title.name(LONGEST_TITLE));
        let briefing = top.get("briefing").and_then(briefing);
        let round_limit = top.get("round_limit").and_then(|limit| limit.number(1..=MAX_ROUNDS));
        // Without a map the armies can still be checked, on the largest there could be.
        let board =
            board::read(&top).unwrap_or_else(|| Board::plain(Board::MAX_COLUMNS, Board::MAX_ROWS));
        let armies = armies::read(&top, &board, keys)?;
        let withheld =
            withheld::read(&top, &armies, &board, round_limit.unwrap_or(MAX_ROUNDS), keys);
        placement::check(&armies, &board, &withheld);
        let info = ScenarioInfo {
            title: title.unwrap_or_default(),
            briefing: briefing.unwrap_or_default(),
            round_limit,
            words: Terminology::default(),
            board,
            armies: PerSide::from_fn(|side| armies[side].list()),
            withheld,
        };
        Some(Self { top, armies, info })
    }
}

/// Joins lines that were broken to fit the file. Paragraphs and the items of a list stay apart.
fn briefing(value: Value) -> Option<String> {
    let mut briefing = String::new();
    let mut after_blank = false;
    for line in value.text()?.trim().lines().map(str::trim) {
        if !line.is_empty() && !briefing.is_empty() {
            let is_item = line.starts_with("- ") || line.starts_with("* ");
            briefing.push_str(match (after_blank, is_item) {
                (true, _) => "\n\n",
                (false, true) => "\n",
                (false, false) => " ",
            });
        }
        briefing.push_str(&line.split_whitespace().collect::<Vec<_>>().join(" "));
        after_blank = line.is_empty();
    }
    let length = briefing.chars().count();
    if length > LONGEST_BRIEFING {
        let cause = format_args!("briefing is {length} characters long");
        value.refuse(cause, format_args!("Shorten it to {LONGEST_BRIEFING}."))
    } else if briefing.contains(|c| c != '\n' && is_unprintable(c)) {
        value.refuse("briefing holds a control character", "Keep it to plain text.")
    } else {
        Some(briefing)
    }
}
