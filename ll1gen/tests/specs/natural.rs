//! Grammars as people write them, which must need no `greedy` or `lookahead`.

use crate::{accepted, assert_refused, tree};

/// `rules` are `name = body`, without the quotes of TOML.
#[track_caller]
fn assert_parses(rules: &[&str], text: &str, wanted: &str) {
    let lines: Vec<String> = rules.iter().map(|rule| rule.replacen(" = ", " = \"", 1) + "\"").collect();
    let interpreter = accepted(&format!("[rules]\n{}", lines.join("\n")));
    assert_eq!(tree(&interpreter, text).replace('"', ""), wanted);
}

#[test]
fn readings_with_equal_trees_are_one() {
    assert_parses(&["s = 'x'? 'x'?"], "x", "(s x)");
    assert_parses(&["s = t? t?", "t = 'x' 'y'"], "xy", "(s (t x y))");
    assert_parses(&["s = (a:'x')* a:'x' (a:'x' a:'x'?)+"], "xxx", "(s x x x)");
    assert_parses(&["s = a:_e 'x' | b:_e 'y' | 'x'", "_e = ε"], "x", "(s x)");
    assert_refused("[rules]\ns = \"a:'x'? b:'x'?\"", "conflict");
}

#[test]
fn a_list_may_end_in_its_separator() {
    let item = "e = 'n' | s";
    assert_parses(&["s = '[' (e (',' e)* ','?)? ']'", item], "[n,]", "(s [ (e n) , ])");
    assert_parses(&["s = '[' (e ',')* e? ']'", item], "[n,n]", "(s [ (e n) , (e n) ])");
    assert_parses(&["s = '[' _l ']'", "_l = e ',' _l | e | ε", item], "[n,]", "(s [ (e n) , ])");
    assert_parses(&["s = '[' l ','? ']'", "l = e (',' e)*", item], "[n,]", "(s [ (l (e n)) , ])");
    assert_parses(&["s = '[' l ','? ']'", "l = l ',' e | e", item], "[n,n,]", "(s [ (l (l (e n)) , (e n)) , ])");
    assert_parses(&["s = gap? l gap?", "l = 'a' (gap 'a')*", "gap = ';'+"], "a;;a;", "(s (l a (gap ; ;) a) (gap ;))");
}

#[test]
fn a_loop_may_begin_like_what_follows_it() {
    assert_parses(&["s = path ('.' '*')?", "path = path '.' 'n' | 'n'"], "n.n.*", "(s (path (path n) . n) . *)");
    assert_parses(&["s = (scope:'n' '.')* name:'n'"], "n.n", "(s n . n)");
    assert_parses(&["s = rule*", "rule = 'n' ':' 'n'*"], "n:n n:", "(s (rule n : n) (rule n :))");
    assert_parses(&["s = 'i' elif* else?", "elif = 'e' 'i'", "else = 'e'"], "i e i e", "(s i (elif e i) (else e))");
    assert_parses(&["s = stat* last:e?", "stat = e ';'", "e = e '+' 'n' | 'n'"], "n;n", "(s (stat (e n) ;) (e n))");
}

#[test]
fn prefixes_are_shared_across_rules() {
    assert_parses(&["s = a | b", "a = 'x'* 'y'", "b = 'x'* 'z'"], "xxz", "(s (b x x z))");
    assert_parses(&["s = a 'y' | b 'z'", "a = 'x' 'x' 'x'", "b = 'x' 'x' 'x'"], "xxxz", "(s (b x x x) z)");
    assert_parses(&["s = '(' '(' '(' 'x' | e ';' | e '='", "e = '(' e ')' | 'n'"], "(n)=", "(s (e ( (e n) )) =)");
    assert_parses(
        &["s = 'n' '=' e -> assign | e", "e = e '+' t | t", "t = t '*' f | f", "f = 'n' | 'n' '(' e ')'"],
        "n*n",
        "(s (e (t (t (f n)) * (f n))))",
    );
    assert_parses(
        &["s = var '=' | call", "var = 'n' | _head '.' 'n'", "call = _head '(' ')'", "_head = var | call"],
        "n().n=",
        "(s (var (call (var n) ( )) . n) =)",
    );
}

/// After the second `t`, `c c b` is the tail of `s`. After the first it is not, and there `b` is a name.
#[test]
fn a_soft_keyword_that_only_some_callers_allow_misleads_no_lookahead() {
    let spec = r#"[tokens]
        NAME = { regex = '[a-z]', soft = "b" }
        [rules]
        s = "s 'c' 'c' 'b' | t t NAME"
        t = { body = "'d' NAME* | 'c' 'c'", lookahead = 4 }"#;
    assert_eq!(tree(&accepted(spec), "d n c c b"), r#"(s (t "d" "n") (t "c" "c") "b")"#);
}
