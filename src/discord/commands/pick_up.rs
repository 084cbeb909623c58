//! `/battle pick-up`, and the armies that players bring to one.

use poise::serenity_prelude::{
    Attachment, ButtonStyle, ComponentInteraction, CreateActionRow, CreateAutocompleteResponse,
    CreateInputText, CreateModal, InputTextStyle, ModalInteraction, User,
};
use serde::{Deserialize, Serialize};

use super::arguments::{Strength, matching, unknown};
use super::challenge::{Deadline, Invitation, Pace};
use crate::app::{BattleId, View};
use crate::board::Side;
use crate::discord::attachment::download;
use crate::discord::control::{Control, ListBox, Press, Rows};
use crate::discord::error::DiscordError;
use crate::discord::list_choices::{OwnList, Purpose};
use crate::discord::message::{Message, clip};
use crate::discord::request::Request;
use crate::discord::respond::{
    Reply, answer, answer_form, hints, open_form, open_form_by_press, typed_in,
};
use crate::discord::rule_sets::chosen_rules;
use crate::discord::{Answered, Bot, Context};
use crate::referee;
use crate::rules::RuleSet;
use crate::scenario::MAX_BYTES;
use crate::scenario::army::{self, BuiltIn, List};
use crate::scenario::pick_up::{Force, PickUp};
use crate::scenario::spelling::{any_of, same};
use crate::text::Markup;

/// The army that opens a box to paste a list in.
const PASTE: &str = "paste";
const LIST: &str = "list";
const MAX_WARNINGS: usize = 5;

/// An army, and whatever was guessed in reading it.
struct Brought {
    force: Force,
    warnings: Vec<String>,
}

impl From<Force> for Brought {
    fn from(force: Force) -> Self {
        Self { force, warnings: Vec::new() }
    }
}

/// What an army is brought for.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Errand {
    Challenge(Box<Proposal>),
    Accept(BattleId),
}

impl Errand {
    async fn carry_out(
        self,
        request: &Request<'_>,
        brought: Brought,
    ) -> Result<Reply, DiscordError> {
        match self {
            Self::Challenge(proposal) => proposal.issue(request, brought).await,
            Self::Accept(battle) => accept(request, battle, brought).await.map(Reply::Private),
        }
    }

    /// A battle cannot change its armies, so a list's choices are asked about first.
    async fn begin(self, request: &Request<'_>, own: OwnList) -> Result<Reply, DiscordError> {
        let list = own.read().await?;
        if list.choices.is_empty() {
            return self.carry_out(request, Brought::of(list, &own)).await;
        }
        let draft = own.keep(request, &Purpose::PickUp(self)).await?;
        Ok(Reply::Private(questions(draft, &own, list)))
    }

    pub async fn finish(self, request: &Request<'_>, own: &OwnList) -> Result<Reply, DiscordError> {
        self.carry_out(request, Brought::of(own.read().await?, own)).await
    }

    /// With an army by its name or from a file.
    async fn with(
        self,
        request: &Request<'_>,
        rules: RuleSet,
        name: Option<&str>,
        file: Option<&Attachment>,
    ) -> Result<Reply, DiscordError> {
        match (name, file) {
            (Some(name), None) => {
                self.carry_out(request, named(request, rules, name).await?.into()).await
            }
            (None, Some(file)) => {
                let bytes = download(request.bot, file, MAX_BYTES).await?;
                self.begin(request, OwnList::new(bytes, rules, &file.filename)).await
            }
            _ => Err(DiscordError::user("Name an army or attach one, not both.")),
        }
    }
}

pub fn questions(draft: u64, own: &OwnList, list: List) -> Message {
    let menus = own.menus(draft, &list, Some("Use this army"));
    let text = Brought::of(list, own).report()
        + "\n-# Where you do not choose, the first answer is taken.";
    Message::new(text).rows(menus)
}

impl Brought {
    fn of(list: List, own: &OwnList) -> Self {
        let mut warnings =
            Vec::from_iter(list.warnings.iter().take(MAX_WARNINGS).map(ToString::to_string));
        let more = list.warnings.len() - warnings.len();
        warnings
            .extend((more > 0).then(|| format!("and {more} more, which /roster add would show")));
        Self { force: Force::of(list, &own.untitled), warnings }
    }

    fn report(&self) -> String {
        let line = |text: &str| Markup::Discord.text(&clip(text, 250));
        let warnings = self.warnings.iter().map(|warning| format!("\n⚠️ {}", line(warning)));
        format!(
            "Your army is {}: {}.{}",
            line(&self.force.name),
            self.force.summary(),
            warnings.collect::<String>()
        )
    }
}

/// This channel's roster, then the built-in armies, each with a short name that picks it.
async fn on_offer(
    request: &Request<'_>,
    rules: RuleSet,
) -> Result<Vec<(String, Force)>, DiscordError> {
    let roster = request.roster().await?;
    let own = roster.armies_of(Some(rules)).map(|it| (format!("roster {}", it.letter), it.force()));
    Ok(own.chain(BuiltIn::of(rules).map(|it| (it.id.to_owned(), Force::built_in(it)))).collect())
}

fn particulars((key, force): &(String, Force)) -> String {
    format!(
        "{}{}",
        force.summary(),
        if key.starts_with("roster") { ", from the roster" } else { "" }
    )
}

async fn named(request: &Request<'_>, rules: RuleSet, typed: &str) -> Result<Force, DiscordError> {
    let (offered, name) =
        (on_offer(request, rules).await?, typed.split(" · ").next().unwrap_or(typed));
    let by_key = offered.iter().find(|(key, _)| *key == name);
    let found =
        by_key.or_else(|| offered.iter().find(|(key, it)| same(&it.name, name) || same(key, name)));
    found.map(|(_, force)| force.clone()).ok_or_else(|| {
        let names: Vec<_> = offered.iter().map(|(_, force)| force.name.as_str()).collect();
        unknown(&format!("{} army", rules.name()), typed, &format!("Use {}.", any_of(&names)))
    })
}

/// For the rules that the command names, or else for those of the challenge in this channel.
async fn offers(ctx: Context<'_>) -> Result<Vec<(String, String)>, DiscordError> {
    let request = Request::of(ctx);
    let rules = match chosen_rules(ctx) {
        Some(rules) => rules,
        None => request.view().await?.battle.rules(),
    };
    let hint =
        |offer: (String, Force)| (format!("{} · {}", offer.1.name, particulars(&offer)), offer.0);
    Ok(on_offer(&request, rules).await?.into_iter().map(hint).collect())
}

pub async fn own_army_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    let paste = ("Paste my own list…".to_owned(), PASTE.to_owned());
    hints(ctx, async { Ok(matching(typed, offers(ctx).await?.into_iter().chain([paste]))) }).await
}

async fn other_army_hints(ctx: Context<'_>, typed: &str) -> CreateAutocompleteResponse {
    hints(ctx, async { Ok(matching(typed, offers(ctx).await?)) }).await
}

fn is_paste(army: Option<&str>) -> bool {
    army.and_then(|army| army.split_whitespace().next()).is_some_and(|word| same(word, PASTE))
}

/// All of the command but the challenger's army.
#[derive(Serialize, Deserialize)]
pub struct Proposal {
    invitation: Invitation,
    board: u32,
    against: Option<Force>,
}

impl Proposal {
    async fn issue(self, request: &Request<'_>, brought: Brought) -> Result<Reply, DiscordError> {
        let report = brought.report();
        let pick_up = PickUp { board: self.board, challenger: brought.force };
        let other = self.against.unwrap_or_else(|| pick_up.rival());
        let battle = pick_up.battle(&other).map_err(DiscordError::quoting)?;
        let mut hosted = self.invitation.hosted(request, battle, Side::First);
        hosted.pick_up = Some(pick_up);
        Ok(match self.invitation.issue(request, hosted).await? {
            Reply::OncePosted { claim, .. } => Reply::OncePosted { preface: report, claim },
            public => public,
        })
    }
}

/// Bring an army list, and fight on a fair board that Lictor makes up
#[poise::command(slash_command, rename = "pick-up")]
#[expect(clippy::too_many_arguments, reason = "each is an option of the command")]
pub async fn pick_up(
    ctx: Context<'_>,
    #[description = "The rules to fight under; Impetus is the quickest"] rules: RuleSet,
    #[description = "Your army: built in, from this channel's roster, or pasted. Leave it out for any"]
    #[autocomplete = "own_army_hints"]
    #[max_length = 100]
    army: Option<String>,
    #[description = "Leave it out for an open challenge; name Lictor for the computer, or yourself for both sides"]
    opponent: Option<User>,
    #[description = "Your army list, as text, CSV, .xlsx or .ods"] file: Option<Attachment>,
    #[description = "The other army, unless your opponent brings one; one of like size if you leave it out"]
    #[autocomplete = "other_army_hints"]
    #[max_length = 100]
    against: Option<String>,
    #[description = "The number of a board, to fight on the same ground again"]
    #[min = 0]
    #[max = 999_999_999]
    board: Option<u32>,
    #[description = "Slow is for play over days: sensible standing orders answer the small questions"]
    pace: Option<Pace>,
    #[description = "How well the computer plays"] strength: Option<Strength>,
    #[description = "The time for each decision, after which the usual answer is taken"]
    deadline: Option<Deadline>,
    #[description = "Somebody who may overrule the rules in this battle"] umpire: Option<User>,
    #[description = "Open a thread for the battle"] thread: Option<bool>,
) -> Answered {
    let request = Request::of(ctx);
    let proposal = async {
        let invitation =
            Invitation::new(&request, opponent, strength, (pace, deadline, umpire), thread)?;
        let against = match against {
            Some(name) => Some(named(&request, rules, &name).await?),
            None => None,
        };
        let board = board.unwrap_or_else(PickUp::chance_board);
        Ok::<_, DiscordError>(Proposal { invitation, board, against })
    };
    if is_paste(army.as_deref()) && file.is_none() {
        let form = async {
            let key = request.draft_key(request.caller.request);
            request.app.open_draft(key, &proposal.await?).await?;
            Ok(ListBox::Challenge(rules, key.id).form())
        };
        return open_form(ctx, form).await;
    }
    answer(ctx, async {
        let proposal = proposal.await?;
        if army.is_none() && file.is_none() {
            let force = Force::any(rules, proposal.board);
            return proposal.issue(&request, force.into()).await;
        }
        Errand::Challenge(proposal.into())
            .with(&request, rules, army.as_deref(), file.as_ref())
            .await
    })
    .await
}

/// `/battle join` with an army.
pub async fn join(ctx: Context<'_>, army: Option<&str>, file: Option<&Attachment>) -> Answered {
    let request = Request::of(ctx);
    let challenge = async {
        let view = request.view().await?;
        Ok::<_, DiscordError>((view.pick_up(&request.caller)?.challenger.rules, view.id))
    };
    if is_paste(army) && file.is_none() {
        let form = async { challenge.await.map(|(rules, id)| ListBox::Accept(rules, id).form()) };
        return open_form(ctx, form).await;
    }
    answer(ctx, async {
        let (rules, battle) = challenge.await?;
        Errand::Accept(battle).with(&request, rules, army, file).await
    })
    .await
}

/// An army that was picked from the menu of [`armies`].
pub async fn bring(
    request: &Request<'_>,
    battle: BattleId,
    army: &str,
) -> Result<Message, DiscordError> {
    let rules = request.view_of(battle).await?.battle.rules();
    accept(request, battle, named(request, rules, army).await?.into()).await
}

async fn accept(
    request: &Request<'_>,
    battle: BattleId,
    brought: Brought,
) -> Result<Message, DiscordError> {
    let report = brought.report();
    request.update(battle, move |it, caller| it.accept_with(caller, &brought.force)).await?;
    Ok(Message::new(format!("{report}\nThe battle has begun.")))
}

/// The armies that this person could accept a challenge with.
pub async fn armies(request: &Request<'_>, view: &View) -> Result<Message, DiscordError> {
    let pick_up = view.pick_up(&request.caller)?;
    let (challenger, mut rows) = (&pick_up.challenger, Rows::default());
    let mut offered = on_offer(request, challenger.rules).await?;
    offered.retain(|(_, force)| pick_up.accepted_by(force).is_ok());
    let option = |offer: &(String, Force)| {
        view.control(Press::Bring(offer.0.clone())).option(&offer.1.name, Some(&particulars(offer)))
    };
    rows.menu("Accept with this army", offered.iter().map(option));
    let paste = Control::List(ListBox::Accept(challenger.rules, view.id));
    rows.buttons([paste.button("Paste my list", ButtonStyle::Secondary)]);
    let text = format!(
        "Which army do you bring against {} ({})?\n-# To attach a list, use `/battle join file:`.",
        Markup::Discord.text(&challenger.name),
        challenger.summary(),
    );
    Ok(Message::new(text).rows(rows))
}

impl ListBox {
    fn form(self) -> CreateModal {
        let (Self::Challenge(rules, _) | Self::Accept(rules, _)) = self;
        let label = "Its name, then a unit to a line";
        let list = CreateInputText::new(InputTextStyle::Paragraph, label, LIST);
        CreateModal::new(Control::List(self).id(), format!("Paste a list for {}", rules.name()))
            .components(vec![CreateActionRow::InputText(list.placeholder(army::example(rules)))])
    }

    pub async fn pressed(self, bot: &Bot, press: &ComponentInteraction) {
        open_form_by_press(bot, press, self.form()).await;
    }

    pub async fn submitted(self, bot: &Bot, form: &ModalInteraction) {
        let (Self::Challenge(rules, _) | Self::Accept(rules, _)) = self;
        answer_form(bot, form, async {
            let (request, text) =
                (Request::of_form(bot, form), typed_in(form, LIST).unwrap_or_default());
            let own = OwnList::new(text.into(), rules, "");
            match self {
                Self::Accept(_, battle) if request.battle().await? == battle => {
                    Errand::Accept(battle).begin(&request, own).await
                }
                Self::Accept(..) => Err(referee::RequestError::NoBattle.into()),
                Self::Challenge(_, draft) => {
                    let draft =
                        bot.app.change_draft::<Proposal>(request.draft_key(draft), |_| ()).await?;
                    let draft = draft.ok_or(DiscordError::user(
                        "That box is too old. Run `/battle pick-up` again.",
                    ))?;
                    Errand::Challenge(draft.into()).begin(&request, own).await
                }
            }
        })
        .await;
    }
}
