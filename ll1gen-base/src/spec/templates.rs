//! Makes a rule of each use of a template, named as that use is written: `_list<value, ','>`.

use super::{Alternative, Atom, Body, ExprKind, Greedy, Reference, Rule, Spec, Text};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::support::sort::Sort;
use crate::support::suggest::nearest;
use std::collections::{HashMap, HashSet};

/// An expansion that does not end passes one of these.
const LONGEST_CHAIN: usize = 32;
const LONGEST_NAME: usize = 4000;
const MOST_INSTANCES: usize = 4000;
/// Later stages recurse over a body.
const DEEPEST: usize = 200;

type Arguments = HashMap<String, Body>;

pub fn expand(spec: &mut Spec, diagnostics: &mut Diagnostics) {
    let (templates, rules): (Vec<Rule>, Vec<Rule>) =
        std::mem::take(&mut spec.rules).into_iter().partition(|rule| !rule.parameters.is_empty());
    let mut expander = Expander {
        templates: templates.iter().map(|template| (template.name.value.as_str(), template)).collect(),
        made: HashSet::new(),
        pending: Vec::new(),
        chain: 0,
        is_endless: false,
        diagnostics,
    };
    spec.rules = rules.iter().map(|rule| expander.rule(rule, &Arguments::new())).collect();
    let mut done = 0;
    while let Some((name, template, arguments, chain)) = expander.pending.get(done).cloned() {
        (done, expander.chain) = (done + 1, chain);
        let instance = expander.rule(template, &arguments);
        spec.rules.push(Rule { name: Text::at(&name, template.name.span), ..instance });
    }
    let used: HashSet<&str> = expander.pending.iter().map(|(_, template, ..)| template.name.value.as_str()).collect();
    for Rule { name, .. } in &templates {
        if !used.contains(name.value.as_str()) && spec.own_text.contains(name.span) {
            expander
                .diagnostics
                .push(Diagnostic::warning(name.span, format!("template `{}` is never used", name.value)));
        }
    }
}

struct Expander<'a> {
    templates: HashMap<&'a str, &'a Rule>,
    made: HashSet<String>,
    /// Each instance's name, template and arguments, and how many instances have led to it.
    pending: Vec<(String, &'a Rule, Arguments, usize)>,
    chain: usize,
    is_endless: bool,
    diagnostics: &'a mut Diagnostics,
}

impl Expander<'_> {
    fn rule(&mut self, rule: &Rule, arguments: &Arguments) -> Rule {
        let alternatives = rule.alternatives.iter().map(|alternative| {
            let mut body = self.body(&alternative.body, arguments);
            if body.depth() > DEEPEST {
                self.diagnostics.push(Diagnostic::error(body.span, "with its arguments, this nests too deeply"));
                body.kind = ExprKind::Sequence(Vec::new());
            }
            Alternative { body, ..alternative.clone() }
        });
        let alternatives = alternatives.collect();
        let greedy = match &rule.greedy {
            Greedy::All => Greedy::All,
            Greedy::Tokens(tokens) => Greedy::Tokens(self.atoms(tokens, arguments)),
        };
        Rule { alternatives, greedy, parameters: Vec::new(), ..rule.clone() }
    }

    fn body(&mut self, body: &Body, arguments: &Arguments) -> Body {
        let mut each = |parts: &[Body]| parts.iter().map(|part| self.body(part, arguments)).collect();
        let kind = match &body.kind {
            ExprKind::Sequence(parts) => ExprKind::Sequence(each(parts)),
            ExprKind::Choice(parts) => ExprKind::Choice(each(parts)),
            ExprKind::Repeat(inner, repetition) => ExprKind::Repeat(Box::new(self.body(inner, arguments)), *repetition),
            ExprKind::Field(field, inner) => ExprKind::Field(field.clone(), Box::new(self.body(inner, arguments))),
            ExprKind::Try(inner) => ExprKind::Try(Box::new(self.body(inner, arguments))),
            ExprKind::Condition(condition) => {
                ExprKind::Condition(condition.with_symbols(|symbols| self.atoms(symbols, arguments)))
            }
            ExprKind::Symbol(Atom::Name(name)) if arguments.contains_key(name) => return arguments[name].clone(),
            ExprKind::Symbol(Atom::Name(name)) => {
                ExprKind::Symbol(Atom::Name(self.instance(name, Vec::new(), body.span)))
            }
            ExprKind::Symbol(Atom::Reference(reference)) => {
                ExprKind::Symbol(self.reference(reference, body.span, arguments))
            }
            ExprKind::Symbol(Atom::Literal(_)) => body.kind.clone(),
        };
        Body { kind, span: body.span }
    }

    /// A list of names and literals, in which a parameter stands for one of those or a choice of them.
    fn atoms(&mut self, atoms: &[(Atom, Span)], arguments: &Arguments) -> Vec<(Atom, Span)> {
        let mut found = Vec::new();
        for (atom, span) in atoms {
            let Some(argument) = atom.name().and_then(|name| arguments.get(name)) else {
                found.push((atom.clone(), *span));
                continue;
            };
            argument.walk(&mut |part| match &part.kind {
                ExprKind::Symbol(atom @ (Atom::Name(_) | Atom::Literal(_))) => found.push((atom.clone(), part.span)),
                ExprKind::Choice(_) | ExprKind::Field(..) => {}
                _ => self.diagnostics.push(
                    Diagnostic::error(part.span, "this argument must be a token, or a choice of tokens")
                        .related(*span, "because of this use"),
                ),
            });
        }
        found
    }

    fn reference(&mut self, reference: &Reference, span: Span, arguments: &Arguments) -> Atom {
        let mut without = self.atoms(&reference.without, arguments);
        let name = match arguments.get(&reference.name).map(|argument| (&argument.kind, argument.span)) {
            None => &reference.name,
            Some((ExprKind::Symbol(Atom::Name(name)), _)) => name,
            Some((ExprKind::Symbol(Atom::Reference(given)), _)) => {
                without.extend_from_slice(&given.without);
                &given.name
            }
            Some((_, place)) => {
                let message = "this argument must be the name of a rule";
                self.diagnostics.push(Diagnostic::error(place, message).related(span, "because of this use"));
                &reference.name
            }
        };
        let given = reference.arguments.iter().map(|argument| self.body(argument, arguments)).collect();
        match self.instance(name, given, span) {
            name if without.is_empty() => Atom::Name(name),
            name => Atom::Reference(Box::new(Reference { name, arguments: Vec::new(), without })),
        }
    }

    /// The name of the rule that stands for `name` with these arguments, which may be none.
    fn instance(&mut self, name: &str, given: Vec<Body>, span: Span) -> String {
        let Some(&template) = self.templates.get(name) else {
            if !given.is_empty() {
                let unknown = Diagnostic::error(span, format!("there is no template `{name}`"));
                let mut known: Vec<&str> = self.templates.keys().copied().collect();
                known.order();
                self.diagnostics.push(match nearest(name, known) {
                    None => unknown.help(format!("a template names its parameters in its key: \"{name}<x>\" = ...")),
                    candidate => unknown.suggest(candidate),
                });
            }
            return name.to_owned();
        };
        let wanted = template.parameters.len();
        if given.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let message =
                format!("the template `{name}` takes {wanted} argument{plural}, but is given {}", given.len());
            self.diagnostics.push(Diagnostic::error(span, message).related(template.name.span, "defined here"));
            return name.to_owned();
        }
        let shown: Vec<String> = given.iter().map(Body::to_string).collect();
        let instance = format!("{name}<{}>", shown.join(", "));
        if self.made.contains(&instance) {
            return instance;
        }
        let is_huge = instance.len() > LONGEST_NAME || given.iter().any(|argument| argument.depth() > DEEPEST);
        if self.is_endless || is_huge || self.chain >= LONGEST_CHAIN || self.made.len() >= MOST_INSTANCES {
            if !std::mem::replace(&mut self.is_endless, true) {
                self.diagnostics.push(endless(name, span));
            }
            return name.to_owned();
        }
        self.made.insert(instance.clone());
        let arguments = template.parameters.iter().map(|parameter| parameter.value.clone()).zip(given).collect();
        self.pending.push((instance.clone(), template, arguments, self.chain + 1));
        instance
    }
}

fn endless(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(span, format!("the expansion of the template `{name}` does not end"))
        .label("each round has new arguments")
        .note(format!(
            "the limits are {LONGEST_CHAIN} templates within each other, {MOST_INSTANCES} different uses, \
             and {LONGEST_NAME} bytes of arguments"
        ))
        .help("a template may use itself only with the arguments that it was given")
}
