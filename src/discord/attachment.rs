//! Fetching a file that a user has attached.

use poise::serenity_prelude::Attachment;

use super::Bot;
use super::error::DiscordError;

/// serenity's own download has no limit of size or time, and takes an error page for the file.
pub async fn download(
    bot: &Bot,
    file: &Attachment,
    most_bytes: usize,
) -> Result<Vec<u8>, DiscordError> {
    let too_big =
        || DiscordError(format!("That file is too big: the limit is {} KB.", most_bytes / 1024));
    let failed =
        |_| DiscordError::user("That file could not be fetched from Discord. Attach it again.");
    if file.size as usize > most_bytes {
        return Err(too_big());
    }
    let mut response = bot.api.web.get(&file.url).send().await.map_err(failed)?;
    if !response.status().is_success() {
        return Err(DiscordError::user("Discord no longer has that file. Attach it again."));
    }
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(failed)? {
        bytes.extend(chunk);
        if bytes.len() > most_bytes {
            return Err(too_big());
        }
    }
    Ok(bytes)
}
