//! A question as it is put to a player, and its answers as they stand on buttons.

use super::{Markup, withheld};
use crate::rules::{Answer, Decision, GroupId, Question, ScenarioInfo, Threat};

pub fn question_text(info: &ScenarioInfo, decision: &Decision, markup: Markup) -> String {
    let named = |unit| {
        format!("{} ({})", markup.strong(&format!("{unit}")), markup.text(info.unit_name(unit)))
    };
    match decision.question {
        Question::Deploy => "Place your army in its zone, then finish deploying.".to_owned(),
        Question::Hide { unit } => withheld::question(info, unit),
        Question::Resume => "Under the corrected rules there is no choice to make here.".to_owned(),
        Question::Declare => "Which group moves next?".to_owned(),
        Question::Orders(group) => {
            format!("Your orders for {}?", markup.strong(&markup.text(info.group_name(group))))
        }
        Question::Write { round } => {
            format!("Write your orders for {} {round}, in secret.", info.words.round.name())
        }
        Question::Countercharge { unit, enemy } => {
            format!("{} charges {}. Countercharge?", named(enemy), named(unit))
        }
        Question::NewGeneral { unit } => {
            format!("{unit} has fallen. With which stand does his successor appear?")
        }
        Question::Opportunity { unit, enemy } => {
            format!("{} is on opportunity. Does it react to {}?", named(unit), named(enemy))
        }
        Question::Evade { unit, enemy, threat } => {
            let (unit, enemy) = (named(unit), named(enemy));
            match threat {
                Threat::Fire => {
                    format!("{enemy} fires at {unit}. Evade, which takes a die off the shot?")
                }
                Threat::Charge => format!("{enemy} charges {unit}. Evade, or stand and fight?"),
                Threat::Overrun => {
                    format!("{enemy} charges {unit}, which is destroyed if it stands. Evade?")
                }
            }
        }
        Question::FollowUp { unit } => {
            format!("The enemy has given way. Does {} carry on?", named(unit))
        }
        Question::NextMelee => "Which melee is fought next?".to_owned(),
        Question::Support { unit, friend, enemy } => {
            format!(
                "Does {} support {friend} against {enemy}, or wait for the next melee?",
                named(unit)
            )
        }
        Question::TurnToFace { unit, enemy } => {
            format!("Does {} turn to face {}?", named(unit), named(enemy))
        }
        Question::Bounce { unit, enemy } => {
            format!("{} has not beaten {enemy}. Where does it break off to?", named(unit))
        }
        Question::HoldVillage { unit } => {
            format!("{} is beaten. Does it hold the village, and lose 1 SP more?", named(unit))
        }
        Question::Retreat { unit } => {
            format!("{} is beaten. Where does it retreat to?", named(unit))
        }
        Question::Pursue { unit, enemy } => {
            format!("{} has beaten {enemy}. Does it pursue?", named(unit))
        }
    }
}

/// Plain text: a button shows no markup.
pub fn answer_label(info: &ScenarioInfo, decision: &Decision, answer: Answer) -> String {
    let words = match (decision.question, answer) {
        (_, Answer::Group(index)) => info.group_name(GroupId { side: decision.side, index }),
        (_, Answer::Unit(unit)) => return format!("With {unit}"),
        (_, Answer::Facing(facing)) => return format!("Face {facing}"),
        (_, Answer::Melee(own, enemy)) => return format!("{own} against {enemy}"),
        (Question::Hide { .. }, Answer::Hex(hex)) => return format!("At {hex}"),
        (Question::Evade { .. }, Answer::Hex(hex)) => return format!("Evade to {hex}"),
        (Question::Retreat { .. }, Answer::Hex(hex)) => return format!("Retreat to {hex}"),
        (Question::Bounce { .. }, Answer::Hex(hex)) => return format!("Break off to {hex}"),
        (_, Answer::Hex(hex)) => return format!("On to {hex}"),
        (_, Answer::AlongTheLine) => "Fight along the line",
        (_, Answer::Fire) => "Fire",
        (_, Answer::Charge) => "Charge",
        (_, Answer::Wait) => "Wait a hex",
        (Question::Resume, Answer::End) => "Carry on",
        (Question::Deploy, Answer::End) => "Finish deploying",
        (Question::Write { .. }, Answer::End) => "Ready",
        (Question::Evade { .. }, Answer::Yes) => "Evade",
        (Question::Countercharge { .. }, Answer::Yes) => "Countercharge",
        (_, Answer::End) => "End activation",
        (Question::Pursue { .. }, Answer::Yes) => "Pursue",
        (Question::Support { .. }, Answer::Yes) => "Support",
        (Question::HoldVillage { .. }, Answer::Yes) => "Hold the village",
        (_, Answer::Yes) => "Yes",
        (Question::Evade { .. } | Question::Countercharge { .. }, Answer::No) => "Stand",
        (Question::Opportunity { .. }, Answer::No) => "Let it pass",
        (Question::Support { .. }, Answer::No) => "Wait for the next",
        (Question::HoldVillage { .. }, Answer::No) => "Retreat",
        (Question::Bounce { .. }, Answer::No) => "Stay in the melee",
        (Question::TurnToFace { .. }, Answer::No) => "Do not turn",
        (_, Answer::No) => "Hold",
    };
    words.to_owned()
}
