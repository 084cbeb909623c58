//! A whole period of hand-to-hand fighting: both sides strike at once, and the outcome follows.

use std::collections::BTreeMap;

use super::after_combat::{self, FOUGHT, PUSHED_BACK, TYPES};
use super::striking::{self, CHARGING, DISORGANISED, FIGURES, GENERAL, HIGHER_GROUND, WEAPON};
use super::unit::{Harm, Part, REGULAR, carried, figures, weapon};
use crate::board::{PerSide, Side};
use crate::dice::Dice;
use crate::rules::RuleSet;
use crate::rules::wrg::{Aftermath, CombatSide, Fighting, Kind, Tactics, Weapon, after_combat};
use crate::tabletop::field::{ENEMY, ENEMY_MODIFIER, MODIFIER, Number, Tick, UNIT, Words, tick};
use crate::tabletop::result::Step;
use crate::tabletop::roster::Unit;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse};

struct SideFields {
    weapon: &'static Field<Words<Weapon>>,
    figures: &'static Field<Number<u16>>,
    size: Field<Number<u16>>,
    carried: Field<Number<u16>>,
    modifier: &'static Field<Number<i16>>,
    regular: &'static Field<Tick>,
    charging: &'static Field<Tick>,
    general: &'static Field<Tick>,
    disorganised: &'static Field<Tick>,
    higher_ground: &'static Field<Tick>,
    shieldless: Field<Tick>,
    in_cover: Field<Tick>,
}

const SHIELDLESS: &str = "No shields, or hit in rear or open flank; two-handed weapons are known";
const IN_COVER: &str = "It is in partial cover";

static OWN: SideFields = SideFields {
    weapon: &WEAPON,
    figures: &FIGURES,
    size: figures("size", "Figures in the whole unit"),
    carried: carried("carried", "Men it carries forward"),
    modifier: &MODIFIER,
    regular: &REGULAR,
    charging: &CHARGING,
    general: &GENERAL,
    disorganised: &DISORGANISED,
    higher_ground: &HIGHER_GROUND,
    shieldless: tick("shieldless", SHIELDLESS),
    in_cover: tick("in-cover", IN_COVER),
};

static FOE: SideFields = SideFields {
    weapon: &weapon("enemy-weapon", "What the enemy fights with"),
    figures: &figures("enemy-figures", "Enemy figures taking part"),
    size: figures("enemy-size", "Figures in the enemy's unit"),
    carried: carried("enemy-carried", "Men the enemy carries"),
    modifier: &ENEMY_MODIFIER,
    regular: &tick("enemy-regular", REGULAR.help),
    charging: &tick("enemy-charging", CHARGING.help),
    general: &tick("enemy-general", GENERAL.help),
    disorganised: &tick("enemy-disorganised", DISORGANISED.help),
    higher_ground: &tick("enemy-higher-ground", HIGHER_GROUND.help),
    shieldless: tick("enemy-shieldless", SHIELDLESS),
    in_cover: tick("enemy-in-cover", IN_COVER),
};

macro_rules! menu {
    ($title:literal, $side:ident, $($more:expr),+) => {
        Menu {
            title: $title,
            fields: &[
                $side.regular,
                $side.general,
                $side.disorganised,
                $side.higher_ground,
                &$side.shieldless,
                &$side.in_cover,
                $($more),+
            ],
        }
    };
}

pub static TEST: Test = Test {
    rules: RuleSet::Wrg,
    name: "melee",
    summary: "Both sides fight, and the outcome",
    required: &[],
    options: &[
        OWN.figures,
        FOE.figures,
        OWN.charging,
        OWN.weapon,
        FOE.weapon,
        &TYPES[0],
        &TYPES[1],
        &OWN.size,
        &FOE.size,
        &OWN.carried,
        &FOE.carried,
        OWN.modifier,
        FOE.modifier,
    ],
    from_roster: &[&UNIT, &ENEMY],
    menus: &[
        menu!("The unit", OWN, &PUSHED_BACK[0], &FOUGHT),
        menu!("The enemy", FOE, FOE.charging, &PUSHED_BACK[1]),
    ],
    procedure: Procedure::Thrown {
        dice: "the unit's red and black, then the enemy's; all are average dice, but for a barbarian's black",
        roll,
        odds,
    },
};

struct Melee<'a> {
    parts: PerSide<Part<'a>>,
    kinds: PerSide<Kind>,
    fighting: PerSide<Fighting>,
    /// Before any casualties.
    sides: PerSide<CombatSide>,
    carried: PerSide<u16>,
    period: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Destroyed(Side),
    BothDestroyed,
    Survived(Aftermath),
}

impl End {
    fn outcome(self, name: impl Fn(Side) -> String) -> String {
        match self {
            Self::Destroyed(side) => format!("{} is destroyed", name(side)),
            Self::BothDestroyed => "Both are destroyed".into(),
            Self::Survived(aftermath) => after_combat::outcome(aftermath, name),
        }
    }

    fn key(self) -> String {
        match self {
            Self::Destroyed(Side::First) => "destroyed".into(),
            Self::Destroyed(Side::Second) => "enemy-destroyed".into(),
            Self::BothDestroyed => "both-destroyed".into(),
            Self::Survived(aftermath) => after_combat::key(aftermath),
        }
    }
}

fn both<T>(read: impl Fn(Side) -> Result<T, TestError>) -> Result<PerSide<T>, TestError> {
    Ok(PerSide([read(Side::First)?, read(Side::Second)?]))
}

impl<'a> Melee<'a> {
    fn read(input: &TestInput<'a>) -> Result<Self, TestError> {
        let (mut parts, fields) = (after_combat::parts(input)?, PerSide([&OWN, &FOE]));
        if fields.0.iter().all(|side| input.ticked(side.higher_ground)) {
            return refuse("only one of the two can have the higher ground");
        }
        let listed = |side: Side| parts[side].troops;
        let kinds: PerSide<Kind> =
            both(|side| input.need(&TYPES[side as usize], listed(side).map(|troops| troops.kind)))?;
        let weapons =
            both(|side| input.need(fields[side].weapon, listed(side).map(|troops| troops.weapon)))?;
        let fighting = both(|side| {
            let (own, part, enemy) = (fields[side], &parts[side], side.enemy());
            let bare = parts[enemy]
                .ticked(input, &fields[enemy].shieldless, |_, troops| troops.is_shieldless());
            Ok(Fighting {
                weapon: weapons[side],
                training: part.training(input, own.regular),
                figures: input.need(own.figures, part.unit.map(Unit::left))?,
                target: kinds[enemy],
                charging: input.ticked(own.charging),
                general: part.ticked(input, own.general, |unit, _| unit.general),
                tactics: Tactics {
                    target_in_cover: input.ticked(&fields[enemy].in_cover),
                    disorganised: part.ticked(input, own.disorganised, |unit, _| unit.disordered),
                    target_shieldless: bare && kinds[enemy].needs_a_shield()
                        || weapons[enemy].leaves_shieldless(kinds[enemy]),
                    higher_ground: input.ticked(own.higher_ground),
                    special: input.special(own.modifier),
                },
            })
        })?;
        let sides = both(|side| {
            let (part, taking_part) = (&parts[side], fighting[side].figures);
            let figures =
                input.get(&fields[side].size).or(part.unit.map(Unit::left)).unwrap_or(taking_part);
            if taking_part > figures {
                return refuse(format!(
                    "{taking_part} figures cannot fight in a unit of {figures}"
                ));
            }
            let pushed_back = after_combat::pushed_back(input, part, side);
            Ok(CombatSide { arm: kinds[side].arm(), figures, casualties: 0, pushed_back })
        })?;
        let carried = PerSide::from_fn(|side| parts[side].carried(input, &fields[side].carried));
        for side in Side::BOTH {
            parts[side].size = Some(sides[side].figures);
            parts[side].has_general = fighting[side].general;
        }
        Ok(Self { parts, kinds, fighting, sides, carried, period: after_combat::period(input) })
    }

    /// From the casualties that each side inflicts.
    fn end(&self, inflicted: PerSide<u16>) -> End {
        let bloodied =
            |side: Side| CombatSide { casualties: inflicted[side.enemy()], ..self.sides[side] };
        let sides = PerSide::from_fn(bloodied);
        let is_destroyed = |side: Side| {
            let wounds = self.parts[side].wounds(sides[side].casualties, self.carried[side]);
            wounds.losses.figures >= sides[side].figures
        };
        match Side::BOTH.map(is_destroyed) {
            [true, true] => End::BothDestroyed,
            [true, false] => End::Destroyed(Side::First),
            [false, true] => End::Destroyed(Side::Second),
            [false, false] => End::Survived(after_combat(sides, self.period)),
        }
    }

    fn begin(&self) -> TestResult {
        TestResult::about(&self.parts.0.each_ref().map(|part| &part.who))
    }
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let melee = Melee::read(input)?;
    let strikes = PerSide::from_fn(|side| melee.fighting[side].fight(dice));
    let mut answer = melee.begin();
    let taken = PerSide::from_fn(|side| strikes[side.enemy()].casualties);
    let losses = Side::BOTH.map(|side| {
        answer.step(striking::working(&melee.parts[side].who, &strikes[side]));
        melee.parts[side].suffer(taken[side], melee.carried[side], Harm::Blows, &mut answer)
    });
    match melee.end(PerSide::from_fn(|side| strikes[side].casualties)) {
        End::Survived(aftermath) => {
            after_combat::tell(&melee.parts, melee.kinds, melee.sides, aftermath, &mut answer);
        }
        end => {
            answer.verdict = end.outcome(|side| melee.parts[side].who.full.clone());
            answer.fact("result", end.key());
        }
    }
    answer.fact("casualties", taken);
    answer.fact("figures_removed", losses.map(|losses| losses.figures));
    answer.fact("carried", losses.map(|losses| losses.carried));
    Ok(answer)
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let melee = Melee::read(input)?;
    let [first, second] = melee.fighting.0.each_ref().map(Fighting::odds);
    let mut odds = BTreeMap::<End, f64>::new();
    for (&first, chance) in &first {
        for (&second, and) in &second {
            *odds.entry(melee.end(PerSide([first, second]))).or_default() += chance * and;
        }
    }
    let mut answer = melee.begin();
    for side in Side::BOTH {
        let (who, fighting) = (&melee.parts[side].who, &melee.fighting[side]);
        answer
            .step(Step::sum(format!("{who} ({} fighting)", fighting.figures), &fighting.factors()));
    }
    let outcome = |end: &End| end.outcome(|side| melee.parts[side].who.to_string());
    answer.chart("After this period", odds.iter().map(|(end, &chance)| (outcome(end), chance)));
    let keyed = odds.into_iter().map(|(end, chance)| (end.key(), chance));
    answer.fact("result", keyed.collect::<BTreeMap<_, _>>());
    Ok(answer)
}
