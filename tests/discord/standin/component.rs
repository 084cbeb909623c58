//! A message's buttons and menus, and their limits.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serenity::all::ComponentType;

use super::refusal::{Verdict, count, length, require, unique};

const LINK_STYLE: u8 = 5;

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Row<T> {
    #[serde(rename = "type")]
    kind: ComponentType,
    pub components: Vec<T>,
}

impl<T> Row<T> {
    pub(super) fn check_holds_up_to(&self, most: usize) -> Verdict {
        require(self.kind == ComponentType::ActionRow, "components belong in action rows")?;
        count("components in a row", self.components.len(), 1..=most)
    }
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(untagged, try_from = "Value")]
pub enum Control {
    Button(Button),
    Select(Select),
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Button {
    #[serde(rename = "type")]
    kind: ComponentType,
    pub style: u8,
    pub label: Option<String>,
    pub emoji: Option<Value>,
    pub custom_id: Option<String>,
    pub url: Option<String>,
    #[serde(default)]
    pub disabled: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Select {
    #[serde(rename = "type")]
    pub kind: ComponentType,
    pub custom_id: String,
    pub placeholder: Option<String>,
    #[serde(default)]
    pub options: Vec<SelectOption>,
    min_values: Option<usize>,
    max_values: Option<usize>,
    #[serde(default)]
    pub disabled: bool,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct SelectOption {
    pub label: String,
    pub value: String,
    pub description: Option<String>,
    #[serde(default)]
    pub default: bool,
}

impl TryFrom<Value> for Control {
    type Error = serde_json::Error;

    fn try_from(json: Value) -> Result<Self, Self::Error> {
        match json["type"].as_u64() {
            Some(2) => Button::deserialize(json).map(Self::Button),
            Some(3 | 5..=8) => Select::deserialize(json).map(Self::Select),
            _ => Err(serde::de::Error::custom(format!("neither button nor menu: {json}"))),
        }
    }
}

impl Control {
    fn custom_id(&self) -> Option<&String> {
        match self {
            Self::Button(button) => button.custom_id.as_ref(),
            Self::Select(select) => Some(&select.custom_id),
        }
    }

    fn check(&self) -> Verdict {
        length("custom_id", self.custom_id(), 1..=100)?;
        match self {
            Self::Button(button) => button.check(),
            Self::Select(select) => select.check(),
        }
    }
}

impl Button {
    fn check(&self) -> Verdict {
        length("button label", &self.label, 1..=80)?;
        require(self.label.is_some() || self.emoji.is_some(), "a button needs a label or emoji")?;
        let is_link = self.style == LINK_STYLE;
        require(
            self.url.is_some() == is_link && self.custom_id.is_some() != is_link,
            "a link button has only a URL, any other only a custom_id",
        )
    }
}

impl Select {
    /// How many options a user may pick.
    pub fn picks(&self) -> std::ops::RangeInclusive<usize> {
        self.min_values.unwrap_or(1)..=self.max_values.unwrap_or(1)
    }

    fn check(&self) -> Verdict {
        length("placeholder", &self.placeholder, 0..=150)?;
        require(!self.picks().is_empty(), "min_values is above max_values")?;
        if self.kind != ComponentType::StringSelect {
            return count("values to pick", *self.picks().end(), 1..=25);
        }
        count("options in a menu", self.options.len(), 1..=25)?;
        count("values to pick", *self.picks().end(), 1..=self.options.len())?;
        let defaults = self.options.iter().filter(|option| option.default).count();
        count("default options", defaults, 0..=*self.picks().end())?;
        for option in &self.options {
            length("option label", &option.label, 1..=100)?;
            length("option value", &option.value, 1..=100)?;
            length("option description", &option.description, 0..=100)?;
        }
        unique("option value", self.options.iter().map(|option| &option.value))
    }
}

pub fn check(rows: &[Row<Control>]) -> Verdict {
    count("rows", rows.len(), 0..=5)?;
    for row in rows {
        let has_menu = row.components.iter().any(|it| matches!(it, Control::Select(_)));
        row.check_holds_up_to(if has_menu { 1 } else { 5 })?;
        row.components.iter().try_for_each(Control::check)?;
    }
    unique("custom_id", rows.iter().flat_map(|row| &row.components).filter_map(Control::custom_id))
}

impl Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let disabled = match self {
            Self::Button(button) => {
                write!(f, "[{}]", button.label.as_deref().unwrap_or("(emoji)"))?;
                button.disabled
            }
            Self::Select(select) => {
                let name = select.placeholder.as_ref().unwrap_or(&select.custom_id);
                let labels: Vec<_> = select.options.iter().map(|it| it.label.as_str()).collect();
                write!(f, "[{name}: {}]", labels.join(" | "))?;
                select.disabled
            }
        };
        f.write_str(if disabled { "(disabled)" } else { "" })
    }
}
