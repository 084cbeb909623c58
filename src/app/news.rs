//! What has happened: lately, and at any earlier map.

use serde::Deserialize;

use super::{App, AppError, Map, View};
use crate::record::{Entry, Log};
use crate::text::{Markup, account, lesson, summary, traces};

/// More than a few activations.
const MAX_ENTRIES: u32 = 300;
/// More than most activations.
const LOOK_BACK: u32 = 40;

pub struct News {
    /// The present position, with arrows.
    pub map: Map,
    pub lines: Vec<String>,
}

/// One of a battle's maps.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Which {
    /// Counted from 0. One past the end is the last.
    Index(usize),
    /// The last that was complete when the record was this long.
    Before(u32),
    /// The last before which a die was thrown.
    Latest,
}

pub struct Moment {
    pub index: usize,
    pub count: usize,
    /// The length of the record at that moment.
    pub length: u32,
    pub map: Map,
    /// With every die.
    pub account: Vec<String>,
}

impl App {
    /// The entries from this one on, unless they are too many to follow.
    pub async fn entries_since(&self, view: &View, first: u32) -> Result<Vec<Entry>, AppError> {
        match view.length.checked_sub(first) {
            Some(1..=MAX_ENTRIES) => self.entries(view.id, first..view.length).await,
            _ => Ok(Vec::new()),
        }
    }

    /// From the viewer's last move, or for a spectator from the last activation.
    pub async fn news(&self, view: &View) -> Result<News, AppError> {
        // Writing an order is a move, but one that must not hide the last round.
        let moved = view.player.as_ref().and_then(|player| player.last_moved);
        let moved = moved.filter(|_| !view.battle.capabilities().has_written_orders());
        let first = moved.map_or(view.posted.saturating_sub(LOOK_BACK), |it| it.min(view.posted));
        let first = first.max(view.length.saturating_sub(MAX_ENTRIES));
        let record = self.entries(view.id, first..view.length).await?;
        let chapters = Log::new(first, &record).chapters();
        let last_map = chapters.iter().rposition(|it| it.iter().any(|it| it.position.is_some()));
        let skipped = last_map.filter(|_| moved.is_none()).unwrap_or(0);
        let entries = chapters[skipped..].concat();

        let mut map = view.map(&[]);
        map.traces = traces(view.info(), &entries, &view.position);
        let mut lines = summary(view.info(), &entries, &view.position);
        if view.terms.is_lesson && moved.is_none() {
            lines = vec![lesson::OPENING.to_owned()];
        } else if view.terms.is_lesson {
            let record = self.entries(view.id, 0..first).await?;
            let mut posts = Log::new(0, &record).chapters();
            posts.push(entries);
            lines.extend(lesson::new_rules(&posts).iter().map(|rule| format!("📖 {rule}")));
        }
        Ok(News { map, lines })
    }

    pub async fn moment(&self, view: &View, which: Which) -> Result<Moment, AppError> {
        self.with_record(view, move |record, _| {
            let moments = record.moments();
            let length = |index: usize| moments[index].entries.last().map_or(0, |it| it.number + 1);
            let index = match which {
                Which::Index(index) => index.min(moments.len() - 1),
                Which::Latest => {
                    let has_dice = |entry: &&Entry| !entry.dice().is_empty();
                    moments.iter().rposition(|it| it.entries.iter().any(has_dice)).unwrap_or(0)
                }
                Which::Before(seen) => {
                    (0..moments.len()).rfind(|&it| length(it) <= seen).unwrap_or(0)
                }
            };
            let (moment, markup) = (&moments[index], Markup::Discord);
            let passages = account(&record.info, &moment.entries, markup);
            Ok(Moment {
                index,
                count: moments.len(),
                length: length(index),
                map: Map::of_activation(&record.info, &moment.entries, moment.position.clone()),
                account: passages.iter().flat_map(|passage| passage.lines(markup)).collect(),
            })
        })
        .await
    }
}
