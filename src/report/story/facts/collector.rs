//! Gathers the facts of a battle from its events.

use std::collections::{BTreeMap, BTreeSet};

use super::front::Front;
use super::handicaps::Conditions;
use super::{
    Clash, Facts, Fall, Feats, Incident, IncidentKind, LoserResult, Onset, Round, Step, strength,
};
use crate::board::{Counter, PerSide, Position, Side, UnitId};
use crate::hex::{Facing, Hex, Pose};
use crate::record::{Entry, EntryKind, Moment, Rewinder};
use crate::rules::{Cause, Event, Gait, ScenarioInfo, TestTrigger};

impl Facts {
    pub fn gather(info: &ScenarioInfo, moments: &[Moment]) -> Self {
        let entries = || moments.iter().flat_map(|moment| &moment.entries);
        let mut events = entries().flat_map(|entry| &entry.events);
        let armies = info.armies.0.iter().zip(Side::BOTH);
        let mut scribe = FactCollector {
            sides: armies
                .flat_map(|(army, side)| {
                    army.units.iter().chain(&army.generals).map(move |it| (it.id, side))
                })
                .collect(),
            scores_by_events: events.any(|event| matches!(event, Event::BreakPoints { .. })),
            ..FactCollector::default()
        };
        for (index, moment) in moments.iter().enumerate() {
            scribe.moment = index;
            scribe.count_newcomers(moment);
            moment.entries.iter().for_each(|entry| scribe.entry(entry));
            scribe.close(moment, index + 1 == moments.len());
        }
        let FactCollector { mut facts, round, .. } = scribe;
        facts.rounds.push(round);
        facts
    }
}

#[derive(Default)]
pub(super) struct FactCollector {
    pub(super) facts: Facts,
    pub(super) round: Round,
    moment: usize,
    step: Step,
    pub(super) sides: BTreeMap<UnitId, Side>,
    /// A map is taken at the next question, so it can be ahead of the events beside it.
    scores_by_events: bool,
    /// Where each unit is, and its strength.
    pub(super) field: BTreeMap<UnitId, (Pose, u32)>,
    front: Option<Front>,
    /// Where each unit was last seen, or a general.
    pub(super) last_seen: BTreeMap<UnitId, Hex>,
    pub(super) conditions: Conditions,
    /// The unit that last lost strength or was destroyed, whose break points may follow.
    last_harmed: Option<UnitId>,
    /// The units whose last move was a pursuit.
    pub(super) pursuing: BTreeSet<UnitId>,
    /// Why each unit took the reaction test that has just broken it.
    pub(super) broken_by: BTreeMap<UnitId, TestTrigger>,
    pub(super) onsets: BTreeMap<UnitId, Onset>,
    outflanked: BTreeSet<UnitId>,
    /// The units that have traded blows at once with an enemy, since the last map.
    pub(super) bouts: BTreeSet<UnitId>,
    /// The incident of the last melee, while its loser's fate may still follow.
    pub(super) open_clash: Option<usize>,
    /// The unit just destroyed, while its general may still follow.
    last_destroyed: Option<(UnitId, Cause)>,
}

impl FactCollector {
    fn survey(&mut self, position: &Position) {
        let place = |it: &Counter| (it.id, (Pose::new(it.hex, it.facing), strength(it)));
        self.field = position.counters.iter().map(place).collect();
        for (&unit, &(pose, strength)) in &self.field {
            self.facts.fielded.entry(unit).or_insert(strength);
            self.last_seen.insert(unit, pose.hex);
        }
        self.last_seen.extend(position.generals.iter().map(|it| (it.id, it.hex)));
    }

    fn entry(&mut self, entry: &Entry) {
        let is_ruling = matches!(
            entry.kind,
            EntryKind::Amended { .. }
                | EntryKind::Supplied { .. }
                | EntryKind::Rewound { by: Rewinder::Umpire(_), .. }
        );
        self.round.rulings += u32::from(is_ruling);
        entry.events.iter().for_each(|event| self.event(event));
        if let (EntryKind::Began | EntryKind::Amended { .. }, Some(position)) =
            (&entry.kind, &entry.position)
        {
            self.survey(position);
        }
    }

    fn close(&mut self, moment: &Moment, is_last: bool) {
        let armies = &moment.position.armies;
        self.facts.limits = PerSide::from_fn(|side| armies[side].breaks_at);
        if is_last || !self.scores_by_events {
            self.step.lost = PerSide::from_fn(|side| armies[side].lost);
        }
        (self.round.lost, self.round.last_moment) = (self.step.lost, self.moment);
        self.facts.steps.push(Step { round: self.round.number, ..self.step });
        for counter in &moment.position.counters {
            self.facts.fielded.entry(counter.id).or_insert_with(|| strength(counter));
        }
        self.onsets.clear();
        self.outflanked.clear();
        self.bouts.clear();
        self.broken_by.clear();
        self.last_seen.extend(moment.position.generals.iter().map(|it| (it.id, it.hex)));
        self.open_clash = None;
    }

    pub(super) fn note(&mut self, what: IncidentKind) {
        let seen = |unit| self.last_seen.get(&unit).copied();
        let hex = match what {
            IncidentKind::Clash(clash) => seen(clash.defender),
            IncidentKind::Destroyed { unit, .. }
            | IncidentKind::News(unit, _)
            | IncidentKind::Appeared(unit, _) => seen(unit),
            IncidentKind::GeneralFell(fall) => seen(fall.with.map_or(fall.general, |it| it.0)),
            IncidentKind::Objective(_, hex) => Some(hex),
        };
        let own = self.front.zip(hex).map(|(front, hex)| front.sector(hex)).unwrap_or_default();
        // A general's fall is told beside that of his unit, wherever it fled to.
        let sector =
            match (what, self.round.incidents.iter().rfind(|it| it.what.casualty().is_some())) {
                (IncidentKind::GeneralFell(Fall { with: Some((unit, _)), .. }), Some(last))
                    if last.what.casualty() == Some(unit) =>
                {
                    last.sector
                }
                _ => own,
            };
        self.round.incidents.push(Incident { moment: self.moment, sector, what });
    }

    fn clash(&mut self) -> Option<&mut Clash> {
        match &mut self.round.incidents.get_mut(self.open_clash?)?.what {
            IncidentKind::Clash(clash) => Some(clash),
            _ => None,
        }
    }

    /// The clash that this unit has just lost.
    fn defeat_of(&mut self, unit: UnitId) -> Option<&mut Clash> {
        self.clash().filter(|clash| clash.loser() == Some(unit))
    }

    pub(super) fn credit(&mut self, by: Option<UnitId>) -> Option<&mut Feats> {
        let unit = by.filter(|unit| self.sides.contains_key(unit))?;
        Some(self.facts.feats.entry(unit).or_default())
    }

    fn event(&mut self, event: &Event) {
        self.note_conditions(event);
        self.withheld_event(event);
        self.period_event(event);
        self.last_destroyed = match *event {
            Event::Destroyed { unit, cause, .. } => Some((unit, cause)),
            Event::BreakPoints { .. } | Event::GeneralFled { .. } | Event::GeneralLost { .. } => {
                self.last_destroyed
            }
            _ => None,
        };
        match *event {
            Event::RoundBegan { round } => self.begin_round(round),
            Event::Activated { group } => self.step.active = Some(group),
            Event::Moved { unit, gait, ref path, facing } => {
                path.last().into_iter().for_each(|&to| self.moved(unit, gait, to, facing));
            }
            Event::Fired { ref units, ref volley, .. } => {
                if let Some(&side) = units.first().and_then(|unit| self.sides.get(unit)) {
                    self.facts.luck[side].add(volley);
                }
            }
            Event::Melee { ref throws } => {
                for throw in throws {
                    if let Some(&side) = self.sides.get(&throw.unit) {
                        self.facts.luck[side].add(&throw.volley);
                    }
                }
            }
            Event::MeleeDecided { units, winner } => self.melee(units, winner),
            Event::Disordered { unit, cause: Cause::FlankCharge } => {
                self.outflanked.insert(unit);
            }
            Event::Lost { unit, strength, cause, by, .. } => {
                self.harm(unit, strength.into(), cause, by)
            }
            Event::Destroyed { unit, cause, by, .. } => self.destroyed(unit, cause, by),
            Event::BreakPoints { side, points, lost } => {
                self.step.lost[side] = lost;
                if let Some(unit) =
                    self.last_harmed.take().filter(|it| self.sides.get(it) == Some(&side))
                {
                    let sum = self.facts.points_lost.entry(unit).or_default();
                    *sum = sum.saturating_add(points.into());
                }
            }
            Event::GeneralLost { general } => {
                let is_successor = self.facts.fallen_generals.contains(&general);
                let side = self.sides.get(&general);
                let with = self.last_destroyed.filter(|it| self.sides.get(&it.0) == side);
                self.facts.fallen_generals.push(general);
                self.note(IncidentKind::GeneralFell(Fall { general, is_successor, with }));
            }
            Event::ObjectiveTaken { side, hex } => self.note(IncidentKind::Objective(side, hex)),
            _ => {}
        }
    }

    fn begin_round(&mut self, number: u16) {
        if self.front.is_none() {
            let placed =
                self.field.iter().filter_map(|(id, it)| Some((*self.sides.get(id)?, it.0)));
            self.front = Front::of(&Vec::from_iter(placed));
        }
        let count =
            |side| self.field.keys().filter(|&id| self.sides.get(id) == Some(&side)).count();
        let (present, last_moment) = (PerSide::from_fn(count), self.moment);
        self.round.lost = self.step.lost;
        let next = Round { number, present, last_moment, lost: self.step.lost, ..Round::default() };
        self.facts.rounds.push(std::mem::replace(&mut self.round, next));
        self.open_clash = None;
    }

    fn moved(&mut self, unit: UnitId, gait: Gait, to: Hex, facing: Facing) {
        let (Some(&side), Some(place)) = (self.sides.get(&unit), self.field.get_mut(&unit)) else {
            return;
        };
        let from = std::mem::replace(&mut place.0, Pose::new(to, facing)).hex;
        self.last_seen.insert(unit, to);
        match gait {
            Gait::Pursue => self.pursuing.insert(unit),
            _ => self.pursuing.remove(&unit),
        };
        match gait {
            Gait::Charge | Gait::OpportunityCharge | Gait::Countercharge => {
                self.onsets.insert(unit, Onset::Charge);
            }
            Gait::Pursue => drop(self.onsets.insert(unit, Onset::Pursuit)),
            Gait::Retreat => {
                self.defeat_of(unit).into_iter().for_each(|it| it.fate = LoserResult::Retreated)
            }
            _ => {}
        }
        if matches!(gait, Gait::Move | Gait::Charge) && !self.round.advanced[side].contains(&unit) {
            let enemies = || self.field.iter().filter(|it| self.sides.get(it.0) != Some(&side));
            let gap = |hex: Hex| enemies().map(|(_, place)| place.0.hex.distance(hex)).min();
            if gap(to) < gap(from) {
                self.round.advanced[side].insert(unit);
            }
        }
    }

    fn melee(&mut self, mut units: [UnitId; 2], winner: Option<UnitId>) {
        let pose_of = |unit| self.field.get(&unit).map(|place| place.0);
        let fronts =
            |unit, enemy| pose_of(unit).zip(pose_of(enemy)).is_some_and(|(a, b)| a.fronts(b.hex));
        // Some rules give the two in the order of their armies.
        if units.map(|it| self.onsets.contains_key(&it)) == [false, true]
            && fronts(units[1], units[0])
        {
            units.reverse();
        }
        let ([attacker, defender], blows) = (units, &self.conditions.blows);
        // It may have been a support that came from behind.
        let is_behind = fronts(attacker, defender) && !fronts(defender, attacker);
        let has_bonus = blows.get(&attacker).is_some_and(|it| it.had(&["flank", "flank charge"]));
        let is_flank = (self.outflanked.remove(&defender) || has_bonus) && is_behind;
        let onset = match self.onsets.remove(&attacker) {
            Some(Onset::Charge) if is_flank => Onset::Flank,
            onset => onset.unwrap_or(Onset::Standing),
        };
        for unit in units
            .iter()
            .filter_map(|it| blows.get(it))
            .flat_map(|it| &it.supports)
            .chain([&defender])
        {
            self.onsets.remove(unit);
        }
        let mut clash = self.open(units, onset);
        clash.winner = winner;
        self.credit(winner).into_iter().for_each(|feats| feats.melees_won += 1);
        // The blow that destroys a unit may be told before the verdict is.
        let at = self.round.incidents.iter().rposition(
            |it| matches!(it.what, IncidentKind::Destroyed { unit, .. } if Some(unit) == clash.loser()),
        );
        if let Some(at) = at {
            clash.fate = LoserResult::Destroyed(Cause::Melee);
            self.round.incidents[at].what = IncidentKind::Clash(clash);
        } else {
            self.note(IncidentKind::Clash(clash));
        }
        self.open_clash = at.or(Some(self.round.incidents.len() - 1));
        self.join_chase();
    }

    /// A clash that has no result yet.
    pub(super) fn open(&self, [attacker, defender]: [UnitId; 2], onset: Onset) -> Clash {
        let hex = self.field.get(&defender).map(|place| place.0.hex);
        let handicaps = [
            self.handicaps(attacker, defender, None),
            self.handicaps(defender, attacker, Some(onset)),
        ];
        Clash {
            attacker,
            defender,
            onset,
            hex,
            winner: None,
            chases: 0,
            fate: LoserResult::Stayed,
            handicaps,
        }
    }

    /// Whatever the verdict was, a melee that destroys a unit is told as its enemy's win.
    fn award_to_survivor(&mut self, survivor: UnitId, dead: UnitId) {
        let is_theirs = |it: &&mut Clash| {
            [[survivor, dead], [dead, survivor]].contains(&[it.attacker, it.defender])
                && (it.chases, it.fate) == (0, LoserResult::Stayed)
                && it.winner != Some(survivor)
        };
        let Some(clash) = self.clash().filter(is_theirs) else { return };
        let verdict = clash.winner.replace(survivor);
        if let Some(feats) = self.credit(verdict) {
            feats.melees_won = feats.melees_won.saturating_sub(1);
        }
        self.credit(Some(survivor)).into_iter().for_each(|feats| feats.melees_won += 1);
        self.join_chase();
    }

    /// Folds the last clash into the one before, if the same unit won both by pursuing its enemy.
    fn join_chase(&mut self) {
        let incidents = &mut self.round.incidents;
        if let [.., earlier, last] = &mut incidents[..]
            && earlier.moment == last.moment
            && let (IncidentKind::Clash(first), IncidentKind::Clash(chase)) =
                (&mut earlier.what, last.what)
            && (chase.onset, chase.winner) == (Onset::Pursuit, Some(chase.attacker))
            && (first.winner, first.loser()) == (chase.winner, chase.loser())
        {
            (first.chases, first.fate) = (first.chases.saturating_add(1), chase.fate);
            incidents.pop();
            self.open_clash = Some(incidents.len() - 1);
        }
    }

    fn harm(&mut self, unit: UnitId, harm: u32, cause: Cause, by: Option<UnitId>) {
        let Some(&side) = self.sides.get(&unit) else { return };
        self.last_harmed = Some(unit);
        self.field.entry(unit).and_modify(|place| place.1 = place.1.saturating_sub(harm));
        match cause {
            Cause::Fire => self.round.shot_down[side] += harm,
            Cause::Melee => self.round.cut_down[side] += harm,
            _ => {}
        }
        self.credit(by).into_iter().for_each(|feats| feats.harm += harm);
    }

    fn destroyed(&mut self, unit: UnitId, cause: Cause, by: Option<UnitId>) {
        self.last_harmed = Some(unit);
        let Some((_, left)) = self.field.remove(&unit) else { return };
        // A pursuer that has left, and is given up for gone, was not driven off.
        let has_left = cause == Cause::RetreatedOff && self.facts.pursued_off.contains(&unit);
        if has_left {
            return;
        } else if cause == Cause::PursuedOff {
            self.facts.pursued_off.push(unit);
        } else if let Some(feats) = self.credit(by) {
            feats.harm += left;
            feats.destroyed.push(unit);
        }
        if let (Cause::Melee, Some(by)) = (cause, by) {
            self.award_to_survivor(by, unit);
        }
        match self
            .defeat_of(unit)
            .filter(|it| cause != Cause::Fire && by.is_none_or(|_| by == it.winner))
        {
            Some(clash) if cause != Cause::Umpire => clash.fate = LoserResult::Destroyed(cause),
            _ => self.note(IncidentKind::Destroyed { unit, cause, by }),
        }
    }
}
