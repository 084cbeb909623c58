//! Why a body finds no way: the first thing in it, as a player looking at the map would say.

use super::field::Field;
use super::illegal::Barred;
use super::routes::{Body, Route};
use super::{IllegalOrder, Stand, terrain};
use crate::board::Terrain;
use crate::hex::{Aspect, Direction, Hex, Pose};

/// Where the leader of a body was to go.
#[derive(Debug, Clone, Copy)]
pub struct Goal {
    pub hex: Hex,
    /// A charge stops one hex short of its target.
    pub short: u16,
    /// The most moves that it can take.
    pub moves: u8,
}

impl Goal {
    pub fn distance(self, from: Hex) -> u16 {
        from.distance(self.hex).saturating_sub(self.short)
    }

    pub fn check_reach(self, body: &Body) -> Result<(), Barred> {
        let (leader, moves) = (body.leader(), self.moves);
        let extra_mp = body.stands().iter().map(|stand| stand.troops.extra_mp).min().unwrap_or(0);
        let (distance, reach) = (self.distance(leader.hex()), body.mp() + (moves - 1) * extra_mp);
        if distance > reach.into() {
            return Err(Barred(leader.id, IllegalOrder::TooFar { distance, reach, moves }));
        }
        Ok(())
    }
}

impl Field {
    pub fn why_no_way(&self, body: &Body, goal: Goal) -> Barred {
        let in_the_way = goal.check_reach(body).and_then(|()| self.walk_straight(body, goal)).err();
        (in_the_way.or_else(|| Some(self.urge(body)?.barred)))
            .unwrap_or(Barred(body.leader().id, IllegalOrder::NoWay { moves: goal.moves }))
    }

    fn walk_straight(&self, body: &Body, goal: Goal) -> Result<(), Barred> {
        let (mut body, mut steps) = (body.clone(), 0);
        while goal.distance(body.leader().hex()) > 0 {
            let pose = body.leader().pose;
            let is_nearer = |side: &Direction| {
                pose.hex.step(*side).distance(goal.hex) < pose.hex.distance(goal.hex)
            };
            let ways = [Aspect::Front, Aspect::Flank, Aspect::Rear];
            let sides = ways.into_iter().flat_map(|way| pose.facing.sides(way)).filter(is_nearer);
            // With moves to spare, any step can be the first of a new one.
            let walked = if goal.moves == 1 { steps } else { 0 };
            let tries = sides.map(|side| self.try_step(&body, side, walked, goal));
            let Some(best) = tries.min_by_key(Result::is_err) else { break };
            body = body.moved_to(Pose { hex: best?, ..pose });
            steps += 1;
        }
        Ok(())
    }

    fn try_step(
        &self,
        body: &Body,
        side: Direction,
        walked: u8,
        goal: Goal,
    ) -> Result<Hex, Barred> {
        let route = self.step(body, &Route::starting(body), side, walked);
        let route = route.map_err(|barred| self.naming_a_screen(barred))?;
        if goal.distance(route.hex) == 0 {
            return self.check_room(body, &route).map(|()| route.hex);
        }
        let length = u16::from(walked) + 1 + goal.distance(route.hex);
        if goal.moves == 1 && route.slowed && length > terrain::SLOW_MOVE.into() {
            return Err(Barred(body.leader().id, IllegalOrder::Slowed));
        }
        for (stand, hex) in body.at(route.hex) {
            self.check_passage(body, stand, hex, goal)
                .map_err(|illegal| Barred(stand.id, illegal))?;
        }
        Ok(route.hex)
    }

    /// Whether a stand that steps into `hex` can go on from there.
    fn check_passage(
        &self,
        body: &Body,
        stand: &Stand,
        hex: Hex,
        goal: Goal,
    ) -> Result<(), IllegalOrder> {
        let (terrain, is_only_move) = (self.terrain(hex), goal.moves == 1);
        let going = terrain::going(terrain, stand.category());
        let is_held_up = if is_only_move { going.halts } else { going.disorders };
        let blocks = |friend: &&Stand| !stand.category().passes(friend.category());
        if let Some(enemy) = self.zones_over(stand.side(), hex).next() {
            Err(IllegalOrder::HaltedBy(enemy.id))
        } else if let Some(friend) = self.bystander(body, hex).filter(blocks) {
            Err(IllegalOrder::FriendInTheWay(friend.id))
        } else if is_held_up {
            Err(IllegalOrder::HeldUp { hex, terrain })
        } else if is_only_move && self.terrain(stand.hex()) == Terrain::Village {
            Err(IllegalOrder::HeldUp { hex: stand.hex(), terrain: Terrain::Village })
        } else {
            Ok(())
        }
    }

    /// 10.6: skirmishers in the open can be pushed through, but it takes a charge on them.
    fn naming_a_screen(&self, Barred(unit, illegal): Barred) -> Barred {
        let is_screen = |id| self.stand(id).is_some_and(|it| self.is_skirmishing_in_the_open(&it));
        let can_charge = self.stand(unit).is_some_and(|stand| stand.troops.impact > 0);
        match illegal {
            IllegalOrder::EnemyInTheWay { enemy, .. } if can_charge && is_screen(enemy) => {
                Barred(unit, IllegalOrder::Screened(enemy))
            }
            _ => Barred(unit, illegal),
        }
    }
}
