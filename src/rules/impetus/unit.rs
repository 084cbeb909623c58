//! A unit on the board.

use serde::{Deserialize, Serialize};

use super::{Cohesion, Kind, Troops};
use crate::board::{Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::GroupId;
use crate::rules::engine::{Piece, is_default};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub id: UnitId,
    /// Its command, which matters only to a team of players.
    pub command: GroupId,
    pub troops: Troops,
    pub pose: Pose,
    pub vbu: u8,
    /// It was drawn up as a pike block: two units in depth, in one hex.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_block: bool,
    /// What is left of a block's second unit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rear_vbu: u8,
    #[serde(default, skip_serializing_if = "is_default")]
    pub general: Option<UnitId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub disordered: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub progress: Progress,
    /// From the moment that it charges or pursues into contact until it has fought.
    #[serde(default, skip_serializing_if = "is_default")]
    pub charging: bool,
    /// It has attacked an enemy in bad ground, and counts as in that ground while it fights him.
    #[serde(default, skip_serializing_if = "is_default")]
    pub entered_ground: bool,
    /// A chariot that has to move on before it can stop or turn.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rolling: bool,
    /// The turn in which a chariot last ended a move by turning.
    #[serde(default, skip_serializing_if = "is_default")]
    pub turned_in: Option<u16>,
}

/// How far a unit has got with its activation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Progress {
    #[default]
    Ready,
    /// It can still fire.
    Moved,
    /// It can still fire.
    Rallied,
    /// It can still move.
    FiredOnTheMove,
    Fired,
    MovedAndFired,
    Fought,
}

impl Unit {
    pub fn new(id: UnitId, command: GroupId, troops: Troops, pose: Pose) -> Self {
        Self {
            id,
            command,
            troops,
            pose,
            vbu: troops.vbu,
            is_block: false,
            rear_vbu: 0,
            general: None,
            disordered: false,
            progress: Progress::Ready,
            charging: false,
            entered_ground: false,
            rolling: false,
            turned_in: None,
        }
    }

    /// With a second unit of the same troops behind it.
    #[must_use]
    pub const fn in_depth(self) -> Self {
        Self { is_block: true, rear_vbu: self.troops.vbu, ..self }
    }

    pub const fn side(&self) -> Side {
        self.command.side
    }

    pub const fn hex(&self) -> Hex {
        self.pose.hex
    }

    pub const fn kind(&self) -> Kind {
        self.troops.kind
    }

    pub const fn is_fresh(&self) -> bool {
        self.vbu == self.troops.vbu
    }

    /// The VBU of both units of a block.
    pub const fn strength(&self) -> u8 {
        self.vbu.saturating_add(self.rear_vbu)
    }

    /// As it would be with this much VBU in all. The rear unit is the first to lose any.
    #[must_use]
    pub fn at_strength(self, strength: u8) -> Self {
        let vbu = strength.min(self.troops.vbu);
        Self { vbu, rear_vbu: strength - vbu, ..self }
    }

    /// The VD of what is left of it.
    pub fn vd(&self) -> u16 {
        let front = self.troops.break_points(self.general.is_some());
        let of = |vbu: u8, vd: u8| if vbu > 0 { u16::from(vd) } else { 0 };
        of(self.vbu, front) + of(self.rear_vbu, self.troops.vd)
    }

    /// Hexes in a move: one for an M of up to 6, and one more for each 2 U, up to five.
    pub fn pace(&self) -> u8 {
        match self.troops.movement {
            0 => 0,
            movement => (movement.saturating_sub(4) / 2).clamp(1, 5),
        }
    }

    pub fn half_pace(&self) -> u8 {
        self.pace().div_ceil(2)
    }

    pub const fn can_charge(&self) -> bool {
        self.troops.can_charge()
    }

    pub fn fronts(&self, other: &Self) -> bool {
        self.pose.fronts(other.hex())
    }

    pub fn touches(&self, other: &Self) -> bool {
        self.fronts(other) || other.fronts(self)
    }

    /// Wagons have no flank or rear.
    pub fn is_outflanked_by(&self, enemy: &Self) -> bool {
        !self.fronts(enemy) && self.kind() != Kind::Wagons
    }

    pub const fn cohesion(&self) -> Cohesion {
        let (vbu, disordered, general) = (self.vbu, self.disordered, self.general.is_some());
        Cohesion { vbu, disordered, general, special: Vec::new() }
    }
}

impl Piece for Unit {
    fn id(&self) -> UnitId {
        self.id
    }

    fn group(&self) -> GroupId {
        self.command
    }

    fn pose(&self) -> Pose {
        self.pose
    }

    fn full_strength(&self) -> u8 {
        self.troops.vbu.saturating_mul(1 + u8::from(self.is_block))
    }
}
