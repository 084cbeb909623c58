//! The ground, and the rule-free picture of a position that every rule set produces.

mod position;
mod side;
pub mod terminology;
mod terrain;
mod unit_id;

pub use position::{
    ArmyStanding, Counter, GeneralMarker, Marks, MessengerMarker, ObjectiveMarker, Position,
    Symbol, Trace,
};
pub use side::{PerSide, Side};
pub use terminology::Terminology;
pub use terrain::{Board, Ground, Hexside, Label, Terrain};
pub use unit_id::UnitId;
