//! Says what the generator had to do for a grammar, to show that the tests reach it.

use crate::subject::Subject;
use ll1gen::bnf::Mark;
use ll1gen::plan::Step;
use ll1gen::rewrite::Pass;
use ll1gen::runtime::interface::Parsing;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    LeftRecursion,
    CommonPrefixes,
    FactoringWithinRules,
    FactoringAcrossRules,
    SplitForSoftKeywords,
    LateField,
    LateNode,
    /// A loop that goes through several of the author's rules.
    LoopOfSeveralRules,
    /// Nodes or fields that wait for a loop to end.
    MarksAfterLoop,
    Lookahead,
    SeveralEntryPoints,
    Condition,
    Try,
    ContextualToken,
}

pub fn features(subject: &Subject) -> Vec<Feature> {
    let compiled = subject.interpreter.compiled();
    let ran = |wanted: Pass| compiled.rewriting.steps.iter().any(|(title, _)| title == wanted.title());
    let plan = &compiled.plan;
    let alternatives = || plan.routines.iter().flat_map(|routine| &routine.alternatives);
    let has_step = |test: fn(&Step) -> bool| alternatives().flat_map(|alternative| &alternative.steps).any(test);
    let spans_rules = |ids: &Vec<_>| ids.iter().any(|&id| plan.routines[id].rule != plan.routines[ids[0]].rule);
    let all = [
        (Feature::LeftRecursion, ran(Pass::LeftRecursion)),
        (Feature::CommonPrefixes, ran(Pass::CommonPrefixes)),
        (Feature::FactoringWithinRules, ran(Pass::WithinRules)),
        (Feature::FactoringAcrossRules, ran(Pass::AcrossRules)),
        (Feature::SplitForSoftKeywords, ran(Pass::SoftKeywords)),
        (Feature::LateField, has_step(|step| matches!(step, Step::Mark(Mark::Field { to: Some(_), .. })))),
        (Feature::LateNode, has_step(|step| matches!(step, Step::Mark(Mark::Close { at: Some(_), .. })))),
        (Feature::LoopOfSeveralRules, plan.loops.iter().any(spans_rules)),
        (Feature::MarksAfterLoop, alternatives().filter_map(|way| way.jump()).any(|(_, _, after)| !after.is_empty())),
        (Feature::Lookahead, compiled.tables.lookahead() > 1),
        (Feature::SeveralEntryPoints, plan.starts.len() > 1),
        (Feature::Condition, compiled.rewriting.result().conditions().next().is_some()),
        (Feature::Try, plan.routines.iter().any(|routine| !routine.tries.is_empty())),
        (Feature::ContextualToken, !plan.contexts.all.is_empty()),
    ];
    all.into_iter().filter_map(|(feature, is_there)| is_there.then_some(feature)).collect()
}
