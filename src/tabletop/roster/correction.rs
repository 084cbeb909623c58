//! Putting a roster right by hand.

use super::{Roster, Unit};
use crate::board::UnitId;
use crate::rules::RuleSet;
use crate::rules::impetus::Arms;
use crate::rules::wrg::MEN_TO_A_FIGURE;
use crate::scenario::army::{Troops, tidy_name};
use crate::scenario::spelling::same;
use crate::tabletop::{TestError, refuse};

/// Whatever is `None` stays as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Correction {
    pub name: Option<String>,
    pub lost: Option<u16>,
    pub disordered: Option<bool>,
    pub routed: Option<bool>,
    pub general: Option<bool>,
    pub carried: Option<u16>,
    pub pushed_back: Option<u8>,
    /// A unit, or `none`.
    pub rear: Option<String>,
}

impl Roster {
    /// Says what has changed. A refused correction changes nothing.
    pub fn correct(
        &mut self,
        typed: &str,
        correction: &Correction,
    ) -> Result<Vec<String>, TestError> {
        if *correction == Correction::default() {
            return refuse("say what to change as well, such as lost or disordered");
        }
        let (before, corrected) =
            (self.clone(), self.corrected(self.unit(typed, None)?, correction)?);
        for army in
            self.armies.iter_mut().filter(|army| army.units.iter().any(|u| u.id == corrected.id))
        {
            // A Proconsul army has a general to each group; the others have one.
            let losses = army.units.iter().find(|it| it.general).map(|it| it.generals_losses);
            let moves_general = corrected.general && army.rules != RuleSet::Proconsul;
            for unit in &mut army.units {
                if unit.id == corrected.id {
                    unit.clone_from(&corrected);
                    if let Some(losses) = losses.filter(|_| moves_general) {
                        unit.generals_losses = losses;
                    }
                } else if moves_general {
                    unit.general = false;
                }
            }
        }
        let mut news = self.news_since(&before);
        if news.is_empty() {
            news.push(format!("{corrected}: {}, as before", corrected.state()));
        }
        Ok(news)
    }

    fn corrected(&self, unit: &Unit, correction: &Correction) -> Result<Unit, TestError> {
        let strength = unit.troops.strength();
        let is_wrg = matches!(unit.troops, Troops::Wrg(_));
        if correction.lost > Some(strength) {
            return refuse(format!("{unit} has only {strength} to lose"));
        } else if !is_wrg && (correction.carried.is_some() || correction.pushed_back.is_some()) {
            return refuse("only WRG units carry men forward or count push-backs");
        } else if correction.carried >= Some(MEN_TO_A_FIGURE) {
            return refuse(format!(
                "{MEN_TO_A_FIGURE} men make a figure: add it to lost, and carry the rest"
            ));
        }
        let name = correction.name.as_deref().map(tidy_name).filter(|name| !name.is_empty());
        Ok(Unit {
            name: name.unwrap_or_else(|| unit.name.clone()),
            lost: correction.lost.unwrap_or(unit.lost),
            disordered: correction.disordered.unwrap_or(unit.disordered),
            routed: correction.routed.unwrap_or(unit.routed),
            general: correction.general.unwrap_or(unit.general),
            carried: correction.carried.unwrap_or(unit.carried),
            pushed_back: correction.pushed_back.unwrap_or(unit.pushed_back),
            shot: if correction.lost.is_some() { 0 } else { unit.shot },
            rear: match correction.rear.as_deref() {
                None => unit.rear,
                Some(typed) if same(typed, "none") => None,
                Some(typed) => Some(self.rear_for(unit, typed)?),
            },
            ..unit.clone()
        })
    }

    fn rear_for(&self, front: &Unit, typed: &str) -> Result<UnitId, TestError> {
        let rear = self.unit(typed, None)?;
        let has_pikes =
            |unit: &Unit| matches!(unit.troops, Troops::Impetus(t) if t.arms == Some(Arms::Pikes));
        let army =
            self.armies.iter().find(|army| army.units.contains(front) && army.units.contains(rear));
        let Some(army) = army.filter(|_| has_pikes(front) && has_pikes(rear) && front != rear)
        else {
            return refuse("a pike block is two Impetus units with pikes, of one army");
        };
        let is_taken = |other: &&Unit| {
            other.id != front.id
                && other
                    .rear
                    .is_some_and(|id| [front.id, rear.id].contains(&id) || other.id == rear.id)
        };
        match army.units.iter().find(is_taken) {
            Some(other) => refuse(format!(
                "one of them is already in the block of {other}: set its rear to none first"
            )),
            None => Ok(rear.id),
        }
    }
}
