//! Placing stands and generals, and forming them into groups.

use itertools::Itertools;

use super::lists::write_hexes;
use super::tables::{List, Part, inline};
use super::{Draft, EditError, MAX_STANDS};
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex};
use crate::rules::RuleSet;
use crate::scenario::spelling::same;

/// `G` is for generals, and `I` and `O` would be read as digits.
const LETTERS: &str = "ABCDEFHJKLMNPQRSTUVWXYZ";

/// A stand or a general.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub id: UnitId,
    pub hex: Hex,
    pub army: Side,
    pub group: usize,
    /// The line that lists it.
    pub part: Part,
}

impl Piece {
    pub const fn is_stand(&self) -> bool {
        matches!(self.part.list, List::Stands { .. })
    }

    pub const fn group_part(&self) -> Part {
        List::Group { army: self.army }.at(self.group)
    }
}

/// The first id with these letters that no piece has.
fn free_id(letters: &str, pieces: &[Piece]) -> Option<UnitId> {
    let mut ids = (1..=99).filter_map(|number| format!("{letters}{number}").parse().ok());
    ids.find(|&id| pieces.iter().all(|piece| piece.id != id))
}

fn letters(id: UnitId) -> String {
    id.to_string().replace(|c: char| c.is_ascii_digit(), "")
}

impl Draft {
    /// A line whose ids and hexes do not pair up is left out, so that no edit shortens it.
    pub fn pieces(&self) -> Vec<Piece> {
        let groups = Side::BOTH.into_iter().flat_map(|army| {
            self.parts(List::Group { army }).into_iter().map(move |group| (army, group.index))
        });
        let lines = groups.flat_map(|(army, group)| {
            let lists = [List::Stands { army, group }, List::General { army, group }];
            lists.into_iter().flat_map(|list| self.parts(list)).map(move |part| (army, group, part))
        });
        let mut pieces = Vec::new();
        for (army, group, part) in lines {
            let (ids, hexes) = (self.ids(part, "id"), self.hexes(part, "at"));
            if ids.len() == hexes.len() && pieces.len() <= 2 * MAX_STANDS {
                let piece = |(id, hex)| Piece { id, hex, army, group, part };
                pieces.extend(ids.into_iter().zip(hexes).map(piece));
            }
        }
        pieces
    }

    pub fn stands(&self, ids: &[UnitId]) -> Vec<Piece> {
        self.pieces().into_iter().filter(|it| it.is_stand() && ids.contains(&it.id)).collect()
    }

    fn group_facing(&self, army: Side, group: usize) -> Option<Facing> {
        self.facing(List::Group { army }.at(group)).or_else(|| self.facing(Part::army(army)))
    }

    pub fn facing_of(&self, piece: &Piece) -> Facing {
        let facing = self.facing(piece.part).or_else(|| self.group_facing(piece.army, piece.group));
        facing.unwrap_or(Facing::N)
    }

    fn write_line<'a>(
        &mut self,
        line: Part,
        pieces: impl IntoIterator<Item = &'a Piece>,
    ) -> Result<(), EditError> {
        let (ids, hexes): (Vec<_>, Vec<_>) = pieces.into_iter().map(|it| (it.id, it.hex)).unzip();
        self.set(line, "id", UnitId::list(&ids))?;
        self.set(line, "at", write_hexes(&hexes))
    }

    fn write_facing(&mut self, line: Part, facing: Facing) -> Result<(), EditError> {
        match line.list {
            List::Stands { army, group } if self.group_facing(army, group) == Some(facing) => {
                self.unset(line, "facing")
            }
            _ => self.set(line, "facing", facing.to_string()),
        }
    }

    /// Splits lines until these stands share none with others. Gives a stand of each of their lines,
    /// the last line first, so that removing one does not move the rest.
    fn set_apart(&mut self, ids: &[UnitId]) -> Result<Vec<Piece>, EditError> {
        for line in self.pieces().chunk_by(|a, b| a.part == b.part) {
            let (chosen, others): (Vec<&Piece>, Vec<_>) =
                line.iter().partition(|it| ids.contains(&it.id));
            if !chosen.is_empty() && !others.is_empty() {
                let part = line[0].part;
                let copy = self.push(part.list, self.copy(part)?)?;
                self.write_line(part, others)?;
                self.write_line(copy, chosen)?;
            }
        }
        Ok(self.stands(ids).into_iter().rev().dedup_by(|a, b| a.part == b.part).collect())
    }

    /// It joins a line of the same troops, if its group has one. Troops of one name share a letter.
    pub fn add_stand(
        &mut self,
        (army, group): (Side, usize),
        troops: &str,
        hex: Hex,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), EditError> {
        if pieces.iter().filter(|it| it.is_stand()).count() >= MAX_STANDS {
            return Err(EditError::TooManyStands);
        }
        let is_alike = |it: &&Piece| it.army == army && same(&self.text(it.part, "troops"), troops);
        let alike = pieces.iter().filter(is_alike).collect_vec();
        let initials = troops.split_whitespace().rev().filter_map(|word| word.chars().next());
        let initials = initials.chain(troops.chars()).chain(LETTERS.chars());
        let all = initials
            .map(|c| c.to_ascii_uppercase())
            .filter(|&c| LETTERS.contains(c))
            .map(String::from);
        let unused = all.clone().filter(|it| pieces.iter().all(|piece| letters(piece.id) != *it));
        let mut liked = alike.iter().map(|it| letters(it.id)).chain(unused).chain(all);
        let id = liked.find_map(|it| free_id(&it, pieces)).ok_or(EditError::TooManyStands)?;
        let line =
            alike.iter().find(|it| it.group == group && self.value(it.part, "facing").is_none());
        let part = match line {
            Some(line) => line.part,
            None => {
                let keys = [("id", "".into()), ("troops", troops.into()), ("at", "".into())];
                self.push(List::Stands { army, group }, inline(keys))?
            }
        };
        pieces.push(Piece { id, hex, army, group, part });
        self.write_line(part, pieces.iter().filter(|it| it.part == part))
    }

    pub fn add_group(&mut self, army: Side, name: Option<&str>) -> Result<Part, EditError> {
        let list = List::Group { army };
        let taken = self.parts(list).into_iter().map(|it| self.text(it, "name")).collect_vec();
        let numbered = (taken.len() + 1..).map(|number| format!("Group {number}"));
        let mut names = name.map(String::from).into_iter().chain(numbered);
        let name = names.find(|name| !taken.contains(name)).unwrap_or_default();
        self.push(list, inline([("name", name.into())]))
    }

    pub fn add_general(&mut self, army: Side, group: usize, hex: Hex) -> Result<(), EditError> {
        let id = free_id("G", &self.pieces()).ok_or(EditError::Full)?.to_string();
        let keys = [("id", id.into()), ("name", "General".into()), ("at", hex.to_string().into())];
        self.set(List::Group { army }.at(group), "general", inline(keys))
    }

    /// Each joins the group of the nearest stand.
    pub fn place(&mut self, army: Side, troops: usize, hexes: &[Hex]) -> Result<(), EditError> {
        let name =
            Some(self.text(List::Troops { army }.at(troops), "name")).filter(|it| !it.is_empty());
        let (name, board, mut pieces) =
            (name.ok_or(EditError::Missing)?, self.board(), self.pieces());
        for &hex in hexes.iter().filter(|&&hex| board.contains(hex)).unique() {
            if pieces.iter().any(|it| it.hex == hex && (it.is_stand() || it.army != army)) {
                continue;
            }
            if self.parts(List::Group { army }).is_empty() {
                self.add_group(army, Some("Centre"))?;
            }
            let nearest =
                pieces.iter().filter(|it| it.army == army).min_by_key(|it| it.hex.distance(hex));
            self.add_stand((army, nearest.map_or(0, |it| it.group)), &name, hex, &mut pieces)?;
        }
        self.settle_groups(army)
    }

    /// A general goes with the stand in his hex. One stand changes places with another.
    pub fn slide(&mut self, ids: &[UnitId], from: Hex, to: Hex) -> Result<(), EditError> {
        let (board, before, stands) = (self.board(), self.pieces(), self.stands(ids));
        let goes =
            |it: &Piece| ids.contains(&it.id) || stands.iter().any(|stand| stand.hex == it.hex);
        let is_swap = matches!(stands[..], [only] if only.hex == from)
            && before.iter().any(|it| it.is_stand() && it.hex == to);
        let mut after = before.clone();
        for piece in &mut after {
            if goes(piece) {
                piece.hex = piece.hex.slid(from, to);
                board.contains(piece.hex).then_some(()).ok_or(EditError::OffBoard(piece.id))?;
            } else if is_swap && piece.hex == to {
                piece.hex = from;
            }
        }
        let moved = after.iter().zip(&before).filter(|(now, was)| now.hex != was.hex);
        let moved = moved.map(|(now, _)| now).collect_vec();
        for piece in &moved {
            let clashes = |it: &&Piece| {
                (it.id != piece.id && it.hex == piece.hex)
                    && (it.army != piece.army || (it.is_stand() && piece.is_stand()))
            };
            if let Some(other) = after.iter().find(clashes) {
                return Err(EditError::InTheWay(other.id));
            }
            self.write_line(piece.part, after.iter().filter(|it| it.part == piece.part))?;
        }
        moved.iter().map(|it| it.army).unique().try_for_each(|army| self.settle_groups(army))
    }

    pub fn turn(&mut self, ids: &[UnitId], facing: Facing) -> Result<(), EditError> {
        self.set_apart(ids)?.iter().try_for_each(|line| self.write_facing(line.part, facing))
    }

    pub fn regroup(&mut self, ids: &[UnitId], group: Option<usize>) -> Result<(), EditError> {
        let army = self.stands(ids).first().ok_or(EditError::Missing)?.army;
        let target = group.map_or_else(|| self.add_group(army, None).map(|it| it.index), Ok)?;
        for line in self.set_apart(ids)?.iter().filter(|it| it.army == army && it.group != target) {
            let copy = self.push(List::Stands { army, group: target }, self.copy(line.part)?)?;
            self.write_facing(copy, self.facing_of(line))?;
            self.remove(line.part)?;
        }
        self.settle_groups(army)
    }

    pub fn remove_stands(&mut self, ids: &[UnitId]) -> Result<(), EditError> {
        let lines = self.set_apart(ids)?;
        lines.iter().try_for_each(|line| self.remove(line.part))?;
        self.forget_stands(ids)?;
        lines.iter().map(|it| it.army).unique().try_for_each(|army| self.settle_groups(army))
    }

    /// Drops the groups that have no stands, and gives the rest the generals that a file needs.
    pub fn settle_groups(&mut self, army: Side) -> Result<(), EditError> {
        let is_one_to_a_group = self.rules() == RuleSet::Proconsul;
        if !is_one_to_a_group {
            self.list_general_with_his_stand(army)?;
        }
        for group in self.parts(List::Group { army }).into_iter().rev() {
            if self.parts(List::Stands { army, group: group.index }).is_empty() {
                self.remove(group)?;
            }
        }
        let (pieces, groups) = (self.pieces(), self.parts(List::Group { army }));
        let is_led =
            |draft: &Self, group| draft.table(List::General { army, group }.at(0)).is_some();
        for group in groups.iter().map(|it| it.index) {
            let has_one = is_led(self, group)
                || (!is_one_to_a_group && groups.iter().any(|it| is_led(self, it.index)));
            let stands =
                pieces.iter().filter(|it| (it.army, it.group) == (army, group)).collect_vec();
            if let Some(middle) = stands.get(stands.len() / 2).filter(|_| !has_one) {
                self.add_general(army, group, middle.hex)?;
            }
        }
        Ok(())
    }

    /// If he is alone and his group has gone, with the nearest stand's.
    fn list_general_with_his_stand(&mut self, army: Side) -> Result<(), EditError> {
        let pieces = self.pieces().into_iter().filter(|it| it.army == army);
        let (stands, generals): (Vec<_>, Vec<_>) = pieces.partition(Piece::is_stand);
        let [general] = generals[..] else { return Ok(()) };
        let has_group = stands.iter().any(|it| it.group == general.group);
        let nearest = stands.iter().min_by_key(|it| it.hex.distance(general.hex));
        match nearest
            .filter(|it| it.group != general.group && (it.hex == general.hex || !has_group))
        {
            Some(stand) => {
                self.set(stand.group_part(), "general", self.copy(general.part)?)?;
                self.remove(general.part)
            }
            None => Ok(()),
        }
    }
}
