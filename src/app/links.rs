//! Links to the board. Each stands for one person in one battle, and gives no right of its own:
//! whoever holds it sees and does what that person may see and do now.

use sha2::{Digest, Sha256};

use super::{App, AppError, BattleId, Place, now};
use crate::referee::{Caller, Person, PersonId};
use crate::store::StoredLink;

pub const LINK_DAYS: i64 = 30;
/// Enough for a phone, a desktop and a few presses of the button.
const MAX_LINKS: u8 = 5;

/// The secret part of a link. It has no `Debug`, so that it cannot reach a log.
#[derive(Clone, Copy)]
pub struct Token([u8; 16]);

impl Token {
    pub fn parse(text: &str) -> Option<Self> {
        hex::FromHex::from_hex(text).ok().map(Self)
    }

    /// Browsers never send this part of an address to a server, nor in a Referer.
    pub fn fragment(self) -> String {
        format!("#{}", hex::encode(self.0))
    }

    pub(super) fn random() -> Self {
        Self(rand::random())
    }

    pub fn hash(self) -> [u8; 32] {
        Sha256::digest(self.0).into()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OlderLinks {
    Keep,
    Revoke,
}

#[derive(Clone)]
pub struct Link {
    /// The hash of its token.
    pub id: [u8; 32],
    pub battle: BattleId,
    pub place: Place,
    pub person: Person,
}

impl Link {
    /// The page numbers its requests, and the same number twice is the same request.
    pub fn caller(&self, number: u64) -> Caller {
        let hash = Sha256::new().chain_update(self.id).chain_update(number.to_be_bytes());
        let request = hash.finalize()[..8].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        Caller::new(self.person.clone(), request)
    }
}

impl App {
    pub async fn new_link(
        &self,
        battle: BattleId,
        person: &Person,
        older: OlderLinks,
    ) -> Result<Token, AppError> {
        let (token, now) = (Token::random(), now());
        let link = StoredLink { battle, person: person.id.0, name: person.name.clone() };
        let kept = if older == OlderLinks::Keep { MAX_LINKS - 1 } else { 0 };
        self.store.add_link(&token.hash(), &link, now..now + LINK_DAYS * 86_400, kept).await?;
        Ok(token)
    }

    pub async fn is_still_valid(&self, link: &Link) -> bool {
        self.store.link(&link.id, now()).await.is_ok_and(|found| found.is_some())
    }

    /// `None` if it has expired, has been replaced, or never was a link.
    pub async fn link(&self, token: Token) -> Result<Option<Link>, AppError> {
        let id = token.hash();
        Ok(self.store.link(&id, now()).await?.map(
            |(StoredLink { battle, person, name }, place)| Link {
                id,
                battle,
                place,
                person: Person { id: PersonId(person), name },
            },
        ))
    }
}
