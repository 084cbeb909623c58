//! The exact odds of a melee, from the pila to its result.

use std::collections::BTreeMap;

use super::Melee;
use crate::board::Side;

/// As the attacker sees them. In each pair he comes first.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct MeleeOdds {
    pub win: f64,
    pub draw: f64,
    pub lose: f64,
    pub routs: [f64; 2],
    /// The VBU that each main unit can expect to lose.
    pub losses: [f64; 2],
}

impl Melee {
    /// The side whose main unit has no VBU left.
    pub fn fallen(&self) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.0[side].main.vbu == 0)
    }

    /// With `has_pila`, they are thrown first.
    pub fn odds(&self, has_pila: bool) -> MeleeOdds {
        let strengths = self.0.0.each_ref().map(|it| it.main.strength());
        let mut odds = MeleeOdds::default();
        let mut count = |loser, kept: [u8; 2], chance: f64| {
            *match loser {
                Some(Side::Second) => &mut odds.win,
                Some(Side::First) => &mut odds.lose,
                None => &mut odds.draw,
            } += chance;
            for own in 0..2 {
                odds.routs[own] += if kept[own] == 0 { chance } else { 0.0 };
                odds.losses[own] += chance * f64::from(strengths[own] - kept[own]);
            }
        };
        let mut ways = vec![(self.clone(), 1.0)];
        for side in Self::PILUM_ORDER.into_iter().filter(|_| has_pila) {
            let dice = self.pila(side).1.dice();
            ways =
                ways.into_iter().flat_map(|it| it.0.under_pila(side.enemy(), dice, it.1)).collect();
        }
        for (melee, chance) in ways {
            if let Some(loser) = melee.fallen() {
                count(Some(loser), melee.0.0.each_ref().map(|it| it.main.strength()), chance);
            } else {
                melee.outcomes().for_each(|it| count(it.0.loser, it.1, chance * it.2));
            }
        }
        odds
    }

    /// What this many dice at one side's main unit can make of a melee that has this chance.
    fn under_pila(self, target: Side, dice: u8, chance: f64) -> Vec<(Self, f64)> {
        if dice == 0 || self.fallen().is_some() {
            return vec![(self, chance)];
        }
        let (cohesion, mut harms) = (self.0[target].main.cohesion(), BTreeMap::<_, f64>::new());
        for (failed_by, and) in cohesion.odds(dice) {
            *harms.entry(failed_by.map(|_| cohesion.losses(failed_by))).or_default() += and;
        }
        let harmed = |(losses, and): (Option<u8>, f64)| {
            let mut melee = self.clone();
            losses.into_iter().for_each(|losses| melee.0[target].main.suffer(losses));
            (melee, chance * and)
        };
        harms.into_iter().map(harmed).collect()
    }
}
