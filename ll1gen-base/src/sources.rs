//! The files of a spec. They share one range of offsets, so that a span also tells its file.

use crate::diagnostic::Span;
use crate::support::graph::Graph;
use crate::support::ids::{IdVec, define_id};
use std::collections::BTreeMap;
use std::path::PathBuf;

define_id!(
    /// The spec itself, or a file that it includes.
    FileId
);

impl FileId {
    pub const ROOT: Self = Self(0);
}

#[derive(Clone, Debug)]
pub struct File {
    /// What diagnostics call it.
    pub name: String,
    /// `None` for a text that is no file.
    pub path: Option<PathBuf>,
    /// Without a byte-order mark or CRLF, which must not change a spec's meaning.
    pub text: String,
    /// The offset of its first byte.
    pub start: usize,
    /// For each path that it includes, the file, or why there is none.
    pub includes: BTreeMap<String, Result<FileId, String>>,
}

impl File {
    pub fn span(&self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }
}

#[derive(Clone, Debug)]
pub struct Sources {
    pub files: IdVec<FileId, File>,
    /// If the spec was made from another text: pieces of it, each with the piece that it stands for.
    pub origins: Vec<(Span, Span)>,
}

impl Sources {
    /// A spec that stands alone, so that its includes are refused.
    pub fn of(text: &str, name: &str) -> Self {
        let mut sources = Sources { files: IdVec::default(), origins: Vec::new() };
        sources.add(text, name, None);
        sources
    }

    pub fn add(&mut self, text: &str, name: &str, path: Option<PathBuf>) -> FileId {
        // One offset lies between two files, for the span at the end of the first.
        let start = self.files.last().map_or(0, |last| last.span().end + 1);
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        self.files.push(File { name: name.to_owned(), path, text, start, includes: BTreeMap::new() })
    }

    pub fn root(&self) -> &File {
        &self.files[FileId::ROOT]
    }

    /// For each file, those that it names as includes.
    pub fn includes(&self) -> Graph<FileId> {
        self.files.map(|file| file.includes.values().flatten().copied().collect())
    }

    /// What the author wrote for `span`.
    pub fn as_written(&self, span: Span) -> Span {
        let inside = self.origins.iter().filter(|(made, _)| span.contains(*made)).map(|origin| origin.1);
        let around = || {
            self.origins.iter().filter(|(made, _)| made.contains(span)).min_by_key(|(made, _)| made.end - made.start)
        };
        let hull = inside.reduce(|all, next| Span { start: all.start.min(next.start), end: all.end.max(next.end) });
        hull.or_else(|| around().map(|origin| origin.1)).unwrap_or(span)
    }

    pub fn file_of(&self, span: Span) -> FileId {
        FileId(self.files.partition_point(|file| file.start <= span.start) as u32 - 1)
    }

    /// The file of `span`, and its bytes there, moved onto character boundaries.
    pub fn locate(&self, span: Span) -> (&File, std::ops::Range<usize>) {
        let file = &self.files[self.file_of(span)];
        let start = file.text.floor_char_boundary(span.start - file.start);
        (file, start..file.text.ceil_char_boundary(span.end.saturating_sub(file.start)).max(start))
    }

    pub fn text(&self, span: Span) -> &str {
        let (file, range) = self.locate(span);
        &file.text[range]
    }
}
