//! Cuts the text into tokens, dropping comments and actions.

use super::comments::Comments;
use super::token::{Kind, Token};
use super::{Problem, Report, class, layout, quoted};
use crate::import::read::cursor::code_length;

const EPSILONS: &str = "εϵɛ𝜀𝜖";
const PRIMES: &str = "'′’″";

pub fn tokenize(text: &str, layout: &layout::Layout, report: &mut Report) -> Result<Vec<Token>, Problem> {
    let text = &text[..layout.rules.end];
    let rules = &text[layout.rules.start..];
    let mut lexer = Lexer {
        text,
        at: layout.rules.start,
        indent: Some(0),
        comments: Comments::new(text),
        has_actions: layout.has_actions,
        has_classes: !layout.has_actions && class::any_certain(rules),
        has_padded_names: rules.lines().any(|line| line.trim_start().starts_with("< ")),
        has_quotes: rules.contains('"') || rules.contains(" '"),
        quotes_seen: false,
    };
    let mut tokens = Vec::new();
    while let Some(c) = lexer.rest().chars().next() {
        if is_blank(c) {
            lexer.at += c.len_utf8();
            lexer.indent = match c {
                '\n' | '\r' => Some(0),
                '\t' => lexer.indent.map(|width| width + 8),
                _ => lexer.indent.map(|width| width + 1),
            };
        } else if let Some(length) = lexer.ignored(report)? {
            lexer.at += length;
        } else {
            let (mut kind, length) = lexer.token(c)?;
            if let Kind::Class(regex) = &mut kind {
                lexer.settle_backslash(regex, length, report);
            }
            let token = Token { kind, span: lexer.at..lexer.at + length, indent: lexer.indent.take() };
            lexer.at += length;
            lexer.quotes_seen |= token.shows_quoting();
            tokens.push(token);
        }
    }
    Ok(tokens)
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// The indentation so far, while the line has no token.
    indent: Option<usize>,
    comments: Comments<'a>,
    has_actions: bool,
    has_classes: bool,
    /// Whether names are written `< name >`, which elsewhere is three terminals.
    has_padded_names: bool,
    has_quotes: bool,
    quotes_seen: bool,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The length of the comment, action or directive that starts here.
    fn ignored(&self, report: &mut Report) -> Result<Option<usize>, Problem> {
        let rest = self.rest();
        if self.has_actions && rest.starts_with('{') {
            let (brace, help) = (self.at..self.at + 1, "close it with `}`, or write '{' for the terminal");
            report.note_at(brace.clone(), "actions in { } were dropped");
            return code_length(rest, '{', '}').map(Some).ok_or(Problem::new(
                brace,
                "this action is never closed",
                help,
            ));
        }
        if rest.starts_with("%empty") || quoted::code_point(rest).is_some() {
            return Ok(None);
        }
        if let Some(length) = self.comments.block(self.at).filter(|_| rest.starts_with("(*")) {
            self.check_comment(length, report)?;
        }
        let inline = self.comments.block(self.at).or_else(|| layout::precedence_override(rest));
        Ok(inline.or_else(|| match self.indent {
            Some(indent) => self.comments.whole_line(self.at, indent),
            None => {
                let (marker, length) = self.comments.trailing(self.at, self.quotes_seen)?;
                if !self.quotes_seen {
                    report.note(format!("text after `{marker}` was read as a comment"));
                }
                Some(length)
            }
        }))
    }

    /// In `["\/]` the backslash is a member if the notation has no escapes, as W3C's has none.
    fn settle_backslash(&self, regex: &mut String, length: usize, report: &mut Report) {
        let (class, span) = (self.rest()[..length].replace(r"\\", ""), self.at..self.at + length);
        let is_needless = |after: &str| after.starts_with(|c: char| c.is_ascii_punctuation() && !"[]-^".contains(c));
        if !class.split('\\').skip(1).any(is_needless) {
            return;
        }
        if [r"'\' ", r#""\" "#].iter().any(|lone| self.text.contains(lone)) {
            report.note_at(span, "the backslash in this class was read as a member, since the grammar has no escapes");
            regex.insert_str(regex.len() - 1, r"\\");
        } else {
            report.note_at(span, r"the backslash in this class was read as an escape: write `\\` for itself");
        }
    }

    /// Where terminals are bare, `(*` and `*)` may be two of them.
    fn check_comment(&self, length: usize, report: &mut Report) -> Result<(), Problem> {
        let (span, inside) = (self.at..self.at + length, &self.rest()[2..length - 2]);
        if self.indent.is_some() || self.has_quotes {
            return Ok(());
        }
        if self.comments.is_prose(inside) || inside.contains(|c| EPSILONS.contains(c)) {
            report.note_at(span, "`(* *)` was read as a comment: write '(*' and '*)' for terminals");
            return Ok(());
        }
        let help = "write '(*' and '*)' for terminals, or `/* */` for a comment";
        Err(Problem::new(span, "`(* *)` could be a comment or terminals", help))
    }

    fn token(&self, first: char) -> Result<(Kind, usize), Problem> {
        let rest = self.rest();
        if quoted::closers(first).is_some() {
            return self.quoted(first);
        }
        if rest.starts_with("%empty") {
            return Ok((Kind::Empty, "%empty".len()));
        }
        if let Some((c, length)) = quoted::code_point(rest) {
            return Ok((Kind::Quoted(c.to_string()), length));
        }
        let single = |kind| (kind, first.len_utf8());
        Ok(match first {
            _ if EPSILONS.contains(first) && !rest[first.len_utf8()..].starts_with(is_greek) => single(Kind::Empty),
            _ if is_word_char(first) => word(rest),
            '<' | '⟨' | '〈' => self.bracketed(first).unwrap_or(single(Kind::Mark(first))),
            '[' => self.class().unwrap_or(single(Kind::Mark(first))),
            '∣' | '│' => single(Kind::Mark('|')),
            '∗' => single(Kind::Mark('*')),
            '−' => single(Kind::Mark('-')),
            _ => single(Kind::Mark(first)),
        })
    }

    fn quoted(&self, opener: char) -> Result<(Kind, usize), Problem> {
        match quoted::read(self.rest()) {
            Some((text, length)) if text.is_empty() => Ok((Kind::Empty, length)),
            Some((text, length)) => Ok((Kind::Quoted(text), length)),
            None => Err(Problem::new(
                self.at..self.at + opener.len_utf8(),
                "this quote is not closed on its line",
                "close it, or for the quote itself write \"'\" or '\"'",
            )),
        }
    }

    fn bracketed(&self, opener: char) -> Option<(Kind, usize)> {
        let inside = &self.rest()[opener.len_utf8()..];
        let after = inside.trim_start_matches(|c| is_word_char(c) || " -./".contains(c) || PRIMES.contains(c));
        let closer = after.chars().next().filter(|&c| ">⟩〉".contains(c))?;
        let padded = &inside[..inside.len() - after.len()];
        let name = padded.trim();
        if !name.starts_with(is_word_char) || (name != padded && !self.has_padded_names) {
            return None;
        }
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let length = opener.len_utf8() + padded.len() + closer.len_utf8();
        Some((Kind::Bracketed(plain_primes(&name)), length))
    }

    fn class(&self) -> Option<(Kind, usize)> {
        let class = class::read(self.rest())?;
        let is_rule_number = self.indent.is_some() && class.inside.starts_with(char::is_numeric);
        let is_option = class.inside.starts_with('<') && class.inside.contains('>')
            || class.inside.split(|c| !is_word_char(c)).any(|word| self.comments.may_name_rule(word));
        let is_class = class.certain || (self.has_classes && !is_rule_number && !is_option);
        is_class.then_some((Kind::Class(class.regex), class.inside.len() + "[]".len()))
    }
}

/// Reads letters and digits, with the hyphens between them and the primes after them.
fn word(rest: &str) -> (Kind, usize) {
    let mut length = rest.len();
    for (at, c) in rest.char_indices() {
        let after = &rest[at + c.len_utf8()..];
        let belongs = match c {
            '-' => after.starts_with(is_word_char),
            '\'' => !closes_punctuation(after),
            _ => is_word_char(c) || PRIMES.contains(c),
        };
        if !belongs {
            length = at;
            break;
        }
    }
    (Kind::Word(plain_primes(&rest[..length])), length)
}

/// Tells the quote in `term'+'term` from the prime in `E'+T`, given the text after it.
fn closes_punctuation(after: &str) -> bool {
    let end = after.trim_start_matches(|c: char| c.is_ascii_punctuation() && !"'|".contains(c));
    end.len() < after.len() && end.starts_with('\'')
}

fn plain_primes(name: &str) -> String {
    name.replace('″', "''").replace(['′', '’'], "'")
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_greek(c: char) -> bool {
    ('ά'..='ώ').contains(&c)
}

/// Text copied from a web page or a PDF brings invisible characters along.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}
