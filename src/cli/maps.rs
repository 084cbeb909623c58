//! Maps as files.

use std::fs;
use std::path::Path;

use super::error::CliError;
use crate::app::Map;
use crate::record::Record;
use crate::render::{Frame, Renderer};
use crate::report::{scenes, traces_of};

#[derive(Clone, Copy)]
pub enum Framing {
    Whole,
    /// As they are posted in Discord.
    Close,
}

/// Every map of a battle, as `001.png` and on. Gives their number.
pub fn write_all(
    renderer: &Renderer,
    record: &Record,
    framing: Framing,
    folder: &Path,
) -> Result<usize, CliError> {
    fs::create_dir_all(folder).map_err(|cause| CliError::at(folder, cause))?;
    let moments = record.moments();
    let traces = traces_of(record, &moments);
    let name = |number: usize| folder.join(format!("{number:03}.png"));
    for (number, (scene, moment)) in
        (1..).zip(scenes(record, &moments, &traces).into_iter().zip(&moments))
    {
        let frame = match framing {
            Framing::Whole => Frame::Whole,
            Framing::Close => {
                Map::of_activation(&record.info, &moment.entries, moment.position.clone()).frame
            }
        };
        let png = renderer.png(&scene, frame).map_err(CliError::failed)?;
        fs::write(name(number), png).map_err(|cause| CliError::at(&name(number), cause))?;
    }
    let after = name(moments.len() + 1);
    if after.exists() {
        eprintln!("warning: {} and any maps after it are not of this battle", after.display());
    }
    Ok(moments.len())
}
