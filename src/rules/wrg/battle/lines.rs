//! Whom an order that names nobody is about. A line that attacks a line meets it unit for unit.

use itertools::Itertools;

use super::Unit;
use super::field::{Field, remoteness};
use super::steering::crow_flight;
use super::unit::Conduct;
use crate::rules::Task;
use crate::rules::engine::take_linked;
use crate::rules::wrg::Arm;

/// Units of one line are no farther apart than this.
const ABREAST: u16 = 3;
/// Added to the length of a way that needs a wheel, so that a straight way is always better.
const WHEEL: i32 = 100_000;

impl Unit {
    /// Formed foot and elephants.
    pub const fn is_slow(&self) -> bool {
        !matches!(self.arm(), Arm::Horse) && !self.is_light()
    }

    /// A line is of formed foot, of light foot or of horse.
    fn is_in_line_with(&self, other: &Self) -> bool {
        let sort = |it: &Self| (it.is_slow(), it.is_light_infantry());
        sort(self) == sort(other) && self.hex().distance(other.hex()) <= ABREAST
    }

    /// Squares add up to the least when no two ways cross.
    fn way_to(&self, enemy: &Self) -> i32 {
        crow_flight(self.hex(), enemy.hex())
            + WHEEL * i32::from(!self.pose.in_wide_arc(enemy.hex()))
    }
}

impl Field {
    /// The enemy most nearly opposite; and for formed foot, one who will stand and can be caught.
    pub fn quarry(&self, unit: &Unit) -> Option<&Unit> {
        self.enemies(unit).min_by_key(|enemy| {
            let hex = enemy.hex();
            let detour = unit.pose.across(hex).unsigned_abs() / 2
                + 4 * u16::from(unit.pose.ahead(hex) <= 0)
                + 6 * u16::from(unit.is_slow() && !enemy.is_slow());
            let remoteness = remoteness(unit.pose, hex);
            (enemy.is_routing(), remoteness.0 + detour, remoteness)
        })
    }

    /// At the start of the period.
    pub fn pair_off(&mut self) {
        let mut units = self.all();
        units.iter().for_each(|unit| self.brief_mut(unit).opposite = None);
        units.retain(|unit| {
            let is_bound = unit.conduct != Conduct::Obedient && unit.reaction().is_none();
            self.task(unit) == Some(Task::Attack(None)) && !is_bound
        });
        while !units.is_empty() {
            let line = take_linked(&mut units, |a, b| a.side() == b.side() && a.is_in_line_with(b));
            for (unit, enemy) in if line.len() > 1 { self.pairs(&line) } else { Vec::new() } {
                self.brief_mut(&unit).opposite = Some(enemy.id);
            }
        }
    }

    /// The lines in which the quarries of these units stand, less those whom they already fight.
    fn opposed_to(&self, line: &[Unit]) -> Vec<Unit> {
        let quarries =
            line.iter().filter_map(|unit| self.quarry(unit)).map(|it| it.id).collect_vec();
        let enemies = line.iter().take(1).flat_map(|unit| self.enemies(unit));
        let (mut enemies, mut opposed) =
            (enemies.filter(|it| !it.is_routing()).copied().collect_vec(), Vec::new());
        while !enemies.is_empty() {
            let theirs = take_linked(&mut enemies, Unit::is_in_line_with);
            if theirs.iter().any(|it| quarries.contains(&it.id)) {
                opposed.extend(theirs);
            }
        }
        opposed.retain(|enemy| line.iter().all(|unit| !self.has_fight(unit, enemy)));
        opposed
    }

    /// Those that are left over, at the ends of the longer line, have no pair.
    fn pairs(&self, line: &[Unit]) -> Vec<(Unit, Unit)> {
        let free = line.iter().filter(|unit| !self.is_engaged(unit.id)).copied();
        let ways = free.cartesian_product(self.opposed_to(line));
        let mut pairs: Vec<(Unit, Unit)> = Vec::new();
        let nearness =
            |(unit, enemy): &(Unit, Unit)| (unit.way_to(enemy), remoteness(unit.pose, enemy.hex()));
        for (unit, enemy) in ways.sorted_by_key(nearness) {
            if pairs.iter().all(|pair| pair.0.id != unit.id && pair.1.id != enemy.id) {
                pairs.push((unit, enemy));
            }
        }
        let cross = |a: &(Unit, Unit), b: &(Unit, Unit)| {
            a.0.way_to(&b.1) + b.0.way_to(&a.1) < a.0.way_to(&a.1) + b.0.way_to(&b.1)
        };
        while let Some((a, b)) =
            (0..pairs.len()).tuple_combinations().find(|&(a, b)| cross(&pairs[a], &pairs[b]))
        {
            (pairs[a].1, pairs[b].1) = (pairs[b].1, pairs[a].1);
        }
        // Nobody wheels away from an enemy in front of him to find one of his own.
        pairs.retain(|(unit, enemy)| {
            unit.way_to(enemy) < WHEEL
                || self.quarry(unit).is_some_and(|it| unit.way_to(it) >= WHEEL)
        });
        pairs
    }

    /// Whether this enemy has fallen to another unit of the army.
    pub fn is_taken(&self, enemy: &Unit) -> bool {
        self.enemies(enemy).any(|it| self.brief(it).opposite == Some(enemy.id))
    }
}
