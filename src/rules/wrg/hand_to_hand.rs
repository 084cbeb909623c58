//! Hand-to-hand Combat.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::factors::black_less_red;
use super::{Kind, Tactics, Training};
use crate::dice::{Dice, exact_odds};
use crate::rules::{Strike, Tally};

/// The rows of the table of weapon factors, in order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Weapon {
    Kontos,
    KontosBow,
    GothicSpear,
    CavalryJavelin,
    CavalryBow,
    Pilum,
    ShortSpear,
    Pike,
    HopliteSpear,
    Axe,
    MissileTroops,
    Elephant,
    Chariot,
}

use Weapon::*;

impl Weapon {
    pub const ALL: [Self; 13] = [
        Kontos,
        KontosBow,
        GothicSpear,
        CavalryJavelin,
        CavalryBow,
        Pilum,
        ShortSpear,
        Pike,
        HopliteSpear,
        Axe,
        MissileTroops,
        Elephant,
        Chariot,
    ];

    pub const fn name(self) -> &'static str {
        self.row().0
    }

    pub const fn factor(self, target: Kind) -> i16 {
        self.row().1[target.column()]
    }

    /// Against SHC, HC, MC, LC, HI, MI, LI, El and Ch.
    const fn row(self) -> (&'static str, [i16; 9]) {
        match self {
            Kontos => ("kontos", [2, 4, 5, 3, 3, 4, 3, 0, 2]),
            KontosBow => ("kontos-bow", [1, 3, 4, 3, 2, 3, 4, 1, 3]),
            GothicSpear => ("gothic-spear", [1, 3, 4, 3, 4, 5, 3, 0, 1]),
            CavalryJavelin => ("cavalry-javelin", [0, 2, 3, 4, 1, 2, 5, 1, 3]),
            CavalryBow => ("cavalry-bow", [0, 1, 2, 3, 0, 1, 4, 1, 4]),
            Pilum => ("pilum", [0, 1, 2, 3, 4, 5, 3, 2, 3]),
            ShortSpear => ("short-spear", [1, 2, 3, 4, 3, 4, 4, 2, 3]),
            Pike => ("pike", [3, 4, 5, 5, 4, 5, 2, 1, 5]),
            HopliteSpear => ("hoplite-spear", [2, 3, 4, 5, 2, 3, 2, 0, 3]),
            Axe => ("axe", [4, 5, 5, 4, 3, 3, 3, 1, 2]),
            MissileTroops => ("missile-troops", [0, 1, 2, 2, 1, 2, 3, 2, 1]),
            Elephant => ("elephant", [2, 3, 4, 2, 5, 5, 5, 2, 4]),
            Chariot => ("chariot", [0, 2, 3, 3, 4, 5, 4, 2, 4]),
        }
    }

    /// Use of Shields: these take both hands.
    pub const fn leaves_shieldless(self, wielder: Kind) -> bool {
        matches!(self, Kontos | KontosBow | Pike | Axe) && wielder.needs_a_shield()
    }

    pub const fn is_for_cavalry(self) -> bool {
        matches!(self, Kontos | KontosBow | GothicSpear | CavalryJavelin | CavalryBow)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fighting {
    pub weapon: Weapon,
    pub training: Training,
    /// Those eligible to take part.
    pub figures: u16,
    pub target: Kind,
    /// Or countercharging, or following up.
    pub charging: bool,
    /// The general fights among them.
    pub general: bool,
    pub tactics: Tactics,
}

impl Fighting {
    /// Everything but the random factor.
    pub fn factors(&self) -> Tally {
        let mut factors = Tally::of("weapon", self.weapon.factor(self.target));
        factors.add_if(self.charging, "charging", 1);
        self.tactics.add_to(&mut factors);
        factors
    }

    /// The red die is always an average one. With the general, a minus is disregarded.
    pub fn fight(&self, dice: &mut dyn Dice) -> Strike {
        let thrown = [dice.throw_average(), self.training.throw(dice)];
        let random = black_less_red(thrown);
        let random = if self.general { random.max(0) } else { random };
        Strike::new(self.factors(), thrown, random, self.figures)
    }

    /// The chance of each number of casualties.
    pub fn odds(&self) -> BTreeMap<u16, f64> {
        exact_odds(|dice| self.fight(dice).casualties)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::throwing;

    const FACTORS: &str = "
        kontos           2 4 5 3 3 4 3 0 2
        kontos-bow       1 3 4 3 2 3 4 1 3
        gothic-spear     1 3 4 3 4 5 3 0 1
        cavalry-javelin  0 2 3 4 1 2 5 1 3
        cavalry-bow      0 1 2 3 0 1 4 1 4
        pilum            0 1 2 3 4 5 3 2 3
        short-spear      1 2 3 4 3 4 4 2 3
        pike             3 4 5 5 4 5 2 1 5
        hoplite-spear    2 3 4 5 2 3 2 0 3
        axe              4 5 5 4 3 3 3 1 2
        missile-troops   0 1 2 2 1 2 3 2 1
        elephant         2 3 4 2 5 5 5 2 4
        chariot          0 2 3 3 4 5 4 2 4";

    #[test]
    fn every_cell_of_the_weapon_factors() {
        let ours = Weapon::ALL.into_iter().flat_map(|weapon| {
            let cells = Kind::ALL[..9].iter().map(move |&kind| weapon.factor(kind).to_string());
            [weapon.name().to_owned()].into_iter().chain(cells)
        });
        assert_eq!(ours.collect::<Vec<_>>(), FACTORS.split_whitespace().collect::<Vec<_>>());
    }

    fn legion(training: Training) -> Fighting {
        Fighting {
            weapon: Pilum,
            training,
            figures: 10,
            target: Kind::MediumInfantry,
            charging: false,
            general: false,
            tactics: Tactics::default(),
        }
    }

    #[test]
    fn the_whole_difference_counts_unless_the_general_is_there() {
        let mut fighting = legion(Training::Barbarian);
        let casualties = |f: &Fighting, faces| throwing(faces, |dice| f.fight(dice)).casualties;
        assert_eq!([casualties(&fighting, &[5, 1]), casualties(&fighting, &[2, 6])], [8, 63]);
        fighting.general = true;
        assert_eq!([casualties(&fighting, &[5, 1]), casualties(&fighting, &[2, 6])], [25, 63]);
    }

    #[test]
    fn barbarians_are_less_predictable() {
        let in_36ths = |training| -> Vec<_> {
            legion(training).odds().into_values().map(|chance| (chance * 36.0).round()).collect()
        };
        assert_eq!(in_36ths(Training::Regular), [1., 4., 8., 10., 8., 4., 1.]);
        assert_eq!(in_36ths(Training::Barbarian), [1., 3., 5., 6., 6., 6., 5., 3., 1.]);
    }
}
