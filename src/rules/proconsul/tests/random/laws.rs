//! Rules that span several actions, checked from the events. Nothing is taken from the battle but
//! the army lists, the ground, and the position when each action begins.

use std::collections::{BTreeMap, BTreeSet};

use crate::board::{Side, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::engine::State;
use crate::rules::engine::testing::Played;
use crate::rules::proconsul::Category::*;
use crate::rules::proconsul::field::Field;
use crate::rules::proconsul::{Drill, Stand};
use crate::rules::{
    Action, Answer, Cause, Event, FireKind, Gait, GroupId, MeleeThrow, Order, Verb,
};

#[derive(Default)]
struct Witness {
    stands: BTreeMap<UnitId, Stand>,
    active: Option<GroupId>,
    /// The last melee: each battle stand followed by its supports, as they stood.
    parties: [Vec<Stand>; 2],
    /// The winning party of that melee, once it is decided.
    winner: Option<usize>,
    /// Its winner has pursued, and has not yet fought again.
    is_pursuing: bool,
    /// It was drawn, and no order or move to contact has come since.
    is_drawn: bool,
    /// The stands that have made an attack, or supported one.
    attackers: BTreeSet<UnitId>,
    /// The corners that each stand has turned in this round.
    corners: BTreeMap<UnitId, u8>,
    attached: BTreeMap<UnitId, UnitId>,
    /// The generals whom a stand has carried in this activation, each with that stand.
    carried: BTreeMap<UnitId, UnitId>,
}

pub fn check(history: &[Played<Field>]) {
    let mut witness = Witness::default();
    for Played { before, action, events, .. } in history {
        let field = &before.field;
        witness.stands = field.stands.iter().map(|stand| (stand.id, *stand)).collect();
        witness.attached =
            field.generals.iter().filter_map(|it| Some((it.id, it.attached?))).collect();
        witness.active = field.active;
        if matches!(action, Action::Order(_) | Action::Answer(Answer::End)) {
            (witness.is_drawn, witness.is_pursuing) = (false, false);
        }
        // An attack from a standstill is not told as a move.
        if let Action::Order(Order { units, verb: Verb::Charge { .. } }) = action {
            witness.attackers.extend(units);
        }
        for event in events {
            if let Event::Appeared { unit, hex, facing, .. } = *event {
                let listed = field.initial_unit(unit).unwrap();
                witness.stands.insert(unit, Stand { pose: Pose::new(hex, facing), ..listed });
            }
            witness.judge(field, event);
            witness.note(event);
        }
    }
}

fn must_bounce(stand: &Stand) -> bool {
    matches!(stand.category(), LightCavalry | MediumCavalry | LightChariot)
}

impl Witness {
    fn at(&self, hex: Hex) -> Option<&Stand> {
        self.stands.values().find(|stand| stand.hex() == hex)
    }

    fn is_watched(&self, side: Side, hex: Hex) -> bool {
        self.stands.values().any(|it| it.side() != side && it.pose.fronts(hex))
    }

    fn party_of(&self, unit: UnitId) -> Option<usize> {
        self.parties.iter().position(|party| party.iter().any(|stand| stand.id == unit))
    }

    fn is_beaten(&self, unit: UnitId) -> bool {
        self.winner.is_some_and(|won| self.party_of(unit) == Some(1 - won))
    }

    fn judge(&self, field: &Field, event: &Event) {
        match *event {
            Event::Moved { unit, gait, ref path, facing } => {
                let stand = &self.stands[&unit];
                match gait {
                    Gait::Retreat if self.is_beaten(unit) => self.judge_retreat(field, stand, path),
                    Gait::Bounce => self.judge_bounce(stand),
                    Gait::Pursue => assert_eq!(facing, stand.pose.facing, "13.1: {event:?}"),
                    Gait::OpportunityCharge => self.judge_opportunity(stand, &path[1..]),
                    _ => {}
                }
            }
            Event::Pursuit { unit, .. } => {
                assert_eq!(self.winner.map(|won| self.parties[won][0].id), Some(unit), "13.0");
            }
            Event::Fired { kind: FireKind::Opportunity, ref units, .. } => {
                self.judge_opportunity(&self.stands[&units[0]], &[]);
            }
            Event::Fired { ref units, .. } if self.is_pursuing => {
                assert!(!units.iter().any(|&unit| self.is_beaten(unit)), "6.3: {event:?}");
            }
            Event::Melee { ref throws } => self.judge_melee(throws),
            Event::Destroyed { unit, cause: Cause::Melee, by: Some(enemy), .. } => {
                let party = self.party_of(unit).unwrap();
                let has_won = self.winner == Some(party);
                assert!(!has_won || self.parties[party].len() > 1, "11.2: {unit} beat {enemy}");
            }
            Event::GeneralMoved { general, .. } => {
                assert!(!self.carried.contains_key(&general), "2.1: {event:?}");
            }
            Event::GeneralAttached { general, unit } => {
                assert!(self.carried.get(&general).is_none_or(|&it| it == unit), "2.1: {event:?}");
            }
            _ => {}
        }
    }

    /// 12.0: with a clear hex directly away from the winner, it takes one, and keeps within two moves.
    fn judge_retreat(&self, field: &Field, stand: &Stand, path: &[Hex]) {
        let winner = self.parties[self.winner.unwrap()][0].hex();
        let is_clear = |hex: Hex| {
            hex.distance(winner) == 2
                && stand.pose.ahead(hex) == -stand.pose.ahead(winner)
                && stand.pose.ahead(hex) != 0
                && field.is_passable(hex)
                && field.strongpoint(hex).is_none()
                && self.at(hex).is_none()
                && !self.is_watched(stand.side(), hex)
        };
        let has_fought = stand.pose.ahead(winner).abs() == 1 && stand.hex().distance(winner) == 1;
        let is_from_melee =
            self.parties.iter().flatten().any(|it| (it.id, it.pose) == (stand.id, stand.pose));
        if has_fought
            && is_from_melee
            && stand.category() != Elephant
            && stand.hex().neighbours().into_iter().any(is_clear)
        {
            assert_eq!(self.at(path[1]), None, "12.0: {} goes by {path:?}", stand.id);
            assert!(path.len() - 1 <= (2 * stand.troops.mp).into(), "12.0: {} {path:?}", stand.id);
        }
    }

    /// 11.1.
    fn judge_bounce(&self, stand: &Stand) {
        assert!(self.is_drawn && (must_bounce(stand) || stand.category() == HeavyCavalry));
        let is_excused =
            self.party_of(stand.id).unwrap() == 1 && self.parties[0].iter().any(must_bounce);
        assert!(!(is_excused && must_bounce(stand)), "11.1: the defender's {} bounces", stand.id);
    }

    /// 5.0.
    fn judge_opportunity(&self, stand: &Stand, hexes: &[Hex]) {
        assert!(self.active.is_some_and(|group| group.side != stand.side()), "5.0: {}", stand.id);
        assert!(self.corners.get(&stand.id).is_none_or(|&it| it <= 1), "5.0: {} turned", stand.id);
        for friend in hexes.iter().filter_map(|&hex| self.at(hex)) {
            let is_roman =
                stand.troops.is_legionary() && friend.troops.drill == Some(Drill::RomanArcher);
            assert!(friend.category() == Skirmishers || is_roman, "5.0: through {}", friend.id);
        }
    }

    fn judge_melee(&self, [attack, defence]: &[MeleeThrow; 2]) {
        let is_again = self.is_drawn
            && self.parties[1][0].id == defence.unit
            && self.party_of(attack.unit) == Some(0);
        assert!(!is_again, "11.1: {} fights {} twice in one charge", attack.unit, defence.unit);
        let mut terms = defence.volley.pool.terms().iter();
        let assaults = terms.any(|term| term.0 == "village" || term.0 == "defences");
        assert!(!assaults || self.attackers.contains(&defence.unit), "terrain chart: {defence:?}");
    }

    fn note(&mut self, event: &Event) {
        match *event {
            Event::RoundBegan { .. } => self.corners.clear(),
            Event::Activated { group } => (self.active, self.is_drawn) = (Some(group), false),
            Event::ActivationEnded { .. } => self.carried.clear(),
            Event::Moved { unit, gait, ref path, facing } => {
                let stand = self.stands.get_mut(&unit).unwrap();
                if gait != Gait::Deploy {
                    *self.corners.entry(unit).or_default() += stand.pose.facing.turns_to(facing);
                }
                stand.pose = Pose::new(path[path.len() - 1], facing);
                let stand = *stand;
                if path.len() > 1 && self.active == Some(stand.group) {
                    self.carried.extend(self.attached.iter().filter(|it| *it.1 == unit));
                }
                if matches!(gait, Gait::Charge | Gait::OpportunityCharge | Gait::Pursue) {
                    (self.is_drawn, self.is_pursuing) = (false, gait == Gait::Pursue);
                    self.attackers.insert(unit);
                }
                // A counter-charge can meet a charger that has not yet left its hex.
                if gait == Gait::OpportunityCharge {
                    let met = self.stands.values().filter(|it| stand.fronts(it));
                    self.attackers.extend(met.map(|it| it.id));
                }
            }
            Event::Melee { ref throws } => {
                self.parties = throws.each_ref().map(|it| {
                    [&it.unit].into_iter().chain(&it.supports).map(|id| self.stands[id]).collect()
                });
                self.attackers.extend(
                    [throws[0].unit].iter().chain(throws.iter().flat_map(|it| &it.supports)),
                );
                self.is_pursuing = false;
            }
            Event::MeleeDecided { winner, .. } => {
                (self.winner, self.is_drawn) =
                    (winner.and_then(|it| self.party_of(it)), winner.is_none());
            }
            Event::Destroyed { unit, .. } => {
                self.stands.remove(&unit);
                self.is_pursuing &= self.winner.is_some_and(|won| self.parties[won][0].id != unit);
            }
            Event::GeneralAttached { general, unit } => _ = self.attached.insert(general, unit),
            Event::GeneralMoved { general, .. } | Event::GeneralDetached { general } => {
                self.attached.remove(&general);
            }
            _ => {}
        }
    }
}
