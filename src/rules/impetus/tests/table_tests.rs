//! The shots and melees of a battle, put to `/test` with the same figures and the same dice.

use itertools::Itertools;

use crate::board::{Terrain, UnitId};
use crate::rules::engine::testing::{Step, TableTest, id};
use crate::rules::impetus::battle::Frame;
use crate::rules::impetus::field::Field;
use crate::rules::impetus::unit::Progress;
use crate::rules::impetus::{Going, Unit};
use crate::rules::{Cause, Event, FireKind, Gait, RuleSet};
use crate::scenario::army::Troops;

/// How many of each were compared, and how many a test cannot be told of.
#[derive(Debug, Default)]
pub struct Compared {
    pub shots: u32,
    pub melees: u32,
    pub left_out: u32,
}

pub fn compare(steps: &[Step<Field>], compared: &mut Compared) {
    for (at, step) in steps.iter().enumerate() {
        let (count, done) = match (&step.frame, step.events.first()) {
            (Some(Frame::Fight(fight)), Some(_)) => {
                (&mut compared.melees, melee(fight.unit, step, steps.get(at + 1)))
            }
            (_, Some(Event::Fired { kind: FireKind::Ordered, .. })) => {
                (&mut compared.shots, shot(step))
            }
            _ => continue,
        };
        *done.map_or(&mut compared.left_out, |()| count) += 1;
    }
}

/// On a roster, the second unit of a block has a line of its own.
fn rear_of(place: usize) -> UnitId {
    id(&format!("ZZ{}", place + 1))
}

fn table_test(name: &str, units: &[Unit]) -> TableTest {
    let listed = units.iter().enumerate().flat_map(|(place, unit)| {
        [unit.id, rear_of(place)].map(|id| (id, Troops::Impetus(unit.troops)))
    });
    let mut test = TableTest::new(RuleSet::Impetus, name, &listed.collect_vec());
    for (place, unit) in units.iter().enumerate() {
        test.unit(rear_of(place)).lost = (unit.troops.vbu - unit.rear_vbu).into();
        let listed = test.unit(unit.id);
        (listed.lost, listed.rear) = ((unit.troops.vbu - unit.vbu).into(), Some(rear_of(place)));
        (listed.disordered, listed.general) = (unit.disordered, unit.general.is_some());
    }
    test
}

/// The roster shows each unit as the events leave it, but for what its place on the board causes.
fn check_roster(test: &mut TableTest, units: &[Unit], events: &[Event]) {
    let is_of_the_test =
        |cause| matches!(cause, Cause::Fire | Cause::Melee | Cause::FlankCharge | Cause::Overrun);
    for (place, before) in units.iter().enumerate() {
        let (mut left, mut disordered) = (u16::from(before.strength()), before.disordered);
        for event in events {
            match *event {
                Event::Lost { unit, strength, cause, .. }
                    if unit == before.id && is_of_the_test(cause) =>
                {
                    left -= u16::from(strength)
                }
                Event::Disordered { unit, cause } if unit == before.id => {
                    disordered |= is_of_the_test(cause)
                }
                Event::Destroyed { unit, cause, .. }
                    if unit == before.id && is_of_the_test(cause) =>
                {
                    left = 0
                }
                _ => {}
            }
        }
        let [front, rear] = [before.id, rear_of(place)].map(|id| test.unit(id).clone());
        let listed: u16 =
            [&front, &rear].iter().filter(|it| !it.is_off_the_table()).map(|it| it.left()).sum();
        assert_eq!(
            (listed, front.disordered || listed == 0),
            (left, disordered || left == 0),
            "{}: {events:?}",
            before.id
        );
    }
}

fn shot(step: &Step<Field>) -> Option<()> {
    let Event::Fired { units, target, volley, .. } = &step.events[0] else { return None };
    let field = &step.before;
    let (firer, target) = (field.unit(units[0])?, field.unit(*target)?);
    let mut test = table_test("fire", &[firer, target]);
    test.set("unit", firer.id);
    test.set("enemy", target.id);
    let range = match firer.hex().distance(target.hex()) {
        1 => 3,
        2 => 5,
        3 => 10,
        4..=6 => 20,
        _ => 50,
    };
    test.set("range", range);
    let words = TableTest::words([
        (step.after.unit(firer.id)?.progress != Progress::Fired, "moving"),
        (firer.progress == Progress::Rallied, "rallying"),
        (volley.pool.terms().iter().any(|it| it.0 == "indirect"), "indirect"),
        (field.board().terrain(target.hex()) == Terrain::Woods, "target-in-wood"),
        (!target.rolling, "target-stationary"),
        (field.is_in_column(&target), "target-in-column"),
    ]);
    test.describe("", &words);
    test.throw(&step.events);
    check_roster(&mut test, &[firer, target], &step.events);
    Some(())
}

/// What a player would see of a unit that fights `enemy`.
fn words(field: &Field, unit: &Unit, enemy: &Unit) -> Vec<String> {
    let board = field.board();
    let [own, theirs] = [unit, enemy].map(|it| Going::of(board.terrain(it.hex())));
    // For a unit that is charging him now, the test has to work this out.
    let has_entered =
        unit.entered_ground && theirs.is_bad() && !(unit.charging && unit.fronts(enemy));
    TableTest::words([
        (unit.charging, "charging"),
        (!unit.charging && board.height(unit.hex()) > board.height(enemy.hex()), "hill"),
        (own.is_bad() || has_entered, "bad-ground"),
        (own == Going::Difficult, "difficult-ground"),
        (unit.is_outflanked_by(enemy), "outflanked"),
    ])
}

fn melee(attacker: UnitId, step: &Step<Field>, next: Option<&Step<Field>>) -> Option<()> {
    let field = &step.before;
    let parties = field.parties(attacker)?;
    // A test has no charging defender, which a pursuit into a waiting charger can make.
    (!parties[1].main.charging).then_some(())?;
    // Nor can it tell a charger that his enemy only counts as in bad ground.
    let is_bad = |it: &Unit| Going::of(field.board().terrain(it.hex())).is_bad();
    let [attackers, defenders] = &parties;
    let has_entered = defenders.main.entered_ground && is_bad(&attackers.main);
    let is_charged = attackers.units().any(|it| it.charging);
    (!(has_entered && is_charged) || is_bad(&defenders.main)).then_some(())?;
    let everyone = parties.iter().flat_map(|it| it.units()).copied().collect_vec();
    let mut test = table_test("melee", &everyone);
    for (own, (name, prefix)) in [("unit", ""), ("enemy", "enemy-")].into_iter().enumerate() {
        let (party, enemy) = (&parties[own], &parties[1 - own].main);
        let support = |it: &Unit| {
            [
                vec![it.id.to_string()],
                words(field, it, enemy),
                TableTest::words([(!enemy.fronts(it), "flank")]),
            ]
            .concat()
            .join(" ")
        };
        test.set(name, party.main.id);
        test.describe(prefix, &words(field, &party.main, enemy));
        test.set(&format!("{prefix}supports"), party.supports.iter().map(support).join(","));
    }
    let is_retreat = |it: &Event| matches!(it, Event::Distance { gait: Gait::Retreat, .. });
    let blows = &step.events[..step.events.iter().take_while(|it| !is_retreat(it)).count()];
    let answer = test.throw(blows);
    check_roster(&mut test, &everyone, blows);

    let mains = parties.map(|party| party.main);
    let decided = blows.iter().find_map(|event| match event {
        Event::MeleeDecided { winner, .. } => Some(*winner),
        _ => None,
    });
    let survivor = mains.iter().map(|it| it.id).find(|&it| step.after.unit(it).is_some());
    let winner = decided.unwrap_or(survivor);
    let result = winner.map_or("draw", |it| if it == attacker { "win" } else { "lose" });
    assert_eq!(answer["result"], result, "{answer}");
    for (main, enemy) in [(mains[0], mains[1]), (mains[1], mains[0])] {
        let conduct = step.events.iter().find_map(|event| match *event {
            Event::Distance { unit, .. } if unit == main.id => Some("retreat"),
            Event::HeldGround { unit } if unit == main.id => Some("hold"),
            Event::Destroyed { unit, cause: Cause::Overrun, .. } if unit == main.id => {
                Some("be-removed")
            }
            _ => None,
        });
        let chase = next
            .filter(|it| matches!(&it.frame, Some(Frame::Chase(chase)) if chase.unit == main.id));
        let pursuit = chase.filter(|it| !it.events.is_empty());
        let pursuit =
            pursuit.map(|it| if it.asked.is_some() { "may-pursue" } else { "must-pursue" });
        // It stays to fight another enemy, or one whose retreat is blocked.
        let is_held = chase.is_some_and(|it| {
            it.before.opponent(main.id).is_some() || it.before.units.at(enemy.hex()).is_some()
        });
        if !is_held {
            assert_eq!(TableTest::duty(&answer, main.id), conduct.or(pursuit), "{answer}");
        }
    }
    Some(())
}
