//! `lictor play`: a battle in the terminal.

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use clap::ValueEnum;

use super::error::CliError;
use super::{maps, pick_up, sketch};
use crate::ai::{Skill, suggest};
use crate::board::{PerSide, Side, UnitId};
use crate::dice::Seed;
use crate::order_parser;
use crate::record::{Entry, EntryKind, Rewinder};
use crate::referee::{
    Caller, Changes, HostedBattle, Person, PersonId, RequestError, Seat, Stage, Terms,
};
use crate::render::Renderer;
use crate::rules::{Action, Battle, Decision, RuleError, ScenarioInfo};
use crate::text::{Markup, account, answer_label, question_text, sheet};

const MARKUP: Markup = Markup::Plain;
const PLAYER: PersonId = PersonId(1);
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
    /// Keep this PNG file up to date with the map
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,
    /// Throw the same dice each time
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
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
        let battle = self.pick_up.or_scenario(self.scenario.as_deref(), self.seed)?;
        let you = Person { id: PLAYER, name: "You".to_owned() };
        let computer = self.computer.map(|army| Side::BOTH[army as usize]);
        let seat = |side| {
            if computer == Some(side) {
                Seat::Computer(Skill::default())
            } else {
                Seat::Person(you.clone())
            }
        };
        let seed = self.seed.map_or_else(Seed::random, Seed::from_number);
        let mut table = Table {
            hosted: HostedBattle::new(
                battle,
                PerSide::from_fn(seat),
                Side::Second,
                Terms::default(),
                seed,
            ),
            caller: Caller::new(you, 0),
            untold: Vec::new(),
            checkpoints: Vec::new(),
            map: self.map.map(|path| (path, Renderer::new())),
            out: io::stdout().lock(),
        };
        let info = table.hosted.battle.info();
        writeln!(table.out, "{}\n\n{}\n\n{}", info.title, info.briefing.trim(), help(info))?;
        table.handle(|hosted, _| {
            hosted.open();
            Ok(None)
        })?;
        let mut lines = io::stdin().lock().split(b'\n');
        while let Some(decision) =
            table.hosted.decision_for(PLAYER).filter(|_| table.hosted.stage == Stage::Playing)
        {
            table.ask(&decision)?;
            let Some(line) = lines.next().transpose()? else { break };
            match String::from_utf8_lossy(&line).trim().to_lowercase().as_str() {
                "quit" | "exit" => break,
                line => table.obey(&decision, line)?,
            }
        }
        Ok(())
    }
}

struct Table {
    hosted: HostedBattle,
    caller: Caller,
    /// The entries since the last map, for its arrows.
    untold: Vec<Entry>,
    checkpoints: Vec<(u32, Battle)>,
    map: Option<(PathBuf, Renderer)>,
    out: io::StdoutLock<'static>,
}

impl Table {
    fn ask(&mut self, decision: &Decision) -> io::Result<()> {
        let (battle, side) = (&self.hosted.battle, decision.side);
        let info = battle.info();
        writeln!(
            self.out,
            "\n{}: {}",
            info.armies[side].name,
            question_text(info, decision, MARKUP)
        )?;
        if let Some(round) = self.hosted.writing(side) {
            let lines = sheet(info, round, &self.hosted.view(side).written_orders(side), MARKUP);
            writeln!(self.out, "{}", lines.join("\n"))?;
        } else if decision.question.takes_orders() {
            writeln!(self.out, "Can act: {}", UnitId::list(&battle.ready(side)))?;
            let held = &self.hosted.held(side).steps;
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

    fn obey(&mut self, decision: &Decision, line: &str) -> Result<(), CliError> {
        let (battle, side) = (&self.hosted.view(decision.side), decision.side);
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
            ("suggest", _) => suggest(battle, side).map_or_else(String::new, |advice| match advice
                .action
            {
                Action::Order(order) => format!("{order}: {}", advice.reason),
                Action::Answer(answer) => {
                    format!("{}: {}", answer_label(battle.info(), decision, answer), advice.reason)
                }
                Action::Resign => advice.reason,
            }),
            ("undo", _) if self.hosted.can_cross_out(PLAYER) => {
                return self.handle(|hosted, caller| hosted.cross_out(caller).map(|()| None));
            }
            ("undo", _) => {
                let entry = self.hosted.last_mark(PLAYER).map(|mark| mark.entry);
                let saved = self
                    .checkpoints
                    .iter()
                    .rfind(|kept| Some(kept.0) == entry)
                    .map(|kept| kept.1.clone());
                return self.handle(|hosted, caller| {
                    hosted.undo(caller, saved.ok_or(RequestError::NothingToUndo)?)?;
                    Ok(None)
                });
            }
            ("resign", _) => {
                return self.handle(|hosted, caller| hosted.resign(caller, side).map(|()| None));
            }
            ("", _) if self.has_nothing_to_go_on_with(decision) => {
                "Type an order, or end. hint lists some, and suggest picks one.".to_owned()
            }
            _ => {
                return self.handle(|hosted, caller| {
                    let batch = match line {
                        "" if decision.question.is_secret() => hosted.obey(caller, "ready")?,
                        "" if decision.question.takes_orders() => {
                            Some(hosted.carry_on(caller, hosted.length)?)
                        }
                        "" => hosted.obey(caller, "1")?,
                        _ => hosted.obey(caller, line)?,
                    };
                    Ok(batch.filter(|batch| batch.stop.is_some()).map(|batch| batch.to_string()))
                });
            }
        };
        Ok(writeln!(self.out, "{said}")?)
    }

    fn has_nothing_to_go_on_with(&self, decision: &Decision) -> bool {
        let question = &decision.question;
        question.takes_orders()
            && !question.is_secret()
            && self.hosted.held(decision.side).steps.is_empty()
    }

    /// Tells what came of a request, then whatever it has to add.
    fn handle(
        &mut self,
        request: impl FnOnce(&mut HostedBattle, &Caller) -> Result<Option<String>, RequestError>,
    ) -> Result<(), CliError> {
        self.caller.request += 1;
        let (mut hosted, caller) = (self.hosted.clone(), self.caller.clone());
        let remark = match hosted.handle(Some(&caller), 0, |hosted| request(hosted, &caller)) {
            Ok((remark, changes)) => {
                self.hosted = hosted;
                self.tell(changes)?;
                remark
            }
            Err(error) => Some(error.to_string()),
        };
        Ok(remark
            .into_iter()
            .try_for_each(|remark| writeln!(self.out, "{}", MARKUP.text(&remark)))?)
    }

    fn tell(&mut self, changes: Changes) -> Result<(), CliError> {
        let battle = &self.hosted.battle;
        self.checkpoints
            .extend(changes.checkpoints.into_iter().map(|kept| (kept.entry, kept.battle)));
        if changes.rewound_to.is_some() {
            self.untold.clear();
            if changes.entries.iter().any(is_quiet_undo) {
                writeln!(self.out, "Taken back.")?;
            }
        }
        let last_map = changes.entries.iter().rposition(|entry| entry.position.is_some());
        for (index, entry) in changes.entries.into_iter().enumerate() {
            for passage in account(battle.info(), &[&entry], MARKUP) {
                passage.lines(MARKUP).try_for_each(|line| writeln!(self.out, "{line}"))?;
            }
            if let Some(position) = entry.position.as_ref().filter(|_| Some(index) == last_map) {
                writeln!(self.out, "\n{}\n", sketch::sketch(&battle.info().board, position))?;
            }
            self.untold.push(entry);
        }
        if let Some((path, renderer)) = &self.map {
            let entries: Vec<&Entry> = self.untold.iter().collect();
            maps::write(renderer, battle.info(), &entries, &battle.position(), path)?;
        }
        if last_map.is_some() {
            self.untold.clear();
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
