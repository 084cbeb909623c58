//! A map in play says who is next. In a report it says what it shows.

use crate::board::Position;
use crate::record::{EntryKind, Moment, Record};
use crate::report::story::Facts;
use crate::rules::Event;

/// The last keeps its own heading, which gives the result or says who is next.
pub fn positions(record: &Record, moments: &[Moment], facts: &Facts) -> Vec<Position> {
    let info = &record.info;
    let captioned = |(index, moment): (usize, &Moment)| {
        let mut position = moment.position.clone();
        let Some(step) = facts.steps.get(index).filter(|_| index + 1 < moments.len()) else {
            return position;
        };
        let is_ruling = moment.entries.last().is_some_and(|entry| {
            matches!(entry.kind, EntryKind::Amended { .. } | EntryKind::Supplied { .. })
        });
        let mut events = moment.entries.iter().flat_map(|entry| &entry.events);
        let have_both_moved = events.any(|event| matches!(event, Event::RoundEnded { .. }));
        (position.headline, position.spotlight) = match step.active {
            _ if is_ruling => ("The umpire's ruling".to_owned(), None),
            _ if step.round == 0 => ("The armies take the field".to_owned(), None),
            Some(group) if group.is_army() => {
                (format!("{} on the move", info.armies[group.side].name), Some(group.side))
            }
            Some(group) => {
                let army = &info.armies[group.side].name;
                (format!("{army}: {}", info.group_name(group)), Some(group.side))
            }
            None if have_both_moved => ("Both armies move".to_owned(), None),
            None => return position,
        };
        position.round = step.round;
        position
    };
    moments.iter().enumerate().map(captioned).collect()
}
