//! The artwork of everything that lies on the ground, drawn around the origin in map units.

mod arrow;
mod counter;
mod highlight;
mod marker;
mod melee;
mod symbol;

use serde::{Deserialize, Serialize};

pub use self::arrow::{Arrow, Stroke};
pub use self::counter::{Badge, Face, emblem};
pub use self::marker::{Marker, Size};
pub use self::melee::{Link, Melee};
pub use self::symbol::draw as draw_symbol;
use super::HighlightKind;
use super::geometry::{ORIGIN, Point, point};
use super::header::Heading;
use super::palette::INK;
use super::pen::Pen;
use super::text::Text;
use crate::hex::Hex;

/// All that decides how a piece looks, and nothing about where it is.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Look {
    Counter(Face),
    Badge(Badge),
    Marker(Marker, Size),
    /// The gold ring round a hex that has to be held.
    ObjectiveRing,
    Melee(Melee),
    MeleeSurround(Link),
    MeleeBand(Link),
    Shaft(Arrow),
    Arrowhead(Arrow),
    Highlight(HighlightKind),
    /// The name of a highlighted hex, on a plate that suits the highlight.
    HexName(HighlightKind, Hex),
    #[serde(skip)]
    Heading(Heading),
    /// The name of a column or a row.
    #[serde(skip)]
    Coordinate(String),
}

impl Look {
    /// The top left and bottom right of a rectangle that holds the drawing.
    pub fn extent(&self) -> [Point; 2] {
        let square = |reach: f32| [point(-reach, -reach), point(reach, reach)];
        match self {
            Self::Badge(_) | Self::Melee(_) => square(15.0),
            Self::MeleeSurround(link) | Self::MeleeBand(link) => link.extent(),
            Self::Coordinate(_) => square(20.0),
            Self::Marker(_, Size::Small) => square(32.0),
            Self::Counter(_)
            | Self::Marker(_, Size::Large)
            | Self::ObjectiveRing
            | Self::Highlight(_)
            | Self::HexName(..) => square(50.0),
            Self::Shaft(arrow) => arrow.extent(),
            Self::Arrowhead(arrow) => square(18.0).map(|corner| corner + arrow.head()),
            Self::Heading(heading) => heading.extent(),
        }
    }

    pub fn draw(&self, pen: Pen) {
        match self {
            Self::Counter(face) => face.draw(pen),
            Self::Badge(badge) => badge.draw(pen),
            Self::Marker(marker, size) => marker.draw(pen, *size),
            Self::ObjectiveRing => marker::objective_ring(pen),
            Self::Melee(melee) => melee.draw(pen),
            Self::MeleeSurround(link) => link.draw_surround(pen),
            Self::MeleeBand(link) => link.draw_band(pen),
            Self::Coordinate(name) => Text::new(name, 22.0).draw(pen, ORIGIN, INK.faded(0.75)),
            Self::Shaft(arrow) => arrow.draw_shaft(pen),
            Self::Arrowhead(arrow) => arrow.draw_head(pen),
            Self::Highlight(kind) => highlight::outline(pen, *kind),
            Self::HexName(kind, hex) => highlight::name(pen, *kind, *hex),
            Self::Heading(heading) => heading.draw(pen),
        }
    }
}
