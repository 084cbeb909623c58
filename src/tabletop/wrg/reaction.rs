//! The Reaction Test.

use std::collections::BTreeMap;

use super::unit::{Part, REGULAR, figures};
use crate::dice::Dice;
use crate::rules::wrg::Factor::{self, *};
use crate::rules::wrg::{
    Class, Consequence, General, Occasion, Orders, ReactionTest, Strength, Training, Troops,
};
use crate::rules::{Reaction, RuleSet};
use crate::tabletop::field::{
    Kind, MODIFIER, Number, Read, Tick, UNIT, Words, number, tick, words,
};
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;
use crate::tabletop::wording::counted;
use crate::tabletop::{
    Field, Menu, Procedure, Shape, Test, TestError, TestInput, TestResult, refuse,
};

/// A factor that counts once is a tick; the others are numbers, offered as far as given.
struct Times(Factor, u8);

impl Kind for Times {
    fn shape(&self) -> Shape {
        match self.0.most_times() {
            1 => Shape::Tick,
            most => Shape::Number { least: 0, most: most.min(30).into(), offered: self.1.into() },
        }
    }
}

impl Read for Times {
    type Value = u8;

    fn read(&self, checked: &str) -> Option<u8> {
        checked.parse().ok().or(checked.parse::<bool>().ok().map(u8::from))
    }
}

/// Declares the fields of some factors, and a list of them for a menu.
macro_rules! factors {
    ($fields:ident, $menu:ident: $(($factor:ident, $offered:literal, $help:literal),)+) => {
        static $fields: &[Field<Times>] = &[$(Field { name: $factor.name(), help: $help, kind: Times($factor, $offered) }),+];
        static $menu: &[&Field] = &[$(&Field { name: $factor.name(), help: $help, kind: Times($factor, $offered) }),+];
    };
}

factors! {
    HEARTENING, HEARTENING_MENU:
    (OtherFriendsInSight, 1, "Any friends in sight beyond 15\""),
    (FriendsAdvancing, 1, "Any friends advancing within 15\""),
    (FriendsCharging, 1, "Any friends charging within 15\""),
    (RearSupport, 1, "A steady friend of half its size, within a move behind"),
    (EnemyRetiring, 1, "Any enemy retiring or retreating within 15\""),
    (EnemyExposed, 1, "Any enemy within 15\" showing flank or rear"),
    (Uphill, 1, "Above any enemy within 15\""),
    (FriendlyCover, 1, "Cover within 10\" known to hold no enemy"),
    (SecureFlank, 2, "Flanks resting on friends, friendly cover or an obstacle"),
    (FriendNear, 8, "Friendly units within 15\" and in view"),
    (EnemyRouting, 4, "Enemy units routing within 15\""),
}

factors! {
    DAUNTING, DAUNTING_MENU:
    (OtherEnemyInSight, 1, "Any other enemy in sight"),
    (EnemyCavalry, 1, "Any enemy cavalry within 15\""),
    (EnemyAdvancing, 1, "Any enemy advancing within 15\""),
    (UnderFire, 1, "Shot at by 10 figures or more"),
    (EnemyOnFlank, 1, "Any enemy on its flank"),
    (EnemyInRear, 1, "Any enemy in its rear"),
    (Downhill, 1, "Below the enemy"),
    (FriendsRetiring, 1, "Any friends retiring or retreating within 15\""),
    (Disorganised, 1, "The unit is disorganised"),
    (Retiring, 1, "The unit is retiring or retreating"),
    (UnfriendlyCover, 1, "Cover within 10\" that holds enemy, or may"),
    (EnemyFacing, 8, "Enemy units within 15\" and facing it"),
    (FriendRouting, 4, "Friendly units routing within 15\""),
}

static CLASS: Field<Words<Class>> =
    words("class", "A (guards) to E (levies)", &Class::ALL, |class| (class.letter(), ""));
static NO_ORDERS: Field<Tick> = tick("no-orders", "It has no current order");
static CHARGED: Field<Tick> = tick("charged", "It is being charged");
static FIGURES: Field<Number<u16>> = figures("figures", "Its figures at the start");
static LOST: Field<Number<u16>> = number("lost", "Figures lost", 0, Troops::MAX_FIGURES);
static SHOT_AT: Field<Tick> =
    tick("shot-at", "By fewer than 10 figures: no factor, but it can break");
static GENERAL: Field<Words<General>> = words(
    "general",
    "Where the general is",
    &[General::With, General::Near, General::Away],
    |general| match general {
        General::With => ("with", "with the unit, ±3"),
        General::Near => ("near", "within 15\", ±1"),
        General::Away => ("away", "farther off, or retreating"),
    },
);
static BEHIND_COVER: Field<Tick> = tick("behind-cover", "Or field defences, ±2");
static IN_SQUARE: Field<Tick> = tick("in-square", "Formed in square, ±2");
static PURSUING: Field<Tick> = tick("pursuing", "It is in pursuit");
static OCCASION: Field<Words<Occasion>> = words(
    "occasion",
    "A test that reads the chart its own way",
    &[Occasion::BelowHalf, Occasion::Holding],
    |occasion| match occasion {
        Occasion::Holding => ("holding", "has thrown back an attack, and wants to stay"),
        _ => ("below-half", "has just fallen below half strength"),
    },
);
static WISH: Field<Words<Reaction>> =
    words("wish", "The result that the ± signs should aim for", &Reaction::ALL, |reaction| {
        (reaction.name(), "")
    });

pub static TEST: Test = Test {
    rules: RuleSet::Wrg,
    name: "reaction",
    summary: "The reaction test, with every factor",
    required: &[],
    options: &[&CLASS, &REGULAR, &NO_ORDERS, &CHARGED, &FIGURES, &LOST, &MODIFIER],
    from_roster: &[&UNIT],
    menus: &[
        Menu { title: "For it", fields: HEARTENING_MENU },
        Menu { title: "Against it", fields: DAUNTING_MENU },
        Menu {
            title: "General, cover and occasion",
            fields: &[&GENERAL, &BEHIND_COVER, &IN_SQUARE, &SHOT_AT, &PURSUING, &OCCASION, &WISH],
        },
    ],
    procedure: Procedure::Thrown {
        dice: "three dice, two below two thirds strength and one below half; average dice for regulars",
        roll,
        odds,
    },
};

fn read<'a>(input: &TestInput<'a>) -> Result<(Part<'a>, ReactionTest), TestError> {
    let part = Part::read(input, &UNIT, "Unit")?;
    let class = input.need(&CLASS, part.troops.map(|troops| troops.class))?;
    let lost = input.get(&LOST).or(part.unit.map(|unit| unit.lost)).unwrap_or(0);
    // An unharmed unit throws three dice whatever its size.
    let figures = input
        .need(&FIGURES, part.troops.map(|troops| troops.figures).or((lost == 0).then_some(1)))?;
    let (strength, occasion) =
        (Strength { figures, lost }, input.get(&OCCASION).unwrap_or(Occasion::Ordinary));
    if lost >= figures {
        return refuse(format!(
            "a unit of {figures} figures that has lost {lost} has none left to test"
        ));
    } else if occasion == Occasion::BelowHalf && !strength.is_below_half() {
        return refuse(
            "this unit is not below half strength: give its figures, and how many it has lost",
        );
    }
    let known = |factor| factor == Disorganised && part.unit.is_some_and(|unit| unit.disordered);
    let factors = HEARTENING.iter().chain(DAUNTING).map(|field| {
        let factor = field.kind.0;
        (factor, input.get(field).unwrap_or(known(factor).into()))
    });
    let with_general = part.unit.is_some_and(|unit| unit.general);
    let test = ReactionTest {
        class,
        training: part.training(input, &REGULAR),
        orders: if input.ticked(&NO_ORDERS) { Orders::None } else { Orders::Current },
        occasion,
        strength,
        factors: factors.collect(),
        pressed: input.ticked(&CHARGED) || input.ticked(&SHOT_AT),
        general: input.get(&GENERAL).unwrap_or(if with_general {
            General::With
        } else {
            General::Away
        }),
        behind_cover: input.ticked(&BEHIND_COVER),
        in_square: input.ticked(&IN_SQUARE),
        wish: input.get(&WISH),
        special: input.special(&MODIFIER),
    };
    Ok((part, test))
}

fn begin(part: &Part, test: &ReactionTest) -> TestResult {
    let mut answer = TestResult::about(&[&part.who]);
    let orders = if test.orders == Orders::Current { "under orders" } else { "with no orders" };
    let kind = if test.training == Training::Regular { "average" } else { "ordinary" };
    let dice = match test.strength.dice() {
        1 => format!("1 {kind} die"),
        count => format!("{count} {kind} dice"),
    };
    answer.step(Step::told(format!("Class {}", test.class.letter()), format!("{orders}, {dice}")));
    answer
}

const fn outcome(reaction: Reaction) -> &'static str {
    match reaction {
        Reaction::Break => "breaks",
        Reaction::Retreat => "retreats",
        Reaction::Retire => "retires",
        Reaction::Halt => "halts",
        Reaction::SeekFriends => "seeks friends",
        Reaction::CarryOn => "carries on",
        Reaction::ApproachEnemy => "approaches the enemy",
        Reaction::AsGeneralWishes => "acts as the general wishes",
        Reaction::UncontrolledAdvance => "advances uncontrolled",
    }
}

fn instruction(
    Consequence { reaction, periods, is_disorganised, .. }: Consequence,
    test: &ReactionTest,
) -> String {
    let duty = match reaction {
        Reaction::Break => "It turns and runs",
        Reaction::Retreat => "It goes back, with its back to the enemy",
        Reaction::Retire => "It goes back, but turns to meet an attack",
        Reaction::Halt => "It stands where it is",
        Reaction::SeekFriends => {
            "It makes for the nearest friends, or cover or a hill behind it, avoiding the enemy"
        }
        Reaction::CarryOn if test.occasion == Occasion::Holding => {
            "It holds its ground, and need not follow up"
        }
        Reaction::CarryOn => "It follows its order, or takes any option that the rules allow",
        Reaction::ApproachEnemy => "It moves towards the nearest enemy",
        Reaction::AsGeneralWishes => "Write it a new order, which takes effect at once",
        Reaction::UncontrolledAdvance => "Strike out any order. It rushes to make contact",
    };
    let state = if is_disorganised { ", and it is disorganised" } else { "" };
    match periods {
        0 => duty.to_owned(),
        _ => format!("{duty}. That lasts for {}{state}", counted(periods, "period", "periods")),
    }
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (part, test) = read(input)?;
    let reacted = test.take(dice);
    let consequence = test.consequence(reacted.reaction, input.ticked(&PURSUING));
    let (score, reaction) = (reacted.score.total(), consequence.reaction);
    let mut answer = begin(&part, &test);
    answer.step(
        Step::modifiers("Factors", &reacted.score.modifiers)
            .threw(&reacted.score.dice, format!("scores {score}")),
    );
    answer.verdict = format!("{} {}", part.who.full, outcome(reaction));
    answer.instruct(instruction(consequence, &test), "Reaction Charts");
    answer.affect(&part.who, Effect::Shot(0));
    if reaction == Reaction::Break {
        part.breaks(&mut answer);
    } else if consequence.is_disorganised {
        answer.affect(&part.who, Effect::Disordered(true));
    }
    if consequence.quits {
        answer.instruct("It carries on off the field and never returns. If it is fighting and cannot get away, it surrenders", "Reaction Test 2 vi");
        answer.affect(&part.who, Effect::Routs);
    }
    if !reacted.alternatives.is_empty() {
        let others = reacted
            .alternatives
            .iter()
            .map(|&(other, score)| format!("{score}: {}", outcome(other)));
        let others = others.collect::<Vec<_>>().join("; or ");
        answer.instruct(
            format_args!("The owner may choose other signs, and score {others}"),
            "Special Situations",
        );
    }
    answer.fact("score", score);
    answer.fact("result", reaction);
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (part, test) = read(input)?;
    let (mut answer, mut odds) = (begin(&part, &test), BTreeMap::<Reaction, f64>::new());
    for (read, chance) in test.odds() {
        *odds.entry(test.consequence(read, input.ticked(&PURSUING)).reaction).or_default() +=
            chance;
    }
    answer.step(Step::modifiers("Factors", &test.modifiers()));
    let choices: Vec<_> =
        test.plus_or_minus().iter().map(|(name, size)| format!("{name} ±{size}")).collect();
    if !choices.is_empty() {
        answer.step(Step::told("After the throw", choices.join(", ")));
    }
    answer
        .chart("Its reaction", odds.iter().map(|(&reaction, &chance)| (outcome(reaction), chance)));
    answer.fact("result", odds);
    Ok(answer)
}
