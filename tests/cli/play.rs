//! `lictor play`, and the small commands.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::lictor::{refusal, run, succeeded};

const DRILL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/discord/drill.toml");

fn play(arguments: &[&str], typed: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    command.args(["play", "--seed", "1"]).args(arguments);
    let mut game = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    game.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    succeeded(game.wait_with_output().unwrap())
}

/// Each of `parts` comes after the one before.
#[track_caller]
fn assert_in_order(mut text: &str, parts: &[&str]) {
    for part in parts {
        text = text.split_once(part).unwrap_or_else(|| panic!("{part:?} is not in:\n{text}")).1;
    }
}

#[test]
fn orders_are_typed_refused_taken_back_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let map = folder.path().join("map.png");
    let typed =
        "a1 fyre w1\nW1 forward\nL1 forward\nundo\nunit L1\n\nC1 charge J1\n1\nend\nresign\n";
    let said = play(&[DRILL, "--map", map.to_str().unwrap()], typed);
    let parts = [
        "Your orders for Legion?",
        "You could type: A1 fire W1",
        "W1 belongs to the enemy.",
        "L1 moves to C8.",
        "Taken back.",
        "L1 Legionaries, at C9",
        "Type an order",
        "Evade?",
        "J1 evades to",
        "L1↑",
        "Gauls: Warriors",
        "resign",
    ];
    assert_in_order(&said, &parts);
    assert!(std::fs::read(map).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn the_computer_takes_the_other_side_and_the_end_of_input_ends_the_game() {
    let said = play(&[DRILL, "--computer", "second"], "end\n");
    assert_in_order(&said, &["Gauls: Warriors", " to ", "Romans: "]);
    assert!(!said.contains("Gauls: Your orders"), "{said}");
}

#[test]
fn an_unknown_scenario_gets_a_suggestion() {
    assert!(refusal(run("play trebbia", &[])).contains("trebia"));
}

#[test]
fn completions_name_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = succeeded(run("completions", &[shell]));
        assert!(["simulate", "verify", "backup"].iter().all(|it| script.contains(it)), "{shell}");
    }
}
