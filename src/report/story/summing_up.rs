//! The result, the heaviest blow, the honours, and the word on the dice.

use std::cmp::Reverse;

use super::Force;
use super::facts::{Facts, Incident, IncidentKind, News};
use super::incidents::{explain, tell};
use super::periods::final_count;
use super::phases::margins;
use super::phrasing::{Phrasing, capital, list, paragraph, sentence, several, spelt};
use crate::board::{PerSide, Side};
use crate::record::{Audit, Discrepancy, Run};
use crate::rules::{Ending, Outcome};
use crate::text::count;

/// The most victims that the honours name.
const MAX_NAMED: usize = 3;

/// The headline, and the paragraph under it.
pub fn result(phrasing: &Phrasing, facts: &Facts, forces: &PerSide<Force>) -> (String, String) {
    let record = phrasing.record;
    let lost = PerSide::from_fn(|side| record.position.armies[side].lost);
    let when = match facts.last_round() {
        0 => "before the battle had begun".to_owned(),
        round => format!("in {} {round}", phrasing.words.round.name()),
    };
    let led = |side: Side| match &record.players[side][..] {
        [] => phrasing.army(side),
        _ if record.players[side] == record.players[side.enemy()] => phrasing.army(side),
        players => format!("{}, led by {},", phrasing.army(side), list(players.iter().cloned())),
    };
    let Some(Outcome { winner, ending }) = record.outcome else {
        let so_far = ["the battle is still being fought".to_owned(), units_lost(phrasing, forces)];
        let so_far = so_far.into_iter().chain(standing(phrasing, facts, lost));
        return ("The battle so far".to_owned(), paragraph(so_far));
    };
    let length = phrasing.rounds(facts.last_round());
    let how = match (ending, winner) {
        (Ending::Broken, Some(side)) => {
            format!("{} broke {} {when}", led(side), phrasing.army(side.enemy()))
        }
        (Ending::Broken, None) => format!("both armies broke together {when}"),
        (Ending::Resigned, Some(side)) => {
            format!("{} conceded the field {when}", led(side.enemy()))
        }
        (Ending::ObjectiveMissed(side), _) => {
            format!(
                "{} broke {} {when}, but without the objective needed to win",
                led(side),
                phrasing.army(side.enemy())
            )
        }
        (Ending::Objective, Some(side)) => format!("{} took their objective {when}", led(side)),
        (Ending::RoundLimit, Some(side)) => format!(
            "night fell after {length}, and {} had the better claim to the field",
            led(side)
        ),
        (Ending::RoundLimit, None) => format!("night fell after {length} with nothing decided"),
        (Ending::Points, Some(side)) => {
            format!("night fell after {length} with {} ahead on points", led(side))
        }
        (Ending::Points, None) => format!("night fell after {length} with the points level"),
        (Ending::FieldLeft, Some(side)) => {
            format!("{} cleared the field of {} {when}", led(side), phrasing.army(side.enemy()))
        }
        (Ending::Agreed, _) => format!("the commanders agreed to a draw {when}"),
        (Ending::Umpire, _) => format!("the umpire called a halt {when}"),
        _ => format!("the battle ended {when}"),
    };
    let headline = match winner {
        Some(side) => {
            let spent = f64::from(lost[side]) / f64::from(facts.limits[side].max(1));
            let kind = match ending {
                // Its limit is then the whole army, and says nothing of how near it came to breaking.
                _ if facts.score.is_some() => "victory",
                Ending::Broken if spent >= 0.75 => "a hard-won victory",
                Ending::Broken if spent <= 0.25 => "a crushing victory",
                _ => "victory",
            };
            capital(&format!("{kind} for {}", phrasing.army(side)))
        }
        None => "A drawn battle".to_owned(),
    };
    let text =
        [how, units_lost(phrasing, forces)].into_iter().chain(standing(phrasing, facts, lost));
    (headline, paragraph(text))
}

fn units_lost(phrasing: &Phrasing, forces: &PerSide<Force>) -> String {
    let share = |side: Side| forces[side].units_lost * forces[side.enemy()].units;
    let more = if share(Side::First) >= share(Side::Second) { Side::First } else { Side::Second };
    let (heavier, lighter) = (&forces[more], &forces[more.enemy()]);
    let is_over = phrasing.record.outcome.is_some();
    let cost = if is_over { "the day cost" } else { "so far it has cost" };
    let loss =
        format!("{} of {}", several(heavier.units_lost, "unit", "units"), spelt(heavier.units));
    let others = match (heavier.units_lost, lighter.units_lost) {
        (0, _) if is_over => return "neither side lost a unit".to_owned(),
        (0, _) => return "neither side has lost a unit yet".to_owned(),
        (_, 0) => "none".to_owned(),
        (a, b) if (a, heavier.units) == (b, lighter.units) => {
            return format!("{cost} each side {loss}");
        }
        (_, lost) => format!("{} of {}", spelt(lost), spelt(lighter.units)),
    };
    format!("{cost} {} {loss}, and {} {others}", phrasing.army(more), phrasing.army(more.enemy()))
}

/// How near to breaking the armies came, where that is worth a sentence.
fn standing(phrasing: &Phrasing, facts: &Facts, lost: PerSide<u16>) -> Option<String> {
    let outcome = phrasing.record.outcome;
    if let Some(count) = final_count(phrasing, facts) {
        return Some(count);
    } else if lost == PerSide::default() {
        return None;
    } else if !phrasing.armies_break() {
        let [first, second] = Side::BOTH
            .map(|it| format!("{} lost {} of {}", phrasing.army(it), lost[it], facts.limits[it]));
        return Some(format!("in {}, {first} and {second}", phrasing.words.points.plural()));
    }
    match outcome.map(|it| (it.ending, it.winner)) {
        Some((Ending::Broken, Some(side))) => {
            let left = facts.limits[side].saturating_sub(lost[side]);
            let (army, points) = (phrasing.army(side), phrasing.points(left));
            (left <= facts.limits[side] / 3)
                .then(|| format!("{army} came within {points} of breaking too"))
        }
        Some((Ending::Broken | Ending::ObjectiveMissed(_), _)) => None,
        Some(_) => Some(format!("it ended with {}", margins(phrasing, facts, lost))),
        None => Some(format!("that leaves {}", margins(phrasing, facts, lost))),
    }
}

impl Facts {
    /// The moment that moved the balance of losses most, and the side that gained: the winner, if he
    /// ever did. `None` if it never moved.
    pub fn heaviest_blow(&self, winner: Option<Side>) -> Option<(usize, Side)> {
        let lead = |side, moment: usize| self.lead(side, self.steps[moment].lost);
        let end = self.steps.len().checked_sub(1)?;
        let blows = (1..=end).flat_map(|moment| Side::BOTH.map(|side| (moment, side)));
        let gain = |&(moment, side): &(usize, Side)| lead(side, moment) - lead(side, moment - 1);
        // The blow that ends a battle is its result, and has a map already.
        let rank = |&(moment, side): &(usize, Side)| {
            (Some(side) != winner, winner.is_some() && moment == end)
        };
        let blows = blows.filter(|blow| gain(blow) > 0.0);
        blows.min_by(|a, b| rank(a).cmp(&rank(b)).then(gain(b).total_cmp(&gain(a))))
    }
}

/// The worst that befell `side` on the way to one map, and why.
pub fn chief_blow(phrasing: &Phrasing, facts: &Facts, moment: usize, side: Side) -> Vec<String> {
    let incidents = facts.rounds.iter().flat_map(|round| &round.incidents);
    let is_own = |unit| phrasing.info.side_of(unit) == Some(side);
    let hurts = |it: &&Incident| match it.what {
        IncidentKind::Clash(clash) => clash.loser().is_some_and(is_own),
        IncidentKind::News(unit, News::Panicked(_) | News::SweptAway | News::FellBack(_)) => {
            is_own(unit)
        }
        IncidentKind::Objective(taker, _) => taker != side,
        what => what.casualty().is_some_and(is_own),
    };
    let blows = incidents.filter(|it| it.moment == moment).filter(hurts);
    let chief = blows.min_by_key(|it| (it.is_always_told(), Reverse(it.weight())));
    phrasing.begin_paragraph();
    chief
        .into_iter()
        .flat_map(|it| [Some(tell(phrasing, it, None)), explain(phrasing, it)])
        .flatten()
        .collect()
}

pub fn heaviest_blow(phrasing: &Phrasing, facts: &Facts) -> String {
    let winner = phrasing.record.outcome.and_then(|it| it.winner);
    let Some((moment, side)) = facts.heaviest_blow(winner) else { return String::new() };
    let (before, step) = (facts.steps[moment - 1], facts.steps[moment]);
    let round = phrasing.words.round.name();
    let mut when = match step.round {
        0 => "it came before the battle had begun".to_owned(),
        number => format!("it came in {round} {number}"),
    };
    when.extend(step.active.map(|group| format!(", with {} on the move", phrasing.group(group))));
    let mut text = [vec![when], chief_blow(phrasing, facts, moment, side.enemy())].concat();

    let span = if step.active.is_some() { "move" } else { round };
    let [dealt, taken] =
        [side.enemy(), side].map(|side| step.lost[side].saturating_sub(before.lost[side]));
    if dealt > 0 {
        let taken = if taken == 0 { "none".to_owned() } else { taken.to_string() };
        let (enemy, dealt) = (phrasing.army(side.enemy()), phrasing.points(dealt));
        text.push(format!("that {span} cost {enemy} {dealt}, and {} {taken}", phrasing.army(side)));
    }
    paragraph(text)
}

/// The unit that did most, then the best on the other side. Empty if none harmed an enemy.
pub fn honours(phrasing: &Phrasing, facts: &Facts) -> String {
    let mut ranked: Vec<_> = facts.feats.iter().filter(|(_, feats)| feats.harm > 0).collect();
    ranked.sort_by_key(|(_, it)| Reverse((it.harm, it.destroyed.len(), it.melees_won)));
    let Some(&(&best, feats)) = ranked.first() else { return String::new() };
    let mut deeds = vec![format!("cost the enemy {}", phrasing.strength(feats.harm))];
    if feats.melees_won > 0 {
        deeds.push(format!("won {}", several(feats.melees_won as usize, "melee", "melees")));
    }
    match feats.destroyed.len() {
        0 => {}
        1..=MAX_NAMED => {
            deeds.push(format!("finished off {}", phrasing.units(feats.destroyed.iter().copied())));
        }
        many => deeds.push(format!("finished off {}", several(many, "unit", "units"))),
    }
    let mut text = vec![
        format!("no unit did more than {}", phrasing.unit_of_army(best)),
        format!("they {}", list(deeds)),
    ];
    if phrasing.record.position.hex_of(best).is_none() && !facts.pursued_off.contains(&best) {
        text.push("they were lost themselves before the end".to_owned());
    }
    let side_of = |unit| phrasing.info.side_of(unit);
    if let Some((unit, feats)) = ranked.iter().find(|it| side_of(*it.0) != side_of(best)) {
        let (unit, harm) = (phrasing.unit_of_army(**unit), phrasing.strength(feats.harm));
        text.push(format!("on the other side, {unit} did most, costing the enemy {harm}"));
    }
    paragraph(text)
}

pub fn dice(audit: &Result<Audit, Discrepancy>) -> String {
    let audit = match audit {
        Ok(audit) => audit,
        Err(discrepancy) => {
            return sentence(format!("the record fails its own check: {discrepancy}"));
        }
    };
    let Some((last, earlier)) = audit.seeds.split_last() else { return String::new() };
    let dice = |number: u64| count(u32::try_from(number).unwrap_or(u32::MAX), "die", "dice");
    let in_runs = |runs: &[Run]| runs.iter().map(|run| run.faces.len() as u64).sum::<u64>();
    let mut text = vec![match last.seed {
        Some(_) if last.dice == 0 => "the seed is now revealed, though it threw no dice".to_owned(),
        Some(_) => format!(
            "the seed is now revealed, so that anybody can check the {} thrown with it",
            dice(last.dice)
        ),
        None => "the seed of the dice stays secret until the battle ends".to_owned(),
    }];
    let notes = [
        (
            earlier.iter().map(|reign| reign.dice).sum(),
            "thrown before the battle was imported cannot be checked",
        ),
        (in_runs(&audit.supplied), "came from the umpire"),
        (in_runs(&audit.discarded), "fell in play that was taken back"),
    ];
    text.extend(
        notes
            .into_iter()
            .filter(|it| it.0 > 0)
            .map(|(number, note)| format!("{} {note}", dice(number))),
    );
    paragraph(text)
}
