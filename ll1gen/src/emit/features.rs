//! Which optional parts of the runtime an output needs.

use crate::backends::Backends;
use crate::pipeline::Compiled;

/// By the names that the runtime's markers use.
pub struct Features(Vec<(&'static str, bool)>);

impl Features {
    pub fn of(compiled: &Compiled, backends: Backends) -> Self {
        let grammar = &compiled.grammar;
        Features(vec![
            ("table", backends.has_table()),
            ("both", backends.has_table() && backends.has_rd()),
            ("examples", !grammar.examples.is_empty()),
        ])
    }

    /// Whether one of `names`, which commas part, is used. So it is if there are none.
    pub fn has_any(&self, names: &str) -> bool {
        let is_used = |name| self.0.iter().find(|(known, _)| *known == name).expect("a marker names known features").1;
        names.is_empty() || names.split(", ").any(is_used)
    }
}
