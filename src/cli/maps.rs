//! Maps as files.

use std::fs;
use std::path::Path;

use super::failure::Failure;
use crate::board::Position;
use crate::record::{Entry, Record};
use crate::render::{Frame, Renderer, Scene};
use crate::report::traces;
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
pub fn write_all(record: &Record, folder: &Path) -> Result<usize, Failure> {
    fs::create_dir_all(folder).map_err(|cause| Failure::at(folder, cause))?;
    let (renderer, mut count) = (Renderer::new(), 0);
    for chapter in record.log().chapters() {
        if let Some(position) = chapter.last().and_then(|entry| entry.position.as_ref()) {
            count += 1;
            write(
                &renderer,
                &record.setting,
                &chapter,
                position,
                &folder.join(format!("{count:03}.png")),
            )?;
        }
    }
    Ok(count)
}
