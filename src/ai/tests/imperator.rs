use super::*;
use crate::ai::playout::play_watched;
use crate::ai::survey::Survey;
use crate::ai::written::{Arm, Doctrine, Tactic};
use crate::board::PerSide;
use crate::rules::{Amendment, RuleSet, Task, Verb};

/// Enough for a few trials, and quick without optimisation.
const LITTLE: Effort = Effort(24);

fn table(scenario: &str) -> Table {
    Table::new(scenario::find(scenario).unwrap().battle(), 1)
}

impl Table {
    /// The Imperator takes this many decisions, for both sides.
    fn search(&mut self, effort: Effort, decisions: usize) -> Vec<Action> {
        let mut planners = PerSide::from_fn(|_| Planner::new(Player::IMPERATOR, effort));
        let decide = |seed| {
            let side = self.battle.decisions().first()?.side;
            let action = planners[side].choose(&self.battle, side, seed as u64);
            self.act(side, &action);
            Some(action)
        };
        (0..decisions).map_while(decide).collect()
    }
}

#[test]
fn his_orders_are_legal_in_every_scenario() {
    for scenario in scenario::built_in() {
        assert_eq!(table(scenario.id).search(Effort(8), 30).len(), 30, "{}", scenario.id);
    }
}

#[test]
fn the_search_changes_his_orders_and_a_seed_gives_the_same_ones() {
    for (scenario, effort) in [("first-battle", Effort(60)), ("medway", Effort(36))] {
        let orders = |effort| table(scenario).search(effort, 50);
        let searched = orders(effort);
        assert_eq!(searched, orders(effort), "{scenario}");
        assert_ne!(searched, orders(Effort::NONE), "{scenario}");
    }
}

#[test]
fn he_finds_that_a_charge_gains_more_when_the_enemy_has_nowhere_to_retreat() {
    let gain = |own, enemy| {
        let battle = Scene::of(own, enemy).turn_of(Side::First).battle;
        let weights = Weights::of(Skill::Imperator, battle.capabilities().sequence);
        let mut survey = Survey::new(&battle, Side::First, &weights);
        survey.throws = 32;
        survey.try_charge(&Order::new([id("L1")], Verb::Charge { target: id("W1"), from: None }))
    };
    // 12.1: a beaten stand at the edge of the board is lost.
    let [in_the_open, at_the_edge] = [gain("L1 C7", "W1 C5"), gain("L1 C3", "W1 C1")];
    assert!(at_the_edge.unwrap() > in_the_open.unwrap() + 0.5, "{at_the_edge:?} {in_the_open:?}");
}

#[test]
fn a_fitting_changes_his_network_and_its_seed_decides_how() {
    let built_in = Fitted::built_in(RuleSet::Impetus);
    let trained = || {
        let mut fitted = built_in.clone();
        Fitting::new(RuleSet::Impetus, 1).improve_play(&mut fitted, 4).unwrap();
        fitted.network
    };
    let network = trained();
    assert!(network != built_in.network && network == trained());
}

#[test]
fn what_he_writes_does_not_depend_on_what_the_enemy_has_written() {
    let against = |task: Task| {
        let mut table = table("medway");
        table.act(Side::First, &Action::Order(Order::new([id("L1")], task.into())));
        table.act(Side::First, &Action::Answer(Answer::End));
        Planner::new(Player::IMPERATOR, LITTLE).write_orders(&table.battle, Side::Second, 1)
    };
    assert_eq!(against(Task::Attack(None)), against(Task::Back));
}

#[test]
fn his_reserve_stays_by_the_general_and_is_sent_in_by_a_signal() {
    let doctrine = Doctrine([(Arm::Horse, [(Tactic::Reserve, 1.0)].into())].into());
    let (fitted, memory) = (Fitted { doctrine, ..Fitted::default() }, Default::default());
    let planners =
        [Player::IMPERATOR, Player::Simple].map(|it| Planner::on_trial(it, &fitted, &memory));
    let mut tasks = Vec::new();
    let watch = |battle: &Battle| {
        let line = battle.written_orders(Side::First).into_iter().find(|it| it.unit == id("C1"));
        tasks.extend(line.and_then(|line| Some((line.current?.task, line.coming))));
    };
    play_watched(scenario::find("medway").unwrap().battle(), PerSide(planners), 1, watch).unwrap();
    tasks.dedup();
    // No messenger brought the second order.
    assert_eq!(tasks[..2], [(Task::Follow(id("G1")), None), (Task::Attack(None), None)]);
}

#[test]
fn he_stays_on_a_hill_that_he_need_only_hold() {
    let (rows, special) = (&[(10, ". . . . 1 1 1 . . . . .")], "[[objective]]\nat = 'F10'");
    let scene = Scene { rows, special, ..Scene::of("L1-L3 E10-G10", "P1 F6") };
    let mut table = scene.turn_of(Side::First);
    while let Some(decision) = table.battle.decisions().into_iter().next() {
        match decision.side {
            Side::First => _ = table.search(LITTLE, 1),
            side => table.act(side, &Action::Answer(decision.default_answer())),
        }
    }
    let rows = ["L1", "L2", "L3"].map(|unit| table.counter(unit).hex.row() + 1);
    assert_eq!((rows, table.battle.outcome().unwrap().winner), ([10; 3], Some(Side::First)));
}

#[test]
fn an_army_loses_chances_with_each_unit_and_all_of_them_when_it_resigns() {
    for rules in RuleSet::ALL {
        let mut battles = scenario::built_in().iter().map(|it| it.battle());
        let mut table = Table::new(battles.find(|it| it.rules() == rules).unwrap(), 1);
        let mut chances = vec![chance_of_winning(&table.battle)];
        for unit in table.battle.info().armies[Side::First].units.clone().iter().take(2) {
            table.battle.amend(Amendment::Remove { unit: unit.id }, &mut table.dice).unwrap();
            chances.push(chance_of_winning(&table.battle));
        }
        assert!((0.1..0.9).contains(&chances[0]), "{rules:?}: {chances:?}");
        assert!(chances.is_sorted_by(|a, b| a > b), "{rules:?}: {chances:?}");
        table.act(Side::First, &Action::Resign);
        assert_eq!(chance_of_winning(&table.battle), 0.0);
    }
}
