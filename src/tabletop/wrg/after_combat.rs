//! After Hand-to-hand Fighting.

use super::unit::{Part, figures, kind};
use crate::board::{PerSide, Side};
use crate::rules::RuleSet;
use crate::rules::wrg::{Aftermath, Arm, CombatSide, Duty, Kind, after_combat};
use crate::tabletop::field::{ENEMY, Number, UNIT, Words, count, number};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::{Effect, Unit};
use crate::tabletop::wording::counted;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult};

pub static TYPES: [Field<Words<Kind>>; 2] =
    [kind("type", "The unit's type"), kind("enemy-type", "The enemy's type")];
pub static PUSHED_BACK: [Field<Number<u8>>; 2] = [
    count("pushed-back", "Periods running that it has already been pushed back", 2, 2),
    count("enemy-pushed-back", "Periods running that it has already been pushed back", 2, 2),
];
pub static FOUGHT: Field<Number<u8>> =
    count("periods-fought", "Before this one; horse part after three in all", 2, 50);
static CASUALTIES: [Field<Number<u16>>; 2] = [
    number("casualties", "Men it lost this period", 0, 9999),
    number("enemy-casualties", "Men the enemy lost", 0, 9999),
];
static FIGURES: [Field<Number<u16>>; 2] =
    [figures("figures", "Figures in the unit"), figures("enemy-figures", "Figures in the enemy's")];

pub static TEST: Test = Test {
    rules: RuleSet::Wrg,
    name: "after-combat",
    summary: "Push-back, break or rally back",
    required: &[&CASUALTIES[0], &CASUALTIES[1]],
    options: &[&FIGURES[0], &FIGURES[1], &TYPES[0], &TYPES[1]],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[Menu {
        title: "Earlier periods",
        fields: &[&PUSHED_BACK[0], &PUSHED_BACK[1], &FOUGHT],
    }],
    procedure: Procedure::Reckoned(reckon),
};

pub fn parts<'a>(input: &TestInput<'a>) -> Result<PerSide<Part<'a>>, TestError> {
    let parts = [Part::read(input, &UNIT, "Unit")?, Part::read(input, &ENEMY, "Enemy")?];
    Who::all_differ(parts.iter().map(|part| &part.who))?;
    Ok(PerSide(parts))
}

pub fn pushed_back(input: &TestInput, part: &Part, side: Side) -> u8 {
    input.get(&PUSHED_BACK[side as usize]).or(part.unit.map(|unit| unit.pushed_back)).unwrap_or(0)
}

pub fn period(input: &TestInput) -> u8 {
    input.get(&FOUGHT).unwrap_or(0) + 1
}

fn reckon(input: &TestInput) -> Result<TestResult, TestError> {
    let parts = parts(input)?;
    let casualties =
        PerSide([input.need(&CASUALTIES[0], None)?, input.need(&CASUALTIES[1], None)?]);
    let mut answer = TestResult::about(&parts.0.each_ref().map(|part| &part.who));
    let kinds = PerSide::from_fn(|side| {
        let listed = parts[side].troops.map(|troops| troops.kind);
        input.get(&TYPES[side as usize]).or(listed).unwrap_or(Kind::MediumInfantry)
    });
    let mut bloodied = |side: Side| {
        let (part, at, men) = (&parts[side], side as usize, casualties[side]);
        let arm = kinds[side].arm();
        // Only the size of the side that suffered more can matter.
        let (figures, told) = match men > casualties[side.enemy()] {
            true => input
                .need(&FIGURES[at], part.unit.map(Unit::left))
                .map(|n| (n, format!(" among {n} figures")))?,
            false => (u16::MAX, String::new()),
        };
        let troops = match arm {
            Arm::Infantry => "infantry",
            Arm::Horse => "horse",
            Arm::Elephants => "elephants",
        };
        answer.step(Step::told(
            part.who.to_string(),
            format!("{troops}, {}{told}", counted(men, "casualty", "casualties")),
        ));
        Ok::<_, TestError>(CombatSide {
            arm,
            figures,
            casualties: men,
            pushed_back: pushed_back(input, part, side),
        })
    };
    let sides = PerSide([bloodied(Side::First)?, bloodied(Side::Second)?]);
    tell(&parts, kinds, sides, after_combat(sides, period(input)), &mut answer);
    Ok(answer)
}

/// In a few words, with `name` for a side.
pub fn outcome(aftermath: Aftermath, name: impl Fn(Side) -> String) -> String {
    match aftermath {
        Aftermath::Breaks(side) => format!("{} breaks", name(side)),
        Aftermath::PushedBack(side) => format!("{} is pushed back", name(side)),
        Aftermath::RalliesBack(side) => format!("{} rallies back", name(side)),
        Aftermath::BothRallyBack => "Both rally back".into(),
        Aftermath::Continues => "The fight goes on".into(),
    }
}

/// For scripts: `breaks`, `enemy-breaks` and so on.
pub fn key(aftermath: Aftermath) -> String {
    let whose = |side| if side == Side::First { "" } else { "enemy-" };
    match aftermath {
        Aftermath::Breaks(side) => format!("{}breaks", whose(side)),
        Aftermath::PushedBack(side) => format!("{}pushed-back", whose(side)),
        Aftermath::RalliesBack(side) => format!("{}rallies-back", whose(side)),
        Aftermath::BothRallyBack => "both-rally-back".into(),
        Aftermath::Continues => "continues".into(),
    }
}

pub fn tell(
    parts: &PerSide<Part>,
    kinds: PerSide<Kind>,
    sides: PerSide<CombatSide>,
    aftermath: Aftermath,
    answer: &mut TestResult,
) {
    const RULE: &str = "After Hand-to-hand Fighting";
    answer.verdict = outcome(aftermath, |side| parts[side].who.full.clone());
    answer.fact("result", key(aftermath));
    for side in Side::BOTH {
        let running =
            if aftermath == Aftermath::PushedBack(side) { sides[side].pushed_back + 1 } else { 0 };
        answer.affect(&parts[side].who, Effect::PushedBack(running));
    }
    if aftermath == Aftermath::Continues {
        return answer.instruct("Leave both in contact, and fight again next period", RULE);
    }
    let mut duties = Side::BOTH.map(|side| (side, aftermath.duty(side, kinds[side])));
    duties.sort_by_key(|duty| matches!(duty.1, Duty::Pursues | Duty::FollowsUp));
    for (side, duty) in duties {
        let who = &parts[side].who;
        match duty {
            Duty::Breaks => {
                answer.instruct(
                    format_args!("{who} breaks. If it cannot run, half of it surrenders"),
                    RULE,
                );
                parts[side].breaks(answer);
            }
            Duty::Pursues => {
                let pursuit =
                    "strikes without reply as it turns, and pursues at its charge move less 3\"";
                answer.instruct(format_args!("{who} {pursuit}"), "Rout and Pursuit");
            }
            Duty::GoesBack => {
                let running = sides[side].pushed_back + 1;
                answer.instruct(
                    format_args!(
                        "{who} goes back 3\". That is push {running}; the third running breaks it"
                    ),
                    RULE,
                );
            }
            Duty::FollowsUp => {
                answer.instruct(format_args!("{who} follows up"), RULE);
                if kinds.0.iter().all(|kind| kind.arm() == Arm::Infantry) {
                    let choice = "If it is holding its ground and wants to stay, it takes a reaction test, with occasion holding";
                    answer.instruct(choice, "Reaction Test 2 vii");
                }
            }
            Duty::RalliesBack { inches, is_disorganised } => {
                let state = if is_disorganised { ", disorganised" } else { "" };
                answer
                    .instruct(format_args!("{who} goes back {inches}\" next period{state}"), RULE);
                if is_disorganised {
                    answer.affect(who, Effect::Disordered(true));
                }
            }
            Duty::Stays => {}
        }
    }
}
