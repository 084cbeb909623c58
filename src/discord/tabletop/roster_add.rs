//! `/roster add`: an army from a built-in list, an attached file or pasted text.

use poise::serenity_prelude::{
    Attachment, CreateActionRow, CreateAutocompleteResponse, CreateInputText, CreateModal,
    InputTextStyle, ModalInteraction,
};

use super::{TableControl, hints as suggest};
use crate::board::UnitId;
use crate::discord::attachment::download;
use crate::discord::control::Control;
use crate::discord::error::DiscordError;
use crate::discord::list_choices::{OwnList, Purpose};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, announce_form, hints, open_form, typed_in};
use crate::discord::rule_sets::chosen_rules;
use crate::discord::{Answered, Bot, Context};
use crate::rules::RuleSet;
use crate::scenario::army::{self, BuiltIn, List, tidy_name};
use crate::scenario::spelling::{any_of, quoted};
use crate::scenario::{LONGEST_NAME, MAX_BYTES};
use crate::tabletop::notice::Notice;
use crate::tabletop::roster::Army;

const LIST: &str = "list";
const NAME: &str = "name";

async fn built_in(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    let lists = BuiltIn::of(chosen_rules(ctx).unwrap_or(RuleSet::ALL[0]));
    hints(ctx, async { Ok(suggest::words(lists.map(|list| (list.title(), "")), typed)) }).await
}

/// Add an army: pick a built-in list, attach a file, or give neither and paste it
#[poise::command(slash_command)]
pub async fn add(
    ctx: Context<'_>,
    #[description = "The rules that the list is for"] rules: RuleSet,
    #[description = "A built-in list"]
    #[autocomplete = "built_in"]
    #[max_length = 100]
    list: Option<String>,
    #[description = "Your own list, as text, CSV, .xlsx or .ods"] file: Option<Attachment>,
    #[description = "What to call the army"]
    #[max_length = 32]
    name: Option<String>,
    #[description = "The points lost that break it, if not half"]
    #[rename = "breaks-at"]
    #[min = 1]
    #[max = 99999]
    breaks_at: Option<u32>,
) -> Answered {
    let request = Request::of(ctx);
    if list.is_none() && file.is_none() {
        return open_form(ctx, async { Ok(paste_box(rules, name, breaks_at)) }).await;
    }
    announce(ctx, async {
        let bytes = match (&list, &file) {
            (None, Some(file)) => download(request.bot, file, MAX_BYTES).await?,
            (Some(id), None) => {
                BuiltIn::find(rules, id).ok_or_else(|| no_such_list(rules, id))?.text.into()
            }
            _ => return Err(DiscordError::user("Give a built-in list or a file, not both.")),
        };
        let own = OwnList::new(bytes, rules, file.as_ref().map_or("", |file| &file.filename));
        enlist(&request, &own, name, breaks_at).await
    })
    .await
}

fn no_such_list(rules: RuleSet, typed: &str) -> DiscordError {
    let (typed, ids) =
        (quoted(typed), any_of(&BuiltIn::of(rules).map(|list| list.id).collect::<Vec<_>>()));
    DiscordError::quoting(format!(
        "No built-in list is called {typed}. Use {ids}. To paste your own, leave the option out."
    ))
}

/// An option of a command cannot hold line breaks, so a list is pasted into a form.
fn paste_box(rules: RuleSet, name: Option<String>, breaks_at: Option<u32>) -> CreateModal {
    let list = CreateInputText::new(InputTextStyle::Paragraph, "The list, a unit to a line", LIST);
    let named = CreateInputText::new(InputTextStyle::Short, "What to call the army", NAME);
    let named = named.required(false).max_length(LONGEST_NAME as u16);
    let inputs = [
        list.placeholder(army::example(rules)),
        name.into_iter().fold(named, CreateInputText::value),
    ];
    let id = Control::Table(TableControl::Paste(rules, breaks_at)).id();
    CreateModal::new(id, format!("Paste a list for {}", rules.name()))
        .components(inputs.map(CreateActionRow::InputText).into())
}

pub async fn pasted(bot: &Bot, form: &ModalInteraction) {
    let text = |field| typed_in(form, field);
    announce_form(bot, form, async {
        let Ok(Control::Table(TableControl::Paste(rules, breaks_at))) =
            serde_json::from_str(&form.data.custom_id)
        else {
            return Err(DiscordError::user("This version of Lictor does not know that form."));
        };
        let own = OwnList::new(text(LIST).unwrap_or_default().into(), rules, "");
        enlist(&Request::of_form(bot, form), &own, text(NAME), breaks_at).await
    })
    .await;
}

/// The army is added at once with the first answer to each choice, and menus offer the others.
async fn enlist(
    request: &Request<'_>,
    own: &OwnList,
    name: Option<String>,
    breaks_at: Option<u32>,
) -> Result<Reply, DiscordError> {
    let (list, by) =
        (own.read().await?, (request.place, &request.caller.person, request.caller.request));
    let given = name.map(|name| tidy_name(&name)).filter(|name| !name.is_empty());
    let mut added = None;
    let done = request.app.change_roster(by, |table| {
        let name = given.unwrap_or_else(|| {
            table.roster.free_name(list.title.as_ref().unwrap_or(&own.untitled))
        });
        let army = table.roster.enlist(&name, list.clone(), request.person().0, breaks_at)?;
        Ok::<_, DiscordError>((format!("Added {}", added.insert(name)), as_read(army, &list)))
    });
    let message = done.await?.message();
    let Some(name) = added.filter(|_| !list.choices.is_empty()) else {
        return Ok(Reply::Public(message));
    };
    let draft = own.keep(request, &Purpose::Roster(name)).await?;
    Ok(Reply::Public(message.rows(own.menus(draft, &list, None))))
}

pub async fn relist(
    request: &Request<'_>,
    draft: u64,
    own: &OwnList,
    name: &str,
) -> Result<Reply, DiscordError> {
    let (list, by) =
        (own.read().await?, (request.place, &request.caller.person, request.caller.request));
    let done = request.app.change_roster(by, |table| {
        let army = table.roster.relist(name, list.clone(), request.person().0)?;
        Ok::<_, DiscordError>((format!("Chose from the list of {name}"), as_read(army, &list)))
    });
    Ok(Reply::Update(done.await?.message().rows(own.menus(draft, &list, None))))
}

fn as_read(army: &Army, list: &List) -> Notice {
    let mut notice = Notice::default();
    notice.heading(&army.name, &format!("{}, {}", list.rules.name(), list.summary()));
    list.warnings.iter().for_each(|warning| notice.line("⚠️", &warning.to_string()));
    for run in
        army.units.chunk_by(|a, b| (&a.name, a.troops, a.general) == (&b.name, b.troops, b.general))
    {
        let ids = UnitId::list(&run.iter().map(|unit| unit.id).collect::<Vec<_>>());
        let general = if run[0].general { ", general" } else { "" };
        notice.units(&ids, &format!("{}: {}{general}", run[0].name, run[0].troops));
    }
    let breaks = army.breaks_at().map(|points| format!("It breaks when it has lost {points}. "));
    notice.line(
        "-#",
        &format!(
            "{}Name its units in /test, and their losses are kept.",
            breaks.unwrap_or_default()
        ),
    );
    notice
}
