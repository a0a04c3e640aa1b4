//! Comments, whose markers (`#`, `//`, `--`, `(*`) are terminals in some grammars.

use crate::import::read::cursor::line_length;
use std::collections::HashSet;

/// How many characters after a marker are looked at to tell prose from grammar.
const SAMPLE_LENGTH: usize = 80;

pub struct Comments<'a> {
    text: &'a str,
    /// Each kind of block comment, with the place of its last closer: none can open after that.
    blocks: [(&'static str, &'static str, Option<usize>); 2],
    /// The words that could be names of rules, which are not known yet.
    first_words: HashSet<&'a str>,
}

impl<'a> Comments<'a> {
    pub fn new(text: &'a str) -> Self {
        let first_word = |line| words(line).find(|word| !word.starts_with(char::is_numeric));
        Self {
            text,
            blocks: [("/*", "*/"), ("(*", "*)")].map(|(open, close)| (open, close, text.rfind(close))),
            first_words: (text.lines())
                .filter(|line| !line.trim_start().starts_with(['#', '/', '-', '%', '|']))
                .filter_map(first_word)
                .collect(),
        }
    }

    /// Whether some line could be the rule for `word`.
    pub fn may_name_rule(&self, word: &str) -> bool {
        self.first_words.contains(word)
    }

    /// The length of the block comment or W3C constraint at `at`.
    pub fn block(&self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        if let Some(inside) = rest.strip_prefix('[').map(str::trim_start)
            && ["WFC:", "VC:", "wfc:", "vc:"].iter().any(|tag| inside.starts_with(tag))
        {
            return Some(rest.find(']').map_or(rest.len(), |end| end + 1));
        }
        self.blocks.iter().find_map(|&(open, close, last_close)| {
            let inside = rest.strip_prefix(open)?;
            // `(* | /)` is a choice of operators.
            let is_grammar = open == "(*" && inside.trim_start().starts_with(['|', ')']);
            if is_grammar || last_close? < at + open.len() {
                return None;
            }
            Some(open.len() + inside.find(close)? + close.len())
        })
    }

    /// The length of the comment at `at`, which is the first thing on its line.
    pub fn whole_line(&self, at: usize, indent: usize) -> Option<usize> {
        let rest = &self.text[at..];
        // A `;` may also end the rule on the line before.
        let is_semicolon_comment = indent == 0
            && rest.starts_with(';')
            && rest.trim_start_matches([';', ' ']).starts_with(char::is_alphabetic);
        let is_comment = marker(rest).is_some() || rest.starts_with('%') || is_semicolon_comment;
        is_comment.then(|| line_length(rest))
    }

    /// The marker and length of the comment at `at`, which follows grammar on its line.
    /// Where terminals are bare, only prose makes it one: `E // T` is a division.
    pub fn trailing(&self, at: usize, quotes_seen: bool) -> Option<(&'static str, usize)> {
        let rest = &self.text[at..];
        let marker = marker(rest)?;
        let is_set_apart = self.text[..at].ends_with([' ', '\t', ';']);
        let is_comment = quotes_seen || (is_set_apart && self.is_prose(&rest[marker.len()..]));
        is_comment.then(|| (marker, line_length(rest)))
    }

    pub fn is_prose(&self, rest: &str) -> bool {
        let sample: String = (rest.chars().take(SAMPLE_LENGTH)).take_while(|c| !matches!(c, '|' | '\n')).collect();
        words(&sample).any(|word| word.chars().count() > 1 && !self.may_name_rule(word))
    }
}

fn marker(rest: &str) -> Option<&'static str> {
    let marker = ["//", "#", "--"].into_iter().find(|marker| rest.starts_with(marker));
    marker.filter(|_| !rest.starts_with("-->"))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}
