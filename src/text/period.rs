//! The words for reaction tests, casualties and what comes of them.

use super::Markup;
use super::account::Passage;
use super::working::{self, count};
use crate::board::terminology::Strength;
use crate::board::{Side, UnitId};
use crate::rules::{
    AttackKind, Event, Reaction, ReturnResult, ScenarioInfo, Strike, TestTrigger, UnitChange,
};

/// An icon and a passage, for the events that are told here.
pub fn tell(info: &ScenarioInfo, event: &Event, markup: Markup) -> Option<(&'static str, Passage)> {
    let is_stand = info.words.strength != Strength::Figures;
    let (icon, text, working) = match *event {
        Event::Reacted { unit, ref spurs, ref score, reaction, periods, .. } => {
            let spurs: Vec<String> = spurs.iter().map(|&it| spur(it)).collect();
            let name = info.words.round.name();
            let time = count(periods, name, &format!("{name}s"));
            let result = match reacts(reaction) {
                // Under Proconsul's house rule a stand that would retire stays where it is.
                _ if reaction == Reaction::Retire && periods == 0 && is_stand => {
                    markup.strong("wavers")
                }
                words if reaction == Reaction::CarryOn => words.to_owned(),
                words if periods == 0 => markup.strong(words),
                words => format!("{} for {time}", markup.strong(words)),
            };
            let text = format!("{unit}, {}, {result}.", spurs.join(" and "));
            ("🎲", text, Some(working::score(score, markup)))
        }
        Event::Struck { blow, unit, target, ref strike, .. } => {
            let (icon, verb) = match blow {
                AttackKind::Shot => ("🏹", "shoots at"),
                AttackKind::HandToHand => ("⚔️", "strikes"),
                AttackKind::Unanswered => ("🗡️", "cuts down the fleeing"),
            };
            let casualties = count(strike.casualties, "casualty", "casualties");
            (icon, format!("{unit} {verb} {target}: {casualties}."), Some(sum(strike, markup)))
        }
        Event::Befell { unit, fate } => {
            let (icon, text) = befell(unit, fate);
            (icon, if icon.is_empty() { text } else { markup.strong(&text) }, None)
        }
        Event::Raced { winner, loser, die } => {
            ("🎲", format!("{winner} is a step quicker than {loser} ({die})."), None)
        }
        Event::Awaited { unit, ref dice, result, .. } => {
            let news = match result {
                ReturnResult::Now => "is back".to_owned(),
                ReturnResult::After(delay) => format!("is in sight, {delay} periods away"),
                ReturnResult::NotYet => "is nowhere to be seen".to_owned(),
            };
            let dice: Vec<String> = dice.iter().map(ToString::to_string).collect();
            ("🎲", format!("{unit} {news} ({}).", dice.join(", ")), None)
        }
        Event::Scored { figures, features } => {
            let [first, second] = Side::BOTH.map(|side| {
                let (army, total) = (markup.text(&info.armies[side].name), figures[side]);
                match features[side] {
                    0 => format!("{army}: {total} points."),
                    held => format!(
                        "{army}: {} points, {held} of them for ground.",
                        total.saturating_add(held)
                    ),
                }
            });
            ("🧮", format!("{first} {second}"), None)
        }
        _ => return None,
    };
    Some((icon, Passage { text, working: Vec::from_iter(working) }))
}

fn spur(spur: TestTrigger) -> String {
    match spur {
        TestTrigger::Asked => "put to the test".to_owned(),
        TestTrigger::EnemyNear => "with the enemy near".to_owned(),
        TestTrigger::ChargedBy(enemy) => format!("charged by {enemy}"),
        TestTrigger::Charging(enemy) => format!("about to charge {enemy}"),
        TestTrigger::FriendLost(friend) => format!("seeing the fate of {friend}"),
        TestTrigger::Missiles => "galled by missiles".to_owned(),
        TestTrigger::BelowHalf => "below half strength".to_owned(),
        TestTrigger::ThrewBack(enemy) => format!("having thrown back {enemy}"),
    }
}

const fn reacts(reaction: Reaction) -> &'static str {
    match reaction {
        Reaction::Break => "loses its nerve",
        Reaction::Retreat => "retreats",
        Reaction::Retire => "retires in disorder",
        Reaction::Halt => "halts",
        Reaction::SeekFriends => "makes for safety",
        Reaction::CarryOn => "carries on",
        Reaction::ApproachEnemy => "moves towards the enemy",
        Reaction::AsGeneralWishes => "will do as its general wishes",
        Reaction::UncontrolledAdvance => "advances out of control",
    }
}

/// "10 figures at factor 2: 1 weapon +1 random (red 3, black 5)".
fn sum(strike: &Strike, markup: Markup) -> String {
    format!(
        "{} at factor {}: {} (red {}, black {})",
        count(strike.figures, "figure", "figures"),
        strike.factors.total(),
        working::sum(&strike.factors, markup),
        strike.red,
        strike.black
    )
}

/// Only the grave ones have an icon.
fn befell(unit: UnitId, fate: UnitChange) -> (&'static str, String) {
    let (icon, words) = match fate {
        UnitChange::Ranks(ranks) => ("", format!("forms {}", count(ranks, "rank", "ranks"))),
        UnitChange::Square => ("", "forms square".to_owned()),
        UnitChange::Crushed => ("", "is pushed back, but has no room to give".to_owned()),
        UnitChange::Repulsed => ("", "has not broken the enemy, and will rally back".to_owned()),
        UnitChange::GivesUpPursuit => ("", "gives up the pursuit, and will rally back".to_owned()),
        UnitChange::BreaksOff => ("", "turns to break off".to_owned()),
        UnitChange::Breaks => ("🏳️", "breaks".to_owned()),
        UnitChange::SweptAwayBy(friend) => ("🏳️", format!("is swept away in the rout of {friend}")),
        UnitChange::Quits => ("🏳️", "quits the field for good".to_owned()),
        UnitChange::Surrenders { to: Some(captor), guards, .. } => {
            let guards = count(guards, "figure", "figures");
            (
                "⛓️",
                format!(
                    "is trapped, and yields prisoners to {captor}, which sets {guards} to guard them"
                ),
            )
        }
        UnitChange::Surrenders { .. } => ("⛓️", "is trapped, and yields prisoners".to_owned()),
        UnitChange::Rallies => ("🚩", "rallies".to_owned()),
        UnitChange::Leaves => ("", "leaves the field, but may return".to_owned()),
        UnitChange::Returns(hex) => ("🚩", format!("returns to the field at {hex}")),
        UnitChange::Captured => ("⛓️", "is captured".to_owned()),
        UnitChange::CatchesMessenger(hex) => ("⛓️", format!("catches a messenger at {hex}")),
    };
    (icon, format!("{unit} {words}."))
}
