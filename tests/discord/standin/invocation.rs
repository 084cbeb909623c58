//! Turns what a user types into a command's data, refusing what Discord's client would not send.

use serde_json::{Value, json};
use serenity::all::{ChannelId, CommandOptionType as OptionType};

use super::command::{Command, CommandOption, LARGEST_NUMBER, LONGEST_STRING};
use super::draft::LARGEST_FILE;
use super::message::Attachment;
use super::people::{Person, Role};
use super::place::{Install, Place};
use super::refusal::{Refusal, Verdict, count, length, require, unique};
use super::world::World;
use super::{ApiError, Status, User};

/// The value of an option.
#[derive(Clone, Debug)]
pub enum Arg {
    String(String),
    Integer(i64),
    Number(f64),
    Boolean(bool),
    User(Person),
    Role(Role),
    Channel(ChannelId),
    /// From [`Discord::file`](super::Discord::file).
    File(Attachment),
}

macro_rules! args_from {
    ($($type:ty => $convert:expr,)*) => {$(
        impl From<$type> for Arg {
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }
    )*};
}

args_from! {
    &str => |text: &str| Arg::String(text.to_owned()),
    String => Arg::String,
    i64 => Arg::Integer,
    f64 => Arg::Number,
    bool => Arg::Boolean,
    &User => |user: &User| Arg::User(user.person.clone()),
    &Role => |role: &Role| Arg::Role(role.clone()),
    ChannelId => Arg::Channel,
    Attachment => Arg::File,
}

pub struct Invocation<'a> {
    pub channel: ChannelId,
    /// The command and its subcommands, such as `battle new`.
    pub path: &'a str,
    pub args: Vec<(&'a str, Arg)>,
    /// For autocomplete, the option being typed and its text so far.
    pub focus: Option<(&'a str, &'a str)>,
}

fn missing(what: &str, name: &str) -> Refusal {
    ApiError::InvalidForm.because(format!("there is no {what} {name:?}"))
}

fn find<'a>(options: &'a [CommandOption], name: &str) -> Verdict<&'a CommandOption> {
    options.iter().find(|option| option.name == name).ok_or_else(|| missing("option", name))
}

impl Invocation<'_> {
    pub fn data(&self, world: &World) -> Verdict<Value> {
        let words: Vec<_> = self.path.split(' ').collect();
        let name = words[0];
        let (id, command) = world.commands.find(name).ok_or_else(|| missing("command", name))?;
        check_offered(command, &world.places[&self.channel])?;
        let options = self.descend(&command.options, &words[1..], world)?;
        let mut data = json!({ "id": id, "name": name, "type": 1, "options": options });
        if self.focus.is_none() {
            self.args.iter().for_each(|(_, arg)| self.resolve(arg, &mut data, world));
        }
        Ok(data)
    }

    fn descend(&self, level: &[CommandOption], words: &[&str], world: &World) -> Verdict<Value> {
        let Some((name, rest)) = words.split_first() else {
            require(!level.iter().any(CommandOption::is_branch), "a parent cannot be run")?;
            return self.parameters(level, world);
        };
        let branch = find(level, name)?;
        require(branch.is_branch(), format!("{name} is not a subcommand"))?;
        let options = self.descend(&branch.options, rest, world)?;
        Ok(json!([{ "name": name, "type": branch.kind, "options": options }]))
    }

    fn parameters(&self, level: &[CommandOption], world: &World) -> Verdict<Value> {
        let names = self.args.iter().map(|&(name, _)| name);
        unique("option", names.clone().chain(self.focus.map(|(name, _)| name)))?;
        let mut given = Vec::new();
        for (name, arg) in &self.args {
            let option = find(level, name)?;
            let value = arg.value_for(option, world)?;
            given.push(json!({ "name": name, "type": option.kind, "value": value }));
        }
        if let Some((name, text)) = self.focus {
            let option = find(level, name)?;
            require(option.autocomplete, format!("{name} has no autocomplete"))?;
            given
                .push(json!({ "name": name, "type": option.kind, "value": text, "focused": true }));
        } else {
            for CommandOption { name, .. } in level.iter().filter(|option| option.required) {
                require(names.clone().any(|it| it == name), format!("{name} is required"))?;
            }
        }
        Ok(given.into())
    }

    fn resolve(&self, arg: &Arg, data: &mut Value, world: &World) {
        let mut add = |kind: &str, id: u64, json| data["resolved"][kind][id.to_string()] = json;
        match arg {
            Arg::User(person) => {
                add("users", person.id.get(), person.user_json());
                if world.places[&self.channel].server().is_some() {
                    add("members", person.id.get(), person.partial_member_json());
                }
            }
            Arg::Role(role) => add("roles", role.id.get(), role.json()),
            Arg::Channel(id) => add("channels", id.get(), world.places[id].json(*id)),
            Arg::File(file) => add("attachments", file.id.get(), file.json()),
            Arg::String(_) | Arg::Integer(_) | Arg::Number(_) | Arg::Boolean(_) => {}
        }
    }
}

fn check_offered(command: &Command, place: &Place) -> Verdict {
    require(place.status == Status::Open, format!("the channel is {:?}", place.status))?;
    let installs = command.integration_types.as_deref().unwrap_or(&[Install::Server as u8]);
    let fits_context = command.contexts.as_ref().is_none_or(|it| it.contains(&place.context()));
    require(
        fits_context && installs.contains(&(place.install as u8)),
        format!("/{} is not offered in #{}", command.name, place.name),
    )
}

impl Arg {
    fn value_for(&self, option: &CommandOption, world: &World) -> Verdict<Value> {
        let name = &option.name;
        // Users pick a choice by its name; poise registers the values as integers.
        if let Self::String(text) = self
            && let Some(choice) = option.choices.iter().find(|choice| choice.name == *text)
        {
            return Ok(choice.value.clone());
        }
        let value = match (self, option.kind) {
            (Self::String(text), OptionType::String) => {
                let longest = option.max_length.unwrap_or(LONGEST_STRING);
                length(name, text, option.min_length.unwrap_or(1)..=longest)?;
                json!(text)
            }
            (Self::Integer(number), OptionType::Integer | OptionType::Number) => json!(number),
            (Self::Number(number), OptionType::Number) => json!(number),
            (Self::Boolean(flag), OptionType::Boolean) => json!(flag),
            (Self::User(person), OptionType::User | OptionType::Mentionable) => json!(person.id),
            (Self::Role(role), OptionType::Role | OptionType::Mentionable) => json!(role.id),
            (Self::Channel(id), OptionType::Channel) => {
                let (kind, kinds) = (world.places[id].channel_type(), &option.channel_types);
                require(kinds.is_empty() || kinds.contains(&kind), format!("{name}: {kind:?}"))?;
                json!(id)
            }
            (Self::File(file), OptionType::Attachment) => {
                count("bytes in a file", file.bytes.len(), 0..=LARGEST_FILE)?;
                json!(file.id)
            }
            (_, kind) => {
                let reason = format!("{name} takes {kind:?}, not {self:?}");
                return Err(ApiError::InvalidForm.because(reason));
            }
        };
        require(
            option.choices.is_empty() || option.choices.iter().any(|it| it.value == value),
            format!("{value} is not a choice of {name}"),
        )?;
        let range = option.min_value.unwrap_or(-LARGEST_NUMBER)
            ..=option.max_value.unwrap_or(LARGEST_NUMBER);
        let is_in_range = value.as_f64().is_none_or(|number| range.contains(&number));
        require(is_in_range, format!("{name} must be in {range:?}"))?;
        Ok(value)
    }
}
