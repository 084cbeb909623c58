//! Change of Orders.

use super::*;

/// The period in which R1 first moves on an order written in period 2, and the one foretold.
fn obeyed_in(general: &str) -> [u16; 2] {
    let mut table = parade("R1 hoplites F15 N").general(Side::First, general).start();
    let foretold = table.wait().battle.written_orders(Side::First)[0].reached_in.unwrap();
    table.period("R1 advance", "", "");
    while table.place("R1") == "F15" {
        table.wait();
    }
    [table.battle.field.period - 1, foretold]
}

#[test]
fn an_order_takes_a_period_to_dictate_and_applies_after_the_messenger_arrives() {
    assert_eq!(obeyed_in("G15"), [4, 4]);
}

#[test]
fn a_messenger_gallops_for_one_period_and_then_trots() {
    // Medium cavalry: 20 inches, then 8 a period. These are 10, 11, 14 and 15 hexes away.
    let periods = ["P15", "Q15", "T15", "U15"].map(obeyed_in);
    assert_eq!(periods, [[4, 4], [5, 5], [5, 5], [6, 6]]);
}

#[test]
fn the_general_commands_at_once_the_unit_that_he_is_with() {
    assert_eq!(obeyed_in("F15"), [2, 2]);
    let mut table = parade("R1 hoplites F15 N").general(Side::First, "G15").start();
    table.wait().period("G1 join R1; R1 advance", "", "");
    assert_eq!([table.place("R1"), table.place("G1")], ["F12", "F12"]);
}

#[test]
fn a_signal_reaches_25_inches_and_is_obeyed_in_the_next_period() {
    let army = "R1 hoplites M15 N, R2 hoplites N15 N, R3 hoplites C15 N";
    let mut table = parade(army).general(Side::First, "A15").start();
    table.period("R1-R2 advance on signal 1; R3 advance on signal 2", "", "");
    assert_eq!(table.period("G1 signal 1", "", "").place("R1"), "M15");
    table.wait();
    assert_eq!(["R1", "R2", "R3"].map(|it| table.place(it)), ["M12", "N15", "C15"]);
}

#[test]
fn a_signal_has_to_be_seen() {
    let scene = parade("R1 hoplites F15 N").general(Side::First, "A15");
    let mut table = scene.ground(Woods, "C15").start();
    table.period("R1 advance on signal 1", "", "").period("G1 signal 1", "", "");
    assert_eq!(table.wait().place("R1"), "F15");
}

#[test]
fn four_signals_at_most_are_arranged_beforehand() {
    let mut table = parade("R1 hoplites F15 N").start();
    table.refuses("R1 advance on signal 5", "numbered 1 to 4");
    table.period("R1 advance on signal 4", "", "");
    table.refuses("R1 hold on signal 1", "with the first period's orders");
    table.refuses("G1 signal 1", "no order was arranged");
    assert!(table.allows("G1 signal 4"));
}

#[test]
fn the_order_books_are_revealed_at_the_end_with_when_each_order_applied() {
    let scene = parade("R1 hoplites F15 N").general(Side::First, "G15");
    let mut table = scene.with(|it| it.info.round_limit = Some(4)).start();
    table.period("R1 hold", "", "").period("R1 advance", "", "").period("R1 back", "", "").wait();
    let Some(Event::OrdersRevealed { orders }) = table.events.iter().rev().nth(1) else {
        panic!("{:?}", table.events)
    };
    let book = crate::text::order_book(table.battle.info(), Side::First, orders);
    let pages = [
        "Period 1: R1 hold.",
        "Period 2: R1 advance N (obeyed from period 4).",
        "Period 3: R1 back (never obeyed).",
    ];
    assert_eq!(book, pages);
}

#[test]
fn one_order_is_dictated_in_a_period_though_it_may_be_for_several_units() {
    let army = "R1 hoplites C15 N, R2 hoplites E15 N, R3 hoplites G15 N, R4 hoplites I15 N";
    let mut table = parade(army).general(Side::First, "F17").start();
    table.wait().period("R1 advance; R2 back; R3 advance; R4 advance NE", "", "");
    let foretold = table.battle.written_orders(Side::First).into_iter().filter_map(|it| it.coming);
    assert_eq!(Vec::from_iter(foretold.map(|it| it.1)), [4, 5, 4, 6]);
    let mut obeying = || {
        table.wait();
        ["R1", "R2", "R3", "R4"].map(|it| table.task(it) != Some(crate::rules::Task::HOLD))
    };
    assert_eq!([obeying(), obeying()], [[true, false, true, false], [true, true, true, false]]);
}

#[test]
fn four_orders_in_all_are_arranged_for_signals() {
    let mut table = parade("R1 hoplites C15 N, R2 hoplites E15 N, R3 hoplites G15 N").start();
    for order in ["R1-R3 to C12 on 1", "R1 back on 2", "R2 advance on 2", "R3 attack on 2"] {
        table.order(order, "");
    }
    table.refuses("R1 attack on signal 3", "4 orders can be arranged");
    assert!(table.allows("R1 hold on signal 2"), "it replaces one");
}

#[test]
fn a_messenger_is_seen_by_both_sides_and_can_be_caught() {
    let mut table =
        scene("R1 hoplites Z15 N", "B1 horse K11 S").general(Side::First, "A15").start();
    table.period("", "B1 advance from period 4", "").period("R1 advance", "", "").wait();
    let mut public = table.battle.clone();
    public.forget_secrets(Side::First);
    assert_eq!(public.position().messengers[0].hex, hex("K15"));
    assert_eq!(table.wait().fates("B1"), [UnitChange::CatchesMessenger(hex("K15"))]);
    assert_eq!(table.lapsed("R1"), "“advance N” lapsed: the messenger was caught");
    assert_eq!(
        (table.battle.position().messengers, table.battle.field.bodyguard(Side::First)),
        (vec![], 19)
    );
}
