//! What a sound file means, however it was typed and saved.

use super::{changed, example, scenario};
use crate::board::{Ground, Side, Terrain};
use crate::hex::{Direction, Facing, Hex, Pose};
use crate::rules::proconsul::{
    Category, Class, DiceModifier, Impetuous, Missile, MovingPenalty, Objective, Ranks, Scenario,
    Stand, Strongpoint, Training, Weapon,
};

fn hex(name: &str) -> Hex {
    name.parse().unwrap()
}

fn stand(scenario: &Scenario, id: &str) -> Stand {
    *scenario.stands.iter().find(|stand| stand.id.to_string() == id).unwrap()
}

#[test]
fn the_board_is_read_as_drawn() {
    let board = scenario(example()).info.board;
    assert_eq!((board.columns(), board.rows()), (8, 6));
    assert_eq!(board.terrain(hex("E1")), Terrain::Village);
    assert_eq!(board.terrain(hex("A2")), Terrain::Woods);
    assert_eq!(board.ground(hex("H2")), Ground { terrain: Terrain::Clear, height: 1 });
    assert_eq!((board.labels[0].hex, &*board.labels[0].text), (hex("F1"), "Vicus"));
    assert_eq!(board.defences.len(), 4);
    assert!(board.is_defended(hex("E2"), Direction::SW));
}

#[test]
fn heights_raise_terrain_and_leave_the_rest() {
    let heights = format!("heights = '''2.......\n{}'''\nlabels", "........\n".repeat(5));
    let board = scenario(changed("labels", &heights)).info.board;
    assert_eq!(board.ground(hex("A1")), Ground { terrain: Terrain::Woods, height: 2 });
    assert_eq!(board.height(hex("H2")), 1);
}

#[test]
fn stands_get_their_line_of_the_army_list_and_their_place() {
    let scenario = scenario(example());
    let [legion, horse, warband, javelins] =
        ["L2", "C1", "W3", "J1"].map(|id| stand(&scenario, id));
    assert_eq!(legion.pose, Pose::new(hex("D5"), Facing::N));
    assert!(legion.troops.is_legionary());
    assert_eq!((legion.troops.class, legion.troops.impact), (Class::A, 2));
    assert_eq!((horse.troops.mp, horse.troops.extra_mp, horse.pose.facing), (3, 2, Facing::NW));
    assert_eq!((warband.side(), warband.category()), (Side::Second, Category::Warband));
    assert_eq!(warband.ranks, Ranks::new(&[5, 4]));
    assert_eq!(warband.troops.impetuous, Some(Impetuous::Steady));
    assert_eq!(javelins.troops.missile, Some(Missile::new(Weapon::Javelin, &[0, -1])));
    assert_eq!(scenario.info.unit_name(warband.id), "Warband");
    let generals: Vec<_> = scenario.generals.iter().map(|one| (one.bonus, one.hex)).collect();
    assert_eq!(generals, [(1, Some(hex("D6"))), (0, Some(hex("D1")))]);
    assert_eq!(scenario.info.armies.0.map(|army| army.zone.len()), [16, 0]);
    assert_eq!(scenario.armies.0.map(|army| army.training), [Training::Good, Training::Poor]);
}

#[test]
fn a_run_of_hexes_may_go_backwards() {
    assert_eq!(stand(&scenario(changed("C5-E5", "E5 - C5")), "L1").hex(), hex("E5"));
}

#[test]
fn every_rank_counts_towards_the_break_point_which_rounds_up() {
    // 14.0: the Romans have 4 × 3 points, and the Gauls 3 × 2 × 2 + 1.
    assert_eq!(scenario(example()).armies.0.map(|army| army.breaks_at), [6, 5]);
    assert_eq!(scenario(changed("1/2", "40 %")).armies[Side::First].breaks_at, 5);
}

#[test]
fn special_rules_are_read() {
    let special = scenario(changed("round_limit = 10", "moving_penalty = 'Foot_Bowmen'")).special;
    assert_eq!(special.moving_penalty, MovingPenalty::FootBowmen);
    let objective = Objective { hex: hex("E1"), held_by: None, needed_by: Some(Side::First) };
    assert_eq!(special.objectives, [objective]);
    assert_eq!(special.strongpoints, [Strongpoint::plain(hex("E1"), 1)]);
    assert_eq!(scenario(example()).info.board.strongpoints, [hex("E1")]);
    let (name, stands) = ("veterans".to_owned(), vec!["L1".parse().unwrap()]);
    assert_eq!(
        special.modifiers,
        [DiceModifier { name, hexes: vec![], stands, melee: 1, fire: 0 }]
    );
}

#[test]
fn a_briefing_keeps_paragraphs_and_lists_but_not_the_width_of_the_file() {
    let file = changed("must take it.", "must:\n- cross\n- win\n\n\n  Good luck.");
    assert_eq!(
        scenario(file).info.briefing,
        "The Gauls hold the village beyond the stream. The Romans must:\n- cross\n- win\n\nGood luck."
    );
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = changed("Labienus", "Vercingétorix “l’Ancien”");
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let curly: String =
        clean.split('"').zip(['“', '”'].iter().cycle()).map(|(s, q)| format!("{s}{q}")).collect();
    let variants: [Vec<u8>; 10] = [
        marked.clone().into(),
        format!("```toml\n{clean}```").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(&clean).0.into(),
        clean.replace('\n', "\r").into(),
        clean.replace(' ', "\u{a0}").into(),
        clean.replace('é', "e\u{301}").replace('-', "–").into(),
        clean.replace(". . .", "…").into(),
        curly.trim_end_matches(['“', '”']).into(),
    ];
    for variant in variants {
        assert_eq!(scenario(variant), scenario(&clean));
    }
}

#[test]
fn keys_and_fixed_words_are_read_in_any_case() {
    for (from, to) in [
        ("rules = \"proconsul\"", "Rules = \"PROCONSUL\""),
        ("[[army]]", "[[ARMY]]"),
        ("[[army.group]]", "[[Army.Group]]"),
        ("\"HI\", class = \"A\", mp", "\"Heavy Infantry\", Class = \"a\", MP"),
        ("\"L1-L3\", troops = \"Legionaries\"", "\"l1-l3\", troops = \"LEGIONARIES\""),
        ("\"steady\"", "\"imps\""),
        ("w w . . v", "W W . . V"),
        ("\"NW\"", "\"north-west\""),
        ("SW, SE", "se sw"),
        ("sp = 6", "sp = \"6\""),
    ] {
        assert_eq!(scenario(changed(from, to)), scenario(example()), "{to}");
    }
}

#[test]
fn greek_and_cyrillic_names_are_kept_and_matched_in_any_case() {
    let file = changed("\"Warband\"", "\"Θρᾷκες\"").replace("\"Warband\"", "\"θρᾷκεσ\"");
    let file = file.replacen("\"Romans\"", "\"Римляне\"", 1).replace("\"Romans\"", "\"РИМЛЯНЕ\"");
    let scenario = scenario(file);
    assert_eq!(scenario.info.unit_name("W1".parse().unwrap()), "Θρᾷκες");
    assert_eq!(scenario.info.armies[Side::First].name, "Римляне");
    assert_eq!(scenario.special.objectives[0].needed_by, Some(Side::First));
}
