//! Movement: the shapes that a move can take on hexes, before anything is in the way.

use tinyvec::ArrayVec;

use super::groups::Group;
use super::terrain::pace_by_road;
use crate::board::{Board, Terrain};
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};

/// The fastest troops, by road.
pub type Path = ArrayVec<[Direction; 8]>;

/// The simplest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    Turn,
    /// From front hex to front hex, never more than half a hex off the line that it faces along.
    Straight,
    /// From front hex to front hex, all of them road.
    Road,
    Oblique,
    Sideways,
    Rear,
    TurnThenMove,
    MoveThenTurn,
    /// One unit's part in the wheel of a line.
    Wheel,
}

#[derive(Debug, Clone)]
pub struct Course {
    pub way: Way,
    /// How it faces while it travels.
    pub heading: Facing,
    pub path: Path,
    /// Of the leader.
    pub end: Pose,
}

/// The hexes entered.
pub fn trace(from: Hex, path: &[Direction]) -> impl Iterator<Item = Hex> {
    path.iter().scan(from, |hex, &step| {
        *hex = hex.step(step);
        Some(*hex)
    })
}

/// Every path of 1 to `most` steps through these hexsides that keeps to hexes where `fits` holds.
fn paths(from: Hex, sides: &[Direction], most: u8, fits: impl Fn(Hex) -> bool) -> Vec<(Path, Hex)> {
    let (mut found, mut next) = (vec![(Path::new(), from)], 0);
    while let Some((path, hex)) = found.get(next).copied() {
        for &side in sides.iter().filter(|_| path.len() < most.into()) {
            let mut longer = path;
            if fits(hex.step(side)) && longer.try_push(side).is_none() {
                found.push((longer, hex.step(side)));
            }
        }
        next += 1;
    }
    found.split_off(1)
}

pub fn courses(board: &Board, group: &Group) -> Vec<Course> {
    let (start, pace) = (group.leader.pose, group.pace());
    let (from, ahead) = (start.hex, start.facing);
    // The first corner of a turn is free, and each further one takes a hex off the move.
    let straight = |heading: Facing, facing: Facing| {
        let (line, corners) = (Pose::new(from, heading), ahead.turns_to(facing));
        let most = pace.saturating_sub(corners.saturating_sub(1));
        paths(from, &heading.sides(Aspect::Front), most, move |hex| line.across(hex).abs() <= 1)
    };
    let is_road = |hex| {
        let mut places = group.units.iter().map(|unit| group.place_of(unit, hex));
        places.all(|place| board.terrain(place) == Terrain::Road)
    };
    // Only light troops go sideways or backwards at full speed.
    let shuffle = if group.leader.kind().is_open_order() { pace } else { pace.div_ceil(2) };

    let mut all = Vec::new();
    let mut add = |way, heading, facing, paths: &[(Path, Hex)]| {
        let course = |(path, hex): &(Path, Hex)| Course {
            way,
            heading,
            path: *path,
            end: Pose::new(*hex, facing),
        };
        all.extend(paths.iter().map(course));
    };
    let (forward, front) = (straight(ahead, ahead), ahead.sides(Aspect::Front));
    add(Way::Straight, ahead, ahead, &forward);
    if is_road(from) {
        add(Way::Road, ahead, ahead, &paths(from, &front, pace_by_road(pace), is_road));
    }
    let mut oblique = paths(from, &front, pace, |_| true);
    oblique.retain(|path| !forward.contains(path));
    add(Way::Oblique, ahead, ahead, &oblique);
    for side in ahead.sides(Aspect::Flank) {
        add(Way::Sideways, ahead, ahead, &paths(from, &[side], shuffle, |_| true));
    }
    add(Way::Rear, ahead, ahead, &paths(from, &ahead.sides(Aspect::Rear), shuffle, |_| true));
    for facing in Facing::ALL.into_iter().filter(|&facing| facing != ahead) {
        add(Way::Turn, facing, facing, &[(Path::new(), from)]);
        add(Way::TurnThenMove, facing, facing, &straight(facing, facing));
        add(Way::MoveThenTurn, ahead, facing, &straight(ahead, facing));
    }
    all
}
