//! The head of the page: the title, the round, who is next, and how the armies stand.

use super::Scene;
use super::art::{Look, emblem};
use super::canvas::Canvas;
use super::geometry::{ORIGIN, Point, point};
use super::palette::{Colour, GOLD, INK, Livery, PAPER, SOFT_INK, rgb};
use super::pen::Pen;
use super::shape::Shape;
use super::sprite::Area;
use super::text::{Text, printable};
use crate::board::{ArmyStanding, PerSide, Position, Side};

const MARGIN: u16 = 30;
/// Between the two armies.
const GUTTER: u16 = 32;
const KEY_TOP: u16 = 148;
const KEY_ROW: u16 = 22;
const MAX_GROUPS: usize = 8;

/// The width and the height of the room for the inset, and the margin round it.
const INSET: (u16, u16) = (168, 116);
const INSET_MARGIN: u16 = 6;

/// The header's proportions. It has units of its own, so that it reads alike on any board.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Header {
    pixels: i32,
    width: u16,
    style: Style,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Style {
    /// With a key to the groups.
    Full { groups_in_a_row: u16, key_rows: u16 },
    /// With no key, and room on the right for an inset.
    Brief,
}

impl Header {
    pub const BAND: Colour = rgb(0x2b2622);

    pub const fn brief(pixels: i32) -> Self {
        Self { pixels, width: 700, style: Style::Brief }
    }

    pub fn new(pixels: i32, armies: &PerSide<ArmyStanding>) -> Self {
        let (width, most_in_a_row) = match pixels {
            ..1500 => (780, 3),
            1500..2400 => (1100, 4),
            _ => (1600, 4),
        };
        let groups = armies.0.iter().map(|army| army.groups.len()).max().unwrap_or(0);
        let groups = groups.min(MAX_GROUPS) as u16;
        let key_rows = groups.div_ceil(most_in_a_row);
        let groups_in_a_row = groups.div_ceil(key_rows.max(1)).max(1);
        Self { pixels, width, style: Style::Full { groups_in_a_row, key_rows } }
    }

    fn scale(self) -> f32 {
        self.pixels as f32 / f32::from(self.width)
    }

    fn in_pixels(self, units: u16) -> i32 {
        (f32::from(units) * self.scale()).round() as i32
    }

    /// In pixels.
    pub fn height(self) -> i32 {
        let units = match self.style {
            Style::Full { key_rows, .. } => KEY_TOP + key_rows * KEY_ROW - 6,
            Style::Brief => INSET.1 + INSET_MARGIN,
        };
        (f32::from(units) * self.scale()) as i32
    }

    /// In pixels.
    pub fn band_height(self) -> i32 {
        self.in_pixels(if self.style == Style::Brief { 72 } else { 84 })
    }

    /// The room that a brief header leaves.
    pub fn inset(self) -> Area {
        let right = self.width - INSET_MARGIN;
        let [left, top, right] =
            [right - INSET.0, INSET_MARGIN, right].map(|it| self.in_pixels(it));
        Area { left, top, right, bottom: self.height() }
    }

    pub fn draw_band(self, page: Pen) {
        let [width, height] = [self.pixels, self.band_height()].map(|pixels| 2.0 * pixels as f32);
        page.fill(&Shape::plate(ORIGIN, width, height, 0.0), Self::BAND);
    }

    pub fn stamp(self, canvas: &mut Canvas, scene: &Scene) {
        let Scene { title, position, .. } = *scene;
        let mut stamp = |content, x: u16, y: u16, room| {
            let at = (self.in_pixels(x), self.in_pixels(y));
            canvas.stamp(Look::Heading(Heading { content, room }), at, self.scale());
        };
        let (margin, full, gutter, [title_y, headline_y, army_y, gauge_y]) = match self.style {
            Style::Full { .. } => (MARGIN, self.width - 2 * MARGIN, GUTTER, [30, 62, 105, 126]),
            Style::Brief => (14, self.width - INSET.0 - 30, GUTTER / 2, [21, 53, 91, 112]),
        };
        let round = 150;
        stamp(Content::Title(printable(title)), margin, title_y, full - round - 10);
        stamp(Content::Round(round_name(position)), margin + full - round, title_y, round);
        let headline = Content::Headline(printable(&position.headline), position.spotlight);
        stamp(headline, margin, headline_y, full);

        let half = (full - gutter) / 2;
        for (side, left) in Side::BOTH.into_iter().zip([margin, margin + half + gutter]) {
            let army @ &ArmyStanding { ref name, ref groups, lost, breaks_at, .. } =
                &position.armies[side];
            let standing = match self.style {
                Style::Full { .. } => standing(position, side),
                Style::Brief => position.words.points.left(army.points()),
            };
            let left_to_lose = breaks_at.saturating_sub(lost);
            stamp(Content::Army { side, name: printable(name), standing }, left, army_y, half);
            stamp(Content::Gauge { side, left_to_lose, breaks_at }, left, gauge_y, half);
            let Style::Full { groups_in_a_row, .. } = self.style else { continue };
            let room = half / groups_in_a_row;
            for (name, group) in groups.iter().take(MAX_GROUPS).zip(0u8..) {
                let place = u16::from(group);
                let (row, column) = (place / groups_in_a_row, place % groups_in_a_row);
                let key = Content::Group { side, group, name: printable(name) };
                stamp(key, left + column * room, KEY_TOP + row * KEY_ROW, room);
            }
        }
    }
}

/// "7 from breaking", "660 points, 50 for ground".
pub fn standing(position: &Position, side: Side) -> String {
    let army = &position.armies[side];
    let points = position.words.points.left(army.points());
    match army.ground {
        0 => points,
        ground => format!("{points}, {ground} for ground"),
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
