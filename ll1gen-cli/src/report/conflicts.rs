//! Explains the cells that nothing decides.

use super::links::{lines, nonterminal, production, token};
use crate::method::Method;
use crate::terminal::visible;
use ll1gen::advice::Conflict;
use ll1gen::bnf::NonterminalId;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::grammar::TokenId;
use ll1gen::sources::Sources;
use maud::{Markup, html};
use std::collections::{BTreeMap, HashMap};

/// A production that claims a cell, and whether the token is in its FIRST.
type Claim = (usize, bool);

struct Explanation<'a> {
    cells: Vec<(NonterminalId, TokenId)>,
    /// Only so many are explained.
    cause: Option<&'a Conflict>,
}

pub struct Explanations<'a> {
    method: &'a Method,
    list: Vec<Explanation<'a>>,
    /// For each cell in conflict, the number of its explanation, from 1.
    numbers: HashMap<(NonterminalId, TokenId), usize>,
}

impl<'a> Explanations<'a> {
    pub fn of(method: &'a Method) -> Self {
        let mut all = Explanations { method, list: Vec::new(), numbers: HashMap::new() };
        method.conflicts.iter().for_each(|conflict| all.add(conflict.cells.clone(), Some(conflict)));
        let mut alike: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (id, token, cell) in method.cells() {
            if cell.choice.is_none() && !all.numbers.contains_key(&(id, token)) {
                alike.entry((id, claims(method, id, token))).or_default().push((id, token));
            }
        }
        alike.into_values().for_each(|cells| all.add(cells, None));
        all
    }

    fn add(&mut self, cells: Vec<(NonterminalId, TokenId)>, cause: Option<&'a Conflict>) {
        self.numbers.extend(cells.iter().map(|&cell| (cell, self.list.len() + 1)));
        self.list.push(Explanation { cells, cause });
    }

    /// The link from a cell to its explanation, if it is in conflict.
    pub fn link(&self, id: NonterminalId, token: TokenId) -> Option<Markup> {
        let number = *self.numbers.get(&(id, token))?;
        let message = self.list[number - 1].cause.map(|conflict| visible(&conflict.diagnostic.message));
        Some(html! { a.badge.conflict href={ "#conflict-" (number) } title=[message] { "conflict " (number) } })
    }

    pub fn render(&self, spec: &Sources) -> Markup {
        html! {
            p.hint { "Each is a choice that the next token does not decide." }
            @for (number, explanation) in (1..).zip(&self.list) {
                article.card.conflict id={ "conflict-" (number) } {
                    h3 { "Conflict " (number) }
                    (self.rivals(&explanation.cells))
                    @if let Some(conflict) = explanation.cause {
                        pre { (lines(&conflict.diagnostic.render(spec, false))) }
                    }
                }
            }
        }
    }

    /// Names the cells, and says why each production claims the first of them.
    fn rivals(&self, cells: &[(NonterminalId, TokenId)]) -> Markup {
        let (method, (id, next)) = (self.method, cells[0]);
        html! {
            p {
                "In"
                @for &(id, next) in cells { " " code { "[" (nonterminal(method, id)) ", " (token(method, next)) "]" } }
            }
            ul {
                @for (index, is_first) in claims(method, id, next) {
                    li {
                        code { (production(method, id, index)) }
                        span.faint {
                            @if is_first { " can begin with " } @else { " can match nothing, and be followed by " }
                        }
                        code { (token(method, next)) }
                    }
                }
            }
        }
    }
}

fn claims(method: &Method, id: NonterminalId, token: TokenId) -> Vec<Claim> {
    let cell = &method.analysis.table[id].cells[&token];
    cell.rivals.iter().map(|&index| (index, cell.going_on.contains(&index))).collect()
}

/// What is wrong with a spec that has a grammar to show all the same.
pub fn errors(spec: &Sources, diagnostics: &Diagnostics) -> Markup {
    let report = diagnostics.render(spec, false);
    html! { article.card.conflict { pre { (lines(&report)) } } }
}
