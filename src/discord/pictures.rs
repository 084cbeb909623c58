//! Maps as attachments, drawn off the async threads.

use std::sync::Arc;

use poise::serenity_prelude::CreateAttachment;

use super::error::DiscordError;
use super::message::picture;
use super::{Bot, studio};
use crate::board::{Position, Side, Trace};
use crate::hex::Hex;
use crate::render::{Frame, Highlight, HighlightKind, Scene, alt_text};
use crate::rules::ScenarioInfo;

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

    pub async fn draw(self, bot: &Bot) -> Result<CreateAttachment, DiscordError> {
        let renderer = Arc::clone(&bot.renderer);
        let studio = studio::for_maps_of(&self.info);
        studio
            .run(move || {
                let Self { info, position, traces, highlights, frame } = &self;
                let scene =
                    Scene { title: &info.title, board: &info.board, position, traces, highlights };
                let png = renderer.png(&scene, *frame).map_err(DiscordError::internal)?;
                Ok(picture(png, "map.png", &alt_text(&scene, *frame)))
            })
            .await
    }
}
