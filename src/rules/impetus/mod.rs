//! Basic Impetus, first edition, a file to a heading of its quick sheet.

mod amendment;
mod battle;
mod chariots;
mod chase;
mod choices;
mod cohesion;
mod contact;
mod context;
mod courses;
mod field;
mod fight;
mod firing;
mod firing_table;
mod groups;
mod illegal;
mod initiative;
mod melee;
mod moves;
mod odds;
mod orders;
mod pilum;
mod pursuit;
mod retreat;
mod shooting;
mod terrain;
#[cfg(test)]
mod tests;
mod troops;
mod turn;
mod unit;
mod validate;
mod victory;
mod view;

pub use battle::Battle;
pub use cohesion::{Cohesion, CohesionTest};
pub use field::Scenario;
pub use firing::{Fire, NoShot, Target};
pub use firing_table::Weapon;
pub use illegal::IllegalOrder;
pub use initiative::initiative_bonus;
pub use melee::{Combatant, Fighter, Fought, Melee};
pub use pilum::{PilumRole, pilum_pool};
pub use pursuit::{Distance, Pursuit};
pub use troops::{Arms, Kind, Troops};
pub use unit::Unit;
pub use victory::breaking_point;
