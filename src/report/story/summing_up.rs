//! The result, the turning point, the honours, and the word on the dice.

use std::cmp::Reverse;

use super::chronicle::{tell, weight};
use super::facts::Facts;
use super::voice::{Voice, capital, list, sentence, several};
use crate::board::{PerSide, Side};
use crate::record::{Audit, Discrepancy, Run};
use crate::report::working::count;
use crate::rules::{Ending, Outcome};

/// The most victims that the honours name.
const MOST_NAMED: usize = 3;

/// The headline, and the paragraph under it.
pub fn result(voice: &Voice, facts: &Facts) -> (String, String) {
    let record = voice.record;
    let lost = PerSide::from_fn(|side| record.position.armies[side].lost);
    let when = match facts.last_round() {
        0 => "before the battle had begun".to_owned(),
        round => format!("in {} {round}", voice.words.round.name()),
    };
    let led = |side: Side| match &record.players[side][..] {
        [] => voice.army(side),
        players => format!("{}, led by {},", voice.army(side), list(players.iter().cloned())),
    };
    let Some(Outcome { winner, ending }) = record.outcome else {
        let so_far =
            sentence(format!("the battle is still being fought. {}", cost(voice, facts, lost)));
        return ("The battle so far".to_owned(), so_far);
    };
    let length = voice.rounds(facts.last_round());
    let how = match (ending, winner) {
        (Ending::Broken, Some(side)) => {
            format!("{} broke {} {when}", led(side), voice.army(side.enemy()))
        }
        (Ending::Broken, None) => format!("both armies broke together {when}"),
        (Ending::Resigned, Some(side)) => {
            format!("{} conceded the field {when}", led(side.enemy()))
        }
        (Ending::ObjectiveMissed(side), _) => {
            format!(
                "{} broke {} {when}, but without the objective needed to win",
                led(side),
                voice.army(side.enemy())
            )
        }
        (Ending::RoundLimit, Some(side)) => format!(
            "night fell after {length}, and {} had the better claim to the field",
            led(side)
        ),
        (Ending::RoundLimit, None) => format!("night fell after {length} with nothing decided"),
        (Ending::Umpire, _) => format!("the umpire called a halt {when}"),
        _ => format!("the battle ended {when}"),
    };
    let headline = match winner {
        Some(side) => {
            let spent = f64::from(lost[side]) / f64::from(facts.limits[side].max(1));
            let kind = match ending {
                Ending::Broken if spent >= 0.75 => "a hard-won victory",
                Ending::Broken if spent <= 0.25 => "a crushing victory",
                _ => "victory",
            };
            capital(&format!("{kind} for {}", voice.army(side)))
        }
        None => "A drawn battle".to_owned(),
    };
    (headline, format!("{} {}", sentence(how), sentence(cost(voice, facts, lost))))
}

fn cost(voice: &Voice, facts: &Facts, lost: PerSide<u16>) -> String {
    let [first, second] = Side::BOTH.map(|side| voice.army(side));
    let [(a, a_limit), (b, b_limit)] = Side::BOTH.map(|side| (lost[side], facts.limits[side]));
    let (points, so_far) =
        (voice.points(a), if voice.record.outcome.is_none() { " so far" } else { "" });
    capital(&match (a, b) {
        (0, 0) => format!("neither army lost a {}{so_far}", voice.words.points.name()),
        _ if voice.armies_break() => format!(
            "{first} lost {points}{so_far}, with a breaking point of {a_limit}; {second} lost {b}, with one of {b_limit}"
        ),
        _ => format!("{first} lost {points} of {a_limit}{so_far}, and {second} {b} of {b_limit}"),
    })
}

/// Why a moment is the turning point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Turning {
    pub moment: usize,
    pub side: Side,
    /// The winner had been behind, and from here on was ahead. Otherwise it is the largest swing.
    pub is_comeback: bool,
}

impl Facts {
    /// `None` if the balance never moved.
    pub fn turning(&self, winner: Option<Side>) -> Option<Turning> {
        let lead = |side, moment: usize| self.lead(side, self.steps[moment].lost);
        let end = self.steps.len().checked_sub(1)?;
        let winner = winner.filter(|&side| lead(side, end) > 0.0);
        if let Some(side) = winner
            && (0..end).any(|moment| lead(side, moment) < 0.0)
        {
            let moment = (0..end).rfind(|&moment| lead(side, moment) <= 0.0)? + 1;
            return Some(Turning { moment, side, is_comeback: true });
        }
        let sides = Side::BOTH.into_iter().filter(|&side| winner.is_none_or(|it| it == side));
        let swings = sides.flat_map(|side| {
            (1..=end).map(move |moment| (lead(side, moment) - lead(side, moment - 1), moment, side))
        });
        let swings: Vec<_> = swings.filter(|swing| swing.0 > 0.0).collect();
        // The blow that ends a battle is its result, not its turning point.
        let is_early = |swing: &&(f64, usize, Side)| winner.is_none() || swing.1 < end;
        let largest = swings.iter().filter(is_early).min_by(|a, b| b.0.total_cmp(&a.0));
        largest.or(swings.first()).map(|&(_, moment, side)| Turning {
            moment,
            side,
            is_comeback: false,
        })
    }
}

pub fn turning_point(voice: &Voice, facts: &Facts) -> String {
    let outcome = voice.record.outcome;
    let Some(Turning { moment, side, is_comeback }) =
        facts.turning(outcome.and_then(|it| it.winner))
    else {
        return String::new();
    };
    let (before, step) = (facts.steps[moment - 1], facts.steps[moment]);
    let (army, enemy) = (voice.army(side), side.enemy());
    let incidents = facts.rounds.iter().flat_map(|round| &round.incidents);
    let chief = incidents.filter(|it| it.moment == moment).min_by_key(|it| Reverse(weight(it)));
    let mut when = format!("it came in {} {}", voice.words.round.name(), step.round);
    when.extend(step.active.map(|group| format!(", with {} on the move", voice.group(group))));
    let [dealt, taken] =
        [enemy, side].map(|side| step.lost[side].saturating_sub(before.lost[side]));
    let taken = if taken == 0 { "none".to_owned() } else { taken.to_string() };
    let price = format!(
        "in all, that move cost {} {} and {army} {taken}",
        voice.army(enemy),
        voice.points(dealt)
    );
    let meaning = match is_comeback {
        true => format!("{army} had trailed, but led from then to the end"),
        false
            if moment + 1 == facts.steps.len()
                || outcome.is_none_or(|it| it.winner != Some(side)) =>
        {
            format!("nothing else did more for {army}")
        }
        false => format!("until the last move, nothing did more for {army}"),
    };
    let text = [Some(when), chief.map(|it| tell(voice, it)), Some(price), Some(meaning)];
    text.into_iter().flatten().map(sentence).collect::<Vec<_>>().join(" ")
}

/// The unit that did most, then the best on the other side. Empty if none harmed an enemy.
pub fn honours(voice: &Voice, facts: &Facts) -> String {
    let mut ranked: Vec<_> = facts.feats.iter().filter(|(_, feats)| feats.harm > 0).collect();
    ranked.sort_by_key(|(_, it)| Reverse((it.harm, it.destroyed.len(), it.melees_won)));
    let Some(&(&best, feats)) = ranked.first() else { return String::new() };
    let mut deeds = vec![format!("cost the enemy {}", voice.strength(feats.harm))];
    if feats.melees_won > 0 {
        deeds.push(format!("won {}", several(feats.melees_won as usize, "melee", "melees")));
    }
    match feats.destroyed.len() {
        0 => {}
        1..=MOST_NAMED => deeds.push(format!(
            "finished off {}",
            list(feats.destroyed.iter().map(|&it| voice.unit(it)))
        )),
        many => deeds.push(format!("finished off {}", several(many, "unit", "units"))),
    }
    let mut text = vec![
        format!("no unit did more than {}", voice.unit_of_army(best)),
        format!("they {}", list(deeds)),
    ];
    if voice.record.position.hex_of(best).is_none() && !facts.pursued_off.contains(&best) {
        text.push("they did not live to hear of it".to_owned());
    }
    let side_of = |unit| voice.setting.side_of(unit);
    if let Some((unit, feats)) = ranked.iter().find(|it| side_of(*it.0) != side_of(best)) {
        let harm = voice.strength(feats.harm);
        text.push(format!("on the other side, {} did best, with {harm}", voice.unit(**unit)));
    }
    text.into_iter().map(sentence).collect::<Vec<_>>().join(" ")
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
    text.into_iter().map(sentence).collect::<Vec<_>>().join(" ")
}
