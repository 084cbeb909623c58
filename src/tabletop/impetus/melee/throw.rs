//! A described melee, thrown or reckoned from contact to its result.

use itertools::Itertools;
use serde_json::json;

use crate::board::{PerSide, Side};
use crate::dice::Dice;
use crate::rules::impetus::{Defeat, Fought, Going, Melee, MeleeOdds, Pursuit};
use crate::rules::{Tally, Volley};
use crate::tabletop::TestResult;
use crate::tabletop::impetus::pursuit::no_pursuit;
use crate::tabletop::impetus::unit::Unit;
use crate::tabletop::impetus::{DAMAGE, cohesion};
use crate::tabletop::input::Who;
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;

const OURS: &str = "our reconstruction";

pub struct Described {
    /// In the order of each side's units in `melee`.
    pub units: PerSide<Vec<Unit>>,
    pub melee: Melee,
    /// Where each main unit stands.
    pub grounds: PerSide<Going>,
    pub has_pila: bool,
}

const fn result(loser: Option<Side>) -> &'static str {
    match loser {
        Some(Side::Second) => "win",
        None => "draw",
        Some(Side::First) => "lose",
    }
}

impl Described {
    fn main(&self, side: Side) -> &Unit {
        &self.units[side][0]
    }

    fn begin(&self) -> TestResult {
        TestResult::about(&Side::BOTH.map(|side| &self.main(side).who))
    }

    /// What contact does before any dice. Gives the side whose main unit disperses.
    fn meet(&mut self, answer: &mut TestResult) -> Option<Side> {
        let dispersed = self.melee.dispersed();
        for side in Side::BOTH {
            let (going, enemy) =
                (self.grounds[side.enemy()], self.melee.0[side.enemy()].main.clone());
            let own = &mut self.melee.0[side];
            let fighters = [&mut own.main].into_iter().chain(&mut own.supports);
            for (fighter, unit) in fighters.zip(&mut self.units[side]) {
                let enters = fighter.charging && !fighter.outflanked && going.is_bad();
                fighter.bad_ground |= enters;
                let cause = match enters && going.disorders(fighter.kind) {
                    true => Some("has charged into bad ground"),
                    false => {
                        fighter.is_disordered_by_the_charge().then_some("was hit in flank or rear")
                    }
                };
                if let Some(cause) =
                    cause.filter(|_| !fighter.disordered && dispersed != Some(side))
                {
                    answer.instruct(format_args!("{} {cause}: mark it disordered", unit.who), OURS);
                    answer.affect(&unit.who, Effect::Disordered(true));
                    fighter.disordered = true;
                }
                unit.match_fighter(fighter);
            }
            for at in (0..own.supports.len()).rev() {
                if self.units[side][at + 1].is_faced && enemy.disperses(&own.supports[at]) {
                    own.supports.remove(at);
                    disperse(&self.units[side].remove(at + 1), answer);
                }
            }
        }
        dispersed
    }

    fn pila(&self) -> Vec<(Side, String, Tally)> {
        let sides = Melee::PILUM_ORDER.into_iter().filter(|_| self.has_pila);
        let pila = sides.map(|side| {
            let (places, pool) = self.melee.pila(side);
            let names = places.iter().map(|&place| &self.units[side][place].who).join(", ");
            (side, format!("{names} pila"), pool)
        });
        pila.filter(|it| it.2.dice() > 0).collect()
    }

    /// Gives the losses of each main unit.
    fn throw_pila(&mut self, dice: &mut dyn Dice, answer: &mut TestResult) -> [u8; 2] {
        let mut losses = [0; 2];
        for (side, name, pool) in self.pila() {
            if self.melee.fallen().is_some() {
                break;
            }
            let (volley, target) = (Volley::throw(pool, dice), &mut self.units[side.enemy()][0]);
            answer.step(Step::volley(name, &volley, DAMAGE));
            if let Some(test) = target.cohesion.test(volley.hits, dice) {
                answer.step(cohesion::working(target, &test));
                target.suffer(test.losses, answer);
                let fighter = &mut self.melee.0[side.enemy()].main;
                fighter.suffer(test.losses);
                target.match_fighter(fighter);
                losses[side.enemy() as usize] = test.losses;
            }
        }
        losses
    }

    pub fn roll(mut self, dice: &mut dyn Dice) -> TestResult {
        let mut answer = self.begin();
        let dispersed = self.meet(&mut answer);
        let mut losses =
            if dispersed.is_none() { self.throw_pila(dice, &mut answer) } else { [0; 2] };
        answer.fact("duties", [(); 0]);
        let (loser, damage, routed) = if let Some(side) = dispersed.or(self.melee.fallen()) {
            let fate = if dispersed.is_some() { "disperses" } else { "routs before the melee" };
            answer.verdict = format!("{} {fate}", self.main(side).who.full);
            dispersed.into_iter().for_each(|side| disperse(self.main(side), &mut answer));
            (Some(side), [0; 2], Side::BOTH.map(|each| each == side))
        } else {
            let fought = self.melee.fight(dice);
            self.tell_losses(&fought, &mut answer);
            let routed = self.tell_duties(&fought, &mut answer);
            for (losses, test) in losses.iter_mut().zip(&fought.tests.0) {
                *losses += test.as_ref().map_or(0, |test| test.losses);
            }
            (fought.verdict.loser, fought.volleys.0.map(|volley| volley.hits), routed)
        };
        answer.fact("result", result(loser));
        answer.fact("damage", damage);
        answer.fact("losses", losses);
        answer.fact("routed", routed);
        answer
    }

    fn tell_losses(&self, fought: &Fought, answer: &mut TestResult) {
        for side in Side::BOTH {
            answer.step(Step::volley(
                self.main(side).who.to_string(),
                &fought.volleys[side],
                DAMAGE,
            ));
        }
        for side in Side::BOTH {
            let (unit, Some(test)) = (self.main(side), &fought.tests[side]) else { continue };
            answer.step(cohesion::working(unit, test));
            if fought.verdict.routed[side as usize] && !unit.is_spent_by(test.losses) {
                let (why, rule) = match unit.rear {
                    Some(_) => ("failed its test after an attack", "errata 2.5.1"),
                    None => ("was beaten", OURS),
                };
                let who = &unit.who;
                answer.instruct(
                    format_args!("{who} {why} in flank or rear, and routs: remove it"),
                    rule,
                );
                unit.rout(answer);
            } else {
                unit.suffer(test.losses, answer);
            }
        }
    }

    /// Gives the main units that have routed when all is done.
    fn tell_duties(&self, fought: &Fought, answer: &mut TestResult) -> [bool; 2] {
        let mut routed = fought.verdict.routed;
        let Some(side) = fought.verdict.loser else {
            answer.verdict = "The melee is drawn".into();
            if routed == [false; 2] {
                answer.instruct("Leave both in contact: the melee goes on", "Loss of Melee");
                for side in Side::BOTH.into_iter().filter(|&it| self.melee.0[it].main.outflanked) {
                    let who = &self.main(side).who;
                    answer
                        .instruct(format_args!("{who} turns to face, if its front is free"), OURS);
                }
            }
            return routed;
        };
        let (loser, winner) = (self.main(side), self.main(side.enemy()));
        answer.verdict = format!("{} wins", winner.who.full);
        let mut duties = Vec::new();
        let mut tell =
            |unit: &Unit, duty: Option<&str>, words: &str, rule, answer: &mut TestResult| {
                answer.instruct(format_args!("{} {words}", unit.who), rule);
                duties
                    .extend(duty.map(|duty| json!({ "unit": unit.who.to_string(), "duty": duty })));
            };
        let defeat = (!routed[side as usize]).then_some(self.melee.0[side].main.defeat);
        match defeat {
            Some(Defeat::Retreats) => {
                tell(loser, Some("retreat"), "must throw for its retreat", "Loss of Melee", answer);
            }
            Some(Defeat::Holds) => tell(loser, Some("hold"), "stays in the melee", OURS, answer),
            Some(Defeat::IsLost) => {
                tell(
                    loser,
                    Some("be-removed"),
                    "cannot retreat, and routs: remove it",
                    OURS,
                    answer,
                );
                loser.rout(answer);
                routed[side as usize] = true;
            }
            None => {}
        }
        if !routed[side.enemy() as usize] && defeat != Some(Defeat::Holds) {
            let (troops, outflanked) =
                (winner.troops(), self.melee.0[side.enemy()].main.outflanked);
            let (duty, words) = match Pursuit::after_victory(&troops, outflanked) {
                Pursuit::Compulsory => (Some("must-pursue"), "must throw for pursuit"),
                Pursuit::Optional if winner.troops.is_some() => {
                    (Some("may-pursue"), "may throw for pursuit")
                }
                Pursuit::Optional => (
                    Some("may-pursue"),
                    "may throw for pursuit if it has impetus; CP and impetuous foot must",
                ),
                Pursuit::Never if outflanked => (None, "does not pursue to its flank or rear"),
                Pursuit::Never => (None, no_pursuit(&troops)),
            };
            tell(winner, duty, words, "Pursuit", answer);
        }
        answer.fact("duties", duties);
        routed
    }

    pub fn odds(mut self) -> TestResult {
        let mut answer = self.begin();
        let odds = if let Some(side) = self.meet(&mut TestResult::default()) {
            let fate = "skirmishers, who disperse without a fight";
            answer.step(Step::told(self.main(side).who.to_string(), fate));
            let routs = Side::BOTH.map(|each| f64::from(each == side));
            MeleeOdds { win: routs[1], lose: routs[0], routs, ..MeleeOdds::default() }
        } else {
            self.pila()
                .into_iter()
                .for_each(|(_, name, pool)| answer.step(Step::pool(name, &pool)));
            for side in Side::BOTH {
                answer.step(Step::pool(self.main(side).who.to_string(), &self.melee.pool(side)));
            }
            self.melee.odds(self.has_pila)
        };
        let [attacker, defender] = Side::BOTH.map(|side| &self.main(side).who);
        let chances = [odds.win, odds.draw, odds.lose];
        let outcomes = [format!("{attacker} wins"), "draw".into(), format!("{defender} wins")];
        answer.chart("The melee", outcomes.into_iter().zip(chances));
        if odds.routs.iter().any(|&chance| chance > 0.0) {
            let names = [attacker, defender].map(Who::to_string);
            answer.chart("Routs", names.into_iter().zip(odds.routs));
        }
        for (name, chance) in ["win", "draw", "lose"].into_iter().zip(chances) {
            answer.fact(name, chance);
        }
        answer.fact("routed", odds.routs);
        answer
    }
}

fn disperse(unit: &Unit, answer: &mut TestResult) {
    let fate = "is skirmishers whom formed troops catch in the open: remove it without a fight";
    answer.instruct(format_args!("{} {fate}", unit.who), OURS);
    unit.remove(answer);
}
