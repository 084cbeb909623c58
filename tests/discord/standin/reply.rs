//! What a user gets back.

use std::pin::Pin;
use std::time::Duration;

use serenity::all::InteractionId;

use super::Message;
use super::command::Choice;
use super::hub::Hub;
use super::interaction::Interaction;
use super::modal::Modal;

#[derive(Clone, Debug, PartialEq)]
pub enum Answer {
    /// A new message, at once or by filling in a deferred reply.
    Message(Message),
    /// The message whose control was used, as updated.
    Update(Message),
    /// Nothing to see: a silent acknowledgement, or a deferred reply that was deleted.
    Acknowledged,
    Modal(Modal),
    Hints(Vec<Choice>),
}

/// An interaction that has already been sent. Await it for the [`Reply`], or drop it.
pub struct Pending {
    pub(super) hub: Hub,
    pub(super) id: InteractionId,
}

impl Pending {
    /// Delivers the same interaction again. Discord's refusal of a second answer is then excused.
    pub fn repeat(self) -> Self {
        self.hub.update(|world| world.deliver(self.id));
        self
    }

    async fn until<T>(&self, what: &str, look: impl Fn(&Interaction) -> Option<T>) -> T {
        let what = self.hub.read(|world| {
            let act = &world.interactions[&self.id].act;
            format!("{what} to {}'s {:?} {}", act.user.name, act.kind, act.data)
        });
        self.hub.until(&what, |world| look(&world.interactions[&self.id])).await
    }
}

impl IntoFuture for Pending {
    type Output = Reply;
    type IntoFuture = Pin<Box<dyn Future<Output = Reply> + Send>>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async {
            let (answer, acknowledged_in) =
                self.until("an answer", |it| it.answer.clone().zip(it.acknowledged_in)).await;
            Reply { answer, acknowledged_in, interaction: self }
        })
    }
}

pub struct Reply {
    pub answer: Answer,
    pub acknowledged_in: Duration,
    pub(super) interaction: Pending,
}

impl Reply {
    /// The new or updated message, as it was at the time.
    #[track_caller]
    pub fn message(&self) -> &Message {
        match &self.answer {
            Answer::Message(message) | Answer::Update(message) => message,
            other => panic!("expected a message, but the answer was {other:?}"),
        }
    }

    #[track_caller]
    pub fn text(&self) -> String {
        self.message().text()
    }

    #[track_caller]
    pub fn is_ephemeral(&self) -> bool {
        self.message().only_for.is_some()
    }

    #[track_caller]
    pub fn modal(&self) -> &Modal {
        match &self.answer {
            Answer::Modal(modal) => modal,
            other => panic!("expected a modal, but the answer was {other:?}"),
        }
    }

    /// What its user comes to see, whether that is the answer itself or comes after it.
    pub async fn shown(&self) -> Message {
        self.once(|_| false).await.expect("it waits for a message")
    }

    /// The same, or `None` if the message whose control was used is deleted instead.
    pub async fn shown_unless_deleted(&self) -> Option<Message> {
        self.once(|it| it.has_deleted).await
    }

    async fn once(&self, is_over: fn(&Interaction) -> bool) -> Option<Message> {
        if let Answer::Message(message) | Answer::Update(message) = &self.answer {
            return Some(message.clone());
        }
        let later = |it: &Interaction| {
            let message = it.edits.first().or(it.follow_ups.first()).cloned();
            (message.is_some() || is_over(it)).then_some(message)
        };
        self.interaction.until("an edit or a follow-up", later).await
    }

    /// Waits for a follow-up, counting from 0. Filling in a deferred reply does not count.
    pub async fn follow_up(&self, index: usize) -> Message {
        self.interaction.until("a follow-up", |it| it.follow_ups.get(index).cloned()).await
    }

    /// Waits for an edit of the original response, counting likewise. After a silent
    /// acknowledgement, the original is the message whose control was used.
    pub async fn edit(&self, index: usize) -> Message {
        self.interaction.until("an edited answer", |it| it.edits.get(index).cloned()).await
    }
}
