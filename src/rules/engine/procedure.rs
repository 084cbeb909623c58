//! The procedures that can be under way. They stack, and any of them can stop at a question.

use super::{Context, State};
use crate::board::Side;
use crate::rules::{Answer, Decision};

#[must_use]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Done,
}

/// A unit may be destroyed between any two steps, so a procedure looks its units up each time
/// and ends quietly when one is gone.
pub trait Procedure<T: State> {
    /// What must be decided before it can go on.
    fn question(&self, _field: &T) -> Option<Decision> {
        None
    }

    /// For a procedure that asks both sides at once.
    fn questions(&self, field: &T) -> Vec<Decision> {
        self.question(field).into_iter().collect()
    }

    /// Takes one step. `reply` is one of the legal answers if there was a question, else `None`.
    fn step(&mut self, context: &mut Context<T>, reply: Option<Reply>) -> Flow;
}

#[derive(Debug, Clone, Copy)]
pub struct Reply {
    pub side: Side,
    pub answer: Answer,
}

/// Defines `Frame`, which holds any one of a rule set's procedures and can be saved.
macro_rules! frames {
    ($table:ty: $($procedure:ident),* $(,)?) => {
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Frame {
            $($procedure($procedure)),*
        }

        impl $crate::rules::engine::Procedure<$table> for Frame {
            fn questions(&self, field: &$table) -> Vec<$crate::rules::Decision> {
                match self {
                    $(Self::$procedure(procedure) => procedure.questions(field)),*
                }
            }

            fn step(
                &mut self,
                context: &mut $crate::rules::engine::Context<$table>,
                reply: Option<$crate::rules::engine::Reply>,
            ) -> $crate::rules::engine::Flow {
                match self {
                    $(Self::$procedure(procedure) => procedure.step(context, reply)),*
                }
            }
        }

        $(impl From<$procedure> for Frame {
            fn from(procedure: $procedure) -> Self {
                Self::$procedure(procedure)
            }
        })*
    };
}

pub(crate) use frames;
