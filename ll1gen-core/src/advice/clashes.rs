//! Sorts the cells that nothing decides by their causes.

use crate::analysis::Analysis;
use crate::bnf::lookahead::Lookahead;
use crate::bnf::{Bnf, NonterminalId, Production};
use crate::diagnostic::Span;
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::spec::MOST_LOOKAHEAD;
use crate::support::sorted::SortedMap;

/// What makes several cells one conflict. It stays the same when another part of the spec changes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Two alternatives begin alike.
    Alike(Span, Span),
    /// Something can end, or go on with a token that may follow it.
    OpenEnded(Span),
    /// Two alternatives can both match nothing.
    BothEmpty(Span, Span),
}

/// The first cell with some cause, which stands for the rest.
pub struct Clash {
    pub cause: Cause,
    pub id: NonterminalId,
    pub token: TokenId,
    /// Two productions; if one of them ends and the other goes on, it is the second.
    pub pair: [usize; 2],
    pub cells: Vec<(NonterminalId, TokenId)>,
}

impl Clash {
    pub fn tokens(&self) -> TokenSet {
        self.cells.iter().map(|&(_, token)| token).collect()
    }

    /// Whether the second production claims the cell through FOLLOW.
    pub fn is_by_follow(&self) -> bool {
        !matches!(self.cause, Cause::Alike(..))
    }

    pub fn productions<'a>(&self, bnf: &'a Bnf) -> [&'a Production; 2] {
        self.pair.map(|index| &bnf.nonterminals[self.id].productions[index])
    }
}

pub fn by_cause(bnf: &Bnf, analysis: &Analysis) -> SortedMap<Cause, Clash> {
    let mut clashes = SortedMap::new();
    for (id, token, cell) in analysis.conflicts() {
        let span = |index: usize| bnf.nonterminals[id].productions[index].origin.span;
        let ending: Vec<usize> = cell.rivals.iter().copied().filter(|index| !cell.going_on.contains(index)).collect();
        let (cause, pair) = match (&cell.going_on[..], &ending[..]) {
            (&[a, b, ..], _) => (Cause::Alike(span(a), span(b)), [a, b]),
            (_, &[a, b, ..]) => (Cause::BothEmpty(span(a), span(b)), [a, b]),
            (&[a], &[b]) => (Cause::OpenEnded(span(b)), [a, b]),
            _ => unreachable!("a conflict has two rivals"),
        };
        clashes.or_insert_with(cause, || Clash { cause, id, token, pair, cells: Vec::new() }).cells.push((id, token));
    }
    clashes
}

pub fn find(bnf: &Bnf, analysis: &Analysis) -> Vec<Clash> {
    let mut clashes: Vec<Clash> = by_cause(bnf, analysis).into_values().collect();
    let lookahead = std::cell::LazyCell::new(|| Lookahead::new(bnf));
    for clash in &mut clashes {
        clash.token = hardest_token(analysis, &lookahead, clash).unwrap_or(clash.token);
    }
    clashes
}

/// A token on which two alternatives that begin alike stay alike, and which so makes the best example.
fn hardest_token(analysis: &Analysis, lookahead: &Lookahead, clash: &Clash) -> Option<TokenId> {
    let firsts = clash.pair.map(|index| &analysis.table[clash.id].firsts[index].tokens);
    let shared = firsts[0].intersection(firsts[1]).intersection(&clash.tokens());
    shared.iter().find(|&token| {
        lookahead.decide_productions(clash.id, &clash.pair, (token, Gaps::ANY), MOST_LOOKAHEAD).is_none()
    })
}
