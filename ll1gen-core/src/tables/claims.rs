//! An example of the spec, as the runtime checks it.

use crate::runtime::parsing::examples::Claims;
use crate::spec::Example;

/// Calls `with` on what `example` claims.
pub fn claims_of<T>(example: &Example, with: impl FnOnce(Claims<'_>) -> T) -> T {
    let expected: Option<Vec<&str>> =
        example.expected.as_ref().map(|names| names.iter().map(|name| name.value.as_str()).collect());
    with(Claims {
        tree: example.tree.as_ref().map(|tree| tree.value.as_str()),
        error_at: example.first_error(),
        expected: expected.as_deref(),
        errors_at: example.errors_at.as_deref(),
    })
}
