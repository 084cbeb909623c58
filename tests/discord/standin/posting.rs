//! Writing to channels: the rules for every message, then those for the bot's own posts.

use std::time::Duration;

use serde::Deserialize;
use serde_json::Value;
use serenity::all::{
    ChannelId, ChannelType, ForumTagId, MessageFlags, MessageId, Permissions, UserId,
};

use super::draft::{Draft, Upload};
use super::mentions::AllowedMentions;
use super::place::{Install, Place};
use super::refusal::{Verdict, length, parse, require};
use super::world::World;
use super::{ApiError, Message, Ping, Status};

/// Discord promises "a few minutes", so a bot may count on no more than this.
const NONCE_LIFE: Duration = Duration::from_secs(120);

/// What a nonce stands for.
pub struct Receipt {
    message: Message,
    posted: Duration,
}

#[derive(Deserialize)]
struct NewThread {
    name: String,
    #[serde(rename = "type")]
    kind: Option<ChannelType>,
    auto_archive_duration: Option<u32>,
    applied_tags: Option<Vec<ForumTagId>>,
}

impl World {
    pub fn post(
        &mut self,
        channel: ChannelId,
        draft: Draft,
        only_for: Option<UserId>,
        default_mentions: AllowedMentions,
    ) -> Verdict<Message> {
        let allowed = draft.allowed_mentions.clone().unwrap_or(default_mentions);
        let is_silent = draft.has_flag(MessageFlags::SUPPRESS_NOTIFICATIONS);
        let may_ping_all = self.places[&channel].app_may(Permissions::MENTION_EVERYONE);
        let mut message =
            draft.apply(Message::placeholder(self.ids.next(), channel, only_for), self)?;
        if !is_silent {
            message.pings = allowed.pings(&message.content);
            message.pings.retain(|&ping| match only_for {
                Some(reader) => ping == Ping::User(reader),
                None if self.departed.iter().any(|&it| ping == Ping::User(it)) => false,
                None => ping != Ping::Everyone || may_ping_all,
            });
        }
        self.append(message)
    }

    pub fn append(&mut self, message: Message) -> Verdict<Message> {
        let place = self.place_mut(message.channel);
        place.check_exists()?;
        if message.only_for.is_none() {
            ApiError::ThreadLocked.unless(place.status != Status::Locked, "nobody may post")?;
            place.status = Status::Open;
        }
        place.messages.push(message.clone());
        Ok(message)
    }

    pub fn edit(&mut self, channel: ChannelId, id: MessageId, draft: Draft) -> Verdict<Message> {
        let place = &self.places[&channel];
        let index = place.position(id)?;
        let old = place.messages[index].clone();
        if old.only_for.is_none() {
            place.check_editable()?;
        }
        let new = draft.apply(old, self)?;
        self.place_mut(channel).messages[index] = new.clone();
        Ok(new)
    }

    pub fn delete(&mut self, channel: ChannelId, id: MessageId) -> Verdict {
        let place = self.place_mut(channel);
        let index = place.position(id)?;
        place.messages.remove(index);
        Ok(())
    }

    pub fn create_message(&mut self, channel: ChannelId, draft: Draft) -> Verdict<Message> {
        let place = self.visit(channel)?;
        let is_forum = place.channel_type() == ChannelType::Forum;
        ApiError::WrongChannelType.unless(!is_forum, "a forum holds only threads")?;
        let send = match place.parent() {
            Some(_) => Permissions::SEND_MESSAGES_IN_THREADS,
            None => Permissions::SEND_MESSAGES,
        };
        place.demand(send | draft.permissions())?;

        let now = self.clock.now();
        let nonce = draft.nonce.clone();
        if draft.enforce_nonce
            && let Some(receipt) = nonce.as_ref().and_then(|nonce| self.nonces.get(nonce))
            && now - receipt.posted <= NONCE_LIFE
        {
            return Ok(receipt.message.clone());
        }
        let message = self.post(channel, draft, None, AllowedMentions::default_for_channels())?;
        if let Some(nonce) = nonce {
            self.nonces.insert(nonce, Receipt { message: message.clone(), posted: now });
        }
        Ok(message)
    }

    pub fn get_message(&self, channel: ChannelId, id: MessageId) -> Verdict<&Message> {
        self.visit(channel)?.demand(Permissions::READ_MESSAGE_HISTORY)?;
        self.public_message(channel, id)
    }

    pub fn edit_message(
        &mut self,
        channel: ChannelId,
        id: MessageId,
        draft: Draft,
    ) -> Verdict<Message> {
        self.public_message(channel, id)?;
        self.places[&channel].demand(draft.permissions())?;
        self.edit(channel, id, draft)
    }

    pub fn delete_message(&mut self, channel: ChannelId, id: MessageId) -> Verdict {
        self.public_message(channel, id)?;
        self.delete(channel, id)
    }

    pub fn start_thread(
        &mut self,
        parent: ChannelId,
        json: &Value,
        uploads: Vec<Upload>,
    ) -> Verdict<Value> {
        let place = self.visit(parent)?;
        let new: NewThread = parse(json)?;
        length("thread name", &new.name, 1..=100)?;
        require(
            matches!(new.auto_archive_duration, None | Some(60 | 1440 | 4320 | 10080)),
            "auto_archive_duration is not one of the four allowed",
        )?;
        if place.channel_type() == ChannelType::Forum {
            require(json["message"].is_object(), "a forum's thread needs its first message")?;
            let draft = Draft::new(&json["message"], uploads)?;
            place.demand(Permissions::SEND_MESSAGES | draft.permissions())?;
            let (applied, mut tags) = (new.applied_tags.unwrap_or_default(), place.tags.clone());
            tags.retain(|tag| applied.contains(&tag.id));
            ApiError::TagRequired
                .unless(place.tags.is_empty() || !tags.is_empty(), "it has none")?;
            ApiError::MissingPermissions.unless(tags.iter().all(|it| !it.moderated), "a tag")?;
            let thread = place.thread(parent, &new.name, ChannelType::PublicThread)?;
            let id = self.add_place(Place { tags, ..thread });
            self.post(id, draft, None, AllowedMentions::default_for_channels())?;
            return Ok(self.places[&id].json(id));
        }
        let kind = new.kind.unwrap_or(ChannelType::PrivateThread);
        place.demand(match kind {
            ChannelType::PublicThread => Permissions::CREATE_PUBLIC_THREADS,
            ChannelType::PrivateThread => Permissions::CREATE_PRIVATE_THREADS,
            _ => return Err(ApiError::InvalidForm.because(format!("{kind:?} is not a thread"))),
        })?;
        let thread = place.thread(parent, &new.name, kind)?;
        let id = self.add_place(thread);
        Ok(self.places[&id].json(id))
    }

    /// The place, if the bot can see it on its own account.
    pub fn visit(&self, channel: ChannelId) -> Verdict<&Place> {
        let place = self.places.get(&channel);
        let place = place.ok_or_else(|| ApiError::UnknownChannel.because(channel.to_string()))?;
        place.check_exists()?;
        let no_access = ApiError::MissingAccess;
        no_access.unless(place.install == Install::Server, "only a user installed the app")?;
        no_access.unless(place.is_bot_member, "it is not a member")?;
        no_access.unless(place.app_may(Permissions::VIEW_CHANNEL), "lacks View Channel")?;
        Ok(place)
    }

    fn public_message(&self, channel: ChannelId, id: MessageId) -> Verdict<&Message> {
        let message = self.visit(channel)?.message(id)?;
        ApiError::UnknownMessage.unless(message.only_for.is_none(), "it is ephemeral")?;
        Ok(message)
    }
}
