//! The scenario editor's requests. The page sends the file's text with each, so one that is sent
//! twice does no harm, and to undo is to send an earlier text.

mod file;
mod finish;
mod start;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use axum::extract::{DefaultBodyLimit, FromRequestParts};
use axum::http::request::Parts;
use axum::routing::{get, post};
use axum::{Json, Router};
use serde::{Deserialize, Serialize};

pub use self::file::{EditedFile, SaveError};
use super::api::Ground;
use super::error::WebError;
use super::{Web, guard};
use crate::app::EditorLink;
use crate::board::Side;
use crate::render::vector::{self, Art, Piece};
use crate::render::{Highlight, HighlightKind, Scene};
use crate::scenario::editor::{self, Edit, Edited, Overview};
use crate::scenario::{self, text::Undecodable};

/// A file, and an army list in base 64.
const MAX_BODY_BYTES: usize = 3 * scenario::MAX_BYTES;

/// What comes before a link's fragment in the editor's address.
pub const PAGE: &str = "edit";

pub fn routes() -> Router<Arc<Web>> {
    Router::new()
        .route("/setup", get(start::setup))
        .route("/start", post(start::start))
        .route("/art", post(art))
        .route("/edit", post(edit))
        .route("/balance", post(finish::balance))
        .route("/play", post(finish::play))
        .route("/keep", post(finish::keep))
        .route("/save", post(finish::save))
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
}

/// Somebody who has shown a valid link to the editor, and is within its quota.
struct Author {
    web: Arc<Web>,
    link: EditorLink,
}

impl FromRequestParts<Arc<Web>> for Author {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, web: &Arc<Web>) -> Result<Self, WebError> {
        let token = guard::token(parts).ok_or(WebError::UnknownEditorLink)?;
        let link = web.app.editor_link(token).await?.ok_or(WebError::UnknownEditorLink)?;
        web.quotas.request(link.id)?;
        Ok(Self { web: Arc::clone(web), link })
    }
}

impl Author {
    /// In the same queue as this person's requests from Discord. It is a task, so that it keeps its
    /// place there even if the connection drops.
    async fn queued<T: Send + 'static, F: Future<Output = Result<T, WebError>> + Send>(
        self,
        job: impl FnOnce(Self) -> F + Send + 'static,
    ) -> Result<T, WebError> {
        let task = tokio::spawn(async move {
            let _permit = self.web.app.limits.request(self.link.place, self.link.person.id).await?;
            job(self).await
        });
        task.await?
    }
}

async fn art(author: Author, Json(art): Json<Vec<Art>>) -> Result<Json<Vec<String>>, WebError> {
    /// More than the page asks for at once.
    const MOST: usize = 1000;
    let draw = move || Json(art.iter().take(MOST).map(Art::svg).collect());
    author.queued(|author| async move { Ok(author.web.app.in_background(draw).await?) }).await
}

#[derive(Deserialize)]
struct Change {
    text: String,
    edit: Option<Edit>,
    /// The tag of the ground that the page has.
    ground: Option<String>,
}

#[derive(Serialize)]
struct Shown {
    #[serde(flatten)]
    edited: Edited,
    #[serde(flatten)]
    overview: Overview,
    pieces: Vec<Piece>,
    ground_tag: String,
    /// Only if it is new to the page.
    ground: Option<Ground>,
}

impl Shown {
    fn after(text: String, edit: Option<Edit>) -> Result<Self, editor::EditError> {
        let edited = match edit {
            _ if text.len() > scenario::MAX_BYTES => return Err(Undecodable::TooLarge.into()),
            Some(edit) => editor::apply(&text, edit)?,
            None => Edited::unchanged(text),
        };
        let overview = Overview::of(&edited.text);
        let Overview { board, position, zones, .. } = &overview;
        let zone = |side| {
            zones[side].iter().map(move |&hex| Highlight { hex, kind: HighlightKind::Zone(side) })
        };
        let highlights: Vec<_> = Side::BOTH.into_iter().flat_map(zone).collect();
        let pieces = vector::field(&Scene {
            title: "",
            board,
            position,
            traces: &[],
            highlights: &highlights,
        });
        let mut hasher = DefaultHasher::new();
        board.hash(&mut hasher);
        Ok(Self { edited, overview, pieces, ground_tag: hasher.finish().to_string(), ground: None })
    }
}

async fn edit(author: Author, Json(change): Json<Change>) -> Result<Json<Shown>, WebError> {
    author
        .queued(|Author { web, link }| async move {
            let mut shown =
                web.app.in_background(|| Shown::after(change.text, change.edit)).await??;
            web.app.keep_work(&link, &shown.overview.title, &shown.edited.text).await?;
            if change.ground.as_ref() != Some(&shown.ground_tag) {
                let board = &shown.overview.board;
                shown.ground = Some(Ground::new(web.app.ground_of(board.clone()).await?, board));
            }
            Ok(Json(shown))
        })
        .await
}
