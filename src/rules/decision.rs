//! A question that the battle puts to one side, with its legal answers.

use serde::{Deserialize, Serialize};

use super::GroupId;
use crate::board::{Side, UnitId};
use crate::hex::{Facing, Hex};

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Decision {
    pub side: Side,
    pub question: Question,
    /// Never empty. The first is what a sensible player does when he has no better idea.
    pub answers: Vec<Answer>,
}

impl Decision {
    /// A decision, unless there is nothing to answer it with.
    pub fn new(
        side: Side,
        question: Question,
        answers: impl IntoIterator<Item = Answer>,
    ) -> Option<Self> {
        let answers: Vec<Answer> = answers.into_iter().collect();
        (!answers.is_empty()).then_some(Self { side, question, answers })
    }

    pub fn default_answer(&self) -> Answer {
        self.answers.first().copied().unwrap_or(Answer::End)
    }

    /// The unit that has to decide: the one asked about, or the first of several attackers.
    pub fn subject(&self) -> Option<UnitId> {
        let attacker = |answer: &Answer| match *answer {
            Answer::Melee(unit, _) => Some(unit),
            _ => None,
        };
        self.question.unit().or_else(|| self.answers.iter().find_map(attacker))
    }

    /// A hex's place among the answers, from 1. Buttons, maps and typed answers all use it.
    pub fn number_of_hex(&self, answer: Answer) -> Option<u8> {
        let index = self.answers.iter().position(|&it| it == answer && it.hex().is_some())?;
        u8::try_from(index + 1).ok()
    }

    /// The answer to a question that leaves no choice, which is never put to the player.
    pub fn only_answer(&self) -> Option<Answer> {
        match self.answers[..] {
            [answer] if !self.question.takes_orders() => Some(answer),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Question {
    /// Place the army in its zone with orders, then end.
    Deploy,
    /// Where does the force of this unit hide, or come on? The answer is secret.
    Hide {
        unit: UnitId,
    },
    /// Which group is to move next?
    Declare,
    /// Give this group its orders, then end.
    Orders(GroupId),
    /// Write the army's orders in secret, then end. Both sides are asked at once.
    Write {
        round: u16,
    },
    /// A save was waiting for an answer that the mended rules no longer ask for. Ending it goes on.
    Resume,
    /// Does cavalry meet a charge with its own?
    Countercharge {
        unit: UnitId,
        enemy: UnitId,
    },
    /// With which unit does a fallen general's successor appear?
    NewGeneral {
        unit: UnitId,
    },
    /// Does a unit on opportunity fire or charge?
    Opportunity {
        unit: UnitId,
        enemy: UnitId,
    },
    /// To which hex does it evade, if at all?
    Evade {
        unit: UnitId,
        enemy: UnitId,
        threat: Threat,
    },
    /// To which hex does it carry on, now that the enemy has given way?
    FollowUp {
        unit: UnitId,
    },
    /// Which pair of battle stands fights next?
    NextMelee,
    /// Does it support `friend`, or keep itself for another melee?
    Support {
        unit: UnitId,
        friend: UnitId,
        enemy: UnitId,
    },
    /// Which way does it turn to meet an attack on its flank or rear, if at all?
    TurnToFace {
        unit: UnitId,
        enemy: UnitId,
    },
    /// To which hex does cavalry break off from a drawn melee?
    Bounce {
        unit: UnitId,
        enemy: UnitId,
    },
    /// Does a beaten unit stay in its village at the cost of a further loss?
    HoldVillage {
        unit: UnitId,
    },
    /// To which hex does a beaten unit retreat?
    Retreat {
        unit: UnitId,
    },
    Pursue {
        unit: UnitId,
        enemy: UnitId,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Threat {
    Fire,
    Charge,
    /// A charge that destroys the unit if it stays.
    Overrun,
}

impl Question {
    /// Whether orders are taken as well as the listed answers.
    pub const fn takes_orders(self) -> bool {
        matches!(self, Self::Deploy | Self::Orders(_) | Self::Write { .. })
    }

    /// Whether its orders are hidden from the other side.
    pub const fn is_secret(self) -> bool {
        matches!(self, Self::Write { .. })
    }

    /// Whether the record leaves out how it was answered.
    pub const fn has_secret_answer(self) -> bool {
        matches!(self, Self::Hide { .. })
    }

    /// The enemy that the question is about.
    pub const fn enemy(self) -> Option<UnitId> {
        match self {
            Self::Opportunity { enemy, .. }
            | Self::Evade { enemy, .. }
            | Self::Countercharge { enemy, .. }
            | Self::Support { enemy, .. }
            | Self::TurnToFace { enemy, .. }
            | Self::Bounce { enemy, .. }
            | Self::Pursue { enemy, .. } => Some(enemy),
            _ => None,
        }
    }

    /// The unit that the question is about.
    pub const fn unit(self) -> Option<UnitId> {
        match self {
            Self::Deploy
            | Self::Declare
            | Self::Orders(_)
            | Self::Write { .. }
            | Self::Resume
            | Self::NextMelee => None,
            Self::NewGeneral { unit }
            | Self::Hide { unit }
            | Self::Opportunity { unit, .. }
            | Self::Evade { unit, .. }
            | Self::Countercharge { unit, .. }
            | Self::FollowUp { unit }
            | Self::Support { unit, .. }
            | Self::TurnToFace { unit, .. }
            | Self::Bounce { unit, .. }
            | Self::HoldVillage { unit }
            | Self::Retreat { unit }
            | Self::Pursue { unit, .. } => Some(unit),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Answer {
    /// No more orders.
    End,
    Yes,
    No,
    /// Not yet: ask again when the enemy has moved another hex.
    Wait,
    Fire,
    Charge,
    /// A command group of one's own army, by its place in the list.
    Group(u8),
    Unit(UnitId),
    Hex(Hex),
    Facing(Facing),
    /// One's own battle stand and the enemy's.
    Melee(UnitId, UnitId),
    /// Let the referee take the remaining melees along the line.
    AlongTheLine,
}

impl Answer {
    pub const fn hex(self) -> Option<Hex> {
        match self {
            Self::Hex(hex) => Some(hex),
            _ => None,
        }
    }
}
