//! The Reaction Test: its factors, counted from the map by the book's definitions.

use super::Unit;
use super::field::{Field, about, aspect};
use super::scale::{NEAR, within};
use crate::hex::{Aspect, Hex};
use crate::rules::Gait;
use crate::rules::wrg::Factor::{self, *};
use crate::rules::wrg::General;

const COVER_NEAR: u16 = within(10);
/// 2 (vi): the friends who count for a unit that is fighting.
const AT_HAND: u16 = within(3);
const HEAVY_FIRE: u16 = 10;

fn is_advancing(unit: &Unit) -> bool {
    let forward = matches!(unit.lately.gait, Some(Gait::Move | Gait::Pursue));
    (forward && unit.lately.hexes > 0 || unit.is_charging()) && !is_retiring(unit)
}

fn is_retiring(unit: &Unit) -> bool {
    use Gait::*;
    let went_back = matches!(unit.lately.gait, Some(Retire | Retreat | RallyBack | Evade | Bounce));
    (went_back || unit.is_falling_back()) && !unit.is_routing()
}

impl Field {
    /// `hard_pressed`: it is testing for falling below half while it fights.
    pub fn factors(&self, unit: &Unit, hard_pressed: bool) -> Vec<(Factor, u8)> {
        let (pose, here) = (unit.pose, unit.hex());
        let counts = |other: &&Unit| self.sees(unit, other) && !self.is_cut_off(here, other.hex());
        let is_near = |other: &&Unit| other.hex().distance(here) <= NEAR;
        let at_hand = |friend: &&Unit| !hard_pressed || friend.hex().distance(here) <= AT_HAND;
        let (friends, far_friends): (Vec<&Unit>, Vec<_>) =
            self.friends(unit).filter(at_hand).filter(counts).partition(is_near);
        let (enemies, far_enemies): (Vec<&Unit>, Vec<_>) =
            self.enemies(unit).filter(counts).partition(is_near);
        let (routed_friends, friends): (Vec<&Unit>, Vec<_>) =
            friends.into_iter().partition(|it| it.is_routing());
        let (routed_enemies, enemies): (Vec<&Unit>, Vec<_>) =
            enemies.into_iter().partition(|it| it.is_routing());
        let of = |units: &[&Unit], test: &dyn Fn(&Unit) -> bool| {
            units.iter().filter(|unit| test(unit)).count()
        };
        let height = |other: &Unit| self.board().height(other.hex());
        let supports: Vec<Hex> =
            friends.iter().filter(|it| self.can_support(it, unit)).map(|it| it.hex()).collect();
        let secure_flanks =
            [-1, 1].into_iter().zip(pose.hexes(Aspect::Flank)).filter(|&(hand, hex)| {
                let is_beside =
                    |&it: &Hex| pose.ahead(it).abs() <= 1 && pose.across(it) * hand >= 2;
                self.is_impassable(hex)
                    || self.is_friendly_cover(unit, hex)
                    || supports.iter().any(is_beside)
            });
        let cover = self.cover_in_view(unit);
        let friendly = cover.iter().filter(|&&hex| self.is_friendly_cover(unit, hex)).count();
        let counted = [
            (FriendNear, friends.len()),
            (OtherFriendsInSight, far_friends.len()),
            (FriendsAdvancing, of(&friends, &is_advancing)),
            (FriendsCharging, of(&friends, &Unit::is_charging)),
            (SecureFlank, secure_flanks.count()),
            (RearSupport, supports.iter().filter(|&&it| about(pose).in_wide_arc(it)).count()),
            (EnemyRetiring, of(&enemies, &is_retiring)),
            (EnemyExposed, of(&enemies, &|it| it.pose.ahead(here) <= 0)),
            (Uphill, of(&enemies, &|it| height(it) < height(unit))),
            (FriendlyCover, friendly),
            (EnemyRouting, routed_enemies.len()),
            (EnemyFacing, of(&enemies, &|it| it.pose.ahead(here) > 0)),
            (OtherEnemyInSight, far_enemies.len()),
            (EnemyCavalry, of(&enemies, &|it| it.troops.kind.is_cavalry())),
            (EnemyAdvancing, of(&enemies, &is_advancing)),
            (UnderFire, usize::from(unit.lately.shot_by >= HEAVY_FIRE)),
            (EnemyOnFlank, of(&enemies, &|it| aspect(pose, it.hex()) == Aspect::Flank)),
            (EnemyInRear, of(&enemies, &|it| aspect(pose, it.hex()) == Aspect::Rear)),
            (Downhill, of(&enemies, &|it| height(it) > height(unit))),
            (FriendsRetiring, of(&friends, &is_retiring)),
            (Disorganised, usize::from(self.disorganisation(unit).is_some())),
            (Retiring, usize::from(is_retiring(unit))),
            (FriendRouting, routed_friends.len()),
            (UnfriendlyCover, cover.len() - friendly),
        ];
        let times = |count: usize| u8::try_from(count).unwrap_or(u8::MAX);
        counted.into_iter().filter(|it| it.1 > 0).map(|(factor, n)| (factor, times(n))).collect()
    }

    fn can_support(&self, friend: &Unit, unit: &Unit) -> bool {
        friend.hex().distance(unit.hex()) <= friend.pace() + 1
            && 2 * friend.figures >= unit.figures
            && !self.is_engaged(friend.id)
            && self.disorganisation(friend).is_none()
    }

    fn cover_in_view(&self, unit: &Unit) -> Vec<Hex> {
        let here = unit.hex();
        let near = self.board().hexes().filter(|hex| hex.distance(here) <= COVER_NEAR);
        near.filter(|&hex| {
            self.is_cover(hex) && self.overlooks(here, hex) && !self.is_cut_off(here, hex)
        })
        .collect()
    }

    /// Known, and with no enemy in it or in the cover next to it.
    fn is_friendly_cover(&self, unit: &Unit, hex: Hex) -> bool {
        let is_held = |hex| self.is_cover(hex) && self.units.enemy_at(unit.side(), hex).is_some();
        self.scouted[unit.side()].contains(&hex)
            && ![hex].into_iter().chain(hex.neighbours()).any(is_held)
    }

    pub fn general_for(&self, unit: &Unit) -> General {
        let general = &self.generals[unit.side()];
        let escort = general.with.and_then(|id| self.unit(id));
        let is_fleeing = escort.is_some_and(|it| it.is_routing() || it.is_falling_back());
        match general.hex {
            _ if self.has_general(unit) => General::With,
            Some(hex)
                if hex.distance(unit.hex()) <= NEAR
                    && self.overlooks(unit.hex(), hex)
                    && !is_fleeing =>
            {
                General::Near
            }
            _ => General::Away,
        }
    }
}
