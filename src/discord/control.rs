//! Buttons and menus. Each carries all that it means, as JSON, so none depends on a live process.
//!
//! Old messages keep their controls: a variant may be added here, but never changed.

use std::ops::Range;

use poise::serenity_prelude::{
    ButtonStyle, ComponentInteraction, ComponentInteractionDataKind, CreateActionRow, CreateButton,
    CreateSelectMenu, CreateSelectMenuKind, CreateSelectMenuOption,
};
use serde::{Deserialize, Serialize};

use super::message::{MAX_BUTTONS, MAX_LABEL, MAX_OPTION_TEXT, MAX_OPTIONS, clip};
use crate::app::{BattleId, OpenQuestion, Pick, View};
use crate::board::Side;
use crate::referee::{Policy, Scope};
use crate::rules::Topic;
use crate::rules::{Answer, RuleSet};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Control {
    #[serde(rename = "b")]
    Battle(BattleId, Press),
    /// A topic of the manual.
    Help(String),
    /// The id of a menu, which only has to differ from its neighbours'. Its options are controls.
    Menu(u8),
    #[serde(rename = "t")]
    Table(TableControl),
    List(ListBox),
    /// For the army list in this draft: a choice and its answer, or with none that it will do.
    Choose(u64, Option<(u8, u8)>),
    TableReport,
    /// Begins the guided battle.
    Lesson,
}

/// A number in one of these is the length of the battle's record when the control was made.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Press {
    Accept,
    /// The armies that a pick-up challenge could be accepted with.
    Armies,
    /// Accepts with the one of this name.
    Bring(String),
    Withdraw,
    Answer(Side, u32, Answer),
    CarryOn(u32),
    Undo(u32),
    /// Whether the move that began at this entry may be taken back.
    Consent(u32, bool),
    Map,
    Recap,
    /// The private panel, at a page of its list.
    Panel(u8),
    Pick(Pick, u8),
    /// An order, as it would be typed after its units, shown before it is given.
    Review(Pick, String),
    Do(u32, Pick, String),
    DoAndEnd(u32, Pick, String),
    Suggest,
    Follow(u32),
    Standing(Side, Scope),
    /// With no topic, for all of them; with no policy, withdraws the order.
    Set(Side, Scope, Option<Topic>, Option<Policy>),
    Briefing,
    /// The working of the entries from the first number up to the second.
    Dice(u32, u32),
    FollowPlan(u32),
    /// As the answer that ends the writing of orders, but warns of units that have none.
    Ready(Side, u32),
    /// The written orders of one kind, at a page of their list.
    Task(Pick, TaskKind, u8),
    /// One of the readings of a typed line, which a draft with this id holds.
    Reading(u32, u64, u8),
    Board,
    /// As [`Press::Board`], and the older links stop working.
    ReplaceLinks,
    Rematch,
    NextBattle,
    Resign(Side),
    /// Whether the offer with this number is agreed to.
    Offer(u32, bool),
    Analyse,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TaskKind {
    Attack,
    Skirmish,
    Hold,
    March,
    GoTo,
    Shoot,
    Options,
}

/// A number of 64 bits is a draft's id.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TableControl {
    /// One of a draft's menus.
    Ticks(u64, u8),
    Finish(u64),
    /// The box for pasting a list, with the losses that will break the army.
    Paste(RuleSet, Option<u32>),
}

/// The box for pasting a list, and the button that opens it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ListBox {
    /// With the id of the draft that holds the rest of the command.
    Challenge(RuleSet, u64),
    Accept(RuleSet, BattleId),
}

impl View {
    pub(super) const fn control(&self, press: Press) -> Control {
        Control::Battle(self.id, press)
    }

    pub(super) fn button(&self, press: Press, label: &str) -> CreateButton {
        self.control(press).button(label, ButtonStyle::Secondary)
    }

    pub(super) fn dice_button(&self, entries: Range<u32>) -> CreateButton {
        self.button(Press::Dice(entries.start, entries.end), "Show dice")
    }

    pub(super) fn answer(&self, question: &OpenQuestion, answer: Answer) -> Control {
        self.control(Press::Answer(question.decision.side, question.asked_at, answer))
    }
}

impl Control {
    /// The control of a button, or of each option that was chosen from a menu.
    pub fn used_in(press: &ComponentInteraction) -> Option<Vec<Self>> {
        let ids = match &press.data.kind {
            ComponentInteractionDataKind::StringSelect { values } => values.as_slice(),
            _ => std::slice::from_ref(&press.data.custom_id),
        };
        ids.iter().map(|id| serde_json::from_str(id).ok()).collect()
    }

    pub fn id(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn button(&self, label: &str, style: ButtonStyle) -> CreateButton {
        CreateButton::new(self.id()).label(clip(label, MAX_LABEL)).style(style)
    }

    pub fn option(&self, label: &str, description: Option<&str>) -> CreateSelectMenuOption {
        let option = CreateSelectMenuOption::new(clip(label, MAX_OPTION_TEXT), self.id());
        let description =
            description.filter(|text| !text.is_empty()).map(|text| clip(text, MAX_OPTION_TEXT));
        description.into_iter().fold(option, CreateSelectMenuOption::description)
    }
}

/// The colour nearest to the side's counters.
pub const fn style_of(side: Side) -> ButtonStyle {
    match side {
        Side::First => ButtonStyle::Danger,
        Side::Second => ButtonStyle::Primary,
    }
}

/// The rows of one message. Empty ones are left out.
#[derive(Debug, Default)]
pub struct Rows(Vec<CreateActionRow>);

impl Rows {
    pub fn buttons(&mut self, buttons: impl IntoIterator<Item = CreateButton>) {
        let buttons: Vec<CreateButton> = buttons.into_iter().collect();
        self.0
            .extend(buttons.chunks(MAX_BUTTONS).map(|row| CreateActionRow::Buttons(row.to_vec())));
    }

    pub fn menu(
        &mut self,
        placeholder: &str,
        options: impl IntoIterator<Item = CreateSelectMenuOption>,
    ) {
        self.ticks(placeholder, options, 1);
    }

    /// A menu from which up to `most` options can be chosen together.
    pub fn ticks(
        &mut self,
        placeholder: &str,
        options: impl IntoIterator<Item = CreateSelectMenuOption>,
        most: usize,
    ) {
        let options: Vec<_> = options.into_iter().take(MAX_OPTIONS).collect();
        if !options.is_empty() {
            let (id, most) =
                (Control::Menu(self.0.len() as u8).id(), most.min(options.len()) as u8);
            let menu = CreateSelectMenu::new(id, CreateSelectMenuKind::String { options });
            self.0.push(CreateActionRow::SelectMenu(
                menu.placeholder(clip(placeholder, MAX_OPTION_TEXT)).max_values(most),
            ));
        }
    }
}

impl IntoIterator for Rows {
    type Item = CreateActionRow;
    type IntoIter = std::vec::IntoIter<CreateActionRow>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
