//! `/scenario`: the built-in scenarios, and those that a server keeps.

use poise::serenity_prelude::{
    Attachment, CreateAttachment, CreateAutocompleteResponse, CreateButton,
};

use super::arguments::{matching, unknown};
use crate::app::{KeptScenario, LINK_DAYS, Map, expect_own, kept_name};
use crate::board::Side;
use crate::discord::attachment::download as fetch;
use crate::discord::control::Rows;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, clip, length};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::rules::Battle;
use crate::scenario::{self, BuiltIn, ScenarioErrors};
use crate::text::Markup;
use crate::web::EDITOR_PAGE;
use tokio::task::spawn_blocking;

const MARKUP: Markup = Markup::Discord;

/// Look at scenarios, download one, or draw and keep your own
#[poise::command(
    slash_command,
    install_context = "Guild",
    interaction_context = "Guild|BotDm",
    subcommands("list", "download", "edit", "save", "delete")
)]
pub async fn scenario(_: Context<'_>) -> Answered {
    Ok(())
}

async fn kept(request: &Request<'_>) -> Result<Vec<KeptScenario>, DiscordError> {
    match request.place.server {
        Some(server) => Ok(request.app.scenarios(server).await?),
        None => Ok(Vec::new()),
    }
}

fn in_brief(it: &BuiltIn) -> String {
    let [first, second] = Side::BOTH.map(|side| format!("{} {}", it.stands[side], it.armies[side]));
    format!("{} · {} · {first} against {second}", it.title, it.rules.name())
}

pub async fn scenario_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let own = kept(&Request::of(ctx))
            .await?
            .into_iter()
            .map(|it| (format!("{} · kept here as {}", it.title, it.name), it.name));
        Ok(matching(
            typed,
            scenario::built_in().iter().map(|it| (in_brief(it), it.id.to_owned())).chain(own),
        ))
    })
    .await
}

/// A scenario's name and its file. A server's own comes first, so that a new built-in one cannot
/// take its name from it.
async fn file_of(request: &Request<'_>, typed: &str) -> Result<(String, Vec<u8>), DiscordError> {
    let name = kept_name(typed);
    if let Some(server) = request.place.server
        && let Some(file) = request.app.scenario_file(server, &name).await?
    {
        return Ok((name, file));
    }
    let title = typed.split(" · ").next().unwrap_or(typed);
    let built_in = scenario::find(title)
        .ok_or_else(|| unknown("scenario", typed, &scenario::suggest(typed)))?;
    Ok((built_in.id.to_owned(), built_in.text.into()))
}

/// With no name, the one that teaches the game.
pub async fn named(request: &Request<'_>, name: Option<&str>) -> Result<Battle, DiscordError> {
    Ok(read(file_of(request, name.unwrap_or(scenario::DEFAULT)).await?.1).await?.0)
}

pub async fn attached(
    request: &Request<'_>,
    file: &Attachment,
) -> Result<(Battle, Vec<u8>), DiscordError> {
    read(fetch(request.bot, file, scenario::MAX_BYTES).await?).await
}

async fn read(file: Vec<u8>) -> Result<(Battle, Vec<u8>), DiscordError> {
    spawn_blocking(move || {
        scenario::read(&file).map(|battle| (battle, file)).map_err(|it| refusal(&it))
    })
    .await?
}

/// As many of the problems as a message holds.
fn refusal(problems: &ScenarioErrors) -> DiscordError {
    let mut text = "That scenario cannot be played yet:".to_owned();
    for (shown, problem) in problems.iter().enumerate() {
        let line =
            format!("\n- {}", clip(&MARKUP.text(&problem.to_string().replace('\n', " ")), 400));
        if length(&text) + length(&line) > MAX_CONTENT - 100 {
            text += &format!(
                "\n… and {} more. `lictor check` lists them all.",
                problems.iter().len() - shown
            );
            break;
        }
        text += &line;
    }
    DiscordError(text)
}

/// List the scenarios that can be played here
#[poise::command(slash_command)]
async fn list(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let built_in = scenario::built_in()
            .iter()
            .map(|it| format!("`{}` {}", it.id, MARKUP.text(&in_brief(it))));
        let mut lines: Vec<String> = built_in.collect();
        let own: Vec<String> =
            kept(&Request::of(ctx)).await?.iter().map(|it| format!("`{}`", it.name)).collect();
        lines.extend((!own.is_empty()).then(|| format!("Kept on this server: {}", own.join(", "))));
        lines.push(MARKUP.small("`/scenario download` shows one's briefing and map."));
        Ok(Reply::private(lines.join("\n")))
    })
    .await
}

/// See a scenario's briefing and map, and get its file to start your own from
#[poise::command(slash_command)]
async fn download(
    ctx: Context<'_>,
    #[description = "Which scenario"]
    #[autocomplete = "scenario_hints"]
    scenario: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let (name, file) = file_of(&request, &scenario).await?;
        let (battle, file) = read(file).await?;
        let info = battle.info();
        let message = Message::new(format!(
            "### {}\n{}",
            MARKUP.text(&info.title),
            MARKUP.text(&info.briefing)
        ));
        Ok(Reply::Private(
            message
                .map(request.app, Map::new(info, battle.position()))
                .await?
                .file(CreateAttachment::bytes(file, format!("{name}.toml"))),
        ))
    })
    .await
}

/// Draw a battle of your own in a browser
#[poise::command(slash_command)]
async fn edit(
    ctx: Context<'_>,
    #[description = "A scenario to start from"]
    #[autocomplete = "scenario_hints"]
    scenario: Option<String>,
    #[description = "A scenario to start from, as a TOML file"] file: Option<Attachment>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let site = request.bot.public_url.as_ref().ok_or_else(|| {
            DiscordError::user(
                "This bot's host has not turned on the board, which the editor needs. Run `lictor edit` on your own computer, and keep its file with `/scenario save`.",
            )
        })?;
        let file = match (file, scenario) {
            (Some(file), _) => Some(fetch(request.bot, &file, scenario::MAX_BYTES).await?),
            (None, Some(name)) => Some(file_of(&request, &name).await?.1),
            (None, None) => None,
        };
        let text = spawn_blocking(move || file.as_deref().map(scenario::editor::open).transpose());
        let text = text.await?.map_err(DiscordError::quoting)?;
        // The editor can begin a battle here.
        request.expect_to_post()?;
        let (place, person) = (Some(request.place), &request.caller.person);
        let token = request.app.new_editor_link(place, person, text.as_deref()).await?;
        let url = format!("{}{EDITOR_PAGE}{}", site.as_str(), token.fragment());
        let text = format!(
            "<{url}>\n-# Keep this link to yourself: whoever has it can keep scenarios and start battles here as you. It works for {LINK_DAYS} days."
        );
        let mut rows = Rows::default();
        rows.buttons([CreateButton::new_link(url).label("Open the editor")]);
        Ok(Reply::Private(Message::new(text).rows(rows)))
    })
    .await
}

/// Check a scenario file, and keep it on this server for anyone to play
#[poise::command(slash_command)]
async fn save(
    ctx: Context<'_>,
    #[description = "The scenario, as a TOML file"] file: Attachment,
    #[description = "The name to keep it under; its title, unless you say"] name: Option<String>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let server = request.server()?;
        let (battle, file) = attached(&request, &file).await?;
        let info = battle.info();
        let names = (name.as_deref().unwrap_or(&info.title), info.title.as_str());
        let name = request.app.keep_scenario(server, &request.caller, names, &file).await?;
        let message = Message::new(format!("Kept. Play it with `/battle new scenario:{name}`."));
        Ok(Reply::Private(message.map(request.app, Map::new(info, battle.position())).await?))
    })
    .await
}

async fn kept_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        Ok(matching(
            typed,
            kept(&Request::of(ctx)).await?.into_iter().map(|it| (it.name.clone(), it.name)),
        ))
    })
    .await
}

/// Delete a scenario that this server keeps. Battles under way keep their copy
#[poise::command(slash_command)]
async fn delete(
    ctx: Context<'_>,
    #[description = "Which scenario"]
    #[autocomplete = "kept_hints"]
    name: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let found = kept(&request).await?.into_iter().find(|it| it.name == kept_name(&name));
        let found =
            found.ok_or_else(|| unknown("scenario kept here", &name, "See /scenario list."))?;
        expect_own(&request.caller, &found)?;
        request.app.delete_scenario(request.server()?, &found.name).await?;
        Ok(Reply::private(format!("`{}` is deleted.", found.name)))
    })
    .await
}
