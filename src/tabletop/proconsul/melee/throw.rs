//! A described melee, thrown or reckoned from its first incident to its result.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::aftermath;
use super::contact::{Incident, Melee};
use crate::dice::Dice;
use crate::rules::proconsul::{Role, Salvo, Slot};
use crate::rules::{Cause, FireKind, Volley};
use crate::tabletop::TestResult;
use crate::tabletop::proconsul::{HIT, morale};
use crate::tabletop::result::Step;
use crate::tabletop::roster::Effect;

impl Melee {
    fn begin(&self) -> TestResult {
        TestResult::about(&self.0.each_ref().map(|party| &party[0].stand.who))
    }

    fn strengths(&self) -> [u8; 2] {
        self.0.each_ref().map(|party| party[0].stand.remaining())
    }

    fn name(&self, salvo: &Salvo<Slot>, firers: &[Slot]) -> String {
        let what = match salvo.kind {
            FireKind::Pilum => "pila",
            FireKind::Supporting => "supporting fire",
            _ => "defensive fire",
        };
        format!("{} {what}", firers.iter().map(|&slot| &self.stand(slot).who).join(", "))
    }

    pub fn roll(mut self, dice: &mut dyn Dice) -> TestResult {
        let (mut answer, before) = (self.begin(), self.strengths());
        let mut how = "is destroyed before the melee";
        for incident in self.incidents() {
            if self.fallen().is_none() {
                self.go_through(&incident, dice, &mut answer);
                if matches!(incident, Incident::Overrun { .. }) && self.fallen().is_some() {
                    how = "is overrun";
                }
            }
        }
        let (winner, hits, morale_losses) = if let Some(party) = self.fallen() {
            answer.verdict = format!("{} {how}", self.0[party][0].stand.who.full);
            answer.fact("duties", [(); 0]);
            (Some([Role::Defender, Role::Attacker][party]), [0; 2], [0; 2])
        } else {
            let bout = self.clash().throw(dice);
            for (party, volley) in self.0.iter().zip(&bout.volleys) {
                answer.step(Step::volley(party[0].stand.who.to_string(), volley, HIT));
            }
            for (party, test) in bout.tests.iter().enumerate() {
                let (slot, loss) = (Slot::battle_stand(party), bout.verdict.losses[party]);
                if let Some(test) = test {
                    answer.step(morale::working(self.stand(slot), test));
                    self.stand(slot).suffer(loss, &mut answer);
                    self.harm(slot, loss);
                }
            }
            aftermath::tell(&self, bout.verdict.winner, &mut answer);
            let morale_losses = bout.tests.map(|test| test.map_or(0, |test| test.morale_loss));
            (bout.verdict.winner, bout.volleys.map(|volley| volley.hits), morale_losses)
        };
        answer.fact("result", winner.map_or("draw", |role| ["win", "lose"][role as usize]));
        answer.fact("hits", hits);
        answer.fact("morale_loss", morale_losses);
        answer.fact("sp_lost", [0, 1].map(|party| before[party] - self.strengths()[party]));
        answer
    }

    fn go_through(&mut self, incident: &Incident, dice: &mut dyn Dice, answer: &mut TestResult) {
        match *incident {
            Incident::Salvo(ref salvo) => self.loose(salvo, dice, answer),
            _ if !self.befall(incident) => {}
            Incident::Overrun { stand, .. } => {
                self.stand(stand).destroy("is overrun without a fight", "10.6", answer);
            }
            Incident::KeepsOut(slot) => {
                let who = &self.stand(slot).who;
                answer.instruct(format_args!("{who} is in the open, and cannot support"), "10.6");
            }
            Incident::Disorder(slot, cause) => {
                let who = &self.stand(slot).who;
                let rule = if cause == Cause::FlankCharge { "10.5" } else { "terrain chart" };
                answer.instruct(format_args!("{who} was disordered by the charge itself"), rule);
                answer.affect(who, Effect::Disordered(true));
            }
        }
    }

    fn loose(&mut self, salvo: &Salvo<Slot>, dice: &mut dyn Dice, answer: &mut TestResult) {
        let Some(shot) = self.load(salvo) else { return };
        let (volley, target) = (Volley::throw(shot.pool, dice), self.stand(salvo.target));
        answer.step(Step::volley(self.name(salvo, &shot.firers), &volley, HIT));
        if let Some(test) = target.morale.test(volley.hits, dice) {
            let loss = target.morale.strength_lost(Some(test.morale_loss), shot.most_loss);
            answer.step(morale::working(target, &test));
            target.suffer(loss, answer);
            self.harm(salvo.target, loss);
        }
    }

    /// The attacker's chances to win, draw and lose, then the strength that each can expect to keep.
    fn odds_through(mut self, incidents: &[Incident]) -> [f64; 5] {
        let [attacker, defender] = self.strengths().map(f64::from);
        let (incident, rest) = match (self.fallen(), incidents.split_first()) {
            (Some(0), _) => return [0.0, 0.0, 1.0, attacker, defender],
            (Some(_), _) => return [1.0, 0.0, 0.0, attacker, defender],
            (None, Some(next)) => next,
            (None, None) => {
                let odds = self.clash().odds();
                let [own, theirs] = odds.losses;
                return [odds.win, odds.draw, odds.lose, attacker - own, defender - theirs];
            }
        };
        self.befall(incident);
        let Incident::Salvo(salvo) = incident else { return self.odds_through(rest) };
        let Some(shot) = self.load(salvo) else { return self.odds_through(rest) };
        let morale = &self.stand(salvo.target).morale;
        let mut losses = BTreeMap::<_, f64>::new();
        for (morale_loss, chance) in morale.odds(shot.pool.dice()) {
            let loss = morale_loss.map(|_| morale.strength_lost(morale_loss, shot.most_loss));
            *losses.entry(loss).or_default() += chance;
        }
        losses.into_iter().fold([0.0; 5], |sum, (loss, chance)| {
            let mut melee = self.clone();
            loss.into_iter().for_each(|loss| melee.harm(salvo.target, loss));
            let then = melee.odds_through(rest);
            std::array::from_fn(|at| sum[at] + chance * then[at])
        })
    }

    /// The dice that are thrown if nothing hits before the melee.
    fn show_dice(mut self, answer: &mut TestResult) {
        for incident in self.incidents() {
            self.befall(&incident);
            match incident {
                Incident::Salvo(salvo) => {
                    if let Some(shot) = self.load(&salvo) {
                        answer.step(Step::pool(self.name(&salvo, &shot.firers), &shot.pool));
                    }
                }
                Incident::Overrun { stand, .. } => {
                    let fate = "skirmishers, overrun without a fight (10.6)";
                    answer.step(Step::told(self.stand(stand).who.to_string(), fate));
                }
                _ => {}
            }
            if self.fallen().is_some() {
                return;
            }
        }
        for (party, pool) in self.0.iter().zip(self.clash().pools()) {
            answer.step(Step::pool(party[0].stand.who.to_string(), &pool));
        }
    }

    pub fn odds(self) -> TestResult {
        let mut answer = self.begin();
        self.clone().show_dice(&mut answer);
        let [win, draw, lose, kept @ ..] = self.clone().odds_through(&self.incidents());
        let losses =
            [0, 1].map(|party| (f64::from(self.strengths()[party]) - kept[party]).max(0.0));
        let [attacker, defender] = self.0.each_ref().map(|party| &party[0].stand.who);
        answer.step(Step::told(
            "Mean SP lost",
            format!("{attacker} {:.2}, {defender} {:.2}", losses[0], losses[1]),
        ));
        let outcomes = [format!("{attacker} wins"), "draw".into(), format!("{defender} wins")];
        answer.chart("The melee", outcomes.into_iter().zip([win, draw, lose]));
        for (name, chance) in [("win", win), ("draw", draw), ("lose", lose)] {
            answer.fact(name, chance);
        }
        answer.fact("mean_sp_lost", losses);
        answer
    }
}
