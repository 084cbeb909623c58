//! Our house rule: stands take WRG's reaction test. It is off unless the players ask for it.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::field::Field;
use super::retreat::Rout;
use super::{Class, Impetuous, Stand, Training};
use crate::board::{Terrain, UnitId};
use crate::dice::recorded;
use crate::hex::Aspect;
use crate::rules::wrg::{self, Factor, ReactionTest};
use crate::rules::{Cause, Event, GroupId, Reaction, TestTrigger};

/// In hexes, for WRG's 15 inches.
const NEAR: u16 = 4;
const FIGURES_TO_A_POINT: u16 = 2;

/// What the house rule keeps of a stand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Nerve {
    has_met_the_enemy: bool,
    has_tested_below_half: bool,
    /// A friend that it has seen destroyed, and not yet tested for.
    mourns: Option<UnitId>,
    /// A halt or an uncontrolled advance, and how many of its group's turns must end before it does.
    bound: Option<(Reaction, u8)>,
}

impl Stand {
    pub const fn is_halted(&self) -> bool {
        matches!(self.nerve.bound, Some((Reaction::Halt, _)))
    }

    pub const fn is_out_of_control(&self) -> bool {
        matches!(self.nerve.bound, Some((Reaction::UncontrolledAdvance, _)))
    }

    /// How impetuous it is now.
    pub const fn temper(&self) -> Option<Impetuous> {
        match self.nerve.bound {
            Some((Reaction::Halt, _)) => None,
            Some(_) => Some(Impetuous::PoorlyTrained),
            None => self.troops.impetuous,
        }
    }

    fn as_figures(&self) -> wrg::Strength {
        let [fresh, left] =
            [self.troops.ranks, self.ranks].map(|it| FIGURES_TO_A_POINT * u16::from(it.total()));
        wrg::Strength { figures: fresh, lost: fresh.saturating_sub(left) }
    }

    fn is_near(&self, other: &Self) -> bool {
        self.hex().distance(other.hex()) <= NEAR
    }
}

impl Field {
    /// The stands that have to test before another order is given, each with its reasons.
    pub fn reactions_due(&self) -> Vec<(Stand, Vec<TestTrigger>)> {
        let spurs = |stand: &Stand| {
            let (nerve, is_free) = (stand.nerve, !self.in_melee(stand.id));
            let meets = !nerve.has_met_the_enemy
                && self.enemies_of(stand.side()).any(|enemy| stand.is_near(enemy));
            let is_halved = !nerve.has_tested_below_half && stand.as_figures().is_below_half();
            let spurs = [
                (meets && is_free).then_some(TestTrigger::EnemyNear),
                nerve.mourns.map(TestTrigger::FriendLost),
                is_halved.then_some(TestTrigger::BelowHalf),
            ];
            (*stand, Vec::from_iter(spurs.into_iter().flatten()))
        };
        let stands = self.stands.iter().filter(|_| self.scenario.special.reaction_tests);
        stands.map(spurs).filter(|(_, spurs)| !spurs.is_empty()).collect()
    }

    fn reaction_test(&self, stand: &Stand, spurs: &[TestTrigger]) -> ReactionTest {
        let listed = self.scenario.special.reaction_classes.iter().find(|it| it.0 == stand.id);
        let usual = match stand.troops.class {
            Class::A => wrg::Class::B,
            Class::B => wrg::Class::C,
            Class::C => wrg::Class::D,
        };
        let is_regular = self.scenario.armies[stand.side()].training == Training::Good
            && stand.troops.impetuous.is_none();
        let general = self.general_of(stand.group).and_then(|general| general.hex);
        ReactionTest {
            class: listed.map_or(usual, |it| it.1),
            training: if is_regular { wrg::Training::Regular } else { wrg::Training::Barbarian },
            orders: wrg::Orders::Current,
            occasion: wrg::Occasion::Ordinary,
            strength: stand.as_figures(),
            factors: self.reaction_factors(stand),
            pressed: matches!(spurs, [TestTrigger::ChargedBy(_)]),
            general: match general {
                _ if self.has_general_attached(stand.id) => wrg::General::With,
                Some(hex) if hex.distance(stand.hex()) <= NEAR => wrg::General::Near,
                _ => wrg::General::Away,
            },
            behind_cover: self.mans_defences(stand)
                || matches!(self.terrain(stand.hex()), Terrain::Woods | Terrain::Village),
            in_square: false,
            wish: None,
            special: Vec::new(),
        }
    }

    /// Those of WRG's factors that a Proconsul map shows. Any stand hides those behind it.
    fn reaction_factors(&self, stand: &Stand) -> Vec<(Factor, u8)> {
        use Factor::*;
        let (pose, here) = (stand.pose, stand.hex());
        let is_seen = |it: &&Stand| it.id != stand.id && self.can_see(here, it.hex(), |_| true);
        let (near, far): (Vec<&Stand>, Vec<_>) =
            self.stands.iter().filter(is_seen).partition(|it| stand.is_near(it));
        let is_friend = |it: &Stand| it.side() == stand.side();
        let enemies = |test: &dyn Fn(&Stand) -> bool| {
            near.iter().filter(|it| !is_friend(it) && test(it)).count()
        };
        let is_support = |hex| {
            let friend = self.stands.at(hex).filter(|it| is_friend(it));
            friend.is_some_and(|it| !it.disordered && !self.in_melee(it.id))
        };
        let flanks = pose.hexes(Aspect::Flank).into_iter();
        let height = |it: &Stand| self.board().height(it.hex());
        let counted = [
            (FriendNear, near.iter().filter(|it| is_friend(it)).count()),
            (OtherFriendsInSight, far.iter().filter(|it| is_friend(it)).count()),
            (
                SecureFlank,
                flanks.filter(|&it| is_support(it) || self.terrain(it).is_impassable()).count(),
            ),
            (
                RearSupport,
                pose.hexes(Aspect::Rear).into_iter().filter(|&it| is_support(it)).count(),
            ),
            (EnemyExposed, enemies(&|it| it.has_behind_its_line(here))),
            (Uphill, enemies(&|it| height(it) < height(stand))),
            (EnemyFacing, enemies(&|it| !it.has_behind_its_line(here))),
            (OtherEnemyInSight, far.iter().filter(|it| !is_friend(it)).count()),
            (EnemyCavalry, enemies(&|it| it.category().is_cavalry())),
            (EnemyAdvancing, enemies(&|it| it.moves > 0 || it.charge.is_some())),
            (EnemyOnFlank, enemies(&|it| pose.ahead(it.hex()) == 0)),
            (EnemyInRear, enemies(&|it| pose.ahead(it.hex()) < 0)),
            (Downhill, enemies(&|it| height(it) > height(stand))),
            (Disorganised, usize::from(stand.disordered)),
        ];
        counted.map(|(factor, times)| (factor, u8::try_from(times).unwrap_or(u8::MAX))).into()
    }
}

impl Context<'_> {
    /// Says whether any test was due.
    pub fn react_to_events(&mut self) -> bool {
        let due = self.field.reactions_due();
        for (stand, spurs) in &due {
            self.change(stand.id, |stand| {
                stand.nerve.mourns = None;
                stand.nerve.has_tested_below_half |= spurs.contains(&TestTrigger::BelowHalf);
            });
        }
        self.react(&due);
        !due.is_empty()
    }

    /// Those who stand to meet a charge, and are not fighting already.
    pub fn react_to_charge(&mut self, chargers: &[UnitId]) {
        let mut charged: Vec<(Stand, Vec<TestTrigger>)> = Vec::new();
        for charger in self.field.survivors(chargers) {
            for stand in self.field.enemies_in_front(charger.side(), charger.pose) {
                if !self.field.in_melee(stand.id) && charged.iter().all(|it| it.0.id != stand.id) {
                    charged.push((*stand, vec![TestTrigger::ChargedBy(charger.id)]));
                }
            }
        }
        // To charge is to have met the enemy.
        chargers.iter().for_each(|&id| self.change(id, |it| it.nerve.has_met_the_enemy = true));
        self.react(&charged);
    }

    /// All count their factors before any result applies.
    fn react(&mut self, due: &[(Stand, Vec<TestTrigger>)]) {
        let tests = Vec::from_iter(due.iter().map(|it| self.field.reaction_test(&it.0, &it.1)));
        for ((stand, spurs), test) in due.iter().zip(tests) {
            let (reacted, thrown) = recorded(self.dice, |dice| test.take(dice));
            let (reaction, periods) = match reacted.reaction {
                Reaction::AsGeneralWishes => (Reaction::CarryOn, 0),
                // 10.0: troops with no impact cannot charge.
                Reaction::UncontrolledAdvance if stand.impact() == 0 => (Reaction::CarryOn, 0),
                binding @ (Reaction::Halt | Reaction::UncontrolledAdvance) => (binding, 1),
                other => (other, 0),
            };
            let (unit, score) = (stand.id, reacted.score);
            self.emit(Event::Reacted {
                unit,
                spurs: spurs.clone(),
                thrown,
                score,
                reaction,
                periods,
            });
            let enemies = self.field.enemies_of(stand.side());
            let nearest = enemies.min_by_key(|it| it.hex().distance(stand.hex())).copied();
            let turns = periods + u8::from(self.field.active == Some(stand.group));
            self.change(unit, |it| {
                it.nerve.has_met_the_enemy |= nearest.is_some_and(|enemy| stand.is_near(&enemy));
                if periods > 0 {
                    (it.nerve.bound, it.on_opportunity) = (Some((reaction, turns)), false);
                }
            });
            if reaction.is_worse_than_halt() {
                self.disorder(unit, Cause::FailedTest);
            }
            let charger = match spurs[..] {
                [TestTrigger::ChargedBy(charger)] => self.field.stand(charger),
                _ => None,
            };
            if let (Reaction::Break | Reaction::Retreat, Some(enemy)) =
                (reaction, charger.or(nearest))
            {
                Rout::flinch(self, stand, &enemy);
            }
        }
    }

    pub fn dismay_friends(&mut self, fallen: &Stand, cause: Cause) {
        let is_felt = !matches!(cause, Cause::PursuedOff | Cause::Umpire);
        let field = &*self.field;
        let friends = field.stands.iter().filter(|it| {
            is_felt
                && field.scenario.special.reaction_tests
                && it.side() == fallen.side()
                && it.is_near(fallen)
                && !field.in_melee(it.id)
        });
        for id in Vec::from_iter(friends.map(|it| it.id)) {
            self.change(id, |stand| stand.nerve.mourns = Some(fallen.id));
        }
    }

    /// At the end of a group's turn.
    pub fn calm(&mut self, group: GroupId) {
        let bound = self.field.stands_of(group).filter_map(|it| Some((it.id, it.nerve.bound?)));
        for (id, (reaction, turns)) in Vec::from_iter(bound) {
            self.change(id, |it| it.nerve.bound = (turns > 1).then(|| (reaction, turns - 1)));
        }
    }
}
