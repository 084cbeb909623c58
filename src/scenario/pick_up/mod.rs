//! The pick-up game: two army lists, on a fair board made from a number.
//!
//! `docs/players/pick-up.md` describes it.

mod array;
mod defaults;
mod ground;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use array::{PickUpSetup, Placed};
pub use ground::board;

use self::defaults::PickUpDefaults;
use super::army::{self, BuiltIn, List, Unit, tidy_name};
use crate::board::{Board, PerSide};
use crate::rules::{Battle, RuleSet, wrg};

/// In either army.
const MAX_UNITS: usize = 40;
/// The boards that are picked by chance have numbers short enough to remember.
const CHANCE_BOARDS: u32 = 10_000;

/// An army that a player brings.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Force {
    pub name: String,
    pub rules: RuleSet,
    units: Vec<Unit>,
}

impl Force {
    pub fn new(name: &str, rules: RuleSet, units: Vec<Unit>) -> Self {
        let name = Some(tidy_name(name)).filter(|name| !name.is_empty());
        Self { name: name.unwrap_or_else(|| "Army".to_owned()), rules, units }
    }

    /// `untitled` names it if the list does not.
    pub fn of(list: List, untitled: &str) -> Self {
        Self::new(list.title.as_deref().unwrap_or(untitled), list.rules, list.units)
    }

    pub fn built_in(list: &BuiltIn) -> Self {
        let read = army::read(list.text.as_bytes(), list.rules);
        Self::of(read.expect("the built-in lists are valid"), list.id)
    }

    /// A built-in army, for a player who has no wish.
    pub fn any(rules: RuleSet, board: u32) -> Self {
        let all: Vec<_> = BuiltIn::of(rules).collect();
        Self::built_in(all[board as usize % all.len()])
    }

    fn list(&self) -> List {
        List {
            units: self.units.clone(),
            general_figure: self.rules == RuleSet::Wrg,
            ..List::empty(self.rules)
        }
    }

    fn points(&self) -> u32 {
        self.list().points()
    }

    /// `9 units, VDT 18`
    pub fn summary(&self) -> String {
        self.list().summary()
    }

    fn check(&self, rules: RuleSet) -> Result<(), Mismatch> {
        let (name, count) = (self.name.clone(), self.units.len());
        if self.rules != rules {
            Err(Mismatch::OtherRules { name, its: self.rules, rules })
        } else if !(1..=MAX_UNITS).contains(&count) {
            Err(Mismatch::Size { name, count })
        } else if self.units.iter().any(is_unwieldy) {
            Err(Mismatch::Unwieldy(name))
        } else {
            Ok(())
        }
    }
}

/// One army as it would stand on either side of a board.
pub fn draw_up(board: Board, force: &Force) -> Result<PickUpSetup, Mismatch> {
    force.check(force.rules)?;
    PickUpSetup::new(board, PerSide([force; 2]), PickUpDefaults::of(force.rules))
}

const fn is_unwieldy(unit: &Unit) -> bool {
    matches!(unit.troops, army::Troops::Wrg(troops) if troops.figures > wrg::Unit::MAX_FIGURES)
}

/// Why two armies cannot meet. A name in it is a user's text.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Mismatch {
    #[error("{name} is an army for {}, and this battle is under {}.", its.name(), rules.name())]
    OtherRules { name: String, its: RuleSet, rules: RuleSet },
    #[error("{name} has {count} units, and a pick-up army has 1 to {MAX_UNITS}.")]
    Size { name: String, count: usize },
    #[error(
        "{name} ({its}) is more than half as large again as the challenger's army ({theirs}). Bring a smaller list."
    )]
    Outsized { name: String, its: String, theirs: String },
    #[error(
        "{0} has too many units for this board, which was made for the challenger's army. Bring a smaller list."
    )]
    NoRoom(String),
    #[error(
        "{name} comes to {points} points. The side with more points left wins, so bring no more than {limit}."
    )]
    OverTheLimit { name: String, points: u32, limit: u32 },
    #[error(
        "{0} has a unit of more than {most} figures, which is too large for a battle. Divide it.",
        most = wrg::Unit::MAX_FIGURES
    )]
    Unwieldy(String),
}

/// The challenger's half of a pick-up game. The board follows from it alone, so that whoever
/// accepts knows the ground.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct PickUp {
    pub board: u32,
    pub challenger: Force,
}

impl PickUp {
    pub fn chance_board() -> u32 {
        rand::random_range(1..CHANCE_BOARDS)
    }

    /// Another built-in army of about the challenger's size.
    pub fn rival(&self) -> Force {
        let points = self.challenger.points();
        let all = BuiltIn::of(self.challenger.rules).map(Force::built_in);
        let mut others: Vec<_> = all.filter(|it| it.units != self.challenger.units).collect();
        others.sort_by_key(|force| force.points().abs_diff(points));
        let like = others.iter().filter(|force| force.points().abs_diff(points) <= points / 8);
        let count = like.count().max(1);
        others.swap_remove(self.board as usize % count)
    }

    /// As [`PickUp::battle`], for an army that the challenger has not agreed to.
    pub fn accepted_by(&self, other: &Force) -> Result<Battle, Mismatch> {
        let (points, limit) = (other.points(), self.challenger.points().max(wrg::POINTS_LIMIT));
        if other.rules == RuleSet::Wrg && points > limit {
            return Err(Mismatch::OverTheLimit { name: other.name.clone(), points, limit });
        } else if 2 * points > 3 * self.challenger.points() && *other != self.rival() {
            let (its, theirs) = (other.summary(), self.challenger.summary());
            return Err(Mismatch::Outsized { name: other.name.clone(), its, theirs });
        }
        self.battle(other)
    }

    /// A battle not yet begun, with the challenger as the first side.
    pub fn battle(&self, other: &Force) -> Result<Battle, Mismatch> {
        let rules = self.challenger.rules;
        self.challenger.check(rules)?;
        other.check(rules)?;
        let habits = PickUpDefaults::of(rules);
        let board = ground::board(habits.size(self.challenger.units.len()), self.board);
        let forces = PerSide([&self.challenger, other]);
        let mut muster = PickUpSetup::new(board, forces, habits)?;
        muster.info.title = format!("Pick-up battle on board {}", self.board);
        muster.info.briefing = self.briefing(&muster, forces);
        Ok(defaults::battle(rules, muster))
    }

    fn briefing(&self, muster: &PickUpSetup, forces: PerSide<&Force>) -> String {
        let armies = muster.info.armies.0.iter().zip(forces.0);
        let lines = armies.map(|(army, force)| format!("{}: {}.\n", army.name, force.summary()));
        format!(
            "{}\nThe ground is the same from either side. Each army is drawn up for you: rearrange it \
             within its zone, or finish deploying at once.",
            lines.collect::<String>(),
        )
    }
}
