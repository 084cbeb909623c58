//! `lictor doctor`: checks a host's set-up, and says what to change.

use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::Path;

use super::error::CliError;
use crate::app::{self, Inspected, StoreError};
use crate::config::Options;
use crate::discord::{self, Finding, Verdict};

#[derive(clap::Args)]
pub struct Doctor {
    /// Also post, edit and delete a map in the channel with this id
    #[arg(long, value_name = "ID")]
    channel: Option<NonZeroU64>,
    #[command(flatten)]
    bot: Options,
}

async fn database(path: &Path) -> Finding {
    let (verdict, words) = match app::inspect(path).await {
        Ok(Inspected::Sound) => (Verdict::Good, "is sound.".to_owned()),
        Ok(Inspected::NotMadeYet) => (Verdict::Good, "will be made at the first start.".to_owned()),
        Ok(Inspected::Older) => {
            (Verdict::Good, "will be backed up and upgraded at the next start.".to_owned())
        }
        Err(error) => {
            let advice = match error {
                StoreError::Newer => "",
                StoreError::File(_) => {
                    " Set LICTOR_DATABASE to a file in a folder that Lictor can write to."
                }
                _ => {
                    " Check that it is Lictor's file and that Lictor can write to it, or restore a backup."
                }
            };
            (Verdict::Fault, format!("cannot be used: {error}.{advice}"))
        }
    };
    Finding(verdict, format!("The database {} {words}", path.display()))
}

impl Doctor {
    pub fn run(self) -> Result<(), CliError> {
        let config = self.bot.resolve().map_err(CliError::bad_input)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let findings = runtime.map_err(CliError::failed)?.block_on(async {
            let mut findings = vec![database(&config.database).await];
            findings.extend(discord::examine(&config, self.channel.map(NonZeroU64::get)).await);
            findings
        });
        for Finding(verdict, words) in &findings {
            let mark = match verdict {
                Verdict::Good => "ok",
                Verdict::Note => "note",
                Verdict::Fault => "FAULT",
            };
            writeln!(io::stdout(), "{mark:6}{words}")?;
        }
        match findings.iter().filter(|it| it.0 == Verdict::Fault).count() {
            0 => Ok(writeln!(io::stdout(), "No fault was found.")?),
            1 => Err(CliError::failed("one fault was found")),
            faults => Err(CliError::failed(format_args!("{faults} faults were found"))),
        }
    }
}
