//! Turns an order to move into the moves that best carry it out.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::field::Field;
use super::illegal::Barred;
use super::moves::{Found, Move, swerve};
use super::obstacle::Goal;
use super::routes::{Allowance, Body, Route};
use super::{Category, IllegalOrder, Stand};
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::Hand;

/// The most moves that one order takes. Every one after the first risks an order test (3.3).
const MAX_MOVES: u8 = 3;

fn most_moves(body: &Body) -> u8 {
    if body.stands().iter().all(Stand::can_make_two_moves) { MAX_MOVES } else { 1 }
}

/// Where `hexes` steps along `sides` can lead, the straightest first.
fn courses(from: Pose, sides: &[Direction], hexes: u8) -> Vec<Hex> {
    let walk = |hex: Hex, side, steps| (0..steps).fold(hex, |hex, _| hex.step(side));
    let mut ends: Vec<Hex> = match *sides {
        [left, right] if left != right.opposite() => (0..=hexes)
            .map(|lefts| walk(walk(from.hex, left, lefts), right, hexes - lefts))
            .collect(),
        _ => sides.iter().map(|&side| walk(from.hex, side, hexes)).collect(),
    };
    ends.sort_by_key(|&end| swerve(from, end));
    ends
}

/// One move or several, in order. Never empty.
pub type Journey = Vec<Move>;

impl Field {
    /// As [`Field::moves`], within what is left to the impetuous (9.1, 9.2) and to skirmishers
    /// who must break off (10.6).
    pub fn permitted_moves(
        &self,
        body: &Body,
        goal: Option<Goal>,
        wanted: impl Fn(Pose) -> bool,
    ) -> Found {
        let mut found = self.moves(body, goal, wanted);
        self.curb(body, &mut found);
        found
    }

    fn curb(&self, body: &Body, found: &mut Found) {
        if found.moves.is_empty() {
            return;
        }
        if let Some(stand) = body.stands().iter().find(|stand| self.must_break_off(stand)) {
            found.moves.retain(Move::breaks_off);
            found.barred = Some(Barred(stand.id, IllegalOrder::MustBreakOff));
        } else if let Some(urge) = self.urge(body) {
            let is_attack = |made: &Move| made.path.is_empty() && made.contacts > 0;
            let is_full = |made: &Move| urge.moves.iter().any(|full| full.end == made.end);
            let waits = |made: &Move| {
                made.path.is_empty()
                    && body.moved_to(made.end).stands().iter().all(|it| it.on_opportunity)
            };
            found.moves.retain(|made| is_attack(made) || is_full(made) || waits(made));
            found.barred = Some(urge.barred);
        }
    }

    /// As far as it can go one way in good order, or exactly `hexes`.
    pub fn find_going(
        &self,
        body: &Body,
        way: Aspect,
        hand: Option<Hand>,
        hexes: Option<u8>,
    ) -> Result<Journey, Barred> {
        let (start, mp) = (body.leader().pose, body.mp());
        let both = start.facing.sides(way);
        let sides = hand.map_or(&both[..], |hand| &both[hand as usize..=hand as usize]);
        let ends = courses(start, sides, hexes.unwrap_or(1));
        let straightest = ends.iter().find(|&&end| self.board().contains(end)).unwrap_or(&ends[0]);
        let goal = |moves| Goal { hex: *straightest, short: 0, moves };
        if hexes == Some(0) {
            return Err(Barred(body.leader().id, IllegalOrder::AlreadySo));
        } else if hexes > Some(mp) {
            if self.strain(body, way).is_some() {
                return Err(Barred(body.leader().id, IllegalOrder::DisorderedOnTheWay));
            }
            let wanted = |end: Pose| end.facing == start.facing && ends.contains(&end.hex);
            let rank = |_: &Body, last: &Move| (last.disorders, swerve(start, last.end.hex));
            let spread = ends.iter().map(|end| end.distance(*straightest)).max().unwrap_or(0);
            return self.find_journey(body, goal(most_moves(body)), spread, wanted, rank);
        }
        let wanted = |route: &Route| {
            hexes.is_none_or(|hexes| route.path.len() == usize::from(hexes))
                && route.path.iter().all(|step| sides.contains(step))
        };
        let mut found = Found::default();
        self.go(body, way, Allowance::of(mp), wanted, &mut found);
        self.curb(body, &mut found);
        let best = found.moves.into_iter().min_by_key(|made| {
            // "Forward" attacks an enemy who is on its course, and does not swerve to find one.
            let is_on_course = hand.is_some() || start.across(made.end.hex).abs() <= 1;
            let attacks = made.contacts > 0;
            let is_meant = attacks && way == Aspect::Front && is_on_course;
            let aim = (made.disorders, !is_meant, attacks && !is_meant, Reverse(made.path.len()));
            (aim, made.displaces, Reverse(made.contacts), swerve(start, made.end.hex))
        });
        let why = || found.barred.unwrap_or_else(|| self.why_no_way(body, goal(1)));
        best.map(|made| vec![made]).ok_or_else(why)
    }

    /// To a hex, with the facing given or the least turning.
    pub fn find_way(
        &self,
        body: &Body,
        hex: Hex,
        facing: Option<Facing>,
    ) -> Result<Journey, Barred> {
        let leader = body.leader();
        if hex == leader.hex() && facing.is_none_or(|facing| facing == leader.pose.facing) {
            return Err(Barred(leader.id, IllegalOrder::AlreadySo));
        }
        for (stand, hex) in body.at(hex) {
            let open = self.check_ground(stand.side(), hex).and(self.check_entry(stand.id, hex));
            open.map_err(|illegal| Barred(stand.id, illegal))?;
        }
        let wanted = |end: Pose| end.hex == hex && facing.is_none_or(|facing| facing == end.facing);
        let rank = |_: &Body, last: &Move| last.cost(leader.pose);
        self.find_journey(body, Goal { hex, short: 0, moves: most_moves(body) }, 0, wanted, rank)
    }

    /// Into contact with `target`: in good order if it can, then on the flank, then with the most
    /// stands.
    pub fn find_charge(
        &self,
        body: &Body,
        target: &Stand,
        from: Option<Hex>,
    ) -> Result<Journey, Barred> {
        let leader = body.leader();
        if leader.troops.impact == 0 && leader.category() != Category::LightCavalry {
            return Err(Barred(leader.id, IllegalOrder::NoImpact(target.id)));
        }
        let may_attack = |stand: &Stand| self.check_assault(stand, target).is_ok();
        if !body.stands().iter().any(may_attack) {
            self.check_assault(leader, target).map_err(|illegal| Barred(leader.id, illegal))?;
        }
        let strikers = |end: Pose| {
            let attackers = body.at(end.hex).filter(move |(stand, _)| may_attack(stand));
            let poses = attackers.map(move |(_, hex)| Pose { hex, ..end });
            poses.filter(|pose| pose.fronts(target.hex()))
        };
        let wanted =
            |end: Pose| from.is_none_or(|hex| hex == end.hex) && strikers(end).next().is_some();
        if wanted(leader.pose) {
            let mut found = Found::default();
            self.standing_attack(body, &mut found);
            self.curb(body, &mut found);
            return match found.barred {
                Some(barred) if found.moves.is_empty() => Err(barred),
                _ => Ok(found.moves),
            };
        }
        let rank = |before: &Body, last: &Move| {
            let frontal =
                strikers(last.end).all(|pose| self.meets_frontally(target.pose, pose.hex));
            let side = leader.side();
            let opponents = strikers(last.end).flat_map(|pose| self.enemies_in_front(side, pose));
            let crowd = (Reverse(last.contacts), opponents.count());
            (last.disorders, last.path.is_empty(), frontal, crowd, last.cost(before.leader().pose))
        };
        let hexes = body.stands().iter().map(Stand::hex);
        let nearest = hexes.min_by_key(|hex| hex.distance(target.hex())).unwrap_or(leader.hex());
        let (hex, short) = match from {
            Some(hex) if body.at(hex).any(|(_, at)| at.distance(target.hex()) == 1) => (hex, 0),
            Some(hex) => {
                return Err(Barred(leader.id, IllegalOrder::NotBeside { hex, enemy: target.id }));
            }
            None => (target.hex().slid(nearest, leader.hex()), 1),
        };
        let width = body.stands().iter().map(|it| it.hex().distance(nearest)).max();
        let spread = width.filter(|_| from.is_none()).unwrap_or(0);
        self.find_journey(body, Goal { hex, short, moves: most_moves(body) }, spread, wanted, rank)
    }

    /// The fewest moves to a `wanted` pose, and among those the best last move by `rank`. Every
    /// move but the last keeps good order and stays out of contact. No wanted pose is more than
    /// `spread` hexes from the goal.
    fn find_journey<R: Ord>(
        &self,
        body: &Body,
        goal: Goal,
        spread: u16,
        wanted: impl Fn(Pose) -> bool,
        rank: impl Fn(&Body, &Move) -> R,
    ) -> Result<Journey, Barred> {
        let leader = body.leader();
        goal.check_reach(body)?;
        // Facing makes no difference to where free movers can go next.
        let is_free = leader.category().moves_freely();
        let place = |pose: Pose| (pose.hex, (!is_free).then_some(pose.facing));
        let near = Goal { short: goal.short + spread, ..goal };
        let mut seen = HashSet::new();
        let mut halts = vec![(body.clone(), Journey::new())];
        let mut first_bar = None;
        for moves in 1..=goal.moves {
            let mut arrivals = Vec::new();
            for (halt, so_far) in &halts {
                let found = self.permitted_moves(halt, Some(near), &wanted);
                first_bar = first_bar.or(found.barred);
                let ranked = found.moves.into_iter().map(|last| (rank(halt, &last), so_far, last));
                arrivals.extend(ranked);
            }
            if let Some((_, so_far, last)) = arrivals.into_iter().min_by(|a, b| a.0.cmp(&b.0)) {
                return Ok(so_far.iter().cloned().chain([last]).collect());
            }
            // A rule that bars the plain way is news to the player: he may not want a detour.
            if moves == goal.moves || first_bar.is_some() {
                break;
            }
            seen.insert(place(leader.pose));
            let mut further = Vec::new();
            for (halt, so_far) in &halts {
                let mut onward =
                    self.permitted_moves(halt, None, |end| !seen.contains(&place(end))).moves;
                onward.retain(|made| !made.disorders && !made.displaces && made.contacts == 0);
                onward.sort_by_key(|made| made.cost(halt.leader().pose));
                for made in onward.into_iter().filter(|made| seen.insert(place(made.end))) {
                    let next = halt.moved_to(made.end);
                    further.push((next, so_far.iter().cloned().chain([made]).collect()));
                }
            }
            halts = further;
        }
        Err(first_bar.unwrap_or_else(|| self.why_no_way(body, goal)))
    }
}
