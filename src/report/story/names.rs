//! The grammar of names that users chose. Where a name is not understood, it is left as it is.

/// The words that troops and groups are named by, which lose their capital inside a sentence.
const COMMON: &str = "allied allies archers armoured artillery auxiliaries auxiliary barons \
    ballista bolt-shooters bowmen camel camels cataphracts cavalry center centre chariots \
    crossbowmen elephants equites falxmen foot front guard guards heavy hoplites horse horsemen \
    household infantry javelinmen knights lancers left legion legionaries legions levies levy light \
    longbowmen medium mercenaries militia noble nobles peltasts phalangites phalanx picked pikemen \
    pikes pony rearguard reserve riders right royal schiltron scorpions scouts scythed skirmishers \
    slingers spearmen swordsmen triarii tribesmen vanguard velites veterans wagons war warband \
    warriors wing wings young youths";

const OFFICES: &str = "captain chief chieftain commander consul general king leader legate \
    prefect sub-general tribune";

const ADJECTIVES: [(&str, &str); 14] = [
    ("Arabs", "Arab"),
    ("Britons", "British"),
    ("Byzantines", "Byzantine"),
    ("Celts", "Celtic"),
    ("Franks", "Frankish"),
    ("Gauls", "Gallic"),
    ("Goths", "Gothic"),
    ("Greeks", "Greek"),
    ("Huns", "Hunnic"),
    ("Pontics", "Pontic"),
    ("Saxons", "Saxon"),
    ("Scots", "Scottish"),
    ("Seleucids", "Seleucid"),
    ("Vikings", "Viking"),
];

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|it| it.eq_ignore_ascii_case(word))
}

fn ends(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.ends_with(ending))
}

/// "English" is its own plural and its own adjective.
fn is_invariable(name: &str) -> bool {
    ends(name, &["ish", "ese", "French", "Welsh", "Dutch", "Swiss", "Norse"])
}

/// "Romans" and "Iceni" are peoples; "Rome", "Pyrrhus" and "Hannibal's veterans" take no article.
fn is_a_people(name: &str) -> bool {
    let is_plural = ends(name, &["s", "i", "ae", "men"]) && !ends(name, &["us", "ss", "is", "os"]);
    (is_plural || is_invariable(name)) && !name.contains(['\'', '’'])
}

/// "Hannibal's veterans".
pub fn has_an_owner(name: &str) -> bool {
    name.contains("'s ") || name.contains("’s ")
}

pub fn with_article(name: &str) -> String {
    match name.strip_prefix("The ").or(name.strip_prefix("the ")) {
        None if has_an_owner(name) && !name.starts_with("King's") => name.to_owned(),
        bare => format!("the {}", bare.unwrap_or(name)),
    }
}

/// "the Romans", "Rome".
pub fn army(name: &str) -> String {
    if is_a_people(name) || name.starts_with("The ") { with_article(name) } else { name.to_owned() }
}

/// "Roman", "Gallic".
pub fn adjective(army: &str) -> Option<&str> {
    let irregular = ADJECTIVES.iter().find(|it| it.0 == army).map(|it| it.1);
    let regular = army.strip_suffix('s').filter(|it| it.ends_with("an"));
    let found = irregular.or(regular).or(is_invariable(army).then_some(army));
    found.filter(|it| !has_an_owner(it) && !it.starts_with("The "))
}

/// "the Romans'", "Crassus's".
pub fn possessive(name: &str) -> String {
    format!("{name}{}", if is_a_people(name) && name.ends_with('s') { "'" } else { "'s" })
}

/// "Horse archers" in lower case. `None` for "Numidians".
pub fn common(name: &str) -> Option<String> {
    is_among(COMMON, name.split(' ').next()?).then(|| name.to_lowercase())
}

/// "Prefect of the left" and "General", but not "King Porus".
pub fn is_an_office(name: &str) -> bool {
    let mut words = name.split(' ').filter(|word| word.starts_with(char::is_uppercase));
    name.contains(" of ") && is_among(OFFICES, name.split(' ').next().unwrap_or_default())
        || name.split(' ').any(|word| is_among(OFFICES, word)) && words.nth(1).is_none()
}

/// "Labienus", "the prefect of the left".
pub fn general(name: &str) -> String {
    match name.split_inclusive(' ').next() {
        Some(first) if is_an_office(name) => {
            with_article(&(first.to_lowercase() + &name[first.len()..]))
        }
        _ => name.to_owned(),
    }
}

/// "Beacon Hill", "the River Trebia". `None` for a signpost, such as "To Pharsalus".
pub fn place(name: &str) -> Option<String> {
    let takes_article = name.starts_with("The ")
        || name.starts_with("River ")
        || ends(name, &[" camp", " Sea", " Grove", "ings"]);
    let name = if takes_article { with_article(name) } else { name.to_owned() };
    (!name.starts_with("To ")).then_some(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_take_the_forms_that_english_gives_them() {
        let armies = ["Romans", "English", "Iceni", "Rome", "Pyrrhus", "Caesar's men", "The Horde"];
        assert_eq!(
            armies.map(army).join(", "),
            "the Romans, the English, the Iceni, Rome, Pyrrhus, Caesar's men, the Horde"
        );
        assert_eq!(armies.map(adjective)[..4], [Some("Roman"), Some("English"), None, None]);
        assert_eq!(["the Gauls", "Crassus"].map(possessive), ["the Gauls'", "Crassus's"]);
        assert_eq!(["Horse archers", "Moors"].map(common), [Some("horse archers".into()), None]);
        assert_eq!(
            ["Legate of the Ninth", "Senior tribune", "King Porus", "Mago"].map(general),
            ["the legate of the Ninth", "the senior tribune", "King Porus", "Mago"]
        );
        assert_eq!(
            ["The downs", "Hannibal's camp", "To Pharsalus"].map(place),
            [Some("the downs".into()), Some("Hannibal's camp".into()), None]
        );
    }
}
