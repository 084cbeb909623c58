//! The menu of rule sets, for a command's `rules` option.

use std::borrow::Cow;

use poise::serenity_prelude::ResolvedValue;
use poise::{ChoiceParameter, CommandParameterChoice};

use super::Context;
use crate::rules::RuleSet;

impl ChoiceParameter for RuleSet {
    fn list() -> Cow<'static, [CommandParameterChoice]> {
        let choice = |rules: Self| CommandParameterChoice {
            name: rules.name().into(),
            localizations: Cow::default(),
            __non_exhaustive: (),
        };
        Self::ALL.map(choice).into_iter().collect()
    }

    fn from_index(index: usize) -> Option<Self> {
        Self::ALL.get(index).copied()
    }

    fn from_name(name: &str) -> Option<Self> {
        Self::from_id(name)
    }

    fn name(&self) -> &'static str {
        Self::name(*self)
    }

    fn localized_name(&self, _locale: &str) -> Option<&'static str> {
        None
    }
}

/// What has been picked so far in a command that is still being typed.
pub fn chosen_rules(ctx: Context<'_>) -> Option<RuleSet> {
    ctx.args.iter().find_map(|option| match (option.name, &option.value) {
        ("rules", &ResolvedValue::Integer(index)) => RuleSet::from_index(index.try_into().ok()?),
        _ => None,
    })
}
