//! Where a command's SCENARIO comes from: a built-in id or a file.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::error::CliError;
use crate::rules::Battle;
use crate::scenario::{self, ScenarioErrors};

/// A battle not yet begun. With no name it is the scenario that teaches the game.
pub fn load(name_or_path: Option<&str>) -> Result<Battle, CliError> {
    let name = name_or_path.unwrap_or(scenario::DEFAULT);
    read(name)?.map_err(|problems| refusal(name, &problems))
}

/// A built-in id comes before a file of the same name, which `./` picks out.
pub fn read(name_or_path: &str) -> Result<Result<Battle, ScenarioErrors>, CliError> {
    if let Some(built_in) = scenario::find(name_or_path) {
        return Ok(Ok(built_in.battle()));
    }
    let path = Path::new(name_or_path);
    let mut bytes = Vec::new();
    // One byte past the limit is enough to refuse a file of any size.
    let enough = scenario::MAX_BYTES as u64 + 1;
    match File::open(path).and_then(|file| file.take(enough).read_to_end(&mut bytes)) {
        Ok(_) => Ok(scenario::read(&bytes)),
        Err(error) if error.kind() == io::ErrorKind::NotFound && is_bare(name_or_path) => {
            Err(CliError::bad_input(format_args!(
                "there is no scenario or file called \"{name_or_path}\". {}",
                scenario::suggest(name_or_path)
            )))
        }
        Err(error) => Err(CliError::at(path, error)),
    }
}

fn is_bare(name: &str) -> bool {
    !name.contains(|c| c == '.' || std::path::is_separator(c))
}

pub fn refusal(name: &str, problems: &ScenarioErrors) -> CliError {
    let count = match problems.iter().len() {
        1 => "a problem".to_owned(),
        ScenarioErrors::MOST => format!("{} problems or more", ScenarioErrors::MOST),
        count => format!("{count} problems"),
    };
    CliError::bad_input(format_args!("{name} has {count}:\n{problems}"))
}
