//! The manual's diagrams, played out by the rules and drawn by the renderer, and its list of tests.
//!
//! `LICTOR_DRAW=1 cargo test --lib proconsul::tests::manual` draws them again into docs/images.

use std::fs;
use std::path::{Path, PathBuf};

use image::imageops::{FilterType, crop_imm, resize};

use super::*;
use crate::board::{Label, Trace};
use crate::render::{self, Frame, Highlight, HighlightKind, Renderer};
use crate::rules::Gait;
use crate::rules::engine::testing::check_citations;

fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(name)
}

struct Diagram {
    name: &'static str,
    table: Table,
    highlights: Vec<Highlight>,
    /// The rows shown, of the seven from 3 to 9.
    rows: (u32, u32),
}

fn labelled(scene: Scene, labels: &[(&str, &str)]) -> Scene {
    let label = |&(place, text): &(&str, &str)| Label { hex: hex(place), text: text.into() };
    scene.with(|it| it.info.board.labels = labels.iter().map(label).collect())
}

fn marked(kind: HighlightKind, hexes: impl IntoIterator<Item = crate::hex::Hex>) -> Vec<Highlight> {
    hexes.into_iter().map(|hex| Highlight { hex, kind }).collect()
}

fn facing() -> Diagram {
    let labels = [
        ("E6", "front"),
        ("F6", "front"),
        ("E7", "flank"),
        ("G7", "flank"),
        ("E8", "rear"),
        ("F8", "rear"),
    ];
    let table = labelled(parade("L1 legion F7 N"), &labels).start();
    Diagram { name: "facing", table, highlights: Vec::new(), rows: (6, 8) }
}

fn moves() -> Diagram {
    let table = parade("S1 spears F6 N").start();
    let choices = table.battle.choices(Side::First, &[id("S1")]);
    let highlights = choices.iter().filter_map(|choice| {
        let hex = choice.destination.map(|pose| pose.hex).filter(|&it| it != hex("F6"))?;
        let is_safe = choice.disorder == 0.0;
        let kind =
            if is_safe { HighlightKind::Destination } else { HighlightKind::RiskyDestination };
        Some(Highlight { hex, kind })
    });
    Diagram { name: "moves", highlights: highlights.collect(), table, rows: (4, 8) }
}

fn arc() -> Diagram {
    let table = parade("B1 bows F8 N").start();
    let (field, firer) = (&table.battle.field, table.stand("B1"));
    let can_hit = |&hex: &_| {
        let mut target = table.stand("B9");
        target.pose.hex = hex;
        field.aim(&firer, &target, 0).is_ok()
    };
    let highlights = marked(HighlightKind::Destination, field.board().hexes().filter(can_hit));
    Diagram { name: "arc", table, highlights, rows: (4, 8) }
}

fn flank_charge() -> Diagram {
    let red = "C1 cataphracts I5 NW, C2 cataphracts D6 NE";
    let mut table = scene(red, "W1 warband F5 S").start();
    let first = table.quietly("C1 charge W1 from G5").events.clone();
    table.answer(No, "").quietly("C2 charge W1 from E5").events.extend(first);
    let behind = table.battle.field.board().hexes().filter(|it| it.row() <= hex("F5").row());
    let highlights = marked(HighlightKind::Zone(Side::Second), behind);
    Diagram { name: "flank-charge", table, highlights, rows: (4, 6) }
}

fn support() -> Diagram {
    let mut table = scene("W1 warband F8 N", "L1 legion F5 S, B1 bows G5 S").start();
    table.quietly("W1 charge L1 from F6");
    Diagram { name: "support", table, highlights: Vec::new(), rows: (5, 8) }
}

fn retreat() -> Diagram {
    let mut table = scene("L1 foot F7 N", "H1 foot F5 S, H2 foot E4 S").start();
    table.order("L1 charge H1 from F6", A_CLEAR_WIN);
    let refuges = table.asked().answers.into_iter().filter_map(Answer::hex);
    let highlights = marked(HighlightKind::Destination, refuges);
    Diagram { name: "retreat", table, highlights, rows: (3, 7) }
}

impl Diagram {
    const WIDTH: u32 = 560;
    /// Where a zoomed map has its first row of hexes, how far apart they are, and their height.
    const TOP: u32 = 156;
    const ROW: u32 = 73;
    const HEX: u32 = 102;

    fn file(&self) -> String {
        format!("images/proconsul-{}.png", self.name)
    }

    fn draw(&self, renderer: &Renderer) {
        let charge = |event: &Event| match event {
            Event::Moved { gait: Gait::Charge, path, .. } => {
                Some(Trace::Advance { side: Side::First, path: path.clone() })
            }
            _ => None,
        };
        let scene = render::Scene {
            title: "",
            board: self.table.battle.field.board(),
            position: &self.table.battle.position(),
            traces: &Vec::from_iter(self.table.events.iter().filter_map(charge)),
            highlights: &self.highlights,
        };
        let map = renderer.draw(&scene, Frame::Zoom { centre: hex("F6"), radius: 3 });
        let (first, last) = self.rows;
        let (top, height) =
            (Self::TOP + (first - 3) * Self::ROW, (last - first) * Self::ROW + Self::HEX);
        let rows = crop_imm(&map, 0, top, map.width(), height).to_image();
        let small =
            resize(&rows, Self::WIDTH, height * Self::WIDTH / map.width(), FilterType::Triangle);
        small.save(path("docs").join(self.file())).unwrap();
    }
}

#[test]
fn every_diagram_can_be_played_and_is_in_the_manual() {
    let manual = fs::read_to_string(path("docs/players/proconsul.md")).unwrap();
    for diagram in [facing(), moves(), arc(), flank_charge(), support(), retreat()] {
        if std::env::var_os("LICTOR_DRAW").is_some() {
            diagram.draw(&Renderer::new());
        }
        assert!(manual.contains(&diagram.file()), "{}", diagram.name);
    }
}

#[test]
fn every_test_that_the_rulings_cite_exists() {
    check_citations("reference/proconsul-rulings.md", "proconsul");
}
