//! What the page offers at one moment: words, buttons, marks on the map, and what each tap does.

mod card;
mod home;
mod menu;
mod review;
mod selection;
mod suggestion;

use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;

use self::selection::Selection;
use super::play::Play;
use crate::app::{App, AppError, Map, View};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::referee::RequestError;
use crate::render::vector::{self, Piece};
use crate::text::Markup;
use crate::text::capitalised;

/// The page shows the same few marks as Discord does: bold, code and small print.
const MARKUP: Markup = Markup::Discord;

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Query {
    Home,
    /// On a hex that is not lit. `unit` is the one under the finger.
    Tap {
        selection: Selection,
        hex: Hex,
        unit: Option<UnitId>,
    },
    Select(Selection),
    Review {
        selection: Selection,
        verb: String,
    },
    AllForward,
    Card(UnitId),
    Suggestion,
    Threats,
    Menu,
    Briefing,
    Resign(Side),
}

#[derive(Debug, Clone, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Look(Query),
    Play(Play),
}

impl From<Query> for Action {
    fn from(query: Query) -> Self {
        Self::Look(query)
    }
}

impl From<Play> for Action {
    fn from(play: Play) -> Self {
        Self::Play(play)
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Style {
    Plain,
    Main,
    /// It ends something.
    Final,
    /// A choice that is in force.
    Pressed,
}

#[derive(Debug, Serialize)]
pub struct Button {
    label: String,
    style: Style,
    action: Action,
}

impl Button {
    pub fn new(label: impl Into<String>, action: impl Into<Action>) -> Self {
        Self { label: label.into(), style: Style::Plain, action: action.into() }
    }

    pub fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    fn pressed_if(self, is_pressed: bool) -> Self {
        if is_pressed { self.styled(Style::Pressed) } else { self }
    }

    fn close() -> Self {
        Self::new("Close", Query::Home)
    }
}

/// A list that drops down.
#[derive(Debug, Serialize)]
struct Menu {
    label: String,
    items: Vec<Button>,
}

/// A lit hex.
#[derive(Debug, Serialize)]
struct Tap {
    hex: Hex,
    /// What it does, for a screen reader and a pointer.
    name: String,
    action: Action,
}

#[derive(Debug, Serialize)]
pub struct Label {
    pub hex: Hex,
    pub text: String,
}

#[derive(Debug, Default, Serialize)]
pub struct Screen {
    title: String,
    notes: Vec<String>,
    /// Unix time at which the decision is taken for the player.
    deadline: Option<i64>,
    buttons: Vec<Button>,
    menus: Vec<Menu>,
    /// One for each way that the selection can face, clockwise from north.
    facings: Vec<Button>,
    marks: Vec<Piece>,
    labels: Vec<Label>,
    taps: Vec<Tap>,
    /// The page sends it back with a tap on a hex that is not lit.
    selection: Selection,
    /// The hexes to bring into sight.
    focus: Vec<Hex>,
}

impl Screen {
    fn titled(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    fn show(&mut self, map: &Map) {
        self.marks = vector::marks(&map.scene());
    }

    fn add_menu(&mut self, label: impl Into<String>, items: impl IntoIterator<Item = Button>) {
        let items = Vec::from_iter(items);
        if !items.is_empty() {
            self.menus.push(Menu { label: label.into(), items });
        }
    }

    /// A hex keeps the first action that it is given.
    fn add_tap(&mut self, hex: Hex, name: String, action: impl Into<Action>) {
        if self.taps.iter().all(|tap| tap.hex != hex) {
            self.taps.push(Tap { hex, name, action: action.into() });
        }
    }
}

pub async fn answer(app: &App, view: View, query: Query) -> Result<Screen, AppError> {
    if let Query::Suggestion = query {
        return suggestion::screen(&view).await;
    }
    let hint = match (&query, view.expect_question()) {
        (Query::Home | Query::Tap { .. }, Ok(open)) => app.hint(&view, open).await?,
        _ => None,
    };
    let compose = move || -> Result<Screen, RequestError> {
        let home = || home::screen(&view, hint);
        match query {
            Query::Home | Query::Suggestion => Ok(home()),
            Query::Tap { selection, hex, unit } => selection.tap(&view, hex, unit, home),
            Query::Select(selection) => selection.screen(&view),
            Query::Review { selection, verb } => review::screen(&view, &selection, &verb),
            Query::AllForward => review::all_forward(&view),
            Query::Card(unit) => card::screen(&view, unit),
            Query::Threats => card::threats(&view),
            Query::Menu => Ok(menu::screen(&view)),
            Query::Briefing => Ok(menu::briefing(&view)),
            Query::Resign(side) => Ok(menu::resign(&view, side)),
        }
    };
    Ok(spawn_blocking(compose).await??)
}
