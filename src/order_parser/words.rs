//! The words of an order, and the nearest to one that is misspelt.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Forward,
    Back,
    Sideways,
    Left,
    Right,
    Move,
    To,
    Face,
    Turn,
    Charge,
    Fire,
    Fight,
    Rally,
    Opportunity,
    Join,
    Detach,
}

/// The first spelling of each is the one that we suggest.
const KEYWORDS: [(Keyword, &[&str]); 16] = [
    (Keyword::Forward, &["forward", "forwards", "advance", "ahead", "fwd"]),
    (Keyword::Back, &["back", "backward", "backwards", "retire", "withdraw"]),
    (Keyword::Sideways, &["sideways", "sidestep"]),
    (Keyword::Left, &["left"]),
    (Keyword::Right, &["right"]),
    (Keyword::Move, &["move", "go", "march", "ride"]),
    (Keyword::To, &["to", "goto"]),
    (Keyword::Face, &["face", "facing"]),
    (Keyword::Turn, &["turn", "wheel"]),
    (Keyword::Charge, &["charge", "attack"]),
    (Keyword::Fire, &["fire", "shoot"]),
    (Keyword::Fight, &["fight", "melee"]),
    (Keyword::Rally, &["rally", "recover"]),
    (Keyword::Opportunity, &["opportunity", "opp"]),
    (Keyword::Join, &["join", "attach"]),
    (Keyword::Detach, &["detach"]),
];

pub fn keyword(word: &str) -> Option<Keyword> {
    // "L1 charges W2" is as clear as "L1 charge W2".
    let find = |word: &str| KEYWORDS.iter().find(|(_, spellings)| spellings.contains(&word));
    find(word).or_else(|| find(word.strip_suffix('s')?)).map(|&(keyword, _)| keyword)
}

pub fn spellings() -> impl Iterator<Item = String> {
    KEYWORDS.iter().flat_map(|(_, spellings)| *spellings).map(|&word| word.to_owned())
}

/// The candidate that `word` is a slip of the thumb away from, or the start of.
pub fn nearest(word: &str, candidates: impl Iterator<Item = String>) -> Option<String> {
    let most_slips = 1 + usize::from(word.len() > 4);
    let slips = |candidate: &String| match candidate.to_lowercase() {
        lower if word.len() > 2 && lower.starts_with(word) => 1,
        lower => strsim::damerau_levenshtein(word, &lower),
    };
    let same_start =
        |candidate: &String| candidate.to_lowercase().chars().next() == word.chars().next();
    candidates.filter(|it| slips(it) <= most_slips).min_by_key(|it| (slips(it), !same_start(it)))
}

/// Lower-case words, with `;`, `,` and `-` as words of their own.
pub fn split(text: &str) -> Vec<String> {
    let mut spaced = String::with_capacity(text.len());
    let mut in_note = false;
    for c in text.chars().flat_map(char::to_lowercase) {
        match c {
            // A hint that was picked and typed on from brings its odds along, in brackets.
            '(' | ')' => {
                in_note = c == '(';
                spaced.push(' ');
            }
            _ if in_note && c != ';' => {}
            ';' | '\n' | '.' | '!' | '；' => {
                in_note = false;
                spaced.push_str(" ; ");
            }
            ',' | '&' | '+' | '，' => spaced.push_str(" , "),
            // Phones turn a hyphen into any of these.
            '-' | '‐' | '‑' | '–' | '—' | '−' => spaced.push_str(" - "),
            ':' | '`' | '"' | '\'' | '“' | '”' | '‘' | '’' | '\u{200b}' | '\u{feff}' => {
                spaced.push(' ')
            }
            _ => spaced.push(c),
        }
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}
