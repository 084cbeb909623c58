//! The manual: the way into the lesson, and a glossary.

use std::sync::LazyLock;

use poise::serenity_prelude::ButtonStyle;
use serde::Deserialize;

use super::Bot;
use super::control::{Control, Rows};
use super::error::DiscordError;
use super::message::{Message, clip, picture};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Topic {
    /// The first is the one that buttons and hints use.
    names: Vec<String>,
    title: String,
    text: String,
    /// The topic to read after this one.
    next: Option<String>,
    #[serde(default)]
    see: Vec<String>,
    /// It has the button that begins the lesson.
    #[serde(default)]
    start: bool,
    /// It comes with the key to the map.
    #[serde(default)]
    legend: bool,
    /// It links to the host's privacy policy.
    #[serde(default)]
    policy: bool,
}

#[derive(Debug, Deserialize)]
struct Manual {
    topic: Vec<Topic>,
}

static TOPICS: LazyLock<Vec<Topic>> = LazyLock::new(|| {
    toml::from_str::<Manual>(include_str!("../../assets/help.toml"))
        .expect("the manual is valid")
        .topic
});

fn find(name: &str) -> Option<&'static Topic> {
    TOPICS.iter().find(|topic| {
        topic.names.iter().chain([&topic.title]).any(|known| known.eq_ignore_ascii_case(name))
    })
}

/// The topics that have something to do with `typed`, those named for it first.
fn related(typed: &str) -> Vec<&'static Topic> {
    let typed = typed.trim().trim_start_matches('/').to_lowercase();
    let closeness = |topic: &Topic| {
        let names = || topic.names.iter().chain([&topic.title]).map(|name| name.to_lowercase());
        let tests = [
            names().any(|name| name == typed),
            names().any(|name| name.contains(&typed)),
            names().any(|name| strsim::damerau_levenshtein(&name, &typed) <= typed.len() / 4),
            topic.text.to_lowercase().contains(&typed),
        ];
        tests.iter().position(|&passed| passed)
    };
    let mut found: Vec<_> =
        TOPICS.iter().filter_map(|topic| Some((closeness(topic)?, topic))).collect();
    found.sort_by_key(|found| found.0);
    found.into_iter().map(|found| found.1).collect()
}

pub fn topics(typed: &str) -> Vec<(String, String)> {
    related(typed).into_iter().map(|topic| (topic.title.clone(), topic.names[0].clone())).collect()
}

/// With no topic, the first.
pub async fn message(bot: &Bot, typed: Option<&str>) -> Result<Message, DiscordError> {
    let typed = typed.unwrap_or_default();
    let unknown = || {
        DiscordError::quoting(format!(
            "The manual has nothing on “{}”. Leave the topic out to start from the top.",
            clip(typed, 60)
        ))
    };
    let topic = *related(typed).first().ok_or_else(unknown)?;
    let button = |name: &str, prefix: &str, style| {
        Some(
            Control::Help(name.to_owned()).button(&format!("{prefix}{}", find(name)?.title), style),
        )
    };
    let mut rows = Rows::default();
    let start = topic.start.then(|| Control::Lesson.button("Start", ButtonStyle::Success));
    let next = topic.next.iter().filter_map(|name| button(name, "Next: ", ButtonStyle::Primary));
    rows.buttons(
        start
            .into_iter()
            .chain(next)
            .chain(topic.see.iter().filter_map(|name| button(name, "", ButtonStyle::Secondary))),
    );
    let mut message =
        Message::new(format!("### {}\n{}", topic.title, topic.text.trim())).rows(rows);
    if let Some(url) = bot.application.privacy_policy_url.as_ref().filter(|_| topic.policy) {
        message.content += &format!("\n\nThe host's privacy policy: <{url}>");
    }
    if topic.legend {
        let key = bot.app.legend().await?;
        message = message.file(picture(key.png, "key.png", &key.alt_text));
    }
    Ok(message)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::discord::message::{MAX_CONTENT, length};

    #[test]
    fn every_topic_fits_a_message_and_every_link_leads_somewhere() {
        for topic in TOPICS.iter() {
            assert!(
                length(&topic.title) + length(&topic.text) + 5 <= MAX_CONTENT,
                "{}",
                topic.title
            );
            for name in &topic.names {
                assert_eq!(related(name)[0].title, topic.title, "{name} is taken");
            }
            for link in topic.next.iter().chain(&topic.see) {
                assert!(find(link).is_some(), "{} links to {link}", topic.title);
            }
        }
    }

    #[test]
    fn the_manual_gives_the_times_that_the_code_keeps() {
        let says = |name, days| find(name).unwrap().text.contains(&format!("{days} days"));
        assert!(says("privacy", crate::app::KEPT_DAYS));
        assert!(says("days", crate::referee::CHALLENGE_DAYS));
    }

    #[test]
    fn a_misspelt_term_is_found() {
        assert_eq!(related("disorderd")[0].names[0], "disorder");
    }
}
