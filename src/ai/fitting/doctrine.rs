//! Finds how well each tactic does for each arm, by the same search as in a battle.

use rand::SeedableRng;

use super::{Fitting, rounded};
use crate::ai::AiRng;
use crate::ai::fitted::Fitted;
use crate::ai::search::{Belief, Search};
use crate::ai::written::{Arm, Doctrine};
use crate::rules::RuleError;

const DOUBT: f64 = 0.05;
const LUCK: f64 = 0.3;

impl Fitting {
    pub(super) fn fit_doctrine(
        &mut self,
        fitted: &mut Fitted,
        battles: u32,
    ) -> Result<(), RuleError> {
        let beliefs = |arm: Arm| vec![Belief::new(0.0, DOUBT); arm.tactics().len()];
        let mut search = Search { parts: Arm::ALL.map(beliefs).into(), luck: LUCK };
        let mut rng = AiRng::seed_from_u64(self.next);
        for _ in 0..battles / 2 {
            let Some(plans) = search.pair(&mut rng) else { break };
            let [a, b] = plans.each_ref().map(|plan| {
                let only =
                    |(arm, &option): (Arm, &usize)| (arm, [(arm.tactics()[option], 1.0)].into());
                let doctrine = Doctrine(Arm::ALL.into_iter().zip(plan).map(only).collect());
                Fitted { doctrine, ..fitted.clone() }
            });
            search.learn(&plans, self.compare([&a, &b], fitted)?);
        }
        let worths = |(arm, beliefs): (Arm, Vec<Belief>)| {
            let means = beliefs.into_iter().map(|belief| rounded(belief.mean));
            (arm, arm.tactics().iter().copied().zip(means).collect())
        };
        fitted.doctrine = Doctrine(Arm::ALL.into_iter().zip(search.parts).map(worths).collect());
        Ok(())
    }
}
