//! `lictor check`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::error::CliError;
use super::scenario_source;
use crate::board::Side;
use crate::board::terminology::Points;
use crate::render::{Frame, Highlight, HighlightKind, Renderer, Scene};
use crate::rules::Battle;

#[derive(Debug, clap::Args)]
pub struct Check {
    /// A scenario file, or a built-in id
    file: String,
    /// Draw the opening position into this PNG file
    #[arg(long, value_name = "OUT.png")]
    map: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(self) -> Result<(), CliError> {
        let mut out = io::stdout().lock();
        let battle = match scenario_source::read(&self.file)? {
            Ok(battle) => battle,
            Err(problems) => {
                if self.json {
                    writeln!(out, "{}", json!({ "valid": false, "problems": problems }))?;
                }
                return Err(scenario_source::refusal(&self.file, &problems));
            }
        };
        if let Some(path) = &self.map {
            draw(&battle, path)?;
        }
        if self.json {
            writeln!(out, "{}", summary(&battle))?;
        } else {
            describe(&mut out, &battle)?;
        }
        Ok(())
    }
}

fn draw(battle: &Battle, path: &Path) -> Result<(), CliError> {
    // This also keeps a slip of the hand from drawing over the scenario itself.
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(CliError::at(path, "the map is a PNG, so its name must end in .png"));
    }
    let info = battle.info();
    let zone = |side| {
        let kind = HighlightKind::Zone(side);
        info.armies[side].zone.iter().map(move |&hex| Highlight { hex, kind })
    };
    let scene = Scene {
        title: &info.title,
        board: &info.board,
        position: &battle.position(),
        traces: &[],
        highlights: &Side::BOTH.into_iter().flat_map(zone).collect::<Vec<_>>(),
    };
    let png = Renderer::new().png(&scene, Frame::Whole).map_err(CliError::failed)?;
    std::fs::write(path, png).map_err(|error| CliError::at(path, error))
}

fn summary(battle: &Battle) -> serde_json::Value {
    let (info, position) = (battle.info(), battle.position());
    let army = |side| {
        let army = &info.armies[side];
        json!({
            "name": army.name,
            "groups": army.groups,
            "stands": army.units.len(),
            "breaks_at": position.armies[side].breaks_at,
        })
    };
    json!({
        "valid": true,
        "problems": [],
        "rules": battle.rules(),
        "title": info.title,
        "columns": info.board.columns(),
        "rows": info.board.rows(),
        "round_limit": info.round_limit,
        "armies": Side::BOTH.map(army),
    })
}

fn describe(out: &mut impl Write, battle: &Battle) -> io::Result<()> {
    let (info, position) = (battle.info(), battle.position());
    writeln!(out, "{}: a valid {} scenario", info.title, battle.rules().name())?;
    writeln!(out, "Board: {} by {} hexes", info.board.columns(), info.board.rows())?;
    if let Some(limit) = info.round_limit {
        writeln!(out, "Round limit: {limit}")?;
    }
    for side in Side::BOTH {
        let (army, breaks_at) = (&info.armies[side], position.armies[side].breaks_at);
        let stands = match army.units.len() {
            1 => "1 stand".to_owned(),
            count => format!("{count} stands"),
        };
        let groups = army.groups.join(", ");
        let worth = match info.words.points {
            Points::Break => format!("breaking at {breaks_at} BP lost"),
            Points::Vd => format!("breaking at {breaks_at} VD lost"),
            Points::Value => format!("{breaks_at} points"),
        };
        writeln!(out, "{}: {stands} ({groups}), {worth}", army.name)?;
    }
    Ok(())
}
