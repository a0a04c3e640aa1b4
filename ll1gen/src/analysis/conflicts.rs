//! Explains the cells that nothing decides, one diagnostic for each cause.

use super::examples::{Context, Examples};
use super::{Analysis, fixes};
use crate::bnf::lookahead::Lookahead;
use crate::bnf::{Bnf, NonterminalId, Origin, Production};
use crate::diagnostic::{Diagnostic, Span, list};
use crate::grammar::{Grammar, RuleId, TokenId, TokenSet};
use crate::spec::MOST_LOOKAHEAD;
use std::collections::{BTreeMap, BTreeSet};

/// Each explanation searches the whole grammar.
const MOST_EXPLAINED: usize = 50;
/// How much of an example is shown on each side of the choice.
const MOST_TOKENS_SHOWN: usize = 16;

/// One cause, and the cells that it spoils.
#[derive(Debug)]
pub struct Conflict {
    pub cells: Vec<(NonterminalId, TokenId)>,
    pub diagnostic: Diagnostic,
}

/// What makes several cells one conflict.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// Two alternatives begin alike.
    Alike(Span, Span),
    /// Something can end, or go on with a token that may follow it.
    OpenEnded(Span),
    /// Two alternatives can both match nothing.
    BothEmpty(Span, Span),
}

/// The first cell with some cause, which stands for the rest.
pub(super) struct Clash {
    pub id: NonterminalId,
    pub token: TokenId,
    /// Two productions; if one of them ends and the other goes on, it is the second.
    pub pair: [usize; 2],
    /// Whether the second production claims the cell through FOLLOW.
    pub by_follow: bool,
    pub cells: Vec<(NonterminalId, TokenId)>,
}

impl Clash {
    pub fn tokens(&self) -> TokenSet {
        self.cells.iter().map(|&(_, token)| token).collect()
    }
}

pub fn conflicts(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis) -> Vec<Conflict> {
    let mut clashes: BTreeMap<Cause, Clash> = BTreeMap::new();
    for (id, row) in analysis.table.entries() {
        let span = |index: usize| bnf.nonterminals[id].productions[index].origin.span;
        for (&token, cell) in row.cells.iter().filter(|(_, cell)| cell.choice.is_none()) {
            let (going_on, ending): (Vec<usize>, Vec<usize>) =
                cell.rivals.iter().partition(|&&index| row.firsts[index].tokens.contains(token));
            let (cause, pair) = match (&going_on[..], &ending[..]) {
                (&[a, b, ..], _) => (Cause::Alike(span(a), span(b)), [a, b]),
                (_, &[a, b, ..]) => (Cause::BothEmpty(span(a), span(b)), [a, b]),
                (&[a], &[b]) => (Cause::OpenEnded(span(b)), [a, b]),
                _ => continue,
            };
            let by_follow = going_on.len() < 2;
            clashes
                .entry(cause)
                .or_insert(Clash { id, token, pair, by_follow, cells: Vec::new() })
                .cells
                .push((id, token));
        }
    }
    let lookahead = Lookahead::new(bnf, &analysis.sets);
    let explained = clashes.into_iter().take(MOST_EXPLAINED).map(|(cause, mut clash)| {
        clash.token = hardest_token(analysis, &lookahead, &clash).unwrap_or(clash.token);
        let mut diagnostic = explain(grammar, bnf, analysis, cause, &clash);
        if diagnostic.help.is_empty() {
            diagnostic.help = fixes::propose(grammar, bnf, analysis, &lookahead, &clash);
        }
        Conflict { cells: clash.cells, diagnostic }
    });
    explained.collect()
}

/// A token on which two alternatives that begin alike stay alike, and which so makes the best example.
fn hardest_token(analysis: &Analysis, lookahead: &Lookahead, clash: &Clash) -> Option<TokenId> {
    let firsts = clash.pair.map(|index| &analysis.table[clash.id].firsts[index].tokens);
    let shared = firsts[0].intersection(firsts[1]).intersection(&clash.tokens());
    shared.iter().find(|&token| lookahead.decide_productions(clash.id, &clash.pair, token, MOST_LOOKAHEAD).is_none())
}

/// What to do about two alternatives that match the same input.
const AMBIGUITY_HELP: &str =
    "remove one of them, or give both the same nodes and fields and tell them apart after parsing";

fn explain(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis, cause: Cause, clash: &Clash) -> Diagnostic {
    let [first, second] = clash.pair.map(|index| &bnf.nonterminals[clash.id].productions[index]);
    let rules: BTreeSet<RuleId> = [first.origin.rule, second.origin.rule].into();
    let rules = list(rules.iter().map(|&rule| &grammar.rules[rule].name));
    let tokens = list(clash.tokens().iter().map(|token| grammar.spelling(token)));
    let token = grammar.spelling(clash.token);

    let examples = Examples::new(bnf, analysis, clash.token);
    let context =
        examples.context(clash.id, clash.by_follow).unwrap_or(Context { before: Vec::new(), after: Vec::new() });
    let [first_way, second_way] = [first, second].map(|production| {
        let own = examples.going_on(&production.symbols).map(|(mut tokens, origin)| {
            tokens.extend(analysis.shortest.sentence(bnf, &context.after));
            (tokens, origin)
        });
        own.or_else(|| examples.going_on(&context.after))
    });
    let show = |way: &Option<(Vec<TokenId>, Origin)>| {
        show_input(grammar, &context.before, way.as_ref().map_or(&[], |(tokens, _)| tokens))
    };
    let (one, other) = (show(&first_way), show(&second_way));

    match cause {
        Cause::Alike(..) => {
            let [a, b] = [first, second].map(|production| excerpt(grammar, bnf, production));
            let diagnostic = Diagnostic::error(
                first.origin.span,
                format!("FIRST/FIRST conflict in {rules}: two alternatives go on with {tokens}"),
            )
            .label(format!("this can go on with `{token}`"))
            .related(second.origin.span, "and so can this")
            .note(format!("at the dot, one token does not tell them apart:\n{one}    as {a}\n{other}    as {b}"));
            let is_ambiguous =
                first_way.as_ref().map(|(tokens, _)| tokens) == second_way.as_ref().map(|(tokens, _)| tokens);
            if is_ambiguous {
                diagnostic.help(format!("both match this very input: {AMBIGUITY_HELP}"))
            } else {
                diagnostic
            }
        }
        Cause::BothEmpty(..) => {
            let diagnostic = Diagnostic::error(
                first.origin.span,
                format!("FIRST/FIRST conflict in {rules}: one input has two trees"),
            )
            .note(format!("both readings match, and part at the dot:\n{one}"));
            if second.origin.span.contains(first.origin.span) && second.origin.span != first.origin.span {
                diagnostic
                    .label("this can match nothing, and can also be left out")
                    .help("drop the `?`, or make this match at least one token")
            } else {
                diagnostic
                    .label("this can end here")
                    .related(second.origin.span, "and so can this, with other nodes or fields")
                    .help(AMBIGUITY_HELP)
            }
        }
        Cause::OpenEnded(_) => {
            let message = format!(
                "FIRST/FOLLOW conflict in {rules}: it can go on with {tokens}, or end and leave that to what follows"
            );
            let diagnostic =
                Diagnostic::error(first.origin.span, message).label(format!("this can go on with `{token}`"));
            let diagnostic = match second_way.as_ref().map(|(_, origin)| origin) {
                Some(follower) if first_way.as_ref().is_some_and(|(_, own)| own.span == follower.span) => diagnostic
                    .related(
                        follower.span,
                        format!("and an enclosing `{}` can take it here too", grammar.rules[follower.rule].name),
                    ),
                Some(follower) => diagnostic.related(follower.span, "or it can be left for this"),
                None => diagnostic,
            };
            // An option ends where it stands, and a tail that rewriting made has no ε in the spec.
            let ending = second.origin.span;
            let goes_without_saying =
                ending.contains(first.origin.span) || ending == grammar.rules[second.origin.rule].span;
            let diagnostic =
                if goes_without_saying { diagnostic } else { diagnostic.related(ending, "if this ends first") };
            diagnostic.note(format!(
                "at the dot, one token does not tell the readings apart:\n{one}    going on\n{other}    ending first"
            ))
        }
    }
}

/// An alternative in the author's words, as far as the spec has it in one piece.
fn excerpt(grammar: &Grammar, bnf: &Bnf, production: &Production) -> String {
    let rule = &grammar.rules[production.origin.rule];
    match rule.alternatives.iter().find(|alternative| alternative.body.span == production.origin.span) {
        Some(alternative) => format!("`{}`", grammar.show_alternative(rule, alternative)),
        None => format!("`{}`", bnf.show_symbols(grammar, &production.symbols)),
    }
}

fn show_input(grammar: &Grammar, before: &[TokenId], after: &[TokenId]) -> String {
    let word = |&token: &TokenId| grammar.spelling(token);
    let skipped = before.len().saturating_sub(MOST_TOKENS_SHOWN);
    let words = ((skipped > 0).then_some("…").into_iter())
        .chain(before[skipped..].iter().map(word))
        .chain(["•"])
        .chain(after.iter().take(MOST_TOKENS_SHOWN).map(word))
        .chain((after.len() > MOST_TOKENS_SHOWN).then_some("…"));
    format!("  {}", words.collect::<Vec<_>>().join(" "))
}
