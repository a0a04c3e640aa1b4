//! Puts into words what picks each production of a cell: further tokens, a gap or a try.

use super::Method;
use ll1gen::analysis::Cell;
use ll1gen::bnf::choice::Choice;
use ll1gen::grammar::{Gaps, TokenId};
use std::collections::BTreeMap;

/// Of more ways to one production, only this many are shown.
const MOST_SHOWN: usize = 3;

impl Method {
    /// For each production that `token` alone does not pick, the inputs that do: `NAME '='`, `@newline '('`.
    pub fn ways(&self, token: TokenId, cell: &Cell) -> BTreeMap<usize, Vec<String>> {
        let mut ways = BTreeMap::new();
        if let Some(choice) = cell.choice.as_ref().filter(|choice| !matches!(choice, Choice::Take(_))) {
            self.collect(choice, &[], self.grammar.spelling(token), &mut ways);
        }
        ways
    }

    /// As `on NAME '=', NAME ':'`, cut short if there are many.
    pub fn ways_in_brief(&self, token: TokenId, cell: &Cell) -> BTreeMap<usize, String> {
        let brief = |all: Vec<String>| {
            let more =
                if all.len() > MOST_SHOWN { format!(" and {} more", all.len() - MOST_SHOWN) } else { String::new() };
            format!("on {}{more}", all[..all.len().min(MOST_SHOWN)].join(", "))
        };
        self.ways(token, cell).into_iter().map(|(index, all)| (index, brief(all))).collect()
    }

    /// `last` is the token that has just been looked at, and `before` all that led to it.
    fn collect(&self, choice: &Choice, before: &[&str], last: &str, ways: &mut BTreeMap<usize, Vec<String>>) {
        match choice {
            Choice::Take(index) => ways.entry(*index).or_default().push([before, &[last]].concat().join(" ")),
            Choice::Other | Choice::Guess(_) | Choice::Rescan { .. } => {}
            Choice::Gap { gaps, then, otherwise } => {
                self.collect(then, &[before, &[gap_words(*gaps)]].concat(), last, ways);
                let is_last = !matches!(**otherwise, Choice::Gap { .. });
                self.collect(
                    otherwise,
                    &[before, &[gap_words(gaps.others())][..usize::from(is_last)]].concat(),
                    last,
                    ways,
                );
            }
            Choice::Try { text, then, otherwise } => {
                self.collect(then, before, &format!("@try({})", self.name(*text)), ways);
                self.collect(otherwise, before, last, ways);
            }
            Choice::Peek { branches, .. } => {
                let before = [before, &[last]].concat();
                branches
                    .iter()
                    .for_each(|(next, choice)| self.collect(choice, &before, self.grammar.spelling(*next), ways));
            }
        }
    }
}

fn gap_words(gaps: Gaps) -> &'static str {
    match gaps {
        Gaps::TOUCHING => "@touching",
        Gaps::NEWLINE => "@newline",
        Gaps::NOT_TOUCHING => "!@touching",
        Gaps::NOT_NEWLINE => "!@newline",
        Gaps::SPACED => "!(@touching | @newline)",
        _ => "&(@touching | @newline)",
    }
}
