//! Nothing that one side writes changes what the other, or a spectator, can get to see.

use super::*;
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::scenario;

fn person(id: u64) -> Person {
    Person { id: PersonId(id), name: format!("Player {id}") }
}

/// After each line: the posts that it caused, the export, and the battle as Ann's enemy knows it.
fn seen_by_others(anns_lines: [&str; 4]) -> Vec<String> {
    let chiefs = PerSide([1, 2].map(|id| Seat::Person(person(id))));
    let battle = scenario::find("medway").unwrap().battle();
    let mut hosted =
        HostedBattle::new(battle, chiefs, Side::Second, Terms::default(), Seed::from_number(1));
    let accept = |hosted: &mut HostedBattle| {
        hosted.open();
        hosted.accept(&Caller::new(person(2), 0))
    };
    let mut log = hosted.handle(None, 0, accept).unwrap().1.entries;
    let [first, second, third, fourth] = anns_lines.map(|line| (1, line));
    let lines = [first, second, (2, "all hold; ready"), third, fourth, (2, "ready")];
    let see = |(request, (who, line)): (u64, (u64, &str))| {
        let caller = Caller::new(person(who), request);
        let (_, changes) = hosted.handle(Some(&caller), 0, |it| it.obey(&caller, line)).unwrap();
        log.extend(changes.entries);
        let export = hosted.record(log.clone()).to_json(&hosted.battle).unwrap();
        let view = serde_json::to_string(&hosted.view(Side::Second)).unwrap();
        format!("{:?} {} {view}", changes.posts, String::from_utf8(export).unwrap())
    };
    (1..).zip(lines).map(see).collect()
}

#[test]
fn orders_that_nobody_has_yet_acted_on_leave_no_trace() {
    let plain = seen_by_others(["all hold", "ready", "L1 hold", "ready"]);
    let cunning = seen_by_others([
        "all hold; C1 attack on signal 3; S1 hold, do not evade",
        "L1 advance; L1 halt; ready",
        "C2 attack; L2 advance NE",
        "G1 signal 3; ready",
    ]);
    assert!(plain == cunning);
    assert!(plain[5].contains("round_ended"), "two periods have run");
}

#[test]
fn a_period_that_has_shown_the_enemys_moves_is_taken_back_only_by_consent() {
    let chiefs = PerSide([1, 2].map(|id| Seat::Person(person(id))));
    let battle = scenario::find("nisibis").unwrap().battle();
    let mut hosted = HostedBattle::new(
        battle.clone(),
        chiefs,
        Side::Second,
        Terms::default(),
        Seed::from_number(1),
    );
    let [ann, bob] = [1, 2].map(|id| Caller::new(person(id), id));
    hosted.open();
    hosted.accept(&bob).unwrap();
    for player in [&ann, &bob] {
        hosted.obey(player, "all back; ready").unwrap();
    }
    assert_eq!((hosted.battle.position().round, hosted.dice.thrown()), (2, 0));
    assert_eq!(hosted.undo(&bob, battle), Ok(Undoing::Asked));
}
