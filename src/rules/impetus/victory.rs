//! Victory Conditions.

/// The routed VD that beats an army of this VDT, counted at the end of a turn: half or more.
pub const fn breaking_point(vdt: u32) -> u32 {
    vdt.div_ceil(2)
}

#[cfg(test)]
mod tests {
    #[test]
    fn half_rounds_up_as_the_published_lists_show() {
        assert_eq!([17, 18, 19, 21].map(super::breaking_point), [9, 9, 10, 11]);
    }
}
