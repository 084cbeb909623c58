//! 10.1 to 10.7 and 11.0 to 11.2: the dice of a melee, and who wins it.

use std::cmp::Ordering;

use super::Category::{self, *};
use super::morale::Morale;
use super::terrain;
use crate::board::{Ground, Terrain};
use crate::dice::Dice;
use crate::rules::{MoraleTest, Tally, Term, Volley};

/// Where a stand is, as the enemy battle stand sees it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Angle {
    Front,
    /// In one of his four rear hexes.
    Flank,
    /// There, by a charge of a hex or more that began behind his line (10.5).
    FromBehind,
}

/// 10.6: whether such a charger destroys skirmishers without a melee. They are `exposed` in the
/// open, unless the ground robs him of his impact (6.2).
pub fn overruns_skirmishers(charger: Category, angle: Angle, exposed: bool) -> bool {
    match charger {
        LightCavalry | LightChariot | Elephant | Skirmishers => angle == Angle::FromBehind,
        _ => angle != Angle::Front || exposed,
    }
}

/// All that one stand's dice depend on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fighter {
    pub category: Category,
    pub strength: u8,
    pub rear_ranks: u8,
    pub disordered: bool,
    pub ground: Ground,
    /// Its impact factor, if it is charging or pursuing.
    pub impact: Option<u8>,
    pub angle: Angle,
    /// The enemy battle stand is in one of its own front hexes.
    pub faces_enemy: bool,
    pub attacks_defences: bool,
    pub special: Vec<Term>,
}

impl Fighter {
    /// Its own dice against the enemy battle stand: never fewer than one (10.2).
    pub fn pool(&self, enemy: &Self) -> Tally {
        let (own, theirs) = (self.ground.terrain, enemy.ground.terrain);
        let mut pool = Tally::of("SP", self.strength);
        pool.add("impact", self.impact.filter(|_| self.keeps_impact(enemy)).unwrap_or(0));
        pool.add("depth", self.depth(enemy));
        match (self.angle, self.category) {
            (Angle::FromBehind, MediumCavalry | HeavyCavalry) => pool.add("flank charge", 2_i16),
            (angle, _) => pool.add_if(angle != Angle::Front && self.faces_enemy, "flank", 1),
        }
        pool.add_if(self.ground.height > enemy.ground.height, "uphill", 1);
        let holds_bank = theirs == Terrain::River && !terrain::is_watercourse(own);
        pool.add_if(holds_bank && self.impact.is_none(), "river bank", 1);
        pool.add_if(self.disordered, "disordered", -1);
        let in_woods = own == Terrain::Woods || theirs == Terrain::Woods;
        pool.add_if(in_woods, "woods", terrain::woods_penalty(self.category));
        pool.add_if(
            own == Terrain::Village && self.category.is_mounted(),
            "mounted in a village",
            -3,
        );
        let assault = terrain::assault_penalty(self.category);
        pool.add_if(self.attacks_defences, "defences", assault);
        pool.add_if(self.attacks_village(enemy) && !self.attacks_defences, "village", assault);
        pool.add_all(&self.special);
        pool.at_least(1);
        pool
    }

    fn attacks_village(&self, enemy: &Self) -> bool {
        enemy.ground.terrain == Terrain::Village && self.ground.terrain != Terrain::Village
    }

    /// Mounted stands are disordered by attacking a village or defences.
    pub fn is_disordered_by_assault(&self, enemy: &Self) -> bool {
        self.category.is_mounted() && (self.attacks_defences || self.attacks_village(enemy))
    }

    /// 10.3, 10.6 and the terrain chart.
    fn keeps_impact(&self, enemy: &Self) -> bool {
        let (own, theirs, seen) = (self.category, enemy.category, self.angle != Angle::FromBehind);
        let is_lost = match (own, theirs) {
            (_, Elephant) | (LightCavalry | LightChariot | Elephant, Skirmishers) => true,
            (Chariot | LightChariot | Elephant, LightInfantry) => true,
            (Warband, Auxiliary) => seen,
            _ if own.is_cavalry() => theirs.is_chariot() || theirs.is_phalanx() && seen,
            _ => own.is_foot() && theirs.is_mounted(),
        };
        !is_lost
            && !self.attacks_defences
            && terrain::allows_impact((own, self.ground.terrain), (theirs, enemy.ground.terrain))
    }

    /// 10.4.1 and 10.4.2.
    fn depth(&self, enemy: &Self) -> i16 {
        let for_each_rank = match (self.category, enemy.category.is_mounted()) {
            (Pike, true) => 3,
            (LongSpears, true) => 2,
            (Pike | LongSpears, false) => 1,
            _ => 0,
        };
        let counts = self.faces_enemy
            && !self.attacks_defences
            && terrain::allows_depth(self.ground.terrain, enemy.ground.terrain);
        if counts { for_each_rank * i16::from(self.rear_ranks) } else { 0 }
    }
}

/// One side of a melee.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Party {
    pub battle_stand: Fighter,
    /// Each with the name under which its dice are shown.
    pub supports: Vec<(String, Fighter)>,
    pub morale: Morale,
    /// The battle stand's strength points in all its ranks.
    pub remaining: u8,
    /// A scenario's cap on its losses.
    pub most_loss: u8,
}

impl Party {
    /// 10.7: each support adds half its own dice, rounded up.
    pub fn pool(&self, enemy: &Self) -> Tally {
        let mut pool = self.battle_stand.pool(&enemy.battle_stand);
        for (name, support) in &self.supports {
            pool.add(name.clone(), support.pool(&enemy.battle_stand).dice().div_ceil(2));
        }
        pool
    }

    /// 11.0 and 11.1: the most that losing to `enemy` can cost.
    fn most_loss_when_beaten(&self, enemy: &Self) -> u8 {
        let (own, winner) = (self.battle_stand.category, &enemy.battle_stand);
        let on_their_points = winner.category.is_phalanx() && winner.faces_enemy;
        match winner.category {
            _ if own == LightCavalry => 1,
            Skirmishers => 1,
            HeavyCavalry | Elephant if own.is_foot() && winner.angle == Angle::FromBehind => 3,
            foot if foot.is_foot() && own.is_cavalry() && !on_their_points => 1,
            _ => 2,
        }
    }
}

/// The two parties of a melee.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Attacker,
    Defender,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Verdict {
    pub winner: Option<Role>,
    /// Strength points, the attacker's first.
    pub losses: [u8; 2],
}

/// A melee as it was thrown. In each pair the attacker comes first.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bout {
    pub volleys: [Volley; 2],
    pub tests: [Option<MoraleTest>; 2],
    pub verdict: Verdict,
}

/// Exact chances, as the attacker sees them.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct MeleeOdds {
    pub win: f64,
    pub draw: f64,
    pub lose: f64,
    /// The strength that each can expect to lose, the attacker's first.
    pub losses: [f64; 2],
}

/// The attacker and the defender, ready to throw.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clash(pub [Party; 2]);

impl Clash {
    pub fn pools(&self) -> [Tally; 2] {
        let [attacker, defender] = &self.0;
        [attacker.pool(defender), defender.pool(attacker)]
    }

    /// The attacker's dice, the defender's, then the morale die of each who was hit.
    pub fn throw(&self, dice: &mut dyn Dice) -> Bout {
        let volleys = self.pools().map(|pool| Volley::throw(pool, dice));
        let tests = [0, 1].map(|party| self.0[party].morale.test(volleys[1 - party].hits, dice));
        let verdict =
            self.judge(tests.each_ref().map(|test| test.as_ref().map(|it| it.morale_loss)));
        Bout { volleys, tests, verdict }
    }

    /// From each party's morale loss, which is `None` if it took no test.
    pub fn judge(&self, morale_losses: [Option<u8>; 2]) -> Verdict {
        let shaken = morale_losses.map(|loss| loss.unwrap_or(0));
        // 11.2: a stand that is wiped out loses, unless its supports won the fight for it.
        let falls = [0, 1].map(|party| {
            let own = &self.0[party];
            let is_saved = !own.supports.is_empty() && shaken[1 - party] > shaken[party];
            shaken[party] > 0 && own.remaining <= own.most_loss.min(1) && !is_saved
        });
        let winner = match (falls[0].cmp(&falls[1])).then(shaken[0].cmp(&shaken[1])) {
            _ if falls == [true; 2] => None,
            Ordering::Less => Some(Role::Attacker),
            Ordering::Greater => Some(Role::Defender),
            Ordering::Equal => None,
        };
        let losses = [0, 1].map(|party| {
            let (own, enemy) = (&self.0[party], &self.0[1 - party]);
            let is_beaten = winner.is_some_and(|winner| winner as usize != party);
            let most = if is_beaten { own.most_loss_when_beaten(enemy) } else { 1 };
            own.morale
                .strength_lost(morale_losses[party], most.min(own.most_loss))
                .min(own.remaining)
        });
        Verdict { winner, losses }
    }

    pub fn odds(&self) -> MeleeOdds {
        let [attacker, defender] = self.pools().map(|pool| pool.dice());
        let theirs: Vec<_> = self.0[1].morale.odds(attacker).collect();
        let mut odds = MeleeOdds::default();
        for (own_loss, own_chance) in self.0[0].morale.odds(defender) {
            for &(their_loss, their_chance) in &theirs {
                let (verdict, chance) =
                    (self.judge([own_loss, their_loss]), own_chance * their_chance);
                *match verdict.winner {
                    Some(Role::Attacker) => &mut odds.win,
                    Some(Role::Defender) => &mut odds.lose,
                    None => &mut odds.draw,
                } += chance;
                for (expected, loss) in odds.losses.iter_mut().zip(verdict.losses) {
                    *expected += chance * f64::from(loss);
                }
            }
        }
        odds
    }
}
