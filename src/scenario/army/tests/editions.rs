//! Lists for other editions of the rules.

use super::*;

#[test]
fn later_wrg_shorthand_is_read() {
    for (short, full) in [
        ("Guard 16 Reg A HI HTW Sh", "Guard, 16 HI, regular, A, pilum"),
        ("Guard 16 RegB HI, LTS, Sh", "Guard, 16 HI, regular, B, long spear"),
        ("Levy 24 Irr D MI P", "Levy, 24 MI, barbarian, D, pike, shieldless"),
        ("Scouts 8 Irreg C LC JLS, B, Sh", "Scouts, 8 LC, barbarian, C, javelin, bow"),
        ("Cretans 9 Reg B LI B", "Cretans, 9 LI, regular, B, bow, shieldless"),
        ("Company S 9 Reg C LI SS Sh", "Company S, 9 LI, regular, C, staff sling"),
    ] {
        assert_eq!(units(short, Wrg), units(full, Wrg));
    }
    let nearest = "Dacians 20 Irr C LMI 2HCW Sh";
    assert_eq!(units(nearest, Wrg), units("Dacians, 20 MI, barbarian, C, axe", Wrg));
    assert!(warnings(nearest, Wrg).contains("LMI is from a later edition, and was read as MI"));
    all_refused(Wrg, "General", &[("4E Reg B HI HTW Sh", "counts elements")]);
}

#[test]
fn full_impetus_and_the_second_edition_are_read_and_named() {
    let full = [
        "Nr\tType\tM\tVBU\tI\tD\tVD\tPts\tNotes\n2\tART - Engines\t3\t1\t0\tC\t1\t20\tArtillery B",
        "Nr Type M VBU I D VD Pts Notes\n2 ART - Engines 3 1 0 C 1 20 Artillery B",
        "2-4 ART Engines 3 1 0 C 1 20 Artillery B",
    ];
    all_read_as(Impetus, 2, "Engines: ART, M 3, VBU 1, I 0, VD 1, artillery B", &full);
    assert!(full.iter().all(|form| warnings(form, Impetus).contains("a list for full Impetus")));
    assert_eq!(read_choosing(full[2].as_bytes(), Impetus, &[Some(2)]).unwrap().units.len(), 4);

    let second = "1 CP1 8 7 4 3 Lords\n1 CP2 10 6 4 3 Squires";
    assert_eq!(units(second, Impetus), units("1 CP 8 7 4 3 Lords\n1 CP 10 6 4 3 Squires", Impetus));
    assert_eq!(warnings(second, Impetus).matches("Basic Impetus 2.0").count(), 1);
    all_refused(Impetus, "1 CP 8 6 2 3", &[("2 CP2 6 4 3", "Basic Impetus 2.0")]);
}
