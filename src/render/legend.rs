//! The key to the map, drawn with the map's own artwork.

use image::RgbImage;

use super::art::{Arrow, Badge, Face, Link, Look, Marker, Melee, Size, Stroke, draw_symbol};
use super::geometry::{HEX_WIDTH, ORIGIN, Point, centre, point};
use super::layout::Window;
use super::palette::{INK, Livery, PAPER, SOFT_INK};
use super::pen::Pen;
use super::shape::Shape;
use super::sprite::{Area, Sprite, opaque};
use super::text::Text;
use super::{Frame, HighlightKind, ground};
use crate::board::{Board, Ground, Hexside, Marks, Side, Symbol, Terrain, UnitId};
use crate::hex::{Direction, Facing, Hex};

/// Pixels to a map unit.
const SCALE: f32 = 1.6;
const PAGE: Point = point(700.0, 1859.0);
const MARGIN: f32 = 25.0;
const COLUMNS: usize = 5;
const CELL_WIDTH: f32 = (PAGE.x - 2.0 * MARGIN) / COLUMNS as f32;

pub const SYMBOLS: [Symbol; 16] = [
    Symbol::HeavyInfantry,
    Symbol::Auxiliaries,
    Symbol::LightInfantry,
    Symbol::Spears,
    Symbol::Pikes,
    Symbol::Warband,
    Symbol::Skirmishers,
    Symbol::Archers,
    Symbol::Artillery,
    Symbol::Elephants,
    Symbol::HeavyCavalry,
    Symbol::MediumCavalry,
    Symbol::LightCavalry,
    Symbol::Chariots,
    Symbol::LightChariots,
    Symbol::Wagons,
];

/// A titled grid of pictures, each with a caption below.
struct Section {
    title: &'static str,
    top: f32,
    row_height: f32,
}

const TROOPS: Section = Section { title: "Troops", top: 284.0, row_height: 80.0 };
const MARKS: Section = Section { title: "Marks and arrows", top: 656.0, row_height: 130.0 };
const GROUND: Section = Section { title: "Ground", top: 1358.0, row_height: 114.0 };

impl Section {
    /// The middle of a picture.
    fn cell(&self, index: usize) -> Point {
        let (column, row) = ((index % COLUMNS) as f32, (index / COLUMNS) as f32);
        let y = self.top + 10.0 + (row + 0.5) * self.row_height;
        point(MARGIN + (column + 0.5) * CELL_WIDTH, y)
    }

    fn draw<'a>(&self, pen: Pen, captions: impl Iterator<Item = &'a str>) {
        title(pen, self.title, self.top);
        for (index, caption) in captions.enumerate() {
            let below = self.cell(index) + point(0.0, self.row_height / 2.0 - 5.0);
            Text::new(caption, 18.0).fitted(CELL_WIDTH - 12.0).draw(pen, below, INK);
        }
    }
}

pub fn draw() -> RgbImage {
    let grounds = grounds();
    let area = Area::covering([ORIGIN, PAGE], SCALE);
    let page = area.paint(|pen| {
        let pen = pen.scaled(SCALE);
        pen.fill(&Shape::plate(ORIGIN, 3.0 * PAGE.x, 3.0 * PAGE.y, 0.0), PAPER);
        // Ids are made only by parsing; these are well formed.
        if let (Ok(unit), Ok(general)) = ("P3".parse(), "G1".parse()) {
            annotated_counter(pen, unit);
            let marks = marks(unit, general);
            MARKS.draw(pen, marks.iter().map(|(caption, _)| *caption));
            for (index, (_, looks)) in marks.iter().enumerate() {
                for (look, offset) in looks {
                    look.draw(pen.at(MARKS.cell(index) + *offset));
                }
            }
        }
        TROOPS.draw(pen, SYMBOLS.into_iter().map(Symbol::name));
        let livery = Livery::of(Side::First);
        for (index, symbol) in SYMBOLS.into_iter().enumerate() {
            let pen = pen.at(TROOPS.cell(index));
            pen.fill(&Shape::plate(ORIGIN, 60.0, 48.0, 6.0), livery.body);
            draw_symbol(pen.scaled(1.6), symbol, livery);
        }
        GROUND.draw(pen, grounds.iter().map(|(caption, _)| *caption));
    });
    let mut image = opaque(page);
    for (index, (_, board)) in grounds.iter().enumerate() {
        let at = GROUND.cell(index) * SCALE;
        swatch(board).stamp(&mut image, (at.x as i32, at.y as i32));
    }
    image
}

fn title(pen: Pen, words: &str, y: f32) {
    let text = Text::new(words, 24.0).left();
    text.draw(pen, point(MARGIN, y), INK);
    let rule = [point(MARGIN + text.width() + 12.0, y), point(PAGE.x - MARGIN, y)];
    pen.stroke(&Shape::lines([rule]), SOFT_INK, 1.0);
}

fn face(id: UnitId, side: Side, ranks: &[u8]) -> Face {
    let (symbol, facing) = (Symbol::Pikes, Facing::N);
    Face { id, side, group: 0, symbol, facing, ranks: ranks.into(), worn: false }
}

fn annotated_counter(pen: Pen, id: UnitId) {
    const ZOOM: f32 = 2.3;
    title(pen, "A counter", 36.0);
    let pen = pen.at(point(PAGE.x / 2.0, 166.0));
    face(id, Side::First, &[4, 3, 2]).draw(pen.scaled(ZOOM));
    for (words, y, target) in [
        ("faces the corner it points at", -76.0, point(-17.0, -26.0)),
        ("id, used in orders", -22.0, point(-17.0, -9.5)),
        ("troop type", 30.0, point(-25.0, 13.0)),
        ("a bar for each rear rank", 80.0, point(-14.0, 31.5)),
        ("group: colour and emblem", -76.0, point(7.0, -31.0)),
        ("strength of the front rank", -22.0, point(11.0, 3.0)),
        ("and of the ranks behind", 30.0, point(26.0, 13.0)),
    ] {
        let (text, outwards) = (Text::new(words, 19.0), target.x.signum());
        let text = if outwards < 0.0 { text.right() } else { text.left() };
        text.draw(pen, point(102.0 * outwards, y), INK);
        let leader = Shape::lines([[point(95.0 * outwards, y), target * ZOOM]]);
        pen.stroke(&leader, PAPER, 3.6);
        pen.stroke(&leader, INK, 1.4);
        pen.edged(&Shape::circle(target * ZOOM, 2.4), INK, PAPER, 1.1);
    }
}

type Picture = Vec<(Look, Point)>;

fn marks(id: UnitId, general: UnitId) -> Vec<(&'static str, Picture)> {
    let (red, blue) = (Side::First, Side::Second);
    let alone = |look| vec![(look, ORIGIN)];
    let counter = |side| (Look::Counter(face(id, side, &[4])), ORIGIN);
    let marked = |marks: Marks| {
        let badges = Badge::for_marks(marks);
        let badges = badges.map(|badge| (Look::Badge(badge), Point::polar(badge.bearing(), 39.0)));
        [counter(blue)].into_iter().chain(badges).collect()
    };
    let pinned = |marker| vec![counter(red), (Look::Marker(marker, Size::Small), point(0.0, 34.0))];
    let large = |marker| (Look::Marker(marker, Size::Large), ORIGIN);
    let leader = |attached| Marker::General { id: general, side: red, group: 0, attached };
    let arrow = |stroke| {
        let arrow = Arrow::new(stroke, red, &[Hex::at(0, 0), Hex::at(1, 0)], false);
        let parts = arrow.into_iter().flat_map(|a| [Look::Shaft(a.clone()), Look::Arrowhead(a)]);
        parts.map(|look| (look, point(-HEX_WIDTH / 2.0, 0.0))).collect()
    };
    let objective = |holder| vec![(Look::ObjectiveRing, ORIGIN), large(Marker::Objective(holder))];
    let ringed = |side, kind| vec![(Look::Highlight(kind), ORIGIN), counter(side)];
    let named =
        |kind| vec![(Look::Highlight(kind), ORIGIN), (Look::HexName(kind, Hex::at(5, 6)), ORIGIN)];
    let fighting = |melee| {
        let swords = (Look::Melee(melee), Point::polar(90.0, HEX_WIDTH / 2.0));
        vec![(Look::MeleeSurround(Link::default()), ORIGIN), counter(blue), swords]
    };
    let none = Marks::default();
    vec![
        ("worn", alone(Look::Counter(Face { worn: true, ..face(id, blue, &[3]) }))),
        ("disordered", marked(Marks { disordered: true, ..none })),
        ("moved", marked(Marks { moved: true, ..none })),
        ("opportunity", marked(Marks { opportunity: true, ..none })),
        ("routing", marked(Marks { routing: true, ..none })),
        ("hidden", marked(Marks { hidden: true, ..none })),
        ("messenger", vec![large(Marker::Messenger(red))]),
        ("locked in melee", fighting(Melee::Locked)),
        ("has just fought", fighting(Melee::Fought)),
        ("a fought a", fighting(Melee::Lettered('a'))),
        ("general", vec![large(leader(false))]),
        ("with a unit", pinned(leader(false))),
        ("attached to it", pinned(leader(true))),
        ("objective", objective(None)),
        ("objective held", objective(Some(blue))),
        ("move or charge", arrow(Stroke::Advance)),
        ("retreat or evade", arrow(Stroke::Retreat)),
        ("shot", arrow(Stroke::Shot)),
        ("strength lost", pinned(Marker::Loss { strength: 2, side: Some(red) })),
        ("destroyed", vec![large(Marker::Destroyed { id, side: red })]),
        ("selected", ringed(red, HighlightKind::Selected)),
        ("target", ringed(blue, HighlightKind::Target)),
        ("could attack you", ringed(blue, HighlightKind::Threat)),
        ("answer 2", named(HighlightKind::Numbered(2))),
        ("can move here", named(HighlightKind::Destination)),
        ("would disorder", named(HighlightKind::RiskyDestination)),
        ("deploy here", named(HighlightKind::Zone(red))),
    ]
}

/// The hex that a swatch is centred on, in a board of three by three.
const SAMPLE: Hex = Hex::at(1, 1);

fn grounds() -> Vec<(&'static str, Board)> {
    let board = |terrain, height| {
        let mut board = Board::plain(3, 3);
        let flows = matches!(terrain, Terrain::Stream | Terrain::River | Terrain::Road);
        for column in if flows { 0..3 } else { 1..2 } {
            board.set_ground(Hex::at(column, 1), Ground { terrain, height });
        }
        board
    };
    let hills = ["hill, level 1", "hill, level 2", "hill, level 3"].into_iter().zip(1..);
    let mut fort = board(Terrain::Clear, 0);
    fort.defences = [Direction::W, Direction::E].map(|side| Hexside { hex: SAMPLE, side }).into();
    let mut keep = board(Terrain::Clear, 0);
    keep.strongpoints.push(SAMPLE);
    let mut bridge = board(Terrain::Road, 0);
    for hex in [Hex::at(1, 0), Hex::at(2, 2)] {
        bridge.set_ground(hex, Ground { terrain: Terrain::River, height: 0 });
    }
    (Terrain::ALL.into_iter().map(|terrain| (terrain.name(), board(terrain, 0))))
        .chain([("bridge", bridge)])
        .chain(hills.map(|(caption, height)| (caption, board(Terrain::Clear, height))))
        .chain([("wooded hill", board(Terrain::Woods, 1)), ("defences", fort)])
        .chain([("strongpoint", keep)])
        .collect()
}

fn swatch(board: &Board) -> Sprite {
    let corner = point(58.0, 41.0);
    Sprite::paint(Area::covering([corner * -1.0, corner], SCALE), |pen| {
        let pen = pen.scaled(SCALE * 0.85).at(centre(SAMPLE) * -1.0);
        let window = Window::new(board, Frame::Whole);
        ground::draw(pen, board, &window);
        ground::defences(pen, board, &window);
    })
}
