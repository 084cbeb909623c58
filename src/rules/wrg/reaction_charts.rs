//! The Reaction Effect Charts.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::Class;
use crate::rules::Reaction;

/// Which of the two charts a unit reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Orders {
    Current,
    /// It never had one, has lost it, or has carried it out.
    None,
}

use Reaction::*;

impl Reaction {
    pub const ALL: [Self; 9] = [
        Break,
        Retreat,
        Retire,
        Halt,
        SeekFriends,
        CarryOn,
        ApproachEnemy,
        AsGeneralWishes,
        UncontrolledAdvance,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Break => "break",
            Retreat => "retreat",
            Retire => "retire",
            Halt => "halt",
            SeekFriends => "seek-friends",
            CarryOn => "carry-on",
            ApproachEnemy => "approach-enemy",
            AsGeneralWishes => "as-general-wishes",
            UncontrolledAdvance => "uncontrolled-advance",
        }
    }

    /// The same on either chart: the third and fourth rows have a name on each.
    const fn row(self) -> usize {
        match self {
            Break | Retreat => 0,
            Retire => 1,
            Halt | SeekFriends => 2,
            CarryOn | ApproachEnemy => 3,
            AsGeneralWishes => 4,
            UncontrolledAdvance => 5,
        }
    }

    pub const fn is_worse_than_halt(self) -> bool {
        self.row() < Halt.row()
    }
}

impl Orders {
    /// The highest score of each row but the last.
    const fn ceilings(self, class: Class) -> [i16; 5] {
        match (self, class) {
            (Self::Current, Class::A) => [-2, 2, 3, 13, 16],
            (Self::Current, Class::B) => [-1, 2, 4, 13, 15],
            (Self::Current, Class::C) => [1, 3, 5, 13, 15],
            (Self::Current, Class::D) => [2, 4, 6, 12, 13],
            (Self::Current, Class::E) => [3, 5, 8, 12, 13],
            (Self::None, Class::A) => [-2, 3, 7, 12, 15],
            (Self::None, Class::B) => [-1, 4, 8, 12, 15],
            (Self::None, Class::C) => [1, 5, 9, 13, 15],
            (Self::None, Class::D) => [2, 6, 10, 13, 14],
            (Self::None, Class::E) => [3, 8, 11, 13, 14],
        }
    }

    /// `pressed`: the unit is being charged, or is under fire.
    pub fn read(self, class: Class, score: i16, pressed: bool) -> Reaction {
        let lowest = if pressed { Break } else { Retreat };
        let (third, fourth) = match self {
            Self::Current => (Halt, CarryOn),
            Self::None => (SeekFriends, ApproachEnemy),
        };
        let row = self.ceilings(class).partition_point(|&ceiling| ceiling < score);
        [lowest, Retire, third, fourth, AsGeneralWishes, UncontrolledAdvance][row]
    }

    /// The scores of the row that holds this reaction.
    pub fn band(self, class: Class, reaction: Reaction) -> RangeInclusive<i16> {
        let (ceilings, row) = (self.ceilings(class), reaction.row());
        let floor = row.checked_sub(1).map_or(i16::MIN, |below| ceilings[below] + 1);
        floor..=ceilings.get(row).copied().unwrap_or(i16::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Row = (Reaction, [RangeInclusive<i16>; 5]);

    fn check(orders: Orders, chart: [Row; 6]) {
        for (reaction, columns) in chart {
            for (class, scores) in Class::ALL.into_iter().zip(columns) {
                for score in scores {
                    assert_eq!(orders.read(class, score, true), reaction, "{class:?} {score}");
                    assert!(orders.band(class, reaction).contains(&score), "{class:?} {score}");
                }
            }
        }
    }

    #[test]
    fn every_cell_of_the_chart_for_units_with_orders() {
        let chart = [
            (Break, [-30..=-2, -30..=-1, -30..=1, -30..=2, -30..=3]),
            (Retire, [-1..=2, 0..=2, 2..=3, 3..=4, 4..=5]),
            (Halt, [3..=3, 3..=4, 4..=5, 5..=6, 6..=8]),
            (CarryOn, [4..=13, 5..=13, 6..=13, 7..=12, 9..=12]),
            (AsGeneralWishes, [14..=16, 14..=15, 14..=15, 13..=13, 13..=13]),
            (UncontrolledAdvance, [17..=40, 16..=40, 16..=40, 14..=40, 14..=40]),
        ];
        check(Orders::Current, chart);
    }

    #[test]
    fn every_cell_of_the_chart_for_units_without() {
        let chart = [
            (Break, [-30..=-2, -30..=-1, -30..=1, -30..=2, -30..=3]),
            (Retire, [-1..=3, 0..=4, 2..=5, 3..=6, 4..=8]),
            (SeekFriends, [4..=7, 5..=8, 6..=9, 7..=10, 9..=11]),
            (ApproachEnemy, [8..=12, 9..=12, 10..=13, 11..=13, 12..=13]),
            (AsGeneralWishes, [13..=15, 13..=15, 14..=15, 14..=14, 14..=14]),
            (UncontrolledAdvance, [16..=40, 16..=40, 16..=40, 15..=40, 15..=40]),
        ];
        check(Orders::None, chart);
    }

    #[test]
    fn a_unit_left_in_peace_retreats_where_it_would_break() {
        assert_eq!(Orders::Current.read(Class::C, 1, false), Retreat);
        assert_eq!(Orders::None.read(Class::E, 3, false), Retreat);
        assert_eq!(Orders::Current.read(Class::C, 2, false), Retire);
    }
}
