//! 11.1: cavalry that does not win breaks off.

use serde::{Deserialize, Serialize};

use super::Category::{self, *};
use super::Stand;
use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::trace;
use super::retreat::away_from;
use super::routes::Route;
use crate::board::UnitId;
use crate::rules::{Answer, Cause, Decision, Gait, Question};

pub const fn must_bounce(category: Category) -> bool {
    matches!(category, LightCavalry | MediumCavalry | LightChariot)
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Bounce {
    unit: UnitId,
    enemy: UnitId,
}

impl Context<'_> {
    /// After a draw. The first battle stand to go ends the melee, so the attacker is taken first,
    /// and those who must go before those who may.
    pub fn bounce_from(&mut self, leaders: [Stand; 2], supports: &[Vec<UnitId>; 2]) {
        let against = |party: usize, unit| Bounce { unit, enemy: leaders[1 - party].id };
        for party in [0, 1] {
            let supports = self.field.survivors(&supports[party]);
            for support in supports.iter().filter(|stand| must_bounce(stand.category())) {
                self.call(against(party, support.id));
            }
        }
        for goes in [must_bounce, |category| category == HeavyCavalry] {
            for party in [0, 1].into_iter().filter(|&party| goes(leaders[party].category())) {
                self.call(against(party, leaders[party].id));
            }
        }
    }
}

impl Bounce {
    fn routes(&self, field: &Field) -> Option<(Stand, Vec<Route>)> {
        let (stand, enemy) = (field.stand(self.unit)?, field.stand(self.enemy)?);
        let can_go = field.in_melee(stand.id) && !field.is_garrison(&stand);
        can_go.then(|| (stand, field.withdrawals(&stand, &away_from(stand.pose, enemy.hex()))))
    }
}

impl Procedure<Field> for Bounce {
    fn question(&self, field: &Field) -> Option<Decision> {
        let (stand, routes) = self.routes(field).filter(|(_, routes)| !routes.is_empty())?;
        let stay = (!must_bounce(stand.category())).then_some(Answer::No);
        let answers = stay.into_iter().chain(routes.iter().map(|route| Answer::Hex(route.hex)));
        let question = Question::Bounce { unit: self.unit, enemy: self.enemy };
        Decision::new(stand.side(), question, answers)
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let hex = reply.and_then(|reply| reply.answer.hex());
        if let Some((stand, routes)) = self.routes(context.field)
            && let Some(route) = routes.iter().find(|route| Some(route.hex) == hex)
        {
            context.field.disengage(stand.id);
            context.shift(
                stand.id,
                Gait::Bounce,
                &trace(stand.hex(), &route.path),
                stand.pose.facing,
            );
            context.disorder(stand.id, Cause::Bounce);
        }
        Flow::Done
    }
}
