//! The command line. Results go to standard output; progress and warnings to standard error.

mod analyse;
mod army;
mod backup;
mod bot;
mod check;
mod completions;
mod demo;
mod doctor;
mod edit;
mod error;
mod fit;
mod maps;
mod pick_up;
mod play;
mod play_on_board;
mod players;
mod rate;
mod records;
mod scenario_source;
mod scenarios;
mod simulate;
mod sketch;
mod table_test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// A Discord bot that referees ancient battles. With no command, it runs the bot.
#[derive(Parser)]
#[command(name = "lictor", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    bot: crate::config::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Fight a battle in the terminal, or with --web in a browser
    Play(play::Play),
    /// Have the computer play both sides, and write the maps and the report
    Demo(demo::Demo),
    /// Draw the maps of a recorded battle again
    Replay(records::Replay),
    /// Check every die of a recorded battle against its committed seed
    Verify(records::Verify),
    /// Show where a finished battle was won and lost
    Analyse(analyse::Analyse),
    /// List the built-in scenarios, or print one
    Scenarios(scenarios::Scenarios),
    /// Draw a scenario in a browser
    Edit(edit::Edit),
    /// Check a scenario file, and draw its map
    Check(check::Check),
    /// Play a scenario many times, and count who wins
    Simulate(simulate::Simulate),
    /// Score one computer player against another, from both sides
    Rate(rate::Rate),
    /// Fit the Imperator's weights again, after a change of rules
    Fit(fit::Fit),
    /// Roll one test for a game at a real table
    Test(table_test::Roll),
    /// Show the exact odds of one test
    Odds(table_test::Odds),
    /// Read an army list, and show what it was read as
    Army(army::Army),
    /// Check the token, the app's settings and the database, and say what to change
    Doctor(doctor::Doctor),
    /// Copy the database, even while the bot runs
    Backup(backup::Backup),
    /// Print a script that completes these commands in a shell
    Completions(completions::Completions),
}

/// Runs the program with the arguments and the environment of this process.
pub fn run() -> ExitCode {
    let cli = Cli::parse();
    let result = match cli.command {
        None => bot::run(cli.bot),
        Some(Command::Doctor(command)) => command.run(),
        Some(Command::Backup(command)) => command.run(),
        Some(Command::Completions(command)) => command.run(),
        Some(Command::Play(command)) => command.run(),
        Some(Command::Demo(command)) => command.run(),
        Some(Command::Replay(command)) => command.run(),
        Some(Command::Verify(command)) => command.run(),
        Some(Command::Analyse(command)) => command.run(),
        Some(Command::Scenarios(command)) => command.run(),
        Some(Command::Edit(command)) => command.run(),
        Some(Command::Check(command)) => command.run(),
        Some(Command::Simulate(command)) => command.run(),
        Some(Command::Rate(command)) => command.run(),
        Some(Command::Fit(command)) => command.run(),
        Some(Command::Test(command)) => command.run(),
        Some(Command::Odds(command)) => command.run(),
        Some(Command::Army(command)) => command.run(),
    };
    result.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
