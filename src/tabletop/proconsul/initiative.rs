//! 1.4: initiative.

use crate::board::{PerSide, Side};
use crate::rules::proconsul::SUCCESSOR_BONUS;
use crate::rules::{RuleSet, Tally};
use crate::tabletop::field::{ARMY, ENEMY_MODIFIER, MODIFIER, Number, Tick, number, tick};
use crate::tabletop::initiative::{DICE, ENEMY_ARMY, HostedBattle};
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput};

static BONUS: Field<Number<i16>> = number("bonus", "The general's bonus", -6, 6);
static ENEMY_BONUS: Field<Number<i16>> = number("enemy-bonus", "The enemy general's bonus", -6, 6);
static NEW_GENERAL: Field<Tick> = tick("new-general", "The group's first general was killed");
static ENEMY_NEW_GENERAL: Field<Tick> =
    tick("enemy-new-general", "The enemy group's first general was killed");

pub static TEST: Test = Test {
    rules: RuleSet::Proconsul,
    name: "initiative",
    summary: "Which group moves next",
    required: &[],
    options: &[&BONUS, &ENEMY_BONUS, &MODIFIER, &ENEMY_MODIFIER],
    from_roster: &[&ARMY, &ENEMY_ARMY],
    menus: &[Menu { title: "Generals", fields: &[&NEW_GENERAL, &ENEMY_NEW_GENERAL] }],
    procedure: Procedure::Thrown {
        dice: DICE,
        roll: |input, dice| {
            Ok(read(input)?.roll(
                input,
                dice,
                ["The winner moves the group that he declared", "1.4"],
            ))
        },
        odds: |input| Ok(read(input)?.odds()),
    },
};

fn read(input: &TestInput) -> Result<HostedBattle, TestError> {
    let fields = PerSide([
        (&BONUS, &NEW_GENERAL, &MODIFIER),
        (&ENEMY_BONUS, &ENEMY_NEW_GENERAL, &ENEMY_MODIFIER),
    ]);
    HostedBattle::read(input, |side: Side, _| {
        let ((bonus, new_general, modifier), mut tally) = (fields[side], Tally::default());
        match input.ticked(new_general) {
            true => tally.add("new general", SUCCESSOR_BONUS),
            false => tally.add("general", input.get(bonus).unwrap_or(0)),
        }
        tally.add_all(&input.special(modifier));
        tally
    })
}
