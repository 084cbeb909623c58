//! All that a player may know of an order before giving it.

use serde::Serialize;

use crate::ai::threats;
use crate::board::{Side, Trace, UnitId};
use crate::dice::{Die, SuppliedDice};
use crate::hex::Facing;
use crate::record::{Entry, EntryKind};
use crate::rules::{Action, Battle, Choice, Event, Gait, Odds, Verb};
use crate::text::traces;

/// Enough for the tests on the way. Whatever comes after the first shot or blow is not looked at.
const SIXES: usize = 12;

#[derive(Debug, Clone, Serialize)]
pub struct Preview {
    #[serde(flatten)]
    pub choice: Choice,
    pub odds: Option<Odds>,
    pub effects: Vec<Effect>,
    /// The enemies who could then charge or shoot the units that move.
    pub threats: Vec<UnitId>,
    pub traces: Vec<Trace>,
    /// It throws no die, disorders and displaces nobody, and can be taken back freely.
    pub is_riskless: bool,
    /// It throws dice, reveals a unit or hands the decision on, so it cannot be taken back freely.
    pub is_final: bool,
}

/// What an order does besides what it says.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Effect {
    Turns(Facing),
    Displaces(UnitId),
    /// A unit other than those that are given the order.
    Disorders(UnitId),
    /// This general has to leave his hex.
    DrivesOff(UnitId),
    TakesObjective,
    /// The enemy will see this hidden unit.
    Reveals(UnitId),
    /// Nobody else can act, so the activation ends.
    EndsActivation,
}

impl Preview {
    /// Tries the order on a copy, with dice that pass every order test.
    pub fn new(battle: &Battle, side: Side, choice: Choice) -> Self {
        let (order, before) = (&choice.order, battle.decision(side));
        let odds = choice.target.and_then(|_| battle.odds(side, order));
        let (mut after, mut dice) = (battle.clone(), SuppliedDice::new(vec![Die::FACES[5]; SIXES]));
        let result = after.act(side, &Action::Order(order.clone()), &mut dice);
        let throws = |events: &Vec<Event>| {
            events.iter().any(|it| !it.dice().is_empty() || matches!(it, Event::Appeared { .. }))
        };
        let is_final = result.as_ref().map_or(true, throws) || after.decision(side) != before;
        let mut events = result.unwrap_or_default();
        let is_blow = |event: &Event| matches!(event, Event::Fired { .. } | Event::Melee { .. });
        let end =
            events.iter().position(|it| is_blow(it) || matches!(it, Event::ActivationEnded { .. }));
        let is_last = end.is_some_and(|end| !is_blow(&events[end]));
        events.truncate(end.unwrap_or(events.len()));

        let position = battle.position();
        let facing = position
            .counters
            .iter()
            .find(|it| Some(&it.id) == order.units.first())
            .map(|it| it.facing);
        let is_turn = matches!(order.verb, Verb::Face(_) | Verb::Turn(_) | Verb::TurnAbout);
        let turn = choice
            .destination
            .zip(facing)
            .filter(|&(end, facing)| end.facing != facing && !is_turn);
        let effects = events.iter().filter_map(|event| match *event {
            Event::Moved { unit, gait: Gait::Displaced, .. } => Some(Effect::Displaces(unit)),
            Event::Disordered { unit, .. } if !order.units.contains(&unit) => {
                Some(Effect::Disorders(unit))
            }
            Event::GeneralFled { general, .. } => Some(Effect::DrivesOff(general)),
            Event::Appeared { unit, .. } => Some(Effect::Reveals(unit)),
            Event::ObjectiveTaken { .. } => Some(Effect::TakesObjective),
            _ => None,
        });
        let effects: Vec<Effect> = (turn.map(|(end, _)| Effect::Turns(end.facing)).into_iter())
            .chain(effects)
            .chain(is_last.then_some(Effect::EndsActivation))
            .collect();
        let is_plain_move = choice.destination.is_some() && choice.target.is_none();
        let has_troops_moved =
            is_plain_move && facing.is_some() && position.round > 0 && !events.is_empty();
        let threats =
            if has_troops_moved { threats(&after, side, &order.units) } else { Vec::new() };
        let is_riskless = is_plain_move
            && !is_final
            && !events.is_empty()
            && choice.disorder == 0.0
            && effects.iter().all(|effect| matches!(effect, Effect::Turns(_)));
        let moves = Entry { events, ..Entry::of(EntryKind::Continued) };
        let mut traces = traces(battle.info(), &[&moves], &position);
        traces.retain(|trace| matches!(trace, Trace::Advance { .. } | Trace::Retreat { .. }));
        let hex_of = |unit: Option<UnitId>| position.hex_of(unit?);
        if let (Some(from), Some(to)) =
            (hex_of(order.units.first().copied()), hex_of(choice.target))
        {
            traces.extend(matches!(order.verb, Verb::Fire { .. }).then_some(Trace::Shot {
                side,
                from,
                to,
            }));
        }
        Self { choice, odds, effects, threats, traces, is_riskless, is_final }
    }

    /// For putting attacks in order, the most promising highest.
    pub fn merit(&self) -> f64 {
        match self.odds {
            Some(Odds::Shot { hit, .. }) => hit / 2.0,
            Some(Odds::Melee { win, lose, .. } | Odds::Clash { win, lose, .. }) => win - lose,
            Some(Odds::Volley { .. }) => 0.0,
            Some(Odds::Overrun) => 1.0,
            None => -1.0,
        }
    }
}
