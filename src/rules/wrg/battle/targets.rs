//! Firing: who shoots at whom, and at which moment of the period's movement.

use super::field::{Field, remoteness};
use super::scale::{reach, within};
use super::shooting::Trajectory;
use super::{Commander, Unit};
use crate::board::UnitId;
use crate::hex::Hex;
use crate::rules::wrg::Arm;
use crate::rules::{Fire, Gait, Task};

/// Risk to the General: he can be picked out only if he is farther than this from his units.
const SHELTERED: u16 = within(5);

pub struct Shot<'a> {
    pub moment: &'a Field,
    /// As it stood then.
    pub unit: Unit,
    pub target: UnitId,
    pub to: Hex,
    pub trajectory: Trajectory,
    /// The figures that shoot, if they are only those who did not have to evade.
    pub wings: Option<u16>,
}

impl Field {
    pub fn can_be_picked_out(&self, general: &Commander) -> bool {
        let mut army = self.army(general.group.side);
        general.hex.is_some_and(|hex| army.all(|it| it.hex().distance(hex) > SHELTERED))
    }

    /// The shot that one could take at the other as they stand. Nobody shoots into a fight, or out
    /// of one.
    fn shot_at(&self, unit: UnitId, target: UnitId) -> Option<Shot<'_>> {
        let unit =
            self.unit(unit).filter(|it| it.has_time_to_shoot() && !self.is_engaged(it.id))?;
        let to = self.hex_of(target).filter(|_| !self.is_engaged(target))?;
        if self.general(target).is_some_and(|it| !self.can_be_picked_out(it)) {
            return None;
        }
        let trajectory = self.line_of_fire(&unit, to)?;
        Some(Shot { moment: self, unit, target, to, trajectory, wings: None })
    }

    /// The enemy that it has been told to shoot at; then those who charge, the nearest first.
    fn targets_of(&self, unit: &Unit) -> Vec<UnitId> {
        let chosen = if let Fire::At(enemy) = self.brief(unit).fire { Some(enemy) } else { None };
        let named = self.task(unit).and_then(Task::enemy);
        let mut enemies = Vec::from_iter(self.enemies(unit));
        enemies.sort_by_key(|it| {
            (it.is_routing(), !it.is_charging(), remoteness(unit.pose, it.hex()))
        });
        let general = self.generals[unit.side().enemy()].id;
        let mut targets = Vec::from_iter(enemies.iter().map(|it| it.id).chain([general]));
        targets.sort_by_key(|&id| (Some(id) != chosen, Some(id) != named));
        targets
    }

    /// A unit's shot for the period, as late in the move as it was possible. Troops who stand to
    /// receive a charge shoot at it as it comes in.
    pub fn shot_of<'a>(&'a self, unit: &Unit, moments: &'a [Self]) -> Option<Shot<'a>> {
        let has_evaded = unit.lately.gait == Some(Gait::Evade) && !unit.is_running();
        let had_time = unit.has_time_to_shoot() || has_evaded && unit.shoots_on_the_move();
        let mut fights = self.fights.iter().filter(|fight| fight.units.contains(&unit.id));
        let is_able = unit.troops.missile.is_some() && self.brief(unit).fire != Fire::Held;
        if !is_able || !had_time || fights.any(|fight| fight.periods > 0) {
            return None;
        }
        let attacker = self.opponents(unit).into_iter().find(|it| unit.pose.fronts(it.hex()));
        if let Some(attacker) = attacker.filter(|_| unit.has_time_to_shoot()) {
            let (target, to, trajectory) = (attacker.id, attacker.hex(), Trajectory::Direct);
            return Some(Shot { moment: self, unit: *unit, target, to, trajectory, wings: None });
        }
        self.targets_of(unit).into_iter().find_map(|target| {
            self.hex_of(target)?;
            let mut latest_first = [self].into_iter().chain(moments.iter().rev());
            latest_first.find_map(|moment| moment.shot_at(unit.id, target))
        })
    }

    /// The notes on Evading: of skirmishers who are wider than their attacker only those in his way
    /// need run at once. The rest shoot at him as he passes, and then rejoin them.
    pub fn shot_of_wings<'a>(
        &self,
        unit: &Unit,
        moments: &'a [Self],
        evasions: &[(UnitId, UnitId)],
    ) -> Option<Shot<'a>> {
        let attacker = self.unit(evasions.iter().find(|it| it.0 == unit.id)?.1)?;
        let wings = unit.files().saturating_sub(attacker.frontage().div_ceil(unit.base()[0]));
        let is_able = self.gives_way(unit) && unit.shoots_on_the_move();
        if wings == 0 || !is_able || self.brief(unit).fire == Fire::Held {
            return None;
        }
        let (unit, range) = (moments.first()?.unit(unit.id)?, unit.troops.missile?.range());
        moments.iter().find_map(|moment| {
            let (target, trajectory) = (attacker.id, Trajectory::Direct);
            let to = moment
                .hex_of(target)
                .filter(|it| it.distance(unit.hex()) <= reach(range.into()))?;
            Some(Shot { moment, unit, target, to, trajectory, wings: Some(wings) })
        })
    }

    /// Orders 8: skirmishers let foot come within range before they run, since foot cannot then
    /// catch them.
    pub fn waits_to_throw(&self, unit: &Unit, attacker: &Unit) -> bool {
        self.gives_way(unit)
            && attacker.arm() != Arm::Horse
            && unit.hex().distance(attacker.hex()) > 2
            && self.line_of_fire(unit, attacker.hex()).is_none()
    }
}
