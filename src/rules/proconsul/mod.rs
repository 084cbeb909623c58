//! Proconsul, a file to a chapter. Numbers in comments are the rulebook's sections.

mod activation;
mod amendment;
mod battle;
mod bounce;
mod chase;
mod choices;
mod contact;
mod context;
mod deployment;
mod duty;
mod evasion;
mod field;
mod fight;
mod firing;
mod frame;
mod generals;
mod groups;
mod illegal;
mod impetuous;
mod melee;
mod morale;
mod movement;
mod moves;
mod obstacle;
mod odds;
mod opportunity;
mod order_test;
mod orders;
mod pathfinding;
mod profile;
mod pursuit;
mod rally;
mod reaction;
mod retreat;
mod round;
mod routes;
mod salvo;
mod scenario;
mod shooting;
mod sight;
mod skirmishers;
mod stand;
mod strongpoint;
mod terrain;
#[cfg(test)]
mod tests;
mod troops;
mod validate;
mod victory;
mod view;

pub use battle::Battle;
pub use duty::Duty;
pub use firing::{
    Fire, PilumRole, Protection, Trajectory, defensive_pool, fire_odds, pilum_pool, supporting_pool,
};
pub use generals::{General, SUCCESSOR_BONUS};
pub use illegal::IllegalOrder;
pub use melee::{Angle, Clash, Fighter, Party, Readiness, Role, Slot, overruns_skirmishers};
pub use morale::{MAX_LOSS_TO_ARTILLERY, MAX_LOSS_TO_FIRE, Morale, most_loss_to_fire};
pub use order_test::{Command, OrderTest};
pub use pursuit::Pursuer;
pub use salvo::{Salvo, has_defensive_fire, has_supporting_fire};
pub use scenario::{
    Army, DiceModifier, MovingPenalty, Objective, Scenario, SpecialRules, Training,
    VictoryCondition,
};
pub use stand::Stand;
pub use strongpoint::{Assault, Strongpoint};
pub use terrain::can_assault_defences;
pub use troops::{Category, Class, Drill, Impetuous, Missile, Ranks, Troops, Weapon};
