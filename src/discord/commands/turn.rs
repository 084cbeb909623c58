//! Playing one's turn: `/order`, and `/battle status`, `panel` and `undo`.

use poise::serenity_prelude::{ButtonStyle, CreateAutocompleteResponse};

use super::arguments::{self};
use crate::app::{Outcome, PlayRequest, Played, Response, View};
use crate::discord::control::{Press, Rows};
use crate::discord::message::{MAX_OPTIONS, Message, mention};
use crate::discord::notices;
use crate::discord::panel::Panel;
use crate::discord::posts::{army_name, seat_name};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer, hints};
use crate::discord::{Answered, Context};
use crate::order_parser::parse;
use crate::referee::Undoing;
use crate::rules::ScenarioInfo;
use crate::text::{Markup, answer_label, verdict};
use crate::{board::Side, order_parser};
use tokio::task::spawn_blocking;

async fn order_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async {
        let (request, typed) = (Request::of(ctx), typed.to_owned());
        let view = request.view().await?;
        let decision = view.expect_question()?.decision.clone();
        if !decision.question.takes_orders() {
            let labels = decision
                .answers
                .iter()
                .map(|&answer| answer_label(view.battle.info(), &decision, answer));
            return Ok(arguments::matching(&typed, labels.map(|label| (label.clone(), label))));
        }
        let found = spawn_blocking(move || {
            order_parser::hints(&view.battle, decision.side, &typed, MAX_OPTIONS)
        })
        .await?;
        let shown = |hint: &order_parser::Hint| {
            hint.note
                .as_ref()
                .map_or_else(|| hint.text.clone(), |note| format!("{} ({note})", hint.text))
        };
        Ok(found.into_iter().map(|hint| (shown(&hint), hint.text)).collect())
    })
    .await
}

/// Discord's client may send a hint's label, which is an order and then a note in brackets.
fn without_notes(text: &str, info: &ScenarioInfo) -> String {
    let mut text = text.to_owned();
    while let Some(start) = text.find(" (").filter(|&at| parse(&text[..at], info).is_ok()) {
        let mut depth = 0;
        let closes = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ')' && depth == 0
        };
        let end = text[start..].find(closes).map_or(text.len(), |at| start + at + 1);
        text.replace_range(start..end, "");
    }
    text
}

/// Give orders, one or many: L1-L4 forward; S1 fire W1; end
#[poise::command(slash_command, install_context = "Guild", interaction_context = "Guild|BotDm")]
pub async fn order(
    ctx: Context<'_>,
    #[description = "In ordinary words, with a semicolon between orders. Type help for examples"]
    #[autocomplete = "order_hints"]
    #[max_length = 1500]
    text: String,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let before = request.view().await?;
        let decision = before.expect_question().ok().map(|open| open.decision.clone());
        let text = without_notes(&text, before.info());
        let Response { outcome, offers, view } =
            request.announced(request.app.obey(before, &request.caller, text)).await?;
        if !matches!(outcome, Outcome::Played(_)) {
            // Even a line that does nothing shows that the channel can be posted to again.
            request.app.wake_channel(request.place.channel);
        }
        let text = match (outcome, decision.filter(|it| it.question.is_secret())) {
            (Outcome::Played(Played::Orders(_)), Some(decision)) => {
                return Ok(Reply::Private(Panel::new(&request, &view).receipt(&decision)));
            }
            (Outcome::Played(Played::Orders(batch)), _) => batch.to_string(),
            (Outcome::Played(played), _) => news(&played).unwrap_or_else(|| "Answered.".to_owned()),
            (Outcome::Refused(error), _) => request.refusal(error.into()).await.0,
            (Outcome::Unclear, _) if offers.len() == 1 => "Do you mean this?".to_owned(),
            (Outcome::Unclear, _) => "Which do you mean?".to_owned(),
            (Outcome::Help, _) => {
                "You could give these orders now. `/help topic:orders` has more.".to_owned()
            }
            (Outcome::Hold, _) => "They stay where they are.".to_owned(),
        };
        if !offers.is_empty() {
            // A button has no room for a long line.
            request.app.open_draft(request.draft_key(request.caller.request), &offers).await?;
        }
        let mut rows = Rows::default();
        rows.buttons((0..).zip(&offers).map(|(index, steps)| {
            let press = Press::Reading(view.length, request.caller.request, index);
            view.control(press).button(&order_parser::line(steps), ButtonStyle::Primary)
        }));
        Ok(Reply::Private(Message::new(text).rows(rows)))
    })
    .await
}

/// Show who plays and how the battle stands, and post the pending question again
#[poise::command(slash_command)]
pub async fn status(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let repost = request.update(request.battle().await?, |hosted, _| {
            hosted.repost_prompt();
            Ok(())
        });
        let view = repost.await?.1;
        if let Some(parent) = request.parent() {
            request.app.note_parent(view.id, parent).await?;
        }
        let lapse =
            view.player.iter().flat_map(|player| &player.lapse).map(|lapse| format!("⚠️ {lapse}"));
        Ok(Reply::private(standing(&view).into_iter().chain(lapse).collect::<Vec<_>>().join("\n")))
    })
    .await
}

fn standing(view: &View) -> Vec<String> {
    let (info, position, markup) = (view.battle.info(), view.battle.position(), Markup::Discord);
    let round = info.words.round.name();
    let mut lines = vec![format!("**{}**, {round} {}", markup.text(&info.title), position.round)];
    for side in Side::BOTH {
        let (team, army) = (&view.teams[side], &position.armies[side]);
        let losses = info.words.points.toll(army.lost, army.breaks_at);
        lines.push(format!(
            "{} under {}: {losses}.",
            army_name(info, side),
            seat_name(&team.chief)
        ));
        let groups = info.groups(side).filter(|group| team.commanders.contains_key(&group.index));
        lines.extend(groups.map(|group| {
            markup.small(&format!(
                "{}: {}",
                markup.text(info.group_name(group)),
                seat_name(team.holder(Some(group.index)))
            ))
        }));
    }
    let awaited: Vec<String> = view.awaited.iter().copied().map(mention).collect();
    lines.push(match view.battle.outcome() {
        Some(outcome) => verdict(info, outcome, markup),
        None if awaited.is_empty() => "Waiting for somebody to accept.".to_owned(),
        None => format!("Waiting for {}.", awaited.join(" and ")),
    });
    lines.extend(notices::lines(view));
    lines
}

/// Open your private panel, to play by touch
#[poise::command(slash_command)]
pub async fn panel(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        Ok(Reply::Private(Panel::new(&request, &request.view().await?).home(None, 0).await?))
    })
    .await
}

/// Take back your last move; once dice are thrown, your opponent has to agree
#[poise::command(slash_command)]
pub async fn undo(ctx: Context<'_>) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let (played, _) =
            request.play(request.battle().await?, PlayRequest::Undo { seen: None }).await?;
        Ok(Reply::private(news(&played).unwrap_or_default()))
    })
    .await
}

/// What a player has to be told besides what the channel will show.
pub fn news(played: &Played) -> Option<String> {
    let words = match played {
        Played::Done => return None,
        Played::Orders(batch) => return batch.stop.map(|_| batch.to_string()),
        Played::Offer(offered) => return Some(notices::receipt(*offered)),
        Played::CrossedOut => "What you last wrote is crossed out.",
        Played::Undo(Undoing::Done) => "Your last move is taken back.",
        Played::Undo(Undoing::Asked) => {
            "Dice have been thrown, the other side has acted or your time has run out, so your opponent is being asked."
        }
    };
    Some(words.to_owned())
}
