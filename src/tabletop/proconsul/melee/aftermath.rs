//! 11.0 to 13.0: tells the players the duties that a melee leaves them.

use serde_json::json;

use super::contact::{Melee, Member};
use crate::rules::proconsul::{Duty, Pursuer, Role, Slot};
use crate::tabletop::TestResult;
use crate::tabletop::proconsul::stand::Stand;
use crate::tabletop::roster::Effect;
use crate::tabletop::wording::counted;

pub fn tell(melee: &Melee, winner: Option<Role>, answer: &mut TestResult) {
    let parties = melee.0.each_ref().map(|it| Vec::from_iter(it.iter().filter(|it| it.takes_part)));
    let duties = match winner {
        None => {
            answer.verdict = "The melee is drawn".into();
            if melee.fallen().is_none() { draw(&parties, answer) } else { Vec::new() }
        }
        Some(role) => {
            let [winner, loser] = [role as usize, 1 - role as usize].map(|it| &melee.0[it][0]);
            answer.verdict = format!("{} wins", winner.stand.who.full);
            let holds = loser.takes_part && loser.fighter.is_garrison;
            if holds {
                let who = &loser.stand.who;
                answer.instruct(
                    format_args!("{who} holds its strongpoint in disorder, and the melee goes on"),
                    "scenario",
                );
                answer.affect(who, Effect::Disordered(true));
            }
            let beaten =
                parties[1 - role as usize].iter().filter(|it| !it.fighter.is_garrison).map(|it| {
                    (&it.stand, Duty::after_defeat(it.stand.category, it.fighter.ground.terrain))
                });
            let mut duties: Vec<_> = beaten.collect();
            duties.iter().for_each(|&(stand, duty)| instruct(stand, duty, answer));
            if winner.takes_part && !holds && !winner.fighter.is_garrison {
                duties.extend(
                    pursue(&winner.stand, &loser.stand, answer).map(|it| (&winner.stand, it)),
                );
            }
            duties
        }
    };
    let named = duties.iter().map(|(it, duty)| json!({ "unit": it.who.to_string(), "duty": duty }));
    answer.fact("duties", named.collect::<Vec<_>>());
}

fn draw<'a>(parties: &[Vec<&'a Member>; 2], answer: &mut TestResult) -> Vec<(&'a Stand, Duty)> {
    let categories = parties.each_ref().map(|it| it.iter().map(|it| it.stand.category).collect());
    let mut duties = Duty::after_draw(&categories);
    duties.retain(|(slot, _)| !slot.of(parties).fighter.is_garrison);
    let leaves = |slot| duties.contains(&(slot, Duty::MustBounce));
    let stays = [0, 1].map(|party| {
        (0..parties[party].len()).map(|index| Slot { party, index }).find(|&slot| !leaves(slot))
    });
    if let [Some(attacker), Some(defender)] = stays {
        let rest = if duties.iter().any(|it| it.1 == Duty::MustBounce) { "other " } else { "" };
        let instruction =
            format_args!("Leave the {rest}stands in contact, and mark an ongoing melee");
        answer.instruct(instruction, "11.3");
        for slot in [attacker, defender].into_iter().filter(|slot| slot.index > 0) {
            let who = &slot.of(parties).stand.who;
            answer.instruct(format_args!("{who} becomes the battle stand"), "11.3");
        }
    } else {
        // With the enemy gone, heavy cavalry has nothing to bounce from.
        duties.retain(|it| it.1 == Duty::MustBounce);
    }
    let duties = duties.into_iter().map(|(slot, duty)| (&slot.of(parties).stand, duty));
    duties.inspect(|&(stand, duty)| instruct(stand, duty, answer)).collect()
}

fn pursue(winner: &Stand, loser: &Stand, answer: &mut TestResult) -> Option<Duty> {
    let (who, category) = (&winner.who, winner.category);
    let plain = Pursuer { category, impetuous: false, has_impact: true, mp: 1 };
    let pursuer = winner.troops.map_or(plain, |it| Pursuer { category, ..Pursuer::of(&it) });
    let duty = Duty::after_victory(pursuer, loser.category.is_mounted());
    let words = match duty {
        Some(Duty::MustPursue) => "must throw for pursuit",
        Some(_) if winner.troops.is_some() => "may throw for pursuit",
        Some(_) => "may throw for pursuit if it has impact, and must if impetuous",
        None if Duty::after_victory(pursuer, false).is_some() => {
            "is foot, and does not pursue mounted troops"
        }
        None => "has no impact, and does not pursue",
    };
    answer.instruct(format_args!("{who} {words}"), "13.0");
    duty
}

/// A duty of the beaten, or of those who drew.
fn instruct(stand: &Stand, duty: Duty, answer: &mut TestResult) {
    let who = &stand.who;
    let far = stand.troops.map(|troops| counted(troops.full_retreat(), "hex", "hexes"));
    let far = far.unwrap_or("twice its move".into());
    let retreats = format!("retreats up to {far} in disorder, keeping its facing");
    let (words, rule) = match duty {
        Duty::BeRemoved => return stand.destroy("is beaten artillery", "12.0", answer),
        Duty::Retreat => (retreats, "12.0"),
        Duty::RetreatOrHold => {
            (format!("{retreats}, or holds its village and loses 1 SP more"), "12.0, terrain chart")
        }
        Duty::MustBounce => {
            ("bounces up to a move away in disorder, keeping its facing".into(), "11.1")
        }
        Duty::MayBounce => ("may instead bounce up to a move away in disorder".into(), "11.1"),
        Duty::MustPursue | Duty::MayPursue => return,
    };
    answer.instruct(format_args!("{who} {words}"), rule);
    if duty != Duty::MayBounce {
        answer.affect(who, Effect::Disordered(true));
    }
}
