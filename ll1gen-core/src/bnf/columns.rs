//! Finer columns than the table shows.
//!
//! A token that begins a `@try` does not compete with the same token elsewhere, so it gets a
//! column of its own. So does a soft keyword that counts as a name, if a condition tells it from
//! other names. They are numbered after the tokens, and FIRST and FOLLOW treat them like any other.

use super::{Bnf, NonterminalId};
use crate::grammar::{Gaps, TokenId, TokenSet};
use crate::support::ids::Id;
use crate::support::sorted::SortedMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column {
    /// As the lexer gives it.
    pub token: TokenId,
    /// What the rule has written, where that is the name which `token` counts as.
    pub name: Option<TokenId>,
    /// The try that it begins.
    pub attempt: Option<NonterminalId>,
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    token_count: usize,
    extra: Vec<Column>,
    ids: SortedMap<Column, TokenId>,
    /// The soft keywords that a condition tells from their names.
    told_apart: Vec<(TokenId, TokenId)>,
}

impl Columns {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let mut told_apart = bnf.soft_keywords.clone();
        told_apart
            .retain(|&(keyword, name)| bnf.conditions().any(|it| it.barred.gaps(keyword) != it.barred.gaps(name)));
        let mut columns =
            Columns { token_count: bnf.token_count, told_apart: told_apart.clone(), ..Columns::default() };
        for (token, name) in told_apart {
            columns.add(Column { token, name: Some(name), attempt: None });
        }
        columns
    }

    fn add(&mut self, column: Column) -> TokenId {
        *self.ids.or_insert_with(column, || {
            self.extra.push(column);
            TokenId::new(self.token_count + self.extra.len() - 1)
        })
    }

    pub fn get(&self, id: TokenId) -> Column {
        let extra = id.index().checked_sub(self.token_count).and_then(|index| self.extra.get(index));
        extra.copied().unwrap_or(Column { token: id, name: None, attempt: None })
    }

    /// The token that a rule has written for this column.
    pub fn written(&self, id: TokenId) -> TokenId {
        let column = self.get(id);
        column.name.unwrap_or(column.token)
    }

    pub fn is_told_apart(&self, keyword: TokenId) -> bool {
        self.told_apart.iter().any(|pair| pair.0 == keyword)
    }

    pub fn extra(&self) -> impl Iterator<Item = (TokenId, Column)> {
        self.ids.iter().map(|(&column, &id)| (id, column))
    }

    /// The columns that `token` claims where a rule has it.
    pub(super) fn of_token(&self, token: TokenId) -> TokenSet {
        let keywords = self.told_apart.iter().enumerate().filter(|(_, pair)| pair.1 == token);
        keywords.map(|(index, _)| TokenId::new(self.token_count + index)).chain([token]).collect()
    }

    /// What `columns` become at the beginning of a try.
    pub(super) fn within(&mut self, attempt: NonterminalId, columns: &TokenSet) -> TokenSet {
        columns
            .entries()
            .map(|(id, gaps)| (self.add(Column { attempt: Some(attempt), ..self.get(id) }), gaps))
            .collect()
    }

    /// `tokens`, with all of their columns.
    pub fn spread(&self, tokens: &TokenSet) -> TokenSet {
        tokens.union(&self.extra().map(|(id, column)| (id, tokens.gaps(column.token))).collect())
    }

    /// The tokens of `columns`. A soft keyword is among them only where its name is not.
    pub fn tokens(&self, columns: &TokenSet) -> TokenSet {
        if self.extra.is_empty() {
            return columns.clone();
        }
        let entries = || columns.entries().map(|(id, gaps)| (self.get(id), gaps));
        let own: TokenSet = entries().filter(|(it, _)| it.name.is_none()).map(|(it, gaps)| (it.token, gaps)).collect();
        let as_names =
            entries().filter_map(|(it, gaps)| Some((it.token, Gaps(gaps.0 & own.gaps(it.name?).others().0))));
        own.union(&as_names.collect())
    }
}
