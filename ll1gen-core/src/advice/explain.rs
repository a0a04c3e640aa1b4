//! Puts a conflict into words, with an example.

use super::clashes::{Cause, Clash};
use super::examples::{Context, Examples};
use crate::analysis::Analysis;
use crate::bnf::{Bnf, Call, Origin, Production, Symbol};
use crate::diagnostic::{Diagnostic, Span, list};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::support::sorted::SortedSet;

/// How much of an example is shown on each side of the choice.
const MOST_TOKENS_SHOWN: usize = 16;

/// What to do about two alternatives that match the same input.
const AMBIGUITY_HELP: &str =
    "remove one of them, or give both the same nodes and fields and tell them apart after parsing";

/// It has help only if the conflict is an ambiguity, which no setting mends.
pub fn explain(grammar: &Grammar, bnf: &Bnf, analysis: &Analysis, clash: &Clash) -> (Diagnostic, Context) {
    let examples = Examples::new(bnf, analysis, clash.token);
    let context = examples.context(clash.id, clash.is_by_follow()).unwrap_or_default();
    (describe(grammar, bnf, analysis, clash, &examples, &context), context)
}

fn describe(
    grammar: &Grammar,
    bnf: &Bnf,
    analysis: &Analysis,
    clash: &Clash,
    examples: &Examples,
    context: &Context,
) -> Diagnostic {
    let [first, second] = clash.productions(bnf);
    let rules: SortedSet<RuleId> = [first.origin.rule, second.origin.rule].into();
    let rules = list(rules.iter().map(|&rule| &grammar.rules[rule].name));
    let tokens = list(clash.tokens().iter().map(|token| grammar.written(token)));
    let token = grammar.written(clash.token);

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

    let [here, there] = places(first, second);
    match clash.cause {
        Cause::Alike(..) => {
            let show = if first.origin.span == second.origin.span { remainder } else { excerpt };
            let [a, b] = [first, second].map(|production| show(grammar, bnf, production));
            let diagnostic = Diagnostic::error(
                here,
                format!("FIRST/FIRST conflict in {rules}: two alternatives go on with {tokens}"),
            )
            .note(format!("at the dot, one token does not tell them apart:\n{one}    as {a}\n{other}    as {b}"));
            let diagnostic = match here == there {
                true => diagnostic.label(format!("this can go on with `{token}` in two ways")),
                false => diagnostic.label(format!("this can go on with `{token}`")).related(there, "and so can this"),
            };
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
            let is_option = second.origin.span.contains(first.origin.span) && second.origin.span != first.origin.span;
            let empty = [first, second].map(|production| empty_rule(bnf, production));
            if let ([Some(call), None] | [None, Some(call)], false) = (empty, is_option) {
                let name = &bnf.nonterminals[call.target].name;
                Diagnostic { span: call.origin.span, ..diagnostic }
                    .label(format!("there may be an empty `{name}` here, or none at all"))
                    .help(format!("make `{name}` match at least one token, or drop the other way to end here"))
            } else if here == there {
                diagnostic.label("this can end in two ways, with other nodes or fields").help(AMBIGUITY_HELP)
            } else if is_option {
                diagnostic
                    .label("this can match nothing, and can also be left out")
                    .help("drop the `?`, or make this match at least one token")
            } else {
                Diagnostic { span: here, ..diagnostic }
                    .label("this can end here")
                    .related(there, "and so can this, with other nodes or fields")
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

/// Where two readings are written. Those of one alternative are told apart by what they read next.
fn places(first: &Production, second: &Production) -> [Span; 2] {
    let next =
        |production: &Production| production.symbols.iter().find_map(Symbol::origin).unwrap_or(production.origin).span;
    if first.origin.span == second.origin.span {
        [next(first), next(second)]
    } else {
        [first.origin.span, second.origin.span]
    }
}

/// The first of the author's rules in a production that can match nothing.
fn empty_rule<'a>(bnf: &Bnf, production: &'a Production) -> Option<&'a Call> {
    production.symbols.iter().filter_map(Symbol::call).find(|call| !bnf.nonterminals[call.target].is_helper)
}

/// An alternative in the author's words, as far as the spec has it in one piece.
fn excerpt(grammar: &Grammar, bnf: &Bnf, production: &Production) -> String {
    let rule = &grammar.rules[production.origin.rule];
    match rule.alternatives.iter().find(|alternative| alternative.body.span == production.origin.span) {
        Some(alternative) => format!("`{}`", grammar.show_alternative(rule, alternative)),
        None => remainder(grammar, bnf, production),
    }
}

/// What a production has still to read, up to a rule that the author did not write.
fn remainder(grammar: &Grammar, bnf: &Bnf, production: &Production) -> String {
    let mut words = Vec::new();
    for symbol in &production.symbols {
        if !words.is_empty() && symbol.call().is_some_and(|call| bnf.nonterminals[call.target].is_helper) {
            words.push("…");
            break;
        }
        words.extend(match symbol {
            Symbol::Token(token, _) => Some(grammar.written(*token)),
            _ => bnf.symbol_name(grammar, symbol),
        });
    }
    format!("`{}`", words.join(" "))
}

pub fn show_input(grammar: &Grammar, before: &[TokenId], after: &[TokenId]) -> String {
    let word = |&token: &TokenId| grammar.written(token);
    let skipped = before.len().saturating_sub(MOST_TOKENS_SHOWN);
    let words = ((skipped > 0).then_some("…").into_iter())
        .chain(before[skipped..].iter().map(word))
        .chain(["•"])
        .chain(after.iter().take(MOST_TOKENS_SHOWN).map(word))
        .chain((after.len() > MOST_TOKENS_SHOWN).then_some("…"));
    format!("  {}", words.collect::<Vec<_>>().join(" "))
}
