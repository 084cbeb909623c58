//! 6.1 to 6.3: the fire and the pila that meet a charge, before the melee.

use super::Category::*;
use super::Stand;
use super::contact::Onset;
use super::context::Context;
use super::field::Field;
use super::fight::Fight;
use super::firing::{PilumRole, defensive_pool, pilum_pool, supporting_pool};
use crate::board::UnitId;
use crate::rules::{FireKind, Tally};

/// Stands that are entitled to throw together. Their dice depend on their state when they do.
#[derive(Debug, Clone)]
pub struct Salvo {
    pub kind: FireKind,
    pub firers: Vec<UnitId>,
    pub target: UnitId,
    weight: Weight,
}

#[derive(Debug, Clone, Copy)]
enum Weight {
    Full,
    Half,
    Pilum(PilumRole),
}

impl Salvo {
    fn new(kind: FireKind, firers: &[&Stand], target: &Stand, weight: Weight) -> Option<Self> {
        let firers: Vec<UnitId> = firers.iter().map(|stand| stand.id).collect();
        (!firers.is_empty()).then_some(Self { kind, firers, target: target.id, weight })
    }

    pub fn defensive(firer: &Stand, target: &Stand) -> Self {
        let (kind, weight) = (FireKind::Defensive, Weight::Full);
        Self { kind, firers: vec![firer.id], target: target.id, weight }
    }

    fn pila(firers: &[&Stand], target: &Stand, role: PilumRole) -> Option<Self> {
        Self::new(FireKind::Pilum, firers, target, Weight::Pilum(role))
    }

    pub fn loose(&self, context: &mut Context) {
        let (firers, pool) = self.load(context.field);
        context.volley(self.kind, &firers, self.target, pool);
    }

    /// The stands that still have something to throw, and their dice.
    pub fn load(&self, field: &Field) -> (Vec<Stand>, Tally) {
        let pool = |stand: &Stand| match self.weight {
            Weight::Pilum(role) => {
                pilum_pool(role, stand.strength(), stand.front_rank_losses() > 0, stand.disordered)
            }
            Weight::Full => Some(defensive_pool(stand.strength(), stand.disordered)),
            Weight::Half => Some(supporting_pool(stand.strength(), stand.disordered)),
        };
        let (mut firers, mut all) = (Vec::new(), Tally::default());
        for stand in field.survivors(&self.firers) {
            if let Some(pool) = pool(&stand) {
                firers.push(stand);
                all.add_all(pool.terms());
            }
        }
        (firers, all)
    }
}

impl Fight {
    /// In the order thrown: defensive fire, supporting fire, the defender's pila, the attacker's.
    pub fn salvos(&self, field: &Field) -> Vec<Salvo> {
        let (Some(onset), &[attacker, defender]) =
            (self.onset, &field.survivors(&self.battle_stands)[..])
        else {
            return Vec::new();
        };
        let is_free = |stand: &Stand| !self.engaged.contains(&stand.id);
        let supports = field.survivors(&self.supports);
        // 11.4: only the stands that reignite a melee have anything left to throw.
        let is_new = is_free(&attacker);
        let supports_of = |leader: Stand| {
            supports.iter().filter(move |stand| {
                stand.side() == leader.side()
                    && is_free(stand)
                    && (is_new || stand.charge.is_some())
            })
        };
        let mut salvos = Vec::new();

        let meets_charge =
            is_free(&defender) && field.meets_frontally(defender.pose, attacker.hex());
        if meets_charge
            && onset.quarry() != Some(defender.id)
            && field.fires_at_contact(&defender, &attacker)
        {
            salvos.push(Salvo::defensive(&defender, &attacker));
        }
        for support in supports_of(defender).filter(|stand| stand.troops.missile.is_some()) {
            let weight = match support.category() {
                Shot if defender.category().is_combat()
                    || field.fires_at_contact(support, &attacker) =>
                {
                    Weight::Half
                }
                Artillery | Skirmishers => Weight::Full,
                _ => continue,
            };
            salvos.extend(Salvo::new(FireKind::Supporting, &[support], &attacker, weight));
        }

        for (leader, enemy) in [(defender, attacker), (attacker, defender)] {
            let attacks = leader.id == attacker.id || leader.has_momentum();
            let role = if attacks { PilumRole::Attacking } else { PilumRole::Defending };
            let is_ready = is_free(&leader) && onset != Onset::Pursuit(leader.id);
            if leader.troops.is_legionary()
                && is_ready
                && field.meets_frontally(leader.pose, enemy.hex())
            {
                salvos.extend(Salvo::pila(&[&leader], &enemy, role));
            }
            let legions = supports_of(leader).filter(|stand| stand.troops.is_legionary());
            salvos.extend(Salvo::pila(&Vec::from_iter(legions), &enemy, PilumRole::Supporting));
        }
        salvos
    }
}

impl Field {
    /// 6.2: whether such a stand has defensive fire against such a charger.
    pub fn fires_at_contact(&self, stand: &Stand, charger: &Stand) -> bool {
        stand.troops.missile.is_some()
            && match stand.category() {
                Shot if matches!(charger.category(), HeavyCavalry | MediumCavalry) => {
                    !self.ground_allows_impact(charger, stand)
                }
                category => !category.is_combat() || matches!(category, LightInfantry | Elephant),
            }
    }
}
