//! The things that a test asks for, each described once for every way of asking.

use std::fmt;
use std::str::FromStr;

use crate::dice::Die;
use crate::scenario::spelling::{any_of, is_unprintable, nearest, quoted};

pub struct Field<K: ?Sized = dyn Kind> {
    /// In lower case with hyphens: the name of its flag and of its option.
    pub name: &'static str,
    pub help: &'static str,
    pub kind: K,
}

/// What a front end needs to know to ask for a field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Shape {
    Tick,
    /// A menu offers the numbers above 0 as far as `offered`.
    Number {
        least: i32,
        most: i32,
        offered: i32,
    },
    /// Each word with what it stands for, if that needs saying.
    Words(Vec<(&'static str, &'static str)>),
    Text {
        longest: usize,
    },
    Faces,
    /// One of the roster's.
    Unit,
    Army,
}

pub trait Kind: Sync {
    fn shape(&self) -> Shape;
}

/// Turns text that [`Field::check`] has passed into the value that a test wants.
pub trait Read {
    type Value;
    fn read(&self, checked: &str) -> Option<Self::Value>;
}

pub static LABEL: Field<Text> = text("label", "A note to show", 80);
pub static ROLLED: Field<Faces> =
    Field { name: "rolled", help: "Your own dice: 6,5,2", kind: Faces };
pub static MODIFIER: Field<Number<i16>> = modifier("modifier", "Any other + or -");
pub static ENEMY_MODIFIER: Field<Number<i16>> =
    modifier("enemy-modifier", "The enemy's other + or -");
pub static UNIT: Field<UnitName> = Field { name: "unit", help: "From the roster", kind: UnitName };
pub static ENEMY: Field<UnitName> =
    Field { name: "enemy", help: "From the roster", kind: UnitName };
pub static ARMY: Field<ArmyName> = Field { name: "army", help: "From the roster", kind: ArmyName };

pub const fn tick(name: &'static str, help: &'static str) -> Field<Tick> {
    Field { name, help, kind: Tick }
}

pub const fn number<T: Copy>(
    name: &'static str,
    help: &'static str,
    least: T,
    most: T,
) -> Field<Number<T>> {
    Field { name, help, kind: Number { least, most, offered: most } }
}

/// A number from 0, of which a menu offers only the likelier values.
pub const fn count(
    name: &'static str,
    help: &'static str,
    offered: u8,
    most: u8,
) -> Field<Number<u8>> {
    Field { name, help, kind: Number { least: 0, most, offered } }
}

pub const fn modifier(name: &'static str, help: &'static str) -> Field<Number<i16>> {
    number(name, help, -30, 30)
}

pub const fn words<T>(
    name: &'static str,
    help: &'static str,
    all: &'static [T],
    describe: Describe<T>,
) -> Field<Words<T>> {
    Field { name, help, kind: Words { all, describe } }
}

pub const fn text(name: &'static str, help: &'static str, longest: usize) -> Field<Text> {
    Field { name, help, kind: Text { longest } }
}

impl Field {
    pub fn shape(&self) -> Shape {
        self.kind.shape()
    }

    /// What the user typed in its one proper form, or what is wrong with it.
    pub fn check(&self, typed: &str) -> Result<String, String> {
        let (name, typed) = (self.name, typed.trim());
        let refusal = |wanted: String| format!("{name} cannot be {}: {wanted}", quoted(typed));
        match self.shape() {
            Shape::Tick => typed
                .parse::<bool>()
                .map(|tick| tick.to_string())
                .map_err(|_| refusal("it is true or false".into())),
            Shape::Number { least, most, .. } => (typed.replace('−', "-").parse().ok())
                .filter(|number| (least..=most).contains(number))
                .map(|number: i32| number.to_string())
                .ok_or_else(|| refusal(format!("it is a whole number from {least} to {most}"))),
            Shape::Words(words) => find_word(&words, typed).map(String::from).map_err(refusal),
            Shape::Faces => faces(typed).map(|faces| faces.iter().map(Die::to_string).collect()),
            Shape::Text { longest } if typed.chars().count() > longest => {
                Err(format!("{name} can have {longest} characters at most"))
            }
            Shape::Text { .. } | Shape::Unit | Shape::Army => {
                Ok(typed.chars().map(|c| if is_unprintable(c) { ' ' } else { c }).collect())
            }
        }
    }
}

/// Letter case, punctuation and plurals do not matter, nor does the word "class".
fn folded(text: &str) -> String {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|&word| word != "class");
    words.map(|word| word.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(word)).collect()
}

fn find_word(words: &[(&'static str, &'static str)], typed: &str) -> Result<&'static str, String> {
    let wanted = folded(typed);
    let matching = |test: &dyn Fn(String) -> bool| -> Vec<&'static str> {
        let found = words.iter().filter(|(word, meaning)| {
            test(folded(word)) || !meaning.is_empty() && test(folded(meaning))
        });
        found.map(|&(word, _)| word).collect()
    };
    // A hint that was typed out whole has the meaning after the word.
    let whole = words.iter().find(|(word, meaning)| folded(word) + &folded(meaning) == wanted);
    let exact =
        matching(&|known| known == wanted).first().copied().or(whole.map(|&(word, _)| word));
    let all: Vec<_> = words.iter().map(|&(word, _)| word).collect();
    match (exact, &matching(&|known| wanted.len() >= 4 && known.starts_with(&wanted))[..]) {
        (Some(word), _) | (None, &[word]) => Ok(word),
        (None, []) => match nearest(typed, all.iter().copied())
            .filter(|_| all.len() > 9 && wanted.len() > 3)
        {
            Some(word) => Err(format!("did you mean {word}?")),
            None => Err(format!("use {}", any_of(&all))),
        },
        (None, several) => Err(format!("use {}", any_of(several))),
    }
}

/// `6,5,5`, `6 5 5` or `655`.
fn faces(typed: &str) -> Result<Vec<Die>, String> {
    const MOST: usize = 250;
    let parts: Vec<&str> =
        typed.split([',', ' ', ';', '/']).filter(|part| !part.is_empty()).collect();
    let die = |face: &str| face.parse::<u8>().ok().and_then(|pips| Die::try_from(pips).ok());
    let refusal = |face: &str| format!("a die shows 1 to 6, not {}", quoted(face));
    let faces: Vec<Die> = match parts[..] {
        [] => return Err("rolled needs the faces thrown, such as 6,5,2".into()),
        [run] => run
            .split_inclusive(|_| true)
            .map(die)
            .collect::<Option<_>>()
            .ok_or_else(|| refusal(run))?,
        _ => parts
            .iter()
            .map(|face| die(face).ok_or_else(|| refusal(face)))
            .collect::<Result<_, _>>()?,
    };
    if faces.len() > MOST {
        Err(format!("too many dice: no test throws more than {MOST}"))
    } else {
        Ok(faces)
    }
}

pub struct Tick;

impl Kind for Tick {
    fn shape(&self) -> Shape {
        Shape::Tick
    }
}

impl Read for Tick {
    type Value = bool;

    fn read(&self, checked: &str) -> Option<bool> {
        checked.parse().ok()
    }
}

pub struct Number<T> {
    least: T,
    most: T,
    offered: T,
}

impl<T: Copy + Sync + Into<i32>> Kind for Number<T> {
    fn shape(&self) -> Shape {
        Shape::Number {
            least: self.least.into(),
            most: self.most.into(),
            offered: self.offered.into(),
        }
    }
}

impl<T: FromStr> Read for Number<T> {
    type Value = T;

    fn read(&self, checked: &str) -> Option<T> {
        checked.parse().ok()
    }
}

type Describe<T> = fn(T) -> (&'static str, &'static str);

pub struct Words<T: 'static> {
    all: &'static [T],
    describe: Describe<T>,
}

impl<T: Copy + Sync> Kind for Words<T> {
    fn shape(&self) -> Shape {
        Shape::Words(self.all.iter().copied().map(self.describe).collect())
    }
}

impl<T: Copy> Read for Words<T> {
    type Value = T;

    fn read(&self, checked: &str) -> Option<T> {
        self.all.iter().copied().find(|&value| (self.describe)(value).0 == checked)
    }
}

pub struct Text {
    longest: usize,
}

impl Kind for Text {
    fn shape(&self) -> Shape {
        Shape::Text { longest: self.longest }
    }
}

impl Read for Text {
    type Value = String;

    fn read(&self, checked: &str) -> Option<String> {
        Some(checked.trim().to_owned()).filter(|text| !text.is_empty())
    }
}

pub struct Faces;

impl Kind for Faces {
    fn shape(&self) -> Shape {
        Shape::Faces
    }
}

impl Read for Faces {
    type Value = Vec<Die>;

    fn read(&self, checked: &str) -> Option<Vec<Die>> {
        faces(checked).ok()
    }
}

pub struct UnitName;

impl Kind for UnitName {
    fn shape(&self) -> Shape {
        Shape::Unit
    }
}

pub struct ArmyName;

impl Kind for ArmyName {
    fn shape(&self) -> Shape {
        Shape::Army
    }
}

impl<K: ?Sized> fmt::Display for Field<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
