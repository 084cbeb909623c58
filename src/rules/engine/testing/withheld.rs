//! Ambushes and late arrivals for random battles.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::board::Side;
use crate::hex::Hex;
use crate::rules::engine::{Piece, State};
use crate::rules::{Entrance, ScenarioInfo, Withheld};

/// Takes a few units of one army off the map, in one battle of three.
pub fn withhold_some<T: State>(seed: u64, info: &mut ScenarioInfo, units: &[T::Unit]) {
    let rng = &mut SmallRng::seed_from_u64(seed.rotate_left(32));
    let side = *Side::BOTH.choose(rng).unwrap();
    let (own, enemies): (Vec<&T::Unit>, Vec<_>) =
        units.iter().partition(|it| it.group().side == side);
    // A random zone can lie on a hiding place, as no scenario's can.
    if seed % 3 != 1 || own.len() < 5 || info.armies.0.iter().any(|it| !it.zone.is_empty()) {
        return;
    }
    let board = &info.board;
    let open = Vec::from_iter(board.hexes().filter(|&hex| board.is_passable(hex)));
    let is_unseen = |hex: &Hex| enemies.iter().all(|it| !T::can_spot(board, it.pose().hex, *hex));
    let mut unseen = Vec::from_iter(open.iter().copied().filter(is_unseen));
    if unseen.len() < 2 {
        unseen.clear();
    }
    let round = rng.random_range(1..=3);
    let late = *[Entrance::Arrival { round }, Entrance::FlankMarch { round }].choose(rng).unwrap();
    let entries = rng.random_range(1..=2);
    // The first unit may hold the general.
    info.withheld = vec![
        Withheld {
            units: vec![own[1].id(), own[2].id()],
            places: unseen,
            entrance: Entrance::Ambush,
        },
        Withheld { units: vec![own[3].id()], places: open[..entries].to_vec(), entrance: late },
    ];
}
