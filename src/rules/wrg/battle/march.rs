//! Movement: both sides at once, a hex at a time.
//!
//! A period is twelve impulses, and a unit may spend a twelfth of its move in each. All who are due
//! a step choose it from the same position, and only then are the steps taken.

use std::cmp::Ordering;

use super::charging::Charge;
use super::field::Field;
use super::going::{Compass, HEX};
use super::steering::{Aim, Course, Step};
use super::unit::Conduct;
use super::{Context, Unit};
use crate::board::UnitId;
use crate::hex::{Facing, Hex, Pose};
use crate::rules::{Cause, Event, Gait, TestTrigger};

const IMPULSES: u16 = 12;

/// One unit's move while it is being made.
#[derive(Debug, Clone)]
pub struct Mover {
    pub id: UnitId,
    pub course: Option<Course>,
    pub spent: u16,
    pub path: Vec<Hex>,
    start: Pose,
    /// What it was doing when its course was set.
    conduct: Conduct,
    has_stopped: bool,
}

impl Mover {
    const fn new(unit: &Unit, course: Option<Course>, spent: u16) -> Self {
        let (id, start, conduct) = (unit.id, unit.pose, unit.conduct);
        Self { id, course, spent, path: Vec::new(), start, conduct, has_stopped: false }
    }

    fn course(&self) -> Option<Course> {
        self.course.filter(|_| !self.has_stopped)
    }

    fn is_fleeing(&self) -> bool {
        matches!(self.course, Some(Course { aim: Aim::Flee { .. }, .. }))
    }
}

/// A step, and the place in the list of the mover who means to take it.
type Intent = (usize, Unit, Step);

pub struct March {
    pub movers: Vec<Mover>,
    compass: Compass,
    /// Those that have had their test for being charged.
    tested: Vec<UnitId>,
    moments: Vec<Field>,
}

impl Context<'_> {
    /// `evasions` pairs each evader with its attacker. Gives the moves made, and the field as it
    /// stood at the start and after each step.
    pub fn march(
        &mut self,
        charges: &[Charge],
        evasions: &[(UnitId, UnitId)],
        tested: Vec<UnitId>,
    ) -> (Vec<Mover>, Vec<Field>) {
        // A battle that was saved at the onset of a charge may still have these to make.
        self.change_formations();
        let compass = Compass::new(self.field.board());
        let mut march = March { movers: Vec::new(), compass, tested, moments: Vec::new() };
        for unit in self.field.all() {
            let charge = charges.iter().find(|charge| charge.unit == unit.id);
            let evasion = evasions.iter().find(|evasion| evasion.0 == unit.id);
            let course = match (charge, evasion.and_then(|it| self.field.unit(it.1))) {
                (Some(charge), _) => Some(charge.course(&unit)),
                (None, Some(attacker)) if self.field.waits_to_throw(&unit, &attacker) => {
                    march.tested.push(unit.id);
                    None
                }
                (None, Some(attacker)) => Some(Course::evading(&unit, attacker.hex())),
                (None, None) => self.field.course(&unit),
            };
            let spent = std::mem::take(&mut self.field.brief_mut(&unit).spent);
            march.movers.push(Mover::new(&unit, course, spent));
        }
        for mover in &march.movers {
            let gait = mover.course.map(|course| course.gait);
            let charge = gait.filter(|gait| matches!(gait, Gait::Charge | Gait::Countercharge));
            self.change(mover.id, |unit| (unit.lately.gait, unit.lately.hexes) = (charge, 0));
        }
        march.moments.push(self.field.clone());
        for impulse in 0..=IMPULSES {
            // A unit waits for a friend to clear its way, and goes round him only at the last.
            while march.advance(self, impulse, false)
                || impulse == IMPULSES && march.advance(self, impulse, true)
            {}
        }
        let moments = std::mem::take(&mut march.moments);
        (march.finish(self), moments)
    }

    /// Puts a unit somewhere, with the general if he is with it. It tells nothing.
    pub fn put(&mut self, unit: &Unit, pose: Pose) {
        self.change(unit.id, |unit| unit.pose = pose);
        if self.field.has_general(unit) {
            self.field.generals[unit.side()].hex = Some(pose.hex);
        }
    }

    /// Moves a unit through `hexes` to the last of them, which the caller has made sure is free.
    pub fn shift(&mut self, id: UnitId, gait: Gait, hexes: &[Hex], facing: Facing) {
        let Some(unit) = self.field.unit(id) else { return };
        self.put(&unit, Pose::new(hexes.last().copied().unwrap_or(unit.hex()), facing));
        self.emit_move(&unit, gait, hexes, facing);
    }
}

impl March {
    /// One step for everybody who is due one. Says whether anything came of it.
    fn advance(&mut self, context: &mut Context, impulse: u16, detours: bool) -> bool {
        self.change_courses(context.field);
        // Those who run are off at once: what matters is whether they end beyond reach.
        let mut intents = self.intents(context.field, IMPULSES, true, Mover::is_fleeing);
        if intents.is_empty() {
            self.make_contacts(context);
            intents = self.intents(context.field, impulse, detours, |mover| !mover.is_fleeing());
            if self.press(context.field, &mut intents) || self.test_the_charged(context, &intents) {
                return true;
            }
        }
        let steps = self.settle_clashes(context, intents);
        for (index, unit, step) in &steps {
            self.take(context, *index, unit, step);
        }
        let hidden = context.field.off_map.hidden().len();
        let finders = context.discover();
        for mover in self.movers.iter_mut().filter(|it| finders.contains(&it.id)) {
            mover.has_stopped |= !mover.is_fleeing();
        }
        for unit in
            context.field.units.iter().filter(|_| hidden > context.field.off_map.hidden().len())
        {
            if self.movers.iter().all(|mover| mover.id != unit.id) {
                self.movers.push(Mover::new(unit, None, 0));
            }
        }
        let swept = steps.iter().flat_map(|(_, unit, step)| context.field.swept_away(unit, step));
        let swept: Vec<(UnitId, UnitId)> = swept.collect();
        context.sweep_away(&swept);
        self.moments.extend((!steps.is_empty()).then(|| context.field.clone()));
        !steps.is_empty()
    }

    /// A test or a rout in the middle of the move gives a unit something else to do.
    fn change_courses(&mut self, field: &Field) {
        for mover in &mut self.movers {
            let Some(unit) = field.units.get(mover.id) else { continue };
            if unit.conduct != mover.conduct {
                let charge = field.urge(unit).filter(|_| mover.spent == 0);
                mover.course = charge.map(|it| it.course(unit)).or_else(|| field.course(unit));
                (mover.conduct, mover.has_stopped) = (unit.conduct, false);
            }
        }
    }

    fn intents(
        &self,
        field: &Field,
        impulse: u16,
        detours: bool,
        moves: impl Fn(&Mover) -> bool,
    ) -> Vec<Intent> {
        let intent = |(index, mover): (usize, &Mover)| {
            let course = mover.course().filter(|_| moves(mover))?;
            let affords = |cost| (mover.spent + cost) * IMPULSES <= course.allowance * impulse;
            let unit =
                field.unit(mover.id).filter(|it| affords(HEX) && !field.is_engaged(it.id))?;
            let mut step = field.step(&unit, course, mover.spent, &self.compass, detours)?;
            // Whatever the going, a unit that has done nothing else can go one hex.
            if mover.spent == 0 && step.hexes.len() <= 2 {
                step.cost = step.cost.min(course.allowance);
            }
            affords(step.cost).then_some((index, unit, step))
        };
        self.movers.iter().enumerate().filter_map(intent).collect()
    }

    fn make_contacts(&mut self, context: &mut Context) {
        let mut contacts = Vec::new();
        for mover in &mut self.movers {
            if let Some(Course { aim: Aim::Charge { target, facing }, .. }) = mover.course()
                && let Some(unit) = context.field.unit(mover.id)
                && unit.pose.facing == facing
                && let Some(&enemy) = (context.field.enemies_in_front(unit.side(), unit.pose))
                    .min_by_key(|enemy| {
                        (!context.field.has_fight(&unit, enemy), enemy.id != target)
                    })
            {
                mover.has_stopped = true;
                contacts.push((unit, enemy));
            }
        }
        contacts.iter().for_each(|(unit, enemy)| context.make_contact(unit, enemy));
    }

    /// Reaction Test 4: as the attacker starts on his charge bonus.
    fn test_the_charged(&mut self, context: &mut Context, intents: &[Intent]) -> bool {
        let mut charged: Vec<(UnitId, Vec<TestTrigger>)> = Vec::new();
        for (index, unit, step) in intents {
            let Some(target) = step.towards.and_then(|id| context.field.unit(id)) else { continue };
            let has_fled = self.movers.iter().any(|it| it.id == target.id && it.is_fleeing());
            if self.movers[*index].spent + step.cost > HEX * unit.pace()
                && !self.tested.contains(&target.id)
                && !context.field.is_past_testing(&target)
                && (!has_fled || target.is_falling_back())
            {
                self.tested.push(target.id);
                charged.push((target.id, vec![TestTrigger::ChargedBy(unit.id)]));
            }
        }
        context.react(&charged, context.field.period);
        !charged.is_empty()
    }

    /// Orders 7 and 8: light troops give way to those who would otherwise come into contact. If
    /// they have already run, a march stops and a charge catches them.
    fn press(&mut self, field: &Field, intents: &mut Vec<Intent>) -> bool {
        let mut has_pressed = false;
        for (_, unit, step) in &*intents {
            for mover in self.movers.iter_mut().filter(|it| step.presses.contains(&it.id)) {
                if let Some(screen) = field.units.get(mover.id).filter(|_| !mover.is_fleeing()) {
                    (mover.course, mover.spent) = (Some(Course::evading(screen, unit.hex())), 0);
                    (mover.has_stopped, has_pressed) = (false, true);
                }
            }
        }
        intents.retain(|(_, _, step)| step.presses.is_empty() || step.towards.is_some());
        has_pressed
    }

    /// Of two that want one hex, or would pass each other by, or would meet without both charging,
    /// one has to wait: a charge goes before a march, then the faster; between enemies who are
    /// equal, a die decides. One die serves for the whole field, so that lines stay straight.
    fn settle_clashes(&self, context: &mut Context, mut intents: Vec<Intent>) -> Vec<Intent> {
        let moving: Vec<Hex> = intents.iter().map(|intent| intent.1.hex()).collect();
        intents.retain(|(_, unit, step)| {
            step.hexes.is_empty() || !moving.contains(&step.end(unit).hex)
        });
        let urgency = |intent: &Intent| {
            let course = self.movers[intent.0].course;
            course.map(|it| (matches!(it.aim, Aim::Charge { .. }), it.allowance))
        };
        let mut upper_wins = None;
        for between_enemies in [false, true] {
            let mut waiting = Vec::new();
            for (at, a) in intents.iter().enumerate() {
                for b in &intents[at + 1..] {
                    let [to_a, to_b] = [a, b].map(|it| it.2.end(&it.1));
                    let both_go = !a.2.hexes.is_empty() && !b.2.hexes.is_empty();
                    let is_head_on = to_a.fronts(b.1.hex()) && to_b.fronts(a.1.hex());
                    let is_charge = [a, b].iter().all(|it| urgency(it).is_some_and(|it| it.0));
                    let would_touch = to_a.fronts(to_b.hex) || to_b.fronts(to_a.hex);
                    let is_barred = is_head_on || would_touch && !is_charge;
                    if !both_go
                        || (a.1.side() != b.1.side()) != between_enemies
                        || to_a.hex != to_b.hex && !(between_enemies && is_barred)
                        || !context.field.board().contains(to_a.hex)
                    {
                        continue;
                    }
                    let a_goes = match urgency(a).cmp(&urgency(b)) {
                        Ordering::Equal if between_enemies => {
                            *upper_wins.get_or_insert_with(|| context.race(&a.1, &b.1))
                                == (a.1.hex() < b.1.hex())
                        }
                        order => order.is_ge(),
                    };
                    waiting.push(if a_goes { b.0 } else { a.0 });
                }
            }
            intents.retain(|intent| !waiting.contains(&intent.0));
        }
        intents
    }

    fn take(&mut self, context: &mut Context, index: usize, unit: &Unit, step: &Step) {
        let (field, end) = (&*context.field, step.end(unit));
        let friends: Vec<Unit> =
            step.hexes.iter().filter_map(|&h| field.units.at(h)).copied().collect();
        let mover = &mut self.movers[index];
        let gait = mover.course.map_or(Gait::Move, |course| course.gait);
        mover.spent += step.cost;
        mover.path.extend(step.hexes.iter().filter(|&&hex| field.board().contains(hex)));
        if !field.board().contains(end.hex) {
            mover.has_stopped = true;
            let path = std::mem::take(&mut mover.path);
            context.tell_march(unit.id, mover.start, gait, path, end.facing);
            return context
                .leave(unit, end.facing.turned(if gait == Gait::Retire { 0 } else { 3 }));
        }
        context.put(unit, end);
        context.change(unit.id, |it| {
            it.in_square &= step.hexes.is_empty();
            (it.lately.gait, it.lately.hexes) = (Some(gait), mover.path.len() as u16);
        });
        if unit.conduct == Conduct::Obedient
            && gait == Gait::Move
            && context.field.pass_waypoint(unit.id)
        {
            let next = context.field.unit(unit.id).and_then(|it| context.field.course(&it));
            mover.has_stopped = next.is_none_or(|course| course.gait != gait);
            mover.course = next.filter(|_| !mover.has_stopped).or(mover.course);
        }
        if let Some(cause) = step.hindrance.filter(|_| !unit.is_light_infantry()) {
            context.shake(unit.id, cause, 1);
        }
        if end.facing != unit.pose.facing && unit.is_barbarian() {
            context.shake(unit.id, Cause::Turning, 1);
        }
        for friend in friends {
            if friend.hex() == end.hex {
                context.put(&friend, Pose { hex: unit.hex(), ..friend.pose });
                let movers = self.movers.iter_mut().filter(|mover| mover.id == friend.id);
                movers.for_each(|mover| mover.path.push(unit.hex()));
            } else if !unit.is_light_infantry() && (unit.is_routing() || !friend.is_light()) {
                context.shake(friend.id, Cause::PassedThrough, 1);
            }
        }
    }

    fn finish(mut self, context: &mut Context) -> Vec<Mover> {
        self.make_contacts(context);
        let gait = |mover: &Mover| mover.course.map_or(Gait::Displaced, |course| course.gait);
        let side = |mover: &Mover| context.field.scenario.info.side_of(mover.id);
        self.movers.sort_by_key(|mover| (!mover.is_fleeing(), side(mover), gait(mover) as u8));
        for mover in &self.movers {
            let Some(unit) = context.field.unit(mover.id) else { continue };
            let facing = match mover.course {
                Some(Course { aim: Aim::Flee { then: Some(facing), .. }, .. })
                    if !context.field.is_engaged(unit.id) && !context.field.is_caught(&unit) =>
                {
                    facing
                }
                _ => unit.pose.facing,
            };
            context.put(&unit, Pose { facing, ..unit.pose });
            context.tell_march(unit.id, mover.start, gait(mover), mover.path.clone(), facing);
        }
        self.movers
    }
}

impl Context<'_> {
    fn tell_march(
        &mut self,
        unit: UnitId,
        start: Pose,
        gait: Gait,
        hexes: Vec<Hex>,
        facing: Facing,
    ) {
        if !hexes.is_empty() || facing != start.facing {
            let path = [start.hex].into_iter().chain(hexes).collect();
            self.emit(Event::Moved { unit, gait, path, facing });
        }
    }

    /// Whether the one nearer the top of the map is the quicker, as it is on a low die.
    fn race(&mut self, a: &Unit, b: &Unit) -> bool {
        let die = self.dice.throw();
        let a_wins = (die.pips() <= 3) == (a.hex() < b.hex());
        let [winner, loser] = if a_wins { [a.id, b.id] } else { [b.id, a.id] };
        self.emit(Event::Raced { winner, loser, die });
        die.pips() <= 3
    }
}
