//! Whether a battle that comes from a user's file is one that the rules can go on with.

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum InvalidState {
    #[error(
        "the battle was exported with an action half done; answer its question, then export it again"
    )]
    MidAction,
    #[error(
        "the battle was exported with troops still hidden, and a record holds no secrets; export it again when they have appeared"
    )]
    TroopsHidden,
    #[error("the record is damaged: {0} cannot be so in a battle")]
    Impossible(String),
}

impl InvalidState {
    pub fn unless(holds: bool, what: impl ToString) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::Impossible(what.to_string())) }
    }
}
