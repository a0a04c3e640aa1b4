//! Reads a regex, and refuses what means nothing under longest match.

use crate::diagnostic::Diagnostic;
use crate::spec::Text;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, Hir};

/// The passes over a regex recurse, so its depth is bounded.
const MOST_NESTING: u32 = 100;

/// The regex `text`, which belongs to the token called `owner`.
pub fn parse(text: &Text, owner: &str) -> Result<Hir, Box<Diagnostic>> {
    let at = |span: &ast::Span| text.span_of(span.start.offset..span.end.offset);
    let invalid = |span: &ast::Span, cause: String| {
        Box::new(Diagnostic::error(at(span), format!("the regex of `{owner}` is not valid")).label(cause))
    };
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MOST_NESTING).build();
    let mut tree = parser.parse(&text.value).map_err(|error| invalid(error.span(), error.kind().to_string()))?;
    adapt(&mut tree).map_err(|(span, refusal)| Box::new(refusal.explain(at(&span), owner)))?;
    let mut translator = hir::translate::Translator::new();
    translator.translate(&text.value, &tree).map_err(|error| invalid(error.span(), error.kind().to_string()))
}

enum Refusal {
    Lazy,
    Assertion,
}

impl Refusal {
    fn explain(self, span: crate::diagnostic::Span, owner: &str) -> Diagnostic {
        match self {
            Refusal::Lazy => Diagnostic::error(span, format!("the regex of `{owner}` has a lazy repetition"))
                .label("the longest match always wins, so this would not stop early")
                .help(format!(
                    "to end at the first closer, use `open` and `close`: {owner} = {{ open = \"/*\", close = \"*/\" }}"
                ))
                .help("or say what the repetition may not contain, as in `\"[^\"]*\"`"),
            Refusal::Assertion => {
                Diagnostic::error(span, format!("the regex of `{owner}` has an anchor or a boundary"))
                    .label("a token starts where the last one ended, and is as long as it can be")
                    .help("leave it out; to run to the end of the line, write `[^\\n]*`")
            }
        }
    }
}

/// Makes `\d`, `\w` and `\s` ASCII.
fn adapt(tree: &mut Ast) -> Result<(), (ast::Span, Refusal)> {
    let swaps_greed = |flags: &ast::Flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true);
    match tree {
        Ast::Assertion(assertion) => return Err((assertion.span, Refusal::Assertion)),
        Ast::Repetition(repetition) if !repetition.greedy => return Err((repetition.op.span, Refusal::Lazy)),
        Ast::Flags(set) if swaps_greed(&set.flags) => return Err((set.span, Refusal::Lazy)),
        Ast::Group(group) if group.flags().is_some_and(swaps_greed) => return Err((group.span, Refusal::Lazy)),
        Ast::Repetition(repetition) => adapt(&mut repetition.ast)?,
        Ast::Group(group) => adapt(&mut group.ast)?,
        Ast::Alternation(alternation) => alternation.asts.iter_mut().try_for_each(adapt)?,
        Ast::Concat(concat) => concat.asts.iter_mut().try_for_each(adapt)?,
        Ast::ClassBracketed(class) => adapt_set(&mut class.kind),
        Ast::ClassPerl(class) => {
            let kind = ClassSet::Item(ascii_class(class));
            *tree = Ast::class_bracketed(ast::ClassBracketed { span: class.span, negated: false, kind });
        }
        Ast::Empty(_) | Ast::Flags(_) | Ast::Literal(_) | Ast::Dot(_) | Ast::ClassUnicode(_) => {}
    }
    Ok(())
}

fn adapt_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => adapt_item(item),
        ClassSet::BinaryOp(operation) => {
            adapt_set(&mut operation.lhs);
            adapt_set(&mut operation.rhs);
        }
    }
}

fn adapt_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Perl(class) => *item = ascii_class(class),
        ClassSetItem::Bracketed(class) => adapt_set(&mut class.kind),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(adapt_item),
        _ => {}
    }
}

fn ascii_class(class: &ast::ClassPerl) -> ClassSetItem {
    let kind = match class.kind {
        ast::ClassPerlKind::Digit => ast::ClassAsciiKind::Digit,
        ast::ClassPerlKind::Space => ast::ClassAsciiKind::Space,
        ast::ClassPerlKind::Word => ast::ClassAsciiKind::Word,
    };
    ClassSetItem::Ascii(ast::ClassAscii { span: class.span, kind, negated: class.negated })
}
