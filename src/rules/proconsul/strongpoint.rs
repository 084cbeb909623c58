//! A scenario's strongpoints: who may hold one or attack it, and how an empty one is taken.

use serde::{Deserialize, Serialize};

use super::context::Context;
use super::field::Field;
use super::{IllegalOrder, Stand};
use crate::board::UnitId;
use crate::hex::{Aspect, Hex};
use crate::rules::engine::is_default;

/// A hex whose garrison fires all round and never retreats.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strongpoint {
    pub hex: Hex,
    /// The most that the garrison loses to one morale test.
    pub most_loss: u8,
    /// The only stands that may enter it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub garrison: Option<Vec<UnitId>>,
    /// The only stands that may attack it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub attackers: Option<Vec<UnitId>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub assault: Assault,
    /// It has no flank or rear.
    #[serde(default, skip_serializing_if = "is_default")]
    pub all_round: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cover: bool,
    /// No stand blocks the garrison's fire.
    #[serde(default, skip_serializing_if = "is_default")]
    pub overhead: bool,
}

/// What it costs to attack a strongpoint.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assault {
    pub dice: i8,
    pub loses_impact: bool,
    pub disorders: bool,
    /// One stand at a time, with no supports.
    pub alone: bool,
}

impl Strongpoint {
    /// Open to all troops, and no harder to attack than any other hex.
    pub fn plain(hex: Hex, most_loss: u8) -> Self {
        Self {
            hex,
            most_loss,
            garrison: None,
            attackers: None,
            assault: Assault::default(),
            all_round: false,
            cover: false,
            overhead: false,
        }
    }

    pub fn admits(&self, stand: UnitId) -> bool {
        self.garrison.as_ref().is_none_or(|only| only.contains(&stand))
    }

    pub fn can_be_attacked_by(&self, stand: UnitId) -> bool {
        self.attackers.as_ref().is_none_or(|only| only.contains(&stand))
    }

    /// A stand that joins the battle may do whatever its `like` may.
    pub fn enlist(&mut self, stand: UnitId, like: UnitId) {
        for only in self.garrison.iter_mut().chain(&mut self.attackers) {
            only.extend(only.contains(&like).then_some(stand));
        }
    }

    /// For its garrison's details.
    fn notes(&self) -> Vec<String> {
        let Assault { dice, loses_impact, disorders, alone } = self.assault;
        let those = |words: &[(bool, &str)]| {
            Vec::from_iter(words.iter().filter(|it| it.0).map(|it| it.1)).join(", ")
        };
        let own = those(&[
            (true, "it fires all round"),
            (self.overhead, "fires over other stands"),
            (self.cover, "is in cover"),
            (self.all_round, "has no flank"),
            (true, "never retreats"),
        ]);
        let dice_gained = format!("{dice:+} {}", if dice.abs() == 1 { "die" } else { "dice" });
        let theirs = those(&[
            (alone, "one at a time"),
            (disorders, "disordered"),
            (loses_impact, "no impact"),
            (dice != 0, &dice_gained),
        ]);
        let most = self.most_loss;
        let held = format!("Holds a strongpoint: {own}, and loses at most {most} SP at a time.");
        let attacked = (!theirs.is_empty()).then(|| format!("Its attackers: {theirs}."));
        [held].into_iter().chain(attacked).collect()
    }
}

impl Field {
    pub fn strongpoint(&self, hex: Hex) -> Option<&Strongpoint> {
        self.scenario.special.strongpoints.iter().find(|point| point.hex == hex)
    }

    pub fn is_garrison(&self, stand: &Stand) -> bool {
        self.strongpoint(stand.hex()).is_some()
    }

    /// The cap that a strongpoint puts on its garrison's losses.
    pub fn loss_cap(&self, stand: &Stand) -> u8 {
        self.strongpoint(stand.hex()).map_or(u8::MAX, |point| point.most_loss)
    }

    /// What it costs to attack `enemy` where he stands.
    pub fn assault_on(&self, enemy: &Stand) -> Assault {
        self.strongpoint(enemy.hex()).map(|point| point.assault).unwrap_or_default()
    }

    pub fn may_enter(&self, stand: UnitId, hex: Hex) -> bool {
        self.strongpoint(hex).is_none_or(|point| point.admits(stand))
    }

    pub fn check_entry(&self, stand: UnitId, hex: Hex) -> Result<(), IllegalOrder> {
        self.may_enter(stand, hex).then_some(()).ok_or(IllegalOrder::NotItsGarrison(hex))
    }

    /// Whether `stand` may attack `enemy`, if he holds a strongpoint.
    pub fn check_assault(&self, stand: &Stand, enemy: &Stand) -> Result<(), IllegalOrder> {
        let Some(point) = self.strongpoint(enemy.hex()) else { return Ok(()) };
        if !point.can_be_attacked_by(stand.id) {
            return Err(IllegalOrder::NotItsAttacker(point.hex));
        }
        match self.opponent(enemy.id).filter(|&other| point.assault.alone && other != stand.id) {
            Some(other) => Err(IllegalOrder::OneAttacker(other)),
            None => Ok(()),
        }
    }

    /// Whether a stand could take or keep `hex` by going there.
    pub fn can_take(&self, stand: &Stand, hex: Hex) -> bool {
        self.strongpoint(hex).is_none_or(|point| match self.stands.at(hex) {
            Some(holder) if holder.side() == stand.side() => holder.id == stand.id,
            Some(_) => point.can_be_attacked_by(stand.id),
            None => point.admits(stand.id) || point.can_be_attacked_by(stand.id),
        })
    }

    pub fn strongpoint_notes(&self, stand: &Stand) -> Vec<String> {
        let mut notes = self.strongpoint(stand.hex()).map(Strongpoint::notes).unwrap_or_default();
        let closed = self.scenario.special.strongpoints.iter().filter(|point| {
            self.enemy_at(stand.side(), point.hex).is_some() && !point.can_be_attacked_by(stand.id)
        });
        let closed = Vec::from_iter(closed.map(|point| point.hex.to_string())).join(", ");
        notes.extend((!closed.is_empty()).then(|| format!("It may not attack {closed}.")));
        notes
    }
}

impl Context<'_> {
    /// A stand that may attack a strongpoint, but not enter it, takes it by facing it when it is
    /// empty.
    pub fn take_strongpoints_facing(&mut self, unit: UnitId) {
        let field = &self.field;
        let stand = field.stand(unit).filter(|_| !field.scenario.special.strongpoints.is_empty());
        let Some(stand) = stand else { return };
        for hex in stand.pose.hexes(Aspect::Front) {
            let is_empty = self.field.stands.at(hex).is_none();
            if is_empty && !self.field.may_enter(unit, hex) && self.field.can_take(&stand, hex) {
                self.take_objective(stand.side(), hex);
            }
        }
    }

    /// `garrison` has left the hex that it was in, or has been destroyed there.
    pub fn give_up_strongpoint(&mut self, garrison: &Stand) {
        if self.field.is_garrison(garrison) {
            let facing = self.field.facing_into(garrison.hex());
            let enemies = facing.filter(|it| it.side() != garrison.side()).map(|it| it.id);
            Vec::from_iter(enemies).into_iter().for_each(|it| self.take_strongpoints_facing(it));
        }
    }
}
