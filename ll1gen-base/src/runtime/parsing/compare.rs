//! Compares what the two back ends make of an input.

use crate::runtime::alloc::{format, string::String, string::ToString};
use crate::runtime::errors::error::Error;
use crate::runtime::trees::node::Element;
use crate::runtime::trees::tree::Tree;
use core::fmt;

/// The first difference between the two back ends. It means that ll1gen has a bug.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    rd: String,
    table: String,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the back ends differ: `rd` gives {}, but `table` gives {}", self.rd, self.table)
    }
}

impl core::error::Error for Mismatch {}

pub fn compare(rd: &Result<Tree<'_>, Error>, table: &Result<Tree<'_>, Error>) -> Result<(), Mismatch> {
    match (rd, table) {
        _ if rd == table => Ok(()),
        (Ok(rd), Ok(table)) => {
            let mut pairs = elements(rd).zip(elements(table));
            let (rd, table) =
                pairs.find(|(rd, table)| rd != table).unwrap_or_else(|| (rd.to_string(), table.to_string()));
            Err(Mismatch { rd, table })
        }
        _ => Err(Mismatch { rd: outcome(rd), table: outcome(table) }),
    }
}

fn elements<'t>(tree: &'t Tree<'t>) -> impl Iterator<Item = String> + 't {
    let all = Some(Element::Node(tree.root())).into_iter().chain(tree.root().descendants());
    all.map(|element| format!("{element:?} with field {:?}", element.field()))
}

fn outcome(result: &Result<Tree<'_>, Error>) -> String {
    result.as_ref().map_or_else(|error| format!("{error:?}"), |_| "a tree".to_string())
}
