//! `/battle history` and `/battle league`.

use poise::serenity_prelude::User;

use crate::app::{Division, LeagueRow, PastBattle};
use crate::board::Side;
use crate::discord::error::DiscordError;
use crate::discord::message::{Message, clip};
use crate::discord::request::Request;
use crate::discord::respond::{Reply, answer};
use crate::discord::{Answered, Context};
use crate::referee::{PersonId, Summary};
use crate::text::Markup;

/// As many as always fit in a message, with names cut to these lengths and every letter escaped.
const BATTLES_ON_A_PAGE: u32 = 6;
const LONGEST_TITLE: usize = 36;
const LONGEST_NAME: usize = 18;
const PLAYERS_ON_A_PAGE: usize = 15;
const LONGEST_NICKNAME: usize = 32;

/// In the order of [`Division`].
#[derive(Debug, Clone, Copy, Default, poise::ChoiceParameter)]
enum Table {
    #[default]
    #[name = "between players"]
    Players,
    #[name = "against the computer"]
    Computer,
    #[name = "against oneself"]
    Solo,
    #[name = "imported"]
    Imported,
}

const DIVISIONS: [(Division, &str); 4] = [
    (Division::Players, "between players"),
    (Division::Computer, "against the computer"),
    (Division::Solo, "against oneself"),
    (Division::Imported, "imported"),
];

fn safe(text: &str, most: usize) -> String {
    Markup::Discord.text(&clip(&text.replace('\n', " "), most))
}

fn line((Summary { armies, chiefs, outcome }, past): &(Summary, PastBattle)) -> String {
    let first = outcome.winner.unwrap_or(Side::First);
    let [one, other] = [first, first.enemy()].map(|side| {
        format!("{} ({})", safe(&chiefs[side], LONGEST_NAME), safe(&armies[side], LONGEST_NAME))
    });
    let verb = if outcome.winner.is_some() { "beat" } else { "drew with" };
    let apart = match past.division {
        Division::Players => String::new(),
        division => format!(" · {}", DIVISIONS[division as usize].1),
    };
    let title = safe(&past.title, LONGEST_TITLE);
    format!(
        "**No. {} · {title}** · <t:{}:d>{apart}\n{one} {verb} {other}",
        past.battle, past.ended_at
    )
}

fn reply(lines: Vec<String>, share: Option<bool>) -> Reply {
    let page = Message::new(lines.join("\n"));
    if share == Some(true) { Reply::Public(page) } else { Reply::Private(page) }
}

/// List the battles that have been fought in this server
#[poise::command(slash_command)]
pub async fn history(
    ctx: Context<'_>,
    #[description = "Only this player's battles"] player: Option<User>,
    #[description = "Further back"]
    #[min = 1]
    page: Option<u16>,
) -> Answered {
    answer(ctx, async {
        let (request, page) = (Request::of(ctx), u32::from(page.unwrap_or(1).max(1)));
        let (player, skip) = (player.map(|user| user.id.get()), (page - 1) * BATTLES_ON_A_PAGE);
        let past =
            request.bot.app.history(request.place, player, skip, BATTLES_ON_A_PAGE + 1).await?;
        if past.is_empty() {
            return Err(DiscordError::user(match (page, player) {
                (1, None) => "No battle has been finished here yet. `/battle new` starts one.",
                (1, Some(_)) => "That player has finished no battle here yet.",
                _ => "The history does not go back so far.",
            }));
        }
        let shown = past.iter().take(BATTLES_ON_A_PAGE as usize).map(line);
        let mut lines: Vec<String> = shown.collect();
        let more =
            (past.len() > lines.len()).then(|| format!(" `page: {}` goes further back.", page + 1));
        lines.push(format!(
            "-# `/battle report` takes a battle's number.{}",
            more.unwrap_or_default()
        ));
        Ok(reply(lines, None))
    })
    .await
}

/// See the table of this server's players
#[poise::command(slash_command)]
pub async fn league(
    ctx: Context<'_>,
    #[description = "Which battles count; those between players, unless you say"] table: Option<
        Table,
    >,
    #[description = "Further down the table"]
    #[min = 1]
    page: Option<u16>,
    #[description = "Show it to everybody in the channel"] share: Option<bool>,
) -> Answered {
    answer(ctx, async {
        let request = Request::of(ctx);
        let (division, name) = DIVISIONS[table.unwrap_or_default() as usize];
        let rows = request.app.league(request.server()?, division).await?;
        let page = usize::from(page.unwrap_or(1).max(1));
        let mut lines = Vec::new();
        for row in rows.iter().skip((page - 1) * PLAYERS_ON_A_PAGE).take(PLAYERS_ON_A_PAGE) {
            let &LeagueRow { person, battle, won, drawn, lost, points } = row;
            let name = request.app.name_in(battle, PersonId(person)).await;
            let player = safe(name.as_deref().unwrap_or("Unknown"), LONGEST_NICKNAME);
            // Players who are level share a place.
            let place = rows.partition_point(|other| other.points > points) + 1;
            lines.push(match division {
                Division::Solo => format!("{player} · {} played", won + drawn + lost),
                _ => format!(
                    "**{place}.** {player} · **{points}** · {won} won, {drawn} drawn, {lost} lost"
                ),
            });
        }
        if lines.is_empty() {
            return Err(DiscordError::user(match page {
                1 => "That table is empty: no such battle has been finished here yet.",
                _ => "The table does not go down so far.",
            }));
        }
        lines.insert(0, format!("### The league: {name}"));
        let more = (rows.len() > page * PLAYERS_ON_A_PAGE)
            .then(|| format!(" `page: {}` goes on.", page + 1));
        let scoring = if division == Division::Solo {
            "No points are given"
        } else {
            "Three points for a win, one for a draw"
        };
        lines.push(format!(
            "-# {scoring}. `table:` shows the other kinds of battle.{}",
            more.unwrap_or_default()
        ));
        Ok(reply(lines, share))
    })
    .await
}
