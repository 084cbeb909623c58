//! Late arrivals, which come on at an edge as a round begins.

use super::ambush::towards_the_enemy;
use super::{Context, State};
use crate::board::{Board, Side};
use crate::hex::{Hex, Pose};
use crate::rules::{Appearance, Entrance, Event, Withheld};

/// What a flank march needs in its first round. It needs 1 less in each round after that.
const FIRST_SCORE: u8 = 4;

/// How many hexes lie between a hex and the nearest edge.
fn depth(board: &Board, hex: Hex) -> u16 {
    let (right, bottom) = (i16::from(board.columns()) - 1, i16::from(board.rows()) - 1);
    let to_edges = [hex.column(), hex.row(), right - hex.column(), bottom - hex.row()];
    to_edges.into_iter().min().unwrap_or(0).unsigned_abs()
}

impl<T: State> Context<'_, T> {
    pub fn await_arrivals(&mut self, round: u16) {
        let marching = self.field.off_map().marching();
        let is_marching = |force: &&Withheld| force.units.iter().any(|it| marching.contains(it));
        let forces = Vec::from_iter(self.field.info().withheld.iter().filter(is_marching).cloned());
        for force in forces {
            if self.is_due(&force, round) {
                self.arrive(&force);
            }
        }
    }

    fn is_due(&mut self, force: &Withheld, now: u16) -> bool {
        match force.entrance {
            Entrance::Arrival { round } => now >= round,
            Entrance::FlankMarch { round } if now >= round => {
                let needs =
                    FIRST_SCORE.saturating_sub(u8::try_from(now - round).unwrap_or(u8::MAX));
                needs <= 1 || {
                    let die = self.dice.throw();
                    self.emit(Event::FlankMarch { units: force.units.clone(), die, needs });
                    die.pips() >= needs
                }
            }
            _ => false,
        }
    }

    /// Along the edge, and clear of the enemy. A unit that finds no room waits for the next round.
    fn arrive(&mut self, force: &Withheld) {
        for &unit in &force.units {
            let (info, off) = (self.field.info(), self.field.off_map());
            // A copy that does not know the secret takes the first place.
            let place = off.place(unit).or(force.places.first().copied());
            let Some((side, place)) = info.side_of(unit).zip(place) else { continue };
            let room = self.free_hexes(unit).filter(|&hex| self.is_clear_of_enemies(side, hex));
            let room = room.min_by_key(|&hex| hex.distance(place) + 3 * depth(&info.board, hex));
            if let Some(hex) = room.filter(|_| off.marching().contains(&unit)) {
                let pose = Pose::new(hex, towards_the_enemy(self.field, side, place));
                self.field.off_map_mut().marching.retain(|&other| other != unit);
                self.appear(unit, place, pose, Appearance::Arrived);
            }
        }
    }

    fn is_clear_of_enemies(&self, side: Side, hex: Hex) -> bool {
        hex.neighbours().into_iter().all(|near| self.field.units().enemy_at(side, near).is_none())
    }
}
