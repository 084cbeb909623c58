use image::{GrayImage, imageops};
use proptest::prelude::*;

use super::legend::SYMBOLS;
use super::*;
use crate::board::{
    ArmyStanding, Counter, GeneralMarker, Ground, Hexside, Label, Marks, ObjectiveMarker, PerSide,
    Symbol, Terrain,
};
use crate::hex::{Direction, Facing};
use crate::scenario;

const HERE: Hex = Hex::at(1, 1);
const NEXT: Hex = Hex::at(2, 1);
const HIGHLIGHTS: [HighlightKind; 9] = [
    HighlightKind::Selected,
    HighlightKind::Destination,
    HighlightKind::RiskyDestination,
    HighlightKind::Target,
    HighlightKind::Threat,
    HighlightKind::Numbered(1),
    HighlightKind::Numbered(2),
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
            ground: 0,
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
            messengers: Vec::new(),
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
    let layout = Layout::new(&table.board, &table.position);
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
    Side::BOTH
        .into_iter()
        .flat_map(of_side)
        .chain(losses)
        .chain([Trace::Melee { hexes: [from, HERE] }])
        .collect()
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
            let whole = Layout::new(&board, &position);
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
fn pictures_stay_within_bounds_and_a_zoom_is_roughly_square() {
    let renderer = Renderer::new();
    for (columns, rows) in [(7, 5), (22, 15), (60, 1), (1, 40)] {
        let table = Table::new(columns, rows);
        for radius in [0, 255] {
            let frame = Frame::Zoom { centre: Hex::at(i16::from(columns) - 1, 0), radius };
            assert!(Window::new(&table.board, frame).hexes().all(|hex| table.board.contains(hex)));
            let (width, height) = renderer.draw(&table.scene(), frame).dimensions();
            assert!(
                columns.min(rows) < 15 || (0.85..1.15).contains(&(width as f32 / height as f32))
            );
        }
    }
    let Table { board, position, .. } = Table::new(60, 40);
    let page = Layout::new(&board, &position).page;
    assert!(page.right.max(page.bottom) <= 4096);
}

/// The first and last hexes in the frame for these marks, on a board of 30 by 20.
fn framed(traces: &[Trace], selected: &[&str]) -> String {
    let mut table = Table::new(30, 20);
    table.traces = traces.into();
    let select = |name: &&str| Highlight { hex: hex(name), kind: HighlightKind::Selected };
    table.highlights = selected.iter().map(select).collect();
    let hexes: Vec<_> =
        Window::new(&table.board, Frame::on_marks(&table.scene())).hexes().collect();
    format!("{} to {}", hexes[0], hexes[hexes.len() - 1])
}

fn hex(name: &str) -> Hex {
    name.parse().unwrap()
}

#[test]
fn a_frame_holds_what_matters_most() {
    let march = |from, to| Trace::Advance { side: Side::First, path: vec![hex(from), hex(to)] };
    let fight = |a, b| Trace::Melee { hexes: [hex(a), hex(b)] };
    assert_eq!(framed(&[], &[]), "A1 to AD20");
    assert_eq!(framed(&[], &["J10"]), "G8 to M12");
    assert_eq!(framed(&[], &["A1"]), "A1 to G5");
    assert_eq!(framed(&[fight("J10", "K10"), march("V10", "W10")], &[]), "J6 to W15");
    assert_eq!(framed(&[fight("J10", "K10"), march("W10", "X10")], &[]), "H8 to N12");
    assert_eq!(framed(&[fight("J10", "K10")], &["Z10"]), "W8 to AC12");
    assert_eq!(framed(&[march("C10", "R10")], &[]), "C5 to R16");
    assert_eq!(framed(&[fight("A10", "B10"), fight("AB10", "AC10")], &[]), "A1 to AD20");
}

#[test]
fn units_that_fought_wear_a_letter_if_another_stands_between_them() {
    let mut table = Table::new(6, 3);
    table.traces.push(Trace::Melee { hexes: [HERE, Hex::at(3, 1)] });
    assert_eq!(melees::pairs(&table.scene())[0].melee, art::Melee::Fought);
    table.position.counters.push(Counter { hex: NEXT, ..legion() });
    assert_eq!(melees::pairs(&table.scene())[0].melee, art::Melee::Lettered('a'));
}

#[test]
fn a_close_up_shows_troops_outside_its_frame_only_in_its_header() {
    let (renderer, mut table) = (Renderer::new(), Table::new(22, 15));
    let frame = Frame::Zoom { centre: Hex::at(15, 10), radius: 3 };
    let empty = renderer.draw(&table.scene(), frame);
    table.position.counters.push(legion());
    let manned = renderer.draw(&table.scene(), frame);
    let changed = empty.enumerate_pixels().filter(|&(x, y, pixel)| manned.get_pixel(x, y) != pixel);
    let lowest = changed.map(|(_, y, _)| y as i32).max().unwrap();
    assert!(lowest < header::Header::brief(empty.width() as i32).height());
}

#[test]
fn alt_text_tells_of_answers_threats_fights_and_ground() {
    let table = Table::small(|t| {
        let enemy = Counter { id: "W1".parse().unwrap(), hex: NEXT, ..legion() };
        t.position.counters = vec![legion(), enemy];
        t.position.words = scenario::find("medway").unwrap().battle().info().words;
        t.position.armies[Side::First].ground = 50;
        t.traces.push(Trace::Melee { hexes: [HERE, NEXT] });
        t.highlights.push(Highlight { hex: NEXT, kind: HighlightKind::Threat });
        t.highlights.push(Highlight { hex: hex("A1"), kind: HighlightKind::Numbered(2) });
    });
    let text = alt_text(&table.scene(), Frame::Whole);
    for fact in [
        "Romans: 57 points, 50 for ground. Gauls: 7 points.",
        "Answers: 2 is A1.",
        "Threatened from: C2.",
        "L1 fought W1",
    ] {
        assert!(text.contains(fact), "{text}");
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
        position.armies[Side::First] = ArmyStanding { name: words.clone(), groups, lost, breaks_at, ground: lost };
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
            traces.push(Trace::Melee { hexes: [other, hex] });
            highlights.push(Highlight { hex: other, kind: HIGHLIGHTS[pick(9)] });
        }
        table
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(16))]

    #[test]
    fn nonsense_is_drawn_and_described(table in any_table(), centre in any_hex(), radius: u8) {
        let renderer = Renderer::new();
        for frame in [Frame::Whole, Frame::Zoom { centre, radius }, Frame::on_marks(&table.scene())] {
            prop_assert!(renderer.draw(&table.scene(), frame).width() > 0);
            prop_assert!(alt_text(&table.scene(), frame).encode_utf16().count() <= 1024);
        }
    }
}
