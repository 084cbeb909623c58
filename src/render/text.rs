//! Lettering in the embedded font, fitted to the room that it has.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::geometry::{Point, point};
use super::palette::Colour;
use super::pen::Pen;
use super::shape::Shape;

static FONT: LazyLock<FontRef<'static>> = LazyLock::new(|| {
    FontRef::try_from_slice(include_bytes!("../../assets/fonts/FiraSansCondensed-Bold.ttf"))
        .expect("the embedded font is valid")
});

const UNITS_PER_EM: f32 = 1000.0;
const CAPITAL_HEIGHT: f32 = 0.69;
/// Stands for each run of characters that the font lacks.
const MISSING: char = '◊';
/// More characters than any line has room for.
const LONGEST: usize = 160;
/// How far words shrink before they are cut short instead.
const SMALLEST: f32 = 0.75;

/// Users' text as one short line of characters that the font has.
pub fn printable(text: &str) -> String {
    let has = |c: &char| FONT.glyph_id(*c) != GlyphId(0);
    let mut line = String::new();
    for c in text.chars().take(4 * LONGEST).nfc().take(LONGEST) {
        let c = match c {
            _ if c.is_whitespace() => ' ',
            _ if is_invisible(c) => continue,
            _ if has(&c) => c,
            // An unusual accent or a styled letter still has a plain letter inside.
            _ => c.nfkd().next().filter(has).unwrap_or(MISSING),
        };
        if !(matches!(c, ' ' | MISSING) && line.ends_with(c)) {
            line.push(c);
        }
    }
    line.trim().to_owned()
}

fn is_invisible(c: char) -> bool {
    let is_format = matches!(
        c,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}'
    );
    is_format || c.is_control() || is_combining_mark(c)
}

/// One line, placed by the middle of its capitals; centred unless told otherwise.
#[derive(Debug, Clone)]
pub struct Text {
    line: String,
    size: f32,
    /// Its width as a share of its natural width.
    squeeze: f32,
    /// The share of its width that lies left of where it is placed.
    anchor: f32,
}

impl Text {
    pub fn new(text: impl ToString, size: f32) -> Self {
        Self { line: printable(&text.to_string()), size, squeeze: 1.0, anchor: 0.5 }
    }

    pub fn left(self) -> Self {
        Self { anchor: 0.0, ..self }
    }

    pub fn right(self) -> Self {
        Self { anchor: 1.0, ..self }
    }

    pub fn width(&self) -> f32 {
        self.line.chars().map(advance).sum::<f32>() * self.size * self.squeeze / UNITS_PER_EM
    }

    /// Narrowed to fit at full height, for ids and numbers, of which nothing may be lost.
    pub fn squeezed(self, room: f32) -> Self {
        Self { squeeze: self.squeeze * self.share_within(room), ..self }
    }

    /// Shrunk a little to fit, and ended with an ellipsis if that is not enough.
    pub fn fitted(mut self, room: f32) -> Self {
        let shrink = self.share_within(room);
        self.size *= shrink.max(SMALLEST);
        if shrink < SMALLEST {
            let mut left = room * UNITS_PER_EM / self.size - advance('…');
            let fits = |&c: &char| {
                left -= advance(c);
                left >= 0.0
            };
            let kept: String = self.line.chars().take_while(fits).collect();
            self.line = format!("{}…", kept.trim_end());
        }
        self
    }

    fn share_within(&self, room: f32) -> f32 {
        if self.width() > room { room / self.width() } else { 1.0 }
    }

    pub fn draw(&self, pen: Pen, at: Point, colour: Colour) {
        pen.at(at).fill(&self.shape(), colour);
    }

    /// The outlines of the letters, placed at the origin.
    pub fn shape(&self) -> Shape {
        let scale = self.size / UNITS_PER_EM;
        let mut caret = point(-self.anchor * self.width(), self.size * CAPITAL_HEIGHT / 2.0);
        Shape::build(|path| {
            for c in self.line.chars() {
                let place = |p| {
                    let ab_glyph::Point { x, y } = p;
                    caret + point(x * self.squeeze, -y) * scale
                };
                let mut end = None;
                for curve in FONT.outline(FONT.glyph_id(c)).into_iter().flat_map(|o| o.curves) {
                    // TrueType has no cubic curves.
                    let [from, via, to] = match curve {
                        OutlineCurve::Line(from, to) => [from, from, to],
                        OutlineCurve::Quad(from, via, to)
                        | OutlineCurve::Cubic(from, via, _, to) => [from, via, to],
                    }
                    .map(place);
                    if end != Some(from) {
                        path.move_to(from.x, from.y);
                    }
                    if via == from {
                        path.line_to(to.x, to.y);
                    } else {
                        path.quad_to(via.x, via.y, to.x, to.y);
                    }
                    end = Some(to);
                }
                caret.x += advance(c) * scale * self.squeeze;
            }
        })
    }
}

fn advance(c: char) -> f32 {
    FONT.h_advance_unscaled(FONT.glyph_id(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn latin_greek_and_cyrillic_are_kept() {
        for name in ["Vercingétorix", "Łódź, Sarmizegetusa, Şuşa", "Ἀλέξανδρος", "Святослав"]
        {
            assert_eq!(printable(name), name);
        }
        assert_eq!(printable("Ce\u{301}sar"), "César");
    }

    #[test]
    fn what_the_font_lacks_degrades_quietly() {
        assert_eq!(printable(" 赤壁\n\t208\u{202e}\0 "), "◊ 208");
        assert_eq!(printable("𝐑ome"), "Rome");
        assert_ne!(FONT.glyph_id(MISSING), GlyphId(0));
    }

    #[test]
    fn text_of_any_length_fits_its_room() {
        for length in [0, 1, 12, 15, 40, 10_000] {
            let text = Text::new("W".repeat(length), 20.0);
            assert!(text.clone().fitted(200.0).width() <= 200.01, "{length}");
            assert!(text.squeezed(200.0).width() <= 200.01, "{length}");
        }
    }
}
