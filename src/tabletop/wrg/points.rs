//! Points Values, against the limit for a competition army.

use crate::rules::RuleSet;
use crate::rules::wrg::{GENERAL_POINTS, POINTS_LIMIT};
use crate::scenario::army::{self, Troops};
use crate::scenario::spelling::quoted;
use crate::tabletop::field::{ARMY, Text, text};
use crate::tabletop::result::Step;
use crate::tabletop::{Field, Procedure, Test, TestError, TestInput, TestResult, refuse};

static TROOPS: Field<Text> = text("troops", "general; 20 regular HI; 12 barbarian LC", 2000);

pub static TEST: Test = Test {
    rules: RuleSet::Wrg,
    name: "points",
    summary: "An army's cost, against 800",
    required: &[],
    options: &[&TROOPS],
    from_roster: &[&ARMY],
    menus: &[],
    procedure: Procedure::Reckoned(reckon),
};

/// A unit to a line. A comma also ends a unit where another number follows one that has its own.
fn lines(typed: &str) -> String {
    let mut lines = String::new();
    for item in typed.split(';') {
        let mut has_figures = false;
        for part in item.split(',').map(str::trim) {
            let is_general = part.eq_ignore_ascii_case("general");
            let begins = is_general || part.starts_with(|c: char| c.is_ascii_digit());
            if has_figures && begins {
                lines.push('\n');
            }
            has_figures |= is_general || part.split(' ').any(|word| word.parse::<u16>().is_ok());
            lines.extend([part, ", "]);
        }
        lines.push('\n');
    }
    lines
}

fn holds_troops(name: &str) -> bool {
    name.contains(|c: char| c.is_ascii_digit()) || name.to_lowercase().contains("general")
}

fn reckon(input: &TestInput) -> Result<TestResult, TestError> {
    let (units, points): (Vec<Troops>, u32) = match input.army(&ARMY)? {
        Some(army) => (army.units.iter().map(|unit| unit.troops).collect(), army.points()),
        None => {
            let list = army::read(lines(&input.need(&TROOPS, None)?).as_bytes(), RuleSet::Wrg);
            let list = list.map_err(|unreadable| {
                TestError(unreadable.to_string().replace("line ", "item "))
            })?;
            if list.title.is_some() {
                return refuse(format!("item 1 is not a unit. Write them as in: {}", TROOPS.help));
            }
            // Names are not shown here, so troops that were taken for one would go unpaid.
            if let Some(unit) = list.units.iter().find(|unit| holds_troops(&unit.name)) {
                return refuse(format!(
                    "{} cannot be read. Put a semicolon between units, as in: {}",
                    quoted(&unit.name),
                    TROOPS.help
                ));
            }
            (list.units.iter().map(|unit| unit.troops).collect(), list.points())
        }
    };
    // One line for each type and training, so that the largest army still fits in a message.
    let mut totals: Vec<((_, _), u32)> = Vec::new();
    for troops in units
        .iter()
        .filter_map(|troops| if let Troops::Wrg(troops) = troops { Some(troops) } else { None })
    {
        match totals.iter_mut().find(|(sort, _)| *sort == (troops.kind, troops.training)) {
            Some((_, figures)) => *figures += u32::from(troops.figures),
            None => totals.push(((troops.kind, troops.training), troops.figures.into())),
        }
    }
    let mut answer = TestResult::default();
    let has_general = points > units.iter().map(|troops| troops.points(false)).sum();
    answer.step(Step::told(
        "General",
        if has_general { GENERAL_POINTS.to_string() } else { "not listed".into() },
    ));
    for ((kind, training), figures) in totals {
        let each = kind.points(training);
        answer.step(Step::told(
            format!("{}, {}", kind.code(), training.name()),
            format!("{figures} at {each} = {}", figures * each),
        ));
    }
    answer.verdict = format!("{points} points");
    match POINTS_LIMIT.checked_sub(points) {
        Some(spare) => answer.instruct(
            format_args!("It is within the limit of {POINTS_LIMIT}, with {spare} to spare"),
            "Competition Army",
        ),
        None => answer.instruct(
            format_args!("Take off {} to meet the limit of {POINTS_LIMIT}", points - POINTS_LIMIT),
            "Competition Army",
        ),
    }
    answer.fact("points", points);
    answer.fact("within_limit", points <= POINTS_LIMIT);
    Ok(answer)
}
