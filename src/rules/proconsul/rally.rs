//! 8.0: recovering from disorder.

use super::context::Context;
use super::field::Field;
use super::stand::Progress;
use super::{IllegalOrder, Stand, terrain};
use crate::rules::Purpose;

impl Field {
    pub fn check_rally(&self, stand: &Stand) -> Result<(), IllegalOrder> {
        let ground = self.terrain(stand.hex());
        if !stand.disordered {
            Err(IllegalOrder::InGoodOrder)
        } else if self.in_melee(stand.id) {
            Err(IllegalOrder::NoRallyInMelee)
        } else if stand.progress != Progress::Ready {
            Err(IllegalOrder::RallyComesFirst)
        } else if !terrain::allows_rally(ground, stand.category()) {
            Err(IllegalOrder::NoRallyIn(ground))
        } else {
            self.check_stay(stand)
        }
    }
}

impl Context<'_> {
    /// The disorder goes either way: the test decides whether the stand can still act.
    pub fn rally(&mut self, body: &[Stand]) {
        for result in self.test_orders(Purpose::Rally, &self.field.standing_tests(body)) {
            let progress = if result.passed { Progress::Rallied } else { Progress::FailedToRally };
            self.change(result.unit, |stand| {
                (stand.disordered, stand.progress) = (false, progress)
            });
        }
    }
}
