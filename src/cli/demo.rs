//! `lictor demo`: the computer plays both sides.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use super::failure::Failure;
use super::{maps, scenario_source};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::general::Skill;
use crate::referee::{Contest, Seat, Terms};
use crate::report::{Markup, account, verdict};

#[derive(clap::Args)]
pub struct Demo {
    /// A built-in id or a file [default: the battle that teaches the game]
    scenario: Option<String>,
    /// The folder to write into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Play the same battle each time
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Demo {
    pub fn run(self) -> Result<(), Failure> {
        let battle = scenario_source::load(self.scenario.as_deref())?;
        let seed = self.seed.map_or_else(Seed::random, Seed::from_number);
        let generals = PerSide::from_fn(|_| Seat::Computer(Skill::default()));
        let mut contest = Contest::new(battle, generals, Side::Second, Terms::default(), seed);
        let opened = contest.conduct(None, 0, |contest| {
            contest.open();
            Ok(())
        });
        let record = contest.record(opened.map_err(Failure::failed)?.1.entries);
        maps::write_all(&record, &self.out.join("maps"))?;
        let passages = account(&record.setting, &record.log().standing(), Markup::Plain);
        let lines: Vec<String> =
            passages.iter().flat_map(|passage| passage.lines(Markup::Plain)).collect();
        let json = serde_json::to_string(&record).map_err(Failure::failed)?;
        for (name, text) in [("battle.json", json), ("report.md", lines.join("\n"))] {
            let path = self.out.join(name);
            fs::write(&path, text).map_err(|cause| Failure::at(&path, cause))?;
        }
        let outcome =
            record.battle.outcome().map(|outcome| verdict(&record.setting, outcome, Markup::Plain));
        Ok(writeln!(io::stdout(), "{}", outcome.unwrap_or_default())?)
    }
}
