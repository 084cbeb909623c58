//! The battle in phases, and each phase by wing and centre.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::Chapter;
use super::facts::{Facts, IncidentKind, Round, Sector};
use super::phrasing::{Phrasing, paragraph, several, spelt};
use super::sectors::Sectors;
use crate::board::terminology::Strength;
use crate::board::{PerSide, Side};
use crate::rules::{Ending, Outcome};

/// The middle of a long battle is told in parts of this many rounds, at most.
const LONGEST_PHASE: usize = 4;

/// Each phase's name and its rounds, of which it has at least one.
fn phases(rounds: &[Round], is_over: bool) -> Vec<(&'static str, &[Round])> {
    let has = |round: &Round, test: fn(IncidentKind) -> bool| {
        round.incidents.iter().any(|it| test(it.what))
    };
    let contact =
        rounds.iter().position(|it| has(it, |what| matches!(what, IncidentKind::Clash(_))));
    let (approach, fighting) = rounds.split_at(contact.unwrap_or(rounds.len()));
    let mut phases = vec![("The approach", approach)];
    if fighting.len() < 3 {
        phases.push(("The fighting", fighting));
    } else {
        let first_loss = fighting.iter().position(|it| has(it, |what| what.casualty().is_some()));
        let (first, rest) =
            fighting.split_at(first_loss.unwrap_or(usize::MAX).clamp(1, fighting.len() / 2));
        let (middle, last) = rest.split_at(rest.len() - fighting.len().div_ceil(6));
        let length = middle.len().div_ceil(middle.len().div_ceil(LONGEST_PHASE).max(1)).max(1);
        let names = ["The struggle"].into_iter().chain(std::iter::repeat("The struggle goes on"));
        phases.push(("The first clash", first));
        phases.extend(names.zip(middle.chunks(length)));
        phases.push((if is_over { "The end" } else { "The latest fighting" }, last));
    }
    phases.retain(|(_, rounds)| !rounds.is_empty());
    phases
}

pub fn chapters(phrasing: &Phrasing, facts: &Facts) -> Vec<Chapter> {
    let (outcome, mut sectors) = (phrasing.record.outcome, Sectors::new(phrasing));
    let (mut chapters, mut before, mut has_advanced) = (Vec::new(), PerSide::default(), false);
    for (name, rounds) in phases(&facts.rounds, outcome.is_some()) {
        let Some(last) = rounds.last() else { continue };
        let is_last = last.number == facts.last_round();
        // Once the armies have moved up, who walked where is no longer the news.
        let mut opening = Vec::from_iter(advance(phrasing, rounds).filter(|_| !has_advanced));
        has_advanced |= last.number > 0;
        opening.extend(
            toll(phrasing, rounds, |it| it.shot_down).map(|toll| format!("missiles cost {toll}")),
        );
        // Where a fight wears on with no verdict, its dead are the measure of it.
        let cut_down = toll(phrasing, rounds, |it| it.cut_down)
            .filter(|_| phrasing.words.strength == Strength::Figures);
        opening.extend(cut_down.map(|toll| format!("hand-to-hand fighting cost {toll}")));

        let rulings: u32 = rounds.iter().map(|round| round.rulings).sum();
        let mut closing = Vec::from_iter((rulings > 0).then(|| {
            format!("the umpire gave {}", several(rulings as usize, "ruling", "rulings"))
        }));
        match is_last {
            true => closing.extend(outcome.and_then(|it| the_end(phrasing, it))),
            false => {
                closing.extend((last.lost != before).then(|| score(phrasing, facts, last.lost)))
            }
        }
        before = last.lost;

        let fights = in_order(rounds).map(|sector| sectors.tell(sector, rounds));
        let mut paragraphs =
            [opening].into_iter().chain(fights).chain([closing]).map(paragraph).collect_vec();
        paragraphs.retain(|text| !text.is_empty());
        if !paragraphs.is_empty() {
            chapters.push(Chapter {
                heading: heading(phrasing, name, rounds),
                paragraphs,
                moment: last.last_moment,
            });
        }
    }
    chapters
}

/// The sector where a unit was last lost comes last, so that the story ends where the phase did.
fn in_order(rounds: &[Round]) -> impl Iterator<Item = Sector> {
    let is_decisive = |what: IncidentKind| {
        what.casualty().is_some() || matches!(what, IncidentKind::Objective(..))
    };
    let last = rounds.iter().flat_map(|round| &round.incidents).rfind(|it| is_decisive(it.what));
    Sector::ALL.into_iter().sorted_by_key(|&sector| last.is_some_and(|it| it.sector == sector))
}

fn heading(phrasing: &Phrasing, name: &str, rounds: &[Round]) -> String {
    let round = phrasing.words.round.name();
    match rounds.iter().map(|it| it.number).filter(|&number| number > 0).minmax().into_option() {
        None => "Before the battle".to_owned(),
        Some((first, last)) if first == last => format!("{name}: {round} {first}"),
        Some((first, last)) if last - first == 1 => format!("{name}: {round}s {first} and {last}"),
        Some((first, last)) => format!("{name}: {round}s {first} to {last}"),
    }
}

fn the_end(phrasing: &Phrasing, Outcome { winner, ending }: Outcome) -> Option<String> {
    let loser = |winner: Side| phrasing.army(winner.enemy());
    Some(match (ending, winner) {
        (Ending::Broken, Some(side)) | (Ending::ObjectiveMissed(side), _) => {
            format!("{} could take no more, and broke", loser(side))
        }
        (Ending::Broken, None) => "both armies broke at once".to_owned(),
        (Ending::Objective, _) => {
            format!("that objective won the battle for {}", phrasing.army(winner?))
        }
        (Ending::Resigned, _) => format!("{} then gave up the fight", loser(winner?)),
        (Ending::RoundLimit | Ending::Points, _) => "then night fell".to_owned(),
        (Ending::FieldLeft, Some(side)) => {
            format!("with that, {} had nobody left on the field", loser(side))
        }
        (Ending::FieldLeft | Ending::Umpire | Ending::Agreed, _) => return None,
    })
}

fn advance(phrasing: &Phrasing, rounds: &[Round]) -> Option<String> {
    let moved = PerSide::from_fn(|side| {
        BTreeSet::from_iter(rounds.iter().flat_map(|it| &it.advanced[side])).len()
    });
    let is_whole = |side| {
        let present = rounds.iter().map(|it| it.present[side]).max().unwrap_or(0);
        moved[side] > 1 && 4 * moved[side] >= 3 * present
    };
    let first = if moved.0[0] >= moved.0[1] { Side::First } else { Side::Second };
    let second = first.enemy();
    let of = |side| match moved[side] {
        0 => format!("{} came no nearer", phrasing.army(side)),
        _ if is_whole(side) => format!("{} advanced all along the line", phrasing.army(side)),
        units => {
            format!("{} sent {} forward", phrasing.army(side), several(units, "unit", "units"))
        }
    };
    match moved[first] {
        0 => None,
        _ if is_whole(first) && is_whole(second) => {
            Some("both armies advanced all along the line".to_owned())
        }
        same if same == moved[second] && same > 1 => {
            Some(format!("each army sent {} units forward", spelt(same)))
        }
        _ => Some(format!("{}, and {}", of(first), of(second))),
    }
}

/// "the Gauls 3 SP and the Romans 1".
fn toll(phrasing: &Phrasing, rounds: &[Round], of: fn(&Round) -> PerSide<u32>) -> Option<String> {
    let lost = PerSide::from_fn(|side| rounds.iter().map(|round| of(round)[side]).sum::<u32>());
    let [more, less] =
        if lost.0[0] >= lost.0[1] { Side::BOTH } else { [Side::Second, Side::First] };
    let heavier = format!("{} {}", phrasing.army(more), phrasing.strength(lost[more]));
    match (lost[more], lost[less]) {
        (0, _) => None,
        (_, 0) => Some(heavier),
        (a, b) if a == b => Some(format!("each side {}", phrasing.strength(a))),
        (_, lighter) => Some(format!("{heavier} and {} {lighter}", phrasing.army(less))),
    }
}

/// The side that has lost the larger share of what it can bear, then the other.
fn worse_first(facts: &Facts, lost: PerSide<u16>) -> [Side; 2] {
    if facts.lead(Side::First, lost) <= 0.0 { Side::BOTH } else { [Side::Second, Side::First] }
}

/// "the Romans 3 break points short of breaking, and the Gauls 8".
pub fn margins(phrasing: &Phrasing, facts: &Facts, lost: PerSide<u16>) -> String {
    let margin = |side| (phrasing.army(side), facts.limits[side].saturating_sub(lost[side]));
    let [(army, left), (other, others)] = worse_first(facts, lost).map(margin);
    format!("{army} {} short of breaking, and {other} {others}", phrasing.points(left))
}

fn score(phrasing: &Phrasing, facts: &Facts, lost: PerSide<u16>) -> String {
    let [worse, better] = worse_first(facts, lost);
    let [army, other] = [worse, better].map(|side| phrasing.army(side));
    let points = phrasing.points(lost[worse]);
    if phrasing.armies_break() && lost[worse] >= facts.limits[worse].div_ceil(2) {
        return format!("that left {}", margins(phrasing, facts, lost));
    }
    match lost[better] {
        0 => format!("{army} had now lost {points}, and {other} none"),
        same if same == lost[worse] => format!("each side had now lost {points}"),
        others => format!("{army} had now lost {points}, and {other} {others}"),
    }
}
