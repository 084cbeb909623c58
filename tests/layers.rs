//! What one part of the source may not do, where the compiler cannot forbid it.

use std::fs;
use std::path::{Path, PathBuf};

/// The rules, the readers of scenarios and lists, and the forms of `/test`.
const MAY_KNOW: [&str; 3] = ["rules", "scenario", "tabletop"];

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

/// So a new one needs no change outside the folders that `docs/adding-a-rule-set.md` names.
#[test]
fn no_other_code_names_a_rule_set() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = files_under(&source);
    files.retain(|file| !MAY_KNOW.iter().any(|folder| file.starts_with(source.join(folder))));
    files.retain(|file| !file.strip_prefix(&source).unwrap().to_string_lossy().contains("tests"));
    assert!(files.len() > 100);
    for file in files {
        let text = fs::read_to_string(&file).unwrap().to_lowercase();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for rules in ["proconsul", "wrg", "impetus"] {
            let names = [format!("::{rules}"), format!("{rules}::")];
            assert!(!names.iter().any(|it| code.contains(it)), "{} names {rules}", file.display());
        }
    }
}

/// Work that went past the meter would be charged to no server.
#[test]
fn blocking_work_is_started_only_through_the_meter() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let text: String = files_under(&source).iter().flat_map(fs::read_to_string).collect();
    let is_tokios = |line: &&str| {
        line.contains(".spawn_blocking")
            || line.contains("tokio") && line.contains("spawn_blocking")
    };
    let calls = Vec::from_iter(text.lines().filter(is_tokios));
    let is_metered = |call: &&str| call.contains("metered_job") || call.contains("effort::timed");
    assert!(!calls.is_empty() && calls.iter().all(is_metered), "{calls:#?}");
}
