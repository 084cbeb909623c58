//! All that the page shows of a battle when nothing is selected. It is made only from a view.

use itertools::Itertools;
use serde::Serialize;
use tokio::task::spawn_blocking;

use super::page::report_path;
use super::screen::{self, Label, Query, Screen};
use super::steps::{Step, steps};
use super::{Site, Web};
use crate::app::{AppError, Map, View};
use crate::board::{Counter, PerSide, Side, UnitId};
use crate::hex::Hex;
use crate::referee::Stage;
use crate::render::vector::{self, Piece};
use crate::render::{round_name, standing};

#[derive(Serialize)]
pub struct State {
    tag: String,
    /// The length of the record.
    length: u32,
    /// The same, at the viewer's last move.
    last_moved: Option<u32>,
    /// A pick-up challenge gets a new field when it is accepted.
    is_challenge: bool,
    has_lobby: bool,
    report: Option<String>,
    picture: Picture,
    /// The units that the viewer can give orders to now.
    ready: Vec<UnitId>,
    /// The arrows of the viewer's written orders, and when each that is on its way will arrive.
    orders: Vec<Piece>,
    arrivals: Vec<Label>,
    news: Vec<String>,
    /// What has happened since the page was last drawn.
    steps: Vec<Step>,
    screen: Screen,
}

/// The map and its header.
#[derive(Serialize)]
pub struct Picture {
    title: String,
    round: String,
    armies: PerSide<Army>,
    pieces: Vec<Piece>,
    units: Vec<Unit>,
}

#[derive(Serialize)]
struct Army {
    name: String,
    player: String,
    standing: String,
    left: u16,
    total: u16,
}

#[derive(Serialize)]
struct Unit {
    id: UnitId,
    hex: Hex,
    /// For a screen reader.
    name: String,
    is_general: bool,
}

fn describe(counter: &Counter) -> String {
    let marks = counter.marks;
    let marks = [
        (marks.disordered, ", disordered"),
        (marks.moved, ", has moved"),
        (marks.opportunity, ", on opportunity"),
        (marks.routing, ", routing"),
        (marks.hidden, ", hidden"),
    ];
    let marks = marks.iter().filter(|(is_set, _)| *is_set).map(|(_, words)| words).join("");
    format!("facing {}, strength {}{marks}", counter.facing, counter.ranks.iter().join(" and "))
}

impl Picture {
    pub fn new(view: &View, map: &Map) -> Self {
        let (info, position) = (view.info(), &map.position);
        let army = |side: Side| {
            let army = &position.armies[side];
            Army {
                name: army.name.clone(),
                player: view.teams[side].seats().map(|seat| seat.name()).unique().join(", "),
                standing: standing(position, side),
                left: army.breaks_at.saturating_sub(army.lost),
                total: army.breaks_at,
            }
        };
        let unit = |id, side: Side, hex, details: Option<String>| Unit {
            id,
            hex,
            is_general: details.is_none(),
            name: format!(
                "{id} {}, {}, {}",
                info.unit_name(id),
                info.armies[side].name,
                details.as_deref().unwrap_or("general")
            ),
        };
        let counters =
            position.counters.iter().map(|it| unit(it.id, it.side, it.hex, Some(describe(it))));
        let generals = position.generals.iter().map(|it| unit(it.id, it.side, it.hex, None));
        Self {
            title: info.title.clone(),
            round: round_name(position),
            armies: PerSide::from_fn(army),
            pieces: vector::field(&map.scene()),
            units: counters.chain(generals).collect(),
        }
    }
}

fn written_orders(view: &View) -> (Vec<Piece>, Vec<Label>) {
    let (arrows, mut map) = (view.written_arrows(), view.map(&[]));
    if arrows.is_empty() {
        return Default::default();
    }
    let arrivals = arrows.iter().filter_map(|arrow| {
        Some(Label {
            hex: arrow.hex,
            text: format!("✉ {}", view.info().words.round.numbered(arrow.due?)),
        })
    });
    let arrivals = arrivals.collect();
    map.traces = arrows.into_iter().filter_map(|arrow| arrow.trace).collect();
    (vector::marks(&map.scene()), arrivals)
}

impl State {
    pub async fn new(web: &Web, view: View, seen: Option<u32>) -> Result<Self, AppError> {
        let mut news = web.app.news(&view).await?;
        let missed = web.app.entries_since(&view, seen.unwrap_or(view.length)).await?;
        let screen = screen::answer(&web.app, view.clone(), Query::Home).await?;
        let has_lobby = matches!(web.site, Site::Local { .. });
        let draw = move || {
            let (orders, arrivals) = written_orders(&view);
            if !orders.is_empty() {
                // Arrows for the last moves would be taken for orders.
                news.map.traces.retain(|trace| !trace.is_an_arrow());
            }
            let takes_orders = view.ordering_side().is_ok();
            Self {
                tag: view.tag(),
                length: view.length,
                last_moved: view.player.as_ref().and_then(|player| player.last_moved),
                is_challenge: matches!(view.stage, Stage::Challenge(_)),
                has_lobby,
                report: report_path(&view),
                picture: Picture::new(&view, &news.map),
                ready: view.player.filter(|_| takes_orders).map(|it| it.ready).unwrap_or_default(),
                orders,
                arrivals,
                news: news.lines,
                steps: steps(&missed),
                screen,
            }
        };
        Ok(spawn_blocking(draw).await?)
    }
}
