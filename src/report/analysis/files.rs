//! An analysis in sections, with its graph and its maps.

use super::choices::Blunder;
use super::words::Words;
use super::{Analysis, AnalysisError};
use crate::board::{PerSide, Position, Side, Trace};
use crate::record::{Entry, EntryKind, Record};
use crate::render::{ChanceChart, Frame, Renderer, Scene, alt_text};
use crate::report::files::{Picture, as_markdown, captions};
use crate::report::story::Facts;
use crate::report::story::phrasing::Phrasing;
use crate::rules::{Battle, Event, FireKind, Gait};
use crate::text::{percent, traces};

const LARGEST_MAP: usize = 1 << 20;

#[derive(Debug, Clone)]
pub struct Section {
    pub heading: String,
    /// Plain text, which holds users' names.
    pub text: String,
    pub picture: Option<Picture>,
}

#[derive(Debug, Clone)]
pub struct AnalysisFiles {
    pub analysis: Analysis,
    pub sections: Vec<Section>,
}

impl AnalysisFiles {
    /// For the same folder as the pictures.
    pub fn markdown(&self) -> String {
        let section = |Section { heading, text, picture }: &Section| {
            let picture =
                picture.as_ref().map(|it| format!("\n![{}]({})\n", as_markdown(heading), it.name));
            format!(
                "## {}\n\n{}\n{}",
                as_markdown(heading),
                as_markdown(text),
                picture.unwrap_or_default()
            )
        };
        Vec::from_iter(self.sections.iter().map(section)).join("\n")
    }

    /// Of its pictures, which are nearly all of it.
    pub fn bytes(&self) -> usize {
        self.sections.iter().filter_map(|it| it.picture.as_ref()).map(|it| it.bytes.len()).sum()
    }

    /// `battle` is the state that `record` led to. This takes seconds.
    pub fn new(
        renderer: &Renderer,
        record: &Record,
        battle: &Battle,
    ) -> Result<Self, AnalysisError> {
        let (analysis, replay) = Analysis::new(record, battle)?;
        let (info, moments) = (&record.info, record.moments());
        let facts = Facts::gather(info, &moments);
        let moment_of =
            |entry| moments.iter().position(|it| it.entries.iter().any(|it| it.number == entry));
        let shown =
            Vec::from_iter(replay.turns.iter().map(|turn| turn.closed_by.and_then(moment_of)));
        let words = Words {
            phrasing: Phrasing::new(record),
            facts: &facts,
            analysis: &analysis,
            moments: &shown,
        };
        let map = |name, position: &Position, traces: &[Trace]| {
            let scene =
                Scene { title: &info.title, board: &info.board, position, traces, highlights: &[] };
            let bytes = renderer.png_within(&scene, LARGEST_MAP)?;
            Ok::<_, AnalysisError>(Picture { name, alt: alt_text(&scene, Frame::Whole), bytes })
        };
        let section =
            |heading: &str, text, picture| Section { heading: heading.to_owned(), text, picture };

        let mut sections = vec![section(
            "The chance of winning",
            words.overview(),
            Some(graph(record, &analysis)?),
        )];
        if let Some(turn) = analysis.turning_point {
            let picture = shown[turn].map(|at| {
                let (moment, captioned) =
                    (&moments[at], captions::positions(record, &moments, &facts));
                map(
                    "turning-point.png",
                    &captioned[at],
                    &traces(info, &moment.entries, moment.position),
                )
            });
            sections.push(section(
                "The turning point",
                words.turning_point(turn),
                picture.transpose()?,
            ));
        }
        for (side, name) in Side::BOTH.into_iter().zip(["instead-1.png", "instead-2.png"]) {
            let army = &info.armies[side].name;
            if let Some(stroke) = &analysis.best_strokes[side] {
                sections.push(section(
                    &format!("{army}: the best stroke"),
                    words.best_stroke(side, stroke),
                    None,
                ));
            }
            if let Some(blunder) = &analysis.costliest_choices[side] {
                let (headline, spotlight) = ("What the Imperator would do".to_owned(), Some(side));
                let position = Position {
                    headline,
                    spotlight,
                    ..replay.turns[blunder.turn].start().seen_by(Some(side)).position()
                };
                let picture = map(name, &position, &arrows(record, side, blunder, &position))?;
                sections.push(section(
                    &format!("{army}: the costliest choice"),
                    words.costliest_choice(side, blunder),
                    Some(picture),
                ));
            }
        }
        Ok(Self { analysis, sections })
    }
}

/// The Imperator's own moves and shots, without what would come of them.
fn arrows(record: &Record, side: Side, blunder: &Blunder, position: &Position) -> Vec<Trace> {
    let is_ordered = |unit| {
        record.info.side_of(unit) == Some(side)
            && blunder.instead.iter().any(|it| it.units.contains(&unit))
    };
    let (mut events, mut have_moved) = (Vec::new(), Vec::new());
    // A written order may take rounds to arrive. Each unit's first round of moves is shown.
    for round in blunder.events.split(|event| matches!(event, Event::RoundEnded { .. })) {
        let earlier = have_moved.len();
        for event in round {
            match *event {
                Event::Moved { unit, gait: Gait::Move | Gait::Charge, .. }
                    if is_ordered(unit) && !have_moved[..earlier].contains(&unit) =>
                {
                    have_moved.push(unit)
                }
                Event::Fired { kind: FireKind::Ordered, ref units, .. }
                    if units.iter().all(|&it| is_ordered(it)) => {}
                _ => continue,
            }
            events.push(event.clone());
        }
    }
    let entry = Entry { events, ..Entry::of(EntryKind::Continued) };
    traces(&record.info, &[&entry], position)
}

fn graph(record: &Record, analysis: &Analysis) -> Result<Picture, AnalysisError> {
    let (turns, armies) = (&analysis.turns, &record.info.armies);
    let start = turns.first().map_or(0.5, |turn| turn.before);
    let chart = ChanceChart {
        round_name: record.info.words.round.name(),
        armies: PerSide::from_fn(|side| armies[side].name.as_str()),
        chances: [(0, start)]
            .into_iter()
            .chain(turns.iter().map(|it| (it.round, it.after)))
            .collect(),
        parts: turns.iter().map(|turn| [turn.decisions, turn.dice]).collect(),
        turning: analysis.turning_point.map(|turn| turn + 1),
    };
    let [start, end] = [start, turns.last().map_or(start, |turn| turn.after)].map(percent);
    let alt = format!(
        "A graph of the chance of winning, which for {} goes from {start} to {end}.",
        armies[Side::First].name
    );
    Ok(Picture { name: "chances.png", alt, bytes: chart.png()? })
}
