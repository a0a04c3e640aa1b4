//! Editor features for a text in the language of a spec, from the grammar alone.

mod colours;
mod complete;
mod structure;

pub use colours::colours;
pub use complete::completions;
pub use structure::{enclosing, folds};
