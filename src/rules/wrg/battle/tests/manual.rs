//! The manual's list of tests.

use crate::rules::engine::testing::check_citations;

#[test]
fn every_test_that_the_rulings_cite_exists() {
    check_citations("reference/wrg-rulings.md", "wrg/battle");
}
