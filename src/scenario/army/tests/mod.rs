mod accounting;
mod columns;
mod editions;
mod prose;
mod spreadsheets;

use proptest::prelude::*;

use super::*;
use crate::rules::RuleSet::{Impetus, Proconsul, Wrg};

fn units(text: &str, rules: RuleSet) -> Vec<String> {
    let list =
        read(text.as_bytes(), rules).unwrap_or_else(|unreadable| panic!("{text}\n{unreadable}"));
    list.units.iter().map(|unit| format!("{}: {}", unit.name, unit.troops).to_lowercase()).collect()
}

fn all_read_as(rules: RuleSet, count: usize, expected: &str, forms: &[&str]) {
    for form in forms {
        assert_eq!(units(form, rules), vec![expected.to_lowercase(); count], "{form}");
    }
}

fn warnings(text: &str, rules: RuleSet) -> String {
    let warnings = read(text.as_bytes(), rules).unwrap().warnings;
    warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

fn all_refused(rules: RuleSet, sound: &str, cases: &[(&str, &str)]) {
    for (line, cause) in cases {
        let refusal =
            read(format!("{sound}\n\n{line}").as_bytes(), rules).expect_err(line).to_string();
        assert!(refusal.starts_with("line 3: ") && refusal.contains(cause), "{line}: {refusal}");
    }
}

#[test]
fn every_built_in_list_reads_cleanly() {
    for rules in RuleSet::ALL {
        assert!(BuiltIn::of(rules).count() >= 4);
        for built_in in BuiltIn::of(rules) {
            let list = read(built_in.text.as_bytes(), rules).unwrap();
            assert_eq!((list.title.as_deref(), list.warnings), (Some(built_in.title()), vec![]));
        }
    }
}

#[test]
fn an_impetus_line_is_the_same_in_every_form() {
    let forms = [
        "2 CL 12 3 1 2 composite bow B - Alans",
        "2 CL(*) 12 3 1 2 Alans - composite bow B",
        "2x CL, M:12, VBU: 3, I:1, VD:2, Composite bow B (Alans)",
        "2 × Alans (CL), VBU=3, M=12, VD=2, I=1, composite bow class B",
        "2x Light Cavalry (CL), M 12, VBU 3, I 1, VD 2, composite bow (B), Alans",
        "2xCL M12 VBU3 I1 VD2 compositebow b – Alans",
        "2 Alans CL 12 3 1 2 composite bow B",
        "2 CL Alans 12U 3 +1 2 composite bows B",
        "Alans 2 CL 12 3 1 2 composite bow B",
        "Alans: CL x2 12 3 1 2 composite bow B",
        "- 2 CL 12 3 1 2 composit bow B - Alans",
        "1. 2 CL 12 3 1 2 composite bow B or javelin - Alans",
        "2 cl 12 3 1 2 COMPOSITE BOW B/sling - ALANS",
        "2\tCL\t12\t3\t1\t2\tcomposite bow B\tAlans",
        "2,CL,12,3,1,2,\"composite bow B, Alans\"",
        "sep=;\n2;CL;12,0;3,0;1,0;2,0;composite bow B;Alans;;\n;;;;",
        "STEPPE 300-450 AD (VDT=4/2)\nNr Type M VBU I VD Notes\n2 CL 12 3 1 2 composite bow B - Alans",
        "Name,VD,Type,Qty,VBU,Cost,I,M (U),Notes\nAlans,2,CL,2,3,25,1,12,composite bow B\nTotal,4",
        "Alans, CL, ２, M:12, VBU:3, I:1, VD:2, composite bow B",
        "Type VBU M I VD\n2 CL 3 12 1 2 Alans, composite bow B",
        "| # | Type | M | VBU | I | VD | Notes |\n|---|---|\n| 2 | CL | 12 | 3 | 1 | 2 | Alans, composite bow B |",
        "```\n# for Tuesday\n2 CL 12 3 1 2 composite bow B - Alans\n```",
    ];
    all_read_as(Impetus, 2, "Alans: CL, M 12, VBU 3, I 1, VD 2, composite bow B", &forms);
}

#[test]
fn names_may_look_like_codes_labels_and_numbers() {
    all_read_as(Impetus, 1, "El Cid: CP, M 8, VBU 7, I 4, VD 3", &["1 El Cid CP 8 7 4 3"]);
    all_read_as(
        Impetus,
        1,
        "Legio I: FP, M 5, VBU 6, I 2, VD 3, pilum",
        &["1 FP Legio I 5 6 2 3 pilum"],
    );
    all_read_as(Impetus, 1, "Cohort 2: FP, M 5, VBU 6, I 2, VD 3", &["1,FP,Cohort 2,5,6,2,3"]);
    let artillery = ["1 ART 0 1 0 1 Art B", "1 ART B 0/3 1 0 1", "1 Artillery 0 1 0 1 class B"];
    all_read_as(Impetus, 1, "Artillery: ART, M 0, VBU 1, I 0, VD 1, artillery B", &artillery);
}

#[test]
fn the_general_goes_where_he_adds_nothing_if_he_can() {
    let points = |text: &str| read(text.as_bytes(), Impetus).unwrap().points();
    assert_eq!(points("4 FP(*) 5 4 1 2/3(*) pikes\n1 CP(*) 8 6 2 3"), 11);
    assert_eq!(points("4 FP(*) 5 4 1 2/3(*) pikes\n1 CP 8 6 2 3"), 12);
}

#[test]
fn whatever_is_guessed_or_left_out_is_said() {
    let said = warnings(
        "GOTHS (VDT=9/5 or VDT=8/4)\nby Anna\n4 FL 8 4 4 1 impetous\n2 S 8 2 0 1 javelin or sling\n2 T 6 3 0 1 atlatl",
        Impetus,
    );
    let expected = "line 1: it gives a total of 9, but the units add up to 8\n\
        line 2: \"by Anna\" is not a unit, and was left out\n\
        line 3: read \"impetous\" as \"impetuous\"\n\
        line 4: it offers javelin or sling: took javelin\n\
        line 5: no weapon was recognised for these missile troops\n";
    assert_eq!(said, expected);
}

#[test]
fn a_bad_impetus_line_is_named_with_its_cause() {
    let cases = [
        ("2 FX 5 4 1 2", "no type"),
        ("2 CM or CL 10 4 1 2", "two types"),
        ("2 FP 5 4 1", "this has 3"),
        ("2 FP 5 4 1 2 17", "this has 5"),
        ("2x FP, M:5, VBU:4, I:1", "VD is missing"),
        ("2x FP, M:5, VBU:4, I:1, VD:2, VBU:5", "VBU is given twice"),
        ("2 FP 5 44 1 2", "VBU is \"44\""),
        ("2 FP 5 4.5 1 2", "whole number"),
        ("4-2 FP 5 4 1 2", "number of units"),
        ("200 FP 5 4 1 2", "limit of 99"),
        ("2 T 6 3 0 2 longbow", "long bow A or B"),
        ("2 T 6 3 0 2 crossbow C", "crossbow A or B"),
        ("2,FP,5,4,1,2/3/2025", "made into a date"),
        ("LATER GOTHS (VDT=18/9)", "another army"),
    ];
    all_refused(Impetus, "1 CP 8 6 2 3", &cases);
}

#[test]
fn a_count_is_never_misread_in_silence() {
    let header = "Nr,Type,M,VBU,I,VD";
    all_refused(
        Impetus,
        header,
        &[("some,FP,5,4,1,2", "\"some\""), ("\u{1b}[1m2,FP,5,4,1,2", "printed")],
    );
    assert!(
        warnings("1 CP 8 6 2 3\n#REF!,FP,5,4,1,2", Impetus)
            .contains("line 2: it looks like a unit")
    );
    let numbered: String = (1..=8).map(|row| format!("{row},FP,5,4,1,2\n")).collect();
    assert!(read(numbered.as_bytes(), Impetus).unwrap_err().to_string().contains("numbering"));
}

#[test]
fn a_damaged_first_line_is_not_taken_for_a_title() {
    for (first, rules, sound) in [
        ("3x FP", Impetus, "1 CP 8 6 2 3"),
        ("Hastati FP 5 6", Impetus, "1 CP 8 6 2 3"),
        ("Legion A CS, HI", Proconsul, "Horse B MC 3 4 2 2"),
        ("Legion, 20 HX, regular", Wrg, "20 HI regular"),
    ] {
        let refusal = read(format!("{first}\n{sound}").as_bytes(), rules).unwrap_err();
        assert!(refusal.to_string().starts_with("line 1: "), "{refusal}");
    }
}

#[test]
fn a_proconsul_line_is_the_same_in_every_form() {
    let forms = [
        "Unit\tCat\tMP\tSP\tIF\t2H\t3H\t4H\tBP\nPeltasts 1 B\tCS, LI, Javelin\t3/2\t4/3\t2\t0\t-1\t\t2",
        "Peltasts 1 B\tCS, LI, Javelin\t3/2\t4/3\t2\t0\t-1\t\t2",
        "Peltasts 1 B  CS, LI, Javelin  3/2  4/3  2  0  −1  2",
        "Peltasts 1 B CS LI Javelin 3/2 4/3 2 0 -1 - 2",
        "PELTASTS 1 b,\"cs, li, javelin\",3/2,4/3,2,0,-1,,2",
        "Unit,Cat,MP,SP,IF,2H,3H,4H,BP\nPeltasts 1 B,CS, LI, Javelin,3/2,4/3,2,0,-1,,2",
        "BP;Class;Unit;SP;MP;IF;3H;2H;Cat\n2;B;Peltasts 1;4/3;3/2;2;-1;0;Light Infantry (LI), Javlin",
        "CS, LI, Javelin\tPeltasts 1 (B)\t3/2\t4/3\t2\t0\t-1\t\t2",
        "Peltasts 1 B, LI, javelins, MP:3/2, SP:4/3, IF:2, 2H:0, 3H:-1, BP:2",
    ];
    all_read_as(
        Proconsul,
        1,
        "Peltasts 1: LI, class B, MP 3/2, SP 4/3, IF 2, BP 2, javelin 0/-1",
        &forms,
    );
}

#[test]
fn a_blank_range_is_out_of_range_wherever_it_falls() {
    let forms = ["Onager B\tSS, Art\t1\t3\t0\t\t0\t-1\t1", "Onager B SS, Art 1 3 0 - 0 -1 1"];
    all_read_as(
        Proconsul,
        1,
        "Onager: Art, class B, MP 1, SP 3, IF 0, BP 1, engine no/0/-1",
        &forms,
    );
}

#[test]
fn a_name_may_imply_the_category_and_each_rank_counts() {
    let text =
        "Indian Elephants C CS 2 5 5 3\nBoii Warband C CS, ImpP 2 5/4 4 2\n2x Legion A CS 1 6 2 3";
    let list = read(text.as_bytes(), Proconsul).unwrap();
    assert_eq!(
        list.units.iter().map(|unit| unit.troops.code()).collect::<Vec<_>>(),
        ["El", "WB", "HI", "HI"]
    );
    assert!(list.units[2].troops.to_string().ends_with("pilum"));
    assert_eq!(list.points(), 3 + 2 * 2 + 2 * 3);
}

#[test]
fn a_bad_proconsul_line_is_named_with_its_cause() {
    let cases = [
        ("Guards CS, HI 1 6 2 3", "no class"),
        ("Guards A CS 1 6 2 3", "no category"),
        ("Guards A CS, HC, MC 3 6 2 3", "two categories"),
        ("Guards A CS, HI 1 6 2", "this has 3"),
        ("Guards A CS, Pike 1 5/4/2004 1 2", "made into a date"),
        ("Guards A CS, Pike 1 5/4/4/4 1 2", "too many parts"),
        ("Unit,Cat,MP,IF,BP", "no SP column"),
    ];
    all_refused(Proconsul, "Horse B CS, MC 3 4 2 2", &cases);
}

#[test]
fn a_wrg_line_is_the_same_in_every_form() {
    let forms = [
        "2x Cohort 1, 20 HI, regular, B, pilum",
        "2 x Cohort 1: 20 regular HI (class B), pila, sword and shield",
        "Cohort 1 x2, Heavy Infantry (HI), 20 figures, Reg B, pillum, 160 pts",
        "Name;Type;Qty;Figures;Training;Class;Weapons;Points\nCohort 1;HI;2;20;Regular;B;pilum;320",
    ];
    all_read_as(
        Wrg,
        2,
        "Cohort 1: 20 HI, regular, class B, pilum, shoots javelin, 160 points",
        &forms,
    );
}

#[test]
fn wrg_weapons_find_their_rows() {
    for (line, arms) in [
        ("9 SHC barbarian kontos, bow", "class d, kontos-bow, shoots horse-bow, 135"),
        ("9 LC barbarian composite bow", "cavalry-bow, shoots horse-composite-bow, 54"),
        ("9x LI regular staff sling", "class c, missile-troops, shoots staff-sling, 36"),
        ("9 MI regular long spear no shields", "hoplite-spear, shieldless, 36"),
        ("2 HE stone thrower", "missile-troops, shoots stone-thrower, 50"),
        ("3 chariots, bow", "chariot, shoots horse-composite-bow, 45"),
    ] {
        assert!(units(line, Wrg)[0].contains(arms), "{:?}", units(line, Wrg));
    }
}

#[test]
fn a_wrg_army_pays_for_its_general_and_is_held_against_the_limit() {
    let said = warnings("General\n90 HI regular, 700 points", Wrg);
    assert!(said.contains("90 figures at 8 cost 720") && said.contains("20 over"), "{said}");
    let cases = [
        ("20 HI", "regular or barbarian"),
        ("HI regular 20, 30", "two numbers"),
        ("8 HC regular pike", "no row"),
        ("General", "only one general"),
    ];
    all_refused(Wrg, "General", &cases);
}

#[test]
fn a_count_is_found_wherever_it_is_put_and_a_guess_is_owned_up_to() {
    let sure = [
        "Amount,Type,M,VBU,I,VD,Name\n3,FP,5,6,1,3,Hastati",
        "Type Nr M VBU I VD Notes\nFP 3 5 6 1 3 Hastati",
        "Three FP 5 6 1 3 Hastati",
        "Hastati (3 units) FP 5 6 1 3",
        "Hastati, FP x 3, M:5, VBU:6, I:1, VD:3",
    ];
    let guessed = [
        ",Type,M,VBU,I,VD,Name\n3,FP,5,6,1,3,Hastati",
        "Stück,Type,M,VBU,I,VD,Name\n3,FP,5,6,1,3,Hastati",
        "Hastati 3 FP 5 6 1 3",
    ];
    all_read_as(Impetus, 3, "Hastati: FP, M 5, VBU 6, I 1, VD 3", &[&sure[..], &guessed].concat());
    assert!(sure.iter().all(|form| !warnings(form, Impetus).contains("line")));
    assert!(guessed.iter().all(|form| warnings(form, Impetus).contains("took \"3\"")));
    assert!(
        warnings("Type,M,VBU,I,VD,Stück\nFP,5,6,1,3,3", Impetus).contains("the column \"Stück\"")
    );

    let named = ["Name,Type,M,VBU,I,VD\nLegio 3,FP,5,6,1,3", "Legio 3 (FP), M:5, VBU:6, I:1, VD:3"];
    all_read_as(Impetus, 1, "Legio 3: FP, M 5, VBU 6, I 1, VD 3", &named);
    assert_eq!(units("2 Legionaries 20 HI regular B", Wrg).len(), 2);
}

#[test]
fn no_unit_is_lost_in_a_title_a_total_or_another_units_line() {
    for (first, rules, sound) in [
        ("Velites S 8 2 O 1", Impetus, "1 CP 8 6 2 3"),
        ("3 FP 5 6 1 3 Pilum 2 FP 5 4 1 2", Impetus, "1 CP 8 6 2 3"),
        ("Archers, LI, barbarian, bow", Wrg, "20 HI regular"),
        ("20 regular HI and 10 regular HI", Wrg, "20 HI regular"),
    ] {
        let refusal = read(format!("{first}\n{sound}").as_bytes(), rules).expect_err(first);
        assert!(refusal.to_string().starts_with("line 1: "), "{refusal}");
    }
    assert_eq!(units("Total Guard A\tCS, HC\t3\t7\t3\t\t\t\t3", Proconsul).len(), 1);
    assert_eq!(read(b"General on elephant, 1 El", Wrg).unwrap().points(), 25);
    for title in ["EL CID 1040-1099", "15 Later Magyars"] {
        let list = format!("{title}\n1 CP 8 6 2 3");
        assert!(warnings(&list, Impetus).contains("taken for the title"), "{title}");
    }
}

#[test]
fn a_weapon_is_neither_lost_nor_gained_in_silence() {
    let bows = ["1 T 6 3 0 2 Yeomen - longbow A or B", "1 T 6 3 0 2 Yeomen - longbow A/B"];
    all_read_as(Impetus, 1, "Yeomen: T, M 6, VBU 3, I 0, VD 2, long bow A", &bows);
    assert!(warnings(bows[0], Impetus).contains("offers long bow A or long bow B"));
    all_refused(Impetus, "1 CP 8 6 2 3", &[("1 T 6 3 0 2 longbow or crossbow B", "needs a class")]);
    assert!(units("1 FP 5 4 1 2 pikes-Schiltron", Impetus)[0].ends_with("vd 2, pikes"));
    assert!(warnings("1 FP 5 4 1 2 pikemen", Impetus).contains("so it has no weapon"));
    let plain = ["no pilum", "not impetuous", "non-impetuous"];
    let plain = plain.map(|note| format!("1 FP 5 4 1 2 Various tribes, {note}"));
    let plain = plain.each_ref().map(String::as_str);
    all_read_as(Impetus, 1, "Various tribes: FP, M 5, VBU 4, I 1, VD 2", &plain);
    assert!(warnings("20 HI regular pilum and bow", Wrg).contains("its pilum does not count"));
}

#[test]
fn a_proconsul_category_may_run_into_the_name() {
    for (first, usual) in [
        ("CS, HC, ImpS Cataphracts C 3/2 7 3 3", "Cataphracts C, CS, HC, ImpS 3/2 7 3 3"),
        ("SS LC Bow Skythians B 4 3 1 0 0 1", "Skythians B, SS, LC, Bow 4 3 1 0 0 1"),
        ("CS, Long Spear Thureophoroi B 2 5 1 2", "Thureophoroi B, CS, Long Spear 2 5 1 2"),
        ("CS, Pike\tPike block B\t1\t5\t1\t2", "Pike block B, CS, Pike 1 5 1 2"),
    ] {
        assert_eq!(units(first, Proconsul), units(usual, Proconsul));
    }
}

#[test]
fn a_list_for_other_rules_is_recognised() {
    let refusal = read(b"2 FP 5 4 1 2\n1 CP 8 6 2 3", Proconsul).unwrap_err();
    assert_eq!(refusal.to_string(), "this is a list for Impetus, not for Proconsul");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_mangled_line_is_read_or_named_but_never_dropped(
        rules in prop::sample::select(&RuleSet::ALL[..]),
        pick: prop::sample::Index,
        edits in prop::collection::vec((any::<prop::sample::Index>(), "[ ,;\t\"(*)/:x0-9éİB-]{0,3}"), 1..4),
    ) {
        let lines: Vec<_> = BuiltIn::of(rules).flat_map(|list| list.text.lines().skip(2)).collect();
        let mut line: Vec<char> = pick.get(&lines).chars().collect();
        for (place, text) in edits {
            let at = place.index(line.len());
            line.splice(at..=at, text.chars());
        }
        let (sound, line) = (lines[0], String::from_iter(line));
        match sheet::read(&format!("{sound}\n{line}"), rules, &[]) {
            Ok(list) => {
                let is_named = list.warnings.iter().any(|warning| warning.line.is_some());
                prop_assert!(list.units.len() > units(sound, rules).len() || is_named, "{line}");
            }
            Err(ListError(faults)) => prop_assert_eq!(faults[0].line, Some(2)),
        }
    }
}
