use super::swings::turning_point;
use super::*;
use crate::board::Side;
use crate::dice::Die;
use crate::record::tests::{Solo, fought};
use crate::referee::Seat;
use crate::rules::{Amendment, Event, Question};

#[test]
fn a_battle_of_each_rule_set_is_fought_again_to_the_same_end() {
    for scenario in ["first-battle", "adrianople", "medway"] {
        let (record, battle) = fought(scenario, 1);
        let replay = Replay::new(&record, &battle).unwrap();
        assert_eq!((replay.stopped, replay.end.position()), (None, record.position), "{scenario}");
    }
}

#[test]
fn an_army_that_came_to_be_shared_by_a_team_is_replayed_group_by_group() {
    let mut solo = Solo::at("falkirk");
    for side in Side::BOTH {
        let mate = Seat::Computer(crate::ai::Skill::Recruit);
        solo.ask(|hosted, caller| hosted.hand_over(caller, side, Some(1), mate));
    }
    for _ in 0..5 {
        solo.ask(|hosted, caller| hosted.obey(caller, "end").map(drop));
    }
    solo.resign();
    let replay = Replay::new(&solo.record(), &solo.hosted.battle).unwrap();
    assert_eq!(replay.stopped, None);
    let mut deeds = replay.turns.iter().flat_map(|turn| turn.deeds());
    assert!(deeds.any(|it| matches!(it.question, Question::Orders(group) if !group.is_army())));
}

#[test]
fn the_replay_stops_where_the_rules_no_longer_give_what_the_record_shows() {
    let (mut record, battle) = fought("first-battle", 1);
    let whole = Replay::new(&record, &battle).unwrap().turns.len();
    let mut events = record.log.iter_mut().flat_map(|entry| &mut entry.events).rev();
    let strength = events
        .find_map(|it| if let Event::Lost { strength, .. } = it { Some(strength) } else { None });
    *strength.unwrap() += 1;
    let replay = Replay::new(&record, &battle).unwrap();
    assert_eq!(replay.stopped, Some(Obstacle::OtherRules));
    assert!((1..whole).contains(&replay.turns.len()));
}

/// `first-battle` at the first orders of the Roman legion, whose archers have W2 in range.
fn archers_in_range() -> Solo {
    let mut solo = Solo::new();
    let hex = solo.hosted.battle.position().hex_of("A1".parse().unwrap()).unwrap();
    let hex = crate::hex::Hex::at(hex.column(), hex.row() - 2);
    let unit = "W2".parse().unwrap();
    solo.ask(|hosted, caller| hosted.amend(caller, Amendment::Move { unit, hex, facing: None }));
    solo.ask(|hosted, caller| {
        hosted.supply_dice(caller, [5, 5, 0, 0].map(|it| Die::FACES[it]).to_vec())
    });
    for group in ["Legion", "Warriors"] {
        solo.ask(|hosted, caller| hosted.obey(caller, group).map(drop));
    }
    solo
}

fn analysed(mut solo: Solo) -> Result<Analysis, AnalysisError> {
    solo.resign();
    Analysis::new(&solo.record(), &solo.hosted.battle).map(|it| it.0)
}

#[test]
fn the_same_order_is_judged_alike_whatever_its_dice() {
    let [lucky, unlucky] = [Die::FACES[5], Die::FACES[0]].map(|face| {
        let mut solo = archers_in_range();
        solo.ask(|hosted, caller| hosted.supply_dice(caller, vec![face; 5]));
        solo.ask(|hosted, caller| hosted.obey(caller, "A1 fire W2").map(drop));
        analysed(solo).unwrap().turns[0]
    });
    assert!(lucky.dice > 0.0 && unlucky.dice < 0.0, "{lucky:?} {unlucky:?}");
    assert!((lucky.decisions - unlucky.decisions).abs() < 1e-9, "{lucky:?} {unlucky:?}");
}

#[test]
fn an_umpires_change_is_neither_decision_nor_dice_and_undone_play_is_left_out() {
    let mut solo = archers_in_range();
    let (start, saved) = (solo.hosted.length, solo.hosted.battle.clone());
    solo.ask(|hosted, caller| hosted.obey(caller, "A1 fire W2").map(drop));
    solo.ask(|hosted, caller| hosted.umpire_rewind(caller, start, saved));
    solo.ask(|hosted, caller| hosted.obey(caller, "L1 turn left").map(drop));
    let unit = "W1".parse().unwrap();
    solo.ask(|hosted, caller| hosted.amend(caller, Amendment::Remove { unit }));
    let analysis = analysed(solo).unwrap();
    let [turn] = analysis.turns[..] else { panic!("{analysis:?}") };
    assert!(turn.umpire > 0.05 && turn.dice == 0.0 && analysis.stopped.is_none(), "{turn:?}");
}

/// The Romans move first, and win at once by riding to the objective before the Gauls can.
const RACE: &str = r#"
rules = "proconsul"
title = "Race"
round_limit = 1
board = { map = ".....\n.....\n.....\n.....\n.....\n.....\n....." }
objective = [{ at = "C5", held_by = "Gauls", won_by = "Romans" }]
[[army]]
name = "Romans"
facing = "N"
breaks_at = 2
troops = [{ name = "Horse", list = "B CS, MC 3 4 2 2" }]
group = [{ name = "All", general = { id = "G1", name = "A", bonus = 5, at = "C7" }, stands = [{ id = "C1", troops = "Horse", at = "C7" }] }]
[[army]]
name = "Gauls"
facing = "S"
breaks_at = 3
troops = [{ name = "Foot", list = "B CS, HI 1 6 2 3" }]
group = [{ name = "All", general = { id = "G2", name = "B", bonus = -5, at = "A1" }, stands = [{ id = "W1", troops = "Foot", at = "A1" }] }]
"#;

#[test]
fn a_winning_move_is_the_best_stroke_and_missing_it_the_costliest_choice() {
    let judged = |lines: &[&str]| {
        let mut solo = Solo::on(crate::scenario::read(RACE.as_bytes()).unwrap());
        lines
            .iter()
            .for_each(|line| solo.ask(|hosted, caller| hosted.obey(caller, line).map(drop)));
        Analysis::new(&solo.record(), &solo.hosted.battle).unwrap().0
    };
    let won = judged(&["C1 to C5"]);
    assert_eq!(won.best_strokes[Side::First].as_ref().map(|it| it.turn), Some(0), "{won:?}");
    assert!(won.costliest_choices[Side::First].is_none());
    let lost = judged(&["end", "end"]);
    let blunder = lost.costliest_choices[Side::First].as_ref().unwrap();
    assert!(blunder.instead.iter().any(|it| it.to_string().starts_with("C1 to")), "{blunder:?}");
    assert!(blunder.cost > 0.3 && lost.best_strokes[Side::First].is_none(), "{lost:?}");
}

#[test]
fn what_cannot_be_analysed_says_why() {
    let solo = Solo::new();
    let running = Analysis::new(&solo.record(), &solo.hosted.battle).map(|it| it.0);
    assert!(matches!(running, Err(AnalysisError::NotOver)));
    assert!(matches!(analysed(solo), Err(AnalysisError::NoOrders)));

    let mut solo = Solo::new();
    let [unit, like] = ["L9", "L1"].map(|it| it.parse().unwrap());
    let added = Amendment::Add { unit, like, hex: "A10".parse().unwrap(), facing: None };
    solo.ask(|hosted, caller| hosted.amend(caller, added));
    assert!(matches!(analysed(solo), Err(AnalysisError::Obstacle(Obstacle::UnitAdded))));
}

#[test]
fn the_turning_point_is_the_largest_gain_that_the_winner_kept() {
    let of = |chances: &[f64], winner| {
        let swing = |pair: &[f64]| Swing { before: pair[0], after: pair[1], ..Swing::default() };
        turning_point(&Vec::from_iter(chances.windows(2).map(swing)), winner)
    };
    assert_eq!(of(&[0.5, 0.9, 0.4, 0.6, 0.78, 1.0], Some(Side::First)), Some(2));
    assert_eq!(of(&[0.5, 0.6, 0.3, 0.2, 0.0], Some(Side::Second)), Some(1));
    assert_eq!(of(&[0.5, 0.6, 0.7, 0.8, 1.0], Some(Side::First)), None);
    assert_eq!(of(&[0.4, 0.6, 0.55, 1.0], Some(Side::First)), Some(0));
    assert_eq!(of(&[0.5, 0.6, 0.55, 1.0], Some(Side::First)), Some(2));
    assert_eq!(of(&[0.5, 0.7, 0.3, 0.5], None), Some(1));
}
