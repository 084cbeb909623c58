//! The vocabulary of written orders.

use super::parser::{ParseError, Reader, Wanted};
use super::words::Keyword;
use crate::board::UnitId;
use crate::hex::{Facing, Hex};
use crate::rules::{
    Bearing, Condition, Directive, Fire, Instruction, Lapping, Preference, Reaction, ScenarioInfo,
    Task, Verb,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Advance,
    To,
    Back,
    Attack,
    Hold,
    Skirmish,
    Follow,
    Halt,
    Resume,
    Face,
    Form,
    Square,
    BreakOff,
    Test,
    Signal,
    Join,
    Detach,
    Target,
    Wish,
    Lap,
}

const WORDS: [(Word, &[&str]); 20] = [
    (Word::Advance, &["advance", "forward", "forwards", "move", "go", "march", "ride"]),
    (Word::To, &["to", "goto"]),
    (Word::Back, &["back", "retire", "withdraw"]),
    (Word::Attack, &["attack", "charge"]),
    (Word::Hold, &["hold", "defend", "stand"]),
    (Word::Skirmish, &["skirmish", "harass"]),
    (Word::Follow, &["follow", "support"]),
    (Word::Halt, &["halt", "stop"]),
    (Word::Resume, &["resume", "continue"]),
    (Word::Face, &["face", "turn", "wheel"]),
    (Word::Form, &["form", "ranks"]),
    (Word::Square, &["square"]),
    (Word::BreakOff, &["break", "disengage"]),
    (Word::Test, &["test"]),
    (Word::Signal, &["signal"]),
    (Word::Join, &["join", "attach"]),
    (Word::Detach, &["detach"]),
    (Word::Target, &["target", "aim"]),
    (Word::Wish, &["wish"]),
    (Word::Lap, &["lap"]),
];

/// In words.
const LONGEST_PHRASE: usize = 10;

/// A phrase comes before any shorter one that it begins with.
const PHRASES: [(&str, Preference); 15] = [
    ("hold fire", Preference::Fire(Fire::Held)),
    ("hold your fire", Preference::Fire(Fire::Held)),
    ("cease fire", Preference::Fire(Fire::Held)),
    ("fire at will", Preference::Fire(Fire::AtWill)),
    ("shoot at will", Preference::Fire(Fire::AtWill)),
    ("wish as usual", Preference::Wish(None)),
    ("follow up", Preference::FollowUp(true)),
    ("never follow up", Preference::FollowUp(false)),
    ("do not follow up", Preference::FollowUp(false)),
    ("don t follow up", Preference::FollowUp(false)),
    ("lap round if better", Preference::Lapping(Lapping::IfBetter)),
    ("lap round", Preference::Lapping(Lapping::Always)),
    ("never lap round", Preference::Lapping(Lapping::Never)),
    ("do not lap round", Preference::Lapping(Lapping::Never)),
    ("don t lap round", Preference::Lapping(Lapping::Never)),
];

/// Whether these words begin an order, which is then for the units of the order before it.
pub fn begins_order(words: &[String]) -> bool {
    let begins = |phrase: &str| phrase.split(' ').eq(words.iter().take(phrase.split(' ').count()));
    words.first().is_some_and(|it| word(it).is_some()) || PHRASES.iter().any(|it| begins(it.0))
}

/// A part of an order that says how or when it is to be carried out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Via(Hex),
    Pace(u8),
    When(Condition),
}

impl Manner {
    pub const fn add_to(self, instruction: &mut Instruction) {
        match self {
            Self::Via(hex) => instruction.via = Some(hex),
            Self::Pace(pace) => instruction.pace = Some(pace),
            Self::When(condition) => instruction.when = Some(condition),
        }
    }
}

/// What `read` makes of the first few words, and how many it takes.
pub(super) fn read_start<'a, T>(
    words: &[&str],
    info: &'a ScenarioInfo,
    read: fn(&mut Reader<'a>) -> Result<Option<T>, ParseError>,
) -> Option<(usize, T)> {
    let words = words.iter().take(LONGEST_PHRASE).map(|&word| word.to_owned()).collect();
    let mut reader = Reader { words, at: 0, info };
    let found = read(&mut reader).ok()??;
    Some((reader.at, found))
}

fn word(typed: &str) -> Option<Word> {
    let find = |typed: &str| WORDS.iter().find(|(_, spellings)| spellings.contains(&typed));
    find(typed).or_else(|| find(typed.strip_suffix('s')?)).map(|&(word, _)| word)
}

impl Reader<'_> {
    pub(super) fn written_verb(&mut self) -> Result<Verb, ParseError> {
        if let Some(preference) = self.preference()? {
            return Ok(Directive::Prefer(preference).into());
        }
        let signal = self.on_signal()?;
        self.skip(&[","]);
        let spellings = || WORDS.iter().flat_map(|it| it.1).map(|&it| it.to_owned());
        let is_task = |it: &Word| !matches!(it, Word::Target | Word::Wish | Word::Lap);
        let first = self
            .take(|it| word(it).filter(is_task))
            .ok_or_else(|| self.misread(Wanted::Task, spellings()))?;
        let Some(task) = self.task(first)? else {
            return match signal {
                Some(_) => Err(ParseError::quoting(None, Wanted::TaskForSignal)),
                None => self.option(first),
            };
        };
        let mut instruction = Instruction { signal, ..task.into() };
        while self.proviso(&mut instruction)? {}
        let sequel = self.words.get(self.at + 1).and_then(|it| word(it));
        if self.peek() == Some("then") && sequel.is_some() {
            return Err(self.misread(Wanted::OneTask, []));
        }
        Ok(instruction.into())
    }

    /// Takes these words, if they come next.
    fn skip_phrase(&mut self, phrase: &str) -> bool {
        let rest = self.words.get(self.at..).unwrap_or_default();
        let length = phrase.split(' ').count();
        let is_there = rest.get(..length).is_some_and(|words| words.join(" ") == phrase);
        self.at += if is_there { length } else { 0 };
        is_there
    }

    pub(super) fn preference(&mut self) -> Result<Option<Preference>, ParseError> {
        if let Some(&(_, preference)) = PHRASES.iter().find(|it| self.skip_phrase(it.0)) {
            return Ok(Some(preference));
        } else if self.skip(&["target", "targets", "aim", "aims"]) {
            self.skip(&["at"]);
            return Ok(Some(Preference::Fire(Fire::At(self.unit()?))));
        } else if !self.skip(&["wish", "wishes"]) {
            return Ok(None);
        }
        self.skip(&["for", "to"]);
        let is_next = |reaction: &Reaction| {
            [" ", " - "].iter().any(|link| self.skip_phrase(&reaction.name().replace('-', link)))
        };
        let wish = Reaction::ALL.into_iter().find(is_next);
        wish.map(|_| Some(Preference::Wish(wish))).ok_or_else(|| self.misread(Wanted::Wish, []))
    }

    pub(super) fn manner(&mut self) -> Result<Option<Manner>, ParseError> {
        Ok(if self.skip(&["via"]) || self.skip_phrase("by way of") {
            Some(Manner::Via(self.hex()?))
        } else if self.skip(&["slowly"]) {
            Some(Manner::Pace(1))
        } else if self.skip(&["pace"]) || self.skip_phrase("at pace") {
            Some(Manner::Pace(self.number(Wanted::Pace)?))
        } else {
            self.condition()?.map(Manner::When)
        })
    }

    /// `when enemy within 4`, `when L1 fights` or `from period 5`.
    fn condition(&mut self) -> Result<Option<Condition>, ParseError> {
        if self.skip_phrase("from period") || self.skip_phrase("in period") {
            return self.number(Wanted::Condition).map(|it| Some(Condition::Period(it)));
        } else if !self.skip(&["when", "if", "once"]) {
            return Ok(None);
        } else if self.peek().is_some_and(|word| word.parse::<UnitId>().is_ok()) {
            let unit = self.unit()?;
            self.skip(&["is"]);
            return match self.skip(&["fights", "fighting", "engaged"]) {
                true => Ok(Some(Condition::Fights(unit))),
                false => Err(self.misread(Wanted::Condition, ["fights".to_owned()])),
            };
        }
        while self.skip(&["the", "an", "any", "enemy", "is", "comes"]) {}
        if !self.skip(&["within"]) {
            return Err(self.misread(Wanted::Condition, ["within".to_owned()]));
        }
        let hexes = self.number(Wanted::Condition)?;
        self.skip(&["hex", "hexes"]);
        Ok(Some(Condition::EnemyWithin(hexes)))
    }

    fn task(&mut self, first: Word) -> Result<Option<Task>, ParseError> {
        Ok(Some(match first {
            Word::Advance | Word::Back if self.skip(&["to"]) => self.place()?,
            Word::Advance if self.peek().and_then(word) == Some(Word::Back) => {
                self.at += 1;
                Task::Back
            }
            Word::Advance if self.next_as::<Hex>().is_some() => self.place()?,
            Word::Advance => {
                self.skip(&["forward", "forwards", "ahead"]);
                Task::Advance(self.bearing())
            }
            Word::To => self.place()?,
            Word::Back => Task::Back,
            Word::Attack => Task::Attack(self.enemy()?),
            Word::Skirmish => Task::Skirmish(self.enemy()?),
            Word::Hold => {
                let is_placed = self.skip(&["at"]) || self.next_as::<Hex>().is_some();
                Task::Hold {
                    hex: is_placed.then(|| self.hex()).transpose()?,
                    facing: self.faced()?,
                }
            }
            Word::Follow => Task::Follow(self.unit()?),
            _ => return Ok(None),
        }))
    }

    fn option(&mut self, first: Word) -> Result<Verb, ParseError> {
        Ok(Verb::Written(match first {
            Word::Face => return self.turn(Keyword::Turn),
            Word::Join => return self.unit().map(Verb::Join),
            Word::Detach => return Ok(Verb::Detach),
            Word::Halt => Directive::Halt,
            Word::Resume => Directive::Resume,
            Word::Form if self.skip(&["square"]) => Directive::Square,
            Word::Form => {
                let ranks = self.number(Wanted::Ranks)?;
                self.skip(&["rank", "ranks", "deep"]);
                Directive::Ranks(ranks)
            }
            Word::Square => Directive::Square,
            Word::BreakOff => {
                while self.skip(&["-", "off"]) {}
                Directive::BreakOff
            }
            Word::Signal => Directive::Signal(self.number(Wanted::Signal)?),
            _ => Directive::Test,
        }))
    }

    /// The next word as an id or a hex, unless it begins the next order, as `L2 attack` would.
    fn next_as<T: std::str::FromStr>(&self) -> Option<T> {
        let after = self.words.get(self.at + 1).map(String::as_str).unwrap_or_default();
        let begins_order = after == "-" || word(after).is_some_and(|it| it != Word::Face);
        self.peek()?.parse().ok().filter(|_| !begins_order)
    }

    fn enemy(&mut self) -> Result<Option<UnitId>, ParseError> {
        let is_pace = |it: &Self| it.words.get(it.at + 1).is_some_and(|word| word == "pace");
        while !is_pace(self) && self.skip(&["at", "with", "against", "the", "nearest", "enemy"]) {}
        self.next_as::<UnitId>().map(|_| self.unit()).transpose()
    }

    /// "To F7 and hold" is one order.
    fn place(&mut self) -> Result<Task, ParseError> {
        let (hex, facing) = (self.hex()?, self.faced()?);
        match self.words.get(self.at..self.at + 2) {
            Some([link, hold]) if ["and", "then"].contains(&&**link) && hold == "hold" => {
                self.at += 2;
                Ok(Task::Hold { hex: Some(hex), facing: facing.or(self.faced()?) })
            }
            _ => Ok(Task::To { hex, facing }),
        }
    }

    fn faced(&mut self) -> Result<Option<Facing>, ParseError> {
        match self.skip(&["face", "facing"]) {
            true => self.facing(Wanted::Facing).map(Some),
            false => Ok(self.corner()),
        }
    }

    fn bearing(&mut self) -> Option<Bearing> {
        self.corner().map(Bearing::Corner).or_else(|| self.take(|word| word.parse().ok()))
    }

    fn number(&mut self, wanted: Wanted) -> Result<u8, ParseError> {
        self.take(|word| word.parse().ok()).ok_or_else(|| self.misread(wanted, []))
    }

    fn on_signal(&mut self) -> Result<Option<u8>, ParseError> {
        let is_there = self.skip(&["on"]);
        if is_there {
            self.skip(&["signal"]);
        }
        is_there.then(|| self.number(Wanted::Signal)).transpose()
    }

    /// Reads one proviso, if one comes next.
    fn proviso(&mut self, instruction: &mut Instruction) -> Result<bool, ParseError> {
        let start = self.at;
        while self.skip(&[",", "and", "but"]) {}
        if let Some(number) = self.on_signal()? {
            instruction.signal = Some(number);
            return Ok(true);
        }
        if let Some(manner) = self.manner()? {
            manner.add_to(instruction);
            return Ok(true);
        } else if begins_order(self.words.get(self.at..).unwrap_or_default()) {
            self.at = start;
            return Ok(false);
        }
        // "Don't" has come apart at its apostrophe.
        let before = self.at;
        while self.skip(&["do", "not", "don", "t", "dont", "no", "never", "or"]) {}
        let is_negative = self.at > before;
        if self.skip(if is_negative { &["evade", "evading"] } else { &["dne"] }) {
            instruction.no_evading = true;
        } else if self.skip(if is_negative {
            &["countercharge", "countercharging"]
        } else {
            &["dnc"]
        }) {
            instruction.no_countercharging = true;
        } else if is_negative && self.skip(&["counter"]) {
            while self.skip(&["-", "charge", "charging"]) {}
            instruction.no_countercharging = true;
        } else if is_negative {
            return Err(
                self.misread(Wanted::Proviso, ["evade", "countercharge"].map(str::to_owned))
            );
        } else {
            self.at = start;
            return Ok(false);
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use crate::board::Side;
    use crate::dice::SuppliedDice;
    use crate::order_parser::{Step, line, parse};
    use crate::rules::Battle;
    use crate::scenario;

    fn medway() -> Battle {
        let mut battle = scenario::find("medway").unwrap().battle();
        battle.begin(&mut SuppliedDice::default());
        battle
    }

    fn read(text: &str) -> String {
        parse(text, medway().info()).map_or_else(|why| why.to_string(), |steps| line(&steps))
    }

    #[test]
    fn written_orders_are_read_as_players_type_them() {
        for (typed, meant) in [
            ("l1-2 attack c1 charges w2", "L1-L2 attack; C1 attack W2"),
            ("L1 advance north-east, A1 march east", "L1 advance NE; A1 advance E"),
            ("A1 move to L12 and hold", "A1 hold L12"),
            ("S1 skirmish with J1 but don't evade", "S1 skirmish J1, do not evade"),
            ("C1 hold, no counter-charge", "C1 hold, do not countercharge"),
            ("C1 on signal 2 attack the nearest enemy", "C1 attack, on signal 2"),
            (
                "L1 form square; L2 form 3 deep; A1 break off",
                "L1 form square; L2 form 3 ranks; A1 break off",
            ),
            ("A2 hold fire; S1 aim at J1", "A2 hold fire; S1 target J1"),
            ("L1 hold, do not follow up", "L1 hold; L1 never follow up"),
            (
                "L1 wish for uncontrolled-advance; lap round",
                "L1 wish uncontrolled advance; L1 lap round",
            ),
            ("C1 attack W2 via C9 slowly", "C1 attack W2, via C9, pace 1"),
            ("C1 attack at pace 2", "C1 attack, pace 2"),
            ("C1 attack if the enemy is within 5 hexes", "C1 attack, when enemy within 5"),
            (
                "C1 attack when L1 is engaged; C2 back in period 4",
                "C1 attack, when L1 fights; C2 back, from period 4",
            ),
            ("G1 signal 1; all halt; ready", "G1 signal 1; all halt; end"),
        ] {
            assert_eq!(read(typed), meant, "{typed}");
        }
    }

    #[test]
    fn a_slip_is_named_with_a_suggestion() {
        assert!(read("L1 atack").contains("attack"), "{}", read("L1 atack"));
        assert!(read("C1 attack when ready").contains("when enemy within 4"));
        assert!(read("C1 wish luck").contains("carry on"));
        assert!(read("C1 on signal 1 halt").contains("cannot wait for a signal"));
        assert!(read("C1 hold, do not run").contains("evade"), "{}", read("C1 hold, do not run"));
    }

    #[test]
    fn every_choice_and_proviso_reads_back_in_full_and_in_shorthand() {
        let battle = medway();
        for unit in ["L1", "C2", "G1"].map(|it| it.parse().unwrap()) {
            for choice in battle.choices(Side::First, &[unit]) {
                for order in battle
                    .order_variants(Side::First, &choice.order)
                    .into_iter()
                    .chain([choice.order])
                {
                    for text in [order.to_string(), format!("{unit} {:#}", order.verb)] {
                        let steps = vec![Step::Order(order.clone())];
                        assert_eq!(parse(&text, battle.info()), Ok(steps), "{text}");
                    }
                }
            }
        }
    }
}
