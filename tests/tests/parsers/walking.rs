//! Ways through a tree.

use ll1gen_tests::calc::{self, Element, Event, LineIndex, Node, TokenKind};
use ll1gen_tests::{features_indentation, features_interpolation, features_tails};

use std::iter::successors;

fn check_parents(node: Node) {
    for child in node.children() {
        match child {
            Element::Token(token) => assert_eq!(token.parent(), node),
            Element::Node(inner) => {
                assert_eq!(inner.parent(), Some(node));
                check_parents(inner);
            }
        }
    }
}

#[test]
fn each_child_finds_its_parent_in_nodes_of_any_size() {
    let long = format!("print {}1, ({}2), 3;", "1 + ".repeat(300), "2 * ".repeat(90));
    let text = format!("let x = 1; {long} {} {long}", "print x, 1;".repeat(100));
    let tree = calc::parse(&text).unwrap();
    assert_eq!((tree.root().parent(), tree.root().children().count()), (None, 103));
    assert!(tree.root().children().is_sorted_by_key(|child| child.span().start));
    check_parents(tree.root());
}

#[test]
fn events_and_descendants_come_in_source_order() {
    let tree = calc::parse("print -1;").unwrap();
    let events = tree.root().events().map(|event| match event {
        Event::Enter(node) => format!("<{}>", node.kind().name()),
        Event::Token(token) => token.to_string(),
        Event::Leave(_) => "</>".to_owned(),
    });
    assert_eq!(events.collect::<String>(), "<program><print>print<negate>-<number>1</></>;</></>");
    let texts: Vec<&str> = tree.root().descendants().map(Element::text).collect();
    assert_eq!(texts, ["print -1;", "print", "-1", "-", "1", "1", ";"]);
}

#[test]
fn tokens_are_found_by_offset_with_the_comments_around_them() {
    let tree = calc::parse("print /* a */ xy /* b *//* c */; ").unwrap();
    let found = [0, 5, 8, 14, 15, 16, 31, 32, 99].map(|offset| tree.token_at(offset).map(|token| token.text()));
    assert_eq!(found, [Some("print"), None, None, Some("xy"), Some("xy"), None, Some(";"), None, None]);
    let name = tree.token_at(14).unwrap();
    assert_eq!(name.skipped_before().map(|each| each.text()).collect::<Vec<_>>(), [" ", "/* a */", " "]);
    let after = name.skipped_after().filter(|each| each.kind() == TokenKind::Comment);
    assert_eq!(after.map(|each| each.span()).collect::<Vec<_>>(), [17..24, 24..31]);
}

#[test]
fn skipped_text_is_scanned_in_its_own_mode() {
    let text = "\"a${ # note\n b }\"";
    let tree = features_interpolation::parse(text).unwrap();
    assert!(tree.lexemes().eq(features_interpolation::tokenize(text)));
}

#[test]
fn empty_nodes_sit_after_the_token_before_and_within_their_parent() {
    use features_tails::{Options, Start};
    let tree = features_tails::parse_with(" x  ", Options::new().start(Start::Right)).unwrap();
    assert_eq!(tree.root().descendants().map(|each| each.span()).collect::<Vec<_>>(), [1..2, 2..2]);

    let tree = features_tails::parse_with("  x + x ", Options::new().start(Start::Right)).unwrap();
    for node in tree.root().descendants().filter_map(|each| each.as_node()) {
        let (span, around) = (node.span(), node.parent().unwrap().span());
        assert!(around.start <= span.start && span.end <= around.end, "{node:?} in {tree}");
    }
}

#[test]
fn a_block_ends_before_the_comments_of_the_next_line() {
    let tree = features_indentation::parse("a:\n  b\n\n# about c\nc\n").unwrap();
    assert_eq!(tree.root().children().map(|line| line.text()).collect::<Vec<_>>(), ["a:\n  b\n", "c\n"]);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let error = calc::parse("print 1;\rprint 2;\r\nlet;").unwrap_err();
    assert_eq!((error.line(), error.column()), (3, 4));
    assert_eq!(LineIndex::new("a\rb\r\nc").line_column(2), (2, 1));
}

#[test]
fn siblings_and_ancestors_agree_with_children_also_around_errors() {
    let text = format!("print {}1; let = (2 € +; {}", "-1 * ".repeat(200), "print 1, 2;".repeat(200));
    let (tree, _) = calc::parse_resilient(&text);
    for node in tree.root().descendants_of::<Node>().chain([tree.root()]) {
        let children: Vec<Element> = node.children().collect();
        assert!(node.children().rev().eq(children.iter().rev().copied()));
        assert!(successors(children.first().copied(), |it| it.next_sibling()).eq(node.children()));
        assert!(successors(children.last().copied(), |it| it.previous_sibling()).eq(node.children().rev()));
        assert!(node.ancestors().eq(successors(node.parent(), |it| it.parent())));
        assert_eq!(tree.node(node.id()), node);
    }
}

#[test]
fn children_can_be_taken_from_both_ends_in_turn() {
    for count in (0..150).chain([3000]) {
        let text: String = (0..count).map(|index| format!("print {}1;", "-".repeat(index * 7 % 90))).collect();
        let tree = calc::parse(&text).unwrap();
        let (mut children, mut front, mut back) = (tree.root().children(), String::new(), String::new());
        while let Some(first) = children.next() {
            front += first.text();
            back.insert_str(0, children.next_back().map_or("", Element::text));
        }
        assert_eq!(front + &back, text);
    }
}

#[test]
fn a_large_tree_is_whole_before_and_after_a_repair() {
    let (nested, plain) = (format!("{}1{}", "(2 * ".repeat(60), ")".repeat(60)), "print 1, 2;".repeat(700));
    for (slip, count) in [("1 1 1 1 1", 1), ("(1", 1), ("1 +", 1), ("€ 1", 1), ("1, * * 2; let 3", 2)] {
        let text = format!("{plain} print {nested}, {slip}, {nested}; {plain} print {nested}; {plain}");
        let (tree, errors) = calc::parse_resilient(&text);
        assert!(errors.len() >= count, "{slip}");
        let tree = tree.into_owned();
        check_parents(tree.root());
        for node in tree.root().descendants_of::<Node>().chain([tree.root()]) {
            let is_mark = |it: Node| it.kind() == calc::NodeKind::Error || it.missing().is_some();
            assert_eq!(node.has_errors(), is_mark(node) || node.descendants_of().any(is_mark), "{slip}: {node:?}");
            let spans: Vec<_> = node.children().map(Element::span).collect();
            assert!(spans.is_sorted_by(|left, right| left.end <= right.start), "{slip}: {node:?}");
            assert!(spans.iter().all(|span| node.span().start <= span.start && span.end <= node.span().end));
            assert!(successors(node.children().next(), |it| it.next_sibling()).eq(node.children()));
        }
        let last = tree.root().children().next_back().unwrap();
        assert_eq!((last.text(), last.span().end), ("print 1, 2;", text.len()));
    }
}

#[test]
fn an_owned_tree_outlives_its_text_and_keeps_its_ids() {
    fn shared<T: Send + Sync + Clone + 'static>(value: T) -> T {
        std::thread::spawn(move || value.clone()).join().unwrap()
    }
    let text = String::from("print /* a */ 1 +;");
    let (tree, _) = calc::parse_resilient(&text);
    let (shown, id) = (tree.to_string(), tree.token_at(14).unwrap().parent().id());
    let owned = shared(tree.into_owned());
    drop(text);
    assert_eq!((owned.to_string(), owned.node(id).text()), (shown, "1"));
    assert_eq!(owned.lexemes().map(|lexeme| lexeme.text()).collect::<String>(), owned.source());
}

#[test]
fn the_line_index_agrees_with_counting() {
    let text = format!("a\r\n{}\n\n{}", "é→".repeat(200), "x\n".repeat(200));
    let index = LineIndex::new(&text);
    for offset in text.char_indices().map(|(offset, _)| offset).chain([text.len()]) {
        let line = text[..offset].rsplit('\n').next().unwrap().trim_end_matches('\r');
        assert_eq!(index.line_column(offset), (text[..offset].matches('\n').count() + 1, line.chars().count() + 1));
    }
}
