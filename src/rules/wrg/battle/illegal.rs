//! Why an order cannot be written. Each reads on from "L3 cannot …:".

use crate::board::UnitId;
use crate::hex::Hex;
use crate::rules::SIGNALS;
use crate::rules::engine::Misplaced;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum IllegalOrder {
    #[error(transparent)]
    Misplaced(#[from] Misplaced),
    #[error("these rules have no such order; `/help topic:written orders` lists theirs")]
    NoSuchOrder,
    #[error("a general takes only the orders `to`, `join`, `detach` and `signal`")]
    NotForGenerals,
    #[error("only the general can do that")]
    OnlyForGenerals,
    #[error("{0} is not on the field")]
    Gone(UnitId),
    #[error("{0} is a friend")]
    Friend(UnitId),
    #[error("{0} is not another unit of its own army")]
    NotAFriend(UnitId),
    #[error("{0} is with a unit, and only that unit can be attacked")]
    GeneralAsTarget(UnitId),
    #[error("that would take it off the board")]
    OffTheBoard,
    #[error("nobody can stand in {0}")]
    Impassable(Hex),
    #[error("it cannot see {0}, though it could advance in that direction (Orders 2)")]
    PlaceUnseen(Hex),
    #[error("neither it nor the general can see {0} (Change of Orders 1)")]
    EnemyUnseen(UnitId),
    #[error(
        "only light troops and chariots with missiles skirmish (Orders 8); `target` says whom to shoot at"
    )]
    NotSkirmishers,
    #[error("engines have no charge move (Move Distances)")]
    Engine,
    #[error("the army has lost its general, so no order can be sent (Change of Orders 1)")]
    NoGeneral,
    #[error("it is leaving the field for good (Reaction Test 2 vi)")]
    HasQuit,
    #[error("it is not acting under orders now (Orders 4)")]
    Compelled,
    #[error("it is fighting hand to hand")]
    Engaged,
    #[error("it is not fighting hand to hand")]
    NotEngaged,
    #[error("it has not been halted")]
    NotHalted,
    #[error("only heavy and medium infantry with 4 figures or more form square")]
    NoSquare,
    #[error("it can form {fewest} to {most} ranks")]
    Ranks { fewest: u16, most: u16 },
    #[error("signals are numbered 1 to {SIGNALS} (Change of Orders 2)")]
    NoSuchSignal,
    #[error("signals are arranged with the first period's orders (Change of Orders 2)")]
    TooLateToArrange,
    #[error("no order was arranged for that signal in an earlier period (Change of Orders 2)")]
    NotArranged,
    #[error(
        "{SIGNALS} orders can be arranged for signals in all, and this is one more (Change of Orders 2)"
    )]
    TooManyArranged,
    #[error("it has nothing to shoot with")]
    NoMissiles,
    #[error(
        "{0} is within 2 hexes of his own troops, and cannot be picked out (Risk to the General)"
    )]
    GeneralSheltered(UnitId),
    #[error("a pace, or a distance in a condition, is at least one hex")]
    NoDistance,
    #[error("the battle ends before period {0}")]
    AfterTheEnd(u8),
    #[error("{0} is a general, and a condition names a unit")]
    GeneralInCondition(UnitId),
    #[error(
        "only infantry who hold their ground can choose whether to follow up (Reaction Test 2 vii)"
    )]
    NotInfantry,
    #[error("he is with no unit")]
    NotAttached,
}
