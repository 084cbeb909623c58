//! 6.0 and the sheet's hills: what can be seen from where.

use super::Stand;
use super::field::Field;
use crate::hex::Hex;
use crate::rules::engine::can_see;

impl Field {
    pub fn can_see(&self, from: Hex, to: Hex, screens: impl Fn(&Stand) -> bool) -> bool {
        can_see(self, from, to, screens)
    }
}
