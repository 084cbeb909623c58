//! The Imperator's plan for one activation: he plays it through in many ways, and takes the best.
//!
//! The evaluation allows for the enemy's reply. To play the reply too takes twice as long, and
//! chooses no better.

use std::rc::Rc;

use rand::SeedableRng;

use super::fitted::Fitted;
use super::search::{Belief, Search};
use super::survey::{Memory, Survey};
use super::trial::{Budget, Effort, Trial};
use super::weights::Weights;
use super::{AiRng, Skill};
use crate::board::Side;
use crate::rules::Battle;

/// A plan takes one option from each of these parts: the usual way, or one of two others.
const PARTS: [[fn(&mut Weights); 3]; 6] = [
    // Hold the ground, or press on.
    [|_| {}, |it| it.advance *= 0.1, |it| it.advance *= 4.0],
    // Make only the best charges, or doubtful ones too.
    [|_| {}, |it| it.ardour -= 0.4, |it| it.ardour += 0.3],
    // Keep out of the enemy's reach, or pay him no heed.
    [|_| {}, |it| it.caution *= 2.5, |it| it.caution *= 0.3],
    // Prepare the next attack, or not.
    [|_| {}, |it| it.menace *= 2.5, |it| it.menace *= 0.2],
    // Close the line, or let each unit go its own way.
    [|_| {}, |it| it.line *= 3.0, |it| (it.line, it.straggling) = (0.0, 0.0)],
    // Keep good order, or hurry.
    [|_| {}, |it| it.hurry += 0.5, |it| (it.hurry, it.disorder) = (0.0, 0.3 * it.disorder)],
];
/// Before any trial, the usual option of a part is believed to be a little the best.
const BELIEFS: [Belief; 3] =
    [Belief::new(0.0, 0.01), Belief::new(-0.002, 0.01), Belief::new(-0.002, 0.01)];
const LUCK: f64 = 0.04;

/// The weights by which to give this activation's orders.
pub fn plan(
    view: &Battle,
    side: Side,
    fitted: &Fitted,
    effort: Effort,
    memory: &Rc<Memory>,
    rng: &mut AiRng,
) -> Weights {
    let usual = Weights::of(Skill::Imperator, view.capabilities().sequence);
    let weights_of = |plan: &[usize]| {
        let mut weights = usual;
        PARTS.iter().zip(plan).for_each(|(part, &option)| part[option](&mut weights));
        weights
    };
    let mut search = Search { parts: vec![BELIEFS.into(); PARTS.len()], luck: LUCK };
    let budget = Budget::new(effort, view);
    search.run(rng, |plan, seed| {
        let (planned, mut trial) = (weights_of(plan), Trial::new(view, seed));
        memory.forget_worths();
        while trial.turns == 0
            && let Some(decision) = trial.battle.decisions().into_iter().next()
        {
            budget.spend()?;
            let weights = if decision.side == side { &planned } else { &usual };
            let survey = Survey::new(&trial.battle, decision.side, weights).remembering(memory);
            let (action, _) =
                survey.guided_by(&fitted.network).decide(&decision, &mut AiRng::seed_from_u64(0));
            trial.act(decision.side, &action)?;
        }
        Some(fitted.evaluation.merit(&trial.battle, side, memory))
    });
    memory.forget_worths();
    weights_of(&search.best_plan())
}
