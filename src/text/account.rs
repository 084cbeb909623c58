//! The running account: what happened, in a line, with each throw's working in small print.

use super::working::{self, hits};
use super::{Markup, period, withheld};
use crate::board::terminology::Points;
use crate::board::{Side, Terminology, UnitId};
use crate::dice::Die;
use crate::hex::{Facing, Hex};
use crate::record::{Agent, Entry, EntryKind, Rewinder};
use crate::rules::{
    Amendment, Cause, Ending, Event, FireKind, Gait, GroupId, OrderResult, Outcome, Purpose,
    ScenarioInfo,
};

/// One thing that happened and what came of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Passage {
    pub text: String,
    pub working: Vec<String>,
}

impl Passage {
    pub fn lines(&self, markup: Markup) -> impl Iterator<Item = String> {
        [self.text.clone()]
            .into_iter()
            .chain(self.working.iter().map(move |line| markup.small(line)))
    }
}

pub fn account(info: &ScenarioInfo, entries: &[&Entry], markup: Markup) -> Vec<Passage> {
    let mut writer =
        Writer { info, markup, passages: Vec::new(), steady: Vec::new(), subject: None };
    for entry in entries {
        writer.kind(&entry.kind);
        for run in entry.events.chunk_by(go_together) {
            writer.events(run);
        }
    }
    writer.passages
}

/// How the battle ended, in a sentence or two.
pub fn verdict(info: &ScenarioInfo, outcome: Outcome, markup: Markup) -> String {
    let army = |side: Side| markup.text(&info.armies[side].name);
    let victory =
        outcome.winner.map_or("A draw.".to_owned(), |side| format!("Victory: {}.", army(side)));
    let reason = match (outcome.ending, outcome.winner) {
        (Ending::Broken, Some(_)) => "The other army is broken.".to_owned(),
        (Ending::Broken, None) => "Both armies break together.".to_owned(),
        (Ending::ObjectiveMissed(side), _) => {
            format!("The enemy is broken, but {} did not take the objective.", army(side))
        }
        (Ending::Objective, _) => "They have taken their objective.".to_owned(),
        (Ending::Resigned, _) => "The other side resigns.".to_owned(),
        (Ending::RoundLimit, Some(_)) => {
            "Night falls with more of the objectives in their hands.".to_owned()
        }
        (Ending::RoundLimit, None) => "Night falls with both armies unbroken.".to_owned(),
        (Ending::Points, Some(_)) => "The day ends with more points on their side.".to_owned(),
        (Ending::Points, None) => "The day ends with the points level.".to_owned(),
        (Ending::FieldLeft, Some(side)) => {
            format!("The army of {} has left the field.", army(side.enemy()))
        }
        (Ending::FieldLeft, None) => "Both armies have left the field.".to_owned(),
        (Ending::Agreed, _) => "Both sides agree to it.".to_owned(),
        (Ending::Umpire, _) => "The umpire has ended the battle.".to_owned(),
    };
    format!("{} {reason}", markup.strong(&victory))
}

/// A group's moves are told as one, and so is the disorder that comes on it all at once.
pub(super) fn go_together(a: &Event, b: &Event) -> bool {
    match (a, b) {
        (
            Event::Moved { unit, gait, path, facing },
            Event::Moved { unit: other, gait: same, path: along, facing: way },
        ) => unit != other && (gait, path.len(), facing) == (same, along.len(), way),
        (Event::Appeared { how, .. }, Event::Appeared { how: same, .. }) => how == same,
        (Event::Disordered { cause, .. }, Event::Disordered { cause: same, .. }) => cause == same,
        _ => false,
    }
}

/// "L1 moves", "L1-L4 move".
pub(super) fn doing(units: &[UnitId], one: &str, many: &str) -> String {
    format!("{} {}", UnitId::list(units), if units.len() == 1 { one } else { many })
}

struct Writer<'a> {
    info: &'a ScenarioInfo,
    markup: Markup,
    passages: Vec<Passage>,
    /// The units of the last passage that passed a morale test.
    steady: Vec<UnitId>,
    /// The unit that the last sentence is about, if more can be said of it in the same breath.
    subject: Option<UnitId>,
}

impl Writer<'_> {
    fn say(&mut self, icon: &str, text: String) {
        let text = if icon.is_empty() || self.markup == Markup::Plain {
            text
        } else {
            format!("{icon} {text}")
        };
        self.passages.push(Passage { text, working: Vec::new() });
        self.steady.clear();
        self.subject = None;
    }

    /// A consequence of what was last said.
    fn add(&mut self, sentence: String) {
        self.subject = None;
        match self.passages.last_mut() {
            Some(passage) => passage.text.extend([" ", &sentence]),
            None => self.say("", sentence),
        }
    }

    /// As [`Writer::add`], but running on from a sentence about the same unit.
    fn add_about(&mut self, units: &[UnitId], sentence: String) {
        let is_same = |unit: &UnitId| units == [*unit];
        let rest = self
            .subject
            .take()
            .filter(is_same)
            .and_then(|unit| sentence.strip_prefix(&unit.to_string()));
        match (rest, self.passages.last_mut()) {
            (Some(rest), Some(passage)) => {
                passage.text.pop();
                passage.text.extend([" and", rest]);
            }
            _ => self.add(sentence),
        }
    }

    fn show(&mut self, working: String) {
        self.passages
            .last_mut()
            .into_iter()
            .for_each(|passage| passage.working.push(working.clone()));
    }

    fn army(&self, side: Side) -> String {
        self.markup.text(&self.info.armies[side].name)
    }

    fn group(&self, group: GroupId) -> String {
        if group.is_army() {
            return self.army(group.side);
        }
        format!("{}: {}", self.army(group.side), self.markup.text(self.info.group_name(group)))
    }

    fn kind(&mut self, kind: &EntryKind) {
        let umpire = |name: &str| format!("The umpire, {},", self.markup.text(name));
        let (icon, text) = match kind {
            EntryKind::Acted { side, by: Agent::Deadline, .. } => {
                ("⏰", format!("Time is up for {}: the usual answer is taken.", self.army(*side)))
            }
            EntryKind::Acted { side, by: Agent::Umpire(name), .. } => {
                ("⚖️", format!("{} answers for {}.", umpire(name), self.army(*side)))
            }
            EntryKind::Amended { umpire: name, amendment } => {
                ("⚖️", format!("{} {}.", umpire(name), amended(*amendment, self.info.words)))
            }
            EntryKind::Supplied { umpire: name, dice } if dice.is_empty() => {
                ("⚖️", format!("{} leaves the next dice to chance.", umpire(name)))
            }
            EntryKind::Supplied { umpire: name, dice } => {
                let faces: Vec<String> = dice.iter().map(Die::to_string).collect();
                ("⚖️", format!("{} fixes the next dice: {}.", umpire(name), faces.join(" ")))
            }
            EntryKind::Sealed { units, commitment } => {
                let seal =
                    format!("Seal on the secret place of {}: {commitment}", UnitId::list(units));
                ("", self.markup.small(&seal))
            }
            EntryKind::Imported { players } => {
                let [first, second] =
                    players.0.each_ref().map(|it| self.markup.text(&it.join(", ")));
                (
                    "📜",
                    format!("Taken up from a record of {first} against {second}, with a new seed."),
                )
            }
            EntryKind::Reseated { side, group, player, umpire: by } => {
                let seat = group.map_or_else(
                    || self.army(*side),
                    |index| self.group(GroupId { side: *side, index }),
                );
                let player = self.markup.text(player);
                match by {
                    Some(name) => {
                        ("⚖️", format!("{} gives {player} command of {seat}.", umpire(name)))
                    }
                    None => ("🪑", format!("{player} takes command of {seat}.")),
                }
            }
            EntryKind::Rewound { by: Rewinder::Consent(side), .. } => {
                ("↩️", format!("By consent, the last move of {} is taken back.", self.army(*side)))
            }
            EntryKind::Rewound { by: Rewinder::Umpire(name), .. } => {
                ("⚖️", format!("{} rewinds the battle to this position.", umpire(name)))
            }
            _ => return,
        };
        self.say(icon, text);
    }

    fn events(&mut self, run: &[Event]) {
        if let Some((icon, text)) = withheld::tell(self.info, run) {
            return self.say(icon, text);
        }
        let (mut units, mut ends) = (Vec::new(), Vec::new());
        for event in run {
            match event {
                Event::Moved { unit, path, .. } => {
                    units.push(*unit);
                    ends.extend(path.last());
                }
                Event::Disordered { unit, .. } => units.push(*unit),
                _ => self.event(event),
            }
        }
        match run.first() {
            Some(Event::Moved { gait, path, facing, .. }) => {
                self.moved(&units, *gait, if path.len() > 1 { &ends } else { &[] }, *facing);
            }
            Some(Event::Disordered { cause, .. }) => {
                self.add_about(
                    &units,
                    format!("{} disordered{}.", doing(&units, "is", "are"), because(*cause)),
                );
            }
            _ => {}
        }
    }

    fn moved(&mut self, units: &[UnitId], gait: Gait, ends: &[Hex], facing: Facing) {
        let place = match ends {
            [] => {
                return self
                    .say("", format!("{} to face {facing}.", doing(units, "turns", "turn")));
            }
            [first, _, .., last]
                if ends.is_sorted() && usize::from(first.distance(*last)) + 1 == ends.len() =>
            {
                format!("{first}-{last}")
            }
            _ => ends.iter().map(Hex::to_string).collect::<Vec<_>>().join(", "),
        };
        let (one, many) = match gait {
            Gait::Deploy => ("is placed at", "are placed at"),
            Gait::Move => ("moves to", "move to"),
            Gait::Charge => ("charges to", "charge to"),
            Gait::OpportunityCharge => ("seizes its opportunity and charges to", "charge to"),
            Gait::Displaced => ("falls back to", "fall back to"),
            Gait::Evade => ("evades to", "evade to"),
            Gait::Bounce => ("breaks off to", "break off to"),
            Gait::Retreat => ("retreats to", "retreat to"),
            Gait::Pursue => ("pursues to", "pursue to"),
            Gait::Countercharge => ("countercharges to", "countercharge to"),
            Gait::Retire => ("retires to", "retire to"),
            Gait::Rout => ("routs to", "rout to"),
            Gait::RallyBack => ("rallies back to", "rally back to"),
            Gait::PushedBack => ("is pushed back to", "are pushed back to"),
            Gait::FollowUp => ("follows up to", "follow up to"),
        };
        let sentence = format!("{} {place}.", doing(units, one, many));
        if matches!(gait, Gait::Displaced | Gait::Pursue | Gait::FollowUp) {
            self.add_about(units, sentence);
        } else {
            self.say("", sentence);
            self.subject = units.first().copied().filter(|_| units.len() == 1);
        }
    }

    fn event(&mut self, event: &Event) {
        let (markup, words) = (self.markup, self.info.words);
        match *event {
            Event::Deployed { side } => {
                self.say("🚩", format!("{}: the army is drawn up.", self.army(side)))
            }
            Event::RoundBegan { round } => {
                self.say("", markup.strong(&words.round.numbered(round)))
            }
            Event::Initiative { ref scores, winner } => {
                let text = winner.map_or("Initiative is tied.".to_owned(), |side| {
                    format!("Initiative: {}.", self.army(side))
                });
                self.say("🎲", text);
                let throws = Side::BOTH.map(|side| {
                    format!("{} {}", self.army(side), working::score(&scores[side], markup))
                });
                self.show(throws.join(" · "));
            }
            Event::Activated { group } => self.say("🚩", markup.strong(&self.group(group))),
            Event::OrderTest { purpose, die, ref results } => {
                self.order_test(purpose, die, results)
            }
            Event::Fired { kind, ref units, target, ref volley, .. } => {
                let (one, many) = match kind {
                    FireKind::Ordered => ("fires at", "fire at"),
                    FireKind::Opportunity => ("seizes its opportunity and fires at", "fire at"),
                    FireKind::Defensive => ("fires point-blank at", "fire point-blank at"),
                    FireKind::Supporting => ("fires in support at", "fire in support at"),
                    FireKind::Pilum => ("throws pila at", "throw pila at"),
                };
                self.say(
                    "🏹",
                    format!("{} {target}: {}.", doing(units, one, many), hits(volley.hits)),
                );
                self.show(working::volley(volley, markup));
            }
            Event::Melee { ref throws } => {
                let [attacker, defender] =
                    throws.each_ref().map(|throw| match &throw.supports[..] {
                        [] => throw.unit.to_string(),
                        supports => format!("{} (with {})", throw.unit, UnitId::list(supports)),
                    });
                self.say("⚔️", format!("{attacker} fights {defender}:"));
                for throw in throws {
                    self.show(format!("{} {}", throw.unit, working::volley(&throw.volley, markup)));
                }
            }
            Event::Morale { unit, ref test } => {
                self.steady.extend((test.morale_loss == 0).then_some(unit));
                let own = format!("{unit} ");
                let lines = self.passages.last_mut().map(|passage| &mut passage.working);
                // In a melee each stand's test follows its own throw, to keep to a line a side.
                match lines.and_then(|lines| lines.iter_mut().find(|line| line.starts_with(&own))) {
                    Some(line) => line.extend([" · ", &working::morale(test, words, markup)]),
                    None => self.show(own + &working::morale(test, words, markup)),
                }
            }
            Event::MeleeDecided { winner, .. } => {
                self.add(
                    markup.strong(
                        &winner.map_or("a draw.".to_owned(), |unit| format!("{unit} wins.")),
                    ),
                );
            }
            Event::Lost { unit, strength, ref left, cause, .. } if !left.is_empty() => {
                let left: Vec<String> = left.iter().map(u8::to_string).collect();
                let why = match self.steady.contains(&unit) {
                    true => " for being hit in disorder".to_owned(),
                    false => because(cause),
                };
                self.add_about(
                    &[unit],
                    format!(
                        "{unit} loses {}{why} (now {}).",
                        words.strength.count(strength),
                        left.join("/")
                    ),
                );
                self.subject = Some(unit);
            }
            Event::Destroyed { unit, cause, .. } => {
                self.say("💀", markup.strong(&format!("{unit} {}.", destroyed(cause))))
            }
            // The map's heading shows them, and they change with every figure.
            Event::BreakPoints { .. } if words.points == Points::Value => {}
            Event::BreakPoints { side, lost, .. } => {
                self.add(format!("{}: {} lost so far.", self.army(side), words.points.count(lost)));
            }
            Event::HeldGround { unit } => self.say("", format!("{unit} holds its ground.")),
            Event::Pursuit { unit, die, hexes } => {
                let stays = if hexes == 0 { " and stays" } else { "" };
                self.say("", format!("{unit} throws {die} for pursuit{stays}."));
                self.subject = Some(unit).filter(|_| hexes > 0);
            }
            Event::Distance { unit, gait, die, length } => {
                let what = if gait == Gait::Pursue { "pursuit" } else { "its retreat" };
                self.say("", format!("{unit} throws {die} for {what}: {length} U."));
            }
            Event::Escaped { unit } => self.add(format!("{unit} gets away.")),
            Event::Rallied { ref units } => {
                self.say("", format!("{}.", doing(units, "rallies", "rally")))
            }
            Event::GeneralMoved { general, to, .. } => {
                self.say("", format!("{general} rides to {to}."))
            }
            Event::GeneralAttached { general, unit } => {
                self.say("", format!("{general} joins {unit}."))
            }
            Event::GeneralDetached { general } => {
                self.say("", format!("{general} detaches himself."))
            }
            Event::GeneralFled { general, to } => self.add(format!("{general} escapes to {to}.")),
            Event::GeneralLost { general } => {
                let name = markup.text(self.info.unit_name(general));
                self.say("💀", markup.strong(&format!("{name} ({general}) falls with his men.")));
            }
            Event::GeneralReplaced { general, unit } => {
                self.say("", format!("A new {general} takes command, with {unit}."))
            }
            Event::ObjectiveTaken { side, hex } => {
                self.add(format!("The objective at {hex} falls to {}.", self.army(side)))
            }
            Event::Ended { outcome } => self.say("🏆", verdict(self.info, outcome, markup)),
            Event::Reacted { .. }
            | Event::Struck { .. }
            | Event::Awaited { .. }
            | Event::Raced { .. }
            | Event::Befell { .. }
            | Event::Scored { .. } => {
                if let Some((icon, passage)) = period::tell(self.info, event, markup) {
                    self.say(icon, passage.text);
                    passage.working.into_iter().for_each(|line| self.show(line));
                }
            }
            Event::Ready { .. } | Event::RoundEnded { .. } | Event::OrdersRevealed { .. } => {}
            Event::Declared { .. } | Event::ActivationEnded { .. } => {}
            Event::Withheld { .. } | Event::FlankMarch { .. } | Event::Appeared { .. } => {}
            Event::PlacesDisclosed { .. } => {}
            Event::Moved { .. } | Event::Disordered { .. } | Event::Lost { .. } => {}
        }
    }

    /// A group throws one die; those who read it alike are told together.
    fn order_test(&mut self, purpose: Purpose, die: Die, results: &[OrderResult]) {
        for alike in results.chunk_by(|a, b| (a.needs, &a.modifiers) == (b.needs, &b.modifiers)) {
            let units: Vec<UnitId> = alike.iter().map(|result| result.unit).collect();
            let (one, many) = match (purpose, alike[0].passed) {
                (Purpose::ExtraMove, true) => {
                    ("passes the extra-move test", "pass the extra-move test")
                }
                (Purpose::ExtraMove, false) => {
                    ("fails the extra-move test", "fail the extra-move test")
                }
                (Purpose::Rally, true) => {
                    ("rallies, and can still act", "rally, and can still act")
                }
                (Purpose::Rally, false) => {
                    ("rallies, which takes its turn", "rally, which takes their turn")
                }
                (Purpose::Opportunity, true) => ("goes on opportunity", "go on opportunity"),
                (Purpose::Opportunity, false) => {
                    ("fails to go on opportunity", "fail to go on opportunity")
                }
            };
            let working = working::order_test(die, &alike[0], self.markup);
            self.say("🎲", format!("{} ({working}).", doing(&units, one, many)));
        }
    }
}

/// Empty where the line that it follows has said why.
fn because(cause: Cause) -> String {
    let reason = match cause {
        Cause::Terrain(terrain) => return format!(" by the {}", terrain.name()),
        Cause::Turning => " by the turn",
        Cause::Backwards => " by moving back",
        Cause::Sideways => " by moving sideways",
        Cause::Oblique => " by moving obliquely",
        Cause::Defences => " by the defences",
        Cause::FlankCharge => " by the charge from behind",
        Cause::RunThrough => " by the fugitives",
        Cause::StoppedRetreat => " in stopping the retreat",
        Cause::FriendRouted => " by the rout in front",
        Cause::ZoneOfControl => " by the enemy's zone of control",
        Cause::Moving => " by moving",
        Cause::HardRetreat => " in getting away",
        _ => "",
    };
    reason.to_owned()
}

const fn destroyed(cause: Cause) -> &'static str {
    match cause {
        Cause::Overrun => "is overrun and destroyed",
        Cause::FlankCharge => "is beaten from flank or rear, and routs",
        Cause::Surrounded => "has no way out, and is destroyed",
        Cause::RetreatedOff => "flees the field",
        Cause::PursuedOff => "pursues off the field",
        Cause::HardRetreat => "is cut down in its retreat",
        Cause::FriendRouted => "is swept away by the rout",
        Cause::Surrendered => "surrenders",
        Cause::Umpire => "leaves the field",
        _ => "is destroyed",
    }
}

fn amended(amendment: Amendment, words: Terminology) -> String {
    match amendment {
        Amendment::Move { unit, hex, .. } => format!("moves {unit} to {hex}"),
        Amendment::Change { unit, strength, disordered } => {
            let order =
                disordered.map(|it| if it { "disordered" } else { "in good order" }.to_owned());
            let changes: Vec<String> = strength
                .map(|it| format!("at {}", words.strength.count(it)))
                .into_iter()
                .chain(order)
                .collect();
            format!("rules that {unit} is {}", changes.join(" and "))
        }
        Amendment::Add { unit, like, hex, .. } => {
            format!("adds {unit}, troops like {like}, at {hex}")
        }
        Amendment::Remove { unit } => format!("removes {unit}"),
        Amendment::End { .. } => "calls a halt".to_owned(),
    }
}
