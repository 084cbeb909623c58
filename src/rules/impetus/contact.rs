//! Contact: who fights whom. On hexes a unit can touch two enemies, and is the main unit against
//! one at most.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::Unit;
use super::context::Context;
use super::field::Field;
use super::fight::Fight;
use super::terrain::Going;
use crate::board::{Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::Cause;
use crate::rules::engine::{Flow, Procedure, Reply};

/// The melees that a charge or a pursuit has started or joined, fought one by one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Contact {
    chargers: Vec<UnitId>,
    /// Their side's main units, the next to fight last.
    mains: Vec<UnitId>,
}

impl Procedure<Field> for Contact {
    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        if let Some(unit) = self.mains.pop() {
            context.call(Fight { unit });
            return Flow::Continue;
        }
        self.chargers.iter().for_each(|&id| context.change(id, |unit| unit.charging = false));
        Flow::Done
    }
}

impl Context<'_> {
    /// After a move of these units, which may have ended in contact. Only with a run-up is it a
    /// charge.
    pub fn make_contact(&mut self, movers: &[UnitId], target: Option<UnitId>, has_run_up: bool) {
        let mut chargers = self.field.units.survivors(movers);
        chargers.retain(|unit| self.field.enemies_before(unit).next().is_some());
        for charger in &mut chargers {
            (charger.charging, charger.rolling) = (has_run_up, false);
            let grounds = self.field.bad_ground_ahead(charger.side(), charger.pose).collect_vec();
            charger.entered_ground = !grounds.is_empty();
            self.change(charger.id, |unit| *unit = *charger);
            self.cross(charger, &grounds);
            self.disperse_skirmishers(charger);
        }
        for charger in &chargers {
            // A line is paired off as a whole, whichever enemy the order named.
            self.field.pick_opponent(charger, target.filter(|_| chargers.len() == 1));
        }
        self.field.pair_off();
        let main = |charger: &Unit| {
            let own = self.field.opponent(charger.id).map(|_| charger.id);
            let enemies = self.field.enemies_before(charger);
            let enemy = enemies.min_by_key(|enemy| Some(enemy.id) != target);
            own.or_else(|| self.field.opponent(enemy?.id))
        };
        let mains = chargers.iter().rev().filter_map(main).unique().collect();
        if !chargers.is_empty() {
            self.call(Contact { chargers: chargers.iter().map(|it| it.id).collect(), mains });
        }
    }

    fn disperse_skirmishers(&mut self, charger: &Unit) {
        for enemy in self.field.enemies_before(charger).copied().collect_vec() {
            if self.field.fighter(charger, &enemy).disperses(&self.field.fighter(&enemy, charger)) {
                self.rout(enemy.id, Cause::Overrun, Some(charger.id));
            }
        }
    }
}

impl Field {
    /// The hexes of broken or difficult ground in which a unit would attack enemies, if it stood
    /// so. To attack there is to enter that ground.
    pub fn bad_ground_ahead(&self, side: Side, pose: Pose) -> impl Iterator<Item = Hex> {
        let hexes = self.units.enemies_in_front(side, pose).map(Unit::hex);
        hexes.filter(|&hex| Going::of(self.board().terrain(hex)).is_bad())
    }

    /// A charger fights the enemy that it was sent against, if he is free. One that strikes a
    /// flank or rear takes the melee over from a friend in front.
    fn pick_opponent(&mut self, charger: &Unit, target: Option<UnitId>) {
        let is_taken_over = |enemy: &Unit| {
            let friend = self.opponent(enemy.id).and_then(|id| self.units.get(id));
            enemy.is_outflanked_by(charger) && friend.is_none_or(|it| !enemy.is_outflanked_by(it))
        };
        let enemy = self.enemies_before(charger).find(|enemy| match target {
            Some(id) => id == enemy.id && (self.opponent(id).is_none() || is_taken_over(enemy)),
            None => is_taken_over(enemy),
        });
        if let Some(enemy) = enemy.map(|enemy| enemy.id) {
            self.melees.retain(|melee| !melee.contains(&enemy) && !melee.contains(&charger.id));
            self.melees.push([charger.id, enemy]);
        }
    }

    /// Ends the melees whose units have parted, and pairs free units that touch. Those with the
    /// least choice come first, so that two lines fight man for man; then the strongest.
    pub fn pair_off(&mut self) {
        let units = &self.units;
        self.melees
            .retain(|&[a, b]| units.get(a).zip(units.get(b)).is_some_and(|(a, b)| a.touches(b)));
        let has_left =
            |unit: &&Unit| unit.entered_ground && self.enemies_before(unit).next().is_none();
        for id in self.units.iter().filter(has_left).map(|unit| unit.id).collect_vec() {
            self.units.change(id, |unit| unit.entered_ground = false);
        }
        loop {
            let is_free = |unit: &&Unit| self.opponent(unit.id).is_none();
            let pairs = self.units.iter().filter(is_free).flat_map(|unit| {
                let enemies = self.enemies_before(unit).filter(is_free);
                enemies.filter(|it| unit.id < it.id || !it.fronts(unit)).map(move |it| [unit, it])
            });
            let pairs = pairs.collect_vec();
            let choice = |unit: &Unit| pairs.iter().flatten().filter(|it| it.id == unit.id).count();
            let next = pairs.iter().min_by_key(|[a, b]| {
                (choice(a).min(choice(b)), Reverse(a.strength().saturating_add(b.strength())))
            });
            match next.map(|pair| pair.map(|unit| unit.id)) {
                Some(pair) => self.melees.push(pair),
                None => return,
            }
        }
    }

    /// The friends of a main unit who face its enemy and have no opponent of their own.
    pub fn supports(&self, main: &Unit, enemy: &Unit) -> Vec<Unit> {
        let friends = self.units.facing_into(enemy.hex()).filter(|it| it.side() == main.side());
        friends.filter(|it| it.id != main.id && self.opponent(it.id).is_none()).copied().collect()
    }
}
