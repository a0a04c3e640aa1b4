//! Grammars in each notation, and the specs or problems they give.

use crate::import::{Choices, Problem, Report};

#[derive(Debug)]
struct Imported {
    spec: String,
    notes: Vec<String>,
}

fn import(text: &str) -> Result<Imported, Vec<Problem>> {
    let (text, mut report) = (text.trim_start_matches('\u{feff}'), Report::default());
    let spec = crate::import::import(text, Choices::default(), &mut report)?.spec;
    Ok(Imported { spec, notes: report.notes(text, "text") })
}

/// Checks the spec, less its `[rules]` header.
#[track_caller]
fn check(text: &str, expected: &[&str]) {
    let spec = import(text).unwrap_or_else(|problems| panic!("{problems:#?}")).spec;
    let lines: Vec<_> = spec.lines().filter(|line| !matches!(*line, "" | "[rules]")).collect();
    assert_eq!(lines, expected);
}

/// Checks the body of the first rule.
#[track_caller]
fn check_first(text: &str, body: &str) {
    let spec = import(text).unwrap_or_else(|problems| panic!("{problems:#?}")).spec;
    let first = spec.lines().skip_while(|line| *line != "[rules]").nth(1).unwrap();
    assert_eq!(first.split_once(" = ").unwrap().1, format!("\"{body}\""));
}

#[track_caller]
fn check_problem(text: &str, at: &str, message: &str) {
    let problem = import(text).unwrap_err().remove(0);
    assert!(problem.message.contains(message), "{problem:?}");
    assert_eq!(&text[problem.span.start..problem.span.end], at);
}

fn notes(text: &str) -> String {
    import(text).unwrap().notes.join("\n")
}

#[test]
fn every_definer() {
    for definer in ["->", "→", "::=", ":", "=", ":=", "-->"] {
        check(&format!("S {definer} a S | b"), &[r#"S = "'a' S | 'b'""#]);
    }
    check("A -> B\nB : C\nC = c", &[r#"A = "B""#, r#"B = "C""#, r#"C = "'c'""#]);
}

#[test]
fn every_way_to_write_nothing() {
    for empty in ["ε", "ϵ", "λ", "eps", "epsilon", "''", "\"\"", "<empty>", "%empty", ""] {
        check_first(&format!("S -> a S | {empty}"), "'a' S | ε");
    }
    check_first("E -> λ x . E | x", "'λ' 'x' '.' E | 'x'");
}

#[test]
fn textbook_punctuation_is_terminals() {
    let text = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";
    check(text, &[r#"E = "E '+' T | T""#, r#"T = "T '*' F | F""#, r#"F = "'(' E ')' | 'id'""#]);
    assert!(notes(text).contains("read as terminals, not as EBNF: ( ) * +"));
    check_first("S -> (S)S | ε", "'(' S ')' S | ε");
    check_first("S -> + S S | * S S | a", "'+' S S | '*' S S | 'a'");
    check_first("S -> S S + | S S * | a", "S S '+' | S S '*' | 'a'");
    check_first("E -> E+E | E-E | (E) | id", "E '+' E | E '-' E | '(' E ')' | 'id'");
    check_first("S -> [ S ] | { S } | a", "'[' S ']' | '{' S '}' | 'a'");
    check_first("B -> { L }\nL -> L s | ε", "'{' L '}'");
    check_first("L -> L [ e ] | a[e]", "L '[' 'e' ']' | 'a' '[' 'e' ']'");
    check_first("O -> { } | { m }", "'{' '}' | '{' 'm' '}'");
    check_first("R -> R '|' R | R* | ( R ) | a", "R '|' R | R '*' | '(' R ')' | 'a'");
    check_first("T -> ( | ) | [ | ]", "'(' | ')' | '[' | ']'");
    check_first("S -> id := E <= E || id++", "'id' ':=' 'E' '<=' 'E' '||' 'id' '++'");
}

#[test]
fn single_letters() {
    check_first("S -> aSb | ε", "'a' S 'b' | ε");
    assert_eq!(notes("S -> aSb | ε"), "no spaces: read as single letters");
    check_first("S → 0S1 | 01", "'0' S '1' | '0' '1'");
    check_first("S -> SS+ | SS* | a", "S S '+' | S S '*' | 'a'");
    check(
        "E → TE′\nE′ → +TE' | ϵ\nT → (E) | id",
        &[r#"E = "T E'""#, r#""E'" = "'+' T E' | ε""#, r#"T = "'(' E ')' | 'id'""#],
    );
    check_first("B -> true | false", "'true' | 'false'");
    check_problem("S -> aSb | c d", "aSb", "one terminal or several");
}

#[test]
fn ebnf_without_quotes() {
    check(
        "<e> → <f> {(+ | -) <f>}\n<f> → (<e>) | id {(* | /) id}",
        &[r#"e = "f (('+' | '-') f)*""#, r#"f = "'(' e ')' | 'id' (('*' | '/') 'id')*""#],
    );
    check_first("L -> id { , id }", "'id' (',' 'id')*");
    check_first("S -> [a] b", "'a'? 'b'");
    check_first("S -> a [b] {c}", "'a' 'b'? 'c'*");
    check_first("<n> ::= [ s ] d { d }", "'s'? 'd' 'd'*");
    check_first("E -> t (+ t)* x?", "'t' ('+' 't')* 'x'?");
    check_first("B -> { s* }", "'{' 's'* '}'");
}

#[test]
fn ambiguous_punctuation_is_a_problem() {
    check_problem("S -> a [ b ]", "[ b ]", "terminals or an option");
    check_problem("S -> S x | if S [ else S ]", "[ else S ]", "terminals or an option");
    check_problem("S -> ( a b ) *", "*", "terminal or an EBNF suffix");
    check_problem("S -> (aS)*", "*", "terminal or an EBNF suffix");
    check_problem("E -> E + E | '(' E ')'", "+", "terminal or an EBNF suffix");
    check_problem("E -> E '+' E | ( E )", "(", "terminals or a group");
    check_problem("S -> a A A -> b", "->", "a second");
    check_problem("s:\n  a b\n  c d", "c", "line above");
    check_problem("S -> a\nwhere a is a letter", "where", "line above");
}

#[test]
fn wirth_and_iso() {
    check_first(r#"e = t { "+" t } [ ";" ] . t = "x" ."#, "t ('+' t)* ';'?");
    check_first("e = “a” ‘b’ { 'c' }+ .", "'a' 'b' 'c'+");
    check(
        "(* it's ISO *)\nwhole number = first digit, { first digit | '0' } ;\nfirst digit = '1' | '2' ;",
        &[r#"whole_number = "first_digit (first_digit | '0')*""#, r#"first_digit = "'1' | '2'""#],
    );
    check_first("a = b, [c], {d};", "'b' 'c'? 'd'*");
    check_problem("a = b - 'c' ;", "-", "exception");
    check_problem("a = 'x', ? any character ? ;", "? any character ?", "special sequence");
    check_problem("a = ? any character ? ;", "? any character ?", "special sequence");
    check_problem("a = 3 * 'x' ;", "*", "counted");
}

#[test]
fn w3c() {
    check_first("list ::= item (',' item)*", "'item' (',' 'item')*");
    check(
        "[1] doc ::= Name [0-9] #x41 [ WFC: it's so ]\n[2a] Name ::= [a-z_] ([^\"\\] | [eE] | 'a.')*",
        &["[tokens]", "DIGIT = '[0-9]'", r#"Name = '[a-z_]([^"\\]|[eE]|a\.)*'"#, r#"doc = "Name DIGIT 'A'""#],
    );
    check_first("s ::= 'if' [else-part]\nelse-part ::= 'else'", "'if' else_part?");
}

#[test]
fn ranges() {
    check_first("D -> 0 | 1 | ... | 4", "'0' | '1' | '2' | '3' | '4'");
    check("s = d d .\nd = \"0\" … \"9\" | 'a'..'f' .", &["[tokens]", "d = '[0-9]|[a-f]'", r#"s = "d d""#]);
    check_problem("s = 'z'..'a'", "'z'..'a'", "backwards");
}

#[test]
fn yacc() {
    let text = "%{\nint x;\n%}\n%left '+'\n%start list\n%%\n\
        e\n  : e '+' e { $$ = f('}'); /* } */ }\n  | '-' e %prec NEG\n  | NUM\n  ;\n\
        list : /* empty */\n  | list e '\\n'\n  ;\n%%\nint main() {}";
    check(
        text,
        &[
            "[grammar]",
            r#"start = "list""#,
            "[tokens]",
            r#"NUM = { literal = "NUM" }"#,
            "e = [",
            r#"  { left = "e '+' e" },"#,
            r#"  { right = "'-' e" },"#,
            r#"  "NUM","#,
            "]",
            r#"list = "ε | list e '\\n'""#,
        ],
    );
    assert!(notes(text).contains("precedence"));
}

#[test]
fn layout() {
    for text in [
        "S -> a\n   | b",
        "S -> a |\n     b",
        "S ->\n  | a\n  | b",
        "S -> a\n  -> b",
        "S -> a\nS -> b",
        "S -> a, S -> b.",
        "S -> a ;\nS -> b ;",
        "1. S -> a\n(2) S -> b",
        "1 S -> a\n2   | b",
        "\u{feff}S -> a\r\n | b\r\n",
        "# one\n// two\n-- three\n% four\n; five\nS -> a /* six */ # it's seven\n | b // eight",
    ] {
        check(text, &[r#"S = "'a' | 'b'""#]);
    }
    check_first("S -> a ; | b ;", "'a' ';' | 'b' ';'");
    check_first("S -> A ;\nA -> a", "A ';'");
    check_first("S -> a |\n  id = S", "'a' | 'id' '=' S");
    check_first("expr -> expr // expr | # a #", "expr '//' expr | '#' 'a' '#'");
}

#[test]
fn long_rules_become_arrays() {
    let word = "w".repeat(40);
    let line = format!("  \"'{word}'\",");
    check(&format!("S -> {word} | {word}"), &["S = [", &line, &line, "]"]);
}

#[test]
fn names_are_valid_and_distinct() {
    check(
        "<a b> ::= <a-b> <a_b> <_if> <1st>\n<a-b> ::= x\n<a_b> ::= y\n<_if> ::= if\n<1st> ::= z",
        &[
            r#"a_b_2 = "a_b_3 a_b if rule_1st""#,
            r#"a_b_3 = "'x'""#,
            r#"a_b = "'y'""#,
            r#"if = "'if'""#,
            r#"rule_1st = "'z'""#,
        ],
    );
    check_first("S -> A₁ Б\nA₁ -> a\nБ -> b", "A1 rule");
}

#[test]
fn literals_are_escaped_twice() {
    check_first(r#"s = "'" '"' '\' '\\' '\'' '\x01' '#'"#, r#"'\\'' '\"' '\\\\' '\\\\' '\\'' '\u0001' '#'"#);
}

#[test]
fn broken_text() {
    check_problem("", "", "expected a rule");
    check_problem("Grammar 4.1\nS -> a", "Grammar", "expected a rule");
    check_problem("s = 'a", "'", "not closed");
    check_problem("s = ( 'a' ]", "(", "never closed");
    check_problem("s = 'a' )", ")", "closes nothing");
    check_problem("s = * 'a'", "*", "follows nothing");
    check_problem(&format!("s = {} 'a'", "(".repeat(10_000)), "(", "nest");
}

#[test]
fn any_text_gives_a_spec_or_problems_within_it() {
    let pieces: Vec<_> = "S A aSb E' <a> < > -> → : = | ( ) [ ] { } * + ? ' \" 'x' “ \\ , ; . .. - ε λ 1 # #x41 \
        // (* *) /* */ [a-z] [^ %% %start %prec $$= é \n \n"
        .split(' ')
        .chain([" "; 12])
        .collect();
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for _ in 0..5_000 {
        let mut text = String::from(["S -> ", "S = ", ""][below(3)]);
        for _ in 0..below(14) {
            text += pieces[below(pieces.len())];
        }
        for problem in import(&text).err().unwrap_or_default() {
            assert!(text.get(problem.span.start..problem.span.end).is_some(), "{text:?}");
        }
    }
}
