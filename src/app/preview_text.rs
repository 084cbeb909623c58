//! A preview in words.

use itertools::Itertools;

use super::{Effect, Preview};
use crate::board::{Terminology, UnitId};
use crate::rules::ScenarioInfo;
use crate::text::{odds_in_brief, odds_in_full, percent};

impl Effect {
    fn words(self) -> String {
        match self {
            Self::Turns(facing) => format!("ends facing {facing}"),
            Self::Displaces(unit) => format!("pushes {unit} out of its hex"),
            Self::Disorders(unit) => format!("disorders {unit}"),
            Self::DrivesOff(general) => format!("makes {general} leave his hex"),
            Self::Reveals(unit) => format!("shows {unit} to the enemy"),
            Self::TakesObjective => "takes an objective".to_owned(),
            Self::EndsActivation => "ends the activation".to_owned(),
        }
    }
}

impl Preview {
    /// Short enough for a line of a menu.
    pub fn in_brief(&self, words: Terminology) -> String {
        let risk = match self.choice.disorder {
            1.0.. => Some("disorders".to_owned()),
            risk => (risk > 0.0).then(|| format!("{} risk of disorder", percent(risk))),
        };
        let test = self.choice.success.map(|chance| format!("passes its test {}", percent(chance)));
        let threats = (!self.threats.is_empty())
            .then(|| format!("in reach of {}", UnitId::list(&self.threats)));
        let odds = self.odds.map(|odds| odds_in_brief(odds, words));
        let effects = self.effects.iter().map(|effect| effect.words());
        [odds, risk, test].into_iter().flatten().chain(effects).chain(threats).join("; ")
    }

    /// A sentence to a line. It holds no user's text.
    pub fn in_full(&self, info: &ScenarioInfo) -> Vec<String> {
        let choice = &self.choice;
        let target = choice.target.map(|target| match self.odds {
            Some(odds) => {
                format!("Against {target}, if it stands: {}", odds_in_full(odds, info.words))
            }
            None => format!("This brings it against {target}."),
        });
        let risk = match choice.disorder {
            1.0.. => Some("⚠️ This will disorder it.".to_owned()),
            risk => (risk > 0.0)
                .then(|| format!("⚠️ An extra move: {} risk of disorder.", percent(risk))),
        };
        let test = choice
            .success
            .map(|chance| format!("It passes its order test {} of the time.", percent(chance)));
        let effects = self.effects.iter().map(|effect| format!("It {}.", effect.words()));
        let threats = (!self.threats.is_empty())
            .then(|| format!("{} could then charge or shoot it.", UnitId::list(&self.threats)));
        [target, risk, test].into_iter().flatten().chain(effects).chain(threats).collect()
    }
}
