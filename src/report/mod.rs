//! The write-up of a battle, made from its record alone; and its analysis, which comes later.

mod analysis;
mod files;
mod story;

pub use analysis::{AnalysisError, AnalysisFiles};
pub use files::{Picture, ReportFiles, USUAL_UPLOAD, scenes, traces_of};
#[cfg(test)]
pub use story::write_up;
pub use story::{Force, Luck};
