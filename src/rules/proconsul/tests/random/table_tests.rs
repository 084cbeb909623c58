//! The shots and melees of a battle, put to `/test` with the same figures and the same dice.

use itertools::Itertools;
use serde_json::Value;

use crate::board::{Terrain, UnitId};
use crate::rules::engine::testing::{Step, TableTest};
use crate::rules::proconsul::Strongpoint;
use crate::rules::proconsul::contact::Onset;
use crate::rules::proconsul::field::Field;
use crate::rules::proconsul::fight::Fight;
use crate::rules::proconsul::frame::Frame;
use crate::rules::proconsul::{Angle, Category, Protection, Stand, Trajectory};
use crate::rules::{Answer, Cause, Event, FireKind, Question, RuleSet};
use crate::scenario::army::Troops;

/// How many of each were compared, and how many have a scenario's rule that a test cannot be told.
#[derive(Debug, Default)]
pub struct Compared {
    pub shots: u32,
    pub melees: u32,
    pub overruns: u32,
    pub left_out: u32,
}

pub fn compare(steps: &[Step<Field>], compared: &mut Compared) {
    for (at, step) in steps.iter().enumerate() {
        let overrun = step.events.iter().find_map(|event| match *event {
            Event::Destroyed { unit, cause: Cause::Overrun, by, .. } => Some([by?, unit]),
            _ => None,
        });
        let (count, done) = match (&step.frame, step.events.first(), overrun) {
            (Some(Frame::Fight(fight)), ..) => {
                (&mut compared.melees, melee(fight, step, &steps[at + 1..]))
            }
            (_, Some(Event::Fired { kind: FireKind::Ordered | FireKind::Opportunity, .. }), _) => {
                (&mut compared.shots, shot(step))
            }
            (.., Some(units)) => (&mut compared.overruns, self::overrun(units, step)),
            _ => continue,
        };
        *done.map_or(&mut compared.left_out, |()| count) += 1;
    }
}

/// `None` if one of the stands holds a strongpoint that has rules of its own.
fn table_test(name: &str, field: &Field, stands: &[Stand]) -> Option<TableTest> {
    let listed = stands.iter().map(|it| (it.id, Troops::Proconsul(it.troops))).collect_vec();
    let mut test = TableTest::new(RuleSet::Proconsul, name, &listed);
    for stand in stands {
        let unit = test.unit(stand.id);
        unit.lost = (stand.troops.ranks.total() - stand.ranks.total()).into();
        (unit.disordered, unit.general) = (stand.disordered, field.has_general_attached(stand.id));
    }
    let mut points = stands.iter().filter_map(|it| field.strongpoint(it.hex()));
    points.all(|it| name == "melee" && *it == Strongpoint::plain(it.hex, 1)).then_some(test)
}

/// Its strength and its disorder, if it is on the table.
fn on_roster(test: &mut TableTest, id: UnitId) -> Option<(u16, bool)> {
    let unit = test.unit(id);
    (!unit.is_off_the_table()).then_some((unit.left(), unit.disordered))
}

fn on_board(field: &Field, id: UnitId) -> Option<(u16, bool)> {
    field.stand(id).map(|stand| (stand.ranks.total().into(), stand.disordered))
}

fn shot(step: &Step<Field>) -> Option<()> {
    let Event::Fired { units, target, volley, .. } = &step.events[0] else { return None };
    let field = &step.before;
    let (firer, target) = (field.stand(units[0])?, field.stand(*target)?);
    let (mut test, fire) =
        (table_test("fire", field, &[firer, target])?, field.aim(&firer, &target, 0).ok()?);
    let term = |name| volley.pool.terms().iter().find(|it| it.0 == name).map_or(0, |it| it.1);
    test.set("unit", firer.id);
    test.set("enemy", target.id);
    test.set("range", firer.hex().distance(target.hex()));
    test.set("moves", -term("moving"));
    test.set("modifier", fire.special.iter().map(|it| it.1).sum::<i16>());
    let words = TableTest::words([
        (field.terrain(firer.hex()) == Terrain::Village, "from-village"),
        (fire.trajectory == Trajectory::Overhead, "overhead"),
        (fire.trajectory == Trajectory::OverOwnRanks, "over-own-ranks"),
        (fire.protection == Protection::Cover, "target-in-cover"),
        (fire.protection == Protection::Defences, "target-in-defences"),
        (term("target evading") != 0, "target-evading"),
    ]);
    test.describe("", &words);
    // An evasion follows, which can disorder the target and throw a die of its own.
    let shot = step.events.iter().take_while(|it| !matches!(it, Event::Moved { .. })).count();
    test.throw(&step.events[..shot]);
    let is_hit = step.events[..shot].iter().any(|it| matches!(it, Event::Morale { .. }));
    let expected = on_board(&step.after, target.id).map(|it| (it.0, target.disordered || is_hit));
    assert_eq!(on_roster(&mut test, target.id), expected, "{:?}", step.events);
    Some(())
}

/// What a player would see of a stand that fights `enemy`.
fn words(field: &Field, stand: &Stand, enemy: &Stand) -> Vec<String> {
    let (board, charge) = (field.board(), stand.charge.filter(|_| stand.fronts(enemy)));
    let terrain = board.terrain(stand.hex());
    let ground = format!("ground={}", terrain.name().split(' ').next().unwrap());
    TableTest::words([
        (charge.is_some_and(|it| it.momentum), "charging"),
        (charge.is_some_and(|it| !it.momentum), "impact=0"),
        (!enemy.fronts(stand), "flank"),
        (field.angle(stand, enemy) == Angle::FromBehind, "from-behind"),
        (board.height(stand.hex()) > board.height(enemy.hex()), "uphill"),
        (field.is_defended_from(enemy.hex(), stand.hex()), "against-defences"),
        (terrain != Terrain::Road, &ground),
    ])
}

fn overrun(units: [UnitId; 2], step: &Step<Field>) -> Option<()> {
    let field = &step.before;
    let [charger, stand] = field.survivors(&units)[..] else { return None };
    let mut test = table_test("melee", field, &[charger, stand])?;
    test.set("unit", charger.id);
    test.set("enemy", stand.id);
    test.describe("", &words(field, &charger, &stand));
    test.describe(
        "enemy-",
        &words(field, &stand, &charger)[..]
            .iter()
            .filter(|it| it.contains('='))
            .cloned()
            .collect_vec(),
    );
    test.set("enemy-engaged", !matches!(step.events[0], Event::Fired { .. }));
    test.throw(&step.events);
    units
        .into_iter()
        .for_each(|id| assert_eq!(on_roster(&mut test, id), on_board(&step.after, id)));
    Some(())
}

fn melee(fight: &Fight, step: &Step<Field>, later: &[Step<Field>]) -> Option<()> {
    let mut field = step.before.clone();
    if let Some(&Event::Moved { unit, facing, .. }) = step.events.first() {
        field.stands.change(unit, |stand| stand.pose.facing = facing);
    }
    let (field, parties) = (&field, fight.parties(&field)?);
    // A1: it has used up its charge as a support, and now leads a melee.
    (parties[0][0].charge.is_some() || fight.engaged.contains(&parties[0][0].id)).then_some(())?;
    let everyone = parties.concat();
    let mut test = table_test("melee", field, &everyone)?;
    let is_pursued = |stand: &Stand| {
        let is_beaten = |quarry| quarry == stand.id || field.beaten.contains(&stand.id);
        stand.side() == parties[1][0].side()
            && matches!(fight.onset, Some(Onset::Pursuit(quarry)) if is_beaten(quarry))
    };
    let special = |it: &Stand| field.scenario.special.terms(it, |rule| rule.melee);
    for (party, (name, prefix)) in [("unit", ""), ("enemy", "enemy-")].into_iter().enumerate() {
        let (leader, enemy) = (&parties[party][0], &parties[1 - party][0]);
        let describe = |stand: &Stand| {
            // A winner who joins another melee comes straight from its own.
            let joins = fight.engaged.contains(&parties[0][0].id)
                && matches!(fight.onset, Some(Onset::Pursuit(_)))
                && stand.charge.is_none();
            let is_engaged = joins || fight.engaged.contains(&stand.id);
            let state = TableTest::words([(is_engaged, "engaged"), (is_pursued(stand), "pursued")]);
            [words(field, stand, enemy), state].concat()
        };
        let is_behind = |it: &Stand| field.is_defended_from(it.hex(), enemy.hex());
        let is_sheltered =
            |it: &Stand| it.category() == Category::Skirmishers && field.mans_defences(it);
        let height = |it: &Stand| field.board().height(it.hex());
        let mut supports = Vec::new();
        for support in &parties[party][1..] {
            let is_above_both = height(support) > height(enemy) && height(enemy) > height(leader);
            (special(support).is_empty() && !is_above_both).then_some(())?;
            let behind = TableTest::words([(
                is_behind(support) || is_sheltered(support),
                "behind-defences",
            )]);
            supports
                .push([vec![support.id.to_string()], describe(support), behind].concat().join(" "));
        }
        (!is_sheltered(leader) || is_behind(leader)).then_some(())?;
        parties[party][1..].iter().all(|it| !field.is_garrison(it)).then_some(())?;
        if field.is_garrison(leader) {
            test.set(&format!("{prefix}strongpoint"), 1);
        }
        test.set(name, leader.id);
        test.describe(prefix, &describe(leader));
        test.set(&format!("{prefix}supports"), supports.join(","));
        test.set(&format!("{prefix}modifier"), special(leader).iter().map(|it| it.1).sum::<i16>());
    }
    let [attacker, defender] = fight.battle_stands;
    let ongoing = field.melee_of(attacker).filter(|it| it.opponent(attacker) == Some(defender));
    test.set("enemy-began", ongoing.is_some_and(|it| it.begun_by == Some(parties[1][0].side())));
    test.set("opportunity-charge", fight.onset == Some(Onset::Opportunity(defender)));

    let answer = test.throw(&step.events);
    let context = format!("{answer}\n{:?}", step.events);
    let decided = step.events.iter().find_map(|event| match event {
        Event::MeleeDecided { winner, .. } => Some(*winner),
        _ => None,
    });
    let survivor = fight.battle_stands.into_iter().find(|&it| step.after.stand(it).is_some());
    let winner = decided.unwrap_or(survivor);
    let result = winner.map_or("draw", |it| if it == attacker { "win" } else { "lose" });
    assert_eq!(answer["result"], result, "{context}");
    for stand in &everyone {
        // A roster has these two at once, and a battle in its next steps.
        let expected = match (TableTest::duty(&answer, stand.id), on_board(&step.after, stand.id)) {
            (Some("be-removed"), _) => None,
            (duty, state) => state.map(|it| (it.0, it.1 || duty == Some("must-bounce"))),
        };
        assert_eq!(on_roster(&mut test, stand.id), expected, "{}: {context}", stand.id);
    }
    let is_aftermath = |it: &&Step<Field>| {
        matches!(it.frame, Some(Frame::Rout(_) | Frame::Bounce(_) | Frame::Pursuit(_)))
    };
    let aftermath = later.iter().take_while(is_aftermath).collect_vec();
    // The battle can end at any step.
    if aftermath.len() < later.len() {
        check_duties(&parties, winner, &aftermath, &answer);
    }
    Some(())
}

/// Whatever the battle asks of a stand is what the test said, and it asks all that has room to be.
fn check_duties(
    parties: &[Vec<Stand>; 2],
    winner: Option<UnitId>,
    steps: &[&Step<Field>],
    answer: &Value,
) {
    let told = |unit| TableTest::duty(answer, unit);
    let (mut asked, mut hemmed_in) = (Vec::new(), 0);
    for step in steps {
        let may_refuse = step.asked.as_ref().is_some_and(|it| it.answers.contains(&Answer::No));
        match (step.asked.as_ref().map(|it| it.question), &step.frame) {
            (Some(Question::HoldVillage { unit }), _) => asked.push((unit, "retreat-or-hold")),
            (Some(Question::Retreat { unit }), _) => asked.push((unit, "retreat")),
            (Some(Question::Bounce { unit, .. }), _) => {
                asked.push((unit, if may_refuse { "may-bounce" } else { "must-bounce" }));
            }
            (Some(Question::Pursue { unit, .. }), _) => {
                let is_excused = step.before.holds_a_line(&step.before.stand(unit).unwrap());
                let must = !may_refuse || is_excused && told(unit) == Some("must-pursue");
                asked.push((unit, if must { "must-pursue" } else { "may-pursue" }));
            }
            (_, Some(Frame::Pursuit(pursuit))) if told(pursuit.unit).is_some() => {
                let (field, won) = (&step.before, usize::from(winner == Some(parties[1][0].id)));
                let (side, vacated) = (parties[won][0].side(), parties[1 - won][0].hex());
                let is_near = |it: &Stand| {
                    it.hex().distance(vacated).min(it.hex().distance(parties[won][0].hex())) <= 1
                };
                let is_barred =
                    field.stands.at(vacated).is_some() || field.enemies_of(side).any(is_near);
                assert!(is_barred, "{} does not pursue: {answer}", pursuit.unit);
                asked.extend(told(pursuit.unit).map(|duty| (pursuit.unit, duty)));
            }
            (_, Some(Frame::Bounce(_))) => hemmed_in += 1,
            _ => asked.extend(step.events.iter().filter_map(|event| match *event {
                Event::Destroyed { unit, cause: Cause::Beaten, .. } => Some((unit, "be-removed")),
                Event::Destroyed { unit, .. } => Some((unit, "retreat")),
                _ => None,
            })),
        }
    }
    for stand in parties.concat() {
        let asked = asked.iter().find(|it| it.0 == stand.id).map(|it| it.1);
        match (told(stand.id), asked) {
            (Some("must-bounce"), None) | (None, Some("may-bounce")) if hemmed_in > 0 => {}
            // It has no room, or the enemy has bounced first.
            (Some("may-bounce"), None) if !steps.is_empty() => {}
            (told, asked) => assert_eq!(told, asked, "{}: {answer}", stand.id),
        }
    }
}
