//! The general and his bodyguard, and the Risk to the General.

use serde::{Deserialize, Serialize};

use super::charging::Charge;
use super::field::{Field, remoteness};
use super::riding::GALLOP;
use super::{Context, Unit};
use crate::board::{Side, UnitId};
use crate::dice::recorded;
use crate::hex::Hex;
use crate::rules::wrg::{
    Fighting, GeneralsLosses, Kind, MEN_TO_A_FIGURE, Tactics, Training, Weapon,
};
use crate::rules::{AttackKind, Cause, Event, GroupId, UnitChange};

/// What he and his bodyguard count as, when they are alone.
pub const ESCORT: Kind = Kind::HeavyCavalry;
/// The figures that can get at them, from all sides.
const MOST_ASSAILANTS: u16 = 6;

/// The general and the nineteen of his inner guard.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Commander {
    pub id: UnitId,
    pub group: GroupId,
    /// `None` once he is dead or taken.
    pub hex: Option<Hex>,
    pub with: Option<UnitId>,
    /// The period in which he last joined a unit.
    pub(super) joined: u16,
    pub(super) hurt: GeneralsLosses,
    /// Of his twenty messengers, those who have been caught or have fallen as his bodyguard.
    #[serde(default)]
    pub(super) messengers_lost: u16,
    /// The period in which he last rode by himself.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) last_ride: Option<u16>,
}

impl Commander {
    pub fn new(id: UnitId, group: GroupId, hex: Hex) -> Self {
        let (hex, hurt) = (Some(hex), GeneralsLosses::default());
        Self { id, group, hex, with: None, joined: 0, hurt, messengers_lost: 0, last_ride: None }
    }

    pub fn men_lost(&self) -> u16 {
        self.hurt.men()
    }
}

impl Field {
    pub fn general(&self, id: UnitId) -> Option<&Commander> {
        self.generals.0.iter().find(|general| general.id == id && general.hex.is_some())
    }

    pub fn hex_of(&self, id: UnitId) -> Option<Hex> {
        self.units.get(id).map(Unit::hex).or_else(|| self.general(id)?.hex)
    }

    pub fn has_general(&self, unit: &Unit) -> bool {
        self.generals[unit.side()].with == Some(unit.id)
    }

    /// Before the battle, a general is with whatever unit shares his hex.
    pub fn attach_generals(&mut self) {
        for general in &mut self.generals.0 {
            let unit = general.hex.and_then(|hex| self.units.at(hex));
            general.with = unit.filter(|it| it.side() == general.group.side).map(|it| it.id);
        }
    }

    /// With no unit of his own in his hex.
    pub fn is_alone(&self, general: &Commander) -> bool {
        let unit = general.hex.and_then(|hex| self.units.at(hex));
        unit.is_none_or(|unit| unit.side() != general.group.side)
    }

    /// Change of Orders 1: the men among his messengers who are not riding.
    pub fn bodyguard(&self, side: Side) -> u16 {
        let riding = self.riders.iter().filter(|it| it.side == side).count() as u16;
        MEN_TO_A_FIGURE.saturating_sub(self.generals[side].messengers_lost).saturating_sub(riding)
    }

    /// The blows of a unit that has charged the general alone, and those of him and his bodyguard.
    fn blows_round_general(&self, unit: &Unit, hex: Hex) -> [Fighting; 2] {
        let height = |hex| self.board().height(hex);
        let ours = Fighting {
            weapon: unit.troops.weapon,
            training: unit.troops.training,
            figures: unit.files().min(MOST_ASSAILANTS),
            target: ESCORT,
            charging: true,
            general: self.has_general(unit),
            tactics: Tactics {
                target_in_cover: self.is_covered_from(hex, unit.hex()),
                disorganised: self.disorganisation(unit).is_some(),
                higher_ground: height(unit.hex()) > height(hex),
                ..Tactics::default()
            },
        };
        let theirs = Fighting {
            weapon: Weapon::CavalryJavelin,
            training: Training::Regular,
            figures: 1 + u16::from(self.bodyguard(unit.side().enemy()) > 0),
            target: unit.troops.kind,
            charging: false,
            general: true,
            tactics: Tactics {
                target_in_cover: self.is_covered_from(unit.hex(), hex),
                target_shieldless: unit.troops.is_shieldless_in_a_fight(),
                higher_ground: height(hex) > height(unit.hex()),
                ..Tactics::default()
            },
        };
        [ours, theirs]
    }
}

impl Context<'_> {
    /// A general whom a charge finds alone fights for one period, and then flees.
    pub fn fight_generals(&mut self, charges: &[Charge]) {
        let field = &*self.field;
        let caught = charges.iter().filter_map(|charge| {
            let general = field.general(charge.target).filter(|it| field.is_alone(it))?;
            let (unit, hex) = (field.unit(charge.unit)?, general.hex?);
            let is_there = unit.is_charging() && unit.pose.fronts(hex);
            (is_there && !unit.is_running() && !field.is_engaged(unit.id))
                .then(|| (unit, general.id, hex, field.blows_round_general(&unit, hex)))
        });
        let caught = Vec::from_iter(caught);
        for (unit, general, hex, [ours, theirs]) in &caught {
            let [unit_at, general_at] = [(unit.id, unit.hex()), (*general, *hex)];
            let men = self.throw_blows(ours, unit_at, general_at);
            self.wound_lone_general(unit.side().enemy(), men);
            let men = self.throw_blows(theirs, general_at, unit_at);
            self.wound(unit, men, Cause::Melee, *general);
        }
        for (unit, _, hex, _) in &caught {
            if self.field.generals[unit.side().enemy()].hex == Some(*hex) {
                self.flee_from(unit);
            }
        }
    }

    fn throw_blows(
        &mut self,
        fighting: &Fighting,
        (unit, from): (UnitId, Hex),
        (target, to): (UnitId, Hex),
    ) -> u16 {
        let (strike, thrown) = recorded(self.dice, |dice| fighting.fight(dice));
        let (men, blow) = (strike.casualties, AttackKind::HandToHand);
        self.emit(Event::Struck { blow, unit, from, target, to, thrown, strike });
        men
    }

    /// A general whose hex the enemy has taken flees.
    pub fn chase_generals(&mut self) {
        for side in Side::BOTH {
            let hex = self.field.generals[side].hex;
            if let Some(&enemy) = hex.and_then(|hex| self.field.units.enemy_at(side, hex)) {
                self.flee_from(&enemy);
            }
        }
    }

    /// He gallops to his nearest unit, or is captured.
    fn flee_from(&mut self, enemy: &Unit) {
        let side = enemy.side().enemy();
        let general = self.field.generals[side];
        let Some(hex) = general.hex else { return };
        let refuges = self.field.army(side).filter(|it| it.hex().distance(hex) <= GALLOP);
        match refuges.min_by_key(|it| remoteness(enemy.pose, it.hex())).map(Unit::hex) {
            Some(to) => {
                self.field.generals[side] = Commander { hex: Some(to), with: None, ..general };
                self.emit(Event::GeneralFled { general: general.id, to });
            }
            None => self.capture_general(side),
        }
    }

    fn remove_general(&mut self, side: Side) -> UnitId {
        let general = &mut self.field.generals[side];
        (general.hex, general.with) = (None, None);
        self.field.staffs[side].errand = None;
        general.id
    }

    pub fn capture_general(&mut self, side: Side) {
        let unit = self.remove_general(side);
        self.emit(Event::Befell { unit, fate: UnitChange::Captured });
    }

    /// His bodyguard falls before any of his own figure.
    pub fn wound_lone_general(&mut self, side: Side, casualties: u16) {
        let guards = casualties.min(self.field.bodyguard(side));
        self.field.generals[side].messengers_lost += guards;
        self.hurt_general(side, self.field.generals[side].hurt.sharing(casualties - guards, 0));
    }

    pub fn hurt_general(&mut self, side: Side, hurt: GeneralsLosses) {
        self.field.generals[side].hurt = hurt;
        if hurt.has_fallen() && self.field.generals[side].hex.is_some() {
            let general = self.remove_general(side);
            self.emit(Event::GeneralLost { general });
        }
    }
}
