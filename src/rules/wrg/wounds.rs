//! What casualties come to: Casualty Calculation, and the Risk to the General.

use serde::{Deserialize, Serialize};

use super::{Losses, MEN_TO_A_FIGURE};

/// His share is kept in these parts of a man.
const PARTS: u32 = 100;

/// All that the general's own figure has suffered.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct GeneralsLosses(u32);

impl GeneralsLosses {
    pub fn men(self) -> u16 {
        (self.0 / PARTS).min(MEN_TO_A_FIGURE.into()) as u16
    }

    /// He is the last of the twenty to fall.
    pub fn has_fallen(self) -> bool {
        self.men() == MEN_TO_A_FIGURE
    }

    pub const fn is_unhurt(&self) -> bool {
        self.0 == 0
    }

    /// With his figure's share of casualties that it takes together with `figures` others.
    #[must_use]
    pub fn sharing(self, casualties: u16, figures: u16) -> Self {
        Self(self.0.saturating_add(u32::from(casualties) * PARTS / (u32::from(figures) + 1)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Wounds {
    /// The unit's own.
    pub losses: Losses,
    /// Of the casualties, those that fell on the general's figure.
    pub generals_men: u16,
    pub general: Option<GeneralsLosses>,
}

impl Wounds {
    /// `general` is what he had lost before, if he is with this unit of `figures`.
    pub fn of(
        casualties: u16,
        figures: u16,
        carried: u16,
        general: Option<GeneralsLosses>,
    ) -> Self {
        let after = general.map(|before| before.sharing(casualties, figures));
        let his = general.zip(after).map_or(0, |(before, after)| after.men() - before.men());
        let generals_men = his.min(casualties);
        Self {
            losses: Losses::of(casualties - generals_men, carried),
            generals_men,
            general: after,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_general_is_one_more_figure_of_his_unit() {
        let wounds = Wounds::of(100, 19, 0, Some(GeneralsLosses::default()));
        assert_eq!((wounds.generals_men, wounds.losses), (5, Losses { figures: 4, carried: 15 }));
        assert_eq!(Wounds::of(100, 19, 0, None).losses, Losses { figures: 5, carried: 0 });
    }
}
