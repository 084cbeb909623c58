//! The pairs of units that a map shows as fighting.

use super::Scene;
use super::art::Melee;
use super::geometry::{HEX_RADIUS, centre};
use crate::board::Trace;
use crate::hex::Hex;

/// More than any battle has at once, and a bound on the work that a damaged record can cause.
const MAX_PAIRS: usize = 200;

#[derive(Clone, Copy)]
pub struct Pair {
    pub hexes: [Hex; 2],
    pub melee: Melee,
}

impl Pair {
    pub fn is_in_contact(self) -> bool {
        self.hexes[0].distance(self.hexes[1]) <= 1
    }
}

/// Whether no other counter stands on or beside the straight line between two hexes.
fn is_open(scene: &Scene, hexes: [Hex; 2]) -> bool {
    let [from, to] = hexes.map(centre);
    let (line, length) = (to - from, (to - from).length());
    let mut others = scene.position.counters.iter().filter(|it| !hexes.contains(&it.hex));
    others.all(|counter| {
        let place = centre(counter.hex) - from;
        let along = (place.x * line.x + place.y * line.y) / length.max(1.0);
        (place - line.with_length(along.clamp(0.0, length))).length() > HEX_RADIUS
    })
}

/// Those that have fought and parted, then those that are locked.
pub fn pairs(scene: &Scene) -> Vec<Pair> {
    let melees = &scene.position.melees;
    let mut letters = ('a'..='z').cycle();
    let fought = scene.traces.iter().filter_map(|trace| {
        let Trace::Melee { hexes: hexes @ [a, b] } = *trace else { return None };
        if melees.contains(&(a, b)) || melees.contains(&(b, a)) {
            return None;
        }
        let melee =
            if is_open(scene, hexes) { Melee::Fought } else { Melee::Lettered(letters.next()?) };
        Some(Pair { hexes, melee })
    });
    let locked = melees.iter().map(|&(a, b)| Pair { hexes: [a, b], melee: Melee::Locked });
    let is_on_the_board = |pair: &Pair| pair.hexes.iter().all(|&hex| scene.board.contains(hex));
    fought.chain(locked).filter(is_on_the_board).take(MAX_PAIRS).collect()
}
