//! Bringing in an army list.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use itertools::Itertools;
use serde::Deserialize;

use super::tables::{List, Part};
use super::{Draft, EditError, troops};
use crate::board::Side;
use crate::hex::Facing;
use crate::scenario::LONGEST_NAME;
use crate::scenario::army::{self, BuiltIn};
use crate::scenario::pick_up::{self, Force, Mismatch};
use crate::scenario::spelling::same;
use crate::scenario::text::Undecodable;

#[derive(Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    BuiltIn(String),
    Text(String),
    /// In base 64.
    File(String),
}

fn shortened(name: &str, room: usize) -> String {
    name.chars().take(LONGEST_NAME - room).collect::<String>().trim().to_owned()
}

impl Draft {
    /// Gives the list's warnings.
    pub fn bring(&mut self, army: Side, source: &Source) -> Result<Vec<String>, EditError> {
        let rules = self.rules();
        let bytes = match source {
            Source::BuiltIn(id) => BuiltIn::find(rules, id).ok_or(EditError::Missing)?.text.into(),
            Source::Text(text) => text.clone().into_bytes(),
            Source::File(file) => STANDARD.decode(file).map_err(|_| Undecodable::NotText)?,
        };
        let list = army::read(&bytes, rules)?;
        let warnings = list.warnings.iter().map(ToString::to_string).collect();
        let enemy = self.text(Part::army(army.enemy()), "name");
        if let Some(title) =
            list.title.as_deref().map(|it| shortened(it, 0)).filter(|it| !same(it, &enemy))
        {
            self.fill_in(Part::army(army), "name", &title)?;
        }
        let old = self.pieces().into_iter().filter(|it| it.army == army);
        self.remove_stands(&old.map(|it| it.id).collect_vec())?;
        self.unset(Part::army(army), "group")?;
        self.unset(Part::army(army), "troops")?;
        self.draw_up(army, &Force::of(list, "Army"))?;
        Ok(warnings)
    }

    /// As for a pick-up game, but clear of whatever is in the way, and within its zone.
    fn draw_up(&mut self, army: Side, force: &Force) -> Result<(), EditError> {
        let (board, zone) = (self.board(), self.hexes(Part::army(army), "zone"));
        let setup = pick_up::draw_up(board.clone(), force).map_err(|cause| match cause {
            Mismatch::NoRoom(_) => EditError::NoRoom,
            _ => cause.into(),
        })?;
        let edge = match self.facing(Part::army(army)) {
            Some(Facing::S | Facing::SE | Facing::SW) => Side::Second,
            _ => Side::First,
        };
        for name in &setup.info.armies[edge].groups {
            self.add_group(army, Some(name))?;
        }
        let (mut pieces, mut lines) = (self.pieces(), Vec::new());
        for unit in setup.units.iter().filter(|it| it.group.side == edge) {
            let kind = (setup.info.unit_name(unit.id), unit.troops, unit.is_block);
            if lines.iter().all(|(known, _)| *known != kind) {
                let numbered = (2..).map(|number| format!("{} {number}", shortened(kind.0, 3)));
                let mut names = [shortened(kind.0, 0)].into_iter().chain(numbered);
                let is_free =
                    |name: &String| lines.iter().all(|(_, it): &(_, String)| !same(it, name));
                let name = names.find(is_free).unwrap_or_default();
                self.push(List::Troops { army }, troops::line(&name, unit.troops, unit.is_block))?;
                lines.push((kind, name));
            }
            let name = lines.iter().find(|(known, _)| *known == kind).map_or("", |it| &it.1);
            let free = board
                .hexes()
                .filter(|&hex| board.is_passable(hex) && pieces.iter().all(|it| it.hex != hex));
            let hex = free.min_by_key(|hex| (!zone.contains(hex), hex.distance(unit.pose.hex)));
            let (hex, group) = (hex.ok_or(EditError::NoRoom)?, unit.group.index.into());
            self.add_stand((army, group), name, hex, &mut pieces)?;
            if setup.generals.iter().any(|it| it.group == unit.group && it.hex == unit.pose.hex) {
                self.add_general(army, group, hex)?;
                pieces = self.pieces();
            }
        }
        Ok(())
    }
}
