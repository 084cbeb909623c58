//! Points Values, and the Competition Army.

use super::Kind::{self, *};
use super::{Training, Troops};

pub const GENERAL_POINTS: u32 = 100;
pub const POINTS_LIMIT: u32 = 800;

impl Kind {
    /// For one figure. Where the book prices only one kind of owner, the other pays the same.
    pub const fn points(self, training: Training) -> u32 {
        let (regular, barbarian) = match self {
            Elephant | HeavyEngine => (25, 25),
            Chariot | LightEngine => (15, 15),
            SuperHeavyCavalry => (12, 15),
            HeavyCavalry => (10, 12),
            MediumCavalry | LightCavalry => (8, 6),
            HeavyInfantry => (8, 9),
            MediumInfantry | LightInfantry => (4, 3),
        };
        match training {
            Training::Regular => regular,
            Training::Barbarian => barbarian,
        }
    }
}

impl Troops {
    pub const fn points(&self) -> u32 {
        self.kind.points(self.training) * self.figures as u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_figure_costs_what_the_book_says() {
        // SHC, HC, MC, LC, HI, MI, LI, El, Ch, light engine, heavy engine.
        let prices = |training| Kind::ALL.map(|kind| kind.points(training));
        assert_eq!(prices(Training::Regular), [12, 10, 8, 8, 8, 4, 4, 25, 15, 15, 25]);
        assert_eq!(prices(Training::Barbarian), [15, 12, 6, 6, 9, 3, 3, 25, 15, 15, 25]);
    }
}
