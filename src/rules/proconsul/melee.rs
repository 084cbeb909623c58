//! 10.1 to 10.7 and 11.0 to 11.2: the dice of a melee, and who wins it.

use std::cmp::Ordering;

use super::Category::{self, *};
use super::morale::Morale;
use super::{Assault, terrain};
use crate::board::{Ground, Terrain};
use crate::dice::Dice;
use crate::rules::{Cause, MoraleTest, Tally, Term, Volley};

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

/// What a stand may throw before the melee (6.1 to 6.3).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Readiness {
    Ready,
    /// It provoked an opportunity charge, and has its pilum but no defensive fire.
    OpportunityCharged,
    /// Caught in the pursuit after a melee that it lost, even as a support.
    Pursued,
    /// It was in a melee already.
    Engaged,
}

/// A stand's place in a melee. The attacker's party is 0, and each party's battle stand is 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub party: usize,
    pub index: usize,
}

impl Slot {
    pub const fn battle_stand(party: usize) -> Self {
        Self { party, index: 0 }
    }

    /// The enemy battle stand.
    pub const fn enemy(self) -> Self {
        Self::battle_stand(1 - self.party)
    }

    pub fn of<T>(self, parties: &[Vec<T>; 2]) -> &T {
        &parties[self.party][self.index]
    }

    pub fn all<T>(parties: &[Vec<T>; 2]) -> impl Iterator<Item = (Self, &T)> {
        parties.iter().enumerate().flat_map(|(party, stands)| {
            stands.iter().enumerate().map(move |(index, stand)| (Self { party, index }, stand))
        })
    }
}

/// All that one stand's part in a melee depends on.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fighter {
    pub category: Category,
    pub strength: u8,
    pub rear_ranks: u8,
    pub disordered: bool,
    pub ground: Ground,
    /// The impact that it brings, if it has just charged or pursued into the melee.
    pub impact: Option<u8>,
    /// It is charging, or its side began the melee.
    pub attacks: bool,
    pub angle: Angle,
    /// The enemy battle stand is in one of its own front hexes.
    pub faces_enemy: bool,
    /// The enemy battle stand is behind defences.
    pub against_defences: bool,
    pub behind_defences: bool,
    /// It holds a strongpoint.
    pub is_garrison: bool,
    /// What it costs to attack the enemy battle stand, if he holds a strongpoint.
    pub assault: Assault,
    pub has_missiles: bool,
    pub has_pilum: bool,
    pub readiness: Readiness,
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
        pool.add_if(holds_bank && !self.attacks, "river bank", 1);
        pool.add_if(self.disordered, "disordered", -1);
        let in_woods = own == Terrain::Woods || theirs == Terrain::Woods;
        pool.add_if(in_woods, "woods", terrain::woods_penalty(self.category));
        pool.add_if(
            own == Terrain::Village && self.category.is_mounted(),
            "mounted in a village",
            -3,
        );
        let assault = terrain::assault_penalty(self.category);
        pool.add_if(self.attacks_defences(), "defences", assault);
        pool.add_if(self.attacks_village(enemy) && !self.attacks_defences(), "village", assault);
        pool.add_if(self.attacks, "strongpoint", self.assault.dice.into());
        pool.add_all(&self.special);
        pool.at_least(1);
        pool
    }

    const fn attacks_defences(&self) -> bool {
        self.attacks && self.against_defences
    }

    fn attacks_village(&self, enemy: &Self) -> bool {
        let (own, theirs) = (self.ground.terrain, enemy.ground.terrain);
        self.attacks && theirs == Terrain::Village && own != Terrain::Village
    }

    /// Mounted stands are disordered by attacking a village or defences, and all by some strongpoints.
    fn disorder_of_assault(&self, enemy: &Self) -> Option<Cause> {
        let village = self.attacks_village(enemy).then_some(Cause::Terrain(Terrain::Village));
        let cause = self.attacks_defences().then_some(Cause::Defences).or(village);
        let strongpoint = self.assault.disorders.then_some(Cause::Defences);
        cause.filter(|_| self.category.is_mounted()).or(strongpoint)
    }

    /// Whether the ground and any defences leave `charger` his impact against it.
    pub fn is_exposed_to(&self, charger: &Self) -> bool {
        let footing = |stand: &Self| (stand.category, stand.ground.terrain);
        !self.behind_defences && terrain::allows_impact(footing(charger), footing(self))
    }

    pub fn overruns(&self, stand: &Self) -> bool {
        let exposed =
            !terrain::shelters_skirmishers(stand.ground.terrain) && stand.is_exposed_to(self);
        stand.category == Skirmishers
            && !stand.is_garrison
            && overruns_skirmishers(self.category, self.angle, exposed)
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
            && !self.assault.loses_impact
            && !self.attacks_defences()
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
            && !self.attacks_defences()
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
    /// Each party's battle stand, followed by its supports.
    pub fn fighters(&self) -> [Vec<&Fighter>; 2] {
        self.0.each_ref().map(|party| {
            [&party.battle_stand].into_iter().chain(party.supports.iter().map(|it| &it.1)).collect()
        })
    }

    /// 10.5 and the terrain chart: the stands that the charge itself disorders.
    pub fn collisions(&self) -> Vec<(Slot, Cause)> {
        let fighters = self.fighters();
        let chargers = Slot::all(&fighters).filter(|it| it.1.impact.is_some());
        let disorders = chargers.flat_map(|(slot, charger)| {
            let flank = (charger.angle == Angle::FromBehind).then_some(Cause::FlankCharge);
            let assault = charger.disorder_of_assault(fighters[1 - slot.party][0]);
            [flank.map(|cause| (slot.enemy(), cause)), assault.map(|cause| (slot, cause))]
        });
        disorders.flatten().collect()
    }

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
            let loss = own.morale.strength_lost(morale_losses[party], own.most_loss.min(1));
            loss >= own.remaining && !is_saved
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
