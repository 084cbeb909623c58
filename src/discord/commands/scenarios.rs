//! `/scenario`: the built-in scenarios, and those that a server keeps.

use poise::serenity_prelude::{Attachment, CreateAttachment, CreateAutocompleteResponse};

use super::arguments::{matching, unknown};
use crate::app::{KeptScenario, Map};
use crate::board::Side;
use crate::discord::attachment::download as fetch;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_CONTENT, Message, clip, length};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::rules::Battle;
use crate::scenario::{self, BuiltIn, ScenarioErrors};
use crate::text::Markup;
use tokio::task::spawn_blocking;

const MARKUP: Markup = Markup::Discord;
const MAX_KEPT: usize = 50;
const LONGEST_NAME: usize = 40;

/// Look at scenarios, download one, or keep your own on this server
#[poise::command(
    slash_command,
    install_context = "Guild",
    interaction_context = "Guild|BotDm",
    subcommands("list", "download", "save", "delete")
)]
pub async fn scenario(_: Context<'_>) -> Answered {
    Ok(())
}

/// Lower case, with hyphens for anything but letters and digits, so that it can name a file.
fn kept_name(typed: &str) -> String {
    let lower = typed.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(LONGEST_NAME)
        .collect::<String>()
        .trim_end_matches('-')
        .to_owned()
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

fn expect_own(request: &Request, kept: &KeptScenario) -> Result<(), DiscordError> {
    let may = kept.author == request.person().0 || request.caller.manages_server;
    may.then_some(()).ok_or_else(|| {
        DiscordError(format!(
            "`{}` is somebody else's. Only its author or a server manager can change it.",
            kept.name
        ))
    })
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
        let name = kept_name(name.as_deref().unwrap_or(&info.title));
        let all = kept(&request).await?;
        match all.iter().find(|it| it.name == name) {
            Some(existing) => expect_own(&request, existing)?,
            None if name.is_empty() => {
                return Err(DiscordError::user("Give it a `name` with a letter or a digit in it."));
            }
            None if scenario::find(&name).is_some() => {
                return Err(DiscordError(format!(
                    "`{name}` is a built-in scenario. Give yours another `name`."
                )));
            }
            None if all.len() >= MAX_KEPT => {
                return Err(DiscordError(format!(
                    "A server can keep {MAX_KEPT} scenarios. Delete one first."
                )));
            }
            None => {}
        }
        let kept = KeptScenario { name, title: info.title.clone(), author: request.person().0 };
        request.app.keep_scenario(server, &kept, &file).await?;
        let message =
            Message::new(format!("Kept. Play it with `/battle new scenario:{}`.", kept.name));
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
        expect_own(&request, &found)?;
        request.app.delete_scenario(request.server()?, &found.name).await?;
        Ok(Reply::private(format!("`{}` is deleted.", found.name)))
    })
    .await
}
