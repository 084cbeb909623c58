//! Maps, drawn off the async threads.

use std::sync::Arc;

use tokio::sync::OnceCell;

use super::{App, AppError, View};
use crate::board::{Position, Side, Trace};
use crate::hex::Hex;
use crate::record::{Entry, EntryKind, Log};
use crate::render::{Frame, Highlight, HighlightKind, Scene, alt_text, vector};
use crate::rules::{Event, ScenarioInfo};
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

    /// The map of a post: `entries` are those in effect, and `position` is where they led.
    ///
    /// It shows the whole field at the start, at the end and after each round. Where both sides
    /// move at once every post is a round, so those close in as an activation does.
    pub fn of_activation(info: &ScenarioInfo, entries: &[&Entry], position: Position) -> Self {
        let mut map = Self::new(info, position);
        map.traces = traces(info, entries, &map.position);
        let events = || entries.iter().flat_map(|entry| &entry.events);
        match events().next_back() {
            _ if entries.iter().any(|entry| entry.kind == EntryKind::Began) => {}
            Some(Event::Deployed { .. } | Event::Ended { .. }) => {}
            Some(Event::ActivationEnded { .. }) if has_round_ended(events(), &map.position) => {}
            Some(Event::RoundEnded { .. }) if map.traces.is_empty() => {
                map.frame =
                    Frame::around(&info.board, map.position.counters.iter().map(|it| it.hex));
            }
            _ => map.focus(),
        }
        map
    }

    /// A hex keeps the first mark that it is given, and may have a number as well.
    pub fn mark(&mut self, kind: HighlightKind, hexes: impl IntoIterator<Item = Hex>) {
        let is_number = |kind| matches!(kind, HighlightKind::Numbered(_));
        let clashes =
            |old| !matches!(old, HighlightKind::Zone(_)) && is_number(old) == is_number(kind);
        for hex in hexes {
            if !self.highlights.iter().any(|old| old.hex == hex && clashes(old.kind)) {
                self.highlights.push(Highlight { hex, kind });
            }
        }
    }

    /// Closes in on the highlights and the traces, as [`Frame::on_marks`] chooses.
    pub fn focus(&mut self) {
        self.frame = Frame::on_marks(&self.scene());
    }

    pub fn scene(&self) -> Scene<'_> {
        let Self { info, position, traces, highlights, .. } = self;
        Scene { title: &info.title, board: &info.board, position, traces, highlights }
    }
}

/// After a round's last activation the position is already that of the next round, in which
/// nobody has moved. The event that says so belongs to the next post.
fn has_round_ended<'a>(mut events: impl Iterator<Item = &'a Event>, position: &Position) -> bool {
    let is_its_first = events.any(|event| *event == Event::RoundBegan { round: position.round });
    !is_its_first && position.counters.iter().all(|counter| !counter.marks.moved)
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
            let png = renderer.png(&map.scene(), map.frame).map_err(AppError::internal)?;
            Ok(Picture { png, alt_text: alt_text(&map.scene(), map.frame) })
        };
        pool.run(draw).await
    }

    /// The empty field, for a browser.
    pub async fn ground(&self, view: &View) -> Result<vector::Ground, AppError> {
        let board = view.info().board.clone();
        self.limits.pool_for(view.info(), 0).run(move || Ok(vector::ground(&board))).await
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::tests::fought;
    use crate::scenario;

    #[test]
    fn the_whole_field_is_shown_first_last_and_when_the_round_changes() {
        let (record, _) = fought("first-battle", 1);
        let moments = record.moments();
        let frame = |index: usize| {
            let moment = &moments[index];
            let mut map =
                Map::of_activation(&record.info, &moment.entries, moment.position.clone());
            let posted = map.frame;
            map.focus();
            (posted, map.frame)
        };
        for index in 0..moments.len() {
            let is_an_end = index == 0 || index + 1 == moments.len();
            let is_whole =
                is_an_end || moments[index].position.round > moments[index - 1].position.round;
            let (posted, focused) = frame(index);
            assert_eq!(posted, if is_whole { Frame::Whole } else { focused }, "map {index}");
        }
        assert!((0..moments.len()).any(|index| frame(index).0 != Frame::Whole));
    }

    #[test]
    fn a_hex_keeps_its_first_mark_and_its_first_number() {
        use HighlightKind::{Numbered, Selected, Threat};
        let battle = scenario::find("first-battle").unwrap().battle();
        let mut map = Map::new(battle.info(), battle.position());
        for kind in [Threat, Numbered(1), Selected, Numbered(2)] {
            map.mark(kind, [Hex::at(3, 3)]);
        }
        assert_eq!(Vec::from_iter(map.highlights.iter().map(|it| it.kind)), [Threat, Numbered(1)]);
    }
}
