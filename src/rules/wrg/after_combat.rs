//! After Hand-to-hand Fighting.

use serde::{Deserialize, Serialize};

use super::Kind;
use crate::board::{PerSide, Side};

/// The sorts of troops that the outcome tells apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arm {
    /// With the crews of engines.
    Infantry,
    /// Cavalry, camelry and chariots.
    Horse,
    Elephants,
}

/// One side at the end of a period's fighting.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct CombatSide {
    pub arm: Arm,
    /// In the whole unit, before this period's losses come off.
    pub figures: u16,
    /// The men that it lost this period.
    pub casualties: u16,
    /// How many periods running it had been pushed back before this one.
    pub pushed_back: u8,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Aftermath {
    Breaks(Side),
    /// Three inches, with the enemy following up.
    PushedBack(Side),
    /// Horse that failed to break infantry go back ten inches next period.
    RalliesBack(Side),
    /// Five inches each, next period.
    BothRallyBack,
    Continues,
}

/// What one side has to do about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Duty {
    Breaks,
    Pursues,
    GoesBack,
    FollowsUp,
    /// Next period.
    RalliesBack {
        inches: u16,
        is_disorganised: bool,
    },
    Stays,
}

impl Aftermath {
    /// Engines have no charge move, so they neither pursue nor follow up.
    pub fn duty(self, side: Side, kind: Kind) -> Duty {
        match self {
            Self::Breaks(loser) if loser == side => Duty::Breaks,
            Self::PushedBack(loser) if loser == side => Duty::GoesBack,
            Self::RalliesBack(horse) if horse == side => Duty::REPULSED,
            Self::BothRallyBack => Duty::RalliesBack { inches: 5, is_disorganised: false },
            _ if kind.is_engine() => Duty::Stays,
            Self::Breaks(_) => Duty::Pursues,
            Self::PushedBack(_) => Duty::FollowsUp,
            Self::RalliesBack(_) | Self::Continues => Duty::Stays,
        }
    }
}

impl Duty {
    /// Horse that have failed against infantry.
    pub const REPULSED: Self = Self::RalliesBack { inches: 10, is_disorganised: true };
}

/// `period` counts this fight's periods from 1.
pub fn after_combat(sides: PerSide<CombatSide>, period: u8) -> Aftermath {
    let find = |test: &dyn Fn(CombatSide, CombatSide) -> bool| {
        Side::BOTH.into_iter().find(|&side| test(sides[side], sides[side.enemy()]))
    };
    let worsted = |own: CombatSide, enemy: CombatSide| {
        own.casualties > enemy.casualties && own.casualties >= own.figures
    };
    if let Some(horse) = find(&|own, enemy| (own.arm, enemy.arm) == (Arm::Horse, Arm::Infantry)) {
        let foot = horse.enemy();
        let broken = worsted(sides[foot], sides[horse]);
        if broken { Aftermath::Breaks(foot) } else { Aftermath::RalliesBack(horse) }
    } else if sides.0.iter().any(|side| side.arm == Arm::Horse) {
        match find(&|own, enemy| worsted(own, enemy) && own.casualties / 2 >= enemy.casualties) {
            Some(loser) => Aftermath::Breaks(loser),
            None if period >= 3 => Aftermath::BothRallyBack,
            None => Aftermath::Continues,
        }
    } else {
        match find(&worsted) {
            Some(loser) if sides[loser].pushed_back >= 2 => Aftermath::Breaks(loser),
            Some(loser) => Aftermath::PushedBack(loser),
            None => Aftermath::Continues,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Aftermath::*;
    use super::Arm::*;
    use super::*;
    use crate::board::Side::{First, Second};

    /// Units of 20 figures.
    fn after(first: (Arm, u16), second: (Arm, u16), period: u8) -> Aftermath {
        let unit = |(arm, casualties)| CombatSide { arm, figures: 20, casualties, pushed_back: 0 };
        after_combat(PerSide([unit(first), unit(second)]), period)
    }

    #[test]
    fn horse_break_infantry_or_rally_back() {
        assert_eq!(after((Horse, 19), (Infantry, 20), 1), Breaks(Second));
        assert_eq!(after((Horse, 0), (Infantry, 19), 1), RalliesBack(First));
        assert_eq!(after((Infantry, 30), (Horse, 30), 1), RalliesBack(Second));
        assert_eq!(after((Infantry, 0), (Horse, 90), 1), RalliesBack(Second));
    }

    #[test]
    fn without_infantry_it_takes_double_to_break_and_three_periods_to_part() {
        assert_eq!(after((Horse, 20), (Horse, 10), 1), Breaks(First));
        assert_eq!(after((Horse, 21), (Horse, 11), 2), Continues);
        assert_eq!(after((Horse, 19), (Horse, 0), 3), BothRallyBack);
        assert_eq!(after((Horse, 10), (Elephants, 20), 3), Breaks(Second));
    }

    #[test]
    fn infantry_and_elephants_push() {
        assert_eq!(after((Infantry, 20), (Infantry, 19), 1), PushedBack(First));
        assert_eq!(after((Elephants, 0), (Infantry, 60), 1), PushedBack(Second));
        assert_eq!(after((Elephants, 0), (Elephants, 60), 1), PushedBack(Second));
        assert_eq!(after((Infantry, 19), (Infantry, 0), 5), Continues);
        assert_eq!(after((Infantry, 40), (Infantry, 40), 1), Continues);
    }

    #[test]
    fn the_third_push_running_breaks() {
        let unit = |casualties, pushed_back| CombatSide {
            arm: Infantry,
            figures: 8,
            casualties,
            pushed_back,
        };
        assert_eq!(after_combat(PerSide([unit(9, 1), unit(2, 0)]), 2), PushedBack(First));
        assert_eq!(after_combat(PerSide([unit(9, 2), unit(2, 0)]), 3), Breaks(First));
        assert_eq!(after_combat(PerSide([unit(2, 2), unit(9, 0)]), 3), PushedBack(Second));
    }
}
