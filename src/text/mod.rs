//! Events and questions to words and arrows. Nothing here asks the rules what should have happened.

mod account;
pub mod lesson;
mod markup;
mod odds;
mod period;
mod question;
mod stakes;
mod summary;
mod traces;
mod withheld;
mod working;
mod written_orders;

pub use account::{account, verdict};
pub use markup::Markup;
pub use odds::{chance_in_a_word, odds_in_brief, odds_in_full, percent};
pub use question::{answer_label, question_text};
pub use stakes::stake_text;
pub use summary::{flag, summary};
pub use traces::traces;
pub use withheld::off_map_notes;
pub use working::{capitalised, count};
pub use written_orders::{delivery, order_book, sheet, state};
