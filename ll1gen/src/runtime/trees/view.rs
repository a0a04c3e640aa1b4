//! What the typed views are made of.

use super::node::{Element, Node, Token};
use crate::runtime::language::{Field, NodeKind, TokenKind};

/// The node, if it is of this kind and has no errors.
#[inline]
pub fn sound_node(element: Element<'_>, kind: NodeKind) -> Option<Node<'_>> {
    element.as_node().filter(|node| node.entry().is_sound_node(kind))
}

/// Accepts the tokens of this kind.
#[inline]
pub fn token<'t>(kind: TokenKind) -> impl Fn(Element<'t>) -> Option<Token<'t>> + Clone {
    move |element| element.as_token().filter(|token| token.tree.entries[token.index].is_token(kind))
}

/// The child of `node` with this field, or with none, that `convert` accepts.
#[inline]
pub fn optional<'t, T>(node: Node<'t>, field: Option<Field>, convert: impl Fn(Element<'t>) -> Option<T>) -> Option<T> {
    node.backwards()
        .filter(|(_, entry)| entry.has_field(field))
        .find_map(|(index, _)| convert(node.tree.element(index)))
}

/// Like `optional`, for a child that the grammar requires.
#[inline]
pub fn required<'t, T>(node: Node<'t>, field: Option<Field>, convert: impl Fn(Element<'t>) -> Option<T>) -> T {
    optional(node, field, convert).expect("a view exists only for a node without errors, which has all its parts")
}

/// Like `optional`, for any number of children.
#[inline]
pub fn repeated<'t, T: 't>(
    node: Node<'t>,
    field: Option<Field>,
    convert: impl Fn(Element<'t>) -> Option<T> + Clone + 't,
) -> impl Iterator<Item = T> + Clone + 't {
    node.gather(move |entry| entry.has_field(field)).filter_map(move |index| convert(node.tree.element(index)))
}
