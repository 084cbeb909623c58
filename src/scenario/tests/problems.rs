//! Each mistake gives one problem, on its own line, and no false ones.

use super::{MANUAL, changed, example, problems};
use crate::scenario::{MAX_BYTES, ScenarioErrors};

/// Changes the example, and expects one problem on the line of `blamed` that says `words`.
#[track_caller]
fn expect_at(from: &str, to: &str, blamed: &str, words: &str) {
    let file = changed(from, to);
    let line = file[..file.find(blamed).unwrap()].matches('\n').count() + 1;
    let found = problems(&file);
    assert!(
        matches!(&found[..], [one] if one.line == Some(line) && one.to_string().contains(words)),
        "{to}: wanted {words} on line {line}, found {found:#?}"
    );
}

#[track_caller]
fn expect(from: &str, to: &str, words: &str) {
    expect_at(from, to, to, words);
}

#[test]
fn problems_come_together_as_the_manual_shows() {
    let found = problems(changed("round_limit", "round_limt").replace("C5-E5", "H5-J5"));
    assert_eq!(found.len(), 2);
    for problem in found {
        assert!(MANUAL.contains(&problem.to_string()), "{problem}");
    }
}

#[test]
fn a_misspelt_key_is_named_once_at_every_depth() {
    expect("title", "titel", "Did you mean \"title\"?");
    expect("rules", "rule", "Did you mean \"rules\"?");
    expect("[board]", "[bord]", "Did you mean \"board\"?");
    expect("defences", "defenses", "Did you mean \"defences\"?");
    expect("training", "traning", "Did you mean \"training\"?");
    expect("category", "catagory", "Did you mean \"category\"?");
    expect("bonus", "bonsu", "Did you mean \"bonus\"?");
    expect("stands = [", "stnds = [", "Did you mean \"stands\"?");
    expect("melee", "mele", "Did you mean \"melee\"?");
    expect("needed_by", "colour", "Use at, held_by, needed_by, won_by or any.");
}

#[test]
fn a_missing_key_is_named_at_its_table() {
    expect_at("breaks_at = \"1/2\"", "", "[[army]]", "this army has no breaks_at");
    expect_at("mp = 1, ", "", "category", "such as mp = 2");
    expect_at(", range = [0, -1]", "", "weapon", "has no range");
    expect_at("rules = \"proconsul\"", "#1", "#1", "rules = \"proconsul\"");
    expect("\"HC\"", "\"Art\", weapon = \"engine\"", "has no range");
    expect_at("melee = 1", "", "[[modifier]]", "changes no dice");
}

#[test]
fn wrong_values_say_what_is_right() {
    expect("\"proconsul\"", "\"procunsul\"", "Did you mean \"proconsul\"?");
    expect("\"HC\"", "\"heavy cavelry\"", "Did you mean \"heavy cavalry\"?");
    expect("class = \"A\"", "class = \"D\"", "Use A, B or C.");
    expect("mp = 1", "mp = 0", "from 1 to 6");
    expect("\"3/2\"", "\"3/7\"", "from 1 to 6");
    expect("\"5/4\"", "\"5/4/4/4\"", "at most 3");
    expect("sp = 6", "sp = 6.5", "sp cannot be \"6.5\"");
    expect("bp = 3", "bp = 99999999999999999999", "from 1 to 3");
    expect("\"1/2\"", "\"3/2\"", "\"1/3\" or \"40%\"");
    expect("\"1/2\"", "\"0/0\"", "\"1/3\" or \"40%\"");
    expect("\"N\"", "\"E\"", "faces a corner");
    expect("SW, SE", "S, N", "NE, E, SE");
    expect("troops = \"Warband\"", "troops = \"Warbnd\"", "Did you mean \"Warband\"?");
    expect("needed_by = \"Romans\"", "needed_by = \"Greeks\"", "Use Romans or Gauls.");
    expect("stands = \"L1\"", "stands = \"L9\"", "there is no stand L9");
    expect("\"HI\"", "\"LI\"", "legionaries are heavy infantry");
    expect("if = 4", "if = 00", "not valid TOML");
}

#[test]
fn names_are_one_short_printable_line() {
    expect("\"Labienus\"", "\" \"", "name is empty");
    expect("Labienus", &"λ".repeat(33), "33 characters long");
    expect("Labienus", "Labi\\nenus", "control character");
    expect("Labienus", "Labi\u{202e}enus", "control character");
    expect_at("must take", "\\u0007", "briefing", "control character");
    expect("\"Gauls\"", "\"ROMANS\"", "both armies are called");
}

#[test]
fn a_mistake_in_the_map_is_blamed_on_its_row() {
    expect("s s . . . . . .", "s s . . . . f", "row 3 has 7 hexes");
    expect("w w . . v . . ^", "w w . . v . . ^ ^", "row 1 has 9 hexes");
    expect(" f f", " f q", "\"q\" at B6 means nothing");
    expect("labels", "heights = \"11\"\nlabels", "Draw them 8 by 6");
}

#[test]
fn stands_must_be_able_to_stand_where_they_are_put() {
    expect("C2-E2", "F1-H1", "H1 is crags");
    expect("C2-E2", "C2-F2", "id names 3 and at names 4");
    expect("\"G6\"", "\"E5\"", "L3 and C1 are both in E5");
    expect("\"G6\"", "\"G4\"", "C1 at G4 is outside its army's zone");
    expect("id = \"J1\"", "id = \"g1\"", "the id G1 is already used on line 33");
    expect("id = \"J1\"", "id = \"end\"", "\"end\" is not an id");
    expect("W1-W3", "W3-W1", "count upwards");
    expect("A5-H6", "A3-H6", "touches the enemy");
    let fixed = changed("zone = \"A5-H6\"", "");
    for (from, to, cause) in [
        ("C2-E2", "C4, A1, A2", "W1 starts in contact with L1"),
        ("\"D1\"", "\"D5\"", "L2 and G2 are both in D5"),
    ] {
        let causes: Vec<_> =
            problems(fixed.replace(from, to)).into_iter().map(|p| p.cause).collect();
        assert!(causes.contains(&cause.to_owned()), "{causes:?}");
    }
}

#[test]
fn broken_toml_gets_its_line_and_a_hint() {
    expect("sp = \"5/4\"", "sp = 5/4", "in quotes");
    expect("\"The Ford\"", "\"The Ford", "Add a quote");
    expect("\"legionary\" }", "\"legionary\"", "the { on this line is never closed");
    expect("\"D6\" }", "\"D6\"", "Add }");
    expect_at("bp = 3 },\n]", "bp = 3 },", "troops = [", "Add ]");
    expect("\"HI\",", "\"HI\"", "one comma");
    expect("\"The Ford\"", "The Ford", "in quotes");
    expect_at("it.\n\"\"\"", "it.", "briefing", "Add three quotes");
    expect_at(".\n\"\"\"\nlabels", ".\nlabels", "map =", "Add three quotes");
    expect("round_limit = 10", "Title = \"Again\"", "Give each key once");
}

#[test]
fn a_battle_has_two_armies() {
    let one = example()[..example().rfind("[[army]]").unwrap()].to_owned();
    assert_eq!(problems(one)[0].cause, "a battle has two armies, and this has 1");
    assert_eq!(problems("").len(), 4);
}

/// Armies of 150 stands each in 8 groups on the largest board, and `extra` stands more.
fn largest(extra: &str) -> String {
    let map = format!("{}\n", "w".repeat(60)).repeat(40);
    let mut file = format!("rules = 'proconsul'\ntitle = 'T'\n[board]\nmap = '''\n{map}'''\n");
    for (army, top) in [('A', 1), ('B', 21)] {
        file += &format!("[[army]]\nname = '{army}'\nfacing = 'N'\nbreaks_at = '100%'\n");
        file += "troops = {name='T', category='Pk', class='B', mp=6, sp='9/9/9', if=9, bp=3}\n";
        for (group, row) in ('A'..='H').zip(top..) {
            let (id, (count, last)) =
                (format!("{army}{group}"), if group == 'A' { (10, 'J') } else { (20, 'T') });
            file += &format!("[[army.group]]\nname = '{id}'\n");
            file += &format!("general = {{id='{id}99', name='G', at='BH{row}'}}\n");
            file += &format!("[[army.group.stands]]\nid = '{id}1-{id}{count}'\ntroops = 'T'\n");
            file += &format!("at = 'A{row}-{last}{row}'\n");
        }
    }
    file + extra
}

#[test]
fn limits_hold_exactly() {
    assert_eq!(super::scenario(largest("")).stands.len(), 300);
    let padded = |length| example() + &" ".repeat(length - example().len());
    assert_eq!(problems(padded(MAX_BYTES)), []);
    for (file, words) in [
        (padded(MAX_BYTES + 1), "1 MB"),
        (largest("[[army.group.stands]]\nid='Z1'\ntroops='T'\nat='A40'"), "limit is 300"),
        (largest("[[army.group]]"), "limit is 8"),
        (largest("").replace("w\n", "ww\n"), "61 by 40"),
        (largest("").replace("w\n'''", "w\nw\n'''"), "60 by 41"),
    ] {
        let found = problems(file);
        assert!(matches!(&found[..], [one] if one.to_string().contains(words)), "{found:?}");
    }
}

#[test]
fn a_flood_of_problems_is_cut_short() {
    let keys: String = (0..500).map(|key| format!("key{key} = 1\n")).collect();
    assert_eq!(problems(keys).len(), ScenarioErrors::MOST);
    assert_eq!(problems("?\n".repeat(500)).len(), ScenarioErrors::MOST);
    for deep in [format!("a = {}", "[".repeat(9000)), format!("{}a = 1", "a.".repeat(9000))] {
        assert_eq!(problems(deep).len(), 1);
    }
}

#[test]
fn a_ford_has_to_be_in_water_and_is_labelled() {
    let nisibis = crate::scenario::find("nisibis").unwrap();
    assert!(nisibis.battle().info().board.labels.iter().any(|label| label.text == "Ford"));
    let dry = nisibis.text.replace("fords = \"U13\"", "fords = \"K9\"");
    let problems = crate::scenario::read(dry.as_bytes()).unwrap_err().to_string();
    assert!(problems.contains("no water to ford at K9"), "{problems}");
}
