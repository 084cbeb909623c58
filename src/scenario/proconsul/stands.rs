//! The stands that a special rule names: `"L1-L4, Archers, LI, foot"`.

use itertools::Itertools;

use crate::board::UnitId;
use crate::rules::proconsul::Stand;
use crate::scenario::document::{Value, every};
use crate::scenario::info::Outline;
use crate::scenario::spelling::{nearest, quoted, same};
use crate::scenario::{MAX_STANDS, army, places};

/// Both armies' stands, as far as they could be read.
#[derive(Clone, Copy)]
pub struct Roll<'a> {
    pub outline: &'a Outline<'a>,
    pub stands: &'a [Stand],
}

impl Roll<'_> {
    /// `None` also if an army has a problem, which has been reported already.
    pub fn stands(self, value: Value) -> Option<Vec<UnitId>> {
        let mut parts = Vec::new();
        for entry in value.list(MAX_STANDS)? {
            let typed = entry.text()?;
            // A name may have a comma in it.
            let is_name = self.called(typed).is_some();
            parts.extend(typed.split(|c| c == ',' && !is_name).map(str::trim));
        }
        let parts = parts.into_iter().filter(|part| !part.is_empty()).unique().collect_vec();
        if parts.is_empty() || parts.len() > MAX_STANDS {
            let cause = format_args!("{} lists {} names", value.key(), parts.len());
            return value.refuse(cause, format_args!("Give from 1 to {MAX_STANDS}."));
        }
        let ids = every(parts.into_iter().map(|part| self.part(value, part)))?;
        Some(ids.into_iter().flatten().unique().collect()).filter(|_| self.is_whole())
    }

    fn is_whole(self) -> bool {
        let armies = &self.outline.armies.0;
        armies.iter().all(|army| army.is_whole)
            && armies.iter().map(|army| army.stands.len()).sum::<usize>() == self.stands.len()
    }

    fn part(self, value: Value, typed: &str) -> Option<Vec<UnitId>> {
        let armies = &self.outline.armies.0;
        if let Some(ids) = self.called(typed) {
            return Some(ids);
        } else if !typed.contains(|c: char| c.is_ascii_digit()) {
            let names = armies.iter().flat_map(|army| &army.troops).map(|line| line.0.as_str());
            let suggestion = match nearest(typed, names.chain(["foot", "mounted"])) {
                Some(name) => format!("Did you mean {}?", quoted(name)),
                None => "Give ids, or name troops, a category, an army, foot or mounted.".into(),
            };
            let cause = format_args!("there are no stands called {}", quoted(typed));
            return self.is_whole().then(|| value.refuse(cause, suggestion))?;
        }
        let ids = places::ids_in(value, typed)?;
        let is_known = |id| armies.iter().flat_map(|army| &army.stands).any(|it| it.id == id);
        match ids.iter().find(|&&id| !is_known(id)) {
            Some(id) if armies.iter().all(|army| army.is_whole) => value.refuse(
                format_args!("there is no stand {id}"),
                "Use the ids in the armies' groups.",
            ),
            _ => Some(ids),
        }
    }

    /// A name in the file comes before a word of the rules.
    fn called(self, typed: &str) -> Option<Vec<UnitId>> {
        let info = &self.outline.info;
        let those = |is_meant: &dyn Fn(&Stand) -> bool| {
            self.stands.iter().filter(|it| is_meant(it)).map(|it| it.id).collect_vec()
        };
        let named = those(&|it| {
            same(info.unit_name(it.id), typed) || same(&info.armies[it.side()].name, typed)
        });
        if !named.is_empty() {
            Some(named)
        } else if same(typed, "foot") {
            Some(those(&|it| it.category().is_foot()))
        } else if same(typed, "mounted") {
            Some(those(&|it| it.category().is_mounted()))
        } else {
            army::proconsul::category_called(typed).map(|kind| those(&|it| it.category() == kind))
        }
    }
}
