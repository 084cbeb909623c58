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
use crate::discord::request::Request;
use crate::discord::respond::{Reply, announce, announce_form, hints, open_form, typed_in};
use crate::discord::rule_sets::chosen_rules;
use crate::discord::{Answered, Bot, Context};
use crate::rules::RuleSet;
use crate::scenario::army::{self, BuiltIn, tidy_name};
use crate::scenario::spelling::{any_of, quoted};
use crate::scenario::{LONGEST_NAME, MAX_BYTES};
use crate::tabletop::notice::Notice;
use tokio::task::spawn_blocking;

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
    #[description = "Your own list, as text or CSV"] file: Option<Attachment>,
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
        let stem = file
            .as_ref()
            .and_then(|file| file.filename.split('.').next())
            .map(|stem| stem.replace('_', " "));
        let enlistment = Enlistment { rules, name, fallback: stem, breaks_at };
        enlistment.carry_out(&request, ctx.interaction.id.get(), bytes).await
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
        let enlistment = Enlistment { rules, name: text(NAME), fallback: None, breaks_at };
        enlistment
            .carry_out(
                &Request::of_form(bot, form),
                form.id.get(),
                text(LIST).unwrap_or_default().into(),
            )
            .await
    })
    .await;
}

struct Enlistment {
    rules: RuleSet,
    name: Option<String>,
    /// For a list with no title.
    fallback: Option<String>,
    breaks_at: Option<u32>,
}

impl Enlistment {
    async fn carry_out(
        self,
        request: &Request<'_>,
        id: u64,
        bytes: Vec<u8>,
    ) -> Result<Reply, DiscordError> {
        let list = spawn_blocking(move || army::read(&bytes, self.rules)).await?;
        let list = list.map_err(|faults| {
            DiscordError::quoting(format!(
                "That list cannot be read, so nothing was added.\n{faults}"
            ))
        })?;
        let is_named = self.name.as_ref().is_some_and(|name| !name.trim().is_empty());
        let names = [self.name, list.title.clone(), self.fallback];
        let mut names = names.into_iter().flatten().map(|name| tidy_name(&name));
        let name = names.find(|name| !name.is_empty()).unwrap_or_else(|| "Army".into());
        let done =
            request.app.change_roster((request.place, &request.caller.person, id), |table| {
                let name = if is_named { name } else { table.roster.free_name(&name) };
                let mut notice = Notice::default();
                notice.heading(&name, &format!("{}, {}", self.rules.name(), list.summary()));
                list.warnings.iter().for_each(|warning| notice.line("⚠️", &warning.to_string()));
                let army = table.roster.enlist(&name, list, request.person().0, self.breaks_at)?;
                for run in army.units.chunk_by(|a, b| {
                    (&a.name, a.troops, a.general) == (&b.name, b.troops, b.general)
                }) {
                    let ids = UnitId::list(&run.iter().map(|unit| unit.id).collect::<Vec<_>>());
                    let general = if run[0].general { ", general" } else { "" };
                    notice.units(&ids, &format!("{}: {}{general}", run[0].name, run[0].troops));
                }
                let breaks =
                    army.breaks_at().map(|points| format!("It breaks when it has lost {points}. "));
                notice.line(
                    "-#",
                    &format!(
                        "{}Name its units in /test, and their losses are kept.",
                        breaks.unwrap_or_default()
                    ),
                );
                Ok::<_, DiscordError>((format!("Added {name}"), notice))
            });
        Ok(Reply::Public(done.await?.notice.message()))
    }
}
