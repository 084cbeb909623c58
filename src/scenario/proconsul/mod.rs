//! What a Proconsul scenario adds to the common outline.

mod objectives;
mod special;
mod stands;
mod strongpoints;
pub mod troops;

use self::stands::Roll;
use super::armies::{self, Generals, Keys};
use super::army::Troops;
use super::breaking_point::BreakingPoint;
use super::document::{Table, every};
use super::info::Outline;
use super::pick_up::{PickUpSetup, Placed};
use crate::board::PerSide;
use crate::rules::proconsul::{Army, General, Scenario, SpecialRules, Stand, Training};

const KEYS: Keys = Keys {
    top: &special::KEYS,
    army: &["training", "breaks_at"],
    troops: &troops::KEYS,
    general: &["bonus"],
    generals: Generals::OneToAGroup,
    can_spot: crate::rules::can_spot,
};

const MAX_BONUS: i8 = 5;

pub fn read(top: Table) -> Option<Scenario> {
    let outline = Outline::read(top, &KEYS)?;
    let generals = outline.armies.0.iter().flat_map(|army| &army.generals).map(general).collect();
    let [first, second] = outline.armies.0.each_ref().map(army);
    let stands =
        Vec::from_iter([&first, &second].into_iter().flatten().flat_map(|it| &it.1).copied());
    let special = special::read(Roll { outline: &outline, stands: &stands });
    let armies = PerSide([first?.0, second?.0]);
    let mut info = outline.info;
    info.board.strongpoints = special.strongpoints.iter().map(|point| point.hex).collect();
    Some(Scenario { info, armies, stands, generals, special })
}

/// For a pick-up game, in which an army breaks at half its break points.
pub fn muster(PickUpSetup { info, units, generals }: PickUpSetup) -> Scenario {
    let stand = |placed: &Placed| {
        let Troops::Proconsul(troops) = placed.troops else { return None };
        Some(Stand::new(placed.id, placed.group, troops, placed.pose))
    };
    let stands: Vec<_> = units.iter().filter_map(stand).collect();
    let armies = PerSide::from_fn(|side| {
        let points = stands.iter().filter(|stand| stand.side() == side).map(break_points).sum();
        Army { training: Training::Good, breaks_at: u16::div_ceil(points, 2) }
    });
    let generals = generals.iter().map(|it| General::new(it.id, it.group, 0, it.hex)).collect();
    Scenario { info, armies, stands, generals, special: SpecialRules::default() }
}

/// 14.0: every rank counts.
fn break_points(stand: &Stand) -> u16 {
    u16::from(stand.troops.break_points * stand.ranks.count())
}

fn general(general: &armies::General) -> General {
    let bonus = general.table.get("bonus").and_then(|bonus| bonus.number(-MAX_BONUS..=MAX_BONUS));
    General::new(general.id, general.group, bonus.unwrap_or(0), general.hex)
}

fn army(army: &armies::Army) -> Option<(Army, Vec<Stand>)> {
    let words = [("good", Training::Good), ("poor", Training::Poor)];
    let training = army.table.get("training").and_then(|training| training.one_of(&words));
    let limit = army.table.need("breaks_at", "\"1/2\"").and_then(BreakingPoint::read);
    let troops = every(army.troops.iter().map(|(_, line)| troops::read(line)))?;
    let stands: Vec<_> = (army.stands.iter())
        .map(|stand| Stand::new(stand.id, stand.group, troops[stand.troops], stand.pose))
        .collect();
    let breaks_at = limit?.of(army, stands.iter().map(break_points).sum())?;
    Some((Army { training: training.unwrap_or(Training::Good), breaks_at }, stands))
}
