//! 3.0 and 3.3: a move as it happens, hex by hex, under the eyes of the enemy.

use std::cmp::Reverse;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::contact::{Contact, Onset};
use super::context::Context;
use super::evasion::Screen;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::{Move, swerve, trace};
use super::opportunity::{Watch, approaches, charges_from_afar};
use super::pathfinding::Journey;
use super::routes::{Allowance, Body};
use super::stand::Progress;
use super::{Category, Stand, terrain};
use crate::board::{Terrain, UnitId};
use crate::hex::{Aspect, Direction, Facing, Hex, Pose};
use crate::rules::{Answer, Cause, Decision, Gait, Question};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Movement {
    /// Each stand, and where it set out from.
    units: Vec<(UnitId, Hex)>,
    /// The steps still to take.
    path: Vec<Direction>,
    facing: Facing,
    gait: Gait,
    strain: Option<Cause>,
    /// How far it may go in all, if the enemy gives way before it.
    mp: u8,
    /// The steps taken.
    walked: Vec<Direction>,
    /// Where the leader is to end each further move of the same order.
    onward: Vec<Pose>,
    /// The enemy named in the order.
    target: Option<UnitId>,
    watch: Watch,
    stage: Stage,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Stage {
    /// Those about to be charged can react before the first step.
    SettingOut,
    /// The last hop was this many steps.
    Underway(u8),
    /// The enemy in front has been given the chance to evade.
    InContact,
    /// The order test is taken, and any counter-charge fought.
    Ended,
}

/// 3.1: most stands cannot both turn and leave their hex, nor go two ways, in one move.
fn points_for_hexes(body: &Body, made: &Move) -> u8 {
    let (leader, facing) = (body.leader(), made.end.facing);
    let turns = leader.pose.facing.turns_to(facing);
    let is_forward = made.path.iter().all(|&side| facing.aspect(side) == Aspect::Front);
    match leader.category() {
        Category::Auxiliary => body.mp().saturating_sub(turns),
        category if category.moves_freely() || turns == 0 && is_forward => body.mp(),
        _ => 0,
    }
}

impl Movement {
    pub fn begin(context: &mut Context, body: &Body, journey: Journey, target: Option<UnitId>) {
        let mut moves = journey.into_iter();
        let Some(first) = moves.next() else { return };
        Self::set_out(context, body, &first, moves.map(|made| made.end).collect(), target);
    }

    fn set_out(
        context: &mut Context,
        body: &Body,
        made: &Move,
        onward: Vec<Pose>,
        target: Option<UnitId>,
    ) {
        for moved in body.moved_to(made.end).stands() {
            // Only skirmishers can walk out of a melee (10.6).
            context.field.disengage(moved.id);
            context.change(moved.id, |stand| {
                stand.moves = moved.moves;
                stand.on_opportunity = moved.on_opportunity && made.contacts == 0;
                stand.progress = match stand.progress {
                    Progress::FiredOnTheMove => Progress::Fired,
                    Progress::FailedToRally => Progress::FailedToRally,
                    _ => Progress::Underway,
                };
            });
        }
        context.call(Self {
            units: body.stands().iter().map(|stand| (stand.id, stand.hex())).collect(),
            path: made.path.to_vec(),
            facing: made.end.facing,
            gait: if made.contacts > 0 { Gait::Charge } else { Gait::Move },
            strain: made.strain,
            mp: points_for_hexes(body, made),
            walked: Vec::new(),
            onward,
            target,
            watch: Watch::default(),
            stage: Stage::SettingOut,
        });
    }

    fn ids(&self) -> Vec<UnitId> {
        self.units.iter().map(|&(unit, _)| unit).collect()
    }

    fn body(&self, field: &Field) -> Option<Body> {
        Body::of(field, &self.ids())
    }

    fn reaction(&self, field: &Field) -> Option<Decision> {
        if !field.stands.iter().any(|stand| stand.on_opportunity) {
            return None;
        }
        let provokes = |watcher: &Stand, mover: &Stand| match self.stage {
            Stage::Underway(steps) => {
                let back = self.walked.iter().rev().take(steps.into());
                let before = back.fold(mover.hex(), |hex, step| hex.step(step.opposite()));
                let has_struck = self.path.is_empty() && field.is_in_contact(mover);
                !has_struck && approaches(watcher, mover, before)
            }
            _ => {
                let end = trace(mover.hex(), &self.path).last().copied();
                end.is_some_and(|hex| {
                    charges_from_afar(watcher, mover, Pose::new(hex, self.facing))
                })
            }
        };
        // Before the last step into contact there is no later chance to wait for.
        let more = self.path.len() > usize::from(self.gait == Gait::Charge);
        self.watch.question(field, &self.ids(), provokes, more && self.watch.charges.is_empty())
    }

    /// Goes on to the next hexes where nobody has to share.
    fn hop(&mut self, context: &mut Context, body: &Body) {
        let is_clear =
            |hex| body.at(hex).all(|(_, hex)| context.field.bystander(body, hex).is_none());
        let hexes = trace(body.leader().hex(), &self.path);
        let steps = hexes.iter().position(|&hex| is_clear(hex)).map_or(hexes.len(), |at| at + 1);
        let hop: Vec<Direction> = self.path.drain(..steps).collect();
        context.advance(&body.ids(), self.gait, &hop, self.facing);
        let strain = self.strain.take();
        body.stands().iter().for_each(|stand| context.strain(stand, strain));
        self.walked.extend(hop);
        let hidden = context.field.off_map.hidden().to_vec();
        let has_found = context.discovers(body.leader().side());
        // A hidden friend who is pushed out of his hex may now be in the way.
        let movers = context.field.survivors(&self.ids());
        let ahead = movers.iter().flat_map(|stand| trace(stand.hex(), &self.path));
        let mut in_the_way = ahead.filter_map(|hex| context.field.stands.at(hex));
        if has_found || in_the_way.any(|stand| hidden.contains(&stand.id)) {
            self.onward.clear();
            if !std::mem::take(&mut self.path).is_empty() {
                self.gait = Gait::Move;
            }
        }
        self.watch.look_again();
        self.stage = Stage::Underway(steps as u8);
    }

    /// Marks the stands that have come to blows, and says whether any has.
    fn arrive(&self, context: &mut Context) -> bool {
        let is_charge = self.gait == Gait::Charge;
        for &(unit, origin) in self.units.iter().filter(|_| is_charge) {
            context.make_contact(unit, origin);
            if !self.path.is_empty() {
                context.keep_momentum(unit, origin);
            }
        }
        context.field.survivors(&self.ids()).iter().any(|stand| stand.charge.is_some())
    }

    /// 4.0 and 10.6: with the enemy gone from its front, it may use the rest of its move.
    fn follow_ups(&self, field: &Field) -> Vec<Move> {
        let is_free = |stand: &Stand| {
            let halted = terrain::going(field.terrain(stand.hex()), stand.category()).halts;
            !halted
                && !field.is_in_contact(stand)
                && !field.in_enemy_zone(stand.side(), stand.hex())
        };
        let left_village =
            self.units.iter().any(|&(_, hex)| field.terrain(hex) == Terrain::Village);
        let Some(body) =
            self.body(field).filter(|body| body.stands().iter().all(is_free) && !left_village)
        else {
            return Vec::new();
        };
        let (pose, walked) = (body.leader().pose, self.walked.len() as u8);
        let is_slowed = self.units.iter().any(|&(_, origin)| {
            let slows = |hex| terrain::going(field.terrain(hex), body.leader().category()).slows;
            trace(origin, &self.walked).into_iter().any(slows)
        });
        let mp = if is_slowed { self.mp.min(terrain::SLOW_MOVE) } else { self.mp };
        let mut moves =
            field.advances(&body, Allowance { walked, ..Allowance::of(mp.saturating_sub(walked)) });
        moves.sort_by_key(|made| {
            (made.disorders, Reverse(made.path.len()), swerve(pose, made.end.hex))
        });
        moves.into_iter().unique_by(|made| made.end).collect()
    }

    /// 3.3: the test comes after the move, and before any melee.
    fn end(&mut self, context: &mut Context) {
        let stands = context.field.survivors(&self.ids());
        let tests: Vec<_> = context.field.extra_move_tests(&stands).collect();
        context.test_extra_move(&tests);
        self.watch.fight(context);
        self.stage = Stage::Ended;
    }

    /// Fights, or makes the next move of the order if nothing has gone wrong.
    fn carry_on(&mut self, context: &mut Context) -> Option<()> {
        let body = self.body(context.field)?;
        if self.gait == Gait::Charge {
            let chargers = body.stands().iter().filter(|stand| stand.charge.is_some());
            let chargers = chargers.map(|stand| stand.id).collect();
            let onset = Onset::Charge(self.target);
            // A counter-charge has kept the enemy's light troops from their chance to evade.
            if self.watch.charges.is_empty() {
                context.call(Contact::new(chargers, onset));
            } else {
                Contact::begin(context, chargers, onset);
            }
            return None;
        }
        let (&next, onward) = self.onward.split_first()?;
        let is_whole = body.stands().len() == self.units.len() && self.watch.charges.is_empty();
        let can_move = body.stands().iter().all(|stand| context.field.check_move(stand).is_ok());
        let moves = (is_whole && can_move)
            .then(|| context.field.permitted_moves(&body, None, |end| end == next))?;
        let made = moves.moves.into_iter().min_by_key(|made| made.cost(body.leader().pose))?;
        Self::set_out(context, &body, &made, onward.to_vec(), self.target);
        Some(())
    }
}

impl Procedure<Field> for Movement {
    fn question(&self, field: &Field) -> Option<Decision> {
        match self.stage {
            Stage::SettingOut | Stage::Underway(_) => self.reaction(field),
            Stage::InContact => {
                let leader = *self.body(field)?.leader();
                let hexes: Vec<_> =
                    self.follow_ups(field).iter().map(|made| Answer::Hex(made.end.hex)).collect();
                let stay = (!hexes.is_empty()).then_some(Answer::No);
                // Pressing on alone is a choice, so the default is to stay in line.
                let question = Question::FollowUp { unit: leader.id };
                Decision::new(leader.side(), question, stay.into_iter().chain(hexes))
            }
            Stage::Ended => None,
        }
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let answer = reply.map(|reply| reply.answer);
        match (self.stage, answer, self.body(context.field)) {
            (Stage::SettingOut | Stage::Underway(_), Some(answer), _) => {
                let asked = self.reaction(context.field);
                self.watch.react(context, asked, answer);
            }
            (Stage::Ended, ..) => {
                self.carry_on(context);
                return Flow::Done;
            }
            (Stage::InContact, answer, _) => {
                let hex = answer.and_then(Answer::hex);
                let chosen = self
                    .follow_ups(context.field)
                    .into_iter()
                    .find(|made| Some(made.end.hex) == hex);
                let Some(made) = chosen else {
                    self.end(context);
                    return Flow::Continue;
                };
                context.end_charge(&self.ids());
                (self.path, self.stage) = (made.path.to_vec(), Stage::SettingOut);
            }
            (stage, None, Some(body))
                if self.watch.charges.is_empty()
                    && (stage == Stage::SettingOut || !self.path.is_empty()) =>
            {
                self.hop(context, &body);
            }
            _ => {
                if self.arrive(context) && self.watch.charges.is_empty() {
                    context.call(Screen::new(self.ids(), None));
                    self.stage = Stage::InContact;
                } else {
                    self.end(context);
                }
            }
        }
        Flow::Continue
    }
}
