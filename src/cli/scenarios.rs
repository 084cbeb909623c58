//! `lictor scenarios`

use std::io::{self, Write};

use serde_json::{Value, json};

use super::error::CliError;
use crate::scenario::{self, BuiltIn};

#[derive(Debug, clap::Args)]
pub struct Scenarios {
    /// Print this scenario's file, to start your own from
    id: Option<String>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Scenarios {
    pub fn run(self) -> Result<(), CliError> {
        let mut out = io::stdout().lock();
        let all = scenario::built_in();
        match self.id.as_deref().map(find).transpose()? {
            Some(one) if self.json => {
                let mut entry = entry(one);
                entry["text"] = one.text.into();
                writeln!(out, "{entry}")?;
            }
            Some(one) => write!(out, "{}", one.text)?,
            None if self.json => writeln!(out, "{}", all.iter().map(entry).collect::<Value>())?,
            None => list(&mut out, all)?,
        }
        Ok(())
    }
}

fn find(id: &str) -> Result<&'static BuiltIn, CliError> {
    scenario::find(id).ok_or_else(|| {
        let suggestion = scenario::suggest(id);
        CliError::bad_input(format_args!("there is no scenario called \"{id}\". {suggestion}"))
    })
}

fn entry(scenario: &BuiltIn) -> Value {
    json!({
        "id": scenario.id,
        "rules": scenario.rules,
        "title": scenario.title,
        "summary": scenario.summary,
        "armies": scenario.armies,
        "stands": scenario.stands,
    })
}

fn list(out: &mut impl Write, all: &[BuiltIn]) -> io::Result<()> {
    let width = all.iter().map(|scenario| scenario.id.len()).max().unwrap_or(0);
    for BuiltIn { id, rules, title, summary, armies, stands, .. } in all {
        let ([first, second], [these, those], rules) = (&armies.0, stands.0, rules.name());
        writeln!(
            out,
            "{id:width$}  {title} ({rules}): {first} v {second}, {these} stands to {those}"
        )?;
        writeln!(out, "{:width$}  {summary}", "")?;
    }
    Ok(())
}
