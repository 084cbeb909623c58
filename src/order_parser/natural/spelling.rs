//! When a typed word is a known one.

/// Whether `typed` is `known` or another form of it: "charges", "charging".
pub fn is_form_of(typed: &str, known: &str) -> bool {
    let stem = known.strip_suffix('e').unwrap_or(known);
    typed == known
        || known.len() > 2
            && (matches!(typed.strip_prefix(known), Some("s" | "es"))
                || typed.strip_prefix(stem) == Some("ing"))
}

/// A word of a name in the one form that its singular and plural share.
pub fn singular(word: &str) -> String {
    let endings = [("ies", "y"), ("men", "man"), ("ss", "ss"), ("s", ""), ("centre", "center")];
    let changed = endings.into_iter().find_map(|(plural, singular)| {
        Some(format!("{}{singular}", word.strip_suffix(plural)?)).filter(|it| it.len() > 2)
    });
    changed.unwrap_or_else(|| word.to_owned())
}

/// How many slips of the thumb turn `known` into `typed`, if they are few enough to correct.
pub fn slips(typed: &str, known: &str) -> Option<usize> {
    let most = if typed.len() > 5 { 2 } else { 1 };
    if typed.len() < 3 || known.len() < 3 || typed.len().abs_diff(known.len()) > most {
        return None;
    }
    Some(strsim::damerau_levenshtein(typed, known)).filter(|&slips| slips <= most)
}

/// The same for a word of a name, which may be cut short: "longbows" for "longbowmen".
pub fn name_slips(typed: &str, known: &str) -> Option<usize> {
    let (short, whole) = (singular(typed), singular(known));
    if short == whole {
        Some(0)
    } else if short.len() > 2 && whole.starts_with(&short)
        || short.strip_suffix("man") == Some(known)
    {
        Some(1)
    } else {
        // "Spaniards" for "Spanish".
        let has_stem = typed.get(..5).is_some_and(|stem| known.starts_with(stem));
        [slips(typed, known), slips(&short, &whole), has_stem.then_some(3)]
            .into_iter()
            .flatten()
            .min()
    }
}
