//! `/settings`: a server's choices.

use poise::serenity_prelude::{ChannelType, PartialChannel, Role};

use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer};
use crate::discord::{Answered, Context};

const HELD_UP: &str = "\n⚠️ Reports are waiting to go there, and are now being tried again. ";
const CHANNEL_NEEDS: &str = "Lictor needs View Channel, Send Messages and Attach Files there.";
const FORUM_NEEDS: &str =
    "Lictor needs View Channel, Create Posts, Send Messages in Posts and Attach Files there.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, poise::ChoiceParameter)]
enum Setting {
    #[name = "umpire role"]
    UmpireRole,
    #[name = "report channel"]
    ReportChannel,
}

/// See or change this server's settings
#[poise::command(
    slash_command,
    install_context = "Guild",
    interaction_context = "Guild",
    default_member_permissions = "MANAGE_GUILD"
)]
pub async fn settings(
    ctx: Context<'_>,
    #[description = "Members with this role can umpire any battle that they do not play in"]
    #[rename = "umpire-role"]
    umpire_role: Option<Role>,
    #[description = "A channel or forum that also gets every battle report"]
    #[rename = "report-channel"]
    #[channel_types("Text", "News", "Forum")]
    report_channel: Option<PartialChannel>,
    #[description = "A setting to clear"] clear: Option<Setting>,
    #[description = "Put every throw and modifier in the channel, not behind the Show dice button"]
    #[rename = "show-dice"]
    show_dice: Option<bool>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let (server, app) = (request.server()?, &request.app);
        let before = app.settings(server).await?;
        let mut settings = before;
        settings.umpire_role = umpire_role
            .map(|role| role.id.get())
            .or(before.umpire_role.filter(|_| clear != Some(Setting::UmpireRole)));
        if let Some(channel) = &report_channel {
            settings.reports_to_forum = channel.kind == ChannelType::Forum;
        }
        settings.report_channel = report_channel
            .map(|it| it.id.get())
            .or(before.report_channel.filter(|_| clear != Some(Setting::ReportChannel)));
        settings.shows_dice = show_dice.unwrap_or(before.shows_dice);
        if settings != before {
            // A server's admins can open the command to anyone, so the permission is checked here.
            if !request.caller.manages_server {
                return Err(DiscordError::user(
                    "Only somebody with the Manage Server permission can change the settings.",
                ));
            }
            app.set_settings(server, settings).await?;
        }
        let shown = |id: Option<u64>, mark| {
            id.map_or_else(|| "none".to_owned(), |id| format!("<{mark}{id}>"))
        };
        let (role, channel) =
            (shown(settings.umpire_role, "@&"), shown(settings.report_channel, "#"));
        let dice = if settings.shows_dice { "in every post" } else { "behind a button" };
        let mut words = format!("Dice: {dice}\nUmpire role: {role}\nReport channel: {channel}");
        if let Some(channel) = settings.report_channel {
            words += if app.posts_owed(channel).await?.is_empty() { "\n-# " } else { HELD_UP };
            words += if settings.reports_to_forum { FORUM_NEEDS } else { CHANNEL_NEEDS };
            request.retry_reports().await?;
        }
        Ok(Reply::private(words))
    })
    .await
}
