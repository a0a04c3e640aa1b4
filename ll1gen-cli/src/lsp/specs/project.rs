//! A spec with all that it includes, and the places in it as an editor names them.

use crate::editing::index::Index;
use crate::editing::original::Original;
use crate::lsp::checks::text_edit;
use crate::lsp::document::Document;
use crate::lsp::protocol::{Location, Position, Range};
use ll1gen::diagnostic::Span;
use ll1gen::sources::{FileId, Sources};
use ll1gen::support::ids::IdVec;
use serde_json::Value;
use std::sync::Arc;

pub struct Project {
    pub sources: Sources,
    pub index: Index,
    pub documents: IdVec<FileId, Arc<Document>>,
    originals: IdVec<FileId, Original>,
}

impl Project {
    pub fn new(sources: Sources, documents: IdVec<FileId, Arc<Document>>) -> Self {
        let originals = documents.map(|document| Original::of(&document.text));
        Project { index: Index::of(&sources), sources, documents, originals }
    }

    pub fn file_of(&self, document: &Document) -> Option<FileId> {
        let is_same =
            |it: &Document| it.uri == document.uri || it.identity.is_some() && it.identity == document.identity;
        self.documents.entries().find(|(_, it)| is_same(it)).map(|(id, _)| id)
    }

    pub fn offset(&self, file: FileId, position: Position) -> usize {
        self.sources.files[file].start + self.originals[file].plain(self.documents[file].offset(position))
    }

    /// The bytes of `span` in its document.
    pub fn bytes(&self, span: Span) -> std::ops::Range<usize> {
        self.originals[self.sources.file_of(span)].stored(self.sources.locate(span).1)
    }

    pub fn location(&self, span: Span) -> Location {
        self.documents[self.sources.file_of(span)].location(self.bytes(span))
    }

    pub fn range(&self, span: Span) -> Range {
        self.location(span).range
    }

    /// `text` with the line breaks of the file that `span` is in.
    pub fn in_style(&self, span: Span, text: &str) -> String {
        self.originals[self.sources.file_of(span)].in_style(text)
    }

    pub fn edit(&self, span: Span, text: &str) -> Value {
        text_edit(self.range(span), &self.in_style(span, text))
    }
}
