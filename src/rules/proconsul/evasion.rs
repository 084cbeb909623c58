//! 4.0 and 10.6: light troops give way, and skirmishers who do not are ridden down.

use serde::{Deserialize, Serialize};

use super::Category::*;
use super::Stand;
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::trace;
use super::routes::Route;
use super::salvo::Salvo;
use crate::board::{Terrain, UnitId};
use crate::hex::{Aspect, Hex};
use crate::rules::{Answer, Cause, Decision, Gait, Question, Threat};

impl Field {
    fn refuges(&self, stand: &Stand) -> Vec<Route> {
        self.withdrawals(stand, &stand.pose.facing.sides(Aspect::Rear))
    }

    fn times_evaded(&self, stand: UnitId, enemy: UnitId) -> usize {
        self.evasions.iter().filter(|&&evasion| evasion == (stand, enemy)).count()
    }

    /// Whether and where `stand` evades `enemy`, if its kind and its state allow it at all.
    pub fn evasion_question(
        &self,
        stand: &Stand,
        enemy: &Stand,
        threat: Threat,
    ) -> Option<Decision> {
        let is_light = stand.category().moves_freely();
        let can_evade = (is_light
            || stand.category() == MediumCavalry && enemy.category().is_foot())
            && self.is_enemy_turn(stand.side())
            && !self.in_melee(stand.id)
            && !self.is_garrison(stand)
            && !(stand.disordered && self.times_evaded(stand.id, enemy.id) > 0);
        let refuges = can_evade.then(|| self.refuges(stand)).filter(|routes| !routes.is_empty())?;
        let mut answers: Vec<Answer> = refuges.iter().map(|route| Answer::Hex(route.hex)).collect();
        let would_run = is_light && threat != Threat::Fire;
        answers.insert(if would_run { answers.len() } else { 0 }, Answer::No);
        let question = Question::Evade { unit: stand.id, enemy: enemy.id, threat };
        Decision::new(stand.side(), question, answers)
    }

    pub fn leave_tracks(&mut self, stand: &Stand, hexes: &[Hex]) {
        if self.is_enemy_turn(stand.side().enemy()) {
            for &hex in [stand.hex()].iter().chain(hexes) {
                if !self.tracks.contains(&(stand.id, hex)) {
                    self.tracks.push((stand.id, hex));
                }
            }
        }
    }

    /// 4.0: whether `stand` cannot evade, because at no time in this turn has it seen the charger
    /// in front of its line.
    fn surprises(&self, charger: &Stand, stand: &Stand) -> bool {
        let origin = charger.charge.map_or(charger.hex(), |charge| charge.origin);
        let mut others = self.enemies_in_front(charger.side(), charger.pose);
        let is_incidental = others.any(|other| !other.category().moves_freely());
        let is_excused =
            stand.category().moves_freely() && (origin == charger.hex() || is_incidental);
        let tracks = self.tracks.iter().filter(|it| it.0 == charger.id).map(|it| it.1);
        let was_seen = tracks.chain([origin, charger.hex()]).any(|hex| {
            !stand.has_behind_its_line(hex) && self.can_see(stand.hex(), hex, |_| false)
        });
        !was_seen && self.terrain(stand.hex()) != Terrain::Village && !is_excused
    }
}

impl Context<'_> {
    /// Each evasion from the same enemy after the first is an extra move, with its order test.
    pub fn evade(&mut self, unit: UnitId, enemy: UnitId, hex: Hex) {
        let Some(stand) = self.field.stand(unit) else { return };
        let Some(route) = self.field.refuges(&stand).into_iter().find(|route| route.hex == hex)
        else {
            return;
        };
        let earlier = self.field.times_evaded(unit, enemy);
        self.field.evasions.push((unit, enemy));
        self.march(unit, Gait::Evade, &trace(stand.hex(), &route.path), stand.pose.facing);
        if let Some(stand) = self.field.stand(unit).filter(|stand| !stand.disordered)
            && let Some(extra_moves) = earlier.checked_sub(1)
        {
            let test =
                self.field.order_test(&stand, &[], extra_moves.try_into().unwrap_or(u8::MAX));
            self.test_extra_move(&[(stand, test)]);
        }
    }
}

/// Takes each enemy that a charge has reached, and settles whether it is there to be fought.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Screen {
    chargers: Vec<UnitId>,
    /// The stand that is pursued or opportunity-charged, and so cannot evade or fire.
    quarry: Option<UnitId>,
    settled: Vec<UnitId>,
}

/// An enemy that has been reached, and the charger that is worst for it.
struct Reached {
    stand: Stand,
    charger: Stand,
    overrun: bool,
    surprised: bool,
}

impl Screen {
    pub const fn new(chargers: Vec<UnitId>, quarry: Option<UnitId>) -> Self {
        Self { chargers, quarry, settled: Vec::new() }
    }

    fn next(&self, field: &Field) -> Option<Reached> {
        let chargers = field.survivors(&self.chargers);
        let mut reached = chargers.iter().flat_map(|it| field.enemies_in_front(it.side(), it.pose));
        let stand = *reached.find(|stand| !self.settled.contains(&stand.id))?;
        let upon_it = || chargers.iter().filter(|charger| charger.fronts(&stand));
        let charger = *upon_it().min_by_key(|charger| !field.overruns(charger, &stand))?;
        let surprised =
            self.quarry == Some(stand.id) || upon_it().any(|it| field.surprises(it, &stand));
        Some(Reached { stand, charger, overrun: field.overruns(&charger, &stand), surprised })
    }

    /// 6.2: skirmishers who are ridden down from the front throw first.
    fn last_volley(&self, field: &Field, reached: &Reached) -> Option<Salvo> {
        let Reached { stand, charger, overrun, .. } = reached;
        let can_fire = stand.troops.missile.is_some()
            && stand.fronts(charger)
            && self.quarry != Some(stand.id)
            && !(self.quarry.is_some() && field.beaten.contains(&stand.id))
            && !field.in_melee(stand.id);
        (*overrun && can_fire).then(|| Salvo::defensive(stand.id, charger.id))
    }

    /// The fire that the chargers will meet if no skirmishers evade.
    pub fn last_volleys(mut self, field: &Field) -> Vec<Salvo> {
        let mut salvos = Vec::new();
        while let Some(reached) = self.next(field) {
            self.settled.push(reached.stand.id);
            salvos.extend(self.last_volley(field, &reached));
        }
        salvos
    }
}

impl Procedure<Field> for Screen {
    fn question(&self, field: &Field) -> Option<Decision> {
        let reached = self.next(field).filter(|reached| !reached.surprised)?;
        let threat = if reached.overrun { Threat::Overrun } else { Threat::Charge };
        field.evasion_question(&reached.stand, &reached.charger, threat)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let Some(reached) = self.next(context.field) else { return Flow::Done };
        let (unit, charger) = (reached.stand.id, reached.charger.id);
        self.settled.push(unit);
        if let Some(hex) = reply.and_then(|reply| reply.answer.hex()) {
            context.evade(unit, charger, hex);
        } else if reached.overrun {
            if let Some(salvo) = self.last_volley(context.field, &reached) {
                salvo.loose(context);
            }
            if context.field.stand(charger).is_some() {
                context.destroy(unit, Cause::Overrun, Some(charger));
            }
        }
        Flow::Continue
    }
}
