//! An answer that is typed rather than pressed.

use crate::rules::{Answer, Decision, ScenarioInfo};
use crate::text::answer_label;

/// By its number in the list, its label, or a word that is in its label and no other.
pub fn parse_answer(text: &str, info: &ScenarioInfo, decision: &Decision) -> Option<Answer> {
    let text = text.trim().to_lowercase();
    let label = |answer: Answer| answer_label(info, decision, answer).to_lowercase();
    let only = |fits: &dyn Fn(Answer) -> bool| {
        let mut fitting = decision.answers.iter().copied().filter(|&answer| fits(answer));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let by_number = || decision.answers.get(text.parse::<usize>().ok()?.checked_sub(1)?).copied();
    only(&|answer| label(answer) == text)
        .or_else(by_number)
        .or_else(|| {
            only(&|answer| {
                matches!(
                    (answer, text.as_str()),
                    (Answer::Yes, "yes" | "y") | (Answer::No, "no" | "n") | (Answer::End, "end")
                )
            })
        })
        .or_else(|| only(&|answer| label(answer).split(' ').any(|word| word == text)))
        // "evade" or "retreat" alone means to the usual hex.
        .or_else(|| {
            decision
                .answers
                .iter()
                .copied()
                .find(|&it| it.hex().is_some() && label(it).split(' ').next() == Some(&text))
        })
}
