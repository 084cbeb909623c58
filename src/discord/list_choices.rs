//! A player's own army list, and the menus that ask what it leaves to the player.

use poise::serenity_prelude::ButtonStyle;
use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;

use super::commands::pick_up::{self, Errand};
use super::control::{Control, Rows};
use super::error::DiscordError;
use super::message::MAX_ROWS;
use super::request::Request;
use super::respond::Reply;
use super::tabletop;
use crate::rules::RuleSet;
use crate::scenario::army::{self, List};

/// As it was given, with the answers so far.
#[derive(Clone, Serialize, Deserialize)]
pub struct OwnList {
    #[serde(with = "hex")]
    bytes: Vec<u8>,
    rules: RuleSet,
    answers: Vec<Option<usize>>,
    /// The army's name, if the list has no title.
    pub untitled: String,
}

/// What the list is for.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    /// It is on the roster already, under this name.
    Roster(String),
    PickUp(Errand),
}

impl OwnList {
    /// `file_name` may be empty.
    pub fn new(bytes: Vec<u8>, rules: RuleSet, file_name: &str) -> Self {
        let stem =
            army::tidy_name(&file_name.split('.').next().unwrap_or_default().replace('_', " "));
        let untitled = if stem.is_empty() { "Army".to_owned() } else { stem };
        Self { bytes, rules, answers: Vec::new(), untitled }
    }

    pub async fn read(&self) -> Result<List, DiscordError> {
        let Self { bytes, rules, answers, .. } = self.clone();
        let list = spawn_blocking(move || army::read_choosing(&bytes, rules, &answers)).await?;
        list.map_err(|faults| {
            DiscordError::quoting(format!(
                "That list cannot be read, so nothing was added.\n{faults}"
            ))
        })
    }

    /// Keeps it for a day, under the request's id.
    pub async fn keep(
        &self,
        request: &Request<'_>,
        purpose: &Purpose,
    ) -> Result<u64, DiscordError> {
        let key = request.draft_key(request.caller.request);
        request.app.open_draft(key, &(self, purpose)).await?;
        Ok(key.id)
    }

    /// If there are more choices than a message holds, those that are answered make way.
    pub fn menus(&self, draft: u64, list: &List, confirm: Option<&str>) -> Rows {
        let is_answered =
            |index: u8| self.answers.get(usize::from(index)).is_some_and(Option::is_some);
        let mut choices = Vec::from_iter((0..=u8::MAX).zip(&list.choices));
        choices.sort_by_key(|&(index, _)| is_answered(index));
        choices.truncate(MAX_ROWS - 1);
        choices.sort_by_key(|&(index, _)| index);
        let mut rows = Rows::default();
        for (index, choice) in choices {
            let options = (0..).zip(&choice.answers).map(|(answer, label)| {
                Control::Choose(draft, Some((index, answer))).option(label, None)
            });
            rows.menu(
                if is_answered(index) { &choice.answers[choice.taken] } else { &choice.question },
                options,
            );
        }
        rows.buttons(
            confirm.map(|label| Control::Choose(draft, None).button(label, ButtonStyle::Success)),
        );
        rows
    }
}

/// `answer` is a choice and its answer. With none, the player has finished.
pub async fn chosen(
    request: &Request<'_>,
    draft: u64,
    answer: Option<(u8, u8)>,
) -> Result<Reply, DiscordError> {
    let note = |(own, _): &mut (OwnList, Purpose)| {
        let Some((choice, answer)) = answer else { return };
        own.answers.resize(own.answers.len().max(usize::from(choice) + 1), None);
        own.answers[usize::from(choice)] = Some(answer.into());
    };
    let kept = request.app.change_draft(request.draft_key(draft), note).await?;
    let (own, purpose) = kept.ok_or_else(|| {
        DiscordError::user("Only whoever gave that list can choose, and only for a day.")
    })?;
    match purpose {
        Purpose::Roster(name) => tabletop::relist(request, draft, &own, &name).await,
        Purpose::PickUp(errand) if answer.is_none() => errand.finish(request, &own).await,
        Purpose::PickUp(_) => Ok(Reply::Update(pick_up::questions(draft, &own, own.read().await?))),
    }
}
