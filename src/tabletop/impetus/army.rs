//! The tests of a whole army: Initiative, and Victory Conditions.

use crate::board::PerSide;
use crate::rules::RuleSet;
use crate::rules::impetus::{breaking_point, initiative_bonus};
use crate::tabletop::field::{ARMY, ENEMY_MODIFIER, MODIFIER, Number, Tick, number, tick};
use crate::tabletop::initiative::{DICE, ENEMY_ARMY, HostedBattle};
use crate::tabletop::result::Step;
use crate::tabletop::roster::Army;
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult, refuse};

static NO_GENERAL: Field<Tick> = tick("no-general", "Its general is lost");
static ENEMY_NO_GENERAL: Field<Tick> = tick("enemy-no-general", "The enemy's is lost");
static VDT: Field<Number<u16>> = number("vdt", "The army's total VD", 1, 999);
static ROUTED: Field<Number<u16>> = number("routed", "The VD routed so far", 0, 999);

pub static INITIATIVE: Test = Test {
    rules: RuleSet::Impetus,
    name: "initiative",
    summary: "Who acts first this turn",
    required: &[],
    options: &[&NO_GENERAL, &ENEMY_NO_GENERAL, &MODIFIER, &ENEMY_MODIFIER],
    from_roster: &[&ARMY, &ENEMY_ARMY],
    menus: &[],
    procedure: Procedure::Thrown {
        dice: DICE,
        roll: |input, dice| {
            Ok(contest(input)?.roll(
                input,
                dice,
                ["The winner activates all his units and groups, then the loser", "Initiative"],
            ))
        },
        odds: |input| Ok(contest(input)?.odds()),
    },
};

pub static BREAK: Test = Test {
    rules: RuleSet::Impetus,
    name: "army-break",
    summary: "Whether an army is beaten",
    required: &[],
    options: &[&VDT, &ROUTED],
    from_roster: &[&ARMY],
    menus: &[],
    procedure: Procedure::Reckoned(army_break),
};

fn contest(input: &TestInput) -> Result<HostedBattle, TestError> {
    let fields = PerSide([(&NO_GENERAL, &MODIFIER), (&ENEMY_NO_GENERAL, &ENEMY_MODIFIER)]);
    HostedBattle::read(input, |side, army| {
        let (no_general, modifier) = fields[side];
        let mut bonus = initiative_bonus(
            !input.get(no_general).unwrap_or(army.is_some_and(Army::has_lost_its_general)),
        );
        bonus.add_all(&input.special(modifier));
        bonus
    })
}

fn army_break(input: &TestInput) -> Result<TestResult, TestError> {
    const RULE: &str = "Victory Conditions";
    let army = input.army(&ARMY)?;
    let listed = |points: fn(&Army) -> u32| army.and_then(|army| points(army).try_into().ok());
    let vdt = u32::from(input.need(&VDT, listed(Army::points))?);
    let routed = u32::from(input.need(&ROUTED, listed(Army::points_lost))?);
    if routed > vdt {
        return refuse(format!("an army of {vdt} VD cannot have {routed} routed"));
    }
    let breaks_at = army
        .filter(|army| army.points() == vdt)
        .and_then(Army::breaks_at)
        .unwrap_or(breaking_point(vdt));
    let (name, broken) = (army.map_or("The army", |army| &army.name), routed >= breaks_at);
    let mut answer = TestResult::default();
    answer.step(Step::told("Routed", format!("{routed} of {vdt} VD; it breaks at {breaks_at}")));
    answer.verdict = format!("{name}: {}", if broken { "beaten" } else { "still fighting" });
    match broken {
        true => answer.instruct("The battle ends with this turn", RULE),
        false => answer
            .instruct(format_args!("Play on: {} more VD will break it", breaks_at - routed), RULE),
    }
    answer.fact("broken", broken);
    answer.fact("breaks_at", breaks_at);
    Ok(answer)
}
