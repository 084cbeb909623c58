//! `lictor simulate`

use std::process::{Command, Output};

use serde_json::Value;

fn simulate(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    command.arg("simulate").args(arguments.split(' ')).output().unwrap()
}

/// The first army's wins, the second's, and the draws.
fn counts(arguments: &str) -> [u64; 3] {
    let output = simulate(&format!("first-battle {arguments} --json"));
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let json: Value = serde_json::from_slice(&output.stdout).unwrap();
    let counts =
        [&json["wins"][0], &json["wins"][1], &json["draws"]].map(|it| it.as_u64().unwrap());
    assert_eq!(json["games"], counts.iter().sum::<u64>());
    counts
}

#[test]
fn wins_are_counted_for_the_side_that_won() {
    assert_eq!(counts("--games 2 --first computer --second random --seed 1"), [2, 0, 0]);
    assert_eq!(counts("--games 2 --first random --second Consul --seed 1"), [0, 2, 0]);
}

#[test]
fn each_battle_of_a_run_can_be_played_again_alone() {
    let run = |games, seed| {
        counts(&format!("--games {games} --first simple --second simple --seed {seed}"))
    };
    let alone = (7..13).map(|seed| run(1, seed));
    let sum = alone.fold([0; 3], |sum, one| [0, 1, 2].map(|kind| sum[kind] + one[kind]));
    assert_eq!(run(6, 7), sum);
}

#[test]
fn the_same_seed_prints_the_same_table() {
    let arguments =
        format!("first-battle --games 3 --first tribune --second simple --seed {}", u64::MAX);
    let table = String::from_utf8(simulate(&arguments).stdout).unwrap();
    assert!(
        ["3 battles", "Romans win", "Gauls win", "Draws"].iter().all(|it| table.contains(it)),
        "{table}"
    );
    assert_eq!(simulate(&arguments).stdout, table.as_bytes());
}

#[test]
fn bad_input_exits_2_and_names_the_cause() {
    for (arguments, cause) in [
        ("first-battle --games 0", "--games"),
        ("first-battle --games many", "many"),
        (
            "first-battle --first caesar",
            "computer, consul, imperator, tribune, recruit, simple, random",
        ),
        ("trebbia", "trebia"),
    ] {
        let output = simulate(arguments);
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{arguments}");
        assert!(errors.contains(cause), "{errors}");
    }
}
