//! The two charts of a report.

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

impl LossChart<'_> {
    pub fn png(&self) -> Result<Vec<u8>, ImageError> {
        sheet(560.0, &self.title, |pen| self.draw(pen))
    }

    fn draw(&self, pen: Pen) {
        let (left, right, top, bottom) = (MARGIN + 72.0, WIDTH - MARGIN, 160.0, 470.0);
        let last = self.steps.len().saturating_sub(1);
        let x = |step: usize| left + (right - left) * step as f32 / last.max(1) as f32;
        let y = |share: f32| bottom - (bottom - top) * share.min(1.0);

        let rounds: Vec<_> = self.steps.chunk_by(|a, b| a.0 == b.0).collect();
        let (every, mut start) = (rounds.len().div_ceil(MAX_ROUND_LABELS).max(1), 0_usize);
        for steps in rounds {
            let (round, end) = (steps[0].0, start + steps.len());
            let (from, to) = (x(start.saturating_sub(1)), x(end - 1));
            if round % 2 == 1 {
                pen.fill(&block(point(from, top), point(to, bottom)), SOFT_INK.faded(0.08));
            }
            if round > 0 && usize::from(round) % every == 0 {
                Text::new(round, 24.0).draw(pen, point(from.midpoint(to), bottom + 26.0), SOFT_INK);
            }
            start = end;
        }
        Text::new(self.round_name, 24.0).draw(
            pen,
            point(left.midpoint(right), bottom + 60.0),
            SOFT_INK,
        );
        for (share, label) in [(0.0, "0"), (0.5, "half"), (1.0, self.limit)] {
            let rule = Shape::lines([[point(left, y(share)), point(right, y(share))]]);
            pen.stroke(&rule, if share == 0.5 { RULE } else { INK }, 2.0);
            Text::new(label, 24.0).right().draw(pen, point(left - 12.0, y(share)), SOFT_INK);
        }
        if let Some(step) = self.turning {
            pen.stroke(
                &Shape::lines([[point(x(step), top - 10.0), point(x(step), bottom)]]),
                GOLD,
                6.0,
            );
            let label = Text::new("heaviest blow", 22.0);
            let middle = x(step).min(right - label.width() / 2.0);
            label.draw(pen, point(middle, top - 26.0), INK);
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
