//! `[[ambush]]` and `[[arrival]]`, which are the same under every rule set.

use super::armies::{Army, Generals, Keys, Stand};
use super::document::{Table, Value};
use super::places::{self, Edge};
use crate::board::{Board, PerSide, Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Entrance, Withheld, take_linked};

pub const KEYS: [&str; 2] = ["ambush", "arrival"];

struct Force<'a> {
    entry: Value<'a>,
    side: Side,
    withheld: Withheld,
    /// Every hex in which it could be hiding.
    hiding_places: Vec<Hex>,
}

struct Reader<'r, 'a> {
    armies: &'r PerSide<Army<'a>>,
    board: &'r Board,
    forces: Vec<Force<'a>>,
}

pub fn read<'a>(
    top: &Table<'a>,
    armies: &PerSide<Army<'a>>,
    board: &Board,
    last_round: u16,
    keys: &Keys,
) -> Vec<Withheld> {
    let mut reader = Reader { armies, board, forces: Vec::new() };
    for entry in top.list("ambush", Withheld::MAX / 2) {
        reader.ambush(entry);
    }
    for entry in top.list("arrival", Withheld::MAX / 2) {
        reader.arrival(entry, last_round);
    }
    for force in &reader.forces {
        reader.check_room(force).and_then(|()| reader.check_sight(force, keys));
        reader.check_army(force, keys);
    }
    reader.forces.into_iter().map(|force| force.withheld).collect()
}

impl<'r, 'a> Reader<'r, 'a> {
    fn is_withheld(&self, id: UnitId) -> bool {
        self.forces.iter().any(|force| force.withheld.units.contains(&id))
    }

    /// Of one army, each named once, and in no other force.
    fn stands(&self, table: &Table) -> Option<Vec<&'r Stand<'a>>> {
        let value = table.need("stands", "\"M1-M3\"")?;
        let mut stands: Vec<&Stand> = Vec::new();
        for id in places::ids(value)? {
            let mut all = self.armies.0.iter().flat_map(|army| &army.stands);
            let Some(stand) = all.find(|stand| stand.id == id) else {
                if self.armies.0.iter().all(|army| army.is_whole) {
                    let how = "Name stands only. A group's general goes with its stands.";
                    value.report(format_args!("there is no stand {id}"), how);
                }
                return None;
            };
            if self.is_withheld(id) || stands.iter().any(|other| other.id == id) {
                let cause = format_args!("{id} is named twice as hidden or late");
                return value.refuse(cause, "Name it in one ambush or arrival.");
            } else if stands.iter().any(|other| other.group.side != stand.group.side) {
                return value.refuse("these stands are of both armies", "Give each its own table.");
            }
            stands.push(stand);
        }
        Some(stands)
    }

    fn add(&mut self, entry: Value<'a>, stands: &[&Stand], places: Vec<Hex>, entrance: Entrance) {
        let hiding_places = match entrance {
            Entrance::Ambush if places.is_empty() => stands.iter().map(|it| it.pose.hex).collect(),
            Entrance::Ambush => places.clone(),
            _ => Vec::new(),
        };
        let withheld =
            Withheld { units: stands.iter().map(|it| it.id).collect(), places, entrance };
        self.forces.push(Force { entry, side: stands[0].group.side, withheld, hiding_places });
    }

    fn ambush(&mut self, entry: Value<'a>) -> Option<()> {
        let table = entry.table("this ambush", &["stands", "at"])?;
        let (stands, mut places) = (self.stands(&table), Vec::new());
        if let Some(at) = table.get("at") {
            places = places::area(at, self.board)?;
            places.iter().try_for_each(|&hex| places::passable(at, hex, self.board).map(drop))?;
        }
        let (stands, earlier) = (stands?, self.forces.iter().map(|force| &force.withheld));
        let hidden = stands.len() + earlier.clone().map(|it| it.units.len()).sum::<usize>();
        let hexes = places.len() + earlier.map(|it| it.places.len()).sum::<usize>();
        if hidden > Withheld::MAX_HIDDEN || hexes > Withheld::MAX_PLACES {
            let (stands, hexes) = (Withheld::MAX_HIDDEN, Withheld::MAX_PLACES);
            let limit = format_args!("Together they may have {stands} stands and {hexes} hexes.");
            return entry.refuse("the ambushes are too large", limit);
        }
        self.add(entry, &stands, places, Entrance::Ambush);
        Some(())
    }

    fn arrival(&mut self, entry: Value<'a>, last_round: u16) -> Option<()> {
        let table = entry.table("this arrival", &["stands", "round", "edges", "flank_march"])?;
        let stands = self.stands(&table);
        let round = table.need("round", "3").and_then(|round| round.number(1..=last_round));
        let is_flank_march = table.get("flank_march").and_then(Value::flag).unwrap_or(false);
        let (edges, stands) = (table.need("edges", "\"W, E\"")?, stands?);
        let (places, round) = (self.entries(edges, stands[0].pose.hex)?, round?);
        let entrance = match is_flank_march {
            true => Entrance::FlankMarch { round },
            false => Entrance::Arrival { round },
        };
        self.add(entry, &stands, places, entrance);
        Some(())
    }

    /// On each edge named, the hex that is most nearly level with `listed`.
    fn entries(&self, edges: Value, listed: Hex) -> Option<Vec<Hex>> {
        let (board, mut entries) = (self.board, Vec::new());
        let (right, bottom) = (i16::from(board.columns()) - 1, i16::from(board.rows()) - 1);
        for edge in places::edges(edges)? {
            let (is_on_edge, level): (&dyn Fn(Hex) -> bool, _) = match edge {
                Edge::North => (&|hex| hex.row() == 0, Hex::at(listed.column(), 0)),
                Edge::South => (&|hex| hex.row() == bottom, Hex::at(listed.column(), bottom)),
                Edge::West => (&|hex| hex.column() == 0, Hex::at(0, listed.row())),
                Edge::East => (&|hex| hex.column() == right, Hex::at(right, listed.row())),
            };
            let open = board.hexes().filter(|&hex| is_on_edge(hex) && board.is_passable(hex));
            let Some(hex) = open.min_by_key(|hex| hex.distance(level)) else {
                return edges.refuse("one of these edges is all impassable", "Choose another.");
            };
            entries.extend((!entries.contains(&hex)).then_some(hex));
        }
        Some(entries)
    }

    /// Wherever its owner points, the whole ambush fits there.
    fn check_room(&self, force: &Force) -> Option<()> {
        let mut places = force.withheld.places.clone();
        while force.withheld.is_ambush() && !places.is_empty() {
            let place = take_linked(&mut places, |a, b| a.distance(*b) == 1);
            let shares = |other: &&Force| other.hiding_places.iter().any(|it| place.contains(it));
            let stands: usize =
                self.forces.iter().filter(shares).map(|it| it.withheld.units.len()).sum();
            if stands > place.len() {
                let (hex, room) = (place[0], place.len());
                let cause =
                    format_args!("{stands} stands can hide at {hex}, which has room for {room}");
                return force.entry.refuse(cause, "Add hexes beside it, or leave it out.");
            }
        }
        Some(())
    }

    fn check_sight(&self, force: &Force, keys: &Keys) -> Option<()> {
        let enemy = &self.armies[force.side.enemy()];
        let stands = enemy.stands.iter().filter(|stand| !self.is_withheld(stand.id));
        let is_present = |group| stands.clone().any(|stand| stand.group == group);
        let generals = enemy.generals.iter().filter(|general| is_present(general.group));
        let ambushes = self.forces.iter().filter(|other| other.side != force.side);
        let lookouts: Vec<Hex> = (stands.clone().map(|stand| stand.pose.hex))
            .chain(generals.map(|general| general.hex))
            .chain(enemy.zone.iter().copied())
            .chain(ambushes.flat_map(|other| other.hiding_places.iter().copied()))
            .collect();
        for &hex in &force.hiding_places {
            if let Some(from) = lookouts.iter().find(|&&it| (keys.can_spot)(self.board, it, hex)) {
                let cause = format_args!("the ambush at {hex} can be seen by an enemy at {from}");
                let how = "Hide it deep in a wood, or behind a wood, a village or a hill.";
                return force.entry.refuse(cause, how);
            }
        }
        Some(())
    }

    fn check_army(&self, force: &Force, keys: &Keys) {
        let army = &self.armies[force.side];
        let is_escort = |hex| {
            let mut stands = army.stands.iter().filter(|it| force.withheld.units.contains(&it.id));
            keys.generals == Generals::OneToAnArmy && stands.any(|stand| stand.pose.hex == hex)
        };
        if army.is_whole && army.stands.iter().all(|stand| self.is_withheld(stand.id)) {
            force.entry.report("this leaves its army no stand on the map", "Leave one there.");
        } else if let Some(general) = army.generals.iter().find(|general| is_escort(general.hex)) {
            let cause = format_args!("{} is with one of these stands", general.id);
            force.entry.report(cause, "An army's only general starts on the map. Move him.");
        }
    }
}
