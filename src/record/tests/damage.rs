//! Records with values changed at random. Whatever is not refused is audited, told, drawn and
//! played on, and nothing may panic. `PROPTEST_CASES=5000` makes a longer search.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::{MAX_BYTES, Solo, fought};
use crate::ai::Player;
use crate::dice::{Seed, SeededDice};
use crate::record::file::RecordError;
use crate::record::{EntryKind, Record};
use crate::render::{Frame, Renderer, alt_text};
use crate::report::{scenes, traces_of, write_up};
use crate::rules::Battle;
use crate::scenario;
use crate::text::{Markup, account};

struct Sample {
    json: Value,
    /// The places of its values, with those that mean the same thing together.
    kinds: Vec<Vec<String>>,
}

static SAMPLES: LazyLock<[Sample; 3]> = LazyLock::new(|| {
    [half_fought("first-battle"), half_fought("falkirk"), sample(fought("medway", 1))]
});
static RENDERER: LazyLock<Renderer> = LazyLock::new(Renderer::new);

/// An export from the middle of a battle.
fn half_fought(id: &str) -> Sample {
    let (mut record, _) = fought(id, 1);
    let mut battle = scenario::find(id).unwrap().battle();
    let mut dice = SeededDice::new(Seed::from_number(1));
    battle.begin(&mut dice);
    let (enough, mut end) = (record.log.len() / 2, 0);
    for (index, entry) in record.log.iter().enumerate() {
        let EntryKind::Acted { side, ref action, .. } = entry.kind else { continue };
        end = index;
        if index > enough && battle.validate().is_ok() {
            break;
        }
        battle.act(side, action, &mut dice).unwrap();
    }
    record.log.truncate(end);
    sample((Record::new(&battle, record.players, record.log), battle))
}

fn sample((record, battle): (Record, Battle)) -> Sample {
    let json = record.to_json(&battle).unwrap();
    let (json, mut kinds) = (serde_json::from_slice(&json).unwrap(), BTreeMap::new());
    survey(&json, String::new(), String::new(), &mut kinds);
    Sample { json, kinds: kinds.into_values().collect() }
}

fn survey(json: &Value, at: String, kind: String, kinds: &mut BTreeMap<String, Vec<String>>) {
    match json {
        Value::Object(fields) => fields.iter().for_each(|(name, it)| {
            let kind = format!("{kind}/{}{name}", json["event"].as_str().unwrap_or_default());
            survey(it, format!("{at}/{name}"), kind, kinds);
        }),
        Value::Array(items) => items.iter().enumerate().for_each(|(index, it)| {
            survey(it, format!("{at}/{index}"), format!("{kind}/"), kinds);
        }),
        _ => {}
    }
    kinds.entry(kind).or_default().push(at);
}

/// Values of the same type, which are the likeliest to be let through.
fn stand_ins(value: &Value, another: &Value) -> Vec<Value> {
    let mut values = match value {
        Value::Number(_) => [0, 1, 127, 255, 32_767, 65_535, -32_768].map(Value::from).into(),
        Value::String(_) => ["ZZ99", "A1", "Q9", "G1", "", "É's "].map(Value::from).into(),
        Value::Array(items) => vec![json!([]), [&items[..], &items[..]].concat().into()],
        Value::Bool(it) => vec![json!(!it)],
        Value::Null | Value::Object(_) => vec![json!(null), json!("L1"), json!("second")],
    };
    values.push(another.clone());
    values
}

fn make_use_of(bytes: &[u8], map: Index) {
    let Ok(record) = Record::read(bytes, MAX_BYTES) else { return };
    let moments = record.moments();
    assert!(!write_up(&record).result.is_empty());
    for moment in &moments {
        account(&record.info, &moment.entries, Markup::Discord);
    }
    let traces = traces_of(&record, &moments);
    for scene in scenes(&record, &moments, &traces).iter().skip(map.index(moments.len())).take(1) {
        assert!(RENDERER.draw(scene, Frame::Whole).width() > 0);
        assert!(alt_text(scene, Frame::Whole).starts_with("Battle map"));
    }
    let Ok((record, battle)) = Record::read_to_continue(bytes, MAX_BYTES) else { return };
    let mut next = Solo::over(battle, 2);
    next.tell(|hosted| hosted.take_up(record));
    assert_eq!(next.record().audit().map(|audit| audit.seeds.len()), Ok(2));
    let (mut battle, mut dice) = (next.hosted.battle, SeededDice::new(Seed::from_number(2)));
    for turn in 0..5 {
        let Some(asked) = battle.decisions().pop() else { break };
        let action = Player::Random.choose(&battle, asked.side, turn);
        battle.act(asked.side, &action, &mut dice).unwrap();
    }
}

#[test]
fn the_samples_are_sound_before_they_are_damaged() {
    let taken_up = SAMPLES.each_ref().map(|sample| {
        let bytes = sample.json.to_string().into_bytes();
        assert!(Record::read(&bytes, MAX_BYTES).unwrap().audit().unwrap().seeds[0].dice > 20);
        Record::read_to_continue(&bytes, MAX_BYTES).map(drop)
    });
    assert_eq!(taken_up, [Ok(()), Ok(()), Err(RecordError::Over)]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(60, |it| it.parse().unwrap()),
        rng_seed: RngSeed::Fixed(53),
        max_shrink_iters: 20,
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_damage_makes_anything_panic(
        sample: Index,
        edits in prop::collection::vec(any::<[Index; 4]>(), 1..4),
        map: Index,
    ) {
        let Sample { json: sound, kinds } = sample.get(&SAMPLES[..]);
        let mut json = sound.clone();
        for [kind, place, other, value] in edits {
            let places: &Vec<String> = kind.get(kinds);
            let (place, other): (&String, &String) = (place.get(places), other.get(places));
            let values = stand_ins(sound.pointer(place).unwrap(), sound.pointer(other).unwrap());
            if let Some(slot) = json.pointer_mut(place) {
                *slot = value.get(&values).clone();
                println!("{place} is now {:.80}", slot.to_string());
            }
        }
        make_use_of(json.to_string().as_bytes(), map);
    }
}
