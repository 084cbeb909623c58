//! 9.0 to 9.3: impetuous stands.

use super::field::Field;
use super::illegal::Barred;
use super::moves::Move;
use super::routes::{Allowance, Body};
use super::stand::Progress;
use super::{Category, IllegalOrder, Impetuous, Stand, terrain};
use crate::hex::{Aspect, Pose};

/// The moves that an enemy in sight leaves to an impetuous body.
pub struct ForcedAdvance {
    pub moves: Vec<Move>,
    /// Why it can make no other.
    pub barred: Barred,
}

impl Field {
    /// The nearest enemy that an impetuous stand longs to be at.
    pub fn provocation(&self, stand: &Stand) -> Option<&Stand> {
        let range = match stand.temper()? {
            Impetuous::PoorlyTrained => 4,
            Impetuous::Steady => 3,
        };
        if self.in_melee(stand.id) || self.holds_a_line(stand) {
            return None;
        }
        let is_friend = |other: &Stand| other.side() == stand.side() && other.id != stand.id;
        // To turn on opportunity does not put an enemy out of its mind.
        let turned = i8::from(stand.on_opportunity && stand.moves > 0);
        let is_ahead = |hex| {
            let mut facings = (-turned..=turned).map(|corners| stand.pose.facing.turned(corners));
            facings.any(|facing| Pose::new(stand.hex(), facing).in_wide_arc(hex))
        };
        let tempts = |enemy: &&Stand| {
            stand.hex().distance(enemy.hex()) <= range
                && is_ahead(enemy.hex())
                && enemy.category() != Category::Skirmishers
                && !(stand.category().is_foot() && enemy.category().is_cavalry())
                && self.check_assault(stand, enemy).is_ok()
                && self.can_see(stand.hex(), enemy.hex(), is_friend)
        };
        let enemies = self.enemies_of(stand.side()).filter(tempts);
        enemies.min_by_key(|enemy| stand.hex().distance(enemy.hex()))
    }

    /// 9.3: behind defences, or on the bank of a stream.
    pub fn holds_a_line(&self, stand: &Stand) -> bool {
        let is_water = |hex| terrain::is_watercourse(self.terrain(hex));
        self.mans_defences(stand)
            || !is_water(stand.hex()) && stand.pose.hexes(Aspect::Front).into_iter().any(is_water)
    }

    /// A body that is provoked, and has room to advance, moves a full move forward or not at all.
    pub fn urge(&self, body: &Body) -> Option<ForcedAdvance> {
        let (stand, enemy) =
            body.stands().iter().find_map(|stand| Some((stand, self.provocation(stand)?)))?;
        let mut moves = self.advances(body, Allowance::of(body.mp()));
        let full = moves.iter().map(|advance| advance.path.len()).max()?;
        moves
            .retain(|advance| advance.path.len() == full || advance.halted || advance.contacts > 0);
        Some(ForcedAdvance {
            moves,
            barred: Barred(stand.id, IllegalOrder::FullAdvanceOnly(enemy.id)),
        })
    }

    /// 9.1: whether it still owes the advance that it cannot be kept from.
    pub fn must_advance(&self, stand: &Stand) -> bool {
        !stand.on_opportunity && self.must_advance_off_opportunity(stand)
    }

    /// Opportunity holds it back only for as long as it stays on opportunity.
    pub fn must_advance_off_opportunity(&self, stand: &Stand) -> bool {
        stand.temper() == Some(Impetuous::PoorlyTrained)
            && stand.moves == 0
            && !matches!(stand.progress, Progress::Fired | Progress::Fought)
            && self.urge(&Body::alone(stand)).is_some()
    }
}
