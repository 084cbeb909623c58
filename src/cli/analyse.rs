//! `lictor analyse`

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use super::error::CliError;
use super::records::{MAX_BYTES, bytes_of};
use crate::record::Record;
use crate::render::Renderer;
use crate::report::AnalysisFiles;

#[derive(clap::Args)]
pub struct Analyse {
    /// The record of a finished battle
    #[arg(value_name = "BATTLE.json")]
    record: PathBuf,
    /// A folder to write it into, with its graph and its maps
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print JSON, with the figures of every move
    #[arg(long)]
    json: bool,
}

impl Analyse {
    pub fn run(self) -> Result<(), CliError> {
        let read = Record::read_with_state(&bytes_of(&self.record)?, MAX_BYTES);
        let (record, battle) = read.map_err(|cause| CliError::at(&self.record, cause))?;
        let files =
            AnalysisFiles::new(&Renderer::new(), &record, &battle).map_err(CliError::failed)?;
        if let Some(folder) = &self.out {
            fs::create_dir_all(folder).map_err(|cause| CliError::at(folder, cause))?;
            let (markdown, pictures) =
                (files.markdown(), files.sections.iter().filter_map(|it| it.picture.as_ref()));
            let pictures = pictures.map(|picture| (picture.name, &picture.bytes[..]));
            for (name, bytes) in pictures.chain([("analysis.md", markdown.as_bytes())]) {
                let path = folder.join(name);
                fs::write(&path, bytes).map_err(|cause| CliError::at(&path, cause))?;
            }
        }
        let plain = |text: &str| text.replace(char::is_control, " ");
        let sections =
            files.sections.iter().map(|it| format!("{}\n{}", plain(&it.heading), plain(&it.text)));
        let shown = match self.json {
            true => serde_json::to_string(&files.analysis).map_err(CliError::failed)?,
            false => Vec::from_iter(sections).join("\n\n"),
        };
        Ok(writeln!(io::stdout(), "{shown}")?)
    }
}
