//! The faces as they fell, for a throw whose result shows them otherwise, as an average die does.

use super::{Dice, Die};

struct Recorder<'a> {
    dice: &'a mut dyn Dice,
    thrown: Vec<Die>,
}

impl Dice for Recorder<'_> {
    fn throw(&mut self) -> Die {
        let die = self.dice.throw();
        self.thrown.push(die);
        die
    }
}

pub fn recorded<T>(dice: &mut dyn Dice, throw: impl FnOnce(&mut dyn Dice) -> T) -> (T, Vec<Die>) {
    let mut recorder = Recorder { dice, thrown: Vec::new() };
    (throw(&mut recorder), recorder.thrown)
}
