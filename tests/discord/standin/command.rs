//! Registered slash commands and their limits.

use serde::Deserialize;
use serde_json::{Value, json};
use serenity::all::{ChannelType, CommandId, CommandOptionType as OptionType, InteractionContext};

use super::ApiError;
use super::people::APPLICATION;
use super::refusal::{Verdict, count, length, parse, require, unique};
use super::world::Snowflakes;

pub const LONGEST_STRING: usize = 6000;
pub const LARGEST_NUMBER: f64 = ((1_u64 << 53) - 1) as f64;

#[derive(Default)]
pub struct Registry(Vec<(CommandId, Command)>);

#[derive(Deserialize)]
pub struct Command {
    pub name: String,
    description: String,
    #[serde(default)]
    pub options: Vec<CommandOption>,
    pub contexts: Option<Vec<InteractionContext>>,
    pub integration_types: Option<Vec<u8>>,
}

/// A parameter, a subcommand or a group of subcommands.
#[derive(Deserialize)]
pub struct CommandOption {
    #[serde(rename = "type")]
    pub kind: OptionType,
    pub name: String,
    description: String,
    #[serde(default)]
    pub required: bool,
    #[serde(default)]
    pub autocomplete: bool,
    #[serde(default)]
    pub choices: Vec<Choice>,
    #[serde(default)]
    pub options: Vec<CommandOption>,
    #[serde(default)]
    pub channel_types: Vec<ChannelType>,
    pub min_value: Option<f64>,
    pub max_value: Option<f64>,
    pub min_length: Option<usize>,
    pub max_length: Option<usize>,
}

/// A fixed choice, or an autocomplete hint.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Choice {
    pub name: String,
    pub value: Value,
}

impl Registry {
    /// Replaces every command. One that keeps its name keeps its id.
    pub fn overwrite(&mut self, json: &Value, ids: &mut Snowflakes) -> Verdict<Value> {
        let commands: Vec<Command> = parse(json)?;
        let total = commands.len();
        ApiError::TooManyCommands.unless(total <= 100, format!("{total} commands"))?;
        unique("command", commands.iter().map(|command| &command.name))?;
        commands.iter().try_for_each(Command::check)?;

        let mut id_for = |name: &str| self.find(name).map_or_else(|| ids.next(), |(id, _)| *id);
        self.0 = commands.into_iter().map(|command| (id_for(&command.name), command)).collect();

        let mut echoes: Vec<Value> = parse(json)?;
        for (echo, (id, _)) in echoes.iter_mut().zip(&self.0) {
            echo["id"] = json!(id);
            echo["version"] = json!(id);
            echo["application_id"] = json!(APPLICATION);
            echo["type"] = json!(1);
        }
        Ok(echoes.into())
    }

    pub fn find(&self, name: &str) -> Option<&(CommandId, Command)> {
        self.0.iter().find(|(_, command)| command.name == name)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl Command {
    fn check(&self) -> Verdict {
        check_naming(&self.name, &self.description)?;
        check_level(&self.name, &self.options)?;
        let size = size(&self.name, &self.description, &self.options);
        count(&format!("characters in /{}", self.name), size, 0..=8000)
    }
}

impl CommandOption {
    pub fn is_branch(&self) -> bool {
        matches!(self.kind, OptionType::SubCommand | OptionType::SubCommandGroup)
    }

    fn may_hold(&self, child: &Self) -> bool {
        match self.kind {
            OptionType::SubCommandGroup => child.kind == OptionType::SubCommand,
            OptionType::SubCommand => !child.is_branch(),
            _ => false,
        }
    }

    fn check(&self) -> Verdict {
        let name = &self.name;
        check_naming(name, &self.description)?;
        require(self.options.iter().all(|it| self.may_hold(it)), format!("{name} nests wrongly"))?;
        check_level(name, &self.options)?;
        check_choices(&self.choices)?;
        require(
            !self.autocomplete || self.choices.is_empty(),
            format!("{name} has both choices and autocomplete"),
        )?;
        require(
            matches!(self.kind, OptionType::String | OptionType::Integer | OptionType::Number)
                || (!self.autocomplete && self.choices.is_empty()),
            format!("{name} is of a type that offers no choices"),
        )?;
        self.min_value.into_iter().chain(self.max_value).try_for_each(check_number)?;
        count("as min_length", self.min_length.unwrap_or(0), 0..=LONGEST_STRING)?;
        count("as max_length", self.max_length.unwrap_or(1), 1..=LONGEST_STRING)
    }
}

impl Choice {
    /// The value as a user would type it.
    pub fn text(&self) -> String {
        self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned)
    }
}

pub fn check_choices(choices: &[Choice]) -> Verdict {
    count("choices", choices.len(), 0..=25)?;
    choices.iter().try_for_each(|choice| {
        length("choice name", &choice.name, 1..=100)?;
        length("choice value", &choice.text(), 0..=100)?;
        choice.value.as_f64().map_or(Ok(()), check_number)
    })
}

fn check_number(number: f64) -> Verdict {
    require(number.abs() <= LARGEST_NUMBER, format!("{number} needs more than 53 bits"))
}

fn check_naming(name: &String, description: &String) -> Verdict {
    length("name", name, 1..=32)?;
    let is_allowed = |c: char| (c.is_alphanumeric() && !c.is_uppercase()) || "-_'".contains(c);
    require(name.chars().all(is_allowed), format!("{name:?} is not one lower-case word"))?;
    length(&format!("{name}'s description"), description, 1..=100)
}

fn check_level(parent: &str, options: &[CommandOption]) -> Verdict {
    count(&format!("options under {parent}"), options.len(), 0..=25)?;
    unique("option", options.iter().map(|option| &option.name))?;
    require(
        options.is_sorted_by_key(|option| !option.required),
        format!("{parent} has a required option after an optional one"),
    )?;
    require(
        options.windows(2).all(|pair| pair[0].is_branch() == pair[1].is_branch()),
        format!("{parent} mixes subcommands with parameters"),
    )?;
    options.iter().try_for_each(CommandOption::check)
}

/// The characters that count towards a command's total.
fn size(name: &str, description: &str, options: &[CommandOption]) -> usize {
    let chars = |text: &str| text.chars().count();
    let below = options.iter().map(|option| {
        let choices = option.choices.iter().map(|it| chars(&it.name) + chars(&it.text()));
        size(&option.name, &option.description, &option.options) + choices.sum::<usize>()
    });
    chars(name) + chars(description) + below.sum::<usize>()
}
