//! `lictor rate` and `lictor fit`

use crate::lictor::{refusal, run, succeeded};

#[test]
fn a_rating_is_the_first_players_score_from_both_sides() {
    let line = succeeded(run("rate imperator random first-battle --pairs 2 --effort 0", &[]));
    assert_eq!(line, "100.0% ± 0.0 in 4 battles, 0 of them drawn\n");
    assert!(succeeded(run("rate simple simple wrg --equal --pairs 2", &[])).contains("4 battles"));
    assert!(refusal(run("rate consul simple trebbia", &[])).contains("trebia"));
}

#[test]
fn a_fitting_changes_its_own_rule_set_in_the_file_and_keeps_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let (path, before) =
        (folder.path().join("fitted.toml"), include_str!("../../assets/imperator.toml"));
    std::fs::write(&path, before).unwrap();
    let table = succeeded(run(
        "fit impetus --play 2 --chances 1 --check 1 --file",
        &[path.to_str().unwrap()],
    ));
    assert!(table.starts_with("Called  Scored  Positions\n "), "{table}");
    let [before, after] = [before, &std::fs::read_to_string(&path).unwrap()]
        .map(|text| text.parse::<toml::Table>().unwrap());
    assert_ne!(before["impetus"]["evaluation"], after["impetus"]["evaluation"]);
    // So few battles move no weight of the network by the thousandth that the file keeps.
    let rows = |file: &toml::Table| file["impetus"]["network"].as_array().unwrap().len();
    assert_eq!(rows(&before), rows(&after));
    assert_eq!((&before["wrg"], &before["proconsul"]), (&after["wrg"], &after["proconsul"]));
}
