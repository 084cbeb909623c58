//! A message, kept within Discord's limits, that pings nobody unless it says so.

use poise::serenity_prelude::{CreateActionRow, CreateAttachment};
use serde_json::{Value, json};

use super::links;
use crate::app::{App, AppError, Map};
use crate::referee::PersonId;

pub const MAX_CONTENT: usize = 2000;
pub const MAX_ROWS: usize = 5;
pub const MAX_BUTTONS: usize = 5;
pub const MAX_OPTIONS: usize = 25;
pub const MAX_LABEL: usize = 80;
/// Of a menu's option or a command's hint.
pub const MAX_OPTION_TEXT: usize = 100;
const MAX_PINGS: usize = 100;
const MAX_ALT_TEXT: usize = 1024;

#[derive(Debug, Clone, Default)]
pub struct Message {
    pub content: String,
    pub files: Vec<CreateAttachment>,
    pub rows: Vec<CreateActionRow>,
    pub ping: Vec<PersonId>,
}

/// Some of Discord's limits count UTF-16 units, and those are never fewer than characters.
pub fn length(text: &str) -> usize {
    text.encode_utf16().count()
}

/// `text`, with an ellipsis for its end if it is too long.
pub fn clip(text: &str, most: usize) -> String {
    if length(text) <= most {
        return text.to_owned();
    }
    let mut room = most.saturating_sub(1);
    let fits = |c: &char| room.checked_sub(c.len_utf16()).map(|left| room = left).is_some();
    text.chars().take_while(fits).chain(['…']).collect()
}

/// Packs paragraphs into as few messages as will hold them. Only an overlong one is divided.
pub fn paginate(paragraphs: impl IntoIterator<Item = String>) -> Vec<String> {
    let pieces = paragraphs.into_iter().flat_map(|paragraph| match length(&paragraph) {
        ..=MAX_CONTENT => vec![paragraph],
        _ => paragraph.lines().map(|line| clip(line, MAX_CONTENT)).collect(),
    });
    let mut messages: Vec<String> = Vec::new();
    for piece in pieces {
        match messages.last_mut() {
            Some(last) if length(last) + 1 + length(&piece) <= MAX_CONTENT => {
                last.extend(["\n", &piece])
            }
            _ => messages.push(piece),
        }
    }
    messages.retain(|message| !message.trim().is_empty());
    messages
}

/// The last of the paragraphs that fit in `room`, after `cut` if any do not.
pub fn tail(paragraphs: &[String], room: usize, cut: &str) -> String {
    let whole = paragraphs.join("\n");
    if length(&whole) <= room {
        return whole;
    }
    let mut room = room.saturating_sub(length(cut));
    let fits = |paragraph: &&String| {
        room.checked_sub(length(paragraph) + 1).map(|left| room = left).is_some()
    };
    let kept = paragraphs.iter().rev().take_while(fits).count();
    [cut]
        .into_iter()
        .chain(paragraphs[paragraphs.len() - kept..].iter().map(String::as_str))
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn mention(person: PersonId) -> String {
    format!("<@{}>", person.0)
}

pub fn mentions(people: &[PersonId]) -> String {
    people.iter().copied().map(mention).collect::<Vec<_>>().join(" ")
}

pub fn picture(png: Vec<u8>, name: &str, alt_text: &str) -> CreateAttachment {
    CreateAttachment::bytes(png, name).description(clip(alt_text, MAX_ALT_TEXT))
}

impl Message {
    pub fn new(content: impl Into<String>) -> Self {
        Self { content: content.into(), ..Self::default() }
    }

    /// As many lines of `text` as fit. If that is not all of it, `plain` is attached.
    pub fn or_file(text: String, plain: &str, name: &str) -> Self {
        const REST: &str = "-# The file has the rest.";
        if length(text.trim_end()) <= MAX_CONTENT {
            return Self::new(text);
        }
        let mut room = MAX_CONTENT - length(REST);
        let fits = |line: &&str| room.checked_sub(length(line)).map(|left| room = left).is_some();
        let start: String = text.split_inclusive('\n').take_while(fits).collect();
        Self::new(start + REST).file(CreateAttachment::bytes(plain, name))
    }

    #[must_use]
    pub fn file(mut self, file: CreateAttachment) -> Self {
        self.files.push(file);
        self
    }

    pub async fn map(self, app: &App, map: Map) -> Result<Self, AppError> {
        let drawn = app.draw(map).await?;
        Ok(self.file(picture(drawn.png, "map.png", &drawn.alt_text)))
    }

    #[must_use]
    pub fn rows(mut self, rows: impl IntoIterator<Item = CreateActionRow>) -> Self {
        self.rows.extend(rows);
        self.rows.truncate(MAX_ROWS);
        self
    }

    /// Begins it with the mentions of these people, and pings them.
    #[must_use]
    pub fn to(self, people: &[PersonId]) -> Self {
        let content = format!("{} {}", mentions(people), self.content);
        Self { content, ping: people.to_vec(), ..self }
    }

    pub fn text(&self) -> String {
        let (text, linked) = (self.content.trim(), links::link_commands(self.content.trim()));
        if length(&linked) <= MAX_CONTENT { linked } else { clip(text, MAX_CONTENT) }
    }

    pub fn file_bytes(&self) -> usize {
        self.files.iter().map(|file| file.data.len()).sum()
    }

    pub fn without_files(&self) -> Self {
        const NOTE: &str = "\n-# Discord is limiting uploads in this server, so the pictures and files are left out. `/map` and `/battle report` will bring them when that ends.";
        let content = clip(self.content.trim(), MAX_CONTENT - length(NOTE)) + NOTE;
        Self { content, files: Vec::new(), rows: self.rows.clone(), ping: self.ping.clone() }
    }

    /// For posting and for editing. An edit keeps no file and no mention that is not listed again.
    pub fn to_json(&self) -> Value {
        let people = self.ping.iter().take(MAX_PINGS).map(|person| person.0.to_string());
        let files = self.files.iter().enumerate().map(|(index, file)| {
            json!({ "id": index, "filename": file.filename, "description": file.description })
        });
        json!({
            "content": self.text(),
            "allowed_mentions": { "parse": [], "users": people.collect::<Value>() },
            "components": self.rows,
            "attachments": files.collect::<Value>(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_account_is_divided_between_paragraphs_and_loses_nothing() {
        let paragraphs: Vec<String> =
            (0..200).map(|n| format!("⚔️ melee {n}\n-# 🎲 working")).collect();
        let messages = paginate(paragraphs.clone());
        assert!(messages.iter().all(|it| length(it) <= MAX_CONTENT && it.starts_with('⚔')));
        assert_eq!(messages.join("\n"), paragraphs.join("\n"));
    }

    #[test]
    fn clipping_counts_as_discord_does() {
        assert_eq!(clip("abcde", 5), "abcde");
        assert_eq!(clip("abcdef", 5), "abcd…");
        assert_eq!(clip("🎲🎲🎲", 4), "🎲…");
    }

    #[test]
    fn a_tail_keeps_the_latest_paragraphs() {
        let paragraphs = ["one", "two", "three"].map(str::to_owned);
        assert_eq!(tail(&paragraphs, 13, "…"), "one\ntwo\nthree");
        assert_eq!(tail(&paragraphs, 12, "…"), "…\ntwo\nthree");
    }
}
