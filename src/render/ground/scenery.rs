//! What stands or grows in one hex. The top of the hex is left clear for its name.

use super::scatter::Scatter;
use super::{BANK, WATER};
use crate::board::Terrain;
use crate::hex::Hex;
use crate::render::geometry::point;
use crate::render::palette::{INK, WHITE, rgb};
use crate::render::pen::Pen;
use crate::render::shape::Shape;

type Motif = fn(Pen);

pub fn draw(pen: Pen, hex: Hex, terrain: Terrain) {
    let mut scatter = Scatter::of(hex);
    // Half the hexes swap left for right, which hides the repetition.
    let mirror = scatter.within(1.0).signum();
    for &(motif, x, y) in motifs(terrain) {
        // Whole pixels at the usual scale: repeated motifs then compress to almost nothing.
        let nudge = scatter.nudge(2.5);
        motif(pen.at(point(x * mirror + nudge.x.round(), y + nudge.y.round())));
    }
    if terrain == Terrain::Fields {
        fields(pen.at(point(0.0, 4.0)).turned(90.0 * scatter.within(2.0).floor()).scaled(0.92));
    }
}

/// Each motif with its place, from the back to the front.
fn motifs(terrain: Terrain) -> &'static [(Motif, f32, f32)] {
    match terrain {
        Terrain::Clear | Terrain::Stream | Terrain::River | Terrain::Fields | Terrain::Road => &[],
        Terrain::Woods => &[
            (oak, -21.0, -12.0),
            (fir, 22.0, -12.0),
            (oak, 2.0, -5.0),
            (fir, -19.0, 12.0),
            (oak, 19.0, 12.0),
            (oak, -1.0, 22.0),
        ],
        Terrain::Swamp => &[
            (pool, 12.0, -7.0),
            (pool, -9.0, 17.0),
            (reeds, -17.0, -5.0),
            (reeds, 1.0, 7.0),
            (reeds, 17.0, 19.0),
        ],
        Terrain::Village => {
            &[(house, -15.0, -7.0), (hut, 16.0, -7.0), (hut, -15.0, 16.0), (house, 11.0, 16.0)]
        }
        Terrain::Rough => &[
            (stones, -16.0, -8.0),
            (scrub, 15.0, -8.0),
            (scrub, -17.0, 14.0),
            (stones, 15.0, 13.0),
            (pebbles, 0.0, 2.0),
            (pebbles, -2.0, 24.0),
        ],
        Terrain::Crags => &[(peak, -14.0, 0.0), (peak, 15.0, 3.0), (peak, -1.0, 18.0)],
        Terrain::Water => &[(wave, -10.0, -6.0), (wave, 9.0, 12.0)],
    }
}

fn oak(pen: Pen) {
    let outline = rgb(0x587a48);
    let crown = Shape::svg(
        "M-6 6a5 5 0 0 1-2.5-9a5 5 0 0 1 5-5.5a5 5 0 0 1 8 1a5 5 0 0 1 4.5 6a4.5 4.5 0 0 1-3 7.5z",
    );
    pen.stroke(&Shape::svg("M0 5v5.5"), rgb(0x6f6040), 2.4);
    pen.edged(&crown, rgb(0x80a566), outline, 1.0);
    pen.fill(&Shape::svg("M-7 0q-1-4 3-4q0-5 5-4q3 0 3 3q-2 5-11 5z"), rgb(0x9cbb7e));
}

fn fir(pen: Pen) {
    pen.stroke(&Shape::svg("M0 6v4.5"), rgb(0x6f6040), 2.2);
    let boughs = Shape::svg("M0-12l5 8h-2l4.5 6h-2l3 5h-17l3-5h-2l4.5-6h-2z");
    pen.edged(&boughs, rgb(0x6b9460), rgb(0x507345), 1.0);
}

fn pool(pen: Pen) {
    let water = Shape::svg("M-12 0q0-4 8-4q4-2 10-1q7 1 6 5q-2 4-11 4q-13 1-13-4z");
    pen.edged(&water, WATER, BANK.faded(0.6), 0.8);
}

fn reeds(pen: Pen) {
    let green = rgb(0x4f7a62);
    pen.stroke(&Shape::svg("M-9 3h18M-5 6h10M0 3v-11M-3 3q0-5-4-8M3 3q0-5 4-8"), green, 1.3);
    pen.stroke(&Shape::svg("M0-7v-3"), rgb(0x6f6040), 2.6);
}

fn house(pen: Pen) {
    let outline = rgb(0x7a5f48);
    pen.edged(&Shape::svg("M-11-1h22v9h-22z"), rgb(0xf8f0dc), outline, 1.0);
    pen.edged(&Shape::svg("M-13-1l4-7h18l4 7z"), rgb(0xc8906c), outline, 1.0);
    pen.fill(&Shape::svg("M-2 2h4v6h-4zM-8 2h3v3h-3zM5 2h3v3h-3z"), outline);
}

fn hut(pen: Pen) {
    let outline = rgb(0x7a5f48);
    pen.edged(&Shape::svg("M-7-1h14v9h-14z"), rgb(0xf8f0dc), outline, 1.0);
    pen.edged(&Shape::svg("M-9-1l9-8l9 8z"), rgb(0xc8906c), outline, 1.0);
    pen.fill(&Shape::svg("M-2 2h4v6h-4z"), outline);
}

fn stones(pen: Pen) {
    let outline = rgb(0x827a68);
    pen.edged(&Shape::svg("M-8 4l1-6l5-3l5 3l1 6z"), rgb(0xc4bdab), outline, 1.0);
    pen.edged(&Shape::svg("M2 5l1-4l4-1l3 5z"), rgb(0xb0a894), outline, 1.0);
}

fn pebbles(pen: Pen) {
    pen.stroke(&Shape::svg("M-5 0h1M2-2h.5M4 3h1"), rgb(0x8d8470), 2.2);
}

fn scrub(pen: Pen) {
    pen.stroke(&Shape::svg("M0 4l-6-4M0 4l-3-8M0 4l2-8M0 4l6-5"), rgb(0x7f8450), 1.5);
}

fn peak(pen: Pen) {
    let rock = Shape::svg("M-16 10l6-14l3 2l6-16l7 12l3-1l7 17z");
    pen.edged(&rock, rgb(0xcfcac0), rgb(0x5d5850), 1.1);
    pen.fill(&Shape::svg("M-1-18l7 12l3-1l7 17h-14l2-8l-5-7z"), INK.faded(0.35));
}

fn wave(pen: Pen) {
    pen.stroke(&Shape::svg("M-12 0q4 4 8-1q4 5 8 0q4 5 8 1"), WHITE.faded(0.6), 1.5);
}

/// A patchwork of three ploughed plots.
fn fields(pen: Pen) {
    for (plot, furrows, crop) in [
        ("M-27-18H-3V18H-27z", "M-22-15v30M-17-15v30M-12-15v30M-7-15v30", rgb(0xecd98a)),
        ("M1-26H24V-2H1z", "M4-21h17M4-16h17M4-11h17M4-6h17", rgb(0xc5cf86)),
        ("M1 2H27V24H1z", "M4 7h20M4 13h20M4 19h20", rgb(0xdcc088)),
    ] {
        pen.edged(&Shape::svg(plot), crop, rgb(0xb5a668), 0.8);
        pen.stroke(&Shape::svg(furrows), rgb(0x94823f).faded(0.6), 1.2);
    }
}
