//! Pilum.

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
