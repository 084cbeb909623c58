//! The life of an interaction: one first answer, then edits and follow-ups through its token.

use std::time::Duration;

use serde::Deserialize;
use serde_json::{Value, json};
use serenity::all::{ChannelId, InteractionId, MessageFlags, MessageId, Permissions, UserId};

use super::command::{Choice, check_choices};
use super::draft::{Draft, LARGEST_FILE, Upload};
use super::mentions::AllowedMentions;
use super::message::Stage;
use super::modal::Modal;
use super::people::{APPLICATION, Person};
use super::place::Install;
use super::refusal::{Verdict, parse};
use super::world::World;
use super::{Answer, ApiError, Message};

const TIME_TO_ANSWER: Duration = Duration::from_secs(3);
const TOKEN_LIFE: Duration = Duration::from_secs(15 * 60);
const USER_INSTALL_FOLLOW_UPS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Command = 2,
    Component = 3,
    Autocomplete = 4,
    ModalSubmit = 5,
}

/// What a user did.
#[derive(Clone)]
pub struct Act {
    pub kind: Kind,
    pub user: Person,
    pub channel: ChannelId,
    /// The message whose control was used, or whose control opened the modal.
    pub source: Option<Message>,
    pub data: Value,
}

pub struct Interaction {
    pub act: Act,
    created: Duration,
    pub deliveries: usize,
    pub acknowledged_in: Option<Duration>,
    /// Unknown until acknowledged, and then for as long as a placeholder is showing.
    pub answer: Option<Answer>,
    original: Option<MessageId>,
    /// The original message after each edit, not counting the one that fills in a placeholder.
    pub edits: Vec<Message>,
    pub follow_ups: Vec<Message>,
    pub has_deleted: bool,
}

/// Which of an interaction's messages a request means.
#[derive(Clone, Copy)]
pub enum Target {
    Original,
    FollowUp(MessageId),
}

#[derive(Deserialize)]
struct Hints {
    choices: Vec<Choice>,
}

fn token_of(id: InteractionId) -> String {
    format!("token-{id}")
}

fn owner_of(token: &str) -> Option<InteractionId> {
    token.strip_prefix("token-")?.parse().ok()
}

impl World {
    pub fn begin(&mut self, act: Act) -> InteractionId {
        let id = self.ids.next();
        let interaction = Interaction {
            act,
            created: self.clock.now(),
            deliveries: 0,
            acknowledged_in: None,
            answer: None,
            original: None,
            edits: Vec::new(),
            follow_ups: Vec::new(),
            has_deleted: false,
        };
        self.interactions.insert(id, interaction);
        self.deliver(id);
        id
    }

    pub fn deliver(&mut self, id: InteractionId) {
        self.interaction_mut(id).deliveries += 1;
        let mut event = self.event(id);
        self.alteration.take().into_iter().for_each(|alter| alter(&mut event));
        if let Some(session) = self.sessions.last_mut() {
            session.dispatch("INTERACTION_CREATE", event);
        }
    }

    fn event(&self, id: InteractionId) -> Value {
        let Act { kind, user, channel, source, data } = &self.interactions[&id].act;
        let place = &self.places[channel];
        let owners = match place.install {
            Install::Server => json!({ "0": place.server().map_or(0, u64::from).to_string() }),
            Install::User => json!({ "1": user.id }),
        };
        let mut event = json!({
            "id": id,
            "application_id": APPLICATION,
            "type": *kind as u8,
            "token": token_of(id),
            "version": 1,
            "data": data,
            "channel_id": channel,
            "channel": place.json(*channel),
            "context": place.context(),
            "authorizing_integration_owners": owners,
            "app_permissions": place.app_permissions,
            "attachment_size_limit": LARGEST_FILE,
            "entitlements": [],
            "locale": "en-GB",
        });
        match place.server() {
            Some(server) => {
                event["guild_id"] = json!(server);
                event["guild_locale"] = json!("en-US");
                event["member"] = user.member_json();
            }
            None => event["user"] = user.user_json(),
        }
        if let Some(copy) = source {
            // The user's copy may be stale, but Discord sends the message as it stands.
            event["message"] = place.message(copy.id).unwrap_or(copy).json();
        }
        event
    }

    /// Takes the first answer.
    pub fn callback(
        &mut self,
        id: InteractionId,
        token: &str,
        json: &Value,
        uploads: Vec<Upload>,
    ) -> Verdict {
        let unknown = ApiError::UnknownInteraction;
        let interaction = self.interactions.get(&id).filter(|_| token == token_of(id));
        let interaction = interaction.ok_or_else(|| unknown.because("wrong id or token"))?;
        ApiError::AlreadyAcknowledged.unless(interaction.acknowledged_in.is_none(), "twice")?;
        let delay = self.clock.now() - interaction.created;
        unknown.unless(delay <= TIME_TO_ANSWER, format!("the answer took {delay:?}"))?;

        let (original, answer) = self.answer(id, parse(&json["type"])?, &json["data"], uploads)?;
        let interaction = self.interaction_mut(id);
        interaction.acknowledged_in = Some(delay);
        interaction.original = original;
        interaction.answer = answer;
        Ok(())
    }

    fn answer(
        &mut self,
        id: InteractionId,
        callback_type: u8,
        data: &Value,
        uploads: Vec<Upload>,
    ) -> Verdict<(Option<MessageId>, Option<Answer>)> {
        use Kind::{Autocomplete, Command, Component, ModalSubmit};

        let act = &self.interactions[&id].act;
        let (kind, channel, source) = (act.kind, act.channel, act.source.as_ref().map(|it| it.id));
        match (callback_type, kind, source) {
            (4, Command | Component | ModalSubmit, _) => {
                let message = self.post_for(id, Draft::new(data, uploads)?)?;
                Ok((Some(message.id), Some(Answer::Message(message))))
            }
            (5, Command | Component | ModalSubmit, _) => {
                let reader = self.sole_reader(id, &Draft::new(data, uploads)?);
                let placeholder = Message::placeholder(self.ids.next(), channel, reader);
                Ok((Some(self.append(placeholder)?.id), None))
            }
            // Discord's docs allow this only where there is a message to update later.
            (6, _, Some(_)) => Ok((source, Some(Answer::Acknowledged))),
            (7, _, Some(message)) => {
                let message = self.edit(channel, message, Draft::new(data, uploads)?)?;
                Ok((source, Some(Answer::Update(message))))
            }
            (8, Autocomplete, _) => {
                let Hints { choices } = parse(data)?;
                check_choices(&choices)?;
                Ok((None, Some(Answer::Hints(choices))))
            }
            (9, Command | Component, _) => {
                let modal: Modal = parse(data)?;
                modal.check()?;
                Ok((None, Some(Answer::Modal(modal))))
            }
            _ => Err(ApiError::InvalidForm
                .because(format!("callback type {callback_type} cannot answer this {kind:?}"))),
        }
    }

    pub fn follow_up(&mut self, token: &str, draft: Draft) -> Verdict<Message> {
        let id = self.redeem(token)?;
        let interaction = &self.interactions[&id];
        if interaction.answer.is_none() {
            return self.edit_response(token, Target::Original, draft);
        }
        let is_capped = self.places[&interaction.act.channel].install == Install::User;
        ApiError::TooManyFollowUps.unless(
            !is_capped || interaction.follow_ups.len() < USER_INSTALL_FOLLOW_UPS,
            "only a user installed the app",
        )?;
        let message = self.post_for(id, draft)?;
        self.interaction_mut(id).follow_ups.push(message.clone());
        Ok(message)
    }

    pub fn get_response(&self, token: &str, target: Target) -> Verdict<&Message> {
        let interaction = &self.interactions[&self.redeem(token)?];
        let id = match target {
            Target::Original => interaction.original,
            Target::FollowUp(id) => Some(id).filter(|&id| {
                interaction.original == Some(id)
                    || interaction.follow_ups.iter().any(|message| message.id == id)
            }),
        };
        let id = id.ok_or_else(|| ApiError::UnknownMessage.because("not this interaction's"))?;
        self.places[&interaction.act.channel].message(id)
    }

    pub fn edit_response(&mut self, token: &str, target: Target, draft: Draft) -> Verdict<Message> {
        let &Message { id, channel, stage, .. } = self.get_response(token, target)?;
        let message = self.edit(channel, id, draft)?;
        let interaction = self.interaction_mut(self.redeem(token)?);
        if stage == Stage::Thinking {
            interaction.answer = Some(Answer::Message(message.clone()));
        } else if interaction.original == Some(id) {
            interaction.edits.push(message.clone());
        }
        Ok(message)
    }

    pub fn delete_response(&mut self, token: &str, target: Target) -> Verdict {
        let &Message { id, channel, .. } = self.get_response(token, target)?;
        // A placeholder that is withdrawn leaves the user with a silent acknowledgement.
        let interaction = self.interaction_mut(self.redeem(token)?);
        interaction.answer.get_or_insert(Answer::Acknowledged);
        interaction.has_deleted = true;
        self.delete(channel, id)
    }

    /// Whether the test had this interaction delivered again, which invites a second answer.
    pub fn was_repeated(&self, id: InteractionId) -> bool {
        self.interactions.get(&id).is_some_and(|interaction| interaction.deliveries > 1)
    }

    /// The interaction whose token this is, while the token is good.
    fn redeem(&self, token: &str) -> Verdict<InteractionId> {
        let invalid = ApiError::InvalidWebhookToken;
        let found = owner_of(token).and_then(|id| self.interactions.get_key_value(&id));
        let (&id, interaction) = found.ok_or_else(|| invalid.because("it was never issued"))?;
        ApiError::UnknownWebhook.unless(
            interaction.acknowledged_in.is_some() && interaction.act.kind != Kind::Autocomplete,
            "there is no first answer to follow",
        )?;
        invalid.unless(self.clock.now() - interaction.created <= TOKEN_LIFE, "it has expired")?;
        Ok(id)
    }

    fn post_for(&mut self, id: InteractionId, draft: Draft) -> Verdict<Message> {
        let reader = self.sole_reader(id, &draft);
        let channel = self.interactions[&id].act.channel;
        self.post(channel, draft, reader, AllowedMentions::default_for_interactions())
    }

    fn sole_reader(&self, id: InteractionId, draft: &Draft) -> Option<UserId> {
        let Act { user, channel, .. } = &self.interactions[&id].act;
        let place = &self.places[channel];
        let is_forced = place.install == Install::User
            && place.server().is_some()
            && !user.permissions.contains(Permissions::USE_EXTERNAL_APPS);
        (is_forced || draft.has_flag(MessageFlags::EPHEMERAL)).then_some(user.id)
    }

    fn interaction_mut(&mut self, id: InteractionId) -> &mut Interaction {
        self.interactions.get_mut(&id).expect("interactions are never forgotten")
    }
}
