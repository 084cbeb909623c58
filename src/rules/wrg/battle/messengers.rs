//! Change of Orders: by messenger, by signal, or by the general's own voice.

use serde::{Deserialize, Serialize};

use super::field::Field;
use super::general::{GALLOP, TROT};
use super::scale::within;
use super::staff::{Despatch, Errand, Formation, Goal, Papers};
use super::{Context, Unit};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Directive, Instruction, Order, Verb, Written};

const SIGNAL_RANGE: u16 = within(25);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Messenger {
    pub despatch: Despatch,
    /// `None` while his order is being dictated.
    pub hex: Option<Hex>,
    pub has_galloped: bool,
}

impl Field {
    /// Whether an order written now takes effect at once.
    pub fn needs_no_messenger(&self, unit: &Unit) -> bool {
        self.is_briefing(unit.side()) || unit.is_heedful || self.has_general(unit)
    }

    /// The periods of riding from one hex to another, at the least one.
    fn periods_to_ride(&self, side: Side, from: Hex, to: Hex, has_galloped: bool) -> Option<u16> {
        let route = self.rider_route(side, from, to)?;
        let (mut periods, mut left) = (0, &route[..]);
        while periods == 0 || !left.is_empty() {
            let pace = if periods == 0 && !has_galloped { GALLOP } else { TROT };
            left = &left[Self::ridden(left, pace)..];
            periods += 1;
        }
        Some(periods)
    }

    /// The period from which a unit that stayed where it is would obey an order written now.
    pub fn reached_in(&self, unit: &Unit) -> Option<u16> {
        let general = &self.generals[unit.side()];
        let draft = &self.staffs[unit.side()].draft;
        let joins = draft.contains(&(general.id, Verb::Join(unit.id)))
            && general.hex.is_some_and(|hex| hex.distance(unit.hex()) <= 1);
        if joins || self.needs_no_messenger(unit) {
            return Some(self.period);
        }
        Some(self.period + 1 + self.periods_to_ride(unit.side(), general.hex?, unit.hex(), false)?)
    }

    /// The last order sent to a unit, and the period from which it should apply.
    pub fn coming(&self, unit: &Unit) -> Option<(Instruction, u16)> {
        let mut messengers = self.staffs[unit.side()].messengers.iter();
        let last = messengers.rfind(|it| it.despatch.unit == unit.id)?;
        let ride = self.periods_to_ride(unit.side(), last.hex?, unit.hex(), last.has_galloped);
        Some((last.despatch.instruction, self.period + ride.unwrap_or(1)))
    }

    /// Any older order that is still on its way is now out of date.
    fn deliver(&mut self, unit: &Unit, despatch: Despatch, obeyed: u16) {
        let brief = self.brief_mut(unit);
        brief.order = Some(Instruction { signal: None, ..despatch.instruction });
        (brief.is_halted, brief.facing) = (false, None);
        let staff = &mut self.staffs[unit.side()];
        staff
            .messengers
            .retain(|it| it.despatch.unit != unit.id || it.despatch.line > despatch.line);
        if let Some(line) = staff.book.get_mut(despatch.line) {
            line.obeyed.get_or_insert(obeyed);
        }
    }

    fn issue_to(&mut self, unit: &Unit, verb: Verb, line: usize) {
        let Some(instruction) = verb.instruction() else {
            let brief = self.brief_mut(unit);
            return match verb {
                Verb::Face(facing) => (brief.is_halted, brief.facing) = (true, Some(facing)),
                Verb::Written(Directive::Halt) => brief.is_halted = true,
                Verb::Written(Directive::Resume) => (brief.is_halted, brief.facing) = (false, None),
                Verb::Written(Directive::Ranks(n)) => brief.formation = Some(Formation::Ranks(n)),
                Verb::Written(Directive::Square) => {
                    (brief.is_halted, brief.formation) = (true, Some(Formation::Square));
                }
                Verb::Written(Directive::BreakOff) => brief.breaks_off = true,
                Verb::Written(Directive::Test) => brief.wants_test = true,
                _ => {}
            };
        };
        let despatch = Despatch { unit: unit.id, instruction, line };
        if instruction.signal.is_some() {
            self.staffs[unit.side()].signals.push(despatch);
        } else if self.needs_no_messenger(unit) {
            self.deliver(unit, despatch, self.period);
        } else {
            let messenger = Messenger { despatch, hex: None, has_galloped: false };
            self.staffs[unit.side()].messengers.push(messenger);
        }
    }

    /// After all have moved. What arrives now is digested by the start of the next period.
    pub fn carry_orders(&mut self, side: Side) {
        let (general, next) = (self.generals[side], self.period + 1);
        let mut arrived = Vec::new();
        for mut messenger in std::mem::take(&mut self.staffs[side].messengers) {
            let Some(unit) = self.unit(messenger.despatch.unit) else { continue };
            if let Some(from) = messenger.hex {
                let route = self.rider_route(side, from, unit.hex()).unwrap_or_default();
                let pace = if messenger.has_galloped { TROT } else { GALLOP };
                let ridden = &route[..Self::ridden(&route, pace)];
                messenger.hex = Some(ridden.last().map_or(from, |step| step.0));
                messenger.has_galloped = true;
            }
            let is_there = messenger.hex == Some(unit.hex()) || general.with == Some(unit.id);
            messenger.hex = messenger.hex.or(general.hex);
            if is_there && !unit.is_routing() {
                arrived.push((unit, messenger.despatch));
            } else if messenger.hex.is_some() {
                self.staffs[side].messengers.push(messenger);
            }
        }
        let (shown, staff) = (std::mem::take(&mut self.staffs[side].shown), &self.staffs[side]);
        let signalled = shown.iter().flat_map(|&number| {
            staff.signals.iter().filter(move |it| it.instruction.signal == Some(number))
        });
        arrived.extend(signalled.filter_map(|&despatch| {
            let (unit, standard) = (self.unit(despatch.unit)?, general.hex?);
            let is_seen = standard.distance(unit.hex()) <= SIGNAL_RANGE
                && self.overlooks(standard, unit.hex());
            (is_seen && !unit.is_routing()).then_some((unit, despatch))
        }));
        for (unit, despatch) in arrived {
            self.deliver(&unit, despatch, next);
        }
    }
}

impl Context<'_> {
    /// When both sides are ready. The general comes first, since it matters whom he is with, and
    /// what a unit does of its own accord comes last, so that it can halt on a new order.
    pub fn issue_orders(&mut self, side: Side) {
        let (general, round) = (self.field.generals[side].id, self.field.period);
        let mut draft = std::mem::take(&mut self.field.staffs[side].draft);
        draft.sort_by_key(|&(id, verb)| (id != general, verb.instruction().is_none()));
        for (id, verb) in draft {
            let book = &mut self.field.staffs[side].book;
            let obeyed = (id == general || verb.instruction().is_none()).then_some(round);
            book.push(Written { round, order: Order::new([id], verb), obeyed });
            let line = book.len() - 1;
            match self.field.unit(id) {
                Some(unit) => self.field.issue_to(&unit, verb, line),
                None if id == general => self.issue_to_general(side, verb),
                None => {}
            }
        }
        self.field.staffs[side].papers = Papers::Kept;
        let ids: Vec<UnitId> = self.field.army(side).map(|unit| unit.id).collect();
        ids.into_iter().for_each(|id| self.change(id, |unit| unit.is_heedful = false));
    }

    fn issue_to_general(&mut self, side: Side, verb: Verb) {
        let goal = match verb {
            Verb::Written(Directive::Signal(number)) => {
                return self.field.staffs[side].shown.push(number);
            }
            Verb::Join(unit) => Some(Goal::Unit(unit)),
            Verb::To { hex, .. } => Some(Goal::Hex(hex)),
            _ => None,
        };
        self.send_general(side, goal.map(|goal| Errand { goal, has_galloped: false }));
    }
}
