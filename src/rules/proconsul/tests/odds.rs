//! The odds shown before an order, against every way in which its dice can fall.

use super::*;
use crate::dice::{Dice, Die};
use crate::rules::proconsul::DiceModifier;
use crate::rules::{Action, Cause, Odds};

/// Dice that count through every throw like an odometer. In a volley the faces 1 to 4 are alike,
/// so there a 4 stands for them all.
#[derive(Default)]
struct Odometer {
    faces: Vec<usize>,
    thrown: usize,
    chance: f64,
}

impl Odometer {
    fn next_face(&mut self, lowest: usize) -> Die {
        if self.thrown == self.faces.len() {
            self.faces.push(lowest);
        }
        let face = self.faces[self.thrown];
        self.chance *= if face == lowest { lowest as f64 } else { 1.0 } / 6.0;
        self.thrown += 1;
        Die::FACES[face - 1]
    }

    fn turn(&mut self) -> bool {
        while self.faces.pop_if(|face| *face == 6).is_some() {}
        self.faces.last_mut().map(|face| *face += 1).is_some()
    }
}

impl Dice for Odometer {
    fn throw(&mut self) -> Die {
        self.next_face(1)
    }

    fn throw_many(&mut self, count: u8) -> Vec<Die> {
        (0..count).map(|_| self.next_face(4)).collect()
    }
}

/// Plays an order in every possible way, and adds up the chance-weighted `measures` of its events.
fn expect<const N: usize>(
    table: &Table,
    text: &str,
    measures: impl Fn(&[Event]) -> [u8; N],
) -> [f64; N] {
    let (mut dice, mut sums) = (Odometer::default(), [0.0; N]);
    loop {
        (dice.thrown, dice.chance) = (0, 1.0);
        let mut battle = table.battle.clone();
        let mut events =
            battle.act(Side::First, &Action::Order(table.read(text)), &mut dice).unwrap();
        if battle
            .decision(Side::Second)
            .is_some_and(|it| matches!(it.question, Question::Evade { .. }))
        {
            events.extend(battle.act(Side::Second, &Action::Answer(No), &mut dice).unwrap());
        }
        for (sum, measure) in sums.iter_mut().zip(measures(&events)) {
            *sum += dice.chance * f64::from(measure);
        }
        if !dice.turn() {
            return sums;
        }
    }
}

fn lost(events: &[Event], name: &str) -> u8 {
    let loss = |event: &Event| match *event {
        Event::Lost { unit, strength, cause: Cause::Fire | Cause::Melee, .. }
            if unit == id(name) =>
        {
            strength
        }
        _ => 0,
    };
    events.iter().map(loss).sum()
}

fn assert_close<const N: usize>(shown: [f64; N], counted: [f64; N]) {
    let is_close = shown.iter().zip(counted).all(|(shown, counted)| (shown - counted).abs() < 1e-9);
    assert!(is_close, "{shown:?} against {counted:?}");
}

fn check_melee(table: &Table, text: &str) {
    let counted = expect(table, text, |events| {
        let winner = events.iter().find_map(|event| match *event {
            Event::MeleeDecided { winner, .. } => Some(winner),
            Event::Destroyed { unit, cause: Cause::Fire, .. } => {
                Some(Some(id(if unit == id("R1") { "B1" } else { "R1" })))
            }
            _ => None,
        });
        let [win, draw, lose] = [Some(id("R1")), None, Some(id("B1"))].map(|it| winner == Some(it));
        [win.into(), draw.into(), lose.into(), lost(events, "R1"), lost(events, "B1")]
    });
    let odds = table.battle.odds(Side::First, &table.read(text));
    let Some(Odds::Melee { win, draw, lose, losses, .. }) = odds else { panic!() };
    assert_close([win, draw, lose, losses[0], losses[1]], counted);
}

/// Takes dice from both stands, to keep the throws few enough to count.
fn with_few_dice(scene: Scene) -> Table {
    let (name, stands) = ("weary".into(), vec![id("R1"), id("B1")]);
    let modifier = DiceModifier { name, hexes: vec![], stands, melee: -9, fire: 0 };
    scene.with(|it| it.special.modifiers.push(modifier)).start()
}

#[test]
fn the_odds_of_a_shot_are_exact() {
    let table = duel("bows", "aux").start();
    let counted =
        expect(&table, "R1 fire B1", |events| [(events.len() > 1).into(), lost(events, "B1")]);
    let odds = table.battle.odds(Side::First, &table.read("R1 fire B1"));
    let Some(Odds::Shot { dice: 4, hit, loss }) = odds else { panic!() };
    assert_close([hit, loss], counted);
}

#[test]
fn the_odds_of_a_melee_allow_for_both_pila() {
    check_melee(&with_few_dice(duel("legion lost=1", "legion lost=2")), HEAD_ON);
}

#[test]
fn they_allow_for_the_order_test_and_a_skirmishers_last_volley() {
    let scene = scene("R1 foot F8 N sp=4", "B1 aux F5 S, B2 javelins G5 S lost=1");
    check_melee(&with_few_dice(scene), HEAD_ON);
}

#[test]
fn they_allow_for_a_charger_who_is_shot_down() {
    check_melee(&with_few_dice(duel("foot lost=5", "bows lost=2")), HEAD_ON);
}

#[test]
fn they_assume_that_a_stand_turns_to_its_attacker() {
    let mut table = scene("R1 foot G6 NW", "B1 foot F5 S").start();
    table.quietly(ON_THE_FLANK).answer(End, "");
    let odds = table.battle.odds(Side::Second, &table.read("B1 fight"));
    assert!(matches!(odds, Some(Odds::Melee { dice: [6, 6], .. })), "{odds:?}");
}
