//! What a finished battle leaves in its server's history.

use serde::{Deserialize, Serialize};

use super::{HostedBattle, PersonId, Seat};
use crate::board::{PerSide, Side};
use crate::rules::Outcome;
use crate::store::{Division, Placing, Score};

/// A line of the history.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Summary {
    pub armies: PerSide<String>,
    /// Those who began in command.
    pub chiefs: PerSide<String>,
    pub outcome: Outcome,
}

impl HostedBattle {
    pub(super) fn summary(&self, outcome: Outcome) -> Summary {
        Summary {
            armies: PerSide::from_fn(|side| self.battle.info().armies[side].name.clone()),
            chiefs: PerSide::from_fn(|side| self.founder(side).name()),
            outcome,
        }
    }

    /// By those who began it, so that nobody escapes a defeat by giving his seat away.
    pub(super) fn division(&self) -> Division {
        match Side::BOTH.map(|side| self.founder(side).person()) {
            _ if self.is_imported => Division::Imported,
            [Some(first), Some(second)] if first == second => Division::Solo,
            [Some(_), Some(_)] => Division::Players,
            _ => Division::Computer,
        }
    }

    /// A seat counts for whoever accepted it or played it.
    /// Whoever sat on both sides counts for the one that he began in command of, if either.
    pub(super) fn placings(&self, outcome: Outcome) -> Vec<Placing> {
        let mut placings: Vec<Placing> = Vec::new();
        for side in Side::BOTH {
            let score = match outcome.winner {
                Some(winner) if winner == side => Score::Won,
                Some(_) => Score::Lost,
                None => Score::Drawn,
            };
            for person in self.teams[side].roll.iter().filter_map(Seat::person) {
                let crossed =
                    self.teams[side.enemy()].roll.iter().any(|it| it.person() == Some(person));
                let counts = !crossed && self.has_played(person)
                    || self.founder(side).person() == Some(person);
                if counts && placings.iter().all(|it| it.person != person.0) {
                    placings.push(Placing { person: person.0, score });
                }
            }
        }
        placings.retain(|it| it.person != PersonId::FORGOTTEN.0);
        placings
    }

    pub(super) fn founder(&self, side: Side) -> &Seat {
        self.teams[side].roll.first().unwrap_or(&self.teams[side].chief)
    }
}
