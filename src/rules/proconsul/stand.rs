//! 1.2 and 1.3: a stand.

use serde::{Deserialize, Serialize};

use super::reaction::Nerve;
use super::{Category, Ranks, Troops};
use crate::board::{Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::GroupId;
use crate::rules::engine::{Piece, is_default};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stand {
    pub id: UnitId,
    pub group: GroupId,
    pub troops: Troops,
    pub pose: Pose,
    pub ranks: Ranks,
    #[serde(default, skip_serializing_if = "is_default")]
    pub disordered: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_opportunity: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub progress: Progress,
    /// Moves made this round.
    #[serde(default, skip_serializing_if = "is_default")]
    pub moves: u8,
    /// From the moment it makes contact until it has fought.
    #[serde(default, skip_serializing_if = "is_default")]
    pub charge: Option<Charge>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub nerve: Nerve,
}

/// How far a stand has got with its turn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Progress {
    #[default]
    Ready,
    Rallied,
    /// It has moved, or tested for opportunity.
    Underway,
    /// It has fired, and paid for one move afterwards.
    FiredOnTheMove,
    /// 8.0: it does nothing more, unless 9.1 compels it.
    FailedToRally,
    Fired,
    Fought,
}

impl Progress {
    pub const fn is_finished(self) -> bool {
        matches!(self, Self::FailedToRally | Self::Fired | Self::Fought)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Charge {
    /// Where the move into contact began.
    pub origin: Hex,
    /// Whether it has the way on it that impact needs.
    pub momentum: bool,
}

impl Stand {
    pub fn new(id: UnitId, group: GroupId, troops: Troops, pose: Pose) -> Self {
        Self {
            id,
            group,
            troops,
            pose,
            ranks: troops.ranks,
            disordered: false,
            on_opportunity: false,
            progress: Progress::Ready,
            moves: 0,
            charge: None,
            nerve: Nerve::default(),
        }
    }

    pub const fn side(&self) -> Side {
        self.group.side
    }

    pub const fn hex(&self) -> Hex {
        self.pose.hex
    }

    pub const fn category(&self) -> Category {
        self.troops.category
    }

    /// 7.4: the front rank throws the dice and takes the tests.
    pub const fn strength(&self) -> u8 {
        self.ranks.front()
    }

    pub const fn front_rank_losses(&self) -> u8 {
        self.troops.ranks.front().saturating_sub(self.ranks.front())
    }

    pub fn impact(&self) -> u8 {
        self.troops.impact_after(self.front_rank_losses())
    }

    /// Movement points for its next move.
    pub const fn mp(&self) -> u8 {
        if self.moves == 0 { self.troops.mp } else { self.troops.extra_mp }
    }

    /// 3.0 and 3.3: whether an extra move can follow its next one.
    pub fn can_make_two_moves(&self) -> bool {
        !self.disordered
            && !matches!(self.progress, Progress::FiredOnTheMove | Progress::FailedToRally)
    }

    /// 5.0: a stand on opportunity may turn one corner in a round and stay on it.
    pub fn stays_on_opportunity(&self, end: Pose) -> bool {
        let corners = self.pose.facing.turns_to(end.facing);
        self.on_opportunity && self.moves == 0 && end.hex == self.hex() && corners <= 1
    }

    pub fn fronts(&self, other: &Self) -> bool {
        self.pose.fronts(other.hex())
    }

    /// 10.5: the row through its flank hexes, and all behind it.
    pub fn has_behind_its_line(&self, hex: Hex) -> bool {
        self.pose.ahead(hex) <= 0
    }

    /// 10.5: whether its charge began behind the enemy's line, and came at least one hex.
    pub fn came_from_behind(&self, enemy: &Self) -> bool {
        self.charge.is_some_and(|Charge { origin, .. }| {
            origin != self.hex() && enemy.has_behind_its_line(origin)
        })
    }
}

impl Piece for Stand {
    fn id(&self) -> UnitId {
        self.id
    }

    fn group(&self) -> GroupId {
        self.group
    }

    fn pose(&self) -> Pose {
        self.pose
    }

    fn full_strength(&self) -> u8 {
        self.troops.ranks.total()
    }
}
