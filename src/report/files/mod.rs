//! A whole report: the story, its pictures, the replay, and the two pages that hold them.

pub(super) mod captions;
mod pages;
#[cfg(test)]
mod tests;

use serde::Serialize;

pub(super) use self::pages::as_markdown;
use super::story::{Facts, Story};
use crate::board::{PerSide, Trace};
use crate::record::{Moment, Record};
use crate::render::{Frame, LossChart, LuckChart, Renderer, Scene, alt_text};
use crate::text::traces;

/// Discord's limit for a file on a server with no boosts.
pub const USUAL_UPLOAD: usize = 10 << 20;
const LARGEST_GIF: usize = 5_000_000;
/// In all the maps of a battle: far more than any has, and a bound on what a forged record costs.
const MAX_TRACES: usize = 40_000;

#[derive(Debug, thiserror::Error)]
pub enum ReportError {
    #[error("a picture could not be made: {0}")]
    Picture(#[from] image::ImageError),
    #[error("the replay could not be made: {0}")]
    Replay(#[from] gif::EncodingError),
    #[error("a page could not be made: {0}")]
    Page(#[from] minijinja::Error),
}

#[derive(Debug, Clone, Serialize)]
pub struct Picture {
    pub name: &'static str,
    pub alt: String,
    #[serde(skip)]
    pub bytes: Vec<u8>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Pictures {
    pub first: Picture,
    /// The heaviest blow.
    pub turning: Option<Picture>,
    pub last: Picture,
    pub losses: Picture,
    /// Only if anybody shot or fought.
    pub luck: Option<Picture>,
    pub replay: Picture,
}

impl Pictures {
    pub fn all(&self) -> impl Iterator<Item = &Picture> {
        let always = [&self.first, &self.last, &self.losses, &self.replay];
        always.into_iter().chain(&self.turning).chain(&self.luck)
    }
}

#[derive(Debug, Clone)]
pub struct ReportFiles {
    pub story: Story,
    pub pictures: Pictures,
    pub html: String,
    pub markdown: String,
}

/// The arrows and marks of each moment.
pub fn traces_of(record: &Record, moments: &[Moment]) -> Vec<Vec<Trace>> {
    let share = MAX_TRACES / moments.len().max(1);
    let of = |moment: &Moment| {
        let all = traces(&record.info, &moment.entries, moment.position);
        all.into_iter().take(share).collect()
    };
    moments.iter().map(of).collect()
}

pub fn scenes<'a>(
    record: &'a Record,
    moments: &[Moment<'a>],
    traces: &'a [Vec<Trace>],
) -> Vec<Scene<'a>> {
    let (title, board) = (record.info.title.as_str(), &record.info.board);
    let scene = |(moment, traces): (&Moment<'a>, &'a Vec<Trace>)| Scene {
        title,
        board,
        position: moment.position,
        traces,
        highlights: &[],
    };
    moments.iter().zip(traces).map(scene).collect()
}

impl ReportFiles {
    /// Pictures are made smaller until every file fits in `most_bytes`. This takes seconds.
    pub fn new(
        renderer: &Renderer,
        record: &Record,
        most_bytes: usize,
    ) -> Result<Self, ReportError> {
        let moments = record.moments();
        let facts = Facts::gather(&record.info, &moments);
        let story = Story::new(record, &facts);
        let traces = traces_of(record, &moments);
        let positions = captions::positions(record, &moments, &facts);
        let mut scenes = scenes(record, &moments, &traces);
        scenes.iter_mut().zip(&positions).for_each(|(scene, it)| scene.position = it);
        let turning = facts.heaviest_blow(record.outcome.and_then(|it| it.winner)).map(|it| it.0);
        // The first map worth seeing is the one on which the armies are drawn up.
        let first = facts.steps.iter().rposition(|step| step.round == 0).unwrap_or(0);

        // The HTML page holds three maps and the replay, each a third larger for being text.
        let map = |name, moment: usize| {
            let bytes = renderer.png_within(&scenes[moment], most_bytes / 20)?;
            Ok::<_, ReportError>(Picture {
                name,
                alt: alt_text(&scenes[moment], Frame::Whole),
                bytes,
            })
        };
        let replay = renderer.replay(&scenes, LARGEST_GIF.min(most_bytes / 20 * 9));
        let pictures = Pictures {
            first: map("first.png", first)?,
            turning: turning.map(|moment| map("turning.png", moment)).transpose()?,
            last: map("last.png", scenes.len() - 1)?,
            losses: loss_chart(record, &facts, turning, &story)?,
            luck: luck_chart(record, &facts, &story)?,
            replay: Picture {
                name: "replay.gif",
                alt: format!("{}, map by map. {}.", story.title, story.headline),
                bytes: replay.gif()?,
            },
        };
        let html = pages::html(&story, &pictures, &replay, record, &moments, most_bytes / 12)?;
        Ok(Self { markdown: pages::markdown(&story, &pictures)?, html, story, pictures })
    }
}

fn armies(record: &Record) -> PerSide<&str> {
    PerSide(record.info.armies.0.each_ref().map(|army| army.name.as_str()))
}

fn loss_chart(
    record: &Record,
    facts: &Facts,
    turning: Option<usize>,
    story: &Story,
) -> Result<Picture, ReportError> {
    let words = record.info.words;
    let breaks = words.points.break_an_army();
    let chart = LossChart {
        title: if breaks { "The way to breaking" } else { "The cost of the battle" }.to_owned(),
        limit: if breaks { "broken" } else { "all" },
        round_name: words.round.name(),
        armies: armies(record),
        limits: facts.limits,
        tolls: PerSide(story.forces.0.each_ref().map(|it| it.toll.as_str())),
        steps: facts.steps.iter().map(|step| (step.round, step.lost)).collect(),
        turning,
    };
    let [first, second] = story.forces.0.each_ref().map(|it| format!("{} {}", it.name, it.toll));
    let alt = format!(
        "A chart of each army's losses through the battle, ending at {first} and {second}."
    );
    Ok(Picture { name: "losses.png", alt, bytes: chart.png()? })
}

fn luck_chart(
    record: &Record,
    facts: &Facts,
    story: &Story,
) -> Result<Option<Picture>, ReportError> {
    if story.luck.is_empty() {
        return Ok(None);
    }
    let luck = facts.luck.0;
    let (labels, subject, figures) = if luck.iter().any(|it| it.is_in_hits()) {
        let figures = luck.map(|it| [it.hits.into(), it.expected]);
        (["hits", "expected"], "hits thrown against hits expected", figures)
    } else {
        let figures = luck.map(|it| [it.good, it.bad].map(f64::from));
        (["good", "bad"], "good throws against bad", figures)
    };
    let (dice, figures) = (PerSide(luck.map(|it| it.dice)), PerSide(figures));
    let chart = LuckChart { armies: armies(record), dice, labels, figures };
    let alt = format!("A chart of {subject}. {}", story.luck);
    Ok(Some(Picture { name: "luck.png", alt, bytes: chart.png()? }))
}
