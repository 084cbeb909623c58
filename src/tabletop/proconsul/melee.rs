//! 10.0 and 11.0: a melee, with both morale tests.

mod aftermath;

use super::stand::{FOE, OWN, Stand, StandFields};
use super::{HIT, morale};
use crate::board::{Ground, Terrain};
use crate::dice::Dice;
use crate::rules::RuleSet;
use crate::rules::proconsul::{
    Angle, Category, Clash, Fighter, IllegalOrder, Party, Role, allows_impact,
    can_assault_defences, overruns_skirmishers, shelters_skirmishers,
};
use crate::tabletop::field::{
    ENEMY, ENEMY_MODIFIER, MODIFIER, Number, Text, Tick, UNIT, Words, number, text, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, TestResult, refuse};

const GROUNDS: [Terrain; 8] = {
    use Terrain::*;
    [Woods, Stream, River, Swamp, Village, Fields, Rough, Clear]
};

struct PartyFields {
    stand: &'static StandFields,
    modifier: &'static Field<Number<i16>>,
    impact: Field<Number<u8>>,
    charging: Field<Tick>,
    supports: Field<Text>,
    flank: Field<Tick>,
    from_behind: Field<Tick>,
    uphill: Field<Tick>,
    ground: Field<Words<Terrain>>,
    against_defences: Field<Tick>,
}

macro_rules! party_fields {
    ($stand:expr, $modifier:expr, $prefix:literal) => {
        PartyFields {
            stand: $stand,
            modifier: $modifier,
            impact: number(concat!($prefix, "impact"), "Its IF, if it is charging", 0, 9),
            charging: tick(concat!($prefix, "charging"), "A roster unit adds its impact"),
            supports: text(
                concat!($prefix, "supports"),
                "SP or ids: 4, 6 impact 2, R3 charging",
                200,
            ),
            flank: tick(concat!($prefix, "flank"), "It is on its opponent's flank or rear"),
            from_behind: tick(
                concat!($prefix, "from-behind"),
                "It has just charged there, from behind his line",
            ),
            uphill: tick(concat!($prefix, "uphill"), "It is higher than its opponent"),
            ground: words(
                concat!($prefix, "ground"),
                "The hex that it stands in",
                &GROUNDS,
                |terrain| (terrain.name().split(' ').next().unwrap_or_default(), ""),
            ),
            against_defences: tick(
                concat!($prefix, "against-defences"),
                "Its opponent is behind defences",
            ),
        }
    };
}

static ATTACKER: PartyFields = party_fields!(&OWN, &MODIFIER, "");
static DEFENDER: PartyFields = party_fields!(&FOE, &ENEMY_MODIFIER, "enemy-");

macro_rules! menu {
    ($title:literal, $party:ident, $stand:ident) => {
        Menu {
            title: $title,
            fields: &[
                &$stand.disordered,
                &$stand.general,
                &$party.flank,
                &$party.from_behind,
                &$party.uphill,
                &$party.against_defences,
                &$stand.rear_ranks,
                &$party.ground,
                &$stand.lost,
            ],
        }
    };
}

pub static TEST: Test = Test {
    rules: RuleSet::Proconsul,
    name: "melee",
    summary: "Both sides' dice and morale",
    required: &[],
    options: &[
        &OWN.sp,
        &FOE.sp,
        &ATTACKER.impact,
        &OWN.category,
        &FOE.category,
        &ATTACKER.supports,
        &DEFENDER.supports,
        &DEFENDER.impact,
        &MODIFIER,
        &ENEMY_MODIFIER,
    ],
    from_roster: &[&UNIT, &ENEMY, &ATTACKER.charging, &DEFENDER.charging],
    menus: &[menu!("The attacker", ATTACKER, OWN), menu!("The defender", DEFENDER, FOE)],
    procedure: Procedure::Thrown {
        dice: "the attacker's dice, the defender's, then a morale die for each that was hit, the attacker's first",
        roll,
        odds,
    },
};

/// One side as the answer speaks of it.
struct Side {
    stand: Stand,
    supports: Vec<Stand>,
    /// The charge itself disordered it, before any dice.
    shaken: bool,
}

impl PartyFields {
    fn fighter(&self, input: &TestInput, role: &str) -> Result<(Stand, Fighter), TestError> {
        let stand = self.stand.read(input, role, Category::HeavyInfantry)?;
        let from_behind = input.ticked(&self.from_behind);
        let listed = stand.troops.map(|troops| troops.impact_after(stand.morale.lost));
        let impact = match input.get(&self.impact) {
            // 10.3
            Some(impact) if stand.morale.lost > 0 => Some(impact.min(1)),
            Some(impact) => Some(impact),
            None if input.ticked(&self.charging) => Some(input.need(&self.impact, listed)?),
            None => from_behind.then(|| listed.unwrap_or(0)),
        };
        if input.ticked(&self.against_defences) && !can_assault_defences(stand.category) {
            return refuse(IllegalOrder::CannotAssault.to_string());
        }
        let fighter = Fighter {
            category: stand.category,
            strength: stand.strength(),
            rear_ranks: stand.rear_ranks,
            disordered: stand.morale.disordered,
            ground: Ground {
                terrain: input.get(&self.ground).unwrap_or_default(),
                height: input.ticked(&self.uphill).into(),
            },
            impact,
            angle: match (from_behind, input.ticked(&self.flank)) {
                (true, _) => Angle::FromBehind,
                (false, true) => Angle::Flank,
                (false, false) => Angle::Front,
            },
            faces_enemy: true,
            attacks_defences: input.ticked(&self.against_defences),
            special: input.special(self.modifier),
        };
        Ok((stand, fighter))
    }

    fn party(&self, input: &TestInput, role: &str) -> Result<(Side, Party), TestError> {
        let (stand, battle_stand) = self.fighter(input, role)?;
        // Either side's supports are described in the attacker's words.
        let own = &ATTACKER;
        let mut fields: Vec<&Field> = vec![&own.impact, &own.charging, &OWN.category];
        fields.extend(TEST.menus[0].fields);
        let supports = input.supports(&self.supports, [&OWN.sp, &UNIT], &fields, |input| {
            own.fighter(input, "support")
        })?;
        let named = |(stand, fighter): &(Stand, Fighter)| match stand.who.id {
            Some(id) => (format!("{id} supporting"), fighter.clone()),
            None => (format!("support of {} SP", fighter.strength), fighter.clone()),
        };
        let party = Party {
            battle_stand,
            supports: supports.iter().map(named).collect(),
            morale: stand.morale.clone(),
            remaining: stand.remaining,
            most_loss: u8::MAX,
        };
        let supports = supports.into_iter().map(|(stand, _)| stand).collect();
        Ok((Side { stand, supports, shaken: false }, party))
    }
}

fn read(input: &TestInput) -> Result<([Side; 2], Clash), TestError> {
    let ((attacker, first), (defender, second)) =
        (ATTACKER.party(input, "Attacker")?, DEFENDER.party(input, "Defender")?);
    let (mut sides, mut parties) = ([attacker, defender], [first, second]);
    let everyone = sides.iter().flat_map(|side| [&side.stand].into_iter().chain(&side.supports));
    Who::all_differ(everyone.map(|stand| &stand.who))?;
    if parties.iter().all(|party| party.battle_stand.angle != Angle::Front) {
        return refuse("two stands cannot each be on the other's flank");
    } else if parties.iter().all(|party| party.battle_stand.ground.height > 0) {
        return refuse("only one of the two can be uphill");
    }
    for own in [0, 1] {
        let enemy = parties[1 - own].clone();
        let mut attackers =
            [&enemy.battle_stand].into_iter().chain(enemy.supports.iter().map(|(_, it)| it));
        let stand = &mut parties[own].battle_stand;
        stand.faces_enemy = enemy.battle_stand.angle == Angle::Front;
        // 10.5 and the terrain chart.
        let shaken = attackers.any(|attacker| attacker.angle == Angle::FromBehind)
            || stand.impact.is_some() && stand.is_disordered_by_assault(&enemy.battle_stand);
        if shaken && !stand.disordered {
            (stand.disordered, sides[own].shaken) = (true, true);
            parties[own].morale.disordered = true;
            sides[own].stand.morale.disordered = true;
        }
    }
    Ok((sides, Clash(parties)))
}

/// The side whose skirmishers are ridden down. The defender has to have charged to do it.
fn overrun(Clash(parties): &Clash) -> Option<usize> {
    [1, 0].into_iter().find(|&side| {
        let (stand, charger) = (&parties[side].battle_stand, &parties[1 - side].battle_stand);
        let footing = |stand: &Fighter| (stand.category, stand.ground.terrain);
        let exposed = !shelters_skirmishers(stand.ground.terrain)
            && !charger.attacks_defences
            && allows_impact(footing(charger), footing(stand));
        stand.category == Category::Skirmishers
            && (side == 1 || charger.impact.is_some())
            && overruns_skirmishers(charger.category, charger.angle, exposed)
    })
}

/// `value` for this side, and nothing for the other.
fn only<T: Default>(side: usize, value: T) -> [T; 2] {
    let mut both = [T::default(), T::default()];
    both[side] = value;
    both
}

fn roll(input: &TestInput, dice: &mut dyn Dice) -> Result<TestResult, TestError> {
    let (sides, clash) = read(input)?;
    let mut answer = TestResult::about(&sides.each_ref().map(|side| &side.stand.who));
    if let Some(side) = overrun(&clash) {
        let (skirmishers, winner) = (&sides[side].stand, [Role::Defender, Role::Attacker][side]);
        answer.verdict = format!("{} is overrun", skirmishers.who.full);
        answer.instruct("Skirmishers caught so are destroyed without a fight: remove them", "10.6");
        answer.affect(&skirmishers.who, Effect::Routs);
        facts(&mut answer, Some(winner), [0; 2], [0; 2], only(side, skirmishers.remaining));
        return Ok(answer);
    }
    let bout = clash.throw(dice);
    for (side, volley) in sides.iter().zip(&bout.volleys) {
        answer.step(Step::volley(side.stand.who.to_string(), volley, HIT));
    }
    for (side, test) in sides.iter().zip(&bout.tests) {
        test.iter().for_each(|test| answer.step(morale::working(&side.stand, test)));
    }
    aftermath::tell(&sides, &bout, &mut answer);
    let morale_losses =
        bout.tests.each_ref().map(|test| test.as_ref().map_or(0, |test| test.morale_loss));
    facts(
        &mut answer,
        bout.verdict.winner,
        bout.volleys.map(|volley| volley.hits),
        morale_losses,
        bout.verdict.losses,
    );
    Ok(answer)
}

fn facts(
    answer: &mut TestResult,
    winner: Option<Role>,
    hits: [u8; 2],
    morale_loss: [u8; 2],
    sp_lost: [u8; 2],
) {
    answer.fact("result", winner.map_or("draw", |role| ["win", "lose"][role as usize]));
    answer.fact("hits", hits);
    answer.fact("morale_loss", morale_loss);
    answer.fact("sp_lost", sp_lost);
}

fn odds(input: &TestInput) -> Result<TestResult, TestError> {
    let (sides, clash) = read(input)?;
    let [attacker, defender] = sides.each_ref().map(|side| &side.stand.who);
    let mut answer = TestResult::about(&[attacker, defender]);
    let (chances, losses) = if let Some(side) = overrun(&clash) {
        let (stand, [win, lose]) = (&sides[side].stand, only(1 - side, 1.0));
        answer
            .step(Step::told(stand.who.to_string(), "skirmishers, overrun without a fight (10.6)"));
        ([win, 0.0, lose], only(side, stand.remaining.into()))
    } else {
        for (who, pool) in [attacker, defender].iter().zip(clash.pools()) {
            answer.step(Step::pool(who.to_string(), &pool));
        }
        let odds = clash.odds();
        ([odds.win, odds.draw, odds.lose], odds.losses)
    };
    answer.step(Step::told(
        "Mean SP lost",
        format!("{attacker} {:.2}, {defender} {:.2}", losses[0], losses[1]),
    ));
    let outcomes = [format!("{attacker} wins"), "draw".into(), format!("{defender} wins")];
    answer.chart("The melee", outcomes.into_iter().zip(chances));
    ["win", "draw", "lose"]
        .into_iter()
        .zip(chances)
        .for_each(|(name, chance)| answer.fact(name, chance));
    answer.fact("mean_sp_lost", losses);
    Ok(answer)
}
