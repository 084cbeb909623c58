//! What happened, in a few lines: who beat whom and what it cost. Moves are left to the map.

mod incidents;
#[cfg(test)]
mod tests;

use itertools::Itertools;

use self::incidents::{Importance, Incident, Kind, incidents};
use super::Markup;
use crate::board::{Position, Side, UnitId};
use crate::record::Entry;
use crate::rules::{Cause, Event, ScenarioInfo};

const MARKUP: Markup = Markup::Discord;
/// More lines than this never fit.
const MAX_INCIDENTS: usize = 40;

/// The colour of a side's counters.
pub const fn flag(side: Side) -> &'static str {
    match side {
        Side::First => "🟥",
        Side::Second => "🟦",
    }
}

/// Runs of letters or digits. Marks and emoji do not count.
fn count_words(text: &str) -> usize {
    text.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count()
}

impl Importance {
    /// A line is left out of a summary that would be longer than this with it.
    const fn max_words(self) -> usize {
        match self {
            Self::Minor => 45,
            Self::Usual => 70,
            Self::Major => 110,
            Self::Vital => usize::MAX,
        }
    }
}

/// `position` is any position of the battle: it gives each army's breaking point.
pub fn summary(info: &ScenarioInfo, entries: &[&Entry], position: &Position) -> Vec<String> {
    let (mut incidents, mut left_out) = (incidents(info, entries), 0);
    loop {
        let mut writer = Writer { info, named: Vec::new() };
        let is_short = incidents.len() <= MAX_INCIDENTS;
        let least = (0..incidents.len()).rev().min_by_key(|&index| incidents[index].importance());
        let least = least.map(|index| (index, incidents[index].importance()));
        let shown = incidents
            .iter()
            .filter(|_| is_short || least.is_none_or(|it| it.1 == Importance::Vital));
        let mut lines = Vec::from_iter(shown.map(|incident| writer.line(incident)));
        let words: usize = lines.iter().map(|line| count_words(line)).sum();
        match least {
            Some((index, importance))
                if importance < Importance::Vital
                    && (!is_short || words > importance.max_words()) =>
            {
                left_out += usize::from(importance > Importance::Minor);
                incidents.remove(index);
            }
            _ => {
                let verdicts =
                    lines.len() - incidents.iter().rev().take_while(|it| it.is_verdict()).count();
                let more = (left_out > 0)
                    .then(|| MARKUP.small(&format!("And {left_out} more: see Show dice.")));
                lines.splice(
                    verdicts..verdicts,
                    more.into_iter().chain(breaking(info, entries, position)),
                );
                return lines;
            }
        }
    }
}

/// How near to breaking each army is that has just lost something.
fn breaking(info: &ScenarioInfo, entries: &[&Entry], position: &Position) -> Vec<String> {
    let line = |side: Side| {
        let mut events = entries.iter().flat_map(|entry| &entry.events).rev();
        let lost = events.find_map(|event| match *event {
            Event::BreakPoints { side: loser, lost, .. } if loser == side => Some(lost),
            _ => None,
        })?;
        let (army, points) = (MARKUP.text(&info.armies[side].name), info.words.points);
        Some(match position.armies[side].breaks_at.saturating_sub(lost) {
            0 => format!("📉 **{army}: at breaking point.**"),
            left => format!("📉 **{army}: {} from breaking.**", points.count(left)),
        })
    };
    Side::BOTH.into_iter().filter(|_| info.words.points.break_an_army()).filter_map(line).collect()
}

struct Writer<'a> {
    info: &'a ScenarioInfo,
    /// After its first mention a unit goes by its id alone.
    named: Vec<UnitId>,
}

impl Writer<'_> {
    fn flag(&self, unit: Option<&UnitId>) -> &'static str {
        unit.and_then(|&unit| self.info.side_of(unit)).map_or("", flag)
    }

    /// "L1-L2 Legionaries". Units of several kinds go by their ids.
    fn name(&mut self, units: &[UnitId]) -> String {
        let ids = UnitId::list(&units.iter().copied().sorted().dedup().collect_vec());
        let is_new = units.iter().any(|unit| !self.named.contains(unit));
        match units.iter().map(|&unit| self.info.unit_name(unit)).all_equal_value() {
            Ok(name) if is_new => {
                self.named.extend(units);
                format!("{ids} {}", MARKUP.text(name))
            }
            _ => ids,
        }
    }

    /// "W3 Warband (−2 SP)".
    fn with_loss(&mut self, unit: UnitId, incident: &Incident) -> String {
        let name = self.name(&[unit]);
        match incident.loss_of(unit) {
            _ if incident.end_of(unit).is_some() => format!("{name} 💀"),
            0 => name,
            lost => format!("{name} (−{})", self.info.words.strength.count(lost)),
        }
    }

    fn line(&mut self, incident: &Incident) -> String {
        match incident.kind {
            Kind::Text { ref text, .. } => text.clone(),
            Kind::Units { ref units, words, .. } => {
                let mark = if incident.ends.is_empty() { self.flag(units.first()) } else { "💀" };
                let lost =
                    incident.losses.iter().fold(0, |sum: u8, loss| sum.saturating_add(loss.1));
                let lost = Some(lost).filter(|&lost| lost > 0 && incident.ends.is_empty());
                let lost = lost.map(|lost| format!(" {}", self.info.words.strength.count(lost)));
                format!("{mark} {} {words}{}.", self.name(units), lost.unwrap_or_default())
            }
            Kind::Attack { ref by, target, verb } => {
                let verb = incident.end_of(target).map_or(verb, |_| "**destroyed**");
                let (flag, by) = (self.flag(by.first()), self.name(by));
                format!("{flag} {by} {verb} {}.", self.with_loss(target, incident))
            }
            Kind::Fight { units: [first, second], victory: None } => {
                let [first, second] = [first, second].map(|unit| self.with_loss(unit, incident));
                format!("⚔️ {first} and {second} fought to a draw.")
            }
            Kind::Fight { units, victory: Some((winner, verb)) } => {
                let loser = if units[0] == winner { units[1] } else { units[0] };
                let (verb, rest) = match incident.end_of(loser) {
                    Some(Cause::RetreatedOff) => ("drove", " off the field"),
                    Some(Cause::Overrun) => ("overran", ""),
                    Some(_) => ("destroyed", ""),
                    None => (verb, ""),
                };
                let flag = self.flag(Some(&winner));
                let [winner, loser] = [winner, loser].map(|unit| self.with_loss(unit, incident));
                format!("{flag} {winner} **{verb}** {loser}{rest}.")
            }
        }
    }
}
