//! Orders that are written in secret, and stand until they are replaced.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Order, Preference, Verb};
use crate::board::UnitId;
use crate::hex::{Direction, Facing, Hex};

/// As many signals as an army has, and as many orders as it can arrange for them in all.
pub const SIGNALS: u8 = 4;

/// All but [`Directive::Instruct`] need no messenger.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Directive {
    Instruct(Instruction),
    /// Stand still, but keep the order.
    Halt,
    Resume,
    Ranks(u8),
    Square,
    BreakOff,
    /// Take a reaction test at the end of the period.
    Test,
    /// The general shows a signal.
    Signal(u8),
    Prefer(Preference),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Instruction {
    pub task: Task,
    pub no_evading: bool,
    pub no_countercharging: bool,
    /// It lies dormant until this signal is seen.
    pub signal: Option<u8>,
    /// The route: it goes to this hex first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub via: Option<Hex>,
    /// The most hexes that it marches in a round. A charge is at full speed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pace: Option<u8>,
    /// Until this is so, the unit goes on with the order that it has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<Condition>,
}

impl Instruction {
    /// Whether it does not replace the unit's order as soon as it arrives.
    pub const fn is_dormant(self) -> bool {
        self.signal.is_some() || self.when.is_some()
    }

    /// The order for a unit at `to` that is to keep its place beside one at `from`.
    #[must_use]
    pub fn slid(mut self, from: Hex, to: Hex) -> Self {
        if let Task::To { hex, .. } | Task::Hold { hex: Some(hex), .. } = &mut self.task {
            *hex = hex.slid(from, to);
        }
        Self { via: self.via.map(|hex| hex.slid(from, to)), ..self }
    }
}

/// Something that a unit can see for itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    /// In hexes.
    EnemyWithin(u8),
    /// This unit, of either army, is hand to hand.
    Fights(UnitId),
    Period(u8),
}

/// An attack or a skirmish that names nobody is against whoever is opposite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Task {
    /// With no bearing, the way that the unit faces when the order is written.
    Advance(Option<Bearing>),
    To {
        hex: Hex,
        facing: Option<Facing>,
    },
    /// Give ground without turning round.
    Back,
    Attack(Option<UnitId>),
    /// With no hex, wherever the order finds the unit.
    Hold {
        hex: Option<Hex>,
        facing: Option<Facing>,
    },
    Skirmish(Option<UnitId>),
    Follow(UnitId),
}

impl Task {
    pub const HOLD: Self = Self::Hold { hex: None, facing: None };

    pub const fn enemy(self) -> Option<UnitId> {
        match self {
            Self::Attack(enemy) | Self::Skirmish(enemy) => enemy,
            _ => None,
        }
    }

    pub const fn place(self) -> Option<Hex> {
        match self {
            Self::To { hex, .. } => Some(hex),
            Self::Hold { hex, .. } => hex,
            _ => None,
        }
    }
}

/// A point of the compass: a corner of the hex, or straight along its row.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Bearing {
    Corner(Facing),
    East,
    West,
}

impl Bearing {
    pub fn all() -> impl Iterator<Item = Self> {
        Facing::ALL.into_iter().map(Self::Corner).chain([Self::East, Self::West])
    }

    pub const fn along_the_row(self) -> Option<Direction> {
        match self {
            Self::Corner(_) => None,
            Self::East => Some(Direction::E),
            Self::West => Some(Direction::W),
        }
    }
}

impl FromStr for Bearing {
    type Err = <Facing as FromStr>::Err;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "e" | "east" => Ok(Self::East),
            "w" | "west" => Ok(Self::West),
            _ => text.parse().map(Self::Corner),
        }
    }
}

impl From<Task> for Instruction {
    fn from(task: Task) -> Self {
        Self {
            task,
            no_evading: false,
            no_countercharging: false,
            signal: None,
            via: None,
            pace: None,
            when: None,
        }
    }
}

impl From<Instruction> for Verb {
    /// A bare `to` is the same verb under every rule set.
    fn from(instruction: Instruction) -> Self {
        match instruction.task {
            task @ Task::To { hex, facing } if instruction == task.into() => {
                Self::To { hex, facing }
            }
            _ => Self::Written(Directive::Instruct(instruction)),
        }
    }
}

impl From<Directive> for Verb {
    fn from(directive: Directive) -> Self {
        Self::Written(directive)
    }
}

impl From<Task> for Verb {
    fn from(task: Task) -> Self {
        Instruction::from(task).into()
    }
}

impl Verb {
    /// The verb as a written order, if it can be read as one.
    pub fn instruction(self) -> Option<Instruction> {
        Some(Instruction::from(match self {
            Self::Written(Directive::Instruct(instruction)) => return Some(instruction),
            Self::To { hex, facing } => Task::To { hex, facing },
            Self::FORWARD => Task::Advance(None),
            Self::BACK => Task::Back,
            _ => return None,
        }))
    }
}

/// One unit's line of its side's order sheet.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct UnitOrders {
    pub unit: UnitId,
    pub current: Option<Instruction>,
    pub is_halted: bool,
    /// The latest order on its way, and the round from which it is expected to be obeyed.
    pub coming: Option<(Instruction, u16)>,
    pub on_signal: Vec<Instruction>,
    /// The order that it has, and that waits for its condition.
    pub waiting: Option<Instruction>,
    /// Those that are not the default.
    pub preferences: Vec<Preference>,
    /// What came to nothing in the last round, and why: "“break off” lapsed: it had no way out".
    pub lapsed: Vec<String>,
    /// What has been written for it this round.
    pub written: Vec<Verb>,
    /// The round from which an order written now would be obeyed, if one can reach it.
    pub reached_in: Option<u16>,
    /// The fewer ranks in which more of it would fight, if there is such a formation.
    pub better_in: Option<u8>,
    /// What it has to do, whatever its orders: "halted for 2 periods".
    pub bound: Option<String>,
}

/// An order from a side's order book.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Written {
    pub round: u16,
    pub order: Order,
    /// The round from which it applied. `None` if it never did.
    pub obeyed: Option<u16>,
}

fn part(f: &mut fmt::Formatter<'_>, word: &str, part: Option<impl fmt::Display>) -> fmt::Result {
    part.map_or(Ok(()), |part| write!(f, " {word}{part}"))
}

impl fmt::Display for Bearing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Corner(facing) => facing.fmt(f),
            Self::East => f.write_str("E"),
            Self::West => f.write_str("W"),
        }
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Advance(bearing) => f.write_str("advance").and(part(f, "", bearing)),
            Self::To { hex, facing } => write!(f, "to {hex}").and(part(f, "face ", facing)),
            Self::Back => f.write_str("back"),
            Self::Attack(enemy) => f.write_str("attack").and(part(f, "", enemy)),
            Self::Hold { hex, facing } => {
                f.write_str("hold").and(part(f, "", hex)).and(part(f, "face ", facing))
            }
            Self::Skirmish(enemy) => f.write_str("skirmish").and(part(f, "", enemy)),
            Self::Follow(friend) => write!(f, "follow {friend}"),
        }
    }
}

/// The alternate form is a shorthand, for where there is little room.
impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [evade, countercharge, signal] = match f.alternate() {
            true => [" dne", " dnc", " on "],
            false => [", do not evade", ", do not countercharge", ", on signal "],
        };
        let comma = if f.alternate() { "" } else { "," };
        write!(f, "{}", self.task)?;
        self.via.map_or(Ok(()), |hex| write!(f, "{comma} via {hex}"))?;
        self.pace.map_or(Ok(()), |pace| write!(f, "{comma} pace {pace}"))?;
        f.write_str(if self.no_evading { evade } else { "" })?;
        f.write_str(if self.no_countercharging { countercharge } else { "" })?;
        self.when.map_or(Ok(()), |condition| write!(f, "{comma} {condition}"))?;
        self.signal.map_or(Ok(()), |number| write!(f, "{signal}{number}"))
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EnemyWithin(hexes) => write!(f, "when enemy within {hexes}"),
            Self::Fights(unit) => write!(f, "when {unit} fights"),
            Self::Period(period) => write!(f, "from period {period}"),
        }
    }
}

impl fmt::Display for Directive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instruct(instruction) => instruction.fmt(f),
            Self::Halt => f.write_str("halt"),
            Self::Resume => f.write_str("resume"),
            Self::Ranks(1) => f.write_str("form 1 rank"),
            Self::Ranks(ranks) => write!(f, "form {ranks} ranks"),
            Self::Square => f.write_str("form square"),
            Self::BreakOff => f.write_str("break off"),
            Self::Test => f.write_str("test"),
            Self::Signal(number) => write!(f, "signal {number}"),
            Self::Prefer(preference) => preference.fmt(f),
        }
    }
}
