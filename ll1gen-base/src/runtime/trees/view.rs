//! What the typed views are made of.

pub use super::children::Cast;
use super::children::Selector;
use super::entry::Entry;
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

/// For each kind of node and token, the number of its variant in an enum. A `match` on the kind would jump.
pub struct Variants<const N: usize>([u16; N]);

impl<const N: usize> Variants<N> {
    /// `N` is twice the number of kinds up to the last of these.
    pub const fn of(mut nodes: &[NodeKind], mut tokens: &[TokenKind]) -> Self {
        let (mut variants, mut number) = ([(nodes.len() + tokens.len()) as u16; N], 0);
        while let [node, rest @ ..] = nodes {
            (variants[2 * node.index() + 1], nodes, number) = (number, rest, number + 1);
        }
        while let [token, rest @ ..] = tokens {
            (variants[2 * token.index()], tokens, number) = (number, rest, number + 1);
        }
        Variants(variants)
    }

    /// The number for an element without errors, and that element both as a node and as a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find<'t>(&self, element: Element<'t>) -> Option<(u16, Node<'t>, Token<'t>)> {
        let (tree, index) = element.place();
        Some((*self.0.get(tree.entries[index].kind_key())?, Node { tree, index }, Token { tree, index }))
    }
}

/// The tokens of one kind with this field, or with none.
#[derive(Clone)]
pub struct Tokens(pub Option<Field>, pub TokenKind);

impl<'t> Selector<'t> for Tokens {
    type Child = Token<'t>;

    #[inline]
    fn may_take(&self, entry: Entry) -> bool {
        entry.is_token_with(self.1, self.0)
    }

    #[inline]
    fn convert(&self, element: Element<'t>) -> Option<Token<'t>> {
        let (tree, index) = element.place();
        Some(Token { tree, index })
    }
}

/// The last child of `node` that `selector` takes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional<'t, S: Selector<'t>>(node: Node<'t>, selector: S) -> Option<S::Child> {
    optional_among_last(node, usize::MAX, selector)
}

/// Like `optional`, where no more than the last `most` children can be it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional_among_last<'t, S: Selector<'t>>(node: Node<'t>, mut most: usize, selector: S) -> Option<S::Child> {
    for (index, entry) in node.backwards() {
        if selector.may_take(entry) {
            if let Some(child) = selector.convert(node.tree.element_of(index, entry)) {
                return Some(child);
            }
        }
        if most != usize::MAX {
            most = Some(most - usize::from(!entry.is_hole())).filter(|&left| left > 0)?;
        }
    }
    None
}

/// Like `optional`, in a kind of node that can have any number of children.
// Only with: wide nodes
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn optional_among_many<'t, S: Selector<'t>>(node: Node<'t>, selector: S) -> Option<S::Child> {
    let samples =
        if node.inside().len() > super::store::MOST_SEARCHED.0 { node.tree.samples_of(node.index) } else { &[] };
    if samples.is_empty() { optional(node, selector) } else { among_samples(node, samples, selector) }
}

// Only with: wide nodes
#[cold]
fn among_samples<'t, S: Selector<'t>>(node: Node<'t>, samples: &[(u32, u32)], selector: S) -> Option<S::Child> {
    let children = samples.iter().map(|sample| sample.1 as usize);
    children
        .filter(|&index| selector.may_take(node.tree.entries[index]))
        .find_map(|index| selector.convert(node.tree.element(index)))
}

/// A child that the grammar requires.
#[inline]
pub fn required<T>(child: Option<T>) -> T {
    child.expect("a view exists only for a node without errors, which has all its parts")
}

/// Like `optional`, for any number of children.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn repeated<'t, S: Selector<'t>>(
    node: Node<'t>,
    selector: S,
) -> impl DoubleEndedIterator<Item = S::Child> + Clone + 't {
    node.gather(selector)
}
