//! Whatever is done to a grammar's text, it gives a spec that can be read, or problems within that text.

use super::{Choices, Notation, Report, import};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::sources::Sources;

/// Its words are swapped and dropped at random.
const SEEDS: [(Notation, &str); 5] = [
    (
        Notation::Antlr,
        "s : x= e ( ',' e )* EOF # All | . ~ A ; e : e '+' e | A | B *? | {p}? ; \
        A : F + .*? 'x' | [a-é] ? -> pushMode(M) ; fragment F : ~ 'a' | 'b' F | EOF ; B : '(' ( B | . ) *? ')' ;",
    ),
    (
        Notation::Abnf,
        "s = 1*2t [ \"a\" ] / ( s %x41-42 ) \n t = *u \"\" / DIGIT \n u = 0<x> 2%d65.66 / LWSP t \n s =/ \"(\" s",
    ),
    (
        Notation::Pest,
        "s = { SOI ~ #x= t * ~ ( s | ^\"a\" ) ? ~ EOI } t = @{ ( ! \"ab\" ~ ANY ) * ~ \"ab\" ~ ! u } \
        u = _{ 'a'..'c' {2,3} | & NEWLINE ~ \"\" } COMMENT = _{ u | \"#\" }",
    ),
    (
        Notation::Yacc,
        "%token A \"a\" E 0 %left '+' A %% s : s '+' s {x} | A [y] %prec A | t E | error ; t : | t s '' ; %%",
    ),
    (
        Notation::Bnf,
        "s ::= num { ',' num } | [ digit ] \n num ::= digit + | num '' \n digit ::= [0-9] - '1' | 'a' \\mid ε",
    ),
];

#[test]
fn a_damaged_grammar_gives_a_spec_or_problems() {
    let mut random = fastrand::Rng::with_seed(1);
    for (notation, seed) in SEEDS {
        let (all, mut specs): (Vec<&str>, _) = (seed.split(' ').collect(), 0);
        for _ in 0..500 {
            let mut words = all.clone();
            for _ in 0..random.usize(1..4) {
                words[random.usize(..all.len())] = if random.bool() { "" } else { all[random.usize(..all.len())] };
            }
            let text = words.join(" ");
            match import(&text, Choices { notation: Some(notation), start: None }, &mut Report::default()) {
                Err(problems) => assert!(problems.iter().all(|problem| problem.span.end <= text.len()), "{text}"),
                Ok(printed) => {
                    let (sources, mut diagnostics) = (Sources::of(&printed.spec, "spec"), Diagnostics::default());
                    let is_read = ll1gen::spec::read(&sources, &mut diagnostics).is_ok();
                    assert!(is_read, "{text}\n{}", diagnostics.render(&sources, false));
                    specs += 1;
                }
            }
        }
        assert!(specs > 20, "{notation:?}: {specs}");
    }
}
