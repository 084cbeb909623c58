//! What is wrong with a file, and what to do about it.

use std::fmt;

use serde::Serialize;

use super::text::Undecodable;

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct ScenarioError {
    /// Counted from 1. `None` for the file as a whole.
    pub line: Option<usize>,
    /// A clause without a full stop. It may quote the file, so it is a user's text.
    pub cause: String,
    /// A whole sentence, which may quote the file too.
    pub suggestion: String,
}

impl fmt::Display for ScenarioError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        write!(f, "{}. {}", self.cause, self.suggestion)
    }
}

/// A file's problems in line order: at least one, and at most [`ScenarioErrors::MOST`].
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct ScenarioErrors(Vec<ScenarioError>);

impl ScenarioErrors {
    pub const MOST: usize = 100;

    pub(super) fn new(mut problems: Vec<ScenarioError>) -> Self {
        problems.sort_by_key(|problem| problem.line);
        problems.truncate(Self::MOST);
        Self(problems)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, ScenarioError> {
        self.0.iter()
    }
}

impl<'a> IntoIterator for &'a ScenarioErrors {
    type Item = &'a ScenarioError;
    type IntoIter = std::slice::Iter<'a, ScenarioError>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// One problem to a line.
impl fmt::Display for ScenarioErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(ScenarioError::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for ScenarioErrors {}

impl From<Undecodable> for ScenarioErrors {
    fn from(cause: Undecodable) -> Self {
        let suggestion = cause.suggestion().to_owned();
        Self(vec![ScenarioError { line: cause.line(), cause: cause.to_string(), suggestion }])
    }
}
