//! Turns line breaks and indentation into tokens.
//!
//! Only a token that is taken changes the layout. So an indent stands in the place of its line's
//! first token, which is scanned again once the indent has been taken.

use super::lexeme::{Fault, Marker, Raw};
use super::lines::{first_line, last_line};
use super::runs::skip_until;
use super::stacks::{Stacks, Top};
use crate::runtime::language::{List, TokenKind};

/// What a spec declares under `[indentation]`.
pub struct Indentation {
    pub newline: TokenKind,
    pub indent: TokenKind,
    pub dedent: TokenKind,
    pub openers: List<TokenKind>,
    pub closers: List<TokenKind>,
    pub tab_width: usize,
}

impl Indentation {
    #[inline]
    pub fn marker(&self, kind: TokenKind) -> Option<Marker> {
        match kind {
            _ if kind == self.dedent => Some(Marker::Dedent),
            _ if kind == self.indent => Some(Marker::Indent),
            _ => (kind == self.newline).then_some(Marker::Newline),
        }
    }
}

/// The indentation of a line, measured twice. Lines must compare alike both
/// ways, or their meaning would depend on how wide a tab is shown.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    columns: usize,
    characters: usize,
}

impl Width {
    #[inline]
    fn of(line: &str, tab_width: usize) -> Self {
        let spaces = skip_until(line.as_bytes(), 0, |word| word.first_outside(b' ', b' '));
        let mut width = Width { columns: spaces, characters: spaces };
        for &byte in &line.as_bytes()[spaces..] {
            width = match byte {
                b' ' => Width { columns: width.columns + 1, characters: width.characters + 1 },
                b'\t' => {
                    Width { columns: (width.columns / tab_width + 1) * tab_width, characters: width.characters + 1 }
                }
                b'\x0c' => Width::default(),
                _ => break,
            };
        }
        width
    }
}

/// Where the first line after `offset` starts that is not blank.
// Only with: table
pub fn next_line(text: &str, offset: usize) -> usize {
    let rest = text[offset + first_line(&text[offset..]).len()..].trim_start();
    let first = text.len() - rest.len();
    first - last_line(&text.as_bytes()[..first]).len()
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Block {
    /// Whether recovery has skipped its indent, so that its dedent goes too.
    pub is_dropped: bool,
    width: Width,
    /// A wrong indentation that has been reported, and now counts as right.
    excused: Option<Width>,
}

#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The indented blocks that are open.
    pub blocks: Top,
    pub line_start: usize,
    pub line_has_tokens: bool,
    /// Whether the line's indentation has been reported as wrong.
    is_faulted: bool,
    pub open_brackets: usize,
    /// How many tokens of no width have been taken since the last that had one.
    pub markers: u32,
}

impl Layout {
    pub fn new(line_start: usize) -> Self {
        Layout { line_start, ..Layout::default() }
    }

    /// What stands in the place of `raw`, a lexeme that is not skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admit(&mut self, rules: &Indentation, blocks: &Stacks<Block>, text: &str, raw: Raw) -> Raw {
        if raw.kind == rules.newline && (self.open_brackets > 0 || !self.line_has_tokens) {
            self.line_start = raw.end;
            Raw { kind: TokenKind::Whitespace, ..raw }
        } else if raw.kind == TokenKind::EndOfInput {
            Raw { kind: self.at_end(rules), ..raw }
        } else if self.line_has_tokens {
            raw
        } else {
            self.marker(rules, blocks, text, raw.start).unwrap_or(raw)
        }
    }

    fn at_end(&self, rules: &Indentation) -> TokenKind {
        if self.open_brackets > 0 {
            TokenKind::EndOfInput
        } else if self.line_has_tokens {
            rules.newline
        } else if self.blocks == Top::default() {
            TokenKind::EndOfInput
        } else {
            rules.dedent
        }
    }

    /// The indent, dedent or fault that is due before the line's first token, which starts `at`.
    pub fn marker(&self, rules: &Indentation, blocks: &Stacks<Block>, text: &str, at: usize) -> Option<Raw> {
        let width = Width::of(&text[self.line_start..], rules.tab_width);
        let (block, below) = blocks.split(self.blocks).unwrap_or_default();
        if block.width == width || block.excused == Some(width) {
            return None;
        }
        let outer = blocks.split(below).unwrap_or_default().0;
        Some(if width.columns > block.width.columns {
            if width.characters > block.width.characters || self.is_faulted {
                Raw::new(rules.indent, at, at)
            } else {
                Raw::invalid(Fault::MixedIndentation, at, at)
            }
        } else if width.columns <= outer.width.columns {
            Raw::new(rules.dedent, at, at)
        } else if width.columns == block.width.columns {
            Raw::invalid(Fault::MixedIndentation, at, at)
        } else {
            Raw::invalid(Fault::UnknownIndentation, at, at)
        })
    }

    #[inline]
    pub fn take(&mut self, rules: &Indentation, blocks: &mut Stacks<Block>, text: &str, token: Raw) {
        if !token.is_solid() && (token.fault != Fault::Missing || rules.marker(token.kind).is_some()) {
            return self.take_marker(rules, blocks, text, token);
        }
        self.take_in_line(rules, token.kind);
        if token.kind == rules.newline {
            (self.line_start, self.is_faulted, self.line_has_tokens) = (token.end, false, false);
        }
    }

    /// Takes a token that is no marker.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_in_line(&mut self, rules: &Indentation, kind: TokenKind) {
        let count = |kinds: &[TokenKind]| usize::from(kinds.iter().fold(false, |has, &own| has | (own == kind)));
        (self.markers, self.line_has_tokens) = (0, true);
        self.open_brackets = (self.open_brackets + count(&rules.openers)).saturating_sub(count(&rules.closers));
    }

    fn take_marker(&mut self, rules: &Indentation, blocks: &mut Stacks<Block>, text: &str, marker: Raw) {
        self.markers += 1;
        let line = &text[self.line_start..];
        if marker.kind == rules.newline {
            self.line_has_tokens = false;
        } else if marker.kind == rules.dedent {
            blocks.pop(&mut self.blocks);
        } else if marker.kind == rules.indent {
            blocks.push(&mut self.blocks, Block { width: Width::of(line, rules.tab_width), ..Block::default() });
        } else if marker.kind == TokenKind::Invalid {
            self.is_faulted = true;
            let width = Width::of(line, rules.tab_width);
            let block = blocks.split(self.blocks).unwrap_or_default().0;
            if width.columns <= block.width.columns {
                blocks.pop(&mut self.blocks);
                blocks.push(&mut self.blocks, Block { excused: Some(width), ..block });
            }
        }
    }
}
