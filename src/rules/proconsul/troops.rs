//! 15.0 and 16.0: the categories of stand, and a line of an army list.

use serde::{Deserialize, Serialize};

use crate::board::Symbol;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Category {
    HeavyInfantry,
    LightInfantry,
    LongSpears,
    Pike,
    Auxiliary,
    Warband,
    HeavyCavalry,
    MediumCavalry,
    Chariot,
    Elephant,
    LightCavalry,
    LightChariot,
    Skirmishers,
    Shot,
    Artillery,
}

use Category::*;

impl Category {
    pub const ALL: [Self; 15] = [
        HeavyInfantry,
        LightInfantry,
        LongSpears,
        Pike,
        Auxiliary,
        Warband,
        HeavyCavalry,
        MediumCavalry,
        Chariot,
        Elephant,
        LightCavalry,
        LightChariot,
        Skirmishers,
        Shot,
        Artillery,
    ];

    /// The book's abbreviation.
    pub const fn code(self) -> &'static str {
        self.described().0
    }

    pub const fn name(self) -> &'static str {
        self.described().1
    }

    pub const fn symbol(self) -> Symbol {
        self.described().2
    }

    const fn described(self) -> (&'static str, &'static str, Symbol) {
        match self {
            HeavyInfantry => ("HI", "heavy infantry", Symbol::HeavyInfantry),
            LightInfantry => ("LI", "light infantry", Symbol::LightInfantry),
            LongSpears => ("LSp", "long spears", Symbol::Spears),
            Pike => ("Pk", "pike", Symbol::Pikes),
            Auxiliary => ("Aux", "auxiliaries", Symbol::Auxiliaries),
            Warband => ("WB", "warband", Symbol::Warband),
            HeavyCavalry => ("HC", "heavy cavalry", Symbol::HeavyCavalry),
            MediumCavalry => ("MC", "medium cavalry", Symbol::MediumCavalry),
            Chariot => ("Ch", "war chariots", Symbol::Chariots),
            Elephant => ("El", "elephants", Symbol::Elephants),
            LightCavalry => ("LC", "light cavalry", Symbol::LightCavalry),
            LightChariot => ("LCh", "light chariots", Symbol::LightChariots),
            Skirmishers => ("Sk", "skirmishers", Symbol::Skirmishers),
            Shot => ("Sh", "shot", Symbol::Archers),
            Artillery => ("Art", "artillery", Symbol::Artillery),
        }
    }

    /// A Combat Stand, as against a Support Stand.
    pub const fn is_combat(self) -> bool {
        !matches!(self, LightCavalry | LightChariot | Skirmishers | Shot | Artillery)
    }

    pub const fn is_cavalry(self) -> bool {
        matches!(self, HeavyCavalry | MediumCavalry | LightCavalry)
    }

    pub const fn is_chariot(self) -> bool {
        matches!(self, Chariot | LightChariot)
    }

    pub const fn is_mounted(self) -> bool {
        self.is_cavalry() || self.is_chariot() || matches!(self, Elephant)
    }

    pub const fn is_foot(self) -> bool {
        !self.is_mounted()
    }

    /// Pikes and long spears, who present a hedge of points to their front.
    pub const fn is_phalanx(self) -> bool {
        matches!(self, Pike | LongSpears)
    }

    /// 3.1: moves in any direction and ends facing any way.
    pub const fn moves_freely(self) -> bool {
        matches!(self, Skirmishers | LightCavalry | LightChariot)
    }

    /// 3.9: whether it passes through such a friend, and leaves him in good order.
    pub const fn passes(self, friend: Self) -> bool {
        self.is_open_order() || friend.is_open_order()
    }

    pub const fn is_open_order(self) -> bool {
        self.moves_freely() || matches!(self, Shot | Auxiliary | LightInfantry)
    }
}

/// 1.3: how well a stand takes orders.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Class {
    A,
    B,
    C,
}

/// 9.1 and 9.2.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Impetuous {
    PoorlyTrained,
    Steady,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Weapon {
    Javelin,
    Bow,
    Sling,
    Engine,
}

impl Weapon {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Javelin => "javelin",
            Self::Bow => "bow",
            Self::Sling => "sling",
            Self::Engine => "engine",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Missile {
    pub weapon: Weapon,
    /// The dice added at 2 hexes, 3 hexes and so on. A blank column is out of range.
    pub columns: [Option<i8>; Missile::MAX_COLUMNS],
}

impl Missile {
    pub const MAX_COLUMNS: usize = 9;

    pub fn new(weapon: Weapon, factors: &[i8]) -> Self {
        Self { weapon, columns: std::array::from_fn(|column| factors.get(column).copied()) }
    }

    /// One hex uses the column for two.
    pub fn factor(&self, range: u16) -> Option<i8> {
        *self.columns.get(usize::from(range.saturating_sub(2)))?
    }

    pub fn reach(&self) -> u16 {
        self.columns.iter().rposition(Option::is_some).map_or(0, |last| last as u16 + 2)
    }
}

/// 7.4: the strength points of each rank, the front one first. A rank at 0 is gone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ranks([u8; Ranks::MOST]);

impl Ranks {
    pub const MOST: usize = 3;

    pub fn new(strengths: &[u8]) -> Self {
        Self(std::array::from_fn(|rank| strengths.get(rank).copied().unwrap_or(0)))
    }

    pub const fn front(self) -> u8 {
        self.0[0]
    }

    pub fn standing(self) -> impl Iterator<Item = u8> {
        self.0.into_iter().filter(|&strength| strength > 0)
    }

    pub fn count(self) -> u8 {
        self.standing().count() as u8
    }

    pub fn total(self) -> u8 {
        self.0.into_iter().fold(0, u8::saturating_add)
    }

    /// Losses come off the rearmost rank first.
    #[must_use]
    pub fn less(mut self, mut loss: u8) -> Self {
        for rank in self.0.iter_mut().rev() {
            let taken = loss.min(*rank);
            *rank -= taken;
            loss -= taken;
        }
        self
    }
}

/// One line of an army list.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Troops {
    pub category: Category,
    pub class: Class,
    /// Movement points for the first move of a turn.
    pub mp: u8,
    /// Movement points for each extra move.
    pub extra_mp: u8,
    pub ranks: Ranks,
    pub impact: u8,
    /// 10.3: the most impact left after a loss to the front rank.
    pub worn_impact: u8,
    /// 14.0: for each rank.
    pub break_points: u8,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub missile: Option<Missile>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub impetuous: Option<Impetuous>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drill: Option<Drill>,
    /// 3.7: specialists who move sideways in good order.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub sidesteps: bool,
}

/// The troops for whom the book has rules of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Drill {
    /// Throws the pilum (6.1) and relieves other legionaries (3.10).
    Legionary,
    /// Shoots over its own infantry at a smaller penalty.
    RomanArcher,
}

impl Troops {
    pub const MAX_MP: u8 = 6;

    /// 10.3: only a loss to the front rank blunts it.
    pub fn impact_after(&self, front_rank_losses: u8) -> u8 {
        if front_rank_losses == 0 { self.impact } else { self.impact.min(self.worn_impact) }
    }

    /// 12.0: in hexes.
    pub const fn full_retreat(&self) -> u8 {
        2 * self.mp
    }

    pub fn is_legionary(&self) -> bool {
        self.drill == Some(Drill::Legionary)
    }

    pub fn weapon(&self) -> Option<Weapon> {
        self.missile.map(|missile| missile.weapon)
    }
}
