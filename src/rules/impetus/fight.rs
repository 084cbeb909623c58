//! A melee on the board: the pila, the dice, and what befalls the two main units.

use serde::{Deserialize, Serialize};

use super::chase::Chase;
use super::context::Context;
use super::field::Field;
use super::terrain::Going;
use super::unit::Progress;
use super::{Combatant, Defeat, Fighter, Fought, Melee, Unit};
use crate::board::{PerSide, Side, UnitId};
use crate::hex::{Facing, Pose};
use crate::rules::engine::{Flow, Procedure, Reply};
use crate::rules::{Cause, Event, FireKind, Gait, MeleeThrow};

/// One side of a melee.
#[derive(Debug, Clone)]
pub struct Party {
    pub main: Unit,
    pub supports: Vec<Unit>,
}

impl Party {
    pub const fn alone(main: Unit) -> Self {
        Self { main, supports: Vec::new() }
    }

    pub fn units(&self) -> impl Iterator<Item = &Unit> {
        [&self.main].into_iter().chain(&self.supports)
    }
}

impl Field {
    /// The two sides of the melee in which `attacker` is a main unit, his own first.
    pub fn parties(&self, attacker: UnitId) -> Option<[Party; 2]> {
        let [own, enemy] = [self.unit(attacker)?, self.unit(self.opponent(attacker)?)?];
        let party = |main, enemy| Party { supports: self.supports(&main, &enemy), main };
        Some([party(own, enemy), party(enemy, own)])
    }

    pub fn melee(&self, [attacker, defender]: &[Party; 2]) -> Melee {
        let combatant = |own: &Party, enemy: &Party| Combatant {
            main: self.fighter(&own.main, &enemy.main),
            supports: own.supports.iter().map(|it| self.fighter(it, &enemy.main)).collect(),
        };
        Melee(PerSide([combatant(attacker, defender), combatant(defender, attacker)]))
    }

    pub fn duel(&self, attacker: &Unit, defender: &Unit) -> Melee {
        self.melee(&[*attacker, *defender].map(Party::alone))
    }

    pub fn fighter(&self, unit: &Unit, enemy: &Unit) -> Fighter {
        let ground = self.board().ground(unit.hex());
        let is_bad = |it: &Unit| Going::of(self.board().terrain(it.hex())).is_bad();
        Fighter {
            kind: unit.kind(),
            arms: unit.troops.arms,
            vbu: unit.vbu,
            impetus: unit.troops.impetus,
            fresh: unit.is_fresh(),
            charging: unit.charging,
            disordered: unit.disordered,
            general: unit.general.is_some(),
            rear_vbu: unit.rear_vbu,
            defending_hill: !unit.charging && ground.height > self.board().height(enemy.hex()),
            bad_ground: is_bad(unit) || unit.entered_ground && is_bad(enemy),
            outflanked: unit.is_outflanked_by(enemy),
            schiltron: unit.troops.schiltron,
            defeat: Defeat::of(&unit.troops),
            special: Vec::new(),
        }
    }
}

/// The melee of one main unit, who counts as the attacker.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fight {
    pub unit: UnitId,
}

impl Procedure<Field> for Fight {
    fn step(&mut self, context: &mut Context, _: Option<Reply>) -> Flow {
        let Some(met) = context.field.parties(self.unit) else { return Flow::Done };
        let melee = context.field.melee(&met);
        let met = PerSide(met);
        for side in Melee::PILUM_ORDER {
            if melee.0[side].main.is_disordered_by_the_charge() {
                context.disorder(met[side].main.id, Cause::FlankCharge);
            }
        }
        for side in Melee::PILUM_ORDER {
            let (places, pool) = melee.pila(side);
            let throwers = met[side].units().enumerate().filter(|it| places.contains(&it.0));
            let throwers: Vec<UnitId> = throwers.map(|it| it.1.id).collect();
            if context.field.opponent(self.unit).is_some() {
                context.volley(FireKind::Pilum, &throwers, met[side.enemy()].main.id, pool);
            }
        }
        let blows = context.field.parties(self.unit).map(|parties| {
            let fought = context.field.melee(&parties).fight(context.dice);
            (parties, fought)
        });
        for unit in met.0.iter().flat_map(Party::units) {
            let is_its_turn = context.field.active.is_some_and(|it| it.includes(unit.command));
            context.change(unit.id, |unit| {
                (unit.charging, unit.rolling) = (false, false);
                unit.progress = if is_its_turn { Progress::Fought } else { unit.progress };
            });
        }
        if let Some((parties, fought)) = blows {
            context.settle(&PerSide(parties), fought);
        }
        context.field.pair_off();
        Flow::Done
    }
}

impl Context<'_> {
    /// The first side is the attacker.
    fn settle(&mut self, parties: &PerSide<Party>, Fought { volleys, tests, verdict }: Fought) {
        let id = |side: Side| parties[side].main.id;
        let throws = Side::BOTH.map(|side| MeleeThrow {
            unit: id(side),
            supports: parties[side].supports.iter().map(|unit| unit.id).collect(),
            volley: volleys[side].clone(),
        });
        self.emit(Event::Melee { throws });
        let taken =
            || Side::BOTH.into_iter().filter_map(|side| Some((side, tests[side].as_ref()?)));
        taken().for_each(|(side, test)| self.tell_test(id(side), test));
        let winner = verdict.loser.map(|loser| id(loser.enemy()));
        self.emit(Event::MeleeDecided { units: Side::BOTH.map(id), winner });
        taken()
            .for_each(|(side, test)| self.suffer(id(side), test, Cause::Melee, id(side.enemy())));
        for (side, _) in Side::BOTH.into_iter().zip(verdict.routed).filter(|&(_, routs)| routs) {
            self.rout(id(side), Cause::FlankCharge, Some(id(side.enemy())));
        }
        let Some(loser) = verdict.loser else {
            return Side::BOTH.into_iter().for_each(|side| self.turn_to_meet(id(side)));
        };
        let retreat = self.retreat(id(loser), id(loser.enemy()));
        self.call(Chase {
            unit: id(loser.enemy()),
            quarry: id(loser),
            from: parties[loser].main.hex(),
            retreat,
        });
    }

    /// A unit that has held an attack on its flank or rear turns to face it, if its front is free.
    fn turn_to_meet(&mut self, id: UnitId) {
        let Some([own, enemy]) = self.field.parties(id) else { return };
        let (unit, enemy) = (own.main, enemy.main);
        if unit.is_outflanked_by(&enemy) && self.field.enemies_before(&unit).next().is_none() {
            let facings =
                Facing::ALL.into_iter().filter(|&it| Pose::new(unit.hex(), it).fronts(enemy.hex()));
            if let Some(facing) = facings.min_by_key(|&it| unit.pose.facing.turns_to(it)) {
                self.shift(id, Gait::Move, &[], facing);
            }
        }
    }
}
