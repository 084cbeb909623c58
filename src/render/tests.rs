use image::{GrayImage, imageops};
use proptest::prelude::*;

use super::geometry::ORIGIN;
use super::legend::SYMBOLS;
use super::*;
use crate::board::{
    ArmyStanding, Counter, GeneralMarker, Ground, Hexside, Label, Marks, ObjectiveMarker, PerSide,
    Symbol, Terrain,
};
use crate::hex::{Direction, Facing};

const HERE: Hex = Hex::at(1, 1);
const NEXT: Hex = Hex::at(2, 1);
const HIGHLIGHTS: [HighlightKind; 6] = [
    HighlightKind::Selected,
    HighlightKind::Destination,
    HighlightKind::RiskyDestination,
    HighlightKind::Target,
    HighlightKind::Zone(Side::First),
    HighlightKind::Zone(Side::Second),
];

/// A scene that owns its parts.
#[derive(Debug, Clone)]
struct Table {
    title: String,
    board: Board,
    position: Position,
    traces: Vec<Trace>,
    highlights: Vec<Highlight>,
}

impl Table {
    fn new(columns: u8, rows: u8) -> Self {
        let army = |name: &str| ArmyStanding {
            name: name.into(),
            groups: vec!["Centre".into()],
            lost: 2,
            breaks_at: 9,
        };
        let position = Position {
            round: 3,
            round_limit: Some(12),
            words: Default::default(),
            headline: "Romans to move".into(),
            spotlight: Some(Side::First),
            armies: PerSide([army("Romans"), army("Gauls")]),
            counters: Vec::new(),
            generals: Vec::new(),
            melees: Vec::new(),
            objectives: Vec::new(),
        };
        let board = Board::plain(columns, rows);
        Self { title: "Telamon".into(), board, position, traces: vec![], highlights: vec![] }
    }

    fn small(change: impl FnOnce(&mut Self)) -> Self {
        let mut table = Self::new(4, 3);
        change(&mut table);
        table
    }

    fn scene(&self) -> Scene<'_> {
        let Self { title, board, position, traces, highlights } = self;
        Scene { title, board, position, traces, highlights }
    }
}

fn legion() -> Counter {
    Counter {
        id: "L1".parse().unwrap(),
        side: Side::First,
        group: 0,
        symbol: Symbol::HeavyInfantry,
        hex: HERE,
        facing: Facing::N,
        ranks: vec![4],
        marks: Marks::default(),
    }
}

fn general(id: &str, attached: bool) -> GeneralMarker {
    GeneralMarker { id: id.parse().unwrap(), side: Side::First, group: 0, hex: HERE, attached }
}

/// The pixels of a rectangle centred on [`HERE`], in map units.
fn close_up(renderer: &Renderer, table: &Table, top: f32, width: f32, height: f32) -> GrayImage {
    let layout = Layout::new(&table.board, &table.position, Frame::Whole);
    let (x, y) = layout.pixel(HERE, geometry::point(-width / 2.0, top));
    let [width, height] = [width, height].map(|units| (units * layout.scale()) as u32);
    let image = renderer.draw(&table.scene(), Frame::Whole);
    imageops::grayscale(&imageops::crop_imm(&image, x as u32, y as u32, width, height).to_image())
}

fn plainly_different_pixels(a: &GrayImage, b: &GrayImage) -> usize {
    a.iter().zip(b.iter()).filter(|(a, b)| a.abs_diff(**b) > 20).count()
}

#[track_caller]
fn assert_distinct_in_grey(tables: impl IntoIterator<Item = Table>) {
    let renderer = Renderer::new();
    let look = |table| close_up(&renderer, &table, -55.0, 120.0, 110.0);
    let pictures: Vec<_> = tables.into_iter().map(look).collect();
    for (i, a) in pictures.iter().enumerate() {
        for (j, b) in pictures[..i].iter().enumerate() {
            assert!(plainly_different_pixels(a, b) >= 25, "cases {j} and {i} look alike");
        }
    }
}

#[test]
fn everything_that_a_counter_shows_survives_greyscale() {
    let none = Marks::default();
    let marks = [
        Marks { worn: true, ..none },
        Marks { disordered: true, ..none },
        Marks { moved: true, ..none },
        Marks { opportunity: true, ..none },
        Marks { moved: true, opportunity: true, ..none },
    ];
    let ranks = [vec![3], vec![12], vec![4, 3], vec![4, 1], vec![4, 3, 2]];
    let counters = (SYMBOLS.map(|symbol| Counter { symbol, ..legion() }).into_iter())
        .chain(Facing::ALL[1..].iter().map(|&facing| Counter { facing, ..legion() }))
        .chain((1..8).map(|group| Counter { group, ..legion() }))
        .chain((0..8).map(|group| Counter { group, side: Side::Second, ..legion() }))
        .chain(marks.map(|marks| Counter { marks, ..legion() }))
        .chain(ranks.map(|ranks| Counter { ranks, ..legion() }))
        .chain([Counter { id: "L7".parse().unwrap(), ..legion() }]);
    assert_distinct_in_grey(counters.map(|c| Table::small(|t| t.position.counters.push(c))));
}

#[test]
fn every_kind_of_ground_survives_greyscale() {
    let flat = Terrain::ALL.map(|terrain| Ground { terrain, height: 0 });
    let hills = Terrain::ALL[..3]
        .iter()
        .flat_map(|&terrain| (1..=Ground::HIGHEST).map(move |height| Ground { terrain, height }));
    let grounds = flat.into_iter().chain(hills);
    let defences = Direction::ALL.map(|side| Hexside { hex: HERE, side });
    assert_distinct_in_grey(
        (grounds.map(|ground| Table::small(|t| t.board.set_ground(HERE, ground))))
            .chain(defences.map(|defence| Table::small(|t| t.board.defences.push(defence))))
            .chain([Table::small(|t| t.board.labels.push(Label { hex: HERE, text: "Ω".into() }))]),
    );
}

fn traces_ending_here(from: Hex) -> Vec<Trace> {
    let of_side = |side| {
        [
            Trace::Advance { side, path: vec![from, HERE] },
            Trace::Retreat { side, path: vec![from, HERE] },
            Trace::Shot { side, from, to: HERE },
            Trace::Destroyed { side, id: legion().id, hex: HERE },
        ]
    };
    let losses = [1, 2].map(|strength| Trace::Loss { hex: HERE, strength });
    Side::BOTH.into_iter().flat_map(of_side).chain(losses).collect()
}

#[test]
fn markers_traces_and_highlights_survive_greyscale_with_and_without_a_counter() {
    let generals = [
        vec![],
        vec![general("G1", false)],
        vec![general("G2", false)],
        vec![general("G1", true)],
        vec![general("G1", true), general("G2", false)],
    ];
    let objectives = [None, Some(Side::First), Some(Side::Second)]
        .map(|held_by| ObjectiveMarker { hex: HERE, held_by });
    let highlights = HIGHLIGHTS.map(|kind| Highlight { hex: HERE, kind });
    let traces = traces_ending_here(NEXT).into_iter();
    let mut tables: Vec<_> = (traces.map(|trace| Table::small(|t| t.traces.push(trace))))
        .chain(generals.map(|generals| Table::small(|t| t.position.generals = generals)))
        .chain(objectives.map(|goal| Table::small(|t| t.position.objectives.push(goal))))
        .chain(highlights.map(|highlight| Table::small(|t| t.highlights.push(highlight))))
        .chain([Table::small(|t| t.position.melees.push((HERE, NEXT)))])
        .collect();
    assert_distinct_in_grey(tables.clone());
    tables.iter_mut().for_each(|table| table.position.counters.push(legion()));
    assert_distinct_in_grey(tables);
}

#[test]
fn marks_and_arrows_leave_an_id_in_view() {
    let renderer = Renderer::new();
    for facing in Facing::ALL {
        let id = "WB2".parse().unwrap();
        let bare = Table::small(|t| t.position.counters.push(Counter { id, facing, ..legion() }));
        let mut busy = bare.clone();
        let marks = Marks { disordered: true, moved: true, ..Marks::default() };
        busy.position.counters[0].marks = marks;
        busy.position.generals.push(general("G1", true));
        busy.traces.push(Trace::Loss { hex: HERE, strength: 2 });
        for from in HERE.neighbours() {
            busy.traces.push(Trace::Advance { side: Side::Second, path: vec![from, HERE] });
        }
        let [bare, busy] = [bare, busy].map(|table| close_up(&renderer, &table, -19.0, 32.0, 15.0));
        assert_eq!(plainly_different_pixels(&bare, &busy), 0, "facing {facing}");
    }
}

#[test]
fn a_warm_renderer_draws_what_a_cold_one_does() {
    let warm = Renderer::new();
    let mut table = Table::new(12, 9);
    table.position.counters.push(legion());
    table.traces = traces_ending_here(Hex::at(10, 7));
    for terrain in &Terrain::ALL[..2] {
        table.board.set_ground(NEXT, Ground { terrain: *terrain, height: 1 });
        table.position.armies[Side::First].lost += 1;
        for frame in [Frame::Whole, Frame::Zoom { centre: HERE, radius: 3 }, Frame::Whole] {
            let scene = table.scene();
            assert!(warm.draw(&scene, frame) == Renderer::new().draw(&scene, frame), "{frame:?}");
        }
    }
}

#[test]
fn pictures_decode_to_what_was_drawn() {
    fn shared(renderer: Renderer) -> impl std::ops::Deref<Target = Renderer> + Send + Sync {
        std::sync::Arc::new(renderer)
    }
    let renderer = shared(Renderer::new());
    let table = Table::small(|t| t.position.counters.push(legion()));
    let png = renderer.png(&table.scene(), Frame::Whole).unwrap();
    let decoded = image::load_from_memory(&png).unwrap().into_rgb8();
    assert!(decoded == renderer.draw(&table.scene(), Frame::Whole));
    assert!(image::load_from_memory(&renderer.legend_png().unwrap()).unwrap().width() > 800);
}

#[test]
fn a_file_is_the_same_whatever_maps_were_made_before_it() {
    let changes: [fn(&mut Table); 7] = [
        |t| t.position.counters.push(legion()),
        |t| t.position.counters[0].hex = NEXT,
        |t| t.position.counters[0].marks.disordered = true,
        |t| t.highlights.push(Highlight { hex: HERE, kind: HighlightKind::Target }),
        |t| t.position.armies[Side::First].lost += 1,
        |t| t.board.labels.push(Label { hex: HERE, text: "Ford".into() }),
        |t| t.position.counters.clear(),
    ];
    let (warm, mut table) = (Renderer::new(), Table::new(4, 3));
    for (step, change) in changes.into_iter().enumerate() {
        change(&mut table);
        let png = warm.png(&table.scene(), Frame::Whole).unwrap();
        assert!(png == Renderer::new().png(&table.scene(), Frame::Whole).unwrap(), "step {step}");
    }
}

#[test]
fn a_board_of_any_shape_can_be_drawn_within_a_width() {
    for (columns, rows) in [(22, 15), (60, 40), (60, 1), (1, 40)] {
        let Table { board, position, .. } = Table::new(columns, rows);
        for width in [900, 901, 1333, 2400] {
            let whole = Layout::new(&board, &position, Frame::Whole);
            let (wanted, page) =
                (whole.page.right.min(width), whole.narrowed(&position, width as u32).page);
            assert!(
                (wanted * 17 / 20..=wanted).contains(&page.right),
                "{columns} in {width}: {page:?}"
            );
        }
    }
    assert_eq!(Renderer::new().draw_within(&Table::new(4, 3).scene(), 600).width(), 600);
}

#[test]
fn pictures_stay_within_bounds_and_a_zoom_is_larger_and_roughly_square() {
    for (columns, rows) in [(7, 5), (12, 9), (22, 15), (60, 40), (60, 1), (1, 40)] {
        let Table { board, position, .. } = Table::new(columns, rows);
        let whole = Layout::new(&board, &position, Frame::Whole);
        assert!(whole.page.right.max(whole.page.bottom) <= 4096);
        for radius in [0, 3, 5, 7, 255] {
            let corner = Hex::at(i16::from(columns) - 1, 0);
            let zoom = Layout::new(&board, &position, Frame::Zoom { centre: corner, radius });
            assert!(zoom.scale() > whole.scale());
            assert!(zoom.window.hexes().all(|hex| board.contains(hex)));
            assert!((0..zoom.page.right).contains(&zoom.pixel(corner, ORIGIN).0));
            let shape = zoom.page.right as f32 / zoom.page.bottom as f32;
            assert!(columns.min(rows) < 15 || (0.85..1.15).contains(&shape));
        }
    }
}

#[test]
fn alt_text_tells_what_is_in_view() {
    let mut table = Table::new(22, 15);
    let marks = Marks { disordered: true, ..Marks::default() };
    table.position.counters.push(Counter { marks, ..legion() });
    let whole = alt_text(&table.scene(), Frame::Whole);
    for fact in [
        "Telamon",
        "Round 3 of 12",
        "Gauls: 7 from breaking",
        "L1 heavy infantry at B2 facing N, strength 4, disordered",
    ] {
        assert!(whole.contains(fact), "{whole}");
    }
    let far = alt_text(&table.scene(), Frame::Zoom { centre: Hex::at(20, 13), radius: 3 });
    assert!(far.contains("P9 to V15") && !far.contains("L1"), "{far}");
}

#[test]
fn alt_text_of_a_huge_battle_fits_and_says_what_it_leaves_out() {
    let mut table = Table::new(60, 40);
    table.title = "🐘".repeat(2000);
    let counters = table.board.hexes().zip(Side::BOTH.into_iter().cycle()).take(300);
    table.position.counters =
        counters.map(|(hex, side)| Counter { hex, side, ..legion() }).collect();
    let text = alt_text(&table.scene(), Frame::Whole);
    assert!(text.encode_utf16().count() <= 1024);
    assert_eq!(text.matches(" more.").count(), 2, "{text}");
}

fn any_hex() -> impl Strategy<Value = Hex> {
    let place = || prop_oneof![8 => -2..9i16, 1 => -16_000..16_000i16];
    (place(), place()).prop_map(|(column, row)| Hex::at(column, row))
}

prop_compose! {
    /// One of everything, at places and with numbers and names that no rule set would give.
    fn any_table()(
        (columns, rows) in (0..8u8, 0..6u8),
        words in prop_oneof![".{0,400}", "\\PC{0,20}"],
        (lost, breaks_at) in any::<(u16, u16)>(),
        ranks in prop::collection::vec(any::<u8>(), 0..6),
        path in prop::collection::vec(any_hex(), 0..6),
        places in prop::collection::vec((any_hex(), any_hex(), any::<u8>()), 0..25),
    ) -> Table {
        let mut table = Table::new(columns, rows);
        let Table { title, board, position, traces, highlights } = &mut table;
        let groups = vec![words.clone(); places.len()];
        position.armies[Side::First] = ArmyStanding { name: words.clone(), groups, lost, breaks_at };
        position.headline.clone_from(&words);
        title.clone_from(&words);
        traces.push(Trace::Retreat { side: Side::First, path });
        for (hex, other, number) in places {
            let pick = |count| usize::from(number) % count;
            let (side, facing) = (Side::BOTH[pick(2)], Facing::ALL[pick(6)]);
            board.set_ground(hex, Ground { terrain: Terrain::ALL[pick(11)], height: number / 50 });
            board.labels.push(Label { hex, text: words.clone() });
            board.defences.push(Hexside { hex, side: Direction::ALL[pick(6)] });
            let ranks = ranks.clone();
            position.counters.push(Counter { hex, side, facing, ranks, group: number, ..legion() });
            position.generals.push(GeneralMarker { group: number, ..general("GE99", false) });
            position.melees.push((hex, other));
            position.objectives.push(ObjectiveMarker { hex: other, held_by: Some(side) });
            traces.push(Trace::Shot { side, from: hex, to: other });
            traces.push(Trace::Loss { hex, strength: number });
            highlights.push(Highlight { hex: other, kind: HIGHLIGHTS[pick(6)] });
        }
        table
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn nonsense_is_drawn_and_described(table in any_table(), centre in any_hex(), radius: u8) {
        let renderer = Renderer::new();
        for frame in [Frame::Whole, Frame::Zoom { centre, radius }] {
            prop_assert!(renderer.draw(&table.scene(), frame).width() > 0);
            prop_assert!(alt_text(&table.scene(), frame).encode_utf16().count() <= 1024);
        }
    }
}
