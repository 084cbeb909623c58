//! What is done with a finished battle: testing it, playing it and keeping it.

use axum::Json;
use axum::response::IntoResponse;
use axum::response::sse::{Event, Sse};
use futures_util::stream;
use serde::Deserialize;
use tokio::sync::watch;
use tokio::task::spawn_blocking;

use super::{Author, EditedFile};
use crate::ai::Skill;
use crate::app::AppError;
use crate::board::Side;
use crate::rules::Battle;
use crate::scenario;
use crate::web::error::WebError;
use crate::web::lobby;

#[derive(Deserialize)]
pub struct File {
    text: String,
}

impl Author {
    async fn read(&self, text: String) -> Result<Battle, WebError> {
        let battle = self.web.app.in_background(move || scenario::read(text.as_bytes())).await?;
        battle.map_err(|_| WebError::HasProblems)
    }

    pub fn file(&self) -> Option<&EditedFile> {
        self.web.edited_file.as_ref().filter(|file| file.is_for(&self.link))
    }
}

/// Each event is the results so far. The test stops when the page stops listening.
pub async fn balance(
    author: Author,
    Json(file): Json<File>,
) -> Result<impl IntoResponse, WebError> {
    let (app, place) = (author.web.app.clone(), author.link.place);
    let battle = author.queued(|author| async move { author.read(file.text).await }).await?;
    let mut test = app.begin_balance_test(place, battle).await?;
    let (sender, receiver) = watch::channel(test.so_far.clone());
    // In a task, so that a page that reads nothing cannot keep the test's place.
    tokio::spawn(async move {
        while let Some(next) =
            app.continue_balance_test(test).await.inspect_err(|it| drop(it.words()))?
        {
            if sender.send(next.so_far.clone()).is_err() {
                break;
            }
            test = next;
        }
        Ok::<_, AppError>(())
    });
    let events = stream::unfold(receiver, |mut receiver| async move {
        receiver.changed().await.ok()?;
        let event = Event::default().json_data(&*receiver.borrow_and_update());
        Some((event, receiver))
    });
    // Without the header, nginx holds events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events)))
}

#[derive(Deserialize)]
pub struct Play {
    text: String,
    side: Side,
    /// With no computer, the author has both sides.
    computer: Option<Skill>,
}

/// Gives the end of the battle's address.
pub async fn play(author: Author, Json(play): Json<Play>) -> Result<Json<String>, WebError> {
    author
        .queued(move |author| async move {
            let (battle, Author { web, link }) = (author.read(play.text).await?, author);
            let hosted = lobby::alone(&web, battle, &link.person, play.side, play.computer);
            Ok(Json(web.app.open_from_editor(&link, hosted).await?.fragment()))
        })
        .await
}

#[derive(Deserialize)]
pub struct Keep {
    text: String,
    name: String,
}

/// Gives the name that the server keeps it under.
pub async fn keep(author: Author, Json(keep): Json<Keep>) -> Result<Json<String>, WebError> {
    author
        .queued(|author| async move {
            let server = author.server().ok_or(WebError::NotFound)?;
            let (battle, caller) = (author.read(keep.text.clone()).await?, author.link.caller());
            let names = (keep.name.as_str(), battle.info().title.as_str());
            Ok(Json(
                author.web.app.keep_scenario(server, &caller, names, keep.text.as_bytes()).await?,
            ))
        })
        .await
}

/// Even a file with problems is saved.
pub async fn save(author: Author, Json(file): Json<File>) -> Result<Json<()>, WebError> {
    spawn_blocking(move || Ok(Json(author.file().ok_or(WebError::NotFound)?.save(&file.text)?)))
        .await?
}
