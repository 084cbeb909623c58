//! The file that `lictor edit FILE` saves to.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use crate::app::{EditorLink, Token};
use crate::scenario::editor;

#[derive(Debug, thiserror::Error)]
pub enum SaveError {
    #[error("Something else has changed the file, so it was not saved. Use Download instead.")]
    Changed,
    #[error("The file could not be saved: {0}.")]
    File(#[from] io::Error),
}

pub struct EditedFile {
    link: [u8; 32],
    path: PathBuf,
    /// What it held when it was opened or last saved. `None` if it is not made yet.
    contents: Mutex<Option<Vec<u8>>>,
}

impl EditedFile {
    /// Only the holder of `token` can save it.
    pub fn new(token: Token, path: PathBuf, contents: Option<Vec<u8>>) -> Self {
        // A symbolic link stays one.
        let path = fs::canonicalize(&path).unwrap_or(path);
        Self { link: token.hash(), path, contents: Mutex::new(contents) }
    }

    pub(super) fn is_for(&self, link: &EditorLink) -> bool {
        self.link == link.id
    }

    pub(super) fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub(super) fn text(&self) -> Option<String> {
        editor::open(self.contents.lock().unwrap_or_else(PoisonError::into_inner).as_ref()?).ok()
    }

    /// The file is replaced whole or not at all. If its text is the same, it keeps its encoding.
    pub(super) fn save(&self, text: &str) -> Result<(), SaveError> {
        let mut contents = self.contents.lock().unwrap_or_else(PoisonError::into_inner);
        match fs::read(&self.path) {
            Ok(now) if editor::open(&now).is_ok_and(|it| it == text) => *contents = Some(now),
            Ok(now) if contents.as_ref() != Some(&now) => return Err(SaveError::Changed),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error.into()),
            _ => {
                self.replace(text)?;
                *contents = Some(text.into());
            }
        }
        Ok(())
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let permissions = fs::metadata(&self.path).ok().map(|it| it.permissions());
        if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::other("it is read-only"));
        }
        let new = self.path.with_file_name(format!(".{}.{}", self.name(), std::process::id()));
        let mut file = fs::File::create_new(&new)?;
        let written = file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
        let written =
            written.and_then(|()| permissions.map_or(Ok(()), |it| file.set_permissions(it)));
        drop(file);
        written
            .and_then(|()| fs::rename(&new, &self.path))
            .inspect_err(|_| drop(fs::remove_file(&new)))
    }
}
