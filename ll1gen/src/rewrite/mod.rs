//! Stage 3: a grammar becomes productions that one token can choose between,
//! as far as that can be done without changing any tree.
//!
//! The passes run in the order of [`Pass`]. Each leaves a grammar that needs
//! nothing from it as it is.

mod expand;
mod factor;
mod left_recursion;
mod precedence;
mod recursion_check;
mod soft_keywords;
mod tidy;

pub use expand::expand;

use crate::bnf::Bnf;
use crate::diagnostic::{Diagnostics, Failed};
use crate::grammar::Grammar;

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
        }
    }
}

/// The grammar after each pass that changed it. The first is [`Pass::Expand`].
#[derive(Debug)]
pub struct Rewriting {
    pub steps: Vec<(Pass, Bnf)>,
}

impl Rewriting {
    /// The grammar with `? * +` expanded and nothing else done.
    pub fn as_written(grammar: &Grammar) -> Self {
        Rewriting { steps: vec![(Pass::Expand, expand(grammar))] }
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
            if pass != Pass::Precedence && pass != Pass::SoftKeywords {
                tidy::inline_new(&mut bnf, known);
            }
            tidy::finish(&mut bnf, grammar, known);
            self.steps.push((pass, bnf));
        }
        Ok(())
    }
}

pub fn rewrite(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<Rewriting, Failed> {
    let mut rewriting = Rewriting::as_written(grammar);
    recursion_check::check(grammar, rewriting.expanded(), diagnostics)?;
    rewriting.run(grammar, Pass::Precedence, |bnf| precedence::split(bnf, grammar, diagnostics))?;
    rewriting.run(grammar, Pass::LeftRecursion, |bnf| left_recursion::remove(bnf, grammar, diagnostics))?;
    for pass in [Pass::CommonPrefixes, Pass::WithinRules, Pass::AcrossRules] {
        rewriting.run(grammar, pass, |bnf| Ok(factor::factor(bnf, grammar, pass, diagnostics)))?;
    }
    rewriting.run(grammar, Pass::SoftKeywords, |bnf| soft_keywords::split(bnf, grammar, diagnostics))?;
    Ok(rewriting)
}
