//! What a general who writes orders can see, and what he makes of each pairing.

use super::doctrine::Tactic;
use crate::ai::{Player, Skill};
use crate::board::{Counter, Position, Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::{Attack, Battle, Odds, Order, Profile, Role, Stance, Task, UnitOrders, Verb};

pub struct Unit {
    pub id: UnitId,
    pub pose: Pose,
    pub figures: u8,
    pub profile: Profile,
}

impl Unit {
    pub fn value(&self) -> f64 {
        f64::from(self.profile.worth) * f64::from(self.figures)
    }

    pub const fn distance(&self, hex: Hex) -> u16 {
        self.pose.hex.distance(hex)
    }

    pub const fn stance(&self) -> Stance {
        Stance { unit: self.id, pose: self.pose, disordered: false }
    }

    /// With the elephants, who march in the line.
    pub const fn fights_on_foot(&self) -> bool {
        matches!(self.profile.role, Role::Line | Role::Shock) && !self.is_horse()
    }

    /// Elephants go no faster than foot, and light horse twice as fast as light foot.
    pub const fn is_horse(&self) -> bool {
        match self.profile.role {
            Role::Shock => self.profile.pace > 2,
            Role::Screen => self.profile.pace > 4,
            Role::Line | Role::Shot => false,
        }
    }

    /// About how far off an enemy can be for it to charge him.
    pub fn reach(&self) -> u16 {
        u16::from(self.profile.pace) + if self.is_horse() { 6 } else { 2 }
    }
}

pub struct Staff<'a> {
    /// It holds none of the enemy's secrets.
    pub battle: &'a Battle,
    pub side: Side,
    pub player: Player,
    pub position: Position,
    pub sheet: Vec<UnitOrders>,
    /// Those on either side who are not routing.
    pub friends: Vec<Unit>,
    pub enemies: Vec<Unit>,
    /// The Imperator's.
    pub tactics: &'a [(UnitId, Tactic)],
}

impl<'a> Staff<'a> {
    pub fn new(battle: &'a Battle, side: Side, player: Player) -> Self {
        let position = battle.position();
        let unit = |&Counter { id, hex, facing, ref ranks, .. }: &Counter| {
            let (pose, figures) = (Pose::new(hex, facing), *ranks.first()?);
            Some(Unit { id, pose, figures, profile: battle.profile(id)? })
        };
        let [friends, enemies] = [side, side.enemy()].map(|side| {
            let steady = position.counters.iter().filter(|it| it.side == side && !it.marks.routing);
            steady.filter_map(unit).collect()
        });
        Self {
            battle,
            side,
            player,
            position,
            sheet: battle.written_orders(side),
            friends,
            enemies,
            tactics: &[],
        }
    }

    #[must_use]
    pub fn using(self, tactics: &'a [(UnitId, Tactic)]) -> Self {
        Self { tactics, ..self }
    }

    pub fn is_mindless(&self) -> bool {
        matches!(self.player, Player::Simple | Player::Computer(Skill::Recruit))
    }

    pub fn is_schooled(&self) -> bool {
        matches!(self.player, Player::Computer(Skill::Consul | Skill::Imperator))
    }

    pub fn is_legal(&self, unit: UnitId, verb: Verb) -> bool {
        self.battle.preview(self.side, &Order::new([unit], verb)).is_ok()
    }

    pub fn friend(&self, id: UnitId) -> Option<&Unit> {
        self.friends.iter().find(|unit| unit.id == id)
    }

    pub fn general(&self) -> Option<&UnitOrders> {
        self.sheet.last().filter(|line| self.battle.profile(line.unit).is_none())
    }

    /// The task that a unit has, or will have when its messenger comes.
    pub fn task_of(&self, unit: UnitId) -> Option<Task> {
        let line = self.sheet.iter().find(|line| line.unit == unit)?;
        line.coming.map(|it| it.0).or(line.current).map(|order| order.task)
    }

    pub fn rounds_left(&self) -> u16 {
        self.position
            .round_limit
            .map_or(u16::MAX, |it| (it + 1).saturating_sub(self.position.round))
    }

    /// In the points of the figures on the field.
    pub fn lead(&self) -> i32 {
        let left = |side: Side| {
            let army = &self.position.armies[side];
            i32::from(army.breaks_at) - i32::from(army.lost)
        };
        left(self.side) - left(self.side.enemy())
    }

    /// The nearest enemy who would stand to meet a unit, or else the nearest of the others.
    pub fn opposite(&self, unit: &Unit) -> Option<&Unit> {
        self.enemies.iter().min_by_key(|it| (it.profile.can_evade, unit.distance(it.pose.hex)))
    }

    pub fn has_shot(&self, by: Stance) -> bool {
        self.enemies
            .iter()
            .any(|it| self.battle.estimate_odds(Attack::Shot, by, it.stance()).is_some())
    }

    /// What a charge would gain, in points. Horse that fail against foot are only repulsed.
    pub fn gain(&self, unit: &Unit, enemy: &Unit) -> f64 {
        let odds = self.battle.estimate_odds(Attack::Charge, unit.stance(), enemy.stance());
        let Some(Odds::Clash { losses: [own, theirs], win, lose, .. }) = odds else {
            return 0.0;
        };
        let cost = |it: &Unit, figures| f64::from(it.profile.worth) * figures;
        let (prize, risk) = match (unit.is_horse(), enemy.is_horse()) {
            (true, true) => (0.4, 0.4),
            (true, false) => (0.4, 0.0),
            (false, true) => (0.0, 0.4),
            (false, false) => (0.15, 0.15),
        };
        cost(enemy, theirs) - cost(unit, own) + prize * win * enemy.value()
            - risk * lose * unit.value()
    }
}
