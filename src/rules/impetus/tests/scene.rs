//! Sets out a few units from a line of text each.

use crate::board::{Board, Side, Terrain};
use crate::hex::Pose;
use crate::rules::GroupId;
use crate::rules::engine::testing::{self, ScriptedBattle, hex, id, info, lay};
use crate::rules::impetus::Kind::{self, *};
use crate::rules::impetus::field::Field;
use crate::rules::impetus::{Arms, Battle, Scenario, Troops, Unit, Weapon};

pub const KINDS: [&str; 20] = [
    "foot",
    "legion",
    "pikes",
    "spears",
    "warband",
    "light-foot",
    "javelins",
    "bows",
    "crossbows",
    "knights",
    "horse",
    "light-horse",
    "chariots",
    "light-chariots",
    "elephants",
    "guns",
    "trebuchet",
    "wagons",
    "schiltron",
    "mounted-crossbows",
];

/// M, VBU and I. Every unit has a VD of 2, or 3 with the general.
pub fn troops(name: &str) -> Troops {
    let line = |kind: Kind, movement, vbu, impetus| Troops {
        kind,
        movement,
        vbu,
        impetus,
        vd: 2,
        vd_with_general: 3,
        weapon: None,
        arms: None,
        impetuous: false,
        schiltron: false,
    };
    let armed = |troops, weapon| Troops { weapon: Some(weapon), ..troops };
    match name {
        "foot" => line(HeavyInfantry, 5, 5, 1),
        "legion" => Troops { arms: Some(Arms::Pilum), ..line(HeavyInfantry, 5, 6, 2) },
        "pikes" => Troops { arms: Some(Arms::Pikes), ..line(HeavyInfantry, 5, 4, 1) },
        "spears" => Troops { arms: Some(Arms::LongSpears), ..line(HeavyInfantry, 5, 5, 0) },
        "warband" => Troops { impetuous: true, ..line(LightInfantry, 8, 4, 4) },
        "light-foot" => line(LightInfantry, 8, 4, 1),
        "javelins" => armed(line(Skirmishers, 8, 3, 0), Weapon::Javelin),
        "bows" => armed(line(MissileTroops, 6, 4, 0), Weapon::LongBowA),
        "crossbows" => armed(line(MissileTroops, 6, 4, 0), Weapon::CrossbowA),
        "knights" => line(HeavyCavalry, 10, 6, 3),
        "horse" => line(MediumCavalry, 10, 5, 2),
        "light-horse" => armed(line(LightCavalry, 12, 3, 1), Weapon::CompositeBowA),
        "chariots" => line(HeavyChariots, 10, 5, 3),
        "light-chariots" => armed(line(LightChariots, 12, 4, 1), Weapon::CompositeBowA),
        "elephants" => line(Elephants, 8, 6, 4),
        "guns" => armed(line(Artillery, 3, 1, 0), Weapon::ArtilleryA),
        "trebuchet" => armed(line(Artillery, 0, 1, 0), Weapon::ArtilleryC),
        "wagons" => armed(line(Wagons, 0, 4, 0), Weapon::Various),
        "schiltron" => Troops { schiltron: true, ..troops("pikes") },
        "mounted-crossbows" => armed(line(LightCavalry, 12, 4, 0), Weapon::CrossbowB),
        _ => panic!("no troops called {name}"),
    }
}

pub fn scenario(board: Board, units: Vec<Unit>) -> Scenario {
    let generals = units.iter().filter_map(|it| Some((it.general?, it.command)));
    let info =
        info(board, units.iter().map(|it| (it.id, it.command)).collect(), generals.collect());
    Scenario { info, units }
}

/// A board of 12 by 16. A unit in F7 that faces north has E6 and F6 in front, E7 and G7 on its
/// flanks, and E8 and F8 behind. One in F5 that faces south has the same two hexes in front.
///
/// Each army also has a camp worth 10 VD in a corner, so that it neither breaks nor runs out of
/// units to order: R9 in A16 and B9 in L1.
pub struct Scene(pub Scenario);

/// Units are separated by commas: `L1 legion F7 N`, then any of `disordered`, `general`, `block`,
/// `rolling`, `wing` and `vbu=3`, which is what it has left.
pub fn scene(red: &str, blue: &str) -> Scene {
    let mut units = Vec::new();
    let armies = [format!("{red}, R9 foot A16 N camp"), format!("{blue}, B9 foot L1 S camp")];
    for (side, army) in Side::BOTH.into_iter().zip(armies) {
        for line in army.split(',').filter(|line| !line.is_empty()) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let pose = Pose::new(hex(words[2]), words[3].parse().unwrap());
            let mut unit =
                Unit::new(id(words[0]), GroupId { side, index: 0 }, troops(words[1]), pose);
            for word in &words[4..] {
                match word.split_once('=').unwrap_or((word, "")) {
                    ("disordered", _) => unit.disordered = true,
                    ("general", _) => unit.general = Some(id(["G1", "G2"][side as usize])),
                    ("block", _) => unit = unit.in_depth(),
                    ("rolling", _) => unit.rolling = true,
                    ("wing", _) => unit.command.index = 1,
                    ("camp", _) => unit.troops.vd = 10,
                    ("vbu", left) => unit = unit.at_strength(left.parse().unwrap()),
                    _ => panic!("no such mark as {word}"),
                }
            }
            units.push(unit);
        }
    }
    Scene(scenario(Board::plain(12, 16), units))
}

impl Scene {
    pub fn with(mut self, change: impl FnOnce(&mut Scenario)) -> Self {
        change(&mut self.0);
        self
    }

    pub fn ground(self, terrain: Terrain, hexes: &str) -> Self {
        self.with(|it| lay(&mut it.info.board, terrain, 0, hexes))
    }

    pub fn hill(self, hexes: &str) -> Self {
        self.with(|it| lay(&mut it.info.board, Terrain::Clear, 1, hexes))
    }

    pub fn begin(self, dice: &str) -> Table {
        let mut battle = Battle::new(self.0);
        battle.field.pair_off();
        ScriptedBattle::begin(battle, dice)
    }

    /// Red wins the initiative.
    pub fn start(self) -> Table {
        self.begin("66 11")
    }
}

pub type Table = testing::ScriptedBattle<Field>;

impl Table {
    /// Its hex, facing, VBU and order: `F7 N 4/3 disordered`.
    #[track_caller]
    pub fn state(&self, unit: &str) -> String {
        let unit = self.stand(unit);
        let ranks: Vec<String> = unit.ranks().iter().map(u8::to_string).collect();
        let order = if unit.disordered { " disordered" } else { "" };
        format!("{} {} {}{order}", unit.hex(), unit.pose.facing, ranks.join("/"))
    }

    /// Both sides end their activations with dice that miss, and red wins the next initiative.
    pub fn next_turn(&mut self) -> &mut Self {
        self.answer_quietly(crate::rules::Answer::End).answer(crate::rules::Answer::End, "66 11")
    }

    /// What an order leaves of a unit, on a copy of the table.
    #[track_caller]
    pub fn after(&self, order: &str) -> String {
        self.clone().quietly(order).state(&order[..2])
    }

    /// The dice of the one melee that an order leads to, on a copy of the table.
    #[track_caller]
    pub fn melee_dice(&self, order: &str) -> [usize; 2] {
        let melees = self.clone().quietly(order).melees();
        assert_eq!(melees.len(), 1);
        melees[0]
    }

    #[track_caller]
    pub fn fire_dice(&self, order: &str) -> usize {
        self.clone().quietly(order).volleys()[0].1
    }
}
