use super::*;
use crate::board::Terrain;
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{Odds, Verb};

fn hex(name: &str) -> Hex {
    name.parse().unwrap()
}

fn charges(orders: &[Order]) -> Vec<UnitId> {
    let target = |order: &Order| match order.verb {
        Verb::Charge { target, .. } => Some(target),
        _ => None,
    };
    orders.iter().filter_map(target).collect()
}

#[test]
fn a_line_advances_as_one() {
    let mut table = Scene::of("L1-L4 E11-H11", "W1-W4 E2-H2").turn_of(Side::First);
    table.turn(CONSUL);
    let line = ["L1", "L2", "L3", "L4"].map(|unit| table.counter(unit).hex);
    assert!(line[0].row() < hex("E11").row(), "{line:?}");
    assert!(
        line.windows(2).all(|it| it[1] == Hex::at(it[0].column() + 1, it[0].row())),
        "{line:?}"
    );
}

#[test]
fn a_line_of_different_troops_advances_and_stays_together() {
    let mut table = Scene::of("L1 E11; P1 F11; W1 G11", "W2-W4 E2-G2").turn_of(Side::First);
    table.turn(CONSUL);
    let rows = ["L1", "P1", "W1"].map(|unit| table.counter(unit).hex.row());
    assert!(
        rows.iter().all(|&row| row < hex("E11").row() && (row - rows[1]).abs() <= 1),
        "{rows:?}"
    );
}

#[test]
fn cavalry_keeps_off_the_points_of_pikes_where_the_simple_player_does_not() {
    let scene = Scene::of("C1 F8", "P1-P7 C5-I5");
    assert_eq!(charges(&scene.turn_of(Side::First).turn(CONSUL)), []);
    assert_eq!(charges(&scene.turn_of(Side::First).turn(Player::Simple)).len(), 1);
}

#[test]
fn cavalry_charges_pikes_in_the_rear() {
    let mut table = Scene::of("C1 F8", "P1 F5").turn_of(Side::Second);
    table.act(Side::Second, &Action::Order(Order::new([id("P1")], Verb::TurnAbout)));
    table.act(Side::Second, &Action::Answer(Answer::End));
    assert_eq!(charges(&table.turn(CONSUL))[0], id("P1"));
}

#[test]
fn a_unit_turns_to_face_a_threat_to_its_flank() {
    let mut table = Scene::of("P1 E7", "C1 H7").turn_of(Side::Second);
    table.act(Side::Second, &Action::Order(Order::new([id("C1")], Verb::Face(Facing::SW))));
    table.act(Side::Second, &Action::Answer(Answer::End));
    table.turn(CONSUL);
    let pikes = table.counter("P1");
    assert!(Pose::new(pikes.hex, pikes.facing).ahead(hex("H7")) > 0, "{pikes:?}");
}

#[test]
fn skirmishers_shoot_from_in_front_of_the_line() {
    let mut table = Scene::of("L1-L3 E10-G10; S1 F7", "P1-P3 E5-G5").turn_of(Side::First);
    let orders = table.turn(CONSUL);
    let shot = |it: &Order| it.units[..] == [id("S1")] && matches!(it.verb, Verb::Fire { .. });
    assert!(orders.iter().any(shot), "{orders:?}");
    assert!(table.counter("S1").hex.row() < table.counter("L2").hex.row());
}

#[test]
fn skirmishers_run_from_a_charge_that_would_destroy_them() {
    let mut table = Scene::of("S1 F8; L1 B11", "W1 F5").turn_of(Side::Second);
    let charge = Order::new([id("W1")], Verb::Charge { target: id("S1"), from: None });
    table.act(Side::Second, &Action::Order(charge));
    assert!(matches!(table.step(CONSUL), Some(Action::Answer(Answer::Hex(_)))));
}

#[test]
fn the_general_joins_his_troops_and_they_rally() {
    let mut table = Scene::of("L1-L2 E10-F10", "W1 F2").turn_of(Side::First);
    let line = [id("L1"), id("L2")];
    table.act(Side::First, &Action::Order(Order::new(line, Verb::BACK)));
    while table.battle.position().round < 2 || table.battle.ready(Side::First).is_empty() {
        let side = table.battle.decisions()[0].side;
        table.act(side, &Action::Answer(Answer::End));
    }
    let orders = table.turn(CONSUL);
    assert!(matches!(orders[0].verb, Verb::Join(_)), "{orders:?}");
    assert_eq!(orders[1], Order::new(line, Verb::Rally));
}

#[test]
fn an_army_that_holds_the_objective_waits_on_opportunity() {
    let special = "[[objective]]\nat = 'F10'";
    let mut table = Scene { special, ..Scene::of("L1 F10", "W1 F5") }.turn_of(Side::First);
    let orders = table.turn(CONSUL);
    assert_eq!(orders.last(), Some(&Order::new([id("L1")], Verb::Opportunity)));
    assert_eq!(table.counter("L1").hex, hex("F10"));
}

#[test]
fn an_objective_is_taken_by_the_way_round_a_lake() {
    let rows = &[(7, ". . . ~ ~ ~ ~ ~ ~ ~ ~ ~")];
    let special = "[[objective]]\nat = 'F5'\nneeded_by = 'North'";
    let mut table = Scene { rows, special, ..Scene::of("C1 F9", "P1 L1") }.turn_of(Side::First);
    while let Some(decision) = table.battle.decisions().first() {
        match decision.side {
            Side::First => _ = table.step(CONSUL),
            side => table.act(side, &Action::Answer(decision.default_answer())),
        }
    }
    assert_eq!(table.battle.outcome().unwrap().winner, Some(Side::First));
}

#[test]
fn pikes_are_deployed_out_of_a_wood_and_warbands_are_left_in_it() {
    let (rows, zone) = (&[(10, ". . . . w w . . . . . .")], Some("A10-L12"));
    let mut table =
        Scene { rows, zone, ..Scene::of("P1 E10; W1 F10", "L1 F2") }.turn_of(Side::First);
    assert_eq!(table.turn(CONSUL).len(), 1);
    assert_eq!(table.battle.info().board.terrain(table.counter("P1").hex), Terrain::Clear);
    assert_eq!(table.counter("W1").hex, hex("F10"));
}

#[test]
fn advice_to_attack_gives_the_exact_odds() {
    let mut table = Scene::of("W1 F7", "C1 B1; L1 F5").turn_of(Side::Second);
    table.act(Side::Second, &Action::Order(Order::new([id("L1")], Verb::TurnAbout)));
    table.act(Side::Second, &Action::Answer(Answer::End));
    let mut adviser = Planner::new(Player::IMPERATOR, Effort::NONE);
    assert_eq!(adviser.suggest(&table.battle, Side::Second), None);
    let (odds, reason) = loop {
        let Advice { action, reason } = adviser.suggest(&table.battle, Side::First).unwrap();
        if let Action::Order(order) = &action
            && let Some(odds) = table.battle.odds(Side::First, order)
        {
            break (odds, reason);
        }
        table.act(Side::First, &action);
    };
    let Odds::Melee { win, .. } = odds else { panic!("{odds:?}") };
    assert!(reason.contains(&format!("L1 it wins {:.0}%", 100.0 * win)), "{reason}");
}
