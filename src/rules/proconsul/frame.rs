//! The procedures that can be under way. They stack, and any of them can stop at a question.

use serde::{Deserialize, Serialize};

use super::activation::Activation;
use super::bounce::Bounce;
use super::contact::Contact;
use super::deployment::Deployment;
use super::evasion::Screen;
use super::field::Field;
use super::fight::Fight;
use super::generals::Succession;
use super::movement::Movement;
use super::play::Play;
use super::pursuit::Pursuit;
use super::retreat::Rout;
use super::round::{Initiative, Round};
use super::shooting::Shooting;
use crate::board::Side;
use crate::rules::{Answer, Decision};

#[must_use]
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Done,
}

/// A stand may be destroyed between any two steps, so a procedure looks its stands up each time
/// and ends quietly when one is gone.
pub trait Procedure {
    /// What must be decided before it can go on.
    fn question(&self, _field: &Field) -> Option<Decision> {
        None
    }

    /// For a procedure that asks both sides at once.
    fn questions(&self, field: &Field) -> Vec<Decision> {
        self.question(field).into_iter().collect()
    }

    /// Takes one step. `reply` is one of the legal answers if there was a question, else `None`.
    fn step(&mut self, play: &mut Play, reply: Option<Reply>) -> Flow;
}

#[derive(Debug, Clone, Copy)]
pub struct Reply {
    pub side: Side,
    pub answer: Answer,
}

macro_rules! frames {
    ($($procedure:ident),* $(,)?) => {
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        #[serde(rename_all = "snake_case")]
        pub enum Frame {
            $($procedure($procedure)),*
        }

        impl Frame {
            pub fn questions(&self, field: &Field) -> Vec<Decision> {
                match self {
                    $(Self::$procedure(procedure) => procedure.questions(field)),*
                }
            }

            pub fn step(&mut self, play: &mut Play, reply: Option<Reply>) -> Flow {
                match self {
                    $(Self::$procedure(procedure) => procedure.step(play, reply)),*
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

frames![
    Deployment, Round, Succession, Initiative, Activation, Movement, Shooting, Screen, Contact,
    Fight, Bounce, Rout, Pursuit,
];
