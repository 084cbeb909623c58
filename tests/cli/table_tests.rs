use serde_json::{Value, json};

use crate::lictor::{self, refusal, run, succeeded};

#[track_caller]
fn gives(line: &str, expected: Value) {
    let answer = lictor::json(line);
    for (name, value) in expected.as_object().unwrap() {
        match (value, answer[name].as_f64()) {
            (Value::Number(value), Some(given)) => {
                assert!((given - value.as_f64().unwrap()).abs() < 1e-12, "{line}: {answer}")
            }
            _ => assert_eq!(&answer[name], value, "{line}: {answer}"),
        }
    }
}

#[track_caller]
fn shows(line: &str, expected: &[&str]) {
    let text = succeeded(run(line, &[]));
    for part in expected {
        assert!(text.contains(part), "{line}: no {part:?} in\n{text}");
    }
}

#[test]
fn proconsul_morale_follows_the_examples_of_7_2_and_7_3() {
    let morale = |more: &str, morale_loss: u8, sp_lost: u8| {
        gives(
            &format!("test proconsul morale --sp 5 --hits 1 {more}"),
            json!({ "morale_loss": morale_loss, "sp_lost": sp_lost }),
        );
    };
    morale("--rolled 3", 0, 0);
    morale("--rolled 5", 1, 1);
    morale("--rolled 6", 2, 1);
    morale("--rolled 6 --cause lost-melee", 2, 2);
    morale("--rolled 1 --disordered", 0, 1);
    morale("--rolled 5 --general", 0, 0);
    morale("--rolled 5 --lost 2", 3, 1);
}

#[test]
fn an_answer_shows_its_dice_its_working_and_what_to_do() {
    let line =
        "test proconsul fire --sp 4 --moves 1 --target-sp 5 --rolled 6,5,5,4 --label Cretans";
    let expected = "Proconsul fire: Cretans\n\
        Firer: SP 4, moving -1 = 3 dice\n  [6 5 5] 2 hits\n\
        Target morale: SP 5, hits -2 = 3\n  [4] morale loss 1\n\
        => Target loses 1 SP\n\
        - Target: take off 1 SP and mark it disordered (7.1, 7.3).\n\
        The player supplied these dice.\n";
    assert_eq!(succeeded(run(line, &[])), expected);
}

#[test]
fn dice_that_nobody_supplied_are_thrown_afresh() {
    let throw = || lictor::json("test proconsul fire --sp 20 --target-sp 5");
    let (first, second) = (throw(), throw());
    assert_eq!(first["supplied"], false);
    assert_ne!(first["rolled"], second["rolled"]);
}

#[test]
fn proconsul_orders_initiative_and_pursuit() {
    gives("test proconsul order --class A --rolled 3", json!({ "passed": true }));
    gives("test proconsul order --class A --modifier -1 --rolled 3", json!({ "passed": false }));
    gives("test proconsul order --class b --move 4 --rolled 5", json!({ "passed": false }));
    gives("odds proconsul order --class C --out-of-range", json!({ "pass": 1.0 / 6.0 }));
    gives(
        "test proconsul initiative --bonus 1 --rolled 3,3,4,3,1,1,6,6",
        json!({ "winner": "second" }),
    );
    gives(
        "test proconsul initiative --enemy-new-general --rolled 3,3,4,4",
        json!({ "winner": null }),
    );
    // Of 1296 throws the first side wins 861 outright, and 125 are ties.
    gives("odds impetus initiative --enemy-no-general", json!({ "win": 861.0 / (1296.0 - 125.0) }));
    gives("test proconsul pursuit --category MC --rolled 6", json!({ "hexes": 3 }));
    gives("test proconsul pursuit --impetuous --rolled 6", json!({ "hexes": 2 }));
}

#[test]
fn proconsul_melee_counts_its_factors_by_name() {
    let melee = |flags: &str, expected| shows(&format!("odds proconsul melee {flags}"), expected);
    melee(
        "--sp 6 --impact 2 --supports 6_impact_2 --enemy-sp 5",
        &["support of 6 SP +4 = 12 dice"],
    );
    let pikes =
        "--sp 6 --category HC --impact 3 --enemy-sp 5 --enemy-category pike --enemy-rear-ranks 2";
    melee(pikes, &["SP 6 = 6 dice", "SP 5, depth +6 = 11 dice"]);
    melee(
        &format!("{pikes} --from-behind"),
        &["impact +3, flank charge +2 = 11", "SP 5, disordered -1 = 4"],
    );
    melee(
        "--sp 5 --category MC --enemy-sp 4 --enemy-ground woods --enemy-uphill",
        &["woods -2", "uphill +1"],
    );
    melee("--sp 5 --enemy-sp 2 --enemy-category Sk", &["overrun", "100%  Attacker wins"]);
}

#[test]
fn proconsul_melee_has_its_exceptions() {
    let beaten = "test proconsul melee --sp 3 --enemy-sp 1 --rolled 1,1,1,6,6";
    gives(beaten, json!({ "result": "lose", "morale_loss": [4, 0], "sp_lost": [2, 0] }));
    gives(&format!("{beaten} --category MC"), json!({ "sp_lost": [1, 0] }));
    gives(&format!("{beaten} --category MC --enemy-category Pk"), json!({ "sp_lost": [2, 0] }));
    shows(
        "test proconsul melee --sp 1 --category MC --enemy-sp 1 --rolled 1,1",
        &["Attacker bounces"],
    );
}

#[test]
fn a_test_leaves_the_duties_that_a_battle_would() {
    let duty = |unit, duty| json!({ "duties": [{ "unit": unit, "duty": duty }] });
    let melee = "test proconsul melee --sp 2 --enemy-sp 1";
    // 11.2: the defender passes its test, but its disorder costs it its last point.
    let wiped_out = format!("{melee} --enemy-disordered --rolled 6,1,6,6,1");
    gives(&wiped_out, json!({ "result": "win", "sp_lost": [1, 1] }));
    gives(&wiped_out, duty("Attacker", "may-pursue"));
    let support = format!("{melee} --supports 2_MC --rolled 1,1,1,1");
    gives(&support, duty("Attacker's support", "must-bounce"));
    let village = "--sp 2 --enemy-sp 3 --enemy-ground village --enemy-flank";
    shows(&format!("odds proconsul melee {village}"), &["SP 2, village -1 = 1", "flank +1 = 4"]);
    let volley = "test proconsul fire --category Sk --sp 2 --defensive --target-sp 3 --rolled 1,1";
    shows(&format!("{volley} --target-category LC"), &["goes on to fight"]);
    shows(&format!("{volley} --sheltered"), &["goes on to fight"]);
    shows(volley, &["is destroyed"]);

    let block = "test impetus melee --vbu 2 --enemy-vbu 2 --enemy-rear-vbu 2 --enemy-outflanked";
    gives(
        &format!("{block} --rolled 6,1,6,2,2"),
        json!({ "result": "win", "routed": [false, true] }),
    );
    let wagons = "test impetus melee --vbu 1 --enemy-vbu 3 --enemy-type W --rolled 6,1,1,1,3";
    gives(wagons, duty("Defender", "hold"));
    let wood = "odds impetus melee --vbu 6 --type CP --impetus 3 --enemy-vbu 4 --enemy-bad-ground";
    shows(wood, &["disordered -1, bad ground -2 = 6 dice"]);
    let javelins = "odds impetus fire --vbu 4 --type FL --weapon javelin --range 5";
    gives(&format!("{javelins} --moving"), json!({ "dice": 3 }));
    gives(&format!("{javelins} --rallying"), json!({ "dice": 1 }));
}

#[test]
fn odds_are_exact_fractions() {
    // Two dice hit in 11 + 1 throws of 36. Morale 4 then fails on 2 faces; after 6-6, morale 3 on 3.
    let fire = "odds proconsul fire --sp 3 --modifier -1 --target-sp 5";
    gives(fire, json!({ "hit": 12.0 / 36.0, "sp_loss": (11.0 * 2.0 + 3.0) / 216.0 }));
    gives(&format!("{fire} --target-disordered"), json!({ "sp_loss": 12.0 / 36.0 }));
    shows(fire, &["███████░░░  66.7%  is not hit"]);
    // One die each: a side is hit once in 6, and then loses 0, 1 or 2 morale in 4, 1 and 1 of 6.
    let win = (34.0 * 2.0 + 1.0) / 1296.0;
    let melee = "odds proconsul melee --sp 5 --enemy-sp 5 --modifier -4 --enemy-modifier -4";
    gives(melee, json!({ "win": win, "draw": 1.0 - 2.0 * win, "lose": win }));
}

#[test]
fn wrg_reaction_reads_both_charts() {
    let reaction = |flags: &str, score: i8, result: &str| {
        gives(&format!("test wrg reaction {flags}"), json!({ "score": score, "result": result }));
    };
    reaction("--class E --rolled 1,1,1", 3, "retreat");
    reaction("--class E --charged --rolled 1,1,1", 3, "break");
    reaction("--class A --regular --modifier -3 --rolled 2,2,2", 3, "halt");
    reaction("--class C --no-orders --rolled 3,3,3", 9, "seek-friends");
    reaction("--class C --no-orders --uphill --rolled 3,3,3", 10, "approach-enemy");
    reaction(
        "--class D --friends-near 3 --enemy-routing 1 --rolled 3,3,3",
        14,
        "uncontrolled-advance",
    );
    reaction("--class B --figures 20 --lost 8 --rolled 2,2", 2, "retire");
    reaction(
        "--class D --general near --wish as-general-wishes --rolled 4,4,4",
        13,
        "as-general-wishes",
    );
}

#[test]
fn wrg_works_the_books_two_examples() {
    gives(
        "test wrg casualties --factor 3 --figures 32",
        json!({ "casualties": 51, "figures_removed": 2, "carried": 11 }),
    );
    let slingers = "test wrg shoot --weapon sling --target LC --figures 10 --target-moving --target-shieldless --rolled 3,5";
    gives(slingers, json!({ "factor": 2, "casualties": 13, "figures_removed": 0, "carried": 13 }));
}

#[test]
fn what_the_books_forbid_is_refused() {
    for (line, cause) in [
        ("proconsul melee --sp 5 --enemy-sp 5 --category El --against-defences", "cannot attack"),
        ("proconsul fire --sp 5 --target-sp 5 --category Art --overhead", "only archers"),
        ("wrg shoot --weapon sling --target HI --figures 9 --overhead", "regular archers"),
        ("wrg points --troops 20_regular_HI,_elephants_2", "semicolon"),
        ("wrg points --troops 20_regular_HI_+_general", "semicolon"),
    ] {
        assert!(refusal(run(&format!("test {line}"), &[])).contains(cause), "{line}");
    }
}

/// 6.2 and 10.6
#[test]
fn skirmishers_are_ridden_down_whichever_side_they_are_given_as() {
    let melee = "proconsul melee --sp 3 --category Sk --enemy-sp 6 --enemy-from-behind";
    gives(&format!("test {melee}"), json!({ "result": "lose", "sp_lost": [3, 0] }));
    gives(&format!("odds {melee}"), json!({ "win": 0, "lose": 1 }));
    shows("test proconsul fire --sp 2 --category Sk --target-sp 5 --defensive", &["destroyed"]);
}

#[test]
fn a_wrg_unit_that_loses_every_figure_is_destroyed_not_pushed_back() {
    let melee = "test wrg melee --weapon pilum --type HI --figures 2 --rolled 3,3,2,6 \
        --enemy-weapon pike --enemy-type MI --enemy-figures 20";
    gives(melee, json!({ "result": "destroyed" }));
    gives(&format!("{melee} --size 20"), json!({ "result": "pushed-back" }));
}

#[test]
fn wrg_fighting_and_what_follows() {
    gives(
        "test wrg fight --weapon pike --target el --figures 10 --rolled 2,6",
        json!({ "factor": 5, "casualties": 25 }),
    );
    gives("test wrg casualties --factor -7 --figures 20", json!({ "casualties": 3 }));
    let after = "test wrg after-combat --casualties 10 --enemy-casualties 24 --enemy-figures 24";
    gives(after, json!({ "result": "enemy-pushed-back" }));
    gives(&format!("{after} --enemy-pushed-back 2"), json!({ "result": "enemy-breaks" }));
    gives(&format!("{after} --enemy-type HC"), json!({ "result": "enemy-rallies-back" }));
    gives("test wrg return --regular --rolled 3,5", json!({ "returns": true, "delay": 5 }));
    gives("odds wrg return --regular", json!({ "ever_returns": 26.0 / 27.0 }));
    let points = "test wrg points --troops general,_50_regular_HI,_21_SHC,_barbarian";
    gives(points, json!({ "points": 815, "within_limit": false }));
}

#[test]
fn impetus_tests() {
    gives("test impetus cohesion --vbu 5 --damage 2 --rolled 6", json!({ "losses": 3 }));
    gives(
        "test impetus cohesion --vbu 5 --damage 2 --disordered --general --rolled 3",
        json!({ "losses": 1 }),
    );
    let fire = |flags: &str, dice: u8| {
        gives(&format!("test impetus fire --vbu 4 --target-vbu 5 {flags}"), json!({ "dice": dice }))
    };
    fire("--weapon long_bow_A --range 10 --target mounted", 6);
    fire("--weapon LONGBOW_class_a --range 11 --target foot --modifier -1", 2);
    fire("--weapon arquebusiers_A --range 4 --target CL --moving", 2);
    gives("test impetus pilum --target-vbu 4 --role charging --rolled 6,5", json!({ "losses": 2 }));
    shows(
        "odds impetus melee --vbu 5 --impetus 2 --supports 4_disordered --enemy-vbu 4 --enemy-hill",
        &["= 9 dice", "= 5 dice"],
    );
    gives(
        "test impetus fire --vbu 3 --weapon sling --range 5 --rolled 6,5,5",
        json!({ "damage": 2, "losses": null }),
    );
    gives("test impetus retreat --rolled 5", json!({ "distance": 3 }));
    gives(
        "test impetus pursuit --type CP --retreated 3 --rolled 2",
        json!({ "distance": 2, "catches": false }),
    );
    gives(
        "test impetus army-break --vdt 17 --routed 8",
        json!({ "broken": false, "breaks_at": 9 }),
    );
}

#[test]
fn all_that_is_missing_is_named_at_once() {
    for (line, missing) in [
        ("test proconsul morale", &["hits", "sp"][..]),
        ("odds proconsul melee", &["sp", "enemy-sp"]),
        ("test wrg shoot", &["weapon", "target", "figures"]),
        ("test wrg reaction --lost 3", &["class", "figures"]),
        ("odds impetus fire", &["range", "vbu", "weapon"]),
    ] {
        let message = refusal(run(line, &[]));
        assert!(
            missing.iter().all(|name| message.contains(&format!(" {name} ("))),
            "{line}: {message}"
        );
    }
}

#[test]
fn nonsense_is_refused_with_its_reason() {
    for (line, reason) in [
        (
            "test proconsul order --class A --rolled 3,4",
            "too many dice: you gave 2 dice, and the test throws 1",
        ),
        ("test proconsul fire --sp 3 --target-sp 5 --rolled 6,1,1", "needs at least 4"),
        ("test proconsul melee --sp 6 --enemy-sp 5 --rolled 1", "needs at least 6"),
        ("test proconsul order --class A --rolled 7", "1 to 6, not \"7\""),
        ("test proconsul order --class A --rolled -1", "1 to 6"),
        ("test wrg reaction --class A --regular --rolled 2,3,1", "die 3 is an average die"),
        (
            "test wrg fight --weapon axe --target HI --figures 4 --rolled 6,6",
            "die 1 is an average die",
        ),
        ("test wrg fight --weapon axe --target HI --figures 4 --regular --rolled 2,6", "die 2 is"),
        ("test proconsul order --class D", "use A, B or C"),
        ("test proconsul morale --hits 1", "sp is needed"),
        ("test proconsul morale --sp 3 --lost 3 --hits 1", "already destroyed"),
        ("odds proconsul melee --sp 99999999999 --enemy-sp 1", "from 1 to 20"),
        ("odds proconsul fire --sp 2 --target-sp 4 --modifier -2", "no dice"),
        ("test wrg casualties --factor 1 --figures 0", "from 1 to 500"),
        ("test wrg shoot --weapon sling --target HI --figures 4 --range 13", "reaches 12\""),
        ("test wrg fight --weapon pillum --target HI --figures 4", "did you mean pilum?"),
        ("test wrg points --troops 20_HI", "item 1: it must say either regular or barbarian"),
        (
            "test impetus fire --vbu 4 --weapon short_bow_B --range 15 --target foot --target-vbu 4",
            "0 to 10 U",
        ),
        (
            "test impetus fire --vbu 4 --weapon long_bow --range 5 --target-vbu 4",
            "long bow A or long bow B",
        ),
        ("test impetus melee --vbu 4 --enemy-vbu 4 --supports 4_5", "put commas between them"),
    ] {
        let message = refusal(run(line, &[]));
        assert!(message.contains(reason), "{line}: {message}");
    }
}
