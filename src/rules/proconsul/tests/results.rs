//! 11.0 to 11.4.

use super::*;

fn lost(table: &Table, unit: &str) -> u8 {
    let stand = table.stand(unit);
    stand.troops.ranks.total() - stand.ranks.total()
}

/// What B1 loses when every die of R1's hits, and it fails its test as badly as it can.
fn worst_loss(scene: Scene, order: &str) -> u8 {
    let start = scene.start();
    let mut quiet = start.clone();
    let [own, theirs] = quiet.melee_dice(order);
    let fire: usize = quiet.volleys().iter().map(|volley| volley.1).sum();
    let dice = format!("1x{fire} 6x{own} 1x{theirs} 6");
    let mut table = start;
    if table.clone().quietly(order).melees().is_empty() {
        table.order(order, "").answer(No, &dice);
    } else {
        table.order(order, &dice);
    }
    lost(&table, "B1")
}

/// 11.0
#[test]
fn the_example_of_one_rank_against_two() {
    let mut table = scene("W1 warband F7 N", "L1 legion F5 S").start();
    table.order("W1 charge L1 from F6", "611 3  66 1x6  6 1x5  5 6");
    assert_eq!((table.volleys(), table.melees()), (vec![(FireKind::Pilum, 3)], vec![[8, 6]]));
    assert_eq!(
        [table.state("W1"), table.state("L1")],
        ["F6 N 5/3 disordered", "F5 S 5 disordered"]
    );
    assert_eq!([table.stand("W1").impact(), table.stand("L1").impact()], [4, 1]);
    assert_eq!(table.opponent("W1"), Some(id("L1")));
}

/// 11.0
#[test]
fn the_loser_loses_up_to_two_and_the_winner_up_to_one() {
    let mut table = duel("foot", "foot").start();
    table.order(HEAD_ON, "666 1x5  66 1x4  6 6");
    assert_eq!([lost(&table, "R1"), lost(&table, "B1")], [1, 2]);
    let mut table = duel("foot", "foot").start();
    assert_eq!(lost(table.order(HEAD_ON, "6 1x7  1x6  6"), "B1"), 1);
    assert_eq!(table.asked().question, Question::Retreat { unit: id("B1") });
}

/// 11.1
#[test]
fn some_losers_lose_only_one() {
    let cases = [
        ("foot", "cavalry", 1),
        ("foot", "cataphracts", 1),
        ("pikes", "cavalry", 2),
        ("spears", "cataphracts", 2),
        ("cavalry", "cavalry", 2),
        ("cataphracts", "horse-archers", 1),
        ("slingers", "foot", 1),
    ];
    for (red, blue, most) in cases {
        assert_eq!(worst_loss(duel(red, blue), HEAD_ON), most, "{red} against {blue}");
    }
}

/// 11.1
#[test]
fn heavy_cavalry_and_elephants_from_behind_take_three() {
    for (red, most) in [("cataphracts", 3), ("elephants", 3), ("cavalry", 2)] {
        assert_eq!(worst_loss(flanking(red, "foot"), ON_THE_FLANK), most, "{red}");
    }
    assert_eq!(worst_loss(duel("cataphracts", "foot"), HEAD_ON), 2);
}

/// 11.1
#[test]
fn lighter_horse_that_does_not_win_bounces_in_disorder() {
    for kind in ["cavalry", "horse-archers", "light-chariots"] {
        let mut table = duel(&format!("{kind} sp=3"), "foot").start();
        assert!(!table.quietly(HEAD_ON).offers(No));
        assert_eq!(table.answer(to("F8"), "").state("R1"), "F8 N 3 disordered");
        assert_eq!(table.opponent("B1"), None);
    }
    let mut table = duel("cavalry", "cavalry").start();
    assert!(table.quietly(HEAD_ON).offers(to("F9")) && !table.offers(to("F10")));
    assert_eq!(table.answer(to("F9"), "").state("B1"), "F5 S 5");
    assert!(table.awaits_orders());
}

/// 11.1
#[test]
fn heavy_cavalry_chooses_whether_to_bounce() {
    let mut table = duel("cataphracts", "foot").start();
    assert!(table.quietly(HEAD_ON).offers(to("F9")));
    assert_eq!(table.answer(No, "").opponent("R1"), Some(id("B1")));
}

/// 11.2
#[test]
fn a_stand_that_is_wiped_out_loses_unless_its_supports_win() {
    // R1 has a morale loss of 3, and B1 of 1.
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S lost=5, B2 foot A1 S").start();
    table.order(HEAD_ON, "6 1x7  6  6 2");
    assert_eq!(table.asked().question, Question::Pursue { unit: id("R1"), enemy: id("B1") });

    let mut table = scene("R1 foot F7 N", "B1 foot F5 S lost=5, B2 foot G5 S").start();
    table.order(HEAD_ON, "6 1x7  6661  6 2");
    assert!(table.is_gone("B1"));
    assert_eq!(table.answer(to("F8"), "").state("R1"), "F8 N 4 disordered");
    assert!(table.awaits_orders());
}

/// 11.3
#[test]
fn a_draw_goes_on_and_is_fought_in_each_sides_turn() {
    for dice in ["1x8 1x6", "6 1x7  1x6  5", "66 1x6  66 1x4  6 6"] {
        let mut table = duel("foot", "foot").start();
        assert_eq!(table.order(HEAD_ON, dice).opponent("R1"), Some(id("B1")));
    }
    let mut table = duel("foot", "foot").start();
    table.quietly(HEAD_ON).answer(End, "");
    assert_eq!(table.answer(End, "1x6 1x6  66 11").melees(), [[6, 6]]);
}

/// 11.4
#[test]
fn a_charge_on_a_support_pulls_it_into_a_new_melee() {
    let mut table = scene("R1 foot F7 N, R2 foot H7 N", "B1 foot F5 S, B2 aux G5 S").start();
    table.quietly(HEAD_ON);
    assert_eq!(table.melee_dice("R2 charge B2 from G6"), [8, 5]);
    assert_eq!([table.opponent("R1"), table.opponent("R2")], [Some(id("B1")), Some(id("B2"))]);
}

/// 11.4, 13.1
#[test]
fn a_winner_who_faces_another_melee_joins_it_instead_of_pursuing() {
    let mut table = scene("R1 foot E7 N, R2 foot G7 N", "B1 foot F5 S, B2 foot G5 S").start();
    table.quietly("R1 charge B1 from E6").order("R2 charge B2 from F6", A_CLEAR_WIN);
    assert_eq!(table.answer_quietly(to("G3")).melees(), [[6 + 3, 6]]);
    assert_eq!((table.state("R2"), table.opponent("B1")), ("F6 N 6".into(), Some(id("R1"))));
}

/// 11.2, 7.3
#[test]
fn a_stand_that_disorder_wipes_out_loses_too() {
    // R1 has a morale loss of 1. B1 passes, and loses its last point for being disordered.
    let mut table = scene("R1 foot F7 N", "B1 foot F5 S lost=5 disordered, B2 foot A1 S").start();
    table.order(HEAD_ON, "6 1x7  6  6 1");
    assert_eq!(table.asked().question, Question::Pursue { unit: id("R1"), enemy: id("B1") });
}

/// 11.1
#[test]
fn when_both_sides_would_bounce_only_the_attacker_and_his_supports_do() {
    let mut table = scene("R1 cavalry F7 N", "B1 cavalry F5 S, B2 cavalry G5 S").start();
    assert!(table.quietly(HEAD_ON).answer(to("F9"), "").awaits_orders());
    assert_eq!([table.state("B1"), table.state("B2")], ["F5 S 5", "G5 S 5"]);

    let mut table = scene("R1 cataphracts F7 N, R2 cavalry E6 N", "B1 cavalry F5 S").start();
    table.quietly(HEAD_ON);
    assert_eq!(table.asked().question, Question::Bounce { unit: id("R2"), enemy: id("B1") });
    assert!(table.answer(to("E8"), "").answer(No, "").awaits_orders());
    assert_eq!(table.opponent("B1"), Some(id("R1")));
}

/// 11.1, 11.3
#[test]
fn a_heavy_cavalry_support_chooses_too_and_one_charge_is_one_melee() {
    let mut table = scene("R1 cataphracts F7 N, R2 cataphracts E7 N", "B1 legion F5 S").start();
    table.order("R1, R2 forward right 1", "").answer_quietly(Answer::Melee(id("R1"), id("B1")));
    for mut table in [table.clone(), table.as_saved_in_format_1()] {
        table.answer(to("F8"), "");
        assert_eq!(table.asked().question, Question::Bounce { unit: id("R2"), enemy: id("B1") });
        assert_eq!(table.clone().answer(to("E8"), "").opponent("B1"), None);
        assert_eq!(table.answer(No, "").opponent("B1"), Some(id("R2")));
    }
}
