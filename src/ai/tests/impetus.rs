//! The same general, with troops who get one move a turn and can wheel into a charge.

use super::*;
use crate::board::PerSide;
use crate::rules::{Amendment, Verb};

const TROOPS: &str = r#"troops = [
  { name = "K", type = "CP", m = 8, vbu = 6, i = 3, vd = 3 },
  { name = "P", type = "FP", m = 5, vbu = 5, i = 1, vd = 2, arms = "pikes", block = true },
  { name = "W", type = "FP", m = 5, vbu = 4, i = 4, vd = 2 },
  { name = "J", type = "FL", m = 8, vbu = 5, i = 3, vd = 2, weapon = "javelin" },
  { name = "A", type = "T", m = 6, vbu = 4, i = 0, vd = 2, weapon = "short bow B" },
]"#;

/// Each army's general is with its first unit.
fn turn_of(side: Side, armies: [&'static str; 2]) -> Table {
    let mut text = Scene { armies, ..Scene::default() }.text().replace("breaks_at = '1/2'", "");
    for (stands, general) in armies.into_iter().zip(["'F12' }\n", "'F1' }\n"]) {
        text =
            text.replace(general, &format!("'{}' }}\n", stands.split([' ', ';']).nth(1).unwrap()));
    }
    Table::at_turn_of(side, &text.replace("proconsul", "impetus").replace(super::TROOPS, TROOPS))
}

fn is_charge(order: &Order) -> bool {
    matches!(order.verb, Verb::Charge { .. })
}

#[test]
fn knights_wheel_into_the_flank_of_pikes_and_keep_off_their_front() {
    let orders = turn_of(Side::First, ["K1 D7", "P1 F6"]).turn(CONSUL);
    let from = Some("E6".parse().unwrap());
    assert_eq!(orders[0].verb, Verb::Charge { target: id("P1"), from });
    assert!(!turn_of(Side::First, ["K1 F8", "P1 F5"]).turn(CONSUL).iter().any(is_charge));
}

#[test]
fn an_army_whose_enemy_is_beaten_risks_nothing_before_the_turn_ends() {
    let start = || {
        let mut table = turn_of(Side::Second, ["W1 F7", "W2 F5; P1 A1; P2 L1"]);
        table.act(Side::Second, &Action::Answer(Answer::End));
        table
    };
    assert!(start().turn(CONSUL).iter().any(is_charge));
    let mut table = start();
    for unit in ["P1", "P2"].map(id) {
        table.battle.amend(Amendment::Remove { unit }, &mut table.dice).unwrap();
    }
    assert!(!table.turn(CONSUL).iter().any(is_charge));
}

#[test]
fn the_consul_beats_the_random_player_from_either_side() {
    for side in Side::BOTH {
        let players = PerSide::from_fn(|it| if it == side { CONSUL } else { Player::Random });
        let playout = play_out(scenario::find("falkirk").unwrap().battle(), players, 1).unwrap();
        assert_eq!(playout.battle.outcome().unwrap().winner, Some(side));
    }
}

#[test]
fn javelins_are_thrown_before_the_charge_and_not_instead_of_it() {
    let mut table = turn_of(Side::First, ["J1 F7", "A1 F5"]);
    let first = table.step(CONSUL);
    let throw = Order::new([id("J1")], Verb::Fire { target: id("A1"), then_move: false });
    assert_eq!(first, Some(Action::Order(throw)));
    assert!(table.turn(CONSUL).iter().any(is_charge));
}

#[test]
fn an_army_marches_on_an_enemy_who_stands_still() {
    let mut table = Table::new(scenario::find("chaeronea").unwrap().battle(), 1);
    let start = table.counter("L2").hex;
    while table.battle.position().round <= 4 {
        match table.battle.decisions()[0].side {
            Side::First => drop(table.step(CONSUL)),
            Side::Second => table.act(Side::Second, &Action::Answer(Answer::End)),
        }
    }
    assert!(table.counter("L2").hex.distance(start) >= 2);
}
