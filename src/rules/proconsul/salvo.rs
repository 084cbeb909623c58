//! 6.1 to 6.3: the fire and the pila that meet a charge, before the melee.

use super::Category::{self, *};
use super::context::Context;
use super::field::Field;
use super::firing::{PilumRole, defensive_pool, pilum_pool, supporting_pool};
use super::melee::{Clash, Fighter, Readiness, Slot};
use super::{Morale, Stand};
use crate::board::UnitId;
use crate::rules::{FireKind, Tally};

/// Stands that are entitled to throw together. Their dice depend on their state when they do.
#[derive(Debug, Clone)]
pub struct Salvo<Id = UnitId> {
    pub kind: FireKind,
    pub firers: Vec<Id>,
    pub target: Id,
    weight: Weight,
}

#[derive(Debug, Clone, Copy)]
enum Weight {
    Full,
    Half,
    Pilum(PilumRole),
}

/// 6.2: whether such missile troops have defensive fire against such a charger. They are `exposed`
/// if the ground leaves him his impact.
pub const fn has_defensive_fire(firer: Category, charger: Category, exposed: bool) -> bool {
    match firer {
        Shot => !(exposed && matches!(charger, HeavyCavalry | MediumCavalry)),
        _ => !firer.is_combat() || matches!(firer, LightInfantry | Elephant),
    }
}

/// 6.3.
pub const fn has_supporting_fire(firer: Category) -> bool {
    matches!(firer, Shot | Artillery | Skirmishers)
}

impl Fighter {
    pub fn fires_at_contact(&self, charger: &Self) -> bool {
        self.has_missiles
            && has_defensive_fire(self.category, charger.category, self.is_exposed_to(charger))
    }
}

impl<Id: Copy> Salvo<Id> {
    pub fn defensive(firer: Id, target: Id) -> Self {
        Self { kind: FireKind::Defensive, firers: vec![firer], target, weight: Weight::Full }
    }

    pub fn map<Other>(self, name: impl Fn(Id) -> Other) -> Salvo<Other> {
        let firers = self.firers.into_iter().map(&name).collect();
        Salvo { kind: self.kind, firers, target: name(self.target), weight: self.weight }
    }

    /// The firers that still have something to throw, and their dice. `state` is `None` for a
    /// stand that is gone.
    pub fn dice(&self, state: impl Fn(Id) -> Option<Morale>) -> (Vec<Id>, Tally) {
        let pool = |Morale { strength, lost, disordered, .. }| match self.weight {
            Weight::Pilum(role) => pilum_pool(role, strength - lost, lost > 0, disordered),
            Weight::Full => Some(defensive_pool(strength - lost, disordered)),
            Weight::Half => Some(supporting_pool(strength - lost, disordered)),
        };
        let (mut firers, mut all) = (Vec::new(), Tally::default());
        for &firer in &self.firers {
            if let Some(pool) = state(firer).and_then(pool) {
                firers.push(firer);
                all.add_all(pool.terms());
            }
        }
        (firers, all)
    }
}

impl Salvo {
    pub fn loose(&self, context: &mut Context) {
        let (firers, pool) = self.load(context.field);
        context.volley(self.kind, &firers, self.target, pool);
    }

    pub fn load(&self, field: &Field) -> (Vec<Stand>, Tally) {
        let (firers, pool) = self.dice(|id| Some(field.morale(&field.stand(id)?)));
        (field.survivors(&firers), pool)
    }
}

impl Clash {
    /// In the order thrown: defensive fire, supporting fire, the defender's pila, the attacker's.
    pub fn salvos(&self) -> Vec<Salvo<Slot>> {
        let fighters = self.fighters();
        let [attacker, defender] = [fighters[0][0], fighters[1][0]];
        // 11.4: only the stands that reignite a melee have anything left to throw.
        let is_new = attacker.readiness != Readiness::Engaged;
        let supports_of = |party: usize| {
            Slot::all(&fighters).filter(move |(slot, stand)| {
                (slot.party, stand.readiness) == (party, Readiness::Ready)
                    && slot.index > 0
                    && (is_new || stand.impact.is_some())
            })
        };
        let mut salvos = Vec::new();
        let mut add = |kind, firers: Vec<Slot>, weight| {
            let target = firers.first().map(|slot| slot.enemy());
            salvos.extend(target.map(|target| Salvo { kind, firers, target, weight }));
        };

        if defender.readiness == Readiness::Ready
            && defender.faces_enemy
            && defender.fires_at_contact(attacker)
        {
            add(FireKind::Defensive, vec![Slot::battle_stand(1)], Weight::Full);
        }
        for (slot, support) in supports_of(1) {
            let is_eligible = support.has_missiles
                && has_supporting_fire(support.category)
                && (defender.category.is_combat() || support.fires_at_contact(attacker));
            if is_eligible {
                let weight = if support.category == Shot { Weight::Half } else { Weight::Full };
                add(FireKind::Supporting, vec![slot], weight);
            }
        }
        for (party, leader) in [(1, defender), (0, attacker)] {
            let is_ready =
                matches!(leader.readiness, Readiness::Ready | Readiness::OpportunityCharged);
            if leader.has_pilum && is_ready && leader.faces_enemy {
                let attacks = party == 0 || leader.impact.is_some();
                let role = if attacks { PilumRole::Attacking } else { PilumRole::Defending };
                add(FireKind::Pilum, vec![Slot::battle_stand(party)], Weight::Pilum(role));
            }
            let legions = supports_of(party).filter(|it| it.1.has_pilum).map(|it| it.0);
            add(FireKind::Pilum, legions.collect(), Weight::Pilum(PilumRole::Supporting));
        }
        salvos
    }
}
