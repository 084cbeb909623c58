//! A message as users see it.

use std::collections::BTreeSet;
use std::fmt::{self, Debug, Display};
use std::iter;
use std::time::Duration;

use axum::body::Bytes;
use serde_json::{Value, json};
use serenity::all::{AttachmentId, ChannelId, MessageFlags, MessageId, Timestamp, UserId};

use super::component::{self, Button, Control, Row, Select};
use super::embed::{self, Embed};
use super::people::Person;
use super::refusal::{Verdict, length};
use super::{ApiError, Ping};

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub id: MessageId,
    pub channel: ChannelId,
    pub content: String,
    pub embeds: Vec<Embed>,
    pub rows: Vec<Row<Control>>,
    pub attachments: Vec<Attachment>,
    /// Who was notified when it was posted. Edits notify nobody, not even those that fill in a
    /// deferred reply.
    pub pings: BTreeSet<Ping>,
    /// Whom it marks as mentioned now. Each edit decides that afresh.
    pub mentions: BTreeSet<Ping>,
    /// The one user who sees it, if it is ephemeral.
    pub only_for: Option<UserId>,
    pub stage: Stage,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    /// The placeholder of a deferred reply.
    Thinking,
    Posted,
    Edited(Timestamp),
}

#[derive(Clone, PartialEq)]
pub struct Attachment {
    pub id: AttachmentId,
    pub filename: String,
    pub alt_text: Option<String>,
    pub bytes: Bytes,
    pub url: String,
    pub(super) uploaded: Duration,
}

impl Message {
    pub(super) fn placeholder(id: MessageId, channel: ChannelId, only_for: Option<UserId>) -> Self {
        Self {
            id,
            channel,
            content: String::new(),
            embeds: Vec::new(),
            rows: Vec::new(),
            attachments: Vec::new(),
            pings: BTreeSet::new(),
            mentions: BTreeSet::new(),
            only_for,
            stage: Stage::Thinking,
        }
    }

    /// The content and the text of every embed, a line to each piece.
    pub fn text(&self) -> String {
        let pieces = iter::once(&self.content).chain(self.embeds.iter().flat_map(Embed::texts));
        let text =
            pieces.map(String::as_str).filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n");
        // A clickable command reads as the command itself.
        let mut parts = text.split("</");
        let start = parts.next().unwrap_or_default().to_owned();
        parts.fold(start, |text, part| match part.split_once(':').zip(part.split_once('>')) {
            Some(((command, _), (_, after))) => format!("{text}`/{command}`{after}"),
            None => format!("{text}</{part}"),
        })
    }

    /// Whether it asks the channel for something. Other posts have only buttons to look with.
    pub fn is_prompt(&self) -> bool {
        let asks = self.content.contains('▶')
            || self
                .buttons()
                .any(|it| it.label.as_ref().is_some_and(|it| it.starts_with("Accept")));
        self.only_for.is_none() && asks
    }

    pub fn buttons(&self) -> impl Iterator<Item = &Button> {
        self.controls().filter_map(|control| match control {
            Control::Button(button) => Some(button),
            Control::Select(_) => None,
        })
    }

    pub fn menus(&self) -> impl Iterator<Item = &Select> {
        self.controls().filter_map(|control| match control {
            Control::Select(select) => Some(select),
            Control::Button(_) => None,
        })
    }

    /// The button with this label or custom id.
    pub fn button(&self, name: &str) -> Option<&Button> {
        let name = Some(name);
        self.buttons().find(|it| it.label.as_deref() == name || it.custom_id.as_deref() == name)
    }

    /// The menu with this placeholder or custom id.
    pub fn menu(&self, name: &str) -> Option<&Select> {
        self.menus().find(|it| it.placeholder.as_deref() == Some(name) || it.custom_id == name)
    }

    fn controls(&self) -> impl Iterator<Item = &Control> {
        self.rows.iter().flat_map(|row| &row.components)
    }

    pub(super) fn check(&self) -> Verdict {
        length("content", &self.content, 0..=2000)?;
        embed::check(&self.embeds)?;
        component::check(&self.rows)?;
        let files = self.attachments.len();
        ApiError::TooManyAttachments.unless(files <= 10, format!("{files} files"))?;
        for file in &self.attachments {
            length("alt text", &file.alt_text, 0..=1024)?;
        }
        let is_empty = self.content.trim().is_empty()
            && self.embeds.is_empty()
            && self.rows.is_empty()
            && self.attachments.is_empty();
        ApiError::EmptyMessage.unless(!is_empty, "it has nothing to show")
    }

    /// The uploads that its embeds name but cannot show.
    pub(super) fn broken_images(&self) -> impl Iterator<Item = &str> {
        self.embeds.iter().flat_map(Embed::uploads).filter(|&name| {
            !self.attachments.iter().any(|file| file.filename == name && file.is_picture())
        })
    }

    pub(super) fn json(&self) -> Value {
        let mut flags = MessageFlags::empty();
        flags.set(MessageFlags::EPHEMERAL, self.only_for.is_some());
        flags.set(MessageFlags::LOADING, self.stage == Stage::Thinking);
        let edited = match self.stage {
            Stage::Edited(time) => Some(time),
            Stage::Thinking | Stage::Posted => None,
        };
        json!({
            "id": self.id,
            "channel_id": self.channel,
            "type": 0,
            "author": Person::bot().user_json(),
            "content": self.content,
            "embeds": self.embeds,
            "components": self.rows,
            "attachments": self.attachments.iter().map(Attachment::json).collect::<Vec<_>>(),
            "flags": flags,
            "timestamp": self.id.created_at(),
            "edited_timestamp": edited,
            "mention_everyone": self.pings.contains(&Ping::Everyone),
            "mentions": [],
            "mention_roles": [],
            "pinned": false,
            "tts": false,
        })
    }
}

impl Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.stage {
            Stage::Thinking => "Lictor is thinking",
            Stage::Posted => "Lictor",
            Stage::Edited(_) => "Lictor, edited",
        })?;
        self.only_for.iter().try_for_each(|user| write!(f, ", only for <@{user}>"))?;
        self.pings.iter().try_for_each(|ping| write!(f, ", pings {ping}"))?;
        self.content.lines().try_for_each(|line| write!(f, "\n  {line}"))?;
        for line in self.embeds.iter().flat_map(Embed::texts).flat_map(|text| text.lines()) {
            write!(f, "\n  | {line}")?;
        }
        self.attachments.iter().try_for_each(|file| write!(f, "\n  {file:?}"))?;
        for row in &self.rows {
            f.write_str("\n ")?;
            row.components.iter().try_for_each(|control| write!(f, " {control}"))?;
        }
        Ok(())
    }
}

impl Attachment {
    fn content_type(&self) -> &'static str {
        match self.filename.to_lowercase().rsplit('.').next() {
            Some("png") => "image/png",
            Some("jpg" | "jpeg") => "image/jpeg",
            Some("webp") => "image/webp",
            Some("gif") => "image/gif",
            _ => "application/octet-stream",
        }
    }

    fn is_picture(&self) -> bool {
        self.content_type().starts_with("image/")
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "id": self.id,
            "filename": self.filename,
            "description": self.alt_text,
            "content_type": self.content_type(),
            "size": self.bytes.len(),
            "url": self.url,
            "proxy_url": self.url,
        })
    }
}

/// Leaves the bytes out, which would drown a failed assertion.
impl Debug for Attachment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}, {} bytes", self.filename, self.bytes.len())?;
        self.alt_text.iter().try_for_each(|text| write!(f, ": {text}"))?;
        f.write_str(">")
    }
}
