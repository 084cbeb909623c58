//! Generals, messengers, objectives and losses.

use serde::{Deserialize, Serialize};

use super::{emblem, highlight};
use crate::board::{Side, UnitId};
use crate::render::geometry::{HEX_RADIUS, ORIGIN, Point, point};
use crate::render::palette::{GOLD, INK, Livery, PAPER, SHADOW, WHITE, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;
use crate::render::text::Text;

/// Something that stands in a hex, and makes way for a counter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Marker {
    General {
        id: UnitId,
        side: Side,
        group: u8,
        attached: bool,
    },
    /// `side` is that of the counter in the hex, if there is one.
    Loss {
        strength: u8,
        side: Option<Side>,
    },
    Destroyed {
        id: UnitId,
        side: Side,
    },
    Objective(Option<Side>),
    Messenger(Side),
    /// The number of an answer whose hex has a counter in it.
    Number(u8),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Size {
    /// It has the hex to itself.
    Large,
    Small,
}

impl Marker {
    /// The room that it takes when [`Size::Small`].
    pub fn small_size(self) -> Point {
        match self {
            Self::General { id, .. } => point(general_name(id).width() + 22.0, 21.0),
            Self::Destroyed { id, .. } => point(epitaph_name(id).width() + 20.0, 17.0),
            Self::Loss { .. } => point(24.0, 23.0),
            Self::Objective(_) => point(20.0, 20.0),
            Self::Messenger(_) => point(23.0, 17.0),
            Self::Number(_) => point(34.0, 34.0),
        }
    }

    pub fn draw(self, pen: Pen, size: Size) {
        match (self, size) {
            (Self::General { id, side, group, attached }, _) => {
                let pen = match size {
                    Size::Large => standard(pen),
                    Size::Small => pen,
                };
                general(pen, id, Livery::of(side), group, attached);
            }
            (Self::Loss { strength, side }, _) => loss(pen, strength, side),
            (Self::Destroyed { id, side }, Size::Large) => wreck(pen, id, Livery::of(side)),
            (Self::Destroyed { id, side }, Size::Small) => epitaph(pen, id, Livery::of(side)),
            (Self::Objective(holder), Size::Large) => objective(pen.scaled(1.7), holder),
            (Self::Objective(holder), Size::Small) => objective(pen, holder),
            (Self::Messenger(side), Size::Large) => letter(pen.scaled(1.5), Livery::of(side)),
            (Self::Messenger(side), Size::Small) => letter(pen, Livery::of(side)),
            (Self::Number(number), _) => highlight::number(pen.scaled(0.62), number),
        }
    }
}

/// The pole of a lone general's standard. Returns a pen for the banner that hangs on it.
fn standard(pen: Pen) -> Pen {
    pen.stroke(&Shape::svg("M0-18V29M-6 29H6"), INK, 3.2);
    pen.at(point(0.0, -21.0)).edged(&Shape::star(5, 8.5, 3.8), GOLD, INK, 1.3);
    pen.at(point(0.0, 2.0)).scaled(1.3)
}

/// A banner with the group's emblem at the hoist: swallow-tailed, or gold-rimmed when attached.
fn general(pen: Pen, id: UnitId, livery: &Livery, group: u8, attached: bool) {
    let name = general_name(id);
    let half = (name.width() + 17.0) / 2.0;
    let left = if attached { -half } else { -half - 2.0 };
    if attached {
        let banner = Shape::plate(ORIGIN, 2.0 * half, 17.0, 3.0);
        pen.stroke(&banner, INK, 6.6);
        pen.edged(&banner, livery.body, GOLD, 2.1);
    } else {
        let tail = [(half + 4.0, -8.5), (half - 1.5, 0.0), (half + 4.0, 8.5)];
        let outline = tail.into_iter().chain([(left, 8.5), (left, -8.5)]);
        let banner = Shape::polygon(outline.map(|(x, y)| point(x, y)));
        pen.stroke(&banner, WHITE, 5.0);
        pen.edged(&banner, livery.body, livery.edge, 1.3);
    }
    let hoist = pen.at(point(left + 6.0, 0.0));
    hoist.fill(&Shape::plate(ORIGIN, 12.0, 17.0, 1.0), livery.group(group));
    hoist.scaled(0.85).fill(&emblem(group), livery.on_group);
    name.draw(pen, point(left + 14.5 + name.width() / 2.0, 0.0), livery.ink);
}

fn general_name(id: UnitId) -> Text {
    Text::new(id, 19.0).squeezed(27.0)
}

/// A folded letter in the army's colours.
fn letter(pen: Pen, livery: &Livery) {
    let paper = Shape::plate(ORIGIN, 19.0, 13.0, 1.5);
    pen.stroke(&paper, WHITE, 4.5);
    pen.edged(&paper, livery.body, livery.edge, 1.2);
    pen.stroke(&Shape::svg("M-8-5L0 1.5L8-5"), livery.ink, 1.6);
}

/// A burst in the loser's colours, reversed, since on a crowded rim its place may not say whose.
fn loss(pen: Pen, strength: u8, side: Option<Side>) {
    let (fill, edge, figure) = match side.map(|side| (side, Livery::of(side))) {
        Some((Side::First, livery)) => (livery.ink, livery.edge, livery.body),
        Some((Side::Second, livery)) => (livery.ink, WHITE, WHITE),
        None => (WHITE, INK, INK),
    };
    pen.edged(&Shape::star(10, 14.0, 10.4), fill, edge, 1.3);
    Text::new(format!("−{strength}"), 18.0).squeezed(17.5).draw(pen, ORIGIN, figure);
}

fn epitaph_name(id: UnitId) -> Text {
    Text::new(id, 15.0).squeezed(24.0)
}

fn wreck(pen: Pen, id: UnitId, livery: &Livery) {
    let cross = Shape::svg("M-12-21L12 3M12-21L-12 3");
    pen.stroke(&cross, livery.edge, 9.5);
    pen.stroke(&cross, livery.body, 6.0);
    let name = Text::new(id, 21.0).squeezed(44.0);
    pen.at(point(0.0, 18.0)).edged(&name.shape(), INK, PAPER, 2.2);
}

/// A wreck under a unit that has taken its place.
fn epitaph(pen: Pen, id: UnitId, livery: &Livery) {
    let name = epitaph_name(id);
    let width = name.width() + 18.0;
    pen.edged(&Shape::plate(ORIGIN, width, 15.0, 3.0), PAPER, INK, 1.2);
    let cross = Shape::svg("M-3.2-3.2L3.2 3.2M3.2-3.2L-3.2 3.2");
    let left = pen.at(point(7.5 - width / 2.0, 0.0));
    left.stroke(&cross, livery.edge, 4.2);
    left.stroke(&cross, livery.body, 2.2);
    name.draw(pen, point(6.5, 0.0), INK);
}

/// A star on a medal, which takes the holder's colours.
fn objective(pen: Pen, holder: Option<Side>) {
    let medal = Shape::disc(10.0);
    let star = Shape::star(5, 8.5, 3.6);
    pen.at(point(0.8, 1.4)).fill(&Shape::disc(11.0), SHADOW);
    match holder.map(Livery::of) {
        Some(livery) => {
            pen.edged(&medal, livery.body, livery.edge, 1.2);
            pen.fill(&star, livery.ink);
        }
        None => {
            pen.edged(&medal, GOLD, INK, 1.2);
            pen.scaled(0.85).edged(&star, WHITE, INK, 1.1);
        }
    }
}

pub fn objective_ring(pen: Pen) {
    let ring = Shape::hexagon(HEX_RADIUS - 1.5);
    pen.stroke(&ring, rgb(0x7a5a10), 5.0);
    pen.dash(&ring, GOLD, 3.0, [7.0, 3.0]);
}
