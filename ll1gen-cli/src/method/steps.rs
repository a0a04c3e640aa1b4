//! What each pass of the rewriting has changed, as rules before and after.

use super::Method;
use ll1gen::bnf::Bnf;
use ll1gen::grammar::{Grammar, RuleId};
use std::collections::{BTreeMap, BTreeSet, HashSet};

pub struct Rewrite {
    pub title: String,
    /// One for each of the author's rules that the pass has touched.
    pub changes: Vec<Change>,
}

#[derive(Default)]
pub struct Change {
    pub before: Vec<Rule>,
    pub after: Vec<Rule>,
}

/// A nonterminal with its alternatives, in words.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    /// `->` before productions, and `=` before the notation of a spec, where `->` names a node.
    pub arrow: &'static str,
    pub name: String,
    pub alternatives: Vec<String>,
}

impl Rule {
    /// As `E' -> '+' T E' | ε`.
    pub fn on_one_line(&self) -> String {
        format!("{} {} {}", self.name, self.arrow, self.alternatives.join(" | "))
    }
}

impl Method {
    /// The passes that have made a difference to the productions.
    pub fn steps(&self) -> Vec<Rewrite> {
        let mut before = unexpanded(&self.grammar, self.rewriting.expanded());
        let mut steps = Vec::new();
        for (title, bnf) in &self.rewriting.steps {
            let after = plain(&self.grammar, bnf);
            steps.extend(step(title, &before, &after));
            before = after;
        }
        steps
    }
}

/// Rules, each with the author's rule that it comes from.
type Rules = Vec<(RuleId, Rule)>;

/// The rules before the first pass. Those that need no helper only lose their fields and node names to it,
/// which is no step, so they are given as they are afterwards.
fn unexpanded(grammar: &Grammar, expanded: &Bnf) -> Rules {
    let helpers = expanded.nonterminals.iter().filter(|nonterminal| nonterminal.is_helper);
    let with_helpers: BTreeSet<RuleId> = helpers.map(|helper| helper.rule).collect();
    let mut rules = plain(grammar, expanded);
    rules.retain(|(id, _)| !with_helpers.contains(id));
    for id in with_helpers {
        let rule = &grammar.rules[id];
        let alternatives = rule.alternatives.iter().map(|alternative| grammar.show_alternative(rule, alternative));
        rules.push((id, Rule { arrow: "=", name: rule.name.clone(), alternatives: alternatives.collect() }));
    }
    rules
}

fn plain(grammar: &Grammar, bnf: &Bnf) -> Rules {
    let rules = bnf.nonterminals.iter().map(|nonterminal| {
        let sides = nonterminal.productions.iter().map(|production| bnf.show_symbols(grammar, &production.symbols));
        (nonterminal.rule, Rule { arrow: "->", name: nonterminal.name.clone(), alternatives: sides.collect() })
    });
    rules.collect()
}

fn step(title: &str, before: &Rules, after: &Rules) -> Option<Rewrite> {
    let mut changes: BTreeMap<RuleId, Change> = BTreeMap::new();
    for (id, rule) in only_in(before, after) {
        changes.entry(id).or_default().before.push(rule);
    }
    for (id, rule) in only_in(after, before) {
        changes.entry(id).or_default().after.push(rule);
    }
    (!changes.is_empty()).then(|| Rewrite { title: title.to_owned(), changes: changes.into_values().collect() })
}

fn only_in(these: &Rules, others: &Rules) -> Rules {
    let others: HashSet<_> = others.iter().collect();
    these.iter().filter(|rule| !others.contains(rule)).cloned().collect()
}
