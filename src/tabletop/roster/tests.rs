use super::*;
use crate::scenario::army;
use crate::tabletop::Mode;
use crate::tabletop::tests::parse;

struct Table(Roster);

impl Table {
    /// Reds, whose ids begin with R, against Blues.
    fn new(rules: RuleSet, lists: [&str; 2]) -> Self {
        let mut roster = Roster::default();
        for (name, text) in ["Reds", "Blues"].into_iter().zip(lists) {
            roster.enlist(name, army::read(text.as_bytes(), rules).unwrap(), 1, None).unwrap();
        }
        Self(roster)
    }

    /// The answer as text, or the refusal.
    fn test(&mut self, line: &str) -> String {
        let (test, form) = parse(line).unwrap();
        match test.answer(Mode::Roll, &form, Some(&self.0)) {
            Ok(mut answer) => {
                self.0.record(&mut answer);
                answer.to_string()
            }
            Err(refused) => refused.0,
        }
    }

    fn state(&self, unit: &str) -> String {
        self.0.unit(unit, None).unwrap().state()
    }

    fn correct(&mut self, unit: &str, correction: Correction) -> Result<Vec<String>, TestError> {
        self.0.correct(unit, &correction)
    }
}

#[track_caller]
fn says(text: String, expected: &[&str]) {
    for part in expected {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

fn proconsul() -> Table {
    let reds = "2x Legion B  CS, HI, Pilum  1 6 2 3\nArchers B  SS, Sh, Bow  2 4 0 0 -1 1";
    Table::new(RuleSet::Proconsul, [reds, "Warband C  CS, WB, ImpS  2 5/4 4 2"])
}

#[test]
fn the_rulebooks_warband_charges_a_legion() {
    // Proconsul 11.0, die for die.
    let mut table = proconsul();
    let melee = table.test("proconsul melee unit=B1 enemy=R1 charging rolled=61136611111161111156");
    says(melee.clone(), &["R1 pila: defending 3 = 3 dice"]);
    says(
        melee,
        &["SP 5, impact +4, disordered -1 = 8 dice", "The melee is drawn", "ongoing melee"],
    );
    assert_eq!(table.state("B1"), "WB, SP 5/3 (1 lost), disordered");
    assert_eq!(table.state("R1"), "HI, SP 5 (1 lost), disordered");
    says(
        table.test("proconsul melee unit=R1 enemy=B1 charging after-fire"),
        &["SP 5, impact +1, disordered -1 = 5 dice"],
    );
}

#[test]
fn a_support_is_named_by_its_id_and_shares_a_defeat() {
    let mut table = proconsul();
    let dice = format!("{}61111{}", "1".repeat(2 + 12), 6);
    let melee = table.test(&format!(
        "proconsul melee unit=R1 enemy=B1 charging supports=R2_charging rolled={dice}"
    ));
    says(
        melee,
        &["R2 supporting +4 = 12 dice", "R2 retreats up to 2 hexes", "B1 must throw for pursuit"],
    );
    assert_eq!(table.state("R2"), "HI, SP 6, disordered");
    says(table.test("proconsul melee unit=R1 enemy=B1 supports=R1"), &["R1 is named twice"]);
}

#[test]
fn pila_that_are_thrown_by_themselves_are_not_thrown_again() {
    let mut table = proconsul();
    table.test("proconsul pilum unit=R1 enemy=Warband rolled=6,1,1,3");
    assert_eq!(table.state("B1"), "WB, SP 5/4, disordered");
    let melee = "proconsul melee unit=B1 enemy=R1 charging after-fire rolled=6611111161111156";
    says(table.test(melee), &["The melee is drawn"]);
}

#[test]
fn the_odds_of_a_charge_allow_for_the_pilum() {
    let win = |more: &str| {
        let (test, form) =
            parse(&format!("proconsul melee unit=B1 enemy=R1 charging {more}")).unwrap();
        test.answer(Mode::Odds, &form, Some(&proconsul().0)).unwrap().json()["win"]
            .as_f64()
            .unwrap()
    };
    // Three dice miss in 64 + 48 throws of 216. A hit disorders, and the rear rank takes any loss.
    let miss = 112.0 / 216.0;
    let expected = miss * win("after-fire") + (1.0 - miss) * win("after-fire disordered");
    assert!((win("") - expected).abs() < 1e-12);
}

#[test]
fn fire_reads_the_range_from_the_list() {
    let mut table = proconsul();
    says(table.test("proconsul fire unit=R3 enemy=B1 range=3"), &["SP 4, range -1 = 3 dice"]);
    says(table.test("proconsul fire unit=R3 enemy=B1 range=4"), &["it reaches 3"]);
    says(table.test("proconsul fire unit=R1 enemy=B1 range=2"), &["no missile weapon"]);
}

#[test]
fn a_disordered_stand_rallies_even_when_it_fails() {
    let mut table = proconsul();
    table.test("proconsul order unit=R1 rolled=3");
    assert_eq!(table.state("R1"), "HI, SP 6, disordered");
    says(table.test("proconsul order unit=R1 for=opportunity"), &["must rally first"]);
    says(table.test("proconsul order unit=R1 rolled=1"), &["rally", "fails"]);
    assert_eq!(table.state("R1"), "HI, SP 6");
}

#[test]
fn each_rank_lost_counts_towards_the_break() {
    let mut table = proconsul();
    table.correct("B1", Correction { lost: Some(3), ..Default::default() }).unwrap();
    let morale = table.test("proconsul morale unit=B1 hits=1 rolled=6");
    says(morale, &["Blues: lost 2 of 4 BP, broken", "THE ARMY BREAKS"]);
    assert!(!table.test("proconsul morale unit=B1 hits=1 rolled=6").contains("BREAKS"));
}

fn wrg() -> Table {
    let reds = "Archers, 20 MI, regular, C, bow\nLegion, 20 HI, regular, B, pilum";
    Table::new(RuleSet::Wrg, [reds, "Warband, 12 MI, barbarian, D, axe"])
}

#[test]
fn men_are_carried_forward_and_heavy_losses_call_for_a_test() {
    let mut table = wrg();
    // 20 bows against MI are factor 3: 32 men.
    let first = table.test("wrg shoot unit=Archers enemy=B1 rolled=4,4");
    assert!(!first.contains("reaction test"), "{first}");
    assert_eq!(table.state("B1"), "11 of 12 MI, 12 carried");
    let second = table.test("wrg shoot unit=Archers enemy=B1 rolled=4,4");
    says(second, &["remove 2 figures and carry 4 men", "has now lost 3 figures to missiles"]);
    table.0.begin_period();
    assert!(!table.test("wrg shoot unit=Archers enemy=B1 rolled=4,4").contains("reaction test"));
    says(table.test("wrg reaction unit=B1 rolled=3,3,3"), &["figures lost -1", "scores 8"]);
    // Factor 6 is 64 men, with 16 carried: 4 of the 8 figures left.
    let fourth = table.test("wrg shoot unit=Archers enemy=B1 modifier=3 rolled=4,4");
    says(fourth, &["lost 4 figures to missiles: it must", "below half strength"]);
    says(table.test("wrg reaction unit=B1 rolled=3,3,3"), &["too many dice"]);
}

#[test]
fn the_third_push_back_breaks_a_unit_and_with_it_an_army_of_one() {
    let mut table = wrg();
    let melee = "wrg melee unit=Legion enemy=B1 figures=6 enemy-figures=4 rolled=3,3,3,3";
    // Pilum 5 and 1 for the two-handed axe: 19 men a period.
    says(table.test(melee), &["target shieldless +1", "B1 Warband is pushed back"]);
    table.test(melee);
    assert_eq!(table.state("B1"), "11 of 12 MI, 18 carried, pushed back 2");
    says(table.test(melee), &["B1 Warband breaks", "friends within 15\"", "THE ARMY BREAKS"]);
}

#[test]
fn a_unit_with_no_figures_left_is_not_pushed_back() {
    let mut table = wrg();
    table.correct("B1", Correction { lost: Some(11), ..Default::default() }).unwrap();
    let melee = table.test("wrg melee unit=Legion enemy=B1 rolled=3,3,3,3");
    assert!(melee.contains("B1 Warband is destroyed") && !melee.contains("goes back"), "{melee}");
}

fn impetus() -> Table {
    Table::new(
        RuleSet::Impetus,
        ["1 CP(*) 8 6 3 3\n1 T 6 4 0 1 longbow A", "2 FP 5 4 1 2/3(*) pikes\n1 S 8 2 0 1 sling"],
    )
}

#[test]
fn a_pike_block_fights_deep_and_loses_from_the_rear() {
    let mut table = impetus();
    table.correct("B1", Correction { rear: Some("B2".into()), ..Default::default() }).unwrap();
    says(
        table.test("impetus cohesion unit=B1 damage=4 rolled=6"),
        &["B2 has no VBU left", "lost 2 of 6 VD"],
    );
    assert_eq!(table.state("B1"), "FP, VBU 3 of 4, disordered, general, B2 behind");
    says(table.test("impetus cohesion unit=B2 damage=1"), &["has left the table"]);

    table.0.armies[1].refresh();
    says(
        table.test("impetus melee unit=R1 enemy=B1 charging"),
        &["VBU 6 = 6 dice", "pike depth +4"],
    );
}

#[test]
fn an_army_breaks_at_half_and_its_general_falls_with_his_unit() {
    let mut table = impetus();
    let cohesion = table.test("impetus cohesion unit=B1 damage=4 rolled=5");
    says(cohesion, &["lost 3 of 6 VD", "the general falls", "BREAKS at the end of this turn"]);
    says(table.test("impetus army-break army=Blues"), &["Blues: beaten"]);
    says(table.test("impetus initiative army=Reds enemy-army=B rolled=2,2,3,2"), &["Winner: Reds"]);
}

#[test]
fn a_wrong_correction_changes_nothing() {
    let mut table = impetus();
    let before = table.0.clone();
    for correction in [
        Correction::default(),
        Correction { lost: Some(5), disordered: Some(true), ..Default::default() },
        Correction { carried: Some(5), ..Default::default() },
        Correction { rear: Some("B3".into()), lost: Some(1), ..Default::default() },
        Correction { rear: Some("B1".into()), ..Default::default() },
    ] {
        assert!(table.correct("B1", correction).is_err());
    }
    assert_eq!(table.0, before);
}

#[test]
fn a_name_must_pick_out_one_unit_of_the_right_rules() {
    let mut table = proconsul();
    says(table.test("proconsul order unit=legion"), &["could be any of R1-R2"]);
    says(table.test("proconsul order unit=Z9"), &["no unit \"Z9\"", "R1-R3, B1"]);
    says(table.test("wrg reaction unit=R1"), &["listed for Proconsul, not WRG"]);
    says(table.test("wrg reaction unit=guards"), &["no WRG army yet"]);
}
