//! Orders: the one check of what can be written.

use itertools::Itertools;

use super::field::Field;
use super::unit::Conduct;
use super::{Commander, Context, IllegalOrder, Unit};
use crate::board::{Side, UnitId};
use crate::hex::Hex;
use crate::rules::engine::{Misplaced, Placement, plan_placement};
use crate::rules::{
    Bearing, Condition, Directive, Fire, Gait, Instruction, Order, Preference, Reaction, RuleError,
    SIGNALS, Task, Verb,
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
        let ids = order.distinct_units();
        for &id in ids.iter() {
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
        let shares: Vec<_> = units.iter().map(share).try_collect()?;
        self.check_signals(side, &shares).map_err(|why| illegal(leader.id, why))?;
        Ok(Plan::Write(side, shares))
    }

    /// Change of Orders 2. One order may be for several units.
    fn check_signals(&self, side: Side, shares: &[(UnitId, Verb)]) -> Result<(), IllegalOrder> {
        let arranged = |&(id, verb): &(UnitId, Verb)| {
            Some((id, verb.instruction().filter(|it| it.signal.is_some())?))
        };
        let kept = self.staffs[side]
            .draft
            .iter()
            .filter(|&&old| !shares.iter().any(|&it| replaces(it, old)));
        let orders = self.different_orders(kept.chain(shares).filter_map(arranged));
        let is_arranging = shares.iter().any(|share| arranged(share).is_some());
        require(!is_arranging || orders.len() <= SIGNALS.into(), IllegalOrder::TooManyArranged)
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
        let Some(mut instruction) = verb.instruction().map(|it| it.slid(leader, unit.hex())) else {
            return self.check_option(unit, verb);
        };
        if let Task::Advance(bearing @ None) = &mut instruction.task {
            *bearing = Some(Bearing::Corner(unit.pose.facing));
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
        for hex in instruction.via.into_iter().chain(instruction.task.place()) {
            require(
                self.overlooks(unit.hex(), self.check_place(hex)?),
                IllegalOrder::PlaceUnseen(hex),
            )?;
        }
        if let Some(id) = instruction.task.enemy() {
            let hex = self.check_enemy(unit, id)?;
            let is_alone = self.general(id).is_none_or(|it| self.is_alone(it));
            require(is_alone, IllegalOrder::GeneralAsTarget(id))?;
            let mut eyes = [unit.hex()].into_iter().chain(general);
            require(eyes.any(|from| self.overlooks(from, hex)), IllegalOrder::EnemyUnseen(id))?;
        }
        require(instruction.pace != Some(0), IllegalOrder::NoDistance)?;
        instruction.when.map_or(Ok(()), |condition| self.check_condition(condition))?;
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

    fn check_enemy(&self, unit: &Unit, id: UnitId) -> Result<Hex, IllegalOrder> {
        let hex = self.hex_of(id).ok_or(IllegalOrder::Gone(id))?;
        let is_enemy = self.scenario.info.side_of(id) != Some(unit.side());
        require(is_enemy, IllegalOrder::Friend(id)).map(|()| hex)
    }

    fn check_condition(&self, condition: Condition) -> Result<(), IllegalOrder> {
        match condition {
            Condition::EnemyWithin(hexes) => require(hexes > 0, IllegalOrder::NoDistance),
            Condition::Fights(id) => {
                self.hex_of(id).ok_or(IllegalOrder::Gone(id))?;
                require(self.general(id).is_none(), IllegalOrder::GeneralInCondition(id))
            }
            Condition::Period(period) => {
                let is_in_time =
                    self.scenario.info.round_limit.is_none_or(|it| it >= period.into());
                require(is_in_time, IllegalOrder::AfterTheEnd(period))
            }
        }
    }

    fn check_preference(&self, unit: &Unit, preference: Preference) -> Result<(), IllegalOrder> {
        match preference {
            Preference::Fire(_) if unit.troops.missile.is_none() => Err(IllegalOrder::NoMissiles),
            Preference::Fire(Fire::At(id)) => {
                self.check_enemy(unit, id)?;
                let is_exposed = self.general(id).is_none_or(|it| self.can_be_picked_out(it));
                require(is_exposed, IllegalOrder::GeneralSheltered(id))
            }
            Preference::FollowUp(_) => require(unit.is_infantry(), IllegalOrder::NotInfantry),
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
            Verb::Written(Directive::Prefer(preference)) => {
                return self.check_preference(unit, preference).map(|()| verb);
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

#[derive(PartialEq, Eq)]
enum Subject {
    /// Each signal has its own, and so has an order that waits for a condition.
    Task {
        signal: Option<u8>,
        waits: bool,
    },
    Formation,
    Test,
    Signal(u8),
    Preference(std::mem::Discriminant<Preference>),
    Timing,
}

/// A unit's orders on the same subject replace one another in a draft.
fn replaces(new: (UnitId, Verb), old: (UnitId, Verb)) -> bool {
    let subject = |verb: Verb| match (verb.instruction(), verb) {
        (Some(it), _) => Subject::Task { signal: it.signal, waits: it.when.is_some() },
        (_, Verb::Join(_) | Verb::Detach) => Subject::Task { signal: None, waits: false },
        (_, Verb::Written(Directive::Ranks(_) | Directive::Square)) => Subject::Formation,
        (_, Verb::Written(Directive::Test)) => Subject::Test,
        (_, Verb::Written(Directive::Signal(number))) => Subject::Signal(number),
        (_, Verb::Written(Directive::Prefer(it))) => {
            Subject::Preference(std::mem::discriminant(&it))
        }
        _ => Subject::Timing,
    };
    new.0 == old.0 && subject(new.1) == subject(old.1)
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
                // An umpire may have put an enemy, or his general, in the zone.
                self.chase_generals();
                self.field.attach_generals();
            }
            Plan::Post(side, hex) => {
                self.ride_to(side, hex);
                self.chase_generals();
                self.field.attach_generals();
            }
            Plan::Write(side, shares) => {
                let draft = &mut self.field.staffs[side].draft;
                for (unit, verb) in shares {
                    draft.retain(|&old| !replaces((unit, verb), old));
                    draft.push((unit, verb));
                }
            }
        }
    }
}
