//! Whatever is typed, under any rule set.

use proptest::prelude::*;

use super::fixtures::{awaiting_orders, caller};
use crate::order_parser;

const WORDS: &str = "all|end|ready|to|face|NE|south|forward|back|left|right|turn|about|fire|then|move|charge|from|\
    fight|rally|opportunity|join|detach|attack|advance|hold|skirmish|follow|halt|form|ranks|square|signal|on|\
    do not evade|test|break off";

#[test]
fn a_line_that_is_refused_changes_nothing_and_none_panics() {
    let caller = caller();
    let contests = awaiting_orders().map(|hosted| {
        let side = hosted.decision_for(caller.id()).unwrap().side;
        (hosted, side)
    });
    let word = format!(r"({WORDS}|[A-Z]{{1,2}}[0-9]{{1,2}}|[0-9]{{1,3}}|[-;,]|\PC{{1,3}}) ");
    let words = prop::string::string_regex(&format!("({word}){{0,4}}")).unwrap();
    let orders = prop::collection::vec((any::<prop::sample::Index>(), words), 1..3);
    let config = ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    proptest!(config, |(orders in orders, rules in 0..3usize)| {
        let (before, side) = &contests[rules];
        let ready = before.battle.ready(*side);
        let orders = orders.iter().map(|(unit, words)| format!("{} {words}", unit.get(&ready)));
        let (line, mut hosted) = (orders.collect::<Vec<_>>().join(";"), before.clone());
        prop_assert!(order_parser::hints(&before.battle, *side, &line, 3).len() <= 3);
        if !hosted.obey(&caller, &line).is_ok_and(|it| it.is_none_or(|it| !it.done.is_empty())) {
            prop_assert_eq!(&hosted.battle, &before.battle);
        }
    });
}
