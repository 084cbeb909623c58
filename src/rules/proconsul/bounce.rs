//! 11.1: cavalry that does not win breaks off.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::duty::must_bounce;
use super::field::{Field, Melee};
use super::frame::{Flow, Procedure, Reply};
use super::moves::trace;
use super::retreat::away_from;
use super::routes::Route;
use super::{Duty, Stand};
use crate::board::UnitId;
use crate::rules::{Answer, Cause, Decision, Gait, Question};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Bounce {
    unit: UnitId,
    enemy: UnitId,
    /// Those who come after it. Saves of format 1 have a frame for each instead.
    #[serde(default)]
    waiting: Option<Vec<UnitId>>,
}

impl Field {
    /// The stands of a drawn melee that must or may bounce.
    fn bouncers(&self, melee: &Melee) -> Vec<(UnitId, Duty)> {
        let Some(parties) = self.parties(melee.battle_stands, &melee.supports) else {
            return Vec::new();
        };
        let categories = parties.each_ref().map(|it| it.iter().map(Stand::category).collect());
        let duties = Duty::after_draw(&categories).into_iter();
        duties.map(|(slot, duty)| (slot.of(&parties).id, duty)).collect()
    }

    /// The battle stand that `unit` is fighting, or supporting a friend against.
    fn enemy_in_melee(&self, unit: UnitId) -> Option<UnitId> {
        let side = self.stand(unit)?.side();
        let leaders = self.survivors(&self.melee_of(unit)?.battle_stands);
        leaders.iter().find(|it| it.side() != side).map(|it| it.id)
    }

    /// 11.3: when a battle stand bounces, its first support that stays takes its place.
    fn hand_over_melee(&mut self, leaver: &Stand) -> Option<()> {
        let index = self.melees.iter().position(|it| it.battle_stands.contains(&leaver.id))?;
        let supports = self.survivors(&self.melees[index].supports);
        let heir = supports.iter().find(|it| it.side() == leaver.side())?;
        let stays = |it: &&Stand| it.id != heir.id && (it.side() == heir.side() || it.fronts(heir));
        let melee = &mut self.melees[index];
        melee.supports = supports.iter().filter(stays).map(|it| it.id).collect();
        melee.battle_stands =
            melee.battle_stands.map(|it| if it == leaver.id { heir.id } else { it });
        Some(())
    }
}

impl Bounce {
    /// After a draw of the melee in which `unit` is a battle stand.
    pub fn begin(context: &mut Context, unit: UnitId) {
        let bouncers = context.field.melee_of(unit).map(|melee| context.field.bouncers(melee));
        Self::call_next(context, bouncers.into_iter().flatten().map(|it| it.0));
    }

    fn call_next(context: &mut Context, mut waiting: impl Iterator<Item = UnitId>) {
        let next = waiting.find_map(|unit| Some((unit, context.field.enemy_in_melee(unit)?)));
        if let Some((unit, enemy)) = next {
            context.call(Self { unit, enemy, waiting: Some(waiting.collect()) });
        }
    }

    fn waiting(&self, field: &Field) -> Vec<UnitId> {
        // Format 1 left out heavy cavalry supports.
        self.waiting.clone().unwrap_or_else(|| {
            let melee = field.melees.iter().find(|it| it.battle_stands.contains(&self.unit));
            let is_left_out = |it: &Stand| {
                it.category() == super::Category::HeavyCavalry
                    && field.enemy_in_melee(it.id) == Some(self.enemy)
            };
            let supports = melee.into_iter().flat_map(|it| field.survivors(&it.supports));
            supports.filter(is_left_out).map(|it| it.id).collect()
        })
    }

    fn routes(&self, field: &Field) -> Option<(Stand, Vec<Route>)> {
        let (stand, enemy) = (field.stand(self.unit)?, field.stand(self.enemy)?);
        let can_go = field.in_melee(stand.id) && !field.is_garrison(&stand);
        can_go.then(|| (stand, field.withdrawals(&stand, &away_from(stand.pose, enemy.hex()))))
    }
}

impl Procedure<Field> for Bounce {
    fn question(&self, field: &Field) -> Option<Decision> {
        let (stand, mut routes) = self.routes(field).filter(|(_, routes)| !routes.is_empty())?;
        let has_duty = field.bouncers(field.melee_of(stand.id)?).iter().any(|it| it.0 == stand.id);
        routes.retain(|_| has_duty);
        let stay = (!has_duty || !must_bounce(stand.category())).then_some(Answer::No);
        let answers = stay.into_iter().chain(routes.iter().map(|route| Answer::Hex(route.hex)));
        let question = Question::Bounce { unit: self.unit, enemy: self.enemy };
        Decision::new(stand.side(), question, answers)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let (hex, waiting) = (reply.and_then(|it| it.answer.hex()), self.waiting(context.field));
        if let Some((stand, routes)) = self.routes(context.field)
            && let Some(route) = routes.iter().find(|route| Some(route.hex) == hex)
        {
            context.field.hand_over_melee(&stand);
            context.field.disengage(stand.id);
            let hexes = trace(stand.hex(), &route.path);
            context.shift(stand.id, Gait::Bounce, &hexes, stand.pose.facing);
            context.disorder(stand.id, Cause::Bounce);
        }
        Self::call_next(context, waiting.into_iter());
        Flow::Done
    }
}
