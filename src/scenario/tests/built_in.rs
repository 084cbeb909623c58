//! The scenarios that come with Lictor.

use super::{MANUAL, scenario};
use crate::board::Terrain::*;
use crate::rules::proconsul::{Category, Class, Impetuous, Scenario};
use crate::scenario::{DEFAULT, built_in, find, suggest};

fn all() -> Vec<Scenario> {
    let proconsul = built_in().iter().filter(|one| one.rules.name() == "Proconsul");
    proconsul.map(|one| scenario(one.text)).collect()
}

#[test]
fn every_file_is_built_in_and_in_the_manual() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenarios"));
    assert_eq!(files.unwrap().count(), built_in().len());
    for one in built_in() {
        let battle = one.battle();
        let (info, [first, second]) = (battle.info(), one.stands.0);
        let (columns, rows) = (info.board.columns(), info.board.rows());
        let row = MANUAL.lines().find(|row| row.starts_with(&format!("| `{}` |", one.id))).unwrap();
        assert!(row.contains(&format!("| {first} and {second} | {columns} by {rows} |")), "{row}");
        assert!(info.round_limit.is_some(), "{}", one.id);
        assert!(info.briefing.chars().count() < 900, "{}", one.id);
        // Discord's limit for the description of a menu's option.
        assert!((20..=100).contains(&one.summary.chars().count()), "{}", one.id);
    }
}

#[test]
fn they_are_found_in_any_case_and_slips_get_a_suggestion() {
    assert_eq!(built_in()[0].id, DEFAULT);
    assert_eq!(find(" Mons GRAUPIUS").unwrap().id, "mons-graupius");
    assert!(find("trebbia").is_none());
    assert_eq!(suggest("trebbia"), "Did you mean \"trebia\"?");
}

#[test]
fn between_them_they_use_all_troops_ground_and_special_rules() {
    let all = all();
    let troops = || all.iter().flat_map(|one| &one.stands).map(|stand| stand.troops);
    for category in Category::ALL {
        assert!(troops().any(|troops| troops.category == category), "{category:?}");
    }
    for temper in [Impetuous::PoorlyTrained, Impetuous::Steady] {
        assert!(troops().any(|troops| troops.impetuous == Some(temper)), "{temper:?}");
    }
    let boards = || all.iter().map(|one| &one.info.board);
    let ground = || boards().flat_map(|board| board.hexes().map(|hex| board.ground(hex)));
    for terrain in [Clear, Woods, Stream, River, Swamp, Village, Fields, Rough, Crags, Water] {
        assert!(ground().any(|ground| ground.terrain == terrain), "{terrain:?}");
    }
    assert!((0..=3).all(|height| ground().any(|ground| ground.height == height)));
    assert!(boards().any(|board| !board.defences.is_empty()));
    assert!(all.iter().any(|one| !one.special.objectives.is_empty()));
    assert!(all.iter().any(|one| !one.special.strongpoints.is_empty()));
    assert!(all.iter().any(|one| !one.special.modifiers.is_empty()));
    assert!(all.iter().any(|one| one.info.armies.0.iter().all(|army| !army.zone.is_empty())));
}

#[test]
fn magnesia_fields_the_seleucid_list_of_16_0() {
    use Category::*;
    use Class::{B, C};
    let magnesia = scenario(find("magnesia").unwrap().text);
    let list: [(_, _, _, &[u8], _, &[i8], _); 12] = [
        (Chariot, C, (3, 3), &[5], 5, &[], 3),
        (Elephant, C, (2, 2), &[5], 5, &[0, -1], 3),
        (HeavyCavalry, C, (3, 2), &[7], 3, &[], 3),
        (HeavyCavalry, C, (3, 2), &[6], 3, &[], 3),
        (MediumCavalry, B, (3, 3), &[5], 3, &[], 3),
        (MediumCavalry, B, (3, 3), &[4], 2, &[], 2),
        (LightCavalry, B, (4, 4), &[3], 1, &[0, 0], 1),
        (Pike, B, (1, 1), &[5, 4, 4], 1, &[], 2),
        (LongSpears, B, (2, 2), &[5], 1, &[], 2),
        (LightInfantry, B, (2, 2), &[4], 2, &[0, -1], 2),
        (Warband, C, (2, 2), &[5, 4], 4, &[], 2),
        (Skirmishers, B, (2, 2), &[2], 0, &[0, -1], 1),
    ];
    let mut fielded = [false; 12];
    for stand in magnesia.stands.iter().filter(|stand| stand.side() == crate::board::Side::Second) {
        let t = stand.troops;
        let ranks: Vec<_> = t.ranks.standing().collect();
        let range: Vec<_> = t.missile.into_iter().flat_map(|one| one.columns).flatten().collect();
        let mp = (t.mp, t.extra_mp);
        let line = (t.category, t.class, mp, &ranks[..], t.impact, &range[..], t.break_points);
        let place = list.iter().position(|book| *book == line);
        fielded[place.unwrap_or_else(|| panic!("{} is not in the list", stand.id))] = true;
    }
    assert_eq!(fielded, [true; 12]);
}
