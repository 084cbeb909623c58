//! Where each piece goes on the map, and what lies over what.

use std::collections::BTreeMap;

use super::art::{Arrow, Badge, Face, Look, Marker, Size, Stroke};
use super::canvas::Canvas;
use super::geometry::{ORIGIN, Point, centre, point};
use super::layout::{Layout, Window};
use super::marker_placement::{MarkerPlacement, Patch, Worth};
use super::{Frame, Highlight, HighlightKind, Scene};
use crate::board::{Counter, GeneralMarker, Side, Trace};
use crate::hex::{Facing, Hex};

/// Longer than any move, and a bound on the work that a damaged record can cause.
const LONGEST_PATH: usize = 100;
/// How far arrows may stray outside the hexes, in map units.
const ARROW_BLEED: f32 = 4.0;
/// In one hex: every general of an army, and a few more.
const MAX_MARKERS: usize = 12;
/// In degrees from a counter's facing.
const REAR: f32 = 180.0;

pub fn stamp(canvas: &mut Canvas, layout: &Layout, scene: &Scene) {
    let Scene { position, highlights, .. } = *scene;
    let occupants = occupants(scene);
    let arrows: Vec<_> = scene.traces.iter().filter_map(|t| arrow(t, scene, &occupants)).collect();
    let mut map = Map { canvas, layout, crowd: MarkerPlacement::default() };

    let (rings, washes): (Vec<&Highlight>, Vec<_>) = highlights.iter().partition(|highlight| {
        matches!(highlight.kind, HighlightKind::Selected | HighlightKind::Target)
    });
    for highlight in washes {
        map.place(Look::Highlight(highlight.kind), highlight.hex, ORIGIN);
    }
    for objective in &position.objectives {
        map.place(Look::ObjectiveRing, objective.hex, ORIGIN);
    }
    // Shafts pass under the counters and heads stop at their edges, so no arrow hides an id.
    for ([start, _], arrow) in &arrows {
        map.place_arrow(Look::Shaft(arrow.clone()), *start);
    }
    // A ring lies over the neighbours but under its own counter, whose point must show.
    let (ringed, plain): (Vec<&Counter>, Vec<_>) = (position.counters.iter())
        .partition(|counter| rings.iter().any(|ring| ring.hex == counter.hex));
    plain.into_iter().for_each(|counter| map.place_counter(counter));
    for ring in rings {
        map.place(Look::Highlight(ring.kind), ring.hex, ORIGIN);
    }
    ringed.into_iter().for_each(|counter| map.place_counter(counter));
    for (ends, arrow) in arrows {
        map.place_arrowhead(arrow, ends);
    }
    for &(a, b) in &position.melees {
        map.place_melee(a, b);
    }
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
}

struct Map<'a, 'b> {
    canvas: &'a mut Canvas<'b>,
    layout: &'a Layout,
    crowd: MarkerPlacement,
}

impl Map<'_, '_> {
    fn shows(&self, hex: Hex) -> bool {
        self.layout.window.contains(hex)
    }

    fn place(&mut self, look: Look, hex: Hex, offset: Point) {
        if self.shows(hex) {
            self.canvas.stamp(look, self.layout.pixel(hex, offset), self.layout.scale());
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

    /// An arrow may come from out of sight.
    fn place_arrow(&mut self, look: Look, start: Hex) {
        let (clip, at) = (self.layout.map_area(ARROW_BLEED), self.layout.pixel(start, ORIGIN));
        self.canvas.stamp_within(clip, look, at, self.layout.scale());
    }

    fn place_arrowhead(&mut self, arrow: Arrow, [start, end]: [Hex; 2]) {
        let middle = centre(start) + arrow.head() - centre(end);
        self.reserve(end, middle, point(16.0, 16.0), Worth::Detail);
        self.place_arrow(Look::Arrowhead(arrow), start);
    }

    fn place_melee(&mut self, a: Hex, b: Hex) {
        let (shown, other) = if self.shows(a) { (a, b) } else { (b, a) };
        if self.shows(shown) && shown.neighbours().contains(&other) {
            let hexside = (centre(other) - centre(shown)) * 0.5;
            self.reserve(shown, hexside, point(19.0, 19.0), Worth::Print);
            self.place(Look::Melee, shown, hexside);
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
    for &Highlight { hex, kind } in scene.highlights {
        let here = hexes.entry(hex).or_default();
        // A general who is chosen or aimed at keeps his place; a hex to go to needs its name.
        let is_about_a_general = !here.markers.is_empty()
            && matches!(kind, HighlightKind::Selected | HighlightKind::Target);
        if !is_about_a_general && !matches!(here.middle, Some(Middle::Counter(..))) {
            here.middle = Some(Middle::Name(kind));
        }
    }
    for trace in scene.traces {
        match *trace {
            Trace::Loss { hex, strength } => hexes.entry(hex).or_default().add_loss(strength),
            Trace::Destroyed { side, id, hex } => {
                hexes.entry(hex).or_default().markers.push(Marker::Destroyed { id, side });
            }
            Trace::Advance { .. } | Trace::Retreat { .. } | Trace::Shot { .. } => {}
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
        Trace::Loss { .. } | Trace::Destroyed { .. } => return None,
    };
    // One step off the board is a unit leaving the field.
    let reach = Window::new(scene.board, Frame::Whole).grown(1);
    let path: Vec<_> =
        path.iter().copied().filter(|&hex| reach.contains(hex)).take(LONGEST_PATH).collect();
    let end = path.last()?;
    let stops_short = taken.contains_key(end) || !scene.board.contains(*end);
    Some(([*path.first()?, *end], Arrow::new(stroke, side, &path, stops_short)?))
}
