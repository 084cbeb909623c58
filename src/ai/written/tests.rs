use super::*;
use crate::ai::{Skill, play_out};
use crate::board::PerSide;
use crate::dice::{Seed, SeededDice};
use crate::rules::{Answer, Task};
use crate::scenario;

const CONSUL: Player = Player::Computer(Skill::Consul);

fn medway() -> (Battle, SeededDice) {
    let (mut battle, mut dice) =
        (scenario::find("medway").unwrap().battle(), SeededDice::new(Seed::from_number(1)));
    battle.begin(&mut dice);
    (battle, dice)
}

#[test]
fn it_beats_the_random_player_from_either_side() {
    for side in Side::BOTH {
        let players = PerSide::from_fn(|it| if it == side { CONSUL } else { Player::Random });
        let playout = play_out(scenario::find("medway").unwrap().battle(), players, 1).unwrap();
        assert_eq!(playout.battle.outcome().unwrap().winner, Some(side));
    }
}

#[test]
fn every_unit_gets_a_first_order_and_one_that_its_player_has_written_for_is_left_alone() {
    let (mut battle, mut dice) = medway();
    let legion = "L1".parse().unwrap();
    let own = Action::Order(Order::new([legion], Task::Back.into()));
    battle.act(Side::First, &own, &mut dice).unwrap();
    for advice in write_orders(&battle, Side::First, CONSUL) {
        assert_ne!(advice.order().unwrap().units[..], [legion]);
        battle.act(Side::First, &advice.action, &mut dice).unwrap();
    }
    assert!(battle.written_orders(Side::First).iter().all(|line| !line.written.is_empty()));
    assert_eq!(write_orders(&battle, Side::First, CONSUL), []);
}

#[test]
fn what_it_writes_does_not_depend_on_what_the_enemy_has_written() {
    let against = |task: Task| {
        let (mut battle, mut dice) = medway();
        let order = Action::Order(Order::new(["L1".parse().unwrap()], task.into()));
        for action in [order, Action::Answer(Answer::End)] {
            battle.act(Side::First, &action, &mut dice).unwrap();
        }
        write_orders(&battle, Side::Second, CONSUL)
    };
    assert_eq!(against(Task::Attack(None)), against(Task::Back));
}

#[test]
fn warbands_spread_out_and_chariots_wait_for_the_foot() {
    let advice = write_orders(&medway().0, Side::Second, CONSUL);
    let orders: Vec<String> = advice.iter().map(|it| it.order().unwrap().to_string()).collect();
    assert!(orders.contains(&"R1 halt".to_owned()), "{orders:?}");

    let deep = scenario::find("medway").unwrap().text.replace("ranks = 2", "ranks = 4");
    let (mut battle, mut dice) = (scenario::read(deep.as_bytes()).unwrap(), medway().1);
    battle.begin(&mut dice);
    let formations = |side| {
        let advice = write_orders(&battle, side, CONSUL).into_iter();
        let orders = advice.map(|it| it.order().unwrap().to_string());
        orders.filter(|it| it.starts_with(['W', 'L']) && it.contains("form")).collect::<Vec<_>>()
    };
    assert_eq!(formations(Side::Second), [1, 2, 3, 4].map(|it| format!("W{it} form 2 ranks")));
    // The second rank of a legion fights too.
    assert!(formations(Side::First).is_empty());
}

#[test]
fn one_order_at_a_time_it_writes_what_it_would_write_all_at_once() {
    let deep = scenario::find("medway").unwrap().text;
    let deep =
        deep.replace("12 LC, barbarian, C, javelin\"", "12 LC, barbarian, C, javelin\", ranks = 4");
    let (mut battle, mut dice) = (scenario::read(deep.as_bytes()).unwrap(), medway().1);
    battle.begin(&mut dice);
    let mut all = write_orders(&battle, Side::Second, CONSUL);
    while let action @ Action::Order(_) = CONSUL.choose(&battle, Side::Second, 0) {
        battle.act(Side::Second, &action, &mut dice).unwrap();
        all.retain(|it| it.action != action);
    }
    assert_eq!(all, []);
}
