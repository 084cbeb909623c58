//! Legal ways to finish the order that is being typed.

use super::parser::{parse, parse_units};
use super::{Step, words};
use crate::board::{Side, UnitId};
use crate::dice::SuppliedDice;
use crate::rules::{Action, Battle, Choice, Hand, Order, Verb};
use crate::text::{odds_in_brief, percent};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hint {
    /// The whole line, with its last order finished.
    pub text: String,
    /// Its odds or its risk.
    pub note: Option<String>,
}

/// The groups of two or more ready stands that can move as one.
pub fn lines(battle: &Battle, side: Side) -> Vec<Vec<UnitId>> {
    let bodies = battle.split_order(&Order::new(battle.ready(side), Verb::FORWARD));
    bodies.into_iter().map(|order| order.units.to_vec()).filter(|units| units.len() > 1).collect()
}

pub fn hints(battle: &Battle, side: Side, text: &str, most: usize) -> Vec<Hint> {
    if !battle.decision(side).is_some_and(|decision| decision.question.takes_orders()) {
        return Vec::new();
    }
    let (earlier, clause) = text.rsplit_once(';').unwrap_or(("", text));
    let battle = &after(battle, side, earlier);
    let mut orders = match parse_units(clause, battle.info()) {
        Some((units, typed)) => {
            let mut choices = choices(battle, side, &units);
            choices.retain(|choice| continues(&choice.order.verb.to_string(), &typed));
            choices
        }
        None => Vec::new(),
    };
    // "L1" may yet become "L10" or "L1-L4".
    let typed = words::split(clause);
    let firsts = openings(battle, side);
    let is_new =
        |choice: &Choice| continues(&choice.order.to_string(), &typed) && !orders.contains(choice);
    orders.extend(firsts.into_iter().filter(is_new).collect::<Vec<_>>());

    let before =
        if earlier.trim().is_empty() { String::new() } else { format!("{}; ", earlier.trim()) };
    let hint = |choice: Choice| {
        let odds = choice
            .target
            .and_then(|_| battle.odds(side, &choice.order))
            .map(|it| odds_in_brief(it, battle.info().words));
        let risk =
            (choice.disorder > 0.0).then(|| format!("disorder {}", percent(choice.disorder)));
        let test = choice.success.map(|chance| format!("passes {}", percent(chance)));
        Hint { text: format!("{before}{}", choice.order), note: odds.or(risk).or(test) }
    };
    let is_secret = battle.decision(side).is_some_and(|asked| asked.question.is_secret());
    let end = if is_secret { "ready" } else { "end" };
    let end = continues(end, &typed).then(|| Hint { text: format!("{before}{end}"), note: None });
    orders.into_iter().take(most.saturating_sub(end.iter().len())).map(hint).chain(end).collect()
}

/// The battle after the earlier orders of the line, as far as can be told without dice.
fn after(battle: &Battle, side: Side, earlier: &str) -> Battle {
    let steps = parse(earlier, battle.info()).unwrap_or_default();
    steps.into_iter().fold(battle.clone(), |battle, step| match step {
        Step::Order(order) => {
            let parts = battle.split_order(&order);
            parts.iter().fold(battle, |battle, part| after_quiet_order(battle, side, part))
        }
        _ => battle,
    })
}

/// The battle after an order, if that is legal, needs no dice and asks no question; else as it was.
pub fn after_quiet_order(battle: Battle, side: Side, order: &Order) -> Battle {
    let (mut tried, mut dice) = (battle.clone(), SuppliedDice::default());
    let is_legal = tried.act(side, &Action::Order(order.clone()), &mut dice).is_ok();
    let is_quiet = dice.finish().is_ok() && tried.decision(side) == battle.decision(side);
    if is_legal && is_quiet { tried } else { battle }
}

/// Whether `words` could be the start of `order`.
fn continues(order: &str, words: &[String]) -> bool {
    words::split(order).join(" ").starts_with(&words.join(" "))
}

/// Attacks first, then the short ways of saying a move, then everything else.
fn choices(battle: &Battle, side: Side, units: &[UnitId]) -> Vec<Choice> {
    let mut listed = battle.choices(side, units);
    if battle.decision(side).is_some_and(|asked| asked.question.is_secret()) {
        // These come with the likeliest first.
        return listed;
    }
    listed.sort_by_key(|choice| {
        (choice.target.is_none(), choice.destination.is_some(), choice.disorder > 0.0)
    });
    let mut verbs: Vec<Verb> = Vec::new();
    for choice in &listed {
        if let Verb::Charge { target, .. } = choice.order.verb
            && !verbs.contains(&Verb::Charge { target, from: None })
        {
            verbs.push(Verb::Charge { target, from: None });
        }
    }
    verbs.extend([Verb::FORWARD, Verb::Turn(Hand::Left), Verb::Turn(Hand::Right), Verb::BACK]);
    let short =
        verbs.into_iter().filter_map(|verb| battle.preview(side, &Order::new(units, verb)).ok());
    let mut all: Vec<Choice> = short.chain(listed).collect();
    all.sort_by_key(|choice| match choice.order.verb {
        Verb::Charge { from: None, .. }
        | Verb::Fire { then_move: false, .. }
        | Verb::Fight
        | Verb::Rally => 0,
        Verb::Go { .. } | Verb::Turn(_) | Verb::Opportunity | Verb::Join(_) => 1,
        _ => 2,
    });
    all
}

/// The likeliest order or two for each line and each ready unit.
fn openings(battle: &Battle, side: Side) -> Vec<Choice> {
    let singles = battle.ready(side).into_iter().map(|unit| vec![unit]);
    let likeliest = |units: Vec<UnitId>| {
        let all = choices(battle, side, &units);
        let attacks = all.iter().take_while(|choice| choice.target.is_some()).count();
        all.into_iter().take(attacks.min(2) + usize::from(attacks < 2))
    };
    lines(battle, side).into_iter().chain(singles).flat_map(likeliest).collect()
}
