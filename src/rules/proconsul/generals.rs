//! 2.0 to 2.2: generals, their range, their rides and their deaths.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::{IllegalOrder, Stand, Training};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::rules::engine::Misplaced;
use crate::rules::{Answer, Decision, Event, GroupId, Question, Tally, Verb};

const RIDE: u8 = 6;
pub const SUCCESSOR_BONUS: i8 = -2;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct General {
    pub id: UnitId,
    pub group: GroupId,
    /// Added to his group's initiative.
    pub bonus: i8,
    /// `None` from his death until a successor appears.
    pub hex: Option<Hex>,
    /// The stand in his hex that he moves and dies with.
    pub attached: Option<UnitId>,
    pub is_successor: bool,
    /// How far he can still ride this round.
    pub ride: u8,
    /// The stand that has carried him in his turn of this round.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub carried_by: Option<UnitId>,
}

impl General {
    pub const fn new(id: UnitId, group: GroupId, bonus: i8, hex: Hex) -> Self {
        let (hex, ride) = (Some(hex), RIDE);
        Self { id, group, bonus, hex, attached: None, is_successor: false, ride, carried_by: None }
    }

    pub(super) const fn begin_round(&mut self) {
        (self.ride, self.carried_by) = (RIDE, None);
    }

    /// He moves once. Saves of format 1 leave him part of a ride after a stand has carried him.
    pub const fn ride_left(&self) -> u8 {
        if self.ride < RIDE { 0 } else { RIDE }
    }

    /// Once a stand has carried him, he serves no other in that turn.
    pub fn can_join(&self, stand: UnitId) -> bool {
        self.carried_by.is_none_or(|carrier| carrier == stand)
    }
}

/// A checked order to a general.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ride {
    pub general: UnitId,
    pub to: Hex,
    pub join: Option<UnitId>,
}

impl Field {
    pub fn general(&self, id: UnitId) -> Option<&General> {
        self.generals.iter().find(|general| general.id == id && general.hex.is_some())
    }

    pub fn general_of(&self, group: GroupId) -> Option<&General> {
        self.generals.iter().find(|general| general.group == group && general.hex.is_some())
    }

    /// The general of a group that has no stand on the board, and so has not brought him on.
    pub fn general_to_come(&self, group: GroupId) -> Option<General> {
        let is_his = |general: &&General| general.group == group;
        let is_absent = !self.generals.iter().any(|general| is_his(&general));
        let is_withheld = |it: &Stand| self.scenario.info.withheld_with(it.id).is_some();
        let has_withheld =
            || self.scenario.stands.iter().any(|it| it.group == group && is_withheld(it));
        self.scenario.generals.iter().find(is_his).copied().filter(|_| is_absent && has_withheld())
    }

    pub fn has_general_attached(&self, stand: UnitId) -> bool {
        self.generals.iter().any(|general| general.attached == Some(stand))
    }

    pub fn command_range(&self, general: &General) -> u16 {
        let training = self.scenario.armies[general.group.side].training;
        if training == Training::Poor || general.is_successor { 4 } else { 6 }
    }

    pub fn in_command(&self, stand: &Stand) -> bool {
        self.general_of(stand.group).is_some_and(|general| {
            general.hex.is_some_and(|hex| hex.distance(stand.hex()) <= self.command_range(general))
        })
    }

    pub fn initiative_bonus(&self, group: GroupId) -> Tally {
        let mut bonus = Tally::default();
        if let Some(general) = self.general_of(group).copied().or(self.general_to_come(group)) {
            bonus.add(if general.is_successor { "new general" } else { "general" }, general.bonus);
        }
        bonus
    }

    /// Where he can ride, his own hex first. Only enemy stands and impassable ground stop him.
    pub fn rides(&self, general: &General) -> Vec<Hex> {
        let mut reached: Vec<Hex> = general.hex.into_iter().collect();
        if self.round == 0 {
            let side = general.group.side;
            let is_open =
                |hex: &Hex| Some(*hex) != general.hex && self.check_ground(side, *hex).is_ok();
            reached.extend(self.zone(side).iter().copied().filter(is_open));
            return reached;
        }
        let mut seen = vec![false; self.board().area()];
        let mut first_time = |hex| {
            self.board().index(hex).is_some_and(|index| !std::mem::replace(&mut seen[index], true))
        };
        reached.retain(|&hex| first_time(hex));
        let mut ring = 0..reached.len();
        for _ in 0..general.ride_left() {
            for index in ring.clone() {
                reached.extend(reached[index].neighbours().into_iter().filter(|&hex| {
                    first_time(hex)
                        && self.is_passable(hex)
                        && self.enemy_at(general.group.side, hex).is_none()
                }));
            }
            ring = ring.end..reached.len();
        }
        reached
    }

    pub fn plan_ride(&self, general: &General, verb: Verb) -> Result<Ride, IllegalOrder> {
        let (to, join) = match verb {
            Verb::To { hex, .. } if Some(hex) == general.hex => {
                return Err(IllegalOrder::AlreadySo);
            }
            Verb::To { hex, .. } => (hex, None),
            Verb::Join(unit) if Some(unit) == general.attached => {
                return Err(IllegalOrder::AlreadySo);
            }
            Verb::Join(unit) if !general.can_join(unit) => return Err(IllegalOrder::HasRidden),
            Verb::Join(unit) => {
                let stand = self.stand(unit).filter(|stand| stand.group == general.group);
                (stand.ok_or(IllegalOrder::NotHisStand(unit))?.hex(), Some(unit))
            }
            Verb::Detach => {
                let stand = general.attached.and_then(|unit| self.stand(unit));
                (stand.ok_or(IllegalOrder::NotAttached)?.hex(), None)
            }
            _ => return Err(IllegalOrder::NotForGenerals),
        };
        if self.rides(general).contains(&to) {
            Ok(Ride { general: general.id, to, join })
        } else if self.round == 0 {
            Err(Misplaced::OutsideZone(to).into())
        } else if general.ride_left() == 0 {
            Err(IllegalOrder::HasRidden)
        } else {
            self.check_ground(general.group.side, to)?;
            Err(IllegalOrder::TooFarToRide(general.ride))
        }
    }
}

impl Context<'_> {
    pub fn change_general(&mut self, id: UnitId, change: impl FnOnce(&mut General)) {
        self.field.generals.iter_mut().find(|general| general.id == id).map(change);
    }

    pub fn ride(&mut self, Ride { general, to, join }: Ride) {
        let Some(&General { hex: Some(from), .. }) = self.field.general(general) else { return };
        self.change_general(general, |him| {
            (him.hex, him.attached) = (Some(to), join);
            // He rides once. Attaching and detaching where he stands cost nothing.
            him.ride = if from == to { him.ride } else { 0 };
        });
        if from != to {
            self.emit(Event::GeneralMoved { general, from, to });
        }
        match join {
            Some(unit) => self.emit(Event::GeneralAttached { general, unit }),
            None if from == to => self.emit(Event::GeneralDetached { general }),
            None => {}
        }
    }

    /// To be carried in his own turn is his move.
    pub fn carry_general(&mut self, stand: &Stand, hexes: &[Hex]) {
        let Some(&hex) = hexes.last() else { return };
        let own_turn = self.field.active == Some(stand.group);
        for general in &mut self.field.generals {
            if general.attached == Some(stand.id) {
                general.hex = Some(hex);
                if own_turn {
                    (general.ride, general.carried_by) = (0, Some(stand.id));
                }
            }
        }
    }

    /// Sends the unattached generals of `side` in `hex` to the nearest stands of their groups.
    pub fn scatter_generals(&mut self, side: Side, hex: Hex) {
        for index in 0..self.field.generals.len() {
            let general = self.field.generals[index];
            if general.group.side != side || general.hex != Some(hex) || general.attached.is_some()
            {
                continue;
            }
            let refuges = self.field.stands_of(general.group).map(Stand::hex);
            let refuge = refuges.min_by_key(|refuge| refuge.distance(hex));
            self.field.generals[index].hex = refuge;
            if let Some(to) = refuge.filter(|&to| to != hex) {
                self.emit(Event::GeneralFled { general: general.id, to });
            }
        }
    }

    /// What becomes of the generals when `stand` is destroyed.
    pub fn generals_lose(&mut self, stand: &Stand) {
        let attached = self.field.generals.iter().find(|him| him.attached == Some(stand.id));
        if let Some(general) = attached.map(|him| him.id) {
            self.change_general(general, |him| (him.hex, him.attached) = (None, None));
            self.emit(Event::GeneralLost { general });
        }
        // A general with nobody left to command quits the field.
        if self.field.stands_of(stand.group).next().is_none()
            && !self.field.has_stands_to_come(stand.group)
        {
            self.field.generals.retain(|general| general.group != stand.group);
        }
        self.scatter_generals(stand.side(), stand.hex());
    }
}

/// 2.2: a poor general takes over at the start of the next round.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Succession {
    pub general: UnitId,
}

impl Procedure<Field> for Succession {
    fn question(&self, field: &Field) -> Option<Decision> {
        let group = field.generals.iter().find(|general| general.id == self.general)?.group;
        let stands = field.stands_of(group).map(|stand| Answer::Unit(stand.id));
        Decision::new(group.side, Question::NewGeneral { unit: self.general }, stands)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        if let Some(Reply { answer: Answer::Unit(unit), .. }) = reply {
            let hex = context.field.stand(unit).map(|stand| stand.hex());
            context.change_general(self.general, |him| {
                (him.hex, him.bonus, him.is_successor) = (hex, SUCCESSOR_BONUS, true);
            });
            context.emit(Event::GeneralReplaced { general: self.general, unit });
        }
        Flow::Done
    }
}
