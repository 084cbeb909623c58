//! Which scenarios a server may keep, and under what names.

use super::{App, AppError, KeptScenario};
use crate::referee::Caller;
use crate::scenario;

const MAX_KEPT: usize = 50;
const LONGEST_NAME: usize = 40;

/// A name in it is a [`kept_name`], so it holds no markup.
#[derive(Debug, thiserror::Error)]
pub enum KeepError {
    #[error("`{0}` is somebody else's. Only its author or a server manager can change it.")]
    NotOwn(String),
    #[error("Give it a `name` with a letter or a digit in it.")]
    NoName,
    #[error("`{0}` is a built-in scenario. Give yours another `name`.")]
    BuiltIn(String),
    #[error("A server can keep {MAX_KEPT} scenarios. Delete one first.")]
    Full,
}

/// Lower case, with hyphens for anything but letters and digits, so that it can name a file.
pub fn kept_name(typed: &str) -> String {
    let lower = typed.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let name: String = words.collect::<Vec<_>>().join("-").chars().take(LONGEST_NAME).collect();
    name.trim_end_matches('-').to_owned()
}

pub fn expect_own(caller: &Caller, kept: &KeptScenario) -> Result<(), AppError> {
    let may = kept.author == caller.id().0 || caller.manages_server;
    may.then_some(()).ok_or_else(|| KeepError::NotOwn(kept.name.clone()).into())
}

impl App {
    /// The file must be valid. Gives the name that it is kept under.
    pub async fn keep_scenario(
        &self,
        server: u64,
        caller: &Caller,
        (name, title): (&str, &str),
        file: &[u8],
    ) -> Result<String, AppError> {
        let (name, all) = (kept_name(name), self.scenarios(server).await?);
        match all.iter().find(|it| it.name == name) {
            Some(existing) => expect_own(caller, existing)?,
            None if name.is_empty() => return Err(KeepError::NoName.into()),
            None if scenario::find(&name).is_some() => return Err(KeepError::BuiltIn(name).into()),
            None if all.len() >= MAX_KEPT => return Err(KeepError::Full.into()),
            None => {}
        }
        let kept = KeptScenario { name, title: title.to_owned(), author: caller.id().0 };
        self.store.keep_scenario(server, &kept, file).await?;
        Ok(kept.name)
    }
}
