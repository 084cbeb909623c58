//! `lictor rate`: how one player does against another.

use std::io::{self, Write};

use super::error::CliError;
use super::{players, scenario_source};
use crate::ai::{Field, Player, Rating, rate};
use crate::config::Thinking;
use crate::rules::RuleSet;

#[derive(clap::Args)]
pub struct Rate {
    /// The player to score
    #[arg(value_parser = players::player(), ignore_case = true)]
    player: Player,
    /// His opponent
    #[arg(value_parser = players::player(), ignore_case = true)]
    opponent: Player,
    /// A rule set, for pick-up games; or a scenario's built-in id or file
    field: String,
    /// How many pairs of battles to play. The players change armies within a pair
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(2..))]
    pairs: u16,
    /// In pick-up games, give both players the same army
    #[arg(long)]
    equal: bool,
    /// The first pair's board and seed; each further pair takes the next number
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u16,
    #[command(flatten)]
    thinking: Thinking,
}

impl Rate {
    pub fn run(self) -> Result<(), CliError> {
        let field = match RuleSet::from_id(&self.field) {
            Some(rules) => Field::PickUp { rules, is_equal: self.equal },
            None => Field::Scenario(Box::new(scenario_source::load(Some(&self.field))?)),
        };
        let seeds = (u32::from(self.seed)..).take(self.pairs.into());
        let Rating { score, error, draws } =
            rate([self.player, self.opponent], self.thinking.effort(), &field, seeds)
                .map_err(CliError::failed)?;
        let (score, error, battles) = (100.0 * score, 100.0 * error, 2 * u32::from(self.pairs));
        let line = format!("{score:.1}% ± {error:.1} in {battles} battles, {draws} of them drawn");
        Ok(writeln!(io::stdout(), "{line}")?)
    }
}
