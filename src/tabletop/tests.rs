use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;

use super::*;
use crate::dice::exact_odds;

/// `rules test name=value tick …`
pub fn parse(line: &str) -> Result<(&'static Test, Form), TestError> {
    let mut words = line.split_whitespace();
    let test = Test::find(words.next().unwrap(), words.next().unwrap(), Mode::Roll).unwrap();
    let mut form = Form::default();
    for word in words {
        let (name, value) = word.split_once('=').unwrap_or((word, "true"));
        let field = test.fields(Mode::Roll).find(|field| field.name == name).expect(name);
        form.set(field, &value.replace('_', " "))?;
    }
    Ok((test, form))
}

fn every_test() -> impl Iterator<Item = &'static Test> {
    RuleSet::ALL.into_iter().flat_map(|rules| Test::all(rules, Mode::Roll))
}

#[test]
fn no_test_has_two_fields_of_one_name() {
    for test in every_test() {
        let names: Vec<_> = test.fields(Mode::Roll).map(|field| field.name).collect();
        assert_eq!(BTreeSet::from_iter(&names).len(), names.len(), "{}: {names:?}", test.name);
    }
}

type Happens<'a> = &'a dyn Fn(&Value) -> bool;

/// Checks the odds at `pointer` against the share of all possible throws that `happens`.
fn check(line: &str, expectations: &[(&str, Happens)]) {
    let (test, form) = parse(line).unwrap();
    let Procedure::Thrown { roll, .. } = test.procedure else { panic!("{line} throws no dice") };
    let input = TestInput { rules: test.rules, form: &form, roster: None, missing: None };
    let thrown = exact_odds(|dice| {
        let facts = Value::Object(roll(&input, dice).unwrap().facts);
        expectations.iter().map(|(_, happens)| happens(&facts)).collect::<Vec<_>>()
    });
    let odds = test.answer(Mode::Odds, &form, None).unwrap().json();
    for (at, (pointer, _)) in expectations.iter().enumerate() {
        let counted: f64 =
            thrown.iter().filter(|(happened, _)| happened[at]).map(|(_, chance)| chance).sum();
        let stated = odds.pointer(pointer).and_then(Value::as_f64).expect(pointer);
        assert!(
            counted > 0.0 && (counted - stated).abs() < 1e-12,
            "{line} {pointer}: {stated}, {counted}"
        );
    }
}

fn is(name: &'static str, value: impl Into<Value>) -> impl Fn(&Value) -> bool {
    let value = value.into();
    move |facts| facts[name] == value
}

#[test]
fn proconsul_odds_match_every_possible_throw() {
    check("proconsul order class=C general", &[("/pass", &is("passed", true))]);
    check("proconsul morale sp=5 hits=2 general", &[("/sp_loss", &is("sp_lost", 1))]);
    check("proconsul pursuit category=MC", &[("/hexes/3", &is("hexes", 3))]);
    for line in ["proconsul fire sp=3 target-sp=4", "proconsul pilum target-sp=5 target-disordered"]
    {
        check(line, &[("/hit", &|facts| facts["hits"] != 0), ("/sp_loss", &is("sp_lost", 1))]);
    }
    let results = ["win", "draw", "lose"].map(|result| is("result", result));
    for line in [
        "proconsul melee sp=2 enemy-sp=3 enemy-disordered modifier=-1",
        "proconsul melee sp=1 enemy-sp=2 uphill",
    ] {
        check(line, &[("/win", &results[0]), ("/draw", &results[1]), ("/lose", &results[2])]);
    }
}

#[test]
fn wrg_odds_match_every_possible_throw() {
    check(
        "wrg reaction class=D regular general=near enemy-facing=4",
        &[("/result/halt", &is("result", "halt"))],
    );
    check(
        "wrg shoot weapon=sling target=LC figures=10",
        &[("/casualties/13", &is("casualties", 13))],
    );
    check(
        "wrg fight weapon=axe target=HI figures=8 general",
        &[("/casualties/13", &is("casualties", 13))],
    );
    check(
        "wrg return regular",
        &[("/returns", &is("returns", true)), ("/delay/5", &is("delay", 5))],
    );
    let melee =
        "wrg melee type=HC weapon=kontos figures=6 enemy-type=MI enemy-weapon=pike enemy-figures=6";
    check(melee, &[("/result/enemy-breaks", &is("result", "enemy-breaks"))]);
}

#[test]
fn impetus_odds_match_every_possible_throw() {
    check("impetus cohesion vbu=4 damage=1 disordered", &[("/losses/1", &is("losses", 1))]);
    check(
        "impetus fire vbu=3 weapon=sling range=5 target-vbu=4",
        &[("/losses/2", &is("losses", 2))],
    );
    check("impetus pilum target-vbu=5", &[("/hit", &|facts| facts["damage"] != 0)]);
    check("impetus pursuit type=mounted retreated=3", &[("/catches", &is("catches", true))]);
    check(
        "impetus melee vbu=2 enemy-vbu=2 enemy-outflanked",
        &[("/win", &is("result", "win")), ("/routed/1", &|facts| facts["routed"][1] == true)],
    );
}

/// Any values that the fields accept, for some of the fields.
fn any_form(test: &'static Test) -> impl Strategy<Value = Form> {
    let fields: Vec<_> = test.fields(Mode::Roll).collect();
    let picks = prop::collection::vec(any::<(u8, u16)>(), fields.len());
    picks.prop_map(move |picks| {
        let mut form = Form::default();
        for (at, (field, (given, pick))) in fields.iter().zip(picks).enumerate() {
            let of = |choices: &[&str]| choices[usize::from(pick) % choices.len()].to_owned();
            let typed = match field.shape() {
                Shape::Tick => "true".into(),
                Shape::Number { least, most, .. } => of(&[
                    &least.to_string(),
                    &most.to_string(),
                    &(least + i32::from(pick) % (most - least + 1)).to_string(),
                ]),
                Shape::Words(words) => words[usize::from(pick) % words.len()].0.into(),
                Shape::Text { .. } => {
                    of(&["20,20,20,20,20", "20 rear-ranks 2", "1 impact", "é,,", "500 reg El"])
                }
                Shape::Faces | Shape::Unit | Shape::Army => continue,
            };
            if given < if at < 12 { 220 } else { 50 } {
                form.set(field, &typed).unwrap();
            }
        }
        form
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), cases: 600, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_test_is_answered_or_refused_and_its_odds_add_up(
        (rules, name, form) in prop::sample::select(every_test().map(|test| (test.rules.id(), test.name)).collect::<Vec<_>>())
            .prop_flat_map(|(rules, name)| (Just(rules), Just(name), any_form(Test::find(rules, name, Mode::Roll).unwrap())))
    ) {
        let test = Test::find(rules, name, Mode::Roll).unwrap();
        let rolled = test.answer(Mode::Roll, &form, None);
        let odds = test.answer(Mode::Odds, &form, None);
        prop_assert_eq!(rolled.as_ref().err(), odds.as_ref().err());
        if let Ok(answer) = rolled {
            prop_assert!(answer.lines().iter().any(|line| matches!(line, Line::Instruction(_))), "{answer}");
        }
        if let Some(bars) = odds.ok().and_then(|odds| odds.json().pointer("/charts/0/bars").cloned()) {
            let total: f64 = bars.as_array().unwrap().iter().map(|bar| bar["chance"].as_f64().unwrap()).sum();
            prop_assert!((total - 1.0).abs() < 1e-9, "{bars}");
        }
    }
}
