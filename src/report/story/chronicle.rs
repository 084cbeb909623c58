//! The battle round by round, in a few sentences each.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Chapter;
use super::facts::{Facts, Incident, Round, What};
use super::incidents::tell;
use super::periods::news;
use super::voice::{Phrase, Voice, list, sentence, several, spelt};
use crate::board::words::Strength;
use crate::board::{PerSide, Side, UnitId};
use crate::rules::{Cause, Ending, GroupId, Outcome};

/// Of a round's fights, this many get a sentence. The rest are counted.
const MOST_TOLD: usize = 3;
/// Of the units lost in the rest.
const MOST_NAMED: usize = 4;

pub fn chapters(voice: &Voice, facts: &Facts) -> Vec<Chapter> {
    let (mut chapters, mut before, mut have_met) = (Vec::new(), PerSide::default(), false);
    for round in &facts.rounds {
        let (mut text, is_last) = (Vec::new(), round.number == facts.last_round());
        voice.begin_paragraph();
        // Once the lines have met, who walked where is no longer the news.
        if !have_met || round.incidents.len() < 2 && round.cut_down == PerSide::default() {
            text.extend(manoeuvres(voice, facts, round));
        }
        have_met |= !round.incidents.is_empty() || round.cut_down != PerSide::default();
        text.extend(missiles(voice, round));
        text.extend(fighting(voice, round, is_last));
        text.extend(news(voice, round));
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
            text.push(sentence(voice.vary(Phrase::Lull, lulls)));
        }
        if is_last && !text.is_empty() {
            text.extend(voice.record.outcome.and_then(|it| the_end(voice, it)).map(sentence));
        } else if round.lost != before && !is_last {
            text.push(score(voice, facts, round.lost));
        }
        before = round.lost;
        let heading = match round.number {
            0 => "Before the battle".to_owned(),
            number => voice.words.round.numbered(number),
        };
        if !text.is_empty() {
            chapters.push(Chapter { heading, text: text.join(" "), moment: round.last_moment });
        }
    }
    chapters
}

fn the_end(voice: &Voice, Outcome { winner, ending }: Outcome) -> Option<String> {
    let loser = |winner: Side| voice.army(winner.enemy());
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
        (Ending::FieldLeft | Ending::Umpire, _) => return None,
    })
}

fn manoeuvres(voice: &Voice, facts: &Facts, round: &Round) -> Vec<String> {
    let is_general = |side: Side| {
        round.advanced[side].len() > 1 && 4 * round.advanced[side].len() >= 3 * round.present[side]
    };
    let whole = |armies: String| {
        let ways = ["advanced all along the line", "came on in strength", "pressed forward"];
        format!("{armies} {}", voice.vary(Phrase::Advance, ways))
    };
    if Side::BOTH.into_iter().all(is_general) {
        return vec![sentence(whole("both armies".to_owned()))];
    }
    if let [first @ (2..), second @ (2..)] = round.advanced.0.each_ref().map(|units| units.len())
        && !Side::BOTH.into_iter().any(is_general)
    {
        let [army, other] = Side::BOTH.map(|side| voice.army(side));
        let verb = voice.vary(Phrase::Advance, ["came forward", "closed in", "moved up"]);
        let (first, second) = (spelt(first), spelt(second));
        let how = match first == second {
            true => format!("each with {first} units"),
            false => format!("{army} with {first} units and {other} with {second}"),
        };
        return vec![sentence(format!("both sides {verb}, {how}"))];
    }
    let advances = Side::BOTH.map(|side| match round.advanced[side].len() {
        0 => None,
        _ if is_general(side) => Some(whole(voice.army(side))),
        _ => Some(partial_advance(voice, round, side)),
    });
    let waiting = |side| {
        let ways = ["came no nearer", "held back", "let them come"];
        format!("{} {}", voice.army(side), voice.vary(Phrase::Waiting, ways))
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

fn partial_advance(voice: &Voice, round: &Round, side: Side) -> String {
    let units = &round.advanced[side];
    if let Ok(&unit) = units.iter().exactly_one() {
        let ways = ["went forward alone", "probed ahead", "moved up"];
        return format!("{} {}", voice.unit_of_army(unit), voice.vary(Phrase::Advance, ways));
    }
    let group_of = |&unit: &UnitId| Some(voice.setting.find(unit)?.0);
    let group = units.iter().filter_map(group_of).all_equal_value().unwrap_or(GroupId::army(side));
    let verb = voice.vary(Phrase::Advance, ["sent", "pushed", "brought"]);
    format!("{} {verb} {} units forward", voice.group(group), spelt(units.len()))
}

/// "the Gauls 3 SP and the Romans 1".
fn toll(voice: &Voice, lost: PerSide<u32>) -> Option<String> {
    let [more, less] =
        if lost.0[0] >= lost.0[1] { Side::BOTH } else { [Side::Second, Side::First] };
    let heavier = format!("{} {}", voice.army(more), voice.strength(lost[more]));
    match (lost[more], lost[less]) {
        (0, _) => None,
        (_, 0) => Some(heavier),
        (a, b) if a == b => Some(format!("each side {}", voice.strength(a))),
        (_, lighter) => Some(format!("{heavier} and {} {lighter}", voice.army(less))),
    }
}

fn missiles(voice: &Voice, round: &Round) -> Option<String> {
    if let Some(toll) = toll(voice, round.shot_down) {
        let cause = voice.vary(Phrase::Missiles, ["missiles", "shooting"]);
        return Some(sentence(format!("{cause} cost {toll}")));
    }
    let shooters = match round.shots.0 {
        _ if !round.incidents.is_empty() => return None,
        [0, 0] => return None,
        [_, 0] => voice.army(Side::First),
        [0, _] => voice.army(Side::Second),
        _ => "both sides".to_owned(),
    };
    let ways = ["shot, without thinning the ranks opposite", "let fly, but caused no losses"];
    Some(sentence(format!("{shooters} {}", voice.vary(Phrase::Misses, ways))))
}

fn fighting(voice: &Voice, round: &Round, is_last: bool) -> Vec<String> {
    let incidents = &round.incidents;
    let generals_unit = |it: &Incident| match it.what {
        What::GeneralFell(fall) => Some(fall.with?.0),
        _ => None,
    };
    let escorts: Vec<UnitId> = incidents.iter().filter_map(generals_unit).collect();
    let last_blow = incidents.iter().rposition(|it| it.what.casualty().is_some() && is_last);
    let rank = |&index: &usize| {
        let is_escort = incidents[index].what.casualty().is_some_and(|it| escorts.contains(&it));
        Reverse((Some(index) == last_blow, is_escort, incidents[index].weight()))
    };
    // A general's fall is always told, and so is the last taking of each objective.
    let (fights, others): (Vec<usize>, Vec<_>) = (0..incidents.len())
        .partition(|&at| matches!(incidents[at].what, What::Clash(_) | What::Destroyed { .. }));
    let others = others.into_iter().rev().unique_by(|&at| match incidents[at].what {
        What::Objective(_, hex) => Ok(hex),
        _ => Err(at),
    });
    let mut fights: Vec<usize> = fights.into_iter().sorted_by_key(rank).collect();
    let rest = fights.split_off(MOST_TOLD.min(fights.len()));
    let rest: Vec<What> = rest.into_iter().map(|at| incidents[at].what).collect();

    let mut text = Vec::new();
    // Where a fight wears on with no verdict, its dead are the measure of it.
    if voice.words.strength == Strength::Figures {
        let toll = toll(voice, round.cut_down);
        text.extend(toll.map(|toll| format!("hand-to-hand fighting cost {toll}")));
    }
    let mut before = None;
    for incident in fights.into_iter().chain(others).sorted().map(|at| &incidents[at]) {
        text.push(tell(voice, incident, before.replace(incident)));
    }
    text.extend(other_melees(voice, &rest));
    text.extend(other_losses(voice, &rest));
    text.into_iter().map(sentence).collect()
}

fn other_melees(voice: &Voice, rest: &[What]) -> Option<String> {
    let (mut won, mut drawn) = (PerSide::<usize>::default(), 0);
    for what in rest {
        let What::Clash(clash) = what else { continue };
        match clash.winner.and_then(|unit| voice.setting.side_of(unit)) {
            Some(side) => won[side] += 1 + usize::from(clash.chases),
            None => drawn += 1,
        }
    }
    let better = if won[Side::First] >= won[Side::Second] { Side::First } else { Side::Second };
    let (army, melees) = (voice.army(better), |number| several(number, "melee", "melees"));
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
    Some(format!("{} {decided}{drawn}", voice.vary(Phrase::Elsewhere, elsewhere)))
}

fn other_losses(voice: &Voice, rest: &[What]) -> Vec<String> {
    let lost_by = |side: Side| {
        let is_own = |&unit: &UnitId| voice.setting.side_of(unit) == Some(side);
        let units: Vec<_> = rest.iter().filter_map(|it| it.casualty()).filter(is_own).collect();
        let units = match units.len() {
            0 => return None,
            1..=MOST_NAMED => voice.units(units),
            many => several(many, "unit", "units"),
        };
        Some(format!("{} also lost {units}", voice.army(side)))
    };
    let left = rest.iter().filter_map(|what| match *what {
        What::Destroyed { unit, cause: Cause::PursuedOff, .. } => Some(voice.unit_of_army(unit)),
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
pub fn margins(voice: &Voice, facts: &Facts, lost: PerSide<u16>) -> String {
    let margin = |side| (voice.army(side), facts.limits[side].saturating_sub(lost[side]));
    let [(army, left), (other, others)] = worse_first(facts, lost).map(margin);
    format!("{army} {} short of breaking, and {other} {others}", voice.points(left))
}

fn score(voice: &Voice, facts: &Facts, lost: PerSide<u16>) -> String {
    let [worse, better] = worse_first(facts, lost);
    let [army, other] = [worse, better].map(|side| voice.army(side));
    let points = voice.points(lost[worse]);
    if voice.armies_break() && lost[worse] >= facts.limits[worse].div_ceil(2) {
        let ended = format!("the {} ended with", voice.words.round.name());
        let opening = voice.vary(Phrase::Score, ["that left".to_owned(), ended]);
        return sentence(format!("{opening} {}", margins(voice, facts, lost)));
    }
    sentence(match lost[better] {
        0 => format!("{army} had now lost {points}, and {other} none"),
        same if same == lost[worse] => format!("each side had now lost {points}"),
        others => format!("{army} had now lost {points}, and {other} {others}"),
    })
}
