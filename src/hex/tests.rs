use super::sight::Crossing;
use super::*;

fn hex(name: &str) -> Hex {
    name.parse().unwrap()
}

fn field() -> impl Iterator<Item = Hex> + Clone {
    (0..11).flat_map(|row| (0..11).map(move |column| Hex::at(column, row)))
}

fn in_hexx(hex: Hex) -> hexx::Hex {
    hexx::Hex::from_offset_coordinates(
        [hex.column().into(), hex.row().into()],
        hexx::OffsetHexMode::Odd,
        hexx::HexOrientation::Pointy,
    )
}

#[test]
fn names_read_back_in_any_letter_case() {
    assert_eq!(hex("a1"), Hex::at(0, 0));
    assert_eq!(hex("F7"), Hex::at(5, 6));
    assert_eq!(hex("Bh40"), Hex::at(59, 39));
    assert_eq!(Hex::at(26, 9).to_string(), "AA10");
    for bad in ["", "7", "F", "F0", "F100", "ABC1", "F+7", "F 7", "É7", "F7a"] {
        assert_eq!(bad.parse::<Hex>(), Err(NotAHex), "{bad}");
    }
}

#[test]
fn distances_agree_with_hexx() {
    for (a, b) in field().flat_map(|a| field().map(move |b| (a, b))) {
        assert_eq!(u32::from(a.distance(b)), in_hexx(a).unsigned_distance_to(in_hexx(b)));
    }
}

#[test]
fn a_sight_line_holds_every_hex_of_the_hexx_line_and_is_the_same_both_ways() {
    let crossed = |a, b| {
        let mut hexes: Vec<Hex> = sight_line(a, b)
            .flat_map(|crossing| match crossing {
                Crossing::Through(hex) => vec![hex],
                Crossing::Between(left, right) => vec![left, right],
            })
            .collect();
        hexes.sort();
        hexes
    };
    let from = hex("F6");
    for to in field() {
        let ours = crossed(from, to);
        assert_eq!(ours, crossed(to, from));
        let ours: Vec<_> = ours.into_iter().chain([from, to]).map(in_hexx).collect();
        for theirs in in_hexx(from).line_to(in_hexx(to)) {
            assert!(ours.contains(&theirs), "{from} to {to} misses {theirs:?}");
        }
    }
}

#[test]
fn a_line_straight_ahead_runs_between_the_front_hexes() {
    let line = Vec::from_iter(sight_line(hex("C5"), hex("C3")));
    assert_eq!(line.len(), 1);
    assert!(!line[0].is_blocked(|h| h == hex("B4")));
    assert!(line[0].is_blocked(|h| h == hex("B4") || h == hex("C4")));
    assert_eq!(Vec::from_iter(sight_line(hex("A1"), hex("C1"))), [Crossing::Through(hex("B1"))]);
}

#[test]
fn a_unit_has_two_front_two_flank_and_two_rear_hexes() {
    let pose = Pose::new(hex("C3"), Facing::N);
    assert_eq!(pose.hexes(Aspect::Front), [hex("B2"), hex("C2")]);
    assert_eq!(pose.hexes(Aspect::Flank), [hex("B3"), hex("D3")]);
    assert_eq!(pose.hexes(Aspect::Rear), [hex("B4"), hex("C4")]);
    for facing in Facing::ALL {
        let pose = Pose::new(hex("F6"), facing);
        for (aspect, ahead) in [(Aspect::Front, 1), (Aspect::Flank, 0), (Aspect::Rear, -1)] {
            let [left, right] = pose.hexes(aspect);
            assert!(pose.across(left) < 0 && pose.across(right) > 0);
            for hex in [left, right] {
                assert_eq!((pose.aspect_of(hex), pose.ahead(hex)), (Some(aspect), ahead));
                assert_eq!(pose.fronts(hex), aspect == Aspect::Front);
            }
        }
    }
}

#[test]
fn the_wide_arc_holds_one_more_hex_than_its_range() {
    for facing in Facing::ALL {
        let pose = Pose::new(hex("F6"), facing);
        for range in 1..=5 {
            let ring = field().filter(|&h| pose.hex.distance(h) == range);
            assert_eq!(ring.filter(|&h| pose.in_wide_arc(h)).count(), usize::from(range) + 1);
        }
    }
}

#[test]
fn the_narrow_arc_is_two_hexes_wide_with_its_half_hexes() {
    let pose = Pose::new(hex("F7"), Facing::N);
    let width = |row| field().filter(|&h| h.row() == row && pose.in_narrow_arc(h)).count();
    assert_eq!([6, 5, 4, 3, 2].map(width), [0, 2, 3, 2, 3]);
}
