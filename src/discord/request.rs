//! Who has asked for something, and where.

use poise::serenity_prelude::{
    ChannelType, CommandInteraction, ComponentInteraction, Member, ModalInteraction,
    PartialChannel, Permissions, RoleId, User,
};

use super::error::DiscordError;
use super::refusals::{Target, invitation};
use super::{Bot, Context};
use crate::app::{App, AppError, BattleId, DraftKey, Place, PlayRequest, Played, Thread, View};
use crate::referee::{Caller, HostedBattle, Person, PersonId, RequestError};
use crate::tabletop::roster::Roster;

/// What a command and a press have in common.
pub struct Request<'a> {
    pub bot: &'a Bot,
    pub app: &'a App,
    pub place: Place,
    pub caller: Caller,
    pub is_thread: bool,
    channel: Option<&'a PartialChannel>,
    roles: &'a [RoleId],
    /// The bot's own, in this channel.
    permissions: Option<Permissions>,
}

/// By his nickname, if he was named in a server where he has one.
pub fn person(user: &User) -> Person {
    let nickname = user.member.as_ref().and_then(|member| member.nick.as_deref());
    Person { id: PersonId(user.id.get()), name: nickname.unwrap_or(user.display_name()).to_owned() }
}

fn caller(user: &User, member: Option<&Member>, request: u64) -> Caller {
    let mut caller = Caller::new(person(user), request);
    if let Some(member) = member {
        caller.person.name = member.nick.clone().unwrap_or(caller.person.name);
        caller.manages_server =
            member.permissions.is_some_and(|it| it.manage_guild() || it.administrator());
    }
    caller
}

fn is_thread(channel: Option<&PartialChannel>) -> bool {
    let kinds = [ChannelType::PublicThread, ChannelType::PrivateThread, ChannelType::NewsThread];
    channel.is_some_and(|channel| kinds.contains(&channel.kind))
}

fn has_own(threads: &[Thread]) -> bool {
    threads.iter().any(|thread| thread.is_own)
}

fn elsewhere(threads: &[Thread]) -> DiscordError {
    let is_own = has_own(threads);
    let links = threads.iter().filter(|it| it.is_own == is_own);
    let links = Vec::from_iter(links.map(|thread| format!("<#{}>", thread.channel)));
    let whose = match (is_own, links.len()) {
        (true, 1) => "Your battle is in a thread",
        (true, _) => "Your battles are in threads",
        (false, 1) => "There is a battle in a thread",
        (false, _) => "There are battles in threads",
    };
    DiscordError(format!("{whose}: {}. Use the command there.", links.join(", ")))
}

impl<'a> Request<'a> {
    pub fn of(ctx: Context<'a>) -> Self {
        let CommandInteraction {
            id,
            guild_id,
            channel_id,
            channel,
            member,
            user,
            app_permissions,
            ..
        } = ctx.interaction;
        Self {
            bot: ctx.data(),
            app: &ctx.data().app,
            place: Place { server: guild_id.map(Into::into), channel: channel_id.get() },
            caller: caller(user, member.as_deref(), id.get()),
            is_thread: is_thread(channel.as_ref()),
            channel: channel.as_ref(),
            roles: member.as_ref().map_or(&[], |member| &member.roles),
            permissions: *app_permissions,
        }
    }

    pub fn of_press(bot: &'a Bot, press: &'a ComponentInteraction) -> Self {
        Self {
            bot,
            app: &bot.app,
            place: Place {
                server: press.guild_id.map(Into::into),
                channel: press.channel_id.get(),
            },
            caller: caller(&press.user, press.member.as_ref(), press.id.get()),
            is_thread: is_thread(press.channel.as_ref()),
            channel: press.channel.as_ref(),
            roles: press.member.as_ref().map_or(&[], |member| &member.roles),
            permissions: press.app_permissions,
        }
    }

    pub fn of_form(bot: &'a Bot, form: &'a ModalInteraction) -> Self {
        Self {
            bot,
            app: &bot.app,
            place: Place { server: form.guild_id.map(Into::into), channel: form.channel_id.get() },
            caller: caller(&form.user, form.member.as_ref(), form.id.get()),
            is_thread: is_thread(form.channel.as_ref()),
            channel: form.channel.as_ref(),
            roles: form.member.as_ref().map_or(&[], |member| &member.roles),
            permissions: form.app_permissions,
        }
    }

    pub const fn person(&self) -> PersonId {
        self.caller.id()
    }

    /// A direct message has no moderators, so everyone in it is one.
    pub const fn is_keeper(&self) -> bool {
        self.caller.manages_server || self.place.server.is_none()
    }

    /// Finds out whether the caller has the server's umpire role.
    pub async fn with_roles(mut self) -> Result<Self, DiscordError> {
        if let Some(server) = self.place.server {
            let role = self.app.settings(server).await?.umpire_role;
            self.caller.has_umpire_role = self.roles.iter().any(|held| Some(held.get()) == role);
        }
        Ok(self)
    }

    pub fn server(&self) -> Result<u64, DiscordError> {
        self.place.server.ok_or_else(|| DiscordError::user("That works only in a server."))
    }

    /// Nothing is done that could not then be announced.
    pub fn expect_permissions(&self, needed: Permissions) -> Result<(), DiscordError> {
        let held =
            self.permissions.filter(|held| self.place.server.is_some() && !held.administrator());
        let missing = held.map_or(Permissions::empty(), |held| needed - held);
        if missing.is_empty() {
            return Ok(());
        }
        if let Some(invitation) = invitation(self.bot, self.place) {
            return Err(DiscordError(format!("Nothing was done. {invitation}")));
        }
        let names = missing.get_permission_names().join(", ");
        Err(DiscordError(format!(
            "Lictor lacks these permissions in this channel: **{names}**. Nothing was done; ask a moderator to grant them."
        )))
    }

    pub fn expect_to_post(&self) -> Result<(), DiscordError> {
        let send = if self.is_thread {
            Permissions::SEND_MESSAGES_IN_THREADS
        } else {
            Permissions::SEND_MESSAGES
        };
        self.expect_permissions(Permissions::VIEW_CHANNEL | Permissions::ATTACH_FILES | send)
    }

    /// The channel that holds this thread.
    pub fn parent(&self) -> Option<u64> {
        Some(self.channel.filter(|_| self.is_thread)?.parent_id?.get())
    }

    pub fn target(&self) -> Target {
        let is_private_thread =
            self.channel.is_some_and(|it| it.kind == ChannelType::PrivateThread);
        Target { place: self.place, is_private_thread }
    }

    /// If Discord refuses the next posts there, the caller is told what to do.
    pub fn watch(&self, target: Target) {
        self.bot.refusals.watch(self.caller.request, target);
    }

    /// Tries again to send any reports that wait for the server's report channel.
    pub async fn retry_reports(&self) -> Result<(), DiscordError> {
        if let Some(server) = self.place.server
            && let Some(channel) = self.app.settings(server).await?.report_channel
            && !self.app.posts_owed(channel).await?.is_empty()
        {
            self.watch(Target { place: Place { channel, ..self.place }, is_private_thread: false });
            self.app.wake_channel(channel);
        }
        Ok(())
    }

    /// The battles under way in this channel's threads.
    async fn threads(&self) -> Result<Vec<Thread>, AppError> {
        if self.is_thread || self.place.server.is_none() {
            return Ok(Vec::new());
        }
        self.app.threads(self.place.channel, self.person()).await
    }

    /// The battle under way here, or else the last one. Whoever means one in a thread is sent there.
    pub async fn battle(&self) -> Result<BattleId, DiscordError> {
        let (channel, threads) = (self.place.channel, self.threads().await?);
        match self.app.battle_in(channel).await {
            Err(AppError::Request(_)) if !threads.is_empty() => Err(elsewhere(&threads)),
            Ok(_) if has_own(&threads) && !self.app.is_battle_running(channel).await? => {
                Err(elsewhere(&threads))
            }
            found => Ok(found?),
        }
    }

    /// The words for an error. Somebody with no seat here may have one in a thread.
    pub async fn refusal(&self, error: AppError) -> DiscordError {
        use RequestError::{NotBegun, Over, Spectator};
        let threads = match error {
            AppError::Request(Spectator | NotBegun | Over) => self.threads().await,
            _ => return error.into(),
        };
        match threads {
            Ok(threads) if !threads.is_empty() => {
                DiscordError(format!("{} {}", error.words(), elsewhere(&threads)))
            }
            _ => error.into(),
        }
    }

    pub async fn view(&self) -> Result<View, DiscordError> {
        self.view_of(self.battle().await?).await
    }

    pub async fn view_of(&self, battle: BattleId) -> Result<View, DiscordError> {
        Ok(self.app.view(battle, Some(self.person())).await?)
    }

    pub async fn roster(&self) -> Result<Roster, DiscordError> {
        Ok(self.app.roster(self.place.channel).await?)
    }

    pub const fn draft_key(&self, id: u64) -> DraftKey {
        DraftKey { id, place: self.place, person: self.person().0 }
    }

    pub async fn update<T: Send + 'static>(
        &self,
        battle: BattleId,
        change: impl Fn(&mut HostedBattle, &Caller) -> Result<T, RequestError> + Send + Sync + 'static,
    ) -> Result<(T, View), DiscordError> {
        self.announced(self.app.update(battle, &self.caller, change)).await
    }

    pub async fn play(
        &self,
        battle: BattleId,
        play: PlayRequest,
    ) -> Result<(Played, View), DiscordError> {
        self.announced(self.app.play(battle, &self.caller, play)).await
    }

    /// For a change that the channel is to be told of.
    pub async fn announced<T>(
        &self,
        change: impl Future<Output = Result<T, AppError>>,
    ) -> Result<T, DiscordError> {
        self.expect_to_post()?;
        self.watch(self.target());
        let changed = change.await;
        match changed {
            Ok(changed) => Ok(changed),
            Err(error) => {
                // Even a refused request shows that the channel can be posted to again.
                self.app.wake_channel(self.place.channel);
                Err(self.refusal(error).await)
            }
        }
    }
}
