//! The ground, and the rule-free picture of a position that every rule set produces.

mod position;
mod side;
mod terrain;
mod unit_id;
pub mod words;

pub use position::{
    ArmyStanding, Counter, GeneralMarker, Marks, ObjectiveMarker, Position, Symbol, Trace,
};
pub use side::{PerSide, Side};
pub use terrain::{Board, Ground, Hexside, Label, Terrain};
pub use unit_id::UnitId;
pub use words::Words;
