//! Large specs that must work.

use crate::{accepted, joined, tree};
use ll1gen::runtime::Options;

const MANY: usize = 1000;

fn rules(item: impl Fn(usize) -> String) -> String {
    joined(MANY, "\n", item)
}

#[test]
fn a_thousand_rules_with_a_thousand_keywords() {
    let statements = rules(|n| format!("r{n} = \"'k{n}' name:NAME ('{{' body:file '}}')? ';'\""));
    let any = joined(MANY, " | ", |n| format!("r{n}"));
    let spec = format!("[tokens]\nNAME = '\\w+'\n[rules]\nfile = '_any*'\n_any = '{any}'\n{statements}");
    let parsed = tree(&accepted(&spec), "k0 a { k999 k1000; };");
    assert_eq!(parsed, r#"(file (r0 "k0" "a" "{" (file (r999 "k999" "k1000" ";")) "}" ";"))"#);
}

#[test]
fn a_long_chain_of_rules() {
    let chain = rules(|n| format!("_r{n} = \"'k{n}' | '.' _r{0} -> dot\"", n + 1));
    let interpreter = accepted(&format!("[rules]\ns = 'x:_r0'\n{chain}\n_r{MANY} = \"'(' s ')'\""));
    assert_eq!(tree(&interpreter, &(".".repeat(MANY) + "(k0)")).matches("(dot").count(), MANY);
}

#[test]
fn a_chain_of_rules_that_each_add_a_keyword_has_a_small_table_and_exact_errors() {
    let chain = joined(300, "\n", |n| format!("_r{n} = \"'k{n}' | _r{}\"", n + 1));
    let interpreter = accepted(&format!("[rules]\ns = 'x:_r0'\n{chain}\n_r300 = \"'(' s ')'\""));
    assert_eq!(tree(&interpreter, "(k299)"), r#"(s "(" (s "k299") ")")"#);
    assert_eq!(interpreter.parse("()", Options::new()).unwrap_err().expected().len(), 301);
    assert!(interpreter.compiled().plan.routines.iter().map(|routine| routine.branches.len()).sum::<usize>() < 10_000);
}

#[test]
fn a_prefix_shared_through_a_long_chain_of_rules() {
    let chain = rules(|n| format!("r{n} = 'r{}'", n + 1));
    let interpreter = accepted(&format!("[rules]\ns = \"r0 'a' | 'x' 'b'\"\n{chain}\nr{MANY} = \"'x'\""));
    assert_eq!(tree(&interpreter, "x b"), r#"(s "x" "b")"#);
    assert_eq!(tree(&interpreter, "x a").matches("(r").count(), MANY + 1);
}

#[test]
fn a_long_ladder_of_left_recursive_rules() {
    let ladder = joined(300, "\n", |n| format!("e{n} = \"e{n} 'k{n}' e{0} | e{0} -> _\"", n + 1));
    let interpreter = accepted(&format!("[rules]\n{ladder}\ne300 = \"'x'\""));
    assert_eq!(tree(&interpreter, "x k0 x k299 x"), r#"(e0 (e300 "x") "k0" (e299 (e300 "x") "k299" (e300 "x")))"#);
}

#[test]
fn a_long_cycle_of_left_recursive_rules() {
    let cycle = rules(|n| format!("_r{n} = \"_r{} 'a'\"", n + 1));
    let interpreter = accepted(&format!("[rules]\ns = '_r0'\n{cycle}\n_r{MANY} = \"s 'b' | 'c'\""));
    let lap = "a".repeat(MANY);
    assert_eq!(tree(&interpreter, &format!("c{lap}b{lap}")).matches("(s").count(), 2);
}

#[test]
fn a_very_long_sequence() {
    let interpreter = accepted(&format!("[rules]\ns = \"{}\"\nt = \"'b'\"", "x:'a' y:t ".repeat(10 * MANY)));
    assert_eq!(tree(&interpreter, &"ab".repeat(10 * MANY)).matches("(t").count(), 10 * MANY);
}

#[test]
fn a_very_long_shared_prefix() {
    let prefix = "x:'a' t ".repeat(MANY);
    let interpreter = accepted(&format!("[rules]\ns = \"{prefix} 'c' -> c | {prefix} 'd' -> d\"\nt = \"'b'\""));
    assert!(tree(&interpreter, &("ab".repeat(MANY) + "d")).starts_with(r#"(d "a" (t "b")"#));
}

#[test]
fn a_long_prefix_whose_fields_are_settled_late() {
    let [one, other] = ["x:'a' ", "y:'a' "].map(|item| item.repeat(MANY / 4));
    let interpreter = accepted(&format!("[rules]\ns = \"{one} 'c' -> c | {other} 'd' -> d\""));
    assert!(tree(&interpreter, &("a".repeat(MANY / 4) + "d")).starts_with(r#"(d "a" "a""#));
}

#[test]
fn a_long_run_of_options() {
    let interpreter = accepted(&format!("[rules]\ns = \"{}\"", joined(MANY / 2, " ", |n| format!("'k{n}'?"))));
    assert_eq!(tree(&interpreter, "k3 k499"), r#"(s "k3" "k499")"#);
}

#[test]
fn a_very_wide_choice() {
    let choice = joined(5 * MANY, " | ", |n| format!("'do' 'k{n}' -> n{n}"));
    assert_eq!(tree(&accepted(&format!("[rules]\ns = \"{choice}\"")), "do k4999"), r#"(n4999 "do" "k4999")"#);
}

#[test]
fn many_rules_that_begin_alike() {
    let (choice, rules) = (joined(MANY, " | ", |n| format!("r{n}")), rules(|n| format!("r{n} = \"'do' 'k{n}'\"")));
    let interpreter = accepted(&format!("[rules]\ns = '{choice}'\n{rules}"));
    assert_eq!(tree(&interpreter, "do k999"), r#"(s (r999 "do" "k999"))"#);
}

#[test]
fn lookahead_past_any_of_a_thousand_keywords() {
    let any = joined(MANY, " | ", |n| format!("'k{n}'"));
    let rules = format!("s = {{ body = \"a:w '=' -> set | (w | '.') '(' -> call\", lookahead = 2 }}\nw = \"{any}\"");
    assert_eq!(tree(&accepted(&format!("[rules]\n{rules}")), "k999("), r#"(call (w "k999") "(")"#);
}

#[test]
fn many_soft_keywords() {
    let (soft, choice) = (joined(MANY, ", ", |n| format!("'k{n}'")), joined(MANY, " | ", |n| format!("'k{n}' NAME?")));
    let spec = format!("[tokens]\nNAME = {{ regex = '\\w+', soft = [{soft}] }}\n[rules]\ns = \"{choice}\"");
    assert_eq!(tree(&accepted(&spec), "k999 k0"), r#"(s "k999" "k0")"#);
}

#[test]
fn an_error_after_a_long_input_under_a_wide_lookahead_expects_every_token() {
    let alternatives = joined(300, " | ", |n| format!("x{n}:'a' t{n}"));
    let tails = joined(300, "\n", |n| format!("t{n} = \"'k{n}' t{n}?\""));
    let interpreter =
        accepted(&format!("[rules]\nall = 's*'\ns = {{ lookahead = 2, body = \"{alternatives}\" }}\n{tails}"));
    let error = interpreter.validate(&("a k7 ".repeat(200_000) + "a a"), Options::new()).unwrap_err();
    assert_eq!((error.span().start, error.expected().count()), (1_000_002, 300));
}
