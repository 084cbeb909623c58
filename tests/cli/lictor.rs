//! Running the binary.

use std::process::{Command, Output};

use serde_json::Value;

/// Splits `line` at spaces; an underscore is a space within one argument.
pub fn run(line: &str, more: &[&str]) -> Output {
    let words = line.split_whitespace().map(|word| word.replace('_', " "));
    Command::new(env!("CARGO_BIN_EXE_lictor")).args(words).args(more).output().unwrap()
}

#[track_caller]
pub fn succeeded(output: Output) -> String {
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[track_caller]
pub fn json(line: &str) -> Value {
    serde_json::from_str(&succeeded(run(line, &["--json"]))).unwrap()
}

/// The message of a command that must fail as bad input.
#[track_caller]
pub fn refusal(output: Output) -> String {
    assert_eq!((output.status.code(), &*output.stdout), (Some(2), &b""[..]));
    String::from_utf8(output.stderr).unwrap()
}
