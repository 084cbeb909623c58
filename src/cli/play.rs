//! `lictor play`: a battle in the terminal.

use std::io::{self, BufRead, Write};
use std::path::PathBuf;

use clap::ValueEnum;

use super::failure::Failure;
use super::{maps, pick_up, sketch};
use crate::board::words::Vocabulary;
use crate::board::{PerSide, Side, UnitId};
use crate::dice::Seed;
use crate::general::{Skill, suggest};
use crate::record::{Deed, Entry, Rewinder};
use crate::referee::{Caller, Contest, Denial, Minutes, Person, PersonId, Seat, Stage, Terms};
use crate::render::Renderer;
use crate::report::{Markup, account, answer_label, question_text, sheet};
use crate::rules::{Action, Battle, Decision, Refusal, Setting};
use crate::typed;

const MARKUP: Markup = Markup::Plain;
const PLAYER: PersonId = PersonId(1);
const HINTS: usize = 15;

const ORDERS: &str = "Orders: L1-L4 forward; C1 charge W2; S1 fire W1; L5 to F7 face NE; end
  also: back, left, right, turn left|right|about, face NE, rally, opportunity, fight, G1 join L2, all forward";
const PLAIN_ORDERS: &str = "Orders: L1-L4 forward; C1 charge W2; A1 fire W1; C2 to F7 face NE; end
  also: back, left, right, turn left|right|about, face NE, rally, fight, all forward";
const WRITTEN_ORDERS: &str = "Orders: L1-L2 attack; C1 attack W2; S1 skirmish; A1 hold F7; G1 join L1; ready
  also: advance [NE], to F7, back, follow L1; and after any: do not evade, do not countercharge, on signal 1
  at once: halt, resume, face NE, form 3 ranks, form square, break off, test, G1 signal 1";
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
    pub fn run(self) -> Result<(), Failure> {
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
            contest: Contest::new(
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
        let setting = table.contest.battle.setting();
        writeln!(
            table.out,
            "{}\n\n{}\n\n{}",
            setting.title,
            setting.briefing.trim(),
            help(setting)
        )?;
        table.conduct(|contest, _| {
            contest.open();
            Ok(None)
        })?;
        let mut lines = io::stdin().lock().split(b'\n');
        while let Some(decision) =
            table.contest.decision_for(PLAYER).filter(|_| table.contest.stage == Stage::Playing)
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
    contest: Contest,
    caller: Caller,
    /// The entries since the last map, for its arrows.
    untold: Vec<Entry>,
    checkpoints: Vec<(u32, Battle)>,
    map: Option<(PathBuf, Renderer)>,
    out: io::StdoutLock<'static>,
}

impl Table {
    fn ask(&mut self, decision: &Decision) -> io::Result<()> {
        let (battle, side) = (&self.contest.battle, decision.side);
        let setting = battle.setting();
        writeln!(
            self.out,
            "\n{}: {}",
            setting.armies[side].name,
            question_text(setting, decision, MARKUP)
        )?;
        if let Some(round) = self.contest.writing(side) {
            let lines = sheet(setting, round, &self.contest.view(side).sheet(side), MARKUP);
            writeln!(self.out, "{}", lines.join("\n"))?;
        } else if decision.question.takes_orders() {
            writeln!(self.out, "Can act: {}", UnitId::list(&battle.ready(side)))?;
            let held = &self.contest.held(side).steps;
            if !held.is_empty() {
                writeln!(self.out, "An empty line carries on with: {}", typed::line(held))?;
            }
        } else {
            let answers = (1..)
                .zip(&decision.answers)
                .map(|(n, &it)| format!("{n}) {}", answer_label(setting, decision, it)));
            writeln!(self.out, "{}", answers.collect::<Vec<_>>().join("  "))?;
        }
        write!(self.out, "> ")?;
        self.out.flush()
    }

    fn obey(&mut self, decision: &Decision, line: &str) -> Result<(), Failure> {
        let (battle, side) = (&self.contest.view(decision.side), decision.side);
        let said = match line.split_once(' ').unwrap_or((line, "")) {
            ("help" | "?", _) => help(battle.setting()),
            ("map", _) => sketch::sketch(&battle.setting().board, &battle.position()),
            ("unit", id) => card(battle, id),
            ("hint", start) => {
                let hints = typed::hints(battle, side, start, HINTS).into_iter();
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
                suggest(battle, side).map_or_else(String::new, |advice| match advice.action {
                    Action::Order(order) => format!("{order}: {}", advice.reason),
                    Action::Answer(answer) => format!(
                        "{}: {}",
                        answer_label(battle.setting(), decision, answer),
                        advice.reason
                    ),
                    Action::Resign => advice.reason,
                })
            }
            ("undo", _) if self.contest.can_cross_out(PLAYER) => {
                return self.conduct(|contest, caller| contest.cross_out(caller).map(|()| None));
            }
            ("undo", _) => {
                let entry = self.contest.last_mark(PLAYER).map(|mark| mark.entry);
                let saved = self
                    .checkpoints
                    .iter()
                    .rfind(|kept| Some(kept.0) == entry)
                    .map(|kept| kept.1.clone());
                return self.conduct(|contest, caller| {
                    contest.undo(caller, saved.ok_or(Denial::NothingToUndo)?)?;
                    Ok(None)
                });
            }
            ("resign", _) => {
                return self.conduct(|contest, caller| contest.resign(caller, side).map(|()| None));
            }
            ("", _) if self.has_nothing_to_go_on_with(decision) => {
                "Type an order, or end. hint lists some, and suggest picks one.".to_owned()
            }
            _ => {
                return self.conduct(|contest, caller| {
                    let batch = match line {
                        "" if decision.question.is_secret() => contest.obey(caller, "ready")?,
                        "" if decision.question.takes_orders() => {
                            Some(contest.carry_on(caller, contest.length)?)
                        }
                        "" => contest.obey(caller, "1")?,
                        _ => contest.obey(caller, line)?,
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
            && self.contest.held(decision.side).steps.is_empty()
    }

    /// Tells what came of a request, then whatever it has to add.
    fn conduct(
        &mut self,
        request: impl FnOnce(&mut Contest, &Caller) -> Result<Option<String>, Denial>,
    ) -> Result<(), Failure> {
        self.caller.request += 1;
        let (mut contest, caller) = (self.contest.clone(), self.caller.clone());
        let remark = match contest.conduct(Some(&caller), 0, |contest| request(contest, &caller)) {
            Ok((remark, minutes)) => {
                self.contest = contest;
                self.tell(minutes)?;
                remark
            }
            Err(denial) => Some(denial.to_string()),
        };
        Ok(remark
            .into_iter()
            .try_for_each(|remark| writeln!(self.out, "{}", MARKUP.text(&remark)))?)
    }

    fn tell(&mut self, minutes: Minutes) -> Result<(), Failure> {
        let battle = &self.contest.battle;
        self.checkpoints
            .extend(minutes.checkpoints.into_iter().map(|kept| (kept.entry, kept.battle)));
        if minutes.rewound_to.is_some() {
            self.untold.clear();
            if minutes.entries.iter().any(is_quiet_undo) {
                writeln!(self.out, "Taken back.")?;
            }
        }
        let last_map = minutes.entries.iter().rposition(|entry| entry.position.is_some());
        for (index, entry) in minutes.entries.into_iter().enumerate() {
            for passage in account(battle.setting(), &[&entry], MARKUP) {
                passage.lines(MARKUP).try_for_each(|line| writeln!(self.out, "{line}"))?;
            }
            if let Some(position) = entry.position.as_ref().filter(|_| Some(index) == last_map) {
                writeln!(self.out, "\n{}\n", sketch::sketch(&battle.setting().board, position))?;
            }
            self.untold.push(entry);
        }
        if let Some((path, renderer)) = &self.map {
            let entries: Vec<&Entry> = self.untold.iter().collect();
            maps::write(renderer, battle.setting(), &entries, &battle.position(), path)?;
        }
        if last_map.is_some() {
            self.untold.clear();
        }
        Ok(())
    }
}

/// The account passes over one that needed nobody's consent.
fn is_quiet_undo(entry: &Entry) -> bool {
    matches!(entry.deed, Deed::Rewound { by: Rewinder::Player(_), .. })
}

fn help(setting: &Setting) -> String {
    let orders = match setting.words.orders {
        Vocabulary::Direct => ORDERS,
        Vocabulary::Plain => PLAIN_ORDERS,
        Vocabulary::Written => WRITTEN_ORDERS,
    };
    format!("{orders}\n{HELP}\n\n{}", sketch::KEY)
}

fn card(battle: &Battle, typed: &str) -> String {
    let Ok(id) = typed.trim().parse() else { return "Name a unit, as in: unit L1".to_owned() };
    let Some((card, hex)) = battle.card(id).zip(battle.position().hex_of(id)) else {
        return Refusal::NoSuchUnit(id).to_string();
    };
    let figures: Vec<String> =
        card.figures.iter().map(|(name, figure)| format!("{name} {figure}")).collect();
    let head = format!("{id} {}, at {hex}: {}", battle.setting().unit_name(id), card.kind);
    [head, figures.join(", ")].into_iter().chain(card.notes).collect::<Vec<_>>().join("\n")
}
