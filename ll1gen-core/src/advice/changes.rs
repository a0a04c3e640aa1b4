//! The changes that can be proposed, each as an edit of the spec and as text to paste.

use super::Subject;
use crate::diagnostic::Span;
use crate::grammar::{Rule, RuleId, TokenId, TokenSet};
use crate::spec::{self, Associativity, Atom, Body, ExprKind, Greedy, Reference, Spec};

/// A longer body is left out of a proposal.
const LONGEST_BODY: usize = 70;
/// For more tokens than this, the proposal is `greedy = true`.
const MOST_GREEDY_TOKENS: usize = 6;

#[derive(Clone)]
pub enum Change {
    /// Gives each operator of the rule that has no level its own.
    Levels(RuleId),
    Settings {
        rule: RuleId,
        greedy: TokenSet,
        lookahead: usize,
    },
    /// Leaves a node or a token out of the uses of rules at these places.
    Restrict(Vec<Span>, Atom),
    /// Puts `@try` around what is written here.
    Try(Span),
    /// Takes the alternative out that is written here. It is never proposed, but shows what follows from it.
    Remove(Span),
}

impl Change {
    pub fn applied_to(&self, subject: &Subject) -> Spec {
        let mut spec = subject.spec.clone();
        for rule in &mut spec.rules {
            match self {
                Change::Levels(id) if rule.entry == subject.grammar.rules[*id].entry => add_levels(rule),
                Change::Settings { rule: id, greedy, lookahead } if rule.entry == subject.grammar.rules[*id].entry => {
                    let atoms = greedy.iter().map(|token| (atom(subject, token), Span::default()));
                    rule.greedy = if is_listed(greedy) { Greedy::Tokens(atoms.collect()) } else { Greedy::All };
                    rule.lookahead = *lookahead;
                }
                Change::Remove(span) if rule.alternatives.len() > 1 => {
                    rule.alternatives.retain(|it| it.body.span != *span)
                }
                _ => {}
            }
            rule.alternatives.iter_mut().for_each(|alternative| self.edit(&mut alternative.body));
        }
        spec
    }

    fn edit(&self, body: &mut Body) {
        let place = body.span;
        match (self, &mut body.kind) {
            (Change::Restrict(places, item), ExprKind::Symbol(atom)) if places.contains(&place) => match atom {
                Atom::Reference(reference) => reference.without.push((item.clone(), place)),
                Atom::Name(name) => {
                    let reference =
                        Reference { name: name.clone(), arguments: Vec::new(), without: vec![(item.clone(), place)] };
                    *atom = Atom::Reference(Box::new(reference));
                }
                Atom::Literal(_) => {}
            },
            (Change::Try(span), ExprKind::Sequence(parts))
                if parts.iter().any(|part| part.span.start == span.start)
                    && parts.iter().any(|part| part.span.end == span.end)
                    && parts.iter().all(|part| part.span != *span) =>
            {
                let first = parts.iter().take_while(|part| part.span.start < span.start).count();
                let inside: Vec<Body> = parts.extract_if(.., |part| span.contains(part.span)).collect();
                let text = Body { kind: ExprKind::Sequence(inside), span: *span };
                parts.insert(first, Body { kind: ExprKind::Try(Box::new(text)), span: *span });
            }
            (Change::Try(span), _) if *span == place => {
                *body = Body { kind: ExprKind::Try(Box::new(body.clone())), span: place }
            }
            (Change::Remove(span), ExprKind::Choice(parts)) if parts.iter().any(|part| part.span == *span) => {
                parts.retain(|part| part.span != *span);
            }
            _ => body.parts_mut().iter_mut().for_each(|part| self.edit(part)),
        }
    }

    /// What to show of the spec after the change, and the edit of its file if there is a simple one.
    pub fn text(&self, subject: &Subject) -> (String, Option<(Span, String)>) {
        let (grammar, written) = (subject.grammar, |span: Span| subject.sources.text(span));
        let changed = self.applied_to(subject);
        let rules_at = |places: &[Span]| {
            let mut rules: Vec<&spec::Rule> =
                changed.rules.iter().filter(|it| places.iter().any(|&at| it.entry.contains(at))).collect();
            rules.dedup_by_key(|rule| rule.entry);
            let alternatives = rules.into_iter().flat_map(|rule| &rule.alternatives);
            let shown = alternatives
                .filter(|it| places.iter().any(|&at| it.body.span.contains(at)))
                .map(|it| quoted(&alternative(it)));
            shown.collect::<Vec<_>>().join("\n")
        };
        match self {
            Change::Levels(id) => {
                let rule = &grammar.rules[*id];
                let own = changed.rules.iter().find(|it| it.entry == rule.entry);
                let text = definition(subject, rule, &own.map(array).unwrap_or_default(), &rule.greedy, rule.lookahead);
                (
                    text.clone(),
                    Some((rule.entry, text)).filter(|_| is_inline(subject, rule) && !rule.name.contains('<')),
                )
            }
            Change::Settings { rule, greedy, lookahead } => {
                let rule = &grammar.rules[*rule];
                let body =
                    subject.spec.rules.iter().find(|it| it.entry == rule.entry).map_or("", |it| written(it.body));
                let shown = if body.len() <= LONGEST_BODY && !body.contains('\n') { body } else { "..." };
                let [shown, whole] = [shown, body].map(|body| definition(subject, rule, body, greedy, *lookahead));
                (shown, Some((rule.entry, whole)).filter(|_| is_inline(subject, rule)))
            }
            Change::Restrict(places, item) => {
                let item = Body { kind: ExprKind::Symbol(item.clone()), span: Span::default() }.to_string();
                let is_simple = places.len() == 1 && !written(places[0]).ends_with(']') && !item.contains(['\\', '\'']);
                let is_quotable = places.len() == 1
                    && !written(places[0]).ends_with(']')
                    && !item.contains(['\\', '"'])
                    && is_in_double_quotes(subject, places[0]);
                (
                    rules_at(places),
                    (is_simple || is_quotable).then(|| (places[0], format!("{}[-{item}]", written(places[0])))),
                )
            }
            Change::Try(span) => (rules_at(&[*span]), Some((*span, format!("@try({})", written(*span))))),
            Change::Remove(_) => unreachable!("it is never proposed"),
        }
    }
}

fn is_in_double_quotes(subject: &Subject, span: Span) -> bool {
    let (file, range) = subject.sources.locate(span);
    file.text[..range.start].rsplit('\n').next().is_some_and(|line| line.matches('"').count() % 2 == 1)
}

/// Whether the rule is one `key = value`, and not a table with a heading.
fn is_inline(subject: &Subject, rule: &Rule) -> bool {
    let rest = subject.sources.text(Span { start: rule.span.start, ..rule.entry });
    rest.contains('=') && !rest.split('=').next().unwrap_or("").contains(['.', ']'])
}

pub fn atom(subject: &Subject, token: TokenId) -> Atom {
    let token = &subject.grammar.tokens[token];
    token
        .literal()
        .filter(|_| token.is_anonymous() || token.alias.is_some())
        .map_or_else(|| Atom::Name(token.spelling.clone()), |text| Atom::Literal(text.to_owned()))
}

fn is_listed(greedy: &TokenSet) -> bool {
    greedy.iter().count() <= MOST_GREEDY_TOKENS && !greedy.contains(TokenId::END)
}

/// Whether the alternative begins, and whether it ends, with its own rule.
fn edges(rule: &spec::Rule, alternative: &spec::Alternative) -> [bool; 2] {
    let mut names = Vec::new();
    alternative.body.for_each_symbol(&mut |atom, _| names.push(atom.name() == Some(&rule.name.value)));
    [names.first(), names.last()].map(|is_own| names.len() > 1 && is_own == Some(&true))
}

fn add_levels(rule: &mut spec::Rule) {
    let (written, mut last) = (rule.clone(), None);
    rule.levels.clear();
    for alternative in &mut rule.alternatives {
        let side = match (alternative.level, edges(&written, alternative)) {
            (Some(level), _) => written.levels[level],
            (None, [true, _]) => Associativity::Left,
            (None, [false, true]) => Associativity::Right,
            (None, [false, false]) => continue,
        };
        if alternative.level.is_none() || alternative.level != last {
            rule.levels.push(side);
        }
        last = alternative.level.replace(rule.levels.len() - 1);
    }
}

fn alternative(alternative: &spec::Alternative) -> String {
    let node = alternative.node.as_ref().map(|(name, _)| format!(" -> {name}"));
    format!("{}{}", alternative.body, node.unwrap_or_default())
}

fn array(rule: &spec::Rule) -> String {
    let lines = rule.alternatives.chunk_by(|one, other| one.level.is_some() && one.level == other.level).map(|group| {
        let body = quoted(&group.iter().map(alternative).collect::<Vec<_>>().join(" | "));
        group[0]
            .level
            .map_or_else(|| format!("  {body},\n"), |level| format!("  {{ {} = {body} }},\n", rule.levels[level].key()))
    });
    format!("[\n{}]", lines.collect::<String>())
}

/// All of the rule's entry in the spec, so that pasting it loses no setting.
fn definition(subject: &Subject, rule: &Rule, body: &str, greedy: &TokenSet, lookahead: usize) -> String {
    let tokens: Vec<String> = greedy.iter().map(|token| quoted(subject.grammar.written(token))).collect();
    let greedy = if is_listed(greedy) { format!("[{}]", tokens.join(", ")) } else { "true".to_owned() };
    let settings = [
        rule.label.as_deref().map(|label| format!(", label = {}", quoted(label))),
        (!tokens.is_empty()).then(|| format!(", greedy = {greedy}")),
        (lookahead > 1).then(|| format!(", lookahead = {lookahead}")),
    ];
    let entry = subject.sources.text(rule.entry);
    let key = if is_inline(subject, rule) {
        entry.split('=').next().unwrap_or(entry).trim_end()
    } else {
        subject.sources.text(rule.span)
    };
    match settings.into_iter().flatten().collect::<String>() {
        settings if settings.is_empty() => format!("{key} = {body}"),
        settings => format!("{key} = {{ body = {body}{settings} }}"),
    }
}

/// `text` as a TOML string.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
