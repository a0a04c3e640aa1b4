//! The values under `[rules]`.

use super::{Printer, toml};
use crate::import::model::{DefinitionId, Expr, Kind};
use crate::import::{names, regex};

/// A rule longer than this gets a line for each alternative.
const MAX_WIDTH: usize = 80;
/// A counted repetition is written out, and its optional copies nest.
const MOST_COPIES: u32 = 32;
const MOST_BYTES_TO_COPY_AT: usize = 4_000_000;

impl Printer<'_> {
    pub(super) fn rule(&mut self, id: DefinitionId) {
        let alternatives = self.grammar.definitions[id].body.alternatives();
        let has_levels = alternatives.iter().any(|it| matches!(it.kind, Kind::Level(_)));
        let (length, known_origins) = (self.out.spec.len(), self.out.origins.len());
        self.string(alternatives);
        let width = self.out.spec.rsplit('\n').next().unwrap_or_default().chars().count();
        if !has_levels && (alternatives.len() == 1 || width <= MAX_WIDTH) {
            return;
        }
        self.out.spec.truncate(length);
        self.out.origins.truncate(known_origins);
        self.push("[\n");
        for alternative in alternatives {
            self.push("  ");
            if let Kind::Level(associativity) = alternative.kind {
                self.push(&format!("{{ {associativity} = "));
                self.string(&alternative.parts);
                self.push(" }");
            } else {
                self.string(std::slice::from_ref(alternative));
            }
            self.push(",\n");
        }
        self.push("]");
    }

    fn string(&mut self, alternatives: &[Expr]) {
        self.push("\"");
        self.joined(alternatives, " | ", Self::expr);
        self.push("\"");
    }

    fn joined(&mut self, parts: &[Expr], separator: &str, write: fn(&mut Self, &Expr)) {
        for (index, part) in parts.iter().enumerate() {
            self.push(if index > 0 { separator } else { "" });
            write(self, part);
        }
    }

    /// Writes it so that it can stand in a sequence.
    fn expr(&mut self, expr: &Expr) {
        self.standing_for(expr.span, |printer| match &expr.kind {
            Kind::Use(id) => printer.push(&printer.names[*id].clone()),
            Kind::Literal(text) => printer.push(&toml::literal(text)),
            Kind::End => printer.push("$"),
            Kind::Sequence if expr.is_empty() => printer.push("ε"),
            Kind::Sequence => printer.joined(&expr.parts, " ", Self::expr),
            Kind::Choice | Kind::Level(_) => {
                printer.push("(");
                printer.joined(&expr.parts, " | ", Self::expr);
                printer.push(")");
            }
            Kind::Repeat { min, max } => printer.repetition(expr, *min, *max),
            // The end of input is no child.
            Kind::Field(_) if expr.parts[0].kind == Kind::End => printer.push("$"),
            Kind::Field(name) => {
                printer.push(&format!("{}:", names::valid(name)));
                printer.atom(&expr.parts[0]);
            }
            Kind::Node(name) => {
                printer.expr(&expr.parts[0]);
                printer.push(&format!(" -> {}", names::valid(name)));
            }
            other => unreachable!("`lexical` leaves no {other:?} in a rule"),
        });
    }

    /// Writes it so that it can take a suffix or a field.
    fn atom(&mut self, expr: &Expr) {
        let needs_group = matches!(expr.kind, Kind::Sequence | Kind::Repeat { .. });
        self.push(if needs_group { "(" } else { "" });
        self.expr(expr);
        self.push(if needs_group { ")" } else { "" });
    }

    fn repetition(&mut self, repetition: &Expr, min: u32, max: Option<u32>) {
        let part = &repetition.parts[0];
        if let (0, Some(1)) | (0 | 1, None) = (min, max) {
            if part.kind == Kind::End {
                return self.push(if min == 0 { "ε" } else { "$" });
            }
            self.atom(part);
            return self.push(&regex::suffix(min, max));
        }
        if max.unwrap_or(min) > MOST_COPIES || self.out.spec.len() > MOST_BYTES_TO_COPY_AT {
            let message = format!("a rule cannot count beyond {MOST_COPIES}");
            return self.report.problem(repetition.span, message, "allow any number, and count after parsing");
        }
        let optional = max.map_or(0, |max| max - min);
        for copy in 0..min + optional {
            self.push(if copy > 0 { " " } else { "" });
            self.push(if copy >= min { "(" } else { "" });
            self.atom(part);
        }
        self.push(&if max.is_none() { "+".to_owned() } else { ")?".repeat(optional as usize) });
    }
}
