//! Maps as files.

use std::fs;
use std::path::Path;

use super::failure::Failure;
use crate::board::Position;
use crate::record::{Entry, Record};
use crate::render::{Frame, Renderer, Scene};
use crate::report::{scenes, traces, traces_of};
use crate::rules::Setting;

/// Draws `position`, with arrows for the entries that led to it.
pub fn write(
    renderer: &Renderer,
    setting: &Setting,
    entries: &[&Entry],
    position: &Position,
    path: &Path,
) -> Result<(), Failure> {
    let traces = &traces(setting, entries, position);
    let scene =
        Scene { title: &setting.title, board: &setting.board, position, traces, highlights: &[] };
    let png = renderer.png(&scene, Frame::Whole).map_err(Failure::failed)?;
    fs::write(path, png).map_err(|cause| Failure::at(path, cause))
}

/// Every map of a battle, as `001.png` and on. Gives their number.
pub fn write_all(renderer: &Renderer, record: &Record, folder: &Path) -> Result<usize, Failure> {
    fs::create_dir_all(folder).map_err(|cause| Failure::at(folder, cause))?;
    let moments = record.moments();
    let traces = traces_of(record, &moments);
    let name = |number: usize| folder.join(format!("{number:03}.png"));
    for (number, scene) in (1..).zip(scenes(record, &moments, &traces)) {
        let png = renderer.png(&scene, Frame::Whole).map_err(Failure::failed)?;
        fs::write(name(number), png).map_err(|cause| Failure::at(&name(number), cause))?;
    }
    let after = name(moments.len() + 1);
    if after.exists() {
        eprintln!("warning: {} and any maps after it are not of this battle", after.display());
    }
    Ok(moments.len())
}
