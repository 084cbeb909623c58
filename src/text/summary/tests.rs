use super::*;
use crate::dice::Die;
use crate::record::EntryKind;
use crate::record::tests::fought;
use crate::rules::{FireKind, Gait, MeleeThrow, Reaction, Score, Tally, Volley};
use crate::scenario;

fn id(text: &str) -> UnitId {
    text.parse().unwrap()
}

fn told(scenario: &str, events: Vec<Event>) -> Vec<String> {
    let battle = scenario::find(scenario).unwrap().battle();
    let entry = Entry { events, ..Entry::of(EntryKind::Continued) };
    summary(battle.info(), &[&entry], &battle.position())
}

fn volley(hits: u8) -> Volley {
    Volley { pool: Tally::default(), dice: Vec::new(), hits }
}

fn melee(units: [&str; 2], winner: &str) -> [Event; 2] {
    let throws =
        units.map(|unit| MeleeThrow { unit: id(unit), supports: vec![], volley: volley(1) });
    [
        Event::Melee { throws },
        Event::MeleeDecided { units: units.map(id), winner: Some(id(winner)) },
    ]
}

fn lost(unit: &str, strength: u8, cause: Cause) -> Event {
    Event::Lost { unit: id(unit), strength, left: vec![1], cause, by: None }
}

#[test]
fn each_loss_stands_with_its_cause_and_the_running_total_apart() {
    let hex = "F5".parse().unwrap();
    let shot = |unit, hits| Event::Fired {
        kind: FireKind::Ordered,
        units: vec![id(unit)],
        from: hex,
        target: id("W3"),
        to: hex,
        volley: volley(hits),
    };
    let facing = crate::hex::Facing::N;
    let retreat = Event::Moved { unit: id("W3"), gait: Gait::Retreat, path: vec![hex], facing };
    let mut events = vec![shot("S1", 0), shot("A1", 2), lost("W3", 1, Cause::Fire)];
    events.extend(melee(["W3", "L4"], "L4"));
    events.extend([lost("W3", 2, Cause::Melee), retreat]);
    events.extend(melee(["C1", "H1"], "C1"));
    events.push(Event::Destroyed { unit: id("H1"), hex, cause: Cause::Melee, by: None });
    // The Gauls have 22 break points, and break at half.
    events.push(Event::BreakPoints { side: Side::Second, points: 2, lost: 8 });
    let expected = [
        "🟥 S1 Slingers missed.",
        "🟥 A1 Archers hit W3 Warband (−1 SP).",
        "🟥 L4 Legionaries **drove back** W3 (−2 SP).",
        "🟥 C1 Cavalry **destroyed** H1 Horsemen 💀.",
        "📉 **Gauls: 3 break points from breaking.**",
    ];
    assert_eq!(told("first-battle", events), expected);
}

#[test]
fn reaction_tests_that_change_nothing_share_a_line() {
    let test = |unit, reaction| Event::Reacted {
        unit: id(unit),
        spurs: Vec::new(),
        thrown: Vec::<Die>::new(),
        score: Score { dice: Vec::new(), modifiers: Tally::default() },
        reaction,
        periods: 0,
    };
    let events = vec![
        test("L1", Reaction::CarryOn),
        test("C1", Reaction::Halt),
        test("L2", Reaction::AsGeneralWishes),
    ];
    let expected = ["🟥 L1-L2 Legionaries stayed steady.", "🟥 C1 Ala hesitated and halted."];
    assert_eq!(told("medway", events), expected);
}

#[test]
fn no_post_of_a_whole_battle_is_long_or_leaves_out_its_result() {
    for scenario in ["first-battle", "medway", "falkirk"] {
        let record = fought(scenario, 1).0;
        let posts = record.moments().into_iter();
        let posts = posts.map(|it| summary(&record.info, &it.entries, it.position).join("\n"));
        let posts = Vec::from_iter(posts);
        assert!(posts.iter().all(|post| count_words(post) <= 150), "{posts:#?}");
        assert!(posts.last().unwrap().lines().last().unwrap().starts_with('🏆'), "{posts:#?}");
    }
}
