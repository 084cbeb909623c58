//! A unit on the field: Types of Figure, Base Sizes and Move Distances.

use serde::{Deserialize, Serialize};

use super::scale::{EIGHTHS, hexes};
use crate::board::{Side, Symbol, UnitId};
use crate::hex::{Hex, Pose};
use crate::rules::engine::Piece;
use crate::rules::wrg::Kind::{self, *};
use crate::rules::wrg::{Arm, Missile, Strength, Training, Troops, Weapon};
use crate::rules::{Cause, Gait, GroupId, Reaction};

/// No unit is wider than this, since it has to pass for one hex.
const WIDEST: u16 = 12 * EIGHTHS;
/// Close-order troops begin no wider than this, so that they can wheel.
const USUAL_WIDTH: u16 = 6 * EIGHTHS;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Beasts {
    /// Ridden in place of horses.
    Camels,
    /// They draw a light engine.
    Mules,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub id: UnitId,
    pub group: GroupId,
    pub troops: Troops,
    pub beasts: Option<Beasts>,
    pub pose: Pose,
    /// Those in its ranks.
    pub figures: u16,
    /// Figures who have left the ranks to guard prisoners.
    pub guards: u16,
    /// Casualties that do not yet make a figure.
    pub carried: u16,
    /// The front rank, while there are figures enough to fill it.
    pub(super) files: u16,
    pub(super) in_square: bool,
    pub(super) conduct: Conduct,
    /// Why it is disorganised, and the last period in which it will be.
    pub(super) shaken: Option<(Cause, u16)>,
    /// The periods running in which it has been pushed back.
    pub(super) pushed_back: u8,
    pub(super) is_following_up: bool,
    pub(super) has_met_the_enemy: bool,
    pub(super) has_tested_below_half: bool,
    /// It will act as its general wishes: his next order needs no messenger.
    pub(super) is_heedful: bool,
    /// It is leaving the field for good.
    pub(super) has_quit: bool,
    /// In this rout it has met its general, or passed fresh troops.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) is_heartened: bool,
    /// The result of a test, and its last period, that has to wait until it has rallied back.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) deferred: Option<(Reaction, u16)>,
    pub(super) lately: LastPeriod,
}

/// What a unit is doing that its orders have no say in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Conduct {
    Obedient,
    /// Up to and including period `until`.
    Reacting {
        reaction: Reaction,
        until: u16,
    },
    Routing {
        since: u16,
    },
    BreakingOff,
    Pursuing {
        quarry: UnitId,
        since: u16,
    },
    RallyingBack {
        inches: u16,
    },
}

/// The last movement and the last firing, each kept until the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct LastPeriod {
    pub gait: Option<Gait>,
    pub hexes: u16,
    pub was_charged: bool,
    /// The figures that shot at it.
    pub shot_by: u16,
    pub lost_to_missiles: u16,
}

impl Piece for Unit {
    fn id(&self) -> UnitId {
        self.id
    }

    fn group(&self) -> GroupId {
        self.group
    }

    fn pose(&self) -> Pose {
        self.pose
    }

    fn full_strength(&self) -> u8 {
        small(self.troops.figures - self.guards)
    }
}

/// A number of figures as a counter or an event holds it.
pub fn small(figures: u16) -> u8 {
    u8::try_from(figures).unwrap_or(u8::MAX)
}

/// Base Sizes: the front and the depth of one figure.
const fn base(kind: Kind) -> [u16; 2] {
    match kind {
        LightInfantry => [6, 6],
        HeavyInfantry | MediumInfantry => [4, 6],
        LightCavalry => [9, 12],
        SuperHeavyCavalry | HeavyCavalry | MediumCavalry => [6, 12],
        Elephant | Chariot | LightEngine | HeavyEngine => [12, 24],
    }
}

fn ranks_within(width: u16, kind: Kind, figures: u16) -> u16 {
    figures.div_ceil(width / base(kind)[0]).max(1)
}

impl Unit {
    /// A counter has room for two digits.
    pub const MAX_FIGURES: u16 = 99;

    /// A fresh unit in the formation that is usual for its troops.
    pub fn new(id: UnitId, group: GroupId, troops: Troops, pose: Pose) -> Self {
        let mut unit = Self {
            id,
            group,
            troops,
            beasts: None,
            pose,
            figures: troops.figures,
            guards: 0,
            carried: 0,
            files: troops.figures,
            in_square: false,
            conduct: Conduct::Obedient,
            shaken: None,
            pushed_back: 0,
            is_following_up: false,
            has_met_the_enemy: false,
            has_tested_below_half: false,
            is_heedful: false,
            has_quit: false,
            is_heartened: false,
            deferred: None,
            lately: LastPeriod::default(),
        };
        let shoots_one_deep = troops.weapon == Weapon::MissileTroops && !unit.fights_two_deep();
        let width = if unit.is_light() || shoots_one_deep { WIDEST } else { USUAL_WIDTH };
        let ranks = ranks_within(width, troops.kind, troops.figures);
        unit.form(if unit.fights_two_deep() { ranks.max(2) } else { ranks });
        unit
    }

    pub const fn side(&self) -> Side {
        self.group.side
    }

    pub const fn hex(&self) -> Hex {
        self.pose.hex
    }

    pub const fn arm(&self) -> Arm {
        self.troops.kind.arm()
    }

    pub const fn is_light(&self) -> bool {
        matches!(self.troops.kind, LightCavalry | LightInfantry)
    }

    pub const fn is_light_infantry(&self) -> bool {
        matches!(self.troops.kind, LightInfantry)
    }

    pub const fn is_close_order_foot(&self) -> bool {
        matches!(self.troops.kind, HeavyInfantry | MediumInfantry)
    }

    pub const fn is_engine(&self) -> bool {
        self.troops.kind.is_engine()
    }

    pub const fn is_infantry(&self) -> bool {
        self.is_close_order_foot() || self.is_light_infantry()
    }

    pub fn is_barbarian(&self) -> bool {
        self.troops.training == Training::Barbarian
    }

    pub fn rides_camels(&self) -> bool {
        self.beasts == Some(Beasts::Camels)
    }

    /// Terrain Factors: a light engine that is man-handled goes as infantry do.
    pub fn goes_on_foot(&self) -> bool {
        self.is_infantry() || self.troops.kind == LightEngine && self.beasts.is_none()
    }

    pub const fn is_wheeled(&self) -> bool {
        self.is_engine() || matches!(self.troops.kind, Chariot)
    }

    pub fn can_evade(&self) -> bool {
        (self.is_light() || self.troops.kind == Chariot) && !self.rides_camels()
    }

    pub fn can_skirmish(&self) -> bool {
        (self.is_light() || self.troops.kind == Chariot) && self.troops.missile.is_some()
    }

    pub fn fights_two_deep(&self) -> bool {
        self.is_close_order_foot() && !self.is_barbarian()
    }

    pub fn has_bow(&self) -> bool {
        use Missile::*;
        matches!(self.troops.missile, Some(Bow | CompositeBow | HorseBow | HorseCompositeBow))
    }

    pub const fn is_routing(&self) -> bool {
        matches!(self.conduct, Conduct::Routing { .. })
    }

    /// It has its back to the enemy, and strikes no blow.
    pub const fn is_running(&self) -> bool {
        matches!(self.conduct, Conduct::Routing { .. } | Conduct::BreakingOff)
    }

    pub const fn reaction(&self) -> Option<Reaction> {
        match self.conduct {
            Conduct::Reacting { reaction, .. } => Some(reaction),
            _ => None,
        }
    }

    pub const fn is_falling_back(&self) -> bool {
        matches!(self.reaction(), Some(Reaction::Retire | Reaction::Retreat))
    }

    pub const fn is_charging(&self) -> bool {
        matches!(self.lately.gait, Some(Gait::Charge | Gait::Countercharge))
    }

    pub const fn strength(&self) -> Strength {
        let figures = self.troops.figures;
        Strength { figures, lost: figures - self.figures - self.guards }
    }

    pub const fn points(&self) -> u32 {
        self.troops.kind.points(self.troops.training) * (self.figures + self.guards) as u32
    }

    /// The normal move and the charge, in inches.
    pub fn move_distances(&self) -> [u16; 2] {
        match (self.troops.kind, self.beasts) {
            (_, Some(Beasts::Camels)) | (HeavyCavalry | Chariot, _) => [8, 18],
            (_, Some(Beasts::Mules)) => [6, 6],
            (SuperHeavyCavalry, _) => [6, 16],
            (MediumCavalry, _) => [8, 20],
            (LightCavalry, _) => [16, 24],
            (Elephant | HeavyInfantry, _) => [4, 6],
            (MediumInfantry, _) => [6, 8],
            (LightInfantry, _) => [8, 10],
            (LightEngine, _) => [4, 4],
            (HeavyEngine, _) => [2, 2],
        }
    }

    /// In hexes, as are the next three.
    pub fn pace(&self) -> u16 {
        hexes(self.move_distances()[0])
    }

    pub fn charge_move(&self) -> u16 {
        hexes(self.move_distances()[1])
    }

    pub fn rout_move(&self) -> u16 {
        hexes(self.move_distances()[1].saturating_sub(2))
    }

    pub fn pursuit_move(&self) -> u16 {
        hexes(self.move_distances()[1].saturating_sub(3))
    }

    pub const fn base(&self) -> [u16; 2] {
        base(self.troops.kind)
    }

    /// The figures in its front rank, or in one face of its square.
    pub fn files(&self) -> u16 {
        let files = if self.in_square { self.figures.div_ceil(4) } else { self.files };
        files.min(self.figures).max(1)
    }

    pub fn ranks(&self) -> u16 {
        self.figures.div_ceil(self.files())
    }

    pub fn frontage(&self) -> u16 {
        self.files() * self.base()[0]
    }

    pub fn depth(&self) -> u16 {
        self.ranks() * self.base()[1]
    }

    pub fn fewest_ranks_of(kind: Kind, figures: u16) -> u16 {
        ranks_within(WIDEST, kind, figures)
    }

    pub fn fewest_ranks(&self) -> u16 {
        Self::fewest_ranks_of(self.troops.kind, self.figures)
    }

    /// Hand-to-hand Combat: only the front rank of barbarians or horse strikes.
    pub fn better_in(&self) -> Option<u16> {
        let has_idle_ranks = !self.fights_two_deep() && self.fewest_ranks() < self.ranks();
        has_idle_ranks.then(|| self.fewest_ranks())
    }

    pub fn form(&mut self, ranks: u16) {
        (self.files, self.in_square) = (self.figures.div_ceil(ranks.max(1)), false);
    }

    pub fn symbol(&self) -> Symbol {
        match (self.troops.kind, self.troops.weapon) {
            (SuperHeavyCavalry | HeavyCavalry, _) => Symbol::HeavyCavalry,
            (MediumCavalry, _) => Symbol::MediumCavalry,
            (LightCavalry, _) => Symbol::LightCavalry,
            (Elephant, _) => Symbol::Elephants,
            (Chariot, _) if self.has_bow() => Symbol::Chariots,
            (Chariot, _) => Symbol::LightChariots,
            (LightEngine | HeavyEngine, _) => Symbol::Artillery,
            (LightInfantry, _) => Symbol::Skirmishers,
            (_, Weapon::MissileTroops) => Symbol::Archers,
            (_, Weapon::Pike) => Symbol::Pikes,
            (_, Weapon::HopliteSpear) => Symbol::Spears,
            (HeavyInfantry, _) | (_, Weapon::Pilum) => Symbol::HeavyInfantry,
            _ if self.is_barbarian() => Symbol::Warband,
            _ => Symbol::Auxiliaries,
        }
    }
}
