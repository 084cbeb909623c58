//! The write-up of a game at a real table, from its roster and its log.

use std::cmp::Reverse;

use itertools::Itertools;

use super::notice::Notice;
use super::roster::history::{Change, Loss, Throw};
use super::roster::{Army, Roster, Unit};
use super::wording::counted;
use crate::board::UnitId;
use crate::report::Luck;
use crate::rules::RuleSet;
use crate::text::{Markup, capitalised};

const MAX_FIGHTS: usize = 3;

/// "Romans against Gauls"
pub fn title(roster: &Roster) -> String {
    roster.armies.iter().map(|army| &army.name).join(" against ")
}

pub fn report(roster: &Roster, game: &[Change]) -> Notice {
    let (mut notice, title) = (Notice::default(), title(roster));
    notice.push(format!("## {}", Markup::Discord.text(&title)), &title);
    let rules = roster.armies.iter().map(|army| army.rules.name()).unique().join(" and ");
    let tests = game.iter().filter(|change| change.fight.is_some()).count();
    notice.line(
        "-#",
        &format!("Table report · {rules} · {}", counted(tests as u32, "test", "tests")),
    );
    let result = result(roster);
    notice.push(format!("**{}**", Markup::Discord.text(&result)), &result);
    let mut section = |heading: &str, lines: Vec<String>| {
        if !lines.is_empty() {
            notice.line("###", heading);
            lines.iter().for_each(|line| notice.line("-", line));
        }
    };
    section("The armies", roster.armies.iter().map(troops).collect());
    section("The fights that decided it", fights(roster, game));
    section("The losses", roster.armies.iter().map(losses).collect());
    section("The dice", luck(roster, game));
    notice
}

fn result(roster: &Roster) -> String {
    let (broken, whole): (Vec<&Army>, Vec<_>) = roster.armies.iter().partition(|it| it.is_broken());
    let [broken, whole] =
        [broken, whole].map(|armies| armies.iter().map(|it| &it.name).join(" and "));
    match (broken.is_empty(), whole.is_empty()) {
        (true, _) => "No army has broken.".to_owned(),
        (_, true) => format!("Broken: {broken}."),
        _ => format!("Victory: {whole}. Broken: {broken}."),
    }
}

/// "2 Legionaries, Archers"
fn by_name<'a>(units: impl Iterator<Item = &'a Unit>) -> String {
    let runs = units.map(|unit| &unit.name).dedup_with_count();
    runs.map(|(count, name)| if count > 1 { format!("{count} {name}") } else { name.clone() })
        .join(", ")
}

fn troops(army: &Army) -> String {
    format!("{}: {}.", army.name, by_name(army.units.iter()))
}

fn losses(army: &Army) -> String {
    let gone = by_name(army.units.iter().filter(|unit| unit.is_gone()));
    let gone = if gone.is_empty() { gone } else { format!(" Routed or destroyed: {gone}.") };
    let general = if army.has_lost_its_general() { " The general fell." } else { "" };
    format!("{}: {}.{gone}{general}", army.name, army.standing())
}

fn army_of(roster: &Roster, unit: UnitId) -> Option<&Army> {
    roster.armies.iter().find(|army| army.units.iter().any(|it| it.id == unit))
}

/// The one that broke an army and the costliest others, in the order that they were fought.
fn fights(roster: &Roster, game: &[Change]) -> Vec<String> {
    let cost = |change: &Change| {
        let sum = |of: fn(&Loss) -> i64| change.losses.iter().map(of).sum::<i64>();
        (
            change.breaks_an_army,
            sum(|it| it.gone.into()),
            sum(|it| it.points),
            sum(|it| it.strength.into()),
        )
    };
    let fought =
        game.iter().enumerate().filter(|(_, it)| it.fight.is_some() && !it.losses.is_empty());
    let chosen = fought.sorted_by_key(|(_, change)| Reverse(cost(change))).take(MAX_FIGHTS);
    let told = |(_, change): (usize, &Change)| {
        let units = change.fight.iter().flat_map(|it| &it.units).filter_map(|&id| roster.by_id(id));
        let losses =
            change.losses.iter().filter_map(|it| Some(loss(army_of(roster, it.unit)?.rules, it)));
        let end = if change.breaks_an_army { " That broke the army." } else { "" };
        format!("{}: {}.{end}", { units }.join(" against "), { losses }.join(", and "))
    };
    chosen.sorted_by_key(|&(at, _)| at).map(told).collect()
}

fn loss(rules: RuleSet, &Loss { unit, strength, gone, .. }: &Loss) -> String {
    match (rules, gone > 0) {
        (RuleSet::Proconsul, true) => format!("{unit} was destroyed"),
        (_, true) => format!("{unit} was routed"),
        _ if gone < 0 => format!("{unit} rallied"),
        (RuleSet::Proconsul, _) => format!("{unit} lost {strength} SP"),
        (RuleSet::Wrg, _) => {
            format!("{unit} lost {}", counted(strength.unsigned_abs(), "figure", "figures"))
        }
        (RuleSet::Impetus, _) => format!("{unit} lost {strength} VBU"),
    }
}

fn luck(roster: &Roster, game: &[Change]) -> Vec<String> {
    let of = |army: &Army| {
        let (mut luck, throws) =
            (Luck::default(), game.iter().flat_map(|it| &it.fight).flat_map(|it| &it.throws));
        for (_, throw) in throws.filter(|(unit, _)| army.units.iter().any(|it| it.id == *unit)) {
            match throw {
                Throw::Volley(volley) => luck.add(volley),
                Throw::Strike(strike) => luck.add_strike(strike),
            }
        }
        (luck.dice > 0).then(|| (army.name.clone(), luck))
    };
    let all = Vec::from_iter(roster.armies.iter().filter_map(of));
    let mut lines = Vec::from_iter(all.iter().map(|(name, luck)| luck.told(name) + "."));
    if let [(first, one), (second, other)] = &all[..] {
        lines.push(one.compared(*other, [first, second]) + ".");
    }
    lines.iter().map(|line| capitalised(line)).collect()
}
