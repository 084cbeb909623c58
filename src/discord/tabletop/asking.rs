//! `/test` and `/odds`. Their subcommands and options are made from the tests' own descriptions.

use poise::serenity_prelude::{CommandOptionType, CreateAutocompleteResponse, ResolvedValue};
use poise::{CommandParameter, CommandParameterChoice};

use super::menu::{self, Draft};
use super::{hints as suggest, throw};
use crate::discord::error::DiscordError;
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, answer, hints};
use crate::discord::{Answered, Command, Context};
use crate::rules::RuleSet;
use crate::tabletop::notice::Notice;
use crate::tabletop::{Field, Form, Mode, Shape, Test};

const MENU: &str = "menu";
const SHARE: &str = "share";
/// Fixed choices count towards a command's 8000 characters, and hints do not.
const MAX_CHOICES: usize = 5;

type Parameter = CommandParameter<std::sync::Arc<crate::discord::Bot>, std::convert::Infallible>;

/// What each subcommand carries.
#[derive(Clone, Copy)]
struct Asking(Mode, &'static Test);

pub fn command(mode: Mode) -> Command {
    let (name, about) = match mode {
        Mode::Roll => ("test", "Roll one test for a game at a real table"),
        Mode::Odds => ("odds", "See the exact odds of one test"),
    };
    let rule_sets = RuleSet::ALL.map(|rules| Command {
        subcommands: Test::all(rules, mode).map(|test| subcommand(mode, test)).collect(),
        ..named(rules.id(), rules.name())
    });
    Command { subcommands: rule_sets.into(), ..named(name, about) }
}

fn named(name: &'static str, about: &'static str) -> Command {
    Command { name: name.into(), description: Some(about.into()), ..ask() }
}

fn subcommand(mode: Mode, test: &'static Test) -> Command {
    let required =
        test.required.iter().map(|field| Parameter { required: true, ..parameter(field) });
    let options = test.from_roster.iter().chain(test.options).copied().map(parameter);
    let menu = (!test.menus.is_empty()).then(|| plain(MENU, "Tick more factors", Shape::Tick));
    let share = (mode == Mode::Odds).then(|| plain(SHARE, "Show everyone", Shape::Tick));
    let extras = menu.into_iter().chain(test.extras(mode).map(parameter)).chain(share);
    Command {
        parameters: required.chain(options).chain(extras).collect(),
        custom_data: Box::new(Asking(mode, test)),
        ..named(test.name, test.summary)
    }
}

fn parameter(field: &Field) -> Parameter {
    plain(field.name, field.help, field.shape())
}

fn plain(name: &'static str, help: &'static str, shape: Shape) -> Parameter {
    let choice = |&(word, _): &(&'static str, _)| CommandParameterChoice {
        name: word.into(),
        localizations: Default::default(),
        __non_exhaustive: (),
    };
    let choices: Vec<_> = match &shape {
        Shape::Words(words) if words.len() <= MAX_CHOICES => words.iter().map(choice).collect(),
        _ => Vec::new(),
    };
    let is_hinted =
        choices.is_empty() && matches!(shape, Shape::Words(_) | Shape::Unit | Shape::Army);
    Parameter {
        name: name.into(),
        name_localizations: Default::default(),
        description: Some(help.into()),
        description_localizations: Default::default(),
        required: false,
        channel_types: None,
        type_setter: Some(match shape {
            Shape::Tick => |option| option.kind(CommandOptionType::Boolean),
            Shape::Number { .. } => |option| option.kind(CommandOptionType::Integer),
            // poise numbers the choices.
            _ if !choices.is_empty() => |option| option.kind(CommandOptionType::Integer),
            _ => |option| option.kind(CommandOptionType::String),
        }),
        choices: choices.into(),
        autocomplete_callback: is_hinted.then_some(|ctx, typed| Box::pin(complete(ctx, typed))),
        __non_exhaustive: (),
    }
}

impl Asking {
    fn of(ctx: Context<'_>) -> Result<Self, DiscordError> {
        let asking = ctx.command().custom_data.downcast_ref().copied();
        asking.ok_or_else(|| DiscordError::user("Pick a rule set and a test."))
    }

    fn field(self, name: &str) -> Result<&'static Field, DiscordError> {
        let field = self.1.fields(self.0).find(|field| field.name == name);
        field.ok_or_else(|| DiscordError::user("This command has changed. Type it again."))
    }

    fn form(self, ctx: Context<'_>) -> Result<Form, DiscordError> {
        let mut form = Form::default();
        for option in ctx.args.iter().filter(|option| ![MENU, SHARE].contains(&option.name)) {
            let field = self.field(option.name)?;
            let typed = match (&option.value, field.shape()) {
                (ResolvedValue::Integer(index), Shape::Words(words)) => {
                    let word = usize::try_from(*index).ok().and_then(|index| words.get(index));
                    word.map_or_else(|| index.to_string(), |(word, _)| (*word).into())
                }
                (ResolvedValue::Integer(number), _) => number.to_string(),
                (ResolvedValue::Boolean(tick), _) => tick.to_string(),
                (ResolvedValue::String(text), _) => (*text).into(),
                _ => String::new(),
            };
            form.set(field, &typed)?;
        }
        Ok(form)
    }
}

fn tick(ctx: Context<'_>, name: &str) -> Option<bool> {
    let option = ctx.args.iter().find(|option| option.name == name)?;
    if let ResolvedValue::Boolean(tick) = option.value { Some(tick) } else { None }
}

/// Every subcommand is a copy of this one.
#[poise::command(
    slash_command,
    install_context = "Guild|User",
    interaction_context = "Guild|BotDm|PrivateChannel"
)]
async fn ask(ctx: Context<'_>) -> Answered {
    let asked = Asking::of(ctx).and_then(|asking| Ok((asking, asking.form(ctx)?)));
    let (Asking(mode, test), form) = match asked {
        Ok(asked) => asked,
        Err(error) => return answer(ctx, async { Err(error) }).await,
    };
    let (request, id) = (Request::of(ctx), ctx.interaction.id.get());
    let draft = || Draft::new(mode, test, form.clone());
    if tick(ctx, MENU).unwrap_or(test.wants_its_menus(&form)) {
        return answer(ctx, menu::open(&request, id, draft())).await;
    }
    let is_public = mode == Mode::Roll || tick(ctx, SHARE) == Some(true);
    let message = async {
        match mode {
            Mode::Roll => Ok(throw(&request, id, test, &form).await?.message()),
            Mode::Odds => {
                Ok(Notice::of(&test.answer(mode, &form, Some(&request.roster().await?))?).message())
            }
        }
    };
    let reply = async {
        match message.await {
            Ok(message) if is_public => Ok(Reply::Public(message)),
            Ok(message) => Ok(Reply::Private(message)),
            Err(refusal) if tick(ctx, MENU) == Some(false) => Err(refusal),
            Err(refusal) => menu::instead_of(refusal, &request, id, draft()).await,
        }
    };
    if is_public { announce(ctx, reply).await } else { answer(ctx, reply).await }
}

async fn complete(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let asking = Asking::of(ctx)?;
        let focused = ctx.interaction.data.autocomplete().map_or("", |option| option.name);
        let (request, rules) = (Request::of(ctx), Some(asking.1.rules));
        Ok(match asking.field(focused)?.shape() {
            Shape::Words(words) => suggest::words(words, typed),
            Shape::Unit => suggest::units(&request.roster().await?, rules, typed),
            _ => suggest::armies(&request.roster().await?, rules, typed),
        })
    })
    .await
}
