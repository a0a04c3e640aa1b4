//! What an editor wants to know: about a spec, however half written, and about a text in a spec's language.
//!
//! Nothing here reads a file, prints, or knows a protocol. Places are byte offsets.

pub mod bless;
pub mod complete;
pub mod draft;
pub mod hover;
pub mod index;
pub mod language;
pub mod original;
pub mod recognise;
pub mod rename;
mod stand_ins;
mod statements;

/// What a piece of text is, for highlighting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Name(index::Kind),
    Variable,
    Keyword,
    Operator,
    String,
    Number,
    Regex,
    Comment,
}

/// Where the word begins that `text` ends in.
fn word_start(text: &str) -> usize {
    text.trim_end_matches(is_word_character).len()
}

fn is_word_character(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}
