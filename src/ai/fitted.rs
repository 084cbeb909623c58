//! What `lictor fit` has learnt about each rule set, as `assets/imperator.toml` keeps it.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use super::evaluation::Evaluation;
use super::network::Network;
use super::written::Doctrine;
use crate::rules::RuleSet;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Fitted {
    pub evaluation: Evaluation,
    /// The Imperator's, where orders are given one at a time.
    #[serde(skip_serializing_if = "Network::is_empty")]
    pub network: Network,
    /// The Imperator's, where orders are written.
    #[serde(skip_serializing_if = "Doctrine::is_empty")]
    pub doctrine: Doctrine,
}

/// By the id of the rule set.
pub type FittedFile = BTreeMap<String, Fitted>;

impl Fitted {
    /// For a rule set that has not been fitted yet, every chance is even.
    pub fn built_in(rules: RuleSet) -> &'static Self {
        static UNFITTED: LazyLock<Fitted> = LazyLock::new(Fitted::default);
        static ALL: LazyLock<FittedFile> = LazyLock::new(|| {
            toml::from_str(include_str!("../../assets/imperator.toml"))
                .expect("the built-in weights are valid")
        });
        ALL.get(rules.id()).unwrap_or(&UNFITTED)
    }
}
