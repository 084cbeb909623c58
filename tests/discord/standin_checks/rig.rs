//! A serenity client whose interactions each test answers by hand.

use std::fmt::Debug;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use serenity::all::*;
use tokio::sync::mpsc::{self, UnboundedReceiver, UnboundedSender};

use crate::standin::{self, Discord, TOKEN, Violation};

/// An HTTP status and Discord's own code.
pub type Code = (u16, isize);

pub const INVALID_FORM: Code = (400, 50035);

/// Ignores any proxy named in the environment.
pub fn web() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().build().unwrap()
}

pub fn http_with(discord: &Discord, token: &str) -> HttpBuilder {
    // With its rate limiter on, serenity ignores the proxy and calls the real Discord.
    HttpBuilder::new(token).client(web()).proxy(discord.url()).ratelimiter_disabled(true)
}

pub fn http(discord: &Discord) -> Http {
    http_with(discord, TOKEN).default_allowed_mentions(CreateAllowedMentions::new()).build()
}

pub async fn client(
    http: Http,
    intents: GatewayIntents,
    equip: impl FnOnce(ClientBuilder) -> ClientBuilder,
) -> Client {
    // The builder falls back on the real gateway if its own request for the address fails.
    let url = http.get_gateway().await.unwrap().url;
    let client = equip(ClientBuilder::new_with_http(http, intents)).await.unwrap();
    *client.ws_url.lock().await = url;
    client
}

pub fn code<T: Debug>(result: Result<T>) -> Code {
    match result {
        Err(Error::Http(HttpError::UnsuccessfulRequest(response))) => {
            (response.status_code.as_u16(), response.error.code)
        }
        other => panic!("expected a refusal, got {other:.300?}"),
    }
}

/// The code of a refusal, which must also be the only violation on record.
#[track_caller]
pub fn refusal<T: Debug>(discord: &Discord, result: Result<T>) -> Code {
    let code = code(result);
    let violations = discord.take_violations();
    assert!(matches!(violations[..], [Violation::Refused { .. }]), "{violations:?}");
    code
}

/// Checks that `attempt` succeeds at the limit, and is an invalid form one past it.
pub async fn check_limit<T: Debug>(
    discord: &Discord,
    what: &str,
    limit: usize,
    mut attempt: impl AsyncFnMut(usize) -> Result<T>,
) {
    attempt(limit).await.unwrap_or_else(|error| panic!("{what} of {limit}: {error}"));
    let past = attempt(limit + 1).await;
    assert!(past.is_err(), "{what} of {} was accepted", limit + 1);
    assert_eq!(refusal(discord, past), INVALID_FORM, "{what}");
}

/// A limit, and how to make a payload of a given size.
pub type Limit = (&'static str, usize, fn(usize) -> Value);

/// Two bytes to the character, so that counting bytes would show.
pub fn text(length: usize) -> String {
    "é".repeat(length)
}

pub fn many(count: usize, item: impl Fn(usize) -> Value) -> Value {
    (0..count).map(item).collect()
}

pub fn row(component: Value) -> Value {
    json!({ "type": 1, "components": [component] })
}

pub fn say(content: &str) -> CreateInteractionResponseMessage {
    CreateInteractionResponseMessage::new().content(content)
}

pub fn picture(name: &str) -> CreateAttachment {
    CreateAttachment::bytes(name.as_bytes(), name)
}

struct Forward(UnboundedSender<Event>);

#[async_trait]
impl RawEventHandler for Forward {
    async fn raw_event(&self, _: Context, event: Event) {
        let _ = self.0.send(event);
    }
}

pub struct Rig {
    pub discord: Discord,
    pub http: Arc<Http>,
    pub ann: standin::User,
    pub channel: ChannelId,
    events: UnboundedReceiver<Event>,
}

impl Rig {
    /// Connects, with `/go` on offer everywhere and `/local` only where the bot is a member.
    pub async fn start() -> Self {
        let discord = Discord::start().await;
        let (sender, events) = mpsc::unbounded_channel();
        let forward = |builder: ClientBuilder| builder.raw_event_handler(Forward(sender));
        let mut client = client(http(&discord), GatewayIntents::empty(), forward).await;
        let http = client.http.clone();
        tokio::spawn(async move { client.start_autosharded().await });

        let (ann, channel) = (discord.user("Ann"), discord.channel());
        let mut rig = Self { discord, http, ann, channel, events };
        assert!(matches!(rig.event().await, Event::Ready(_)));
        let option = |kind, name| CreateCommandOption::new(kind, name, "d");
        let go = CreateCommand::new("go")
            .description("d")
            .integration_types(vec![InstallationContext::Guild, InstallationContext::User])
            .add_option(option(CommandOptionType::String, "text").set_autocomplete(true));
        let local = CreateCommand::new("local")
            .description("d")
            .add_option(option(CommandOptionType::Integer, "n").required(true).max_int_value(6))
            .add_option(option(CommandOptionType::String, "side").add_string_choice("Red", "r"));
        Command::set_global_commands(&rig.http, vec![go, local]).await.unwrap();
        rig
    }

    pub async fn event(&mut self) -> Event {
        let event = tokio::time::timeout(Duration::from_secs(20), self.events.recv()).await;
        event.expect("an event arrives").expect("the client runs")
    }

    pub async fn interaction(&mut self) -> Interaction {
        match self.event().await {
            Event::InteractionCreate(event) => event.interaction,
            other => panic!("not an interaction that serenity can parse: {other:?}"),
        }
    }

    pub async fn command(&mut self) -> CommandInteraction {
        self.interaction().await.command().unwrap()
    }

    pub async fn component(&mut self) -> ComponentInteraction {
        self.interaction().await.message_component().unwrap()
    }

    /// Has Ann run `/go`, without waiting for the answer.
    pub async fn go(&mut self, channel: ChannelId) -> CommandInteraction {
        self.ann.command(channel, "go", []);
        self.command().await
    }

    /// Sends a first answer that serenity's builders would not make.
    pub async fn answer(&self, to: &Interaction, kind: u8, data: Value) -> Result<()> {
        let body = json!({ "type": kind, "data": data });
        self.http.create_interaction_response(to.id(), to.token(), &body, Vec::new()).await
    }

    /// Posts a map with a button and a menu.
    pub async fn prompt(&self) -> standin::Message {
        let options = ["Left", "Right"].map(|it| CreateSelectMenuOption::new(it, &it[..1])).into();
        let menu = CreateSelectMenu::new("wing", CreateSelectMenuKind::String { options });
        let message = CreateMessage::new().content("Ready?").add_file(picture("map.png"));
        let message = message.components(vec![
            CreateActionRow::Buttons(vec![CreateButton::new("yes").label("Accept")]),
            CreateActionRow::SelectMenu(menu.placeholder("Which wing?")),
        ]);
        self.channel.send_message(&self.http, message).await.unwrap();
        self.discord.messages(self.channel).pop().unwrap()
    }
}
