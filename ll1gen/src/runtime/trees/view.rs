//! What the typed views are made of.

use super::entry::LARGE;
use super::node::{Element, Node, Token};
use crate::runtime::language::{Field, NodeKind, TokenKind};

/// Any typed view, or a plain node, token or element.
pub trait View<'t>: Copy {
    /// The view of `element`, if that is of the right kind. A typed view also needs it to hold no errors.
    fn from_element(element: Element<'t>) -> Option<Self>;

    /// What it is a view of.
    fn to_element(self) -> Element<'t>;
}

macro_rules! impl_view {
    ($handle:ident, $convert:expr) => {
        impl<'t> View<'t> for $handle<'t> {
            #[inline]
            fn from_element(element: Element<'t>) -> Option<Self> {
                $convert(element)
            }

            #[inline]
            fn to_element(self) -> Element<'t> {
                Into::into(self)
            }
        }
    };
}

impl_view!(Node, Element::as_node);
impl_view!(Token, Element::as_token);
impl_view!(Element, Some);

/// Makes a generated type a [`View`], given the method that unwraps it.
#[allow(unused_macros)]
macro_rules! implement {
    ($view:ident, $unwrap:ident) => {
        impl<'t> view::View<'t> for $view<'t> {
            #[inline]
            fn from_element(element: super::Element<'t>) -> Option<Self> {
                Self::cast(element)
            }

            #[inline]
            fn to_element(self) -> super::Element<'t> {
                Into::into(self.$unwrap())
            }
        }
    };
}

#[allow(unused_imports)]
pub(crate) use implement;

impl<'t> Node<'t> {
    /// All below it that a `V` can view, each node before its children.
    pub fn descendants_of<V: View<'t>>(self) -> impl Iterator<Item = V> + Clone + use<'t, V> {
        self.descendants().filter_map(V::from_element)
    }
}

/// The node, if it is of this kind and has no errors.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sound_node(element: Element<'_>, kind: NodeKind) -> Option<Node<'_>> {
    element.as_node().filter(|node| node.entry().is_sound_node(kind))
}

/// Accepts the tokens of this kind.
#[inline]
pub fn token<'t>(kind: TokenKind) -> impl Fn(Element<'t>) -> Option<Token<'t>> + Clone {
    move |element| element.as_token().filter(|token| token.tree.entries[token.index].is_token(kind))
}

/// The child of `node` with this field, or with none, that `convert` accepts.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional<'t, T>(node: Node<'t>, field: Option<Field>, convert: impl Fn(Element<'t>) -> Option<T>) -> Option<T> {
    for (index, entry) in node.backwards() {
        if entry.has_field(field) {
            if let Some(child) = convert(node.tree.element_of(index, entry)) {
                return Some(child);
            }
        }
    }
    None
}

/// Like `optional`, in a kind of node that can have any number of children.
// Only with: wide nodes
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional_among_many<'t, T>(
    node: Node<'t>,
    field: Option<Field>,
    convert: impl Fn(Element<'t>) -> Option<T>,
) -> Option<T> {
    let samples = if node.inside().len() >= LARGE { node.tree.samples_of(node.index) } else { &[] };
    if samples.is_empty() { optional(node, field, convert) } else { among_samples(node, samples, field, &convert) }
}

// Only with: wide nodes
#[cold]
fn among_samples<'t, T>(
    node: Node<'t>,
    samples: &[(u32, u32)],
    field: Option<Field>,
    convert: &dyn Fn(Element<'t>) -> Option<T>,
) -> Option<T> {
    let children = samples.iter().map(|sample| sample.1 as usize);
    children
        .filter(|&index| node.tree.entries[index].has_field(field))
        .find_map(|index| convert(node.tree.element(index)))
}

/// A child that the grammar requires.
#[inline]
pub fn required<T>(child: Option<T>) -> T {
    child.expect("a view exists only for a node without errors, which has all its parts")
}

/// Like `optional`, for any number of children.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn repeated<'t, T: 't>(
    node: Node<'t>,
    field: Option<Field>,
    convert: impl Fn(Element<'t>) -> Option<T> + Clone + 't,
) -> impl DoubleEndedIterator<Item = T> + Clone + 't {
    node.gather(move |entry| entry.has_field(field), convert)
}
