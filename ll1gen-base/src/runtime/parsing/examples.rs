//! Checks the examples of a spec.

use crate::runtime::alloc::{format, string::String, string::ToString, vec::Vec};
use crate::runtime::errors::error::Error;
use crate::runtime::language::Language;
use crate::runtime::trees::tree::Tree;

/// What parsing an example must give.
#[derive(Clone, Copy, Debug, Default)]
pub struct Claims<'a> {
    pub tree: Option<&'a str>,
    pub error_at: Option<usize>,
    pub expected: Option<&'a [&'a str]>,
    pub errors_at: Option<&'a [usize]>,
}

impl Claims<'_> {
    /// Checks the result of `parse`.
    pub fn check(&self, language: &Language, result: &Result<Tree<'_>, Error>) -> Result<(), String> {
        let error = match (result, self.error_at) {
            (Ok(tree), None) => return self.check_tree(tree),
            (Ok(tree), Some(offset)) => return Err(format!("it should fail at offset {offset}, but parses as {tree}")),
            (Err(error), _) => error,
        };
        let actual = error.span().start;
        match self.error_at {
            None => return Err(format!("it should parse, but fails at offset {actual}: {}", error.message())),
            Some(offset) if offset != actual => {
                return Err(format!("it should fail at offset {offset}, but fails at {actual}: {}", error.message()));
            }
            Some(_) => {}
        }
        let mut names: Vec<String> =
            error.expected().map(|kind| language.vocabulary().token(kind).name.to_string()).collect();
        names.sort_unstable();
        let mut claimed = self.expected.unwrap_or(&[]).to_vec();
        claimed.sort_unstable();
        claimed.dedup();
        if self.expected.is_some() && names != claimed {
            return Err(format!("the expected set should be {claimed:?}, but is {names:?}"));
        }
        Ok(())
    }

    /// Checks the result of `parse_resilient`.
    pub fn check_recovery(&self, (tree, errors): &(Tree<'_>, Vec<Error>)) -> Result<(), String> {
        let offsets: Vec<usize> = errors.iter().map(|error| error.span().start).collect();
        match self.errors_at {
            Some(claimed) if claimed != offsets => {
                Err(format!("the errors should be at {claimed:?}, but are at {offsets:?}"))
            }
            _ => self.check_tree(tree),
        }
    }

    fn check_tree(&self, tree: &Tree<'_>) -> Result<(), String> {
        match self.tree {
            Some(claimed) if one_line(claimed) != tree.to_string() => Err(format!("the tree is {tree}")),
            _ => Ok(()),
        }
    }
}

/// An S-expression that may be laid out over several lines. Its strings hold no line breaks.
fn one_line(tree: &str) -> String {
    let lines: Vec<&str> = tree.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    lines.join(" ")
}
