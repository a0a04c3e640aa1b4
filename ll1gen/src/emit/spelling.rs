//! How the names and literals of a spec are spelled in Rust.

use super::twins::{Twins, is_greek_or_cyrillic};
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};

/// Those of every edition, the reserved ones included.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern false \
    final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self Self static struct \
    super trait true try type typeof unsafe unsized use virtual where while yield";

#[rustfmt::skip]
const PUNCTUATION: [(char, &str); 36] = [
    ('(', "LParen"), (')', "RParen"), ('[', "LBracket"), (']', "RBracket"), ('{', "LBrace"), ('}', "RBrace"),
    (',', "Comma"), (';', "Semicolon"), (':', "Colon"), ('.', "Dot"), ('+', "Plus"), ('-', "Minus"), ('*', "Star"),
    ('/', "Slash"), ('%', "Percent"), ('^', "Caret"), ('=', "Eq"), ('<', "Lt"), ('>', "Gt"), ('!', "Bang"),
    ('?', "Question"), ('&', "Amp"), ('|', "Pipe"), ('~', "Tilde"), ('@', "At"), ('#', "Hash"), ('$', "Dollar"),
    ('\\', "Backslash"), ('\'', "Apostrophe"), ('"', "Quote"), ('`', "Backtick"), ('_', "Underscore"),
    (' ', "Space"), ('\t', "Tab"), ('\n', "Newline"), ('\r', "Return"),
];

/// A literal's name is cut after this many words.
const MOST_WORDS: usize = 12;

/// A name as words in lower case.
#[derive(Clone, Debug, Default)]
pub struct Words(Vec<String>);

impl Words {
    /// Splits at underscores and changes of case. Each prime is a word.
    pub fn of_name(name: &str, twins: &Twins) -> Self {
        let chars: Vec<char> = name.chars().collect();
        let is_foreign_word = twins.can_keep(name);
        let mut words = vec![String::new()];
        for (index, &c) in chars.iter().enumerate() {
            let is_kept =
                c.is_ascii_alphanumeric() || is_plain_letter(c) || (is_foreign_word && is_greek_or_cyrillic(c));
            let before = chars[index.saturating_sub(1)];
            let ends_capitals = chars.get(index + 1).is_some_and(|next| next.is_lowercase());
            match c {
                '_' => words.push(String::new()),
                '\'' => words.extend(["prime".to_owned(), String::new()]),
                _ if !is_kept => words.extend([format!("u{:04x}", c as u32), String::new()]),
                _ if c.is_uppercase() && (!before.is_uppercase() || ends_capitals) => {
                    words.push(c.to_lowercase().collect())
                }
                _ => words.last_mut().into_iter().for_each(|word| word.extend(c.to_lowercase())),
            }
        }
        words.retain(|word| !word.is_empty());
        if words.first().is_none_or(|first| first.starts_with(|c: char| c.is_ascii_digit())) {
            words.insert(0, "n".to_owned());
        }
        Words(words)
    }

    /// For a private name, where a rule may have arguments or a restriction: `e[-record]` is `e without record`.
    pub fn of_rule(name: &str, twins: &Twins) -> Self {
        let Some(at) = name.find(['<', '[']) else { return Words::of_name(name, twins) };
        let rest = name[at..].replacen("[-", "_without_", 1).replace(|c: char| !c.is_alphanumeric(), "_");
        let mut words = Words::of_name(&format!("{}{rest}", &name[..at]), twins);
        words.0.truncate(MOST_WORDS);
        words
    }

    /// `'let'` is `kw let`, and `'+='` is `plus eq`.
    pub fn of_literal(text: &str, is_keyword: bool, twins: &Twins) -> Self {
        let mut name = String::from(if is_keyword { "kw_" } else { "" });
        for c in text.chars() {
            match PUNCTUATION.iter().find(|(mark, _)| *mark == c && !is_keyword) {
                Some((_, word)) => name.extend(["_", word, "_"]),
                None => name.push(c),
            }
        }
        let mut words = Words::of_name(&name, twins);
        words.0.truncate(MOST_WORDS);
        words
    }

    pub fn then(mut self, more: &Words) -> Self {
        self.0.extend_from_slice(&more.0);
        self
    }

    pub fn pascal(&self) -> String {
        let capitalized = |word: &String| {
            let mut chars = word.chars();
            chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect::<String>()
        };
        self.0.iter().map(capitalized).collect()
    }

    pub fn snake(&self) -> String {
        self.0.join("_")
    }
}

/// Letters that rustc takes in a name without a warning: Latin-1, kana, Han and Hangul.
fn is_plain_letter(c: char) -> bool {
    matches!(c, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | 'ー' | '一'..='\u{9fa5}' | '가'..='힣')
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The names that are taken in one Rust namespace.
#[derive(Default)]
pub struct Scope {
    built_in: &'static [&'static str],
    taken: HashSet<String>,
    /// The last number that each name was given.
    numbers: HashMap<String, usize>,
}

impl Scope {
    pub fn with_built_in(built_in: &'static [&'static str]) -> Self {
        Scope { built_in, ..Scope::default() }
    }

    /// `name`, with a `_` if it is a keyword or built in.
    pub fn escaped(&self, name: &str) -> String {
        let is_reserved = self.built_in.contains(&name) || KEYWORDS.split(' ').any(|keyword| keyword == name);
        if is_reserved { format!("{name}_") } else { name.to_owned() }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&self.escaped(name))
    }

    /// Takes `name`, with a number after it if it is taken already.
    pub fn take(&mut self, name: &str) -> Ident {
        let mut free = self.escaped(name);
        while !self.taken.insert(free.clone()) {
            let number = self.numbers.entry(name.to_owned()).or_insert(1);
            *number += 1;
            free = format!("{}{number}", name.trim_end_matches('_'));
        }
        ident(&free)
    }
}
