//! The hint that goes with each question of the lesson.

use super::{App, AppError, OpenQuestion, View};
use crate::referee::Seat;
use crate::rules::Action;
use crate::text::{Markup, answer_label, lesson};

impl App {
    /// What the computer would do next, and why. `None` outside the lesson.
    pub async fn hint(&self, view: &View, open: &OpenQuestion) -> Result<Option<String>, AppError> {
        if !view.terms.is_lesson {
            return Ok(None);
        }
        let pupil = self.view(view.id, open.deciders.iter().find_map(Seat::person)).await?;
        // Play may have moved on, and then another hint is owed.
        let advice = pupil.suggestion().await.unwrap_or_default().pop();
        let Some(advice) = advice.filter(|_| pupil.length == view.length) else { return Ok(None) };
        let what = match advice.action {
            Action::Order(order) => order.to_string(),
            Action::Answer(answer) => {
                Markup::Discord.text(&answer_label(view.info(), &open.decision, answer))
            }
            Action::Resign | Action::Draw => return Ok(None),
        };
        let record = self.entries(view.id, 0..view.length).await?;
        let rule = lesson::new_rule_behind(open.decision.question, &record);
        let rule = rule.map(|rule| format!("📖 {rule}\n")).unwrap_or_default();
        Ok(Some(format!("{rule}💡 **{what}.** {}", advice.reason)))
    }
}
