//! The one handler of every button and menu.

use poise::serenity_prelude::{ComponentInteraction, MessageFlags, ModalInteraction};

use super::commands::{look, pick_up, turn};
use super::control::{Control, Pick, Press};
use super::error::DiscordError;
use super::message::Message;
use super::panel::{Panel, steps_for};
use super::request::Request;
use super::respond::{Reply, answer_press};
use super::{Bot, help, standing_orders, tabletop};
use crate::ai::suggest;
use crate::order_parser::Step;
use crate::referee::{Batch, HostedBattle, Loaded, RequestError};
use crate::rules::Action;
use crate::store::BattleId;

pub async fn handle(bot: &Bot, press: &ComponentInteraction) {
    match serde_json::from_str(&press.data.custom_id) {
        Ok(Control::Table(control)) => return tabletop::pressed(bot, press, control).await,
        Ok(Control::List(list_box)) => return list_box.pressed(bot, press).await,
        _ => {}
    }
    let is_private =
        press.message.flags.is_some_and(|flags| flags.contains(MessageFlags::EPHEMERAL));
    let pressed = Pressed { request: Request::of_press(bot, press), is_private };
    answer_press(bot, press, async {
        let mut controls = Control::used_in(press).unwrap_or_default().into_iter();
        match controls.next() {
            Some(Control::Battle(battle, press)) => {
                if bot.referee.store.channel_of(battle).await?
                    != Some(pressed.request.place.channel)
                {
                    return Err(RequestError::NoBattle.into());
                }
                pressed.act(battle, controls.fold(press, pick_together)).await
            }
            Some(Control::Help(topic)) => Ok(pressed.show(help::page(bot, Some(&topic)).await?)),
            Some(Control::Menu(_) | Control::Table(_) | Control::List(_)) | None => {
                Err(DiscordError::user("This version of Lictor does not know that control."))
            }
        }
    })
    .await;
}

pub async fn handle_form(bot: &Bot, form: &ModalInteraction) {
    match serde_json::from_str(&form.data.custom_id) {
        Ok(Control::List(list_box)) => list_box.submitted(bot, form).await,
        _ => tabletop::pasted(bot, form).await,
    }
}

/// Several stands that are ticked in one menu are picked as one.
fn pick_together(press: Press, other: Control) -> Press {
    match (press, other) {
        (
            Press::Pick(Pick::Units(units), page),
            Control::Battle(_, Press::Pick(Pick::Units(more), _)),
        ) => Press::Pick(Pick::Units(format!("{units},{more}")), page),
        (press, _) => press,
    }
}

struct Pressed<'a> {
    request: Request<'a>,
    /// The control is on one of its user's private pages, not on the prompt.
    is_private: bool,
}

impl Pressed<'_> {
    /// A private page changes in place; the prompt opens a new one.
    fn show(&self, page: Message) -> Reply {
        if self.is_private { Reply::Update(page) } else { Reply::Private(page) }
    }

    async fn act(self, battle: BattleId, press: Press) -> Result<Reply, DiscordError> {
        let request = &self.request;
        let (news, loaded) = match press {
            Press::Accept => quiet(request.update(battle, HostedBattle::accept).await?),
            Press::Bring(army) => {
                return Ok(self.show(pick_up::bring(request, battle, &army).await?));
            }
            Press::Withdraw => {
                self.request.with_roles().await?.update(battle, HostedBattle::withdraw).await?;
                return Ok(Reply::Silent);
            }
            Press::Answer(side, asked_at, answer) => quiet(
                request
                    .update(battle, move |it, caller| it.answer(caller, side, asked_at, answer))
                    .await?,
            ),
            Press::CarryOn(seen) => {
                stopped(request.update(battle, move |it, caller| it.carry_on(caller, seen)).await?)
            }
            Press::Do(seen, pick, verb) => {
                stopped(self.order(battle, seen, pick, verb, None).await?)
            }
            Press::DoAndEnd(seen, pick, verb) => {
                stopped(self.order(battle, seen, pick, verb, Some(Step::End)).await?)
            }
            Press::Follow(seen) => quiet(self.follow_advice(battle, seen).await?),
            Press::Undo(seen) => {
                let (words, loaded) = turn::take_back(request, battle, Some(seen)).await?;
                (Some(words.to_owned()), loaded)
            }
            Press::Consent(entry, agrees) => {
                let saved = match agrees {
                    true => Some(
                        request
                            .bot
                            .referee
                            .checkpoint(battle, entry)
                            .await
                            .map_err(|_| RequestError::NoUndoAsked)?,
                    ),
                    false => None,
                };
                quiet(
                    request
                        .update(battle, move |it, caller| {
                            it.answer_undo(caller, entry, saved.clone())
                        })
                        .await?,
                )
            }
            Press::Set(side, scope, topic, policy) => {
                let set = request.update(battle, move |it, caller| {
                    let topics =
                        topic.map_or(it.battle.capabilities().topics.to_vec(), |it| vec![it]);
                    let changes: Vec<_> = topics.into_iter().map(|topic| (topic, policy)).collect();
                    it.set_standing_orders(caller, (side, scope), &changes)
                });
                return Ok(self.show(standing_orders::page(
                    &set.await?.1,
                    request.person(),
                    side,
                    scope,
                )?));
            }
            _ => return self.look(&request.bot.referee.load(battle).await?, press).await,
        };
        Ok(match news {
            _ if self.is_private => {
                Reply::Update(Panel::new(request, &loaded).after_acting(news).await?)
            }
            Some(news) => Reply::private(news),
            None => Reply::Silent,
        })
    }

    /// The presses that change nothing.
    async fn look(&self, loaded: &Loaded, press: Press) -> Result<Reply, DiscordError> {
        let (request, panel) = (&self.request, Panel::new(&self.request, loaded));
        Ok(self.show(match press {
            Press::Armies => pick_up::armies(request, loaded).await?,
            Press::Map => look::whole_map(request.bot, loaded).await?,
            Press::Recap => look::recap_page(request, loaded).await?,
            Press::Pick(pick, page) => panel.picked(&pick, page.into()).await?,
            Press::Review(pick, verb) => panel.review(&pick, &verb).await?,
            Press::Suggest => panel.advice().await?,
            Press::Standing(side, scope) => {
                standing_orders::page(loaded, request.person(), side, scope)?
            }
            Press::Panel(page) => panel.home(None, page.into()).await?,
            _ => return Err(RequestError::Stale.into()),
        }))
    }

    async fn order(
        &self,
        battle: BattleId,
        seen: u32,
        pick: Pick,
        verb: String,
        then: Option<Step>,
    ) -> Result<(Batch, Loaded), DiscordError> {
        let give = self.request.update(battle, move |hosted, caller| {
            hosted.expect_current(caller.id(), seen)?;
            let side = hosted.expect_decision(caller.id())?.side;
            let steps =
                [steps_for(&hosted.battle, side, &pick, &verb)?].into_iter().chain(then.clone());
            hosted.give_orders(caller, steps.collect())
        });
        give.await
    }

    async fn follow_advice(
        &self,
        battle: BattleId,
        seen: u32,
    ) -> Result<((), Loaded), DiscordError> {
        let follow = self.request.update(battle, move |hosted, caller| {
            hosted.expect_current(caller.id(), seen)?;
            let side = hosted.expect_decision(caller.id())?.side;
            if hosted.writing(side).is_some() {
                let advice = hosted.suggested_orders(caller.id(), side).into_iter();
                let steps = advice.filter_map(|advice| advice.order().cloned().map(Step::Order));
                return hosted.give_orders(caller, steps.collect()).map(drop);
            }
            match suggest(&hosted.battle, side).map(|advice| advice.action) {
                Some(Action::Order(order)) => {
                    hosted.give_orders(caller, vec![Step::Order(order)]).map(drop)
                }
                Some(Action::Answer(answer)) => {
                    hosted.answer(caller, side, hosted.asked_at[side], answer)
                }
                _ => Err(RequestError::Stale),
            }
        });
        follow.await
    }
}

fn quiet(((), loaded): ((), Loaded)) -> (Option<String>, Loaded) {
    (None, loaded)
}

/// The account shows what was done, so only what was not is news.
fn stopped((batch, loaded): (Batch, Loaded)) -> (Option<String>, Loaded) {
    (batch.stop.map(|_| batch.to_string()), loaded)
}
