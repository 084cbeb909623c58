//! 10.0 and 11.0: a melee as a player describes it.

mod aftermath;
mod contact;
mod throw;

use self::contact::{Melee, Member};
use super::stand::{FOE, OWN, Stand, StandFields};
use crate::board::{Ground, Terrain};
use crate::rules::RuleSet;
use crate::rules::proconsul::{
    Angle, Assault, Category, Fighter, IllegalOrder, Readiness, can_assault_defences,
};
use crate::tabletop::field::{
    ENEMY, ENEMY_MODIFIER, MODIFIER, Number, Text, Tick, UNIT, Words, number, text, tick, words,
};
use crate::tabletop::input::Who;
use crate::tabletop::{Field, Menu, Procedure, Test, TestError, TestInput, refuse};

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
    behind_defences: Field<Tick>,
    strongpoint: Field<Number<u8>>,
    engaged: Field<Tick>,
    pursued: Field<Tick>,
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
            behind_defences: tick(
                concat!($prefix, "behind-defences"),
                "A support is behind defences",
            ),
            strongpoint: number(concat!($prefix, "strongpoint"), "Most SP lost in one", 1, 3),
            engaged: tick(concat!($prefix, "engaged"), "It was in a melee already"),
            pursued: tick(concat!($prefix, "pursued"), "It was beaten, and a pursuer caught it"),
        }
    };
}

static ATTACKER: PartyFields = party_fields!(&OWN, &MODIFIER, "");
static DEFENDER: PartyFields = party_fields!(&FOE, &ENEMY_MODIFIER, "enemy-");
static AFTER_FIRE: Field<Tick> = tick("after-fire", "Defensive fire and pila are thrown already");
static ENEMY_BEGAN: Field<Tick> = tick("enemy-began", "The enemy attacked in the first bout");
static OPPORTUNITY: Field<Tick> = tick("opportunity-charge", "The attacker was on opportunity");

macro_rules! menu {
    ($title:literal, $party:ident, $stand:ident, $($more:expr),*) => {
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
                &$party.engaged,
                $($more),*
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
        &ATTACKER.strongpoint,
        &DEFENDER.strongpoint,
    ],
    from_roster: &[&UNIT, &ENEMY, &ATTACKER.charging, &DEFENDER.charging],
    menus: &[
        menu!("The attacker", ATTACKER, OWN, &AFTER_FIRE, &ENEMY_BEGAN),
        menu!("The defender", DEFENDER, FOE, &DEFENDER.pursued, &OPPORTUNITY),
    ],
    procedure: Procedure::Thrown {
        dice: "any defensive fire and pila, each with a morale die if it hits; the attacker's dice, the defender's, then a morale die for each that was hit, the attacker's first",
        roll: |input, dice| Ok(read(input)?.roll(dice)),
        odds: |input| Ok(read(input)?.odds()),
    },
};

impl PartyFields {
    fn member(&self, input: &TestInput, role: &str) -> Result<Member, TestError> {
        let stand = Stand {
            strongpoint: input.get(&self.strongpoint),
            ..self.stand.read(input, role, Category::HeavyInfantry)?
        };
        let (troops, from_behind) = (stand.troops, input.ticked(&self.from_behind));
        let listed = troops.map(|troops| troops.impact);
        let impact = match input.get(&self.impact) {
            None if input.ticked(&self.charging) => Some(input.need(&self.impact, listed)?),
            given => given.or(from_behind.then(|| listed.unwrap_or(0))),
        };
        let fighter = Fighter {
            category: stand.category,
            strength: stand.strength(),
            rear_ranks: stand.ranks.count() - 1,
            disordered: stand.morale.disordered,
            ground: Ground {
                terrain: input.get(&self.ground).unwrap_or_default(),
                height: input.ticked(&self.uphill).into(),
            },
            impact,
            attacks: impact.is_some(),
            angle: match (from_behind, input.ticked(&self.flank)) {
                (true, _) => Angle::FromBehind,
                (false, true) => Angle::Flank,
                (false, false) => Angle::Front,
            },
            faces_enemy: true,
            against_defences: input.ticked(&self.against_defences),
            behind_defences: input.ticked(&self.behind_defences),
            is_garrison: stand.strongpoint.is_some(),
            // The player gives a scenario's own penalties as `modifier`, `impact` and `disordered`.
            assault: Assault::default(),
            has_missiles: troops.is_some_and(|troops| troops.missile.is_some()),
            has_pilum: troops.is_some_and(|troops| troops.is_legionary()),
            readiness: match (input.ticked(&self.engaged), input.ticked(&self.pursued)) {
                (true, _) => Readiness::Engaged,
                (false, true) => Readiness::Pursued,
                (false, false) => Readiness::Ready,
            },
            special: input.special(self.modifier),
        };
        Ok(Member::new(stand, fighter))
    }

    /// The battle stand, followed by its supports.
    fn party(&self, input: &TestInput, role: &str) -> Result<Vec<Member>, TestError> {
        let battle_stand = self.member(input, role)?;
        // Either side's supports are described in the attacker's words.
        let own = &ATTACKER;
        let mut fields: Vec<&Field> = vec![&own.impact, &own.charging, &OWN.category];
        let is_of_a_stand = |it: &&Field| ![AFTER_FIRE.name, ENEMY_BEGAN.name].contains(&it.name);
        fields.extend(TEST.menus[0].fields.iter().copied().filter(is_of_a_stand));
        fields.extend([&own.behind_defences as &Field, &own.pursued]);
        let mut party = input.supports(&self.supports, [&OWN.sp, &UNIT], &fields, |input| {
            own.member(input, &format!("{role}'s support"))
        })?;
        party.insert(0, battle_stand);
        Ok(party)
    }
}

fn read(input: &TestInput) -> Result<Melee, TestError> {
    let mut parties = [ATTACKER.party(input, "Attacker")?, DEFENDER.party(input, "Defender")?];
    Who::all_differ(parties.iter().flatten().map(|member| &member.stand.who))?;
    let leaders = parties.each_ref().map(|party| party[0].fighter.clone());
    if leaders.iter().all(|leader| leader.angle != Angle::Front) {
        return refuse("two stands cannot each be on the other's flank");
    } else if leaders.iter().all(|leader| leader.ground.height > 0) {
        return refuse("only one of the two can be uphill");
    }
    // With nobody said to be charging, it is a later bout, and nothing is thrown before it.
    let has_fire = !input.ticked(&AFTER_FIRE)
        && parties.iter().flatten().any(|member| member.fighter.impact.is_some());
    let is_ongoing = leaders[0].readiness == Readiness::Engaged || input.ticked(&ENEMY_BEGAN);
    let begun_by = usize::from(input.ticked(&ENEMY_BEGAN));
    for (party, members) in parties.iter_mut().enumerate() {
        let (own, enemy) = (&leaders[party], &leaders[1 - party]);
        for Member { fighter, .. } in members.iter_mut() {
            fighter.attacks |= party == begun_by;
            fighter.has_missiles &= has_fire;
            fighter.has_pilum &= has_fire;
            if enemy.ground.terrain == Terrain::Village {
                fighter.angle = Angle::Front;
            }
        }
        let leader = &mut members[0].fighter;
        leader.faces_enemy = enemy.angle == Angle::Front || own.ground.terrain == Terrain::Village;
        leader.behind_defences |= enemy.against_defences;
        if is_ongoing {
            leader.readiness = Readiness::Engaged;
        } else if party == 1 && input.ticked(&OPPORTUNITY) && own.readiness == Readiness::Ready {
            leader.readiness = Readiness::OpportunityCharged;
        }
    }
    let assaults =
        |it: &Fighter| it.attacks && it.against_defences && it.readiness != Readiness::Engaged;
    // One that is attacked from behind defences fights back.
    let mut attackers = parties[0].iter().map(|member| &member.fighter);
    if attackers.any(|it| assaults(it) && !can_assault_defences(it.category)) {
        return refuse(IllegalOrder::CannotAssault.to_string());
    }
    Ok(Melee(parties))
}
