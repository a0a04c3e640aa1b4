//! `fold`, `Visitor`, `View` and serde, on trees that are deep, wide or broken.

use crate::on_small_stack;
use ll1gen_tests::calc::ast::{self, BinaryOp, Expr, Program};
use ll1gen_tests::calc::{self, Field, Flow, Node, Options, Start, Token, View, Visitor, fold};
use ll1gen_tests::json;

const MANY: usize = 200_000;

fn evaluate(text: &str) -> Result<i64, String> {
    let tree = calc::parse_with(text, Options::new().start(Start::Expr)).unwrap();
    fold(Expr::cast(tree.root()).unwrap(), |expr, results| match expr {
        Expr::Number(number) => Ok(number.text().parse::<i64>().unwrap()),
        Expr::Variable(name) => Err(name.text().to_owned()),
        Expr::Paren(paren) => Ok(results.of(paren.inner())),
        Expr::Negate(_) => Ok(-results.field(Field::Operand).pop().unwrap()),
        Expr::Binary(binary) => match (results.of(binary.rhs()), binary.op(), results.of(binary.lhs())) {
            (right, BinaryOp::Minus(_), left) => Ok(left - right),
            (right, _, left) => Ok(left * right),
        },
    })
}

#[test]
fn fold_hands_over_results_by_child_or_by_field_and_stops_at_the_first_error() {
    assert_eq!(evaluate("10 - 2 * -(3 - 7) - 1"), Ok(1));
    assert_eq!(evaluate("1 - first * second"), Err("first".to_owned()));
    on_small_stack(|| assert_eq!(evaluate(&format!("0{}", "-1".repeat(MANY))), Ok(-(MANY as i64))));
}

#[test]
fn fold_over_plain_nodes_takes_wide_and_broken_trees() {
    let text = format!("{} let = 1 €;", "print 1;".repeat(MANY));
    let (tree, _) = calc::parse_resilient(&text);
    let count = fold(tree.root(), |_, results| Ok::<usize, ()>(1 + results.rest().sum::<usize>()));
    assert_eq!(count, Ok(1 + tree.root().descendants_of::<Node>().count()));
}

#[derive(Default)]
struct Log(Vec<String>);

impl<'t> Visitor<'t> for Log {
    fn token(&mut self, token: Token<'t>) -> Flow {
        if token.text() == "stop" { Flow::Stop } else { Flow::Continue }
    }

    fn broken(&mut self, node: Node<'t>) -> Flow {
        self.0.push(format!("broken {}", node.kind().name()));
        Flow::Continue
    }

    fn enter_paren(&mut self, _: ast::Paren<'t>) -> Flow {
        Flow::Skip
    }

    fn enter_number(&mut self, number: ast::Number<'t>) -> Flow {
        self.0.push(number.text().to_owned());
        Flow::Continue
    }

    fn leave_print(&mut self, _: ast::Print<'t>) -> Flow {
        self.0.push("printed".to_owned());
        Flow::Continue
    }
}

fn visited(text: &str) -> (Flow, Vec<String>) {
    let mut log = Log::default();
    (calc::parse_resilient(text).0.root().visit(&mut log), log.0)
}

#[test]
fn a_visitor_skips_stops_and_is_told_of_errors() {
    let (flow, log) = visited("print 1, (2), 3; print 4, stop, 5;");
    assert_eq!((flow, log.join(" ")), (Flow::Stop, "1 3 printed 4".to_owned()));
    let (flow, log) = visited("print 1; let = 2;");
    assert_eq!(
        (flow, log.join(", ")),
        (Flow::Continue, "broken program, 1, printed, broken assign, broken MISSING, 2".to_owned())
    );
    on_small_stack(|| {
        assert_eq!(visited(&format!("print 0{};", "-1".repeat(MANY))).1.len(), MANY + 2);
        assert_eq!(visited(&"print 1;".repeat(MANY)).1.len(), 2 * MANY);
    });
}

#[test]
fn views_are_found_by_type_and_fields_run_backwards() {
    fn texts<'t, V: View<'t>>(node: Node<'t>) -> Vec<&'t str> {
        node.descendants_of::<V>().map(|view| view.to_element().text()).collect()
    }
    let (tree, _) = calc::parse_resilient("print -1, 2; print 3 +;");
    assert_eq!(texts::<Expr>(tree.root()), ["-1", "1", "2", "3"]);
    assert_eq!(texts::<ast::Print>(tree.root()), ["print -1, 2;"]);

    let tree = calc::parse("print 1; print 2;").unwrap();
    let backwards = Program::cast(tree.root()).unwrap().statements().rev();
    assert_eq!(backwards.map(|it| it.text()).collect::<Vec<_>>(), ["print 2;", "print 1;"]);
}

#[test]
fn serde_gives_the_shape_of_the_command_and_an_error_for_a_very_deep_tree() {
    let (tree, _) = json::parse_resilient("[1");
    let value = serde_json::to_value(&tree).unwrap();
    let children = &value["children"][0]["children"];
    assert_eq!(children[0], serde_json::json!({ "kind": "'['", "start": 0, "end": 1, "text": "[" }));
    assert_eq!((&children[2]["kind"], &children[2]["missing"]), (&"MISSING".into(), &"']'".into()));
    assert_eq!(serde_json::to_value(tree.into_owned()).unwrap(), value);

    on_small_stack(|| {
        for (depth, is_written) in [(490, true), (MANY, false)] {
            let text = "[".repeat(depth) + &"]".repeat(depth);
            let tree = json::table::parse_with(&text, json::Options::new().max_depth(usize::MAX)).unwrap();
            assert_eq!(serde_json::to_string(&tree).is_ok(), is_written);
        }
    });
}
