//! The write-up of a battle, in plain text. Whoever shows it must escape it: it holds users' names.
//!
//! It is made from the events that every rule set shares. [`facts`] finds out what happened, and
//! the other files put that into words.

mod facts;
mod forces;
mod incidents;
mod losses;
mod luck;
mod names;
mod periods;
mod phases;
pub(super) mod phrasing;
mod sectors;
mod summing_up;
#[cfg(test)]
mod tests;
mod withheld;

use serde::Serialize;

pub use self::facts::Facts;
pub use self::forces::Force;
pub use self::luck::Luck;
use self::phrasing::Phrasing;
pub use self::summing_up::chief_blow;
use crate::board::PerSide;
use crate::record::Record;

#[derive(Debug, Clone, Serialize)]
pub struct Story {
    pub title: String,
    /// The rules and the length.
    pub byline: String,
    /// The result in a few words.
    pub headline: String,
    pub result: String,
    pub forces: PerSide<Force>,
    pub phases: Vec<Chapter>,
    /// A paragraph for each ambush and late arrival.
    pub withheld: Vec<String>,
    pub heaviest_blow: String,
    pub honours: String,
    /// Each side's written orders, a line to a round.
    pub orders: PerSide<Vec<String>>,
    /// What the rows of the table of losses count.
    pub measures: [String; 2],
    pub luck: String,
    /// How the dice can be checked, and which were not the seed's.
    pub dice: String,
    pub commitment: Option<String>,
    pub seed: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Chapter {
    pub heading: String,
    pub paragraphs: Vec<String>,
    /// Its last map.
    pub moment: usize,
}

#[cfg(test)]
pub fn write_up(record: &Record) -> Story {
    let moments = record.moments();
    Story::new(record, &Facts::gather(&record.info, &moments))
}

impl Story {
    pub fn new(record: &Record, facts: &Facts) -> Self {
        let phrasing = Phrasing::new(record);
        let audit = record.audit();
        let reign = audit.as_ref().ok().and_then(|audit| audit.seeds.last());
        let forces = PerSide::from_fn(|side| Force::new(&phrasing, facts, side));
        let (headline, result) = summing_up::result(&phrasing, facts, &forces);
        let length = phrasing.rounds(facts.last_round());
        Self {
            title: record.info.title.clone(),
            byline: match facts.last_round() {
                0 => record.rules.name().to_owned(),
                _ => format!("{} · {length}", record.rules.name()),
            },
            headline,
            result,
            forces,
            phases: phases::chapters(&phrasing, facts),
            withheld: withheld::paragraphs(&phrasing, facts),
            heaviest_blow: summing_up::heaviest_blow(&phrasing, facts),
            honours: summing_up::honours(&phrasing, facts),
            orders: periods::order_books(&phrasing, facts),
            measures: phrasing.measures(),
            luck: luck::verdict(&phrasing, &facts.luck),
            dice: summing_up::dice(&audit),
            commitment: reign.map(|reign| reign.commitment.to_string()),
            seed: reign.and_then(|reign| Some(reign.seed.as_ref()?.to_hex())),
        }
    }
}
