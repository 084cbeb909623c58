//! Ticking a test's factors in private before it is thrown. The ticks are kept in the database.

use itertools::Itertools;
use poise::serenity_prelude::{
    ButtonStyle, ComponentInteraction, ComponentInteractionDataKind, CreateActionRow,
    CreateSelectMenu, CreateSelectMenuKind, CreateSelectMenuOption,
};
use serde::{Deserialize, Serialize};

use super::{TableControl, throw};
use crate::app::rosters::Done;
use crate::discord::Bot;
use crate::discord::control::Control;
use crate::discord::error::DiscordError;
use crate::discord::message::{MAX_OPTION_TEXT, MAX_OPTIONS, MAX_ROWS, Message, clip};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer_press};
use crate::rules::RuleSet;
use crate::tabletop::notice::Notice;
use crate::tabletop::roster::Roster;
use crate::tabletop::{Field, Form, Mode, Shape, Test};
use crate::text::Markup;

/// The numbers from here on are for menus that ask for a missing field, not for ticks.
const FIRST_QUESTION: u8 = 100;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Draft {
    mode: Mode,
    rules: RuleSet,
    test: String,
    form: Form,
}

/// One line of a menu: a field with one of its values.
struct Item {
    field: &'static Field,
    value: String,
    label: String,
    description: &'static str,
}

impl Item {
    fn all_of(field: &'static Field) -> Vec<Self> {
        let name = field.name.replace('-', " ");
        let item = |value: &str, label, description| Self {
            field,
            value: value.into(),
            label,
            description,
        };
        let valued =
            |value: &str, description| item(value, format!("{name}: {value}"), description);
        match field.shape() {
            Shape::Tick => vec![item("true", name.clone(), field.help)],
            Shape::Number { offered, .. } => {
                (1..=offered).map(|n| valued(&n.to_string(), field.help)).collect()
            }
            Shape::Words(words) => {
                let explained = |(word, meaning): (_, &'static str)| {
                    valued(word, if meaning.is_empty() { field.help } else { meaning })
                };
                words.into_iter().map(explained).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The values to pick from when the field is missing.
    fn answers(field: &'static Field) -> Vec<Self> {
        let mut items = match field.shape() {
            Shape::Number { least, most, .. } => {
                let item = |n: i32| Self {
                    field,
                    value: n.to_string(),
                    label: format!("{}: {n}", field.name.replace('-', " ")),
                    description: field.help,
                };
                (least..=most).take(MAX_OPTIONS).map(item).collect()
            }
            _ => Self::all_of(field),
        };
        items.truncate(MAX_OPTIONS);
        items
    }

    fn option(&self, form: &Form) -> CreateSelectMenuOption {
        CreateSelectMenuOption::new(&self.label, self.id())
            .description(clip(self.description, MAX_OPTION_TEXT))
            .default_selection(self.is_in(form))
    }

    fn id(&self) -> String {
        format!("{}={}", self.field, self.value)
    }

    fn is_in(&self, form: &Form) -> bool {
        form.text(self.field) == Some(&self.value)
    }
}

/// The test's own menus, then the ticks that are also options of its command.
fn menus(test: &Test) -> Vec<(&'static str, Vec<Item>)> {
    let items =
        |fields: &[&'static Field]| fields.iter().flat_map(|field| Item::all_of(field)).collect();
    let options = test.from_roster.iter().chain(test.options).copied();
    let ticks: Vec<_> = options.filter(|field| field.shape() == Shape::Tick).collect();
    let own = test.menus.iter().map(|menu| (menu.title, items(menu.fields)));
    own.chain((!ticks.is_empty()).then(|| ("More", items(&ticks)))).collect()
}

impl Draft {
    pub fn new(mode: Mode, test: &Test, form: Form) -> Self {
        Self { mode, rules: test.rules, test: test.name.into(), form }
    }

    fn test(&self) -> Result<&'static Test, DiscordError> {
        Test::find(self.rules.id(), &self.test, self.mode).ok_or_else(expired)
    }

    /// Of two values ticked for one field, the newer stands.
    fn tick(&mut self, menu: usize, chosen: &[String]) {
        let menus = self.test().map(menus).unwrap_or_default();
        let items = menus.get(menu).map_or(&[][..], |(_, items)| items);
        let changed: Vec<_> = items
            .iter()
            .filter(|item| chosen.contains(&item.id()) != item.is_in(&self.form))
            .collect();
        let (dropped, added): (Vec<&Item>, Vec<&Item>) =
            changed.into_iter().partition(|item| item.is_in(&self.form));
        dropped.into_iter().for_each(|item| self.form.clear(item.field));
        for item in added {
            // A field accepts every value that it offers.
            let _ = self.form.set(item.field, &item.value);
        }
    }

    /// Takes the value that was picked for a missing field.
    fn supply(&mut self, chosen: &[String]) {
        let fields = self.test().into_iter().flat_map(|test| test.fields(self.mode));
        if let Some(item) = fields.flat_map(Item::answers).find(|item| chosen.contains(&item.id()))
        {
            let _ = self.form.set(item.field, &item.value);
        }
    }

    /// Asks for what is missing, if anything is and menus can offer all of it.
    fn questions(&self, id: u64, roster: &Roster) -> Result<Option<Message>, DiscordError> {
        let missing = self.test()?.missing(self.mode, &self.form, Some(roster));
        if missing.is_empty() || missing.iter().any(|field| Item::answers(field).is_empty()) {
            return Ok(None);
        }
        let rows = (FIRST_QUESTION..).zip(&missing).take(MAX_ROWS).map(|(index, field)| {
            let options = Item::answers(field).iter().map(|item| item.option(&self.form)).collect();
            let control = Control::Table(TableControl::Ticks(id, index));
            let menu =
                CreateSelectMenu::new(control.id(), CreateSelectMenuKind::String { options });
            CreateActionRow::SelectMenu(menu.placeholder(field.name))
        });
        let names = missing.iter().map(|field| format!("**{field}**")).join(", ");
        let text = format!(
            "This test still needs: {names}.\n\
            -# Pick each below. If your value is not listed, type the command again with that option."
        );
        Ok(Some(Message::new(text).rows(rows)))
    }

    /// What is missing, or else the odds so far or what is wrong so far.
    fn message(&self, id: u64, roster: &Roster) -> Result<Message, DiscordError> {
        if let Some(questions) = self.questions(id, roster)? {
            return Ok(questions);
        }
        let test = self.test()?;
        let shown = match test.answer(Mode::Odds, &self.form, Some(roster)) {
            Ok(odds) => Notice::of(&odds).message().content,
            Err(refused) => format!("⚠️ {}\n", DiscordError::from(refused).0),
        };
        let rows = (0..).zip(menus(test)).map(|(index, (title, items))| {
            let option = |item: &Item| item.option(&self.form);
            let kind = CreateSelectMenuKind::String { options: items.iter().map(option).collect() };
            let menu =
                CreateSelectMenu::new(Control::Table(TableControl::Ticks(id, index)).id(), kind);
            CreateActionRow::SelectMenu(
                menu.placeholder(title).min_values(0).max_values(items.len() as u8),
            )
        });
        let finish = if self.mode == Mode::Roll && test.dice().is_some() {
            "Throw"
        } else {
            "Show everyone"
        };
        let button = Control::Table(TableControl::Finish(id)).button(finish, ButtonStyle::Primary);
        let ask = if menus(test).is_empty() { "Press" } else { "Tick what applies, then press" };
        let message = Message::new(format!("{shown}-# {ask} **{finish}**."));
        Ok(message.rows(rows.chain([CreateActionRow::Buttons(vec![button])])))
    }
}

fn expired() -> DiscordError {
    DiscordError::user("This menu has expired. Run the command again.")
}

pub async fn open(request: &Request<'_>, id: u64, draft: Draft) -> Result<Reply, DiscordError> {
    let roster = request.roster().await?;
    if draft.questions(id, &roster)?.is_none() {
        // No tick mends a wrong option, so that is said before any are made.
        draft.test()?.answer(Mode::Odds, &draft.form, Some(&roster))?;
    }
    request.app.open_draft(request.draft_key(id), &draft).await?;
    Ok(Reply::Private(draft.message(id, &roster)?))
}

/// Turns a refusal for want of options into the menu that asks for them.
pub async fn instead_of(
    refusal: DiscordError,
    request: &Request<'_>,
    id: u64,
    draft: Draft,
) -> Result<Reply, DiscordError> {
    match draft.questions(id, &request.roster().await?)? {
        Some(_) => open(request, id, draft).await,
        None => Err(refusal),
    }
}

async fn changed(
    request: &Request<'_>,
    id: u64,
    change: impl FnOnce(&mut Draft),
) -> Result<Draft, DiscordError> {
    request.app.change_draft(request.draft_key(id), change).await?.ok_or_else(expired)
}

/// What everyone is to see, unless they already have.
async fn finish(request: &Request<'_>, id: u64) -> Result<Option<Message>, DiscordError> {
    let draft = changed(request, id, |_| ()).await?;
    let mut done = if draft.mode == Mode::Odds {
        let odds = draft.test()?.answer(Mode::Odds, &draft.form, Some(&request.roster().await?))?;
        Done { notice: Notice::of(&odds), repeated: false, breaks_an_army: false }
    } else {
        // The draft's id stands for the request, so a second tap throws nothing.
        throw(request, id, draft.test()?, &draft.form).await?
    };
    // Discord says who ran a command, but not who pressed a button.
    done.notice.push(format!("-# For {}", Markup::Discord.text(&request.caller.person.name)), "");
    Ok((!done.repeated).then(|| done.message()))
}

pub async fn pressed(bot: &Bot, press: &ComponentInteraction, control: TableControl) {
    let (request, mut public) = (Request::of_press(bot, press), None);
    answer_press(bot, press, async {
        match (control, &press.data.kind) {
            (
                TableControl::Ticks(id, menu),
                ComponentInteractionDataKind::StringSelect { values },
            ) => {
                let change = |draft: &mut Draft| match menu {
                    FIRST_QUESTION.. => draft.supply(values),
                    _ => draft.tick(menu.into(), values),
                };
                let draft = changed(&request, id, change).await?;
                Ok(Reply::Update(draft.message(id, &request.roster().await?)?))
            }
            (TableControl::Finish(id), _) => {
                public = finish(&request, id).await?;
                let words = if public.is_some() {
                    "Done."
                } else {
                    "That test has been thrown. `/roster log` has it."
                };
                Ok(Reply::Update(Message::new(words)))
            }
            _ => Err(expired()),
        }
    })
    .await;
    if let Some(message) = public
        && let Err(error) =
            bot.api.follow_up(bot.token(press.id.get(), &press.token), &message, false).await
    {
        tracing::warn!(%error, "a test could not be shown");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tests_menus_fit_one_message_and_offer_only_what_is_accepted() {
        for test in RuleSet::ALL.into_iter().flat_map(|rules| Test::all(rules, Mode::Roll)) {
            assert!(menus(test).len() < MAX_ROWS, "{}", test.name);
            for (title, items) in menus(test) {
                assert!((1..=MAX_OPTIONS).contains(&items.len()), "{title}: {}", items.len());
                for item in items {
                    assert_eq!(item.field.check(&item.value).as_ref(), Ok(&item.value));
                }
            }
        }
    }
}
