//! `lictor demo`, `lictor replay`, `lictor verify` and `lictor analyse`

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::lictor::succeeded;

/// Written when format 1 was new. `docs/reference/record.md` says how, and when it may be written
/// again.
const FROZEN: &str = include_str!("format-1.json");
const SKIRMISH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/skirmish.toml");

fn lictor(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_lictor")).current_dir(folder).args(arguments).output().unwrap()
}

fn succeed(folder: &Path, arguments: &[&str]) -> Value {
    serde_json::from_str(&succeeded(lictor(folder, &[arguments, &["--json"]].concat()))).unwrap()
}

fn names(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_demo_writes_a_report_whose_maps_replay_draws_again_without_the_rules() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let maps = succeed(here, &["demo", SKIRMISH, "--out", "demo", "--seed", "2"])["maps"].clone();
    let markdown = fs::read_to_string(here.join("demo/report.md")).unwrap();
    let pictures: Vec<_> =
        markdown.split("](").skip(1).filter_map(|it| it.split(')').next()).collect();
    assert!(pictures.len() >= 5 && pictures.contains(&"replay.gif"), "{markdown}");
    for name in pictures.into_iter().chain(["report.html", "maps/001.png"]) {
        assert!(here.join("demo").join(name).is_file(), "{name}");
    }
    assert_eq!(succeed(here, &["verify", "demo/battle.json"])["verified"], true);

    let mut record: Value =
        serde_json::from_slice(&fs::read(here.join("demo/battle.json")).unwrap()).unwrap();
    record["battle"] = json!("nothing that the rules could read");
    fs::write(here.join("bare.json"), record.to_string()).unwrap();
    assert_eq!(succeed(here, &["replay", "bare.json", "--out", "again"])["maps"], maps);
    assert_eq!(names(&here.join("again")), names(&here.join("demo/maps")));
    for name in names(&here.join("again")) {
        let [first, second] =
            ["demo/maps", "again"].map(|it| fs::read(here.join(it).join(&name)).unwrap());
        assert!(first == second, "{name} differs");
    }
}

#[test]
fn a_record_in_format_1_is_still_verified_and_drawn() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("old.json"), FROZEN).unwrap();
    let audit = succeed(folder.path(), &["verify", "old.json"]);
    // The SHA-256 of "1".
    assert_eq!(
        audit["seeds"][0]["seed"],
        "6b86b273ff34fce19d6b804eff5a3f5747ada4eaa22f1d49c01e52ddb7875b4b"
    );
    assert!(audit["seeds"][0]["dice"].as_u64() > Some(20));
    // Every position but the one at the top of the file is a map.
    let maps = FROZEN.matches("\"position\":").count() - 1;
    assert_eq!(succeed(folder.path(), &["replay", "old.json", "--out", "maps"])["maps"], maps);
}

#[test]
fn an_altered_record_exits_1_and_an_unreadable_one_2() {
    let folder = tempfile::tempdir().unwrap();
    let verify = |text: &str| {
        fs::write(folder.path().join("battle.json"), text).unwrap();
        let output = lictor(folder.path(), &["verify", "battle.json"]);
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    };
    // The first dice of this seed are 6 and 4: see the vector in docs/players/dice.md.
    let (code, cause) = verify(&FROZEN.replacen("\"dice\":[6,4]", "\"dice\":[6,6]", 1));
    assert!(
        code == 1 && cause.contains("die 1,") && cause.contains("shows 6, and 4 was thrown"),
        "{cause}"
    );
    let (code, cause) = verify(&FROZEN[..FROZEN.len() / 2]);
    assert!(code == 2 && cause.contains("cut short"), "{cause}");
    let output = lictor(folder.path(), &["replay", "battle.json", "--out", "maps"]);
    assert_eq!(
        (output.status.code(), names(folder.path())),
        (Some(2), vec!["battle.json".to_owned()])
    );
}

#[test]
fn a_battle_is_analysed_from_its_first_chance_to_its_result() {
    let folder = tempfile::tempdir().unwrap();
    let here = folder.path();
    let outcome =
        succeed(here, &["demo", SKIRMISH, "--out", ".", "--seed", "2"])["outcome"].clone();
    let analysis = succeed(here, &["analyse", "battle.json", "--out", "analysis"]);
    assert!(here.join("analysis/chances.png").is_file() && analysis["stopped"].is_null());
    let figure = |turn: &Value, name: &str| turn[name].as_f64().unwrap();
    let turns = analysis["turns"].as_array().unwrap();
    let swings: f64 =
        turns.iter().map(|turn| figure(turn, "decisions") + figure(turn, "dice")).sum();
    let score = outcome["winner"].as_str().map_or(0.5, |side| f64::from(side == "first"));
    assert!((figure(&turns[0], "before") + swings - score).abs() < 1e-9, "{analysis}");

    let mut record: Value =
        serde_json::from_slice(&fs::read(here.join("battle.json")).unwrap()).unwrap();
    record["battle"]["proconsul"]["field"]["scenario"]["stands"][0]["troops"]["mp"] = 200.into();
    fs::write(here.join("damaged.json"), record.to_string()).unwrap();
    let refusal = lictor(here, &["analyse", "damaged.json"]);
    assert!(
        String::from_utf8_lossy(&refusal.stderr).contains("the scenario in the record is damaged")
    );
}
