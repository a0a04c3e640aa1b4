//! Fills one row of the table.
//!
//! Each column is decided on its own, for each gap. A token then tries its columns in turn: the
//! tries that it begins, itself, and for a soft keyword the same again as a name.

use super::{Cell, Resolution, Row};
use crate::bnf::choice::{Branches, Choice, Context};
use crate::bnf::columns::Column;
use crate::bnf::lookahead::Lookahead;
use crate::bnf::sets::{First, Sets, TokensOf};
use crate::bnf::{Bnf, NonterminalId};
use crate::diagnostic::Span;
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::support::sort::Sort;
use crate::support::sorted::SortedMap;

pub struct Rows<'a> {
    bnf: &'a Bnf,
    sets: Sets,
    follow: TokensOf,
    unranked_follow: TokensOf,
    lookahead: Lookahead<'a>,
    /// The gaps that conditions can tell apart.
    gaps: Vec<Gaps>,
    /// For a token that has more than its own column, all of them in their order.
    chains: SortedMap<TokenId, Vec<TokenId>>,
    preferred: Option<Span>,
}

/// How each column of a row is decided, by gap.
type Decided = SortedMap<TokenId, Vec<(Gaps, Cell)>>;

impl<'a> Rows<'a> {
    pub fn new(bnf: &'a Bnf, preferred: Option<Span>) -> Self {
        let sets = Sets::of_columns(bnf);
        let has_gaps = bnf.conditions().any(|condition| condition.asks_for_gaps());
        Rows {
            follow: sets.follow(bnf),
            unranked_follow: sets.unranked_follow(bnf),
            lookahead: Lookahead::new(bnf),
            gaps: if has_gaps { Gaps::EACH.to_vec() } else { vec![Gaps::ANY] },
            chains: chains(bnf, &sets),
            bnf,
            sets,
            preferred,
        }
    }

    pub fn row(&self, id: NonterminalId) -> Row {
        let productions = &self.bnf.nonterminals[id].productions;
        let firsts: Vec<First> = productions.iter().map(|production| self.sets.first_of(&production.symbols)).collect();
        let mut claims: SortedMap<TokenId, Vec<(usize, Gaps)>> = SortedMap::new();
        for (index, first) in firsts.iter().enumerate() {
            let columns = self.sets.then(first, &self.follow[id]);
            columns.entries().for_each(|(column, gaps)| claims.or_default(column).push((index, gaps)));
        }
        let decided: Decided =
            claims.iter().map(|(&column, claims)| (column, self.decide_column(id, &firsts, column, claims))).collect();

        let with_cells: TokenSet = decided.keys().map(|&column| self.sets.columns.get(column).token).collect();
        let soft = self.bnf.soft_keywords.iter().filter(|(_, name)| with_cells.contains(*name)).map(|pair| pair.0);
        let tokens = with_cells.union(&soft.collect());
        let mut cells: SortedMap<TokenId, Cell> =
            tokens.iter().map(|token| (token, self.cell(id, &decided, token))).collect();
        if self.bnf.has_contextual_tokens() && self.sets.columns.extra().next().is_some() {
            self.add_rescans(id, &mut cells);
        }
        let has_ending = firsts.iter().any(|first| first.nullable);
        for cell in cells.values_mut() {
            cell.choice = cell.choice.take().map(|choice| without_idle_tries(choice, has_ending));
            if cell.choice.as_ref().is_some_and(|choice| choice.has(is_settling_try)) {
                cell.resolved_by = Some(Resolution::Try);
            }
        }
        let mut branches = branches_of(&cells);
        cells.retain(|&token, _| with_cells.contains(token));
        if firsts.iter().filter(|first| first.nullable).nth(1).is_some() {
            self.add_endings(&firsts, &mut branches);
        }
        let plain = |first: First| First { tokens: self.sets.columns.tokens(&first.tokens), ..first };
        Row { cells, branches, firsts: firsts.into_iter().map(plain).collect() }
    }

    fn decide_column(
        &self,
        id: NonterminalId,
        firsts: &[First],
        column: TokenId,
        claims: &[(usize, Gaps)],
    ) -> Vec<(Gaps, Cell)> {
        let nonterminal = &self.bnf.nonterminals[id];
        let mut cells: Vec<(Gaps, Cell)> = Vec::new();
        for &gap in &self.gaps {
            let productions: Vec<usize> =
                claims.iter().filter(|claim| claim.1.meets(gap)).map(|claim| claim.0).collect();
            let going_on: Vec<usize> =
                productions.iter().copied().filter(|&it| firsts[it].tokens.has(column, gap)).collect();
            let is_open_ended = !going_on.is_empty() && going_on.len() < productions.len();
            let resolved_by = self.for_going_on(id, column, gap).filter(|_| is_open_ended);
            let rivals = if resolved_by.is_some() { going_on.clone() } else { productions.clone() };
            match cells.iter_mut().find(|(_, it)| {
                (&it.productions, &it.going_on, it.resolved_by) == (&productions, &going_on, resolved_by)
            }) {
                Some((gaps, _)) => gaps.0 |= gap.0,
                None if productions.is_empty() => {}
                None => cells.push((gap, Cell { productions, rivals, going_on, choice: None, resolved_by })),
            }
        }
        for (gaps, cell) in &mut cells {
            let first = (self.sets.columns.written(column), *gaps);
            cell.choice = match cell.rivals[..] {
                [only] => Some(Choice::Take(only)),
                _ if nonterminal.lookahead == 1 => None,
                _ => {
                    cell.resolved_by = Some(Resolution::Lookahead);
                    self.lookahead.decide_productions(id, &cell.rivals, first, nonterminal.lookahead)
                }
            };
            cell.choice = cell.choice.take().or_else(|| self.forced(id, &cell.rivals));
        }
        cells
    }

    /// What makes `id` go on with a column that could also follow it.
    fn for_going_on(&self, id: NonterminalId, column: TokenId, gap: Gaps) -> Option<Resolution> {
        if !self.unranked_follow[id].has(column, gap) {
            return Some(Resolution::Precedence);
        }
        self.bnf.nonterminals[id].greedy.contains(self.sets.columns.written(column)).then_some(Resolution::Greedy)
    }

    fn forced(&self, id: NonterminalId, rivals: &[usize]) -> Option<Choice> {
        let (preferred, productions) = (self.preferred?, &self.bnf.nonterminals[id].productions);
        let written_there = rivals.iter().find(|&&index| productions[index].origin.span == preferred);
        Some(Choice::Take(*written_there.unwrap_or(&rivals[0])))
    }

    /// Puts the columns of `token` together.
    fn cell(&self, id: NonterminalId, decided: &Decided, token: TokenId) -> Cell {
        let chain = self.chains.get(&token).map_or(std::slice::from_ref(&token), Vec::as_slice);
        if let ([_], Some([(Gaps::ANY, only)])) = (chain, decided.get(&token).map(Vec::as_slice)) {
            return Cell { resolved_by: only.resolved_by.filter(|_| only.choice.is_some()), ..only.clone() };
        }
        let mut whole = Cell::default();
        let own = chain.iter().filter(|&&column| self.sets.columns.get(column).token == token);
        for (_, part) in own.filter_map(|column| decided.get(column)).flatten() {
            whole.productions.extend(&part.productions);
            whole.resolved_by = whole.resolved_by.max(part.resolved_by);
        }
        whole.productions.order();
        whole.productions.dedup();
        whole.resolved_by = whole.resolved_by.or((whole.productions.len() > 1).then_some(Resolution::Condition));
        let mut choices = Vec::new();
        for gap in Gaps::EACH {
            let parts = chain
                .iter()
                .filter_map(|&column| Some((column, &decided.get(&column)?.iter().find(|it| it.0.meets(gap))?.1)));
            match self.choice(id, &parts.collect::<Vec<_>>(), gap) {
                Ok(choice) => choices.push(choice),
                Err(conflict) => {
                    return Cell { productions: whole.productions, choice: None, resolved_by: None, ..conflict };
                }
            }
        }
        Cell { rivals: whole.productions.clone(), choice: choices.try_into().ok().map(Choice::by_gap), ..whole }
    }

    /// The choice that goes through these columns in turn, or else the cell that has a conflict.
    #[expect(clippy::result_large_err, reason = "the caller stores it either way")]
    fn choice(&self, id: NonterminalId, parts: &[(TokenId, &Cell)], gap: Gaps) -> Result<Choice, Cell> {
        let can_go_on = parts.iter().any(|(_, cell)| !cell.going_on.is_empty());
        let (mut tries, mut last): (Vec<(NonterminalId, &Cell)>, _) = (Vec::new(), Choice::Other);
        for &(column, cell) in parts {
            let choice = cell.choice.as_ref().ok_or_else(|| cell.clone())?;
            let Some(text) = self.sets.columns.get(column).attempt else {
                last = choice.clone();
                break;
            };
            if can_go_on && cell.going_on.is_empty() && self.for_going_on(id, column, gap).is_some() {
                continue;
            }
            // Copies of one try have no order, so they settle nothing between them.
            let twin = tries.iter().find(|(other, it)| self.are_copies(*other, text) && it.choice != cell.choice);
            if let Some((_, twin)) = twin.filter(|_| self.preferred.is_none()) {
                let both = |part: fn(&Cell) -> &Vec<usize>| [&part(twin)[..], part(cell)].concat();
                return Err(Cell {
                    rivals: both(|it| &it.rivals),
                    going_on: both(|it| &it.going_on),
                    ..Cell::default()
                });
            }
            tries.push((text, cell));
        }
        Ok(tries.into_iter().rfold(last, |otherwise, (text, cell)| Choice::Try {
            text,
            then: Box::new(cell.choice.clone().unwrap_or(Choice::Other)),
            otherwise: Box::new(otherwise),
        }))
    }

    fn are_copies(&self, one: NonterminalId, other: NonterminalId) -> bool {
        let [one, other] = [one, other].map(|id| &self.bnf.nonterminals[id]);
        one.attempt == other.attempt && one.plain == other.plain
    }

    /// Lets the lexer think again where it has cut a token for the sake of a try that fails.
    fn add_rescans(&self, id: NonterminalId, cells: &mut SortedMap<TokenId, Cell>) {
        let contextual = &self.bnf.contextual;
        let acceptable = self.sets.columns.tokens(&self.sets.then(&self.sets.first[id], &self.follow[id]));
        let branches = branches_of(cells);
        for (&token, choice) in cells.iter_mut().filter_map(|(token, cell)| Some((token, cell.choice.as_mut()?))) {
            if !choice.has(|it| matches!(it, Choice::Try { .. })) {
                continue;
            }
            let tokens = contextual.context(&acceptable.without(&[token].into_iter().collect()));
            let neighbours = contextual.neighbours_of(token);
            let branches: Branches =
                branches.iter().filter(|(other, _)| neighbours.contains(*other)).cloned().collect();
            if tokens != contextual.context(&acceptable) && !branches.is_empty() {
                replace_other(
                    choice,
                    false,
                    &Choice::Rescan { context: Context { tokens, is_doubtful: false }, branches },
                );
            }
        }
    }

    /// Where conditions choose between ways to match nothing, they do so before any token, as one such way would.
    fn add_endings(&self, firsts: &[First], branches: &mut Branches) {
        let mut all: SortedMap<TokenId, Choice> = std::mem::take(branches).into_iter().collect();
        for token in TokenSet::all(self.bnf.token_count).iter().filter(|&token| token != TokenId::INVALID) {
            let ending = |gap| firsts.iter().position(|first| first.nullable && !first.barred.has(token, gap));
            all.or_insert_with(token, || {
                Choice::by_gap(Gaps::EACH.map(|gap| ending(gap).map_or(Choice::Other, Choice::Take)))
            });
        }
        *branches = all.into_iter().filter(|(_, choice)| *choice != Choice::Other).collect();
    }
}

fn chains(bnf: &Bnf, sets: &Sets) -> SortedMap<TokenId, Vec<TokenId>> {
    let mut chains: SortedMap<TokenId, Vec<TokenId>> = SortedMap::new();
    for (id, column) in sets.columns.extra() {
        chains.or_insert_with(column.token, || vec![column.token]).push(id);
    }
    let rank = |&id: &TokenId| {
        let Column { name, attempt, .. } = sets.columns.get(id);
        (name.is_some(), attempt.is_none(), attempt.map(|text| bnf.nonterminals[text].attempt), attempt)
    };
    chains.values_mut().for_each(|chain| chain.order_by(rank));
    for &(keyword, name) in bnf.soft_keywords.iter().filter(|pair| !sets.columns.is_told_apart(pair.0)) {
        let as_name = chains.get(&name).cloned().unwrap_or_else(|| vec![name]);
        chains.or_insert_with(keyword, || vec![keyword]).extend(as_name);
    }
    chains
}

fn branches_of(cells: &SortedMap<TokenId, Cell>) -> Branches {
    let decided = cells.iter().filter_map(|(&token, cell)| Some((token, cell.choice.clone()?)));
    decided.filter(|(_, choice)| *choice != Choice::Other).collect()
}

/// Puts `with` where all tries have failed and nothing else is left.
fn replace_other(choice: &mut Choice, has_tried: bool, with: &Choice) {
    match choice {
        Choice::Other if has_tried => *choice = with.clone(),
        Choice::Try { otherwise, .. } => replace_other(otherwise, true, with),
        Choice::Gap { then, otherwise, .. } => {
            [then, otherwise].into_iter().for_each(|it| replace_other(it, has_tried, with))
        }
        _ => {}
    }
}

/// A try need not be made if its outcome changes nothing, or if all else is an error.
fn without_idle_tries(choice: Choice, has_ending: bool) -> Choice {
    let tidy = |inner: Box<Choice>| Box::new(without_idle_tries(*inner, has_ending));
    match choice {
        Choice::Try { text, then, otherwise } => match tidy(otherwise) {
            otherwise if otherwise == then || *otherwise == Choice::Other && !has_ending => *then,
            otherwise => Choice::Try { text, then, otherwise },
        },
        Choice::Gap { gaps, then, otherwise } => match (tidy(then), tidy(otherwise)) {
            (then, otherwise) if then == otherwise => *then,
            (then, otherwise) => Choice::Gap { gaps, then, otherwise },
        },
        other => other,
    }
}

/// Whether it is a try that has a rival.
pub fn is_settling_try(choice: &Choice) -> bool {
    matches!(choice, Choice::Try { otherwise, .. } if **otherwise != Choice::Other)
}
