//! The words that may stand around a formula. `docs/input.md` lists the same ones.
//!
//! Each phrase is recognized here, and has its place in the grammar. No other word is passed over.

use crate::error::Error;

/// What a label says the text is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// The ordinary generating function, as after `G.f.:`.
    Series,
    /// The terms, as after `Recurrence:`.
    Sequence,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phrase {
    /// Stands before everything else.
    Label(Option<Topic>),
    /// Names a series that is not the ordinary generating function. It is always refused.
    OtherSeries,
    /// Stands between the name of the series and its equation.
    Satisfies,
    /// Announces a continued fraction. It is always refused.
    ContinuedFraction,
    /// Stands for `=` in a sentence.
    Is,
    /// Joins two statements.
    And,
    /// Joins two statements, of which the later is auxiliary.
    Where,
    /// Comes before a range.
    For,
    /// Comes between a formula and its variable.
    InPowersOf,
    /// Says that a formula is not proved. It stands among the labels, or after everything else.
    Hedge,
    /// Stands after everything else.
    Signature,
}

const NEUTRAL: Phrase = Phrase::Label(None);
const SERIES: Phrase = Phrase::Label(Some(Topic::Series));
const SEQUENCE: Phrase = Phrase::Label(Some(Topic::Sequence));

/// The fixed phrases, in small letters. A space stands for any white space, and `#` for a number.
/// Where one starts another, the longer comes first.
const PHRASES: &[(&str, Phrase)] = &[
    ("conjecture", NEUTRAL),
    ("conjectured", NEUTRAL),
    ("conjectural", NEUTRAL),
    ("conj.", NEUTRAL),
    ("(conjecture)", Phrase::Hedge),
    ("(conjectured)", Phrase::Hedge),
    ("(empirical)", Phrase::Hedge),
    ("empirical", NEUTRAL),
    ("(start)", NEUTRAL),
    ("%f a#", NEUTRAL),
    ("%n a#", NEUTRAL),
    ("%c a#", NEUTRAL),
    ("g.f.", SERIES),
    ("o.g.f.", SERIES),
    ("the g.f.", SERIES),
    ("the o.g.f.", SERIES),
    ("g.f", SERIES),
    ("o.g.f", SERIES),
    ("the ordinary generating function", SERIES),
    ("ordinary generating function", SERIES),
    ("generating function", SERIES),
    ("the generating function", SERIES),
    ("expansion of", SERIES),
    ("in powers of", Phrase::InPowersOf),
    ("d-finite with recurrence", SEQUENCE),
    ("d-finite", NEUTRAL),
    ("p-recursive", SEQUENCE),
    ("recurrence (of order #)", SEQUENCE),
    ("recurrence", SEQUENCE),
    ("e.g.f", Phrase::OtherSeries),
    ("egf", Phrase::OtherSeries),
    ("the e.g.f", Phrase::OtherSeries),
    ("exponential", Phrase::OtherSeries),
    ("the exponential", Phrase::OtherSeries),
    ("l.g.f", Phrase::OtherSeries),
    ("d.g.f", Phrase::OtherSeries),
    ("dirichlet", Phrase::OtherSeries),
    ("satisfies the equation", Phrase::Satisfies),
    ("satisfies the functional equation", Phrase::Satisfies),
    ("satisfies the algebraic equation", Phrase::Satisfies),
    ("satisfies the differential equation", Phrase::Satisfies),
    ("satisfies the quadratic equation", Phrase::Satisfies),
    ("satisfies the cubic equation", Phrase::Satisfies),
    ("satisfies the quartic equation", Phrase::Satisfies),
    ("satisfies the polynomial equation", Phrase::Satisfies),
    ("satisfies the relation", Phrase::Satisfies),
    ("satisfies the identity", Phrase::Satisfies),
    ("satisfies the recurrence", Phrase::Satisfies),
    ("satisfies", Phrase::Satisfies),
    ("satisfying", Phrase::Satisfies),
    ("such that", Phrase::Satisfies),
    ("solves", Phrase::Satisfies),
    ("is the solution of", Phrase::Satisfies),
    ("is the solution to", Phrase::Satisfies),
    ("is a solution of", Phrase::Satisfies),
    ("is a solution to", Phrase::Satisfies),
    ("is a root of", Phrase::Satisfies),
    ("is the root of", Phrase::Satisfies),
    ("is defined by", Phrase::Satisfies),
    ("continued fraction", Phrase::ContinuedFraction),
    ("is given by", Phrase::Is),
    ("is equal to", Phrase::Is),
    ("equals", Phrase::Is),
    ("denotes", Phrase::Is),
    ("being", Phrase::Is),
    // Without a space after it, this can be the product of i and s.
    ("is ", Phrase::Is),
    ("and", Phrase::And),
    ("with", Phrase::And),
    ("where", Phrase::Where),
    ("for all", Phrase::For),
    ("for", Phrase::For),
    ("when", Phrase::For),
    // Without a space after it, this can be the product of i and f.
    ("if ", Phrase::For),
    ("(end)", Phrase::Signature),
];

/// The words that can open a signature in square brackets.
const CREDITS: [&str; 4] = ["from ", "corrected by ", "edited by ", "simplified by "];
/// The words that can stand after a name, in the place of a date.
const THESES: [&str; 2] = [" in his # dissertation", " in her # dissertation"];
const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];
/// The words of a person's name that need no capital.
const PARTICLES: [&str; 13] = [
    "and", "da", "de", "del", "den", "der", "di", "dos", "du", "la", "le", "van", "von",
];
/// The names in a signature have at most this many characters.
const MAX_NAMES_LENGTH: usize = 120;

/// The phrase that `text` starts with, and its length in bytes.
pub(crate) fn phrase(text: &str) -> Option<(Phrase, usize)> {
    let length = |rest: &str| text.len() - rest.len();
    for &(pattern, phrase) in PHRASES {
        if let Some(rest) = after_pattern(text, pattern) {
            return Some((phrase, length(rest)));
        }
    }
    if let Some(rest) = after_pattern(text, "from ").and_then(after_attribution) {
        return Some((NEUTRAL, length(rest)));
    }
    after_signature(text).map(|rest| (Phrase::Signature, length(rest)))
}

/// The number in the `(for offset 1)` that `text` starts with, and the length of that in bytes.
pub(crate) fn offset(text: &str) -> Option<(u32, usize)> {
    let bracketed = text.strip_prefix('(');
    let words = bracketed.unwrap_or(text);
    let mut openings = ["for offset ", "with offset ", "offset "].into_iter();
    let number = openings.find_map(|opening| after_pattern(words, opening))?;
    let mut rest = after_pattern(number, "#")?;
    let offset = number[..number.len() - rest.len()].parse().ok()?;
    // Without its bracket or a colon, the number could be the start of the formula.
    rest = rest.strip_prefix(if bracketed.is_some() { ')' } else { ':' })?;
    Some((offset, text.len() - rest.len()))
}

/// The refusal of a continued fraction that does not end.
pub(crate) fn continued_fraction(at: usize) -> Error {
    let message = "a continued fraction with dots is not read, as dots do not say how it goes on: \
                   give its equation, as in A = 1/(1 - x*A)";
    Error::new(at, message)
}

/// What follows the pattern at the start of the text. A pattern does not end inside a word.
pub(crate) fn after_pattern<'a>(text: &'a str, pattern: &str) -> Option<&'a str> {
    let mut rest = text;
    for wanted in pattern.chars() {
        let next = match wanted {
            ' ' => rest.trim_start(),
            '#' => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
            _ => rest.strip_prefix(|c: char| c.to_ascii_lowercase() == wanted)?,
        };
        if next.len() == rest.len() {
            return None;
        }
        rest = next;
    }
    let inside_word =
        pattern.ends_with(char::is_alphabetic) && rest.starts_with(char::is_alphabetic);
    (!inside_word).then_some(rest)
}

/// What follows `- NAME, DATE` or `[NAME, DATE]`.
fn after_signature(text: &str) -> Option<&str> {
    if let Some(inside) = text.strip_prefix('[') {
        let credited = CREDITS
            .iter()
            .find_map(|words| after_pattern(inside, words));
        let inside = credited.unwrap_or(inside);
        return after_attribution(inside)?.strip_prefix(']');
    }
    after_attribution(text.strip_prefix(['-', '–', '—'])?.strip_prefix(' ')?)
}

/// What follows the names in a signature, with their date or their source.
fn after_attribution(text: &str) -> Option<&str> {
    if !text.starts_with(|c: char| c == '_' || c.is_uppercase()) {
        return None;
    }
    after_dated_names(text)
        .or_else(|| after_thesis(text))
        .or_else(|| after_marked_name(text))
}

/// What follows `NAME in his 1992 dissertation`.
fn after_thesis(text: &str) -> Option<&str> {
    let start = &text[..text.floor_char_boundary(MAX_NAMES_LENGTH)];
    let (name, source) = text.split_at(start.find(" in ")?);
    let mut rests = THESES
        .iter()
        .filter_map(|words| after_pattern(source, words));
    rests.next().filter(|_| is_person(name))
}

/// What follows `_NAME_`. With no date, the words must look like a name even between underscores.
fn after_marked_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('_')?;
    let end = inside[..inside.floor_char_boundary(MAX_NAMES_LENGTH)].find('_')?;
    is_person(&inside[..end]).then(|| &inside[end + 1..])
}

/// What follows `NAME, Jan 01 2001`.
fn after_dated_names(text: &str) -> Option<&str> {
    let mut characters = text.char_indices().take(MAX_NAMES_LENGTH);
    let (comma, _) = characters.find(|&(_, c)| c == ',')?;
    let mut names = text[..comma].split(" and ").map(without_address);
    if !names.all(is_person) {
        return None;
    }
    let date = text[comma + 1..].trim_start();
    let day = MONTHS.iter().find_map(|month| date.strip_prefix(month))?;
    after_pattern(day, " # #")
}

/// The name without the `(name(AT)example.org)` that older signatures have after it.
fn without_address(name: &str) -> &str {
    match name.split_once(" (") {
        Some((person, address))
            if address.contains("(AT)") && address.ends_with(')') && !address.contains(' ') =>
        {
            person
        }
        _ => name,
    }
}

/// Whether this is a name, and cannot be a formula. Between the OEIS's underscores any words will
/// do. Without them it takes two words or more with capitals, one of them a real word.
fn is_person(name: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphabetic() || ".'-".contains(c))
    };
    if let Some(inside) = name
        .strip_prefix('_')
        .and_then(|rest| rest.strip_suffix('_'))
    {
        return inside.split(' ').all(is_word);
    }
    let words: Vec<&str> = name.split(' ').collect();
    let is_proper = |word: &&str| word.starts_with(char::is_uppercase) || PARTICLES.contains(word);
    let is_long = |word: &&str| word.chars().filter(|c| c.is_lowercase()).count() >= 2;
    let hides_difference =
        |word: &&str| word.contains('-') && !word.split('-').all(|p| is_long(&p));
    words.len() >= 2
        && words.iter().all(|word| is_word(word) && is_proper(word))
        && words.iter().any(is_long)
        && !words.iter().any(hides_difference)
}
