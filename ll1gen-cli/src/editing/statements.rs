//! Cuts a TOML file into its headings and `key = value` lines, so that a fault in one leaves the others readable.

use ll1gen::diagnostic::{Diagnostic, Span};
use ll1gen::sources::File;
use ll1gen::spec::toml_error;
use std::ops::Range;
use toml::de::DeTable;
use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// An open bracket is followed to the end of the file, so only this many are.
const MOST_FOLLOWED: usize = 50;

pub struct Statement<'a> {
    pub span: Span,
    pub text: &'a str,
    /// As much as can be read of it. Its spans count from the start of `text`.
    pub table: DeTable<'a>,
    pub fault: Option<Diagnostic>,
}

impl Statement<'_> {
    pub fn is_heading(&self) -> bool {
        self.text.starts_with('[')
    }
}

pub fn split(file: &File) -> Vec<Statement<'_>> {
    let (mut statements, mut faults, mut at) = (Vec::new(), 0, 0);
    while let Some(start) = next_start(&file.text, at) {
        let limit = if faults < MOST_FOLLOWED { file.text.len() } else { likely_end(&file.text, start) };
        let mut statement = read(file, start..start + balanced_length(&file.text[start..limit]));
        if statement.fault.is_some() {
            faults += 1;
            let shorter = read(file, start..likely_end(&file.text, start));
            statement = Statement { fault: shorter.fault.or(statement.fault), ..shorter };
        }
        at = statement.span.end - file.start;
        assert!(at > start, "a statement has some text");
        statements.push(statement);
    }
    blame_repeated_keys(file, &mut statements);
    statements
}

/// The statements that cannot be used: those with a fault, and all under a heading that has one.
pub fn unusable(statements: &[Statement]) -> Vec<Span> {
    let (mut spans, mut is_heading_broken) = (Vec::new(), false);
    for statement in statements {
        if statement.is_heading() {
            is_heading_broken = statement.fault.is_some();
        }
        if is_heading_broken || statement.fault.is_some() {
            spans.push(statement.span);
        }
    }
    spans
}

/// The text of `file` with spaces over `spans`, so that all else stays in its place.
pub fn blanked(file: &File, spans: &[Span]) -> String {
    let mut text = file.text.clone();
    for span in spans.iter().filter(|span| file.span().contains(**span)) {
        text.replace_range(span.start - file.start..span.end - file.start, &" ".repeat(span.end - span.start));
    }
    text
}

fn read(file: &File, bytes: Range<usize>) -> Statement<'_> {
    let (start, text) = (file.start + bytes.start, &file.text[bytes]);
    let (table, errors) = DeTable::parse_recoverable(text);
    let alone = || File { name: String::new(), path: None, text: text.to_owned(), start, includes: Default::default() };
    let fault = errors.first().map(|error| toml_error(error, &alone()));
    Statement { span: Span { start, end: start + text.len() }, text, table: table.into_inner(), fault }
}

/// Some faults show only in the whole.
fn blame_repeated_keys(file: &File, statements: &mut [Statement]) {
    for error in DeTable::parse_recoverable(&blanked(file, &unusable(statements))).1 {
        let fault = toml_error(&error, file);
        let index = statements.partition_point(|statement| statement.span.end <= fault.span.start);
        if let Some(statement) = statements.get_mut(index).filter(|it| it.span.contains(fault.span)) {
            statement.fault.get_or_insert(fault);
        }
    }
}

/// Skips blanks and comments.
fn next_start(text: &str, mut at: usize) -> Option<usize> {
    loop {
        let rest = text[at..].trim_start_matches([' ', '\t', '\n']);
        at = text.len() - rest.len();
        match rest.chars().next()? {
            '#' => at += rest.find('\n')?,
            _ => return Some(at),
        }
    }
}

/// Up to the first line break outside brackets and strings.
fn balanced_length(text: &str) -> usize {
    let mut depth = 0_usize;
    for token in Source::new(text).lex() {
        match token.kind() {
            TokenKind::LeftSquareBracket | TokenKind::LeftCurlyBracket => depth += 1,
            TokenKind::RightSquareBracket | TokenKind::RightCurlyBracket => depth = depth.saturating_sub(1),
            TokenKind::Newline if depth == 0 => return token.span().start().max(1),
            _ => {}
        }
    }
    text.len()
}

/// Where a broken statement ends: before the next line that looks like the start of one, and is no deeper.
fn likely_end(text: &str, start: usize) -> usize {
    let depth = start - text[..start].trim_end_matches([' ', '\t']).len();
    let mut lines = text[start..].split('\n');
    let mut at = start + lines.next().map_or(0, str::len);
    let mut end = at;
    let is_heading = text[start..].starts_with('[');
    for line in lines {
        let content = line.trim_start();
        if is_heading || (line.len() - content.len() <= depth && begins_statement(content)) {
            break;
        }
        at += 1 + line.len();
        if !content.is_empty() && !content.starts_with('#') {
            end = at;
        }
    }
    end
}

fn begins_statement(line: &str) -> bool {
    if let Some(heading) = line.strip_prefix('[') {
        return heading.trim_start_matches(['[', ' ']).starts_with(char::is_alphabetic);
    }
    let is_of_key = |kind: &TokenKind| {
        use TokenKind::{Atom, BasicString, Dot, LiteralString, Whitespace};
        matches!(kind, Atom | BasicString | Dot | LiteralString | Whitespace)
    };
    Source::new(line).lex().map(|token| token.kind()).find(|kind| !is_of_key(kind)) == Some(TokenKind::Equals)
}
