//! What the rules take for granted of a battle, checked of one that comes from a file.
//!
//! The staffs need no check, since they are wiped as the file is read.

use itertools::Itertools;

use super::field::{Field, Fight};
use super::period::Frame;
use super::unit::Conduct;
use super::{Commander, MAX_FEATURE_POINTS, MAX_FEATURES, MAX_FORDS, Unit, WORDS};
use crate::rules::InvalidState;
use crate::rules::engine::{State, is_roll};
use crate::rules::wrg::MEN_TO_A_FIGURE;

/// The third breaks a unit.
const MAX_PUSHES: u8 = 2;

impl Field {
    pub fn check_scenario(&self) -> Result<(), InvalidState> {
        let (scenario, info) = (&self.scenario, &self.scenario.info);
        let units = scenario.units.iter().map(|it| (it.id, it.group));
        let generals = self.generals.0.map(|it| (it.id, it.group));
        let are_listed = is_roll(info, |it| &it.units, units)
            && is_roll(info, |it| &it.generals, generals)
            && generals[0].1.side < generals[1].1.side;
        InvalidState::unless(are_listed, "the list of units")?;
        for unit in &scenario.units {
            InvalidState::unless(
                self.is_possible(unit),
                format_args!("the figures of {}", unit.id),
            )?;
        }
        let features = || scenario.features.iter();
        let are_sound = features().count() <= MAX_FEATURES
            && features().all(|it| self.board().contains(it.hex))
            && features().map(|it| u32::from(it.points)).sum::<u32>() <= MAX_FEATURE_POINTS.into();
        InvalidState::unless(are_sound, "the objectives")?;
        let are_sound = scenario.fords.len() <= MAX_FORDS
            && scenario.breaks_at.0.iter().all(|&points| points != Some(0));
        InvalidState::unless(are_sound, "the special rules")?;
        let is_timely = info.round_limit.is_some_and(|limit| self.period <= limit);
        InvalidState::unless(is_timely && info.words == WORDS, "the period")
    }

    pub fn check_pieces(&self) -> Result<(), InvalidState> {
        let units = || self.units.iter().chain(self.absentees.iter().map(|it| &it.unit));
        let figures = |unit: &Unit| (unit.group, unit.troops, unit.beasts);
        for unit in units() {
            let is_listed =
                self.initial_unit(unit.id).is_some_and(|it| figures(&it) == figures(unit));
            let is_sound = is_listed && self.is_possible(unit);
            InvalidState::unless(is_sound, format_args!("the state of {}", unit.id))?;
        }
        let are_sound =
            units().map(|it| it.id).all_unique() && self.absentees.iter().all(|it| it.is_awaited());
        InvalidState::unless(are_sound, "the units off the field")?;
        for general in &self.generals.0 {
            InvalidState::unless(
                self.is_posted(general),
                format_args!("the state of {}", general.id),
            )?;
        }
        let are_sound = self.riders.iter().all(|it| self.board().contains(it.hex));
        InvalidState::unless(are_sound, "the messengers")?;
        let is_joined = |fight: &Fight| match self.units.survivors(&fight.units)[..] {
            [a, b] => a.side() != b.side() && a.hex().distance(b.hex()) == 1,
            _ => false,
        };
        let pairs = self.fights.iter().map(|&Fight { units: [a, b], .. }| (a.min(b), a.max(b)));
        InvalidState::unless(
            self.fights.iter().all(is_joined) && pairs.clone().all_unique(),
            "the fights",
        )
    }

    pub fn check_stack(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        let is_deployment = |it: &Frame| matches!(it, Frame::Deployment(_) | Frame::Hiding(_));
        let is_sound = match stack {
            [.., Frame::Onset(_)] => return Err(InvalidState::MidAction),
            [Frame::Period(_), Frame::Writing(_)] => self.period > 0,
            [Frame::Period(_), above @ ..] => {
                self.period == 0
                    && above.len() <= 2 + self.scenario.info.withheld.len()
                    && above.iter().all(is_deployment)
            }
            _ => false,
        };
        InvalidState::unless(is_sound && self.broken.is_empty(), "the order of play")
    }

    fn is_possible(&self, unit: &Unit) -> bool {
        let is_past = match unit.conduct {
            Conduct::Routing { since } | Conduct::Pursuing { since, .. } => since <= self.period,
            _ => true,
        };
        is_past
            && unit.troops.figures <= Unit::MAX_FIGURES
            && (1..=unit.troops.figures.saturating_sub(unit.guards)).contains(&unit.figures)
            && unit.carried < MEN_TO_A_FIGURE
            && unit.pushed_back <= MAX_PUSHES
            && self.board().is_passable(unit.hex())
    }

    fn is_posted(&self, general: &Commander) -> bool {
        let is_his =
            |unit: Unit| Some(unit.hex()) == general.hex && unit.side() == general.group.side;
        general.hex.is_none_or(|hex| self.board().is_passable(hex))
            && general.with.is_none_or(|id| self.unit(id).is_some_and(is_his))
    }
}
