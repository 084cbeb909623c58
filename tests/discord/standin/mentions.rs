//! Who a message pings.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::num::NonZeroU64;

use serde::Deserialize;
use serenity::all::{RoleId, UserId};

use super::refusal::{Verdict, count, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ping {
    User(UserId),
    Role(RoleId),
    /// `@everyone` or `@here`.
    Everyone,
}

impl Display for Ping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::User(id) => write!(f, "<@{id}>"),
            Self::Role(id) => write!(f, "<@&{id}>"),
            Self::Everyone => f.write_str("@everyone"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Users,
    Roles,
    Everyone,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub struct AllowedMentions {
    parse: Vec<Kind>,
    users: Vec<UserId>,
    roles: Vec<RoleId>,
}

impl AllowedMentions {
    pub fn default_for_interactions() -> Self {
        Self { parse: vec![Kind::Users], ..Self::default() }
    }

    pub fn default_for_channels() -> Self {
        Self { parse: vec![Kind::Users, Kind::Roles, Kind::Everyone], ..Self::default() }
    }

    pub fn check(&self) -> Verdict {
        for (kind, listed) in [(Kind::Users, self.users.len()), (Kind::Roles, self.roles.len())] {
            count("ids in allowed_mentions", listed, 0..=100)?;
            require(
                listed == 0 || !self.parse.contains(&kind),
                "one kind of mention is both parsed and listed by id",
            )?;
        }
        Ok(())
    }

    pub fn pings(&self, content: &str) -> BTreeSet<Ping> {
        mentions(content).filter(|ping| self.allows(ping)).collect()
    }

    fn allows(&self, ping: &Ping) -> bool {
        match ping {
            Ping::User(id) => self.parse.contains(&Kind::Users) || self.users.contains(id),
            Ping::Role(id) => self.parse.contains(&Kind::Roles) || self.roles.contains(id),
            Ping::Everyone => self.parse.contains(&Kind::Everyone),
        }
    }
}

fn mentions(content: &str) -> impl Iterator<Item = Ping> {
    let everyone = content.contains("@everyone") || content.contains("@here");
    let by_id = content.split("<@").skip(1).filter_map(|rest| {
        let (tag, _) = rest.split_once('>')?;
        let id = |digits: &str| digits.parse::<NonZeroU64>().ok();
        Some(match tag.strip_prefix('&') {
            Some(digits) => Ping::Role(id(digits)?.into()),
            None => Ping::User(id(tag.strip_prefix('!').unwrap_or(tag))?.into()),
        })
    });
    by_id.chain(everyone.then_some(Ping::Everyone))
}
