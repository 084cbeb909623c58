//! The words for offers, pauses and notices.

use poise::serenity_prelude::{ButtonStyle, CreateButton};

use super::control::Press;
use super::posts::{army_name, seat_mention};
use crate::app::View;
use crate::referee::{CHALLENGE_DAYS, Notice, Offered, Pause, Proposal};
use crate::text::{Markup, verdict};

fn paused(pause: Pause) -> String {
    let until = pause.until.map_or("`/battle resume`".to_owned(), |time| format!("<t:{time}:f>"));
    format!("⏸️ The battle is paused until {until}. No time runs, and nobody is reminded.")
}

pub fn text(view: &View, notice: Notice) -> String {
    let (info, title) = (view.info(), Markup::Discord.text(&view.info().title));
    match notice {
        Notice::ChallengeOff => format!("The challenge to {title} has been called off."),
        Notice::ChallengeLapsed => format!(
            "Nobody has accepted your challenge to {title} in {CHALLENGE_DAYS} days, so it has lapsed."
        ),
        Notice::Ended => (view.battle.outcome())
            .map_or("The battle is over.".to_owned(), |it| verdict(info, it, Markup::Discord)),
        Notice::Ruling => "⚖️ The umpire has answered for your side.".to_owned(),
        Notice::TimeUp(side) => {
            format!(
                "⏰ Your time for {} ran out, so the usual answer was taken.",
                army_name(info, side)
            )
        }
        Notice::Seats(side) => format!(
            "🪑 A seat of {} has changed hands. `/battle status` shows who commands what.",
            army_name(info, side)
        ),
        Notice::TakenBack(side) => {
            format!("↩️ The last move of {} has been taken back.", army_name(info, side))
        }
        Notice::UndoAllowed => "↩️ The undo is allowed.".to_owned(),
        Notice::UndoRefused => "↩️ Your undo was refused, so the move stands.".to_owned(),
        Notice::Declined(proposal) => format!("Your offer of {} was declined.", proposal.name()),
        Notice::Paused(pause) => paused(pause),
        Notice::Resumed => "⏯️ The pause is over, and the battle goes on.".to_owned(),
    }
}

/// For the person who proposed it.
pub fn receipt(offered: Offered) -> String {
    match offered {
        Offered::Agreed(Proposal::Draw) => "The battle is drawn.".to_owned(),
        Offered::Agreed(Proposal::Pause { .. }) => "The battle is paused.".to_owned(),
        Offered::Agreed(Proposal::Resume) => "The pause is over.".to_owned(),
        Offered::Asked(proposal) => {
            format!("Your opponent is being asked to agree to {}.", proposal.name())
        }
    }
}

/// The prompt's lines for a pause and for an open offer.
pub fn lines(view: &View) -> impl Iterator<Item = String> {
    let offer = view.offer.map(|offer| {
        format!(
            "🤝 {}: the other side offers {}.",
            seat_mention(&view.teams[offer.by.enemy()].chief),
            offer.proposal.name()
        )
    });
    view.pause.map(paused).into_iter().chain(offer)
}

pub fn buttons(view: &View) -> Vec<CreateButton> {
    let Some(offer) = view.offer else { return Vec::new() };
    let agree = format!("Agree to {}", offer.proposal.name());
    vec![
        view.control(Press::Offer(offer.number, true)).button(&agree, ButtonStyle::Success),
        view.button(Press::Offer(offer.number, false), "Decline"),
    ]
}
