//! A line of an army's troops: how it is written, and what its counter looks like.

use itertools::Itertools;
use toml_edit::{InlineTable, Value};

use super::tables::{Part, inline};
use super::{Draft, breaks_at};
use crate::board::Counter;
use crate::rules::{impetus, proconsul, wrg};
use crate::scenario::army::Troops;
use crate::scenario::proconsul::troops::{DRILLS, TEMPERS};

type Keys = Vec<(&'static str, Option<Value>)>;

pub fn line(name: &str, troops: Troops, is_block: bool) -> InlineTable {
    let keys = match troops {
        Troops::Proconsul(troops) => of_proconsul(troops),
        Troops::Impetus(troops) => of_impetus(troops, is_block),
        Troops::Wrg(troops) => of_wrg(troops),
    };
    let keys = keys.into_iter().filter_map(|(key, value)| Some((key, value?)));
    inline([("name", name.into())].into_iter().chain(keys))
}

/// A whole number is written without quotes.
pub fn figure(typed: &str) -> Value {
    typed.parse::<i64>().map_or_else(|_| typed.into(), Value::from)
}

fn slashed(numbers: impl IntoIterator<Item = u8>) -> Option<Value> {
    Some(figure(&numbers.into_iter().join("/")))
}

fn flag(is_set: bool) -> Option<Value> {
    is_set.then(|| true.into())
}

fn word<T: PartialEq>(words: &[(&str, T)], meaning: Option<T>) -> Option<Value> {
    words.iter().find(|it| Some(&it.1) == meaning.as_ref()).map(|it| it.0.into())
}

fn of_proconsul(troops: proconsul::Troops) -> Keys {
    let range = |missile: proconsul::Missile| {
        let column = |range| missile.factor(range).map_or("-".into(), |it| i64::from(it).into());
        (2..=missile.reach()).map::<Value, _>(column).collect()
    };
    vec![
        ("category", Some(troops.category.code().into())),
        ("class", Some(format!("{:?}", troops.class).into())),
        ("mp", slashed([troops.mp, troops.extra_mp].into_iter().dedup())),
        ("sp", slashed(troops.ranks.standing())),
        ("if", slashed([troops.impact])),
        ("bp", slashed([troops.break_points])),
        ("weapon", troops.missile.map(|it| it.weapon.name().into())),
        ("range", troops.missile.map(range)),
        ("impetuous", word(&TEMPERS, troops.impetuous)),
        ("drill", word(&DRILLS, troops.drill)),
        ("worn_if", slashed([troops.worn_impact]).filter(|_| troops.worn_impact != 1)),
        ("sidesteps", flag(troops.sidesteps)),
    ]
}

fn of_impetus(troops: impetus::Troops, is_block: bool) -> Keys {
    vec![
        ("type", Some(troops.kind.code().into())),
        ("m", slashed([troops.movement])),
        ("vbu", slashed([troops.vbu])),
        ("i", slashed([troops.impetus])),
        ("vd", slashed([troops.vd, troops.vd_with_general].into_iter().dedup())),
        ("weapon", troops.weapon.map(|it| it.name().into())),
        ("arms", troops.arms.map(|it| it.name().into())),
        ("block", flag(is_block)),
        ("impetuous", flag(troops.impetuous)),
        ("schiltron", flag(troops.schiltron)),
    ]
}

fn of_wrg(troops: wrg::Troops) -> Keys {
    let cells = crate::scenario::army::wrg_cells(&troops);
    let rest = cells[2..].iter().filter(|it| !it.is_empty()).join(", ");
    vec![("list", Some(format!("{} {}, {rest}", cells[0], cells[1]).into()))]
}

impl Draft {
    /// The rules make a counter only for a valid battle, so the line is put into the smallest.
    pub fn counter(&self, line: Part) -> Option<Counter> {
        let (rules, mut troops) = (self.rules(), self.copy(line).ok()?);
        troops.insert("name", "x".into());
        let army = |id: char, at: &str| {
            format!(
                "[[army]]\nname = '{id}'\nfacing = 'N'\n{}troops = {troops}\n[[army.group]]\nname = 'x'\n\
                 general = {{ id = '{id}2', name = 'x', at = '{at}' }}\n\
                 stands = {{ id = '{id}1', troops = 'x', at = '{at}' }}\n",
                breaks_at(rules)
            )
        };
        let limit = self
            .value(Part::BATTLE, "points_limit")
            .and_then(Value::as_integer)
            .map(|it| format!("points_limit = {it}"));
        let battle = format!(
            "rules = '{}'\ntitle = 'x'\nround_limit = 1\n{}\nboard.map = '...'\n{}{}",
            rules.id(),
            limit.unwrap_or_default(),
            army('A', "A1"),
            army('B', "C1"),
        );
        crate::scenario::read(battle.as_bytes()).ok()?.position().counters.pop()
    }
}
