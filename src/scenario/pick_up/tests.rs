use itertools::Itertools;

use super::ground::{board, opposite};
use super::*;
use crate::board::{Ground, Side, Terrain};
use crate::dice::{Seed, SeededDice};
use crate::rules::{Action, Answer, Question};

fn force(rules: RuleSet, id: &str) -> Force {
    Force::built_in(BuiltIn::find(rules, id).unwrap())
}

fn pasted(text: &str) -> Force {
    Force::of(army::read(text.as_bytes(), RuleSet::Impetus).unwrap(), "Mine")
}

fn challenge(challenger: Force) -> PickUp {
    PickUp { board: 7, challenger }
}

#[test]
fn every_board_is_the_same_from_either_side_and_leaves_the_zones_passable() {
    for number in 0..200 {
        let board = board([(16, 12), (18, 14), (34, 16)][number as usize % 3], number);
        for hex in board.hexes() {
            let other = opposite(&board, hex);
            assert_eq!(board.ground(hex), board.ground(other), "{number}");
            assert!(hex.row() >= 3 || !board.terrain(hex).is_impassable());
            // It is a true half turn: neighbours stay neighbours.
            assert!(hex.neighbours().iter().all(|&it| opposite(&board, it).distance(other) == 1));
        }
        assert!(board.hexes().filter(|&it| board.ground(it) != Ground::default()).count() >= 8);
    }
}

#[test]
fn a_number_always_gives_the_same_board_and_numbers_differ() {
    let boards = (0..50).map(|number| board((16, 12), number)).collect_vec();
    assert!(boards.iter().all_unique());
    assert_eq!(boards[7], board((16, 12), 7));
    assert!(boards.iter().any(|it| it.hexes().any(|hex| it.terrain(hex) == Terrain::Road)));
}

#[test]
fn any_two_built_in_armies_deploy_in_their_zones_and_begin() {
    for rules in RuleSet::ALL {
        let forces = BuiltIn::of(rules).map(Force::built_in).collect_vec();
        for (first, second) in forces.iter().cartesian_product(&forces) {
            let mut battle = challenge(first.clone()).battle(second).unwrap();
            let (position, armies) = (battle.position(), battle.info().armies.clone());
            assert_ne!(armies[Side::First].name, armies[Side::Second].name);
            assert!(position.counters.iter().map(|it| it.hex).all_unique());
            assert!(position.counters.iter().map(|it| it.id).all_unique());
            assert!(position.counters.iter().all(|it| armies[it.side].zone.contains(&it.hex)));
            let dice = &mut SeededDice::new(Seed::from_number(1));
            battle.begin(dice);
            for side in Side::BOTH {
                assert_eq!(battle.decision(side).unwrap().question, Question::Deploy);
                battle.act(side, &Action::Answer(Answer::End), dice).unwrap();
            }
            assert_eq!(battle.position().round, 1);
        }
    }
}

#[test]
fn the_same_army_stands_the_same_way_on_either_side() {
    let romans = force(RuleSet::Impetus, "romans");
    let battle = challenge(romans.clone()).battle(&romans).unwrap();
    let (board, counters) = (&battle.info().board, battle.position().counters);
    assert_eq!(counters.len(), 18);
    for counter in &counters {
        let twin = counters.iter().find(|it| it.hex == opposite(board, counter.hex)).unwrap();
        assert_eq!((twin.symbol, &twin.ranks), (counter.symbol, &counter.ranks));
    }
}

#[test]
fn pikes_pair_into_blocks_and_keep_their_vd() {
    let pikes = pasted("5 FP 5 4 1 2 Guilds - pikes\n1 CP(*) 8 6 3 3 Knights");
    let position = challenge(pikes.clone()).battle(&pikes).unwrap().position();
    let own = position.counters.iter().filter(|it| it.side == Side::First);
    let ranks = own.map(|it| it.ranks.clone()).sorted().collect_vec();
    assert_eq!(ranks, [vec![4], vec![4, 4], vec![4, 4], vec![6]]);
    assert_eq!(position.armies[Side::First].breaks_at, 7, "half of 13, rounded up");
    let knights = position.counters.iter().find(|it| it.side == Side::First && it.ranks == [6]);
    assert_eq!(position.generals[0].hex, knights.unwrap().hex);
}

#[test]
fn the_computer_brings_another_army_of_like_size() {
    for list in RuleSet::ALL.into_iter().flat_map(BuiltIn::of) {
        let challenger = Force::built_in(list);
        let gap = |other: &Force| other.points().abs_diff(challenger.points());
        let others = BuiltIn::of(list.rules).filter(|it| it.id != list.id).map(Force::built_in);
        let nearest = others.map(|it| gap(&it)).min().unwrap();
        for board in 0..4 {
            let rival = PickUp { board, challenger: challenger.clone() }.rival();
            assert_ne!(rival, challenger);
            assert!(gap(&rival) <= nearest.max(challenger.points() / 8), "{}", list.id);
        }
    }
}

#[test]
fn armies_that_cannot_meet_are_refused_with_the_reason() {
    let romans = challenge(force(RuleSet::Impetus, "romans"));
    let refusal = |other: Force| romans.accepted_by(&other).unwrap_err().to_string();
    assert!(refusal(pasted("11 FP 5 6 2 3 Horde")).contains("more than half as large again"));
    assert!(refusal(pasted("41 S 8 2 0 0 Mob - javelin")).contains("has 41 units"));
    assert!(romans.accepted_by(&pasted("10 FP 5 6 2 3 Horde")).is_ok(), "30 against 20");
    let other = romans.battle(&force(RuleSet::Proconsul, "gauls")).unwrap_err();
    assert_eq!(
        other.to_string(),
        "Gauls is an army for Proconsul, and this battle is under Impetus."
    );
}

#[test]
fn a_wrg_army_is_held_to_the_points_limit_and_to_units_that_fit_a_counter() {
    let list = |text: &str| Force::of(army::read(text.as_bytes(), RuleSet::Wrg).unwrap(), "Mine");
    let romans = challenge(force(RuleSet::Wrg, "romans"));
    let refusal = |text| romans.accepted_by(&list(text)).unwrap_err().to_string();
    // With the general's 100, whether or not the list names him.
    assert!(romans.accepted_by(&list("7x 25 MI, regular, C, pike")).is_ok());
    assert!(refusal("4x 44 MI, regular, C, pike").contains("comes to 804 points"));
    assert!(refusal("100 MI, barbarian, E").contains("more than 99 figures"));
}

#[test]
fn the_largest_armies_find_room_and_ids() {
    let lines = (0..40).map(|line| {
        format!("1 FP 5 4 1 1 Levy {}\n", "ab".repeat(1 + line / 4) + &"c".repeat(line % 4))
    });
    let horde = pasted(&lines.collect::<String>());
    let small = challenge(pasted("1 FP 5 4 1 1 Few"));
    for pick_up in [challenge(horde.clone()), small] {
        let counters = pick_up.battle(&horde).unwrap().position().counters;
        assert_eq!(counters.iter().filter(|it| it.side == Side::Second).count(), 40);
        assert!(counters.iter().map(|it| it.id).all_unique());
    }
}
