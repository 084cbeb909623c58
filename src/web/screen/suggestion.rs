//! What the computer would do in the player's place, and why.

use super::{Button, Play, Query, Screen, Style};
use crate::app::{AppError, Preview, View};
use crate::order_parser::Step;
use crate::text::chance_in_a_word;

pub async fn screen(view: &View) -> Result<Screen, AppError> {
    let plan: Vec<(Preview, String)> = match view.is_writing() {
        true => (view.suggestion().await?.into_iter())
            .filter_map(|advice| {
                let preview = view.preview(&Step::Order(advice.order()?.clone())).ok()?.pop()?;
                Some((preview, advice.reason))
            })
            .collect(),
        false => view.plan().await?,
    };
    let mut screen = Screen::titled(if plan.is_empty() {
        "💡 No new order is needed."
    } else {
        "💡 **The plan**"
    });
    for (index, (preview, reason)) in plan.iter().enumerate() {
        let is_new = plan[..index].iter().all(|(_, earlier)| earlier != reason);
        let note = preview.odds.map(chance_in_a_word).or_else(|| is_new.then(|| reason.clone()));
        screen.notes.push(format!("`{}` {}", preview.choice.order, note.unwrap_or_default()));
    }
    let (part, all) = match view.is_writing() {
        true => ("Only write these", "Write and be ready"),
        false => ("Only the first", "Do all this and end"),
    };
    screen.buttons.push(Button::new("Back", Query::Home));
    screen.buttons.extend((!plan.is_empty()).then(|| Button::new(part, Play::FollowSuggestion)));
    screen.buttons.push(Button::new(all, Play::FollowPlan).styled(Style::Main));
    screen.show(&view.preview_map(&Vec::from_iter(plan.into_iter().map(|(preview, _)| preview))));
    Ok(screen)
}
