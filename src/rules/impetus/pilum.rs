//! Pilum.

use super::{Arms, Melee};
use crate::board::Side;
use crate::rules::Tally;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PilumRole {
    Charged,
    Charging,
    /// Beside a friend who was charged.
    SupportCharged,
    SupportCharging,
}

/// The dice thrown on contact, if any. Only a fresh unit, one with no losses, has its pila.
pub fn pilum_pool(role: PilumRole, fresh: bool, disordered: bool) -> Option<Tally> {
    let mut pool = match role {
        PilumRole::Charged => Tally::of("charged", 3_u8),
        PilumRole::Charging => Tally::of("charging", 1_u8),
        PilumRole::SupportCharged => Tally::of("supporting", 1_u8),
        PilumRole::SupportCharging => return None,
    };
    pool.add_if(disordered, "disordered", -1);
    (fresh && pool.dice() > 0).then_some(pool)
}

impl Melee {
    /// The defender's pila come first.
    pub const PILUM_ORDER: [Side; 2] = [Side::Second, Side::First];

    /// The legionaries of one side who throw at the enemy's main unit, by their places among its
    /// units, and their dice. The pila of both sides are in the air together, so these are
    /// reckoned before either is thrown.
    pub fn pila(&self, side: Side) -> (Vec<usize>, Tally) {
        let is_charged = self.0[side.enemy()].main.charging;
        let (mut throwers, mut dice) = (Vec::new(), Tally::default());
        for (place, unit) in self.0[side].units().enumerate() {
            let role = match (place == 0, is_charged) {
                _ if unit.arms != Some(Arms::Pilum) || unit.outflanked => continue,
                (true, true) => PilumRole::Charged,
                (false, true) => PilumRole::SupportCharged,
                (true, false) if unit.charging => PilumRole::Charging,
                (false, false) if unit.charging => PilumRole::SupportCharging,
                _ => continue,
            };
            if let Some(pool) = pilum_pool(role, unit.fresh, unit.disordered) {
                throwers.push(place);
                dice.add_all(pool.terms());
            }
        }
        (throwers, dice)
    }
}

#[cfg(test)]
mod tests {
    use super::PilumRole::*;
    use super::*;

    #[test]
    fn the_dice_of_every_role() {
        let dice = |fresh, disordered| {
            [Charged, Charging, SupportCharged, SupportCharging]
                .map(|role| pilum_pool(role, fresh, disordered).map(|pool| pool.dice()))
        };
        assert_eq!(dice(true, false), [Some(3), Some(1), Some(1), None]);
        assert_eq!(dice(true, true), [Some(2), None, None, None]);
        assert_eq!(dice(false, false), [None; 4]);
    }
}
