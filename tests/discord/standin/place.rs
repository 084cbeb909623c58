//! Channels, threads and direct messages.

use serde_json::{Value, json};
use serenity::all::{
    ChannelId, ChannelType, ForumTagId, GuildId, InteractionContext, MessageId, Permissions,
};

use super::people::EVERYONE;
use super::refusal::Verdict;
use super::{ApiError, Message};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text { server: GuildId },
    Forum { server: GuildId },
    Thread { server: GuildId, parent: ChannelId, kind: ChannelType },
    BotDm,
    GroupDm,
}

/// Whether the bot is a member here, or only comes along with a user who installed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Install {
    Server = 0,
    User = 1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    /// A thread that the next message reopens.
    Archived,
    /// A thread that is archived for good.
    Locked,
    Deleted,
}

#[derive(Clone, Debug, serde::Serialize)]
pub struct Tag {
    pub id: ForumTagId,
    pub name: String,
    pub moderated: bool,
}

pub struct Place {
    pub name: String,
    pub kind: Kind,
    pub install: Install,
    pub status: Status,
    pub app_permissions: Permissions,
    /// Not of a private thread that it was never added to, nor of a server that has only its commands.
    pub is_bot_member: bool,
    pub are_uploads_limited: bool,
    /// A forum with tags needs one on each post. A post has those that it was given.
    pub tags: Vec<Tag>,
    pub messages: Vec<Message>,
}

impl Place {
    pub fn new(name: &str, kind: Kind, install: Install) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            install,
            status: Status::Open,
            app_permissions: EVERYONE,
            is_bot_member: true,
            are_uploads_limited: false,
            tags: Vec::new(),
            messages: Vec::new(),
        }
    }

    /// A new thread under this place, whose own id is `parent`.
    pub fn thread(&self, parent: ChannelId, name: &str, kind: ChannelType) -> Verdict<Self> {
        let (Kind::Text { server } | Kind::Forum { server }) = self.kind else {
            return Err(ApiError::WrongChannelType.because("only text channels have threads"));
        };
        let thread = Self::new(name, Kind::Thread { server, parent, kind }, self.install);
        Ok(Self {
            app_permissions: self.app_permissions,
            is_bot_member: self.is_bot_member,
            are_uploads_limited: self.are_uploads_limited,
            ..thread
        })
    }

    pub fn server(&self) -> Option<GuildId> {
        match self.kind {
            Kind::Text { server } | Kind::Forum { server } | Kind::Thread { server, .. } => {
                Some(server)
            }
            Kind::BotDm | Kind::GroupDm => None,
        }
    }

    pub fn parent(&self) -> Option<ChannelId> {
        match self.kind {
            Kind::Thread { parent, .. } => Some(parent),
            _ => None,
        }
    }

    pub fn context(&self) -> InteractionContext {
        match self.kind {
            Kind::Text { .. } | Kind::Forum { .. } | Kind::Thread { .. } => {
                InteractionContext::Guild
            }
            Kind::BotDm => InteractionContext::BotDm,
            Kind::GroupDm => InteractionContext::PrivateChannel,
        }
    }

    pub fn channel_type(&self) -> ChannelType {
        match self.kind {
            Kind::Text { .. } => ChannelType::Text,
            Kind::Forum { .. } => ChannelType::Forum,
            Kind::Thread { kind, .. } => kind,
            Kind::BotDm => ChannelType::Private,
            Kind::GroupDm => ChannelType::GroupDm,
        }
    }

    pub fn app_may(&self, needed: Permissions) -> bool {
        self.app_permissions.administrator() || self.app_permissions.contains(needed)
    }

    pub fn demand(&self, needed: Permissions) -> Verdict {
        let missing = needed - self.app_permissions;
        ApiError::MissingPermissions.unless(self.app_may(needed), format!("lacks {missing}"))
    }

    pub fn check_exists(&self) -> Verdict {
        ApiError::UnknownChannel.unless(self.status != Status::Deleted, "it was deleted")
    }

    pub fn check_editable(&self) -> Verdict {
        self.check_exists()?;
        ApiError::ThreadArchived.unless(self.status == Status::Open, "its messages are frozen")
    }

    pub fn message(&self, id: MessageId) -> Verdict<&Message> {
        self.check_exists()?;
        self.position(id).map(|index| &self.messages[index])
    }

    pub fn position(&self, id: MessageId) -> Verdict<usize> {
        self.messages
            .binary_search_by_key(&id, |message| message.id)
            .map_err(|_| ApiError::UnknownMessage.because(format!("no {id} in #{}", self.name)))
    }

    pub fn json(&self, id: ChannelId) -> Value {
        let mut json = json!({ "id": id, "type": self.channel_type() });
        if let Some(server) = self.server() {
            json["guild_id"] = json!(server);
            json["name"] = json!(self.name);
            json["parent_id"] = json!(self.parent());
        }
        if matches!(self.kind, Kind::Forum { .. }) {
            json["available_tags"] = json!(self.tags);
        }
        if self.parent().is_some() {
            json["thread_metadata"] = json!({
                "archived": self.status != Status::Open,
                "locked": self.status == Status::Locked,
                "auto_archive_duration": 1440,
                "archive_timestamp": id.created_at(),
            });
        }
        json
    }
}
