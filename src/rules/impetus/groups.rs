//! Groups: units in good order that face one way and move as one.

use std::cmp::Reverse;

use itertools::Itertools;

use super::field::Field;
use super::illegal::Barred;
use super::wheel::wheel_of;
use super::{IllegalOrder, Unit};
use crate::board::UnitId;
use crate::hex::{Aspect, Hex};
use crate::rules::engine::take_linked;
use crate::rules::{Hand, Order, Verb};

/// One unit that can move, or several that can move together.
#[derive(Debug, Clone)]
pub struct Group {
    /// A hex named in an order is for this one.
    pub leader: Unit,
    /// The leader among them.
    pub units: Vec<Unit>,
    pub is_line: bool,
}

impl Group {
    pub fn alone(unit: &Unit) -> Self {
        Self { leader: *unit, units: vec![*unit], is_line: false }
    }

    pub fn ids(&self) -> Vec<UnitId> {
        self.units.iter().map(|unit| unit.id).collect()
    }

    pub fn contains(&self, id: UnitId) -> bool {
        self.units.iter().any(|unit| unit.id == id)
    }

    /// That of its slowest.
    pub fn pace(&self) -> u8 {
        self.units.iter().map(Unit::pace).min().unwrap_or(0)
    }

    /// Where `unit` is when the leader is in `hex`.
    pub const fn place_of(&self, unit: &Unit, hex: Hex) -> Hex {
        unit.hex().slid(self.leader.hex(), hex)
    }
}

fn are_abreast(a: &Unit, b: &Unit) -> bool {
    a.pose.aspect_of(b.hex()) == Some(Aspect::Flank)
}

fn are_linked(units: &[Unit], links: impl Fn(&Unit, &Unit) -> bool) -> bool {
    take_linked(&mut units.to_vec(), links).len() == units.len()
}

/// Each is in a rear hex of the one before.
fn is_column(leader: &Unit, units: &[Unit]) -> bool {
    are_linked(units, Unit::touches)
        && units.iter().map(|unit| leader.pose.ahead(unit.hex())).all_unique()
}

impl Field {
    pub fn group(&self, leader: &Unit, units: &[Unit]) -> Result<Group, Barred> {
        for unit in units {
            self.check_move(unit).map_err(|illegal| (unit.id, illegal))?;
            if units.len() > 1 {
                check_fellow(leader, unit).map_err(|illegal| (unit.id, illegal))?;
            }
        }
        let is_line = !is_column(leader, units);
        if is_line && !are_linked(units, are_abreast) {
            return Err((leader.id, IllegalOrder::Apart));
        }
        Ok(Group { leader: *leader, units: units.to_vec(), is_line })
    }

    /// Whether a unit stands in a group in column, with nobody of it at either side.
    pub fn is_in_column(&self, unit: &Unit) -> bool {
        let fellows = |of: Unit| {
            let near = of.hex().neighbours().into_iter().filter_map(|hex| self.units.at(hex));
            near.filter(move |it| it.side() == of.side() && check_fellow(&of, it).is_ok())
        };
        let is_single = |it: &Unit| !fellows(*it).any(|other| are_abreast(it, other));
        !unit.disordered && is_single(unit) && fellows(*unit).any(is_single)
    }

    /// One order for each group. Those that can obey come first, and among them the foremost, so
    /// that a second line finds room to follow the first.
    pub fn by_groups(&self, order: &Order) -> Vec<Order> {
        let (verb, ids) = (order.verb, order.distinct_units());
        let single = |&id| Order::new([id], verb);
        let mut units = self.units.survivors(&ids);
        let is_one = |units: &[Unit]| {
            units.len() == ids.len()
                && units.first().is_some_and(|it| self.group(it, units).is_ok())
        };
        let way = match verb {
            Verb::To { .. } => return vec![order.clone()],
            _ if self.turn == 0 => return ids.iter().map(single).collect(),
            Verb::Rally => {
                let can_rally =
                    |&id: &UnitId| self.unit(id).is_some_and(|it| self.check_rally(&it).is_ok());
                let (able, unable): (Vec<_>, Vec<_>) = ids.iter().copied().partition(can_rally);
                let able = (!able.is_empty()).then(|| Order::new(able, verb));
                return able.into_iter().chain(unable.iter().map(single)).collect();
            }
            Verb::Go { way, .. } => way,
            Verb::Charge { .. } | Verb::Turn(_) | Verb::Face(_) => Aspect::Front,
            _ => return ids.iter().map(single).collect(),
        };
        // Only a line wheels, and only by one corner. In any other turn each unit keeps its hex.
        let is_turn = matches!(verb, Verb::Turn(_) | Verb::Face(_));
        if way == Aspect::Front && !is_turn && is_one(&units) {
            return vec![Order::new(ids, verb)];
        }
        let can_move = |unit: &Unit| self.check_move(unit).is_ok();
        let links = |a: &Unit, b: &Unit| {
            way == Aspect::Front
                && (!is_turn || wheel_of(verb, a.pose.facing).is_some())
                && are_abreast(a, b)
                && [a, b]
                    .iter()
                    .all(|it| can_move(it) && it.pace() > 0 && check_fellow(a, it).is_ok())
        };
        let mut lines = Vec::new();
        while !units.is_empty() {
            lines.push(take_linked(&mut units, links));
        }
        if let Some(first) = lines.first().map(|line| line[0].pose) {
            lines.sort_by_key(|line| {
                let (ahead, across) = (first.ahead(line[0].hex()), first.across(line[0].hex()));
                let lead = match (way, verb) {
                    (Aspect::Front, _) => ahead,
                    (Aspect::Rear, _) => -ahead,
                    (_, Verb::Go { hand: Some(Hand::Right), .. }) => across,
                    _ => -across,
                };
                (!can_move(&line[0]), Reverse(lead))
            });
        }
        let as_typed = |line: &Vec<Unit>| {
            let members = ids.iter().filter(|&&id| line.iter().any(|unit| unit.id == id));
            Order::new(members.copied().collect_vec(), verb)
        };
        let others = ids.iter().filter(|&&id| self.unit(id).is_none());
        lines.iter().map(as_typed).chain(others.map(single)).collect()
    }
}

fn check_fellow(leader: &Unit, unit: &Unit) -> Result<(), IllegalOrder> {
    if unit.disordered {
        Err(IllegalOrder::DisorderedInGroup)
    } else if unit.pose.facing != leader.pose.facing {
        Err(IllegalOrder::OtherFacing(leader.id))
    } else if unit.kind().is_mounted() != leader.kind().is_mounted() {
        Err(IllegalOrder::OtherArm(leader.id))
    } else {
        Ok(())
    }
}
