//! Why an action was not taken.

use super::{Verb, impetus, proconsul, wrg};
use crate::board::UnitId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum RuleError {
    #[error("The battle is over.")]
    Over,
    #[error("The battle is waiting for the other side.")]
    NotAsked,
    #[error("A question has to be answered before any order is given.")]
    QuestionPending,
    #[error("That is not one of the answers to the question.")]
    NotAnAnswer,
    #[error("No unit is left to take that order.")]
    NoUnits,
    #[error("There is no {0} on the field.")]
    NoSuchUnit(UnitId),
    #[error("{0} belongs to the enemy.")]
    EnemyUnit(UnitId),
    #[error("{unit} cannot {}: {illegal}.", verb.infinitive())]
    Illegal { unit: UnitId, verb: Verb, illegal: IllegalOrder },
}

/// The rule that an order breaks. It displays with the facts and the rule's number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum IllegalOrder {
    #[error(transparent)]
    Impetus(#[from] impetus::IllegalOrder),
    #[error(transparent)]
    Proconsul(#[from] proconsul::IllegalOrder),
    #[error(transparent)]
    Wrg(#[from] wrg::IllegalOrder),
}
