//! Firing and Pilum, through to the cohesion test.

use super::unit::{OWN, TARGET, Unit};
use super::{DAMAGE, cohesion};
use crate::dice::Dice;
use crate::rules::impetus::{
    Arms, Fire, IllegalOrder, Motion, NoShot, PilumRole, Target, Weapon, pilum_pool,
};
use crate::rules::{RuleSet, Tally, Volley};
use crate::tabletop::field::{ENEMY, MODIFIER, Number, Tick, UNIT, Words, number, tick, words};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::{
    Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse, wording,
};

const DICE: &str = "the firer's dice, then one for cohesion if they do damage";

static WEAPON: Field<Words<Weapon>> =
    words("weapon", "With its class", &Weapon::ALL, |weapon| match weapon {
        Weapon::ArquebusA => (weapon.name(), "arquebusiers A"),
        Weapon::ArquebusB => (weapon.name(), "arquebusiers B"),
        _ => (weapon.name(), ""),
    });
static RANGE: Field<Number<u8>> = number("range", "In U, rounded up", 0, 200);
static MOVING: Field<Tick> = tick("moving", "It moves this turn");
static RALLYING: Field<Tick> = tick("rallying", "It rallies this turn");
static INDIRECT: Field<Tick> = tick("indirect", "Over other troops");
static IN_WOOD: Field<Tick> = tick("target-in-wood", "In the edge of a wood");
static STATIONARY: Field<Tick> = tick("target-stationary", "Chariots that are standing still");
static IN_COLUMN: Field<Tick> = tick("target-in-column", "A group in column, under artillery fire");
static ROLE: Field<Words<PilumRole>> = {
    use PilumRole::*;
    words(
        "role",
        "Charged, unless told",
        &[Charged, Charging, SupportCharged, SupportCharging],
        |role| (["charged", "charging", "support-charged", "support-charging"][role as usize], ""),
    )
};

pub static FIRE: Test = Test {
    rules: RuleSet::Impetus,
    name: "fire",
    summary: "A shot, and the target's cohesion",
    required: &[&RANGE],
    options: &[&OWN.vbu, &WEAPON, &TARGET.sort, &TARGET.vbu, &MOVING, &OWN.sort, &MODIFIER],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[
        Menu { title: "The firer", fields: &[&OWN.disordered, &INDIRECT, &RALLYING] },
        Menu {
            title: "The target",
            fields: &[
                &TARGET.disordered,
                &TARGET.general,
                &IN_WOOD,
                &STATIONARY,
                &IN_COLUMN,
                &TARGET.rear_vbu,
            ],
        },
    ],
    procedure: Procedure::Thrown {
        dice: DICE,
        roll: |input, dice| Ok(shot(input)?.roll(dice)),
        odds: |input| Ok(shot(input)?.odds()),
    },
};

pub static PILUM: Test = Test {
    rules: RuleSet::Impetus,
    name: "pilum",
    summary: "Pila, and the target's cohesion",
    required: &[],
    options: &[&TARGET.vbu, &ROLE, &MODIFIER],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[
        Menu { title: "The legionaries", fields: &[&OWN.disordered, &OWN.worn] },
        Menu {
            title: "The target",
            fields: &[&TARGET.disordered, &TARGET.general, &TARGET.rear_vbu],
        },
    ],
    procedure: Procedure::Thrown {
        dice: DICE,
        roll: |input, dice| Ok(pila(input)?.roll(dice)),
        odds: |input| Ok(pila(input)?.odds()),
    },
};

struct Shot {
    firer: Who,
    /// With none, the test stops at the damage.
    target: Option<Unit>,
    pool: Tally,
}

fn target(input: &TestInput, firer: &Who) -> Result<Option<Unit>, TestError> {
    if input
        .form
        .text(&ENEMY)
        .or(input.form.text(&TARGET.vbu))
        .or(input.form.text(&TARGET.rear_vbu))
        .is_none()
    {
        return Ok(None);
    }
    let target = TARGET.read(input, "Target")?;
    Who::all_differ([firer, &target.who])?;
    Ok(Some(target))
}

fn shot(input: &TestInput) -> Result<Shot, TestError> {
    let (firer, kind) = (OWN.read(input, "Firer")?, TARGET.kind(input)?);
    let target = target(input, &firer.who)?;
    let (weapon, range) = (
        input.need(&WEAPON, firer.troops.and_then(|troops| troops.weapon))?,
        input.need(&RANGE, None)?,
    );
    let fire = Fire {
        firer: firer.kind,
        vbu: firer.cohesion.vbu,
        weapon,
        range,
        motion: match (input.ticked(&RALLYING), input.ticked(&MOVING)) {
            (true, _) => Motion::Rallying,
            (false, true) => Motion::Moving,
            (false, false) => Motion::Still,
        },
        disordered: firer.cohesion.disordered,
        indirect: input.ticked(&INDIRECT),
        target: Target {
            kind,
            in_wood_edge: input.ticked(&IN_WOOD),
            stationary: input.ticked(&STATIONARY),
            deep: target.as_ref().is_some_and(|target| target.rear.is_some())
                || input.ticked(&IN_COLUMN),
        },
        special: input.special(&MODIFIER),
    };
    match fire.pool() {
        Ok(pool) => Ok(Shot { firer: firer.who, target, pool }),
        Err(NoShot::NoDice(pool)) => Err(no_dice(&pool)),
        Err(NoShot::NeedsAHalt) => refuse(IllegalOrder::NeedsAHalt.to_string()),
        Err(NoShot::OutOfRange) => {
            let (nearest, farthest) = weapon.reach(kind.is_mounted()).into_inner();
            let (name, at) = (weapon.name(), if kind.is_mounted() { "mounted" } else { "foot" });
            refuse(format!(
                "{range} U is out of range: {name} shoots at {at} from {nearest} to {farthest} U (Firing Table)"
            ))
        }
    }
}

fn no_dice(pool: &Tally) -> TestError {
    TestError(format!("a shot with no dice cannot be taken: {}", wording::sum(pool)))
}

fn pila(input: &TestInput) -> Result<Shot, TestError> {
    let firer = Who::new(input.unit(&UNIT)?, "Legion");
    let target = target(input, &firer)?;
    if OWN.listed(input)?.is_some_and(|troops| troops.arms != Some(Arms::Pilum)) {
        return refuse(format!("{} has no pilum in its army list", firer.full));
    }
    let (role, fresh) = (input.get(&ROLE).unwrap_or(PilumRole::Charged), OWN.is_fresh(input)?);
    let mut pool = match pilum_pool(role, fresh, OWN.is_disordered(input)?) {
        Some(pool) => pool,
        None if !fresh => return refuse("only a fresh unit, with no losses, throws the pilum"),
        None if role == PilumRole::SupportCharging => {
            return refuse("a support throws no pilum when it charges");
        }
        None => return refuse("disorder takes away this unit's only die, so it throws no pilum"),
    };
    pool.add_all(&input.special(&MODIFIER));
    if pool.dice() == 0 { Err(no_dice(&pool)) } else { Ok(Shot { firer, target, pool }) }
}

impl Shot {
    fn begin(&self) -> TestResult {
        let target = self.target.iter().map(|target| &target.who);
        let mut answer =
            TestResult::about(&[&self.firer].into_iter().chain(target).collect::<Vec<_>>());
        answer.fact("dice", self.pool.dice());
        answer
    }

    fn roll(self, dice: &mut dyn Dice) -> TestResult {
        let mut answer = self.begin();
        let volley = Volley::throw(self.pool, dice);
        answer.step(Step::volley(self.firer.to_string(), &volley, DAMAGE));
        answer.fact("damage", volley.hits);
        if let Some(target) = &self.target {
            cohesion::take(target, volley.hits, dice, &mut answer);
        } else {
            answer.verdict = format!("{} damage", volley.hits);
            let test = if volley.hits > 0 { "must take a" } else { "takes no" };
            answer.instruct(format_args!("The target {test} cohesion test"), "Damage Inflicted");
        }
        answer
    }

    fn odds(self) -> TestResult {
        const MAX_BARS: usize = 6;
        let (mut answer, damage) = (self.begin(), Volley::odds(self.pool.dice()));
        answer.step(Step::pool(self.firer.to_string(), &self.pool));
        answer.fact("hit", 1.0 - damage[0]);
        let Some(target @ Unit { cohesion, who, .. }) = &self.target else {
            let (few, many) = damage.split_at(damage.len().min(MAX_BARS));
            let few = (0..).zip(few).map(|(points, &chance)| (format!("{points}"), chance));
            let many =
                (!many.is_empty()).then(|| (format!("{MAX_BARS} or more"), many.iter().sum()));
            answer.chart("Damage", few.chain(many));
            return answer;
        };
        answer.step(Step::sum(format!("{who} cohesion before damage"), &cohesion.critical(0)));
        let odds = cohesion.odds(self.pool.dice()).into_iter();
        let losses =
            odds.map(|(failed_by, chance)| (failed_by.map(|_| cohesion.losses(failed_by)), chance));
        cohesion::chart(target, losses, &mut answer);
        answer
    }
}
