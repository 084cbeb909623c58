//! The Ancient Wargames Research Group's rules of February 1969, a file to a chapter.
//!
//! The book has no numbered paragraphs, so it is cited by the heading of the chapter.

mod after_combat;
mod battle;
mod casualties;
mod factors;
mod firing;
mod hand_to_hand;
mod leaving;
mod points;
mod reaction;
mod reaction_charts;
mod troops;
mod wounds;

pub use after_combat::{Aftermath, Arm, CombatSide, Duty, after_combat};
pub use battle::{
    Battle, Beasts, Commander, Feature, IllegalOrder, MAX_FEATURE_POINTS, MAX_FEATURES, MAX_FORDS,
    Scenario, Unit, WORDS, can_spot,
};
pub use casualties::{Losses, MEN_TO_A_FIGURE, casualties, casualty_row};
pub use factors::Tactics;
pub use firing::{Missile, Shooting};
pub use hand_to_hand::{Fighting, Weapon};
pub use leaving::{RETURN_ATTEMPTS, return_to_the_field};
pub use points::{GENERAL_POINTS, POINTS_LIMIT};
pub use reaction::{
    Consequence, Factor, General, MISSILE_LOSS_THAT_SHAKES, Occasion, PERIODS_OF_FLIGHT,
    ReactionTest, Strength,
};
pub use reaction_charts::Orders;
pub use troops::{Class, Kind, Training, Troops};
pub use wounds::{GeneralsLosses, Wounds};
