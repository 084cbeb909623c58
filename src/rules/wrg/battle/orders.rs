//! Orders: the one check of what can be written.

use itertools::Itertools;

use super::field::Field;
use super::unit::Conduct;
use super::{Commander, Context, IllegalOrder, Unit};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::rules::engine::{Misplaced, Placement, plan_placement};
use crate::rules::{
    Bearing, Directive, Gait, Instruction, Order, Reaction, RuleError, SIGNALS, Task, Verb,
};

/// A legal order, worked out.
#[derive(Debug, Clone)]
pub enum Plan {
    Place(Placement),
    /// Before the battle, the general is put in this hex, and joins any unit there.
    Post(Side, Hex),
    /// Each unit's own share of the order.
    Write(Side, Vec<(UnitId, Verb)>),
}

fn require(holds: bool, illegal: IllegalOrder) -> Result<(), IllegalOrder> {
    holds.then_some(()).ok_or(illegal)
}

impl Field {
    pub fn plan(&self, side: Side, order: &Order) -> Result<Plan, RuleError> {
        let ids: Vec<UnitId> = order.units.iter().copied().unique().collect();
        for &id in &ids {
            self.hex_of(id).ok_or(RuleError::NoSuchUnit(id))?;
            if self.scenario.info.side_of(id) != Some(side) {
                return Err(RuleError::EnemyUnit(id));
            }
        }
        let illegal = |unit, why: IllegalOrder| RuleError::Illegal {
            unit,
            verb: order.verb,
            illegal: why.into(),
        };
        let (general, units) = (&self.generals[side], self.units.survivors(&ids));
        let Some(leader) = units.first() else {
            let id = *ids.first().ok_or(RuleError::NoUnits)?;
            return self.plan_for_general(general, order.verb).map_err(|why| illegal(id, why));
        };
        if ids.contains(&general.id) {
            return Err(illegal(general.id, IllegalOrder::NotForGenerals));
        } else if self.period == 0 {
            let placement = plan_placement(self, leader, &units, order.verb);
            return placement.map(Plan::Place).map_err(|(id, why)| illegal(id, why.into()));
        }
        let share = |unit: &Unit| {
            let verb = self.share_of(order.verb, unit, leader.hex());
            verb.map(|verb| (unit.id, verb)).map_err(|why| illegal(unit.id, why))
        };
        Ok(Plan::Write(side, units.iter().map(share).try_collect()?))
    }

    fn plan_for_general(&self, general: &Commander, verb: Verb) -> Result<Plan, IllegalOrder> {
        let side = general.group.side;
        let hex = match verb {
            Verb::To { hex, .. } => Some(self.check_place(hex)?),
            Verb::Join(id) => {
                let unit = self.unit(id).filter(|unit| unit.side() == side);
                Some(unit.ok_or(IllegalOrder::NotAFriend(id))?.hex())
            }
            _ if self.period == 0 => return Err(Misplaced::NotAPlacing.into()),
            Verb::Detach => {
                require(general.with.is_some(), IllegalOrder::NotAttached).map(|()| None)?
            }
            Verb::Written(Directive::Signal(number)) => {
                require((1..=SIGNALS).contains(&number), IllegalOrder::NoSuchSignal)?;
                require(self.arranged_signals(side).contains(&number), IllegalOrder::NotArranged)?;
                None
            }
            _ => return Err(IllegalOrder::NotForGenerals),
        };
        match hex.filter(|_| self.period == 0) {
            None => Ok(Plan::Write(side, vec![(general.id, verb)])),
            Some(hex) if general.hex == Some(hex) => Err(Misplaced::AlreadySo.into()),
            Some(hex) if self.scenario.info.armies[side].zone.contains(&hex) => {
                Ok(Plan::Post(side, hex))
            }
            Some(hex) => Err(Misplaced::OutsideZone(hex).into()),
        }
    }

    pub fn arranged_signals(&self, side: Side) -> Vec<u8> {
        let signals = self.staffs[side].signals.iter().filter_map(|it| it.instruction.signal);
        signals.sorted().dedup().collect()
    }

    fn check_place(&self, hex: Hex) -> Result<Hex, IllegalOrder> {
        require(self.board().contains(hex), IllegalOrder::OffTheBoard)?;
        require(!self.is_impassable(hex), IllegalOrder::Impassable(hex)).map(|()| hex)
    }

    /// A hex named is for the unit now at `leader`, and the others keep their places beside it.
    fn share_of(&self, verb: Verb, unit: &Unit, leader: Hex) -> Result<Verb, IllegalOrder> {
        require(!unit.has_quit, IllegalOrder::HasQuit)?;
        let Some(mut instruction) = verb.instruction() else {
            return self.check_option(unit, verb);
        };
        match &mut instruction.task {
            Task::To { hex, .. } | Task::Hold { hex: Some(hex), .. } => {
                *hex = unit.hex().slid(leader, *hex);
            }
            Task::Advance(bearing @ None) => *bearing = Some(Bearing::Corner(unit.pose.facing)),
            _ => {}
        }
        self.check_instruction(unit, instruction).map(|()| instruction.into())
    }

    fn check_instruction(&self, unit: &Unit, instruction: Instruction) -> Result<(), IllegalOrder> {
        let general = self.generals[unit.side()].hex;
        require(general.is_some() || self.needs_no_messenger(unit), IllegalOrder::NoGeneral)?;
        if let Some(number) = instruction.signal {
            require((1..=SIGNALS).contains(&number), IllegalOrder::NoSuchSignal)?;
            require(self.is_briefing(unit.side()), IllegalOrder::TooLateToArrange)?;
        }
        if let Some(hex) = instruction.task.place() {
            require(
                self.overlooks(unit.hex(), self.check_place(hex)?),
                IllegalOrder::PlaceUnseen(hex),
            )?;
        }
        if let Some(id) = instruction.task.enemy() {
            let hex = self.hex_of(id).ok_or(IllegalOrder::Gone(id))?;
            let enemy = self.unit(id).ok_or(IllegalOrder::GeneralAsTarget(id))?;
            require(enemy.side() != unit.side(), IllegalOrder::Friend(id))?;
            let mut eyes = [unit.hex()].into_iter().chain(general);
            require(eyes.any(|from| self.overlooks(from, hex)), IllegalOrder::EnemyUnseen(id))?;
        }
        match instruction.task {
            Task::Attack(_) => require(!unit.is_engine(), IllegalOrder::Engine),
            Task::Skirmish(_) => require(unit.can_skirmish(), IllegalOrder::NotSkirmishers),
            Task::Follow(id) => {
                self.hex_of(id).ok_or(IllegalOrder::Gone(id))?;
                let is_friend = self.scenario.info.side_of(id) == Some(unit.side());
                require(is_friend && id != unit.id, IllegalOrder::NotAFriend(id))
            }
            _ => Ok(()),
        }
    }

    /// What a unit may do of its own accord: Orders 1 and 4, and Reaction Test 1.
    fn check_option(&self, unit: &Unit, verb: Verb) -> Result<Verb, IllegalOrder> {
        let is_engaged = self.is_engaged(unit.id);
        let verb = match verb {
            Verb::Turn(hand) => Verb::Face(unit.pose.facing.turned(hand.corners())),
            Verb::TurnAbout => Verb::Face(unit.pose.facing.turned(3)),
            _ => verb,
        };
        let is_obedient = unit.conduct == Conduct::Obedient;
        let stands = is_obedient || unit.reaction() == Some(Reaction::Halt);
        let is_free = match verb {
            Verb::Face(_) => stands,
            Verb::Written(Directive::Halt) => is_obedient,
            Verb::Written(Directive::Resume) => {
                let drafted = &self.staffs[unit.side()].draft;
                let is_halted = self.brief(unit).is_halted
                    || drafted.contains(&(unit.id, Verb::Written(Directive::Halt)));
                return require(is_halted, IllegalOrder::NotHalted).map(|()| verb);
            }
            Verb::Written(Directive::Ranks(ranks)) => {
                let (fewest, most) = (unit.fewest_ranks(), unit.figures);
                require(
                    (fewest..=most).contains(&ranks.into()),
                    IllegalOrder::Ranks { fewest, most },
                )?;
                stands
            }
            Verb::Written(Directive::Square) => {
                require(unit.is_close_order_foot() && unit.figures >= 4, IllegalOrder::NoSquare)?;
                stands
            }
            Verb::Written(Directive::BreakOff) => {
                require(is_engaged, IllegalOrder::NotEngaged)?;
                return require(stands, IllegalOrder::Compelled).map(|()| verb);
            }
            Verb::Written(Directive::Test) => {
                is_obedient || matches!(unit.conduct, Conduct::Pursuing { .. })
            }
            Verb::Written(Directive::Signal(_)) | Verb::Join(_) | Verb::Detach => {
                return Err(IllegalOrder::OnlyForGenerals);
            }
            _ => return Err(IllegalOrder::NoSuchOrder),
        };
        require(!is_engaged, IllegalOrder::Engaged)?;
        require(is_free, IllegalOrder::Compelled).map(|()| verb)
    }
}

/// Orders on the same subject replace one another in a draft.
fn subject(verb: Verb) -> (u8, Option<u8>) {
    match (verb.instruction(), verb) {
        (Some(instruction), _) => (0, instruction.signal),
        (_, Verb::Join(_) | Verb::Detach) => (0, None),
        (_, Verb::Written(Directive::Ranks(_) | Directive::Square)) => (1, None),
        (_, Verb::Written(Directive::Test)) => (2, None),
        (_, Verb::Written(Directive::Signal(number))) => (3, Some(number)),
        _ => (4, None),
    }
}

impl Context<'_> {
    /// Writing tells nothing.
    pub fn carry_out(&mut self, plan: Plan) {
        match plan {
            Plan::Place(placement) => {
                for (id, pose) in placement {
                    let moves = self.field.hex_of(id) != Some(pose.hex);
                    self.shift(id, Gait::Deploy, moves.then_some(pose.hex).as_slice(), pose.facing);
                }
                self.field.attach_generals();
            }
            Plan::Post(side, hex) => {
                self.ride_to(side, hex);
                self.field.attach_generals();
            }
            Plan::Write(side, shares) => {
                let draft = &mut self.field.staffs[side].draft;
                for (unit, verb) in shares {
                    draft.retain(|&(id, old)| id != unit || subject(old) != subject(verb));
                    draft.push((unit, verb));
                }
            }
        }
    }
}
