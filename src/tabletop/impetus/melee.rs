//! A melee as a player describes it.

mod throw;

use self::throw::Described;
use super::unit::{FOE, OWN, Unit, UnitFields};
use crate::board::PerSide;
use crate::rules::RuleSet;
use crate::rules::impetus::{Arms, Combatant, Defeat, Fighter, Going, Melee};
use crate::tabletop::field::{
    ENEMY, ENEMY_MODIFIER, MODIFIER, Number, Text, Tick, UNIT, number, text, tick,
};
use crate::tabletop::input::Who;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, refuse};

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
    difficult_ground: Field<Tick>,
    outflanked: Field<Tick>,
    schiltron: Field<Tick>,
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
            difficult_ground: tick(
                concat!($prefix, "difficult-ground"),
                "That ground is difficult",
            ),
            schiltron: tick(concat!($prefix, "schiltron"), "It is a schiltron"),
            outflanked: tick(concat!($prefix, "outflanked"), "It was hit in flank or rear"),
        }
    };
}

static ATTACKER: SideFields = side_fields!(&OWN, &MODIFIER, "");
static DEFENDER: SideFields = side_fields!(&FOE, &ENEMY_MODIFIER, "enemy-");
static FLANK: Field<Tick> = tick("flank", "A support that the enemy does not face");
static AFTER_PILA: Field<Tick> = tick("after-pila", "The pila are thrown already");

macro_rules! menu {
    ($title:literal, $side:ident, $unit:ident $(, $more:expr)?) => {
        Menu {
            title: $title,
            fields: &[
                &$unit.disordered,
                &$unit.general,
                &$unit.worn,
                &$side.hill,
                &$side.bad_ground,
                &$side.difficult_ground,
                &$side.outflanked,
                &$side.schiltron,
                &$side.long_spears,
                &$side.pikes,
                &$unit.rear_vbu,
                $($more)?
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
    menus: &[
        menu!("The attacker", ATTACKER, OWN),
        menu!("The defender", DEFENDER, FOE, &AFTER_PILA),
    ],
    procedure: Procedure::Thrown {
        dice: "any pila, the defender's first, each with a cohesion die if they do damage; the attacker's dice, the defender's, then a cohesion die for each that took damage, the attacker's first",
        roll: |input, dice| Ok(read(input)?.roll(dice)),
        odds: |input| Ok(read(input)?.odds()),
    },
};

impl SideFields {
    fn going(&self, input: &TestInput) -> Going {
        match (input.ticked(&self.difficult_ground), input.ticked(&self.bad_ground)) {
            (true, _) => Going::Difficult,
            (false, true) => Going::Broken,
            (false, false) => Going::Open,
        }
    }

    fn fighter(&self, input: &TestInput, role: &str) -> Result<(Unit, Fighter), TestError> {
        let unit = self.unit.read(input, role)?;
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
            bad_ground: self.going(input).is_bad(),
            outflanked: input.ticked(&self.outflanked),
            schiltron: (input.get(&self.schiltron)).unwrap_or(unit.troops().schiltron),
            defeat: Defeat::of(&unit.troops()),
            special: input.special(self.modifier),
        };
        Ok((unit, fighter))
    }

    /// The main unit first.
    fn combatant(
        &self,
        input: &TestInput,
        role: &str,
    ) -> Result<(Vec<Unit>, Combatant), TestError> {
        let (unit, main) = self.fighter(input, role)?;
        // Either side's supports are described in the attacker's words.
        let own = &ATTACKER;
        let mut fields: Vec<&Field> = vec![&own.impetus, &own.charging, &OWN.sort, &FLANK];
        fields.extend(TEST.menus[0].fields);
        let supports = input.supports(&self.supports, [&OWN.vbu, &UNIT], &fields, |input| {
            let (unit, fighter) = own.fighter(input, &format!("{role}'s support"))?;
            Ok((Unit { is_faced: !input.ticked(&FLANK), ..unit }, fighter))
        })?;
        let (mut units, supports): (Vec<Unit>, _) = supports.into_iter().unzip();
        units.insert(0, unit);
        Ok((units, Combatant { main, supports }))
    }
}

fn read(input: &TestInput) -> Result<Described, TestError> {
    let (attackers, first) = ATTACKER.combatant(input, "Attacker")?;
    let (defenders, second) = DEFENDER.combatant(input, "Defender")?;
    let everyone = attackers.iter().chain(&defenders);
    Who::all_differ(everyone.flat_map(|it| it.rear.iter().map(|it| &it.0).chain([&it.who])))?;
    if first.main.defending_hill && second.main.defending_hill {
        return refuse("only one of the two can be defending the hill");
    }
    Ok(Described {
        units: PerSide([attackers, defenders]),
        melee: Melee(PerSide([first, second])),
        grounds: PerSide([ATTACKER.going(input), DEFENDER.going(input)]),
        has_pila: !input.ticked(&AFTER_PILA),
    })
}
