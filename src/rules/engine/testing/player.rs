//! A player who tries anything, legal or not.

use std::fmt::Debug;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Invariants, Played, id, invariants};
use crate::board::{Side, UnitId};
use crate::dice::{Dice, Die};
use crate::hex::{Aspect, Facing, Hex};
use crate::rules::engine::{Battle, Piece};
use crate::rules::{
    Action, Amendment, Answer, Command, Condition, Decision, Directive, Event, Fire, Hand,
    Instruction, Observe, Odds, Order, Preference, Run, Task, Verb,
};

/// Far more than any battle here needs.
const MAX_ACTIONS: usize = 50_000;
const MAX_DICE_TO_AN_ACTION: usize = 5_000;
/// One battle in this many tries every answer, and is saved and loaded, at every decision.
const THOROUGH_EVERY: u64 = 10;

/// Dice that stop an endless chain.
#[derive(Clone)]
struct Cup {
    rng: SmallRng,
    thrown: usize,
}

impl Dice for Cup {
    fn throw(&mut self) -> Die {
        self.thrown += 1;
        assert!(self.thrown < MAX_DICE_TO_AN_ACTION, "an endless chain");
        *Die::FACES.choose(&mut self.rng).unwrap()
    }
}

pub struct Player<T: Invariants<Frame: Debug>> {
    battle: Battle<T>,
    seed: u64,
    rng: SmallRng,
    last: Option<Action>,
    /// Every action taken, if they are kept.
    history: Option<Vec<Played<T>>>,
}

impl<T: Invariants<Frame: Debug>> Drop for Player<T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}: {:?}\n{:?}", self.seed, self.last, self.battle.stack);
        }
    }
}

impl<T: Invariants<Frame: Debug>> Player<T>
where
    Battle<T>: Clone + PartialEq + Serialize + DeserializeOwned,
{
    pub fn new(battle: Battle<T>, seed: u64) -> Self {
        let rng = SmallRng::seed_from_u64(!seed);
        Self { battle, seed, rng, last: None, history: None }
    }

    pub fn play_out(mut self) {
        self.play();
    }

    /// For checks that span several actions. An umpire's changes are not among them.
    pub fn record(mut self) -> Vec<Played<T>> {
        self.history = Some(Vec::new());
        self.play();
        self.history.take().unwrap_or_default()
    }

    fn play(&mut self) {
        let (before, mut cup) = (self.battle.clone(), self.cup());
        invariants::check(&before, &self.battle.begin(&mut cup), &self.battle);
        for _ in 0..MAX_ACTIONS {
            let Some(asked) = self.battle.decisions().choose(&mut self.rng).cloned() else {
                return assert!(self.attempt(Side::First, Action::Resign).is_none());
            };
            self.decide(&asked);
        }
        panic!("the battle does not end");
    }

    fn is_thorough(&self) -> bool {
        self.seed.is_multiple_of(THOROUGH_EVERY)
    }

    fn cup(&mut self) -> Cup {
        Cup { rng: SmallRng::seed_from_u64(self.rng.random()), thrown: 0 }
    }

    fn pick<C: Copy>(&mut self, from: &[C]) -> C {
        *from.choose(&mut self.rng).unwrap()
    }

    fn decide(&mut self, asked: &Decision) {
        let ready = self.battle.ready(asked.side);
        match self.rng.random_range(0..20) {
            0 => self.answer_wildly(),
            1 if self.rng.random_ratio(1, 3) => self.amend(),
            1 => {
                let order = Order::new([self.any_unit(), self.any_unit()], self.any_verb(None));
                let side = self.pick(&Side::BOTH);
                self.give(side, order);
            }
            _ if ready.is_empty() || self.rng.random_ratio(1, 3 * ready.len() as u32 + 2) => {
                self.answer(asked);
            }
            2..11 => {
                let units = self.some_of(&ready);
                self.choose(asked.side, &units);
            }
            _ => {
                let units = self.some_of(&ready);
                let order = Order::new(&units[..], self.any_verb(Some(units[0])));
                for part in self.battle.split_order(&order) {
                    self.give(asked.side, part);
                }
            }
        }
    }

    /// Takes an action, and checks what came of it.
    fn attempt(&mut self, side: Side, action: Action) -> Option<Vec<Event>> {
        self.last = Some(action.clone());
        let (before, mut cup) = (self.battle.clone(), self.cup());
        let mut same_cup = cup.clone();
        let Ok(events) = self.battle.act(side, &action, &mut cup) else {
            assert!(self.battle == before && cup.thrown == 0, "a refusal changed something");
            return None;
        };
        invariants::check(&before, &events, &self.battle);
        if self.is_thorough() {
            let mut loaded = reloaded(&before);
            assert!(loaded == before, "loading changed the battle");
            assert_eq!(loaded.act(side, &action, &mut same_cup).as_ref(), Ok(&events));
            assert!(loaded == self.battle, "the loaded battle went another way");
            assert_eq!(reloaded(&events), events);
        }
        if let Some(history) = &mut self.history {
            history.push(Played { before, side, action, events: events.clone() });
        }
        Some(events)
    }

    /// Whatever an umpire does, the battle can go on.
    fn amend(&mut self) {
        let (unit, hex, facing) =
            (self.any_unit(), self.any_hex(None), Some(self.pick(&Facing::ALL)));
        let (strength, disordered) = (Some(self.rng.random_range(0..10)), Some(self.rng.random()));
        let new = id(&format!("N{}", self.rng.random_range(1..4)));
        let amendment = self.pick(&[
            Amendment::Move { unit, hex, facing },
            Amendment::Change { unit, strength, disordered },
            Amendment::Add { unit: new, like: unit, hex, facing },
            Amendment::Remove { unit },
        ]);
        let (before, mut cup) = (self.battle.clone(), self.cup());
        match self.battle.amend(amendment, &mut cup) {
            Ok(_) => invariants::check_state(&self.battle),
            Err(_) => assert!(self.battle == before, "a refusal changed something"),
        }
    }

    fn answer(&mut self, asked: &Decision) {
        for &answer in asked.answers.iter().take(if self.is_thorough() { usize::MAX } else { 0 }) {
            let mut other = self.battle.clone();
            let events = other.act(asked.side, &Action::Answer(answer), &mut self.cup()).unwrap();
            invariants::check(&self.battle, &events, &other);
        }
        let answer = self.pick(&asked.answers);
        assert!(self.attempt(asked.side, Action::Answer(answer)).is_some());
    }

    fn answer_wildly(&mut self) {
        use Answer::*;
        let (unit, other, hex) = (self.any_unit(), self.any_unit(), self.any_hex(None));
        let (group, facing) = (self.rng.random_range(0..5), self.pick(&crate::hex::Facing::ALL));
        let named = [Group(group), Unit(unit), Hex(hex), Facing(facing), Melee(unit, other)];
        let answer =
            self.pick(&[&named[..], &[End, Yes, No, Wait, Fire, Charge, AlongTheLine]].concat());
        let side = self.pick(&Side::BOTH);
        let is_offered = self.battle.decision(side).is_some_and(|it| it.answers.contains(&answer));
        assert_eq!(self.attempt(side, Action::Answer(answer)).is_some(), is_offered);
    }

    /// Gives one of the listed orders, an attack for choice.
    fn choose(&mut self, side: Side, units: &[UnitId]) {
        let mut choices = self.battle.choices(side, units);
        let checked = if self.is_thorough() { choices.len() } else { 0 };
        for choice in &choices[..checked] {
            assert_eq!(self.battle.preview(side, &choice.order).as_ref(), Ok(choice));
        }
        if choices.iter().any(|choice| choice.target.is_some()) && self.rng.random_bool(0.7) {
            choices.retain(|choice| choice.target.is_some());
        }
        if let Some(choice) = choices.choose(&mut self.rng) {
            assert_eq!(self.battle.preview(side, &choice.order).as_ref(), Ok(choice));
            self.give(side, choice.order.clone());
        }
    }

    /// An order is taken exactly when its preview says so, and leads where it says.
    fn give(&mut self, side: Side, order: Order) {
        self.last = Some(Action::Order(order.clone()));
        let preview = self.battle.preview(side, &order).ok();
        if preview.as_ref().is_some_and(|choice| choice.target.is_some())
            && let Some(Odds::Melee { win, draw, lose, .. }) = self.battle.odds(side, &order)
        {
            assert!((win + draw + lose - 1.0).abs() < 1e-9);
        }
        let leader = order.units[0];
        let is_secret = self.battle.decision(side).is_some_and(|asked| asked.question.is_secret());
        let events = self.attempt(side, Action::Order(order));
        assert_eq!(events.is_some(), preview.is_some());
        let is_plain = |event: &Event| matches!(event, Event::Moved { .. });
        if is_secret {
            assert_eq!(events.unwrap_or_default(), [], "writing tells nothing");
        } else if events.is_some_and(|events| events.iter().all(is_plain))
            && !self.battle.ready(side).is_empty()
            && let (Some(stand), Some(choice)) = (self.battle.field.units().get(leader), preview)
        {
            assert_eq!(choice.destination.unwrap_or(stand.pose()), stand.pose());
        }
    }

    /// One unit, often with those of its kind who are near it.
    fn some_of(&mut self, ready: &[UnitId]) -> Vec<UnitId> {
        let mut units = vec![self.pick(ready)];
        let counters = self.battle.position().counters;
        let leader = counters.iter().find(|it| it.id == units[0]);
        if let Some(leader) = leader.filter(|_| self.rng.random_bool(0.5)) {
            let near = counters.iter().filter(|other| {
                ready.contains(&other.id)
                    && other.symbol == leader.symbol
                    && (1..=2).contains(&other.hex.distance(leader.hex))
            });
            units.extend(near.map(|other| other.id));
        }
        units
    }

    /// A stand or a general, living or not, or an id that nobody has.
    fn any_unit(&mut self) -> UnitId {
        let armies = self.battle.info().armies.0.iter();
        let named = armies.flat_map(|army| army.units.iter().chain(&army.generals));
        let ids: Vec<UnitId> = named.map(|named| named.id).chain([id("ZZ99")]).collect();
        self.pick(&ids)
    }

    fn any_hex(&mut self, near: Option<UnitId>) -> Hex {
        let near = near.and_then(|unit| self.battle.field.units().get(unit));
        let (centre, reach) = near.map_or((Hex::at(5, 5), 7), |stand| (stand.pose().hex, 3));
        let mut stray = |from: i16| (from + self.rng.random_range(-reach..=reach)).max(0);
        Hex::at(stray(centre.column()), stray(centre.row()))
    }

    fn any_verb(&mut self, unit: Option<UnitId>) -> Verb {
        let (target, hex) = (self.any_unit(), self.any_hex(unit));
        let (facing, hand) = (self.pick(&Facing::ALL), self.pick(&[Hand::Left, Hand::Right]));
        let way = self.pick(&[Aspect::Front, Aspect::Front, Aspect::Flank, Aspect::Rear]);
        let hexes =
            self.pick(&[None, None, Some(0), Some(1), Some(2), Some(3), Some(7), Some(255)]);
        let either = self.rng.random();
        if self.battle.capabilities().has_written_orders() && self.rng.random_bool(0.7) {
            return self.any_written_verb(target, hex, facing);
        }
        self.pick(&[
            Verb::FORWARD,
            Verb::Go { way, hand: Some(hand).filter(|_| either), hexes },
            Verb::To { hex, facing: Some(facing).filter(|_| either) },
            Verb::Face(facing),
            if either { Verb::Turn(hand) } else { Verb::TurnAbout },
            Verb::Charge { target, from: None },
            Verb::Charge { target, from: Some(hex).filter(|_| either) },
            Verb::Fire { target, then_move: either },
            if either { Verb::Fight } else { Verb::Rally },
            Verb::Opportunity,
            if either { Verb::Join(target) } else { Verb::Detach },
        ])
    }

    fn any_written_verb(&mut self, other: UnitId, hex: Hex, facing: Facing) -> Verb {
        use Directive::*;
        let (enemy, number) = (self.pick(&[None, Some(other)]), self.pick(&[0, 1, 1, 2, 5, 255]));
        let task = self.pick(&[
            Task::Attack(None),
            Task::Attack(enemy),
            Task::Skirmish(enemy),
            Task::Follow(other),
            Task::Hold { hex: Some(hex), facing: Some(facing) },
        ]);
        let conditions =
            [Condition::EnemyWithin(number), Condition::Fights(other), Condition::Period(number)]
                .map(Some);
        let order = Instruct(Instruction {
            task,
            no_evading: self.rng.random(),
            no_countercharging: self.rng.random(),
            signal: self.pick(&[None, None, None, Some(number)]),
            via: self.pick(&[None, None, None, Some(hex)]),
            pace: self.pick(&[None, None, None, Some(number)]),
            when: self.pick(&conditions).filter(|_| self.rng.random_ratio(1, 4)),
        });
        let aim = Prefer(Preference::Fire(Fire::At(other)));
        let other =
            self.pick(&[Halt, Resume, Ranks(number), Square, BreakOff, Test, Signal(number), aim]);
        Verb::Written(self.pick(&[order, order, other]))
    }
}

fn reloaded<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}
