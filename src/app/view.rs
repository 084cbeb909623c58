//! What one viewer may see and do now. This is the only place that decides it.

use serde::Serialize;

use super::{BattleId, Place};
use crate::ai::{Stake, stakes};
use crate::board::{PerSide, Position, Side, UnitId};
use crate::dice::Commitment;
use crate::order_parser::{Step, lines};
use crate::referee::{
    Caller, HostedBattle, Offer, Pause, PersonId, RequestError, Scope, Seat, Stage, StandingOrders,
    Team, Terms,
};
use crate::rules::{Battle, Decision, Order, ScenarioInfo, UnitOrders};
use crate::scenario::pick_up::PickUp;

/// A battle at one moment, without anything that its viewer may not know.
#[derive(Debug, Clone, Serialize)]
pub struct View {
    pub id: BattleId,
    #[serde(skip)]
    pub place: Place,
    pub stage: Stage,
    #[serde(skip)]
    pub teams: PerSide<Team>,
    #[serde(skip)]
    pub terms: Terms,
    /// The challenged player may bring another army.
    pub is_pick_up: bool,
    pub commitment: Commitment,
    pub position: Position,
    /// The number of entries in the record.
    pub length: u32,
    /// The entries before this one have been posted with a map.
    pub posted: u32,
    pub questions: Vec<OpenQuestion>,
    pub awaited: Vec<PersonId>,
    pub undo_request: Option<UndoRequest>,
    /// For the other side's commander-in-chief to answer.
    pub offer: Option<Offer>,
    pub pause: Option<Pause>,
    /// The clock is stopped until a prompt reaches the players.
    pub is_cut_off: bool,
    /// `None` for a spectator.
    pub player: Option<Player>,
    /// For asking the rules. It holds only the secrets of the viewer's side.
    #[serde(skip)]
    pub battle: Battle,
    #[serde(skip)]
    pub(super) hosted: HostedBattle,
    #[serde(skip)]
    pub(super) viewer: Option<PersonId>,
}

/// A decision that the battle waits for. Anybody may see it.
#[derive(Debug, Clone, Serialize)]
pub struct OpenQuestion {
    pub decision: Decision,
    /// The length of the record when it was put. An answer must name it.
    pub asked_at: u32,
    #[serde(skip)]
    pub deciders: Vec<Seat>,
    pub deadline: Option<i64>,
    /// The orders that an earlier question cut short.
    #[serde(skip)]
    pub held: Vec<Step>,
    /// Why those could not go on.
    pub held_error: Option<String>,
    /// What the rules will order if the activation is ended now.
    pub forced_orders: Vec<Order>,
    pub stakes: Vec<Stake>,
    /// Somebody who decides it has a move to take back.
    pub can_undo: bool,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct UndoRequest {
    pub entry: u32,
    pub by: PersonId,
    pub asks: Option<PersonId>,
}

/// The part of a view that is only for somebody with a seat.
#[derive(Debug, Clone, Serialize)]
pub struct Player {
    /// Of somebody who plays both, the side that has to decide.
    pub side: Side,
    /// The units that this player can give orders to now.
    pub ready: Vec<UnitId>,
    /// Those of them that can move as one.
    pub lines: Vec<Vec<UnitId>>,
    pub written: Vec<UnitOrders>,
    /// Those of the ready units that have no written order, and none on its way.
    pub without_orders: Vec<UnitId>,
    /// Why a standing order did not answer the question, or a written order no longer holds.
    pub lapse: Option<String>,
    pub can_undo: bool,
    /// The length of the record at this player's last move.
    pub last_moved: Option<u32>,
}

impl View {
    pub fn new(id: BattleId, place: Place, hosted: HostedBattle, viewer: Option<PersonId>) -> Self {
        let decision = viewer.and_then(|person| hosted.decision_for(person));
        let side = decision.as_ref().map(|it| it.side).or_else(|| hosted.sides_of(viewer?).next());
        let (battle, refusal) = match side {
            Some(side) => hosted.view_and_refusal(side),
            None => (hosted.battle.seen_by(None), None),
        };
        let player = viewer.zip(side).map(|(person, side)| {
            let ready = decision.map(|_| hosted.ready_for(person, side)).unwrap_or_default();
            let mut lines = lines(&battle, side);
            lines.retain(|line| line.iter().all(|unit| ready.contains(unit)));
            let written = battle.written_orders(side);
            let is_idle = |it: &&UnitOrders| {
                let has_none = it.current.is_none() && it.coming.is_none() && it.bound.is_none();
                has_none
                    && it.written.is_empty()
                    && it.on_signal.is_empty()
                    && ready.contains(&it.unit)
                    && battle.profile(it.unit).is_some()
            };
            Player {
                without_orders: written.iter().filter(is_idle).map(|it| it.unit).collect(),
                side,
                ready,
                lines,
                written,
                lapse: hosted.lapse(person).map(|it| it.to_string()).or(refusal),
                can_undo: hosted.can_cross_out(person) || hosted.last_mark(person).is_some(),
                last_moved: hosted.last_moved.get(&person).copied(),
            }
        });
        let question = |decision: Decision| {
            let (deciders, held) = (hosted.deciders(&decision), hosted.held(decision.side));
            let takes_orders = decision.question.takes_orders();
            OpenQuestion {
                asked_at: hosted.asked_at[decision.side],
                deadline: deciders.iter().filter_map(|seat| hosted.deadline(seat.person()?)).min(),
                stakes: stakes(&battle, &decision),
                can_undo: deciders
                    .iter()
                    .any(|seat| seat.person().and_then(|it| hosted.last_mark(it)).is_some()),
                deciders: deciders.into_iter().cloned().collect(),
                held: held.steps.clone(),
                held_error: held.refusal.clone(),
                forced_orders: if takes_orders { battle.forced_orders() } else { Vec::new() },
                decision,
            }
        };
        let asks = hosted.consenter();
        Self {
            id,
            place,
            stage: hosted.stage,
            teams: hosted.teams.clone(),
            terms: hosted.terms.clone(),
            is_pick_up: hosted.pick_up.is_some(),
            commitment: hosted.commitment(),
            position: battle.position(),
            length: hosted.length,
            posted: hosted.told,
            questions: battle.decisions().into_iter().map(question).collect(),
            awaited: hosted.awaited(),
            undo_request: (hosted.undo_asked()).map(|mark| UndoRequest {
                entry: mark.entry,
                by: mark.person,
                asks,
            }),
            offer: hosted.open_offer(),
            pause: hosted.pause(),
            is_cut_off: hosted.is_cut_off(),
            player,
            battle,
            hosted,
            viewer,
        }
    }

    pub fn info(&self) -> &ScenarioInfo {
        self.battle.info()
    }

    pub(super) fn person(&self) -> Result<PersonId, RequestError> {
        self.viewer.ok_or(RequestError::Spectator)
    }

    /// The viewer's seat in a battle that is under way, or the reason that there is none.
    pub fn expect_player(&self) -> Result<&Player, RequestError> {
        self.hosted.expect_playing()?;
        self.player.as_ref().ok_or(RequestError::Spectator)
    }

    /// The question that is the viewer's to answer, or the reason that there is none.
    pub fn expect_question(&self) -> Result<&OpenQuestion, RequestError> {
        let decision = self.hosted.expect_decision(self.person()?)?;
        self.questions.iter().find(|it| it.decision == decision).ok_or(RequestError::Stale)
    }

    /// Whether the viewer may resign for this side.
    pub fn expect_chief(&self, side: Side) -> Result<(), RequestError> {
        self.hosted.expect_chief(self.person()?, side)
    }

    pub fn is_viewer(&self, person: Option<PersonId>) -> bool {
        person.is_some() && person == self.viewer
    }

    /// Whether an open challenge is one that the viewer could accept.
    pub fn can_accept(&self) -> bool {
        let Stage::Challenge(side) = self.stage else { return false };
        let (invited, challenger) = (&self.teams[side].chief, &self.teams[side.enemy()].chief);
        self.is_viewer(invited.person())
            || *invited == Seat::Vacant && !self.is_viewer(challenger.person())
    }

    /// Whether what the viewer chose when the record was `seen` long still means the same.
    pub fn expect_current(&self, seen: u32) -> Result<(), RequestError> {
        self.hosted.expect_current(self.person()?, seen)
    }

    pub fn expect_umpire(&self, caller: &Caller) -> Result<(), RequestError> {
        self.hosted.expect_umpire(caller).map(drop)
    }

    /// The pick-up challenge that the caller could accept.
    pub fn pick_up(&self, caller: &Caller) -> Result<&PickUp, RequestError> {
        self.hosted.open_pick_up(caller)
    }

    pub fn standing_orders(&self, side: Side) -> Result<&StandingOrders, RequestError> {
        self.hosted.standing_orders(self.person()?, side)
    }

    /// The army, each group and each unit that the viewer can give standing orders to.
    pub fn scopes(&self) -> Vec<(Side, Scope)> {
        let wide = Side::BOTH.into_iter().flat_map(|side| {
            let groups = self.info().groups(side).map(|group| Scope::Group(group.index));
            [Scope::Army].into_iter().chain(groups).map(move |scope| (side, scope))
        });
        let units = self.position.counters.iter().map(|it| (it.side, Scope::Unit(it.id)));
        let is_own = |&(side, scope): &(Side, Scope)| {
            self.viewer.is_some_and(|person| self.hosted.commands(person, side, scope))
        };
        wide.chain(units).filter(is_own).collect()
    }
}
