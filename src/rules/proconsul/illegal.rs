//! The rules that can stand in the way of an order. Each reads on from "L3 cannot …:".

use crate::board::{Terrain, UnitId};
use crate::hex::Hex;
use crate::rules::engine::Misplaced;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum IllegalOrder {
    #[error("it is not in the group that is moving (1.4)")]
    NotItsTurn,
    #[error("that is how things stand already")]
    AlreadySo,
    #[error("that order is for one unit at a time")]
    OneAtATime,
    #[error("there is no {0} on the field")]
    Gone(UnitId),
    #[error("{0} is on its own side")]
    Friend(UnitId),
    #[error("{0} is a general, and only stands are attacked (2.1)")]
    GeneralAsTarget(UnitId),

    #[error("these rules have no such order")]
    NoSuchOrder,
    #[error(transparent)]
    Misplaced(#[from] Misplaced),

    #[error("a general takes only the orders `to`, `join` and `detach` (2.1)")]
    NotForGenerals,
    #[error("only a general can do that (2.1)")]
    OnlyForGenerals,
    #[error("{0} is not a stand of his group (2.1)")]
    NotHisStand(UnitId),
    #[error("he is not attached to a stand (2.1)")]
    NotAttached,
    #[error("he has already moved this round (2.1)")]
    HasRidden,
    #[error("he can ride {0} hexes at most, and not through the enemy (2.1)")]
    TooFarToRide(u8),

    #[error("it has fired, which ends its turn unless it fires `then move` (3.0)")]
    FiredAndFinished,
    #[error("it has both moved and fired, which ends its turn (3.0)")]
    MovedAndFired,
    #[error("it has fought this round, and so counts as moved (A2)")]
    HasFought,
    #[error("it has halted on a reaction test (house rule)")]
    Halted,
    #[error("it failed its rally test, and does nothing more this round (8.0)")]
    FailedToRally,
    #[error("a disordered stand makes no extra move (3.3)")]
    DisorderedForExtraMove,
    #[error("going that way disorders it, and then it makes no extra move (3.3, 3.6, 3.7)")]
    DisorderedOnTheWay,
    #[error("it is locked in a melee; `fight` throws the next bout (3.5)")]
    InMelee,
    #[error("it is in a melee; `fight` lets it turn to its attacker first (10.5)")]
    TurnsWhenItFights,
    #[error("it is supporting a melee, and stays until that is decided (3.5)")]
    Supporting,
    #[error("that is off the board")]
    OffTheBoard,
    #[error("nothing can cross the {} at {hex}", terrain.name())]
    Impassable { hex: Hex, terrain: Terrain },
    #[error("{enemy} holds {hex}")]
    EnemyInTheWay { enemy: UnitId, hex: Hex },
    #[error("{0} is in the way, and cannot be passed or displaced there (3.9, 3.10)")]
    FriendInTheWay(UnitId),
    #[error("it must halt before crossing defences (terrain chart)")]
    HaltsAtDefences,
    #[error("a move through fields or rough ground is 2 hexes at most (terrain chart)")]
    Slowed,
    #[error("it would end with its flank or rear in {0}'s zone of control (3.5)")]
    Outflanked(UnitId),
    #[error("a disordered stand cannot turn about (3.2)")]
    DisorderedForTurningAbout,
    #[error("it must halt in {0}'s zone of control (3.5)")]
    HaltedBy(UnitId),
    #[error("it is held up by the {} at {hex} (terrain chart)", terrain.name())]
    HeldUp { hex: Hex, terrain: Terrain },
    #[error("it has {distance} hexes to go, and {} (3.3)", reach_in_words(*reach, *moves))]
    TooFar { distance: u16, reach: u8, moves: u8 },
    #[error("it finds no way there in {}, counting its turns (3.1)", moves_in_words(*moves))]
    NoWay { moves: u8 },
    #[error("it is not of the same kind as {0}, so they cannot act as a group (3.8)")]
    OtherKind(UnitId),
    #[error("it does not face the same way as {0}, so they cannot move as a group (3.8)")]
    OtherFacing(UnitId),
    #[error("it does not touch the rest of the group (3.8)")]
    Apart,

    #[error("a disordered stand must rally first (5.0)")]
    DisorderedForOpportunity,
    #[error("the test comes once a turn, before it moves or fires (5.0)")]
    OpportunityComesFirst,

    #[error("it has no missile weapons (6.0)")]
    NoMissiles,
    #[error("the pilum needs no order: it is thrown when a melee begins (6.1)")]
    PilumAtContact,
    #[error("it has already fired this round (3.0)")]
    HasFired,
    #[error("artillery cannot both move and fire (firing chart)")]
    ArtilleryMoves,
    #[error("it has moved already, so cannot move again after firing (3.0)")]
    MovedBeforeFiring,
    #[error("nobody fires out of a melee (6.0)")]
    FiringFromMelee,
    #[error("{0} is in a melee, and nobody fires into one (6.0)")]
    FiringIntoMelee(UnitId),
    #[error("the range is {range} hexes, and its weapons reach {reach} (16.0)")]
    OutOfRange { range: u16, reach: u16 },
    #[error("{0} is outside its arc of fire (6.0)")]
    OutOfArc(UnitId),
    #[error("the ground hides {0} from it (6.0)")]
    OutOfSight(UnitId),
    #[error("other stands are in the way, and only archers fire overhead (6.0)")]
    StandsInTheWay,
    #[error("its penalties leave it no dice (6.0)")]
    NoDice,

    #[error("it is not disordered (8.0)")]
    InGoodOrder,
    #[error("nobody rallies in a melee (8.1)")]
    NoRallyInMelee,
    #[error("a rally comes first in a stand's turn, and it has already acted (8.0)")]
    RallyComesFirst,
    #[error("such troops cannot recover in the {} (terrain chart)", .0.name())]
    NoRallyIn(Terrain),

    #[error("it is impetuous, and must advance or wait on opportunity (9.1)")]
    MustAdvance,
    #[error("it is impetuous and sees {0}, so any move must be a full one forward (9.1, 9.2)")]
    FullAdvanceOnly(UnitId),

    #[error("that means contact with {0}, and a stand with no impact cannot charge (10.0)")]
    NoImpact(UnitId),
    #[error("the skirmishers {0} are in the way; charge them, and go on when they are gone (10.6)")]
    Screened(UnitId),
    #[error("{hex} does not touch {enemy} (10.0)")]
    NotBeside { hex: Hex, enemy: UnitId },
    #[error("chariots and elephants cannot attack defences (terrain chart)")]
    CannotAssault,
    #[error("only its garrison may enter the strongpoint at {0} (scenario)")]
    NotItsGarrison(Hex),
    #[error("such troops may not attack the strongpoint at {0} (scenario)")]
    NotItsAttacker(Hex),
    #[error("only one stand at a time may attack that strongpoint, and {0} is there (scenario)")]
    OneAttacker(UnitId),
    #[error("skirmishers must break off from an enemy to their front (10.6)")]
    MustBreakOff,
    #[error("it is not in a melee; `charge` starts one (10.0)")]
    NotInMelee,
    #[error("it only supports the melee, which is fought in its battle stand's turn (11.3)")]
    OnlySupporting,
}

fn moves_in_words(moves: u8) -> String {
    if moves == 1 { "one move".to_owned() } else { format!("{moves} moves") }
}

fn reach_in_words(reach: u8, moves: u8) -> String {
    match moves {
        1 => format!("only one move of {reach} to make"),
        _ => format!("an order is {moves} moves at most, which take it {reach}"),
    }
}

/// A bar, and the unit of a group that meets it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Barred(pub UnitId, pub IllegalOrder);
