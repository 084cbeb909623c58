//! `lictor fit`: the Imperator's weights, from battles that the computer plays against itself.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use super::army::rule_set;
use super::error::CliError;
use crate::ai::{Calibration, Fitted, FittedFile, Fitting};
use crate::rules::RuleSet;

const HEADER: &str = "# Written by `lictor fit`. See docs/contributors/computer.md.\n\n";

#[derive(clap::Args)]
pub struct Fit {
    /// The rule set
    #[arg(ignore_case = true, value_parser = rule_set())]
    rules: RuleSet,
    /// The battles in which to improve the Imperator's usual plan
    #[arg(long, value_name = "N", default_value_t = 20_000)]
    play: u32,
    /// The battles to fit the chance of winning to. With 0 it stays as it is
    #[arg(long, value_name = "N", default_value_t = 2000)]
    chances: u32,
    /// The further battles to check the chance of winning on
    #[arg(long, value_name = "N", default_value_t = 500)]
    check: u32,
    /// Another number gives other battles
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u16,
    /// The file to start from and to update [default: start from the built-in weights, and save nothing]
    #[arg(long, value_name = "FILE")]
    file: Option<PathBuf>,
}

impl Fit {
    pub fn run(self) -> Result<(), CliError> {
        let mut all = self.read()?;
        let built_in = || Fitted::built_in(self.rules).clone();
        let fitted = all.entry(self.rules.id().to_owned()).or_insert_with(built_in);
        let mut fitting = Fitting::new(self.rules, self.seed);
        let stuck = |refusal| CliError::failed(format_args!("a battle stuck: {refusal}"));
        if self.play > 0 {
            eprintln!("Improving the usual plan in {} battles.", self.play);
            fitting.improve_play(fitted, self.play).map_err(stuck)?;
        }
        if self.chances > 0 {
            eprintln!("Fitting the chance of winning to {} battles.", self.chances);
            fitting.fit_evaluation(fitted, self.chances).map_err(stuck)?;
        }
        let rows = fitting.calibrate(fitted, self.check).map_err(stuck)?;
        if let Some(path) = &self.file {
            let text =
                HEADER.to_owned() + &toml::to_string_pretty(&all).map_err(CliError::failed)?;
            fs::write(path, text).map_err(|cause| CliError::at(path, cause))?;
        }
        let mut out = io::stdout().lock();
        writeln!(out, "Called  Scored  Positions")?;
        for Calibration { called, positions, scored } in
            rows.into_iter().filter(|it| it.positions > 0)
        {
            let percent = 100.0 * scored / f64::from(positions);
            writeln!(out, "{called:>5}%  {percent:>5.1}%  {positions:>9}")?;
        }
        Ok(())
    }

    fn read(&self) -> Result<FittedFile, CliError> {
        let Some(path) = self.file.as_ref().filter(|path| path.exists()) else {
            return Ok(FittedFile::new());
        };
        let text = fs::read_to_string(path).map_err(|cause| CliError::at(path, cause))?;
        toml::from_str(&text).map_err(|cause| CliError::at(path, cause))
    }
}
