use super::*;
use crate::board::PerSide;

fn first_battle() -> Battle {
    scenario::find(scenario::DEFAULT).unwrap().battle()
}

fn wins(player: Player, enemy: Player, games: u64) -> usize {
    let won = |&seed: &u64| {
        let side = Side::BOTH[seed as usize % 2];
        let players = PerSide::from_fn(|it| if it == side { player } else { enemy });
        let outcome = play_out(first_battle(), players, seed).unwrap().battle.outcome();
        outcome.unwrap().winner == Some(side)
    };
    (0..games).filter(won).count()
}

#[test]
fn every_skill_beats_the_random_player_from_either_side() {
    for skill in [Skill::Tribune, Skill::Consul] {
        assert!(wins(Player::Computer(skill), Player::Random, 4) >= 3, "{}", skill.name());
    }
}

#[test]
fn the_consul_mostly_beats_the_simple_player() {
    assert!(wins(CONSUL, Player::Simple, 8) > 4);
}

/// [`Table::step`] panics at a refusal.
#[test]
fn any_player_can_take_over_at_any_decision_of_any_scenario() {
    for (scenario, seed) in scenario::built_in().iter().zip(1..) {
        let mut table = Table::new(scenario.battle(), seed);
        for player in EVERYONE.into_iter().cycle().take(160) {
            table.step(player);
        }
        assert!(table.battle.position().round > 0, "{}", scenario.id);
    }
}

#[test]
fn a_saved_battle_gets_the_same_choice_for_the_same_whim() {
    let mut table = Table::new(first_battle(), 3);
    for (rng, player) in (0..40).zip(EVERYONE.into_iter().cycle()) {
        let side = table.battle.decisions()[0].side;
        let loaded = serde_json::from_value(serde_json::json!(table.battle)).unwrap();
        let action = player.choose(&table.battle, side, rng);
        assert_eq!(player.choose(&loaded, side, rng), action);
        table.act(side, &action);
    }
}

#[test]
fn a_turn_comes_to_an_end_even_if_the_whim_never_changes() {
    let scene = Scene { zone: Some("C10-H12"), ..Scene::of("L1 E10; C1 F10; S1 G10", "W1 F4") };
    for (player, rng) in EVERYONE.into_iter().flat_map(|it| (0..4).map(move |rng| (it, rng))) {
        let mut table = scene.turn_of(Side::First);
        for _ in 0..100 {
            let Some(side) = table.battle.decisions().first().map(|it| it.side) else { break };
            if table.battle.position().round < 2 {
                table.act(side, &player.choose(&table.battle, side, rng));
            }
        }
        let has_ended = table.battle.position().round > 1 || table.battle.outcome().is_some();
        assert!(has_ended, "{player:?} with whim {rng}");
    }
}

#[test]
fn a_battle_whose_armies_cannot_meet_is_given_up() {
    let rows = &[(5, "~ ~ ~ ~ ~ ~ ~ ~ ~ ~ ~ ~"), (6, "~ ~ ~ ~ ~ ~ ~ ~ ~ ~ ~ ~")];
    let text = Scene { rows, ..Scene::of("L1 F9", "W1 F2") }.text().replace("round_limit = 12", "");
    let battle = scenario::read(text.as_bytes()).unwrap();
    let playout = play_out(battle, PerSide([CONSUL, Player::Random]), 1).unwrap();
    assert_eq!((playout.rounds, playout.battle.outcome()), (100, None));
}
