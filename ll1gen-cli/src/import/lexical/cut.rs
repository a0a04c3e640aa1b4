//! Draws the line between tokens and rules in a grammar that goes down to characters.
//!
//! Any rule without recursion can be a token. But a token takes the longest text that it can, where the rule could
//! have left some to what follows. So the line is drawn where no character is in doubt, if there is such a place.

use super::doubts::{Doubts, Judge};
use super::regular::Forms;
use super::spelling::is_name_of_word;
use crate::import::Report;
use crate::import::model::{DefinitionId, Each, Expr, Grammar, Kind, Lexing, Role};
use ll1gen::support::graph::post_order;

/// Each costs a pass over the grammar.
const MOST_TRIALS: usize = 100;
/// The automaton of a regex can be far larger than the regex.
const LARGEST_TOKEN: usize = 1200;

pub fn find_tokens(grammar: &mut Grammar, forms: &Forms, report: &mut Report) {
    let start = grammar.start();
    let is_skipping = !grammar.with_role(Role::Token).is_empty();
    let mut is_token: Each<bool> =
        grammar.definitions.entries().map(|(id, it)| it.role != Role::Rule && forms[id].is_some()).collect();
    if !is_skipping {
        is_token = without_doubt(grammar, forms, is_token, report);
    }
    let is_in_rule = grammar.in_rules(&is_token);
    let mut made = Vec::new();
    for id in grammar.definitions.ids() {
        let definition = &mut grammar.definitions[id];
        let role = match (is_in_rule[id], is_token[id]) {
            _ if definition.role == Role::Token => continue,
            (false, _) => Role::Pattern,
            (true, true) => Role::Token,
            (true, false) => Role::Rule,
        };
        if role == Role::Rule && definition.role == Role::Atomic && is_skipping {
            let note = "this atomic rule cannot be a token, so text is now skipped within it: `@touching` forbids that";
            report.note_at(definition.span, note);
        }
        if role == Role::Rule
            && let Some((_, trailer)) = definition.keys.trailer.take()
        {
            report.note_at(trailer.span, "this predicate was dropped, so the spec takes text that it kept out");
        }
        made.extend((role == Role::Token && definition.role == Role::Rule).then(|| definition.name.clone()));
        definition.role = role;
    }
    report.note_list("these became [tokens], so the rules within them make no nodes", made);
    if is_token[start] {
        let (name, span) = (grammar.definitions[start].name.clone(), grammar.definitions[start].span);
        grammar.definitions[start].name += "_text";
        grammar.start = Some(grammar.add(&name, span, Role::Rule, Expr::leaf(Kind::Use(start), span)));
    }
}

/// How many expressions each definition has, with those that it uses written out.
fn sizes(grammar: &Grammar) -> Each<usize> {
    let mut sizes = grammar.definitions.map(|_| 0);
    for id in grammar.bottom_up() {
        let parts = grammar.definitions[id].body.all().map(|expr| expr.used().map_or(1, |used| sizes[used]));
        sizes[id] = parts.fold(0, usize::saturating_add);
    }
    sizes
}

/// `declared` are the tokens that the author has asked for.
fn without_doubt(grammar: &Grammar, forms: &Forms, declared: Each<bool>, report: &mut Report) -> Each<bool> {
    let (start, judge) = (grammar.start(), Judge::new(grammar));
    if declared[start] || grammar.lexing == Lexing::Ordered && judge.doubts(&declared).is_clear() {
        return declared;
    }
    let sizes = sizes(grammar);
    let can_be_token = |id: DefinitionId| declared[id] || forms[id].is_some() && sizes[id] <= LARGEST_TOKEN;
    let mut is_token: Each<bool> = forms.ids().map(|id| can_be_token(id) && id != start).collect();
    let doubts = judge.doubts(&is_token);
    if !doubts.is_clear() && can_be_token(start) {
        let note = "no lexer could tell the parts of this rule apart, so it is one token";
        report.note_at(grammar.definitions[start].span, note);
        is_token[start] = true;
        return is_token;
    }
    let note = "this shares characters with what can stand beside it or after it, and the longest token now wins: \
        text that needs a shorter one is refused";
    doubts.places.iter().for_each(|&place| report.note_at(place, note));
    open_tokens(grammar, &judge, &declared, &mut is_token, &doubts);
    is_token
}

/// Turns tokens back into rules, from the top down, as long as that adds no doubt to those that are `known`.
fn open_tokens(grammar: &Grammar, judge: &Judge, declared: &Each<bool>, is_token: &mut Each<bool>, known: &Doubts) {
    let uses = grammar.uses();
    // A word is more than a character or an escape for one.
    let mut is_word = uses.map(|_| false);
    for id in grammar.bottom_up() {
        is_word[id] = grammar.definitions[id].body.all().any(|expr| match expr.kind {
            Kind::Use(used) => is_word[used],
            Kind::Repeat { max, .. } => max != Some(1),
            _ => expr.text().is_some_and(|text| text.len() > 2),
        });
    }
    let is_phrase = |id: DefinitionId| {
        !is_name_of_word(&grammar.definitions[id].name) && uses[id].iter().any(|&used| used != id && is_word[used])
    };
    // The author of a PEG has said which rules make nodes.
    let is_worth_a_node = |id: DefinitionId| !declared[id] && (grammar.lexing == Lexing::Ordered || is_phrase(id));
    let top_down = post_order(&uses, grammar.start).into_iter().rev();
    for id in top_down.filter(|&id| is_token[id] && is_worth_a_node(id)).take(MOST_TRIALS).collect::<Vec<_>>() {
        if grammar.in_rules(is_token)[id] {
            is_token[id] = false;
            let doubts = judge.doubts(is_token);
            is_token[id] = !doubts.places.is_subset(&known.places) || doubts.overlaps > known.overlaps;
        }
    }
}
