//! Basic Impetus, first edition, a file to a heading of its quick sheet.

mod cohesion;
mod firing;
mod firing_table;
mod initiative;
mod melee;
mod pilum;
mod pursuit;
mod troops;
mod victory;

pub use cohesion::{Cohesion, CohesionTest};
pub use firing::{Fire, NoShot, Target};
pub use firing_table::Weapon;
pub use initiative::initiative_bonus;
pub use melee::{Combatant, Fighter, Fought, Melee};
pub use pilum::{PilumRole, pilum_pool};
pub use pursuit::{Distance, Pursuit};
pub use troops::{Arms, Kind, Troops};
pub use victory::breaking_point;
