//! The map for a browser: the same artwork as SVG, and where each piece goes, in map units.

use serde::{Deserialize, Serialize};

use super::art::{Look, Marker};
use super::geometry::{HEX_RADIUS, HEX_WIDTH, centre};
use super::layout::Window;
use super::svg::Svg;
use super::{Frame, Scene, backdrop, pieces};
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
    pub at: [i32; 2],
    /// For a counter or a general.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<UnitId>,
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
        Piece { art: Art(look), at: [place.x, place.y].map(|it| it.round() as i32), unit }
    };
    pieces::arrange(scene, &Window::new(scene.board, Frame::Whole)).into_iter().map(piece).collect()
}

/// Only the highlights and the arrows, to lay over a map that is drawn already. A finger needs no
/// hex's name, so only the names that say more are kept.
pub fn marks(scene: &Scene) -> Vec<Piece> {
    use super::HighlightKind::{Numbered, RiskyDestination, Zone};
    let mut pieces = pieces(scene);
    pieces.retain(|piece| match piece.art.0 {
        Look::Highlight(kind) => !matches!(kind, Zone(_)),
        Look::HexName(kind, _) => matches!(kind, Numbered(_) | RiskyDestination),
        Look::Shaft(_) | Look::Arrowhead(_) | Look::Marker(Marker::Number(_), _) => true,
        _ => false,
    });
    pieces
}

/// The whole scene, without the names of the hexes of a deployment zone.
pub fn field(scene: &Scene) -> Vec<Piece> {
    let mut pieces = pieces(scene);
    pieces.retain(|piece| !matches!(piece.art.0, Look::HexName(..)));
    pieces
}
