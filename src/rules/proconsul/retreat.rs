//! 12.0 to 12.2: the beaten retreat.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::context::Context;
use super::field::Field;
use super::frame::{Flow, Procedure, Reply};
use super::moves::swerve;
use super::pursuit::Pursuit;
use super::{Category, Duty, Stand};
use crate::board::UnitId;
use crate::hex::{Aspect, Direction, Hex, Pose};
use crate::rules::{Answer, Cause, Decision, Event, Gait, Question};

/// The hexsides that lead away from an attacker in `hex`.
pub fn away_from(pose: Pose, hex: Hex) -> Vec<Direction> {
    match pose.aspect_of(hex) {
        Some(Aspect::Rear) => pose.facing.sides(Aspect::Front).to_vec(),
        Some(Aspect::Flank) => Direction::ALL
            .into_iter()
            .filter(|&side| pose.hex.step(side).distance(hex) == 2)
            .collect(),
        _ => pose.facing.sides(Aspect::Rear).to_vec(),
    }
}

/// One way out. The order of the fields is the book's order of preference.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Flight {
    /// Strength points, for zones of control and for sideways steps.
    loss: u8,
    sideways: u8,
    /// The friends that it runs through.
    friends: u8,
    length: u8,
    hexes: SmallVec<[Hex; 4]>,
}

/// What can become of a beaten stand.
enum RetreatResult {
    /// The player chooses; the first is the farthest that costs the least.
    Retreats(Vec<Flight>),
    Destroyed(Cause),
    /// A strongpoint's garrison.
    Stays,
}

impl Field {
    fn duty_in_defeat(&self, stand: &Stand) -> Duty {
        Duty::after_defeat(stand.category(), self.terrain(stand.hex()))
    }

    fn fate(&self, stand: &Stand, attacker: Hex) -> RetreatResult {
        let away = away_from(stand.pose, attacker);
        let is_at_edge = |hex: Hex| away.iter().all(|&side| !self.board().contains(hex.step(side)));
        if self.is_garrison(stand) {
            return RetreatResult::Stays;
        } else if self.duty_in_defeat(stand) == Duty::BeRemoved {
            return RetreatResult::Destroyed(Cause::Beaten);
        } else if is_at_edge(stand.hex()) {
            return RetreatResult::Destroyed(Cause::RetreatedOff);
        }
        let full = stand.troops.full_retreat();
        // It turns back past its attacker only when there is no other way out.
        let is_onward = |side: &Direction| !away.contains(&side.opposite());
        let onward: Vec<Direction> = Direction::ALL.into_iter().filter(is_onward).collect();
        let mut flights = self.flights(stand, &away, &onward);
        if flights.is_empty() {
            flights = self.flights(stand, &away, &Direction::ALL);
        }
        let Some(best) = flights.first().cloned() else {
            return RetreatResult::Destroyed(Cause::Surrounded);
        };
        flights.retain(|flight| (flight.loss, flight.sideways) == (best.loss, best.sideways));
        if stand.category() == Category::Elephant {
            let farthest = flights.iter().map(|flight| flight.length).max().unwrap_or(0).min(full);
            flights.retain(|flight| flight.length >= farthest);
            if farthest < full && flights.iter().any(|flight| is_at_edge(flight.end())) {
                return RetreatResult::Destroyed(Cause::RetreatedOff);
            }
        }
        self.keep_preferred(&mut flights, full);
        // 12.1: an enemy at its back costs it a point, even if the other rear hex is open.
        let is_behind = |side: &Direction| {
            self.enemy_at(stand.side(), stand.hex().step(*side)).is_some_and(|it| it.fronts(stand))
        };
        let least_loss = u8::from(away.iter().any(is_behind));
        flights.iter_mut().for_each(|flight| flight.loss = flight.loss.max(least_loss));
        flights.sort_by_key(|flight| {
            (flight.friends, Reverse(flight.length), swerve(stand.pose, flight.end()))
        });
        RetreatResult::Retreats(flights)
    }

    /// At each step a stand takes a clear hex while it has one. It goes past its full distance only
    /// if it cannot stop sooner.
    fn keep_preferred(&self, flights: &mut Vec<Flight>, full: u8) {
        let is_taken = |hex: &Hex| self.stands.at(*hex).is_some();
        let mut courses = Vec::from_iter(
            flights.iter().map(|flight| Vec::from_iter(flight.hexes.iter().map(is_taken))),
        );
        courses.sort_unstable();
        courses.dedup();
        let is_better = |better: &[bool], worse: &Flight| {
            let mut steps = better.iter().copied().zip(worse.hexes.iter().map(is_taken));
            steps.find(|(a, b)| a != b) == Some((false, true))
        };
        flights.retain(|flight| !courses.iter().any(|other| is_better(other, flight)));
        let longest = flights.iter().map(|flight| flight.length).min().unwrap_or(0).max(full);
        flights.retain(|flight| flight.length <= longest);
    }

    /// The cheapest way to each hex where the retreat can end, cheapest first. It goes past its
    /// full distance only to get clear. A step along `ways` that is not `away` counts as sideways.
    fn flights(&self, stand: &Stand, away: &[Direction], ways: &[Direction]) -> Vec<Flight> {
        let mut open = BinaryHeap::from([Reverse(Flight::default())]);
        let (mut seen, mut flights) = (Vec::new(), Vec::<Flight>::new());
        while let Some(Reverse(flight)) = open.pop() {
            let hex = flight.hexes.last().copied().unwrap_or(stand.hex());
            if flights.first().is_some_and(|best| flight.loss > best.loss) {
                break;
            } else if seen.contains(&hex) {
                continue;
            }
            seen.push(hex);
            let can_end = flight.length > 0 && self.can_end_retreat(stand, hex, away);
            if !can_end || flight.length < stand.troops.full_retreat() {
                let unseen = ways.iter().filter(|&&side| !seen.contains(&hex.step(side)));
                let steps = unseen.filter_map(|side| {
                    self.flee(stand, &flight, hex.step(*side), !away.contains(side))
                });
                open.extend(steps.map(Reverse));
            }
            flights.extend(can_end.then_some(flight));
        }
        flights
    }

    fn flee(&self, stand: &Stand, flight: &Flight, to: Hex, sideways: bool) -> Option<Flight> {
        let occupant = self.stands.at(to);
        let is_barred = |other: &Stand| {
            other.side() != stand.side() && other.category() != Category::Skirmishers
        };
        if !self.is_passable(to) || !self.may_enter(stand.id, to) || occupant.is_some_and(is_barred)
        {
            return None;
        }
        let zones = self.zones_over(stand.side(), to).count() as u8;
        Some(Flight {
            loss: flight.loss.checked_add(zones + u8::from(sideways))?,
            sideways: flight.sideways + u8::from(sideways),
            friends: flight.friends + u8::from(occupant.is_some()),
            length: flight.length.checked_add(1)?,
            hexes: flight.hexes.iter().copied().chain([to]).collect(),
        })
    }

    fn can_end_retreat(&self, stand: &Stand, hex: Hex, away: &[Direction]) -> bool {
        !self.in_enemy_zone(stand.side(), hex)
            && (self.stands.at(hex).is_none() || self.pushed_back(stand, hex, away).is_some())
    }

    /// The friendly skirmishers in `hex` and where they go, if they can make room.
    fn pushed_back(&self, stand: &Stand, hex: Hex, away: &[Direction]) -> Option<(Stand, Hex)> {
        let friend = self.stands.at(hex).filter(|other| {
            other.side() == stand.side()
                && other.category() == Category::Skirmishers
                && !self.in_melee(other.id)
        })?;
        let is_free = |&to: &Hex| {
            self.is_passable(to)
                && self.may_enter(friend.id, to)
                && self.stands.at(to).is_none()
                && !self.in_enemy_zone(stand.side(), to)
        };
        Some((*friend, away.iter().map(|&side| hex.step(side)).find(is_free)?))
    }
}

impl Flight {
    /// Only flights that have left their hex are ever offered.
    fn end(&self) -> Hex {
        self.hexes[self.hexes.len() - 1]
    }
}

/// The retreat of a beaten battle stand and then of its supports, and the pursuit that follows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rout {
    /// Those who have still to go.
    beaten: Vec<UnitId>,
    /// Where the winner stood.
    attacker: Hex,
    /// The first of the beaten has chosen to leave its village.
    gives_up_village: bool,
    pursuit: Pursuit,
    /// It gave way on a reaction test, with no melee lost, and is not pursued.
    #[serde(default)]
    is_flinch: bool,
}

impl Rout {
    pub fn begin(context: &mut Context, loser: &Stand, others: Vec<UnitId>, winner: &Stand) {
        let beaten: Vec<UnitId> = [loser.id].into_iter().chain(others).collect();
        beaten.iter().for_each(|&unit| context.disorder(unit, Cause::Beaten));
        context.call(Self::new(beaten, loser, winner));
    }

    pub fn flinch(context: &mut Context, stand: &Stand, enemy: &Stand) {
        context.call(Self { is_flinch: true, ..Self::new(vec![stand.id], stand, enemy) });
    }

    fn new(beaten: Vec<UnitId>, loser: &Stand, winner: &Stand) -> Self {
        let (attacker, pursuit) = (winner.hex(), Pursuit::new(winner.id, loser));
        Self { beaten, attacker, gives_up_village: false, pursuit, is_flinch: false }
    }

    fn can_hold(&self, field: &Field, stand: &Stand) -> bool {
        field.duty_in_defeat(stand) == Duty::RetreatOrHold
            && !field.is_garrison(stand)
            && !self.gives_up_village
    }

    fn run(&mut self, context: &mut Context, stand: &Stand, flight: &Flight) {
        let (by, away) = (Some(self.pursuit.unit), away_from(stand.pose, self.attacker));
        let pushed = context.field.pushed_back(stand, flight.end(), &away);
        // 3.9: troops in open order let the fugitives through, or slip through themselves.
        let is_upset = |other: &&Stand| {
            other.side() == stand.side() && !stand.category().passes(other.category())
        };
        let passed = flight.hexes.iter().filter_map(|&hex| context.field.stands.at(hex));
        let upset: Vec<UnitId> = passed.filter(is_upset).map(|friend| friend.id).collect();
        context.field.disengage(stand.id);
        context.shift(stand.id, Gait::Retreat, &flight.hexes, stand.pose.facing);
        if let Some((friend, hex)) = pushed {
            context.shift(friend.id, Gait::Displaced, &[hex], friend.pose.facing);
        }
        upset.into_iter().for_each(|friend| context.disorder(friend, Cause::RunThrough));
        context.lose(stand.id, flight.loss, Cause::HardRetreat, by);
        self.pursuit.follow(stand.id, &flight.hexes);
    }
}

impl Procedure<Field> for Rout {
    fn question(&self, field: &Field) -> Option<Decision> {
        let stand = field.stand(*self.beaten.first()?)?;
        let (side, unit) = (stand.side(), stand.id);
        match (self.can_hold(field, &stand), field.fate(&stand, self.attacker)) {
            (true, fate) => {
                let would_hold =
                    stand.ranks.total() > 1 || !matches!(fate, RetreatResult::Retreats(_));
                let answers =
                    if would_hold { [Answer::Yes, Answer::No] } else { [Answer::No, Answer::Yes] };
                Decision::new(side, Question::HoldVillage { unit }, answers)
            }
            (false, RetreatResult::Retreats(flights)) => {
                let hexes = flights.iter().map(|flight| Answer::Hex(flight.end()));
                Decision::new(side, Question::Retreat { unit }, hexes)
            }
            (false, _) => None,
        }
    }

    fn step(&mut self, context: &mut Context, reply: Option<Reply>) -> Flow {
        let Some(&unit) = self.beaten.first() else {
            if !self.is_flinch {
                context.call(self.pursuit.clone());
            }
            return Flow::Done;
        };
        let (answer, by) = (reply.map(|reply| reply.answer), Some(self.pursuit.unit));
        self.gives_up_village = answer == Some(Answer::No);
        if self.gives_up_village {
            return Flow::Continue;
        }
        self.beaten.remove(0);
        if !self.is_flinch && !context.field.beaten.contains(&unit) {
            context.field.beaten.push(unit);
        }
        let Some(stand) = context.field.stand(unit) else { return Flow::Continue };
        match (answer, context.field.fate(&stand, self.attacker)) {
            (Some(Answer::Yes), _) => {
                context.emit(Event::HeldGround { unit });
                context.lose(unit, 1, Cause::HoldingOn, by);
            }
            (_, RetreatResult::Stays) => context.emit(Event::HeldGround { unit }),
            (_, RetreatResult::Destroyed(cause)) => context.destroy(unit, cause, by),
            (_, RetreatResult::Retreats(flights)) => {
                let hex = answer.and_then(Answer::hex);
                if let Some(flight) = flights.iter().find(|flight| Some(flight.end()) == hex) {
                    self.run(context, &stand, flight);
                }
            }
        }
        Flow::Continue
    }
}
