//! What the editor offers, and what a battle can be begun from.

use std::sync::LazyLock;

use axum::Json;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize};

use super::Author;
use crate::ai::Skill;
use crate::board::Ground;
use crate::render::vector;
use crate::rules::RuleSet;
use crate::scenario;
use crate::scenario::editor::{self, Brush, Edit};
use crate::scenario::pick_up::PickUp;
use crate::web::Site;
use crate::web::error::WebError;

static BRUSHES: LazyLock<Vec<Swatch>> = LazyLock::new(|| {
    let swatch = |brush: Brush| Swatch {
        brush,
        name: brush.name(),
        svg: vector::swatch(brush.over(Ground::default())),
    };
    Brush::all().map(swatch).collect()
});

#[derive(Serialize)]
struct Swatch {
    brush: Brush,
    name: String,
    svg: String,
}

#[derive(Serialize)]
pub struct Setup {
    /// What was last edited with this link.
    text: Option<String>,
    /// The number and the title of each of this person's other battles in the editor.
    earlier: Vec<(i64, String)>,
    rules: Vec<(RuleSet, &'static str)>,
    /// Each with its title and its rules.
    built_in: Vec<(&'static str, &'static str, RuleSet)>,
    kept: Vec<(String, String)>,
    brushes: &'static [Swatch],
    strengths: Vec<(Skill, &'static str)>,
    is_hosted: bool,
    can_keep: bool,
    /// The name of the file that Save writes, and the text that it holds.
    file: Option<(String, Option<String>)>,
}

impl Author {
    /// The server that keeps this person's scenarios.
    pub fn server(&self) -> Option<u64> {
        self.link.place.server.filter(|_| matches!(self.web.site, Site::Hosted))
    }
}

pub async fn setup(author: Author) -> Result<Json<Setup>, WebError> {
    author
        .queued(|author| async move {
            let (app, link) = (&author.web.app, &author.link);
            let kept = match author.server() {
                Some(server) => app.scenarios(server).await?,
                None => Vec::new(),
            };
            Ok(Json(Setup {
                text: app.work(link).await?,
                earlier: app.other_work(link).await?,
                rules: RuleSet::ALL.map(|it| (it, it.name())).into(),
                built_in: scenario::built_in()
                    .iter()
                    .map(|it| (it.id, &*it.title, it.rules))
                    .collect(),
                kept: kept.into_iter().map(|it| (it.name, it.title)).collect(),
                brushes: app.in_background(|| &BRUSHES[..]).await?,
                strengths: Skill::ALL.map(|it| (it, it.name())).into(),
                is_hosted: matches!(author.web.site, Site::Hosted),
                can_keep: author.server().is_some(),
                file: author.file().map(|file| (file.name(), file.text())),
            }))
        })
        .await
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Start {
    Blank(RuleSet),
    Generated(RuleSet),
    BuiltIn(String),
    Kept(String),
    Earlier(i64),
    /// In base 64.
    File(String),
}

/// Gives the text to edit.
pub async fn start(author: Author, Json(start): Json<Start>) -> Result<Json<String>, WebError> {
    author
        .queued(|author| async move {
            let app = &author.web.app;
            let file = match start {
                Start::Blank(rules) => Some(editor::blank(rules).into()),
                Start::Generated(rules) => {
                    let generate = Edit::Generate { number: PickUp::chance_board() };
                    Some(editor::apply(&editor::blank(rules), generate)?.text.into())
                }
                Start::BuiltIn(id) => scenario::find(&id).map(|it| it.text.into()),
                Start::Kept(name) => {
                    app.scenario_file(author.server().ok_or(WebError::NotFound)?, &name).await?
                }
                Start::Earlier(number) => {
                    app.other_file(&author.link, number).await?.map(Into::into)
                }
                Start::File(file) => STANDARD.decode(file).ok(),
            };
            let file: Vec<u8> = file.ok_or(WebError::NotFound)?;
            Ok(Json(app.in_background(move || editor::open(&file)).await??))
        })
        .await
}
