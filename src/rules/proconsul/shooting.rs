//! 6.0 and 6.5: who can shoot at whom, and the shot from order to outcome.

use serde::{Deserialize, Serialize};

use super::Category::*;
use super::context::Context;
use super::field::Field;
use super::firing::{Fire, Protection, Trajectory};
use super::frame::{Flow, Procedure, Reply};
use super::morale::most_loss_to_fire;
use super::opportunity::Watch;
use super::stand::Progress;
use super::{Drill, IllegalOrder, MovingPenalty, Stand, Weapon, terrain};
use crate::board::{Terrain, UnitId};
use crate::hex::{Direction, Hex};
use crate::rules::{Answer, Cause, Decision, Event, FireKind, Tally, Threat, Volley};

impl Field {
    /// Checks an order to fire, in the stand's own turn.
    pub fn plan_fire(
        &self,
        firer: &Stand,
        target: &Stand,
        then_move: bool,
    ) -> Result<Fire, IllegalOrder> {
        if firer.troops.missile.is_none() {
            let has_pilum = firer.troops.is_legionary();
            return Err(if has_pilum {
                IllegalOrder::PilumAtContact
            } else {
                IllegalOrder::NoMissiles
            });
        } else if matches!(firer.progress, Progress::Fired | Progress::FiredOnTheMove) {
            return Err(IllegalOrder::HasFired);
        }
        self.check_unfinished(firer)?;
        if firer.category() == Artillery && (then_move || firer.moves > 0) {
            return Err(IllegalOrder::ArtilleryMoves);
        } else if then_move && firer.moves > 0 {
            return Err(IllegalOrder::MovedBeforeFiring);
        } else if !then_move && self.must_advance_off_opportunity(firer) {
            return Err(IllegalOrder::MustAdvance);
        } else if !then_move {
            self.check_stay(firer)?;
        }
        self.aim(firer, target, firer.moves + u8::from(then_move))
    }

    /// Checks range, arc and sight for a shot that is to count `moves` against it.
    pub fn aim(&self, firer: &Stand, target: &Stand, moves: u8) -> Result<Fire, IllegalOrder> {
        let missile = firer.troops.missile.ok_or(IllegalOrder::NoMissiles)?;
        if target.side() == firer.side() {
            return Err(IllegalOrder::Friend(target.id));
        } else if self.in_melee(firer.id) {
            return Err(IllegalOrder::FiringFromMelee);
        } else if self.in_melee(target.id) {
            return Err(IllegalOrder::FiringIntoMelee(target.id));
        }
        let range = firer.hex().distance(target.hex());
        let range_factor = missile
            .factor(range)
            .ok_or(IllegalOrder::OutOfRange { range, reach: missile.reach() })?;
        if !self.in_arc(firer, target.hex()) {
            return Err(IllegalOrder::OutOfArc(target.id));
        }
        let is_foot_bowman = firer.category().is_foot() && missile.weapon == Weapon::Bow;
        let pays =
            self.scenario.special.moving_penalty == MovingPenalty::Everyone || is_foot_bowman;
        let fire = Fire {
            firer: firer.category(),
            strength: firer.strength(),
            range_factor,
            moves: if pays { moves } else { 0 },
            disordered: firer.disordered,
            from_village: self.terrain(firer.hex()) == Terrain::Village,
            trajectory: self.trajectory(firer, target)?,
            target: target.category(),
            protection: self.protection(target, firer.hex()),
            target_evades: false,
            special: self.scenario.special.terms(firer, |rule| rule.fire),
        };
        if fire.pool().dice() == 0 { Err(IllegalOrder::NoDice) } else { Ok(fire) }
    }

    pub fn most_loss_to_fire(&self, kind: FireKind, firer: &Stand, target: &Stand) -> u8 {
        self.loss_cap(target).min(most_loss_to_fire(kind, firer.category()))
    }

    fn in_arc(&self, firer: &Stand, hex: Hex) -> bool {
        match firer.category() {
            _ if self.is_garrison(firer) || self.terrain(firer.hex()) == Terrain::Village => true,
            LightChariot | Elephant => true,
            LightCavalry if firer.troops.weapon() == Some(Weapon::Bow) => true,
            Artillery => firer.pose.in_narrow_arc(hex),
            _ => firer.pose.in_wide_arc(hex),
        }
    }

    fn trajectory(&self, firer: &Stand, target: &Stand) -> Result<Trajectory, IllegalOrder> {
        let blocks =
            |stand: &Stand| !matches!(stand.category(), Skirmishers | LightCavalry | Artillery);
        let own_ranks = |stand: &Stand| {
            stand.side() == firer.side()
                && (stand.troops.drill.is_some() || stand.category() == Auxiliary)
        };
        let (from, to) = (firer.hex(), target.hex());
        if self.can_see(from, to, blocks) {
            Ok(Trajectory::Direct)
        } else if !self.can_see(from, to, |_| false) {
            Err(IllegalOrder::OutOfSight(target.id))
        } else if self.strongpoint(from).is_some_and(|point| point.overhead) {
            Ok(Trajectory::Direct)
        } else if firer.troops.weapon() != Some(Weapon::Bow) {
            Err(IllegalOrder::StandsInTheWay)
        } else if firer.troops.drill == Some(Drill::RomanArcher)
            && self.can_see(from, to, |stand| blocks(stand) && !own_ranks(stand))
        {
            Ok(Trajectory::OverOwnRanks)
        } else {
            Ok(Trajectory::Overhead)
        }
    }

    /// Defences protect from a shot that comes in over their hexside.
    fn protection(&self, target: &Stand, firer: Hex) -> Protection {
        let hex = target.hex();
        let towards_firer =
            |side: &Direction| hex.step(*side).distance(firer) < hex.distance(firer);
        let mut sides = Direction::ALL.into_iter().filter(towards_firer);
        if sides.any(|side| self.board().is_defended(hex, side)) {
            Protection::Defences
        } else if terrain::is_cover(self.terrain(hex))
            || self.strongpoint(hex).is_some_and(|point| point.cover)
        {
            Protection::Cover
        } else {
            Protection::Open
        }
    }
}

impl Context<'_> {
    /// Throws one volley from `firers` and takes the target's morale test.
    pub fn volley(&mut self, kind: FireKind, firers: &[Stand], target: UnitId, pool: Tally) {
        let (Some(firer), Some(stand)) = (firers.first(), self.field.stand(target)) else { return };
        if pool.dice() == 0 {
            return;
        }
        let volley = Volley::throw(pool, self.dice);
        let morale = self.field.morale(&stand);
        let test = morale.test(volley.hits, self.dice);
        let units = firers.iter().map(|firer| firer.id).collect();
        self.emit(Event::Fired { kind, units, from: firer.hex(), target, to: stand.hex(), volley });
        if let Some(test) = test {
            let most = self.field.most_loss_to_fire(kind, firer, &stand);
            let lost = morale.strength_lost(Some(test.morale_loss), most);
            self.emit(Event::Morale { unit: target, test });
            self.lose(target, lost, Cause::Fire, Some(firer.id));
            self.disorder(target, Cause::Fire);
        }
    }
}

/// An ordered shot. The target may evade it (4.0) or, on opportunity, answer it (5.0).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Shooting {
    firer: UnitId,
    target: UnitId,
    then_move: bool,
    /// Set once the shot is taken.
    watch: Option<Watch>,
}

impl Shooting {
    pub const fn new(firer: UnitId, target: UnitId, then_move: bool) -> Self {
        Self { firer, target, then_move, watch: None }
    }

    fn shoot(&self, context: &mut Context, refuge: Option<Hex>) -> Option<()> {
        let (firer, target) = (context.field.stand(self.firer)?, context.field.stand(self.target)?);
        let fire =
            context.field.aim(&firer, &target, firer.moves + u8::from(self.then_move)).ok()?;
        let progress = if self.then_move { Progress::FiredOnTheMove } else { Progress::Fired };
        context
            .change(firer.id, |stand| (stand.progress, stand.on_opportunity) = (progress, false));
        let pool = Fire { target_evades: refuge.is_some(), ..fire }.pool();
        context.volley(FireKind::Ordered, &[firer], target.id, pool);
        context.evade(target.id, firer.id, refuge?);
        Some(())
    }

    fn provokes(&self) -> impl Fn(&Stand, &Stand) -> bool + use<> {
        let target = self.target;
        move |watcher, firer| watcher.id == target && watcher.pose.in_wide_arc(firer.hex())
    }
}

impl Procedure<Field> for Shooting {
    fn question(&self, field: &Field) -> Option<Decision> {
        if let Some(watch) = &self.watch {
            return watch.question(field, &[self.firer], self.provokes(), false);
        }
        let (firer, target) = (field.stand(self.firer)?, field.stand(self.target)?);
        let from_the_front = target.pose.in_wide_arc(firer.hex());
        from_the_front.then(|| field.evasion_question(&target, &firer, Threat::Fire))?
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let asked = self.question(context.field);
        match (&mut self.watch, reply.map(|reply| reply.answer)) {
            (None, answer) => {
                self.shoot(context, answer.and_then(Answer::hex));
                self.watch = Some(Watch::default());
                Flow::Continue
            }
            (Some(watch), Some(answer)) => {
                watch.react(context, asked, answer);
                Flow::Continue
            }
            (Some(watch), None) => {
                watch.fight(context);
                Flow::Done
            }
        }
    }
}
