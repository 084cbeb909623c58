//! What the sheet takes for granted of a battle, checked of one that comes from a file.

use itertools::Itertools;

use super::battle::Frame;
use super::field::Field;
use super::turn::Activation;
use super::{Troops, Unit};
use crate::board::Side;
use crate::rules::engine::{Piece, State, is_roll};
use crate::rules::{GroupId, InvalidState};

impl Field {
    pub fn check_scenario(&self) -> Result<(), InvalidState> {
        let (info, units) = (&self.scenario.info, || self.scenario.units.iter());
        let generals = units().filter_map(|unit| Some((unit.general?, unit.command)));
        let are_listed = is_roll(info, |it| &it.units, units().map(|it| (it.id, it.command)))
            && is_roll(info, |it| &it.generals, generals);
        InvalidState::unless(are_listed, "the list of units")?;
        units().try_for_each(|unit| {
            let is_sound = is_in_range(&unit.troops) && is_at_rest(unit);
            InvalidState::unless(is_sound, format_args!("the figures of {}", unit.id))
        })
    }

    pub fn check_pieces(&self) -> Result<(), InvalidState> {
        let figures = |unit: &Unit| (unit.troops, unit.is_block, unit.general);
        for unit in self.units.iter() {
            let is_listed =
                self.initial_unit(unit.id).is_some_and(|it| figures(&it) == figures(unit));
            InvalidState::unless(
                is_listed && is_at_rest(unit),
                format_args!("the state of {}", unit.id),
            )?;
        }
        let is_joined = |melee: &[_; 2]| match self.units.survivors(melee)[..] {
            [a, b] => a.side() != b.side() && a.touches(&b),
            _ => false,
        };
        let are_sound =
            self.melees.iter().flatten().all_unique() && self.melees.iter().all(is_joined);
        InvalidState::unless(are_sound, "the melees")?;
        let is_command = |&it: &GroupId| it.is_army() || self.scenario.info.has_group(it);
        let mut commands = self.activated.iter().chain(&self.active);
        let is_sound = commands.clone().all(is_command)
            && commands.all_unique()
            && !self.breaks_at.0.contains(&0);
        InvalidState::unless(is_sound, "the state of the armies")
    }

    pub fn check_stack(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        let turn_of = |side: Side| Frame::from(Activation::of(side));
        let is_sound = match (stack, self.active) {
            ([.., Frame::Chase(_)], _) => return Err(InvalidState::MidAction),
            ([Frame::Turn(_), above @ ..], None) => {
                let is_deployment =
                    |it: &Frame| matches!(it, Frame::Deployment(_) | Frame::Hiding(_));
                self.turn == 0
                    && above.len() <= 2 + self.scenario.info.withheld.len()
                    && above.iter().all(is_deployment)
            }
            ([Frame::Turn(_), above @ ..], Some(GroupId { side, .. })) => {
                self.turn > 0
                    && (above == [turn_of(side)] || above == [side.enemy(), side].map(turn_of))
            }
            _ => false,
        };
        InvalidState::unless(is_sound, "the order of play")
    }
}

fn is_in_range(troops: &Troops) -> bool {
    troops.movement <= Troops::MAX_MOVEMENT
        && (1..=Troops::MAX_VBU).contains(&troops.vbu)
        && troops.impetus.max(troops.vd).max(troops.vd_with_general) <= Troops::MAX_POINTS
}

/// With losses that it could have taken, and no charge under way.
fn is_at_rest(unit: &Unit) -> bool {
    (1..=unit.full_strength()).contains(&unit.strength())
        && unit.at_strength(unit.strength()) == *unit
        && !unit.charging
}
