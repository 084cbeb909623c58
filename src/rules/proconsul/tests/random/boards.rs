//! Small boards, thick with every kind of stand and ground, where rare rules meet often.

use rand::RngExt;
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::board::{Board, Ground, Hexside, Side, Terrain};
use crate::hex::{Direction, Facing, Hex, Pose};
use crate::rules::GroupId;
use crate::rules::proconsul::tests::scene::{KINDS, id, scenario, troops};
use crate::rules::proconsul::{
    Class, DiceModifier, General, MovingPenalty, Objective, Scenario, Stand, Strongpoint, Training,
};

const TERRAINS: [Terrain; 9] = {
    use Terrain::*;
    [Woods, Stream, River, Swamp, Village, Fields, Rough, Crags, Water]
};

pub fn crowded(rng: &mut SmallRng) -> Scenario {
    let board = board(rng);
    let mut open: Vec<Hex> =
        board.hexes().filter(|&hex| !board.terrain(hex).is_impassable()).collect();
    open.shuffle(rng);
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
    scenario.setting.round_limit = Some(4);
    for side in Side::BOTH {
        scenario.armies[side].breaks_at = rng.random_range(8..30);
        scenario.armies[side].training = *[Training::Good, Training::Poor].choose(rng).unwrap();
        if rng.random_bool(0.1) {
            scenario.setting.armies[side].zone = open.sample(rng, 20).copied().collect();
        }
    }
    if rng.random_bool(0.4) {
        let (hex, special) = (*open.choose(rng).unwrap(), &mut scenario.special);
        special.moving_penalty = MovingPenalty::FootBowmen;
        special.objectives.push(Objective { hex, held_by: None, needed_by: Some(Side::First) });
        special.strongpoints.push(Strongpoint { hex: open[0], most_loss: rng.random_range(0..2) });
        special.modifiers.push(DiceModifier {
            name: "omens".into(),
            hexes: open.sample(rng, 5).copied().collect(),
            stands: vec![scenario.stands[0].id],
            melee: rng.random_range(-3..=3),
            fire: rng.random_range(-3..=3),
        });
    }
    scenario
}

fn board(rng: &mut SmallRng) -> Board {
    let mut board = Board::plain(rng.random_range(6..=9), rng.random_range(6..=9));
    let clutter = *[0.0, 0.15, 0.4].choose(rng).unwrap();
    for hex in board.hexes() {
        let terrain = TERRAINS.choose(rng).copied().filter(|_| rng.random_bool(clutter));
        let height = if rng.random_bool(clutter) { rng.random_range(1..=2) } else { 0 };
        board.set_ground(hex, Ground { terrain: terrain.unwrap_or_default(), height });
        if rng.random_bool(clutter / 2.0) {
            board.defences.push(Hexside { hex, side: *Direction::ALL.choose(rng).unwrap() });
        }
    }
    board
}

/// Short lines of like stands, mostly in their own half and facing the enemy.
fn stands(rng: &mut SmallRng, board: &Board, open: &[Hex]) -> Vec<Stand> {
    let mut stands: Vec<Stand> = Vec::new();
    for &start in &open[..rng.random_range(8..=13)] {
        let is_south = (start.row() >= i16::from(board.rows() / 2)) != rng.random_bool(0.15);
        let (side, ahead) =
            if is_south { (Side::First, Facing::N) } else { (Side::Second, Facing::S) };
        let facing = if rng.random_bool(0.75) { ahead } else { *Facing::ALL.choose(rng).unwrap() };
        let group = GroupId { side, index: rng.random_range(0..2) };
        let mut troops = troops(KINDS.choose(rng).unwrap());
        troops.class = *[Class::A, Class::B, Class::C].choose(rng).unwrap();
        troops.sidesteps = rng.random_bool(0.1);
        let line = std::iter::successors(Some(start), |hex| Some(hex.step(Direction::E)));
        for hex in line.take(rng.random_range(1..=3)) {
            if open.contains(&hex) && stands.iter().all(|stand| stand.hex() != hex) {
                let name = id(&format!("U{}", stands.len() + 1));
                let stand = Stand::new(name, group, troops, Pose::new(hex, facing));
                stands.push(Stand { on_opportunity: rng.random_bool(0.2), ..stand });
            }
        }
    }
    stands
}
