use super::*;
use crate::ai::{Effort, Player, Skill};
use crate::board::{PerSide, Side};
use crate::dice::Seed;
use crate::order_parser::Step;
use crate::record::{Entry, EntryKind, Log};
use crate::rules::Topic;
use crate::rules::{Action, Answer, Battle, Decision, Event, Question};
use crate::scenario;

pub const FIRST: PersonId = PersonId(1);
pub const SECOND: PersonId = PersonId(2);

/// A contest between two people, with all that has come of it.
pub struct Table {
    pub now: i64,
    pub posts: Vec<Post>,
    pub hosted: HostedBattle,
    log: Vec<Entry>,
    checkpoints: Vec<(u32, Battle)>,
    pings: usize,
    requests: u64,
}

impl Table {
    pub fn new(scenario: &str, pace: Pace, seed: u64) -> Self {
        let seat = |id| Seat::Person(Person { id, name: format!("{id:?}") });
        let (battle, terms) = (
            scenario::find(scenario).unwrap().battle(),
            Terms { pace, deadline: Some(60), ..Terms::default() },
        );
        let hosted = HostedBattle::new(
            battle,
            PerSide([FIRST, SECOND].map(seat)),
            Side::Second,
            terms,
            Seed::from_number(seed),
        );
        let mut table = Self {
            now: 0,
            posts: Vec::new(),
            hosted,
            log: Vec::new(),
            checkpoints: Vec::new(),
            pings: 0,
            requests: 0,
        };
        table
            .ask(FIRST, |hosted, _| {
                hosted.open();
                Ok(())
            })
            .unwrap();
        table.ask(SECOND, HostedBattle::accept).unwrap();
        table
    }

    pub fn ask<T>(
        &mut self,
        id: PersonId,
        request: impl FnOnce(&mut HostedBattle, &Caller) -> Result<T, RequestError>,
    ) -> Result<T, RequestError> {
        self.requests += 1;
        let (mut hosted, caller) =
            (self.hosted.clone(), Caller::new(Person { id, name: String::new() }, self.requests));
        let (result, changes) =
            hosted.handle(Some(&caller), self.now, |hosted| request(hosted, &caller))?;
        self.hosted = hosted;
        self.log.extend(changes.entries);
        self.checkpoints
            .extend(changes.checkpoints.into_iter().map(|kept| (kept.entry, kept.battle)));
        self.pings += changes
            .posts
            .iter()
            .filter(|it| matches!(it, Post::Prompt { ping, .. } if !ping.is_empty()))
            .count();
        self.posts.extend(changes.posts);
        Ok(result)
    }

    /// Whoever acted last goes on for as long as he can, as a player who is at the screen would.
    fn play(&mut self, player: Player) {
        let mut person = FIRST;
        while self.hosted.stage == Stage::Playing {
            let Some(Decision { side, .. }) = self.hosted.decision_for(person) else {
                person = self.hosted.awaited()[0];
                continue;
            };
            let action = player.choose(&self.hosted.battle, side, self.requests);
            self.ask(person, |hosted, caller| match action {
                Action::Order(order) => {
                    hosted.give_orders(caller, vec![Step::Order(order)]).map(drop)
                }
                Action::Answer(answer) => {
                    hosted.answer(caller, side, hosted.asked_at[side], answer)
                }
                Action::Resign | Action::Draw => hosted.resign(caller, side),
            })
            .unwrap();
        }
    }

    fn activations(&self) -> usize {
        self.log
            .iter()
            .flat_map(|entry| &entry.events)
            .filter(|it| matches!(it, Event::Activated { .. }))
            .count()
    }

    pub fn mover(&self) -> PersonId {
        self.hosted.awaited()[0]
    }

    pub fn undo(&mut self, person: PersonId) -> Result<Undoing, RequestError> {
        let entry = self.hosted.last_mark(person).ok_or(RequestError::NothingToUndo)?.entry;
        let saved = self.checkpoints.iter().rfind(|kept| kept.0 == entry).unwrap().1.clone();
        self.ask(person, |hosted, caller| hosted.undo(caller, saved))
    }
}

/// `WAITS=10 cargo test --lib waits -- --nocapture` prints the table in docs/players/playing.md.
#[test]
fn standing_orders_cut_the_waits_to_one_an_activation_or_fewer() {
    let measured = std::env::var("WAITS").ok().and_then(|battles| battles.parse().ok());
    let (battles, player) =
        measured.map_or((2, Player::Simple), |battles| (battles, Player::Computer(Skill::Consul)));
    for scenario in [scenario::DEFAULT, "telamon"] {
        let [live, slow] = [Pace::Live, Pace::Slow].map(|pace| {
            let played = (0..battles).map(|seed| {
                let mut table = Table::new(scenario, pace, seed);
                table.pings = 0;
                table.play(player);
                (table.pings, table.activations())
            });
            let (waits, activations) = played.fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
            println!("{scenario}, {pace:?}: {waits} waits in {activations} activations of {battles} battles");
            waits as f64 / activations as f64
        });
        assert!(slow <= 1.0 && slow < live, "{scenario}: {slow} against {live}");
    }
}

#[test]
fn the_seed_is_in_the_record_only_once_the_battle_is_over() {
    let mut table = Table::new(scenario::DEFAULT, Pace::Slow, 3);
    let seed = serde_json::to_string(&Seed::from_number(3)).unwrap();
    let record =
        |table: &Table| serde_json::to_string(&table.hosted.record(table.log.clone())).unwrap();
    assert!(!record(&table).contains(&seed) && !record(&table).contains("sensible"));
    table.play(Player::Simple);
    let last = &table.log.last().unwrap().kind;
    assert!(matches!(last, EntryKind::Revealed { seed, .. } if *seed == Seed::from_number(3)));
    assert_eq!(
        table.log.iter().filter(|entry| matches!(entry.kind, EntryKind::Stirred { .. })).count(),
        2
    );
    assert_eq!(table.log.len(), table.hosted.length as usize);
}

#[test]
fn a_move_that_is_taken_back_leaves_the_record_but_not_the_account() {
    let mut table = Table::new(scenario::DEFAULT, Pace::Slow, 1);
    let (mover, before) = (table.mover(), table.hosted.battle.clone());
    table.ask(mover, |hosted, caller| hosted.obey(caller, "all back")).unwrap();
    assert_ne!(table.hosted.battle, before);
    assert_eq!(table.undo(mover), Ok(Undoing::Done));
    assert_eq!(table.hosted.battle, before);
    let moves = |entries: Vec<&Entry>| {
        entries.iter().flat_map(|it| &it.events).any(|it| matches!(it, Event::Moved { .. }))
    };
    assert!(moves(table.log.iter().collect()) && !moves(Log::new(0, &table.log).in_effect()));
    assert_eq!(table.undo(mover), Err(RequestError::NothingToUndo));
}

#[test]
fn the_dice_do_not_go_back_with_the_battle() {
    let mut table = Table::new(scenario::DEFAULT, Pace::Slow, 1);
    let mover = table.mover();
    let other = if mover == FIRST { SECOND } else { FIRST };
    table.ask(mover, |hosted, caller| hosted.obey(caller, "all opportunity")).unwrap();
    let dice = table.hosted.dice.clone();
    assert_eq!(table.undo(mover), Ok(Undoing::Asked));
    let entry = table.hosted.undo_asked().unwrap().entry;
    let saved = table.checkpoints.iter().rfind(|kept| kept.0 == entry).unwrap().1.clone();
    table
        .ask(other, |hosted, caller| hosted.answer_undo(caller, entry, Some(saved.clone())))
        .unwrap();
    assert_eq!((&table.hosted.battle, &table.hosted.dice), (&saved, &dice));
}

#[test]
fn deadlines_stop_when_nobody_is_left_playing() {
    let mut hosted = Table::new(scenario::DEFAULT, Pace::Slow, 1).hosted;
    let person = hosted.awaited()[0];
    assert_eq!(hosted.clone().enforce_deadline(person, 59), Err(RequestError::Stale));
    let mut lapses = 0;
    while let Some((person, now)) =
        hosted.awaited().into_iter().find_map(|it| Some((it, hosted.deadline(it)?)))
    {
        hosted.handle(None, now, |hosted| hosted.enforce_deadline(person, now)).unwrap();
        lapses += 1;
    }
    assert_eq!((lapses, hosted.stage), (8, Stage::Playing));
}

#[test]
fn a_standing_order_that_cannot_be_obeyed_asks_and_says_why() {
    let mut table = Table::new(scenario::DEFAULT, Pace::Live, 1);
    let (unit, enemy) = ("L1".parse().unwrap(), "W1".parse().unwrap());
    let fire = [(Topic::Opportunity, Some(Policy::Fire))];
    table
        .ask(FIRST, |hosted, caller| {
            hosted.set_standing_orders(caller, (Side::First, Scope::Group(0)), &fire)
        })
        .unwrap();
    let (orders, info) =
        (table.hosted.standing_orders(FIRST, Side::First).unwrap(), table.hosted.battle.info());
    let answer = |answers: &[Answer]| {
        orders.answer(
            info,
            &Decision::new(Side::First, Question::Opportunity { unit, enemy }, answers.to_vec())
                .unwrap(),
        )
    };
    assert_eq!(answer(&[Answer::Charge, Answer::Fire, Answer::No]), Ok(Some(Answer::Fire)));
    assert!(
        answer(&[Answer::Charge, Answer::No]).unwrap_err().to_string().contains("it has no shot")
    );
    assert_eq!(table.hosted.standing_orders(SECOND, Side::First), Err(RequestError::NotYourTroops));
}

#[test]
fn groups_are_declared_in_the_order_given_until_it_is_spent() {
    let mut table = Table::new("telamon", Pace::Live, 1);
    table
        .ask(FIRST, |hosted, caller| hosted.set_declaring_order(caller, Side::First, vec![2]))
        .unwrap();
    assert!(
        matches!(table.log.last().unwrap().events[..], [Event::Declared { group }] if group.index == 2)
    );
    let (orders, info) =
        (table.hosted.standing_orders(FIRST, Side::First).unwrap(), table.hosted.battle.info());
    let rest = Decision::new(Side::First, Question::Declare, [0, 1].map(Answer::Group)).unwrap();
    assert!(orders.answer(info, &rest).is_err());
}

#[test]
fn a_hurried_imperator_thinks_less() {
    let fought = |effort: Effort, is_hurried| {
        let battle = scenario::read(include_bytes!("../../tests/cli/skirmish.toml")).unwrap();
        let seats = PerSide::from_fn(|_| Seat::Computer(Skill::Imperator));
        let (terms, seed) = (Terms::default(), Seed::from_number(1));
        let mut hosted = HostedBattle::new(battle, seats, Side::Second, terms, seed);
        hosted.effort = effort;
        if is_hurried {
            hosted.hurry();
        }
        let open = |hosted: &mut HostedBattle| {
            hosted.open();
            Ok(())
        };
        hosted.handle(None, 0, open).unwrap();
        hosted.battle.position()
    };
    let (effort, hurried) = (Effort(120), fought(Effort(120), true));
    assert_eq!(hurried, fought(effort.hurried(), false));
    assert_ne!(hurried, fought(effort, false));
}

#[test]
fn a_player_is_told_when_a_ruling_spoils_an_order_that_he_has_written() {
    use crate::rules::Amendment;
    let [_, mut hosted, _] = super::fixtures::awaiting_orders();
    let player = super::fixtures::caller();
    hosted.obey(&player, "L1 follow L2").unwrap();
    assert_eq!(hosted.view_and_refusal(Side::First).1, None);
    let umpire = Caller { has_umpire_role: true, ..player };
    hosted.amend(&umpire, Amendment::Remove { unit: "L2".parse().unwrap() }).unwrap();
    let told = hosted.view_and_refusal(Side::First).1.unwrap();
    assert!(told.starts_with("`L1 follow L2` will not be obeyed."), "{told}");
}
