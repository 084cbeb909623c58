mod damage;

use std::sync::LazyLock;

use serde_json::{Value, json};

use super::file::RecordError;
use super::*;
use crate::ai::{Player, Skill};
use crate::board::Side;
use crate::dice::{Die, Seed};
use crate::referee::{Caller, HostedBattle, Person, PersonId, RequestError, Seat, Terms};
use crate::report::ReportFiles;
use crate::rules::{Action, Answer, InvalidState};
use crate::scenario;

const MAX_BYTES: usize = 8 << 20;

/// A whole battle between two computers.
pub fn fought(scenario: &str, seed: u64) -> (Record, Battle) {
    let battle = scenario::find(scenario).unwrap().battle();
    let seats = PerSide::from_fn(|_| Seat::Computer(Skill::Tribune));
    let mut hosted =
        HostedBattle::new(battle, seats, Side::Second, Terms::default(), Seed::from_number(seed));
    let open = |hosted: &mut HostedBattle| {
        hosted.open();
        Ok(())
    };
    let log = hosted.handle(None, 0, open).unwrap().1.entries;
    (hosted.record(log), hosted.battle)
}

static FOUGHT: LazyLock<Value> = LazyLock::new(|| {
    let (record, battle) = fought("first-battle", 1);
    serde_json::from_slice(&record.to_json(&battle).unwrap()).unwrap()
});

/// One person on both sides, who is also the umpire.
pub struct Solo {
    pub hosted: HostedBattle,
    log: Vec<Entry>,
}

impl Solo {
    fn person() -> Person {
        Person { id: PersonId(1), name: "Ann".to_owned() }
    }

    fn over(battle: Battle, seed: u64) -> Self {
        let seats = PerSide::from_fn(|_| Seat::Person(Self::person()));
        let terms = Terms { umpire: Some(Self::person()), ..Terms::default() };
        let hosted = HostedBattle::new(battle, seats, Side::Second, terms, Seed::from_number(seed));
        Self { hosted, log: Vec::new() }
    }

    pub fn new() -> Self {
        Self::at("first-battle")
    }

    pub fn at(scenario: &str) -> Self {
        Self::on(scenario::find(scenario).unwrap().battle())
    }

    pub fn on(battle: Battle) -> Self {
        let mut solo = Self::over(battle, 7);
        solo.tell(HostedBattle::open);
        solo
    }

    fn tell(&mut self, request: impl FnOnce(&mut HostedBattle)) {
        self.ask(|hosted, _| {
            request(hosted);
            Ok(())
        });
    }

    pub fn ask(
        &mut self,
        request: impl FnOnce(&mut HostedBattle, &Caller) -> Result<(), RequestError>,
    ) {
        let caller = Caller::new(Self::person(), 1000 + self.log.len() as u64);
        let conducted = self.hosted.handle(Some(&caller), 0, |hosted| request(hosted, &caller));
        self.log.extend(conducted.unwrap().1.entries);
    }

    /// Both sides declare, so that the dice are thrown for initiative.
    pub fn declare(&mut self) {
        for side in Side::BOTH {
            self.ask(|hosted, caller| {
                hosted.answer(caller, side, hosted.asked_at[side], Answer::Group(0))
            });
        }
    }

    pub fn resign(&mut self) {
        self.ask(|hosted, caller| hosted.resign(caller, Side::First));
    }

    pub fn record(&self) -> Record {
        self.hosted.record(self.log.clone())
    }

    fn json(&self) -> Vec<u8> {
        self.record().to_json(&self.hosted.battle).unwrap()
    }
}

fn read(json: &Value) -> Result<Record, RecordError> {
    Record::read(json.to_string().as_bytes(), MAX_BYTES)
}

fn audit_after(change: impl FnOnce(&mut Value)) -> Discrepancy {
    let mut json = FOUGHT.clone();
    change(&mut json);
    read(&json).unwrap().audit().unwrap_err()
}

fn log(json: &mut Value) -> &mut Vec<Value> {
    json["log"].as_array_mut().unwrap()
}

/// The first entry in which dice are thrown for initiative, and the first side's two.
fn first_throw(json: &mut Value) -> (u32, &mut Vec<Value>) {
    let entry = log(json).iter_mut().find(|entry| entry["thrown"] != 0).unwrap();
    let number = entry["number"].as_u64().unwrap() as u32;
    let mut events = entry["events"].as_array_mut().unwrap().iter_mut();
    let event = events.find(|event| event["event"] == "initiative").unwrap();
    (number, event["scores"][0]["dice"].as_array_mut().unwrap())
}

#[test]
fn an_honest_record_of_each_rule_set_passes_with_every_die_counted() {
    let mut seen = Vec::new();
    for built_in in scenario::built_in() {
        let rules = built_in.battle().rules();
        if !seen.contains(&rules) {
            seen.push(rules);
            let (record, battle) = fought(built_in.id, 1);
            let read = Record::read(&record.to_json(&battle).unwrap(), MAX_BYTES).unwrap();
            assert_eq!(read, record);
            let dice = record.log.iter().flat_map(Entry::dice).count() as u64;
            let audit = read.audit().unwrap();
            assert!(dice > 20 && audit.supplied.is_empty() && audit.discarded.is_empty());
            assert_eq!(
                (audit.seeds[0].dice, &audit.seeds[0].seed),
                (dice, &Some(Seed::from_number(1)))
            );
        }
    }
}

#[test]
fn a_die_that_is_altered_added_or_left_out_is_named() {
    let (entry, second) = {
        let mut json = FOUGHT.clone();
        let (entry, dice) = first_throw(&mut json);
        (entry, dice[1].as_u64().unwrap() as u8)
    };
    let [thrown, shown] = [second, second % 6 + 1].map(|pips| Die::try_from(pips).unwrap());
    let altered = audit_after(|json| first_throw(json).1[1] = json!(shown));
    assert_eq!(altered, Discrepancy::DieAltered { entry, die: 1, shown, thrown });
    let added = audit_after(|json| first_throw(json).1.insert(1, json!(shown)));
    assert_eq!(added, Discrepancy::DieAdded { entry, die: 1 });
    let left_out = audit_after(|json| drop(first_throw(json).1.pop()));
    assert!(matches!(left_out, Discrepancy::DieLeftOut { entry: at, .. } if at == entry));
}

#[test]
fn an_entry_that_is_added_or_left_out_is_named_even_the_last() {
    let last = FOUGHT["entries"].as_u64().unwrap() as u32 - 1;
    for number in [1, 9, last - 1, last] {
        let at = number as usize;
        assert_eq!(
            audit_after(|json| drop(log(json).remove(at))),
            Discrepancy::EntryLeftOut(number)
        );
        let repeat = |json: &mut Value| log(json).insert(at + 1, FOUGHT["log"][at].clone());
        assert_eq!(audit_after(repeat), Discrepancy::EntryAdded(number + 1));
    }
    let hide_the_seed = |json: &mut Value| {
        log(json).pop();
        json["entries"] = json!(last);
    };
    assert_eq!(audit_after(hide_the_seed), Discrepancy::NotRevealed);
    assert_eq!(audit_after(|json| drop(log(json).remove(0))), Discrepancy::NoCommitment);
}

#[test]
fn another_seed_a_hidden_last_die_and_a_false_outcome_are_found() {
    let last = FOUGHT["entries"].as_u64().unwrap() as usize - 1;
    let (entry, die) = (last as u32, FOUGHT["log"][last]["thrown"].as_u64().unwrap());
    let swap = |json: &mut Value| json["log"][last]["deed"]["seed"] = json!(Seed::from_number(2));
    assert_eq!(audit_after(swap), Discrepancy::WrongSeed(entry));
    let one_more = |json: &mut Value| json["log"][last]["deed"]["thrown"] = json!(die + 1);
    assert_eq!(audit_after(one_more), Discrepancy::DieLeftOut { entry, die });
    assert_eq!(
        audit_after(|json| json["outcome"]["ending"] = json!("umpire")),
        Discrepancy::Outcome
    );
    let recommit = |json: &mut Value| json["log"][2]["deed"] = FOUGHT["log"][0]["deed"].clone();
    assert_eq!(audit_after(recommit), Discrepancy::SeedChanged(2));
}

#[test]
fn supplied_and_discarded_dice_are_listed() {
    let mut solo = Solo::new();
    let (start, saved) = (solo.hosted.length, solo.hosted.battle.clone());
    let faces: Vec<Die> = [6, 6, 1].map(|pips| pips.try_into().unwrap()).into();
    solo.ask(|hosted, caller| hosted.supply_dice(caller, faces.clone()));
    solo.declare();
    solo.ask(|hosted, caller| hosted.umpire_rewind(caller, start, saved));
    solo.declare();
    solo.resign();
    let audit = solo.record().audit().unwrap();
    let [supplied] = &audit.supplied[..] else { panic!("{audit:?}") };
    assert_eq!(
        (supplied.first, &supplied.faces, supplied.umpire.as_deref()),
        (0, &faces, Some("Ann"))
    );
    let [discarded] = &audit.discarded[..] else { panic!("{audit:?}") };
    assert_eq!(
        (discarded.entry, &discarded.faces[..3], discarded.faces.len()),
        (supplied.entry, &faces[..], 4)
    );
    assert!(audit.seeds[0].dice >= 8);
}

#[test]
fn an_export_holds_no_seed_and_goes_on_with_a_new_one() {
    let mut solo = Solo::new();
    solo.declare();
    let json = solo.json();
    assert!(!String::from_utf8_lossy(&json).contains("seed"));
    let (record, battle) = Record::read_to_continue(&json, MAX_BYTES).unwrap();
    let mut next = Solo::over(battle, 8);
    next.tell(|hosted| hosted.take_up(record));
    assert_eq!(next.hosted.battle, solo.hosted.battle);
    next.resign();
    let seeds = next.record().audit().unwrap().seeds;
    let seeds: Vec<_> = seeds.into_iter().map(|it| (it.commitment, it.seed)).collect();
    let [old, new] = [7, 8].map(Seed::from_number);
    assert_eq!(seeds, [(old.commitment(), None), (new.commitment(), Some(new))]);
    assert_eq!(Record::read_to_continue(&next.json(), MAX_BYTES), Err(RecordError::Over));
}

#[test]
fn every_state_of_a_real_battle_is_fit_to_go_on_with_or_said_to_be_half_done() {
    let mut battle = scenario::find("first-battle").unwrap().battle();
    let mut dice = crate::dice::SeededDice::new(Seed::from_number(3));
    battle.begin(&mut dice);
    let (mut fit, mut half_done) = (0, 0);
    while let Some(side) = battle.decisions().first().map(|it| it.side) {
        match battle.validate() {
            Ok(()) => fit += 1,
            Err(InvalidState::MidAction) => half_done += 1,
            Err(unfit) => panic!("{unfit}"),
        }
        let action: Action = Player::Computer(Skill::Tribune).choose(&battle, side, fit);
        battle.act(side, &action, &mut dice).unwrap();
    }
    assert!(fit > half_done && half_done > 0, "{fit} and {half_done}");
}

#[test]
fn a_record_is_read_compressed_marked_or_in_utf_16() {
    let solo = Solo::new();
    let text = String::from_utf8(solo.json()).unwrap();
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{text}");
    for bytes in
        [compress(text.as_bytes()).unwrap(), marked.clone().into(), wide(&marked), wide(&text)]
    {
        assert_eq!(Record::read(&bytes, MAX_BYTES), Ok(solo.record()));
    }
}

#[test]
fn what_is_not_a_sound_record_is_refused_with_the_cause() {
    let json = Solo::new().json();
    let refusal = |bytes: &[u8]| Record::read(bytes, 1 << 20).unwrap_err();
    assert_eq!(refusal(b""), RecordError::NotARecord);
    assert_eq!(refusal(b"\x89PNG\r\n"), RecordError::NotARecord);
    assert_eq!(refusal(br#"{"name": "x"}"#), RecordError::NotARecord);
    assert_eq!(refusal(br#"{"log": 1, "format": 2}"#), RecordError::Newer(2));
    assert_eq!(refusal(b"{\n\"C\xe9sar\": 1}"), RecordError::Encoding(2));
    assert_eq!(refusal(&json[..json.len() / 2]), RecordError::CutShort);
    let padded = |key: &str, item: &str, count| {
        let json = format!(r#"{{"format":1,"{key}":[{}0]}}"#, item.repeat(count));
        Record::read(json.as_bytes(), 32 << 20).unwrap_err().to_string()
    };
    assert!(padded("battle", "[0],", 200_001).contains("one part of it has more than 400000"));
    assert!(padded("log", "{},", 200_000).contains("more than 200000 entries"));
    assert!(padded("log", &format!("[{}0],", "0,".repeat(999)), 4000).contains("more values"));
    assert_eq!(refusal(&compress(&vec![b' '; 2 << 20]).unwrap()), RecordError::TooLarge(1 << 20));
    let json: Value = serde_json::from_slice(&json).unwrap();
    for (pointer, value, cause) in [
        ("/position/counters/0/hex", json!("ZZ9"), "ZZ9 is off the board"),
        ("/position/counters/0/hex", json!("E8"), "two units are in E8"),
        ("/position/counters/0/id", json!("Q1"), "Q1 is not in its army's list"),
        ("/log/1/position/counters/0/ranks", json!([]), "in entry 1, A1 has 0 ranks"),
        ("/players/0/0", json!("x".repeat(201)), "201 characters in a name"),
        ("/setting/board/columns", json!(200), "size is outside the limits"),
    ] {
        let mut json = json.clone();
        *json.pointer_mut(pointer).unwrap() = value;
        let refusal = read(&json).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

/// The place of every number, string and list, with one member of each list standing for the rest.
fn pointers(json: &Value, at: String, all: &mut Vec<String>) {
    match json {
        Value::Object(fields) => {
            fields.iter().for_each(|(name, it)| pointers(it, format!("{at}/{name}"), all))
        }
        Value::Array(items) => {
            items.first().into_iter().for_each(|it| pointers(it, format!("{at}/0"), all))
        }
        _ => {}
    }
    all.push(at);
}

fn mutations(value: &Value) -> Vec<Value> {
    match value {
        Value::Number(_) => [0, 9, 127, 255, 65_535].map(Value::from).into(),
        Value::String(_) => ["ZZ99", "W1", "second"].map(Value::from).into(),
        Value::Array(items) => vec![json!([]), [&items[..], &items[..]].concat().into()],
        _ => vec![json!(null), json!(true), json!("L1")],
    }
}

#[test]
fn no_change_to_an_exported_state_makes_the_rules_panic() {
    let mut solo = Solo::new();
    solo.declare();
    tamper(&solo.hosted.battle, "stands");
}

#[test]
fn an_impetus_battle_is_taken_up_while_it_deploys_and_between_orders() {
    for id in ["adrianople", "falkirk"] {
        let mut solo = Solo::over(scenario::find(id).unwrap().in_plain_view(), 7);
        solo.tell(HostedBattle::open);
        for _ in 0..4 {
            let (_, battle) = Record::read_to_continue(&solo.json(), MAX_BYTES).unwrap();
            assert_eq!(battle, solo.hosted.battle);
            solo.ask(|hosted, caller| hosted.obey(caller, "end").map(drop));
        }
    }
}

#[test]
fn no_change_to_an_exported_impetus_state_makes_the_rules_panic() {
    let mut solo = Solo::over(scenario::find("chaeronea").unwrap().battle(), 7);
    solo.tell(HostedBattle::open);
    tamper(&solo.hosted.battle, "units");
}

/// `list` is the field's name for its units.
fn tamper(battle: &Battle, list: &str) {
    let json = json!(battle);
    let field = &json[battle.rules().id()]["field"];
    let mut listed = field["scenario"][list].as_array().unwrap().iter();
    let line = listed.position(|it| it["id"] == field[list][0]["id"]).unwrap();
    let (mut places, mut refused, mut played) = (Vec::new(), 0, 0);
    pointers(&json, String::new(), &mut places);
    for place in places.iter().filter(|place| !place.contains("/setting")) {
        for value in mutations(json.pointer(place).unwrap()) {
            let mut state = json.clone();
            // A unit's figures are in the scenario too, and the two have to agree.
            let twin = place
                .replace(&format!("/field/{list}/0"), &format!("/field/scenario/{list}/{line}"));
            for place in [place, &twin] {
                state.pointer_mut(place).into_iter().for_each(|it| *it = value.clone());
            }
            match serde_json::from_value::<Battle>(state) {
                Ok(mut battle) if battle.validate().is_ok() => {
                    let mut dice = crate::dice::SeededDice::new(Seed::from_number(1));
                    for _ in 0..3 {
                        let Some(asked) = battle.decisions().pop() else { break };
                        let action = Player::Random.choose(&battle, asked.side, played);
                        battle.act(asked.side, &action, &mut dice).unwrap();
                    }
                    played += 1;
                }
                _ => refused += 1,
            }
        }
    }
    assert!(refused > played && played > 20, "{refused} refused, {played} played");
}

#[test]
fn a_record_with_wild_events_and_figures_is_still_told_and_drawn() {
    let mut solo = Solo::new();
    solo.resign();
    let mut json: Value = serde_json::from_slice(&solo.json()).unwrap();
    json["log"][2]["events"] = json!([
        { "event": "round_began", "round": 65_535 },
        { "event": "activated", "group": { "side": "first", "index": 255 } },
        { "event": "moved", "unit": "L1", "gait": "charge", "path": ["ZZ99", "A1", "A1", "L10"], "facing": json["position"]["counters"][0]["facing"] },
        { "event": "melee_decided", "units": ["Q9", "Q9"], "winner": "G1" },
        { "event": "lost", "unit": "L1", "strength": 255, "left": [], "cause": "fire", "by": "Q9" },
        { "event": "destroyed", "unit": "W1", "hex": "ZZ99", "cause": "melee", "by": "W1" },
        { "event": "break_points", "side": "first", "points": 0, "lost": 65_535 },
        { "event": "general_lost", "general": "L2" },
    ]);
    json["log"].as_array_mut().unwrap().drain(..2);
    for position in ["/position", "/log/2/position"] {
        if let Some(position) = json.pointer_mut(position) {
            position["armies"][0]["breaks_at"] = json!(0);
            position["armies"][1]["lost"] = json!(65_535);
            position["counters"][0]["ranks"] = json!([255, 255, 255, 255]);
        }
    }
    let edition = ReportFiles::new(&Default::default(), &read(&json).unwrap(), 10 << 20).unwrap();
    assert!(
        edition.story.dice.starts_with("The record fails its own check"),
        "{}",
        edition.story.dice
    );
}
