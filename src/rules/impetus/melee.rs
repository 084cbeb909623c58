//! Melee, and Loss of Melee.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};

use super::{Arms, Cohesion, CohesionTest, Defeat, Kind};
use crate::board::{PerSide, Side};
use crate::dice::Dice;
use crate::rules::{Tally, Term, Volley};

/// A main or supporting unit.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fighter {
    pub kind: Kind,
    pub arms: Option<Arms>,
    /// What is left of it.
    pub vbu: u8,
    pub impetus: u8,
    /// It has no losses.
    pub fresh: bool,
    /// It charged or pursued into this melee.
    pub charging: bool,
    pub disordered: bool,
    pub general: bool,
    /// The VBU of the second unit of a pike block, which takes the losses first; else 0.
    pub rear_vbu: u8,
    pub defending_hill: bool,
    /// It stands in broken or difficult ground, or has attacked an enemy who does.
    pub bad_ground: bool,
    /// It was hit in flank or rear.
    pub outflanked: bool,
    pub schiltron: bool,
    pub defeat: Defeat,
    pub special: Vec<Term>,
}

impl Fighter {
    /// A blow in flank or rear disorders at once, unless it falls on a schiltron.
    pub const fn is_disordered_by_the_charge(&self) -> bool {
        self.outflanked && !self.schiltron
    }

    const fn is_disordered(&self) -> bool {
        self.disordered || self.is_disordered_by_the_charge()
    }

    /// Skirmishers whom formed troops catch in the open disperse, and no melee is fought.
    pub fn disperses(&self, enemy: &Self) -> bool {
        let is_exposed = enemy.kind == Kind::Skirmishers && !enemy.bad_ground;
        is_exposed && self.charging && !self.outflanked && !self.kind.is_open_order()
    }

    /// The VBU of both units of a block.
    pub const fn strength(&self) -> u8 {
        self.vbu.saturating_add(self.rear_vbu)
    }

    /// What a cohesion test does to it. The rear unit of a block is the first to lose VBU.
    pub fn suffer(&mut self, losses: u8) {
        let front_losses = losses.saturating_sub(self.rear_vbu);
        self.rear_vbu = self.rear_vbu.saturating_sub(losses);
        self.vbu = self.vbu.saturating_sub(front_losses);
        self.fresh &= front_losses == 0;
        self.disordered = true;
    }

    fn presents_points(&self) -> bool {
        matches!(self.arms, Some(Arms::Pikes | Arms::LongSpears)) && !self.outflanked
    }

    fn pool(&self, enemy: &Self) -> Tally {
        let (mounted, pikes) = (self.kind.is_mounted(), self.arms == Some(Arms::Pikes));
        let blunted = if mounted { enemy.presents_points() } else { enemy.kind.is_mounted() };
        let deep = pikes && self.rear_vbu > 0 && !self.outflanked;

        let mut pool = Tally::of("VBU", self.vbu);
        pool.add_if(self.charging && self.fresh && !blunted, "impetus", self.impetus.into());
        pool.add_if(deep, "pike depth", if enemy.kind.is_mounted() { 4 } else { 2 });
        pool.add_if(self.is_disordered(), "disordered", -1);
        pool.add_if(self.defending_hill, "hill", 1);
        pool.add_if(self.bad_ground && (mounted || pikes), "bad ground", -2);
        pool.add_all(&self.special);
        pool.at_least(1);
        pool
    }

    pub fn cohesion(&self) -> Cohesion {
        let (vbu, general) = (self.vbu, self.general);
        Cohesion { vbu, disordered: self.is_disordered(), general, special: Vec::new() }
    }

    /// Errata 2.5.1: a whole block routs if it fails its test after an attack in flank or rear.
    fn is_routed_by(&self, failed_by: Option<u8>) -> bool {
        self.cohesion().losses(failed_by) >= self.strength()
            || self.outflanked && self.rear_vbu > 0 && failed_by.is_some_and(|margin| margin > 0)
    }
}

/// One side of a melee.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Combatant {
    pub main: Fighter,
    pub supports: Vec<Fighter>,
}

impl Combatant {
    /// The main unit first.
    pub fn units(&self) -> impl Iterator<Item = &Fighter> {
        [&self.main].into_iter().chain(&self.supports)
    }
}

/// The attacker is the first side.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Melee(pub PerSide<Combatant>);

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Fought {
    pub volleys: PerSide<Volley>,
    /// The test that each side took, if it was damaged.
    pub tests: PerSide<Option<CohesionTest>>,
    pub verdict: Verdict,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Verdict {
    /// With none, the melee goes on.
    pub loser: Option<Side>,
    /// The attacker's main unit, and the defender's.
    pub routed: [bool; 2],
}

impl Melee {
    /// The side whose main unit disperses.
    pub fn dispersed(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| {
            self.0[side.enemy()].units().any(|enemy| enemy.disperses(&self.0[side].main))
        })
    }

    /// A support adds half of its own dice, rounded up.
    pub fn pool(&self, side: Side) -> Tally {
        let enemy = &self.0[side.enemy()].main;
        let mut pool = self.0[side].main.pool(enemy);
        for support in &self.0[side].supports {
            let dice = support.pool(enemy).dice();
            pool.add(format!("support (half of {dice})"), dice.div_ceil(2));
        }
        pool
    }

    /// The attacker's dice, the defender's, then the attacker's test and the defender's.
    pub fn fight(&self, dice: &mut dyn Dice) -> Fought {
        let volleys = PerSide::from_fn(|side| Volley::throw(self.pool(side), dice));
        let tests = PerSide::from_fn(|side| {
            self.0[side].main.cohesion().test(volleys[side.enemy()].hits, dice)
        });
        let verdict = self.verdict(PerSide::from_fn(|side| Some(tests[side].as_ref()?.failed_by)));
        Fought { volleys, tests, verdict }
    }

    /// Every way in which the two tests can fall: its verdict, the VBU that each main unit keeps,
    /// and its chance.
    pub fn outcomes(&self) -> impl Iterator<Item = (Verdict, [u8; 2], f64)> {
        let PerSide([first, second]) = PerSide::from_fn(|side| {
            self.0[side].main.cohesion().odds(self.pool(side.enemy()).dice())
        });
        let pairs =
            first.into_iter().flat_map(move |own| second.into_iter().map(move |it| (own, it)));
        pairs.map(|(first, second)| {
            let failed_by = PerSide([first.0, second.0]);
            let verdict = self.verdict(failed_by);
            let kept = Side::BOTH.map(|side| {
                let main = &self.0[side].main;
                let left = main.strength().saturating_sub(main.cohesion().losses(failed_by[side]));
                let is_lost = verdict.loser == Some(side) && main.defeat == Defeat::IsLost;
                if verdict.routed[side as usize] || is_lost { 0 } else { left }
            });
            (verdict, kept, first.1 * second.1)
        })
    }

    /// A unit that its failed test routs has lost, whatever it did to the enemy.
    fn verdict(&self, failed_by: PerSide<Option<u8>>) -> Verdict {
        let spent = PerSide::from_fn(|side| self.0[side].main.is_routed_by(failed_by[side]));
        let harm = |side: Side| match failed_by[side].unwrap_or(0) {
            1.. if spent[side] => u8::MAX,
            margin => margin,
        };
        let loser = match harm(Side::First).cmp(&harm(Side::Second)) {
            Ordering::Greater => Some(Side::First),
            Ordering::Less => Some(Side::Second),
            Ordering::Equal => None,
        };
        let routs = |side| spent[side] || loser == Some(side) && self.0[side].main.outflanked;
        Verdict { loser, routed: Side::BOTH.map(routs) }
    }
}

#[cfg(test)]
mod tests {
    use super::Kind::*;
    use super::*;
    use crate::board::Side::{First, Second};
    use crate::dice::{exact_odds, throwing};

    fn unit(kind: Kind, vbu: u8) -> Fighter {
        Fighter {
            kind,
            arms: None,
            vbu,
            impetus: 3,
            fresh: true,
            charging: false,
            disordered: false,
            general: false,
            rear_vbu: 0,
            defending_hill: false,
            bad_ground: false,
            outflanked: false,
            schiltron: false,
            defeat: Defeat::Retreats,
            special: Vec::new(),
        }
    }

    fn charging(kind: Kind, vbu: u8) -> Fighter {
        Fighter { charging: true, ..unit(kind, vbu) }
    }

    fn pikes() -> Fighter {
        Fighter { arms: Some(Arms::Pikes), rear_vbu: 4, ..unit(HeavyInfantry, 4) }
    }

    fn melee(attacker: Fighter, defender: Fighter) -> Melee {
        Melee(PerSide([attacker, defender].map(|main| Combatant { main, supports: Vec::new() })))
    }

    fn dice(attacker: Fighter, defender: Fighter) -> [u8; 2] {
        let melee = melee(attacker, defender);
        Side::BOTH.map(|side| melee.pool(side).dice())
    }

    #[test]
    fn impetus_needs_a_fresh_charger_and_a_fit_target() {
        let foot = || unit(HeavyInfantry, 5);
        assert_eq!(dice(charging(HeavyCavalry, 6), foot()), [9, 5]);
        assert_eq!(dice(Fighter { fresh: false, ..charging(HeavyCavalry, 6) }, foot()), [6, 5]);
        assert_eq!(dice(charging(HeavyInfantry, 4), unit(MediumCavalry, 5)), [4, 5]);
        let spears = Fighter { arms: Some(Arms::LongSpears), ..foot() };
        assert_eq!(dice(charging(HeavyCavalry, 6), spears), [6, 5]);
    }

    #[test]
    fn pikes_count_their_depth_to_the_front_only() {
        assert_eq!(dice(charging(HeavyCavalry, 6), pikes()), [6, 8]);
        assert_eq!(dice(charging(HeavyInfantry, 6), pikes()), [9, 6]);
        assert_eq!(
            dice(charging(HeavyCavalry, 6), Fighter { outflanked: true, ..pikes() }),
            [9, 3]
        );
    }

    #[test]
    fn hills_help_and_bad_ground_hinders_horse_and_pikes() {
        let bad = |fighter| Fighter { bad_ground: true, ..fighter };
        assert_eq!(dice(bad(unit(MediumCavalry, 5)), bad(unit(LightInfantry, 4))), [3, 4]);
        assert_eq!(dice(bad(unit(LightCavalry, 2)), bad(pikes())), [1, 6]);
        let uphill = Fighter { defending_hill: true, ..unit(LightInfantry, 4) };
        assert_eq!(dice(unit(LightInfantry, 4), uphill), [4, 5]);
    }

    #[test]
    fn a_support_adds_half_rounded_up() {
        let mut melee = melee(charging(HeavyInfantry, 5), unit(HeavyInfantry, 5));
        melee.0[First].supports.push(charging(LightInfantry, 4));
        assert_eq!(melee.pool(First).dice(), 8 + 4);
    }

    #[test]
    fn a_loss_for_disorder_does_not_decide_the_melee() {
        let shaken = Fighter { disordered: true, ..unit(HeavyInfantry, 2) };
        let melee = melee(unit(HeavyInfantry, 2), shaken);
        let fought = throwing(&[6, 1, 1, 1], |dice| melee.fight(dice));
        assert_eq!(fought.tests[Second].as_ref().unwrap().losses, 1);
        assert_eq!(fought.verdict, Verdict { loser: None, routed: [false, false] });
    }

    #[test]
    fn a_second_disorder_decides_nothing_even_when_it_routs_the_unit() {
        let worn = Fighter { disordered: true, ..unit(HeavyInfantry, 1) };
        let melee = melee(unit(HeavyInfantry, 4), worn);
        let fought = throwing(&[6, 1, 1, 1, 6, 6, 1], |dice| melee.fight(dice));
        assert_eq!(fought.verdict, Verdict { loser: Some(First), routed: [false, true] });
    }

    #[test]
    fn an_outflanked_loser_routs() {
        let melee =
            melee(unit(HeavyInfantry, 1), Fighter { outflanked: true, ..unit(HeavyInfantry, 4) });
        let fought = throwing(&[6, 1, 1, 1, 3], |dice| melee.fight(dice));
        assert_eq!(fought.verdict, Verdict { loser: Some(Second), routed: [false, true] });
    }

    #[test]
    fn skirmishers_disperse_only_before_formed_troops_in_the_open() {
        let caught = |by, bad_ground| {
            melee(charging(by, 4), Fighter { bad_ground, ..unit(Skirmishers, 2) }).dispersed()
        };
        assert_eq!(caught(LightInfantry, false), Some(Second));
        assert_eq!([caught(LightInfantry, true), caught(LightCavalry, false)], [None, None]);
    }

    #[test]
    fn the_odds_match_every_possible_throw() {
        let melee =
            melee(unit(HeavyInfantry, 2), Fighter { disordered: true, ..unit(LightInfantry, 3) });
        let mut odds = std::collections::BTreeMap::<_, f64>::new();
        melee.outcomes().for_each(|it| *odds.entry(it.0).or_default() += it.2);
        let thrown = exact_odds(|dice| melee.fight(dice).verdict);
        assert!(odds.keys().eq(thrown.keys()));
        for (verdict, chance) in thrown {
            assert!((odds[&verdict] - chance).abs() < 1e-12, "{verdict:?}");
        }
    }
}
