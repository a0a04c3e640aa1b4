//! Stage 3: a grammar becomes productions that one token can choose between,
//! as far as that can be done without changing any tree.
//!
//! The passes run in the order of [`Pass`]. Each leaves a grammar that needs
//! nothing from it as it is.

mod classroom;
mod expand;
mod factor;
mod followers;
mod left_recursion;
mod operands;
mod precedence;
mod recursion_check;
mod tidy;

use crate::support::sorted::SortedSet;
pub use classroom::classroom;
use expand::expand;

use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostics, Failed};
use crate::grammar::{Grammar, RuleId};
use crate::lexer::Contextual;

/// Departures from the usual rewriting, for a grammar in which that leaves conflicts.
#[derive(Clone, Debug, Default)]
pub struct Leeway {
    /// The rules whose options `greedy` settles before they are factored.
    pub greedy_first: SortedSet<RuleId>,
    /// Whether an operand that stands in another rule than its operator's takes in all operators.
    pub has_plain_operands: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Afterwards there are only plain productions.
    Expand,
    /// Afterwards a rule with levels is an operand and a loop over operators.
    Precedence,
    /// Afterwards no nonterminal calls itself before it has read a token.
    LeftRecursion,
    /// Afterwards no two productions of a nonterminal begin with the same symbol.
    CommonPrefixes,
    /// Afterwards the options and repetitions of a rule no longer overlap.
    WithinRules,
    /// Afterwards what overlaps through other rules is merged too.
    AcrossRules,
    /// Afterwards FOLLOW says exactly where a soft keyword can come.
    SoftKeywords,
    /// In the place of `SoftKeywords`: afterwards that holds for tries and contextual tokens too.
    Followers,
}

impl Pass {
    pub fn title(self) -> &'static str {
        match self {
            Pass::Expand => "Expand groups, options and repetitions",
            Pass::Precedence => "Split operands from operators",
            Pass::LeftRecursion => "Remove left recursion",
            Pass::CommonPrefixes => "Factor common prefixes",
            Pass::WithinRules => "Factor overlaps within a rule",
            Pass::AcrossRules => "Factor across rules",
            Pass::SoftKeywords => "Split rules by whether a soft keyword can follow",
            Pass::Followers => "Split rules by the soft keywords, tries and contextual tokens that can follow",
        }
    }
}

/// The grammar after each pass that changed it, under a title. The first is [`Pass::Expand`].
#[derive(Debug)]
pub struct Rewriting {
    pub steps: Vec<(String, Bnf)>,
    /// How many symbols factoring has copied.
    pub work: usize,
}

impl Rewriting {
    /// The grammar with `? * +` expanded and nothing else done.
    pub fn as_written(grammar: &Grammar) -> Self {
        Rewriting { steps: vec![(Pass::Expand.title().to_owned(), expand(grammar, true))], work: 0 }
    }

    pub fn expanded(&self) -> &Bnf {
        &self.steps[0].1
    }

    pub fn result(&self) -> &Bnf {
        &self.steps[self.steps.len() - 1].1
    }

    /// Runs a pass. What it adds is inlined where that is simpler, and then named.
    fn run(
        &mut self,
        grammar: &Grammar,
        pass: Pass,
        change: impl FnOnce(&mut Bnf) -> Result<bool, Failed>,
    ) -> Result<(), Failed> {
        let mut bnf = self.result().clone();
        let known = bnf.nonterminals.len();
        if change(&mut bnf)? {
            if !matches!(pass, Pass::Precedence | Pass::SoftKeywords | Pass::Followers) {
                tidy::inline_new(&mut bnf, known);
            }
            tidy::finish(&mut bnf, grammar, known);
            debug_assert_eq!(bnf.verify(), Ok(()), "after {pass:?}");
            self.steps.push((pass.title().to_owned(), bnf));
        }
        Ok(())
    }
}

pub fn rewrite(
    grammar: &Grammar,
    contextual: &Contextual,
    leeway: &Leeway,
    diagnostics: &mut Diagnostics,
) -> Result<Rewriting, Failed> {
    let expanded = Bnf { contextual: contextual.clone(), ..expand(grammar, false) };
    debug_assert_eq!(expanded.verify(), Ok(()));
    recursion_check::check(grammar, &expanded, diagnostics)?;
    let last = if expanded.has_tries() || !contextual.tokens.is_empty() { Pass::Followers } else { Pass::SoftKeywords };
    let mut rewriting = Rewriting { steps: vec![(Pass::Expand.title().to_owned(), expanded)], work: 0 };
    rewriting.run(grammar, Pass::Precedence, |bnf| precedence::split(bnf, grammar, leeway, diagnostics))?;
    rewriting.run(grammar, Pass::LeftRecursion, |bnf| left_recursion::remove(bnf, grammar, diagnostics))?;
    for pass in [Pass::CommonPrefixes, Pass::WithinRules, Pass::AcrossRules] {
        let mut work = 0;
        rewriting.run(grammar, pass, |bnf| Ok(factor::factor(bnf, grammar, (pass, leeway), &mut work, diagnostics)))?;
        rewriting.work += work;
    }
    rewriting.run(grammar, last, |bnf| followers::split(bnf, grammar, diagnostics))?;
    Ok(rewriting)
}
