//! Picks the rule that parsing starts with.

use super::model::{DefinitionId, Grammar, Kind, Role};
use super::{Problem, Report};
use ll1gen::diagnostic::Span;
use ll1gen::support::graph::post_order;

pub fn choose(grammar: &mut Grammar, wanted: Option<&str>, report: &mut Report) -> Result<(), Problem> {
    let mut rules = [grammar.with_role(Role::Rule), grammar.with_role(Role::Atomic)].concat();
    rules.sort_by_key(|&id| grammar.definitions[id].span.start);
    if rules.is_empty() {
        let help = "a grammar needs a rule besides its tokens; put a parser grammar and its lexer into one file";
        return Err(Problem::new(Span::default(), "expected a rule", help));
    }
    let start = match (wanted, grammar.start) {
        (Some(name), _) => {
            let named = rules.iter().find(|&&id| grammar.definitions[id].name == name);
            let unknown =
                || Problem::new(Span::default(), format!("there is no rule `{name}`"), "name a rule of this file");
            *named.ok_or_else(unknown)?
        }
        (None, Some(declared)) => declared,
        (None, None) => likeliest(grammar, &rules, report),
    };
    grammar.start = Some(start);
    // The root of a tree is a node.
    grammar.definitions[start].is_hidden = false;
    Ok(())
}

/// The first rule, unless another ends the input, or the first leaves most rules unreachable.
fn likeliest(grammar: &Grammar, rules: &[DefinitionId], report: &mut Report) -> DefinitionId {
    let (first, uses) = (rules[0], grammar.uses());
    let is_rule = |id: &DefinitionId| matches!(grammar.definitions[*id].role, Role::Rule | Role::Atomic);
    let reach = |id: DefinitionId| post_order(&uses, [id]).into_iter().filter(is_rule).count();
    let ends_input = |id: DefinitionId| {
        let mut alternatives = grammar.definitions[id].body.alternatives().iter();
        alternatives.all(|it| it.unnamed().items().last().is_some_and(|last| last.kind == Kind::End))
    };
    // One rule of each group that nothing outside it uses. A search finishes such a rule after all that it reaches.
    let (mut roots, mut is_reached) = (Vec::new(), uses.map(|_| false));
    for id in post_order(&uses, rules.iter().copied()).into_iter().rev() {
        if !is_reached[id] {
            post_order(&uses, [id]).into_iter().for_each(|reached| is_reached[reached] = true);
            roots.insert(0, id);
        }
    }
    let widest = |ids: &[DefinitionId]| ids.iter().rev().copied().max_by_key(|&id| reach(id));
    let whole: Vec<_> = roots.iter().copied().filter(|&id| ends_input(id)).collect();

    let (first_reach, name) = (reach(first), &grammar.definitions[first].name);
    let (start, why) = match (widest(&whole), widest(&roots)) {
        // An exercise may be about the rules that `S` does not reach.
        _ if name == "S" => return first,
        (Some(start), _) if !ends_input(first) && reach(start) > first_reach => (start, "does not end the input"),
        (_, Some(start)) if first_reach * 2 <= rules.len() && reach(start) > first_reach => {
            (start, "reaches too few of the others")
        }
        _ => return first,
    };
    let chosen = &grammar.definitions[start];
    report.note_at(
        chosen.span,
        format!("`{}` is the start, since `{name}` {why}; `import --start` names another", chosen.name),
    );
    start
}
