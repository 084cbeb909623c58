use proptest::prelude::*;
use serde_json::{Value, json};

use super::*;
use crate::rules::Battle;
use crate::scenario::army::{self, BuiltIn};
use crate::scenario::{built_in, find, read};

fn try_edit(text: &str, edit: Value) -> Result<Edited, EditError> {
    apply(text, serde_json::from_value(edit).unwrap())
}

#[track_caller]
fn edited(text: &str, edits: Value) -> String {
    let edits = edits.as_array().unwrap().iter();
    edits.fold(text.to_owned(), |text, edit| try_edit(&text, edit.clone()).unwrap().text)
}

#[track_caller]
fn battle(text: &str) -> Battle {
    read(text.as_bytes()).unwrap_or_else(|problems| panic!("{problems}\n{text}"))
}

fn first_battle() -> &'static str {
    find("first-battle").unwrap().text
}

/// The lines of `new` that `old` lacks.
fn new_lines<'a>(old: &str, new: &'a str) -> Vec<&'a str> {
    new.lines().filter(|line| !old.lines().any(|it| it == *line)).map(str::trim).collect()
}

fn bring(army: &str, id: &str) -> Value {
    json!({ "bring": { "army": army, "list": { "built_in": id } } })
}

#[test]
fn every_built_in_file_is_written_back_as_it_was_and_drawn_as_it_is_played() {
    for it in built_in() {
        assert_eq!(Draft::parse(it.text).unwrap().0.to_string(), it.text);
        let repainted =
            edited(it.text, json!([{ "paint": { "brush": { "height": 1 }, "hexes": [] } }]));
        assert_eq!(battle(&repainted), it.battle(), "{}", it.id);
        let overview = Overview::of(it.text);
        assert!(overview.problems.is_empty());
        for played in it.battle().position().counters {
            let drawn = overview.position.counters.iter().find(|it| it.id == played.id).unwrap();
            let look =
                |it: &crate::board::Counter| (it.hex, it.facing, it.symbol, it.ranks.clone());
            assert_eq!(look(drawn), look(&played), "{}", it.id);
        }
    }
}

#[test]
fn an_edit_changes_only_its_own_lines() {
    let text = first_battle()
        .replace("round_limit = 12", "round_limit = 12 # short\nweather = [\"rain\"]")
        .replace("at = \"D8\" },", "at = \"D8\", mood = 3 }, # Cretans");
    let after = edited(
        &text,
        json!([
            { "move": { "ids": ["L4", "A1"], "from": "H8", "to": "H6" } },
            { "set": { "part": { "key": "battle", "index": 0 }, "key": "round_limit", "value": "9" } },
            { "turn": { "ids": ["L1"], "facing": "NW" } },
        ]),
    );
    assert_eq!(
        new_lines(&text, &after),
        [
            "round_limit = 9 # short",
            r#"{ id = "L2-L4", troops = "Legionaries", at = "F8-G8, H6" },"#,
            r#"{ id = "A1", troops = "Archers", at = "D6", mood = 3 }, # Cretans"#,
            r#"{ id = "L1", troops = "Legionaries", at = "E8", facing = "NW" },"#,
        ]
    );
    assert_eq!(after.lines().count(), text.lines().count() + 1);
}

#[test]
fn a_file_typed_on_a_phone_is_edited_with_its_comments() {
    let text =
        first_battle().replace("title = \"First Battle\"", "Title = “First Battle” # “Mine”");
    let after = edited(&text, json!([{ "turn": { "ids": ["A1"], "facing": "N" } }]));
    assert!(after.contains("title = \"First Battle\" # “Mine”"));
    assert_eq!(battle(&after), battle(first_battle()));
}

#[test]
fn every_built_in_list_is_brought_in_with_its_own_figures() {
    for rules in RuleSet::ALL {
        let lists: Vec<_> = BuiltIn::of(rules).collect();
        for (list, other) in lists.iter().zip(lists.iter().cycle().skip(1)) {
            let edits = json!([{ "generate": { "number": 7 } }, bring("first", list.id), bring("second", other.id)]);
            let ours = battle(&edited(&blank(rules), edits));
            let force = crate::scenario::pick_up::Force::of(
                army::read(list.text.as_bytes(), rules).unwrap(),
                "",
            );
            let theirs = crate::scenario::pick_up::PickUp { board: 1, challenger: force.clone() };
            let cards = |battle: &Battle| {
                let units = battle.info().armies[Side::First].units.iter();
                let mut cards: Vec<_> = units
                    .map(|it| format!("{:?}", battle.unit_details(it.id).unwrap().figures))
                    .collect();
                cards.sort();
                cards
            };
            assert_eq!(cards(&ours), cards(&theirs.battle(&force).unwrap()), "{}", list.id);
        }
    }
}

#[test]
fn woods_stand_on_a_hill_and_clear_ground_takes_everything_away() {
    let paint =
        |brush: Value, hexes: &[&str]| json!({ "paint": { "brush": brush, "hexes": hexes } });
    let text = edited(
        first_battle(),
        json!([
            paint(json!({ "terrain": "woods" }), &["C9", "Z30"]),
            { "defend": { "sides": ["NE", "NW"], "hexes": ["C9", "D9", "E9"] } },
            { "defend": { "sides": ["NE"], "hexes": ["E9"] } },
        ]),
    );
    let (board, hex) = (battle(&text).info().board.clone(), Hex::at(2, 8));
    assert_eq!(
        (board.terrain(hex).name(), board.height(hex), board.defences.len()),
        ("woods", 1, 5)
    );
    assert!(text.contains(r#"{ at = "C9-D9", sides = "NE, NW" }"#));
    let text = edited(&text, json!([paint(json!({ "terrain": "clear" }), &["C9", "D9", "E9"])]));
    assert!(!text.contains("heights") && !text.contains("defences"));
}

#[test]
fn groups_get_and_lose_their_generals() {
    let text = edited(
        first_battle(),
        json!([
            { "regroup": { "ids": ["L1", "A1"], "group": null } },
            { "regroup": { "ids": ["C1", "C2", "S1"], "group": 0 } },
        ]),
    );
    let army = battle(&text).info().armies[Side::First].clone();
    assert_eq!(army.groups, ["Legion", "Group 3"]);
    assert_eq!(Vec::from_iter(army.generals.iter().map(|it| it.id.to_string())), ["G1", "G5"]);

    let text = edited(
        find("falkirk").unwrap().text,
        json!([
            { "regroup": { "ids": ["K1"], "group": 1 } },
            { "move": { "ids": ["K1"], "from": "D13", "to": "E13" } },
        ]),
    );
    let (battle, id) = (battle(&text), |id: &str| id.parse::<UnitId>().unwrap());
    let hexes = ["K1", "G1", "L1"].map(|it| battle.position().hex_of(id(it)).unwrap().to_string());
    assert_eq!(
        (hexes, battle.info().unit_name(id("G1"))),
        (["E13", "E13", "D13"].map(String::from), "Edward I")
    );
}

#[test]
fn what_refers_to_a_name_or_a_stand_follows_it() {
    let (objective, army) =
        (json!({ "key": "objective", "index": 0 }), json!({ "key": "army", "index": 0 }));
    let troops = json!({ "key": "troops", "army": "first", "index": 0 });
    let text = edited(
        first_battle(),
        json!([
            { "add": { "list": { "key": "objective" }, "ids": [] } },
            { "pick": { "part": objective, "key": "at", "from": "F5", "to": "F5" } },
            { "set": { "part": objective, "key": "held_by", "value": "Romans" } },
            { "add": { "list": { "key": "modifier" }, "ids": ["L1", "A1"] } },
            { "set": { "part": army, "key": "name", "value": "\"Caesar's\" men" } },
            { "pick": { "part": army, "key": "zone", "from": "L10", "to": "A7" } },
            { "pick": { "part": army, "key": "zone", "from": "A7", "to": "A7" } },
            { "set": { "part": troops, "key": "name", "value": "Tenth" } },
            { "remove": { "part": { "key": "troops", "army": "first", "index": 1 } } },
        ]),
    );
    let battle = battle(&text);
    assert_eq!(battle.position().objectives[0].held_by, Some(Side::First));
    assert_eq!(battle.info().unit_name("L2".parse().unwrap()), "Tenth");
    assert!(
        text.contains("stands = \"L1\"\n") && text.contains("zone = \"B7-L7, A8-L10\""),
        "{text}"
    );
}

#[test]
fn a_strongpoint_keeps_the_names_among_its_stands() {
    let (point, troops) = (
        json!({ "key": "strongpoint", "index": 0 }),
        json!({ "key": "troops", "army": "first", "index": 1 }),
    );
    let text = edited(
        first_battle(),
        json!([
            { "add": { "list": point, "ids": [] } },
            { "pick": { "part": point, "key": "at", "from": "F5", "to": "G5" } },
            { "set": { "part": point, "key": "garrison", "value": "archers" } },
            { "pick": { "part": point, "key": "garrison", "from": "E8", "to": "G8" } },
            { "set": { "part": point, "key": "assault.dice", "value": "-2" } },
            { "set": { "part": point, "key": "assault.impact", "value": "false" } },
            { "set": { "part": troops, "key": "name", "value": "Cretans" } },
            { "remove_stands": { "ids": ["L2"] } },
        ]),
    );
    battle(&text);
    let written =
        "at = \"F5-G5\"\ngarrison = \"Cretans, L1, L3\"\nassault = { dice = -2, impact = false }\n";
    assert!(text.ends_with(written), "{text}");
    let rename = json!({ "set": { "part": troops, "key": "name", "value": "slingers" } });
    assert!(matches!(try_edit(&text, rename), Err(EditError::NameTaken)));
}

#[test]
fn a_problem_is_found_on_the_map_and_in_its_form() {
    let edits = json!([{ "paint": { "brush": { "terrain": "crags" }, "hexes": ["F8"] } }]);
    let text = edited(first_battle(), edits)
        .replace("bonus = 1", "bonus = 9")
        .replace("w w w .", "w w q .");
    let problems = Overview::of(&text).problems;
    let found = problems.iter().map(|it| (it.part.unwrap().list, format!("{:?}", it.hexes)));
    let (army, group) = (Side::First, 0);
    assert_eq!(
        Vec::from_iter(found),
        [
            (List::Board, "[C4]".into()),
            (List::General { army, group }, "[F9]".into()),
            (List::Stands { army, group }, "[F8]".into()),
        ]
    );
    assert!(problems.iter().map(|it| &it.error).eq(read(text.as_bytes()).unwrap_err().iter()));
}

#[test]
fn an_edit_that_cannot_be_made_says_why() {
    for (edit, why) in [
        (json!({ "move": { "ids": ["L1", "L2"], "from": "E8", "to": "F8" } }), "L3 is in the way."),
        (json!({ "move": { "ids": ["L1", "C2"], "from": "E8", "to": "G8" } }), "C2 would be off"),
        (json!({ "resize": { "columns": 10, "rows": 10 } }), "C2 would be off"),
        (json!({ "resize": { "columns": 61, "rows": 0 } }), "1 to 60 columns"),
        (json!({ "bring": { "army": "first", "list": { "text": "?" } } }), "cannot be read"),
    ] {
        let refusal = try_edit(first_battle(), edit).unwrap_err().to_string();
        assert!(refusal.contains(why), "{refusal}");
    }
    assert!(matches!(
        try_edit("a = ", json!({ "generate": { "number": 1 } })),
        Err(EditError::NotToml)
    ));
    assert_eq!(Overview::of("\na = ").problems[0].error.line, Some(2));
}

fn any_edit() -> impl Strategy<Value = Value> {
    let hex = || "[A-N][1-9]";
    let ids = prop::collection::vec("[LWGC][1-4]", 0..4);
    let lists =
        ["battle", "board", "army", "troops", "group", "general", "stands", "labels", "ambush"];
    let keys =
        prop::sample::select(vec!["name", "at", "id", "zone", "stands", "briefing", "range"]);
    let part = (prop::sample::select(lists.to_vec()), 0..3, 0..3)
        .prop_map(|(key, group, index)| json!({ "key": key, "army": "first", "group": group, "index": index }));
    (0..12_usize, hex(), hex(), ids, part, keys, "[\"'“”\\\\=\n#a1-]{0,6}", 0..14_u8).prop_map(
        |(kind, from, to, ids, part, key, value, number)| {
            [
                json!({ "defend": { "sides": ["E"], "hexes": [from, to] } }),
                json!({ "resize": { "columns": number, "rows": number / 2 } }),
                json!({ "generate": { "number": number } }),
                bring("second", "gauls"),
                json!({ "place": { "army": "first", "troops": number % 3, "hexes": [from, to] } }),
                json!({ "move": { "ids": ids, "from": from, "to": to } }),
                json!({ "regroup": { "ids": ids, "group": number.checked_sub(11) } }),
                json!({ "remove_stands": { "ids": ids } }),
                json!({ "add": { "list": part, "ids": ids } }),
                json!({ "remove": { "part": part } }),
                json!({ "set": { "part": part, "key": key, "value": value } }),
                json!({ "pick": { "part": part, "key": key, "from": from, "to": to } }),
            ][kind]
                .clone()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_edits_leave_a_file_that_can_be_edited(is_blank: bool, edits in prop::collection::vec(any_edit(), 12)) {
        let mut text = if is_blank { blank(RuleSet::Impetus) } else { first_battle().to_owned() };
        for edit in edits {
            text = try_edit(&text, edit).map_or(text, |edited| edited.text);
        }
        prop_assert!(!Overview::of(&text).forms.is_empty());
    }
}
