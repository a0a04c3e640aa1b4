//! Turns the names in rules into ids.

use super::restrict::{self, Excluded, Restriction};
use super::tokens::Tokens;
use super::{
    Alternative, Atom, BUILT_IN_NODES, Expr, ExprKind, FieldId, Grammar, ModeId, Named, NodeId, Rule, RuleId, TokenId,
    TokenSet, check,
};
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Severity, Span};
use crate::spec::{self, Greedy, Spec};
use crate::support::graph::reachable;
use crate::support::ids::{Id, IdVec};
use crate::support::suggest::nearest;
use std::collections::HashMap;

/// Looking for the nearest name takes time, so a flood of unknown names goes without.
const MOST_SUGGESTIONS: usize = 50;

pub fn resolve(spec: &Spec, diagnostics: &mut Diagnostics) -> Result<Grammar, Failed> {
    let grammar = resolve_names(spec, diagnostics)?;
    check::check(&grammar, Severity::Error, diagnostics).map(|()| grammar)
}

/// For a grammar that is only shown, in which a rule that no input can finish is a warning.
pub fn resolve_to_show(spec: &Spec, diagnostics: &mut Diagnostics) -> Result<Grammar, Failed> {
    let grammar = resolve_names(spec, diagnostics)?;
    check::check(&grammar, Severity::Warning, diagnostics).map(|()| grammar)
}

fn resolve_names(spec: &Spec, diagnostics: &mut Diagnostics) -> Result<Grammar, Failed> {
    let mut resolver = Resolver {
        spec,
        tokens: Tokens::declare(spec, diagnostics),
        rules: spec
            .rules
            .iter()
            .enumerate()
            .map(|(index, rule)| (rule.name.value.as_str(), RuleId::new(index)))
            .collect(),
        nodes: Names::new(&BUILT_IN_NODES),
        fields: Names::new(&[]),
        restricted: Vec::new(),
        unknown_names: 0,
        diagnostics,
    };
    let mut rules: IdVec<RuleId, Rule> = spec.rules.iter().map(|rule| resolver.rule(rule)).collect();
    for (rule, written) in rules.iter_mut().zip(&spec.rules) {
        rule.greedy = resolver.greedy(&written.greedy);
    }
    let (starts, restrictions) = (resolver.starts(), resolver.restrictions());
    let Resolver { mut tokens, nodes, fields, .. } = resolver;
    tokens.link_soft_keywords(spec, diagnostics);
    tokens.link_after(spec, diagnostics);
    let mut grammar = Grammar {
        start_mode: spec.start_mode.as_ref().map_or(ModeId::MAIN, |name| tokens.mode(name, diagnostics)),
        own_text: spec.own_text,
        patterns: spec.patterns.clone(),
        name: spec.name.as_ref().map(|name| name.value.clone()),
        ignore_case: spec.ignore_case,
        indentation: spec.indentation.as_ref().map(|declared| tokens.indentation(declared, diagnostics)),
        tokens: tokens.all,
        modes: tokens.modes,
        rules,
        starts,
        nodes: nodes.all,
        fields: fields.all,
        examples: spec.examples.clone(),
    };
    diagnostics.check()?;
    restrict::apply(&mut grammar, &restrictions, diagnostics);
    diagnostics.check()?;
    for (rule, &is_used) in reachable(&grammar.uses(), grammar.starts.clone()).entries() {
        grammar.rules[rule].is_used = is_used;
    }
    Ok(grammar)
}

/// Gives each distinct name one id.
struct Names<I> {
    all: IdVec<I, Named>,
    ids: HashMap<String, I>,
}

impl<I: Id> Names<I> {
    /// The author's names stay apart from `built_in` ones, even if spelt alike.
    fn new(built_in: &[&str]) -> Self {
        let all = built_in.iter().map(|&name| Named { name: name.to_owned(), span: Span::default() }).collect();
        Names { all, ids: HashMap::new() }
    }

    fn id(&mut self, name: &str, span: Span) -> I {
        *self.ids.entry(name.to_owned()).or_insert_with(|| self.all.push(Named { name: name.to_owned(), span }))
    }
}

struct Resolver<'a> {
    spec: &'a Spec,
    tokens: Tokens,
    rules: HashMap<&'a str, RuleId>,
    nodes: Names<NodeId>,
    fields: Names<FieldId>,
    /// The uses that have a restriction. What they leave out is looked up once all nodes are known.
    restricted: Vec<(RuleId, Span, LeftOut)>,
    unknown_names: usize,
    diagnostics: &'a mut Diagnostics,
}

impl Resolver<'_> {
    fn rule(&mut self, rule: &spec::Rule) -> Rule {
        let (name, plain) = (&rule.name, self.rules[rule.name.value.as_str()]);
        if let Some(&token) = self.tokens.by_name.get(&name.value) {
            let clash = Diagnostic::error(name.span, format!("`{}` is both a rule and a token", name.value));
            self.diagnostics.push(clash.related(self.tokens.all[token].span, "the token"));
        }
        let alternatives = rule.alternatives.iter().map(|alternative| {
            let own = name.value.split('<').next().unwrap_or_default();
            let (node, span) = alternative.node.as_ref().map_or((own, name.span), |(node, span)| (node, *span));
            let node = (!node.starts_with('_')).then(|| self.nodes.id(node, span));
            Alternative { node, body: self.expr(&alternative.body), level: alternative.level }
        });
        Rule {
            name: name.value.clone(),
            span: name.span,
            entry: rule.entry,
            plain,
            alternatives: alternatives.collect(),
            levels: rule.levels.clone(),
            label: rule.label.as_ref().map(|label| label.value.clone()),
            greedy: TokenSet::default(),
            lookahead: rule.lookahead,
            is_used: false,
        }
    }

    fn expr(&mut self, expr: &spec::Body) -> Expr {
        let kind = match &expr.kind {
            spec::ExprKind::Symbol(atom) => ExprKind::Symbol(self.atom(atom, expr.span)),
            spec::ExprKind::Sequence(parts) => ExprKind::Sequence(parts.iter().map(|part| self.expr(part)).collect()),
            spec::ExprKind::Choice(parts) => ExprKind::Choice(parts.iter().map(|part| self.expr(part)).collect()),
            spec::ExprKind::Repeat(inner, repetition) => ExprKind::Repeat(Box::new(self.expr(inner)), *repetition),
            spec::ExprKind::Field(name, inner) => {
                let field = self.fields.id(name, Span { end: expr.span.start + name.len(), ..expr.span });
                ExprKind::Field(field, Box::new(self.expr(inner)))
            }
            spec::ExprKind::Condition(condition) => ExprKind::Condition(condition.with_symbols(|symbols| {
                symbols.iter().map(|(atom, span)| (self.looked_at(atom, *span), *span)).collect()
            })),
            spec::ExprKind::Try(inner) => ExprKind::Try(Box::new(self.expr(inner))),
        };
        Expr { kind, span: expr.span }
    }

    fn looked_at(&mut self, atom: &spec::Atom, span: Span) -> Atom {
        let resolved = self.atom(atom, span);
        if let (Atom::Rule(_), spec::Atom::Name(name)) = (resolved, atom) {
            let rule = Diagnostic::error(span, format!("`{name}` is a rule, and a condition looks at one token"));
            self.diagnostics.push(rule.help("list the tokens, as in &(NAME | '('); to look further, use `@try(...)`"));
        }
        resolved
    }

    fn atom(&mut self, atom: &spec::Atom, span: Span) -> Atom {
        let token = match atom {
            spec::Atom::Literal(text) => self.tokens.literal(text, span, self.diagnostics),
            spec::Atom::Reference(reference) => return self.restricted(reference, span),
            spec::Atom::Name(name) => match (self.rules.get(name.as_str()), self.tokens.by_name.get(name)) {
                (Some(&rule), _) => return Atom::Rule(rule),
                (_, Some(&token)) => token,
                _ => {
                    self.report_unknown(name, span);
                    TokenId::INVALID
                }
            },
        };
        let declared = &self.tokens.all[token];
        if declared.skip || declared.invalid {
            let (state, key) = if declared.skip { ("skipped", "skip") } else { ("invalid", "invalid") };
            let unmatchable =
                Diagnostic::error(span, format!("`{}` is {state}, so no rule can match it", declared.spelling));
            self.diagnostics.push(unmatchable.related(declared.span, format!("declared with `{key} = true`")));
        }
        Atom::Token(token)
    }

    fn restricted(&mut self, reference: &spec::Reference, span: Span) -> Atom {
        let atom = self.atom(&spec::Atom::Name(reference.name.clone()), span);
        let Atom::Rule(rule) = atom else {
            if self.tokens.by_name.contains_key(&reference.name) {
                let message = format!("`{}` is a token, and only a rule can be restricted", reference.name);
                self.diagnostics.push(Diagnostic::error(span, message));
            }
            return atom;
        };
        self.restricted.push((rule, span, reference.without.clone()));
        Atom::Rule(RuleId::new(self.spec.rules.len() + self.restricted.len() - 1))
    }

    fn restrictions(&mut self) -> Vec<Restriction> {
        let written = std::mem::take(&mut self.restricted).into_iter();
        let restrictions = written.map(|(rule, span, items)| {
            let without = items.iter().filter_map(|(atom, span)| Some((self.excluded(atom, *span)?, *span))).collect();
            Restriction { rule, span, without }
        });
        restrictions.collect()
    }

    fn excluded(&mut self, atom: &spec::Atom, span: Span) -> Option<Excluded> {
        let Some(name) = atom.name().filter(|name| !self.tokens.by_name.contains_key(*name)) else {
            return self.tokens.listed("[-...]", atom, span, self.diagnostics).map(Excluded::Token);
        };
        let node = self.nodes.ids.get(name).copied().map(Excluded::Node);
        if node.is_none() {
            let unknown = Diagnostic::error(span, format!("there is no node or token `{name}` to leave out"));
            self.diagnostics.push(match self.rules.contains_key(name) {
                true => unknown.help("this rule makes no node of its name: list the nodes that it does make"),
                false => unknown.suggest(nearest(name, self.nodes.all.iter().map(|node| node.name.as_str()))),
            });
        }
        node
    }

    fn report_unknown(&mut self, name: &str, span: Span) {
        self.unknown_names += 1;
        let known =
            self.spec.rules.iter().map(|rule| &rule.name).chain(self.spec.tokens.iter().map(|token| &token.name));
        let candidate =
            (self.unknown_names <= MOST_SUGGESTIONS).then(|| nearest(name, known.map(|name| name.value.as_str())));
        let unknown = Diagnostic::error(span, format!("there is no rule or token `{name}`"));
        self.diagnostics.push(match candidate.flatten() {
            _ if matches!(name, "eps" | "epsilon" | "λ") => unknown.help("to match nothing, write `ε` or `''`"),
            _ if matches!(name, "EOF" | "EOI") => unknown
                .help("write `$` for the end of input; a start rule needs none, since it has to match the whole input")
                .fix("Write `$`", span, "$"),
            None => {
                unknown.help(format!("define it, or quote it to match that text: '{}'", name.trim_end_matches('\'')))
            }
            Some(candidate) => unknown.suggest(Some(candidate)).fix(format!("Write `{candidate}`"), span, candidate),
        });
    }

    fn greedy(&mut self, greedy: &Greedy) -> TokenSet {
        let Greedy::Tokens(listed) = greedy else { return self.tokens.all.ids().collect() };
        listed.iter().filter_map(|(atom, span)| self.tokens.listed("greedy", atom, *span, self.diagnostics)).collect()
    }

    fn starts(&mut self) -> Vec<RuleId> {
        let mut starts = Vec::new();
        for name in &self.spec.starts {
            match self.rules.get(name.value.as_str()) {
                Some(rule) if starts.contains(rule) => {}
                Some(&rule) => starts.push(rule),
                None => self.diagnostics.push(
                    Diagnostic::error(name.span, format!("there is no rule `{}` to start with", name.value))
                        .suggest(nearest(&name.value, self.spec.rules.iter().map(|rule| rule.name.value.as_str()))),
                ),
            }
        }
        let is_own = |rule: &spec::Rule| self.spec.own_text.contains(rule.name.span) && !rule.name.value.contains('<');
        let own = self.spec.rules.iter().enumerate().filter(|(_, rule)| is_own(rule));
        let first = own.min_by_key(|(_, rule)| rule.name.span).map_or(0, |(index, _)| index);
        if starts.is_empty() { vec![RuleId::new(first)] } else { starts }
    }
}

/// What a restriction names.
type LeftOut = Vec<(spec::Atom, Span)>;
