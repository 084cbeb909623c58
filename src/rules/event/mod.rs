//! What happened. Events record outcomes, so accounts and replays need no rules.

mod reaction;

use serde::{Deserialize, Serialize};

pub use self::reaction::{AttackKind, Reaction, ReturnResult, Strike, TestTrigger, UnitChange};
use super::{Appearance, GroupId, Score, Tally, Volley, Written};
use crate::board::{PerSide, Side, Terrain, UnitId};
use crate::dice::Die;
use crate::hex::{Facing, Hex};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "event", rename_all = "snake_case")]
pub enum Event {
    Deployed {
        side: Side,
    },
    /// An ambush has hidden, or a late arrival has set out.
    Withheld {
        units: Vec<UnitId>,
    },
    /// It arrives if the die is at least what it `needs`.
    FlankMarch {
        units: Vec<UnitId>,
        die: Die,
        needs: u8,
    },
    /// `place` is where it hid or was to come on, and `hex` is where there was room for it.
    Appeared {
        unit: UnitId,
        place: Hex,
        hex: Hex,
        facing: Facing,
        how: Appearance,
    },
    RoundBegan {
        round: u16,
    },
    Declared {
        group: GroupId,
    },
    /// The first side's dice are thrown first. On a tie there is no winner, and another throw.
    Initiative {
        scores: PerSide<Score>,
        winner: Option<Side>,
    },
    Activated {
        group: GroupId,
    },
    ActivationEnded {
        group: GroupId,
    },
    /// A side has written its orders.
    Ready {
        side: Side,
    },
    /// Both sides have moved at once.
    RoundEnded {
        round: u16,
    },
    /// The path starts at the hex left, so a turn on the spot has a path of one hex.
    Moved {
        unit: UnitId,
        gait: Gait,
        path: Vec<Hex>,
        facing: Facing,
    },
    OrderTest {
        purpose: Purpose,
        die: Die,
        results: Vec<OrderResult>,
    },
    Fired {
        kind: FireKind,
        units: Vec<UnitId>,
        from: Hex,
        target: UnitId,
        to: Hex,
        volley: Volley,
    },
    /// The attacker comes first.
    Melee {
        throws: [MeleeThrow; 2],
    },
    Morale {
        unit: UnitId,
        test: MoraleTest,
    },
    /// The attacker comes first; a draw has no winner.
    MeleeDecided {
        units: [UnitId; 2],
        winner: Option<UnitId>,
    },
    Disordered {
        unit: UnitId,
        cause: Cause,
    },
    /// `left` is the strength of each rank afterwards; `by` is the enemy to credit.
    Lost {
        unit: UnitId,
        strength: u8,
        left: Vec<u8>,
        cause: Cause,
        by: Option<UnitId>,
    },
    Destroyed {
        unit: UnitId,
        hex: Hex,
        cause: Cause,
        by: Option<UnitId>,
    },
    /// `lost` is the army's total so far.
    BreakPoints {
        side: Side,
        points: u16,
        lost: u16,
    },
    HeldGround {
        unit: UnitId,
    },
    Pursuit {
        unit: UnitId,
        die: Die,
        hexes: u8,
    },
    /// The throw for a retreat or a pursuit that is measured in U.
    Distance {
        unit: UnitId,
        gait: Gait,
        die: Die,
        length: u8,
    },
    /// Its pursuer fell short.
    Escaped {
        unit: UnitId,
    },
    /// With no test.
    Rallied {
        units: Vec<UnitId>,
    },
    /// `thrown` holds the dice as they fell, here and below: a score shows average dice as read.
    Reacted {
        unit: UnitId,
        spurs: Vec<TestTrigger>,
        thrown: Vec<Die>,
        score: Score,
        reaction: Reaction,
        /// How long it lasts, if it has a term.
        periods: u8,
    },
    Struck {
        blow: AttackKind,
        unit: UnitId,
        from: Hex,
        target: UnitId,
        to: Hex,
        thrown: Vec<Die>,
        strike: Strike,
    },
    /// A throw for a unit that has left the field.
    Awaited {
        unit: UnitId,
        thrown: Vec<Die>,
        dice: Vec<Die>,
        result: ReturnResult,
    },
    /// Two enemies wanted the same step at the same moment.
    Raced {
        winner: UnitId,
        loser: UnitId,
        die: Die,
    },
    Befell {
        unit: UnitId,
        fate: UnitChange,
    },
    GeneralMoved {
        general: UnitId,
        from: Hex,
        to: Hex,
    },
    GeneralAttached {
        general: UnitId,
        unit: UnitId,
    },
    GeneralDetached {
        general: UnitId,
    },
    /// An enemy took his hex, or the unit beside him fell.
    GeneralFled {
        general: UnitId,
        to: Hex,
    },
    GeneralLost {
        general: UnitId,
    },
    GeneralReplaced {
        general: UnitId,
        unit: UnitId,
    },
    ObjectiveTaken {
        side: Side,
        hex: Hex,
    },
    /// The points that decide the battle.
    Scored {
        figures: PerSide<u16>,
        features: PerSide<u16>,
    },
    /// Both order books. It comes only as the battle ends.
    OrdersRevealed {
        orders: Vec<Written>,
    },
    /// Every secret place. It comes only as the battle ends.
    PlacesDisclosed {
        places: Vec<(UnitId, Hex)>,
    },
    Ended {
        outcome: Outcome,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Gait {
    Deploy,
    Move,
    Charge,
    OpportunityCharge,
    /// Made way for a friend.
    Displaced,
    Evade,
    Bounce,
    Retreat,
    Pursue,
    Countercharge,
    /// Back, still facing the enemy.
    Retire,
    Rout,
    RallyBack,
    PushedBack,
    FollowUp,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Purpose {
    ExtraMove,
    Rally,
    Opportunity,
}

/// How one unit read the die of an order test.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct OrderResult {
    pub unit: UnitId,
    /// The least that die and modifiers must come to.
    pub needs: u8,
    pub modifiers: Tally,
    pub passed: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FireKind {
    Ordered,
    Opportunity,
    Defensive,
    Supporting,
    Pilum,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MeleeThrow {
    pub unit: UnitId,
    pub supports: Vec<UnitId>,
    pub volley: Volley,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct MoraleTest {
    /// The die must not exceed this.
    pub morale: Tally,
    pub die: Die,
    pub morale_loss: u8,
}

/// Why a unit was disordered, weakened or destroyed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    Fire,
    Melee,
    FailedTest,
    Turning,
    Backwards,
    Sideways,
    Oblique,
    Terrain(Terrain),
    Defences,
    FlankCharge,
    Bounce,
    /// It was on the losing side of a melee.
    Beaten,
    /// A friend retreated through it.
    RunThrough,
    /// It stopped a friend's retreat.
    StoppedRetreat,
    /// The friend in front of it routed.
    FriendRouted,
    /// It marched on with an enemy's zone of control on its flank or rear.
    ZoneOfControl,
    /// Its formation cannot move in good order.
    Moving,
    /// It retreated sideways or past an enemy's front.
    HardRetreat,
    HoldingOn,
    Overrun,
    Surrounded,
    RetreatedOff,
    PursuedOff,
    Slope,
    /// Horses are near camels or elephants.
    Beasts,
    Outflanked,
    Pursuit,
    Repulsed,
    /// It stands under the fire of engines.
    Engines,
    LappingRound,
    PassedThrough,
    Surrendered,
    Umpire,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outcome {
    pub winner: Option<Side>,
    pub ending: Ending,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// With no winner, both armies broke together.
    Broken,
    /// This side broke the enemy without holding the objective that it needed.
    ObjectiveMissed(Side),
    /// The winner took objectives that win at once.
    Objective,
    Resigned,
    /// With a winner, he held more of the objectives.
    RoundLimit,
    /// The round limit, and a count of points.
    Points,
    /// An army has left the field, and the points are counted.
    FieldLeft,
    Umpire,
    /// A draw by agreement.
    Agreed,
}

impl Event {
    /// The dice that it tells of, in the order thrown.
    pub fn dice(&self) -> Vec<Die> {
        match self {
            Self::Initiative { scores, .. } => {
                scores.0.iter().flat_map(|it| &it.dice).copied().collect()
            }
            Self::OrderTest { die, .. }
            | Self::FlankMarch { die, .. }
            | Self::Pursuit { die, .. }
            | Self::Distance { die, .. } => vec![*die],
            Self::Fired { volley, .. } => volley.dice.clone(),
            Self::Melee { throws } => {
                throws.iter().flat_map(|it| &it.volley.dice).copied().collect()
            }
            Self::Morale { test, .. } => vec![test.die],
            Self::Raced { die, .. } => vec![*die],
            Self::Reacted { thrown, .. }
            | Self::Struck { thrown, .. }
            | Self::Awaited { thrown, .. } => thrown.clone(),
            _ => Vec::new(),
        }
    }
}
