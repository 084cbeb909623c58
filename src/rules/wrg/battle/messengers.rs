//! Change of Orders: by messenger, by signal, or by the general's own voice.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::field::Field;
use super::lapse::Lapse;
use super::riding::{GALLOP, TROT};
use super::scale::within;
use super::staff::{Despatch, Formation, Goal, Papers};
use super::{Context, Unit};
use crate::board::{MessengerMarker, Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Directive, Event, Instruction, Order, Task, UnitChange, Verb, Written};

const SIGNAL_RANGE: u16 = within(25);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Messenger {
    pub despatch: Despatch,
    /// `None` until his order has been dictated.
    pub hex: Option<Hex>,
    pub has_galloped: bool,
    /// The lowest is dictated first. Those who carry one order have the same.
    #[serde(default)]
    pub turn: usize,
}

impl Field {
    /// Whether an order written now takes effect at once.
    pub fn needs_no_messenger(&self, unit: &Unit) -> bool {
        self.is_briefing(unit.side()) || unit.is_heedful || self.has_general(unit)
    }

    /// The same words to several units are one order, and so is a move that keeps their places.
    pub fn is_one_order(&self, a: (UnitId, Instruction), b: (UnitId, Instruction)) -> bool {
        let places = self.hex_of(a.0).zip(self.hex_of(b.0));
        a.1 == b.1 || places.is_some_and(|(from, to)| a.1.slid(from, to) == b.1)
    }

    /// The first unit's share of each different order.
    pub fn different_orders(
        &self,
        shares: impl Iterator<Item = (UnitId, Instruction)>,
    ) -> Vec<(UnitId, Instruction)> {
        let mut orders = Vec::new();
        for share in shares {
            if !orders.iter().any(|&known| self.is_one_order(known, share)) {
                orders.push(share);
            }
        }
        orders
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

    /// The turns of the orders that are still to be dictated, in order.
    fn undictated(&self, side: Side) -> Vec<usize> {
        let waiting = self.staffs[side].messengers.iter().filter(|it| it.hex.is_none());
        waiting.map(|it| it.turn).sorted().dedup().collect()
    }

    fn is_told_at_once(&self, unit: &Unit) -> bool {
        let general = &self.generals[unit.side()];
        let joins = self.staffs[unit.side()].draft.contains(&(general.id, Verb::Join(unit.id)))
            && general.hex.is_some_and(|hex| hex.distance(unit.hex()) <= 1);
        joins || self.needs_no_messenger(unit)
    }

    /// The period from which a unit that stayed where it is would obey the order that has been
    /// written for it, or else one written now.
    pub fn reached_in(&self, unit: &Unit) -> Option<u16> {
        let side = unit.side();
        if self.is_told_at_once(unit) {
            return Some(self.period);
        }
        let drafted = self.staffs[side].draft.iter().filter_map(|&(id, verb)| {
            self.units.get(id).filter(|it| !self.is_told_at_once(it))?;
            Some((id, verb.instruction()?))
        });
        let drafted = drafted.sorted_by_key(|it| it.1.when.is_some());
        let (own, orders) =
            (drafted.clone().find(|it| it.0 == unit.id), self.different_orders(drafted));
        let before =
            orders.iter().take_while(|&&it| own.is_none_or(|own| !self.is_one_order(it, own)));
        let dictating = (self.undictated(side).len() + before.count() + 1) as u16;
        let riding = self.periods_to_ride(side, self.generals[side].hex?, unit.hex(), false)?;
        Some(self.period + dictating + riding)
    }

    /// The last order sent to a unit, and the period from which it should apply.
    pub fn coming(&self, unit: &Unit) -> Option<(Instruction, u16)> {
        let side = unit.side();
        let last = self.staffs[side].messengers.iter().rfind(|it| it.despatch.unit == unit.id)?;
        let turns = self.undictated(side).into_iter();
        let dictating = turns.filter(|&turn| last.hex.is_none() && turn <= last.turn).count();
        let from = last.hex.or(self.generals[side].hex)?;
        let riding = self.periods_to_ride(side, from, unit.hex(), last.has_galloped);
        Some((last.despatch.instruction, self.period + dictating as u16 + riding.unwrap_or(1)))
    }

    /// Calls back the messengers of a unit's orders that are older than this one. An order with a
    /// condition leaves alone the one that is to be obeyed meanwhile.
    fn overtake(&mut self, side: Side, new: Despatch, also: impl Fn(&Messenger) -> bool) {
        let is_old = |it: &mut Messenger| {
            let old = it.despatch;
            let is_replaced = new.instruction.when.is_none() || old.instruction.when.is_some();
            old.unit == new.unit && old.line < new.line && is_replaced && also(it)
        };
        for old in Vec::from_iter(self.staffs[side].messengers.extract_if(.., is_old)) {
            self.lapse(new.unit, old.despatch.instruction, Lapse::Overtaken);
        }
    }

    fn deliver(&mut self, unit: &Unit, despatch: Despatch, obeyed: u16) {
        self.overtake(unit.side(), despatch, |_| true);
        let waiting = self.brief(unit).waiting;
        if despatch.instruction.when.is_some() {
            let instruction = Instruction { signal: None, ..despatch.instruction };
            let brief = self.brief_mut(unit);
            brief.waiting = Some(Despatch { instruction, ..despatch });
            brief.order.get_or_insert(Task::HOLD.into());
        } else {
            self.give(unit, despatch, obeyed);
        }
        match waiting.filter(|it| it.line != despatch.line) {
            Some(later) if later.line > despatch.line && despatch.instruction.signal.is_none() => {
                self.brief_mut(unit).waiting = waiting;
            }
            Some(old) => self.lapse(unit.id, old.instruction, Lapse::Overtaken),
            None => {}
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
                Verb::Written(Directive::Prefer(preference)) => brief.prefer(preference),
                _ => {}
            };
        };
        let (side, despatch) = (unit.side(), Despatch { unit: unit.id, instruction, line });
        if instruction.signal.is_some() {
            self.staffs[side].signals.push(despatch);
        } else if self.needs_no_messenger(unit) {
            self.deliver(unit, despatch, self.period);
        } else {
            self.overtake(side, despatch, |it| it.hex.is_none());
            let same = self.staffs[side].messengers.iter().find(|it| {
                let theirs = (it.despatch.unit, it.despatch.instruction);
                it.hex.is_none() && self.is_one_order(theirs, (unit.id, instruction))
            });
            let turn = same.map_or(line, |it| it.turn);
            let messenger = Messenger { despatch, hex: None, has_galloped: false, turn };
            self.staffs[side].messengers.push(messenger);
        }
    }

    /// After all have moved. One order is dictated in a period, and what arrives now is digested by
    /// the start of the next.
    pub fn carry_orders(&mut self, side: Side) {
        let (general, dictated) = (self.generals[side], self.undictated(side).first().copied());
        let mut arrived = Vec::new();
        for mut messenger in std::mem::take(&mut self.staffs[side].messengers) {
            let Despatch { unit: id, instruction, .. } = messenger.despatch;
            let Some(unit) = self.unit(id) else { continue };
            if let Some(from) = messenger.hex {
                let route = self.rider_route(side, from, unit.hex()).unwrap_or_default();
                let pace = if messenger.has_galloped { TROT } else { GALLOP };
                let ridden = &route[..Self::ridden(&route, pace)];
                messenger.hex = Some(ridden.last().map_or(from, |step| step.0));
                messenger.has_galloped = true;
            }
            let is_there = messenger.hex == Some(unit.hex()) || general.with == Some(unit.id);
            messenger.hex =
                messenger.hex.or(general.hex.filter(|_| dictated == Some(messenger.turn)));
            if is_there && !unit.is_routing() {
                arrived.push((unit, messenger.despatch));
            } else if messenger.hex.or(general.hex).is_some() {
                self.staffs[side].messengers.push(messenger);
            } else {
                self.lapse(id, instruction, Lapse::NoGeneral);
            }
        }
        arrived.extend(self.read_signals(side));
        for (unit, despatch) in arrived {
            self.deliver(&unit, despatch, self.period + 1);
        }
    }

    /// The units that see the signals shown this period, with what each means to them.
    fn read_signals(&mut self, side: Side) -> Vec<(Unit, Despatch)> {
        let (shown, mut read) = (std::mem::take(&mut self.staffs[side].shown), Vec::new());
        for (number, despatch) in
            shown.into_iter().cartesian_product(self.staffs[side].signals.clone())
        {
            let is_meant = despatch.instruction.signal == Some(number);
            let Some(unit) = self.unit(despatch.unit).filter(|_| is_meant) else { continue };
            let why = match self.generals[side].hex {
                None => Lapse::NoGeneral,
                Some(_) if unit.is_routing() => Lapse::Routing(unit.id),
                Some(standard)
                    if standard.distance(unit.hex()) <= SIGNAL_RANGE
                        && self.overlooks(standard, unit.hex()) =>
                {
                    read.push((unit, despatch));
                    continue;
                }
                Some(_) => Lapse::SignalUnseen,
            };
            self.lapse(unit.id, despatch.instruction, why);
        }
        read
    }

    /// Those who are ready to ride, or on their way. Their order here tells nothing.
    pub fn show_messengers(&mut self) {
        let riders = Side::BOTH.into_iter().flat_map(|side| {
            let hexes = self.staffs[side].messengers.iter().filter_map(|it| it.hex);
            hexes.sorted().map(move |hex| MessengerMarker { side, hex })
        });
        self.riders = riders.collect();
    }
}

impl Context<'_> {
    /// When both sides are ready. The general comes first, since it matters whom he is with, and
    /// what a unit does of its own accord comes last, so that it can halt on a new order.
    pub fn issue_orders(&mut self, side: Side) {
        let general = self.field.generals[side].id;
        self.field.staffs[side].lapsed.clear();
        let (mut orders, options): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.field.staffs[side].draft)
                .into_iter()
                .partition(|&(id, verb)| id == general || verb.instruction().is_some());
        orders.sort_by_key(|&(id, verb)| {
            (id != general, verb.instruction().is_some_and(|it| it.when.is_some()))
        });
        orders.into_iter().for_each(|(id, verb)| self.issue(side, id, verb));
        self.field.meet_conditions(side);
        options.into_iter().for_each(|(id, verb)| self.issue(side, id, verb));
        self.field.staffs[side].papers = Papers::Kept;
        let ids: Vec<UnitId> = self.field.army(side).map(|unit| unit.id).collect();
        ids.into_iter().for_each(|id| self.change(id, |unit| unit.is_heedful = false));
    }

    fn issue(&mut self, side: Side, id: UnitId, verb: Verb) {
        let (general, round) = (self.field.generals[side].id, self.field.period);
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

    fn issue_to_general(&mut self, side: Side, verb: Verb) {
        let goal = match verb {
            Verb::Written(Directive::Signal(number)) => {
                return self.field.staffs[side].shown.push(number);
            }
            Verb::Join(unit) => Some(Goal::Unit(unit)),
            Verb::To { hex, .. } => Some(Goal::Hex(hex)),
            _ => None,
        };
        self.send_general(side, goal);
    }

    /// Those whom the enemy came upon at any moment of the move. One who is still beside the general
    /// is safe with him.
    pub fn catch_messengers(&mut self, side: Side, moments: &[Field]) {
        for messenger in std::mem::take(&mut self.field.staffs[side].messengers) {
            let catch = |field: &Field| {
                let hex = messenger.hex.filter(|&hex| field.generals[side].hex != Some(hex))?;
                Some((field.catcher(side, hex)?.id, hex))
            };
            let Some((unit, hex)) = moments.iter().find_map(catch) else {
                self.field.staffs[side].messengers.push(messenger);
                continue;
            };
            let general = &mut self.field.generals[side];
            general.messengers_lost = general.messengers_lost.saturating_add(1);
            let Despatch { unit: meant_for, instruction, .. } = messenger.despatch;
            self.field.lapse(meant_for, instruction, Lapse::MessengerCaught);
            self.emit(Event::Befell { unit, fate: UnitChange::CatchesMessenger(hex) });
        }
    }
}
