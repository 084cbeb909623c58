//! Users and roles, and the bot's own identity.

use serde_json::{Value, json};
use serenity::all::{ApplicationId, Permissions, RoleId, UserId};

pub const BOT: UserId = UserId::new(1_100_000_000_000_000_001);
pub const APPLICATION: ApplicationId = ApplicationId::new(BOT.get());

/// What a new server lets everybody do, as far as it matters here.
pub const EVERYONE: Permissions = Permissions::VIEW_CHANNEL
    .union(Permissions::SEND_MESSAGES)
    .union(Permissions::SEND_MESSAGES_IN_THREADS)
    .union(Permissions::CREATE_PUBLIC_THREADS)
    .union(Permissions::CREATE_PRIVATE_THREADS)
    .union(Permissions::EMBED_LINKS)
    .union(Permissions::ATTACH_FILES)
    .union(Permissions::READ_MESSAGE_HISTORY)
    .union(Permissions::MENTION_EVERYONE)
    .union(Permissions::USE_APPLICATION_COMMANDS)
    .union(Permissions::USE_EXTERNAL_APPS);

/// A user, who is a member of every server, with the same roles and permissions in each.
#[derive(Clone, Debug)]
pub struct Person {
    pub id: UserId,
    pub name: String,
    pub nickname: Option<String>,
    pub permissions: Permissions,
    pub roles: Vec<RoleId>,
}

impl Person {
    pub fn new(id: UserId, name: &str) -> Self {
        Self { id, name: name.to_owned(), nickname: None, permissions: EVERYONE, roles: Vec::new() }
    }

    pub fn bot() -> Self {
        Self::new(BOT, "Lictor")
    }

    pub fn user_json(&self) -> Value {
        json!({
            "id": self.id,
            "username": self.name.to_lowercase(),
            "global_name": self.name,
            "discriminator": "0",
            "avatar": null,
            "bot": self.id == BOT,
        })
    }

    /// The member as `resolved` gives it.
    pub fn partial_member_json(&self) -> Value {
        json!({
            "roles": self.roles,
            "permissions": self.permissions,
            "joined_at": self.id.created_at(),
            "nick": self.nickname,
            "flags": 0,
        })
    }

    pub fn member_json(&self) -> Value {
        let mut member = self.partial_member_json();
        member["user"] = self.user_json();
        member["deaf"] = false.into();
        member["mute"] = false.into();
        member
    }
}

/// A role that anyone may mention.
#[derive(Clone, Debug)]
pub struct Role {
    pub id: RoleId,
    pub name: String,
}

impl Role {
    pub(super) fn json(&self) -> Value {
        json!({
            "id": self.id,
            "name": self.name,
            "color": 0,
            "colors": { "primary_color": 0 },
            "hoist": false,
            "managed": false,
            "mentionable": true,
            "permissions": "0",
            "position": 1,
        })
    }
}

pub fn application_json() -> Value {
    json!({
        "id": APPLICATION,
        "name": Person::bot().name,
        "description": "",
        "bot_public": true,
        "bot_require_code_grant": false,
        "verify_key": "00",
        "flags": 0,
        "integration_types_config": {
            "0": { "oauth2_install_params": {
                "scopes": ["applications.commands", "bot"], "permissions": EVERYONE,
            }},
            "1": { "oauth2_install_params": { "scopes": ["applications.commands"], "permissions": "0" } },
        },
    })
}
