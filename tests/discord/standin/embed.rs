//! Embeds and their limits.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::refusal::{Verdict, count, length, require};

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Embed {
    pub author: Option<Author>,
    pub title: Option<String>,
    pub description: Option<String>,
    #[serde(default)]
    pub fields: Vec<Field>,
    pub footer: Option<Footer>,
    pub image: Option<Picture>,
    pub thumbnail: Option<Picture>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Author {
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Field {
    pub name: String,
    pub value: String,
    #[serde(default)]
    pub inline: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Footer {
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Picture {
    pub url: String,
}

impl Embed {
    /// Its texts, from top to bottom.
    pub fn texts(&self) -> impl Iterator<Item = &String> {
        (self.author.iter().map(|author| &author.name))
            .chain(&self.title)
            .chain(&self.description)
            .chain(self.fields.iter().flat_map(|field| [&field.name, &field.value]))
            .chain(self.footer.iter().map(|footer| &footer.text))
    }

    /// The names of the uploads that it shows.
    pub(super) fn uploads(&self) -> impl Iterator<Item = &str> {
        self.pictures().filter_map(|picture| picture.url.strip_prefix("attachment://"))
    }

    fn pictures(&self) -> impl Iterator<Item = &Picture> {
        self.image.iter().chain(&self.thumbnail)
    }

    fn check(&self) -> Verdict {
        length("embed author", self.author.as_ref().map(|author| &author.name), 0..=256)?;
        length("embed title", &self.title, 0..=256)?;
        length("embed description", &self.description, 0..=4096)?;
        length("embed footer", self.footer.as_ref().map(|footer| &footer.text), 0..=2048)?;
        count("embed fields", self.fields.len(), 0..=25)?;
        for field in &self.fields {
            length("field name", &field.name, 0..=256)?;
            length("field value", &field.value, 0..=1024)?;
        }
        let has_text = self.texts().any(|text| !text.trim().is_empty());
        require(has_text || self.pictures().next().is_some(), "an embed is empty")
    }
}

pub fn check(embeds: &[Embed]) -> Verdict {
    count("embeds", embeds.len(), 0..=10)?;
    embeds.iter().try_for_each(Embed::check)?;
    let total = embeds.iter().flat_map(Embed::texts).map(|text| text.chars().count()).sum();
    count("characters over all embeds", total, 0..=6000)
}
