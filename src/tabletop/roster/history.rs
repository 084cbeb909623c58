//! What the log keeps of each change, so that a game at a table can be told afterwards.

use serde::{Deserialize, Serialize};

use super::Roster;
use crate::board::UnitId;
use crate::rules::{Strike, Volley};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Throw {
    Volley(Volley),
    Strike(Strike),
}

/// The roster's units in one test.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Fight {
    pub units: Vec<UnitId>,
    pub throws: Vec<(UnitId, Throw)>,
}

/// The figures are negative when a loss is taken back.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Loss {
    pub unit: UnitId,
    pub strength: i32,
    pub points: i64,
    /// 1 if it was routed or destroyed.
    pub gone: i8,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Change {
    /// `None` for a change by hand.
    pub fight: Option<Fight>,
    pub losses: Vec<Loss>,
    /// After it, no unit has lost anything.
    pub leaves_all_fresh: bool,
    pub breaks_an_army: bool,
}

impl Change {
    pub fn between(before: &Roster, after: &Roster, fight: Option<Fight>) -> Self {
        let loss = |unit: &super::Unit| {
            let was = before.by_id(unit.id)?;
            let loss = Loss {
                unit: unit.id,
                strength: i32::from(unit.lost) - i32::from(was.lost),
                points: i64::from(unit.points_lost()) - i64::from(was.points_lost()),
                gone: i8::from(unit.is_gone()) - i8::from(was.is_gone()),
            };
            (loss.strength != 0 || loss.gone != 0).then_some(loss)
        };
        let was_whole =
            |name: &str| before.armies.iter().any(|it| it.name == name && !it.is_broken());
        Self {
            fight,
            losses: after.armies.iter().flat_map(|army| &army.units).filter_map(loss).collect(),
            leaves_all_fresh: after.armies.iter().all(super::Army::is_fresh),
            breaks_an_army: after.armies.iter().any(|it| it.is_broken() && was_whole(&it.name)),
        }
    }

    fn undoes(&self, earlier: &Self) -> bool {
        let reversed = earlier.losses.iter().map(|it| (it.unit, -it.strength, -it.gone));
        self.fight.is_none()
            && self.losses.iter().map(|it| (it.unit, it.strength, it.gone)).eq(reversed)
    }
}

/// The changes of the game that is on the table, without those that were taken back.
pub fn present_game(log: impl IntoIterator<Item = Change>) -> Vec<Change> {
    let mut game: Vec<Change> = Vec::new();
    for change in log {
        let last_loss = game.iter().rposition(|earlier| !earlier.losses.is_empty());
        match last_loss.filter(|&at| change.undoes(&game[at])) {
            Some(at) => drop(game.remove(at)),
            None if change.fight.is_none()
                && change.leaves_all_fresh
                && !change.losses.is_empty() =>
            {
                game.clear()
            }
            None => game.push(change),
        }
    }
    game
}
