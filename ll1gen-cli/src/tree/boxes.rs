//! A tree drawn with box lines, one element to a line.

use super::{caption, field, is_repair};
use crate::terminal::{ACCENT, BAD, BOLD, DIM, GOOD, Stdout};
use ll1gen::grammar::Grammar;
use ll1gen::runtime::{Element, Tree};
use std::io::{self, Write};

/// After this many levels the drawing goes back to the margin, and says how many levels it leaves out.
/// Otherwise a deep tree would take space in proportion to the square of its depth.
const MOST_LEVELS: usize = 32;

pub fn write(out: &mut Stdout, grammar: &Grammar, tree: &Tree) -> io::Result<()> {
    write_element(out, grammar, Element::Node(tree.root()))?;
    // For each ancestor, its children that are still to come.
    let mut open = vec![tree.root().children().peekable()];
    let mut has_more: Vec<bool> = Vec::new();
    let mut lines = String::new();
    while let Some(siblings) = open.last_mut() {
        let Some(element) = siblings.next() else {
            open.pop();
            has_more.pop();
            continue;
        };
        let is_last = siblings.peek().is_none();
        let left_out = has_more.len() / MOST_LEVELS * MOST_LEVELS;
        lines.clear();
        if left_out > 0 {
            lines += &format!("[+{left_out}] ");
        }
        lines.extend(has_more[left_out..].iter().map(|&more| if more { "│  " } else { "   " }));
        lines += if is_last { "└─ " } else { "├─ " };
        write!(out, "{}", out.palette.paint(DIM, &lines))?;
        write_element(out, grammar, element)?;
        if let Element::Node(node) = element {
            open.push(node.children().peekable());
            has_more.push(!is_last);
        }
    }
    Ok(())
}

fn write_element(out: &mut Stdout, grammar: &Grammar, element: Element) -> io::Result<()> {
    if let Some(field) = field(grammar, element) {
        write!(out, "{}: ", out.palette.paint(ACCENT, field))?;
    }
    let style = match element {
        _ if is_repair(element) => BAD,
        Element::Node(_) => BOLD,
        Element::Token(_) => GOOD,
    };
    writeln!(out, "{}", out.palette.paint(style, caption(grammar, element)))
}
