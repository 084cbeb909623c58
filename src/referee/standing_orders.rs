//! Answers given in advance. Nobody outside the side ever sees them.

use serde::{Deserialize, Serialize};

use super::{Caller, HostedBattle, Pace, PersonId, RequestError};
use crate::board::{Side, UnitId};
use crate::rules::{Answer, Capabilities, Decision, Question, ScenarioInfo, Threat, Topic};

/// Whom a standing order is for. The narrowest that applies is the one obeyed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    Army,
    Group(u8),
    Unit(UnitId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Policy {
    Ask,
    /// The first answer offered, which the rules choose to suit the troops and the moment.
    Sensible,
    Always,
    Never,
    Fire,
    Charge,
}

impl Topic {
    const fn of(question: Question) -> Option<Self> {
        Some(match question {
            Question::Deploy
            | Question::Hide { .. }
            | Question::Orders(_)
            | Question::Write { .. } => return None,
            Question::Countercharge { .. } => Self::Countercharge,
            Question::Declare => Self::Declare,
            Question::Evade { .. } => Self::Evade,
            Question::Opportunity { .. } => Self::Opportunity,
            Question::Pursue { .. } => Self::Pursue,
            Question::Bounce { .. } => Self::Bounce,
            Question::HoldVillage { .. } => Self::Village,
            _ => Self::Details,
        })
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Evade => "Charged or shot at",
            Self::Countercharge => "Cavalry charged by cavalry",
            Self::Opportunity => "On opportunity",
            Self::Pursue => "After winning a melee",
            Self::Bounce => "Cavalry after a draw",
            Self::Village => "Beaten in a village",
            Self::Details => "Retreat hexes, supports, order of melees, evading a shot",
            Self::Declare => "Declaring groups",
        }
    }

    /// Each policy that makes sense for it, with its name.
    pub const fn policies(self) -> &'static [(Policy, &'static str)] {
        use Policy::*;
        const ASK: (Policy, &str) = (Ask, "ask me");
        const SENSIBLE: (Policy, &str) = (Sensible, "as seems best");
        match self {
            Self::Evade => &[ASK, SENSIBLE, (Always, "evade"), (Never, "stand")],
            Self::Opportunity => {
                &[ASK, SENSIBLE, (Fire, "fire"), (Charge, "charge"), (Never, "hold")]
            }
            Self::Countercharge => &[ASK, SENSIBLE, (Always, "countercharge"), (Never, "stand")],
            Self::Pursue => &[ASK, SENSIBLE, (Always, "pursue"), (Never, "hold")],
            Self::Bounce => &[ASK, SENSIBLE, (Always, "bounce"), (Never, "stay")],
            Self::Village => &[ASK, SENSIBLE, (Always, "hold"), (Never, "retreat")],
            Self::Details => &[ASK, SENSIBLE],
            Self::Declare => &[ASK, (Sensible, "in a set order")],
        }
    }

    pub fn policy_name(self, policy: Policy) -> &'static str {
        self.policies().iter().find(|named| named.0 == policy).map_or("ask me", |named| named.1)
    }
}

/// Why a standing order could not be obeyed, so that its player was asked.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Lapse {
    #[error("Its standing order is to fire, but it has no shot at that enemy (6.0).")]
    NoShot,
    #[error(
        "Its standing order is to charge, but it cannot reach that enemy straight ahead (5.0)."
    )]
    NoCharge,
    #[error("Its standing order is to stay, but only heavy cavalry may (11.1).")]
    MustBounce,
    #[error("Every group in your order of declaring has moved.")]
    SequenceSpent,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct StandingOrders {
    orders: Vec<(Scope, Topic, Policy)>,
    /// The groups to declare, first to last. Empty means the army list's order.
    pub sequence: Vec<u8>,
}

impl StandingOrders {
    /// Where orders are written, a round is meant to run without a question at any pace.
    pub fn usual(pace: Pace, rules: &Capabilities) -> Self {
        let are_on = pace == Pace::Slow || rules.has_written_orders();
        let topics = rules.topics.iter().filter(|_| are_on);
        let orders = topics.map(|&topic| (Scope::Army, topic, Policy::Sensible)).collect();
        Self { orders, sequence: Vec::new() }
    }

    /// The order given to exactly this scope. An army that has none asks.
    pub fn given(&self, scope: Scope, topic: Topic) -> Option<Policy> {
        let given = self.orders.iter().find(|order| (order.0, order.1) == (scope, topic));
        given.map(|order| order.2).or((scope == Scope::Army).then_some(Policy::Ask))
    }

    /// The army, then each group and unit that has orders of its own.
    pub fn scopes(&self) -> Vec<Scope> {
        let mut scopes: Vec<Scope> =
            self.orders.iter().map(|order| order.0).chain([Scope::Army]).collect();
        scopes.sort_unstable();
        scopes.dedup();
        scopes
    }

    /// `None` when the player wants to be asked.
    pub fn answer(
        &self,
        info: &ScenarioInfo,
        decision: &Decision,
    ) -> Result<Option<Answer>, Lapse> {
        let Some(topic) = Topic::of(decision.question) else { return Ok(None) };
        let is_detail = match decision.question {
            // Cavalry that has to break off is only choosing a hex.
            Question::Bounce { .. } => !decision.answers.contains(&Answer::No),
            // It changes the shot by one die.
            Question::Evade { threat, .. } => threat == Threat::Fire,
            _ => false,
        };
        match self.answer_on(topic, info, decision)? {
            None if is_detail => self.answer_on(Topic::Details, info, decision),
            answer => Ok(answer),
        }
    }

    fn answer_on(
        &self,
        topic: Topic,
        info: &ScenarioInfo,
        decision: &Decision,
    ) -> Result<Option<Answer>, Lapse> {
        let unit = decision.subject();
        let group =
            unit.and_then(|unit| info.find(unit)).map(|(group, _)| Scope::Group(group.index));
        let scopes = [unit.map(Scope::Unit), group, Some(Scope::Army)].into_iter().flatten();
        let offered =
            |answer, lapse| decision.answers.contains(&answer).then_some(answer).ok_or(lapse);
        let answer = match scopes.into_iter().find_map(|scope| self.given(scope, topic)) {
            None | Some(Policy::Ask) => return Ok(None),
            Some(_) if topic == Topic::Declare && !self.sequence.is_empty() => {
                let mut groups = self.sequence.iter().map(|&index| Answer::Group(index));
                groups.find(|group| decision.answers.contains(group)).ok_or(Lapse::SequenceSpent)?
            }
            Some(Policy::Sensible) => decision.default_answer(),
            Some(Policy::Always) => {
                return Ok(decision.answers.iter().copied().find(|&it| it != Answer::No));
            }
            Some(Policy::Never) => offered(Answer::No, Lapse::MustBounce)?,
            Some(Policy::Fire) => offered(Answer::Fire, Lapse::NoShot)?,
            Some(Policy::Charge) => offered(Answer::Charge, Lapse::NoCharge)?,
        };
        Ok(Some(answer))
    }
}

impl HostedBattle {
    /// For a new battle in a channel, where each question costs a message. A lesson asks only
    /// about evading.
    pub fn answer_details_unasked(&mut self) {
        let is_unasked = |topic: &&Topic| match topic {
            Topic::Details => true,
            Topic::Evade => false,
            _ => self.terms.is_lesson,
        };
        for &topic in self.battle.capabilities().topics.iter().filter(is_unasked) {
            let order = (Scope::Army, topic, Policy::Sensible);
            for standing in
                self.standing_orders.0.iter_mut().filter(|it| !it.orders.contains(&order))
            {
                standing.orders.push(order);
            }
        }
    }

    /// A side's standing orders, for one of its own players.
    pub fn standing_orders(
        &self,
        person: PersonId,
        side: Side,
    ) -> Result<&StandingOrders, RequestError> {
        self.expect_player(person)?;
        self.teams[side]
            .has(person)
            .then_some(&self.standing_orders[side])
            .ok_or(RequestError::NotYourTroops)
    }

    /// Why this person is being asked in spite of a standing order.
    pub fn lapse(&self, person: PersonId) -> Option<Lapse> {
        let decision = self.decision_for(person)?;
        self.standing_orders[decision.side].answer(self.battle.info(), &decision).err()
    }

    /// Whether a person may give standing orders to these troops.
    pub fn commands(&self, person: PersonId, side: Side, scope: Scope) -> bool {
        let group = match scope {
            Scope::Army => None,
            Scope::Group(index) => Some(index),
            Scope::Unit(unit) => match self.battle.info().find(unit) {
                Some((group, _)) if group.side == side => Some(group.index),
                _ => return false,
            },
        };
        self.teams[side].holder(group).person() == Some(person)
    }

    /// A policy of `None` withdraws the order, so that the next wider one applies.
    pub fn set_standing_orders(
        &mut self,
        caller: &Caller,
        (side, scope): (Side, Scope),
        changes: &[(Topic, Option<Policy>)],
    ) -> Result<(), RequestError> {
        self.expect_player(caller.id())?;
        if !self.commands(caller.id(), side, scope) {
            return Err(RequestError::NotYourTroops);
        }
        if changes.iter().any(|it| !self.battle.capabilities().topics.contains(&it.0)) {
            return Err(RequestError::NeverAsked);
        }
        let orders = &mut self.standing_orders[side].orders;
        for &(topic, policy) in
            changes.iter().filter(|it| it.0 != Topic::Declare || scope == Scope::Army)
        {
            orders.retain(|order| (order.0, order.1) != (scope, topic));
            orders.extend(policy.map(|policy| (scope, topic, policy)));
        }
        Ok(())
    }

    pub fn set_declaring_order(
        &mut self,
        caller: &Caller,
        side: Side,
        groups: Vec<u8>,
    ) -> Result<(), RequestError> {
        self.set_standing_orders(
            caller,
            (side, Scope::Army),
            &[(Topic::Declare, Some(Policy::Sensible))],
        )?;
        self.standing_orders[side].sequence = groups;
        Ok(())
    }
}
