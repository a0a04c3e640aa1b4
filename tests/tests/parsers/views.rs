//! Typed views give the children that the rules name.

use ll1gen_tests::features_fields::{self as fields, Field, Options, Start, Tree, ast};
use ll1gen_tests::{calc, core_node_names, features_local_names};

fn trees(text: &str, start: Start) -> [Tree<'_>; 2] {
    [fields::rd::parse_with, fields::table::parse_with].map(|parse| parse(text, Options::new().start(start)).unwrap())
}

#[test]
fn optional_fields_are_right_in_all_combinations() {
    for present in 0..8 {
        let wanted: [Option<&str>; 3] =
            std::array::from_fn(|index| (present >> index & 1 == 1).then_some(["a", "b", "c"][index]));
        let text = format!("({})", wanted.map(|part| part.unwrap_or("")).join(";"));
        for tree in trees(&text, Start::For) {
            let view = ast::For::cast(tree.root()).unwrap();
            assert_eq!([view.init(), view.cond(), view.step()].map(|part| part.map(ast::E::text)), wanted);
        }
    }
}

#[test]
fn fields_survive_left_recursion() {
    for tree in trees("a.b.c", Start::Path) {
        let path = ast::Path::cast(tree.root()).unwrap();
        assert_eq!((path.first(), path.last().unwrap().text()), (None, "c"));
        assert_eq!(path.parent().unwrap().parent().unwrap().first().unwrap().text(), "a");
    }
}

#[test]
fn fields_survive_factoring() {
    for tree in trees("a : b = 1", Start::Line) {
        let Some(ast::Line::Definition(definition)) = ast::Line::cast(tree.root()) else { panic!("{tree}") };
        assert_eq!((definition.kw_mut(), definition.name().text(), definition.type_().name().text()), (None, "a", "b"));
        assert!(matches!(definition.value(), ast::DefinitionValue::Number(number) if number.text() == "1"));
    }
    for tree in trees("a : b ; 1 2", Start::Line) {
        let usage = ast::Use::cast(tree.root()).unwrap();
        assert_eq!((usage.subject().text(), usage.role().text()), ("a", "b"));
        assert_eq!(usage.number().map(|number| number.text()).collect::<Vec<_>>(), ["1", "2"]);
    }
}

#[test]
fn the_innermost_field_wins() {
    for tree in trees("<a 1> <b 2>", Start::Pairs) {
        let texts = |field| tree.root().field(field).map(|child| child.text()).collect::<String>();
        assert_eq!((texts(Field::Key), texts(Field::Rest)), ("ab".into(), "<1><2>".into()));
    }
}

#[test]
fn children_without_fields_go_by_their_own_names() {
    let tree = core_node_names::parse("a (b) 1").unwrap();
    let list = core_node_names::ast::List::cast(tree.root()).unwrap();
    assert_eq!(list.atom().map(|atom| atom.text()).collect::<Vec<_>>(), ["a", "1"]);
    assert_eq!(list.list().map(|inner| inner.text()).collect::<Vec<_>>(), ["b"]);
    for tree in trees("a.1.b", Start::Column) {
        let column = ast::Column::cast(tree.root()).unwrap();
        assert_eq!((column.name().count(), column.name_token().count()), (3, 2));
    }
}

#[test]
fn built_in_names_get_an_underscore() {
    use features_local_names::{NodeKind, TokenKind, ast::Start, parse};
    let tree = parse("1 A x i j k l m n r o t u v w __ if").unwrap();
    let start = Start::cast(tree.root()).unwrap();
    assert_eq!((start.node_().text(), start.text_().text(), start.iterator().self_().text()), ("1", "x", "l"));
    assert_eq!(
        (NodeKind::Missing_.name(), TokenKind::Self_.name(), TokenKind::KwIf2.name()),
        ("Missing", "Self", "'IF'")
    );
}

#[test]
fn a_view_exists_only_without_errors() {
    let (tree, errors) = calc::parse_resilient("let x = 1; let y 2 + 3; print x;");
    assert_eq!((errors.len(), calc::ast::Program::cast(tree.root())), (1, None));
    let statements: Vec<_> = tree.root().field(calc::Field::Statements).collect();
    assert_eq!(
        statements.iter().map(|&each| calc::ast::Statement::cast(each).is_some()).collect::<Vec<_>>(),
        [true, false, true]
    );
    let broken = statements[1].as_node().unwrap();
    assert_eq!(broken.children().find_map(|child| child.as_node()?.missing()), Some(calc::TokenKind::Eq));
    assert_eq!(broken.field(calc::Field::Value).find_map(calc::ast::Binary::cast).unwrap().rhs().text(), "3");
}
