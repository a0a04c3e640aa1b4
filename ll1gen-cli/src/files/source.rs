//! Where a text comes from, and what is said when it cannot be had.

use super::encoding::{self, Encoding};
use crate::failure::Failure;
use crate::terminal::{self, visible};
use ll1gen::grammar::{Grammar, TokenId};
use ll1gen::runtime::Error;
use ll1gen::spec::encoding::Undecodable;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(clap::Args)]
pub struct InputArgs {
    /// Files to read; `-` or none means standard input
    #[arg(value_name = "INPUT")]
    files: Vec<PathBuf>,
    /// Take this text as the input
    #[arg(long, short, conflicts_with = "files", allow_hyphen_values = true)]
    text: Option<String>,
}

impl InputArgs {
    /// At least one.
    pub fn origins(&self) -> Vec<Origin<'_>> {
        match (&self.text, self.files.as_slice()) {
            (Some(text), _) => vec![Origin::Argument(text)],
            (None, []) => vec![Origin::Stdin],
            (None, files) => files.iter().map(|path| Origin::of(path)).collect(),
        }
    }
}

/// The input of a command that takes only one.
#[derive(clap::Args)]
pub struct OneInputArgs {
    /// The file to read; `-` means standard input
    #[arg(value_name = "INPUT")]
    file: Option<PathBuf>,
    /// Take this text as the input
    #[arg(long, short, conflicts_with = "file", allow_hyphen_values = true)]
    text: Option<String>,
}

impl OneInputArgs {
    pub fn origin(&self) -> Option<Origin<'_>> {
        self.text.as_deref().map(Origin::Argument).or_else(|| self.file.as_deref().map(Origin::of))
    }
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    File(&'a Path),
    Argument(&'a str),
    Stdin,
}

impl<'a> Origin<'a> {
    pub fn of(path: &'a Path) -> Self {
        if path == Path::new("-") { Origin::Stdin } else { Origin::File(path) }
    }

    pub fn name(self) -> String {
        match self {
            Origin::File(path) => path.display().to_string(),
            Origin::Argument(_) => "<text>".to_owned(),
            Origin::Stdin => "<stdin>".to_owned(),
        }
    }

    pub fn read(self, chosen: Option<Encoding>) -> Result<Source, Unread> {
        // An argument is text already, whatever the files are.
        self.decode(self.bytes()?, chosen.filter(|_| !matches!(self, Origin::Argument(_))))
    }

    pub(super) fn bytes(self) -> Result<Vec<u8>, Unread> {
        let read = match self {
            Origin::File(path) => std::fs::read(path),
            Origin::Argument(text) => Ok(text.into()),
            Origin::Stdin => read_stdin(),
        };
        read.map_err(|error| Unread { name: self.name(), cause: Cause::Unreadable(error) })
    }

    pub(super) fn decode(self, bytes: Vec<u8>, chosen: Option<Encoding>) -> Result<Source, Unread> {
        let offset = std::str::from_utf8(&bytes).err().map_or(0, |error| error.valid_up_to());
        let likely = match bytes.as_slice() {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Some("utf-32"),
            bytes => encoding::unmarked_utf16(bytes),
        };
        match encoding::decode(bytes, chosen) {
            Ok(text) => Ok(Source { name: self.name(), text }),
            Err(fault) => Err(Unread { name: self.name(), cause: Cause::Undecodable { fault, offset, likely } }),
        }
    }
}

fn read_stdin() -> io::Result<Vec<u8>> {
    // A second reader would get an empty text, and might accept it.
    static IS_READ: AtomicBool = AtomicBool::new(false);
    if IS_READ.swap(true, Ordering::Relaxed) {
        return Err(io::Error::other("it has been read already; name a file instead"));
    }
    if io::stdin().is_terminal() {
        terminal::note("reading standard input; end it with Ctrl-D, or Ctrl-Z on Windows");
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A text, and what messages call it.
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Shows what a parser has found wrong with the text.
    pub fn report(&self, grammar: &Grammar, errors: &[Error]) {
        for (index, error) in errors.iter().enumerate() {
            if index > 0 {
                terminal::report("\n");
            }
            terminal::report(&error.render(&self.text, &self.name));
        }
        if let Some(note) = errors.first().and_then(|error| self.for_the_author(grammar, error)) {
            terminal::note(visible(&note));
        }
        if !errors.is_empty() {
            suggest_encoding(&self.text);
        }
    }

    /// What may be wrong with the spec, where the parser's own words are for those who only wrote the input.
    fn for_the_author(&self, grammar: &Grammar, error: &Error) -> Option<String> {
        let (rest, text) = (&self.text[error.span().start..], &self.text[error.span()]);
        let is_stray = TokenId::from(error.found()) == TokenId::INVALID;
        let mut expected = error.expected().map(|kind| &grammar.tokens[kind.into()]);
        if is_stray && text == "\r" && rest.starts_with("\r\n") {
            return Some(
                "the input's lines end in CRLF: to accept that, let the spec's token match `\\r?\\n`".to_owned(),
            );
        }
        if let Some(token) = expected.clone().find(|token| grammar.modes.len() > 1 && token.literal() == Some(text)) {
            return Some(format!(
                "`{text}` is not `{}` in this mode of the lexer: give the token this `mode` too",
                token.spelling
            ));
        }
        expected.any(|token| token.is_external).then(|| "an `external` token comes only from `parse_tokens`".to_owned())
    }
}

/// To follow errors in a text, which may all come from reading it wrongly.
pub fn suggest_encoding(text: &str) {
    if let Some(name) = encoding::unmarked_utf16(text.as_bytes()) {
        terminal::note(format_args!("this looks like UTF-16 with no byte-order mark: try `--encoding {name}`"));
    }
}

/// A text that could not be had.
pub struct Unread {
    name: String,
    pub cause: Cause,
}

pub enum Cause {
    Unreadable(io::Error),
    Undecodable {
        fault: Undecodable,
        /// Where the bytes stop being UTF-8.
        offset: usize,
        /// The encoding, if the bytes give it away.
        likely: Option<&'static str>,
    },
}

impl Unread {
    pub fn message(&self) -> String {
        match &self.cause {
            Cause::Unreadable(error) => format!("cannot read {}: {error}", visible(&self.name)),
            Cause::Undecodable { fault, .. } => fault.to_string(),
        }
    }

    /// Like `report`, for a command that takes `--text`.
    pub fn report_input(&self) -> Failure {
        let failure = self.report();
        let is_absent = matches!(&self.cause, Cause::Unreadable(error) if error.kind() == io::ErrorKind::NotFound);
        if is_absent && Path::new(&self.name).extension().is_none() {
            terminal::note("if that is the input itself, put `--text` before it");
        }
        failure
    }

    pub fn report(&self) -> Failure {
        let Cause::Undecodable { fault, likely, .. } = &self.cause else { return Failure::usage(self.message()) };
        let help = match likely {
            Some(name) => format!("save it as UTF-8, or pass `--encoding {name}`"),
            None => format!("save it as UTF-8, or name its encoding with `--encoding`; some are {}", encoding::COMMON),
        };
        terminal::report(&fault.render(&visible(&self.name), &help));
        Failure::Wrong
    }
}
