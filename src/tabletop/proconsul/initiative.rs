//! 1.4: initiative.

use crate::board::{PerSide, Side};
use crate::rules::proconsul::SUCCESSOR_BONUS;
use crate::rules::{RuleSet, Tally};
use crate::tabletop::field::{ARMY, ENEMY_MODIFIER, MODIFIER, Number, Tick, number, tick};
use crate::tabletop::initiative::{Contest, DICE, ENEMY_ARMY};
use crate::tabletop::{Asked, Field, Menu, Procedure, Refused, Test};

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
        roll: |asked, dice| {
            Ok(read(asked)?.roll(
                asked,
                dice,
                ["The winner moves the group that he declared", "1.4"],
            ))
        },
        odds: |asked| Ok(read(asked)?.odds()),
    },
};

fn read(asked: &Asked) -> Result<Contest, Refused> {
    let fields = PerSide([
        (&BONUS, &NEW_GENERAL, &MODIFIER),
        (&ENEMY_BONUS, &ENEMY_NEW_GENERAL, &ENEMY_MODIFIER),
    ]);
    Contest::read(asked, |side: Side, _| {
        let ((bonus, new_general, modifier), mut tally) = (fields[side], Tally::default());
        match asked.ticked(new_general) {
            true => tally.add("new general", SUCCESSOR_BONUS),
            false => tally.add("general", asked.get(bonus).unwrap_or(0)),
        }
        tally.add_all(&asked.special(modifier));
        tally
    })
}
