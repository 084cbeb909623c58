//! Links to the scenario editor. Each stands for one person in one channel, and keeps their work.

use super::local::local_place;
use super::{App, AppError, LINK_DAYS, OlderLinks, Place, Token, now};
use crate::board::Board;
use crate::referee::{Caller, HostedBattle, Person, PersonId};
use crate::render::vector;

/// For one person.
const MAX_LINKS: u8 = 8;

#[derive(Clone)]
pub struct EditorLink {
    /// The hash of its token.
    pub id: [u8; 32],
    pub place: Place,
    pub person: Person,
}

impl EditorLink {
    /// With no right of a manager's, since a link may outlast it.
    pub fn caller(&self) -> Caller {
        Caller::new(self.person.clone(), rand::random())
    }
}

impl App {
    /// With no place, it is for this machine. With no file, the editor asks what to begin with.
    pub async fn new_editor_link(
        &self,
        place: Option<Place>,
        person: &Person,
        file: Option<&str>,
    ) -> Result<Token, AppError> {
        let (token, now, place) = (Token::random(), now(), place.unwrap_or_else(local_place));
        let (person, lifetime) =
            ((person.id.0, person.name.as_str()), now..now + LINK_DAYS * 86_400);
        self.store
            .add_editor_link(&token.hash(), place, person, file, lifetime, MAX_LINKS - 1)
            .await?;
        Ok(token)
    }

    pub async fn editor_link(&self, token: Token) -> Result<Option<EditorLink>, AppError> {
        let id = token.hash();
        let link = |(place, person, name)| EditorLink {
            id,
            place,
            person: Person { id: PersonId(person), name },
        };
        Ok(self.store.editor_link(&id, now()).await?.map(link))
    }

    pub async fn work(&self, link: &EditorLink) -> Result<Option<String>, AppError> {
        Ok(self.store.work(&link.id).await?)
    }

    pub async fn keep_work(
        &self,
        link: &EditorLink,
        title: &str,
        file: &str,
    ) -> Result<(), AppError> {
        Ok(self.store.keep_work(&link.id, title, file, now()).await?)
    }

    /// The number and the title of what the same person has under other links, the latest first.
    pub async fn other_work(&self, link: &EditorLink) -> Result<Vec<(i64, String)>, AppError> {
        Ok(self.store.other_work(&link.id).await?)
    }

    pub async fn other_file(
        &self,
        link: &EditorLink,
        number: i64,
    ) -> Result<Option<String>, AppError> {
        Ok(self.store.other_file(link.person.id.0, number).await?)
    }

    /// For reading and rewriting a file, whose size is not known beforehand.
    pub async fn in_background<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, AppError> {
        self.limits.usual_work.run(move || Ok(job())).await
    }

    pub async fn ground_of(&self, board: Board) -> Result<vector::Ground, AppError> {
        self.limits.pool_for_board(&board).run(move || Ok(vector::ground(&board))).await
    }

    /// In the link's channel. Gives a link to the battle's board.
    pub async fn open_from_editor(
        &self,
        link: &EditorLink,
        mut hosted: HostedBattle,
    ) -> Result<Token, AppError> {
        let battle = if link.place.server == local_place().server {
            self.open_local(hosted).await?
        } else {
            hosted.answer_details_unasked();
            self.open(link.place, link.caller(), hosted, HostedBattle::open).await?.id
        };
        self.new_link(battle, &link.person, OlderLinks::Keep).await
    }
}
