//! The units that a clause speaks of: those who act, and those whom they act on.

use itertools::Itertools;

use super::Meaning;
use crate::board::terminology::Grammar;
use crate::board::{Side, UnitId};
use crate::order_parser::natural::clauses::{Clause, Term};
use crate::order_parser::natural::tokens::Act;
use crate::order_parser::natural::{Certainty, MAX_READINGS};
use crate::order_parser::parse;
use crate::order_parser::parser::Wanted;

/// Who is to carry out an order.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Doers {
    All,
    /// Exactly these, since the player gave their ids.
    Listed(Vec<UnitId>),
    /// Those of these that can.
    Able(Vec<UnitId>),
}

impl Meaning<'_> {
    /// Each set of an army's units that a term can mean.
    fn units(&mut self, term: &Term, side: Side) -> Vec<Vec<UnitId>> {
        match term {
            Term::Ids(first, last) => {
                let info = self.trial.battle.info();
                if info.find(*first).is_none() {
                    let typed = first.to_string();
                    self.fault = self.fault.take().or(parse(&typed, info).err());
                    return Vec::new();
                }
                let ids = first.through(*last).into_iter().flatten();
                vec![ids.filter(|&id| info.find(id).is_some()).collect()]
            }
            Term::Name(words) => {
                let (meanings, is_exact) = self.names.meanings(words, side);
                if !is_exact {
                    self.certainty.lower(Certainty::Likely);
                }
                if meanings.is_empty() {
                    let wanted =
                        if side == self.trial.side { Wanted::Friend } else { Wanted::Enemy };
                    self.fail(Some(words.join(" ")), wanted);
                }
                meanings
            }
            Term::Enemy if side == self.trial.side => {
                self.fail(Some("enemy".into()), Wanted::Friend);
                Vec::new()
            }
            Term::All | Term::Rest | Term::Enemy => vec![self.names.stands(side)],
        }
    }

    /// The same for one's own units. A name means only those that can act now.
    pub(super) fn own(&mut self, term: &Term) -> Vec<Vec<UnitId>> {
        let meanings = self.units(term, self.trial.side);
        if matches!(term, Term::Ids(..)) {
            return meanings;
        }
        let acting = |id: UnitId| {
            // Where a general cannot leave his unit, his name stands for it.
            let escort = || {
                let general =
                    self.position.generals.iter().find(|it| it.id == id && it.attached)?;
                let is_tied = self.trial.battle.info().words.orders == Grammar::Plain;
                self.position.counters.iter().find(|it| is_tied && it.hex == general.hex)
            };
            Some(escort().map_or(id, |it| it.id)).filter(|id| self.ready.contains(id))
        };
        let is_left = |id: &UnitId| *term != Term::Rest || !self.named.contains(id);
        let narrowed = meanings
            .into_iter()
            .map(|ids| ids.into_iter().filter_map(acting).filter(is_left).collect_vec());
        narrowed.filter(|ids| !ids.is_empty()).unique().collect()
    }

    pub(super) fn doers(&mut self, clause: &Clause, holds: bool) -> Vec<Doers> {
        let except = clause.except.iter().flat_map(|term| self.own(term)).flatten().collect_vec();
        let subject = if clause.subject.is_empty() { &[Term::All] } else { &clause.subject[..] };
        if clause.subject.is_empty() && except.is_empty() && !self.previous.is_empty() {
            return self.previous.clone();
        } else if subject == [Term::All] && except.is_empty() && self.held.is_empty() {
            return vec![Doers::All];
        }
        let mut ways = vec![Vec::new()];
        for term in subject {
            let mut meanings = self.own(term);
            if let (Term::Name(words), true) = (term, meanings.is_empty() && !holds) {
                self.fail(Some(words.join(" ")), Wanted::Ready);
            }
            for ids in meanings.iter_mut().filter(|_| !holds && !matches!(term, Term::Ids(..))) {
                // "Infantry hold, triarii forward" does move the triarii.
                if !matches!(term, Term::Name(_)) || ids.iter().any(|id| !self.held.contains(id)) {
                    ids.retain(|id| !self.held.contains(id));
                }
            }
            if !meanings.is_empty() {
                let joined = ways.iter().cartesian_product(&meanings).take(MAX_READINGS);
                ways = joined.map(|(before, ids)| [&before[..], ids].concat()).collect();
            }
        }
        let are_listed = subject.iter().all(|term| matches!(term, Term::Ids(..)));
        let kept = |ids: Vec<UnitId>| {
            ids.into_iter().unique().filter(|id| !except.contains(id)).collect_vec()
        };
        let ways = ways.into_iter().map(kept).filter(|ids| !ids.is_empty());
        ways.map(if are_listed { Doers::Listed } else { Doers::Able }).collect()
    }

    pub(super) fn members<'b>(&'b self, doers: &'b Doers) -> &'b [UnitId] {
        match doers {
            Doers::All => &self.stands,
            Doers::Listed(ids) | Doers::Able(ids) => ids,
        }
    }

    pub(super) fn leader(&mut self, clause: &Clause) -> Option<UnitId> {
        self.own(clause.subject.first()?).into_iter().flatten().next()
    }

    /// The units that an order could be aimed at, the nearest first.
    pub(super) fn others(
        &mut self,
        clause: &Clause,
        act: Act,
        members: &[UnitId],
    ) -> Vec<Option<UnitId>> {
        let side = match act {
            Act::Join | Act::Follow => self.trial.side,
            Act::Charge | Act::Fire | Act::Skirmish => self.trial.side.enemy(),
            Act::Fight if self.is_written => self.trial.side.enemy(),
            _ => return vec![None],
        };
        let mut meanings = match &clause.object {
            None | Some(Term::Enemy) if self.is_written && side != self.trial.side => {
                return vec![None];
            }
            None => Vec::new(),
            Some(term) => self.units(term, side),
        };
        // "The chariots" are not the horsemen in a group of that name.
        let stands = self.names.stands(side);
        if meanings.first().is_some_and(|ids| ids.iter().all(|id| stands.contains(id))) {
            meanings.truncate(1);
        }
        let mut others = meanings.concat();
        if others.is_empty() {
            let is_like = |id: &UnitId| match clause.object {
                Some(Term::Ids(typed, _)) => typed.min(*id).through(typed.max(*id)).is_some(),
                _ => true,
            };
            others = stands.into_iter().filter(is_like).collect();
        }
        // An enemy general is reached through the unit that he is with.
        let counter =
            |id| self.position.counters.iter().find(|it| Some(it.hex) == self.position.hex_of(id));
        let is_named = matches!(clause.object, Some(Term::Name(_)));
        let others =
            others.into_iter().map(|id| counter(id).filter(|_| is_named).map_or(id, |it| it.id));
        let hexes = members.iter().filter_map(|&id| self.position.hex_of(id)).collect_vec();
        let distance = |id: &UnitId| {
            self.position.hex_of(*id).and_then(|hex| hexes.iter().map(|it| it.distance(hex)).min())
        };
        others.unique().sorted_by_cached_key(distance).map(Some).collect()
    }
}
