//! Turns line breaks and indentation into tokens.

use super::lexeme::{Fault, Raw};
use crate::runtime::alloc::vec::Vec;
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

/// The indentation of a line, measured twice. Lines must compare alike both
/// ways, or their meaning would depend on how wide a tab is shown.
#[derive(Clone, Copy, Default, PartialEq)]
struct Width {
    columns: usize,
    characters: usize,
}

impl Width {
    fn of(line: &str, tab_width: usize) -> Self {
        let mut width = Width::default();
        for byte in line.bytes() {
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

#[derive(Clone, Copy, Default)]
struct Block {
    width: Width,
    /// A wrong indentation that has been reported, and now counts as right.
    excused: Option<Width>,
}

#[derive(Clone, Default)]
pub struct Layout {
    /// The indented blocks that are open, innermost last.
    blocks: Vec<Block>,
    line_start: usize,
    line_has_tokens: bool,
    open_brackets: usize,
    /// Tokens to hand out before scanning on, the next one last.
    owed: Vec<Raw>,
    /// For recovery: the offsets of the brackets that have no partner, in order.
    pub unmatched: Vec<usize>,
    is_in_unmatched: bool,
}

impl Layout {
    pub fn new(line_start: usize) -> Self {
        Layout { line_start, ..Layout::default() }
    }

    #[inline]
    pub fn next_owed(&mut self) -> Option<Raw> {
        self.owed.pop()
    }

    /// Takes a lexeme that is not skipped, and returns what comes in its place.
    #[inline]
    pub fn admit(&mut self, rules: &Indentation, text: &str, raw: Raw) -> Raw {
        if raw.kind == rules.newline {
            return self.end_line(rules, text, raw);
        }
        if raw.kind == TokenKind::EndOfInput {
            return self.end_input(rules, raw);
        }
        let opens = rules.openers.contains(&raw.kind);
        if opens || rules.closers.contains(&raw.kind) {
            self.count_bracket(raw, opens);
        }
        if self.line_has_tokens { raw } else { self.begin_line(rules, text, raw) }
    }

    fn count_bracket(&mut self, bracket: Raw, opens: bool) {
        if self.unmatched.binary_search(&bracket.start).is_ok() {
            self.is_in_unmatched |= opens;
        } else {
            self.open_brackets = if opens { self.open_brackets + 1 } else { self.open_brackets.saturating_sub(1) };
        }
    }

    fn block(&self, outwards: usize) -> Block {
        self.blocks.iter().rev().nth(outwards).copied().unwrap_or_default()
    }

    fn end_line(&mut self, rules: &Indentation, text: &str, newline: Raw) -> Raw {
        self.line_start = newline.end;
        // A bracket that is never closed is taken to end with the lines that are indented under it.
        let is_continued = self.is_in_unmatched && {
            let next_line = &text[newline.end..];
            next_line.starts_with(['\r', '\n'])
                || Width::of(next_line, rules.tab_width).columns > self.block(0).width.columns
        };
        if self.open_brackets > 0 || is_continued || !self.line_has_tokens {
            return Raw { kind: TokenKind::Whitespace, ..newline };
        }
        (self.line_has_tokens, self.is_in_unmatched) = (false, false);
        newline
    }

    fn end_input(&mut self, rules: &Indentation, end: Raw) -> Raw {
        if self.open_brackets > 0 {
            return end;
        }
        if core::mem::take(&mut self.line_has_tokens) {
            return Raw { kind: rules.newline, ..end };
        }
        self.blocks.pop().map_or(end, |_| Raw { kind: rules.dedent, ..end })
    }

    fn begin_line(&mut self, rules: &Indentation, text: &str, first: Raw) -> Raw {
        self.line_has_tokens = true;
        let width = Width::of(&text[self.line_start..], rules.tab_width);
        let is_level = |block: Block| block.width == width || block.excused == Some(width);
        if is_level(self.block(0)) {
            return first;
        }
        let marker = |kind| Raw::new(kind, first.start, first.start);
        let fault = |fault| Raw::invalid(fault, first.start, first.start);
        self.owed.push(first);
        let outer = self.block(0).width;
        if width.columns > outer.columns {
            self.blocks.push(Block { width, excused: None });
            self.owed.push(marker(rules.indent));
            self.owed.extend((width.characters <= outer.characters).then(|| fault(Fault::MixedIndentation)));
        } else {
            while !self.blocks.is_empty() && !is_level(self.block(0)) && width.columns <= self.block(1).width.columns {
                self.blocks.pop();
                self.owed.push(marker(rules.dedent));
            }
            if let Some(block) = self.blocks.last_mut().filter(|block| !is_level(**block)) {
                block.excused = Some(width);
                let is_mixed = block.width.columns == width.columns;
                self.owed.push(fault(if is_mixed { Fault::MixedIndentation } else { Fault::UnknownIndentation }));
            }
        }
        self.owed.pop().unwrap_or(first)
    }
}
