//! Poise understands every type of option that the stand-in sends.

use poise::{ChoiceParameter, Framework, FrameworkOptions};
use serenity::all::{
    Attachment, AutocompleteChoice, CreateAutocompleteResponse, Error, GatewayIntents,
    PartialChannel, Role, User,
};
use tokio::sync::oneshot;

use super::rig::{client, http, web};
use crate::standin::Discord;

type Context<'a> = poise::Context<'a, (), Error>;

#[derive(Debug, ChoiceParameter)]
enum Pace {
    Live,
    Slow,
}

#[poise::command(
    slash_command,
    subcommands("new", "umpire"),
    default_member_permissions = "MANAGE_GUILD"
)]
async fn battle(_: Context<'_>) -> Result<(), Error> {
    Ok(())
}

async fn scenarios(_: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    let hint = AutocompleteChoice::new("Zama, 202 BC", format!("{typed}ma"));
    CreateAutocompleteResponse::new().set_choices(vec![hint])
}

#[poise::command(slash_command)]
async fn new(
    ctx: Context<'_>,
    #[autocomplete = "scenarios"] scenario: String,
    opponent: User,
    pace: Pace,
    #[min = 1] rounds: u8,
    scale: f64,
    fog: Option<bool>,
) -> Result<(), Error> {
    let (name, bot) = (opponent.display_name(), opponent.bot);
    ctx.say(format!("{scenario} {name} {bot} {pace:?} {rounds} {scale} {fog:?}")).await.map(drop)
}

#[poise::command(slash_command, subcommands("set"))]
async fn umpire(_: Context<'_>) -> Result<(), Error> {
    Ok(())
}

#[poise::command(slash_command)]
async fn set(
    ctx: Context<'_>,
    role: Role,
    channel: PartialChannel,
    file: Attachment,
) -> Result<(), Error> {
    ctx.defer().await?;
    let army = web().get(&file.url).send().await?.text().await?;
    ctx.say(format!("{} {} {army}", role.name, channel.id)).await.map(drop)
}

async fn start() -> Discord {
    let discord = Discord::start().await;
    let (done, registered) = oneshot::channel();
    let framework = Framework::builder()
        .options(FrameworkOptions { commands: vec![battle()], ..FrameworkOptions::default() })
        .setup(|ctx, _, framework| {
            Box::pin(async move {
                let commands = &framework.options().commands;
                done.send(poise::builtins::register_globally(ctx, commands).await).unwrap();
                Ok(())
            })
        })
        .build();
    let mut client =
        client(http(&discord), GatewayIntents::empty(), |it| it.framework(framework)).await;
    tokio::spawn(async move { client.start().await });
    registered.await.unwrap().unwrap();
    discord
}

#[tokio::test]
async fn plain_options_and_users_arrive() {
    let discord = start().await;
    let ann = discord.user("Ann");
    for (channel, opponent, expected) in [
        (discord.channel(), discord.user("Bob"), "zama Bob false Slow 8 1.5 Some(true)"),
        (discord.dm(), discord.bot_user(), "zama Lictor true Slow 8 1.5 Some(true)"),
    ] {
        let options = [
            ("scenario", "zama".into()),
            ("opponent", (&opponent).into()),
            ("pace", "Slow".into()),
            ("rounds", 8.into()),
            ("scale", 1.5.into()),
            ("fog", true.into()),
        ];
        assert_eq!(ann.command(channel, "battle new", options).await.text(), expected);
    }
}

#[tokio::test]
async fn roles_channels_and_files_arrive_through_a_group() {
    let discord = start().await;
    let (ann, channel) = (discord.user("Ann"), discord.channel());
    let options = [
        ("role", (&discord.role("Umpire")).into()),
        ("channel", channel.into()),
        ("file", discord.file("army list.txt", "4 hastati").into()),
    ];
    let reply = ann.command(channel, "battle umpire set", options).await;
    assert_eq!(reply.text(), format!("Umpire {channel} 4 hastati"));
}

#[tokio::test]
async fn autocomplete_gives_hints() {
    let discord = start().await;
    let (ann, others) = (discord.user("Ann"), [("rounds", 8.into())]);
    let hints = ann.autocomplete(discord.channel(), "battle new", "scenario", "za", others).await;
    let hints: Vec<_> = hints.iter().map(|hint| (hint.name.as_str(), hint.text())).collect();
    assert_eq!(hints, [("Zama, 202 BC", "zama".to_owned())]);
}

#[tokio::test]
#[should_panic = "a parent cannot be run"]
async fn a_parent_cannot_be_run() {
    let discord = start().await;
    discord.user("Ann").command(discord.channel(), "battle umpire", []);
}
