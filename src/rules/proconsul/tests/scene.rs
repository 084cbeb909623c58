//! Sets out a few stands from a line of text each, and plays them with scripted dice.

use serde_json::Value;

use crate::board::{Board, Hexside, PerSide, Side, Terrain, UnitId};
use crate::hex::Pose;
use crate::rules::engine::testing::{ScriptedBattle, info, lay, script};
pub use crate::rules::engine::testing::{hex, id};
use crate::rules::proconsul::Category::{self, *};
use crate::rules::proconsul::field::Field;
use crate::rules::proconsul::{
    Army, Battle, Class, Drill, General, Impetuous, Missile, Ranks, Scenario, SpecialRules, Stand,
    Training, Troops, Weapon,
};
use crate::rules::{Action, Answer, Decision, GroupId, Observe, Question, Run};

pub fn to(text: &str) -> Answer {
    Answer::Hex(hex(text))
}

/// A name for each category, and for the troops with rules of their own.
pub const KINDS: [&str; 20] = [
    "legion",
    "foot",
    "peltasts",
    "spears",
    "pikes",
    "aux",
    "warband",
    "galatians",
    "cataphracts",
    "cavalry",
    "scythed",
    "elephants",
    "horse-archers",
    "numidians",
    "light-chariots",
    "javelins",
    "slingers",
    "bows",
    "roman-bows",
    "scorpions",
];

/// The figures of 16.0 and of the worked examples, where the book has them.
pub fn troops(kind: &str) -> Troops {
    let line = |category: Category, mp, ranks: &[u8], impact, break_points| Troops {
        category,
        class: Class::B,
        mp,
        extra_mp: mp,
        ranks: Ranks::new(ranks),
        impact,
        worn_impact: 1,
        break_points,
        missile: None,
        impetuous: None,
        drill: None,
        sidesteps: false,
    };
    let armed = |troops, weapon, factors: &[i8]| Troops {
        missile: Some(Missile::new(weapon, factors)),
        ..troops
    };
    let javelins = |troops| armed(troops, Weapon::Javelin, &[0, -1]);
    let wild = |troops| Troops { impetuous: Some(Impetuous::PoorlyTrained), ..troops };
    let steady = |troops| Troops { impetuous: Some(Impetuous::Steady), ..troops };
    match kind {
        "foot" => line(HeavyInfantry, 1, &[6], 2, 3),
        "legion" => Troops { drill: Some(Drill::Legionary), ..troops("foot") },
        "peltasts" => javelins(line(LightInfantry, 2, &[4], 2, 2)),
        "spears" => line(LongSpears, 2, &[5, 4], 1, 2),
        "pikes" => line(Pike, 1, &[5, 4, 4], 1, 2),
        "aux" => line(Auxiliary, 2, &[5], 2, 2),
        "warband" => wild(line(Warband, 2, &[5, 4], 4, 2)),
        "galatians" => steady(line(Warband, 2, &[5, 4], 4, 2)),
        "cataphracts" => Troops { extra_mp: 2, ..line(HeavyCavalry, 3, &[6], 3, 3) },
        "cavalry" => line(MediumCavalry, 3, &[5], 3, 3),
        "scythed" => line(Chariot, 3, &[5], 5, 3),
        "elephants" => javelins(line(Elephant, 2, &[5], 5, 3)),
        "horse-archers" => armed(line(LightCavalry, 4, &[3], 1, 1), Weapon::Bow, &[0, 0]),
        "numidians" => javelins(line(LightCavalry, 4, &[3], 0, 1)),
        "light-chariots" => javelins(line(LightChariot, 3, &[3], 2, 1)),
        "javelins" => javelins(line(Skirmishers, 2, &[2], 0, 1)),
        "slingers" => armed(line(Skirmishers, 2, &[3], 1, 1), Weapon::Sling, &[0, 0, -1]),
        "bows" => armed(line(Shot, 1, &[4], 0, 1), Weapon::Bow, &[0, 0, -1]),
        "roman-bows" => Troops { drill: Some(Drill::RomanArcher), ..troops("bows") },
        "scorpions" => armed(line(Artillery, 1, &[3], 0, 1), Weapon::Engine, &[0, 0, 0, -1]),
        _ => panic!("no troops called {kind}"),
    }
}

/// Two armies of two groups each, which never break.
pub fn scenario(board: Board, stands: Vec<Stand>, generals: Vec<General>) -> Scenario {
    let units = stands.iter().map(|it| (it.id, it.group)).collect();
    Scenario {
        info: info(board, units, generals.iter().map(|it| (it.id, it.group)).collect()),
        armies: PerSide([Army { training: Training::Good, breaks_at: u16::MAX }; 2]),
        stands,
        generals,
        special: SpecialRules::default(),
    }
}

/// A board of 12 by 14, with the red general G1 in J8 and the blue G2 in J6.
///
/// A stand in F7 that faces north has E6 and F6 in front, E7 and G7 on its flanks, and E8 and F8
/// behind. One in F5 that faces south has the same two hexes in front.
pub struct Scene(pub Scenario);

/// Stands are separated by commas: `L1 legion F7 N`, then any of `disordered`, `opportunity`,
/// `wing`, `general` (who is attached), `lost=2`, `sp=3` and `class=A`.
pub fn scene(red: &str, blue: &str) -> Scene {
    let main = |side| GroupId { side, index: 0 };
    let mut generals = vec![
        General::new(id("G1"), main(Side::First), 0, hex("J8")),
        General::new(id("G2"), main(Side::Second), 0, hex("J6")),
    ];
    let mut stands = Vec::new();
    for (side, army) in Side::BOTH.into_iter().zip([red, blue]) {
        for line in army.split(',') {
            let words: Vec<&str> = line.split_whitespace().collect();
            let pose = Pose::new(hex(words[2]), words[3].parse().unwrap());
            let mut stand = Stand::new(id(words[0]), main(side), troops(words[1]), pose);
            for word in &words[4..] {
                match word.split_once('=').unwrap_or((word, "")) {
                    ("disordered", _) => stand.disordered = true,
                    ("opportunity", _) => stand.on_opportunity = true,
                    ("wing", _) => stand.group.index = 1,
                    ("general", _) => {
                        let general = &mut generals[side as usize];
                        (general.hex, general.attached) = (Some(pose.hex), Some(stand.id));
                    }
                    ("lost", lost) => stand.ranks = stand.ranks.less(lost.parse().unwrap()),
                    ("sp", sp) => {
                        stand.ranks = Ranks::new(&[sp.parse().unwrap()]);
                        stand.troops.ranks = stand.ranks;
                    }
                    ("class", "A") => stand.troops.class = Class::A,
                    ("class", "C") => stand.troops.class = Class::C,
                    _ => panic!("no such mark as {word}"),
                }
            }
            stands.push(stand);
        }
    }
    Scene(scenario(Board::plain(12, 14), stands, generals))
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

    /// Defences that protect `inside` from each of the hexes `outside`.
    pub fn defences(mut self, inside: &str, outside: &str) -> Self {
        for name in outside.split(' ') {
            let side = hex(inside).direction_to(hex(name)).unwrap();
            self.0.info.board.defences.push(Hexside { hex: hex(inside), side });
        }
        self
    }

    /// The battle at its first question, or with `dice` thrown for initiative if it has none.
    pub fn begin(self, dice: &str) -> Table {
        ScriptedBattle::begin(Battle::new(self.0), dice)
    }

    /// Red's main group wins the initiative.
    pub fn start(self) -> Table {
        let mut battle = Battle::new(self.0);
        let mut dice = script("66 11");
        battle.begin(&mut dice);
        while let Some(Decision { side, question: Question::Declare, .. }) =
            battle.decisions().pop()
        {
            battle.act(side, &Action::Answer(Answer::Group(0)), &mut dice).unwrap();
        }
        Table { battle, events: Vec::new() }
    }
}

pub type Table = ScriptedBattle<Field>;

impl Table {
    /// Its hex, facing, ranks and marks: `F7 N 5/3 disordered`.
    #[track_caller]
    pub fn state(&self, unit: &str) -> String {
        let stand = self.stand(unit);
        let ranks: Vec<String> = stand.ranks.standing().map(|sp| sp.to_string()).collect();
        let mut state = format!("{} {} {}", stand.hex(), stand.pose.facing, ranks.join("/"));
        state += if stand.disordered { " disordered" } else { "" };
        state + if stand.on_opportunity { " opportunity" } else { "" }
    }

    /// Saved and loaded without the fields that format 1 did not have.
    pub fn as_saved_in_format_1(&self) -> Self {
        fn forget(value: &mut Value) {
            if let Value::Object(fields) = value {
                let is_field = fields.contains_key("evasions");
                fields.retain(|name, _| match name.as_str() {
                    "beaten" | "tracks" => !is_field,
                    "waiting" => false,
                    _ => name != "begun_by" && name != "carried_by",
                });
                fields.values_mut().for_each(forget);
            }
            value.as_array_mut().into_iter().flatten().for_each(forget);
        }
        let mut saved = serde_json::to_value(&self.battle).unwrap();
        forget(&mut saved);
        Self { battle: serde_json::from_value(saved).unwrap(), events: Vec::new() }
    }

    pub fn opponent(&self, unit: &str) -> Option<UnitId> {
        self.battle.field.opponent(id(unit))
    }

    /// Gives an order that the enemy stands up to, with dice that all miss.
    pub fn against_a_firm_enemy(&mut self, text: &str) -> &mut Self {
        self.quietly(text);
        while matches!(self.asked().question, Question::Evade { .. }) {
            self.answer_quietly(Answer::No);
        }
        self
    }

    /// The dice of the one melee that an order leads to.
    #[track_caller]
    pub fn melee_dice(&mut self, text: &str) -> [usize; 2] {
        let melees = self.against_a_firm_enemy(text).melees();
        assert_eq!(melees.len(), 1, "{:#?}", self.events);
        melees[0]
    }

    #[track_caller]
    pub fn fire_dice(&mut self, text: &str) -> usize {
        self.against_a_firm_enemy(text).volleys()[0].1
    }
}
