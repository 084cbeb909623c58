//! Where a finished battle was won and lost, by the computer's estimate of each side's chance.
//!
//! Unlike the report, this needs the rules: [`replay`] fights the battle again with its own dice.

mod choices;
mod files;
mod replay;
mod swings;
#[cfg(test)]
mod tests;
mod trial;
mod words;

use serde::Serialize;

use self::choices::{Blunder, Stroke};
pub use self::files::AnalysisFiles;
use self::replay::{Obstacle, Replay};
use self::swings::Swing;
use crate::board::PerSide;
use crate::record::Record;
use crate::rules::Battle;

#[derive(Debug, thiserror::Error)]
pub enum AnalysisError {
    #[error("a battle can be analysed only when it is over")]
    NotOver,
    #[error("the battle ended before anybody had given an order")]
    NoOrders,
    #[error("this battle cannot be analysed, because {0}")]
    Obstacle(Obstacle),
    #[error("a picture could not be made: {0}")]
    Picture(#[from] image::ImageError),
}

/// `docs/reference/record.md` describes it as JSON. Every `turn` is a place in `turns`.
#[derive(Debug, Clone, Serialize)]
pub struct Analysis {
    pub turns: Vec<Swing>,
    pub turning_point: Option<usize>,
    pub best_strokes: PerSide<Option<Stroke>>,
    pub costliest_choices: PerSide<Option<Blunder>>,
    /// Why the analysis stops before the end of the battle, if it does.
    pub stopped: Option<Obstacle>,
}

impl Analysis {
    /// `battle` is the state that `record` led to. This takes seconds.
    fn new(record: &Record, battle: &Battle) -> Result<(Self, Replay), AnalysisError> {
        let outcome = record.outcome.ok_or(AnalysisError::NotOver)?;
        let replay = Replay::new(record, battle).map_err(AnalysisError::Obstacle)?;
        if replay.turns.is_empty() {
            return Err(replay.stopped.map_or(AnalysisError::NoOrders, AnalysisError::Obstacle));
        }
        let turns = swings::measure(&replay);
        let analysis = Self {
            // A later swing that is not known might have undone it.
            turning_point: swings::turning_point(&turns, outcome.winner)
                .filter(|_| replay.stopped.is_none()),
            best_strokes: PerSide::from_fn(|side| choices::best_stroke(&replay, &turns, side)),
            costliest_choices: PerSide::from_fn(|side| choices::costliest(&replay, &turns, side)),
            stopped: replay.stopped,
            turns,
        };
        Ok((analysis, replay))
    }
}
