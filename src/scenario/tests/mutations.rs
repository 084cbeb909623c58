//! No file makes the reader panic, and what it accepts is a battle that can begin.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::example;
use crate::scenario::read;

const SCRAPS: &[&str] = &[
    "",
    "0",
    "1",
    "9",
    "-1",
    "255",
    "256",
    "A1",
    "H1",
    "E5",
    "ZZ99",
    "A1-H6",
    "L1",
    "G2",
    "\"",
    "'",
    "“",
    "”",
    "\"\"\"",
    "\\",
    "[",
    "]",
    "{",
    "}",
    "[]",
    "{}",
    ",",
    "=",
    "#",
    "\n",
    "/",
    "%",
    "-",
    ".",
    "…",
    "é",
    "𝐑",
    "\0",
    "true",
    "1e9",
    "0x10",
    "1979-05-27",
    "army",
    "group",
    "at",
];

/// Either it is refused with reasons, or its units are distinct and on ground of their own.
fn check(file: &[u8]) {
    match read(file) {
        Ok(battle) => {
            let (board, counters) = (&battle.info().board, battle.position().counters);
            let ids: HashSet<_> = counters.iter().map(|counter| counter.id).collect();
            let hexes: HashSet<_> = counters.iter().map(|counter| counter.hex).collect();
            assert_eq!((ids.len(), hexes.len()), (counters.len(), counters.len()));
            assert!(hexes.iter().all(|&hex| board.contains(hex)));
            assert!(hexes.iter().all(|&hex| !board.terrain(hex).is_impassable()));
            assert!(battle.position().armies.0.iter().all(|army| army.breaks_at > 0));
        }
        Err(problems) => {
            assert!(problems.iter().len() > 0);
            assert!(problems.iter().is_sorted_by_key(|problem| problem.line));
            for problem in &problems {
                let words = problem.to_string();
                assert!(
                    words.chars().count() < 400 && !words.contains(char::is_control),
                    "{words}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(218),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn with_words_replaced(edits in prop::collection::vec((any::<Index>(), select(SCRAPS)), 1..3)) {
        let example = example();
        let is_break = |c: char| !c.is_alphanumeric();
        let mut words: Vec<_> = (example.split_inclusive(is_break))
            .map(|word| word.split_at(word.trim_end_matches(is_break).len()))
            .collect();
        let places: Vec<_> = (0..words.len()).filter(|&at| !words[at].0.is_empty()).collect();
        for (place, scrap) in edits {
            words[*place.get(&places)].0 = scrap;
        }
        check(words.into_iter().flat_map(<[&str; 2]>::from).collect::<String>().as_bytes());
    }

    #[test]
    fn with_lines_copied_over_others(edits in prop::collection::vec(any::<[Index; 2]>(), 1..4)) {
        let example = example();
        let mut lines: Vec<_> = example.lines().collect();
        for [from, to] in edits {
            *to.get_mut(&mut lines) = *from.get(&lines);
        }
        check(lines.join("\n").as_bytes());
    }

    #[test]
    fn with_bytes_spliced_in(at: Index, cut in 0..2000_usize, bytes: Vec<u8>) {
        let mut file = example().into_bytes();
        let at = at.index(file.len());
        file.splice(at..(at + cut).min(file.len()), bytes.into_iter().take(4));
        check(&file);
    }
}
