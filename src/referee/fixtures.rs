//! Contests for tests of what players send.

use super::{Caller, HostedBattle, Person, PersonId, Seat, Terms};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::scenario;

pub const PLAYER: PersonId = PersonId(1);

pub fn caller() -> Caller {
    Caller::new(Person { id: PLAYER, name: String::new() }, 1)
}

/// A battle under each rule set, with one person on both sides and orders to be given.
pub fn awaiting_orders() -> [HostedBattle; 3] {
    [scenario::DEFAULT, "medway", "falkirk"].map(|id| {
        let (battle, seat) = (scenario::find(id).unwrap().battle(), Seat::Person(caller().person));
        let seats = PerSide([seat.clone(), seat]);
        let mut hosted =
            HostedBattle::new(battle, seats, Side::Second, Terms::default(), Seed::from_number(1));
        hosted.open();
        while !hosted.decision_for(PLAYER).unwrap().question.takes_orders() {
            hosted.obey(&caller(), "1").unwrap();
        }
        hosted
    })
}
