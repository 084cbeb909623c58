//! `lictor replay` and `lictor verify`. Neither asks the rules anything.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_json::json;

use super::error::CliError;
use super::maps::{self, Framing};
use crate::record::{Audit, Record, Run, Seal};
use crate::render::Renderer;

pub const MAX_BYTES: usize = 64 << 20;

#[derive(clap::Args)]
pub struct Replay {
    /// A record, from `/battle export`, a report or `lictor demo`
    #[arg(value_name = "BATTLE.json")]
    record: PathBuf,
    /// The folder to draw the maps into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Frame each map on what happened, as in Discord
    #[arg(long)]
    close: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Verify {
    /// The record of a finished battle
    #[arg(value_name = "BATTLE.json")]
    record: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn bytes_of(path: &Path) -> Result<Vec<u8>, CliError> {
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|cause| CliError::at(path, cause))
}

fn read(path: &Path) -> Result<Record, CliError> {
    Record::read(&bytes_of(path)?, MAX_BYTES).map_err(|cause| CliError::at(path, cause))
}

impl Replay {
    pub fn run(self) -> Result<(), CliError> {
        let framing = if self.close { Framing::Close } else { Framing::Whole };
        let maps = maps::write_all(&Renderer::new(), &read(&self.record)?, framing, &self.out)?;
        let plural = if maps == 1 { "" } else { "s" };
        Ok(match self.json {
            true => writeln!(io::stdout(), "{}", json!({ "maps": maps })),
            false => writeln!(io::stdout(), "Drew {maps} map{plural} in {}.", self.out.display()),
        }?)
    }
}

impl Verify {
    pub fn run(self) -> Result<(), CliError> {
        let audit = read(&self.record)?.audit();
        let error = match &audit {
            Err(discrepancy) => Some(discrepancy.to_string()),
            Ok(audit) if audit.seeds.iter().any(|reign| reign.seed.is_some()) => None,
            Ok(_) => Some(
                "no die can be checked until the battle ends and its seed is revealed".to_owned(),
            ),
        };
        let audit = audit.unwrap_or_default();
        let mut out = io::stdout().lock();
        let shown = if self.json {
            let Audit { seeds, supplied, discarded, seals } = &audit;
            let verified = error.is_none();
            let json = json!({
                "verified": verified, "fault": error, "seeds": seeds, "supplied": supplied, "discarded": discarded, "seals": seals,
            });
            writeln!(out, "{json}")
        } else {
            lines(&audit).iter().try_for_each(|line| writeln!(out, "{line}"))
        };
        // A closed pipe must not turn a failure into a success.
        error.map_or(shown.map_err(CliError::from), |error| Err(CliError::failed(error)))
    }
}

fn lines(audit: &Audit) -> Vec<String> {
    let mut lines = Vec::new();
    for reign in &audit.seeds {
        let (dice, entries) =
            (reign.dice, format!("entries {} to {}", reign.first_entry, reign.last_entry));
        lines.push(format!("Commitment {}", reign.commitment));
        match &reign.seed {
            Some(seed) => lines.extend([
                format!("Seed       {}", seed.to_hex()),
                format!("Checked: the seed matches the commitment, and all {dice} dice of {entries} are as thrown."),
            ]),
            None => lines.push(format!("NOT CHECKED: the {dice} dice of {entries}, whose seed was never revealed.")),
        }
    }
    for Seal { entry, commitment, places } in &audit.seals {
        let places = places.iter().map(|(unit, hex)| format!("{unit} at {hex}")).join(", ");
        lines.push(format!("Seal       {commitment}"));
        lines.push(format!(
            "Checked: the secret places sealed in entry {entry} were kept: {places}."
        ));
    }
    let run = |Run { entry, first, faces, umpire }: &Run| {
        let by =
            umpire.as_ref().map(|name| format!(", by {}", name.replace(char::is_control, " ")));
        format!(
            "  entry {entry}, from die {first}: {}{}",
            faces.iter().join(" "),
            by.unwrap_or_default()
        )
    };
    for (heading, runs) in
        [("Supplied by an umpire", &audit.supplied), ("Discarded by a rewind", &audit.discarded)]
    {
        if !audit.seeds.is_empty() {
            lines.push(format!("{heading}:{}", if runs.is_empty() { " none" } else { "" }));
            lines.extend(runs.iter().map(run));
        }
    }
    lines
}
