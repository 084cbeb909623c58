//! A control's id comes back from outside, so nothing in it can be taken on trust.

use proptest::prelude::*;

use super::control::{Control, Press};
use super::standing_orders;
use crate::app::{BattleId, Pick, Place, View};
use crate::board::Side;
use crate::referee::fixtures::{PLAYER, awaiting_orders, caller};
use crate::referee::{HostedBattle, Policy, Scope};
use crate::rules::Answer;
use crate::rules::Topic;

fn ids() -> Vec<String> {
    let unit = "L1".parse().unwrap();
    let presses = [
        Press::Answer(Side::First, 3, Answer::End),
        Press::Do(4, Pick::All, "forward 1".into()),
        Press::Do(4, Pick::Line(unit), "to F7 face NE".into()),
        Press::Review(Pick::Units("L1-L3,C1".into()), "charge W2 from F5".into()),
        Press::Review(Pick::Units("K1".into()), "attack S1".into()),
        Press::Standing(Side::Second, Scope::Group(1)),
        Press::Set(Side::First, Scope::Unit(unit), Some(Topic::Evade), Some(Policy::Never)),
        Press::Set(Side::First, Scope::Group(0), Some(Topic::Pursue), Some(Policy::Fire)),
    ];
    presses.map(|press| Control::Battle(BattleId(1), press).id()).into()
}

/// What the handler does with the parts of a press, short of Discord and the database.
fn obey(mut hosted: HostedBattle, press: Press) {
    let show = |hosted, side, scope| {
        let view = View::new(BattleId(1), Place { server: None, channel: 1 }, hosted, Some(PLAYER));
        drop(standing_orders::message(&view, side, scope));
    };
    let side = hosted.decision_for(PLAYER).unwrap().side;
    match press {
        Press::Answer(side, _, answer) => {
            drop(hosted.answer(&caller(), side, hosted.asked_at[side], answer));
        }
        Press::Do(_, pick, verb) | Press::Review(pick, verb) => {
            let step = pick.step(&hosted.battle, side, &verb);
            drop(step.and_then(|step| hosted.give_orders(&caller(), vec![step])));
        }
        Press::Standing(side, scope) => show(hosted, side, scope),
        Press::Set(side, scope, Some(topic), policy) => {
            drop(hosted.set_standing_orders(&caller(), (side, scope), &[(topic, policy)]));
            show(hosted, side, scope);
        }
        _ => {}
    }
}

#[test]
fn an_altered_id_is_refused_or_means_one_thing_and_never_panics() {
    let config = ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let piece = r#"[0-9]{1,3}|[A-Z][0-9]{1,2}|[-,"\[\]{}:]|99999999999|null|\PC|"#;
    let edits = prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, piece), 0..3);
    let battles = awaiting_orders();
    proptest!(config, |(id in prop::sample::select(ids()), edits in edits, rules in 0..3usize)| {
        let mut letters: Vec<char> = id.chars().collect();
        for (at, length, piece) in edits {
            let at = at.index(letters.len());
            letters.splice(at..letters.len().min(at + length), piece.chars());
        }
        if let Ok(control) = serde_json::from_str::<Control>(&String::from_iter(letters)) {
            prop_assert_eq!(&serde_json::from_str::<Control>(&control.id()).unwrap(), &control);
            if let Control::Battle(_, press) = control {
                obey(battles[rules].clone(), press);
            }
        }
    });
}
