//! Every reader of users' files, for `benches/fuzz.rs`.

use crate::record::Record;
use crate::rules::RuleSet;
use crate::scenario::{self, army};

/// Sound files to start from.
pub fn lists() -> Vec<Vec<u8>> {
    let built_in = RuleSet::ALL.into_iter().flat_map(army::BuiltIn::of);
    let forms = built_in.flat_map(|it| {
        let csv = army::read(it.text.as_bytes(), it.rules)
            .map(|list| army::to_csv(it.title(), it.rules, &list.units, list.general_figure));
        [it.text.into()].into_iter().chain(csv)
    });
    forms.collect()
}

pub fn scenarios() -> Vec<Vec<u8>> {
    scenario::built_in().iter().map(|it| it.text.into()).collect()
}

/// Whether it is read under any rules. Panics if its CSV does not read back as the same army.
pub fn read_list(bytes: &[u8]) -> bool {
    let reads_back = |rules| {
        let Ok(list) = army::read_choosing(bytes, rules, &[Some(1), None, Some(1)]) else {
            return false;
        };
        let csv = army::to_csv("Army", rules, &list.units, list.general_figure);
        let again = army::read(&csv, rules).map(|it| it.units);
        assert_eq!(again, Ok(list.units), "{}", String::from_utf8_lossy(&csv));
        true
    };
    RuleSet::ALL.into_iter().any(reads_back)
}

pub fn read_scenario(bytes: &[u8]) -> bool {
    scenario::read(bytes).is_ok()
}

pub fn read_record(bytes: &[u8]) -> bool {
    let _ = Record::read_to_continue(bytes, 32 << 20);
    Record::read(bytes, 32 << 20).is_ok()
}
