//! The tree as data, in the shape of `ll1gen parse --format json`.
//!
//! Only generated code has this module, so that the library needs no `serde`.

extern crate serde;

use self::serde::ser::{Error, Serialize, SerializeSeq, SerializeStruct, Serializer};
use super::node::{Element, Node, Token};
use super::tree::{OwnedTree, Tree};

/// A serializer recurses, and nothing can make it do otherwise. This many levels fit a 2 MiB stack in a debug build.
const DEEPEST: usize = 500;

/// An element, and how many lie above it.
struct Nested<'t>(Element<'t>, usize);

struct Children<'t>(Node<'t>, usize);

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (Nested(element, depth), span) = (self, self.0.span());
        let missing = element.as_node().and_then(Node::missing);
        let length = 4 + usize::from(element.field().is_some()) + usize::from(missing.is_some());
        let mut object =
            serializer.serialize_struct(if element.as_node().is_some() { "Node" } else { "Token" }, length)?;
        match element {
            Element::Node(node) => object.serialize_field("kind", node.kind().name())?,
            Element::Token(token) => object.serialize_field("kind", token.kind().name())?,
        }
        if let Some(field) = element.field() {
            object.serialize_field("field", field.name())?;
        }
        if let Some(kind) = missing {
            object.serialize_field("missing", kind.name())?;
        }
        object.serialize_field("start", &span.start)?;
        object.serialize_field("end", &span.end)?;
        match *element {
            Element::Node(node) => object.serialize_field("children", &Children(node, depth + 1))?,
            Element::Token(token) => object.serialize_field("text", token.text())?,
        }
        object.end()
    }
}

impl Serialize for Children<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.1 > DEEPEST {
            return Err(Error::custom(format_args!("the tree is more than {} levels deep", DEEPEST)));
        }
        let mut list = serializer.serialize_seq(Some(self.0.children().count()))?;
        for child in self.0.children() {
            list.serialize_element(&Nested(child, self.1))?;
        }
        list.end()
    }
}

macro_rules! impl_serialize {
    ($($kind:ty: $element:expr),*) => {$(
        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                Nested(Element::from($element(self)), 0).serialize(serializer)
            }
        }
    )*};
}

impl_serialize!(
    Tree<'_>: Tree::root,
    OwnedTree: OwnedTree::root,
    Node<'_>: Clone::clone,
    Token<'_>: Clone::clone,
    Element<'_>: Clone::clone
);
