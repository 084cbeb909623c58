//! 7.0 to 7.4: the morale test, and the strength that it costs.

use super::field::Field;
use super::{Category, Stand};
use crate::dice::{Dice, Die};
use crate::rules::{FireKind, MoraleTest, Tally, Term, Volley};

/// 7.1: the most that one stand's fire can take.
pub const MAX_LOSS_TO_FIRE: u8 = 1;
/// 7.1: to its defensive fire.
pub const MAX_LOSS_TO_ARTILLERY: u8 = 2;

/// 7.1: artillery at point-blank range can take two.
pub const fn most_loss_to_fire(kind: FireKind, firer: Category) -> u8 {
    match (kind, firer) {
        (FireKind::Defensive, Category::Artillery) => MAX_LOSS_TO_ARTILLERY,
        _ => MAX_LOSS_TO_FIRE,
    }
}

/// All that the morale test needs to know of a stand.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Morale {
    /// The front rank's starting strength.
    pub strength: u8,
    /// The front rank's losses.
    pub lost: u8,
    pub disordered: bool,
    pub general: bool,
    pub special: Vec<Term>,
}

impl Morale {
    pub fn adjusted(&self, hits: u8) -> Tally {
        let mut morale = Tally::of("SP", self.strength);
        morale.add("lost", -i16::from(self.lost));
        morale.add(if hits == 1 { "hit" } else { "hits" }, -i16::from(hits));
        morale.add_if(self.disordered, "disordered", -1);
        morale.add_if(self.general, "general", 1);
        morale.add_all(&self.special);
        morale.at_least(1);
        morale
    }

    /// A stand that took no hit takes no test.
    pub fn test(&self, hits: u8, dice: &mut dyn Dice) -> Option<MoraleTest> {
        (hits > 0).then(|| {
            let (morale, die) = (self.adjusted(hits), dice.throw());
            MoraleTest { morale_loss: morale_loss(morale.total(), die), morale, die }
        })
    }

    /// The strength lost to a test. 7.3: a stand that was already disordered loses at least 1.
    pub fn strength_lost(&self, morale_loss: Option<u8>, most: u8) -> u8 {
        morale_loss.map_or(0, |loss| loss.max(self.disordered.into()).min(most))
    }

    /// The exact chance of each morale loss under this many dice; `None` is no hit.
    pub fn odds(&self, dice: u8) -> impl Iterator<Item = (Option<u8>, f64)> + use<> {
        let hits = Volley::odds(dice);
        let (mut losses, mut morale) = ([0.0; 6], i16::MAX);
        for (count, chance) in (0..=dice).zip(hits).skip(1) {
            // More hits cannot take it below the minimum.
            if morale > 1 {
                morale = self.adjusted(count).total();
            }
            for die in Die::FACES {
                losses[usize::from(morale_loss(morale, die))] += chance / 6.0;
            }
        }
        let tested = (0..).zip(losses).map(|(loss, chance)| (Some(loss), chance));
        [(None, hits[0])].into_iter().chain(tested).filter(|&(_, chance)| chance > 0.0)
    }
}

/// A 6 always fails. A 1 always passes, because adjusted morale is at least 1.
fn morale_loss(morale: i16, die: Die) -> u8 {
    let excess = u8::try_from(i16::from(die.pips()) - morale).unwrap_or(0);
    excess.max((die.pips() == 6).into())
}

impl Field {
    pub fn morale(&self, stand: &Stand) -> Morale {
        Morale {
            strength: stand.troops.ranks.front(),
            lost: stand.front_rank_losses(),
            disordered: stand.disordered,
            general: self.has_general_attached(stand.id),
            special: Vec::new(),
        }
    }
}
