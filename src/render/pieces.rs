//! Where each piece goes on the map, and what lies over what.

use std::collections::BTreeMap;

use super::art::{Arrow, Badge, Face, Link, Look, Marker, Melee, Size, Stroke};
use super::canvas::Canvas;
use super::geometry::{ORIGIN, Point, centre, point};
use super::layout::{Layout, Window};
use super::marker_placement::{MarkerPlacement, Patch, Worth};
use super::melees::{self, Pair};
use super::{Frame, Highlight, HighlightKind, Scene};
use crate::board::{Board, Counter, GeneralMarker, Side, Trace};
use crate::hex::{Facing, Hex};

/// Longer than any move, and a bound on the work that a damaged record can cause.
const LONGEST_PATH: usize = 100;
/// How far arrows may stray outside the hexes, in map units.
const ARROW_BLEED: f32 = 4.0;
/// In one hex: every general of an army, and a few more.
const MAX_MARKERS: usize = 12;
/// In degrees from a counter's facing.
const REAR: f32 = 180.0;

/// A drawing, and its place from the centre of a hex.
pub struct Piece {
    pub look: Look,
    pub hex: Hex,
    pub offset: Point,
}

/// Leaves out what cannot be seen in `window`.
pub fn stamp(canvas: &mut Canvas, layout: &Layout, window: &Window, scene: &Scene) {
    let board = layout.area_of(&layout.window, ARROW_BLEED);
    for Piece { look, hex, offset } in arrange(scene, window) {
        let at = layout.pixel(hex, offset);
        match look {
            Look::Shaft(_) | Look::Arrowhead(_) | Look::MeleeBand(_) => {
                canvas.stamp_within(board, look, at, layout.scale());
            }
            _ => canvas.stamp(look, at, layout.scale()),
        }
    }
}

/// The pieces in and next to `window`, the lowest first.
pub fn arrange(scene: &Scene, window: &Window) -> Vec<Piece> {
    let Scene { position, highlights, .. } = *scene;
    let occupants = occupants(scene);
    let arrows: Vec<_> = scene.traces.iter().filter_map(|t| arrow(t, scene, &occupants)).collect();
    let (board, near) = (scene.board, window.grown(2));
    let mut map = Map { pieces: Vec::new(), board, near, crowd: MarkerPlacement::default() };
    let pairs = melees::pairs(scene);
    let (lettered, tied): (Vec<Pair>, Vec<_>) =
        pairs.iter().partition(|pair| matches!(pair.melee, Melee::Lettered(_)));

    let (rings, washes): (Vec<&Highlight>, Vec<_>) =
        highlights.iter().partition(|highlight| highlight.kind.is_a_ring());
    for highlight in washes {
        map.place(Look::Highlight(highlight.kind), highlight.hex, ORIGIN);
    }
    for objective in &position.objectives {
        map.place(Look::ObjectiveRing, objective.hex, ORIGIN);
    }
    for &Pair { hexes: [a, b], .. } in tied.iter().filter(|pair| !pair.is_in_contact()) {
        map.place_line(Look::MeleeBand(Link::new(a, b)), a);
    }
    // Shafts pass under the counters and heads stop at their edges, so no arrow hides an id.
    for ([start, _], arrow) in &arrows {
        map.place_line(Look::Shaft(arrow.clone()), *start);
    }
    // A ring lies over the neighbours but under its own counter, whose point must show.
    let (ringed, plain): (Vec<&Counter>, Vec<_>) =
        (position.counters.iter()).partition(|counter| {
            rings.iter().any(|ring| ring.hex == counter.hex)
                || pairs.iter().any(|pair| pair.hexes.contains(&counter.hex))
        });
    plain.into_iter().for_each(|counter| map.place_counter(counter));
    pairs.iter().for_each(|&pair| map.place_surround(pair));
    for ring in rings {
        map.place(Look::Highlight(ring.kind), ring.hex, ORIGIN);
    }
    ringed.into_iter().for_each(|counter| map.place_counter(counter));
    for (ends, arrow) in arrows {
        map.place_arrowhead(arrow, ends);
    }
    tied.into_iter().for_each(|pair| map.place_swords(pair));
    lettered.into_iter().for_each(|pair| map.pin_letters(pair));
    for (&hex, occupants) in &occupants {
        if let Some(Middle::Name(kind)) = occupants.middle {
            map.place(Look::HexName(kind, hex), hex, ORIGIN);
            map.reserve(hex, ORIGIN, point(42.0, 26.0), Worth::Name);
        }
    }
    // The larger marks choose their places first.
    for (&hex, occupants) in &occupants {
        map.place_markers(hex, occupants);
    }
    for counter in &position.counters {
        for badge in Badge::for_marks(counter.marks) {
            map.pin(Look::Badge(badge), Badge::SIZE, counter.hex, counter.facing, badge.bearing());
        }
    }
    map.pieces
}

struct Map<'a> {
    pieces: Vec<Piece>,
    board: &'a Board,
    near: Window,
    crowd: MarkerPlacement,
}

impl Map<'_> {
    fn shows(&self, hex: Hex) -> bool {
        self.board.contains(hex) && self.near.contains(hex)
    }

    fn place(&mut self, look: Look, hex: Hex, offset: Point) {
        if self.shows(hex) {
            self.pieces.push(Piece { look, hex, offset });
        }
    }

    fn reserve(&mut self, hex: Hex, middle: Point, size: Point, worth: Worth) {
        self.crowd.add(hex, Patch { middle, size }, worth);
    }

    fn pin(&mut self, look: Look, size: Point, hex: Hex, facing: Facing, liked: f32) {
        if self.shows(hex) {
            let offset = self.crowd.pin(hex, size, facing, liked);
            self.place(look, hex, offset);
        }
    }

    fn place_counter(&mut self, counter: &Counter) {
        let face = Face::of(counter);
        for (patch, worth) in face.patches() {
            self.crowd.add(counter.hex, patch, worth);
        }
        self.place(Look::Counter(face), counter.hex, ORIGIN);
    }

    /// An arrow or a band may come from out of sight.
    fn place_line(&mut self, look: Look, start: Hex) {
        self.pieces.push(Piece { look, hex: start, offset: ORIGIN });
    }

    fn place_arrowhead(&mut self, arrow: Arrow, [start, end]: [Hex; 2]) {
        let middle = centre(start) + arrow.head() - centre(end);
        self.reserve(end, middle, point(16.0, 16.0), Worth::Detail);
        self.place_line(Look::Arrowhead(arrow), start);
    }

    fn place_surround(&mut self, pair: Pair) {
        let [a, b] = pair.hexes;
        if pair.is_in_contact() {
            return self.place(Look::MeleeSurround(Link::new(a, b)), a, ORIGIN);
        }
        for hex in pair.hexes {
            self.place(Look::MeleeSurround(Link::default()), hex, ORIGIN);
        }
    }

    /// Half way between the two. There is no room if the winner stands where the loser fell.
    fn place_swords(&mut self, Pair { hexes: [a, b], melee }: Pair) {
        let half_way = (centre(b) - centre(a)) * 0.5;
        if a != b {
            self.reserve(a, half_way, Melee::SIZE, Worth::Name);
            self.reserve(b, half_way * -1.0, Melee::SIZE, Worth::Name);
            self.pieces.push(Piece { look: Look::Melee(melee), hex: a, offset: half_way });
        }
    }

    /// On the side of each unit that is towards the other, if there is room.
    fn pin_letters(&mut self, Pair { hexes: [a, b], melee }: Pair) {
        for (hex, other) in [(a, b), (b, a)] {
            let towards = (centre(other) - centre(hex)).bearing();
            self.pin(Look::Melee(melee), Melee::SIZE, hex, Facing::N, towards);
        }
    }

    fn place_markers(&mut self, hex: Hex, occupants: &Occupants) {
        let markers = &occupants.markers[..occupants.markers.len().min(MAX_MARKERS)];
        let small = |marker| Look::Marker(marker, Size::Small);
        match (occupants.middle, markers) {
            (None, &[only]) => {
                self.reserve(hex, ORIGIN, point(50.0, 50.0), Worth::Print);
                self.place(Look::Marker(only, Size::Large), hex, ORIGIN);
            }
            (None, _) => {
                for (&marker, offset) in markers.iter().zip(stack(markers.len())) {
                    self.reserve(hex, offset, marker.small_size(), Worth::Name);
                    self.place(small(marker), hex, offset);
                }
            }
            (Some(middle), _) => {
                for &marker in markers {
                    self.pin(small(marker), marker.small_size(), hex, middle.facing(), REAR);
                }
            }
        }
    }
}

/// Places in a column, or in two for more than three.
fn stack(count: usize) -> impl Iterator<Item = Point> {
    let columns = if count > 3 { 2 } else { 1 };
    let centred = |index: usize, count: usize| index as f32 - (count - 1) as f32 / 2.0;
    (0..count).map(move |index| {
        let row = centred(index / columns, count.div_ceil(columns));
        point(46.0 * centred(index % columns, columns), 24.0 * row)
    })
}

/// What shares one hex.
#[derive(Default)]
struct Occupants {
    middle: Option<Middle>,
    markers: Vec<Marker>,
}

/// What holds the middle of a hex, and sends its markers to the rim.
#[derive(Clone, Copy)]
enum Middle {
    Counter(Side, Facing),
    Name(HighlightKind),
}

impl Middle {
    const fn facing(self) -> Facing {
        match self {
            Self::Counter(_, facing) => facing,
            Self::Name(_) => Facing::N,
        }
    }
}

impl Occupants {
    fn add_loss(&mut self, lost: u8) {
        if let Some(Marker::Loss { strength, .. }) =
            self.markers.iter_mut().find(|marker| matches!(marker, Marker::Loss { .. }))
        {
            *strength = strength.saturating_add(lost);
            return;
        }
        let side = match self.middle {
            Some(Middle::Counter(side, _)) => Some(side),
            _ => None,
        };
        self.markers.push(Marker::Loss { strength: lost, side });
    }
}

fn occupants(scene: &Scene) -> BTreeMap<Hex, Occupants> {
    let mut hexes = BTreeMap::<Hex, Occupants>::new();
    for counter in &scene.position.counters {
        hexes.entry(counter.hex).or_default().middle =
            Some(Middle::Counter(counter.side, counter.facing));
    }
    for &GeneralMarker { id, side, group, hex, attached } in &scene.position.generals {
        hexes.entry(hex).or_default().markers.push(Marker::General { id, side, group, attached });
    }
    for messenger in &scene.position.messengers {
        hexes.entry(messenger.hex).or_default().markers.push(Marker::Messenger(messenger.side));
    }
    for &Highlight { hex, kind } in scene.highlights {
        let here = hexes.entry(hex).or_default();
        // A general who is chosen or aimed at keeps his place; a hex to go to needs its name.
        let is_about_a_general = !here.markers.is_empty() && kind.is_a_ring();
        match (here.middle, kind) {
            (Some(Middle::Counter(..)), HighlightKind::Numbered(number)) => {
                here.markers.insert(0, Marker::Number(number));
            }
            (Some(Middle::Counter(..) | Middle::Name(HighlightKind::Numbered(_))), _) => {}
            _ if is_about_a_general => {}
            _ => here.middle = Some(Middle::Name(kind)),
        }
    }
    for trace in scene.traces {
        match *trace {
            Trace::Loss { hex, strength } => hexes.entry(hex).or_default().add_loss(strength),
            Trace::Destroyed { side, id, hex } => {
                hexes.entry(hex).or_default().markers.push(Marker::Destroyed { id, side });
            }
            Trace::Advance { .. }
            | Trace::Retreat { .. }
            | Trace::Shot { .. }
            | Trace::Melee { .. } => {}
        }
    }
    for objective in &scene.position.objectives {
        hexes.entry(objective.hex).or_default().markers.push(Marker::Objective(objective.held_by));
    }
    hexes
}

/// The arrow for a trace, and the hexes where it starts and ends.
fn arrow(
    trace: &Trace,
    scene: &Scene,
    taken: &BTreeMap<Hex, Occupants>,
) -> Option<([Hex; 2], Arrow)> {
    let (stroke, side, path) = match *trace {
        Trace::Advance { side, ref path } => (Stroke::Advance, side, &path[..]),
        Trace::Retreat { side, ref path } => (Stroke::Retreat, side, &path[..]),
        Trace::Shot { side, from, to } => (Stroke::Shot, side, &[from, to][..]),
        Trace::Melee { .. } | Trace::Loss { .. } | Trace::Destroyed { .. } => return None,
    };
    // One step off the board is a unit leaving the field.
    let reach = Window::new(scene.board, Frame::Whole).grown(1);
    let path: Vec<_> =
        path.iter().copied().filter(|&hex| reach.contains(hex)).take(LONGEST_PATH).collect();
    let end = path.last()?;
    let stops_short = taken.contains_key(end) || !scene.board.contains(*end);
    Some(([*path.first()?, *end], Arrow::new(stroke, side, &path, stops_short)?))
}
