//! `lictor test` and `lictor odds`. The flags are made from the tests' own descriptions.

use std::io::Write;

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};

use super::error::CliError;
use crate::rules::RuleSet;
use crate::tabletop::{Field, Form, Mode, Shape, Test};

const JSON: &str = "json";

pub type Roll = Asking<false>;
pub type Odds = Asking<true>;

pub struct Asking<const ODDS: bool> {
    test: &'static Test,
    /// As typed: the test itself says what is wrong with them.
    given: Vec<(&'static Field, String)>,
    json: bool,
}

impl<const ODDS: bool> Asking<ODDS> {
    const MODE: Mode = if ODDS { Mode::Odds } else { Mode::Roll };

    pub fn run(self) -> Result<(), CliError> {
        let mut form = Form::default();
        for (field, typed) in &self.given {
            form.set(field, typed).map_err(CliError::bad_input)?;
        }
        let answer = self.test.answer(Self::MODE, &form, None).map_err(CliError::bad_input)?;
        let mut out = std::io::stdout().lock();
        Ok(if self.json { writeln!(out, "{}", answer.json()) } else { write!(out, "{answer}") }?)
    }
}

impl<const ODDS: bool> clap::Args for Asking<ODDS> {
    fn augment_args(command: Command) -> Command {
        let rule_sets = RuleSet::ALL.map(|rules| {
            let tests = Test::all(rules, Self::MODE).map(|test| test_command(test, Self::MODE));
            with_subcommands(Command::new(rules.id()).about(rules.name()), "TEST", "Tests", tests)
        });
        let json = Arg::new(JSON)
            .long(JSON)
            .action(ArgAction::SetTrue)
            .global(true)
            .display_order(usize::MAX)
            .help("Print one JSON value");
        with_subcommands(command.arg(json), "RULES", "Rule sets", rule_sets)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<const ODDS: bool> FromArgMatches for Asking<ODDS> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let named = matches.subcommand().and_then(|(rules, matches)| {
            let (name, matches) = matches.subcommand()?;
            Some((Test::find(rules, name, Self::MODE)?, matches))
        });
        let (test, matches) =
            named.ok_or_else(|| clap::Error::new(ErrorKind::MissingSubcommand))?;
        let given = test.fields(Self::MODE).filter_map(|field| {
            Some((field, matches.try_get_one::<String>(field.name).ok()??.clone()))
        });
        Ok(Self { test, given: given.collect(), json: matches.get_flag(JSON) })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn with_subcommands(
    command: Command,
    name: &'static str,
    heading: &'static str,
    all: impl IntoIterator<Item = Command>,
) -> Command {
    let command = command
        .subcommand_required(true)
        .arg_required_else_help(true)
        .disable_help_subcommand(true);
    command.subcommand_value_name(name).subcommand_help_heading(heading).subcommands(all)
}

fn test_command(test: &Test, mode: Mode) -> Command {
    // The test asks for these itself, so that it can name them with all else that is missing.
    let required =
        test.required.iter().map(|field| flag(field).help(format!("{} [required]", field.help)));
    let options = test.options.iter().copied().chain(test.extras(mode)).map(flag);
    let menus = test
        .menus
        .iter()
        .flat_map(|menu| menu.fields.iter().map(|field| flag(field).help_heading(menu.title)));
    let dice =
        test.dice().filter(|_| mode == Mode::Roll).map(|order| format!("--rolled takes {order}."));
    let command =
        Command::new(test.name).about(test.summary).args(required.chain(options).chain(menus));
    dice.into_iter().fold(command, Command::after_help)
}

fn flag(field: &Field) -> Arg {
    let arg = Arg::new(field.name).long(field.name).help(field.help);
    match field.shape() {
        Shape::Tick => arg.action(ArgAction::Set).num_args(0).default_missing_value("true"),
        Shape::Number { .. } => arg.value_name("N").allow_negative_numbers(true),
        Shape::Words(words) => {
            let words: Vec<_> = words.into_iter().map(|(word, _)| word).collect();
            arg.value_name("WORD").help(format!("{} [{}]", field.help, words.join(", ")))
        }
        Shape::Faces => arg.value_name("FACES").allow_hyphen_values(true),
        Shape::Text { .. } | Shape::Unit | Shape::Army => arg.value_name("TEXT"),
    }
}
