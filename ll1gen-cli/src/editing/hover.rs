//! Describes a name in Markdown: its entry as it is written, and for a rule FIRST and FOLLOW.

use super::draft::Draft;
use super::index::{Index, Kind, Name, Usage};
use super::stand_ins::{END, GAP};
use crate::method::end_last;
use ll1gen::bnf::sets::Sets;
use ll1gen::diagnostic::list;
use ll1gen::grammar::{Grammar, TokenSet};
use ll1gen::rewrite::Rewriting;
use ll1gen::sources::Sources;

/// So that the sets below it stay in sight.
const MOST_LINES: usize = 24;

pub fn describe(sources: &Sources, index: &Index, name: &Name) -> Option<String> {
    let Some(entry) = index.entry(name) else { return describe_by_use(index, name) };
    if entry.is_layout {
        return Some(code("", &format!("token {}, made by [indentation]", entry.name.text)));
    }
    let mut lines: Vec<&str> = sources.text(entry.extent).lines().collect();
    if lines.len() > MOST_LINES {
        lines.splice(MOST_LINES - 2..lines.len() - 1, ["  # ..."]);
    }
    let mut text = code("toml", &lines.join("\n"));
    if matches!(entry.kind, Kind::Rule | Kind::Template) {
        let draft = Draft::read(sources, index);
        text += &match draft.grammar().filter(|_| !draft.is_set_aside(name)) {
            Some(grammar) => sets(grammar, &name.text),
            None => "\nIts sets are unknown until the errors are mended.\n".to_owned(),
        };
    }
    Some(text)
}

/// For what has no entry: the entries that mention it.
fn describe_by_use(index: &Index, name: &Name) -> Option<String> {
    let kind = index.kind(name).filter(|kind| *kind != Kind::Pattern)?;
    let uses = index.mentions_of(name).filter(|mention| mention.usage != Usage::InTree);
    let mut users: Vec<&str> = uses.filter_map(|it| Some(index.entry_around(it.span)?.name.text.as_str())).collect();
    users.dedup();
    let shown = if kind == Kind::Literal { ll1gen::spec::spell_literal(&name.text) } else { name.text.clone() };
    let place = if users.is_empty() { String::new() } else { format!(", in {}", list(users)) };
    Some(code("", &format!("{} {shown}{place}", kind.noun())))
}

/// The sets of the rule as it is written. Those of a template unite its uses.
fn sets(grammar: &Grammar, name: &str) -> String {
    let rewriting = Rewriting::as_written(grammar);
    let sets = Sets::of(rewriting.result());
    let follows = sets.follow(rewriting.result());
    let (mut first, mut follow, mut is_nullable) = (TokenSet::default(), TokenSet::default(), false);
    let nonterminals = rewriting.result().nonterminals.entries();
    let mut forms =
        nonterminals.filter(|(_, it)| !it.is_helper && grammar.rules[it.rule].plain_name() == name).peekable();
    if forms.peek().is_none() {
        return "\nIt is not used, so it has no sets.\n".to_owned();
    }
    for (id, _) in forms {
        first.add_all(&sets.first[id].tokens);
        follow.add_all(&follows[id]);
        is_nullable |= sets.first[id].nullable;
    }
    let mut first = spellings(grammar, &first);
    first.extend(is_nullable.then_some("ε"));
    let follow = spellings(grammar, &follow);
    let is_partial = first.iter().chain(&follow).any(|token| token.starts_with('<') || *token == GAP);
    let note = if is_partial { "\n`<rule>` and `…` stand for what a rule with errors would add.\n" } else { "" };
    format!(
        "\n{}{note}",
        code("", &format!("FIRST  = {{ {} }}\nFOLLOW = {{ {} }}", first.join(", "), follow.join(", ")))
    )
}

fn spellings<'a>(grammar: &'a Grammar, tokens: &TokenSet) -> Vec<&'a str> {
    end_last(tokens).into_iter().map(|token| grammar.written(token)).filter(|token| *token != END).collect()
}

/// A block whose fence is longer than any in `text`, which therefore stays text.
fn code(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}\n")
}
