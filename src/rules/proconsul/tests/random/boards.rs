//! Small boards, thick with every kind of stand and ground, where rare rules meet often.

use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use crate::board::{Board, Side};
use crate::hex::Hex;
use crate::rules::engine::testing::{crowded_board, short_lines};
use crate::rules::proconsul::tests::scene::{KINDS, id, scenario, troops};
use crate::rules::proconsul::{
    Assault, Class, DiceModifier, General, MovingPenalty, Objective, Scenario, Stand, Strongpoint,
    Training,
};

pub fn crowded(rng: &mut SmallRng) -> Scenario {
    let (board, open) = crowded_board(rng);
    let stands = stands(rng, &board, &open);
    let mut generals: Vec<General> = Vec::new();
    for stand in &stands {
        if generals.iter().all(|general| general.group != stand.group) {
            let name = id(&format!("G{}", generals.len() + 1));
            let general = General::new(name, stand.group, rng.random_range(-1..=2), stand.hex());
            generals
                .push(General { attached: rng.random_bool(0.5).then_some(stand.id), ..general });
        }
    }
    let mut scenario = scenario(board, stands, generals);
    scenario.info.round_limit = Some(4);
    for side in Side::BOTH {
        scenario.armies[side].breaks_at = rng.random_range(8..30);
        scenario.armies[side].training = *[Training::Good, Training::Poor].choose(rng).unwrap();
        if rng.random_bool(0.1) {
            scenario.info.armies[side].zone = open.sample(rng, 20).copied().collect();
        }
    }
    if rng.random_bool(0.4) {
        let (hex, special) = (*open.choose(rng).unwrap(), &mut scenario.special);
        special.moving_penalty = MovingPenalty::FootBowmen;
        special.objectives.push(Objective { hex, held_by: None, needed_by: Some(Side::First) });
        special.strongpoints.push(Strongpoint::plain(open[0], rng.random_range(0..2)));
        let garrison = scenario.stands.choose(rng).unwrap();
        let some = scenario.stands.iter().map(|it| it.id).filter(|_| rng.random_bool(0.7));
        special.strongpoints.push(Strongpoint {
            garrison: Some(vec![garrison.id]),
            attackers: Some(some.collect()),
            assault: Assault { dice: -1, loses_impact: true, disorders: true, alone: true },
            all_round: rng.random(),
            overhead: rng.random(),
            ..Strongpoint::plain(garrison.hex(), 1)
        });
        special.modifiers.push(DiceModifier {
            name: "omens".into(),
            hexes: open.sample(rng, 5).copied().collect(),
            stands: vec![scenario.stands[0].id],
            melee: rng.random_range(-3..=3),
            fire: rng.random_range(-3..=3),
        });
    }
    scenario.special.reaction_tests = rng.random_bool(0.3);
    scenario
}

fn stands(rng: &mut SmallRng, board: &Board, open: &[Hex]) -> Vec<Stand> {
    let mut stands: Vec<Stand> = Vec::new();
    for line in short_lines(rng, board, open) {
        let mut troops = troops(KINDS.choose(rng).unwrap());
        troops.class = *[Class::A, Class::B, Class::C].choose(rng).unwrap();
        troops.sidesteps = rng.random_bool(0.1);
        for (id, group, pose) in line {
            let stand = Stand::new(id, group, troops, pose);
            stands.push(Stand { on_opportunity: rng.random_bool(0.2), ..stand });
        }
    }
    stands
}
