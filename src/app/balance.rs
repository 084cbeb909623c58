//! Testing a scenario's balance: the computer plays both sides, many times.

use std::time::{Duration, Instant};

use serde::Serialize;

use super::limits::Permit;
use super::{App, AppError, Place};
use crate::ai::{Effort, Planner, Player, Playout};
use crate::board::PerSide;
use crate::rules::{Battle, RuleError};

const BATTLES: u32 = 40;
const LONGEST: Duration = Duration::from_secs(120);
/// Other work gets the thread between two slices.
const SLICE: Duration = Duration::from_millis(200);

#[derive(Debug, Clone, Default, Serialize)]
pub struct Balance {
    battles: u32,
    wins: PerSide<u32>,
    draws: u32,
    /// In all the battles that have ended.
    rounds: u32,
    /// From 0 to 1, by battles or by time, whichever will end the test first.
    progress: f32,
}

/// It can stop after any action, since one huge battle can take minutes.
pub struct BalanceTest {
    scenario: Battle,
    current: Option<Playout>,
    began: Instant,
    pub so_far: Balance,
    _permit: [Permit; 2],
}

impl BalanceTest {
    fn step(&mut self) -> Result<(), RuleError> {
        let begin = || Playout::begin(self.scenario.clone(), rand::random());
        let playout = self.current.get_or_insert_with(begin);
        if let Some(side) = playout.waiting() {
            return playout.step(side, &mut Planner::new(Player::CONSUL, Effort::NONE));
        }
        match playout.battle.outcome().and_then(|outcome| outcome.winner) {
            Some(side) => self.so_far.wins[side] += 1,
            None => self.so_far.draws += 1,
        }
        self.so_far.battles += 1;
        self.so_far.rounds += u32::from(playout.rounds);
        self.current = None;
        Ok(())
    }

    fn play_slice(mut self) -> Result<Self, AppError> {
        let start = Instant::now();
        while start.elapsed() < SLICE && self.so_far.battles < BATTLES {
            self.step()?;
        }
        let by_time = self.began.elapsed().div_duration_f32(LONGEST);
        self.so_far.progress = by_time.max(self.so_far.battles as f32 / BATTLES as f32).min(1.0);
        Ok(self)
    }
}

impl App {
    pub async fn begin_balance_test(
        &self,
        place: Place,
        scenario: Battle,
    ) -> Result<BalanceTest, AppError> {
        let _permit = self.limits.balance_test(place).await?;
        Ok(BalanceTest {
            scenario,
            current: None,
            began: Instant::now(),
            so_far: Balance::default(),
            _permit,
        })
    }

    /// `None` if the test is over. To drop a test stops it.
    pub async fn continue_balance_test(
        &self,
        test: BalanceTest,
    ) -> Result<Option<BalanceTest>, AppError> {
        if test.so_far.progress >= 1.0 {
            return Ok(None);
        }
        self.limits.huge_work.run(move || test.play_slice()).await.map(Some)
    }
}
