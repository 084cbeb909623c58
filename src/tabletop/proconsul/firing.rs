//! 6.0 to 6.3: fire and pila, through to the morale test.

use super::stand::{OWN, Stand, TARGET};
use super::{HIT, morale};
use crate::dice::Dice;
use crate::rules::proconsul::{
    Angle, Category, Fire, PilumRole, Protection, Trajectory, Weapon, defensive_pool, fire_odds,
    has_defensive_fire, has_supporting_fire, most_loss_to_fire, overruns_skirmishers, pilum_pool,
    supporting_pool,
};
use crate::rules::{FireKind, RuleSet, Tally, Volley};
use crate::tabletop::field::{
    ENEMY, MODIFIER, Number, Tick, UNIT, Words, count, number, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::{
    Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse, wording,
};

const DICE: &str = "the firer's dice, then one for morale if they hit";

static RANGE: Field<Number<u16>> = number("range", "In hexes, for a roster unit", 1, 20);
static RANGE_FACTOR: Field<Number<i8>> =
    number("range-factor", "From the army list's column", -6, 6);
static MOVES: Field<Number<u8>> =
    count("moves", "Moves made before firing, plus one to be made after", 3, 9);
static FROM_VILLAGE: Field<Tick> = tick("from-village", "The firer is in a village");
static OVERHEAD: Field<Tick> = tick("overhead", "Over other stands");
static OVER_OWN_RANKS: Field<Tick> =
    tick("over-own-ranks", "Roman archers, over legionaries, auxiliaries or archers");
static DEFENSIVE: Field<Tick> = tick("defensive", "At a stand that has charged it (6.2)");
static SUPPORTING: Field<Tick> =
    tick("supporting", "At a stand that has charged a friend beside it (6.3)");
static SHELTERED: Field<Tick> =
    tick("sheltered", "When charged: cover, ground or defences protect the firer (6.2)");
static IN_COVER: Field<Tick> = tick("target-in-cover", "In woods or a village");
static IN_DEFENCES: Field<Tick> = tick("target-in-defences", "Behind defences");
static EVADING: Field<Tick> = tick("target-evading", "It evades the fire");
static ROLE: Field<Words<PilumRole>> = words(
    "role",
    "Defending, unless told",
    &[PilumRole::Defending, PilumRole::Attacking, PilumRole::Supporting],
    |role| (["defending", "attacking", "supporting"][role as usize], ""),
);

pub static FIRE: Test = Test {
    rules: RuleSet::Proconsul,
    name: "fire",
    summary: "A shot, and the target's morale",
    required: &[],
    options: &[
        &OWN.sp,
        &TARGET.sp,
        &RANGE_FACTOR,
        &OWN.category,
        &TARGET.category,
        &TARGET.disordered,
        &MODIFIER,
    ],
    from_roster: &[&UNIT, &ENEMY, &RANGE],
    menus: &[
        Menu {
            title: "The firer",
            fields: &[
                &MOVES,
                &OWN.disordered,
                &OVERHEAD,
                &OVER_OWN_RANKS,
                &FROM_VILLAGE,
                &DEFENSIVE,
                &SUPPORTING,
                &SHELTERED,
                &OWN.lost,
            ],
        },
        Menu {
            title: "The target",
            fields: &[
                &IN_COVER,
                &IN_DEFENCES,
                &EVADING,
                &TARGET.general,
                &TARGET.rear_ranks,
                &TARGET.lost,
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
    rules: RuleSet::Proconsul,
    name: "pilum",
    summary: "Pila, and the target's morale",
    required: &[],
    options: &[&TARGET.sp, &ROLE, &OWN.sp, &MODIFIER],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[
        Menu { title: "The legionaries", fields: &[&OWN.disordered, &OWN.lost] },
        Menu {
            title: "The target",
            fields: &[&TARGET.disordered, &TARGET.general, &TARGET.rear_ranks, &TARGET.lost],
        },
    ],
    procedure: Procedure::Thrown {
        dice: DICE,
        roll: |input, dice| Ok(pila(input)?.roll(dice)),
        odds: |input| Ok(pila(input)?.odds()),
    },
};

struct Shot {
    firer: Stand,
    target: Stand,
    pool: Tally,
    most_loss: u8,
    /// For skirmishers who stay to fire at a charger: whether he then destroys them (10.6).
    is_overrun: Option<bool>,
}

fn shot(input: &TestInput) -> Result<Shot, TestError> {
    let firer = OWN.read(input, "Firer", Category::Shot)?;
    let target = TARGET.read(input, "Target", Category::HeavyInfantry)?;
    if firer.troops.is_some_and(|troops| troops.missile.is_none()) {
        return refuse(format!("{} has no missile weapon in its army list (16.0)", firer.who.full));
    }
    let (own, charger, exposed) = (firer.category, target.category, !input.ticked(&SHELTERED));
    let kind = match (input.ticked(&SUPPORTING), input.ticked(&DEFENSIVE)) {
        (true, _) if has_supporting_fire(own) => FireKind::Supporting,
        (true, _) => return refuse("only shot, artillery and skirmishers fire in support (6.3)"),
        (_, true) if has_defensive_fire(own, charger, exposed) => FireKind::Defensive,
        (_, true) if own == Category::Shot => {
            return refuse(
                "shot has no defensive fire against HC or MC unless it is sheltered (6.2)",
            );
        }
        (_, true) => return refuse(format!("there is no defensive fire by {} (6.2)", own.name())),
        _ => FireKind::Ordered,
    };
    let (strength, disordered) = (firer.strength(), firer.morale.disordered);
    let mut pool = match (kind, own) {
        (FireKind::Ordered, _) => distant_fire(input, &firer, &target)?.pool(),
        (FireKind::Supporting, Category::Shot) => supporting_pool(strength, disordered),
        _ => defensive_pool(strength, disordered),
    };
    pool.add_all(&input.special(&MODIFIER));
    let is_overrun = (kind != FireKind::Ordered && own == Category::Skirmishers)
        .then(|| overruns_skirmishers(charger, Angle::Front, exposed));
    Ok(Shot { is_overrun, ..Shot::new(firer, target, pool, kind)? })
}

fn distant_fire(input: &TestInput, firer: &Stand, target: &Stand) -> Result<Fire, TestError> {
    let missile = firer.troops.and_then(|troops| troops.missile);
    let range_factor = match (input.get(&RANGE_FACTOR), missile, input.get(&RANGE)) {
        (Some(factor), ..) => factor,
        (None, Some(missile), _) => {
            let range = input.need(&RANGE, None)?;
            missile.factor(range).ok_or_else(|| {
                TestError(format!(
                    "{} cannot fire at {range} hexes: it reaches {} (16.0)",
                    firer.who.full,
                    missile.reach()
                ))
            })?
        }
        (None, None, Some(_)) => {
            return refuse("range needs a unit of the roster. Without one, give its range-factor");
        }
        (None, None, None) => 0,
    };
    let moves = input.get(&MOVES).unwrap_or(0);
    if firer.category == Category::Artillery && moves > 0 {
        return refuse("artillery cannot move and fire (6.0)");
    }
    let trajectory = match (input.ticked(&OVER_OWN_RANKS), input.ticked(&OVERHEAD)) {
        (true, _) => Trajectory::OverOwnRanks,
        (false, true) => Trajectory::Overhead,
        (false, false) => Trajectory::Direct,
    };
    let has_no_bows =
        missile.map_or(firer.category == Category::Artillery, |it| it.weapon != Weapon::Bow);
    if trajectory != Trajectory::Direct && has_no_bows {
        return refuse("only archers fire overhead (6.0)");
    }
    let protection = match (input.ticked(&IN_DEFENCES), input.ticked(&IN_COVER)) {
        (true, _) => Protection::Defences,
        (false, true) => Protection::Cover,
        (false, false) => Protection::Open,
    };
    Ok(Fire {
        firer: firer.category,
        strength: firer.strength(),
        range_factor,
        moves,
        disordered: firer.morale.disordered,
        from_village: input.ticked(&FROM_VILLAGE),
        trajectory,
        target: target.category,
        protection,
        target_evades: input.ticked(&EVADING),
        special: Vec::new(),
    })
}

fn pila(input: &TestInput) -> Result<Shot, TestError> {
    // The book's legion, unless another is described.
    let mut form = input.form.clone();
    if form.text(&OWN.sp).or(form.text(&UNIT)).is_none() {
        form.set(&OWN.sp, "6")?;
    }
    let legion =
        OWN.read(&TestInput { form: &form, ..*input }, "Legion", Category::HeavyInfantry)?;
    if legion.troops.is_some_and(|troops| !troops.is_legionary()) {
        return refuse(format!("{} has no pilum in its army list (6.1)", legion.who.full));
    }
    let role = input.get(&ROLE).unwrap_or(PilumRole::Defending);
    let Some(mut pool) =
        pilum_pool(role, legion.strength(), legion.morale.lost > 0, legion.morale.disordered)
    else {
        return refuse("a stand with 3 SP or fewer has no pilum (6.1)");
    };
    pool.add_all(&input.special(&MODIFIER));
    Shot::new(legion, TARGET.read(input, "Target", Category::HeavyInfantry)?, pool, FireKind::Pilum)
}

impl Shot {
    fn new(firer: Stand, target: Stand, pool: Tally, kind: FireKind) -> Result<Self, TestError> {
        Who::all_differ([&firer.who, &target.who])?;
        if pool.dice() == 0 {
            return refuse(format!(
                "a shot with no dice cannot be taken: {} (6.0)",
                wording::sum(&pool)
            ));
        }
        let most_loss = most_loss_to_fire(kind, firer.category);
        Ok(Self { firer, target, pool, most_loss, is_overrun: None })
    }

    fn roll(self, dice: &mut dyn Dice) -> TestResult {
        let mut answer = TestResult::about(&[&self.firer.who, &self.target.who]);
        let volley = Volley::throw(self.pool, dice);
        answer.step(Step::volley(self.firer.who.to_string(), &volley, HIT));
        answer.fact("dice", volley.dice.len());
        answer.fact("hits", volley.hits);
        let loss = morale::take(&self.target, volley.hits, self.most_loss, dice, &mut answer);
        let firer = &self.firer;
        match self.is_overrun.filter(|_| loss < self.target.remaining()) {
            Some(true) => firer.destroy("is in the open, and is destroyed", "6.2", &mut answer),
            Some(false) => answer.instruct(format_args!("{} goes on to fight", firer.who), "10.6"),
            None => {}
        }
        answer
    }

    fn odds(self) -> TestResult {
        let (hit, sp_loss) = fire_odds(self.pool.dice(), &self.target.morale, self.most_loss);
        let mut answer = TestResult::about(&[&self.firer.who, &self.target.who]);
        answer.step(Step::pool(self.firer.who.to_string(), &self.pool));
        answer.step(Step::sum(
            format!("{} morale before hits", self.target.who),
            &self.target.morale.adjusted(0),
        ));
        let bars =
            [("is not hit", 1.0 - hit), ("only disordered", hit - sp_loss), ("loses SP", sp_loss)];
        answer.chart(&self.target.who.full, bars);
        answer.fact("dice", self.pool.dice());
        answer.fact("hit", hit);
        answer.fact("sp_loss", sp_loss);
        answer
    }
}
