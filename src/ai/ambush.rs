//! Where the computer hides, and when it comes out.

use rand::SeedableRng;
use rand::seq::IndexedRandom;

use super::{Advice, AiRng};
use crate::board::Side;
use crate::hex::Hex;
use crate::rules::{Action, Battle};

/// An enemy this near to a hidden unit is worth attacking.
const STRIKING_DISTANCE: u16 = 4;
/// Before this round the enemy has not committed his army, and could turn to meet it.
const FIRST_ROUND_OUT: u16 = 3;
/// By this round an ambush that nobody has come near is needed elsewhere.
const LAST_ROUND_HIDDEN: u16 = 5;

/// Has `think` decide on a copy that holds no secret of the enemy. In it the side's own hidden units
/// are on the map if it is time for them to act, and otherwise nowhere.
pub fn decide(
    battle: &Battle,
    side: Side,
    seed: u64,
    mut think: impl FnMut(&Battle) -> Advice,
) -> Advice {
    if battle.off_map().is_empty() {
        return think(battle);
    }
    let decision = battle.decision(side).filter(|asked| asked.question.has_secret_answer());
    let rng = &mut AiRng::seed_from_u64(seed);
    if let Some(&place) = decision.as_ref().and_then(|asked| asked.answers.choose(rng)) {
        let reason = "A place picked by chance is the hardest to guess.".to_owned();
        return Advice { action: Action::Answer(place), reason };
    }
    // An order that counts on a unit which has not come out may not be legal yet.
    let is_legal = |it: &Advice| it.order().is_none_or(|order| battle.preview(side, order).is_ok());
    Some(think(&to_plan_on(battle, side))).filter(is_legal).unwrap_or_else(|| {
        let mut waiting = battle.seen_by(Some(side));
        waiting.forget_places(side);
        think(&waiting)
    })
}

pub fn to_plan_on(battle: &Battle, side: Side) -> Battle {
    let mut view = battle.seen_by(Some(side));
    if !view.off_map().hidden().is_empty() {
        if is_time(&view, side) { view.reveal(side) } else { view.forget_places(side) }
    }
    view
}

fn is_time(view: &Battle, side: Side) -> bool {
    let position = view.position();
    let hidden = || position.counters.iter().filter(|it| it.marks.hidden).map(|it| it.hex);
    let enemies = || position.counters.iter().filter(|it| it.side != side);
    let is_near = |hex: Hex| enemies().any(|it| it.hex.distance(hex) <= STRIKING_DISTANCE);
    let is_joined = !position.melees.is_empty() || position.armies[side].lost > 0;
    let is_late = position.round >= LAST_ROUND_HIDDEN;
    position.round >= FIRST_ROUND_OUT && hidden().any(|hex| is_joined || is_late || is_near(hex))
}
