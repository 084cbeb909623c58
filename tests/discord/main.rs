//! Tests that talk to a stand-in for Discord on loopback.

mod standin;
mod standin_checks;
