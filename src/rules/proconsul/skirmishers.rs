//! 10.6: when skirmishers are ridden down, and when they must break off.

use super::Category::*;
use super::field::Field;
use super::moves::Move;
use super::routes::Body;
use super::{IllegalOrder, Stand};
use crate::rules::Verb;

impl Field {
    /// Whether `stand` is skirmishers whom `charger` destroys without a melee.
    pub fn overruns(&self, charger: &Stand, stand: &Stand) -> bool {
        stand.category() == Skirmishers
            && self.can_reach(charger, stand)
            && self.fighter(charger, stand).overruns(&self.fighter(stand, charger))
    }

    /// Skirmishers who start their turn with an enemy to their front.
    pub fn must_break_off(&self, stand: &Stand) -> bool {
        stand.category() == Skirmishers
            && stand.moves == 0
            && !stand.progress.is_finished()
            && !self.is_garrison(stand)
            && self.is_in_contact(stand)
    }

    /// The move by which they do it if their player gives them none, unless they are hemmed in.
    pub fn break_off(&self, stand: &Stand) -> Option<Verb> {
        if !self.must_break_off(stand) {
            return None;
        }
        let (start, moves) = (stand.pose, self.moves(&Body::alone(stand), None, |_| true).moves);
        let best = moves.into_iter().filter(Move::breaks_off).min_by_key(|made| {
            (start.ahead(made.end.hex), made.cost(start), start.across(made.end.hex).abs())
        })?;
        Some(Verb::To { hex: best.end.hex, facing: Some(best.end.facing) })
    }

    /// Checks an order that would keep a stand where it is.
    pub fn check_stay(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        self.break_off(stand).map_or(Ok(()), |_| Err(IllegalOrder::MustBreakOff))
    }
}
