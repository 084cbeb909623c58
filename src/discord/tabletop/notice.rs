//! What the table is told, in Discord's markup and in plain text together.

use poise::serenity_prelude::CreateAttachment;
use serde::{Deserialize, Serialize};

use crate::discord::message::{MAX_CONTENT, Message, length};
use crate::tabletop::{Line, TestResult};
use crate::text::Markup;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Notice {
    marked: String,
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

    /// What one message cannot hold is in a file attached to it.
    pub fn page(&self) -> Message {
        const REST: &str = "-# The file has the rest.";
        if length(self.marked.trim_end()) <= MAX_CONTENT {
            return Message::new(&self.marked);
        }
        let mut room = MAX_CONTENT - length(REST);
        let fits = |line: &&str| room.checked_sub(length(line)).map(|left| room = left).is_some();
        let start: String = self.marked.split_inclusive('\n').take_while(fits).collect();
        Message::new(start + REST).file(CreateAttachment::bytes(self.plain.clone(), "whole.txt"))
    }
}
