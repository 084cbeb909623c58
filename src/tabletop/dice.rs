//! The dice of one test: thrown here, or supplied by a player and checked against the rules.

use super::wording::dice as dice_counted;
use super::{TestError, refuse};
use crate::dice::{Dice, Die, SuppliedDice};

pub struct TestDice {
    source: Box<dyn Dice>,
    supplied: Option<usize>,
    thrown: Vec<Die>,
    /// How many dice were certainly wanted when the supplied ones ran out. What the rules throw
    /// after that depends on made-up faces.
    wanted: Option<usize>,
    /// The place of the first supplied face that an average die does not have.
    impossible: Option<usize>,
}

impl TestDice {
    pub fn shaken(dice: impl Dice + 'static) -> Self {
        Self {
            source: Box::new(dice),
            supplied: None,
            thrown: Vec::new(),
            wanted: None,
            impossible: None,
        }
    }

    pub fn supplied(faces: Vec<Die>) -> Self {
        Self { supplied: Some(faces.len()), ..Self::shaken(SuppliedDice::new(faces)) }
    }

    fn want(&mut self, count: usize) {
        let wanted = self.thrown.len() + count;
        if self.supplied.is_some_and(|supplied| wanted > supplied) {
            self.wanted.get_or_insert(wanted);
        }
    }

    /// The faces thrown. `order` tells the player how the test reads them.
    pub fn finish(self, order: &str) -> Result<Vec<Die>, TestError> {
        let Some(supplied) = self.supplied else { return Ok(self.thrown) };
        let given = format!("you gave {}", dice_counted(supplied));
        match (self.impossible.filter(|&at| at < supplied), self.wanted) {
            (Some(at), _) => refuse(format!(
                "die {} is an average die (2, 3, 3, 4, 4, 5) and cannot show {}. The order is: {order}.",
                at + 1,
                self.thrown[at]
            )),
            (_, Some(wanted)) => refuse(format!(
                "too few dice: {given}, and the test needs at least {wanted}. The order is: {order}."
            )),
            _ if supplied > self.thrown.len() => refuse(format!(
                "too many dice: {given}, and the test throws {}. The order is: {order}.",
                self.thrown.len()
            )),
            _ => Ok(self.thrown),
        }
    }
}

impl Dice for TestDice {
    fn throw(&mut self) -> Die {
        self.want(1);
        let die = self.source.throw();
        self.thrown.push(die);
        die
    }

    fn throw_many(&mut self, count: u8) -> Vec<Die> {
        self.want(count.into());
        (0..count).map(|_| self.throw()).collect()
    }

    fn throw_average(&mut self) -> Die {
        let (at, die) = (self.thrown.len(), self.throw());
        if self.supplied.is_none() {
            self.thrown[at] = die.averaged();
        } else if die != die.averaged() {
            self.impossible.get_or_insert(at);
        }
        die.averaged()
    }
}
