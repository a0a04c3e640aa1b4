//! The names in the `tree` of an example, which have to follow when a rule or a token is renamed.

use super::walk::Walker;
use super::{Name, Scope, Usage};
use crate::editing::bless::{Part, parts};
use ll1gen::spec::{Text, is_name};

impl Walker<'_> {
    pub(super) fn tree(&mut self, text: &Text) {
        let mut is_missing = false;
        for (part, bytes) in parts(&text.value) {
            // Without the `(` or the opening quote.
            let name = text.value[bytes.start + 1..bytes.end].trim_end_matches('"');
            let scope = match part {
                Part::Open if !matches!(name, "MISSING" | "ERROR") => Some(Scope::Nodes),
                Part::Token if is_missing => Some(Scope::Symbols),
                _ => None,
            };
            if let Some(scope) = scope.filter(|_| is_name(name)) {
                let span = text.span_of(bytes.start + 1..bytes.start + 1 + name.len());
                self.mention(text, Name::new(scope, name), span, Usage::InTree);
            }
            is_missing = part == Part::Open && name == "MISSING";
        }
    }
}
