//! All that the editor shows of a file.

use std::collections::HashMap;

use itertools::Itertools;
use serde::Serialize;

use super::forms::Form;
use super::problems::{self, Problem};
use super::stands::Piece;
use super::tables::{List, Part};
use super::{Draft, fields};
use crate::board::{
    ArmyStanding, Board, Counter, GeneralMarker, ObjectiveMarker, PerSide, Position, Side, Symbol,
    UnitId,
};
use crate::hex::Hex;
use crate::rules::RuleSet;
use crate::scenario::army::{self, BuiltIn};
use crate::scenario::spelling::same;

#[derive(Debug, Serialize)]
pub struct Overview {
    #[serde(skip)]
    pub board: Board,
    #[serde(skip)]
    pub position: Position,
    #[serde(skip)]
    pub zones: PerSide<Vec<Hex>>,
    pub title: String,
    rules: &'static str,
    units: Vec<Unit>,
    /// Words under a hex.
    labels: Vec<Label>,
    pub(super) forms: Vec<Form>,
    pub(super) problems: Vec<Problem>,
    /// The kinds of entry that these rules have.
    lists: Vec<(List, &'static str)>,
    /// The built-in armies' ids and titles.
    armies: Vec<(&'static str, &'static str)>,
    example_list: &'static str,
}

#[derive(Debug, Serialize)]
struct Unit {
    id: UnitId,
    hex: Hex,
    name: String,
    is_general: bool,
    army: Side,
    group: usize,
    /// Its line of troops, or a general's own table.
    part: Option<Part>,
}

#[derive(Debug, Serialize)]
struct Label {
    hex: Hex,
    text: String,
}

impl Overview {
    /// A file that is not TOML has only its problems.
    pub fn of(text: &str) -> Self {
        let draft = Draft::parse(text).unwrap_or_else(|_| Draft(Default::default()));
        let (rules, pieces, mut board) = (draft.rules(), draft.pieces(), draft.board());
        board.strongpoints = draft.sites(List::Strongpoint).into_iter().map(|it| it.1).collect();
        let hex_of = |id| pieces.iter().find(|it| it.id == id).map(|it| it.hex);
        let forms =
            draft.all_parts().into_iter().map(|part| draft.form(part, hex_of)).collect_vec();
        let lists = [List::Defences, List::Labels].into_iter().chain(List::SPECIAL_RULES);
        Self {
            position: draft.position(&pieces),
            zones: PerSide::from_fn(|side| draft.hexes(Part::army(side), "zone")),
            title: draft.text(Part::BATTLE, "title"),
            rules: RuleSet::name(rules),
            units: pieces.iter().map(|it| draft.unit(it)).collect(),
            labels: draft.labels(hex_of).filter(|it| board.contains(it.hex)).collect(),
            problems: problems::find(text, &forms, &pieces),
            lists: lists.filter_map(|list| Some((list, fields::title(rules, list)?))).collect(),
            armies: BuiltIn::of(rules).map(|it| (it.id, it.title())).collect(),
            example_list: army::example(rules),
            forms,
            board,
        }
    }
}

impl Draft {
    fn sites(&self, list: List) -> Vec<(Part, Hex)> {
        let sites = |part| self.hexes(part, "at").into_iter().map(move |hex| (part, hex));
        self.parts(list).into_iter().flat_map(sites).unique_by(|it| it.1).collect()
    }

    fn troops_of(&self, stand: &Piece) -> Option<Part> {
        let name = self.text(stand.part, "troops");
        let mut lines = self.parts(List::Troops { army: stand.army }).into_iter();
        lines.find(|&line| same(&self.text(line, "name"), &name))
    }

    fn unit(&self, piece: &Piece) -> Unit {
        let Piece { id, hex, army, group, part } = *piece;
        let is_general = !piece.is_stand();
        let name = format!("{id} {}", self.text(part, if is_general { "name" } else { "troops" }));
        let part = if is_general { Some(part) } else { self.troops_of(piece) };
        Unit { id, hex, name, is_general, army, group, part }
    }

    fn labels(&self, hex_of: impl Fn(UnitId) -> Option<Hex>) -> impl Iterator<Item = Label> {
        let ambushes = self.parts(List::Ambush).into_iter().map(|part| (part, "Hidden".to_owned()));
        let arrivals = self.parts(List::Arrival).into_iter();
        let arrivals = arrivals.map(|part| (part, format!("Round {}", self.text(part, "round"))));
        let stands = ambushes.chain(arrivals).flat_map(|(part, text)| {
            self.ids(part, "stands").into_iter().map(move |id| (id, text.clone()))
        });
        let stands = stands.filter_map(move |(id, text)| Some(Label { hex: hex_of(id)?, text }));
        let fords = self.hexes(Part::BATTLE, "fords").into_iter();
        stands.chain(fords.map(|hex| Label { hex, text: "Ford".to_owned() })).unique_by(|it| it.hex)
    }

    fn position(&self, pieces: &[Piece]) -> Position {
        let (stands, generals): (Vec<&Piece>, Vec<_>) = pieces.iter().partition(|it| it.is_stand());
        let (mut counters, mut samples) = (Vec::new(), HashMap::new());
        for line in stands.chunk_by(|a, b| a.part == b.part) {
            let sample = self.troops_of(line[0]).and_then(|troops| {
                samples
                    .entry((line[0].army, troops.index))
                    .or_insert_with(|| self.counter(troops))
                    .clone()
            });
            let (symbol, ranks) =
                sample.map_or((Symbol::HeavyInfantry, vec![0]), |it| (it.symbol, it.ranks));
            let facing = self.facing_of(line[0]);
            counters.extend(line.iter().map(|stand| Counter {
                id: stand.id,
                side: stand.army,
                group: stand.group as u8,
                symbol,
                hex: stand.hex,
                facing,
                ranks: ranks.clone(),
                marks: Default::default(),
            }));
        }
        let general = |it: &&Piece| GeneralMarker {
            id: it.id,
            side: it.army,
            group: it.group as u8,
            hex: it.hex,
            attached: false,
        };
        let name = |side| self.text(Part::army(side), "name");
        let objective = |(part, hex)| ObjectiveMarker {
            hex,
            held_by: Side::BOTH
                .into_iter()
                .find(|&it| same(&name(it), &self.text(part, "held_by"))),
        };
        let army = |side| ArmyStanding {
            name: name(side),
            groups: Vec::new(),
            lost: 0,
            breaks_at: 0,
            ground: 0,
        };
        Position {
            round: 0,
            round_limit: None,
            words: Default::default(),
            headline: String::new(),
            spotlight: None,
            armies: PerSide::from_fn(army),
            counters,
            generals: generals.iter().map(general).collect(),
            melees: Vec::new(),
            objectives: self.sites(List::Objective).into_iter().map(objective).collect(),
            messengers: Vec::new(),
        }
    }
}
