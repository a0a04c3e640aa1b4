//! The values under `[patterns]` and `[tokens]`.

use super::{Printer, toml};
use crate::import::model::{DefinitionId, Expr, Kind};
use crate::import::regex;

impl Printer<'_> {
    pub(super) fn pattern(&mut self, id: DefinitionId) {
        self.push(&self.regex(&self.grammar.definitions[id].body));
    }

    fn regex(&self, expr: &Expr) -> String {
        toml::regex(&regex::of(expr, &|id| self.names[id].clone()))
    }

    /// `is_pattern` says that its body stands under `[patterns]` already.
    pub(super) fn token(&mut self, id: DefinitionId, is_pattern: bool) {
        let token = &self.grammar.definitions[id];
        let mut keys = match &token.body.kind {
            Kind::Literal(text) | Kind::AnyCase(text) => vec![("literal", toml::string(text))],
            Kind::Delimited { open, close, .. } => vec![("open", toml::string(open)), ("close", toml::string(close))],
            Kind::External => Vec::new(),
            _ if is_pattern => vec![("regex", self.regex(&Expr::leaf(Kind::Use(id), token.span)))],
            _ => vec![("regex", self.regex(&token.body))],
        };
        keys.extend(token.keys.trailer.iter().map(|(key, trailer)| (*key, self.regex(trailer))));
        let is_external = token.body.kind == Kind::External;
        let flags = [
            ("external", is_external),
            ("nested", matches!(token.body.kind, Kind::Delimited { nested: true, .. })),
            ("ignore_case", token.keys.ignore_case && !is_external || matches!(token.body.kind, Kind::AnyCase(_))),
            ("skip", token.keys.skip),
            ("contextual", token.keys.contextual),
        ];
        keys.extend(flags.into_iter().filter(|(_, is_set)| *is_set).map(|(key, _)| (key, "true".to_owned())));
        keys.extend(token.keys.modes.iter().filter(|_| !is_external).cloned());
        let entries: Vec<String> = keys.iter().map(|(key, value)| format!("{key} = {value}")).collect();
        match keys.as_slice() {
            [("regex", only)] => self.push(only),
            _ => self.push(&format!("{{ {} }}", entries.join(", "))),
        }
    }
}
