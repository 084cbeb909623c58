//! A request to write a message, and what it makes of the message.

use axum::body::Bytes;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serenity::all::{MessageFlags, Permissions, Timestamp};

use super::component::{Control, Row};
use super::embed::Embed;
use super::mentions::AllowedMentions;
use super::message::Stage;
use super::refusal::{Verdict, length, parse, require};
use super::world::World;
use super::{ApiError, Message, Violation};

pub const LARGEST_FILE: usize = 10 << 20;

/// The part `files[index]` of a multipart request.
pub struct Upload {
    pub index: u64,
    pub filename: String,
    pub bytes: Bytes,
}

/// Whatever is `None` stays as it was.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Draft {
    #[serde(deserialize_with = "null_clears")]
    content: Option<String>,
    #[serde(deserialize_with = "null_clears")]
    embeds: Option<Vec<Embed>>,
    #[serde(deserialize_with = "null_clears")]
    components: Option<Vec<Row<Control>>>,
    #[serde(deserialize_with = "null_clears")]
    attachments: Option<Vec<Listed>>,
    pub allowed_mentions: Option<AllowedMentions>,
    flags: Option<MessageFlags>,
    #[serde(deserialize_with = "string_or_number")]
    pub nonce: Option<String>,
    pub enforce_nonce: bool,
    #[serde(skip)]
    uploads: Vec<Upload>,
}

/// An entry of the attachment list: a file to keep, or the details of an upload.
#[derive(Deserialize)]
struct Listed {
    #[serde(deserialize_with = "string_or_number")]
    id: Option<String>,
    filename: Option<String>,
    description: Option<String>,
}

impl Listed {
    fn is(&self, id: u64) -> bool {
        self.id == Some(id.to_string())
    }
}

fn null_clears<'de, D, T>(field: D) -> Result<Option<T>, D::Error>
where
    D: Deserializer<'de>,
    T: Default + Deserialize<'de>,
{
    Ok(Some(Option::deserialize(field)?.unwrap_or_default()))
}

fn string_or_number<'de, D: Deserializer<'de>>(field: D) -> Result<Option<String>, D::Error> {
    match Value::deserialize(field)? {
        Value::Null => Ok(None),
        Value::String(text) => Ok(Some(text)),
        Value::Number(number) => Ok(Some(number.to_string())),
        other => Err(serde::de::Error::custom(format!("{other} is neither string nor number"))),
    }
}

impl Draft {
    pub fn new(json: &Value, uploads: Vec<Upload>) -> Verdict<Self> {
        let draft = Self { uploads, ..parse::<Option<Self>>(json)?.unwrap_or_default() };
        length("nonce", &draft.nonce, 0..=25)?;
        draft.allowed_mentions.iter().try_for_each(AllowedMentions::check)?;
        for Upload { filename, bytes, .. } in &draft.uploads {
            let size = bytes.len();
            ApiError::TooLarge.unless(size <= LARGEST_FILE, format!("{filename}: {size} bytes"))?;
        }
        Ok(draft)
    }

    pub fn has_flag(&self, flag: MessageFlags) -> bool {
        self.flags.is_some_and(|flags| flags.contains(flag))
    }

    /// What the bot needs to write this on its own account, besides leave to post.
    pub fn permissions(&self) -> Permissions {
        let mut needed = Permissions::empty();
        needed.set(Permissions::EMBED_LINKS, self.embeds.as_ref().is_some_and(|it| !it.is_empty()));
        needed.set(Permissions::ATTACH_FILES, !self.uploads.is_empty());
        needed
    }

    /// The message as this draft would leave it, if Discord would allow that.
    pub fn apply(mut self, mut message: Message, world: &mut World) -> Verdict<Message> {
        let is_limited = world.places[&message.channel].are_uploads_limited;
        ApiError::UploadsLimited
            .unless(!is_limited || self.uploads.is_empty(), "in this server")?;
        self.attach(&mut message, world)?;
        let wants_privacy = self.has_flag(MessageFlags::EPHEMERAL);
        let has_content = self.content.as_ref().is_some_and(|content| !content.is_empty());
        message.content = self.content.unwrap_or(message.content);
        if let Some(allowed) = &self.allowed_mentions {
            message.mentions = allowed.pings(&message.content);
        }
        message.embeds = self.embeds.unwrap_or(message.embeds);
        message.rows = self.components.unwrap_or(message.rows);
        message.stage = match message.stage {
            Stage::Thinking => Stage::Posted,
            Stage::Posted | Stage::Edited(_) => Stage::Edited(Timestamp::now()),
        };
        message.check()?;

        if has_content && self.allowed_mentions.is_none() {
            world.violations.push(Violation::UnguardedMentions(message.content.clone()));
        }
        if wants_privacy && message.only_for.is_none() {
            world.violations.push(Violation::NotEphemeral(message.text()));
        }
        let broken = message.broken_images().map(|name| Violation::BrokenImage(name.to_owned()));
        world.violations.extend(broken);
        Ok(message)
    }

    fn attach(&mut self, message: &mut Message, world: &mut World) -> Verdict {
        if let Some(list) = &self.attachments {
            message.attachments.retain(|file| list.iter().any(|entry| entry.is(file.id.get())));
            for entry in list {
                let is_kept = message.attachments.iter().any(|file| entry.is(file.id.get()));
                let is_new = self.uploads.iter().any(|upload| entry.is(upload.index));
                require(is_kept || is_new, format!("attachment {:?} has no file", entry.id))?;
            }
        }
        for upload in self.uploads.drain(..) {
            let entry = self.attachments.iter().flatten().find(|entry| entry.is(upload.index));
            let filename = entry.and_then(|it| it.filename.clone()).unwrap_or(upload.filename);
            let alt_text = entry.and_then(|it| it.description.clone());
            message.attachments.push(world.host(filename, alt_text, upload.bytes));
        }
        Ok(())
    }
}
