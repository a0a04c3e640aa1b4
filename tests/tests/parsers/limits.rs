//! Large and deep input gives an answer, in a debug build and on a small stack.

use crate::on_small_stack;
use ll1gen_tests::{calc, features_large_rule, features_tails, json, lua, python, subject};

const MILLION: usize = 1_000_000;

fn nested(lead: &str, open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{lead}{}{core}{}", open.repeat(depth), close.repeat(depth))
}

/// Each grammar's ways to nest, and how deep the default limit must let them go.
#[rustfmt::skip]
const NESTINGS: [(&str, [&str; 4], usize); 20] = [
    ("json", ["", "[", "1", "]"], 500),
    ("json", ["", "{\"a\":", "1", "}"], 500),
    ("calc", ["print ", "(-", "1", ")"], 500),
    ("lua", ["x = ", "(", "1", ")"], 200),
    ("lua", ["x = ", "{a = ", "1", "}"], 200),
    ("lua", ["x = ", "- ", "1", ""], 200),
    ("lua", ["x = ", "a .. ", "1", ""], 200),
    ("lua", ["", "f(function() ", "", " end)"], 200),
    ("lua", ["", "if a then else ", "", " end"], 200),
    ("lua", ["", "return {f(function() ", "", " end)}"], 100),
    ("python", ["", "(", "1", ")"], 100),
    ("python", ["x = ", "f(a, k=", "1", ")"], 100),
    ("python", ["x = ", "[y for y in ", "1", "]"], 100),
    ("python", ["x = ", "{1: a or not -", "1", "}"], 100),
    ("python", ["x = ", "a[1:", "1", "]"], 100),
    ("python", ["x = ", "(lambda a=", "1", ": 0)"], 100),
    ("graphql", ["", "{a", "", "}"], 200),
    ("graphql", ["{a(b:", "[{c:", "1", "}]"], 200),
    ("dot", ["graph ", "{a--", "b", "}"], 200),
    ("dot", ["digraph ", "{subgraph ", "{}", "}"], 200),
];

#[test]
fn the_default_limit_admits_real_nesting_and_stops_the_rest() {
    on_small_stack(|| {
        for (name, [lead, open, core, close], depth) in NESTINGS {
            let subject = subject(name);
            let end = [("calc", ";"), ("graphql", if lead.is_empty() { "" } else { ")}" })]
                .into_iter()
                .find(|end| end.0 == name);
            let text = nested(lead, open, core, close, depth) + end.map_or("", |end| end.1);
            subject.validate.iter().for_each(|validate| assert_eq!(validate(&text), Ok(()), "{name}: {open}"));

            let endless = nested(lead, open, "", "", 20_000);
            let [rd, table] = subject.parse.map(|parse| parse(&endless, None).unwrap_err());
            assert_eq!((rd.kind.as_str(), &rd), ("TooDeep", &table), "{name}: {open}");
            // An error just within the limit is worked out at that depth.
            let broken = format!("{}\u{1}", &endless[..rd.span.start - 2 * open.len()]);
            let [rd, table] = subject.parse.map(|parse| parse(&broken, None).unwrap_err());
            assert!(rd.kind != "TooDeep" && rd == table, "{name}: {open}");
        }
    });
}

#[test]
fn a_large_rule_lowers_the_default_limit_to_what_the_stack_holds() {
    on_small_stack(|| {
        let error = features_large_rule::rd::parse(&"a ".repeat(20_000)).unwrap_err();
        assert_eq!(error.kind(), features_large_rule::ErrorKind::TOO_DEEP);
        assert!((500..4000).contains(&error.span().start), "{error}");
    });
}

#[test]
fn python_blocks_nest_a_hundred_deep() {
    let headers = ["if a:", "def f():", "while a:", "class A:", "with a:"];
    let text: String = (0..100).map(|depth| format!("{:depth$}{}\n", "", headers[depth % 5])).collect();
    on_small_stack(move || {
        assert!(
            python::compare(&format!("{text}{:100}x\n", "")).is_ok()
                && python::validate(&format!("{text}{:100}x\n", "")).is_ok()
        )
    });
}

#[test]
fn the_table_parser_takes_any_depth() {
    on_small_stack(|| {
        let text = nested("", "[", "", "]", MILLION);
        let tree = json::table::parse_with(&text, json::Options::new().max_depth(usize::MAX)).unwrap();
        assert_eq!(tree.token_at(MILLION).unwrap().parent().text(), "[]");
        assert_eq!(tree.token_at(0).unwrap().parent().span(), 0..2 * MILLION);
    });
}

#[test]
fn a_list_is_not_nesting() {
    use features_tails::{Options, Start, rd, table};
    on_small_stack(|| {
        let text = nested("x", "+x", "", "", MILLION - 1);
        for start in [Start::Star, Start::Left, Start::Right, Start::Hidden, Start::Mutual] {
            let options = Options::new().start(start).max_depth(2);
            let tree = rd::parse_with(&text, options).unwrap();
            assert_eq!(tree.root().tokens().count(), 2 * MILLION - 1);
            assert!(table::parse_with(&text, options) == Ok(tree));
        }
    });
}

#[test]
fn a_million_terms_can_be_cloned_compared_printed_and_dropped() {
    on_small_stack(|| {
        let text = nested("print 1", "+1", ";", "", MILLION - 1);
        let tree = calc::parse(&text).unwrap();
        assert!(tree.clone() == calc::table::parse(&text).unwrap());
        assert_eq!(tree.to_string().matches("(binary").count(), MILLION - 1);
        let first = tree.token_at("print ".len()).unwrap().parent();
        assert_eq!(std::iter::successors(Some(first), |node| node.parent()).count(), MILLION + 2);
    });
}

#[test]
fn huge_tokens_and_huge_mistakes_give_an_answer() {
    on_small_stack(|| {
        let brackets = "[".repeat(MILLION);
        let (tree, errors) = json::parse_resilient(&brackets);
        assert_eq!(errors.iter().map(json::Error::kind).collect::<Vec<_>>(), [json::ErrorKind::TOO_DEEP]);
        assert_eq!(tree.root().tokens().count(), MILLION);
        assert!(errors[0].render(&brackets, "input").len() < 1000);

        let string = nested("\"", "é12345678", "\"", "", MILLION);
        assert_eq!(json::parse(&string).unwrap().root().text().len(), string.len());
        assert_eq!(json::validate(&string[..string.len() - 1]).unwrap_err().kind(), json::ErrorKind::UNCLOSED);

        let comments = "-- a comment\n".repeat(MILLION) + "x =";
        assert_eq!(lua::validate(&comments).unwrap_err().line(), MILLION + 1);
    });
}

#[test]
fn errors_are_limited_to_a_hundred() {
    let text = "let x = 1 2; print 3, 4, 5;\n".repeat(500);
    let (tree, errors) = calc::parse_resilient(&text);
    assert_eq!(errors.iter().map(calc::Error::line).collect::<Vec<_>>(), (1..=100).collect::<Vec<_>>());
    assert_eq!(tree.lexemes().map(|lexeme| lexeme.text()).collect::<String>(), text);
}

#[test]
#[cfg(target_pointer_width = "64")]
#[ignore = "maps 4 GiB of zeroes"]
fn input_beyond_32_bit_offsets_is_refused() {
    let text = String::from_utf8(vec![0; 1 << 32]).unwrap();
    assert_eq!(json::rd::parse(&text).unwrap_err().kind(), json::ErrorKind::TOO_LARGE);
    assert_eq!(json::table::validate(&text), json::rd::parse(&text).map(|_| ()));
    assert_eq!(json::parse_resilient(&text).1.len(), 1);
}
