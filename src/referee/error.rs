//! Why the referee will not do what somebody asked.

use super::{Batch, MAX_PAUSE_DAYS};
use crate::order_parser::ParseError;
use crate::rules::{AmendmentError, RuleError};
use crate::scenario::pick_up::Mismatch;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum RequestError {
    #[error(transparent)]
    Rules(#[from] RuleError),
    #[error(transparent)]
    Amendment(#[from] AmendmentError),
    #[error(transparent)]
    Mismatch(#[from] Mismatch),
    #[error("This challenge is to a scenario, which has its own armies. Accept it without one.")]
    ArmiesFixed,
    #[error(transparent)]
    Parse(#[from] ParseError),
    #[error("That line is too long. Keep it to {0} characters.")]
    TooLong(usize),
    /// The first of several orders was refused.
    #[error("{0}")]
    NothingDone(Batch),

    #[error("There is no battle here. `/battle new` starts one.")]
    NoBattle,
    #[error("There is a battle here already. Finish it, or start yours with `thread: True`.")]
    ChannelTaken,
    #[error("The battle has not begun: the challenge is still open.")]
    NotBegun,
    #[error(
        "An umpire added troops to that battle, so it cannot be set up again. `/battle new` starts another."
    )]
    Reinforced,
    #[error("That battle is over.")]
    Over,
    #[error(
        "The challenge has been taken up already. To play in a team, ask its commander for `/battle seat`."
    )]
    AlreadyBegun,
    #[error("That challenge is for somebody else.")]
    NotInvited,
    #[error(
        "That is your own challenge. To play both sides, withdraw it and name yourself as the opponent."
    )]
    OwnChallenge,
    #[error("Only the two who are named in a challenge can call it off.")]
    NotYourChallenge,

    #[error(
        "You have no seat in this battle. Spectators can use `/map`, `/unit` and `/battle status`."
    )]
    Spectator,
    #[error("That decision is another player's.")]
    NotYours,
    #[error(
        "That button is out of date: the battle has moved on. `/battle status` shows what it waits for."
    )]
    Stale,
    #[error("That was done already.")]
    Repeated,
    #[error("Only a side's commander-in-chief can do that.")]
    NotChief,
    #[error("That seat is not yours to give away.")]
    NotYourSeat,
    #[error("That player has that seat already.")]
    SeatHeld,
    #[error("Those troops are not yours to command.")]
    NotYourTroops,
    #[error("That would leave nobody but the computer. `/battle resign` ends the battle.")]
    NobodyLeft,
    #[error("You have said that you are ready. `/battle undo` lets you write more.")]
    AlreadyReady,
    #[error("That is too many orders for one round. Say `ready`, or take some back.")]
    DraftFull,
    #[error("These rules never ask that. `/standing-orders` by itself shows what they do ask.")]
    NeverAsked,
    #[error("No orders are waiting to be carried on with.")]
    NothingHeld,

    #[error("There is nothing of yours to take back.")]
    NothingToUndo,
    #[error("Nobody is asking to take a move back.")]
    NoUndoAsked,
    #[error("The other side has been asked already, and has not answered yet.")]
    AlreadyAsked,
    #[error("That position is no longer kept. Pick one of those that are offered as you type.")]
    NoSuchCheckpoint,

    #[error("That offer is no longer open.")]
    NoOffer,
    #[error("The other side has just declined that. You can ask again after the next move.")]
    JustDeclined,
    #[error("The computer does not agree to draws. Play on, or use `/battle resign`.")]
    ComputerPlaysOn,
    #[error("A pause lasts from 1 to {MAX_PAUSE_DAYS} days.")]
    PauseLength,
    #[error("The battle is paused already. `/battle resume` ends the pause.")]
    AlreadyPaused,
    #[error("The battle is not paused.")]
    NotPaused,

    #[error("Only this battle's umpire, or someone with the server's umpire role, can do that.")]
    NotUmpire,
    #[error(
        "You cannot umpire a battle that you play in, unless the challenge named you as umpire."
    )]
    OwnUmpire,
}
