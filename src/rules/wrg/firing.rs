//! Firing: ranges, crew-served weapons and the weapon factors of missiles.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::factors::black_less_red;
use super::{Kind, Tactics};
use crate::dice::{Dice, exact_odds};
use crate::rules::{Strike, Tally};

/// A chariot shoots as one javelinman, or as one horse archer with a composite bow.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Missile {
    Javelin,
    Dart,
    HorseBow,
    HorseCompositeBow,
    Sling,
    Bow,
    CompositeBow,
    StaffSling,
    Crossbow,
    LightDartThrower,
    HeavyDartThrower,
    StoneThrower,
    Elephant,
}

use Missile::*;

impl Missile {
    pub const ALL: [Self; 13] = [
        Javelin,
        Dart,
        HorseBow,
        HorseCompositeBow,
        Sling,
        Bow,
        CompositeBow,
        StaffSling,
        Crossbow,
        LightDartThrower,
        HeavyDartThrower,
        StoneThrower,
        Elephant,
    ];

    pub const fn name(self) -> &'static str {
        self.described().0
    }

    /// In inches.
    pub const fn range(self) -> u8 {
        self.described().1
    }

    /// Crew-served Weapons: how many figures one model shoots as.
    pub const fn shoots_as(self) -> u16 {
        self.described().2
    }

    const fn described(self) -> (&'static str, u8, u16) {
        match self {
            Javelin => ("javelin", 3, 1),
            Dart => ("dart", 3, 1),
            HorseBow => ("horse-bow", 6, 1),
            HorseCompositeBow => ("horse-composite-bow", 9, 1),
            Sling => ("sling", 12, 1),
            Bow => ("bow", 15, 1),
            CompositeBow => ("composite-bow", 18, 1),
            StaffSling => ("staff-sling", 18, 1),
            Crossbow => ("crossbow", 21, 1),
            LightDartThrower => ("light-dart-thrower", 30, 5),
            HeavyDartThrower => ("heavy-dart-thrower", 36, 5),
            StoneThrower => ("stone-thrower", 36, 3),
            Elephant => ("elephant", 15, 3),
        }
    }

    pub const fn factor(self, target: Kind) -> i16 {
        let row = match self {
            Crossbow | LightDartThrower | HeavyDartThrower | StoneThrower => {
                [1, 1, 1, 0, 1, 1, 0, 1, 0]
            }
            _ => [0, 3, 4, 1, 2, 3, 1, 1, 1],
        };
        row[target.column()]
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Shooting {
    pub missile: Missile,
    /// Figures, or models of a crew-served weapon.
    pub figures: u16,
    pub target: Kind,
    /// Over friends on the same level.
    pub overhead: bool,
    /// Six inches or more this period.
    pub target_moving: bool,
    pub tactics: Tactics,
}

impl Shooting {
    /// Everything but the random factor.
    pub fn factors(&self) -> Tally {
        let mut factors = Tally::of("weapon", self.missile.factor(self.target));
        factors.add_if(self.overhead, "overhead", -1);
        factors.add_if(self.target_moving, "target moving", -1);
        let target_in_cover = self.tactics.target_in_cover && self.missile != StoneThrower;
        Tactics { target_in_cover, ..self.tactics.clone() }.add_to(&mut factors);
        factors
    }

    /// Everyone throws ordinary dice, and only which is higher matters.
    pub fn shoot(&self, dice: &mut dyn Dice) -> Strike {
        let thrown = [dice.throw(), dice.throw()];
        let figures = self.figures.saturating_mul(self.missile.shoots_as());
        Strike::new(self.factors(), thrown, black_less_red(thrown).signum(), figures)
    }

    /// The chance of each number of casualties.
    pub fn odds(&self) -> BTreeMap<u16, f64> {
        exact_odds(|dice| self.shoot(dice).casualties)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::throwing;
    use crate::rules::wrg::Losses;

    fn plain(missile: Missile, figures: u16, target: Kind) -> Shooting {
        let tactics = Tactics::default();
        Shooting { missile, figures, target, overhead: false, target_moving: false, tactics }
    }

    #[test]
    fn every_cell_of_the_missile_factors() {
        // The last two columns are engines, which are hit as light infantry are.
        let row = |missile: Missile| Kind::ALL.map(|target| missile.factor(target));
        for missile in [Crossbow, LightDartThrower, HeavyDartThrower, StoneThrower] {
            assert_eq!(row(missile), [1, 1, 1, 0, 1, 1, 0, 1, 0, 0, 0]);
        }
        for missile in [Javelin, Dart, Sling, StaffSling, Elephant] {
            assert_eq!(row(missile), [0, 3, 4, 1, 2, 3, 1, 1, 1, 1, 1]);
        }
        for missile in [Bow, CompositeBow, HorseBow, HorseCompositeBow] {
            assert_eq!(row(missile), [0, 3, 4, 1, 2, 3, 1, 1, 1, 1, 1]);
        }
    }

    #[test]
    fn every_range() {
        assert_eq!(
            Missile::ALL.map(Missile::range),
            [3, 3, 6, 9, 12, 15, 18, 18, 21, 30, 36, 36, 15]
        );
    }

    #[test]
    fn the_books_slingers_against_horse_archers() {
        let mut shooting = plain(Sling, 10, Kind::LightCavalry);
        shooting.target_moving = true;
        shooting.tactics.target_shieldless = true;
        let strike = throwing(&[3, 5], |dice| shooting.shoot(dice));
        assert_eq!((strike.factors.total(), strike.casualties), (2, 13));
        assert_eq!(Losses::of(strike.casualties, 0), Losses { figures: 0, carried: 13 });
    }

    #[test]
    fn the_random_factor_is_one_at_most() {
        let random =
            |faces| throwing(faces, |dice| plain(Bow, 1, Kind::Chariot).shoot(dice)).random;
        assert_eq!([random(&[6, 1]), random(&[4, 4]), random(&[1, 6])], [-1, 0, 1]);
    }

    #[test]
    fn crewed_weapons_shoot_as_several_figures() {
        let figures = |missile| {
            throwing(&[1, 1], |dice| plain(missile, 2, Kind::Chariot).shoot(dice)).figures
        };
        let crewed = [Elephant, LightDartThrower, HeavyDartThrower, StoneThrower];
        assert_eq!(crewed.map(figures), [6, 10, 10, 6]);
    }

    #[test]
    fn only_stones_ignore_cover() {
        let factor = |missile| {
            let mut shooting = plain(missile, 1, Kind::HeavyInfantry);
            shooting.tactics.target_in_cover = true;
            shooting.factors().total()
        };
        assert_eq!([factor(StoneThrower), factor(HeavyDartThrower)], [1, 0]);
    }
}
