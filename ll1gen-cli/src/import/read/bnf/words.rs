//! Decides what each word is: a rule, a terminal, nothing, or several single letters.

use std::collections::HashMap;

use super::Report;
use super::rules::{Rule, quotes_terminals};
use super::token::{Kind, Token, before, is_edge};

/// Terminals that textbooks spell out even where every other symbol is one letter.
const SPELLED_OUT: [&str; 12] =
    ["id", "num", "int", "if", "then", "else", "true", "false", "and", "or", "not", "number"];

/// The rules' names, in the order they are first defined.
pub struct Vocabulary {
    pub names: Vec<String>,
    /// Whether symbols are single characters with no spaces between them.
    pub single_letters: bool,
    indices: HashMap<Kind, usize>,
    most_words_in_name: usize,
}

/// Replaces every `Word` and `Bracketed` in the bodies by what it stands for.
pub fn resolve(rules: &mut [Rule], report: &mut Report) -> Vocabulary {
    let mut vocabulary = Vocabulary::of(rules);
    let quoted = quotes_terminals(rules);
    vocabulary.single_letters = !quoted && vocabulary.reads_single_letters(rules, report);
    let mut undefined = Vec::new();
    for rule in rules {
        let body = vocabulary.join_names(&rule.body);
        rule.body.clear();
        for (at, token) in body.iter().enumerate() {
            let alone = is_edge(before(&body, at)) && is_edge(body.get(at + 1));
            if let Some(index) = vocabulary.rule(&token.kind) {
                rule.body.push(token.with_kind(Kind::Rule(index)));
            } else if alone && means_empty(&token.kind) {
                rule.body.push(token.with_kind(Kind::Empty));
            } else if let Some(pieces) = token.word().filter(|_| !quoted).and_then(|word| vocabulary.pieces(word)) {
                // Every piece keeps the word's span, so it still touches the word's neighbours.
                rule.body.extend(pieces.into_iter().map(|piece| token.with_kind(vocabulary.symbol(piece))));
            } else if let Kind::Word(text) | Kind::Bracketed(text) = &token.kind {
                if text.chars().count() > 1 || token.word().is_none() || text.starts_with(char::is_uppercase) {
                    undefined.push(text.clone());
                }
                rule.body.push(token.with_kind(Kind::Bare(text.clone())));
            } else {
                rule.body.push(token.clone());
            }
        }
    }
    // Keywords in capitals are the least surprising.
    undefined.sort_by_key(|name| !name.contains(char::is_lowercase));
    report.note_list("these have no rule, so they are literals unless you define them under [tokens]", undefined);
    vocabulary
}

impl Vocabulary {
    fn of(rules: &[Rule]) -> Self {
        let mut names = Vec::new();
        let mut indices = HashMap::new();
        for rule in rules {
            if let Kind::Word(name) | Kind::Bracketed(name) = &rule.name {
                indices.entry(rule.name.clone()).or_insert_with(|| {
                    names.push(name.clone());
                    names.len() - 1
                });
            }
        }
        let word_count = |name: &Kind| match name {
            Kind::Word(name) => name.split(' ').count(),
            _ => 1,
        };
        Self {
            names,
            single_letters: false,
            most_words_in_name: indices.keys().map(word_count).max().unwrap_or(1),
            indices,
        }
    }

    /// The rule that `name` refers to. A bare word never means a bracketed rule, for
    /// `<if> ::= if ...` is common.
    pub fn rule(&self, name: &Kind) -> Option<usize> {
        match (self.indices.get(name), name) {
            (None, Kind::Bracketed(name)) => self.bare_rule(name),
            (index, _) => index.copied(),
        }
    }

    /// The index of the name that `rule` defines.
    pub fn owner(&self, rule: &Rule) -> usize {
        self.indices[&rule.name]
    }

    fn bare_rule(&self, name: &str) -> Option<usize> {
        self.indices.get(&Kind::Word(name.to_owned())).copied()
    }

    fn symbol(&self, piece: &str) -> Kind {
        match self.bare_rule(piece) {
            Some(index) => Kind::Rule(index),
            None if piece == "-" => Kind::Mark('-'),
            None => Kind::Bare(piece.to_owned()),
        }
    }

    /// Whether some word is rule names run together with other symbols, in a grammar that
    /// never puts a space between two words.
    fn reads_single_letters(&self, rules: &[Rule], report: &mut Report) -> bool {
        if !self.names.iter().all(|name| is_letter_name(name)) {
            return false;
        }
        let mut pairs = rules.iter().flat_map(|rule| rule.body.windows(2));
        let spaced = pairs.any(|pair| pair.iter().all(|token| token.word().is_some()));
        let mut run_together = (rules.iter().flat_map(|rule| &rule.body))
            .filter_map(|token| Some((token, token.word()?)))
            .filter(|(_, word)| self.runs_rules_together(word));
        if !spaced {
            let found = run_together.next().is_some();
            if found {
                report.note("no spaces: read as single letters");
            }
            return found;
        }
        for (token, word) in run_together.filter(|(_, word)| !is_capitalized_word(word)) {
            let apart = self.letters(word).join(" ");
            report.problem(
                token.span.clone(),
                format!("`{word}` could be one terminal or several symbols"),
                format!("other symbols have spaces between them, so write `{apart}`, or '{word}' for one terminal"),
            );
        }
        false
    }

    fn runs_rules_together(&self, word: &str) -> bool {
        let letters = self.letters(word);
        let mut capitals = letters.iter().filter(|letter| letter.starts_with(char::is_uppercase)).peekable();
        letters.len() > 1
            && !word.contains(['-', '_'])
            && capitals.peek().is_some()
            && capitals.all(|letter| self.bare_rule(letter).is_some())
    }

    /// Cuts a word into letters, each with its primes, and with its digit if that names a rule.
    fn letters<'w>(&self, mut word: &'w str) -> Vec<&'w str> {
        let mut letters = Vec::new();
        while let Some(first) = word.chars().next() {
            let with_primes = |length: usize| word.len() - word[length..].trim_start_matches('\'').len();
            let digit = word[first.len_utf8()..].chars().next().filter(|c| c.is_numeric());
            let length = digit
                .map(|digit| with_primes(first.len_utf8() + digit.len_utf8()))
                .filter(|&length| self.bare_rule(&word[..length]).is_some())
                .unwrap_or_else(|| with_primes(first.len_utf8()));
            letters.push(&word[..length]);
            word = &word[length..];
        }
        letters
    }

    /// The symbols in a word that has no rule, if there are several: `aSb`, or `expr-term`.
    fn pieces<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        if self.single_letters {
            let is_several = word.chars().count() > 1 && !SPELLED_OUT.contains(&word);
            return is_several.then(|| self.letters(word));
        }
        self.bare_rule(word.split_once('-')?.0)?;
        Some(word.split('-').flat_map(|part| ["-", part]).skip(1).collect())
    }

    /// Makes one token of the words of an ISO name such as `digit excluding zero`.
    fn join_names(&self, mut body: &[Token]) -> Vec<Token> {
        let mut joined = Vec::new();
        while let Some(first) = body.first() {
            let words: Vec<_> = body.iter().take(self.most_words_in_name).map_while(Token::word).collect();
            let longest = (2..=words.len()).rev().find(|&count| self.bare_rule(&words[..count].join(" ")).is_some());
            let mut token = first.clone();
            if let Some(count) = longest {
                token.kind = Kind::Word(words[..count].join(" "));
                token.span.end = body[count - 1].span.end;
            }
            joined.push(token);
            body = &body[longest.unwrap_or(1)..];
        }
        joined
    }
}

/// These mean nothing only as a whole alternative: in `λ x . E` the letter is a terminal.
fn means_empty(kind: &Kind) -> bool {
    match kind {
        Kind::Word(word) => ["eps", "epsilon", "λ"].contains(&word.to_lowercase().as_str()),
        Kind::Bracketed(name) => ["eps", "epsilon", "empty", "ε", "λ"].contains(&name.to_lowercase().as_str()),
        kind => *kind == Kind::Mark('∈'),
    }
}

fn is_letter_name(name: &str) -> bool {
    name.chars().skip(1).all(|c| c.is_numeric() || c == '\'')
}

/// `Sum` and `True` are words even beside rules called `S` and `T`.
fn is_capitalized_word(word: &str) -> bool {
    word.chars().count() > 2 && word.chars().skip(1).all(char::is_lowercase)
}
