//! The requests that change nothing.

use std::convert::Infallible;

use axum::Json;
use axum::extract::Query;
use axum::response::IntoResponse;
use axum::response::sse::{Event, KeepAlive, Sse};
use futures_util::stream;
use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;

use super::error::WebError;
use super::guard::Visitor;
use super::screen::{self, Screen};
use super::state::{Picture, State};
use crate::app::{AppError, Moment, Subscription, View, Which};
use crate::board::Board;
use crate::hex::Hex;
use crate::render::vector::{self, Art};

/// Does a job in the visitor's queue. It is a task, so that it keeps its place there and is
/// finished even if the connection drops.
pub async fn queued<T: Send + 'static, F: Future<Output = Result<T, AppError>> + Send>(
    visitor: Visitor,
    job: impl FnOnce(Visitor, View) -> F + Send + 'static,
) -> Result<Json<T>, WebError> {
    let task = tokio::spawn(async move {
        let _permit = visitor.permit().await?;
        let view = visitor.view().await?;
        job(visitor, view).await
    });
    Ok(Json(task.await??))
}

#[derive(Serialize)]
pub struct Ground {
    #[serde(flatten)]
    picture: vector::Ground,
    rows: Vec<Vec<Cell>>,
}

#[derive(Serialize)]
struct Cell {
    hex: Hex,
    at: [i32; 2],
    ground: String,
}

impl Ground {
    pub fn new(picture: vector::Ground, board: &Board) -> Self {
        Self { picture, rows: cells(board) }
    }
}

fn cells(board: &Board) -> Vec<Vec<Cell>> {
    let cell = |hex| {
        let hill = if board.height(hex) > 0 { ", hill" } else { "" };
        Cell {
            hex,
            at: vector::centre_of(hex),
            ground: board.terrain(hex).name().to_owned() + hill,
        }
    };
    let row = |row: u8| (0..board.columns()).map(move |it| cell(Hex::at(it.into(), row.into())));
    (0..board.rows()).map(|it| row(it).collect()).collect()
}

pub async fn ground(visitor: Visitor) -> Result<Json<Ground>, WebError> {
    queued(visitor, |visitor, view| async move {
        Ok(Ground::new(visitor.web.app.ground(&view).await?, &view.info().board))
    })
    .await
}

pub async fn art(
    visitor: Visitor,
    Json(art): Json<Vec<Art>>,
) -> Result<Json<Vec<String>>, WebError> {
    let _permit = visitor.permit().await?;
    Ok(Json(spawn_blocking(move || art.iter().map(Art::svg).collect()).await?))
}

#[derive(Deserialize)]
pub struct Since {
    /// The length of the record that the page shows.
    seen: Option<u32>,
}

pub async fn state(visitor: Visitor, Query(since): Query<Since>) -> Result<Json<State>, WebError> {
    queued(
        visitor,
        move |visitor, view| async move { State::new(&visitor.web, view, since.seen).await },
    )
    .await
}

/// Only the tag of each new view is sent, and the page then asks for the state. Even when a tag
/// comes can be a secret, so the stream ends with its link.
pub async fn events(visitor: Visitor) -> Result<impl IntoResponse, WebError> {
    let Visitor { web, link } = &visitor;
    let permit = web.quotas.stream(link)?;
    let subscription = web.app.subscribe(link.battle, Some(link.person.id));
    let next = async |(mut subscription, visitor, permit): (Subscription, Visitor, _)| {
        let tag = subscription.next().await.ok()?.tag();
        let is_valid = visitor.web.app.is_still_valid(&visitor.link).await;
        let event = Ok::<_, Infallible>(Event::default().data(tag));
        is_valid.then_some((event, (subscription, visitor, permit)))
    };
    let tags = stream::unfold((subscription, visitor, permit), next);
    // Without the header, nginx holds events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(tags).keep_alive(KeepAlive::default())))
}

#[derive(Serialize)]
pub struct Past {
    index: usize,
    count: usize,
    length: u32,
    picture: Picture,
    account: Vec<String>,
}

pub async fn moment(visitor: Visitor, Json(which): Json<Which>) -> Result<Json<Past>, WebError> {
    queued(visitor, move |visitor, view| async move {
        let Moment { index, count, length, map, account } =
            visitor.web.app.moment(&view, which).await?;
        Ok(Past { index, count, length, picture: Picture::new(&view, &map), account })
    })
    .await
}

pub async fn screen(
    visitor: Visitor,
    Json(query): Json<screen::Query>,
) -> Result<Json<Screen>, WebError> {
    queued(visitor, move |visitor, view| async move {
        screen::answer(&visitor.web.app, view, query).await
    })
    .await
}
