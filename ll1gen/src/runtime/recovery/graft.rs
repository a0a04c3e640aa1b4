//! Puts the tokens that recovery skipped back into the tree.

use crate::runtime::alloc::vec::Vec;
use crate::runtime::language::NodeKind;
use crate::runtime::lexing::lexeme::{Fault, Raw};
use crate::runtime::trees::builder::{Builder, Output, Position};
use crate::runtime::trees::entry::Entry;

/// Builds `entries` again in `tree`, with `ERROR` and `MISSING` nodes.
///
/// `entries` were parsed from `leaves`, each of which comes with its index in `input`.
pub fn graft(
    mut tree: Builder,
    entries: &[Entry],
    leaves: impl Iterator<Item = (usize, Raw)>,
    input: &[Raw],
) -> Builder {
    let root = entries.iter().rposition(|entry| !entry.is_hole()).unwrap_or(0);
    let mut leaves = leaves.take(entries.iter().filter(|entry| !entry.is_node()).count()).peekable();
    // Where each old entry's place is in the new tree.
    let mut moved: Vec<Position> = Vec::with_capacity(entries.len());
    let (mut placed, mut next_gap, mut last_error) = (0, 0, None);
    for (index, &entry) in entries.iter().enumerate().take(root + 1) {
        let skipped = placed..leaves.peek().map_or(input.len(), |&(origin, _)| origin);
        if index == next_gap.min(root) && !skipped.is_empty() {
            let from = tree.position();
            input[skipped.clone()].iter().for_each(|&token| tree.token(token, None));
            last_error = Some(tree.entries.len());
            tree.close(NodeKind::Error, from);
            mark_last(&mut tree);
            placed = skipped.end;
        }
        moved.push(tree.position());
        if entry.is_hole() {
            continue;
        }
        if entry.is_leaf() {
            match leaves.next() {
                Some((origin, token)) if token.fault != Fault::Missing => {
                    tree.token(Raw { kind: entry.token_kind(), ..token }, None);
                    placed = origin + 1;
                }
                _ => {
                    last_error = Some(tree.entries.len());
                    tree.missing(entry.token_kind());
                }
            }
            next_gap = gap_after(entries, index);
        } else {
            let from = if index == root { Position(0) } else { moved[entry.first(index)] };
            tree.close(entry.node_kind(), from);
            if last_error >= Some(from.0) {
                mark_last(&mut tree);
            }
        }
        entry.field().into_iter().for_each(|field| tree.tag_last(field));
    }
    tree
}

fn mark_last(tree: &mut Builder) {
    tree.entries.last_mut().into_iter().for_each(Entry::mark_errors);
}

/// The index at which the nodes that end with `leaf` are closed. What is put
/// there becomes a child of the lowest node that holds the leaves on both sides.
fn gap_after(entries: &[Entry], leaf: usize) -> usize {
    let between = entries.iter().enumerate().skip(leaf + 1).take_while(|(_, entry)| !entry.is_leaf());
    between.filter(|&(index, entry)| entry.first(index) <= leaf).last().map_or(leaf, |(index, _)| index) + 1
}
