//! The battle round by round, in a few sentences each.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Chapter;
use super::facts::{Facts, Incident, IncidentKind, Round};
use super::incidents::tell;
use super::periods::news;
use super::phrasing::{Phrase, Phrasing, list, sentence, several, spelt};
use crate::board::terminology::Strength;
use crate::board::{PerSide, Side, UnitId};
use crate::rules::{Cause, Ending, GroupId, Outcome};

/// Of a round's fights, this many get a sentence. The rest are counted.
const MAX_TOLD: usize = 3;
/// Of the units lost in the rest.
const MAX_NAMED: usize = 4;

pub fn chapters(phrasing: &Phrasing, facts: &Facts) -> Vec<Chapter> {
    let (mut chapters, mut before, mut have_met) = (Vec::new(), PerSide::default(), false);
    for round in &facts.rounds {
        let (mut text, is_last) = (Vec::new(), round.number == facts.last_round());
        phrasing.begin_paragraph();
        // Once the lines have met, who walked where is no longer the news.
        if !have_met || round.incidents.len() < 2 && round.cut_down == PerSide::default() {
            text.extend(manoeuvres(phrasing, facts, round));
        }
        have_met |= !round.incidents.is_empty() || round.cut_down != PerSide::default();
        text.extend(missiles(phrasing, round));
        text.extend(fighting(phrasing, round, is_last));
        text.extend(news(phrasing, round));
        if round.rulings > 0 {
            let rulings = several(round.rulings as usize, "ruling", "rulings");
            text.push(sentence(format!("the umpire gave {rulings}")));
        }
        if text.is_empty() && round.number > 0 && !is_last {
            let lulls = [
                "neither army came forward",
                "the two armies watched each other",
                "neither side would close",
            ];
            text.push(sentence(phrasing.vary(Phrase::Lull, lulls)));
        }
        if is_last && !text.is_empty() {
            text.extend(phrasing.record.outcome.and_then(|it| the_end(phrasing, it)).map(sentence));
        } else if round.lost != before && !is_last {
            text.push(score(phrasing, facts, round.lost));
        }
        before = round.lost;
        let heading = match round.number {
            0 => "Before the battle".to_owned(),
            number => phrasing.words.round.numbered(number),
        };
        if !text.is_empty() {
            chapters.push(Chapter { heading, text: text.join(" "), moment: round.last_moment });
        }
    }
    chapters
}

fn the_end(phrasing: &Phrasing, Outcome { winner, ending }: Outcome) -> Option<String> {
    let loser = |winner: Side| phrasing.army(winner.enemy());
    Some(match (ending, winner) {
        (Ending::Broken, Some(side)) | (Ending::ObjectiveMissed(side), _) => {
            format!("{} could take no more, and broke", loser(side))
        }
        (Ending::Broken, None) => "both armies broke at once".to_owned(),
        (Ending::Resigned, _) => format!("{} then gave up the fight", loser(winner?)),
        (Ending::RoundLimit | Ending::Points, _) => "then night fell".to_owned(),
        (Ending::FieldLeft, Some(side)) => {
            format!("with that, {} had nobody left on the field", loser(side))
        }
        (Ending::Objective | Ending::FieldLeft | Ending::Umpire | Ending::Agreed, _) => {
            return None;
        }
    })
}

fn manoeuvres(phrasing: &Phrasing, facts: &Facts, round: &Round) -> Vec<String> {
    let is_general = |side: Side| {
        round.advanced[side].len() > 1 && 4 * round.advanced[side].len() >= 3 * round.present[side]
    };
    let whole = |armies: String| {
        let ways = ["advanced all along the line", "came on in strength", "pressed forward"];
        format!("{armies} {}", phrasing.vary(Phrase::Advance, ways))
    };
    if Side::BOTH.into_iter().all(is_general) {
        return vec![sentence(whole("both armies".to_owned()))];
    }
    if let [first @ (2..), second @ (2..)] = round.advanced.0.each_ref().map(|units| units.len())
        && !Side::BOTH.into_iter().any(is_general)
    {
        let [army, other] = Side::BOTH.map(|side| phrasing.army(side));
        let verb = phrasing.vary(Phrase::Advance, ["came forward", "closed in", "moved up"]);
        let (first, second) = (spelt(first), spelt(second));
        let how = match first == second {
            true => format!("each with {first} units"),
            false => format!("{army} with {first} units and {other} with {second}"),
        };
        return vec![sentence(format!("both sides {verb}, {how}"))];
    }
    let advances = Side::BOTH.map(|side| match round.advanced[side].len() {
        0 => None,
        _ if is_general(side) => Some(whole(phrasing.army(side))),
        _ => Some(partial_advance(phrasing, round, side)),
    });
    let waiting = |side| {
        let ways = ["came no nearer", "held back", "let them come"];
        format!("{} {}", phrasing.army(side), phrasing.vary(Phrase::Waiting, ways))
    };
    let is_quiet = round.incidents.is_empty()
        && round.cut_down == PerSide::default()
        && round.number != facts.last_round();
    match advances {
        [Some(first), None] if is_quiet => {
            vec![sentence(format!("{first}, while {}", waiting(Side::Second)))]
        }
        [None, Some(second)] if is_quiet => {
            vec![sentence(format!("{second}, while {}", waiting(Side::First)))]
        }
        [Some(first), Some(second)] => vec![sentence(format!("{first}, and {second}"))],
        advances => advances.into_iter().flatten().map(sentence).collect(),
    }
}

fn partial_advance(phrasing: &Phrasing, round: &Round, side: Side) -> String {
    let units = &round.advanced[side];
    if let Ok(&unit) = units.iter().exactly_one() {
        let ways = ["went forward alone", "probed ahead", "moved up"];
        return format!("{} {}", phrasing.unit_of_army(unit), phrasing.vary(Phrase::Advance, ways));
    }
    let group_of = |&unit: &UnitId| Some(phrasing.info.find(unit)?.0);
    let group = units.iter().filter_map(group_of).all_equal_value().unwrap_or(GroupId::army(side));
    let verb = phrasing.vary(Phrase::Advance, ["sent", "pushed", "brought"]);
    format!("{} {verb} {} units forward", phrasing.group(group), spelt(units.len()))
}

/// "the Gauls 3 SP and the Romans 1".
fn toll(phrasing: &Phrasing, lost: PerSide<u32>) -> Option<String> {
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

fn missiles(phrasing: &Phrasing, round: &Round) -> Option<String> {
    if let Some(toll) = toll(phrasing, round.shot_down) {
        let cause = phrasing.vary(Phrase::Missiles, ["missiles", "shooting"]);
        return Some(sentence(format!("{cause} cost {toll}")));
    }
    let shooters = match round.shots.0 {
        _ if !round.incidents.is_empty() => return None,
        [0, 0] => return None,
        [_, 0] => phrasing.army(Side::First),
        [0, _] => phrasing.army(Side::Second),
        _ => "both sides".to_owned(),
    };
    let ways = ["shot, without thinning the ranks opposite", "let fly, but caused no losses"];
    Some(sentence(format!("{shooters} {}", phrasing.vary(Phrase::Misses, ways))))
}

fn fighting(phrasing: &Phrasing, round: &Round, is_last: bool) -> Vec<String> {
    let incidents = &round.incidents;
    let generals_unit = |it: &Incident| match it.what {
        IncidentKind::GeneralFell(fall) => Some(fall.with?.0),
        _ => None,
    };
    let escorts: Vec<UnitId> = incidents.iter().filter_map(generals_unit).collect();
    let last_blow = incidents.iter().rposition(|it| it.what.casualty().is_some() && is_last);
    let rank = |&index: &usize| {
        let is_escort = incidents[index].what.casualty().is_some_and(|it| escorts.contains(&it));
        Reverse((Some(index) == last_blow, is_escort, incidents[index].weight()))
    };
    // A general's fall is always told, and so is the last taking of each objective.
    let (fights, others): (Vec<usize>, Vec<_>) = (0..incidents.len()).partition(|&at| {
        matches!(incidents[at].what, IncidentKind::Clash(_) | IncidentKind::Destroyed { .. })
    });
    let others = others.into_iter().rev().unique_by(|&at| match incidents[at].what {
        IncidentKind::Objective(_, hex) => Ok(hex),
        _ => Err(at),
    });
    let mut fights: Vec<usize> = fights.into_iter().sorted_by_key(rank).collect();
    let rest = fights.split_off(MAX_TOLD.min(fights.len()));
    let rest: Vec<IncidentKind> = rest.into_iter().map(|at| incidents[at].what).collect();

    let mut text = Vec::new();
    // Where a fight wears on with no verdict, its dead are the measure of it.
    if phrasing.words.strength == Strength::Figures {
        let toll = toll(phrasing, round.cut_down);
        text.extend(toll.map(|toll| format!("hand-to-hand fighting cost {toll}")));
    }
    let mut before = None;
    for incident in fights.into_iter().chain(others).sorted().map(|at| &incidents[at]) {
        text.push(tell(phrasing, incident, before.replace(incident)));
    }
    text.extend(other_melees(phrasing, &rest));
    text.extend(other_losses(phrasing, &rest));
    text.into_iter().map(sentence).collect()
}

fn other_melees(phrasing: &Phrasing, rest: &[IncidentKind]) -> Option<String> {
    let (mut won, mut drawn) = (PerSide::<usize>::default(), 0);
    for what in rest {
        let IncidentKind::Clash(clash) = what else { continue };
        match clash.winner.and_then(|unit| phrasing.info.side_of(unit)) {
            Some(side) => won[side] += 1 + usize::from(clash.chases),
            None => drawn += 1,
        }
    }
    let better = if won[Side::First] >= won[Side::Second] { Side::First } else { Side::Second };
    let (army, melees) = (phrasing.army(better), |number| several(number, "melee", "melees"));
    let elsewhere = ["in the rest of the fighting", "in other fights"];
    let decided = match (won[better], won[better.enemy()]) {
        (0, 0) if drawn == 0 => return None,
        (0, 0) => {
            let melees = several(drawn, "other melee", "other melees");
            return Some(format!("{melees} decided nothing"));
        }
        (most, 0) => format!("{army} won {}", melees(most)),
        (most, least) if most == least => format!("each side won {}", melees(most)),
        (most, least) => format!("{army} won {} to {}", melees(most), spelt(least)),
    };
    let drawn = if drawn == 0 { String::new() } else { format!(", with {} drawn", spelt(drawn)) };
    Some(format!("{} {decided}{drawn}", phrasing.vary(Phrase::Elsewhere, elsewhere)))
}

fn other_losses(phrasing: &Phrasing, rest: &[IncidentKind]) -> Vec<String> {
    let lost_by = |side: Side| {
        let is_own = |&unit: &UnitId| phrasing.info.side_of(unit) == Some(side);
        let units: Vec<_> = rest.iter().filter_map(|it| it.casualty()).filter(is_own).collect();
        let units = match units.len() {
            0 => return None,
            1..=MAX_NAMED => phrasing.units(units),
            many => several(many, "unit", "units"),
        };
        Some(format!("{} also lost {units}", phrasing.army(side)))
    };
    let left = rest.iter().filter_map(|what| match *what {
        IncidentKind::Destroyed { unit, cause: Cause::PursuedOff, .. } => {
            Some(phrasing.unit_of_army(unit))
        }
        _ => None,
    });
    let left = Some(list(left)).filter(|it| !it.is_empty());
    let left = left.map(|units| format!("{units} pursued off the field"));
    Side::BOTH.into_iter().filter_map(lost_by).chain(left).collect()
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
        let ended = format!("the {} ended with", phrasing.words.round.name());
        let opening = phrasing.vary(Phrase::Score, ["that left".to_owned(), ended]);
        return sentence(format!("{opening} {}", margins(phrasing, facts, lost)));
    }
    sentence(match lost[better] {
        0 => format!("{army} had now lost {points}, and {other} none"),
        same if same == lost[worse] => format!("each side had now lost {points}"),
        others => format!("{army} had now lost {points}, and {other} {others}"),
    })
}
