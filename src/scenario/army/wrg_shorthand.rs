//! The shorthand of WRG's later editions, as in `20 Reg B HI HTW Sh`, put into the words of 1969.

use super::notes::{Notes, is_choice, is_letter};
use crate::scenario::spelling::same;

const SHIELDS: [&str; 3] = ["Sh", "SH", "Pa"];
const TRAININGS: [&str; 6] = ["regular", "reg", "irregular", "irreg", "irr", "barbarian"];

/// What means the same in both.
const WEAPONS: [(&str, &str); 11] = [
    ("HTW", "pilum"),
    ("P", "pike"),
    ("LTS", "long spear"),
    ("JLS", "javelin"),
    ("L", "kontos"),
    ("B", "bow"),
    ("CB", "crossbow"),
    ("S", "sling"),
    ("SS", "staff sling"),
    ("D", "dart"),
    ("SA", "sword"),
];

/// What 1969 does not have, and the nearest that it has.
const NEAREST: [(&str, &str); 15] = [
    ("2HCW", "axe"),
    ("2HCT", "axe"),
    ("1HCW", "axe"),
    ("IPW", "short spear"),
    ("LB", "composite bow"),
    ("LMI", "MI"),
    ("LHI", "HI"),
    ("EHI", "HI"),
    ("SHI", "HI"),
    ("EHC", "HC"),
    ("HK", "HC"),
    ("EHK", "SHC"),
    ("SHK", "SHC"),
    ("LCh", "Ch"),
    ("HCh", "Ch"),
];

fn meaning(table: &[(&str, &'static str)], word: &str) -> Option<&'static str> {
    table.iter().find(|(short, _)| *short == word).map(|&(_, words)| words)
}

/// `RegC` as two words.
fn part_training(word: &str) -> Vec<String> {
    let parted =
        word.split_at_checked(word.len().saturating_sub(1)).filter(|&(training, class)| {
            class.starts_with(char::is_uppercase)
                && is_letter(class)
                && TRAININGS.iter().any(|it| same(it, training))
        });
    parted.map_or_else(
        || vec![word.to_owned()],
        |(training, class)| vec![training.into(), class.into()],
    )
}

/// `weapons` is the cell under a heading of that name, where a letter is never a class.
pub fn expand(notes: &mut Notes, weapons: &str, is_type: impl Fn(&str) -> bool) {
    for phrase in &mut notes.phrases {
        *phrase = phrase.iter().flat_map(|word| part_training(word)).collect();
    }
    let words =
        Vec::from_iter(notes.words().map(|(phrase, at, word)| (phrase, at, word.to_owned())));
    let word = |index: usize| words.get(index).map_or("", |it| it.2.as_str());
    let is_a_type = |it: &str| is_type(it) || meaning(&NEAREST, it).is_some_and(&is_type);
    let kind = words.iter().position(|it| is_a_type(&it.2));
    let is_under_weapons = |index| weapons.split([' ', ',', '/', '+']).any(|it| it == word(index));
    let letters = Vec::from_iter((0..words.len()).filter(|&it| is_letter(word(it))));
    let is_armament =
        |index| meaning(&WEAPONS[..5], word(index)).is_some() || SHIELDS.contains(&word(index));
    // The class comes straight after the training, or else first. It is never the only letter
    // among weapons.
    let class = (letters
        .iter()
        .find(|&&it| it > 0 && TRAININGS.iter().any(|t| same(t, word(it - 1)))))
    .or(letters.first())
    .filter(|&&it| letters.len() > 1 || !(is_under_weapons(it) || it > 0 && is_armament(it - 1)));

    let (mut is_shorthand, mut has_shield) = (false, false);
    for (index, (phrase, at, short)) in words.iter().enumerate().rev() {
        let is_other_class = index > 1
            && is_letter(short)
            && is_choice(word(index - 1))
            && class == Some(&(index - 2));
        let is_in_name = short.len() == 1
            && kind.is_none_or(|kind| index < kind)
            && notes.phrases[*phrase].len() > 1;
        let full = if SHIELDS.contains(&short.as_str()) {
            has_shield = true;
            "shield"
        } else if let Some(nearest) = meaning(&NEAREST, short) {
            notes
                .warnings
                .push(format!("{short} is from a later edition, and was read as {nearest}"));
            is_shorthand |= !is_type(nearest);
            nearest
        } else if let Some(full) = meaning(&WEAPONS, short)
            .filter(|_| class != Some(&index) && !is_in_name && !is_other_class)
        {
            is_shorthand = true;
            full
        } else {
            continue;
        };
        let full = full.split(' ').filter(|it| !["shield", "sword"].contains(it));
        notes.phrases[*phrase].splice(*at..=*at, full.map(String::from));
    }
    // In this shorthand, troops with shields always say so.
    if is_shorthand && !has_shield && !words.iter().any(|it| it.2.to_lowercase().contains("shield"))
    {
        notes.phrases.push(vec!["shieldless".into()]);
    }
}
