//! What the page asks for.

use crate::method::Form;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    /// All that the page shows, as JSON.
    Analyze,
    /// The grammar as a TOML spec.
    Spec,
    Rust,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Request {
    /// What messages call the grammar. Its extension may tell the notation, but no file is opened by it.
    pub name: String,
    /// Whether it began as the spec on the command line, and so has the includes of that.
    pub is_own: bool,
    pub grammar: String,
    pub input: String,
    pub form: FormName,
    /// An entry point. Any other name means the first, since the rules change as one types.
    pub start: String,
    /// Whether the player goes on in panic mode.
    pub recover: bool,
    /// Whether the page has the report's sections already, because only the input has changed.
    pub has_sections: bool,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FormName {
    #[default]
    Rewritten,
    Classroom,
    AsWritten,
}

impl From<FormName> for Form {
    fn from(name: FormName) -> Self {
        match name {
            FormName::Rewritten => Form::Rewritten,
            FormName::Classroom => Form::Classroom,
            FormName::AsWritten => Form::AsWritten,
        }
    }
}
