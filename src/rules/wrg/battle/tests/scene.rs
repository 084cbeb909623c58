//! Sets out a few units from a line of text each, and plays them a period at a time.

use crate::board::{Board, PerSide, Side, Terrain, UnitId};
use crate::dice::Dice;
use crate::hex::{Hex, Pose};
use crate::rules::engine::testing::{ScriptedBattle, hex, id, info, lay, script};
use crate::rules::wrg::Troops;
use crate::rules::wrg::battle::field::Field;
use crate::rules::wrg::battle::{Battle, Beasts, Commander, Scenario, Unit, WORDS};
use crate::rules::{
    Action, Answer, AttackKind, Cause, Command, Event, GroupId, Observe, Reaction, RuleSet, Run,
    ScenarioInfo, Task, TestTrigger, UnitChange,
};
use crate::scenario::army;

/// Those with a spear, a kontos or an axe have nothing to throw.
pub const KINDS: [(&str, &str); 19] = [
    ("hoplites", "20 MI, regular, C, hoplite spear"),
    ("armoured", "20 HI, regular, C, hoplite spear"),
    ("pikes", "20 MI, regular, C, pike"),
    ("legion", "20 HI, regular, B, pilum"),
    ("axemen", "24 MI, barbarian, C, axe"),
    ("warband", "30 MI, barbarian, D, short spear"),
    ("bows", "16 MI, regular, C, composite bow"),
    ("tribal-bows", "16 MI, barbarian, C, bow"),
    ("crossbows", "10 LI, regular, C, crossbow"),
    ("slingers", "10 LI, regular, C, sling"),
    ("cataphracts", "8 SHC, regular, C, kontos"),
    ("lancers", "8 HC, regular, C, kontos"),
    ("horse", "8 MC, regular, C, gothic spear"),
    ("light-horse", "8 LC, regular, C, javelin"),
    ("horse-archers", "8 LC, regular, C, composite bow"),
    ("chariots", "4 Ch, barbarian, C, javelin"),
    ("elephants", "2 El, barbarian, C"),
    ("scorpions", "2 LE, regular, C"),
    ("onagers", "2 HE, regular, C, stone thrower"),
];

pub fn troops(kind: &str) -> Troops {
    let line = KINDS.iter().find(|it| it.0 == kind).expect(kind).1;
    let army::Troops::Wrg(troops) =
        army::read(line.as_bytes(), RuleSet::Wrg).unwrap().units[0].troops
    else {
        unreachable!()
    };
    troops
}

pub fn scenario(board: Board, units: Vec<Unit>, generals: PerSide<Hex>) -> Scenario {
    let generals = PerSide::from_fn(|side| {
        Commander::new(id(["G1", "G2"][side as usize]), GroupId { side, index: 0 }, generals[side])
    });
    let named = units.iter().map(|it| (it.id, it.group)).collect();
    let info = info(board, named, generals.0.iter().map(|it| (it.id, it.group)).collect());
    let info = ScenarioInfo { words: WORDS, round_limit: Some(20), ..info };
    Scenario {
        info,
        units,
        generals,
        features: Vec::new(),
        fords: Vec::new(),
        breaks_at: PerSide::default(),
    }
}

/// A board of 30 by 20. A unit in F15 that faces north has E14 and F14 in front, E15 and G15 on its
/// flanks, and E16 and F16 behind. Going north or south, it keeps to its column.
///
/// Far to the east each army has a reserve, with its general: R9 and G1 in AD20, B9 and G2 in AD1.
/// In a reaction test the two cancel out. Every unit has met the enemy, and has an order to hold.
pub struct Scene {
    pub scenario: Scenario,
    idle: Vec<UnitId>,
}

/// Units are separated by commas: `R1 hoplites F15 N`, then any of `general`, `idle` (with no
/// order), `unblooded`, `camels`, `figures=12`, `lost=3`, `ranks=1` and `carried=15`.
pub fn scene(red: &str, blue: &str) -> Scene {
    let (mut units, mut idle, mut generals) = (vec![], vec![], PerSide([hex("AD20"), hex("AD1")]));
    let armies = [format!("{red}, R9 hoplites AD20 N"), format!("{blue}, B9 hoplites AD1 S")];
    for (side, army) in Side::BOTH.into_iter().zip(armies) {
        for line in army.split(',').filter(|line| !line.is_empty()) {
            let words: Vec<&str> = line.split_whitespace().collect();
            let pose = Pose::new(hex(words[2]), words[3].parse().unwrap());
            let new = |troops| Unit {
                has_met_the_enemy: true,
                ..Unit::new(id(words[0]), GroupId { side, index: 0 }, troops, pose)
            };
            let mut unit = new(troops(words[1]));
            for word in &words[4..] {
                let (mark, number) = word.split_once('=').unwrap_or((word, "0"));
                let number = number.parse().unwrap();
                match mark {
                    "general" => generals[side] = pose.hex,
                    "idle" => idle.push(unit.id),
                    "unblooded" => unit.has_met_the_enemy = false,
                    "camels" => unit.beasts = Some(Beasts::Camels),
                    "figures" => unit = new(Troops { figures: number, ..unit.troops }),
                    "lost" => unit.figures -= number,
                    "ranks" => unit.form(number),
                    "carried" => unit.carried = number,
                    _ => panic!("no such mark as {word}"),
                }
            }
            units.push(unit);
        }
    }
    Scene { scenario: scenario(Board::plain(30, 20), units, generals), idle }
}

impl Scene {
    pub fn with(mut self, change: impl FnOnce(&mut Scenario)) -> Self {
        change(&mut self.scenario);
        self
    }

    pub fn ground(self, terrain: Terrain, hexes: &str) -> Self {
        self.with(|it| lay(&mut it.info.board, terrain, 0, hexes))
    }

    pub fn hill(self, hexes: &str) -> Self {
        self.with(|it| lay(&mut it.info.board, Terrain::Clear, 1, hexes))
    }

    pub fn general(self, side: Side, place: &str) -> Self {
        self.with(|it| it.generals[side].hex = Some(hex(place)))
    }

    pub fn start(self) -> Table {
        let mut table = ScriptedBattle::begin(Battle::new(self.scenario), "");
        let field = &mut table.battle.field;
        for unit in field.all().iter().filter(|unit| !self.idle.contains(&unit.id)) {
            field.brief_mut(unit).order = Some(Task::HOLD.into());
        }
        table
    }
}

pub type Table = ScriptedBattle<Field>;

impl Table {
    /// Both sides write, and give the usual answers. Dice past the end of the script show 4, with
    /// which troops carry on and no random factor counts.
    #[track_caller]
    pub fn period(&mut self, red: &str, blue: &str, dice: &str) -> &mut Self {
        self.period_answering(None, red, blue, dice)
    }

    #[track_caller]
    pub fn period_answering(
        &mut self,
        answer: Option<Answer>,
        red: &str,
        blue: &str,
        dice: &str,
    ) -> &mut Self {
        let dice = &mut script(&format!("{dice} 4x500"));
        for (side, text) in Side::BOTH.into_iter().zip([red, blue]) {
            for order in text.split(';').filter(|it| !it.is_empty()) {
                let order = Action::Order(self.read(order));
                assert_eq!(self.battle.act(side, &order, dice), Ok(Vec::new()), "{text}");
            }
        }
        self.events = run_period(&mut self.battle, answer, dice);
        self
    }

    /// A period with no new orders.
    pub fn wait(&mut self) -> &mut Self {
        self.period("", "", "")
    }

    /// Its hex, facing and figures: `F15 N 20`.
    #[track_caller]
    pub fn state(&self, unit: &str) -> String {
        let unit = self.stand(unit);
        format!("{} {} {}", unit.hex(), unit.pose.facing, unit.figures)
    }

    #[track_caller]
    pub fn place(&self, unit: &str) -> String {
        self.battle.field.hex_of(id(unit)).expect(unit).to_string()
    }

    pub fn task(&self, unit: &str) -> Option<Task> {
        self.battle.field.task(&self.stand(unit))
    }

    pub fn is_engaged(&self, unit: &str) -> bool {
        self.battle.field.is_engaged(id(unit))
    }

    pub fn disorganisation(&self, unit: &str) -> Option<Cause> {
        self.battle.field.disorganisation(&self.stand(unit))
    }

    /// The figures and the total factor of each of a unit's blows of one kind, in the last period.
    pub fn strikes(&self, unit: &str, kind: AttackKind) -> Vec<(u16, i16)> {
        let strike = |event: &Event| match event {
            Event::Struck { blow, unit: by, strike, .. } if (*blow, *by) == (kind, id(unit)) => {
                Some((strike.figures, strike.factors.total()))
            }
            _ => None,
        };
        self.events.iter().filter_map(strike).collect()
    }

    pub fn shots(&self, unit: &str) -> Vec<(u16, i16)> {
        self.strikes(unit, AttackKind::Shot)
    }

    pub fn blows(&self, unit: &str) -> Vec<(u16, i16)> {
        self.strikes(unit, AttackKind::HandToHand)
    }

    /// Each reason for which a unit tested in the last period, with the result.
    pub fn tests(&self, unit: &str) -> Vec<(TestTrigger, Reaction)> {
        let tests = self.events.iter().flat_map(|event| match event {
            Event::Reacted { unit: it, spurs, reaction, .. } if *it == id(unit) => {
                spurs.iter().map(|&spur| (spur, *reaction)).collect()
            }
            _ => Vec::new(),
        });
        tests.collect()
    }

    /// What its order sheet says has come to nothing.
    pub fn lapsed(&self, unit: &str) -> String {
        let lines = Side::BOTH.into_iter().flat_map(|side| self.battle.written_orders(side));
        lines.filter(|line| line.unit == id(unit)).flat_map(|line| line.lapsed).collect()
    }

    /// Whom a unit shot at or struck in the last period.
    pub fn targets(&self, unit: &str, kind: AttackKind) -> Vec<String> {
        let target = |event: &Event| match event {
            Event::Struck { blow, unit: by, target, .. } if (*blow, *by) == (kind, id(unit)) => {
                Some(target.to_string())
            }
            _ => None,
        };
        self.events.iter().filter_map(target).collect()
    }

    pub fn fates(&self, unit: &str) -> Vec<UnitChange> {
        let fate = |event: &Event| match *event {
            Event::Befell { unit: it, fate } if it == id(unit) => Some(fate),
            _ => None,
        };
        self.events.iter().filter_map(fate).collect()
    }
}

/// Both sides are ready, and answer any other question with `answer`, or else as usual.
pub fn run_period(battle: &mut Battle, answer: Option<Answer>, dice: &mut dyn Dice) -> Vec<Event> {
    let (period, mut events) = (battle.field.period, Vec::new());
    while let Some(asked) = battle.decisions().pop().filter(|_| battle.field.period == period) {
        let answer = answer.filter(|it| asked.answers.contains(it));
        let answer = Action::Answer(answer.unwrap_or(asked.default_answer()));
        events.extend(battle.act(asked.side, &answer, dice).unwrap());
    }
    events
}
