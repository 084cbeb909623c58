//! `lictor edit`

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::error::CliError;
use super::play_on_board::{self, Opening};
use crate::config::Thinking;
use crate::scenario::{self, text};

#[derive(Debug, clap::Args)]
pub struct Edit {
    /// The scenario file to open or to make, or a built-in id to start from
    file: Option<PathBuf>,
    /// The editor is always in a browser. This is accepted so that the flags are those of `play`
    #[arg(long, hide = true)]
    web: bool,
    /// Only print the editor's address
    #[arg(long)]
    no_open: bool,
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Where unfinished work and battles are saved
    #[arg(long, env = "LICTOR_DATABASE", value_name = "FILE", default_value = "lictor-play.db")]
    database: PathBuf,
    #[command(flatten)]
    thinking: Thinking,
}

impl Edit {
    pub fn run(self) -> Result<(), CliError> {
        let Self { file, web, no_open, port, database, thinking } = self;
        // A built-in id comes before a file of the same name, as in every other command.
        let opening = match (file.as_deref().and_then(|it| scenario::find(it.to_str()?)), file) {
            (Some(built_in), _) => Opening::Editor { text: Some(built_in.text.into()), file: None },
            (None, None) => Opening::Editor { text: None, file: None },
            (None, Some(path)) => {
                let contents = read(&path).map_err(|cause| CliError::at(&path, cause))?;
                let text = contents.as_deref().map(text::decode).transpose();
                let text = text.map_err(|cause| CliError::at(&path, cause))?;
                Opening::Editor {
                    text: text.filter(|it| !it.trim().is_empty()),
                    file: Some((path, contents)),
                }
            }
        };
        play_on_board::Options { web, no_open, port, database, thinking }.open(opening, None)
    }
}

/// `None` if it could be made.
fn read(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let has_folder = path.parent().is_some_and(|it| it.as_os_str().is_empty() || it.is_dir());
    let mut bytes = Vec::new();
    match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound && has_folder => return Ok(None),
        // One byte past the limit is enough to refuse a file of any size.
        opened => opened?.take(scenario::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?,
    };
    Ok(Some(bytes))
}
