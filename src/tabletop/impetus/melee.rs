//! Melee, with both cohesion tests.

use super::unit::{FOE, OWN, Unit, UnitFields};
use super::{DAMAGE, cohesion};
use crate::board::{PerSide, Side};
use crate::dice::Dice;
use crate::rules::RuleSet;
use crate::rules::impetus::{Arms, Combatant, Fighter, Fought, Kind, Melee, Pursuit};
use crate::tabletop::field::{
    ENEMY, ENEMY_MODIFIER, MODIFIER, Number, Text, Tick, UNIT, number, text, tick,
};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse};

struct SideFields {
    unit: &'static UnitFields,
    modifier: &'static Field<Number<i16>>,
    impetus: Field<Number<u8>>,
    charging: Field<Tick>,
    supports: Field<Text>,
    pikes: Field<Tick>,
    long_spears: Field<Tick>,
    hill: Field<Tick>,
    bad_ground: Field<Tick>,
    outflanked: Field<Tick>,
}

macro_rules! side_fields {
    ($unit:expr, $modifier:expr, $prefix:literal) => {
        SideFields {
            unit: $unit,
            modifier: $modifier,
            impetus: number(concat!($prefix, "impetus"), "Its I, if it is charging", 0, 10),
            charging: tick(concat!($prefix, "charging"), "A roster unit adds its impetus"),
            supports: text(
                concat!($prefix, "supports"),
                "VBU or ids: 4, 5 impetus 2, R3 charging",
                200,
            ),
            pikes: tick(concat!($prefix, "pikes"), "It has pikes"),
            long_spears: tick(concat!($prefix, "long-spears"), "It has long spears"),
            hill: tick(concat!($prefix, "hill"), "It is defending a hill"),
            bad_ground: tick(concat!($prefix, "bad-ground"), "It is in broken or difficult ground"),
            outflanked: tick(concat!($prefix, "outflanked"), "It was hit in flank or rear"),
        }
    };
}

static ATTACKER: SideFields = side_fields!(&OWN, &MODIFIER, "");
static DEFENDER: SideFields = side_fields!(&FOE, &ENEMY_MODIFIER, "enemy-");

macro_rules! menu {
    ($title:literal, $side:ident, $unit:ident) => {
        Menu {
            title: $title,
            fields: &[
                &$unit.disordered,
                &$unit.general,
                &$unit.worn,
                &$side.hill,
                &$side.bad_ground,
                &$side.outflanked,
                &$side.long_spears,
                &$side.pikes,
                &$unit.rear_vbu,
            ],
        }
    };
}

pub static TEST: Test = Test {
    rules: RuleSet::Impetus,
    name: "melee",
    summary: "Both sides' dice and cohesion",
    required: &[],
    options: &[
        &OWN.vbu,
        &FOE.vbu,
        &ATTACKER.impetus,
        &OWN.sort,
        &FOE.sort,
        &ATTACKER.supports,
        &DEFENDER.supports,
        &MODIFIER,
        &ENEMY_MODIFIER,
    ],
    from_roster: &[&UNIT, &ENEMY, &ATTACKER.charging],
    menus: &[menu!("The attacker", ATTACKER, OWN), menu!("The defender", DEFENDER, FOE)],
    procedure: Procedure::Thrown {
        dice: "the attacker's dice, the defender's, then a cohesion die for each that took damage, the attacker's first",
        roll,
        odds,
    },
};

impl SideFields {
    fn fighter(&self, input: &TestInput, role: &str) -> Result<(Unit, Fighter), TestError> {
        let mut unit = self.unit.read(input, role)?;
        let impetus = match input.ticked(&self.charging) {
            true => Some(input.need(&self.impetus, unit.troops.map(|troops| troops.impetus))?),
            false => input.get(&self.impetus),
        };
        let arms = match (
            input.ticked(&self.pikes) || unit.rear.is_some(),
            input.ticked(&self.long_spears),
        ) {
            (true, true) => return refuse("a unit has pikes or long spears, not both"),
            (true, false) => Some(Arms::Pikes),
            (false, true) => Some(Arms::LongSpears),
            (false, false) => unit.troops.and_then(|troops| troops.arms),
        };
        let fighter = Fighter {
            kind: unit.kind,
            arms,
            vbu: unit.cohesion.vbu,
            impetus: impetus.unwrap_or(0),
            fresh: unit.fresh,
            charging: impetus.is_some(),
            disordered: unit.cohesion.disordered,
            general: unit.cohesion.general,
            rear_vbu: unit.rear_vbu(),
            defending_hill: input.ticked(&self.hill),
            bad_ground: input.ticked(&self.bad_ground),
            outflanked: input.ticked(&self.outflanked),
            special: input.special(self.modifier),
        };
        unit.cohesion = fighter.cohesion();
        Ok((unit, fighter))
    }

    /// With everyone who takes part on this side.
    fn combatant(
        &self,
        input: &TestInput,
        role: &str,
    ) -> Result<(Unit, Combatant, Vec<Who>), TestError> {
        let (unit, main) = self.fighter(input, role)?;
        // Either side's supports are described in the attacker's words.
        let own = &ATTACKER;
        let mut fields: Vec<&Field> = vec![&own.impetus, &own.charging, &OWN.sort];
        fields.extend(TEST.menus[0].fields);
        let supports = input.supports(&self.supports, [&OWN.vbu, &UNIT], &fields, |input| {
            own.fighter(input, "support")
        })?;
        let (units, supports): (Vec<Unit>, _) = supports.into_iter().unzip();
        let with_rear = |unit: &Unit| {
            [unit.who.clone()].into_iter().chain(unit.rear.clone().map(|(who, _)| who))
        };
        let everyone = units.iter().chain([&unit]).flat_map(with_rear).collect();
        Ok((unit, Combatant { main, supports }, everyone))
    }
}

fn read(input: &TestInput) -> Result<(PerSide<Unit>, Melee), TestError> {
    let (attacker, first, attackers) = ATTACKER.combatant(input, "Attacker")?;
    let (defender, second, defenders) = DEFENDER.combatant(input, "Defender")?;
    Who::all_differ(attackers.iter().chain(&defenders))?;
    if first.main.defending_hill && second.main.defending_hill {
        return refuse("only one of the two can be defending the hill");
    }
    Ok((PerSide([attacker, defender]), Melee(PerSide([first, second]))))
}

const fn result(loser: Option<Side>) -> &'static str {
    match loser {
        Some(Side::Second) => "win",
        None => "draw",
        Some(Side::First) => "lose",
    }
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (units, melee) = read(input)?;
    let mut answer = TestResult::about(&units.0.each_ref().map(|unit| &unit.who));
    let (loser, damage, losses, routed) = if let Some(side) = melee.dispersed() {
        answer.verdict = format!("{} disperses", units[side].who.full);
        answer.instruct(
            "Skirmishers whom formed troops catch in the open do not fight: remove them",
            "our reconstruction",
        );
        units[side].rout(&mut answer);
        (Some(side), [0; 2], [0; 2], Side::BOTH.map(|each| each == side))
    } else {
        let fought = melee.fight(dice);
        tell(&units, &melee, &fought, &mut answer);
        let losses = fought.tests.0.map(|test| test.map_or(0, |test| test.losses));
        (
            fought.verdict.loser,
            fought.volleys.0.map(|volley| volley.hits),
            losses,
            fought.verdict.routed,
        )
    };
    answer.fact("result", result(loser));
    answer.fact("damage", damage);
    answer.fact("losses", losses);
    answer.fact("routed", routed);
    Ok(answer)
}

fn tell(units: &PerSide<Unit>, melee: &Melee, fought: &Fought, answer: &mut TestResult) {
    for side in Side::BOTH {
        answer.step(Step::volley(units[side].who.to_string(), &fought.volleys[side], DAMAGE));
    }
    for side in Side::BOTH {
        let (unit, test) = (&units[side], fought.tests[side].as_ref());
        test.iter().for_each(|test| answer.step(cohesion::working(unit, test)));
        if melee.0[side].main.outflanked && fought.verdict.loser == Some(side) {
            answer.instruct(
                format_args!("{} was beaten in flank or rear, and routs: remove it", unit.who),
                "our reconstruction",
            );
            unit.rout(answer);
        } else if let Some(test) = test {
            unit.suffer(test.losses, answer);
        } else if melee.0[side].main.outflanked {
            answer.instruct(
                format_args!("{} was hit in flank or rear: mark it disordered", unit.who),
                "our reconstruction",
            );
            answer.affect(&unit.who, Effect::Disordered(true));
        }
    }
    let Some(loser) = fought.verdict.loser else {
        answer.verdict = "The melee is drawn".into();
        if fought.verdict.routed == [false; 2] {
            answer.instruct("Leave both in contact: the melee goes on", "Loss of Melee");
        }
        return;
    };
    let winner = &units[loser.enemy()];
    answer.verdict = format!("{} wins", winner.who.full);
    if !fought.verdict.routed[loser as usize] {
        answer.instruct(
            format_args!("{} must throw for its retreat", units[loser].who),
            "Loss of Melee",
        );
    }
    let duty = match winner
        .troops
        .map(|troops| Pursuit::of(winner.kind, troops.impetus, troops.impetuous))
    {
        Some(Pursuit::Compulsory) => "must throw for pursuit",
        Some(Pursuit::Optional) => "may throw for pursuit",
        Some(Pursuit::Never) => "has no impetus, and does not pursue",
        None if winner.kind == Kind::HeavyCavalry => "must throw for pursuit",
        None => "may throw for pursuit if it has impetus; CP and impetuous foot must",
    };
    answer.instruct(format_args!("{} {duty}", winner.who), "Pursuit");
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (units, melee) = read(input)?;
    let [attacker, defender] = units.0.each_ref().map(|unit| &unit.who);
    let mut answer = TestResult::about(&[attacker, defender]);
    let odds = melee.odds();
    match melee.dispersed() {
        Some(side) => answer.step(Step::told(
            units[side].who.to_string(),
            "skirmishers, who disperse without a fight",
        )),
        None => Side::BOTH.into_iter().for_each(|side| {
            answer.step(Step::pool(units[side].who.to_string(), &melee.pool(side)))
        }),
    }
    let losers = [Some(Side::Second), None, Some(Side::First)];
    let chances = losers.map(|loser| {
        odds.iter()
            .filter(|(verdict, _)| verdict.loser == loser)
            .fold(0.0, |sum, (_, chance)| sum + chance)
    });
    let routs = [0, 1].map(|side| {
        odds.iter()
            .filter(|(verdict, _)| verdict.routed[side])
            .fold(0.0, |sum, (_, chance)| sum + chance)
    });
    let outcomes = [format!("{attacker} wins"), "draw".into(), format!("{defender} wins")];
    answer.chart("The melee", outcomes.into_iter().zip(chances));
    if routs.iter().any(|&chance| chance > 0.0) {
        answer.chart("Routs", [attacker, defender].map(Who::to_string).into_iter().zip(routs));
    }
    losers.into_iter().zip(chances).for_each(|(loser, chance)| answer.fact(result(loser), chance));
    answer.fact("routed", routs);
    Ok(answer)
}
