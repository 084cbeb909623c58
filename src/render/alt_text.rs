//! The picture in words, for a player who cannot see it.

use super::header::{round_name, standing};
use super::layout::Window;
use super::{Frame, HighlightKind, Scene};
use crate::board::{Counter, Ground, Side, Terrain, Trace};
use crate::hex::Hex;

/// Discord's limit for the description of an attachment. It is kept in UTF-16 units, the
/// strictest way of counting characters.
const LIMIT: usize = 1024;

/// The state of the battle, then as much as fits of the choices, the units, what has just happened
/// and the ground. At most 1024 characters.
pub fn alt_text(scene: &Scene, frame: Frame) -> String {
    let window = Window::new(scene.board, frame);
    let summary = summary(scene, &window, frame);
    let describe = |detail| {
        let mut lists = highlights(scene, &window);
        lists.extend(Side::BOTH.map(|side| army(scene, &window, side, detail)));
        lists.extend([melees(scene, &window), traces(scene, &window), objectives(scene, &window)]);
        let riders = scene.position.messengers.iter().filter(|it| window.contains(it.hex));
        lists.push(List::new("Messengers at", riders.map(|it| it.hex)));
        lists
    };
    let write = |lists: &[List], most| {
        lists.iter().fold(summary.clone(), |text, list| text + &list.sentence(most))
    };
    let fits = |text: &String| length(text) <= LIMIT;

    // Detail goes first, then the tails of the longest lists.
    let brief = describe(Detail::Brief);
    let mut text = Some(write(&describe(Detail::Full), usize::MAX))
        .filter(fits)
        .or_else(|| (0..=100).rev().map(|most| write(&brief, most)).find(fits))
        .unwrap_or_else(|| shortened(&summary, LIMIT));
    for list in ground(scene, &window) {
        let longer = text.clone() + &list.sentence(12);
        if fits(&longer) {
            text = longer;
        }
    }
    text
}

#[derive(Clone, Copy, PartialEq)]
enum Detail {
    Full,
    Brief,
}

struct List {
    heading: String,
    items: Vec<String>,
}

impl List {
    fn new(heading: impl Into<String>, items: impl Iterator<Item = impl ToString>) -> Self {
        Self { heading: heading.into(), items: items.map(|item| item.to_string()).collect() }
    }

    fn sentence(&self, most: usize) -> String {
        let (told, untold) = self.items.split_at(most.min(self.items.len()));
        match (told, untold.len()) {
            ([], _) => String::new(),
            (_, 0) => format!(" {}: {}.", self.heading, told.join("; ")),
            (_, more) => format!(" {}: {}; and {more} more.", self.heading, told.join("; ")),
        }
    }
}

fn length(text: &str) -> usize {
    text.encode_utf16().count()
}

/// Users' text on one line of at most this length.
fn shortened(text: &str, most: usize) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control());
    let mut line = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    if length(&line) > most {
        let mut used = 0;
        line.retain(|c| {
            used += c.len_utf16();
            used < most
        });
        line.push('…');
    }
    line
}

fn army_name(scene: &Scene, side: Side) -> String {
    shortened(&scene.position.armies[side].name, 30)
}

fn summary(scene: &Scene, window: &Window, frame: Frame) -> String {
    let Window { columns, rows } = window;
    let view = match frame {
        Frame::Whole => format!("{} by {} hexes", columns.len(), rows.len()),
        Frame::Zoom { .. } | Frame::Part { .. } => {
            let first = Hex::at(columns.start, rows.start);
            format!("close-up of hexes {first} to {}", Hex::at(columns.end - 1, rows.end - 1))
        }
    };
    let standings = Side::BOTH
        .map(|side| format!("{}: {}", army_name(scene, side), standing(scene.position, side)));
    let opening = [
        format!("Battle map: {}, {view}", shortened(scene.title, 60)),
        round_name(scene.position),
        shortened(&scene.position.headline, 100).trim_end_matches('.').to_owned(),
    ];
    let sentences = opening.into_iter().chain(standings).filter(|words| !words.is_empty());
    sentences.collect::<Vec<_>>().join(". ") + "."
}

fn highlights(scene: &Scene, window: &Window) -> Vec<List> {
    let zone = |side| (HighlightKind::Zone(side), format!("{} deploy in", army_name(scene, side)));
    let list = |(kind, heading)| {
        let marked = scene.highlights.iter().filter(|h| h.kind == kind && window.contains(h.hex));
        List::new(heading, marked.map(|highlight| highlight.hex))
    };
    let answers = scene.highlights.iter().filter_map(|highlight| match highlight.kind {
        HighlightKind::Numbered(number) if window.contains(highlight.hex) => {
            Some(format!("{number} is {}", highlight.hex))
        }
        _ => None,
    });
    let kinds = [
        (HighlightKind::Selected, "Selected".to_owned()),
        (HighlightKind::Target, "Targets".to_owned()),
        (HighlightKind::Threat, "Threatened from".to_owned()),
        (HighlightKind::Destination, "Can move to".to_owned()),
        (HighlightKind::RiskyDestination, "Would be disordered at".to_owned()),
        zone(Side::First),
        zone(Side::Second),
    ];
    [List::new("Answers", answers)].into_iter().chain(kinds.map(list)).collect()
}

fn army(scene: &Scene, window: &Window, side: Side, detail: Detail) -> List {
    let position = scene.position;
    let generals = position.generals.iter().filter(|g| g.side == side && window.contains(g.hex));
    let generals = generals.map(|general| {
        let attached = if general.attached { ", attached" } else { "" };
        format!("general {} at {}{attached}", general.id, general.hex)
    });
    let units = position.counters.iter().filter(|c| c.side == side && window.contains(c.hex));
    List::new(army_name(scene, side), units.map(|counter| unit(counter, detail)).chain(generals))
}

fn unit(counter: &Counter, detail: Detail) -> String {
    let Counter { id, hex, facing, symbol, marks, .. } = *counter;
    if detail == Detail::Brief {
        return format!("{id} at {hex}");
    }
    let ranks: Vec<_> = counter.ranks.iter().map(u8::to_string).collect();
    let marks = [
        (marks.worn, ", worn"),
        (marks.disordered, ", disordered"),
        (marks.routing, ", routing"),
        (marks.hidden, ", hidden"),
        (marks.moved, ", moved"),
        (marks.opportunity, ", on opportunity"),
    ];
    let marks: String = marks.into_iter().filter_map(|(set, word)| set.then_some(word)).collect();
    format!("{id} {} at {hex} facing {facing}, strength {}{marks}", symbol.name(), ranks.join("+"))
}

/// The id of the unit in a hex, or else the hex's name.
fn who(scene: &Scene, hex: Hex) -> String {
    let counter = scene.position.counters.iter().find(|counter| counter.hex == hex);
    counter.map_or_else(|| format!("hex {hex}"), |counter| counter.id.to_string())
}

fn melees(scene: &Scene, window: &Window) -> List {
    let melees = scene.position.melees.iter();
    let shown = melees.filter(|&&(a, b)| window.contains(a) || window.contains(b));
    List::new("Melees", shown.map(|&(a, b)| format!("{} with {}", who(scene, a), who(scene, b))))
}

fn traces(scene: &Scene, window: &Window) -> List {
    let journey = |what: &str, from: Hex, to: Hex| {
        (window.contains(from) || window.contains(to)).then(|| format!("{what} {from} to {to}"))
    };
    let told = scene.traces.iter().filter_map(|trace| match *trace {
        Trace::Advance { ref path, .. } => journey("move", *path.first()?, *path.last()?),
        Trace::Retreat { ref path, .. } => journey("retreat", *path.first()?, *path.last()?),
        Trace::Shot { from, to, .. } => journey("shot", from, to),
        Trace::Melee { hexes: [a, b] } => (window.contains(a) || window.contains(b))
            .then(|| format!("{} fought {}", who(scene, a), who(scene, b))),
        Trace::Loss { hex, strength } => {
            window.contains(hex).then(|| format!("{} lost {strength}", who(scene, hex)))
        }
        Trace::Destroyed { id, hex, .. } => {
            window.contains(hex).then(|| format!("{id} destroyed at {hex}"))
        }
    });
    List::new("Just now", told)
}

fn objectives(scene: &Scene, window: &Window) -> List {
    let shown = scene.position.objectives.iter().filter(|goal| window.contains(goal.hex));
    let told = shown.map(|objective| match objective.held_by {
        Some(side) => format!("{} held by {}", objective.hex, army_name(scene, side)),
        None => objective.hex.to_string(),
    });
    List::new("Objectives", told)
}

fn ground(scene: &Scene, window: &Window) -> Vec<List> {
    let board = scene.board;
    let hexes = |test: &dyn Fn(Ground) -> bool| -> Vec<Hex> {
        window.hexes().filter(|&hex| test(board.ground(hex))).collect()
    };
    let mut terrains = Vec::new();
    for terrain in window.hexes().map(|hex| board.terrain(hex)) {
        if terrain != Terrain::Clear && !terrains.contains(&terrain) {
            terrains.push(terrain);
        }
    }
    let mut lists = vec![List::new("Hills", hexes(&|ground| ground.height > 0).iter())];
    for terrain in terrains {
        let (initial, rest) = terrain.name().split_at(1);
        let covered = hexes(&|ground| ground.terrain == terrain);
        lists.push(List::new(initial.to_uppercase() + rest, covered.iter()));
    }
    let defences = board.defences.iter().filter(|defence| window.contains(defence.hex));
    lists.push(List::new("Defences", defences.map(|d| format!("{} {:?}", d.hex, d.side))));
    let forts = board.strongpoints.iter().filter(|&&hex| window.contains(hex));
    lists.push(List::new("Strongpoints", forts));
    lists
}
