//! Events to words and arrows. Nothing here asks the rules what should have happened.

mod account;
mod edition;
mod markup;
mod odds;
mod period;
mod question;
mod sheet;
mod story;
mod traces;
mod working;

pub use account::{account, verdict};
pub use edition::{Edition, Picture, USUAL_UPLOAD, scenes, traces_of};
pub use markup::Markup;
pub use odds::{percent, prospect_in_brief, prospect_in_full};
pub use question::{answer_label, question_text};
pub use sheet::{delivery, order_book, sheet, state};
pub use story::Force;
#[cfg(test)]
pub use story::write_up;
pub use traces::traces;
