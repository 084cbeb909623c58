//! The command line. Results go to standard output; progress and warnings to standard error.

mod check;
mod failure;
mod scenario_source;
mod scenarios;
mod simulate;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use self::failure::Failure;

/// A Discord bot that referees ancient battles. With no command, it runs the bot.
#[derive(Parser)]
#[command(name = "lictor", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in scenarios, or print one
    Scenarios(scenarios::Scenarios),
    /// Check a scenario file, and draw its map
    Check(check::Check),
    /// Play a scenario many times, and count who wins
    Simulate(simulate::Simulate),
}

/// Runs the program with the arguments and the environment of this process.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let result = match cli.command {
        None => Err(Failure::bad_input("name a command")),
        Some(Command::Scenarios(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Simulate(command)) => command.run(),
    };
    result.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
