//! The Lua grammar agrees with `luac` on real files that have one token changed.

use crate::files;
use crate::mutants::Mutator;
use crate::references::{self, Verdict};

const MUTANTS: usize = 3000;

#[test]
#[ignore = "needs the corpora"]
fn lua_mutants_get_the_verdict_of_luac() {
    let mutator = Mutator::new(ll1gen_tests::subject("lua"), files::lua());
    let (mut rejected, mut wrong) = (0, Vec::new());
    for mutant in mutator.mutants(1, 1).take(MUTANTS) {
        let text = mutant.text();
        let [outcome, by_table] = mutator.subject.validate.map(|validate| validate(&text));
        assert_eq!(outcome, by_table, "{mutant}");
        match (references::lua(&text), outcome) {
            (Verdict::BadSyntax, Err(_)) => rejected += 1,
            (Verdict::BadSyntax, Ok(())) => wrong.push(format!("{mutant}: accepted")),
            (Verdict::Valid, Err(error)) => wrong.push(format!("{mutant}: {}", error.rendered)),
            // A later check can stop `luac` before it comes to an error of syntax.
            (Verdict::Valid | Verdict::BadMeaning, _) => {}
        }
    }
    println!("lua: {rejected} of {MUTANTS} mutants are rejected for their syntax");
    assert!(wrong.is_empty(), "{} wrong verdicts:\n{}", wrong.len(), wrong.join("\n"));
    assert!((MUTANTS / 2..MUTANTS).contains(&rejected), "the mutants should be of both kinds, and mostly invalid");
}
