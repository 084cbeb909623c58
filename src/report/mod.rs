//! The write-up of a battle, made from its record alone.

mod files;
mod story;

pub use files::{Picture, ReportFiles, USUAL_UPLOAD, scenes, traces_of};
#[cfg(test)]
pub use story::write_up;
pub use story::{Force, Luck};
