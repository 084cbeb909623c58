//! Maps, drawn off the async threads.

use std::sync::Arc;

use tokio::sync::OnceCell;

use super::{App, AppError, View};
use crate::board::{Position, Side, Trace};
use crate::hex::Hex;
use crate::record::{Entry, Log};
use crate::render::{Frame, Highlight, HighlightKind, Scene, alt_text};
use crate::rules::ScenarioInfo;
use crate::text::traces;

pub struct Picture {
    pub png: Vec<u8>,
    pub alt_text: String,
}

/// A map to be drawn.
pub struct Map {
    info: ScenarioInfo,
    pub position: Position,
    pub traces: Vec<Trace>,
    pub highlights: Vec<Highlight>,
    pub frame: Frame,
}

impl Map {
    /// The whole board, with the deployment zones until the battle begins.
    pub fn new(info: &ScenarioInfo, position: Position) -> Self {
        let zones = Side::BOTH.into_iter().filter(|_| position.round == 0).flat_map(|side| {
            info.armies[side]
                .zone
                .iter()
                .map(move |&hex| Highlight { hex, kind: HighlightKind::Zone(side) })
        });
        let highlights = zones.collect();
        Self { info: info.clone(), position, traces: Vec::new(), highlights, frame: Frame::Whole }
    }

    pub fn mark(&mut self, kind: HighlightKind, hexes: impl IntoIterator<Item = Hex>) {
        for hex in hexes {
            if self
                .highlights
                .iter()
                .all(|it| it.hex != hex || matches!(it.kind, HighlightKind::Zone(_)))
            {
                self.highlights.push(Highlight { hex, kind });
            }
        }
    }

    /// Closes in on the marked hexes, unless they are too far apart for that.
    pub fn zoom_to_marks(&mut self) {
        let hexes = || self.highlights.iter().map(|highlight| highlight.hex);
        let span = |of: fn(Hex) -> i16| Some((hexes().map(of).min()?, hexes().map(of).max()?));
        if let Some(((left, right), (top, bottom))) = span(Hex::column).zip(span(Hex::row)) {
            let radius = ((right - left).max(bottom - top) + 1) / 2 + 1;
            let centre = Hex::at(left.midpoint(right), top.midpoint(bottom));
            if radius <= 7 {
                self.frame = Frame::Zoom { centre, radius: radius.max(3) as u8 };
            }
        }
    }
}

impl View {
    /// The battle as it is now, with arrows for [`App::unposted`] entries.
    pub fn map(&self, unposted: &[Entry]) -> Map {
        let mut map = Map::new(self.info(), self.position.clone());
        map.traces = traces(
            self.info(),
            &Log::new(unposted.first().map_or(0, |it| it.number), unposted).in_effect(),
            &map.position,
        );
        map
    }
}

impl App {
    pub async fn draw(&self, map: Map) -> Result<Picture, AppError> {
        let (renderer, pool) = (Arc::clone(&self.renderer), self.limits.pool_for(&map.info, 0));
        let draw = move || {
            let Map { info, position, traces, highlights, frame } = &map;
            let scene =
                Scene { title: &info.title, board: &info.board, position, traces, highlights };
            let png = renderer.png(&scene, *frame).map_err(AppError::internal)?;
            Ok(Picture { png, alt_text: alt_text(&scene, *frame) })
        };
        pool.run(draw).await
    }

    /// The key to the map's symbols. It never changes, so it is drawn once.
    pub async fn legend(&self) -> Result<Picture, AppError> {
        static PNG: OnceCell<Vec<u8>> = OnceCell::const_new();
        let renderer = Arc::clone(&self.renderer);
        let draw = move || renderer.legend_png().map_err(AppError::internal);
        let png = PNG.get_or_try_init(|| self.limits.usual_work.run(draw)).await?.clone();
        let alt_text = "A key to the counters, marks, arrows and terrain of the map.".to_owned();
        Ok(Picture { png, alt_text })
    }
}
