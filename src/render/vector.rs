//! The map for a browser: the same artwork as SVG, and where each piece goes, in map units.

use serde::{Deserialize, Serialize};

use super::art::{Badge, Look, Marker};
use super::geometry::{HEX_RADIUS, HEX_WIDTH, centre};
use super::layout::Window;
use super::svg::Svg;
use super::{Frame, HighlightKind, Scene, backdrop, pieces};
use crate::board::{Board, UnitId};
use crate::hex::Hex;

/// Room for the coordinates.
const MARGIN: f32 = 34.0;

/// The name of a drawing. A page asks once for the SVG of each.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Art(Look);

impl Art {
    pub fn svg(&self) -> String {
        Svg::draw(|pen| self.0.draw(pen))
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Piece {
    art: Art,
    at: [i32; 2],
    /// For a counter or a general.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<UnitId>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kind: Option<Kind>,
}

/// The pieces that a page lays under the counters, or hides while a player chooses.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Kind {
    Shaft,
    Arrowhead,
    Threat,
}

#[derive(Serialize)]
pub struct Ground {
    svg: String,
    /// Left, top, width and height.
    extent: [f32; 4],
    hex_size: [f32; 2],
}

pub fn ground(board: &Board) -> Ground {
    let window = Window::new(board, Frame::Whole);
    let [from, to] = window.extent();
    let size = to - from;
    Ground {
        svg: Svg::draw(|pen| backdrop::draw(pen, board, &window)),
        extent: [from.x - MARGIN, from.y - MARGIN, size.x + 2.0 * MARGIN, size.y + 2.0 * MARGIN],
        hex_size: [HEX_WIDTH, 2.0 * HEX_RADIUS],
    }
}

/// A hex of this ground, among others like it, with its centre at the origin.
pub fn swatch(ground: crate::board::Ground) -> String {
    let (mut board, middle) = (Board::plain(3, 3), Hex::at(1, 1));
    // Water and roads show best as a line, and a hill by its slopes.
    let spread = if ground.height > 0 { 1..=1 } else { 0..=2 };
    spread.for_each(|column| board.set_ground(Hex::at(column, 1), ground));
    let window = Window::new(&board, Frame::Whole);
    Svg::draw(|pen| super::ground::draw(pen.at(centre(middle) * -1.0), &board, &window))
}

pub fn centre_of(hex: Hex) -> [i32; 2] {
    [centre(hex).x, centre(hex).y].map(|it| it.round() as i32)
}

/// Everything that lies on the ground, the lowest first.
fn pieces(scene: &Scene) -> Vec<Piece> {
    let piece = |pieces::Piece { look, hex, offset }| {
        let place = centre(hex) + offset;
        let unit = match look {
            Look::Counter(ref face) => Some(face.id),
            Look::Marker(Marker::General { id, .. }, _) => Some(id),
            _ => None,
        };
        let kind = match look {
            Look::Shaft(_) => Some(Kind::Shaft),
            Look::Arrowhead(_) => Some(Kind::Arrowhead),
            Look::Highlight(HighlightKind::Threat) => Some(Kind::Threat),
            _ => None,
        };
        Piece { art: Art(look), at: [place.x, place.y].map(|it| it.round() as i32), unit, kind }
    };
    pieces::arrange(scene, &Window::new(scene.board, Frame::Whole)).into_iter().map(piece).collect()
}

/// Only the highlights and the arrows, to lay over a map that is drawn already. A finger needs no
/// hex's name, so a risky hex has just the badge that the unit would earn.
pub fn marks(scene: &Scene) -> Vec<Piece> {
    let mark = |piece: Piece| match piece.art.0 {
        Look::Highlight(HighlightKind::Zone(_)) => None,
        Look::HexName(HighlightKind::RiskyDestination, _) => {
            Some(Piece { art: Art(Look::Badge(Badge::Disordered)), ..piece })
        }
        Look::Highlight(_)
        | Look::HexName(HighlightKind::Numbered(_), _)
        | Look::Shaft(_)
        | Look::Arrowhead(_)
        | Look::Marker(Marker::Number(_), _) => Some(piece),
        _ => None,
    };
    pieces(scene).into_iter().filter_map(mark).collect()
}

/// The whole scene, without the names of the hexes of a deployment zone.
pub fn field(scene: &Scene) -> Vec<Piece> {
    let mut pieces = pieces(scene);
    pieces.retain(|piece| !matches!(piece.art.0, Look::HexName(..)));
    pieces
}
