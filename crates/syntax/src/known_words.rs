//! The order in which the tables of words are tried.

use crate::token::Kind;
use crate::{entries, keywords, prose};

/// The token for the known words that `text` starts with, and their length in bytes.
pub(crate) fn known_words(text: &str) -> Option<(Kind, usize)> {
    if let Some((entry, length)) = entries::entry(text) {
        return Some((Kind::Entry(entry.into()), length));
    }
    if let Some((entry, length)) = entries::of_entry(text) {
        return Some((Kind::OfEntry(entry.into()), length));
    }
    if let Some((offset, length)) = prose::offset(text) {
        return Some((Kind::Offset(offset), length));
    }
    if let Some((keyword, length)) = keywords::keyword(text) {
        return Some((Kind::Keyword(keyword), length));
    }
    let (phrase, length) = prose::phrase(text)?;
    Some((Kind::Prose(phrase), length))
}
