//! The throw for initiative, which Proconsul and Impetus share.

use super::field::{ARMY, ArmyName, ROLLED};
use super::result::Step;
use super::roster::Army;
use super::{Field, TestError, TestInput, TestResult};
use crate::board::{PerSide, Side};
use crate::dice::{Dice, exact_odds};
use crate::rules::{Tally, throw_initiative};

pub const DICE: &str = "two for the first side, two for the second, and again after a tie";

pub static ENEMY_ARMY: Field<ArmyName> =
    Field { name: "enemy-army", help: "From the roster", kind: ArmyName };

pub struct HostedBattle {
    names: PerSide<String>,
    bonuses: PerSide<Tally>,
}

impl HostedBattle {
    pub fn read(
        input: &TestInput,
        bonus: impl Fn(Side, Option<&Army>) -> Tally,
    ) -> Result<Self, TestError> {
        let armies = PerSide([input.army(&ARMY)?, input.army(&ENEMY_ARMY)?]);
        let unnamed = PerSide(["First side", "Second side"]);
        Ok(Self {
            names: PerSide::from_fn(|side| {
                armies[side].map_or(unnamed[side], |army| &army.name).into()
            }),
            bonuses: PerSide::from_fn(|side| bonus(side, armies[side])),
        })
    }

    /// `then` is what the winner does, and `rule` where it says so.
    pub fn roll(
        &self,
        input: &TestInput,
        dice: &mut dyn Dice,
        [then, rule]: [&str; 2],
    ) -> TestResult {
        let mut answer = TestResult::default();
        // A player who supplies a tie is told so, and need not have thrown again already.
        let throws = input.get(&ROLLED).map_or(usize::MAX, |faces| faces.len().div_ceil(4));
        let winner = (0..throws).find_map(|_| {
            let (scores, winner) = throw_initiative(self.bonuses.clone(), dice);
            for side in Side::BOTH {
                let (score, step) =
                    (&scores[side], Step::modifiers(&self.names[side], &self.bonuses[side]));
                answer.step(step.threw(&score.dice, format!("scores {}", score.total())));
            }
            answer.fact("scores", scores.0.map(|score| score.total()));
            winner
        });
        answer.fact("winner", winner);
        answer.verdict =
            winner.map_or("Tied".into(), |side| format!("Winner: {}", self.names[side]));
        answer.instruct(if winner.is_some() { then } else { "Throw again" }, rule);
        answer
    }

    /// Ties are thrown again, so they divide as the rest do.
    pub fn odds(&self) -> TestResult {
        let odds = exact_odds(|dice| throw_initiative(self.bonuses.clone(), dice).1);
        let wins = PerSide::from_fn(|side| odds.get(&Some(side)).copied().unwrap_or(0.0));
        let [first, second] = wins.0.map(|wins_at_once| wins_at_once / (wins.0[0] + wins.0[1]));
        let mut answer = TestResult::default();
        for side in Side::BOTH {
            answer.step(Step::modifiers(&self.names[side], &self.bonuses[side]));
        }
        answer.chart("Who has the initiative", self.names.0.iter().zip([first, second]));
        answer.fact("win", first);
        answer.fact("lose", second);
        answer
    }
}
