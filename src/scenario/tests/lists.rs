//! An army list's words in a scenario, lists of hexes, and lists of stands.

use super::{changed, example, problems, scenario};
use crate::board::Side;
use crate::rules::Battle;
use crate::rules::proconsul::Assault;
use crate::scenario::{find, read};

const LEGION: &str =
    r#"category = "HI", class = "A", mp = 1, sp = 6, if = 2, bp = 3, drill = "legionary""#;

fn edited(id: &str, from: &str, to: &str) -> Battle {
    let file = find(id).unwrap().text;
    assert!(file.contains(from), "{id} has no {from}");
    read(file.replacen(from, to, 1).as_bytes())
        .unwrap_or_else(|problems| panic!("{to}: {problems}"))
}

fn names<T: ToString>(all: impl IntoIterator<Item = T>) -> String {
    Vec::from_iter(all.into_iter().map(|it| it.to_string())).join(" ")
}

#[test]
fn proconsul_troops_take_the_words_and_the_lines_of_an_army_list() {
    let javelins = r#"category = "Sk", class = "B", mp = 2, sp = 2, if = 0, bp = 1, weapon = "javelin", range = [0, -1]"#;
    for (from, to) in [
        (LEGION, r#"list = "A CS, HI, Pilum 1 6 2 3""#),
        (LEGION, r#"list = "3 Legionaries A  CS  1 6 2 3""#),
        (LEGION, r#"list = "A CS 1 6 2 3""#),
        (javelins, r#"list = "B SS, Sk, Javelin 2 2 0 0 -1 1""#),
        (r#"drill = "legionary""#, r#"drill = "pilum""#),
        (r#"drill = "legionary""#, r#"weapon = "Pilum""#),
        (r#""javelin""#, r#""Javelins""#),
        (r#""javelin""#, r#""giavellotti""#),
        (r#""WB""#, r#""Warbands""#),
    ] {
        assert_eq!(scenario(changed(from, to)), scenario(example()), "{to}");
    }
}

#[test]
fn so_do_the_troops_of_the_other_rules() {
    let schiltron = r#"type = "FP", m = 5, vbu = 5, i = 1, vd = 2, arms = "pikes""#;
    for (id, from, to) in [
        ("falkirk", schiltron, r#"list = "4 FP 5 5 1 2 pikes""#),
        ("falkirk", r#"arms = "pikes""#, r#"arms = "Pike""#),
        ("falkirk", r#"arms = "pikes""#, r#"weapon = "picche""#),
        ("falkirk", "long bow B", "arco lungo B"),
        ("falkirk", r#"type = "CP""#, r#"type = "CP1""#),
        ("chaeronea", r#"arms = "pilum""#, r#"arms = "pila""#),
        ("medway", r#""Legionaries", list = ""#, r#""Legionaries", list = "Legionaries: "#),
    ] {
        assert!(edited(id, from, to) == find(id).unwrap().battle(), "{to}");
    }
}

#[test]
fn one_entry_can_give_many_hexes() {
    let file = changed("at = \"E1\"\nneeded_by", "at = \"E1, F1-G1\"\nany = 2\nneeded_by")
        .replace("[[strongpoint]]\nat = \"E1\"", "[[strongpoint]]\nat = [\"E1\", \"A1\"]")
        .replace("at = \"F1\"", "at = \"F1, A6\"");
    let scenario = scenario(file);
    let special = &scenario.special;
    assert_eq!(names(special.objectives.iter().map(|it| it.hex)), "E1 F1 G1");
    assert_eq!((special.needs[0].side, special.needs[0].count), (Side::First, 2));
    assert_eq!(names(&scenario.info.board.strongpoints), "A1 E1");
    assert_eq!(scenario.info.board.labels.len(), 2);
    let wrg = edited("medway", "\"\npoints = 200", ", A1-C1\"\npoints = 50");
    assert_eq!(wrg.position().objectives.len(), 4);
}

#[test]
fn an_army_can_break_at_a_number_of_points() {
    for points in ["7", "\"7 BP\""] {
        assert_eq!(scenario(changed("\"1/2\"", points)).armies[Side::First].breaks_at, 7);
    }
    let wrg = edited("medway", "breaks_at = \"1/2\"", "breaks_at = 300");
    assert!(serde_json::to_string(&wrg).unwrap().contains(r#""breaks_at":[300,"#));
}

#[test]
fn stands_are_named_by_id_troops_category_army_or_arm() {
    for (typed, ids) in [
        ("L2-L3 C1", "L2 L3 C1"),
        ("warband, L1", "W1 W2 W3 L1"),
        ("heavy cavalry", "C1"),
        ("Gauls", "W1 W2 W3 J1"),
        ("foot", "L1 L2 L3 W1 W2 W3 J1"),
    ] {
        let rules = format!(
            "[[strongpoint]]\nattackers = '{typed}'\nassault = {{ dice = -2, supports = false }}"
        );
        let point = scenario(changed("[[strongpoint]]", &rules)).special.strongpoints.remove(0);
        assert_eq!(names(point.attackers.unwrap()), ids);
        assert_eq!(point.assault, Assault { dice: -2, alone: true, ..Assault::default() });
    }
}

#[test]
fn each_mistake_is_one_problem() {
    for (from, to, words) in [
        ("\"1/2\"", "13", "only 12 points to lose"),
        ("[[strongpoint]]", "[[strongpoint]]\ngarrison = 'Warband'", "J1 starts in E1"),
        ("[[strongpoint]]", "[[strongpoint]]\nattackers = 'Legionares'", "\"Legionaries\"?"),
        ("needed_by = \"Romans\"", "won_by = 'Gauls'", "would win before the battle"),
        ("needed_by = \"Romans\"", "any = 1", "who must take them"),
        ("needed_by", "any = 2\nneeded_by", "from 1 to 1"),
        ("at = \"E1\"\nneeded_by", "at = 'A2-H5'\nneeded_by", "too many objectives"),
        (LEGION, "list = 'A CS, HI, Pilum 1 6 2 3', mp = 2", "list already gives the mp"),
        (LEGION, "list = 'A CS, HI, lasers 1 6 2 3'", "means nothing"),
    ] {
        let found = problems(changed(from, to));
        assert!(matches!(&found[..], [one] if one.to_string().contains(words)), "{to}: {found:#?}");
    }
}
