//! `report.html` and `report.md`. Each template escapes whatever is put into it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value, context};
use serde::Serialize;

use super::{Pictures, ReportError};
use crate::record::{Moment, Record};
use crate::render::Replay;
use crate::report::story::Story;
use crate::text::{Markup, account};

/// A frame of the replay.
#[derive(Serialize)]
struct Step {
    moment: usize,
    left: u16,
    top: u16,
    source: Value,
    account: Vec<String>,
}

fn templates() -> Environment<'static> {
    let mut templates = Environment::new();
    templates.set_undefined_behavior(UndefinedBehavior::Strict);
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.set_keep_trailing_newline(true);
    templates
}

/// Base64 holds nothing that needs escaping in an attribute.
fn data_url(kind: &str, bytes: &[u8]) -> Value {
    Value::from_safe_string(format!("data:image/{kind};base64,{}", STANDARD.encode(bytes)))
}

/// The replay's captions are cut short if they come to more than `room` bytes in all.
pub fn html(
    story: &Story,
    pictures: &Pictures,
    replay: &Replay,
    record: &Record,
    moments: &[Moment],
    room: usize,
) -> Result<String, ReportError> {
    let patches: Vec<_> = replay.patches().collect::<Result<_, _>>()?;
    let share = room / patches.len().max(1);
    let steps = patches.into_iter().map(|patch| {
        let passages = account(&record.info, &moments[patch.scene].entries, Markup::Plain);
        let (all, mut used) = (passages.len(), 0);
        let fits = |line: &String| {
            used += line.len() + "<li></li>".len();
            used <= share
        };
        let mut account: Vec<_> = passages.into_iter().map(|it| it.text).take_while(fits).collect();
        account.extend((account.len() < all).then(|| "…".to_owned()));
        let source = data_url("gif", &patch.gif);
        Step { moment: patch.scene, left: patch.left, top: patch.top, source, account }
    });
    let stills = pictures.all().filter(|picture| picture.name != pictures.replay.name);
    let sources: Value = stills.map(|it| (it.name, data_url("png", &it.bytes))).collect();
    let mut templates = templates();
    templates.set_auto_escape_callback(|_| AutoEscape::Html);
    let context = context! {
        story, pictures, sources,
        steps => steps.collect::<Vec<_>>(),
        width => replay.width,
        height => replay.height,
        style => Value::from_safe_string(include_str!("../../../assets/report/report.css").into()),
        script => Value::from_safe_string(include_str!("../../../assets/report/replay.js").into()),
    };
    Ok(templates.render_str(include_str!("../../../assets/report/report.html"), context)?)
}

pub fn markdown(story: &Story, pictures: &Pictures) -> Result<String, ReportError> {
    let mut templates = templates();
    templates.set_formatter(|out, _, value| Ok(out.write_str(&as_markdown(&value.to_string()))?));
    let context = context! { story, pictures };
    Ok(templates.render_str(include_str!("../../../assets/report/report.md"), context)?)
}

/// One line that shows as it was typed. Entities, unlike backslashes, work in every dialect.
pub fn as_markdown(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    let mut is_opening = true;
    for (at, c) in text.trim().char_indices() {
        let rest = &text.trim()[at + c.len_utf8()..];
        let is_markup = match c {
            '\\' | '`' | '*' | '_' | '~' | '|' | '<' | '>' | '&' | '#' | '[' | ']' | '{' | '}'
            | '$' => true,
            '-' | '+' | '=' | '.' | ')' if is_opening => true,
            _ => false,
        };
        match c {
            _ if c.is_control() => safe.push(' '),
            _ if is_markup => safe.push_str(&format!("&#{};", u32::from(c))),
            // Mentions and bare links are found after entities are read, so these are broken up.
            '@' => safe.push_str("@\u{200b}"),
            ':' if rest.starts_with("//") => safe.push_str(":\u{200b}"),
            '.' if safe.ends_with("www") => safe.push_str("\u{200b}."),
            _ => safe.push(c),
        }
        is_opening &= c.is_ascii_digit();
    }
    safe
}
