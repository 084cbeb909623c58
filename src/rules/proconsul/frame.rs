//! The procedures that can be under way.

use super::activation::Activation;
use super::bounce::Bounce;
use super::chase::Chase;
use super::contact::Contact;
use super::evasion::Screen;
use super::field::Field;
use super::fight::Fight;
use super::generals::Succession;
use super::movement::Movement;
use super::pursuit::Pursuit;
use super::retreat::Rout;
use super::round::{Initiative, Round};
use super::shooting::Shooting;
use crate::rules::engine::{Deployment, Hiding, frames};
pub use crate::rules::engine::{Flow, Procedure, Reply};

frames![Field:
    Deployment, Hiding, Round, Succession, Initiative, Activation, Movement, Shooting, Screen, Contact,
    Fight, Bounce, Rout, Pursuit, Chase,
];
