//! The troop-type symbols: bold silhouettes about 26 units wide and 23 high.

use self::Layer::{Cut, Hole, Line, Solid};
use crate::board::Symbol;
use crate::render::palette::Livery;
use crate::render::pen::Pen;
use crate::render::shape::Shape;

/// SVG path data, printed in ink or cut out of it.
enum Layer {
    Solid(&'static str),
    Line(&'static str, f32),
    Hole(&'static str),
    Cut(&'static str, f32),
}

pub fn draw(pen: Pen, symbol: Symbol, livery: &Livery) {
    for layer in layers(symbol) {
        match *layer {
            Solid(data) => pen.fill(&Shape::svg(data), livery.ink),
            Line(data, width) => pen.stroke(&Shape::svg(data), livery.ink, width),
            Hole(data) => pen.fill(&Shape::svg(data), livery.body),
            Cut(data, width) => pen.stroke(&Shape::svg(data), livery.body, width),
        }
    }
}

const HORSE_HEAD: &str =
    "M-9 11C-10 2-8-6-1-8.5L0-12L3-8.5Q6-7 11 .5Q11.5 3.5 8 4Q5 1.5 2 1Q1.5 5 6 11z";
const HORSE_EYE: Layer = Cut("M3-4.3h.1", 2.0);

const fn layers(symbol: Symbol) -> &'static [Layer] {
    match symbol {
        // Upright weapons stand on the left, where they cannot be read as a 1 of the strength.
        Symbol::HeavyInfantry => &[
            Solid("M-3.5-9.5Q3.5-12 10.5-9.5V9.5Q3.5 12-3.5 9.5z"),
            Cut("M3.5-7.5v15", 1.2),
            Cut("M3.5 0h.01", 5.5),
            Solid("M-9-11.5l2 3.5V4h-4V-8z"),
            Line("M-12 5h6M-9 5v5", 2.0),
        ],
        // An oval shield and a spear.
        Symbol::Auxiliaries => &[
            Line("M3-10a6.5 10 0 0 1 0 20a6.5 10 0 0 1 0-20z", 2.4),
            Line("M3 0h.01", 5.5),
            Line("M-8.5-5V10.5", 1.9),
            Solid("M-8.5-12l2.8 6l-2.8 2.5l-2.8-2.5z"),
        ],
        // A buckler on crossed javelins.
        Symbol::LightInfantry => &[
            Line("M-9.5 10.5L7-7M9.5 10.5L-7-7", 2.0),
            Solid("M11.5-11.5L9-4L4-8.8zM-11.5-11.5L-9-4L-4-8.8z"),
            Line("M0 .5h.01", 12.0),
            Cut("M0 .5h.01", 3.6),
        ],
        // A round shield before a levelled spear.
        Symbol::Spears => &[
            Line("M-12 9L8-7", 2.0),
            Solid("M13-11L9.5-3.5L5-9z"),
            Cut("M-2 2h.01", 20.0),
            Line("M-2 2h.01", 18.0),
            Cut("M-5.5 6L-2-3L1.5 6", 2.0),
        ],
        Symbol::Pikes => &[
            Line("M-11 10.5L-6-6M-3.5 10.5L1.5-6M4 10.5L9-6", 2.0),
            Solid("M-4.2-12l.6 8l-5.5-1.7zM3.3-12l.6 8l-5.5-1.7zM10.8-12l.6 8l-5.5-1.7z"),
        ],
        // An axe.
        Symbol::Warband => &[
            Line("M-8 10.5L2-10", 2.8),
            Solid("M-3-9.5L3-6.5Q8-6 12-8.5Q12 1 4 5Q4 0 1-2.5L-5-5.5z"),
        ],
        // A running man with a javelin.
        Symbol::Skirmishers => &[
            Line("M2-5h.01", 5.6),
            Line("M.5-1L-1 4L4 6L5 10.5M-1 4L-4 8.5L-9 10M.5-.5L-5.5-2L-6.5-7M.5-.5L7 .5", 2.5),
            Line("M-12-7L11-11", 1.6),
        ],
        Symbol::Archers => &[
            Line("M-3-11C8-7 8 7-3 11", 2.6),
            Line("M-3-11L-9 0L-3 11", 1.1),
            Line("M-10 0H8", 1.9),
            Solid("M13 0L7 3.5V-3.5z"),
        ],
        // A stone-thrower.
        Symbol::Artillery => &[
            Line("M-11 6H11M4 6V-4L10 6M2 5L-7-5", 2.5),
            Line("M-8-7h.01", 7.0),
            Line("M-7 8h.01M7 8h.01", 6.2),
        ],
        // An armoured horse and a lance.
        Symbol::HeavyCavalry => &[
            Solid(HORSE_HEAD),
            HORSE_EYE,
            Cut("M-10-1.5L2 0M-11 3H4M-11 7.2H6", 1.3),
            Line("M-11.5-6V10.5", 1.7),
            Solid("M-11.5-12.5l2.5 7h-5z"),
        ],
        Symbol::MediumCavalry => &[Solid(HORSE_HEAD), HORSE_EYE],
        // A whole horse at the gallop.
        Symbol::LightCavalry => &[
            Solid(
                "M-8-2Q-3-4 2-3Q4-8 7-9L7.5-11.5L9.5-8.5L13-4L11.5-2.5L8.5-4Q8 1 5 3.5Q-1 4.5-7 3Q-9.5 1-8-2z",
            ),
            Line("M5 2L10 4L9 8M3.5 3L4 7L1 10M-6.5 2L-8 6L-12 9M-5 3L-3.5 6.5L-6 10", 1.9),
            Line("M-8-1.5Q-11-5-12.5 0", 1.8),
        ],
        // A solid car on a wheel.
        Symbol::Chariots => &[
            Solid("M-11 3V-4Q-4-4-2-10.5H5Q7-4 5 3z"),
            Line("M5 1Q10 1 12-4", 2.2),
            Cut("M-3 4h.01", 16.5),
            Line("M-3 4h.01", 14.0),
            Hole(
                "M-4 3V-.8A5 5 0 0 0-7.8 3zM-2 3H1.8A5 5 0 0 0-2-.8zM-2 5V8.8A5 5 0 0 0 1.8 5zM-4 5H-7.8A5 5 0 0 0-4 8.8z",
            ),
        ],
        // A spoked wheel.
        Symbol::LightChariots => &[
            Line("M0-9.5a9.5 9.5 0 0 1 0 19a9.5 9.5 0 0 1 0-19z", 2.3),
            Line("M0-9V9M-7.8-4.5L7.8 4.5M-7.8 4.5L7.8-4.5", 1.5),
            Line("M0 0h.01", 5.0),
        ],
        // A tilted cart.
        Symbol::Wagons => &[
            Solid("M-12 4V-3Q-12-10.5-5-10.5H5Q12-10.5 12-3V4z"),
            Cut("M-12-1.5H12M-4-10.5V-2M4-10.5V-2", 1.2),
            Cut("M-6.5 6h.01M6.5 6h.01", 12.0),
            Line("M-6.5 6h.01M6.5 6h.01", 9.6),
            Cut("M-6.5 6h.01M6.5 6h.01", 3.0),
        ],
        Symbol::Elephants => &[
            Solid("M-12 10V-1Q-12-8-4-8H1Q4-11 8-9Q11-7 11-2L7 2L4.5 2.5V10H0V4H-7V10z"),
            Line("M9.5-3Q11.5 3 10 7Q10 9 12.5 8.5", 2.8),
            Cut("M3-7Q-1-5 .5-1Q2 1.5 4.5-.5", 1.1),
            Cut("M7.5-5h.01", 1.6),
        ],
    }
}
