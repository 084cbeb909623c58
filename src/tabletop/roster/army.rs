//! One army of a roster, and how near it is to breaking.

use serde::{Deserialize, Serialize};

use super::Unit;
use crate::rules::{RuleSet, impetus, wrg};
use crate::scenario::army::{self, List};
use crate::scenario::pick_up::Force;
use crate::tabletop::{TestError, refuse};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Army {
    pub name: String,
    /// It begins the id of each unit.
    pub letter: char,
    pub rules: RuleSet,
    /// Whoever added it.
    pub owner: u64,
    /// The losses that break it, where a scenario sets them.
    breaks_at: Option<u32>,
    general_figure: bool,
    pub units: Vec<Unit>,
}

impl Army {
    pub(super) fn new(
        name: &str,
        letter: char,
        list: List,
        owner: u64,
        breaks_at: Option<u32>,
    ) -> Result<Self, TestError> {
        let points = list.points();
        if breaks_at.is_some_and(|breaks_at| !(1..=points).contains(&breaks_at)) {
            return refuse(format!("this army has {points} points, so it breaks at 1 to {points}"));
        }
        let ids = (1..).map_while(|number| format!("{letter}{number}").parse().ok());
        let units = ids.zip(list.units).map(|(id, listed)| Unit::new(id, listed)).collect();
        let (rules, general_figure) = (list.rules, list.general_figure);
        Ok(Self { name: name.into(), letter, rules, owner, breaks_at, general_figure, units })
    }

    pub(super) fn relist(&mut self, list: List) -> Result<(), TestError> {
        *self = Self::new(&self.name, self.letter, list, self.owner, self.breaks_at)?;
        Ok(())
    }

    pub fn is_fresh(&self) -> bool {
        self.units.iter().all(|unit| unit.lost == 0 && !unit.routed)
    }

    /// As it was listed.
    pub fn to_csv(&self) -> Vec<u8> {
        army::to_csv(&self.name, self.rules, &self.listed(), self.general_figure)
    }

    /// Break points, VDT or points value at the start.
    pub fn points(&self) -> u32 {
        let units: u32 = self.units.iter().map(|unit| unit.troops.points(unit.general)).sum();
        units + if self.general_figure { wrg::GENERAL_POINTS } else { 0 }
    }

    fn listed(&self) -> Vec<army::Unit> {
        let listed = |it: &Unit| army::Unit {
            name: it.name.clone(),
            troops: it.troops,
            general: it.general,
        };
        self.units.iter().map(listed).collect()
    }

    /// As it was listed, for a pick-up battle.
    pub fn force(&self) -> Force {
        Force::new(&self.name, self.rules, self.listed())
    }

    pub fn points_lost(&self) -> u32 {
        self.units.iter().map(Unit::points_lost).sum()
    }

    /// Proconsul leaves it to the scenario, and here it is half unless told. WRG has none.
    pub fn breaks_at(&self) -> Option<u32> {
        let half = impetus::breaking_point(self.points()).max(1);
        self.breaks_at.or((self.rules != RuleSet::Wrg).then_some(half))
    }

    pub fn is_broken(&self) -> bool {
        self.breaks_at().is_some_and(|breaks_at| self.points_lost() >= breaks_at)
            || self.units.iter().all(Unit::is_gone)
    }

    pub fn has_lost_its_general(&self) -> bool {
        self.units.iter().any(|unit| unit.general && unit.is_off_the_table())
    }

    /// `lost 6 of 18 VD, breaks at 9`
    pub fn standing(&self) -> String {
        let unit = match self.rules {
            RuleSet::Proconsul => "BP",
            RuleSet::Wrg => "points",
            RuleSet::Impetus => "VD",
        };
        let breaks = match self.breaks_at() {
            _ if self.is_broken() => ", broken".into(),
            Some(breaks_at) => format!(", breaks at {breaks_at}"),
            None => String::new(),
        };
        format!("lost {} of {} {unit}{breaks}", self.points_lost(), self.points())
    }

    pub fn refresh(&mut self) {
        self.units.iter_mut().for_each(Unit::refresh);
    }

    pub(super) fn news_since(&self, before: &Self) -> Vec<String> {
        let changed = self.units.iter().zip(&before.units).filter(|(unit, was)| {
            (unit.state(), &unit.name, unit.troops) != (was.state(), &was.name, was.troops)
        });
        let mut news: Vec<String> =
            changed.map(|(unit, _)| format!("{unit}: {}", unit.state())).collect();
        if self.breaks_at().is_some() && self.standing() != before.standing() {
            news.push(format!("{}: {}", self.name, self.standing()));
        }
        if self.has_lost_its_general() && !before.has_lost_its_general() {
            news.push(format!("{}: the general falls with his unit.", self.name));
        }
        if self.is_broken() && !before.is_broken() {
            news.push(match self.rules {
                RuleSet::Proconsul => format!("{}: THE ARMY BREAKS (14.0).", self.name),
                RuleSet::Wrg => format!("{}: THE ARMY BREAKS.", self.name),
                RuleSet::Impetus => format!(
                    "{}: THE ARMY BREAKS at the end of this turn (Victory Conditions).",
                    self.name
                ),
            });
        }
        news
    }
}
