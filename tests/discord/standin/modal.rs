//! Modals: their limits, and filling them in.

use serde::Deserialize;
use serde_json::{Value, json};
use serenity::all::ComponentType;

use super::component::Row;
use super::refusal::{Verdict, count, length, require, unique};

const LONGEST_TEXT: usize = 4000;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Modal {
    pub custom_id: String,
    pub title: String,
    components: Vec<Row<Input>>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Input {
    #[serde(rename = "type")]
    kind: ComponentType,
    pub custom_id: String,
    pub label: String,
    pub placeholder: Option<String>,
    pub value: Option<String>,
    required: Option<bool>,
    min_length: Option<usize>,
    max_length: Option<usize>,
}

impl Modal {
    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.components.iter().flat_map(|row| &row.components)
    }

    pub(super) fn check(&self) -> Verdict {
        length("custom_id", &self.custom_id, 1..=100)?;
        length("modal title", &self.title, 1..=45)?;
        count("rows in a modal", self.components.len(), 1..=5)?;
        self.components.iter().try_for_each(|row| row.check_holds_up_to(1))?;
        self.inputs().try_for_each(Input::check)?;
        unique("custom_id", self.inputs().map(|input| &input.custom_id))
    }

    /// The interaction's data, given texts by label or custom id. Other inputs keep their value.
    pub(super) fn fill(&self, texts: &[(&str, &str)]) -> Verdict<Value> {
        for (name, _) in texts {
            require(self.inputs().any(|it| it.is_called(name)), format!("no input {name:?}"))?;
        }
        let rows = self.inputs().map(|input| {
            let typed = texts.iter().find(|(name, _)| input.is_called(name));
            let text = typed.map(|&(_, text)| text).or(input.value.as_deref()).unwrap_or_default();
            input.check_accepts(text)?;
            let filled = json!({ "type": 4, "custom_id": input.custom_id, "value": text });
            Ok(json!({ "type": 1, "components": [filled] }))
        });
        let rows: Vec<_> = rows.collect::<Verdict<_>>()?;
        Ok(json!({ "custom_id": self.custom_id, "components": rows }))
    }
}

impl Input {
    fn is_called(&self, name: &str) -> bool {
        self.label == name || self.custom_id == name
    }

    fn longest(&self) -> usize {
        self.max_length.unwrap_or(LONGEST_TEXT)
    }

    fn check(&self) -> Verdict {
        require(self.kind == ComponentType::InputText, "a modal's rows hold text inputs")?;
        length("custom_id", &self.custom_id, 1..=100)?;
        length("input label", &self.label, 1..=45)?;
        length("input placeholder", &self.placeholder, 0..=100)?;
        count("as max_length", self.longest(), 1..=LONGEST_TEXT)?;
        count("as min_length", self.min_length.unwrap_or(0), 0..=self.longest())?;
        length("input value", &self.value, 0..=self.longest())
    }

    fn check_accepts(&self, text: &str) -> Verdict {
        if text.is_empty() {
            return require(self.required == Some(false), format!("{:?} is required", self.label));
        }
        let allowed = self.min_length.unwrap_or(0)..=self.longest();
        count(&format!("characters in {:?}", self.label), text.chars().count(), allowed)
    }
}
