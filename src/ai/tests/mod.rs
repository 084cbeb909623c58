//! Small scenes in which the right thing to do is plain, and whole battles.

mod battles;
mod imperator;
mod impetus;
mod tactics;

use super::*;
use crate::board::{Counter, UnitId};
use crate::dice::{Seed, SeededDice};
use crate::rules::{Answer, Order};
use crate::scenario;

const CONSUL: Player = Player::Computer(Skill::Consul);
const EVERYONE: [Player; 4] =
    [Player::Random, Player::Simple, Player::Computer(Skill::Tribune), CONSUL];

const TROOPS: &str = r#"troops = [
  { name = "L", category = "HI", class = "A", mp = 1, sp = 6, if = 2, bp = 3, drill = "legionary" },
  { name = "P", category = "Pk", class = "B", mp = 1, sp = "5/4/4", if = 1, bp = 2 },
  { name = "W", category = "WB", class = "C", mp = 2, sp = "5/4", if = 4, bp = 2 },
  { name = "C", category = "MC", class = "B", mp = 3, sp = 4, if = 2, bp = 2 },
  { name = "S", category = "Sk", class = "B", mp = 2, sp = 2, if = 0, bp = 1, weapon = "javelin", range = [0, -1] },
]"#;

/// The first army faces north and the second south, on twelve hexes by twelve.
#[derive(Default)]
struct Scene {
    /// Ids and hexes, as `L1-L3 E9-G9; C1 J9`. An id's letter names its troops.
    armies: [&'static str; 2],
    /// The rows that are not clear ground, by number.
    rows: &'static [(usize, &'static str)],
    zone: Option<&'static str>,
    special: &'static str,
}

impl Scene {
    fn of(first: &'static str, second: &'static str) -> Self {
        Self { armies: [first, second], ..Self::default() }
    }

    fn text(&self) -> String {
        let row = |number| {
            let drawn = self.rows.iter().find(|row| row.0 == number);
            drawn.map_or(". . . . . . . . . . . .", |row| row.1)
        };
        let map = (1..=12).map(row).collect::<Vec<_>>().join("\n");
        let mut text = format!(
            "rules = 'proconsul'\ntitle = 'Scene'\nround_limit = 12\n[board]\nmap = '''\n{map}\n'''\n"
        );
        let armies = [("North", "N", "G1", "F12"), ("South", "S", "G2", "F1")];
        for ((name, facing, general, at), stands) in armies.into_iter().zip(self.armies) {
            let zone = self.zone.filter(|_| facing == "N").map(|zone| format!("zone = '{zone}'"));
            let stands = stands.split("; ").filter_map(|stand| stand.split_once(' '));
            let stands: String = stands
                .map(|(id, at)| format!("{{ id = '{id}', troops = '{}', at = '{at}' }},", &id[..1]))
                .collect();
            text += &format!(
                "[[army]]\nname = '{name}'\nfacing = '{facing}'\nbreaks_at = '1/2'\n{}\n{TROOPS}\n\
                 [[army.group]]\nname = 'All'\nstands = [{stands}]\n\
                 general = {{ id = '{general}', name = 'General', at = '{at}' }}\n",
                zone.unwrap_or_default()
            );
        }
        text + self.special
    }

    fn turn_of(&self, side: Side) -> Table {
        Table::at_turn_of(side, &self.text())
    }
}

struct Table {
    battle: Battle,
    dice: SeededDice,
    rng: u64,
}

impl Table {
    fn new(mut battle: Battle, seed: u64) -> Self {
        let mut dice = SeededDice::new(Seed::from_number(seed));
        battle.begin(&mut dice);
        Self { battle, dice, rng: seed << 32 }
    }

    /// The battle as soon as `side` can give orders, before the other has given any.
    fn at_turn_of(side: Side, scenario: &str) -> Self {
        let battle = scenario::read(scenario.as_bytes()).unwrap_or_else(|it| panic!("{it}"));
        let mut tables = (0..).map(|seed| Self::new(battle.clone(), seed));
        tables.find(|table| table.battle.decision(side).is_some()).unwrap()
    }

    fn act(&mut self, side: Side, action: &Action) {
        if let Err(refusal) = self.battle.act(side, action, &mut self.dice) {
            panic!("{action:?}: {refusal}");
        }
    }

    /// Lets `player` take the next decision, whoever it belongs to.
    fn step(&mut self, player: Player) -> Option<Action> {
        let side = self.battle.decisions().first()?.side;
        self.rng += 1;
        let action = player.choose(&self.battle, side, self.rng);
        self.act(side, &action);
        Some(action)
    }

    /// The orders that `player` gives before he ends the present turn. He plays both sides.
    fn turn(&mut self, player: Player) -> Vec<Order> {
        let mut orders = Vec::new();
        let goes_on = |battle: &Battle| battle.position().round;
        let (side, round) = (self.battle.decisions()[0].side, goes_on(&self.battle));
        while goes_on(&self.battle) == round && self.battle.ready(side.enemy()).is_empty() {
            match self.step(player) {
                Some(Action::Order(order)) => orders.push(order),
                Some(Action::Answer(Answer::End)) | None => break,
                Some(_) => {}
            }
        }
        orders
    }

    fn counter(&self, unit: &str) -> Counter {
        self.battle.position().counters.into_iter().find(|it| it.id == id(unit)).unwrap()
    }
}

fn id(text: &str) -> UnitId {
    text.parse().unwrap()
}
