//! One battle with its players and its dice: everything that is saved between two presses.

use std::collections::{BTreeMap, VecDeque};

use serde::{Deserialize, Serialize};

use super::batch::Held;
use super::changes::Changes;
use super::drafts::Draft;
use super::offers::Offers;
use super::seats::Team;
use super::standing_orders::StandingOrders;
use super::timers::Clock;
use super::undo::Undo;
use super::{Notice, Person, PersonId, RequestError, Seat};
use crate::ai::{Effort, Planner, Player, Skill};
use crate::board::{PerSide, Side};
use crate::dice::{Commitment, Seed, SeededDice};
use crate::record::{Agent, Entry, EntryKind, Record};
use crate::rules::{Action, Answer, Battle, Decision, RuleError};
use crate::scenario::pick_up::{Force, PickUp};

/// Far more than the computer needs to play out the largest battle by itself.
const MAX_UNATTENDED_ACTIONS: u32 = 20_000;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pace {
    #[default]
    Live,
    /// Sensible standing orders are on from the start.
    Slow,
}

/// What the players agree to when the challenge is accepted.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Terms {
    pub pace: Pace,
    /// The seconds that a player has for each decision.
    pub deadline: Option<u32>,
    pub umpire: Option<Person>,
    /// Each prompt has a hint, and the rules are explained as they come up.
    #[serde(default)]
    pub is_lesson: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    /// This side's seat is offered.
    Challenge(Side),
    Withdrawn,
    Playing,
    Over,
}

/// Somebody who asks for something.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Caller {
    pub person: Person,
    /// Unique to this request, and not known before it is made.
    pub request: u64,
    pub has_umpire_role: bool,
    pub manages_server: bool,
}

impl Caller {
    pub const fn new(person: Person, request: u64) -> Self {
        Self { person, request, has_umpire_role: false, manages_server: false }
    }

    pub const fn id(&self) -> PersonId {
        self.person.id
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct HostedBattle {
    pub battle: Battle,
    pub teams: PerSide<Team>,
    pub terms: Terms,
    pub stage: Stage,
    /// Everybody whose name it may hold, under each name that he has used.
    pub named: Vec<Person>,
    /// While a pick-up challenge is open, what the battle is made again from for another army.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pick_up: Option<PickUp>,
    /// The Imperator's, as an opponent and as an adviser.
    #[serde(default)]
    pub effort: Effort,
    pub(super) dice: SeededDice,
    /// The dice that the record tells of since the seed was committed to.
    pub(super) dice_told: u64,
    /// It was taken up from a record, so it has begun once already.
    pub(super) is_imported: bool,
    /// Whether something from each side has gone into the dice.
    pub(super) stirred: PerSide<bool>,
    /// The umpire was known to be a player when the challenge was made.
    pub(super) umpire_plays: bool,
    pub(super) standing_orders: PerSide<StandingOrders>,
    pub(super) held: PerSide<Held>,
    #[serde(default)]
    pub(super) drafts: PerSide<Draft>,
    pub(super) undo: Undo,
    /// The number of entries in the record. It is all that a player can see of a change.
    pub length: u32,
    /// The entries before this one have been posted with a map.
    pub told: u32,
    /// The length of the record when each side's pending question was put.
    pub asked_at: PerSide<u32>,
    /// The length of the record just after each person's last move.
    pub last_moved: BTreeMap<PersonId, u32>,
    /// Since when each person has been waited for, in seconds of Unix time. It moves on by any time
    /// in which he could not play.
    pub(super) waiting_since: BTreeMap<PersonId, i64>,
    #[serde(default)]
    pub(super) clock: Clock,
    #[serde(default)]
    pub(super) offers: Offers,
    /// Deadlines that have passed since anybody last acted.
    pub(super) lapses: u8,
    /// The last few requests, since Discord can deliver one twice.
    pub(super) requests: VecDeque<u64>,
    #[serde(skip)]
    pub(super) changes: Changes,
}

impl HostedBattle {
    /// A challenge for the seat of `challenged`. Nothing is posted until it has been conducted.
    pub fn new(
        battle: Battle,
        chiefs: PerSide<Seat>,
        challenged: Side,
        terms: Terms,
        seed: Seed,
    ) -> Self {
        let umpire = terms.umpire.as_ref().map(|umpire| umpire.id);
        let standing_orders = StandingOrders::usual(terms.pace, battle.capabilities());
        Self {
            battle,
            umpire_plays: umpire.is_some() && chiefs.0.iter().any(|seat| seat.person() == umpire),
            teams: PerSide(chiefs.0.map(Team::new)),
            stage: Stage::Challenge(challenged),
            named: Vec::new(),
            pick_up: None,
            effort: Effort::default(),
            dice: SeededDice::new(seed),
            dice_told: 0,
            is_imported: false,
            stirred: PerSide::default(),
            standing_orders: PerSide::from_fn(|_| standing_orders.clone()),
            terms,
            held: PerSide::default(),
            drafts: PerSide::default(),
            undo: Undo::default(),
            length: 0,
            told: 0,
            asked_at: PerSide::default(),
            last_moved: BTreeMap::new(),
            waiting_since: BTreeMap::new(),
            clock: Clock::default(),
            offers: Offers::default(),
            lapses: 0,
            requests: VecDeque::new(),
            changes: Changes::default(),
        }
    }

    pub fn commitment(&self) -> Commitment {
        self.dice.commitment()
    }

    pub fn record(&self, log: Vec<Entry>) -> Record {
        let players =
            PerSide::from_fn(|side| self.teams[side].roll.iter().map(Seat::name).collect());
        Record::new(&self.battle, players, log)
    }

    pub fn expect_playing(&self) -> Result<(), RequestError> {
        match self.stage {
            Stage::Playing => Ok(()),
            Stage::Challenge(_) => Err(RequestError::NotBegun),
            Stage::Withdrawn | Stage::Over => Err(RequestError::Over),
        }
    }

    /// For a control that was made when the record was `seen` long, and is good for one press.
    pub fn expect_unchanged(&self, seen: u32) -> Result<(), RequestError> {
        self.expect_playing()?;
        (self.length == seen).then_some(()).ok_or(RequestError::Stale)
    }

    /// As [`HostedBattle::expect_unchanged`]; but whatever the enemy does while a person writes, his
    /// controls hold good for the round.
    pub fn expect_current(&self, person: PersonId, seen: u32) -> Result<(), RequestError> {
        let mut writing = self.sides_of(person).filter(|&side| self.writing(side).is_some());
        match writing.any(|side| self.asked_at[side] <= seen) {
            true => self.expect_playing(),
            false => self.expect_unchanged(seen),
        }
    }

    /// Commits to the dice, and begins at once if there is nobody else to ask.
    pub fn open(&mut self) {
        self.write(Entry::of(EntryKind::Committed { commitment: self.commitment() }));
        let [first, second] = self.teams.0.each_ref().map(|team| &team.chief);
        let is_computer = |seat: &Seat| matches!(seat, Seat::Computer(_));
        if is_computer(first) || is_computer(second) || first.person() == second.person() {
            self.begin();
        }
    }

    /// As [`HostedBattle::open`], for a new contest over the battle that `record` led to.
    pub fn take_up(&mut self, record: Record) {
        record.log.into_iter().for_each(|entry| self.write(entry));
        (self.told, self.is_imported) = (self.length, true);
        self.write(Entry::of(EntryKind::Imported { players: record.players }));
        self.open();
    }

    fn challenged(&self) -> Result<Side, RequestError> {
        match self.stage {
            Stage::Challenge(side) => Ok(side),
            Stage::Playing => Err(RequestError::AlreadyBegun),
            Stage::Withdrawn | Stage::Over => Err(RequestError::Over),
        }
    }

    /// The side that is on offer to this person.
    fn offered_to(&self, caller: &Caller) -> Result<Side, RequestError> {
        let side = self.challenged()?;
        if self.teams[side.enemy()].has(caller.id()) {
            return Err(RequestError::OwnChallenge);
        } else if self.teams[side].chief.person().is_some_and(|invited| invited != caller.id()) {
            return Err(RequestError::NotInvited);
        }
        Ok(side)
    }

    /// The pick-up challenge that this person could accept.
    pub fn open_pick_up(&self, caller: &Caller) -> Result<&PickUp, RequestError> {
        self.offered_to(caller)?;
        self.pick_up.as_ref().ok_or(RequestError::ArmiesFixed)
    }

    pub fn accept_with(&mut self, caller: &Caller, army: &Force) -> Result<(), RequestError> {
        self.battle = self.open_pick_up(caller)?.accepted_by(army)?;
        self.accept(caller)
    }

    pub fn accept(&mut self, caller: &Caller) -> Result<(), RequestError> {
        let side = self.offered_to(caller)?;
        self.teams[side].seat(None, Seat::Person(caller.person.clone()));
        self.stir(caller);
        self.begin();
        Ok(())
    }

    pub fn withdraw(&mut self, caller: &Caller) -> Result<(), RequestError> {
        self.challenged()?;
        if self.sides_of(caller.id()).next().is_none()
            && !caller.manages_server
            && !caller.has_umpire_role
        {
            return Err(RequestError::NotYourChallenge);
        }
        self.stage = Stage::Withdrawn;
        self.notify(Notice::ChallengeOff, self.people());
        Ok(())
    }

    /// For a challenge that has been open too long.
    pub fn lapse_challenge(&mut self) -> Result<(), RequestError> {
        let challenger = self.teams[self.challenged()?.enemy()].people().collect();
        self.stage = Stage::Withdrawn;
        self.notify(Notice::ChallengeLapsed, challenger);
        Ok(())
    }

    fn begin(&mut self) {
        (self.stage, self.pick_up) = (Stage::Playing, None);
        self.write(Entry { position: Some(self.battle.position()), ..Entry::of(EntryKind::Began) });
        if self.is_imported {
            return self.keep_activation();
        }
        let events = self.battle.begin(&mut self.dice);
        if let Some(opening) = self.changes.entries.last_mut() {
            // The opening map says who is first, unless the armies have already moved.
            let position = self.battle.position();
            opening.position = opening
                .position
                .take()
                .map(|it| if it.counters == position.counters { position } else { it });
        }
        self.log_events(EntryKind::Continued, events);
    }

    /// The first request from each side goes into the dice, so that no seed can be picked to suit.
    pub fn stir(&mut self, caller: &Caller) {
        let Some(side) = self.sides_of(caller.id()).find(|&side| !self.stirred[side]) else {
            return;
        };
        let text = caller.request.to_string();
        self.dice.stir(&text);
        self.stirred[side] = true;
        self.write(Entry::of(EntryKind::Stirred { side, text }));
    }

    /// The press of a button that was made when the record was `asked_at` long.
    pub fn answer(
        &mut self,
        caller: &Caller,
        side: Side,
        asked_at: u32,
        answer: Answer,
    ) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        let decision = self.battle.decision(side).filter(|_| self.asked_at[side] == asked_at);
        let decision = decision.ok_or(RequestError::Stale)?;
        if self.deciders(&decision).iter().all(|seat| seat.person() != Some(caller.id())) {
            return Err(RequestError::NotYours);
        } else if decision.question.is_secret() && answer == Answer::End {
            return self.finish_writing(caller, side);
        }
        self.prepare(caller, side);
        Ok(self.act(side, Action::Answer(answer), Agent::Player)?)
    }

    pub fn resign(&mut self, caller: &Caller, side: Side) -> Result<(), RequestError> {
        self.expect_chief(caller.id(), side)?;
        self.last_moved.insert(caller.id(), self.length);
        Ok(self.act(side, Action::Resign, Agent::Player)?)
    }

    pub(super) fn act(&mut self, side: Side, action: Action, by: Agent) -> Result<(), RuleError> {
        if action == Action::Answer(Answer::End) && self.writing(side).is_some() {
            self.hand_in(side);
        }
        let is_answer = matches!(action, Action::Answer(_));
        let is_secret = |asked: Decision| asked.question.has_secret_answer();
        let is_secret = is_answer && self.battle.decision(side).is_some_and(is_secret);
        let events = self.battle.act(side, &action, &mut self.dice)?;
        let action = if is_secret { Action::Answer(Answer::End) } else { action };
        self.log_events(EntryKind::Acted { side, action, by }, events);
        if is_answer {
            self.asked_at[side] = self.length;
        }
        Ok(())
    }

    /// Takes every decision that needs no person.
    pub(super) fn settle(&mut self) {
        for side in Side::BOTH {
            let team = &self.teams[side];
            let is_shared = team.commanders.values().any(|seat| *seat != team.chief);
            self.battle.share_command(side, is_shared);
        }
        let mut planners = PerSide::from_fn(|_| self.planner(Skill::default()));
        for _ in 0..MAX_UNATTENDED_ACTIONS {
            let decisions = self.battle.decisions();
            if !decisions.iter().any(|it| self.decide_unattended(it, &mut planners[it.side])) {
                return;
            }
        }
        let _ = self.call_a_halt();
    }

    fn decide_unattended(&mut self, decision: &Decision, planner: &mut Planner) -> bool {
        let side = decision.side;
        if decision.question.is_secret() {
            return self.write_unattended(side);
        } else if let Some(&&Seat::Computer(skill)) = self.deciders(decision).first() {
            if planner.player != Player::Computer(skill) {
                *planner = self.planner(skill);
            }
            let action = planner.choose(&self.battle, side, self.ai_seed());
            let fallback = Action::Answer(decision.default_answer());
            return [action, fallback]
                .into_iter()
                .any(|action| self.act(side, action, Agent::Computer).is_ok());
        }
        match self.standing_orders[side].answer(self.battle.info(), decision) {
            Ok(Some(answer)) => self.act(side, Action::Answer(answer), Agent::Player).is_ok(),
            _ => false,
        }
    }

    /// Makes the computer think less during the next request.
    pub const fn hurry(&mut self) {
        self.changes.is_hurried = true;
    }

    pub(super) fn planner(&self, skill: Skill) -> Planner<'static> {
        let effort = if self.changes.is_hurried { self.effort.hurried() } else { self.effort };
        Planner::new(Player::Computer(skill), effort)
    }

    /// He is never hurried, because the plan that is followed must be the one that was shown. The
    /// lesson has a hint at every step, and the Consul's come at once.
    pub fn adviser(&self) -> Planner<'static> {
        let player = if self.terms.is_lesson { Player::CONSUL } else { Player::IMPERATOR };
        Planner::new(player, self.effort).hiding_by(self.ai_seed())
    }

    /// Varies the computer's play from battle to battle, and tells it nothing about the dice.
    /// The enemy must not be able to work out a secret answer.
    pub(super) fn ai_seed(&self) -> u64 {
        let hash = match self.battle.decisions().iter().any(|it| it.question.has_secret_answer()) {
            true => self.dice.commitment_to(&format!("choice {}", self.length)),
            false => self.commitment(),
        };
        hash.to_string()
            .bytes()
            .fold(self.length.into(), |sum: u64, byte| sum.rotate_left(5) ^ u64::from(byte))
    }
}
