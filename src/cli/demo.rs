//! `lictor demo`: the computer plays both sides.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::json;

use super::error::CliError;
use super::{maps, pick_up, players};
use crate::ai::Skill;
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::referee::{HostedBattle, Seat, Terms};
use crate::render::Renderer;
use crate::report::{ReportFiles, USUAL_UPLOAD};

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
    /// Who commands both armies
    #[arg(long, value_name = "NAME", default_value = "consul", value_parser = players::skill(), ignore_case = true)]
    strength: Skill,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pick_up: pick_up::Options,
}

impl Demo {
    pub fn run(self) -> Result<(), CliError> {
        let battle = self.pick_up.or_scenario(self.scenario.as_deref(), self.seed)?;
        fs::create_dir_all(&self.out).map_err(|cause| CliError::at(&self.out, cause))?;
        let seed = self.seed.map_or_else(Seed::random, Seed::from_number);
        let generals = PerSide::from_fn(|_| Seat::Computer(self.strength));
        let mut hosted = HostedBattle::new(battle, generals, Side::Second, Terms::default(), seed);
        let opened = hosted.handle(None, 0, |hosted| {
            hosted.open();
            Ok(())
        });
        let record = hosted.record(opened.map_err(CliError::failed)?.1.entries);
        let renderer = Renderer::new();
        let maps =
            maps::write_all(&renderer, &record, maps::Framing::Whole, &self.out.join("maps"))?;
        let edition =
            ReportFiles::new(&renderer, &record, USUAL_UPLOAD).map_err(CliError::failed)?;
        let json = record.to_json(&hosted.battle).map_err(CliError::failed)?;
        let texts = [
            ("battle.json", &json[..]),
            ("report.md", edition.markdown.as_bytes()),
            ("report.html", edition.html.as_bytes()),
        ];
        let pictures = edition.pictures.all().map(|picture| (picture.name, &picture.bytes[..]));
        for (name, bytes) in texts.into_iter().chain(pictures) {
            let path = self.out.join(name);
            fs::write(&path, bytes).map_err(|cause| CliError::at(&path, cause))?;
        }
        let (story, page) = (edition.story, self.out.join("report.html"));
        let shown = match self.json {
            true => json!({ "outcome": record.outcome, "maps": maps }).to_string(),
            false => {
                format!("{}. {}\nThe report: {}", story.headline, story.result, page.display())
            }
        };
        Ok(writeln!(io::stdout(), "{shown}")?)
    }
}
