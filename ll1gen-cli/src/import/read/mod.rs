//! A reader for each notation.

pub mod abnf;
pub mod antlr;
mod bnf;
mod cursor;
pub mod pest;
pub mod yacc;

use super::model::{DefinitionId, Expr, Grammar, Role};
use super::{Notation, Problem, Report};
use cursor::Read;
use ll1gen::diagnostic::Span;

pub fn grammar(text: &str, notation: Notation, report: &mut Report) -> Result<Grammar, Vec<Problem>> {
    let grammar = match notation {
        Notation::Bnf => return bnf::read(text, report),
        Notation::Abnf => abnf::read(text, report),
        Notation::Antlr => antlr::read(text, report),
        Notation::Pest => pest::read(text, report),
        Notation::Yacc => yacc::read(text, report),
    };
    grammar.map_err(|problem| vec![problem])
}

/// Gives `name` its one definition.
fn define(grammar: &mut Grammar, (name, span): (&str, Span), role: Role, body: Expr) -> Read<DefinitionId> {
    let id = grammar.mention(name, span);
    let definition = &mut grammar.definitions[id];
    if definition.role != Role::Undefined {
        return Err(Problem::new(span, format!("`{name}` is defined twice"), "join the two, or remove one"));
    }
    (definition.span, definition.role, definition.body) = (span, role, body);
    Ok(id)
}
