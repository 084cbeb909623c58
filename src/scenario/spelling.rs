//! Matching the words that a person typed, and quoting them back.

/// Longer than any name that is matched.
const LONGEST: usize = 40;

/// Whether two words are the same but for letter case, spaces, hyphens and underscores.
pub fn same(a: &str, b: &str) -> bool {
    folded(a).eq(folded(b))
}

fn folded(word: &str) -> impl Iterator<Item = char> {
    let plain = |c| match c {
        '’' | '‘' => '\'',
        // Upper case has only one sigma.
        'ς' => 'σ',
        _ => c,
    };
    word.chars().filter(|c| !matches!(c, ' ' | '-' | '_')).flat_map(char::to_lowercase).map(plain)
}

/// The known word that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = folded(typed).take(LONGEST).collect();
    let slips = |word: &str| {
        let word: String = folded(word).collect();
        let length = word.chars().count().min(typed.chars().count());
        let slips = strsim::osa_distance(&typed, &word);
        let is_part = length >= 3 && (word.contains(&typed) || typed.contains(&word));
        (slips <= (length + 1) / 3 || is_part).then_some(slips)
    };
    let near = known.into_iter().filter_map(|word| Some((slips(word)?, word)));
    near.min_by_key(|&(slips, _)| slips).map(|(_, word)| word)
}

/// The nearest known word as a question, or else all of them.
pub fn suggest(typed: &str, known: &[&str]) -> String {
    match nearest(typed, known.iter().copied()) {
        Some(word) => format!("Did you mean {}?", quoted(word)),
        None => format!("Use {}.", any_of(known)),
    }
}

/// `a, b or c`
pub fn any_of(words: &[&str]) -> String {
    const MOST: usize = 16;
    match words {
        [] => String::new(),
        [only] => (*only).to_owned(),
        _ if words.len() > MOST => format!("{}…", words[..MOST].join(", ")),
        [rest @ .., last] => format!("{} or {last}", rest.join(", ")),
    }
}

/// A user's text in quotes, cut short and kept to one line.
pub fn quoted(text: &str) -> String {
    let mut shown: String = text
        .chars()
        .take(LONGEST)
        .map(|c| if is_unprintable(c) { '\u{fffd}' } else { c })
        .collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    format!("\"{shown}\"")
}

/// Control characters, and those that turn the text after them around.
pub fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}
