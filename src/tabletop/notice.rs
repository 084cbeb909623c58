//! What the table is told, in Discord's markup and in plain text together.

use serde::{Deserialize, Serialize};

use super::roster::Army;
use super::{Line, TestResult};
use crate::text::Markup;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Notice {
    pub marked: String,
    pub plain: String,
}

fn safe(text: &str) -> String {
    Markup::Discord.text(text)
}

impl Notice {
    pub fn of(answer: &TestResult) -> Self {
        let lines = answer.lines().into_iter().map(|line| match line {
            Line::Title { test, label: None } => format!("**{test}**"),
            Line::Title { test, label: Some(label) } => format!("**{test}** · {}", safe(&label)),
            Line::Plain(text) => safe(&text),
            Line::Working { name, sum } => format!("-# {}: {}", safe(&name), safe(&sum)),
            Line::Dice { faces, outcome } => format!("🎲 `{faces}` {}", safe(&outcome)),
            Line::Verdict(text) => format!("**{}**", safe(&text)),
            Line::Instruction(text) => format!("- {}", safe(&text)),
            Line::Bar { bar, outcome } => format!("`{bar}` {}", safe(&outcome)),
            Line::Roster(text) => format!("📋 {}", safe(&text)),
            Line::Footnote(text) => format!("✋ *{text}*"),
        });
        Self { marked: lines.map(|line| line + "\n").collect(), plain: answer.to_string() }
    }

    pub fn heading(&mut self, name: &str, rest: &str) {
        self.push(format!("**{}** · {}", safe(name), safe(rest)), &format!("{name}: {rest}"));
    }

    /// `mark` is ours.
    pub fn line(&mut self, mark: &str, text: &str) {
        self.push(format!("{mark} {}", safe(text)), text);
    }

    /// `ids` are ours.
    pub fn units(&mut self, ids: &str, text: &str) {
        self.push(format!("`{ids}` {}", safe(text)), &format!("{ids} {text}"));
    }

    /// With `marked` already made safe.
    pub fn push(&mut self, marked: String, plain: &str) {
        self.marked.extend([&marked, "\n"]);
        self.plain.extend([plain, "\n"]);
    }
}

pub fn listing<'a>(armies: impl IntoIterator<Item = &'a Army>, in_full: bool) -> Notice {
    let mut notice = Notice::default();
    for army in armies {
        notice.heading(&army.name, &format!("{}, {}", army.rules.name(), army.standing()));
        for unit in &army.units {
            notice.units(&unit.id.to_string(), &format!("{}: {}", unit.name, unit.state()));
            if in_full {
                notice.line("-#", &unit.troops.to_string());
            }
        }
    }
    notice
}
