//! 7.0 to 7.4.

use super::*;

/// Three archers' dice at a stand, and then its morale die.
fn shot_at(target: &str, dice: &str) -> String {
    duel("bows sp=3", target).start().order("R1 fire B1", dice).state("B1")
}

fn morale_loss(target: &str, dice: &str) -> u8 {
    let mut table = duel("bows sp=3", target).start();
    let Event::Morale { test, .. } = &table.order("R1 fire B1", dice).events[1] else { panic!() };
    test.morale_loss
}

/// 7.0
#[test]
fn morale_is_strength_less_hits_losses_and_disorder() {
    assert_eq!(morale_loss("aux", "611 6"), 2);
    assert_eq!(morale_loss("aux", "661 6"), 3);
    assert_eq!(morale_loss("aux lost=1", "611 6"), 3);
    assert_eq!(morale_loss("aux disordered", "611 6"), 3);
    assert_eq!(morale_loss("aux general", "611 6"), 1);
    assert_eq!(morale_loss("aux", "611 2"), 0);
}

/// 7.0
#[test]
fn a_one_always_passes_and_a_six_always_fails() {
    assert_eq!(morale_loss("aux lost=3", "666 1"), 0);
    assert_eq!(morale_loss("aux lost=3", "666 2"), 1);
    assert_eq!(morale_loss("foot sp=9", "611 5"), 0);
    assert_eq!(morale_loss("foot sp=9", "611 6"), 1);
}

/// 7.1
#[test]
fn fire_takes_one_point_but_artillery_at_contact_two() {
    assert_eq!(shot_at("aux", "666 6"), "F5 S 4 disordered");
    assert_eq!(
        duel("scorpions", "aux").start().order("R1 fire B1", "666 6").stand("B1").strength(),
        4
    );
    let mut table = duel("aux", "scorpions").start();
    // Three points, one of impact after losses, and disorder.
    assert_eq!(table.order(HEAD_ON, "666 6  1x3 1x3").state("R1"), "F6 N 3 disordered");
}

/// 7.2
#[test]
fn the_example_of_the_morale_test() {
    assert_eq!(shot_at("aux", "611 3"), "F5 S 5 disordered");
    assert_eq!(shot_at("aux", "611 5"), "F5 S 4 disordered");
    assert_eq!(shot_at("aux", "611 6"), "F5 S 4 disordered");
}

/// 7.3
#[test]
fn a_disordered_stand_that_tests_loses_at_least_one() {
    assert_eq!(shot_at("aux disordered", "611 1"), "F5 S 4 disordered");
    assert_eq!(shot_at("aux disordered", "611 5"), "F5 S 4 disordered");
    assert_eq!(shot_at("aux disordered", "111"), "F5 S 5 disordered");
}

/// 7.3
#[test]
fn that_loss_does_not_decide_a_melee() {
    let mut table = duel("foot", "foot disordered").start();
    assert_eq!(table.order(HEAD_ON, "6 1x7  1x5  1").state("B1"), "F5 S 5 disordered");
    assert_eq!(table.opponent("R1"), Some(id("B1")));
}

/// 7.4
#[test]
fn rear_ranks_take_the_losses_and_the_front_rank_the_tests() {
    assert_eq!(shot_at("pikes lost=3", "611 4"), "F5 S 5/4/1 disordered");
    assert_eq!(shot_at("pikes lost=3", "611 5"), "F5 S 5/4 disordered");
}
