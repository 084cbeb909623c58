//! Events to words and arrows. Nothing here asks the rules what should have happened.

mod account;
mod markup;
mod odds;
mod question;
mod traces;
mod working;

pub use account::{account, verdict};
pub use markup::Markup;
pub use odds::{percent, prospect_in_brief, prospect_in_full};
pub use question::{answer_label, question_text};
pub use traces::traces;
