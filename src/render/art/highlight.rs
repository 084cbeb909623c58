//! Hexes pointed out to a player who is choosing.

use crate::board::Side;
use crate::hex::Hex;
use crate::render::HighlightKind;
use crate::render::geometry::{HEX_RADIUS, ORIGIN, point};
use crate::render::palette::{Colour, GOLD, INK, Livery, WHITE, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;
use crate::render::text::Text;

const GO: Colour = rgb(0x17753a);
const CAUTION: Colour = rgb(0x9a5a00);
const AIM: Colour = rgb(0xff4a1c);
const DANGER: Colour = rgb(0x6a0f8f);

pub fn outline(pen: Pen, kind: HighlightKind) {
    let inner = Shape::hexagon(HEX_RADIUS - 4.5);
    match kind {
        HighlightKind::Selected => {
            let ring = Shape::hexagon(HEX_RADIUS + 2.0);
            pen.stroke(&ring, INK, 10.0);
            pen.stroke(&ring, WHITE, 6.5);
        }
        HighlightKind::Destination | HighlightKind::Numbered(_) => {
            pen.fill(&inner, WHITE.faded(0.4));
            pen.stroke(&inner, GO, 2.4);
        }
        HighlightKind::RiskyDestination => {
            pen.fill(&inner, GOLD.faded(0.25));
            pen.dash(&inner, CAUTION, 2.4, [5.0, 4.27]);
        }
        HighlightKind::Target => {
            let ring = Shape::disc(39.5);
            let sights = Shape::svg("M-46 0h16M46 0h-16M0-46v16M0 46v-16");
            for (colour, width) in [(INK, 7.6), (AIM, 5.0)] {
                pen.stroke(&ring, colour, width);
                pen.stroke(&sights, colour, width);
            }
        }
        HighlightKind::Threat => pen.edged(&Shape::star(14, 48.0, 37.0), DANGER, WHITE, 1.6),
        HighlightKind::Zone(side) => {
            let colour = Livery::of(side).strong;
            pen.fill(&inner, colour.faded(0.13));
            match side {
                Side::First => pen.stroke(&inner, colour.faded(0.7), 1.6),
                Side::Second => pen.dot(&inner, colour, 3.0, [0.1, 6.08]),
            }
        }
    }
}

pub fn number(pen: Pen, number: u8) {
    pen.edged(&Shape::plate(ORIGIN, 48.0, 48.0, 10.0), GO, WHITE, 2.5);
    Text::new(number, 50.0).squeezed(40.0).draw(pen, ORIGIN, WHITE);
}

pub fn name(pen: Pen, kind: HighlightKind, hex: Hex) {
    let name = Text::new(hex, 23.0).squeezed(38.0);
    match kind {
        HighlightKind::Destination => {
            pen.edged(&Shape::disc(21.5), GO, WHITE, 1.5);
            name.draw(pen, ORIGIN, WHITE);
        }
        // The triangle of the mark that the unit would earn.
        HighlightKind::RiskyDestination => {
            pen.edged(&Shape::svg("M0-32L29 18H-29z"), GOLD, INK, 1.5);
            pen.stroke(&Shape::svg("M0-20v7M0-8.2v.1"), INK, 3.0);
            Text::new(hex, 22.0).squeezed(32.0).draw(pen, point(0.0, 7.0), INK);
        }
        HighlightKind::Zone(side) => {
            pen.edged(&name.shape(), Livery::of(side).strong, WHITE, 2.0);
        }
        HighlightKind::Numbered(answer) => number(pen, answer),
        HighlightKind::Selected | HighlightKind::Target | HighlightKind::Threat => {
            pen.edged(&name.shape(), INK, WHITE, 2.5)
        }
    }
}
