//! The whole field in small, which shows where a close-up lies.

use super::geometry::{Point, centre, point};
use super::layout::Window;
use super::palette::{Colour, INK, Livery, PAPER, WHITE, rgb};
use super::shape::Shape;
use super::sprite::{Area, Sprite};
use super::{Frame, Scene};
use crate::board::Side;

const FIELD: Colour = rgb(0xc9cba2);
/// The radius of a unit's dot, in map units.
const DOT: f32 = 38.0;

/// As large as fits in `room`, and against its right edge.
pub fn paint(room: Area, scene: &Scene, window: &Window) -> Sprite {
    let plate =
        |[from, to]: [Point; 2]| Shape::plate(from.midway(to), to.x - from.x, to.y - from.y, 0.0);
    let field @ [from, to] = Window::new(scene.board, Frame::Whole).extent();
    let (width, height) = ((room.right - room.left) as f32, (room.bottom - room.top) as f32);
    let rim = height / 40.0;
    let scale = ((width - 2.0 * rim) / (to.x - from.x)).min((height - 2.0 * rim) / (to.y - from.y));
    let right = point(room.right as f32 - rim, room.top as f32 + height / 2.0);
    Sprite::paint(room, |page| {
        let pen = page.at(right).scaled(scale).at(point(-to.x, -from.y.midpoint(to.y)));
        let (line, framed) = (rim / scale, plate(window.extent()));
        pen.edged(&plate(field), FIELD, PAPER, line);
        pen.fill(&framed, WHITE);
        pen.stroke(&framed, INK, line);
        for counter in scene.position.counters.iter().filter(|it| scene.board.contains(it.hex)) {
            let (place, colour) = (centre(counter.hex), Livery::of(counter.side).strong);
            // The light side's dots are hollow, as its arrows are.
            pen.fill(&Shape::circle(place, DOT), colour);
            if counter.side == Side::Second {
                pen.fill(&Shape::circle(place, DOT / 2.0), Livery::of(counter.side).body);
            }
        }
    })
}
