use super::luck::Luck;
use super::*;
use crate::board::{ArmyStanding, Board, Position, Side, UnitId};
use crate::dice::Die;
use crate::hex::Facing;
use crate::record::tests::{Solo, fought};
use crate::record::{Entry, EntryKind};
use crate::rules::{
    Amendment, Cause, Event, Gait, GroupId, MeleeThrow, OrderResult, Purpose, Tally, Volley,
};
use crate::rules::{Appearance, Entrance, Withheld};

fn told(record: &Record) -> (Story, Facts) {
    let moments = record.moments();
    let facts = Facts::gather(&record.info, &moments);
    (Story::new(record, &facts), facts)
}

fn id(text: &str) -> UnitId {
    text.parse().unwrap()
}

#[test]
fn the_figures_agree_with_the_final_state() {
    for seed in 1..=3 {
        let (record, battle) = fought("first-battle", seed);
        let ((story, facts), end) = (told(&record), battle.position());
        let strength = |position: &Position, side| -> u32 {
            let counters = position.counters.iter().filter(|it| it.side == side);
            counters.flat_map(|it| &it.ranks).map(|&rank| u32::from(rank)).sum()
        };
        // The scenario's armies: 8 stands a side, of 38 and 48 SP.
        for (side, fresh) in Side::BOTH.into_iter().zip([38, 48]) {
            let force = &story.forces[side];
            let roll = record.info.armies[side].units.iter().map(|it| it.id);
            let gone: Vec<_> = roll.filter(|&it| battle.unit_details(it).is_none()).collect();
            let off = gone.iter().filter(|it| facts.pursued_off.contains(it)).count();
            assert_eq!((force.units, force.units_lost), (8, gone.len() - off));
            assert_eq!((force.strength, force.strength_left), (fresh, strength(&end, side)));
            let ArmyStanding { lost, breaks_at, .. } = end.armies[side];
            let own =
                facts.points_lost.iter().filter(|it| record.info.side_of(*it.0) == Some(side));
            assert_eq!(own.map(|it| it.1).sum::<u32>(), u32::from(lost), "{}", force.losses);
            assert_eq!(force.toll, format!("{lost} (limit {breaks_at})"));
            // The rounds are told from the events alone, so they must add up to the same.
            let incidents = facts.rounds.iter().flat_map(|round| &round.incidents);
            let mut destroyed: Vec<_> = incidents.filter_map(|it| it.what.casualty()).collect();
            destroyed.retain(|&it| record.info.side_of(it) == Some(side));
            assert_eq!(destroyed.len(), force.units_lost);
            assert!(destroyed.iter().all(|it| gone.contains(it)));
            let foes = facts.feats.iter().filter(|it| record.info.side_of(*it.0) != Some(side));
            let harm: u32 = foes.map(|it| it.1.harm).sum();
            let fought: u32 =
                facts.rounds.iter().map(|it| it.shot_down[side] + it.cut_down[side]).sum();
            assert!(fought <= harm && harm <= fresh - force.strength_left, "{fought} {harm}");
        }
        assert_eq!(facts.last_round(), end.round);
        let winner = battle.outcome().unwrap().winner.map(|side| &record.info.armies[side].name);
        assert!(story.headline.ends_with(winner.map_or("drawn battle", String::as_str)));
    }
}

#[test]
fn a_known_round_is_told_as_it_happened() {
    let mut record = Solo::new().record();
    record.info.board.labels.clear();
    let (w1, l1, a1, j1) = (id("W1"), id("L1"), id("A1"), id("J1"));
    let moved = |unit, gait, to: &str| Event::Moved {
        unit,
        gait,
        path: vec![to.parse().unwrap()],
        facing: record.position.counters[0].facing,
    };
    let lost = |unit, strength, cause, by| Event::Lost {
        unit,
        strength,
        left: vec![],
        cause,
        by: Some(by),
    };
    let events = vec![
        Event::Activated { group: GroupId { side: Side::Second, index: 0 } },
        lost(j1, 1, Cause::Fire, a1),
        moved(w1, Gait::Charge, "E7"),
        lost(l1, 2, Cause::Melee, w1),
        Event::MeleeDecided { units: [w1, l1], winner: Some(w1) },
        moved(l1, Gait::Retreat, "E10"),
        moved(w1, Gait::Pursue, "E9"),
        Event::MeleeDecided { units: [w1, l1], winner: Some(w1) },
        Event::Destroyed {
            unit: l1,
            hex: "E10".parse().unwrap(),
            cause: Cause::RetreatedOff,
            by: Some(w1),
        },
        Event::BreakPoints { side: Side::First, points: 3, lost: 3 },
        Event::GeneralLost { general: id("G1") },
    ];
    record.log.push(Entry { events, ..Entry::of(EntryKind::Continued) });
    record.position.counters.retain(|counter| counter.id != l1);
    let [romans, gauls] = &mut record.position.armies.0;
    (romans.lost, romans.breaks_at, gauls.breaks_at) = (3, 6, 8);
    let (story, _) = told(&record);
    assert_eq!(story.phases.len(), 1);
    assert_eq!(
        story.phases[0].paragraphs.join(" "),
        "The Gauls sent one unit forward, and the Romans came no nearer. Missiles cost the Gauls \
         1 SP. On the Roman left, the Gallic warband (W1) charged the legionaries (L1), beat \
         them, caught them in the pursuit and drove them from the field. \
         Labienus (G1) left the field with them."
    );
    assert_eq!(
        story.result,
        "The battle is still being fought. So far it has cost the Romans one unit of eight, and \
         the Gauls none. That leaves the Romans 3 break points short of breaking, and the Gauls 8."
    );
    let turning = &story.heaviest_blow;
    assert!(turning.starts_with("It came in round 1, with the Gallic warriors on the move."));
    assert!(turning.contains("cost the Romans 3 break points, and the Gauls none"), "{turning}");
    assert!(story.honours.contains(
        "(W1). They cost the enemy 6 SP, won two melees and finished off the legionaries (L1)."
    ));
    assert_eq!(
        story.forces[Side::First].losses,
        "The Romans lost 3 break points for the legionaries (L1). Of their generals, the Romans lost Labienus (G1)."
    );
    assert_eq!((story.headline.as_str(), story.seed), ("The battle so far", None));
}

#[test]
fn a_drawn_melee_that_destroys_a_unit_is_not_told_as_even() {
    let mut record = Solo::new().record();
    let (unit, by, cause) = (id("L4"), Some(id("W4")), Cause::Melee);
    let events = vec![
        Event::MeleeDecided { units: [unit, id("W4")], winner: None },
        Event::Destroyed { unit, hex: "H8".parse().unwrap(), cause, by },
        Event::GeneralLost { general: id("G1") },
        Event::Escaped { unit: id("L3") },
        Event::GeneralLost { general: id("G1") },
    ];
    record.log.push(Entry { events, ..Entry::of(EntryKind::Continued) });
    assert_eq!(
        write_up(&record).phases[0].paragraphs.join(" "),
        "In the centre, the Roman legionaries (L4) fought the warband (W4), and perished. \
         Labienus (G1) fell with them. The successor to Labienus (G1) was lost."
    );
}

/// The story of one made-up run of events in the first round of `first-battle`.
fn story_of(events: Vec<Event>, change: impl FnOnce(&mut Position)) -> Story {
    let mut record = Solo::new().record();
    record.info.board.labels.clear();
    record.log.push(Entry { events, ..Entry::of(EntryKind::Continued) });
    change(&mut record.position);
    write_up(&record)
}

fn moved(unit: &str, gait: Gait, to: &str, facing: Facing) -> Event {
    Event::Moved { unit: id(unit), gait, path: vec![to.parse().unwrap()], facing }
}

/// The attacker wins. Each of the two throws with one factor.
fn melee(units: [(&str, &'static str); 2]) -> [Event; 2] {
    let throws = units.map(|(unit, factor)| MeleeThrow {
        unit: id(unit),
        supports: Vec::new(),
        volley: Volley { pool: Tally::of(factor, 1_u8), dice: Vec::new(), hits: 0 },
    });
    let units = units.map(|it| id(it.0));
    [Event::Melee { throws }, Event::MeleeDecided { units, winner: Some(units[0]) }]
}

#[test]
fn a_defeat_is_explained_by_the_flank_that_a_friend_left_open() {
    let mut events = vec![
        moved("L1", Gait::Move, "B6", Facing::N),
        moved("L2", Gait::Move, "C6", Facing::N),
        moved("L1", Gait::Retreat, "B9", Facing::N),
        moved("W1", Gait::Charge, "B6", Facing::SE),
    ];
    events.extend(melee([("W1", "flank"), ("L2", "SP")]));
    let text = story_of(events, |_| {}).phases[0].paragraphs.join(" ");
    let expected = "On the Roman left, the Gallic warband (W1) charged the legionaries (L2) from the \
                    flank or rear and had the better of it. L2 had an open flank where L1 had stood.";
    assert!(text.ends_with(expected), "{text}");
}

#[test]
fn a_general_too_far_off_is_blamed_only_if_he_would_have_made_the_difference() {
    // Class B needs 4, and out of command the die counts one less (3.4).
    for (pips, is_blamed) in [(4, true), (3, false)] {
        let (unit, modifiers) = (id("C2"), Tally::of("out of command", -1_i16));
        let results = vec![OrderResult { unit, needs: 4, modifiers, passed: false }];
        let mut events = vec![
            Event::OrderTest { purpose: Purpose::ExtraMove, die: Die::FACES[pips - 1], results },
            Event::Disordered { unit, cause: Cause::FailedTest },
        ];
        events.extend(melee([("H2", "SP"), ("C2", "disordered")]));
        let text = story_of(events, |_| {}).phases[0].paragraphs.join(" ");
        assert!(
            text.starts_with("On the Roman right") && text.contains("C2 was in disorder"),
            "{text}"
        );
        assert_eq!(text.contains("too far from its general"), is_blamed, "{text}");
    }
}

#[test]
fn the_losses_account_for_ranks_and_name_the_pursuers_who_left() {
    let (hex, by) = ("A1".parse().unwrap(), None);
    let events = vec![
        Event::Lost { unit: id("W1"), strength: 4, left: vec![5], cause: Cause::Melee, by },
        Event::BreakPoints { side: Side::Second, points: 2, lost: 2 },
        Event::Destroyed { unit: id("J1"), hex, cause: Cause::Overrun, by },
        Event::BreakPoints { side: Side::Second, points: 1, lost: 3 },
        Event::Destroyed { unit: id("H1"), hex, cause: Cause::PursuedOff, by },
    ];
    let story = story_of(events, |end| {
        end.counters.retain(|it| ![id("J1"), id("H1")].contains(&it.id));
        end.armies[Side::Second].lost = 3;
    });
    assert_eq!(
        story.forces[Side::Second].losses,
        "The Gauls lost 3 break points: 1 for the javelinmen (J1) and 2 for rear ranks of the \
         warband (W1). The horsemen (H1) pursued off the field, which cost no break points."
    );
}

#[test]
fn ambushes_and_flank_marches_are_told_and_a_secret_only_when_the_battle_is_over() {
    let mut solo = Solo::new();
    let running = solo.record();
    solo.resign();
    let [hidden, found, late] = ["W1", "W2", "H1"].map(id);
    let [wood, edge] = ["A3", "L5"].map(|it| it.parse().unwrap());
    let told = |mut record: Record| {
        let force = |units: &[UnitId], entrance| Withheld {
            units: units.to_vec(),
            places: vec![wood, edge],
            entrance,
        };
        record.info.board = Board::plain(12, 10);
        record.info.withheld = vec![
            force(&[hidden, found], Entrance::Ambush),
            force(&[late], Entrance::FlankMarch { round: 1 }),
        ];
        let appeared =
            |unit, hex, how| Event::Appeared { unit, place: hex, hex, facing: Facing::S, how };
        let mut events = vec![
            Event::FlankMarch { units: vec![late], die: Die::FACES[0], needs: 4 },
            appeared(found, edge, Appearance::SeenBy(id("C1"))),
            Event::RoundBegan { round: 2 },
            appeared(late, edge, Appearance::Arrived),
        ];
        events.extend(
            record.outcome.map(|_| Event::PlacesDisclosed { places: vec![(hidden, wood)] }),
        );
        record.log.push(Entry { events, ..Entry::of(EntryKind::Continued) });
        write_up(&record).withheld
    };
    assert_eq!(
        told(solo.record()),
        [
            "The Gauls hid the warband (W1-W2) at A3 and L5. The Roman cavalry (C1) found W2 in \
             round 1. W1 stayed hidden to the end.",
            "The Gauls sent the horsemen (H1) on a flank march, to come on at L5 from round 1. \
             The dice delayed them for one round. They arrived in round 2."
        ]
    );
    assert_eq!(
        told(running)[0],
        "The Gauls hid the warband (W2) at L5. The Roman cavalry (C1) found them in round 1."
    );
}

#[test]
fn play_that_was_taken_back_is_not_told() {
    let mut solo = Solo::new();
    let (start, saved) = (solo.hosted.length, solo.hosted.battle.clone());
    solo.ask(|hosted, caller| hosted.amend(caller, Amendment::Remove { unit: id("W1") }));
    assert!(
        told(&solo.record()).0.phases[0]
            .paragraphs
            .join(" ")
            .contains("removed the Gallic warband (W1)")
    );
    solo.ask(|hosted, caller| hosted.umpire_rewind(caller, start, saved));
    solo.resign();
    let (story, _) = told(&solo.record());
    assert_eq!(
        story.phases[0].paragraphs.join(" "),
        "The umpire gave one ruling. The Romans then gave up the fight."
    );
    assert_eq!((story.forces[Side::Second].units_lost, story.heaviest_blow.as_str()), (0, ""));
    assert_eq!(story.result, "The Romans conceded the field in round 1. Neither side lost a unit.");
}

#[test]
fn the_heaviest_blow_is_the_winners_best_move_before_the_last() {
    let blow = |losses: &[[u16; 2]]| {
        let step = |&lost| facts::Step { lost: PerSide(lost), ..Default::default() };
        let steps = losses.iter().map(step).collect();
        let facts = Facts { steps, limits: PerSide([10, 10]), ..Facts::default() };
        facts.heaviest_blow(Some(Side::First)).map(|it| it.0)
    };
    assert_eq!(blow(&[[0, 0], [0, 1], [4, 1], [4, 4], [4, 5], [4, 10]]), Some(3));
    assert_eq!(blow(&[[0, 0], [0, 10]]), Some(1));
    assert_eq!(blow(&[[0, 0], [0, 0]]), None);
}

#[test]
fn the_hits_expected_are_the_mean_of_the_exact_odds() {
    for count in [0, 1, 2, 7, 20] {
        let mut luck = Luck::default();
        luck.add(&Volley {
            pool: Tally::default(),
            dice: vec![Die::FACES[0]; count.into()],
            hits: 0,
        });
        let mean: f64 = Volley::odds(count)
            .iter()
            .zip(0..)
            .map(|(chance, hits)| chance * f64::from(hits))
            .sum();
        assert!((luck.expected - mean).abs() < 1e-9, "{count}");
    }
}

#[test]
fn a_wrg_battle_adds_up_and_reveals_its_orders() {
    let (record, battle) = fought("medway", 1);
    let ((story, facts), end) = (told(&record), battle.position());
    let [figures, features] = facts.score.unwrap();
    for side in Side::BOTH {
        assert_eq!(figures[side], end.armies[side].breaks_at - end.armies[side].lost);
        assert!(story.result.contains(&format!("{} for the", figures[side] + features[side])));
        assert!(story.orders[side][0].starts_with("Period 1: "), "{:?}", story.orders);
    }
    let events = || record.log.iter().flat_map(|entry| &entry.events);
    let strikes = events().filter(|it| matches!(it, Event::Struck { .. })).count() as u32;
    assert_eq!(facts.luck.0.iter().map(|it| it.dice).sum::<u32>(), 2 * strikes);
    // Every unit that broke is told of, in its fight or apart from any.
    for round in &facts.rounds {
        let entries =
            record.moments().into_iter().zip(&facts.steps).filter(|it| it.1.round == round.number);
        for event in entries.flat_map(|it| it.0.entries).flat_map(|entry| &entry.events) {
            let Event::Befell { unit, fate: crate::rules::UnitChange::Breaks } = *event else {
                continue;
            };
            let tells = |it: &facts::Incident| match it.what {
                facts::IncidentKind::News(who, facts::News::Panicked(_)) => who == unit,
                what => what.clash().is_some_and(|it| it.loser() == Some(unit)),
            };
            assert!(round.incidents.iter().any(tells), "{unit} in {}", round.number);
        }
    }
}

#[test]
fn a_charge_at_a_lone_general_is_told() {
    let mut solo = Solo::at("medway");
    let exposed = Amendment::Move { unit: id("G2"), hex: "E10".parse().unwrap(), facing: None };
    solo.ask(|hosted, caller| hosted.amend(caller, exposed));
    for line in ["G1 to F14; C1 attack G2; ready", "ready"] {
        solo.ask(|hosted, caller| hosted.obey(caller, line).map(drop));
    }
    solo.resign();
    let text = &told(&solo.record()).0.phases[0].paragraphs.join(" ");
    assert!(text.contains("(C1)") && text.contains("Caratacus"), "{text}");
    assert!(!text.contains("the Caratacus"), "{text}");
}
