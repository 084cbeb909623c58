//! The tactics that the Imperator chooses between for each unit, and how well each usually does.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::staff::{Staff, Unit};
use super::tactics::{JAVELIN_THROW, LONGEST_BOWSHOT, Plan, Tempo};
use crate::ai::survey::best;
use crate::board::UnitId;
use crate::rules::{Role, Task};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Arm {
    Foot,
    Archers,
    Javelinmen,
    LightArchers,
    Elephants,
    Horse,
    ArmouredHorseArchers,
    LightHorse,
    HorseArchers,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Tactic {
    /// As the Consul would.
    Usual,
    Attack,
    /// It closes, but makes no charge that the odds are against.
    Careful,
    /// It stands until there is a good charge to make.
    Wait,
    /// It goes for the enemy whom it is best suited to fight.
    Pick,
    /// It stays by the general until the lines have met.
    Reserve,
    Shoot,
    Skirmish,
}

/// What each tactic adds to the chance of winning, when all units of one arm use it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Doctrine(pub BTreeMap<Arm, BTreeMap<Tactic, f64>>);

impl Doctrine {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn worth(&self, arm: Arm, tactic: Tactic) -> f64 {
        self.0.get(&arm).and_then(|tactics| tactics.get(&tactic)).copied().unwrap_or(0.0)
    }
}

impl Arm {
    #[rustfmt::skip]
    pub const ALL: [Self; 9] = [
        Self::Foot, Self::Archers, Self::Javelinmen, Self::LightArchers, Self::Elephants,
        Self::Horse, Self::ArmouredHorseArchers, Self::LightHorse, Self::HorseArchers,
    ];

    /// `None` for engines, which can only stand and shoot.
    pub fn of(unit: &Unit) -> Option<Self> {
        let has_bows = unit.profile.range > JAVELIN_THROW;
        Some(match (unit.profile.role, unit.is_horse(), has_bows) {
            _ if unit.profile.range > LONGEST_BOWSHOT => return None,
            (Role::Line, ..) => Self::Foot,
            (Role::Shot, ..) => Self::Archers,
            (Role::Screen, false, false) => Self::Javelinmen,
            (Role::Screen, false, true) => Self::LightArchers,
            (Role::Screen, true, false) => Self::LightHorse,
            (Role::Screen, true, true) => Self::HorseArchers,
            (Role::Shock, false, _) => Self::Elephants,
            (Role::Shock, true, false) => Self::Horse,
            (Role::Shock, true, true) => Self::ArmouredHorseArchers,
        })
    }

    pub const fn tactics(self) -> &'static [Tactic] {
        use Tactic::*;
        match self {
            Self::Foot | Self::Horse => &[Usual, Attack, Careful, Wait, Pick, Reserve],
            Self::Archers => &[Usual, Attack, Wait, Shoot],
            Self::Elephants | Self::ArmouredHorseArchers => {
                &[Usual, Attack, Careful, Wait, Pick, Reserve, Shoot]
            }
            _ => &[Skirmish, Attack, Careful, Wait, Pick, Reserve, Shoot],
        }
    }
}

impl Staff<'_> {
    /// `None` leaves it to the Consul's way.
    pub fn plan_by(&self, unit: &Unit, tactic: Tactic) -> Option<Plan> {
        let is_near = |enemy: &&Unit| unit.distance(enemy.pose.hex) <= unit.reach() + 1;
        let gain = || Some(self.gain(unit, self.opposite(unit).filter(is_near)?));
        let stand = |reason| Plan::attack(self.standing(unit, reason));
        Some(match tactic {
            Tactic::Usual => return None,
            Tactic::Skirmish => Plan::skirmish(),
            _ if unit.profile.is_engaged => {
                Plan { task: self.task_of(unit.id)?, ..Plan::attack(Tempo::Go) }
            }
            Tactic::Careful if gain().is_some_and(|gain| gain < 0.0) => {
                stand("A charge from here would cost more than it gained.")
            }
            Tactic::Wait if gain().is_none_or(|gain| gain <= 0.0) => {
                stand("It does better to let the enemy come to it.")
            }
            Tactic::Attack | Tactic::Careful | Tactic::Wait => Plan::attack(Tempo::Go),
            Tactic::Pick => {
                let enemy = self.prey(unit)?;
                let reason = format!("{enemy} is the enemy that it is best suited to fight.");
                Plan::new(Task::Attack(Some(enemy)), reason)
            }
            Tactic::Reserve if self.have_lines_met() => {
                Plan::new(Task::Attack(None), "The lines have met, so it is time for the reserve.")
            }
            Tactic::Reserve => {
                let general = self.general()?.unit;
                Plan::new(Task::Follow(general), "It stays by the general, as a reserve.")
            }
            Tactic::Shoot if self.has_shot(unit.stance()) => stand("It has a shot from here."),
            Tactic::Shoot => Plan::attack(Tempo::Go),
        })
    }

    /// It halts, and turns if the nearest enemy is not in front.
    fn standing(&self, unit: &Unit, reason: &'static str) -> Tempo {
        let nearest = self.enemies.iter().map(|it| it.pose.hex).min_by_key(|&it| unit.distance(it));
        match nearest.filter(|&hex| !unit.pose.in_wide_arc(hex)) {
            Some(hex) if unit.pose.across(hex) < 0 => Tempo::Face(unit.pose.facing.turned(-1)),
            Some(_) => Tempo::Face(unit.pose.facing.turned(1)),
            None => Tempo::Wait(reason),
        }
    }

    /// It keeps to the enemy that it has been sent against, for as long as he stands.
    fn prey(&self, unit: &Unit) -> Option<UnitId> {
        /// In points, for each hex to march and each half hex to one side.
        const DETOUR: f64 = 2.0;
        let named = self.task_of(unit.id).and_then(Task::enemy);
        named.filter(|&id| self.enemies.iter().any(|it| it.id == id)).or_else(|| {
            let appeal = |it: &Unit| {
                let way = unit.distance(it.pose.hex) + unit.pose.across(it.pose.hex).unsigned_abs();
                (self.gain(unit, it) - DETOUR * f64::from(way), it.id)
            };
            let catchable =
                self.enemies.iter().filter(|it| unit.is_horse() || !it.profile.can_evade);
            Some(best(catchable.map(appeal))?.1)
        })
    }

    fn have_lines_met(&self) -> bool {
        let is_fighting = |it: &Unit| it.profile.is_engaged && it.profile.role != Role::Screen;
        self.friends.iter().any(is_fighting) || self.position.round > self.rounds_left()
    }
}
