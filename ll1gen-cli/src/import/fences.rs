//! Finds the grammar in a Markdown page.

use super::{Notation, Report};
use std::ops::Range;

struct Block<'a> {
    tag: &'a str,
    lines: Range<usize>,
}

/// `text` with all but its grammar made blank, so that every offset stays, and the notation that the fence names.
pub fn unwrap(text: &str, report: &mut Report) -> (String, Option<Notation>) {
    let mut blocks = blocks(text);
    let is_tagged = |block: &Block| Notation::of_extension(block.tag).is_some();
    let holds_rule =
        |block: &Block| ["->", "→", "=", ":", "\\"].iter().any(|it| text[block.lines.clone()].contains(it));
    if blocks.iter().any(is_tagged) {
        blocks.retain(is_tagged);
    } else {
        blocks.retain(|block| ["", "text", "txt", "plain", "grammar", "latex", "tex"].contains(&block.tag));
        blocks.retain(holds_rule);
    }
    let Some(first) = blocks.first() else { return (text.to_owned(), None) };
    let mut kept = String::new();
    for block in &blocks {
        report.note_at(block.lines.clone(), "the grammar was read from inside this Markdown fence");
        kept += &blank(&text[kept.len()..block.lines.start]);
        kept += &text[block.lines.clone()];
    }
    (kept, Notation::of_extension(first.tag).filter(|&notation| notation != Notation::Bnf))
}

/// As many bytes and lines as `text`, with nothing in them.
pub fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let (mut blocks, mut open, mut end) = (Vec::new(), None, 0);
    let mut is_in_comment = false;
    for line in text.split_inclusive('\n') {
        end += line.len();
        let Some(info) = ["```", "~~~"].iter().find_map(|fence| line.trim().strip_prefix(fence)) else {
            // A grammar file may show an example in a comment.
            is_in_comment = open.is_none() && (is_in_comment || line.starts_with("/*")) && !line.contains("*/");
            continue;
        };
        let tag = info.trim_start_matches(['`', '~']).split_whitespace().next().unwrap_or_default();
        match open.take() {
            Some(Block { tag, lines }) => blocks.push(Block { tag, lines: lines.start..end - line.len() }),
            None if is_in_comment => {}
            None => open = Some(Block { tag, lines: end..text.len() }),
        }
    }
    blocks.extend(open);
    blocks
}
