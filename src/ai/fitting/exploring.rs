//! A battle in which the Imperator picks among his candidates by chance, to learn from.

use std::rc::Rc;

use rand::{Rng, RngExt, SeedableRng};

use super::gains::Gains;
use super::prospects::Prospect;
use crate::ai::candidates::Candidate;
use crate::ai::fitted::Fitted;
use crate::ai::network::Network;
use crate::ai::playout::MAX_ROUNDS;
use crate::ai::reason::Reason;
use crate::ai::survey::{Memory, Survey};
use crate::ai::trial::QuickDice;
use crate::ai::weights::Weights;
use crate::ai::{AiRng, Planner, Player, Skill};
use crate::board::{PerSide, Side, UnitId};
use crate::hex::Hex;
use crate::rules::{Action, Battle, Decision, RuleError};

/// A candidate with less chance than this is left out of a sample, since it would teach nothing.
const LEAST_CHANCE: f32 = 0.002;

/// One decision, and what came of it.
pub struct Sample {
    /// The likeliest first.
    pub candidates: Vec<Possibility>,
    pub chosen: usize,
    /// In break points.
    pub gain: f32,
}

/// A candidate, as far as the network's training needs it.
pub struct Possibility {
    pub inputs: Vec<Vec<f32>>,
    pub chance: f32,
    /// What the network added to its value.
    pub correction: f32,
}

/// A sample whose gain is not yet known.
struct Pick {
    sample: Sample,
    side: Side,
    /// Where the units that it concerns are.
    hexes: Vec<Hex>,
    /// The number of actions before it.
    action: usize,
}

struct Explorer<'a> {
    fitted: &'a Fitted,
    memory: &'a Rc<Memory>,
    rng: AiRng,
    picks: Vec<Pick>,
}

/// What some battles have to teach.
#[derive(Default)]
pub struct Experience {
    pub samples: Vec<Sample>,
    pub prospects: Vec<Prospect>,
}

/// `promise` is the network that says what a position promises.
pub fn explore(
    mut battle: Battle,
    players: PerSide<Player>,
    fitted: &Fitted,
    promise: &Network,
    memory: &Rc<Memory>,
    seed: u64,
) -> Result<Experience, RuleError> {
    let mut rng = AiRng::seed_from_u64(seed);
    let mut dice = QuickDice::new(rng.next_u64());
    let mut explorer = Explorer { fitted, memory, rng, picks: Vec::new() };
    let mut planners = PerSide::from_fn(|side| Planner::on_trial(players[side], fitted, memory));
    memory.forget_worths();
    memory.resting.borrow_mut().clear();
    battle.begin(&mut dice);
    let mut gains = Gains::new(&battle, promise, memory);
    while let Some(decision) = battle.decisions().into_iter().next()
        && gains.round() <= MAX_ROUNDS
    {
        let side = decision.side;
        // Only a planner knows what to do with an ambush.
        let action =
            match players[side] == Player::IMPERATOR && battle.off_map().hidden().is_empty() {
                true => explorer.decide(&battle, &decision, gains.actions()),
                false => planners[side].choose(&battle, side, explorer.rng.next_u64()),
            };
        gains.act(&mut battle, side, &action, &mut dice)?;
    }
    let samples = explorer.picks.into_iter().map(|Pick { sample, side, hexes, action }| Sample {
        gain: gains.after(action, side, &hexes) as f32,
        ..sample
    });
    let samples = samples.collect();
    // What follows a position says little of it if one side is much the weaker player.
    let is_even = !players.0.contains(&Player::Simple);
    Ok(Experience { samples, prospects: if is_even { gains.into_prospects() } else { Vec::new() } })
}

impl Explorer<'_> {
    /// The units are those that he would order in earnest. When he would order none, each that has
    /// stood still is given its chance.
    fn decide(&mut self, battle: &Battle, decision: &Decision, actions: usize) -> Action {
        let (side, network) = (decision.side, &self.fitted.network);
        let weights = Weights::of(Skill::Imperator, battle.capabilities().sequence);
        let mut survey =
            Survey::new(battle, side, &weights).remembering(self.memory).guided_by(network);
        survey.trust = 1.0;
        let mut pick = |candidates: &[Candidate], ids: &[UnitId]| {
            let (chosen, sample) = draw(candidates, &mut self.rng)?;
            let hexes = ids.iter().filter_map(|&id| Some(survey.unit(id)?.hex())).collect();
            self.picks.extend(sample.map(|sample| Pick { sample, side, hexes, action: actions }));
            chosen.action.clone()
        };
        if !decision.question.takes_orders() {
            let candidates = survey.answer_candidates(network, decision);
            return pick(&candidates, decision.question.unit().as_slice())
                .unwrap_or_else(|| Action::Answer(survey.answer(decision).0));
        }
        loop {
            let (action, reason) = survey.decide(decision, &mut AiRng::seed_from_u64(0));
            let ids = match (&action, reason) {
                (_, Reason::NothingMore | Reason::StandReady) => {
                    let mut ready = battle.ready(side).into_iter();
                    let Some(idle) = ready.find(|&id| !survey.is_resting(&[id])) else {
                        return action;
                    };
                    vec![idle]
                }
                (Action::Order(order), Reason::Rally) => order.units[..1].to_vec(),
                (Action::Order(order), _) if survey.has_weighed(order) => order.units.to_vec(),
                _ => return action,
            };
            match pick(&survey.order_candidates(network, &ids), &ids) {
                Some(action) => return action,
                None => _ = self.memory.resting.borrow_mut().insert(survey.body_key(&ids)),
            }
        }
    }
}

/// There is no sample if only one candidate has any chance.
fn draw<'c>(
    candidates: &'c [Candidate],
    rng: &mut AiRng,
) -> Option<(&'c Candidate, Option<Sample>)> {
    let top = candidates.iter().map(|it| it.value).reduce(f32::max)?;
    let weighted = candidates.iter().map(|it| (it, (it.value - top).exp()));
    let mut likely = Vec::from_iter(weighted.filter(|it| it.1 >= LEAST_CHANCE));
    likely.sort_by(|a, b| b.1.total_cmp(&a.1));
    let total: f32 = likely.iter().map(|it| it.1).sum();
    let mut left = total * rng.random::<f32>();
    let is_reached = |it: &(_, f32)| {
        left -= it.1;
        left < 0.0
    };
    let chosen = likely.iter().position(is_reached).unwrap_or(0);
    let candidates = likely.iter().map(|(it, weight)| Possibility {
        inputs: it.inputs.clone(),
        chance: weight / total,
        correction: it.value - it.prior,
    });
    let sample =
        (likely.len() > 1).then(|| Sample { candidates: candidates.collect(), chosen, gain: 0.0 });
    Some((likely.get(chosen)?.0, sample))
}
