//! What the rules take for granted of a battle, checked of one that comes from a file.

use itertools::Itertools;

use super::activation::Activation;
use super::field::{Field, Melee};
use super::frame::Frame;
use super::{General, Ranks, Stand, Troops};
use crate::board::Side;
use crate::rules::engine::is_roll;
use crate::rules::{GroupId, InvalidState};

/// No figure of a scenario has more than one digit.
const MOST: u8 = 9;
const MAX_RULES: usize = 20;
/// Each extra move is harder than the last, so no stand comes near this.
const MAX_MOVES: u8 = 50;

impl Field {
    pub fn check_stack(&self, stack: &[Frame]) -> Result<(), InvalidState> {
        let [Frame::Round(_), above @ ..] = stack else {
            return InvalidState::unless(false, "the order of play");
        };
        let between_turns = self.round > 0 && self.active.is_none();
        let is_sound = |frame: &Frame| match frame {
            Frame::Deployment(_) | Frame::Hiding(_) => Ok(self.round == 0 && self.active.is_none()),
            Frame::Succession(it) => {
                let is_dead = |him: &General| him.id == it.general && him.hex.is_none();
                Ok(between_turns && self.generals.iter().any(is_dead))
            }
            Frame::Initiative(it) => {
                let is_own =
                    |side| it.declared[side].is_none_or(|it| it.side == side && self.has(it));
                Ok(between_turns && above.len() == 1 && Side::BOTH.into_iter().all(is_own))
            }
            Frame::Activation(it) => {
                let active = self.active.filter(|&group| self.has(group) && self.round > 0);
                Ok(above.len() == 1 && active.is_some_and(|group| *it == Activation::new(group)))
            }
            _ => Err(InvalidState::MidAction),
        };
        let verdicts: Vec<bool> = above.iter().map(is_sound).try_collect()?;
        let is_short = above.len() <= self.generals.len() + self.scenario.info.withheld.len() + 2;
        InvalidState::unless(is_short && !verdicts.contains(&false), "the order of play")
    }

    fn has(&self, group: GroupId) -> bool {
        self.scenario.info.has_group(group)
    }

    pub fn check_scenario(&self) -> Result<(), InvalidState> {
        let (scenario, special) = (&self.scenario, &self.scenario.special);
        let stands = scenario.stands.iter().map(|it| (it.id, it.group));
        InvalidState::unless(
            is_roll(&scenario.info, |it| &it.units, stands),
            "the list of stands",
        )?;
        let generals = || scenario.generals.iter().map(|it| (it.id, it.group));
        // One whose group is destroyed has left the field.
        let are_listed = is_roll(&scenario.info, |it| &it.generals, generals())
            && self.generals.iter().all(|it| generals().contains(&(it.id, it.group)))
            && self.generals.iter().map(|it| it.id).all_unique();
        InvalidState::unless(are_listed, "the list of generals")?;
        for stand in &scenario.stands {
            InvalidState::unless(
                is_in_range(&stand.troops),
                format_args!("the figures of {}", stand.id),
            )?;
        }
        let counts = [
            special.objectives.len(),
            special.needs.len(),
            special.wins.len(),
            special.strongpoints.len(),
            special.modifiers.len(),
        ];
        let are_sound =
            counts.iter().all(|&count| count <= MAX_RULES)
                && special.objectives.iter().all(|it| self.board().contains(it.hex))
                && special.objectives.len() == self.held.len()
                && special.needs.iter().chain(&special.wins).all(|it| {
                    (1..=it.hexes.len()).contains(&it.count) && it.hexes.len() <= MAX_RULES
                })
                && special.strongpoints.iter().all(|it| {
                    let mut lists = it.garrison.iter().chain(&it.attackers);
                    it.assault.dice.unsigned_abs() <= MOST
                        && lists.all(|list| list.len() <= scenario.stands.len())
                })
                && special.modifiers.iter().all(|rule| {
                    rule.melee.unsigned_abs().max(rule.fire.unsigned_abs()) <= MOST
                        && rule.name.len() <= 200
                        && rule.hexes.len().max(rule.stands.len()) <= 2400
                });
        InvalidState::unless(are_sound, "the special rules")
    }

    pub fn check_pieces(&self) -> Result<(), InvalidState> {
        for stand in self.stands.iter() {
            InvalidState::unless(
                self.is_possible(stand),
                format_args!("the state of {}", stand.id),
            )?;
        }
        for general in &self.generals {
            let is_beside = |id| {
                self.stand(id).is_some_and(|it| {
                    Some(it.hex()) == general.hex && it.side() == general.group.side
                })
            };
            let is_sound = general.bonus.unsigned_abs().max(general.ride) <= MOST
                && general.hex.is_none_or(|hex| self.board().contains(hex))
                && general.attached.is_none_or(is_beside);
            InvalidState::unless(is_sound, format_args!("the state of {}", general.id))?;
        }
        let mut fighters =
            self.melees.iter().flat_map(|it| it.battle_stands.iter().chain(&it.supports));
        let are_sound = fighters.all_unique() && self.melees.iter().all(|it| self.is_joined(it));
        InvalidState::unless(are_sound, "the melees")?;
        let is_sound = self.moved.iter().all(|&group| self.has(group))
            && self.moved.iter().all_unique()
            && self.evasions.len().max(self.tracks.len()) <= 100 * self.scenario.stands.len()
            && self.tracks.iter().all(|it| self.board().contains(it.1))
            && self.beaten.len() <= self.scenario.stands.len();
        InvalidState::unless(is_sound, "the state of the armies")
    }

    fn is_possible(&self, stand: &Stand) -> bool {
        let (fresh, left) = (stand.troops.ranks, stand.ranks.total());
        let is_listed = |it: &Stand| (it.id, it.troops) == (stand.id, stand.troops);
        self.scenario.stands.iter().any(is_listed)
            && left > 0
            && fresh.less(fresh.total().saturating_sub(left)) == stand.ranks
            && stand.moves <= MAX_MOVES
            && stand.charge.is_none_or(|charge| self.board().contains(charge.origin))
    }

    fn is_joined(&self, melee: &Melee) -> bool {
        let [a, b] = self.survivors(&melee.battle_stands)[..] else { return false };
        a.side() != b.side()
            && a.hex().distance(b.hex()) == 1
            && self.survivors(&melee.supports).len() == melee.supports.len()
    }
}

fn is_in_range(troops: &Troops) -> bool {
    let ranks: Vec<u8> = troops.ranks.standing().collect();
    let factors = troops.missile.into_iter().flat_map(|missile| missile.columns).flatten();
    let mut figures = [troops.impact, troops.worn_impact, troops.break_points]
        .into_iter()
        .chain(ranks.iter().copied())
        .chain(factors.map(i8::unsigned_abs));
    [troops.mp, troops.extra_mp].iter().all(|mp| (1..=Troops::MAX_MP).contains(mp))
        && !ranks.is_empty()
        && Ranks::new(&ranks) == troops.ranks
        && figures.all(|figure| figure <= MOST)
}
