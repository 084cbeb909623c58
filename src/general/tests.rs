use super::*;
use crate::board::PerSide;
use crate::scenario;

#[test]
fn the_computer_beats_the_random_player() {
    let battle = scenario::find(scenario::DEFAULT).unwrap().battle();
    let players = PerSide([Player::Computer(Skill::Consul), Player::Random]);
    let outcome = play_out(battle, players, 1).unwrap().battle.outcome().unwrap();
    assert_eq!(outcome.winner, Some(Side::First));
}
