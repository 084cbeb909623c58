//! The command line, as its users see it.

mod army;
mod computer;
mod lictor;
mod play;
mod records;
mod simulate;
mod table_tests;
