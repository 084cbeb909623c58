//! Written orders: a side's own sheet while the battle lasts, and both order books after it.

use itertools::Itertools;

use super::Markup;
use crate::board::{Side, UnitId};
use crate::rules::{Order, ScenarioInfo, UnitOrders, Written};

/// Units that have the same to say share a line.
fn gathered<T: PartialEq>(items: impl Iterator<Item = (UnitId, T)>) -> Vec<(Vec<UnitId>, T)> {
    let mut lines: Vec<(Vec<UnitId>, T)> = Vec::new();
    for (unit, said) in items {
        match lines.iter_mut().find(|line| line.1 == said) {
            Some(line) => line.0.push(unit),
            None => lines.push((vec![unit], said)),
        }
    }
    lines.iter_mut().for_each(|line| line.0.sort_unstable());
    lines
}

/// "at once", or "by messenger, from period 5".
pub fn delivery(info: &ScenarioInfo, round: u16, reached_in: Option<u16>) -> String {
    match reached_in {
        Some(from) if from <= round => "at once".to_owned(),
        Some(from) => format!("by messenger, from {} {from}", info.words.round.name()),
        None => "if a messenger can get through".to_owned(),
    }
}

/// What a unit is doing and what it has been told, with none of the scenario's own text.
pub fn state(info: &ScenarioInfo, round: u16, line: &UnitOrders) -> String {
    let is_general = info.armies.0.iter().flat_map(|it| &it.generals).any(|it| it.id == line.unit);
    let is_replaced = line.reached_in == Some(round)
        && line.written.iter().any(|it| it.instruction().is_some_and(|it| !it.is_dormant()));
    let current = match line.current {
        _ if is_replaced => None,
        Some(order) if line.is_halted => Some(format!("halted, under the order “{order}”")),
        Some(order) => Some(order.to_string()),
        None if line.bound.is_some() => None,
        None => Some(if is_general { "with no unit" } else { "no orders" }.to_owned()),
    };
    let coming = line.coming.map(|(order, from)| {
        format!("on its way: {order}, from {} {from}", info.words.round.name())
    });
    let signals = line.waiting.iter().chain(&line.on_signal).map(ToString::to_string);
    let written = line.written.iter().map(|verb| match verb.instruction() {
        Some(order) if order.signal.is_none() && line.reached_in != Some(round) => {
            format!("new: {verb} ({})", delivery(info, round, line.reached_in))
        }
        _ => format!("new: {verb}"),
    });
    line.bound
        .clone()
        .into_iter()
        .chain(current)
        .chain(coming)
        .chain(signals)
        .chain(line.preferences.iter().map(ToString::to_string))
        .chain(line.lapsed.iter().cloned())
        .chain(written)
        .join(" · ")
}

pub fn sheet(info: &ScenarioInfo, round: u16, lines: &[UnitOrders], markup: Markup) -> Vec<String> {
    let states = lines.iter().map(|line| (line.unit, state(info, round, line)));
    let line = |(units, state): (Vec<UnitId>, String)| {
        format!("{} {state}", markup.strong(&format!("{}:", UnitId::list(&units))))
    };
    gathered(states).into_iter().map(line).collect()
}

/// One side's orders, a line to each round in which it wrote any. It holds no user's text.
pub fn order_book(info: &ScenarioInfo, side: Side, book: &[Written]) -> Vec<String> {
    let own = book
        .iter()
        .filter(|line| line.order.units.first().and_then(|&unit| info.side_of(unit)) == Some(side));
    let rounds = own.chunk_by(|line| line.round);
    let word = info.words.round;
    let page = |(round, lines): (u16, Vec<&Written>)| {
        let shares = lines.iter().flat_map(|line| {
            line.order.units.iter().map(|&unit| (unit, (line.order.verb, line.obeyed)))
        });
        let mut orders = gathered(shares).into_iter().map(|(units, (verb, obeyed))| {
            let order = Order::new(units, verb);
            match obeyed {
                Some(from) if from == round => order.to_string(),
                Some(from) => format!("{order} (obeyed from {} {from})", word.name()),
                None => format!("{order} (never obeyed)"),
            }
        });
        format!("{}: {}.", word.numbered(round), orders.join("; "))
    };
    rounds.into_iter().map(|(round, lines)| page((round, lines.collect()))).collect()
}
