//! The one handler of every button and menu.

use poise::serenity_prelude::{ComponentInteraction, MessageFlags, ModalInteraction};

use super::commands::{challenge, ending, look, pick_up, turn};
use super::control::{Control, Press};
use super::error::DiscordError;
use super::message::Message;
use super::panel::Panel;
use super::request::Request;
use super::respond::{Reply, answer_press};
use super::{Bot, board, help, list_choices, posts, standing_orders, tabletop};
use crate::app::{BattleId, OlderLinks, Pick, PlayRequest, Sequel, View};
use crate::order_parser::Step;
use crate::referee::{HostedBattle, RequestError};
use crate::rules::Answer;

pub async fn handle(bot: &Bot, press: &ComponentInteraction) {
    match serde_json::from_str(&press.data.custom_id) {
        Ok(Control::Table(control)) => return tabletop::pressed(bot, press, control).await,
        Ok(Control::List(list_box)) => return list_box.pressed(bot, press).await,
        Ok(Control::Battle(battle, Press::Analyse)) => {
            return super::analysis::pressed(bot, press, battle).await;
        }
        _ => {}
    }
    let is_private =
        press.message.flags.is_some_and(|flags| flags.contains(MessageFlags::EPHEMERAL));
    let pressed = Pressed { request: Request::of_press(bot, press), is_private };
    answer_press(bot, press, async {
        let mut controls = Control::used_in(press).unwrap_or_default().into_iter();
        match controls.next() {
            Some(Control::Battle(battle, press)) => {
                if bot.app.channel_of(battle).await? != Some(pressed.request.place.channel) {
                    return Err(RequestError::NoBattle.into());
                }
                pressed.act(battle, controls.fold(press, pick_together)).await
            }
            Some(Control::Help(topic)) => Ok(pressed.show(help::message(bot, Some(&topic)).await?)),
            Some(Control::Choose(draft, answer)) => {
                list_choices::chosen(&pressed.request, draft, answer).await
            }
            Some(Control::TableReport) => tabletop::write_report(&pressed.request, &[]).await,
            Some(Control::Lesson) => challenge::begin_lesson(&pressed.request).await,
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
    /// The control is on one of its user's private messages, not on the prompt.
    is_private: bool,
}

impl Pressed<'_> {
    /// A private message changes in place; the prompt opens a new one.
    fn show(&self, message: Message) -> Reply {
        if self.is_private { Reply::Update(message) } else { Reply::Private(message) }
    }

    async fn act(self, battle: BattleId, press: Press) -> Result<Reply, DiscordError> {
        let request = &self.request;
        let play = match press {
            Press::Accept => {
                return request.update(battle, HostedBattle::accept).await.map(|_| Reply::Silent);
            }
            Press::Bring(army) => {
                return Ok(self.show(pick_up::bring(request, battle, &army).await?));
            }
            Press::Withdraw => {
                self.request.with_roles().await?.update(battle, HostedBattle::withdraw).await?;
                return Ok(Reply::Silent);
            }
            Press::Set(side, scope, topic, policy) => {
                let set = request.update(battle, move |hosted, caller| {
                    let topics =
                        topic.map_or(hosted.battle.capabilities().topics.to_vec(), |it| vec![it]);
                    let changes: Vec<_> = topics.into_iter().map(|topic| (topic, policy)).collect();
                    hosted.set_standing_orders(caller, (side, scope), &changes)
                });
                return Ok(self.show(standing_orders::message(&set.await?.1, side, scope)?));
            }
            Press::Answer(side, asked_at, answer) => PlayRequest::Answer { side, asked_at, answer },
            Press::Ready(side, asked_at) => {
                let view = request.view_of(battle).await?;
                let is_current = view
                    .expect_question()
                    .is_ok_and(|it| (it.decision.side, it.asked_at) == (side, asked_at));
                match Panel::new(request, &view).warning_before_ready().filter(|_| is_current) {
                    Some(warning) => return Ok(self.show(warning)),
                    None => PlayRequest::Answer { side, asked_at, answer: Answer::End },
                }
            }
            Press::Board => {
                return Ok(Reply::Private(board::link(request, battle, OlderLinks::Keep).await?));
            }
            Press::ReplaceLinks => {
                return Ok(self.show(board::link(request, battle, OlderLinks::Revoke).await?));
            }
            Press::Rematch => return challenge::sequel(request, battle, Sequel::Rematch).await,
            Press::NextBattle => {
                return challenge::sequel(request, battle, Sequel::NextScenario).await;
            }
            Press::Reading(seen, draft, index) => {
                let offers = request
                    .app
                    .change_draft::<Vec<Vec<Step>>>(request.draft_key(draft), |_| ())
                    .await?;
                let steps =
                    offers.into_iter().flatten().nth(index.into()).ok_or(RequestError::Stale)?;
                PlayRequest::Steps { seen, steps }
            }
            Press::Resign(side) => {
                request.play(battle, PlayRequest::Resign(side)).await?;
                return Ok(self.show(Message::new(ending::RESIGNED)));
            }
            Press::Offer(number, agrees) => PlayRequest::AnswerOffer { number, agrees },
            Press::FollowPlan(seen) => PlayRequest::FollowPlan { seen },
            Press::CarryOn(seen) => PlayRequest::CarryOn { seen },
            Press::Do(seen, pick, verb) => PlayRequest::Order { seen, pick, verb, then_end: false },
            Press::DoAndEnd(seen, pick, verb) => {
                PlayRequest::Order { seen, pick, verb, then_end: true }
            }
            Press::Follow(seen) => PlayRequest::FollowSuggestion { seen },
            Press::Undo(seen) => PlayRequest::Undo { seen: Some(seen) },
            Press::Consent(entry, agrees) => PlayRequest::AnswerUndo { entry, agrees },
            _ => return self.look(&request.view_of(battle).await?, press).await,
        };
        let (played, view) = request.play(battle, play).await?;
        let panel = Panel::new(request, &view);
        Ok(match turn::news(&played) {
            news if self.is_private && !panel.is_spent() => {
                Reply::Update(panel.home(news, 0).await?)
            }
            Some(news) if self.is_private => Reply::Update(Message::new(news)),
            None if self.is_private => Reply::Delete,
            Some(news) => Reply::private(news),
            None => Reply::Silent,
        })
    }

    /// The presses that change nothing.
    async fn look(&self, view: &View, press: Press) -> Result<Reply, DiscordError> {
        let (request, panel) = (&self.request, Panel::new(&self.request, view));
        Ok(self.show(match press {
            Press::Armies => pick_up::armies(request, view).await?,
            // These leave the panel open.
            Press::Map => return Ok(Reply::Private(look::whole_map(request.app, view).await?)),
            Press::Dice(first, end) => {
                return Ok(Reply::Private(posts::dice(request.app, view, first..end).await?));
            }
            Press::Briefing => posts::briefing(view),
            Press::Task(pick, kind, page) => panel.where_to_write(&pick, kind, page.into()).await?,
            Press::Recap => look::recap_message(request, view).await?,
            Press::Pick(pick, page) => panel.picked(&pick, page.into()).await?,
            Press::Review(pick, verb) => panel.review(&pick, &verb).await?,
            Press::Suggest => panel.suggestion().await?,
            Press::Standing(side, scope) => standing_orders::message(view, side, scope)?,
            Press::Panel(page) => panel.home(None, page.into()).await?,
            _ => return Err(RequestError::Stale.into()),
        }))
    }
}
