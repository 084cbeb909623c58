//! The computer players, as flags name them.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::ai::{Player, Skill};

const SKILLS: [(&str, Skill); 4] = [
    ("consul", Skill::Consul),
    ("imperator", Skill::Imperator),
    ("tribune", Skill::Tribune),
    ("recruit", Skill::Recruit),
];

pub fn skill() -> impl TypedValueParser<Value = Skill> {
    one_of(SKILLS.into())
}

pub fn player() -> impl TypedValueParser<Value = Player> {
    let skills = SKILLS.map(|(name, skill)| (name, Player::Computer(skill)));
    let plain = [("simple", Player::Simple), ("random", Player::Random)];
    one_of([&[("computer", Player::CONSUL)][..], &skills, &plain].concat())
}

fn one_of<T>(named: Vec<(&'static str, T)>) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(named.iter().map(|&(name, _)| name)).try_map(move |typed| {
        let found = named.iter().find(|(name, _)| name.eq_ignore_ascii_case(&typed));
        found.map(|&(_, value)| value).ok_or("there is no such player")
    })
}
