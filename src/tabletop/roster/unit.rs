//! One unit of a roster.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::board::UnitId;
use crate::rules::proconsul::Ranks;
use crate::rules::wrg::GeneralsLosses;
use crate::scenario::army::{self, Troops};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unit {
    pub id: UnitId,
    pub name: String,
    pub troops: Troops,
    /// The general is with it.
    pub general: bool,
    /// Strength points, figures or VBU.
    pub lost: u16,
    /// In WRG, disorganised.
    pub disordered: bool,
    /// Whatever strength it has left.
    pub routed: bool,
    /// WRG: the men who do not yet make up a figure.
    pub carried: u16,
    /// WRG: the figures lost to missiles since the period began or it last tested.
    pub shot: u16,
    /// WRG: the periods running that it has been pushed back.
    pub pushed_back: u8,
    /// WRG: the share of its casualties that has fallen on the general's figure.
    #[serde(default, skip_serializing_if = "GeneralsLosses::is_unhurt")]
    pub generals_losses: GeneralsLosses,
    /// Impetus: the second unit of its pike block.
    pub rear: Option<UnitId>,
}

/// What a test does to a unit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Loses(u16),
    Disordered(bool),
    Routs,
    Carries(u16),
    Shot(u16),
    PushedBack(u8),
    HurtsGeneral(GeneralsLosses),
}

impl Unit {
    pub(super) fn new(id: UnitId, army::Unit { name, troops, general }: army::Unit) -> Self {
        Self {
            id,
            name,
            troops,
            general,
            lost: 0,
            disordered: false,
            routed: false,
            carried: 0,
            shot: 0,
            pushed_back: 0,
            generals_losses: GeneralsLosses::default(),
            rear: None,
        }
    }

    pub(super) fn refresh(&mut self) {
        let listed =
            army::Unit { name: self.name.clone(), troops: self.troops, general: self.general };
        *self = Self { rear: self.rear, ..Self::new(self.id, listed) };
    }

    pub(super) fn suffer(&mut self, effect: Effect) {
        match effect {
            Effect::Loses(loss) => self.lost += loss.min(self.left()),
            Effect::Disordered(disordered) => self.disordered = disordered,
            Effect::Routs => self.routed = true,
            Effect::Carries(men) => self.carried = men,
            Effect::Shot(figures) => self.shot = figures,
            Effect::PushedBack(periods) => self.pushed_back = periods,
            Effect::HurtsGeneral(losses) => {
                self.generals_losses = losses;
                self.general &= !losses.has_fallen();
            }
        }
    }

    pub fn left(&self) -> u16 {
        self.troops.strength().saturating_sub(self.lost)
    }

    pub fn is_gone(&self) -> bool {
        self.routed || self.left() == 0
    }

    /// WRG's broken units stay: they can be cut down, and can rally.
    pub fn is_off_the_table(&self) -> bool {
        self.left() == 0 || self.routed && !matches!(self.troops, Troops::Wrg(_))
    }

    /// Proconsul: what is left of these ranks.
    pub fn ranks_left(&self, ranks: Ranks) -> Ranks {
        ranks.less(self.lost.try_into().unwrap_or(u8::MAX))
    }

    pub(super) fn points_lost(&self) -> u32 {
        match self.troops {
            _ if self.is_off_the_table() => self.troops.points(self.general),
            // 14.0: each rank counts as it goes.
            Troops::Proconsul(troops) => {
                let ranks = troops.ranks.count() - self.ranks_left(troops.ranks).count();
                u32::from(ranks) * u32::from(troops.break_points)
            }
            Troops::Wrg(troops) => troops.kind.points(troops.training) * u32::from(self.lost),
            Troops::Impetus(_) => 0,
        }
    }

    /// `FP, VBU 4 of 6, disordered`
    pub fn state(&self) -> String {
        let (code, left) = (self.troops.code(), self.left());
        let of =
            if self.lost > 0 { format!(" of {}", self.troops.strength()) } else { String::new() };
        let (strength, disordered) = match self.troops {
            Troops::Impetus(_) if self.is_off_the_table() => return "routed".into(),
            _ if self.is_off_the_table() => return "destroyed".into(),
            Troops::Proconsul(troops) => {
                let ranks: Vec<_> =
                    self.ranks_left(troops.ranks).standing().map(|sp| sp.to_string()).collect();
                let lost =
                    if self.lost > 0 { format!(" ({} lost)", self.lost) } else { String::new() };
                (format!("{code}, SP {}{lost}", ranks.join("/")), "disordered")
            }
            Troops::Wrg(_) => (format!("{left}{of} {code}"), "disorganised"),
            Troops::Impetus(_) => (format!("{code}, VBU {left}{of}"), "disordered"),
        };
        let marks = [
            Some(strength),
            (self.carried > 0).then(|| format!("{} carried", self.carried)),
            self.disordered.then(|| disordered.into()),
            self.routed.then(|| "broken".into()),
            (self.pushed_back > 0).then(|| format!("pushed back {}", self.pushed_back)),
            self.general.then(|| match self.generals_losses.men() {
                0 => "general".into(),
                men => format!("general ({men} of his men lost)"),
            }),
            self.rear.map(|rear| format!("{rear} behind")),
        ];
        marks.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id, self.name)
    }
}
