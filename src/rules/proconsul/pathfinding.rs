//! Turns an order to move into the moves that best carry it out.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::bar::Barred;
use super::field::Field;
use super::moves::{Found, Move, swerve};
use super::routes::{Allowance, Body, Route};
use super::{Bar, Stand};
use crate::hex::{Aspect, Facing, Hex, Pose};
use crate::rules::Hand;

/// The most moves that one order takes. Every one after the first risks an order test (3.3).
const MOST_MOVES: usize = 3;

/// One move or several, in order. Never empty.
pub type Journey = Vec<Move>;

impl Field {
    /// As [`Field::moves`], within what an impetuous body allows (9.1, 9.2).
    pub fn permitted_moves(&self, body: &Body, wanted: impl Fn(Pose) -> bool) -> Found {
        let mut found = self.moves(body, wanted);
        self.curb(body, &mut found);
        found
    }

    fn curb(&self, body: &Body, found: &mut Found) {
        if found.moves.is_empty() {
            return;
        }
        if let Some(urge) = self.urge(body) {
            let is_attack = |made: &Move| made.path.is_empty() && made.contacts > 0;
            found.moves.retain(|made| {
                is_attack(made) || urge.moves.iter().any(|full| full.end == made.end)
            });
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
        let (leader, mp) = (body.leader(), body.mp());
        let [left, right] = leader.pose.facing.sides(way);
        let direction = hand.map(|hand| if hand == Hand::Left { left } else { right });
        if let Some(hexes) = hexes.filter(|&hexes| hexes > mp) {
            let keeps_to = |side| (0..hexes).fold(leader.hex(), |hex, _| hex.step(side));
            let rows = leader.pose.ahead(keeps_to(right));
            let wanted = |end: Pose| {
                end.facing == leader.pose.facing
                    && match direction {
                        Some(side) => end.hex == keeps_to(side),
                        None => rows != 0 && leader.pose.ahead(end.hex) == rows,
                    }
            };
            let rank = |_: &Body, last: &Move| (last.disorders, swerve(leader.pose, last.end.hex));
            return self.find_journey(body, hexes.into(), wanted, rank);
        }
        let wanted = |route: &Route| {
            hexes.is_none_or(|hexes| route.path.len() == usize::from(hexes))
                && direction.is_none_or(|side| route.path.iter().all(|&step| step == side))
        };
        let mut found = Found::default();
        self.go(body, way, Allowance::of(mp), wanted, &mut found);
        self.curb(body, &mut found);
        let best = found.moves.into_iter().min_by_key(|made| {
            // Stopping just short of the enemy is no way to obey "forward".
            let reach = Reverse(made.path.len());
            (
                made.disorders,
                made.contacts == 0,
                reach,
                made.displaces,
                Reverse(made.contacts),
                swerve(leader.pose, made.end.hex),
            )
        });
        let first_step = || {
            let route = self.step(body, &Route::starting(body), direction.unwrap_or(right), 0)?;
            self.check_room(body, &route)
        };
        let no_way = Barred(leader.id, Bar::NoWay { distance: hexes.unwrap_or(1).into(), mp });
        best.map(|made| vec![made])
            .ok_or_else(|| found.barred.or(first_step().err()).unwrap_or(no_way))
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
            return Err(Barred(leader.id, Bar::AlreadySo));
        }
        for (stand, hex) in body.at(hex) {
            self.check_ground(stand.side(), hex).map_err(|bar| Barred(stand.id, bar))?;
        }
        let wanted = |end: Pose| end.hex == hex && facing.is_none_or(|facing| facing == end.facing);
        let rank = |_: &Body, last: &Move| last.cost(leader.pose);
        self.find_journey(body, leader.hex().distance(hex), wanted, rank).map_err(|barred| {
            let friend =
                body.at(hex).find_map(|(stand, hex)| Some((stand, self.bystander(body, hex)?)));
            match (barred.1, friend) {
                (Bar::NoWay { .. }, Some((stand, friend))) => {
                    Barred(stand.id, Bar::FriendInTheWay(friend.id))
                }
                _ => barred,
            }
        })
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
        let strikers = |end: Pose| {
            let poses = body.at(end.hex).map(move |(_, hex)| Pose { hex, ..end });
            poses.filter(|pose| pose.fronts(target.hex()))
        };
        let wanted =
            |end: Pose| from.is_none_or(|hex| hex == end.hex) && strikers(end).next().is_some();
        if wanted(leader.pose) {
            let mut found = Found::default();
            self.standing_attack(body, &mut found);
            if let Some(barred) = found.barred {
                return Err(barred);
            }
            return Ok(found.moves);
        }
        let rank = |before: &Body, last: &Move| {
            let frontal =
                strikers(last.end).all(|pose| self.meets_frontally(target.pose, pose.hex));
            let side = leader.side();
            let opponents = strikers(last.end).flat_map(|pose| self.enemies_in_front(side, pose));
            let crowd = (Reverse(last.contacts), opponents.count());
            (last.disorders, last.path.is_empty(), frontal, crowd, last.cost(before.leader().pose))
        };
        let gap = body.stands().iter().map(|stand| stand.hex().distance(target.hex()) - 1).min();
        self.find_journey(body, gap.unwrap_or(0), wanted, rank).map_err(|barred| {
            let is_timid = leader.troops.impact == 0 && matches!(barred.1, Bar::NoWay { .. });
            if is_timid && !leader.category().is_cavalry() {
                Barred(leader.id, Bar::NoImpact(target.id))
            } else {
                barred
            }
        })
    }

    /// The fewest moves to a `wanted` pose, `distance` away, and among those the best last move by
    /// `rank`. Every move but the last keeps good order and stays out of contact.
    fn find_journey<R: Ord>(
        &self,
        body: &Body,
        distance: u16,
        wanted: impl Fn(Pose) -> bool,
        rank: impl Fn(&Body, &Move) -> R,
    ) -> Result<Journey, Barred> {
        let leader = body.leader();
        let no_way = Barred(leader.id, Bar::NoWay { distance, mp: body.mp() });
        let can_go_on = body.stands().iter().all(Stand::can_make_two_moves);
        let most = if can_go_on { MOST_MOVES } else { 1 };
        let fastest = body.mp().max(leader.troops.extra_mp);
        if usize::from(distance) > most * usize::from(fastest) {
            return Err(no_way);
        }
        // Facing makes no difference to where free movers can go next.
        let is_free = leader.category().moves_freely();
        let place = |pose: Pose| (pose.hex, (!is_free).then_some(pose.facing));
        let mut seen = HashSet::from([place(leader.pose)]);
        let mut halts = vec![(body.clone(), Journey::new())];
        let mut first_bar = None;
        for moves in 1..=most {
            let mut arrivals = Vec::new();
            for (halt, so_far) in &halts {
                let found = self.permitted_moves(halt, &wanted);
                first_bar = first_bar.or(found.barred);
                arrivals
                    .extend(found.moves.into_iter().map(|last| (rank(halt, &last), so_far, last)));
            }
            if let Some((_, so_far, last)) = arrivals.into_iter().min_by(|a, b| a.0.cmp(&b.0)) {
                return Ok(so_far.iter().cloned().chain([last]).collect());
            }
            // A rule that bars the plain way is news to the player: he may not want a detour.
            if moves == most || first_bar.is_some() {
                break;
            }
            let mut further = Vec::new();
            for (halt, so_far) in &halts {
                let mut onward =
                    self.permitted_moves(halt, |end| !seen.contains(&place(end))).moves;
                onward.retain(|made| !made.disorders && !made.displaces && made.contacts == 0);
                onward.sort_by_key(|made| made.cost(halt.leader().pose));
                for made in onward.into_iter().filter(|made| seen.insert(place(made.end))) {
                    further.push((
                        halt.moved_to(made.end),
                        so_far.iter().cloned().chain([made]).collect(),
                    ));
                }
            }
            halts = further;
        }
        Err(first_bar.unwrap_or(no_way))
    }
}
