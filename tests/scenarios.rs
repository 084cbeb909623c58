//! `lictor scenarios` and `lictor check`, as a scenario's author uses them.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

struct Run {
    code: Option<i32>,
    out: String,
    errors: String,
}

fn lictor(folder: &Path, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lictor"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    Run { code: output.status.code(), out, errors }
}

fn json(run: &Run) -> Value {
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn the_list_names_each_scenario_and_its_rules() {
    let folder = tempfile::tempdir().unwrap();
    let list = json(&lictor(folder.path(), &["scenarios", "--json"]));
    assert_eq!((&list[0]["id"], &list[0]["rules"]), (&json!("first-battle"), &json!("proconsul")));
    let plain = lictor(folder.path(), &["scenarios"]).out;
    assert!(list.as_array().unwrap().iter().all(|one| plain.contains(one["id"].as_str().unwrap())));
}

#[test]
fn a_built_in_scenario_is_saved_checked_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let text = lictor(folder.path(), &["scenarios", "First-Battle"]).out;
    fs::write(folder.path().join("mine.toml"), text.replace("First Battle", "Μάχη")).unwrap();
    let run = lictor(folder.path(), &["check", "mine.toml", "--json", "--map", "mine.png"]);
    assert_eq!(run.code, Some(0), "{}", run.errors);
    assert_eq!(json(&run)["title"], "Μάχη");
    assert_eq!(json(&run)["armies"][1]["stands"], 8);
    assert!(image::open(folder.path().join("mine.png")).unwrap().width() > 800);
}

#[test]
fn a_faulty_file_exits_2_with_all_its_problems_and_no_map() {
    let folder = tempfile::tempdir().unwrap();
    let text = lictor(folder.path(), &["scenarios", "first-battle"]).out;
    let faulty = text.replace("title", "titel").replace("E8-H8", "E8-H80");
    fs::write(folder.path().join("mine.toml"), faulty).unwrap();
    let run = lictor(folder.path(), &["check", "mine.toml", "--json", "--map", "mine.png"]);
    assert_eq!(run.code, Some(2));
    assert!(run.errors.contains("mine.toml has 2 problems"), "{}", run.errors);
    assert_eq!(json(&run)["valid"], false);
    assert_eq!(json(&run)["problems"][1]["cause"], "H80 is off the board");
    assert!(!folder.path().join("mine.png").exists());
}

#[test]
fn wrong_names_exit_2_and_say_why() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, words) in [
        (&["check", "trebbia"][..], "Did you mean \"trebia\"?"),
        (&["scenarios", "magnessia"], "Did you mean \"magnesia\"?"),
        (&["check", "gone.toml"], "gone.toml: "),
        (&["check", "trebia", "--map", "mine.toml"], "must end in .png"),
    ] {
        let run = lictor(folder.path(), arguments);
        assert_eq!(run.code, Some(2));
        assert!(run.errors.contains(words), "{}", run.errors);
    }
}
