mod calc {
    include!("calc.rs");
}

mod indentation {
    include!("indentation.rs");
}

/// A program may keep items of its own beside the generated ones.
mod names {
    include!("later-names.rs");

    pub struct Visitor;
    pub struct Diagnostic;
    pub struct View;

    pub fn fold(_: Visitor, _: Diagnostic, _: View) {}
    pub fn complete() {}
}

use calc::ast::{Assign, BinaryOp, Expr, Program, Statement};
use calc::{Element, Error, ErrorKind, Event, Field, Lexeme, LineIndex, Mismatch, Node, NodeKind};
use calc::{Options, Start, Token, TokenKind, Tree};
use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

const SOURCE: &str = "let x = 2 ^ 8;\n/* c */ print x;";

fn functions() {
    type Parse = for<'s> fn(&'s str) -> Result<Tree<'s>, Error>;
    type ParseWith = for<'s> fn(&'s str, Options) -> Result<Tree<'s>, Error>;
    type Validate = fn(&str) -> Result<(), Error>;
    type ValidateWith = fn(&str, Options) -> Result<(), Error>;
    let all: [(Parse, ParseWith, Validate, ValidateWith); 3] = [
        (calc::parse, calc::parse_with, calc::validate, calc::validate_with),
        (calc::rd::parse, calc::rd::parse_with, calc::rd::validate, calc::rd::validate_with),
        (calc::table::parse, calc::table::parse_with, calc::table::validate, calc::table::validate_with),
    ];
    const OPTIONS: Options = Options::new().start(Start::Expr).max_depth(5);
    for (parse, parse_with, validate, validate_with) in all.iter() {
        assert_eq!(parse("print 1;").unwrap().to_string(), r#"(program (print "print" (number "1") ";"))"#);
        assert_eq!(parse_with("-a", OPTIONS).unwrap().to_string(), r#"(negate "-" (variable "a"))"#);
        assert_eq!(validate("print;").unwrap_err(), parse("print;").unwrap_err());
        assert_eq!(validate_with("((((((((1))))))))", OPTIONS).unwrap_err().kind(), ErrorKind::TOO_DEEP);
    }
    let compared: Result<(), Mismatch> = calc::compare("print 1 +;");
    assert_eq!((compared, calc::compare_with("1", OPTIONS)), (Ok(()), Ok(())));
    assert!(calc::parse_resilient_with("1", OPTIONS).1.is_empty());
    assert_eq!(Options::default(), Options::new());

    let lexemes: Vec<Lexeme> = calc::tokenize("let €").collect();
    let described: Vec<_> = lexemes.iter().map(|it| (it.kind(), it.span(), it.text())).collect();
    let blank = (TokenKind::Whitespace, 3..4, " ");
    assert_eq!(described, [(TokenKind::KwLet, 0..3, "let"), blank, (TokenKind::Invalid, 4..7, "€")]);
}

fn trees() {
    let tree: Tree = calc::parse(SOURCE).unwrap();
    let source: &'static str = tree.source();
    assert_eq!(tree.lexemes().map(|it| it.text()).collect::<String>(), source);
    assert!(tree.clone() == tree && format!("{:?}", tree) == tree.to_string());

    let root: Node = tree.root();
    assert_eq!((root.kind(), root.span(), root.text(), root.parent()), (NodeKind::Program, 0..31, SOURCE, None));
    assert_eq!((root.has_errors(), root.missing()), (false, None));
    assert_eq!((root.children().count(), root.descendants().count(), root.tokens().count()), (2, 16, 10));
    let first: Element = root.field(Field::Statements).next().unwrap();
    assert_eq!((first.span(), first.text(), first.field()), (0..14, "let x = 2 ^ 8;", Some(Field::Statements)));
    assert!(matches!(first, Element::Node(node) if first.as_node() == Some(node)) && first.as_token().is_none());
    let depth: i32 = root
        .events()
        .map(|event| match event {
            Event::Enter(_) => 2,
            Event::Token(_) => 0,
            Event::Leave(_) => -1,
        })
        .sum();
    assert_eq!(depth, 7);

    let print: Token = tree.token_at(23).unwrap();
    assert_eq!((print.kind(), print.span(), print.text()), (TokenKind::KwPrint, 23..28, "print"));
    assert_eq!(print.parent().kind(), NodeKind::Print);
    assert_eq!(print.skipped_before().map(|it| it.text()).collect::<Vec<_>>(), ["\n", "/* c */", " "]);
    assert_eq!(print.skipped_after().count(), 1);
    assert_eq!(root.tokens().collect::<HashSet<Token>>().len(), 10);
    assert_eq!(root.tokens().map(Token::kind).collect::<BTreeSet<TokenKind>>().len(), 7);
    assert_eq!(LineIndex::new(SOURCE).line_column(23), (2, 9));

    let names = [TokenKind::KwLet.name(), NodeKind::Binary.name(), Field::Lhs.name(), Start::Expr.name()];
    assert_eq!(names, ["'let'", "binary", "lhs", "expr"]);
    assert_eq!(indentation::parse("a:\n  b\n").unwrap().root().tokens().count(), 7);
}

fn views() {
    let tree = calc::parse(SOURCE).unwrap();
    let program = Program::cast(tree.root()).unwrap();
    assert_eq!((program.node(), program.span(), program.text()), (tree.root(), 0..31, SOURCE));
    let statement: Statement = program.statements().next().unwrap();
    assert_eq!((statement.node().kind(), statement.kind(), statement.span()), (NodeKind::Assign, NodeKind::Assign, 0..14));
    let assign = Assign::cast(statement.node()).unwrap();
    let (name, value): (Token, Expr) = (assign.name(), assign.value());
    assert_eq!((name.text(), value.text()), ("x", "2 ^ 8"));
    let op = match value {
        Expr::Binary(power) => power.op(),
        _ => panic!(),
    };
    assert!(matches!(op, BinaryOp::Caret(token) if token == op.token()) && op.kind() == TokenKind::Caret);

    // A glob of the module must not bring in names that these could meet.
    use names::ast::{Ancestors, Fold, View, Visitor};
    let tree = names::parse("<a b> /c d ^e ^f !").unwrap();
    let visitor = Visitor::cast(tree.root()).unwrap();
    let (view, fold): (View, Option<Fold>) = (visitor.view(), visitor.fold());
    let last: Ancestors = visitor.ancestors().last().unwrap();
    let tokens = [view.to_element(), view.from_element().unwrap(), fold.unwrap().next_sibling(), visitor.id()];
    assert_eq!(tokens.iter().map(|token| token.text()).collect::<String>() + last.visit().text(), "abcdf");
    names::fold(names::Visitor, names::Diagnostic, names::View);
    names::complete();
}

fn errors() {
    let text = "print 1;\nlet = 2;";
    let error: Error = calc::parse(text).unwrap_err();
    let span: Range<usize> = error.span();
    assert_eq!((error.kind(), span, error.line(), error.column()), (ErrorKind::SYNTAX, 13..14, 2, 5));
    assert_eq!((error.found(), error.expected().collect::<Vec<_>>()), (TokenKind::Eq, vec![TokenKind::Name]));
    assert!(error.render(text, "a.calc").contains("a.calc:2:5") && error.to_string().contains(error.message()));
    let _: Box<dyn std::error::Error + Send + Sync> = Box::new(error.clone());

    assert_eq!(calc::parse("€").unwrap_err().kind(), ErrorKind::INVALID_TOKEN);
    assert_eq!(calc::parse("/*").unwrap_err().kind(), ErrorKind::UNCLOSED);
    assert_eq!(indentation::parse("a:\n    b\n  c\n").unwrap_err().kind(), indentation::ErrorKind::INDENTATION);
    assert!(error.kind() != ErrorKind::TOO_LARGE);

    let (tree, errors): (Tree, Vec<Error>) = calc::parse_resilient(text);
    assert_eq!((errors, tree.root().has_errors()), (vec![error], true));
    assert_eq!(tree.root().field(Field::Statements).filter_map(Statement::cast).count(), 1);
    let missing = tree.root().descendants().filter_map(Element::as_node).find(|node| node.kind() == NodeKind::Missing);
    assert_eq!(missing.unwrap().missing(), Some(TokenKind::Name));
    let (tree, _) = calc::parse_resilient("print 1 € ;");
    assert!(tree.root().descendants().filter_map(Element::as_node).any(|node| node.kind() == NodeKind::Error));
}

fn main() {
    functions();
    trees();
    views();
    errors();
}
