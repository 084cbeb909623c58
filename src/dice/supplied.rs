//! Dice whose faces are given beforehand.

use super::{Dice, Die};

#[derive(Debug, Clone, Default)]
pub struct SuppliedDice {
    faces: Vec<Die>,
    thrown: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{supplied} dice were supplied, and the rules threw {thrown}")]
pub struct WrongCount {
    pub supplied: usize,
    pub thrown: usize,
}

impl SuppliedDice {
    pub fn new(faces: Vec<Die>) -> Self {
        Self { faces, thrown: 0 }
    }

    /// Checks that the rules threw exactly the dice supplied. If not, their result is void.
    pub fn finish(self) -> Result<(), WrongCount> {
        let (supplied, thrown) = (self.faces.len(), self.thrown);
        if supplied == thrown { Ok(()) } else { Err(WrongCount { supplied, thrown }) }
    }
}

impl Dice for SuppliedDice {
    fn throw(&mut self) -> Die {
        // Made-up faces past the end keep changing, so that a throw repeated on a tie ends.
        let face = self.faces.get(self.thrown).copied().unwrap_or(Die((self.thrown % 5) as u8 + 1));
        self.thrown += 1;
        face
    }
}

/// Runs a procedure that must throw exactly these faces.
#[cfg(test)]
pub fn throwing<T>(faces: &[u8], procedure: impl FnOnce(&mut dyn Dice) -> T) -> T {
    let mut dice = SuppliedDice::new(faces.iter().map(|&face| face.try_into().unwrap()).collect());
    let result = procedure(&mut dice);
    dice.finish().unwrap();
    result
}
