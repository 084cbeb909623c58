//! `lictor army`: reads an army list, and shows what it was read as.

use std::fs::File;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use super::error::CliError;
use crate::rules::RuleSet;
use crate::scenario::MAX_BYTES;
use crate::scenario::army::{self, BuiltIn, List};

#[derive(clap::Args)]
pub struct Army {
    /// A file, - for standard input, or a built-in list's id. With none, the built-in lists are named
    file: Option<PathBuf>,
    /// The rule set that the list is for
    #[arg(long, ignore_case = true, value_parser = rule_set())]
    rules: RuleSet,
    /// Answer the choices that the list offers, in their order, such as 2,1 [default: 1 for each]
    #[arg(long, value_name = "ANSWERS", value_delimiter = ',')]
    choose: Vec<NonZeroUsize>,
    /// Print the army as CSV, which reads back as the same army
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Army {
    pub fn run(self) -> Result<(), CliError> {
        let Some(path) = &self.file else { return Ok(self.name_the_built_in()?) };
        let answers = Vec::from_iter(self.choose.iter().map(|number| Some(number.get() - 1)));
        let list = read_choosing(path, self.rules, &answers)?;
        if let Some(at) =
            (0..answers.len()).find(|&at| list.choices.get(at).map(|it| it.taken) != answers[at])
        {
            let (choice, answer) = (at + 1, self.choose[at]);
            return Err(CliError::bad_input(format_args!(
                "the list has no choice {choice} with an answer {answer}"
            )));
        } else if self.csv {
            let name = list.title.as_deref().unwrap_or_default();
            return Ok(io::stdout().write_all(&army::to_csv(
                name,
                list.rules,
                &list.units,
                list.general_figure,
            ))?);
        }
        Ok(if self.json { print_json(&list) } else { print(&list) }?)
    }

    fn name_the_built_in(&self) -> io::Result<()> {
        let (mut lists, mut out) = (BuiltIn::of(self.rules), io::stdout().lock());
        if self.json {
            let lists: Vec<_> =
                lists.map(|list| json!({ "id": list.id, "name": list.title() })).collect();
            return writeln!(out, "{}", json!(lists));
        }
        lists.try_for_each(|list| writeln!(out, "{:<14} {}", list.id, list.title()))
    }
}

pub fn rule_set() -> impl TypedValueParser<Value = RuleSet> {
    PossibleValuesParser::new(RuleSet::ALL.map(RuleSet::id))
        .try_map(|id| RuleSet::from_id(&id).ok_or("no such rule set"))
}

/// From a file, standard input or a built-in list. Its warnings go to standard error.
pub fn read_list(path: &Path, rules: RuleSet) -> Result<List, CliError> {
    read_choosing(path, rules, &[])
}

fn read_choosing(path: &Path, rules: RuleSet, answers: &[Option<usize>]) -> Result<List, CliError> {
    let built_in =
        path.to_str().and_then(|id| BuiltIn::find(rules, id)).filter(|_| !path.is_file());
    let bytes = match built_in {
        Some(list) => Ok(list.text.into()),
        None if path.as_os_str() == "-" => limited(io::stdin()),
        None => File::open(path).and_then(limited),
    };
    let bytes = bytes.map_err(|cause| CliError::at(path, cause))?;
    let list =
        army::read_choosing(&bytes, rules, answers).map_err(|cause| CliError::at(path, cause))?;
    list.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(list)
}

/// One byte more than the limit is enough for the reader to refuse it.
fn limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn print(list: &List) -> io::Result<()> {
    let mut out = io::stdout().lock();
    list.title.iter().try_for_each(|title| writeln!(out, "{title}"))?;
    if list.general_figure {
        writeln!(out, "General")?;
    }
    for run in list.units.chunk_by(|a, b| a == b) {
        let general = if run[0].general { " (with the general)" } else { "" };
        writeln!(out, "{} x {}{general}: {}", run.len(), run[0].name, run[0].troops)?;
    }
    for (number, choice) in (1..).zip(&list.choices) {
        let mark = |answer| if answer == choice.taken + 1 { " (taken)" } else { "" };
        let answers =
            (1..).zip(&choice.answers).map(|(n, answer)| format!("{n}) {answer}{}", mark(n)));
        eprintln!(
            "choice {number}, for --choose: {} {}",
            choice.question,
            answers.collect::<Vec<_>>().join("  ")
        );
    }
    writeln!(out, "{}", list.summary())
}

fn print_json(list: &List) -> io::Result<()> {
    let units = list.units.iter().map(|unit| {
        json!({
            "name": unit.name,
            "type": unit.troops.code(),
            "strength": unit.troops.strength(),
            "points": unit.troops.points(unit.general),
            "general": unit.general,
            "description": unit.troops.to_string(),
        })
    });
    let json = json!({
        "name": list.title,
        "unit_count": list.units.len(),
        "break_points": list.points(),
        "units": units.collect::<Vec<_>>(),
        "warnings": list.warnings,
        "choices": list.choices,
    });
    writeln!(io::stdout().lock(), "{json}")
}
