//! What one part of the source may not do, where the compiler cannot forbid it.

use std::fs;
use std::path::{Path, PathBuf};

/// The rules, the readers of scenarios and lists, and the forms of `/test`.
const MAY_KNOW: [&str; 3] = ["rules", "scenario", "tabletop"];

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// So a new one needs no change outside the folders that `docs/contributors/adding-a-rule-set.md`
/// names.
#[test]
fn no_other_code_names_a_rule_set() {
    let mut files = code_in(&[""]);
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    files.retain(|(file, _)| !MAY_KNOW.iter().any(|folder| file.starts_with(source.join(folder))));
    assert!(files.len() > 100);
    for (file, code) in files {
        let code = code.to_lowercase();
        for rules in ["proconsul", "wrg", "impetus"] {
            let names = [format!("::{rules}"), format!("{rules}::")];
            assert!(!names.iter().any(|it| code.contains(it)), "{} names {rules}", file.display());
        }
    }
}

/// The code of each file under these folders, without its tests.
fn code_in(folders: &[&str]) -> Vec<(PathBuf, String)> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files = folders.iter().flat_map(|folder| files_under(&source.join(folder)));
    let files = files
        .filter(|file| !file.strip_prefix(&source).unwrap().to_string_lossy().contains("tests"));
    let code = |file: PathBuf| {
        let text = fs::read_to_string(&file).unwrap();
        (file, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    };
    files.map(code).collect()
}

#[track_caller]
fn assert_never_named(folders: &[&str], names: &[&str]) {
    let files = code_in(folders);
    assert!(files.len() > 5);
    for (file, code) in files {
        let named = names.iter().find(|name| code.contains(**name));
        assert_eq!(named, None, "in {}", file.display());
    }
}

#[test]
fn the_application_layer_knows_no_front_end() {
    assert_never_named(
        &["app"],
        &["serenity", "poise", "axum", "crate::discord", "crate::cli", "crate::web"],
    );
}

#[test]
fn no_front_end_reaches_the_store() {
    assert_never_named(&["discord", "cli", "web"], &["crate::store", "sqlx", ".store", "Packed"]);
}

#[test]
fn the_referee_and_all_below_it_are_synchronous() {
    let folders = ["rules", "scenario", "ai", "text", "report", "render", "tabletop", "referee"];
    assert_never_named(&folders, &["tokio", "async fn", "crate::app", "serenity"]);
}

/// The referee and the computer ask a rule set's `Capabilities` instead.
#[test]
fn only_the_order_parser_decides_by_the_grammar() {
    let folders = ["ai", "app", "cli", "discord", "referee", "render", "report", "text", "web"];
    assert_never_named(&folders, &["Grammar", "words.orders"]);
}

#[test]
fn controls_depend_on_no_handler() {
    let code = include_str!("../src/discord/control.rs");
    let imports =
        code.lines().filter(|line| line.contains("super::") || line.contains("::discord"));
    assert_eq!(Vec::from_iter(imports.filter(|line| !line.contains("super::message"))), [""; 0]);
}
