//! The odds that a player is shown, against sums done by hand and against the battle itself.

use super::*;
use crate::dice::{Seed, SeededDice};
use crate::rules::{Action, Odds};

#[test]
fn the_odds_of_a_one_die_shot_are_those_of_the_sheet() {
    let table = duel("bows vbu=1", "foot").start();
    let odds = table.battle.odds(Side::First, &table.read("R1 fire B1"));
    let Some(Odds::Shot { dice: 1, hit, loss }) = odds else { panic!("{odds:?}") };
    // A 6, and then a 5 or a 6 against a critical number of 4.
    assert!((hit - 1.0 / 6.0).abs() < 1e-12 && (loss - 1.0 / 18.0).abs() < 1e-12);
}

#[test]
fn the_odds_of_a_charge_are_what_comes_of_it() {
    const TRIES: u32 = 1500;
    for (scene, order) in [
        (duel("legion", "legion"), HEAD_ON),
        (scene("R1 warband F7 N", "B1 legion F5 S, B2 legion G5 S"), HEAD_ON),
        (scene("R1 horse H5 NW", "B1 pikes F5 S block"), "R1 charge B1 from G5"),
    ] {
        let table = scene.start();
        let order = table.read(order);
        let Some(Odds::Melee { win, lose, losses, .. }) = table.battle.odds(Side::First, &order)
        else {
            panic!()
        };
        let (mut dice, mut seen) = (SeededDice::new(Seed::from_number(1)), [0.0; 3]);
        for _ in 0..TRIES {
            let mut battle = table.battle.clone();
            let events = battle.act(Side::First, &Action::Order(order.clone()), &mut dice).unwrap();
            let winner = events.iter().find_map(|event| match *event {
                Event::MeleeDecided { winner, .. } => Some(winner),
                _ => None,
            });
            let winner = winner.unwrap_or(Some(id("B1")));
            let left = battle.field.unit(id("B1")).map_or(0, |it| it.strength());
            seen[0] += f64::from(winner == Some(id("R1")));
            seen[1] += f64::from(winner == Some(id("B1")));
            seen[2] += f64::from(table.stand("B1").strength() - left);
        }
        // Four standard errors.
        for (seen, (exact, spread)) in
            seen.into_iter().zip([(win, 0.5), (lose, 0.5), (losses[1], 4.0)])
        {
            let error = (seen / f64::from(TRIES) - exact).abs();
            assert!(
                error < 4.0 * spread / f64::from(TRIES).sqrt(),
                "{order}: {seen} against {exact}"
            );
        }
    }
}
