//! The bot's own account and application, as its host has set them up.

use std::collections::HashMap;

use poise::serenity_prelude::{ApplicationId, Permissions, UserId};
use serde::Deserialize;
use serde_json::Value;

use super::api::{Api, ApiError};

pub const INVITE_PERMISSIONS: Permissions = Permissions::VIEW_CHANNEL
    .union(Permissions::SEND_MESSAGES)
    .union(Permissions::SEND_MESSAGES_IN_THREADS)
    .union(Permissions::CREATE_PUBLIC_THREADS)
    .union(Permissions::EMBED_LINKS)
    .union(Permissions::ATTACH_FILES);

pub const TURN_ON_GUILD_INSTALL: &str =
    "Guild Install is off, so no server can add the bot. Tick it on the app's Installation page.";

/// The context of a command in other people's direct messages.
const PRIVATE_CHANNEL: u8 = 2;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Install {
    Server = 0,
    User = 1,
}

#[derive(Deserialize)]
pub struct Account {
    pub id: UserId,
    pub username: String,
}

#[derive(Deserialize)]
pub struct Application {
    pub id: ApplicationId,
    #[serde(default)]
    pub bot_require_code_grant: bool,
    pub interactions_endpoint_url: Option<String>,
    pub privacy_policy_url: Option<String>,
    pub custom_install_url: Option<String>,
    install_params: Option<InstallParams>,
    integration_types_config: Option<HashMap<String, Option<InstallConfig>>>,
}

#[derive(Deserialize)]
struct InstallConfig {
    oauth2_install_params: Option<InstallParams>,
}

/// What **Add App** asks a server for.
#[derive(Deserialize)]
pub struct InstallParams {
    pub scopes: Vec<String>,
    pub permissions: Permissions,
}

impl Api {
    pub async fn account(&self) -> Result<Account, ApiError> {
        self.get("/users/@me").await
    }

    pub async fn application(&self) -> Result<Application, ApiError> {
        self.get("/oauth2/applications/@me").await
    }
}

impl Application {
    pub fn invite_link(&self) -> String {
        format!(
            "https://discord.com/oauth2/authorize?client_id={}&scope=bot+applications.commands&permissions={}",
            self.id,
            INVITE_PERMISSIONS.bits()
        )
    }

    pub fn allows(&self, install: Install) -> bool {
        let key = (install as u8).to_string();
        self.integration_types_config.as_ref().is_none_or(|all| all.contains_key(&key))
    }

    pub fn server_install(&self) -> Option<&InstallParams> {
        let key = (Install::Server as u8).to_string();
        let config = self.integration_types_config.as_ref().and_then(|all| all.get(&key)?.as_ref());
        config.and_then(|it| it.oauth2_install_params.as_ref()).or(self.install_params.as_ref())
    }

    /// Discord refuses all the commands if one names a kind of install that is turned off.
    pub fn fit(&self, commands: &mut Value) {
        let commands = commands.as_array_mut().filter(|_| !self.allows(Install::User));
        for command in commands.into_iter().flatten() {
            for (list, unwanted) in
                [("integration_types", Install::User as u8), ("contexts", PRIVATE_CHANNEL)]
            {
                if let Some(Value::Array(list)) = command.get_mut(list) {
                    list.retain(|it| *it != unwanted);
                }
            }
        }
    }
}
