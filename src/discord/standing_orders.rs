//! The private page on which a player reads and changes his standing orders.

use super::control::{Press, Rows};
use super::error::DiscordError;
use super::message::{MAX_CONTENT, Message, clip};
use super::posts::army_name;
use crate::app::View;
use crate::board::Side;
use crate::referee::{Policy, Scope};
use crate::rules::Topic;
use crate::rules::{GroupId, ScenarioInfo};
use crate::text::Markup;

const MARKUP: Markup = Markup::Discord;

/// Plain text.
pub fn scope_name(info: &ScenarioInfo, side: Side, scope: Scope) -> String {
    match scope {
        Scope::Army => format!("{}: the whole army", info.armies[side].name),
        Scope::Group(index) => {
            format!("{}: {}", info.armies[side].name, info.group_name(GroupId { side, index }))
        }
        Scope::Unit(unit) => format!("{unit} {}", info.unit_name(unit)),
    }
}

pub fn message(view: &View, side: Side, scope: Scope) -> Result<Message, DiscordError> {
    let (info, orders, topics) =
        (view.info(), view.standing_orders(side)?, view.battle.capabilities().topics);
    let mut lines = vec![format!("### Standing orders: {}", army_name(info, side))];
    lines.extend(
        view.expect_player()?
            .lapse
            .iter()
            .map(|lapse| format!("⚠️ You are being asked now. {lapse}")),
    );
    for listed in orders.scopes() {
        let given = topics.iter().copied().filter_map(|topic| {
            let policy = orders.given(listed, topic)?;
            let mut line = format!("{}: **{}**", topic.name(), topic.policy_name(policy));
            if (topic, policy) == (Topic::Declare, Policy::Sensible) {
                let groups = orders
                    .sequence
                    .iter()
                    .map(|&index| MARKUP.text(info.group_name(GroupId { side, index })));
                let groups = groups.collect::<Vec<_>>().join(", ");
                line += &format!(
                    " ({})",
                    if groups.is_empty() { "as the army is listed" } else { &groups }
                );
            }
            Some(line)
        });
        lines.push(match listed {
            Scope::Army => given.collect::<Vec<_>>().join("\n"),
            _ => format!(
                "__{}__ · {}",
                MARKUP.text(&scope_name(info, side, listed)),
                given.collect::<Vec<_>>().join(" · ")
            ),
        });
    }
    let footer = MARKUP.small("Only your side sees these. A stand's orders come before its group's, and those before the army's.");

    let mine = view.scopes();
    let fallback = mine.iter().find(|it| it.0 == side).map(|it| it.1);
    let scope = if mine.contains(&(side, scope)) { scope } else { fallback.unwrap_or(scope) };
    let set = |topic, policy| Press::Set(side, scope, topic, policy);
    let mut rows = Rows::default();
    let whom = mine.into_iter().map(|(side, scope)| {
        view.control(Press::Standing(side, scope)).option(&scope_name(info, side, scope), None)
    });
    rows.menu(&format!("For {}", scope_name(info, side, scope)), whom);
    let topics =
        topics.iter().copied().filter(|&topic| topic != Topic::Declare || scope == Scope::Army);
    let changes = topics.flat_map(|topic| {
        topic.policies().iter().map(move |&(policy, name)| {
            view.control(set(Some(topic), Some(policy)))
                .option(&format!("{}: {name}", topic.name()), None)
        })
    });
    rows.menu("Change an order", changes);
    let clear = match scope {
        Scope::Army => view.button(set(None, Some(Policy::Ask)), "Ask me everything"),
        _ => view.button(set(None, None), "No orders of its own"),
    };
    rows.buttons([
        view.button(set(None, Some(Policy::Sensible)), "All as seems best"),
        clear,
        view.button(Press::Panel(0), "My panel"),
    ]);
    Ok(Message::new(format!(
        "{}\n{footer}",
        clip(&lines.join("\n"), MAX_CONTENT - footer.len() - 1)
    ))
    .rows(rows))
}
