//! `lictor backup`: a copy of the database, even while the bot runs.

use std::io::{self, Write};
use std::path::PathBuf;

use super::error::CliError;
use crate::app;
use crate::config::Files;

#[derive(clap::Args)]
pub struct Backup {
    /// The file to write, which must not exist
    to: PathBuf,
    #[command(flatten)]
    files: Files,
}

impl Backup {
    pub fn run(self) -> Result<(), CliError> {
        let database = self.files.database().map_err(CliError::bad_input)?;
        if self.to.exists() {
            return Err(CliError::at(
                &self.to,
                "it exists already, and a backup overwrites nothing",
            ));
        }
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build();
        let copied = runtime.map_err(CliError::failed)?.block_on(app::back_up(&database, &self.to));
        let (from, to) = (database.display(), self.to.display());
        copied.map_err(|cause| {
            CliError::bad_input(format_args!("cannot copy {from} to {to}: {cause}"))
        })?;
        Ok(writeln!(io::stdout(), "Copied {from} to {to}.")?)
    }
}
