//! Which optional parts of the runtime an output needs.

use super::inlining::Inlining;
use super::{Settings, ast};
use crate::grammar::Gaps;
use crate::pipeline::Compiled;
use crate::runtime::interface::Parsing;
use crate::runtime::parsing::program::{Instruction, Manner, Sequel};

/// By the names that the runtime's markers use.
pub struct Features(Vec<(&'static str, bool)>);

impl Features {
    pub fn of(compiled: &Compiled, Settings { backends, serde, .. }: Settings) -> Self {
        let (grammar, program) = (&compiled.grammar, &compiled.tables.program);
        let asks_for_gaps =
            compiled.rewriting.result().conditions().any(|it| it.barred.entries().any(|(_, gaps)| gaps != Gaps::ANY));
        let is_inlined = Inlining::of(compiled).lexer;
        Features(vec![
            ("table", backends.has_table()),
            ("both", backends.has_table() && backends.has_rd()),
            ("examples", !grammar.examples.is_empty()),
            ("serde", serde),
            ("tools", false),
            ("modes", grammar.modes.len() > 1 || grammar.tokens.iter().any(|token| token.mode_change.is_some())),
            ("indentation", grammar.indentation.is_some()),
            ("delimited", grammar.tokens.iter().any(|token| token.delimited().is_some())),
            ("keywords", compiled.lexer.matchers.iter().any(|matcher| !matcher.keywords.is_empty())),
            ("inlined", is_inlined),
            ("shortcuts", !is_inlined),
            ("wide nodes", !ast::wide_nodes(grammar).is_empty()),
            ("constructs", !compiled.tables.vocabulary().constructs.is_empty()),
            ("soft", !grammar.soft_keywords().is_empty()),
            ("holes", program.has(|it| matches!(it, Instruction::Hole | Instruction::CloseLate(..)))),
            ("tagging", program.has(|it| matches!(it, Instruction::Tag(..) | Instruction::TagLate(..)))),
            ("arguments", compiled.plan.routines.iter().any(|routine| routine.parameters > 0)),
            ("deferring", program.has(|it| matches!(it, Instruction::Call(_, Manner { sequel: Sequel::Marks, .. })))),
            ("after", grammar.tokens.iter().any(|token| token.after.is_some())),
            ("trailers", !compiled.lexer.trailers.is_empty()),
            ("contexts", !compiled.plan.contexts.all.is_empty()),
            ("gaps", asks_for_gaps),
            ("gaps ahead", program.has(|it| matches!(it, Instruction::After(_, 1.., _)))),
            ("conditions", asks_for_gaps || program.has(|it| matches!(it, Instruction::Require(_)))),
            ("levels", program.has(|it| matches!(it, Instruction::Guard(..) | Instruction::Forbid(_)))),
            ("lookahead", program.has(|it| matches!(it, Instruction::Peek(..)))),
            ("guesses", program.has(|it| matches!(it, Instruction::Guess(..)))),
            ("tries", program.has(|it| matches!(it, Instruction::Try(..)))),
        ])
    }

    /// Whether one of `names`, which commas part, is used. So it is if there are none.
    pub fn has_any(&self, names: &str) -> bool {
        let is_used = |name| self.0.iter().find(|(known, _)| *known == name).expect("a marker names known features").1;
        names.is_empty() || names.split(", ").any(is_used)
    }
}
