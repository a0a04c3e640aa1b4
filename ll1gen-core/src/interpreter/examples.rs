//! Runs the examples of a spec.

use super::Interpreter;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::runtime::parsing::driver::Options;
use crate::tables::claims_of;

impl Interpreter {
    /// Reports each example that does not hold, and returns how many those are.
    pub fn check_examples(&self, diagnostics: &mut Diagnostics) -> usize {
        let mut failures = 0;
        for example in &self.grammar().examples {
            let start = example.start.as_ref().and_then(|name| self.start(&name.value));
            let options = start.map_or(Options::new(), |start| Options::new().start(start));
            let text = &example.text.value;
            let result = self.parse(text, options);
            let verdict = claims_of(example, |claims| {
                claims.check(&self.language, &result)?;
                claims.check_recovery(&self.parse_resilient(text, options))
            });
            if let Err(why) = verdict {
                let span = result.err().map_or(example.text.span, |error| example.text.span_of(error.span()));
                diagnostics.push(Diagnostic::error(span, "this example does not hold").note(why));
                failures += 1;
            }
        }
        failures
    }
}
