//! What can be folded, and what a selection grows to.

use ll1gen::grammar::TokenId;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::{Element, Node, Tree};
use std::ops::Range;

pub struct Fold {
    /// From the first line, which stays in sight, to the last that is hidden.
    pub span: Range<usize>,
    pub is_comment: bool,
}

/// Many of them lie within one line, and several can begin on the same.
pub fn folds(interpreter: &Interpreter, tree: &Tree) -> Vec<Fold> {
    let (tokens, text) = (&interpreter.grammar().tokens, tree.source());
    let is_literal =
        |element: Element| element.as_token().is_some_and(|it| tokens[TokenId::from(it.kind())].literal().is_some());
    let mut folds = Vec::new();
    let inner = tree.root().descendants().filter_map(Element::as_node).filter(|node| *node != tree.root());
    let root = Some(tree.root()).filter(|root| root.children().next().is_some_and(is_literal));
    for node in root.into_iter().chain(inner).filter(|node| !is_list(*node)) {
        let mut span = trimmed(text, node.span());
        // A closer on a line of its own stays in sight, if what it closes opens on the first line.
        let last = span.end.checked_sub(1).and_then(|end| tree.token_at(end));
        if let Some(closer) = last.filter(|last| is_literal(Element::from(*last))) {
            let before = text[..closer.span().start].trim_end_matches([' ', '\t', ')', ']', '}']);
            let opens_first = || !text[span.start..closer.parent().span().start.max(span.start)].contains('\n');
            if let Some(above) = before.strip_suffix('\n').filter(|_| opens_first()) {
                span.end = above.strip_suffix('\r').unwrap_or(above).len().max(span.start);
            }
        }
        folds.push(Fold { span, is_comment: false });
    }
    for lexeme in tree.lexemes().filter(|lexeme| !lexeme.text().trim().is_empty()) {
        let (span, is_comment) = (trimmed(text, lexeme.span()), tokens[TokenId::from(lexeme.kind())].skip);
        let is_next_line = |last: &Fold| {
            let between = text.get(last.span.end..span.start).unwrap_or("x");
            between.trim().is_empty() && between.matches('\n').count() == 1
        };
        match folds.last_mut() {
            Some(last) if is_comment && last.is_comment && is_next_line(last) => last.span.end = span.end,
            _ if is_comment || lexeme.text().contains('\n') => folds.push(Fold { span, is_comment }),
            _ => {}
        }
    }
    folds
}

/// Whether it is only a run of like items, so that its first line is no heading for the rest.
fn is_list(node: Node) -> bool {
    let mut children = node.children();
    let (Some(first), Some(second)) = (children.next(), children.next()) else { return false };
    let (Some(one), Some(other)) = (first.as_node(), second.as_node()) else { return false };
    one.kind() == other.kind() || first.field().is_some() && first.field() == second.field()
}

fn trimmed(text: &str, span: Range<usize>) -> Range<usize> {
    let end = span.start + text[span.clone()].trim_end().len();
    end - text[span.start..end].trim_start().len()..end
}

/// The token at `offset` and the nodes around it, each larger than the last. The last is the whole text.
pub fn enclosing(tree: &Tree, offset: usize) -> Vec<Range<usize>> {
    let holds = |span: &Range<usize>| span.start <= offset && offset <= span.end;
    let token = tree.token_at(offset).or_else(|| tree.token_at(offset.checked_sub(1)?));
    let mut spans: Vec<Range<usize>> = match token {
        Some(token) => [token.span()].into_iter().chain(token.ancestors().map(Node::span)).collect(),
        None => {
            let skipped = tree.lexemes().find(|it| it.span().contains(&offset) && !it.text().trim().is_empty());
            let child = |node: &Node<'_>| {
                node.children().filter_map(Element::as_node).find(|it| holds(&it.span())).map(Node::id)
            };
            let nodes = std::iter::successors(Some(tree.root()), |node| child(node).map(|id| tree.node(id)));
            let mut spans: Vec<_> = nodes.map(Node::span).chain(skipped.map(|lexeme| lexeme.span())).collect();
            spans.reverse();
            spans
        }
    };
    spans.retain(holds);
    spans.push(0..tree.source().len());
    spans.dedup();
    spans
}
