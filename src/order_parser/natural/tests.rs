use itertools::Itertools;
use proptest::prelude::*;

use super::{Reading, read};
use crate::board::Side;
use crate::dice::{Seed, SeededDice};
use crate::order_parser::trial::{Checks, Trial};
use crate::order_parser::{Step, line, nearest_legal, parse};
use crate::rules::{Action, Answer, Battle, Question};
use crate::scenario;

const CORPUS: &str = include_str!("../natural_orders.txt");
const STARTS: [&str; 3] = ["trebia | Romans | Legions", "falkirk | English", "medway | Romans"];

/// The position that a heading of the corpus names.
fn start(heading: &str) -> (Battle, Side) {
    let parts = heading.split(" | ").collect_vec();
    let fresh = scenario::find(parts[0]).unwrap().in_plain_view();
    let armies = &fresh.info().armies;
    let side = Side::BOTH.into_iter().find(|&side| armies[side].name == parts[1]).unwrap();
    let group = armies[side].groups.iter().position(|name| Some(&name.as_str()) == parts.get(2));
    let with_seed = |seed| {
        let (mut battle, mut dice) = (fresh.clone(), SeededDice::new(Seed::from_number(seed)));
        battle.begin(&mut dice);
        while let Some(asked) =
            battle.decisions().into_iter().find(|it| it.question == Question::Declare)
        {
            let own = group.filter(|_| asked.side == side).map(|at| Answer::Group(at as u8));
            let answer = Action::Answer(own.unwrap_or(asked.default_answer()));
            battle.act(asked.side, &answer, &mut dice).unwrap();
        }
        battle.decision(side).is_some().then(|| battle.seen_by(Some(side)))
    };
    ((1..100).find_map(with_seed).expect(heading), side)
}

fn is_legal(battle: &Battle, side: Side, steps: &[Step]) -> bool {
    Trial::new(battle, side, &Checks::new()).allows(steps)
}

/// A reading as the corpus writes it. It checks that all that is offered is legal and reads back.
fn told(text: &str, battle: &Battle, side: Side) -> String {
    let spelt = |steps: &Vec<Step>| {
        assert_eq!(parse(&line(steps), battle.info()).as_ref(), Ok(steps), "{text}");
        line(steps)
    };
    let offered = |steps: &Vec<Step>| {
        assert!(is_legal(battle, side, steps), "{text}: {}", line(steps));
        spelt(steps)
    };
    match read(text, battle, side) {
        Reading::Steps(steps) if steps.is_empty() => "nothing".into(),
        Reading::Steps(steps) => spelt(&steps),
        Reading::Undo => "undo".into(),
        Reading::Help(lines) => {
            let lines = lines.iter().map(|it| offered(&parse(it, battle.info()).unwrap()));
            assert_eq!(lines.unique().count(), 3);
            "help".into()
        }
        Reading::Choose(all) => {
            assert!((1..=5).contains(&all.len()), "{text}");
            format!("choose {}", all.iter().map(offered).sorted().join(" | "))
        }
        Reading::Failed { nearest: None, .. } => "fails".into(),
        Reading::Failed { nearest: Some(steps), .. } => {
            format!("fails, nearest {}", offered(&steps))
        }
    }
}

#[test]
fn every_line_of_the_corpus_is_read_as_it_was_meant() {
    let (mut position, mut wrong) = (None, Vec::new());
    for text in CORPUS.lines().filter(|text| !text.is_empty() && !text.starts_with('#')) {
        let Some((typed, meant)) = text.split_once(" => ") else {
            position = Some(start(text.trim_matches(['[', ']'])));
            continue;
        };
        let meant = match meant.strip_prefix("choose ") {
            Some(all) => format!("choose {}", all.split(" | ").sorted().join(" | ")),
            None => meant.to_owned(),
        };
        let (battle, side) = position.as_ref().unwrap();
        let found = told(typed, battle, *side);
        if found != meant {
            wrong.push(format!("{text}\n    but: {found}"));
        }
    }
    assert!(wrong.is_empty(), "{} are misread:\n{}", wrong.len(), wrong.join("\n"));
}

#[test]
fn an_order_as_we_spell_it_means_the_same_among_ordinary_words() {
    for (battle, side) in STARTS.map(start) {
        let ready = battle.ready(side);
        let choices = ready.iter().rev().step_by(3).flat_map(|&unit| battle.choices(side, &[unit]));
        for order in choices.step_by(7).map(|choice| choice.order.to_string()) {
            let found = told(&format!("please {order}"), &battle, side);
            assert!(
                found.trim_start_matches("choose ").split(" | ").contains(&&*order),
                "{order}: {found}"
            );
        }
    }
}

#[test]
fn a_line_that_fails_names_the_word_at_fault() {
    let (battle, side) = start("first-battle | Romans | Wing");
    for (typed, said) in [
        ("advance the cavalry banana", "“banana” is not a word that I know."),
        ("legionaries forward", "“legionaries” is not a unit that can act now."),
        ("cavalry charge the elephants", "“elephants” is not a word that I know."),
        ("cavalry charge the legionaries", "“legionaries” is not an enemy on the field."),
        ("charge W9 with C1", "Did you mean “W1”?"),
        ("C1 chrage W1", "Did you mean “charge”?"),
        ("move C1 to Z9", "“z9” is not a hex on the board, such as F7."),
        ("slingers shoot the warband", "No unit that fits those words is in reach."),
    ] {
        let Reading::Failed { error, .. } = read(typed, &battle, side) else { panic!("{typed}") };
        assert!(error.to_string().ends_with(said), "{typed}: {error}");
    }
}

#[test]
fn an_illegal_order_has_a_nearest_legal_one() {
    for (heading, illegal, nearest) in [
        ("first-battle | Romans | Legion", "L1 forward 9", Some("L1 forward 3")),
        ("first-battle | Romans | Legion", "L1 rally", None),
        ("first-battle | Romans | Legion", "L1, C1 forward", Some("L1 forward")),
        ("first-battle | Romans | Legion", "L1 charge W1", Some("L1 to E7 face N")),
        ("trebia | Romans | Left", "C1 charge N4 from A1", Some("C1 charge N4")),
        ("trebia | Carthaginians | Centre", "S1 fire L4", Some("S1 fire L2")),
        ("falkirk | English", "K1 to D1", Some("K1 to D11 face N")),
        ("medway | Romans", "L1 attack, on signal 9", Some("L1 attack")),
    ] {
        let (battle, side) = start(heading);
        let step = parse(illegal, battle.info()).unwrap().remove(0);
        let found = nearest_legal(&battle, side, &step);
        assert_eq!(found.as_ref().map(Step::to_string).as_deref(), nearest, "{illegal}");
        assert!(is_legal(&battle, side, found.as_slice()), "{illegal}");
    }
}

#[test]
fn a_move_to_a_hex_that_looks_like_a_unit_stays_a_move_where_it_is_legal() {
    let (battle, side) = start("medway | Romans");
    assert_eq!(told("A1 to A2 halt", &battle, side), "A1-A2 halt");
    let (battle, side) = start("trebia | Romans | Left");
    assert_eq!(told("V1 to I8 turn left", &battle, side), "V1 to I8; V1 turn left");
}

#[test]
fn a_line_that_would_take_too_many_checks_is_refused() {
    let (battle, side) = start("trebia | Carthaginians | Centre");
    let reading = read(&"infantry charge; ".repeat(80), &battle, side);
    let Reading::Failed { error, nearest: None } = reading else { panic!("{reading:?}") };
    assert!(error.to_string().contains("a few orders at a time"), "{error}");
}

thread_local! {
    static POSITIONS: [(Battle, Side); 3] = STARTS.map(start);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_line_that_the_strict_parser_takes_keeps_its_meaning(
        text in r"((L1|L2|L1-L2|all|L2, L1) ((forward|back|left|hold|halt|turn left|face NE|(to|go) (K9|L2|L3|L12)|(attack|fire|join) (W1|P1|L2))( then| and|;|,)? ){1,2}){1,2}(end)?"
    ) {
        POSITIONS.with(|all| for (battle, side) in all {
            let Ok(steps) = parse(&text, battle.info()) else { continue };
            let reading = read(&text, battle, *side);
            // The one exception is "L1 to L3 forward" where the rules refuse that move.
            let is_refused_range = text.contains("L1 to L") || text.contains("L2 to L");
            let is_refused_range = is_refused_range && !is_legal(battle, *side, &steps);
            assert!(reading == Reading::Steps(steps) || is_refused_range, "{text}: {reading:?}");
        });
    }

    #[test]
    fn whatever_is_offered_is_legal_and_reads_back(
        text in r"((L[0-5]|V2|G[12]|w1|all|but|the|cavalry|archers|left|wing|general|hold|end|to|with|F7|face|s|north|advance|advnce|throw|then|move|charge|join|form|on signal|two|[0-9]{1,3}|[-;,?]|\PC{1,3}) ){0,9}"
    ) {
        POSITIONS.with(|all| all.iter().for_each(|(battle, side)| drop(told(&text, battle, *side))));
    }
}
