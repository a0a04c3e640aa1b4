//! A text as the editor has it, and the positions in it.

use super::protocol::{About, Answer, Change, Location, Position, Range, Refusal, read};
use super::uri;
use ll1gen::disk::Disk;
use ll1gen::spec::Files;
use lsp_server::ErrorCode;
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// The open documents at one moment.
#[derive(Clone, Default)]
pub struct Snapshot {
    /// By URI.
    pub documents: BTreeMap<String, Arc<Document>>,
    /// Those of the editor's workspace.
    pub folders: Vec<PathBuf>,
    /// Goes up whenever files may have come or gone.
    pub generation: u64,
}

impl Snapshot {
    /// The document that a request is about.
    pub fn about(&self, params: &Value) -> Answer<&Arc<Document>> {
        let uri = read::<About>(params)?.text_document.uri;
        self.documents.get(&uri).ok_or_else(|| Refusal::new(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }
}

pub struct Document {
    pub uri: String,
    pub path: Option<PathBuf>,
    /// The same for all ways to name the file.
    pub identity: Option<PathBuf>,
    pub version: Option<i64>,
    pub text: String,
    /// The offset of each line. LF, CRLF and CR all end one.
    lines: Vec<usize>,
    /// After each character that is not ASCII: the offset, and how many more bytes than units of UTF-16 lie before it.
    surplus: Vec<(usize, usize)>,
}

impl Document {
    pub fn new(uri: String, version: Option<i64>, text: String) -> Self {
        let (mut lines, mut surplus, mut total) = (vec![0], Vec::new(), 0);
        for (at, c) in text.char_indices() {
            if c == '\n' || c == '\r' && !text[at..].starts_with("\r\n") {
                lines.push(at + 1);
            } else if !c.is_ascii() {
                total += c.len_utf8() - c.len_utf16();
                surplus.push((at + c.len_utf8(), total));
            }
        }
        let path = uri::to_path(&uri);
        Document { identity: path.as_deref().map(|path| Disk.identify(path)), path, uri, version, text, lines, surplus }
    }

    pub fn changed(&self, version: Option<i64>, change: Change) -> Self {
        let text = match change.range.map(|range| self.bytes(range)) {
            Some(bytes) => [&self.text[..bytes.start], &change.text, &self.text[bytes.end..]].concat(),
            None => change.text,
        };
        Document::new(self.uri.clone(), version, text)
    }

    /// The bytes of a line, without its line break.
    pub fn line(&self, number: usize) -> std::ops::Range<usize> {
        let [start, next] =
            [number, number.saturating_add(1)].map(|it| self.lines.get(it).map_or(self.text.len(), |at| *at));
        start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    /// A position beyond its line or the text is at the end of that, and one within a character before it.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line), 0);
        let found = self.text[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character
        });
        found.map_or(line.end, |(at, _)| line.start + at)
    }

    pub fn bytes(&self, range: Range) -> std::ops::Range<usize> {
        self.offset(range.start.min(range.end))..self.offset(range.start.max(range.end))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.lines.partition_point(|&start| start <= offset) - 1;
        let units_before = |offset: usize| {
            let passed = self.surplus.partition_point(|&(end, _)| end <= offset);
            offset - self.surplus[..passed].last().map_or(0, |&(_, total)| total)
        };
        Position { line, character: units_before(offset.min(self.line(line).end)) - units_before(self.lines[line]) }
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    pub fn location(&self, bytes: std::ops::Range<usize>) -> Location {
        Location { uri: self.uri.clone(), range: self.range(bytes) }
    }
}
