//! A person at Discord's client. What the client would not let them do is a panic.

use serde_json::{Value, json};
use serenity::all::{ChannelId, Permissions, UserId};

use super::command::Choice;
use super::hub::Hub;
use super::interaction::{Act, Kind};
use super::invocation::Invocation;
use super::people::{Person, Role};
use super::refusal::Verdict;
use super::reply::{Pending, Reply};
use super::{Answer, Arg, Message};

#[derive(Clone)]
pub struct User {
    pub(super) hub: Hub,
    pub(super) person: Person,
}

impl User {
    pub fn id(&self) -> UserId {
        self.person.id
    }

    /// Adds to what everybody may do.
    pub fn with_permissions(mut self, permissions: Permissions) -> Self {
        // Discord works out an administrator's permissions before it sends them.
        let implied = if permissions.administrator() { Permissions::all() } else { permissions };
        self.person.permissions |= implied;
        self
    }

    pub fn without_permissions(mut self, permissions: Permissions) -> Self {
        self.person.permissions -= permissions;
        self
    }

    pub fn with_nickname(mut self, nickname: &str) -> Self {
        self.person.nickname = Some(nickname.to_owned());
        self
    }

    pub fn with_role(mut self, role: &Role) -> Self {
        self.person.roles.push(role.id);
        self
    }

    /// Runs a slash command, such as `battle new`. A choice may be given by its name.
    ///
    /// `default_member_permissions` stops nobody, since a server's admins can override it.
    #[track_caller]
    pub fn command<'a>(
        &self,
        channel: ChannelId,
        path: &'a str,
        args: impl IntoIterator<Item = (&'a str, Arg)>,
    ) -> Pending {
        let args = args.into_iter().collect();
        self.invoke(Kind::Command, &Invocation { channel, path, args, focus: None })
    }

    /// The hints shown once `text` has been typed into `option`.
    pub async fn autocomplete<'a>(
        &self,
        channel: ChannelId,
        path: &'a str,
        option: &'a str,
        text: &'a str,
        others: impl IntoIterator<Item = (&'a str, Arg)>,
    ) -> Vec<Choice> {
        let (args, focus) = (others.into_iter().collect(), Some((option, text)));
        let reply = self.invoke(Kind::Autocomplete, &Invocation { channel, path, args, focus });
        match reply.await.answer {
            Answer::Hints(hints) => hints,
            other => unreachable!("the stand-in let {other:?} answer autocomplete"),
        }
    }

    /// Presses the button with this label or custom id, on a copy that may be out of date.
    #[track_caller]
    pub fn press(&self, message: &Message, button: &str) -> Pending {
        let found = message.button(button).filter(|button| !button.disabled);
        let Some(custom_id) = found.and_then(|button| button.custom_id.as_ref()) else {
            panic!("no button {button:?} can be pressed on:\n{message}");
        };
        self.operate(message, json!({ "component_type": 2, "custom_id": custom_id }))
    }

    /// Picks options, by label or value, from the menu with this placeholder or custom id.
    #[track_caller]
    pub fn choose<'a>(
        &self,
        message: &Message,
        menu: &str,
        options: impl IntoIterator<Item = &'a str>,
    ) -> Pending {
        let Some(menu) = message.menu(menu).filter(|menu| !menu.disabled) else {
            panic!("no menu {menu:?} can be opened on:\n{message}");
        };
        let mut values = Vec::new();
        for name in options {
            match menu.options.iter().find(|it| it.label == name || it.value == name) {
                Some(option) => values.push(&option.value),
                None => panic!("no option {name:?} can be picked on:\n{message}"),
            }
        }
        assert!(menu.picks().contains(&values.len()), "the menu takes {:?} picks", menu.picks());
        let data =
            json!({ "component_type": menu.kind, "custom_id": menu.custom_id, "values": values });
        self.operate(message, data)
    }

    /// Submits the modal that `reply` opened, with texts by label or custom id.
    #[track_caller]
    pub fn submit<'a>(
        &self,
        reply: &Reply,
        texts: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Pending {
        let data = self.allowed(reply.modal().fill(&Vec::from_iter(texts)));
        let opener = self.hub.read(|world| world.interactions[&reply.interaction.id].act.clone());
        assert_eq!(opener.user.id, self.id(), "the modal is on somebody else's screen");
        self.send(Kind::ModalSubmit, opener.channel, opener.source, data)
    }

    #[track_caller]
    fn invoke(&self, kind: Kind, invocation: &Invocation) -> Pending {
        let data = self.allowed(self.hub.read(|world| invocation.data(world)));
        self.send(kind, invocation.channel, None, data)
    }

    #[track_caller]
    fn operate(&self, message: &Message, data: Value) -> Pending {
        let can_see = message.only_for.is_none_or(|reader| reader == self.id());
        assert!(can_see, "{} cannot see:\n{message}", self.person.name);
        self.send(Kind::Component, message.channel, Some(message.clone()), data)
    }

    #[track_caller]
    fn allowed(&self, data: Verdict<Value>) -> Value {
        match data {
            Ok(data) => data,
            Err(refusal) => panic!("{} cannot send that: {}", self.person.name, refusal.reason),
        }
    }

    fn send(
        &self,
        kind: Kind,
        channel: ChannelId,
        source: Option<Message>,
        data: Value,
    ) -> Pending {
        let act = Act { kind, user: self.person.clone(), channel, source, data };
        Pending { id: self.hub.update(|world| world.begin(act)), hub: self.hub.clone() }
    }
}
