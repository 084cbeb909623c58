//! Every word is read, kept as a name, or named in a warning.

use super::*;

#[test]
fn a_wrg_weapon_is_found_in_a_name_and_a_default_is_owned_up_to() {
    for (line, arms) in [
        ("16 MI regular pikemen", "pikemen: 16 mi, regular, class c, pike,"),
        ("Cretan archers, 9 LI, regular", "missile-troops, shoots bow,"),
        ("Archers, 9 LI, regular, sling", "missile-troops, shoots sling,"),
        (
            "9 HI regular, long thrusting spear",
            "heavy infantry: 9 hi, regular, class c, hoplite-spear,",
        ),
        ("9 LI barbarian darts, without shields", "shoots dart, shieldless"),
    ] {
        assert!(units(line, Wrg)[0].contains(arms), "{:?}", units(line, Wrg));
        assert!(!warnings(line, Wrg).contains("line 1"), "{line}");
    }
    assert!(
        warnings("Thracians, 9 MI, barbarian, rhomphaia", Wrg)
            .contains("\"rhomphaia\" names no weapon")
    );
    assert!(
        warnings("1 FP 5 4 1 2 Guards - halberds", Impetus).contains("\"halberds\" is not a note")
    );
}

#[test]
fn the_general_can_be_named_in_a_word() {
    for guards in [
        "2 FP (General) 5 5 1 2/3 Guards",
        "2 FP 5 5 1 2/3 Guards with the general",
        "2 FP 5 5 1 2/3 Guards - generale",
    ] {
        let list = read(format!("1 CM(*) 10 5 2 3\n{guards}").as_bytes(), Impetus).unwrap();
        let led =
            Vec::from_iter(list.units.iter().filter(|it| it.general).map(|it| it.name.as_str()));
        assert_eq!((led, list.points()), (vec!["Guards"], 3 + 2 + 3), "{guards}");
    }
    assert!(!read(b"1 CM 10 5 2 3 General's escort", Impetus).unwrap().units[0].general);
}

#[test]
fn a_list_that_is_too_long_is_refused_at_the_line_that_shows_it() {
    let refusal = read("1 FP 5 5 1 2 Men of the far hills\n".repeat(400).as_bytes(), Impetus);
    assert_eq!(
        refusal.unwrap_err().to_string(),
        "line 100: it takes the army over the limit of 99 units"
    );
}

const STRANGER: &str = "zqxvw";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_strange_word_is_never_lost_in_silence(
        rules in prop::sample::select(&RuleSet::ALL[..]),
        pick: prop::sample::Index,
        place: prop::sample::Index,
        form in prop::sample::select(&[" _ ", ", _, ", " (_) ", " - _ ", "\n_\n", "\nNote. _\n", " may _ "][..]),
    ) {
        let lists = Vec::from_iter(BuiltIn::of(rules));
        let mut text = pick.get(&lists).text.to_owned();
        // A heading may explain itself in brackets, in any words.
        let header = text.find("\nUnit ").map_or(0..0, |at| at..at + 1 + text[at + 1..].find('\n').unwrap() + 1);
        let gaps = text.match_indices([' ', '\n']).map(|(at, _)| at);
        let gaps = Vec::from_iter(gaps.filter(|at| !header.contains(at) || !form.contains('(')));
        text.insert_str(*place.get(&gaps), &form.replace('_', STRANGER));
        if let Ok(list) = read(text.as_bytes(), rules) {
            let names = list.units.iter().map(|unit| &unit.name).chain(&list.title);
            let mut said = names.chain(list.warnings.iter().map(|warning| &warning.message));
            // A long line is quoted only in part.
            prop_assert!(said.any(|it| it.contains(STRANGER) || it.contains('…')), "{text}");
        }
    }
}

#[test]
fn a_line_of_nothing_but_slips_is_searched_only_a_few_times() {
    let line = format!("1 FP 5 5 1 2 Hoplites, {}", ["javeln"; 40].join(", "));
    let warned = warnings(&line, RuleSet::Impetus);
    assert!(warned.contains("read \"javeln\" as"), "{warned}");
    assert!(warned.contains("was left out"), "{warned}");
}
