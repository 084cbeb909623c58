//! A battle played with scripted dice, an order at a time.

use super::id;
use crate::dice::{Dice, Die, SuppliedDice};
use crate::order_parser::{self, Step};
use crate::rules::engine::{Battle, Rulebook};
use crate::rules::{
    Action, Amendment, Answer, Command, Decision, Event, FireKind, Observe, Order, Run,
};

/// Faces in the order thrown, spaced as one likes. `1x6` is six 1s.
pub fn script(dice: &str) -> SuppliedDice {
    let faces = dice.split_whitespace().flat_map(|run| {
        let (faces, times) = run.split_once('x').unwrap_or((run, "1"));
        faces.repeat(times.parse().unwrap()).into_bytes()
    });
    SuppliedDice::new(faces.map(|face| Die::try_from(face - b'0').unwrap()).collect())
}

/// Dice that show 4: no hit, and a pass for class B.
fn fours() -> SuppliedDice {
    script("4x100")
}

/// A battle under way, and the events of its last action.
pub struct ScriptedBattle<T: Rulebook> {
    pub battle: Battle<T>,
    pub events: Vec<Event>,
}

impl<T: Rulebook> Clone for ScriptedBattle<T>
where
    Battle<T>: Clone,
{
    fn clone(&self) -> Self {
        Self { battle: self.battle.clone(), events: self.events.clone() }
    }
}

impl<T: Rulebook> ScriptedBattle<T> {
    /// The battle at its first question.
    #[track_caller]
    pub fn begin(mut battle: Battle<T>, dice: &str) -> Self {
        let mut dice = script(dice);
        let events = battle.begin(&mut dice);
        dice.finish().unwrap();
        Self { battle, events }
    }

    #[track_caller]
    pub fn amend(&mut self, amendment: Amendment) -> &mut Self {
        self.events = self.battle.amend(amendment, &mut fours()).unwrap();
        self
    }

    #[track_caller]
    pub fn read(&self, text: &str) -> Order {
        match order_parser::parse(text, self.battle.info()).expect(text).pop() {
            Some(Step::Order(order)) => order,
            _ => panic!("{text} is not an order"),
        }
    }

    fn act(&mut self, action: &Action, dice: &mut dyn Dice) {
        match self.battle.act(self.asked().side, action, dice) {
            Ok(events) => self.events = events,
            Err(refusal) => panic!("{refusal} {:?}", self.asked()),
        }
    }

    /// The rules must throw exactly the dice given.
    #[track_caller]
    fn act_with(&mut self, action: &Action, dice: &str) -> &mut Self {
        let mut dice = script(dice);
        self.act(action, &mut dice);
        assert_eq!(dice.finish(), Ok(()), "{:#?}", self.events);
        self
    }

    #[track_caller]
    pub fn order(&mut self, text: &str, dice: &str) -> &mut Self {
        self.act_with(&Action::Order(self.read(text)), dice)
    }

    #[track_caller]
    pub fn answer(&mut self, answer: Answer, dice: &str) -> &mut Self {
        self.act_with(&Action::Answer(answer), dice)
    }

    /// Gives an order whose dice all miss.
    pub fn quietly(&mut self, text: &str) -> &mut Self {
        self.act(&Action::Order(self.read(text)), &mut fours());
        self
    }

    pub fn answer_quietly(&mut self, answer: Answer) -> &mut Self {
        self.act(&Action::Answer(answer), &mut fours());
        self
    }

    #[track_caller]
    pub fn refusal(&self, text: &str) -> String {
        self.battle.preview(self.asked().side, &self.read(text)).expect_err(text).to_string()
    }

    /// Checks that an order is refused, with these words in the reason.
    #[track_caller]
    pub fn refuses(&self, text: &str, reason: &str) {
        let refusal = self.refusal(text);
        assert!(refusal.contains(reason), "{refusal}");
    }

    pub fn allows(&self, text: &str) -> bool {
        self.battle.preview(self.asked().side, &self.read(text)).is_ok()
    }

    pub fn asked(&self) -> Decision {
        self.battle.decisions().remove(0)
    }

    pub fn offers(&self, answer: Answer) -> bool {
        self.asked().answers.contains(&answer)
    }

    pub fn awaits_orders(&self) -> bool {
        self.asked().question.takes_orders()
    }

    #[track_caller]
    pub fn stand(&self, unit: &str) -> T::Unit {
        *self.battle.field.units().get(id(unit)).expect(unit)
    }

    pub fn is_gone(&self, unit: &str) -> bool {
        self.battle.field.units().get(id(unit)).is_none()
    }

    /// The dice of each melee in the last action, the attacker's first.
    pub fn melees(&self) -> Vec<[usize; 2]> {
        let dice = |event: &Event| match event {
            Event::Melee { throws } => Some(throws.each_ref().map(|it| it.volley.dice.len())),
            _ => None,
        };
        self.events.iter().filter_map(dice).collect()
    }

    /// The kind and the dice of each volley in the last action.
    pub fn volleys(&self) -> Vec<(FireKind, usize)> {
        let dice = |event: &Event| match event {
            Event::Fired { kind, volley, .. } => Some((*kind, volley.dice.len())),
            _ => None,
        };
        self.events.iter().filter_map(dice).collect()
    }
}
