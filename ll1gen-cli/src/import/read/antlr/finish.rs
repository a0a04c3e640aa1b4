//! What ANTLR leaves implicit: levels of precedence, and which tokens a name or a wildcard stands for.

use super::body::Alternative;
use super::is_token_name;
use crate::import::Report;
use crate::import::model::{DefinitionId, Expr, Grammar, Kind, Role};
use ll1gen::diagnostic::Span;
use std::collections::BTreeSet;

/// In a left-recursive rule, each operator binds tighter than those below it.
pub fn with_levels(rule: DefinitionId, alternatives: Vec<Alternative>, span: Span) -> Expr {
    let is_itself = |item: Option<&Expr>| item.is_some_and(|item| item.unnamed().used() == Some(rule));
    let starts_so = |it: &Alternative| is_itself(it.body.unnamed().items().first());
    let ends_so = |it: &Alternative| is_itself(it.body.unnamed().items().last());
    let has_levels = alternatives.iter().any(starts_so) && alternatives.iter().any(ends_so);
    let bodies = alternatives.into_iter().map(|alternative| {
        if !has_levels || !starts_so(&alternative) && !ends_so(&alternative) {
            return alternative.body;
        }
        let (level, span) =
            (Kind::Level(if alternative.is_right_associative { "right" } else { "left" }), alternative.body.span);
        alternative.body.wrapped(level, span)
    });
    Expr::choice(bodies.collect(), span)
}

/// `retyped` holds each token with `-> type(X)`, after that `X`.
pub fn tokens(grammar: &mut Grammar, retyped: &[(DefinitionId, DefinitionId)], report: &mut Report) {
    let has_lexer = !grammar.with_role(Role::Token).is_empty();
    let is_defined = grammar.definitions.map(|definition| definition.role != Role::Undefined);
    for id in grammar.with_role(Role::Rule) {
        grammar.definitions[id].body.rewrite(&mut |expr| {
            let Some(used) = expr.used().filter(|used| retyped.iter().any(|(other, _)| other == used)) else {
                return expr;
            };
            let others = retyped.iter().filter(|(other, _)| *other == used).map(|&(_, token)| token);
            let all = Some(used).filter(|&used| is_defined[used]).into_iter().chain(others);
            Expr::choice(all.map(|token| Expr::leaf(Kind::Use(token), expr.span)).collect(), expr.span)
        });
    }
    stand_in_for_missing(grammar, retyped, report);
    for id in grammar.with_role(Role::Token) {
        let token = &mut grammar.definitions[id];
        // `[grammar] ignore_case` is about literals alone.
        token.keys.ignore_case |= grammar.ignores_case && token.body.text().is_none();
    }
    // Without its lexer a grammar can still be tried out on the names of its tokens.
    grammar.skips_blanks = !has_lexer && is_defined.contains(&false);
    spell_out_wildcards(grammar);
}

fn stand_in_for_missing(grammar: &mut Grammar, retyped: &[(DefinitionId, DefinitionId)], report: &mut Report) {
    let uses = grammar.uses();
    let in_rules: BTreeSet<_> = grammar.with_role(Role::Rule).into_iter().flat_map(|rule| &uses[rule]).collect();
    let mut missing = Vec::new();
    for id in grammar.with_role(Role::Undefined) {
        let definition = &mut grammar.definitions[id];
        if is_token_name(&definition.name) && in_rules.contains(&id) {
            (definition.role, definition.body) = (Role::Token, Expr::literal(&definition.name, definition.span));
            missing.push(definition.name.clone());
        } else if retyped.iter().any(|&(other, _)| other == id) {
            definition.role = Role::Pattern;
        }
    }
    let intro = "these tokens have no lexer rule, so each matches only its own name: \
        paste the lexer grammar into this file, or write their patterns under [tokens]";
    report.note_list(intro, missing);
    for id in grammar.with_role(Role::Pattern).into_iter().filter(|id| in_rules.contains(id)) {
        let fragment = &mut grammar.definitions[id];
        report.note_at(fragment.span, "a parser rule uses this fragment, so it became a token");
        fragment.role = Role::Token;
    }
}

/// Replaces `.` and `~X` in parser rules by a choice of tokens.
fn spell_out_wildcards(grammar: &mut Grammar) {
    let rules = grammar.with_role(Role::Rule);
    let spellings =
        grammar.definitions.map(|definition| definition.body.text().map(|text| Kind::Literal(text.to_owned())));
    let identity =
        |kind: &Kind| if let Kind::Use(id) = kind { spellings[*id].clone() } else { None }.unwrap_or(kind.clone());
    let named = grammar.with_role(Role::Token).into_iter().filter(|&id| !grammar.definitions[id].keys.skip);
    let mut all: Vec<Kind> = named.map(Kind::Use).collect();
    let in_rules = || rules.iter().flat_map(|&id| grammar.definitions[id].body.all());
    if !in_rules().any(|expr| expr.kind == Kind::OtherToken) {
        return;
    }
    for literal in in_rules().filter(|expr| expr.text().is_some()) {
        if !all.iter().any(|known| identity(known) == literal.kind) {
            all.push(literal.kind.clone());
        }
    }
    for id in rules {
        grammar.definitions[id].body.rewrite(&mut |expr| {
            if expr.kind != Kind::OtherToken {
                return expr;
            }
            let left_out: Vec<Kind> = expr.all().map(|part| identity(&part.kind)).collect();
            let kept = all.iter().filter(|kind| !left_out.contains(&identity(kind)));
            let kept: Vec<Expr> = kept.map(|kind| Expr::leaf(kind.clone(), expr.span)).collect();
            if kept.is_empty() {
                Expr::leaf(Kind::Unsupported("a choice of no tokens"), expr.span)
            } else {
                Expr::choice(kept, expr.span)
            }
        });
    }
}
