//! The head of the page: the title, the round, who is next, and how the armies stand.

use super::Scene;
use super::art::{Look, emblem};
use super::canvas::Canvas;
use super::geometry::{ORIGIN, Point, point};
use super::palette::{Colour, GOLD, INK, Livery, PAPER, SOFT_INK, rgb};
use super::pen::Pen;
use super::shape::Shape;
use super::text::{Text, printable};
use crate::board::{ArmyStanding, PerSide, Position, Side};

const BAND: Colour = rgb(0x2b2622);
const BAND_HEIGHT: u16 = 84;
const MARGIN: u16 = 30;
/// Between the two armies.
const GUTTER: u16 = 32;
const KEY_TOP: u16 = 148;
const KEY_ROW: u16 = 22;
const MAX_GROUPS: usize = 8;

/// The header's proportions. It has units of its own, so that it reads alike on any board.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Header {
    pixels: i32,
    width: u16,
    groups_in_a_row: u16,
    key_rows: u16,
}

impl Header {
    pub fn new(pixels: i32, armies: &PerSide<ArmyStanding>) -> Self {
        let (width, most_in_a_row) = match pixels {
            ..1500 => (780, 3),
            1500..2400 => (1100, 4),
            _ => (1600, 4),
        };
        let groups = armies.0.iter().map(|army| army.groups.len()).max().unwrap_or(0);
        let groups = groups.min(MAX_GROUPS) as u16;
        let key_rows = groups.div_ceil(most_in_a_row);
        Self { pixels, width, groups_in_a_row: groups.div_ceil(key_rows.max(1)).max(1), key_rows }
    }

    fn scale(self) -> f32 {
        self.pixels as f32 / f32::from(self.width)
    }

    /// In pixels.
    pub fn height(self) -> i32 {
        (f32::from(KEY_TOP + self.key_rows * KEY_ROW - 6) * self.scale()) as i32
    }

    pub fn draw_band(self, page: Pen) {
        let height = (f32::from(BAND_HEIGHT) * self.scale()).round();
        page.fill(&Shape::plate(ORIGIN, 2.0 * self.pixels as f32, 2.0 * height, 0.0), BAND);
    }

    pub fn stamp(self, canvas: &mut Canvas, scene: &Scene) {
        let Scene { title, position, .. } = *scene;
        let mut stamp = |content, x: u16, y: u16, room| {
            let [x, y] = [x, y].map(|units| (f32::from(units) * self.scale()).round() as i32);
            canvas.stamp(Look::Heading(Heading { content, room }), (x, y), self.scale());
        };
        let (full, round) = (self.width - 2 * MARGIN, 150);
        stamp(Content::Title(printable(title)), MARGIN, 30, full - round - 10);
        stamp(Content::Round(round_name(position)), MARGIN + full - round, 30, round);
        let headline = Content::Headline(printable(&position.headline), position.spotlight);
        stamp(headline, MARGIN, 62, full);

        let half = (full - GUTTER) / 2;
        for (side, left) in Side::BOTH.into_iter().zip([MARGIN, MARGIN + half + GUTTER]) {
            let ArmyStanding { ref name, ref groups, lost, breaks_at } = position.armies[side];
            let left_to_lose = breaks_at.saturating_sub(lost);
            let standing = position.words.points.left(left_to_lose);
            stamp(Content::Army { side, name: printable(name), standing }, left, 105, half);
            stamp(Content::Gauge { side, left_to_lose, breaks_at }, left, 126, half);
            let room = half / self.groups_in_a_row;
            for (name, group) in groups.iter().take(MAX_GROUPS).zip(0u8..) {
                let place = u16::from(group);
                let (row, column) = (place / self.groups_in_a_row, place % self.groups_in_a_row);
                let key = Content::Group { side, group, name: printable(name) };
                stamp(key, left + column * room, KEY_TOP + row * KEY_ROW, room);
            }
        }
    }
}

pub fn round_name(position: &Position) -> String {
    match (position.round, position.round_limit) {
        (0, _) => "Deployment".to_owned(),
        (round, None) => position.words.round.numbered(round),
        (round, Some(limit)) => format!("{} of {limit}", position.words.round.numbered(round)),
    }
}

/// One line of the header, placed by the middle of its left end.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Heading {
    content: Content,
    room: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Content {
    Title(String),
    Round(String),
    Headline(String, Option<Side>),
    Army { side: Side, name: String, standing: String },
    Gauge { side: Side, left_to_lose: u16, breaks_at: u16 },
    Group { side: Side, group: u8, name: String },
}

impl Heading {
    pub fn extent(&self) -> [Point; 2] {
        [point(-2.0, -19.0), point(f32::from(self.room) + 2.0, 17.0)]
    }

    pub fn draw(&self, pen: Pen) {
        let room = f32::from(self.room);
        let right = point(room, 0.0);
        match self.content {
            Content::Title(ref title) => {
                Text::new(title, 27.0).left().fitted(room).draw(pen, ORIGIN, PAPER);
            }
            Content::Round(ref round) => {
                Text::new(round, 21.0).right().squeezed(room).draw(pen, right, PAPER);
            }
            Content::Headline(ref words, spotlight) => headline(pen, words, spotlight, room),
            Content::Army { side, ref name, ref standing } => {
                let standing = Text::new(standing, 17.0);
                let name = Text::new(name, 21.0).left().fitted(room - standing.width() - 10.0);
                name.draw(pen, ORIGIN, Livery::of(side).strong);
                standing.right().draw(pen, right + point(0.0, 1.4), INK);
            }
            Content::Gauge { side, left_to_lose, breaks_at } => {
                gauge(pen, side, left_to_lose, breaks_at, room);
            }
            Content::Group { side, group, ref name } => {
                let livery = Livery::of(side);
                let chip = pen.at(point(10.0, 0.0));
                let plate = Shape::plate(ORIGIN, 18.0, 15.0, 3.0);
                chip.edged(&plate, livery.group(group), livery.edge, 1.0);
                chip.fill(&emblem(group), livery.on_group);
                Text::new(name, 15.5).left().fitted(room - 30.0).draw(pen, point(25.0, 0.0), INK);
            }
        }
    }
}

fn headline(pen: Pen, words: &str, spotlight: Option<Side>, room: f32) {
    let text = Text::new(words, 20.0).left().fitted(room - 20.0);
    let Some(livery) = spotlight.filter(|_| !words.is_empty()).map(Livery::of) else {
        return text.draw(pen, ORIGIN, GOLD);
    };
    let width = text.width() + 20.0;
    pen.fill(&Shape::plate(point(width / 2.0, 0.0), width, 27.0, 6.0), livery.body);
    text.draw(pen, point(10.0, 0.0), livery.ink);
}

/// A box for each break point, emptied as they are lost; one bar if they are too many to count.
fn gauge(pen: Pen, side: Side, left_to_lose: u16, breaks_at: u16, room: f32) {
    let livery = Livery::of(side);
    let step = room / f32::from(breaks_at.max(1));
    let bar = |from: u16, to: u16, gap: f32| {
        let (from, to) = (f32::from(from) * step + gap, f32::from(to) * step - gap);
        Shape::plate(point(from.midpoint(to), 0.0), to - from, 8.0, 1.5)
    };
    let empty = |shape: Shape| pen.edged(&shape, PAPER, SOFT_INK.faded(0.6), 0.8);
    let full = |shape: Shape| pen.edged(&shape, livery.body, livery.edge, 0.8);
    if step >= 9.0 {
        (0..left_to_lose).for_each(|index| full(bar(index, index + 1, 1.8)));
        (left_to_lose..breaks_at).for_each(|index| empty(bar(index, index + 1, 1.8)));
    } else {
        empty(bar(0, breaks_at, 0.0));
        if left_to_lose > 0 {
            full(bar(0, left_to_lose, 0.0));
        }
    }
}
