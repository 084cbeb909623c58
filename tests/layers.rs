//! A new rule set needs no change outside the folders that `docs/adding-a-rule-set.md` names.

use std::fs;
use std::path::{Path, PathBuf};

/// The rules, the readers of scenarios and lists, and the forms of `/test`.
const MAY_KNOW: [&str; 3] = ["rules", "scenario", "tabletop"];

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}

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
