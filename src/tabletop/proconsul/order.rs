//! 3.4, 5.0 and 8.1: the order test.

use super::stand::listed;
use crate::dice::Dice;
use crate::rules::proconsul::{Class, Command, OrderTest};
use crate::rules::{Purpose, RuleSet};
use crate::tabletop::field::{MODIFIER, Number, Tick, UNIT, Words, number, tick, words};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult, refuse};

static CLASS: Field<Words<Class>> =
    words("class", "The stand's class", &[Class::A, Class::B, Class::C], |class| {
        (["A", "B", "C"][class as usize], "")
    });
static PURPOSE: Field<Words<Purpose>> = words(
    "for",
    "What the test is for",
    &[Purpose::ExtraMove, Purpose::Rally, Purpose::Opportunity],
    |purpose| (name(purpose), ""),
);
static MOVE: Field<Number<u8>> = number("move", "Which move it has just made: 2, 3…", 2, 9);
static GENERAL: Field<Tick> = tick("general", "A general is with it");
static OUT_OF_RANGE: Field<Tick> = tick("out-of-range", "Its general is too far, or dead");

pub static TEST: Test = Test {
    rules: RuleSet::Proconsul,
    name: "order",
    summary: "Extra move, rally or opportunity",
    required: &[],
    options: &[&CLASS, &PURPOSE, &MOVE, &GENERAL, &OUT_OF_RANGE, &MODIFIER],
    from_roster: &[&UNIT],
    menus: &[],
    procedure: Procedure::Thrown { dice: "one die", roll, odds },
};

const fn name(purpose: Purpose) -> &'static str {
    match purpose {
        Purpose::ExtraMove => "extra-move",
        Purpose::Rally => "rally",
        Purpose::Opportunity => "opportunity",
    }
}

fn read(input: &TestInput) -> Result<(Who, Purpose, OrderTest), TestError> {
    let unit = input.unit(&UNIT)?;
    let disordered = unit.filter(|unit| unit.disordered);
    let purpose = input.get(&PURPOSE).unwrap_or(if disordered.is_some() {
        Purpose::Rally
    } else {
        Purpose::ExtraMove
    });
    if let Some(unit) = disordered.filter(|_| purpose != Purpose::Rally) {
        return refuse(format!("{unit} is disordered, and must rally first (3.3, 5.0)"));
    } else if input.get(&MOVE).is_some() && purpose != Purpose::ExtraMove {
        return refuse("move counts only in the test after an extra move (3.4)");
    }
    let has_general = unit.is_some_and(|unit| unit.general) && !input.ticked(&OUT_OF_RANGE);
    let command = match (input.get(&GENERAL).unwrap_or(has_general), input.ticked(&OUT_OF_RANGE)) {
        (true, true) => return refuse("a general who is with the stand cannot be out of range"),
        (true, false) => Command::GeneralPresent,
        (false, true) => Command::OutOfRange,
        (false, false) => Command::InRange,
    };
    let test = OrderTest {
        class: input.need(&CLASS, listed(input, &UNIT)?.map(|(troops, _)| troops.class))?,
        command,
        earlier_extra_moves: input.get(&MOVE).map_or(0, |made| made - 2),
        special: input.special(&MODIFIER),
    };
    Ok((Who::new(unit, "Stand"), purpose, test))
}

fn working(purpose: Purpose, test: &OrderTest) -> Step {
    let (class, needs, purpose) = (test.class, test.needs(), name(purpose).replace('-', " "));
    Step::modifiers(format!("Class {class:?} needs {needs} for {purpose}"), &test.modifiers())
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (who, purpose, test) = read(input)?;
    let die = dice.throw();
    let (passed, score) = (test.passes(die), i16::from(die.pips()) + test.modifiers().total());
    let mut answer = TestResult::about(&[&who]);
    answer.step(working(purpose, &test).threw(&[die], format!("scores {score}")));
    answer.verdict = format!("{} {}", who.full, if passed { "passes" } else { "fails" });
    let (instruction, rule) = match (purpose, passed) {
        (Purpose::ExtraMove, true) => ("It stays in good order, and may move again", "3.4"),
        (Purpose::ExtraMove, false) => ("Mark it disordered. It moves no further", "3.4"),
        (Purpose::Rally, true) => ("Remove its disorder. It may now move or fire", "8.0"),
        (Purpose::Rally, false) => {
            ("Remove its disorder, but it does nothing else this round", "8.0")
        }
        (Purpose::Opportunity, true) => ("Mark it as on opportunity", "5.0"),
        (Purpose::Opportunity, false) => {
            ("It is not on opportunity, but may still move and fire", "5.0")
        }
    };
    answer.instruct(instruction, rule);
    answer.affect(&who, Effect::Disordered(purpose == Purpose::ExtraMove && !passed));
    answer.fact("passed", passed);
    answer.fact("score", score);
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (who, purpose, test) = read(input)?;
    let mut answer = TestResult::about(&[&who]);
    answer.step(working(purpose, &test));
    answer.chart("The test", [("passes", test.chance()), ("fails", 1.0 - test.chance())]);
    answer.fact("pass", test.chance());
    Ok(answer)
}
