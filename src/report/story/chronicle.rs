//! The battle round by round, in a few sentences each.

use std::cmp::Reverse;

use itertools::Itertools;

use super::Chapter;
use super::facts::{Clash, Facts, Fate, Incident, Onset, Round, What};
use super::voice::{Phrase, Voice, list, sentence, several, spelt};
use crate::board::{PerSide, Side, UnitId};
use crate::rules::{Cause, GroupId};

/// Of a round's incidents, this many get a sentence. The rest are counted.
const MOST_TOLD: usize = 3;

pub fn chapters(voice: &Voice, facts: &Facts) -> Vec<Chapter> {
    let (mut chapters, mut before) = (Vec::new(), PerSide::default());
    for round in &facts.rounds {
        let mut text = Vec::new();
        // Once the lines have met, who walked where is no longer the news.
        if round.incidents.len() < 2 {
            text.extend(manoeuvres(voice, facts, round));
        }
        text.extend(missiles(voice, round));
        text.extend(fighting(voice, round));
        if round.rulings > 0 {
            let rulings = several(round.rulings as usize, "ruling", "rulings");
            text.push(sentence(format!("the umpire gave {rulings}")));
        }
        if round.lost != before && round.number != facts.last_round() {
            text.push(score(voice, facts, round.lost));
        }
        before = round.lost;
        let is_last = round.number == facts.last_round();
        if text.is_empty() && round.number > 0 && !is_last {
            let lulls = [
                "neither army came forward",
                "the two armies watched each other",
                "neither side would close",
            ];
            text.push(sentence(voice.vary(Phrase::Lull, lulls)));
        }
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
    let advances = Side::BOTH.map(|side| match round.advanced[side].len() {
        0 => None,
        _ if is_general(side) => Some(whole(voice.army(side))),
        _ => Some(partial_advance(voice, facts, round, side)),
    });
    let waiting = |side| {
        let ways = ["came no nearer", "held back", "let them come"];
        format!("{} {}", voice.army(side), voice.vary(Phrase::Waiting, ways))
    };
    let is_quiet = round.incidents.is_empty() && round.number != facts.last_round();
    match advances {
        [Some(first), None] if is_quiet => {
            vec![sentence(format!("{first}, while {}", waiting(Side::Second)))]
        }
        [None, Some(second)] if is_quiet => {
            vec![sentence(format!("{second}, while {}", waiting(Side::First)))]
        }
        advances => advances.into_iter().flatten().map(sentence).collect(),
    }
}

fn partial_advance(voice: &Voice, facts: &Facts, round: &Round, side: Side) -> String {
    let units = &round.advanced[side];
    let group_of = |&unit: &UnitId| Some(voice.setting.find(unit)?.0);
    let groups: Vec<GroupId> = units.iter().filter_map(group_of).unique().collect();
    if let Ok(&unit) = units.iter().exactly_one() {
        let ways = ["went forward alone", "probed ahead", "edged forward"];
        return format!("{} {}", voice.unit_of_army(unit), voice.vary(Phrase::Advance, ways));
    }
    let (number, army) = (spelt(units.len()), voice.army(side));
    let general = groups.iter().exactly_one().ok().and_then(|&group| voice.general_of(group));
    if let Some((_, name)) = general.filter(|it| !facts.fallen_generals.contains(&it.0)) {
        let verb = voice.vary(Phrase::Advance, ["sent", "pushed", "brought"]);
        return format!("{name} {verb} {number} units of {} forward", voice.group(groups[0]));
    }
    let groups = list(
        groups
            .iter()
            .sorted_by_key(|it| it.index)
            .map(|&it| voice.setting.group_name(it).to_owned()),
    );
    voice.vary(
        Phrase::Advance,
        [
            format!("{army} moved up {number} units from their {groups}"),
            format!("{number} units of {} {groups} closed on the enemy", voice.armys(side)),
            format!("{army} pushed {number} units forward"),
        ],
    )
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

/// How much a reader would want to hear of it.
pub fn weight(incident: &Incident) -> u8 {
    match incident.what {
        What::GeneralFell(_) => 9,
        What::Clash(Clash { fate: Fate::Destroyed(_), .. }) => 8,
        What::Objective(..) => 7,
        What::Destroyed { .. } => 6,
        What::Clash(Clash { winner: Some(_), onset: Onset::Flank, .. }) => 5,
        What::Clash(Clash { winner: Some(_), .. }) => 4,
        What::Clash(Clash { onset: Onset::Standing, .. }) => 1,
        What::Clash(_) => 2,
    }
}

fn fighting(voice: &Voice, round: &Round) -> Vec<String> {
    let mut ranked: Vec<_> = round.incidents.iter().enumerate().collect();
    ranked.sort_by_key(|&(index, incident)| (Reverse(weight(incident)), index));
    let rest = ranked.split_off(MOST_TOLD.min(ranked.len()));
    ranked.sort_by_key(|&(index, _)| index);
    let mut text: Vec<String> = ranked.iter().map(|(_, it)| sentence(tell(voice, it))).collect();

    let (mut won, mut drawn, mut gone) =
        (PerSide::<usize>::default(), 0, PerSide::<usize>::default());
    for (_, incident) in rest {
        match incident.what {
            What::Clash(clash) => match clash.winner.and_then(|unit| voice.setting.side_of(unit)) {
                Some(side) => won[side] += 1,
                None => drawn += 1,
            },
            What::Destroyed { .. } => {}
            What::GeneralFell(_) | What::Objective(..) => {
                text.push(sentence(tell(voice, incident)))
            }
        }
        let fallen = incident.what.casualty();
        fallen
            .and_then(|unit| voice.setting.side_of(unit))
            .into_iter()
            .for_each(|side| gone[side] += 1);
    }
    text.extend(other_melees(voice, won, drawn));
    let gone = Side::BOTH.into_iter().filter(|&side| gone[side] > 0).map(|side| {
        format!("{} lost {}", voice.army(side), several(gone[side], "more unit", "more units"))
    });
    text.extend(Some(list(gone)).filter(|it| !it.is_empty()).map(sentence));
    // Rules that decide no melee still count its dead.
    if !round.incidents.iter().any(|it| matches!(it.what, What::Clash(_))) {
        let toll = toll(voice, round.cut_down);
        text.splice(..0, toll.map(|toll| sentence(format!("hand-to-hand fighting cost {toll}"))));
    }
    text
}

fn other_melees(voice: &Voice, won: PerSide<usize>, drawn: usize) -> Option<String> {
    let all = won.0[0] + won.0[1] + drawn;
    let melees = several(all, "other melee", "other melees");
    let mut winners = Side::BOTH.into_iter().filter(|&side| won[side] > 0);
    Some(sentence(match winners.clone().count() {
        _ if all == 0 => return None,
        0 => format!("{melees} ended in a draw"),
        1 if drawn == 0 => format!("{} won {melees}", voice.army(winners.next()?)),
        _ => {
            let wins = winners.map(|side| format!("{} won {}", voice.army(side), spelt(won[side])));
            format!("of {melees}, {}", list(wins))
        }
    }))
}

/// A clause, with neither capital nor full stop.
pub fn tell(voice: &Voice, incident: &Incident) -> String {
    match incident.what {
        What::Clash(clash) => tell_clash(voice, clash),
        What::Destroyed { unit, cause, by } => tell_end(voice, unit, cause, by),
        What::Objective(side, hex) => {
            format!("{} took the objective at {hex}{}", voice.army(side), voice.place(hex))
        }
        What::GeneralFell(general) => match voice.setting.find(general) {
            Some((group, _)) => format!("{} lost its general ({general})", voice.group(group)),
            None => format!("{general} fell"),
        },
    }
}

fn tell_end(voice: &Voice, unit: UnitId, cause: Cause, by: Option<UnitId>) -> String {
    let (victim, own) = (voice.unit(unit), voice.unit_of_army(unit));
    match (cause, by.map(|by| voice.unit_of_army(by))) {
        (Cause::Fire, Some(by)) => {
            let ways = [
                format!("{by} shot {victim} to pieces"),
                format!("{own} melted away under the missiles of {by}"),
            ];
            voice.vary(Phrase::Shot, ways)
        }
        (Cause::Overrun, Some(by)) => format!("{by} overran {victim}"),
        (Cause::PursuedOff, _) => format!("{own} pursued clean off the field"),
        (Cause::RetreatedOff, _) => format!("{own} fled the field"),
        (Cause::Surrounded, _) => format!("{own} found no way out, and perished"),
        (Cause::HardRetreat, _) => format!("{own} fell apart in the retreat"),
        (Cause::Umpire, _) => format!("the umpire removed {own}"),
        (_, Some(by)) => format!("{by} destroyed {victim}"),
        (_, None) => format!(
            "{} lost {victim}",
            voice.setting.side_of(unit).map_or("an army".to_owned(), |it| voice.army(it))
        ),
    }
}

fn tell_clash(voice: &Voice, clash: Clash) -> String {
    let (attacker, defender) = (voice.unit_of_army(clash.attacker), voice.unit(clash.defender));
    let onset = match clash.onset {
        Onset::Flank => format!("outflanked {defender}"),
        Onset::Pursuit => format!("swept on into {defender}"),
        Onset::Charge => {
            let verbs = ["charged", "fell on", "crashed into", "went in against"];
            format!("{} {defender}", voice.vary(Phrase::Charge, verbs))
        }
        Onset::Standing => {
            format!(
                "{} {defender}",
                voice.vary(Phrase::Melee, ["fought", "traded blows with", "set about"])
            )
        }
    };
    let place = clash.hex.map(|hex| voice.place(hex)).unwrap_or_default();
    let sequel = match (clash.winner.map(|winner| winner == clash.attacker), clash.fate) {
        (None, _) => {
            let draws =
                [", and neither got the upper hand", ", with honours even", " without a decision"];
            voice.vary(Phrase::Stalemate, draws)
        }
        (Some(true), Fate::Stayed) => " and had the better of it",
        (Some(true), Fate::Retreated) => voice.vary(
            Phrase::Rout,
            [" and drove them back", " and sent them reeling", " and put them to flight"],
        ),
        (Some(true), Fate::Destroyed(Cause::RetreatedOff)) => " and drove them from the field",
        (Some(true), Fate::Destroyed(Cause::Surrounded)) => {
            " and, leaving them no way out, destroyed them"
        }
        (Some(true), Fate::Destroyed(_)) => voice.vary(
            Phrase::Slaughter,
            [" and cut them to pieces", " and destroyed them", " and wiped them out"],
        ),
        (Some(false), Fate::Stayed) => ", but had the worse of it",
        (Some(false), Fate::Retreated) => {
            let repulses =
                [", but lost and fell back", ", only to recoil in defeat", ", and came off worse"];
            voice.vary(Phrase::Repulse, repulses)
        }
        (Some(false), Fate::Destroyed(Cause::RetreatedOff)) => ", but lost and fled the field",
        (Some(false), Fate::Destroyed(_)) => voice
            .vary(Phrase::Slaughter, [", and perished in the attempt", ", and did not survive it"]),
    };
    format!("{attacker} {onset}{place}{sequel}")
}

fn score(voice: &Voice, facts: &Facts, lost: PerSide<u16>) -> String {
    let is_first_worse = facts.lead(Side::First, lost) <= 0.0;
    let [worse, better] = if is_first_worse { Side::BOTH } else { [Side::Second, Side::First] };
    let [army, other] = [worse, better].map(|side| voice.army(side));
    let [left, others_left] =
        [worse, better].map(|side| facts.limits[side].saturating_sub(lost[side]));
    let others = if lost[better] == 0 { "none".to_owned() } else { lost[better].to_string() };
    let so_far = format!("{army} had now lost {}, {other} {others}", voice.points(lost[worse]));
    let to_go =
        format!("that left {army} {} from breaking, and {other} {others_left}", voice.points(left));
    sentence(if voice.armies_break() { voice.vary(Phrase::Score, [so_far, to_go]) } else { so_far })
}
