//! Tricks with the clock, under each kind of decision.

use super::tests::{FIRST, SECOND, Table};
use super::*;
use crate::board::Side;
use crate::rules::Verb;
use crate::scenario;

const DEPLOYED_BY_PLAYERS: &str = "hydaspes";

/// Each decision has 60 seconds, and 40 have gone.
fn short_of_time(scenario: &str) -> (Table, PersonId, PersonId) {
    let mut table = Table::new(scenario, Pace::Slow, 1);
    table.now = 40;
    let mover = table.mover();
    (table, mover, if mover == FIRST { SECOND } else { FIRST })
}

impl Table {
    fn say(&mut self, person: PersonId, text: &str) {
        self.ask(person, |hosted, caller| hosted.obey(caller, text)).unwrap();
    }

    fn place_a_unit(&mut self, person: PersonId) {
        let (side, battle) = (self.hosted.decision_for(person).unwrap().side, &self.hosted.battle);
        let order = battle.choices(side, &battle.ready(side)[..1]).remove(0).order;
        self.say(person, &order.to_string());
    }

    fn seconds_left(&self, person: PersonId) -> i64 {
        self.hosted.deadline(person).unwrap() - self.now
    }
}

#[test]
fn all_the_time_spent_on_a_move_and_after_it_still_counts_when_it_is_taken_back() {
    let (mut table, mover, _) = short_of_time(scenario::DEFAULT);
    for left in [15, 10, 5] {
        table.say(mover, "all back");
        assert_eq!(table.seconds_left(mover), 60);
        table.now += 5;
        assert_eq!(table.undo(mover), Ok(Undoing::Done));
        assert_eq!(table.seconds_left(mover), left);
    }
    // Going back would forfeit the decision, so it needs consent and then brings new time.
    table.say(mover, "all back");
    table.now += 5;
    assert_eq!(table.undo(mover), Ok(Undoing::Asked));
}

#[test]
fn asking_for_an_undo_takes_none_of_the_opponents_time() {
    let (mut table, mover, other) = short_of_time(scenario::DEFAULT);
    table.say(mover, "all opportunity");
    assert_eq!(table.undo(mover), Ok(Undoing::Asked));
    table.now += 50;
    while table.hosted.decision_for(other).is_none() {
        table.say(mover, "end");
    }
    assert_eq!(table.seconds_left(other), 60);
}

#[test]
fn saying_ready_and_taking_it_back_wins_no_time() {
    let (mut table, mover, other) = short_of_time("medway");
    table.say(mover, "ready");
    table.now += 10;
    assert_eq!(table.undo(mover), Ok(Undoing::Done));
    assert_eq!([mover, other].map(|it| table.seconds_left(it)), [20, 10]);
}

#[test]
fn orders_that_cost_nothing_win_no_time() {
    let (mut table, mover, _) = short_of_time(scenario::DEFAULT);
    let side = table.hosted.decision_for(mover).unwrap().side;
    let battle = &table.hosted.battle;
    let general = battle.ready(side).into_iter().find(|&it| battle.profile(it).is_none()).unwrap();
    let mut orders = battle.choices(side, &[general]).into_iter().map(|it| it.order);
    let join = orders.find(|it| matches!(it.verb, Verb::Join(_))).unwrap().to_string();
    // The ride to the stand is a real move.
    table.say(mover, &join);
    table.now += 40;
    for order in [format!("{general} detach"), join] {
        table.say(mover, &order);
        assert_eq!(table.seconds_left(mover), 20);
    }

    let (mut table, mover, _) = short_of_time(DEPLOYED_BY_PLAYERS);
    table.place_a_unit(mover);
    assert_eq!(table.seconds_left(mover), 20);
}

#[test]
fn a_battle_that_stood_idle_gives_whoever_is_waited_for_his_whole_time() {
    let (mut table, mover, other) = short_of_time(scenario::DEFAULT);
    (table.hosted.lapses, table.now) = (8, 10_000);
    let (side, mate) = (table.hosted.sides_of(other).next().unwrap(), PersonId(3));
    let seat = Seat::Person(Person { id: mate, name: String::new() });
    table.ask(other, |hosted, caller| hosted.hand_over(caller, side, Some(0), seat)).unwrap();
    assert_eq!(table.seconds_left(mover), 60);
}

#[test]
fn downtime_counts_only_where_it_overlaps_a_wait_and_only_once() {
    let (mut table, mover, _) = short_of_time(scenario::DEFAULT);
    table.say(mover, "all back");
    table.hosted.give_back(10, 50);
    table.hosted.give_back(10, 55);
    table.now = 55;
    assert_eq!(table.seconds_left(mover), 60);
}

#[test]
fn an_umpire_who_is_given_a_seat_unasked_can_leave_it_and_rule() {
    let (mut table, ..) = short_of_time(scenario::DEFAULT);
    let umpire = Person { id: PersonId(3), name: String::new() };
    table.hosted.terms.umpire = Some(umpire.clone());
    let seat = Seat::Person(umpire.clone());
    table
        .ask(FIRST, |hosted, caller| hosted.hand_over(caller, Side::First, Some(0), seat))
        .unwrap();
    let rule = |hosted: &mut HostedBattle, caller: &Caller| hosted.expect_umpire(caller).map(drop);
    assert_eq!(table.ask(umpire.id, rule), Err(RequestError::OwnUmpire));
    table.ask(umpire.id, HostedBattle::leave).unwrap();
    assert_eq!(table.ask(umpire.id, rule), Ok(()));
}

#[test]
fn a_free_undo_is_told_to_an_opponent_who_had_seen_the_move() {
    let (mut table, mover, other) = short_of_time(DEPLOYED_BY_PLAYERS);
    let is_told = |table: &Table| {
        let notice = |it: &Post| matches!(it, Post::Notice { notice: Notice::TakenBack(_), ping } if *ping == [other]);
        table.posts.iter().any(notice)
    };
    table.place_a_unit(mover);
    table.undo(mover).unwrap();
    assert!(!is_told(&table));
    table.say(mover, "end");
    assert_eq!(table.undo(mover), Ok(Undoing::Done));
    assert!(is_told(&table));
}
