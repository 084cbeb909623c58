//! The charts of a report, and the graph of an analysis.

use image::ImageError;

use super::encode;
use super::geometry::{ORIGIN, Point, point};
use super::palette::{Colour, GOLD, INK, Livery, PAPER, SOFT_INK};
use super::pen::Pen;
use super::shape::Shape;
use super::sprite::{Area, opaque};
use super::text::Text;
use crate::board::{PerSide, Side};

const WIDTH: f32 = 900.0;
const MARGIN: f32 = 36.0;
const RULE: Colour = SOFT_INK.faded(0.25);
const MAX_ROUND_LABELS: usize = 16;

/// Each army's losses as a share of what it can bear, map by map.
pub struct LossChart<'a> {
    pub title: String,
    /// What the top of the chart means.
    pub limit: &'a str,
    pub round_name: &'a str,
    pub armies: PerSide<&'a str>,
    pub limits: PerSide<u16>,
    /// What each army lost in the end, in words.
    pub tolls: PerSide<&'a str>,
    /// The round of each map, and what had been lost by then.
    pub steps: Vec<(u16, PerSide<u16>)>,
    pub turning: Option<usize>,
}

/// The first army's chance, move by move. Under it, what moved it.
pub struct ChanceChart<'a> {
    pub round_name: &'a str,
    pub armies: PerSide<&'a str>,
    /// At the start and after each move, with the round.
    pub chances: Vec<(u16, f64)>,
    /// What the decisions and the dice added in each move.
    pub parts: Vec<[f64; 2]>,
    /// A place in `chances`.
    pub turning: Option<usize>,
}

/// Two bars to an army: what its dice did, and what that is measured against.
pub struct LuckChart<'a> {
    pub armies: PerSide<&'a str>,
    pub dice: PerSide<u32>,
    pub labels: [&'a str; 2],
    pub figures: PerSide<[f64; 2]>,
}

fn sheet(height: f32, title: &str, draw: impl FnOnce(Pen)) -> Result<Vec<u8>, ImageError> {
    let area = Area { left: 0, top: 0, right: WIDTH as i32, bottom: height as i32 };
    let pixmap = area.paint(|pen| {
        pen.fill(&Shape::plate(ORIGIN, 2.0 * WIDTH, 2.0 * height, 0.0), PAPER);
        Text::new(title, 34.0).left().draw(pen, point(MARGIN, 44.0), INK);
        draw(pen);
    });
    encode(&opaque(pixmap))
}

fn block(from: Point, to: Point) -> Shape {
    Shape::polygon([from, point(to.x, from.y), to, point(from.x, to.y)])
}

/// The second side's line is dashed, so that the two differ without colour.
fn line(pen: Pen, side: Side, shape: &Shape) {
    let colour = Livery::of(side).strong;
    match side {
        Side::First => pen.stroke(shape, colour, 7.0),
        Side::Second => pen.dash(shape, colour, 6.0, [14.0, 6.0]),
    }
}

/// Shades every other round, and numbers them underneath. `rounds` has one for each step.
fn round_bands(
    pen: Pen,
    rounds: &[u16],
    name: &str,
    x: impl Fn(usize) -> f32,
    [top, bottom]: [f32; 2],
) {
    let runs: Vec<_> = rounds.chunk_by(u16::eq).collect();
    let (every, mut start) = (runs.len().div_ceil(MAX_ROUND_LABELS).max(1), 0_usize);
    for steps in runs {
        let (round, end) = (steps[0], start + steps.len());
        let (from, to) = (x(start.saturating_sub(1)), x(end - 1));
        if round % 2 == 1 {
            pen.fill(&block(point(from, top), point(to, bottom)), SOFT_INK.faded(0.08));
        }
        if round > 0 && usize::from(round) % every == 0 {
            Text::new(round, 24.0).draw(pen, point(from.midpoint(to), bottom + 26.0), SOFT_INK);
        }
        start = end;
    }
    Text::new(name, 24.0).draw(pen, point(x(0).midpoint(WIDTH - MARGIN), bottom + 60.0), SOFT_INK);
}

fn mark(pen: Pen, label: &str, x: f32, [top, bottom]: [f32; 2]) {
    pen.stroke(&Shape::lines([[point(x, top - 10.0), point(x, bottom)]]), GOLD, 6.0);
    let label = Text::new(label, 22.0);
    label.draw(pen, point(x.min(WIDTH - MARGIN - label.width() / 2.0), top - 26.0), INK);
}

impl ChanceChart<'_> {
    pub fn png(&self) -> Result<Vec<u8>, ImageError> {
        sheet(800.0, "The chance of winning", |pen| self.draw(pen))
    }

    fn draw(&self, pen: Pen) {
        let (left, right, top, foot, bottom) =
            (MARGIN + 112.0, WIDTH - MARGIN, 120.0, 440.0, 710.0);
        let x = |step: usize| left + (right - left) * step as f32 / self.parts.len().max(1) as f32;
        let y = |chance: f64| foot - (foot - top) * chance as f32;
        let rule = |y: f32, label: &str| {
            pen.stroke(&Shape::lines([[point(left, y), point(right, y)]]), SOFT_INK, 2.0);
            Text::new(label, 24.0).right().draw(pen, point(left - 12.0, y), SOFT_INK);
        };
        let rounds = Vec::from_iter(self.chances.iter().map(|step| step.0));
        round_bands(pen, &rounds, self.round_name, x, [top, bottom]);

        let points = Vec::from_iter(
            self.chances.iter().enumerate().map(|(step, it)| point(x(step), y(it.1))),
        );
        let middle = y(0.5);
        for pair in points.windows(2) {
            let (a, b) = (pair[0], pair[1]);
            let crossing = ((a.y < middle) != (b.y < middle))
                .then(|| point(a.x + (b.x - a.x) * (middle - a.y) / (b.y - a.y), middle));
            let corners = Vec::from_iter([a].into_iter().chain(crossing).chain([b]));
            for edge in corners.windows(2) {
                let ahead =
                    if edge[0].y.midpoint(edge[1].y) < middle { Side::First } else { Side::Second };
                let area = Shape::polygon([
                    edge[0],
                    edge[1],
                    point(edge[1].x, middle),
                    point(edge[0].x, middle),
                ]);
                pen.fill(&area, Livery::of(ahead).strong.faded(0.35));
            }
        }
        [(top, "100%"), (middle, "even"), (foot, "100%")]
            .into_iter()
            .for_each(|(y, label)| rule(y, label));
        if let Some(step) = self.turning {
            mark(pen, "turning point", x(step.saturating_sub(1)).midpoint(x(step)), [top, foot]);
        }
        pen.stroke(&Shape::lines([points]), INK, 5.0);
        for (side, y) in Side::BOTH.into_iter().zip([top + 24.0, foot - 24.0]) {
            let name = Text::new(self.armies[side], 28.0).left().fitted(300.0);
            name.draw(pen, point(left + 12.0, y), Livery::of(side).strong);
        }

        let longest = self.parts.iter().flatten().fold(0.1, |most: f64, part| most.max(part.abs()));
        for (part, (label, base)) in [("decisions", 520.0), ("dice", 645.0)].into_iter().enumerate()
        {
            for (step, parts) in self.parts.iter().enumerate() {
                let gainer = if parts[part] > 0.0 { Side::First } else { Side::Second };
                let (gap, end) =
                    (0.12 * (x(1) - x(0)), base - 58.0 * (parts[part] / longest) as f32);
                pen.fill(
                    &block(point(x(step) + gap, base), point(x(step + 1) - gap, end)),
                    Livery::of(gainer).strong,
                );
            }
            rule(base, label);
        }
    }
}

impl LossChart<'_> {
    pub fn png(&self) -> Result<Vec<u8>, ImageError> {
        sheet(560.0, &self.title, |pen| self.draw(pen))
    }

    fn draw(&self, pen: Pen) {
        let (left, right, top, bottom) = (MARGIN + 72.0, WIDTH - MARGIN, 160.0, 470.0);
        let last = self.steps.len().saturating_sub(1);
        let x = |step: usize| left + (right - left) * step as f32 / last.max(1) as f32;
        let y = |share: f32| bottom - (bottom - top) * share.min(1.0);

        let rounds = Vec::from_iter(self.steps.iter().map(|step| step.0));
        round_bands(pen, &rounds, self.round_name, x, [top, bottom]);
        for (share, label) in [(0.0, "0"), (0.5, "half"), (1.0, self.limit)] {
            let rule = Shape::lines([[point(left, y(share)), point(right, y(share))]]);
            pen.stroke(&rule, if share == 0.5 { RULE } else { INK }, 2.0);
            Text::new(label, 24.0).right().draw(pen, point(left - 12.0, y(share)), SOFT_INK);
        }
        if let Some(step) = self.turning {
            mark(pen, "heaviest blow", x(step), [top, bottom]);
        }
        for (side, key) in Side::BOTH.into_iter().zip([MARGIN, WIDTH / 2.0 + 10.0]) {
            let limit = self.limits[side];
            let share = |lost: &PerSide<u16>| f32::from(lost[side]) / f32::from(limit.max(1));
            let steps = self.steps.iter().enumerate();
            let points: Vec<_> = steps.map(|(step, it)| point(x(step), y(share(&it.1)))).collect();
            line(pen, side, &Shape::lines([points.iter().copied()]));
            let colour = Livery::of(side).strong;
            points.last().into_iter().for_each(|&end| pen.fill(&Shape::circle(end, 9.0), colour));

            line(pen, side, &Shape::lines([[point(key, 94.0), point(key + 34.0, 94.0)]]));
            let score = Text::new(format!("lost {}", self.tolls[side]), 26.0).left();
            let room = WIDTH / 2.0 - MARGIN - 76.0 - score.width();
            let name = Text::new(self.armies[side], 26.0).left().fitted(room);
            name.draw(pen, point(key + 46.0, 94.0), colour);
            score.draw(pen, point(key + 56.0 + name.width(), 94.0), INK);
        }
    }
}

impl LuckChart<'_> {
    pub fn png(&self) -> Result<Vec<u8>, ImageError> {
        sheet(400.0, "The luck of the dice", |pen| self.draw(pen))
    }

    fn draw(&self, pen: Pen) {
        let longest = self.figures.0.iter().flatten().copied().fold(1.0, f64::max);
        let (left, room) = (MARGIN + 116.0, WIDTH - 2.0 * MARGIN - 200.0);
        for (side, top) in Side::BOTH.into_iter().zip([106.0, 256.0]) {
            let livery = Livery::of(side);
            let name = Text::new(self.armies[side], 28.0).left().fitted(600.0);
            name.draw(pen, point(MARGIN, top), livery.strong);
            let dice = Text::new(format!("{} dice", self.dice[side]), 24.0).left();
            dice.draw(pen, point(MARGIN + name.width() + 14.0, top + 1.0), SOFT_INK);
            let bars = self.labels.into_iter().zip(self.figures[side]);
            for ((label, figure), (fill, down)) in bars.zip([(livery.body, 42.0), (PAPER, 86.0)]) {
                let shown = (10.0 * figure).round() / 10.0;
                let (y, end) = (top + down, left + room * (figure / longest) as f32);
                Text::new(label, 24.0).left().draw(pen, point(MARGIN, y), SOFT_INK);
                pen.edged(
                    &block(point(left, y - 15.0), point(end, y + 15.0)),
                    fill,
                    livery.edge,
                    2.0,
                );
                Text::new(shown, 26.0).left().draw(pen, point(end + 14.0, y), INK);
            }
        }
    }
}
