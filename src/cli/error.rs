//! How a command fails: a message for standard error, and an exit code.

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

#[derive(Debug, thiserror::Error)]
pub enum CliError {
    /// Something that the user gave is wrong.
    #[error("{0}")]
    BadInput(String),
    /// The input was sound, and the work could not be done.
    #[error("{0}")]
    Failed(String),
    #[error(transparent)]
    App(#[from] crate::app::AppError),
    #[error("cannot write the output: {0}")]
    Output(#[from] std::io::Error),
}

impl CliError {
    pub fn bad_input(cause: impl Display) -> Self {
        Self::BadInput(cause.to_string())
    }

    pub fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    /// A path that the user named cannot be read or written.
    pub fn at(path: &Path, cause: impl Display) -> Self {
        Self::BadInput(format!("{}: {cause}", path.display()))
    }

    pub fn report(&self) -> ExitCode {
        // A reader that has seen enough, such as `head`, is no fault.
        if matches!(self, Self::Output(error) if error.kind() == std::io::ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        eprintln!("error: {self}");
        ExitCode::from(if matches!(self, Self::BadInput(_)) { 2 } else { 1 })
    }
}
