//! The REST routes that the stand-in serves.

use axum::http::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Route {
    Gateway,
    GatewayBot,
    Application,
    CurrentUser,
    RegisterCommands,
    Callback,
    GetOriginal,
    EditOriginal,
    DeleteOriginal,
    FollowUp,
    GetFollowUp,
    EditFollowUp,
    DeleteFollowUp,
    GetChannel,
    CreateMessage,
    GetMessage,
    EditMessage,
    DeleteMessage,
    StartThread,
    /// An attachment's URL, which is no part of the API.
    Download,
}

const ORIGINAL: &str = "/webhooks/{webhook_id}/{webhook_token}/messages/@original";
const FOLLOW_UP: &str = "/webhooks/{webhook_id}/{webhook_token}/messages/{message_id}";
const MESSAGE: &str = "/channels/{channel_id}/messages/{message_id}";

/// Paths are spelt as in Discord's OpenAPI file, which is also how axum wants them.
pub const API: [(Route, Method, &str); 19] = [
    (Route::Gateway, Method::GET, "/gateway"),
    (Route::GatewayBot, Method::GET, "/gateway/bot"),
    (Route::Application, Method::GET, "/oauth2/applications/@me"),
    (Route::CurrentUser, Method::GET, "/users/@me"),
    (Route::RegisterCommands, Method::PUT, "/applications/{application_id}/commands"),
    (Route::Callback, Method::POST, "/interactions/{interaction_id}/{interaction_token}/callback"),
    (Route::GetOriginal, Method::GET, ORIGINAL),
    (Route::EditOriginal, Method::PATCH, ORIGINAL),
    (Route::DeleteOriginal, Method::DELETE, ORIGINAL),
    (Route::FollowUp, Method::POST, "/webhooks/{webhook_id}/{webhook_token}"),
    (Route::GetFollowUp, Method::GET, FOLLOW_UP),
    (Route::EditFollowUp, Method::PATCH, FOLLOW_UP),
    (Route::DeleteFollowUp, Method::DELETE, FOLLOW_UP),
    (Route::GetChannel, Method::GET, "/channels/{channel_id}"),
    (Route::CreateMessage, Method::POST, "/channels/{channel_id}/messages"),
    (Route::GetMessage, Method::GET, MESSAGE),
    (Route::EditMessage, Method::PATCH, MESSAGE),
    (Route::DeleteMessage, Method::DELETE, MESSAGE),
    (Route::StartThread, Method::POST, "/channels/{channel_id}/threads"),
];

impl Route {
    /// The others are public, or carry an interaction's token in their path.
    pub(super) fn needs_bot_token(self) -> bool {
        matches!(
            self,
            Self::GatewayBot
                | Self::Application
                | Self::CurrentUser
                | Self::RegisterCommands
                | Self::GetChannel
                | Self::CreateMessage
                | Self::GetMessage
                | Self::EditMessage
                | Self::DeleteMessage
                | Self::StartThread
        )
    }
}
