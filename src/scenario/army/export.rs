//! An army as CSV that reads back as the same army.

use itertools::Itertools;

use super::{Troops, Unit};
use crate::rules::{RuleSet, impetus, proconsul, wrg};

/// A spreadsheet takes a cell that begins so for a formula, unless an apostrophe comes first.
const FORMULA: [char; 5] = ['=', '+', '-', '@', '\''];

fn as_text(name: &str) -> String {
    if name.starts_with(FORMULA) { format!("'{name}") } else { name.to_owned() }
}

/// The reverse of [`as_text`].
pub(super) fn exact(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA)).unwrap_or(cell)
}

/// A spreadsheet would make a date of `3/2`.
fn slashed(numbers: impl IntoIterator<Item = u8>) -> String {
    let text = numbers.into_iter().join("/");
    if text.contains('/') { format!("'{text}") } else { text }
}

pub fn to_csv(army: &str, rules: RuleSet, units: &[Unit], has_general_figure: bool) -> Vec<u8> {
    let headings = match rules {
        RuleSet::Proconsul => "Class,Cat,MP,SP,IF,2H,3H,4H,5H,6H,7H,8H,9H,10H,BP,Notes",
        RuleSet::Wrg => "Figures,Type,Training,Class,Notes",
        RuleSet::Impetus => "Type,M,VBU,I,VD,General,Notes",
    };
    let mut rows =
        vec![format!("Nr,Army,Exact name,{headings}").split(',').map(String::from).collect_vec()];
    if has_general_figure {
        rows.push(["1", &as_text(army), "", "1", "General", "", "", ""].map(String::from).into());
    }
    for (count, unit) in units.iter().dedup_with_count() {
        let mut row = vec![count.to_string(), as_text(army), as_text(&unit.name)];
        row.extend(match &unit.troops {
            Troops::Proconsul(troops) => of_proconsul(troops),
            Troops::Wrg(troops) => of_wrg(troops),
            Troops::Impetus(troops) => of_impetus(troops, unit.general),
        });
        rows.push(row);
    }
    // The mark tells Excel that it is UTF-8.
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    // Rows of one length cannot fail to be written to memory.
    let _ = rows.iter().try_for_each(|row| writer.write_record(row));
    writer.into_inner().unwrap_or_default()
}

fn of_proconsul(troops: &proconsul::Troops) -> Vec<String> {
    let columns = troops.missile.map(|missile| missile.columns).unwrap_or_default();
    let mut cells = vec![
        format!("{:?}", troops.class),
        troops.category.code().to_owned(),
        slashed([troops.mp, troops.extra_mp].into_iter().dedup()),
        slashed(troops.ranks.standing()),
        troops.impact.to_string(),
    ];
    cells.extend(columns.map(|dice| dice.iter().join("")));
    let weapon = troops.missile.map(|missile| missile.weapon.name());
    let notes =
        weapon.into_iter().chain(super::troops::proconsul_notes(troops).into_iter().flatten());
    cells.extend([troops.break_points.to_string(), notes.collect_vec().join(", ")]);
    cells
}

pub fn of_wrg(troops: &wrg::Troops) -> Vec<String> {
    // These follow from the type.
    let weapon = Some(troops.weapon)
        .filter(|it| !matches!(it, wrg::Weapon::Elephant | wrg::Weapon::Chariot));
    let missile = troops.missile.filter(|&it| it != wrg::Missile::Elephant);
    let notes = [
        weapon.map(wrg::Weapon::name),
        missile.map(wrg::Missile::name),
        troops.shieldless.then_some("shieldless"),
    ];
    let (figures, notes) = (troops.figures.to_string(), notes.into_iter().flatten().join(", "));
    [&figures, troops.kind.code(), troops.training.name(), troops.class.letter(), &notes]
        .map(String::from)
        .into()
}

fn of_impetus(troops: &impetus::Troops, holds_general: bool) -> Vec<String> {
    let mut cells = vec![troops.kind.code().to_owned()];
    cells.extend([troops.movement, troops.vbu, troops.impetus].map(|it| it.to_string()));
    cells.extend([
        slashed([troops.vd, troops.vd_with_general].into_iter().dedup()),
        if holds_general { "yes" } else { "no" }.to_owned(),
        super::troops::impetus_notes(troops)
            .into_iter()
            .flatten()
            .chain(troops.schiltron.then_some("schiltron"))
            .join(", "),
    ]);
    cells
}
