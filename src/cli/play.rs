//! `lictor play`: a battle in the terminal.

use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::sync::Arc;

use clap::ValueEnum;

use super::error::CliError;
use super::{pick_up, play_on_board, players, sketch};
use crate::ai::{Advice, Effort, Skill};
use crate::app::{
    App, AppError, OpenQuestion, Outcome, Place, PlayRequest, Played, Response, View, local_player,
};
use crate::board::{PerSide, Side, UnitId};
use crate::dice::Seed;
use crate::order_parser;
use crate::record::{Entry, EntryKind, Rewinder};
use crate::referee::{Caller, HostedBattle, Seat, Terms};
use crate::rules::{Action, Battle, Question, RuleError, ScenarioInfo};
use crate::text::{Markup, account, answer_label, question_text, sheet};

const MARKUP: Markup = Markup::Plain;
const HINTS: usize = 15;

const HELP: &str = "Answers: the number or a word of the answer. An empty line takes the first.
Commands: map, unit L1, hint [the start of an order], suggest, undo, resign, help, quit";

#[derive(clap::Args)]
pub struct Play {
    /// A built-in id or a file [default: the battle that teaches the game]
    scenario: Option<String>,
    /// The army that the computer takes [default: you play both]
    #[arg(long, value_name = "ARMY")]
    computer: Option<Army>,
    /// How well the computer plays
    #[arg(long, value_name = "NAME", default_value = "consul", value_parser = players::skill(), ignore_case = true)]
    strength: Skill,
    /// Keep this PNG file up to date with the map
    #[arg(long, value_name = "FILE", conflicts_with = "web")]
    map: Option<PathBuf>,
    /// Throw the same dice each time
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    board: play_on_board::Options,
    #[command(flatten)]
    pick_up: pick_up::Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Army {
    First,
    Second,
}

impl Play {
    pub fn run(self) -> Result<(), CliError> {
        let (hosted, effort) = (self.hosted()?, self.board.thinking.effort());
        if self.board.web {
            let is_named = self.scenario.is_some() || self.pick_up.is_asked_for();
            return self.board.run(is_named.then_some(hosted), self.seed);
        }
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        runtime.block_on(play(hosted, Caller::new(local_player(), 1), self.map, effort))
    }

    fn hosted(&self) -> Result<HostedBattle, CliError> {
        let battle = self.pick_up.or_scenario(self.scenario.as_deref(), self.seed)?;
        let computer = self.computer.map(|army| Side::BOTH[army as usize]);
        let seats = PerSide::from_fn(|side| match computer == Some(side) {
            true => Seat::Computer(self.strength),
            false => Seat::Person(local_player()),
        });
        let seed = self.seed.map_or_else(Seed::random, Seed::from_number);
        Ok(HostedBattle::new(battle, seats, Side::Second, Terms::default(), seed))
    }
}

async fn play(
    hosted: HostedBattle,
    caller: Caller,
    map: Option<PathBuf>,
    effort: Effort,
) -> Result<(), CliError> {
    let (app, _posts) = App::start(None, effort).await.map_err(CliError::failed)?;
    let place = Place { server: None, channel: 0 };
    let view = app.open(place, caller.clone(), hosted, HostedBattle::open).await?;
    let mut terminal = Terminal { app, view, caller, map, out: io::stdout().lock() };
    let info = terminal.view.info();
    writeln!(terminal.out, "{}\n\n{}\n\n{}", info.title, info.briefing.trim(), help(info))?;
    terminal.tell(0).await?;
    let mut lines = io::stdin().lock().split(b'\n');
    while let Ok(question) = terminal.view.expect_question().cloned() {
        terminal.ask(&question)?;
        let Some(line) = lines.next().transpose()? else { break };
        match String::from_utf8_lossy(&line).trim().to_lowercase().as_str() {
            "quit" | "exit" => break,
            line => terminal.obey(&question, line).await?,
        }
    }
    Ok(())
}

struct Terminal {
    app: Arc<App>,
    view: View,
    caller: Caller,
    map: Option<PathBuf>,
    out: io::StdoutLock<'static>,
}

impl Terminal {
    fn ask(&mut self, OpenQuestion { decision, held, .. }: &OpenQuestion) -> io::Result<()> {
        let (battle, side) = (&self.view.battle, decision.side);
        let info = battle.info();
        writeln!(
            self.out,
            "\n{}: {}",
            info.armies[side].name,
            question_text(info, decision, MARKUP)
        )?;
        if let Question::Write { round } = decision.question {
            let lines = sheet(info, round, &battle.written_orders(side), MARKUP);
            writeln!(self.out, "{}", lines.join("\n"))?;
        } else if decision.question.takes_orders() {
            writeln!(self.out, "Can act: {}", UnitId::list(&battle.ready(side)))?;
            if !held.is_empty() {
                writeln!(self.out, "An empty line carries on with: {}", order_parser::line(held))?;
            }
        } else {
            let answers = (1..)
                .zip(&decision.answers)
                .map(|(n, &it)| format!("{n}) {}", answer_label(info, decision, it)));
            writeln!(self.out, "{}", answers.collect::<Vec<_>>().join("  "))?;
        }
        write!(self.out, "> ")?;
        self.out.flush()
    }

    async fn obey(
        &mut self,
        OpenQuestion { decision, held, .. }: &OpenQuestion,
        line: &str,
    ) -> Result<(), CliError> {
        let (battle, side) = (&self.view.battle, decision.side);
        let said = match line.split_once(' ').unwrap_or((line, "")) {
            ("help" | "?", _) => help(battle.info()),
            ("map", _) => sketch::sketch(&battle.info().board, &battle.position()),
            ("unit", id) => unit_details(battle, id),
            ("hint", start) => {
                let hints = order_parser::hints(battle, side, start, HINTS).into_iter();
                let lines = hints.map(|hint| {
                    format!("{:<32}{}", hint.text, hint.note.unwrap_or_default())
                        .trim_end()
                        .to_owned()
                });
                lines
                    .reduce(|all, line| all + "\n" + &line)
                    .unwrap_or_else(|| "No legal order starts so.".to_owned())
            }
            ("suggest", _) => {
                let said = |advice: Advice| match advice.action {
                    Action::Order(order) => format!("{order}: {}", advice.reason),
                    Action::Answer(answer) => {
                        let answer = answer_label(battle.info(), decision, answer);
                        format!("{answer}: {}", advice.reason)
                    }
                    Action::Resign | Action::Draw => advice.reason,
                };
                let lines = Vec::from_iter(self.view.suggestion().await?.into_iter().map(said));
                if lines.is_empty() { "The orders will do.".to_owned() } else { lines.join("\n") }
            }
            ("undo", _) => return self.request("undo").await,
            ("resign", _) => return self.play(PlayRequest::Resign(side)).await,
            ("", _) if decision.question.is_secret() => return self.request("ready").await,
            ("", _) if !decision.question.takes_orders() => return self.request("1").await,
            ("", _) if !held.is_empty() => {
                return self.play(PlayRequest::CarryOn { seen: self.view.length }).await;
            }
            ("", _) => "Type an order, or end. hint lists some, and suggest picks one.".to_owned(),
            _ => return self.request(line).await,
        };
        Ok(writeln!(self.out, "{said}")?)
    }

    async fn play(&mut self, request: PlayRequest) -> Result<(), CliError> {
        self.caller.request += 1;
        let (outcome, view) = match self.app.play(self.view.id, &self.caller, request).await {
            Ok((played, view)) => (Outcome::Played(played), view),
            Err(AppError::Request(error)) => (Outcome::Refused(error), self.view.clone()),
            Err(error) => return Err(error.into()),
        };
        self.show(Response { outcome, offers: Vec::new(), view }).await
    }

    async fn request(&mut self, line: &str) -> Result<(), CliError> {
        self.caller.request += 1;
        let response = self.app.obey(self.view.clone(), &self.caller, line.to_owned()).await?;
        self.show(response).await
    }

    /// Tells what came of a request, then whatever was not done.
    async fn show(&mut self, Response { outcome, offers, view }: Response) -> Result<(), CliError> {
        let before = std::mem::replace(&mut self.view, view);
        self.tell(before.length).await?;
        match outcome {
            Outcome::Played(Played::Orders(batch)) if batch.stop.is_some() => {
                writeln!(self.out, "{batch}")?
            }
            Outcome::Refused(error) => writeln!(self.out, "{}", MARKUP.text(&error.to_string()))?,
            _ => {}
        }
        for steps in offers {
            writeln!(self.out, "You could type: {}", order_parser::line(&steps))?;
        }
        Ok(())
    }

    /// Prints the record from the entry with this number.
    async fn tell(&mut self, first: u32) -> Result<(), CliError> {
        let (info, entries) =
            (self.view.info(), self.app.entries(self.view.id, first..self.view.length).await?);
        if entries.iter().any(is_quiet_undo) {
            writeln!(self.out, "Taken back.")?;
        }
        let last_map = entries.iter().rposition(|entry| entry.position.is_some());
        for (index, entry) in entries.iter().enumerate() {
            for passage in account(info, &[entry], MARKUP) {
                passage.lines(MARKUP).try_for_each(|line| writeln!(self.out, "{line}"))?;
            }
            if let Some(position) = entry.position.as_ref().filter(|_| Some(index) == last_map) {
                writeln!(self.out, "\n{}\n", sketch::sketch(&info.board, position))?;
            }
        }
        if let Some(path) = &self.map {
            let since = self
                .app
                .entries(self.view.id, first.min(self.view.posted)..self.view.length)
                .await?;
            let picture = self.app.draw(self.view.map(&since)).await?;
            std::fs::write(path, picture.png).map_err(|cause| CliError::at(path, cause))?;
        }
        Ok(())
    }
}

/// The account passes over one that needed nobody's consent.
fn is_quiet_undo(entry: &Entry) -> bool {
    matches!(entry.kind, EntryKind::Rewound { by: Rewinder::Player(_), .. })
}

fn help(info: &ScenarioInfo) -> String {
    let orders = order_parser::examples(info);
    format!("{orders}\n{HELP}\n\n{}", sketch::KEY)
}

fn unit_details(battle: &Battle, typed: &str) -> String {
    let Ok(id) = typed.trim().parse() else { return "Name a unit, as in: unit L1".to_owned() };
    let Some((unit_details, hex)) = battle.unit_details(id).zip(battle.position().hex_of(id))
    else {
        return RuleError::NoSuchUnit(id).to_string();
    };
    let figures: Vec<String> =
        unit_details.figures.iter().map(|(name, figure)| format!("{name} {figure}")).collect();
    let head = format!("{id} {}, at {hex}: {}", battle.info().unit_name(id), unit_details.kind);
    [head, figures.join(", ")].into_iter().chain(unit_details.notes).collect::<Vec<_>>().join("\n")
}
