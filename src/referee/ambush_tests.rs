//! Ambushes and late arrivals, under each rule set, as players and spectators meet them.

use super::batch::Stop;
use super::changes::Checkpoint;
use super::*;
use crate::ai::{Player, Skill};
use crate::board::{PerSide, Side, UnitId};
use crate::dice::{Die, Seed};
use crate::hex::Hex;
use crate::order_parser::hints;
use crate::record::{Discrepancy, Entry, EntryKind, Record, RecordError};
use crate::rules::{Appearance, Battle, Event, InvalidState, Question, RuleSet};
use crate::scenario;
use crate::text::{Markup, account, off_map_notes};

const RED: u64 = 1;
const BLUE: u64 = 2;
/// On the left or on the right, behind the bank.
const CHOICE: &str = "[[ambush]]\nstands = \"M1-M2\"\nat = \"B3-C3, I3-J3\"";
const FIXED: &str = "[[ambush]]\nstands = \"M1-M2\"";

/// Red's horse, C1, is two hexes short of the bank. Blue's M1 and M2 are listed at `listed`.
fn file(rules: RuleSet, listed: &str, tables: &str) -> String {
    let (troops, army, general) = match rules {
        RuleSet::Proconsul => (
            r#"category = "MC", class = "A", mp = 5, sp = 4, if = 2, bp = 2"#,
            "breaks_at = \"1/2\"",
            r#"general = { id = "G3", name = "Mago", bonus = 2, at = "A1" }"#,
        ),
        RuleSet::Wrg => (r#"list = "10 LC, regular, B, javelin""#, "", ""),
        RuleSet::Impetus => (r#"type = "CL", m = 16, vbu = 4, i = 1, vd = 2"#, "", ""),
    };
    let (id, plain) = (rules.id(), ". . . . . . . . . . . .\n");
    let map = [plain.repeat(3), "1 ".repeat(12) + "\n", plain.repeat(10)].concat();
    format!(
        r#"rules = "{id}"
title = "Banks"
round_limit = 8
board = {{ map = """{map}""" }}
{tables}
[[army]]
name = "Red"
facing = "N"
{army}
troops = [{{ name = "Horse", {troops} }}]
[[army.group]]
name = "Horse"
general = {{ id = "G1", name = "Ann", at = "F14" }}
stands = [{{ id = "C1-C2", troops = "Horse", at = "C6, F14" }}]
[[army]]
name = "Blue"
facing = "S"
{army}
troops = [{{ name = "Horse", {troops} }}]
[[army.group]]
name = "Main"
general = {{ id = "G2", name = "Bob", at = "L1" }}
stands = [{{ id = "B1", troops = "Horse", at = "L1" }}]
[[army.group]]
name = "Ambush"
{general}
stands = [{{ id = "M1-M2", troops = "Horse", at = "{listed}" }}]
"#
    )
}

fn hex(name: &str) -> Hex {
    name.parse().unwrap()
}

fn id(name: &str) -> UnitId {
    name.parse().unwrap()
}

struct Table {
    hosted: HostedBattle,
    log: Vec<Entry>,
    checkpoints: Vec<Checkpoint>,
    /// Everything that Red and the spectators have been able to get.
    seen: Vec<String>,
}

impl Table {
    fn new(file: &str) -> Self {
        let person = |id| Person { id: PersonId(id), name: format!("Player {id}") };
        let battle = scenario::read(file.as_bytes()).unwrap();
        let chiefs = PerSide([RED, BLUE].map(|id| Seat::Person(person(id))));
        let hosted =
            HostedBattle::new(battle, chiefs, Side::Second, Terms::default(), Seed::from_number(1));
        let mut table = Self { hosted, log: Vec::new(), checkpoints: Vec::new(), seen: Vec::new() };
        let accept = |hosted: &mut HostedBattle, caller: &Caller| {
            hosted.open();
            hosted.accept(caller)
        };
        table.request(BLUE, accept).unwrap();
        table
    }

    fn hidden_at(rules: RuleSet, place: &str) -> Self {
        let mut table = Self::new(&file(rules, "A1-B1", CHOICE));
        table.say(BLUE, place);
        table
    }

    fn request<T>(
        &mut self,
        who: u64,
        request: impl FnOnce(&mut HostedBattle, &Caller) -> Result<T, RequestError>,
    ) -> Result<T, RequestError> {
        let person = Person { id: PersonId(who), name: format!("Player {who}") };
        let (caller, mut hosted) =
            (Caller::new(person, self.seen.len() as u64), self.hosted.clone());
        let (result, changes) = hosted.handle(Some(&caller), 0, |it| request(it, &caller))?;
        self.hosted = hosted;
        self.log.extend(changes.entries);
        self.checkpoints.extend(changes.checkpoints);
        self.seen.push(format!("{:?} {}", changes.posts, self.public()));
        Ok(result)
    }

    fn say(&mut self, who: u64, line: &str) -> Option<Batch> {
        self.request(who, |hosted, caller| hosted.obey(caller, line)).expect(line)
    }

    /// Gives the usual answers until `who` is asked for the orders of `unit`.
    fn wait_for(&mut self, who: u64, unit: &str) {
        let side = Side::BOTH[who as usize - 1];
        while !self.hosted.battle.ready(side).contains(&id(unit)) {
            self.pass();
        }
    }

    fn pass(&mut self) {
        let asked = self.hosted.battle.decisions().remove(0);
        self.say(asked.side as u64 + 1, if asked.question.takes_orders() { "end" } else { "1" });
    }

    /// Gives an order, and under WRG lets the period run.
    fn order(&mut self, who: u64, line: &str) -> Option<Batch> {
        self.wait_for(who, &line[..2]);
        let (batch, round) = (self.say(who, line), self.hosted.battle.position().round);
        while self.hosted.battle.rules() == RuleSet::Wrg
            && self.hosted.battle.position().round == round
        {
            self.pass();
        }
        batch
    }

    fn record(&self) -> Record {
        self.hosted.record(self.log.clone())
    }

    /// A seal is a hash of the secret, so it is the one thing that has to differ.
    fn public(&self) -> String {
        let mut record = self.record();
        for entry in &mut record.log {
            if let EntryKind::Sealed { commitment, .. } = &mut entry.kind {
                *commitment = self.hosted.commitment();
            }
        }
        let export = String::from_utf8(record.to_json(&self.hosted.battle).unwrap()).unwrap();
        let (red, view) = (Side::First, self.hosted.view(Side::First));
        let choices = view.choices(red, &[id("C1")]);
        let odds = Vec::from_iter(choices.iter().map(|it| view.odds(red, &it.order)));
        let hints = Vec::from_iter(hints(&view, red, "", 25).into_iter().map(|it| it.text));
        let computer = Player::Computer(Skill::Consul).choose(&self.hosted.battle, red, 0);
        let refusals =
            ["C1 charge M1", "M1-M2 forward", "C1 to A1 face S; M2 forward"].map(|line| {
                let caller = Caller::new(Person { id: PersonId(RED), name: String::new() }, 0);
                self.hosted.clone().obey(&caller, line).err().map(|error| error.to_string())
            });
        let (notes, advice) =
            (off_map_notes(&view, Some(red)), Player::CONSUL.choose(&view, red, 1));
        let (position, asked) = (view.position(), view.decisions());
        let more = (choices, odds, hints, computer, refusals, notes, advice, position, asked);
        format!("{export} {} {more:?}", serde_json::to_string(&view).unwrap())
    }

    fn events(&self) -> impl Iterator<Item = &Event> {
        self.log.iter().flat_map(|entry| &entry.events)
    }

    fn appearance(&self, unit: &str) -> Option<(Hex, Appearance)> {
        self.events().find_map(|event| match *event {
            Event::Appeared { unit: it, hex, how, .. } if it == id(unit) => Some((hex, how)),
            _ => None,
        })
    }

    fn hex_of(&self, unit: &str) -> Option<Hex> {
        self.hosted.battle.position().hex_of(id(unit))
    }

    fn undo(&mut self, who: u64) -> Undoing {
        let entry = self.hosted.last_mark(PersonId(who)).unwrap().entry;
        let saved = self.checkpoints.iter().rfind(|it| it.entry == entry).unwrap().battle.clone();
        self.request(who, |hosted, caller| hosted.undo(caller, saved)).unwrap()
    }

    fn resign(&mut self) {
        self.request(RED, |hosted, caller| hosted.resign(caller, Side::First)).unwrap();
    }
}

#[test]
fn where_an_ambush_hides_changes_nothing_that_others_receive() {
    for rules in RuleSet::ALL {
        let chosen = ["B3", "J3"].map(|place| Table::hidden_at(rules, place));
        let fixed = ["B3-C3", "I2-J2"].map(|listed| Table::new(&file(rules, listed, FIXED)));
        for mut pair in [chosen, fixed] {
            for table in &mut pair {
                table.order(RED, "C1 to C5");
                table.order(BLUE, "B1 to L2");
                assert!(table.hex_of("M1").is_none() && table.hex_of("C1") == Some(hex("C5")));
            }
            let [left, right] = pair.each_ref().map(|it| it.hosted.view(Side::Second).position());
            assert!(pair[0].seen == pair[1].seen && left != right, "{rules:?}");
        }
    }
}

#[test]
fn the_owner_sees_his_ambush_where_he_put_it() {
    for rules in RuleSet::ALL {
        let view = Table::hidden_at(rules, "J3").hosted.view(Side::Second);
        let hidden = view.position().counters.into_iter().filter(|it| it.marks.hidden);
        let hidden = Vec::from_iter(hidden.map(|it| (it.id, it.hex)));
        assert_eq!(hidden, [(id("M1"), hex("J3")), (id("M2"), hex("I3"))]);
        let notes = off_map_notes(&view, Some(Side::Second));
        assert_eq!(notes, ["M1-M2 are hidden at J3, I3. Only you know."]);
    }
}

#[test]
fn a_move_stops_in_the_hex_from_which_the_ambush_is_seen() {
    for rules in RuleSet::ALL {
        let mut table = Table::new(&file(rules, "B1-C1", FIXED));
        let line = if rules == RuleSet::Wrg { "C1 advance" } else { "C1 to C2; C2 forward" };
        let batch = table.order(RED, line).unwrap();
        assert_eq!(table.hex_of("C1").map(Hex::row), Some(hex("C4").row()), "{rules:?}");
        assert_eq!(table.appearance("M1"), Some((hex("B1"), Appearance::SeenBy(id("C1")))));
        if rules != RuleSet::Wrg {
            assert_eq!((batch.stop, batch.left.len()), (Some(Stop::Discovery), 1));
            assert_eq!(table.undo(RED), Undoing::Asked);
        }
    }
}

#[test]
fn a_look_into_an_empty_hiding_place_is_taken_back_only_by_consent() {
    let mut table =
        Table::new(&file(RuleSet::Impetus, "A1-B1", CHOICE).replace(", I3-J3", ", K1-K2"));
    table.say(BLUE, "K1");
    table.order(RED, "C1 to C5");
    assert_eq!(table.undo(RED), Undoing::Done);
    let mut table = Table::new(&file(RuleSet::Impetus, "A1-B1", CHOICE).replacen(
        ". . . . . . . . . . . .\n",
        ". . . . . . w . . . . .\n",
        3,
    ));
    table.say(BLUE, "J3");
    table.order(RED, "C1 to C4");
    assert_eq!((table.appearance("M1"), table.undo(RED)), (None, Undoing::Asked));
}

#[test]
fn a_hidden_unit_shows_itself_by_acting_and_all_leaves_it_hidden() {
    for rules in RuleSet::ALL {
        let mut table = Table::hidden_at(rules, "J3");
        table.wait_for(BLUE, "B1");
        table.say(BLUE, if rules == RuleSet::Wrg { "all advance" } else { "all forward" });
        table.order(BLUE, "M1 to J4");
        assert_eq!(table.appearance("M1"), Some((hex("J3"), Appearance::Showed)), "{rules:?}");
        assert_eq!((table.hex_of("M1"), table.hex_of("M2")), (Some(hex("J4")), None));
        assert_eq!(table.hex_of("G3"), (rules == RuleSet::Proconsul).then(|| hex("J3")));
    }
}

#[test]
fn in_wrg_an_ambush_stays_hidden_until_its_condition_is_met() {
    let mut table = Table::hidden_at(RuleSet::Wrg, "J3");
    table.order(BLUE, "M2 hold");
    table.order(BLUE, "M1 advance from period 4");
    table.order(RED, "C1 hold");
    assert_eq!((table.hosted.battle.position().round, table.hex_of("M1")), (4, None));
    table.order(RED, "C1 hold");
    assert!(table.hex_of("M1").is_some_and(|it| it != hex("J3")) && table.hex_of("M2").is_none());
    assert_eq!(table.hosted.battle.position().armies[Side::Second].lost, 0);
}

#[test]
fn late_troops_come_on_at_their_edge_in_their_round() {
    let late = "[[arrival]]\nstands = \"M1-M2\"\nround = 2\nedges = \"east\"";
    for rules in RuleSet::ALL {
        let mut table = Table::new(&file(rules, "F9-G9", late));
        let export = table.record().to_json(&table.hosted.battle).unwrap();
        assert!(Record::read_to_continue(&export, 1 << 20).is_ok());
        while table.hosted.battle.position().round < 2 {
            assert_eq!(table.hex_of("M1"), None);
            table.pass();
        }
        assert_eq!(table.appearance("M1"), Some((hex("L9"), Appearance::Arrived)));
        assert_eq!(
            table.hex_of("M2").map(|it| (it.column(), it.distance(hex("L9")))),
            Some((11, 1))
        );
    }
}

#[test]
fn a_flank_march_needs_4_then_3_then_2_and_keeps_its_edge_secret() {
    let march = "[[arrival]]\nstands = \"M1-M2\"\nround = 1\nedges = \"W, E\"\nflank_march = true";
    let [west, east] = ["A9", "L9"].map(|edge| {
        let mut table = Table::new(&file(RuleSet::Wrg, "F9-G9", march));
        table.hosted.dice.supply(&[Die::FACES[2], Die::FACES[1], Die::FACES[0]]);
        table.say(BLUE, edge);
        table.order(RED, "C1-C2 hold");
        table.order(RED, "C1 hold");
        let seen = table.seen.clone();
        table.order(RED, "C1 hold");
        let needed = table.events().filter_map(|event| match *event {
            Event::FlankMarch { needs, .. } => Some(needs),
            _ => None,
        });
        assert_eq!(Vec::from_iter(needed), [4, 3, 2]);
        assert_eq!(table.appearance("M1"), Some((hex(edge), Appearance::Arrived)));
        seen
    });
    assert!(west == east);
}

#[test]
fn a_finished_record_shows_that_nobody_moved_the_ambush() {
    let mut table = Table::hidden_at(RuleSet::Proconsul, "J3");
    let export = table.record().to_json(&table.hosted.battle).unwrap();
    let refusal = RecordError::InvalidState(InvalidState::TroopsHidden);
    assert_eq!(Record::read_to_continue(&export, 1 << 20).map(drop), Err(refusal));
    table.order(BLUE, "M1 to J4");
    table.resign();
    let record = table.record();
    let seals = record.audit().unwrap().seals;
    assert_eq!(seals[0].places, [(id("M1"), hex("J3")), (id("M2"), hex("I3"))]);
    let altered = |from: &str, to: &str| {
        let json = serde_json::to_string(&record).unwrap().replace(from, to);
        serde_json::from_str::<Record>(&json).unwrap().audit().unwrap_err()
    };
    assert_eq!(
        altered(r#"["M2","I3"]"#, r#"["M2","C3"]"#),
        Discrepancy::WrongPlaces(seals[0].entry)
    );
    let moved = altered(r#""place":"J3""#, r#""place":"B3""#);
    assert!(matches!(moved, Discrepancy::UnitMoved { unit, .. } if unit == id("M1")));
    let entries = Vec::from_iter(&record.log);
    let told = account(&record.info, &entries, Markup::Plain);
    assert!(told.iter().any(|it| it.text == "M1 comes out of hiding at J3."));
}

#[test]
fn a_player_out_of_time_does_not_always_hide_in_the_first_place() {
    let place = |seed| {
        let battle: Battle =
            scenario::read(file(RuleSet::Impetus, "A1-B1", CHOICE).as_bytes()).unwrap();
        let bob = Seat::Person(Person { id: PersonId(BLUE), name: String::new() });
        let seats = PerSide([Seat::Computer(Skill::Recruit), bob]);
        let terms = Terms { deadline: Some(60), ..Terms::default() };
        let mut hosted =
            HostedBattle::new(battle, seats, Side::Second, terms, Seed::from_number(seed));
        hosted
            .handle(None, 0, |it| {
                it.open();
                Ok(())
            })
            .unwrap();
        assert_eq!(hosted.battle.decisions()[0].question, Question::Hide { unit: id("M1") });
        hosted.handle(None, 61, |it| it.enforce_deadline(PersonId(BLUE), 61)).unwrap();
        hosted.battle.off_map().place(id("M1")).unwrap()
    };
    assert!((1..8).any(|seed| place(seed) != place(0)));
}

#[test]
fn a_scenario_says_what_is_wrong_with_its_ambush() {
    let ambush = |more: &str| format!("[[ambush]]\nstands = \"M1-M2\"\n{more}");
    let arrival = |more: &str| format!("[[arrival]]\nstands = \"M1\"\n{more}");
    for (tables, cause) in [
        (ambush("at = \"F7-G7\""), "the ambush at F7 can be seen by an enemy at C6"),
        (ambush("at = \"B3-C3, J3\""), "2 stands can hide at J3, which has room for 1"),
        (ambush(&arrival("round = 2\nedges = \"W\"")), "M1 is named twice as hidden or late"),
        (FIXED.replace("M1-M2", "M1, C1"), "these stands are of both armies"),
        (FIXED.replace("M1-M2", "G2"), "there is no stand G2"),
        (FIXED.replace("M1-M2", "B1"), "G2 is with one of these stands"),
        (FIXED.replace("M1-M2", "B1, M1-M2"), "this leaves its army no stand on the map"),
        (arrival("round = 9\nedges = \"W\""), "round cannot be \"9\""),
        (arrival("round = 2\nedges = \"left\""), "\"left\" is not a list of edges"),
    ] {
        let error =
            scenario::read(file(RuleSet::Impetus, "A1-B1", &tables).as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
