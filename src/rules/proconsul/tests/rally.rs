//! 8.0 and 8.1.

use super::*;

/// 8.0
#[test]
fn a_stand_that_passes_acts_at_full_effect() {
    let mut table = duel("bows disordered", "foot").start();
    assert_eq!(table.order("R1 rally", "4").fire_dice("R1 fire B1"), 4);
}

/// 8.0
#[test]
fn a_stand_that_fails_rallies_but_does_nothing_else() {
    let mut table = duel("bows disordered", "foot").start();
    assert_eq!(table.order("R1 rally", "3").state("R1"), "F7 N 4");
    for order in ["R1 back", "R1 fire B1", "R1 opportunity"] {
        table.refuses(order, "failed its rally test");
    }
}

/// 8.0
#[test]
fn a_rally_comes_first_and_idle_stands_rally_at_the_end() {
    let mut table = parade("R1 foot F7 N disordered, R2 foot H9 N disordered").start();
    table.order("R1 forward", "").refuses("R1 rally", "comes first");
    table.answer(End, "1");
    assert_eq!(["R1", "R2"].map(|unit| table.stand(unit).disordered), [true, false]);
}

/// 8.1
#[test]
fn a_group_rallies_on_one_die_with_its_generals_help() {
    let mut table = parade("R1 foot F7 N disordered general, R2 foot G7 N disordered").start();
    assert!(table.order("R1, R2 rally", "3").allows("R2 forward"));
    assert!(!parade("R1 foot B7 N disordered").start().order("R1 rally", "4").allows("R1 forward"));
}

/// 8.1
#[test]
fn nobody_rallies_in_a_melee() {
    let mut table = duel("foot", "foot disordered").start();
    table.quietly(HEAD_ON).answer(End, "").refuses("B1 rally", "(8.1)");
}
