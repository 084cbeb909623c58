//! What happened on one wing, or in the centre, during one phase.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::facts::{Clash, Incident, IncidentKind, LoserResult, News, Round, Sector};
use super::incidents::{explain, tell};
use super::phrasing::{Phrasing, several, spelt};
use crate::board::{PerSide, Side, UnitId};
use crate::rules::{Cause, ScenarioInfo};

/// This many incidents get a sentence, besides those that always do.
const MAX_TOLD: usize = 2;
/// Of the units lost in the rest.
const MAX_NAMED: usize = 6;

pub struct Sectors<'a> {
    phrasing: &'a Phrasing<'a>,
    /// The kinds of troops last said to have met in each.
    opponents: BTreeMap<Sector, [&'a str; 2]>,
}

impl<'a> Sectors<'a> {
    pub fn new(phrasing: &'a Phrasing<'a>) -> Self {
        Self { phrasing, opponents: BTreeMap::new() }
    }

    /// Clauses; none if nothing worth telling happened there.
    pub fn tell(&mut self, sector: Sector, rounds: &[Round]) -> Vec<String> {
        let phrasing = self.phrasing;
        let all =
            rounds.iter().flat_map(|round| round.incidents.iter().map(|it| (round.number, it)));
        let all = all.filter(|it| it.1.sector == sector).collect_vec();
        let clashes = all.iter().filter_map(|(_, it)| it.what.clash()).collect_vec();
        let mut text = Vec::new();
        if clashes.len() > 1 {
            text.extend(self.opponents(sector, &clashes));
            text.push(balance(phrasing, &clashes));
        }

        let told = worth_telling(
            phrasing.info,
            &all.iter().map(|it| it.1).collect_vec(),
            clashes.len() == 1,
        );
        let is_long = rounds.iter().filter(|round| round.number > 0).count() > 1;
        let (mut last_round, mut before) = (None, None);
        phrasing.begin_paragraph();
        for (round, incident) in told.iter().map(|&at| all[at]) {
            let is_new = last_round.replace(round) != Some(round) && is_long && round > 0;
            let clause = tell(phrasing, incident, before.take().filter(|_| !is_new));
            text.push(if is_new {
                format!("in {} {round} {clause}", phrasing.words.round.name())
            } else {
                clause
            });
            let cause = explain(phrasing, incident);
            before = cause.is_none().then_some(incident);
            text.extend(cause);
        }
        let rest = all.iter().enumerate().filter(|it| !told.contains(&it.0)).map(|it| it.1.1.what);
        text.extend(other_losses(phrasing, &rest.collect_vec()));
        if let Some(first) = text.first_mut() {
            *first = format!("{}, {first}", phrasing.sector(sector));
        }
        text
    }

    /// The two kinds of troops that fought each other most, unless that is known already.
    fn opponents(&mut self, sector: Sector, clashes: &[Clash]) -> Option<String> {
        let (phrasing, info) = (self.phrasing, self.phrasing.info);
        let pair = |clash: &Clash| match info.side_of(clash.attacker) {
            Some(Side::First) => [clash.attacker, clash.defender],
            _ => [clash.defender, clash.attacker],
        };
        let kinds = |pair: &[UnitId; 2]| pair.map(|unit| info.unit_name(unit));
        let pairs = clashes.iter().map(pair).collect_vec();
        let counts = pairs.iter().map(kinds).counts();
        let main = pairs.iter().map(kinds).min_by_key(|it| Reverse(counts[it]))?;
        let [first, second] = [0, 1].map(|side| {
            phrasing.units(pairs.iter().filter(|it| kinds(it) == main).map(|it| it[side]).unique())
        });
        (self.opponents.insert(sector, main) != Some(main)).then(|| format!("{first} met {second}"))
    }
}

/// Places in `incidents`, in order. With `all_fights`, even one that decided nothing.
fn worth_telling(info: &ScenarioInfo, incidents: &[&Incident], all_fights: bool) -> Vec<usize> {
    let generals_unit = |it: &&Incident| match it.what {
        IncidentKind::GeneralFell(fall) => Some(fall.with?.0),
        _ => None,
    };
    let escorts = incidents.iter().filter_map(generals_unit).collect_vec();
    let (always, others): (Vec<usize>, Vec<_>) =
        (0..incidents.len()).partition(|&at| incidents[at].is_always_told());
    // Of each objective, only the last taking.
    let always = always.into_iter().rev().unique_by(|&at| match incidents[at].what {
        IncidentKind::Objective(_, hex) => Ok(hex),
        _ => Err(at),
    });
    // Of each ambush or late arrival, only the first unit. They have a story of their own.
    let always = always.sorted().unique_by(|&at| match incidents[at].what {
        IncidentKind::Appeared(unit, _) => Ok(info.withheld_with(unit).map(|force| &force.units)),
        _ => Err(at),
    });
    let rank = |&at: &usize| {
        let is_escort = incidents[at].what.casualty().is_some_and(|it| escorts.contains(&it));
        Reverse((is_escort, incidents[at].weight()))
    };
    let matters =
        |&at: &usize| incidents[at].matters() || all_fights && incidents[at].what.clash().is_some();
    let chief = others.into_iter().filter(matters).sorted_by_key(rank).take(MAX_TOLD);
    always.chain(chief).sorted().collect()
}

fn balance(phrasing: &Phrasing, clashes: &[Clash]) -> String {
    let (mut won, mut drawn) = (PerSide::<usize>::default(), 0);
    for clash in clashes {
        match clash.winner.and_then(|unit| phrasing.info.side_of(unit)) {
            Some(side) => won[side] += 1,
            None => drawn += 1,
        }
    }
    let better = if won[Side::First] >= won[Side::Second] { Side::First } else { Side::Second };
    let (army, fights) = (phrasing.army(better), |number| several(number, "fight", "fights"));
    let decided = match (won[better], won[better.enemy()]) {
        (0, _) => return format!("{} decided nothing", fights(drawn)),
        (most, 0) => format!("{army} won {}", fights(most)),
        (most, least) if most == least => format!("each side won {}", fights(most)),
        (most, least) => format!("{army} won {} to {}", fights(most), spelt(least)),
    };
    if drawn == 0 { decided } else { format!("{decided}, with {} drawn", spelt(drawn)) }
}

/// Every unit that was lost or put to flight in an incident that has no sentence.
fn other_losses(phrasing: &Phrasing, rest: &[IncidentKind]) -> Vec<String> {
    let named = |units: Vec<UnitId>| match units.len() {
        0 => None,
        1..=MAX_NAMED => Some(phrasing.units(units)),
        many => Some(several(many, "unit", "units")),
    };
    let those = |pick: &dyn Fn(IncidentKind) -> Option<UnitId>| {
        named(rest.iter().filter_map(|&it| pick(it)).unique().collect())
    };
    let lost = Side::BOTH.into_iter().filter_map(|side| {
        let units =
            those(&|it| it.casualty().filter(|&unit| phrasing.info.side_of(unit) == Some(side)))?;
        Some(format!("{} lost {units} there", phrasing.army(side)))
    });
    let ran = those(&|what| match what {
        IncidentKind::Clash(clash) if clash.fate == LoserResult::Broke => clash.loser(),
        IncidentKind::News(unit, News::Panicked(_) | News::SweptAway) => Some(unit),
        _ => None,
    });
    let left = those(&|what| match what {
        IncidentKind::Destroyed { unit, cause: Cause::PursuedOff, .. } => Some(unit),
        _ => None,
    });
    let others = [(ran, "broke and ran"), (left, "pursued off the field")];
    lost.chain(others.into_iter().filter_map(|(units, deed)| Some(format!("{} {deed}", units?))))
        .collect()
}
