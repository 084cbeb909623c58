//! Hits thrown against hits expected, or black dice against red.

use super::phrasing::{Phrasing, sentence};
use crate::board::{PerSide, Side};
use crate::rules::{Strike, Volley};
use crate::text::count;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Luck {
    pub dice: u32,
    pub hits: u32,
    pub expected: f64,
    /// The throws for casualties in which the black die was the higher, and the red. Whatever the
    /// troops, each is as likely as the other.
    pub good: u32,
    pub bad: u32,
}

impl Luck {
    pub fn add_strike(&mut self, strike: &Strike) {
        self.dice += 2;
        self.good += u32::from(strike.black > strike.red);
        self.bad += u32::from(strike.black < strike.red);
    }

    /// Whether its dice were thrown for hits, and not for casualties.
    pub fn is_in_hits(self) -> bool {
        self.expected > 0.0
    }

    pub fn add(&mut self, volley: &Volley) {
        let dice = volley.dice.len() as f64;
        // Half of the 5s count, less the odd one left over.
        let odd_five = (1.0 - (2.0_f64 / 3.0).powf(dice)) / 2.0;
        self.expected += dice / 6.0 + (dice / 6.0 - odd_five) / 2.0;
        self.dice += volley.dice.len() as u32;
        self.hits += u32::from(volley.hits);
    }

    /// In standard deviations, near enough: the variance of hits is about 3/4 of their mean.
    fn fortune(self) -> f64 {
        if !self.is_in_hits() {
            let [good, bad] = [self.good, self.bad].map(f64::from);
            return (good - bad) / (good + bad).sqrt().max(1.0);
        }
        (f64::from(self.hits) - self.expected) / (0.75 * self.expected).sqrt().max(1.0)
    }

    /// A sentence with no capital and no full stop, as is [`Luck::compared`].
    pub fn told(self, army: &str) -> String {
        let Self { dice, hits, expected, good, bad } = self;
        if !self.is_in_hits() {
            let throws = count(dice / 2, "throw", "throws");
            return format!("of {throws} for casualties, {army} had {good} good and {bad} bad");
        }
        let (hits, dice) = (count(hits, "hit", "hits"), count(dice, "die", "dice"));
        format!("{army} threw {hits} with {dice}, against {expected:.1} expected")
    }

    pub fn compared(self, other: Self, [own, enemy]: [&str; 2]) -> String {
        let edge = (self.fortune() - other.fortune()) / 2.0_f64.sqrt();
        let (lucky, unlucky) = if edge > 0.0 { (own, enemy) } else { (enemy, own) };
        match edge.abs() {
            ..0.7 => "neither side can blame the dice".to_owned(),
            ..1.7 => format!("the dice leaned towards {lucky}"),
            _ => format!("{unlucky} may fairly complain of the dice"),
        }
    }
}

/// Empty if no dice were thrown for hits.
pub fn verdict(phrasing: &Phrasing, luck: &PerSide<Luck>) -> String {
    let [first, second] = Side::BOTH.map(|side| phrasing.army(side));
    let thrown = luck.0.iter().zip([&first, &second]).filter(|(luck, _)| luck.dice > 0);
    let mut told = Vec::from_iter(thrown.map(|(luck, army)| sentence(luck.told(army))));
    if told.len() == 2 {
        told.push(sentence(luck[Side::First].compared(luck[Side::Second], [&first, &second])));
    }
    told.join(" ")
}
