//! 11.0 to 13.0: what the players must do once a melee is thrown.

use super::Side;
use crate::rules::proconsul::{Bout, Category, Pursuer, must_bounce};
use crate::tabletop::TestResult;
use crate::tabletop::proconsul::stand::Stand;
use crate::tabletop::roster::Effect;
use crate::tabletop::wording::counted;

pub fn tell(sides: &[Side; 2], bout: &Bout, answer: &mut TestResult) {
    for (party, side) in sides.iter().enumerate() {
        let who = &side.stand.who;
        if side.shaken {
            answer.instruct(
                format_args!("{who} was disordered by the charge itself"),
                "10.5, terrain chart",
            );
            answer.affect(who, Effect::Disordered(true));
        }
        if bout.tests[party].is_some() {
            side.stand.suffer(bout.verdict.losses[party], answer);
        }
    }
    let survives = |party: usize| bout.verdict.losses[party] < sides[party].stand.remaining;
    let Some(winner) = bout.verdict.winner else {
        answer.verdict = "The melee is drawn".into();
        if survives(0) && survives(1) {
            part_or_go_on(sides, answer);
        }
        return;
    };
    let (won, lost) = (winner as usize, 1 - winner as usize);
    answer.verdict = format!("{} wins", sides[won].stand.who.full);
    if survives(lost) {
        retreat(&sides[lost].stand, answer);
    }
    for support in &sides[lost].supports {
        match support.who.id {
            None if support.category != Category::Artillery => {}
            _ => retreat(support, answer),
        }
    }
    if sides[lost].supports.iter().any(|support| support.who.id.is_none()) {
        answer.instruct("The loser's supports retreat too, disordered", "10.7");
    }
    if survives(won) {
        pursue(&sides[won].stand, &sides[lost].stand, answer);
    }
}

fn retreat(stand: &Stand, answer: &mut TestResult) {
    let who = &stand.who;
    if stand.category == Category::Artillery {
        answer.affect(who, Effect::Routs);
        return answer.instruct(format_args!("{who}: beaten artillery is destroyed"), "12.0");
    }
    let far = stand
        .troops
        .map_or("twice its move".into(), |troops| counted(2 * troops.mp, "hex", "hexes"));
    answer.affect(who, Effect::Disordered(true));
    answer.instruct(
        format_args!("{who} retreats up to {far} in disorder, keeping its facing"),
        "12.0",
    );
}

fn pursue(winner: &Stand, loser: &Stand, answer: &mut TestResult) {
    let impetuous = winner.troops.is_some_and(|troops| troops.impetuous.is_some());
    let must = Pursuer { category: winner.category, impetuous, mp: 1 }.must_pursue();
    let duty = match winner.troops {
        _ if winner.category.is_foot() && loser.category.is_mounted() => {
            "is foot, and does not pursue mounted troops"
        }
        _ if must => "must throw for pursuit",
        Some(troops) if troops.impact == 0 => "has no impact, and does not pursue",
        Some(_) => "may throw for pursuit",
        None => "may throw for pursuit if it has impact, and must if impetuous",
    };
    answer.instruct(format_args!("{} {duty}", winner.who), "13.0");
}

fn part_or_go_on(sides: &[Side; 2], answer: &mut TestResult) {
    let stands = || sides.iter().map(|side| &side.stand);
    if let Some(Stand { who, .. }) = stands().find(|stand| must_bounce(stand.category)) {
        answer.affect(who, Effect::Disordered(true));
        return answer.instruct(
            format_args!("{who} bounces up to a move away in disorder, keeping its facing"),
            "11.1",
        );
    }
    answer.instruct("Leave the stands in contact, and mark an ongoing melee", "11.3");
    for Stand { who, .. } in stands().filter(|stand| stand.category == Category::HeavyCavalry) {
        answer.instruct(
            format_args!("{who} may instead bounce up to a move away in disorder"),
            "11.1",
        );
    }
}
