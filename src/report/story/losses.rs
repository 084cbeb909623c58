//! Where each of an army's lost points went.

use std::collections::BTreeMap;

use super::facts::{Facts, strength};
use super::phrasing::{Phrasing, list, paragraph};
use crate::board::{Side, UnitId};

/// `fielded` gives each unit's strength at first. Empty if the army lost nothing.
pub fn account(
    phrasing: &Phrasing,
    facts: &Facts,
    side: Side,
    fielded: &BTreeMap<UnitId, u32>,
) -> String {
    let (position, army) = (&phrasing.record.position, phrasing.army(side));
    let (present, gone): (Vec<UnitId>, Vec<_>) =
        fielded.keys().partition(|&&unit| position.hex_of(unit).is_some());
    let points = |unit: &UnitId| facts.points_lost.get(unit).copied().unwrap_or(0);
    let pursuers = Vec::from_iter(gone.iter().copied().filter(|it| facts.pursued_off.contains(it)));
    let mut text = Vec::new();
    if phrasing.armies_break() {
        let [gone, worn] = [&gone, &present].map(|units| by_kind(phrasing, units, points));
        let gone = gone.into_iter().map(|(units, points)| (points, format!("for {units}")));
        let worn =
            worn.into_iter().map(|(units, points)| (points, format!("for rear ranks of {units}")));
        let mut items = Vec::from_iter(gone.chain(worn));
        let (total, told) =
            (u32::from(position.armies[side].lost), fielded.keys().map(points).sum::<u32>());
        items.extend(
            (total > told).then(|| (total - told, "that the record gives no unit for".into())),
        );
        let lost = phrasing.points(u16::try_from(total.max(told)).unwrap_or(u16::MAX));
        text.extend(match &items[..] {
            [] => None,
            [(_, only)] => Some(format!("{army} lost {lost} {only}")),
            _ => Some(format!(
                "{army} lost {lost}: {}",
                list(items.iter().map(|(points, what)| format!("{points} {what}")))
            )),
        });
        text.extend((told > total).then(|| format!("the umpire gave back {}", told - total)));
    } else {
        // Here a unit's points go with its figures.
        let left = |unit| position.counters.iter().find(|it| it.id == unit).map_or(0, strength);
        let figures = |unit: &UnitId| fielded[unit].saturating_sub(left(*unit));
        let lost = gone.iter().copied().filter(|it| !pursuers.contains(it));
        let mut items = Vec::from_iter(
            Some(phrasing.units(lost)).filter(|it| !it.is_empty()).map(|it| format!("all of {it}")),
        );
        let worn = by_kind(phrasing, &present, figures).into_iter();
        items.extend(
            worn.map(|(units, figures)| format!("{} from {units}", phrasing.strength(figures))),
        );
        text.extend((!items.is_empty()).then(|| format!("{army} lost {}", items.join("; "))));
    }
    let generals = phrasing.info.armies[side]
        .generals
        .iter()
        .filter(|it| facts.fallen_generals.contains(&it.id));
    let generals = list(generals.map(|it| format!("{} ({})", phrasing.general(it.id), it.id)));
    text.extend(
        (!generals.is_empty()).then(|| format!("of their generals, {army} lost {generals}")),
    );
    if !pursuers.is_empty() {
        let is_free = phrasing.armies_break() && pursuers.iter().all(|it| points(it) == 0);
        let cost = if is_free {
            format!(", which cost no {}", phrasing.words.points.plural())
        } else {
            String::new()
        };
        text.push(format!("{} pursued off the field{cost}", phrasing.units(pursuers)));
    }
    paragraph(text)
}

/// "the legionaries (L1-L2)" with their sum, for the units whose `amount` is not 0.
fn by_kind(
    phrasing: &Phrasing,
    units: &[UnitId],
    amount: impl Fn(&UnitId) -> u32,
) -> Vec<(String, u32)> {
    let units = Vec::from_iter(units.iter().copied().filter(|it| amount(it) > 0));
    let of_kind = |(name, _)| {
        let those = units.iter().filter(|&&it| phrasing.info.unit_name(it) == name);
        (phrasing.units(those.clone().copied()), those.map(&amount).sum())
    };
    phrasing.kinds(units.iter().copied()).into_iter().map(of_kind).collect()
}
