//! Makes `\d`, `\w` and `\s` ASCII.

use regex_syntax::ast::{self, Ast, ClassAsciiKind, ClassBracketed, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

/// The long s and the Kelvin sign, which Unicode takes for cases of `s` and `k`.
const STRAYS: [char; 2] = ['\u{17f}', '\u{212a}'];

/// What `class` means.
pub fn class(class: &ClassBracketed, ignore_case: bool) -> Ast {
    let with_words = with_word_as(class, ClassAsciiKind::Word);
    let without_letters = with_word_as(class, ClassAsciiKind::Digit);
    if !ignore_case || with_words == without_letters {
        return with_words;
    }
    // Ignoring case would add the strays to `\w`. They belong only if the rest of the class lets them in.
    let (Some(mut members), Some(mut others)) = (in_any_case(&with_words), in_any_case(&without_letters)) else {
        return with_words;
    };
    let strays = ClassUnicode::new(STRAYS.map(|c| ClassUnicodeRange::new(c, c)));
    members.difference(&strays);
    others.intersect(&strays);
    members.union(&others);
    let ranges =
        members.iter().map(|it| format!("\\x{{{:x}}}-\\x{{{:x}}}", u32::from(it.start()), u32::from(it.end())));
    ast::parse::Parser::new().parse(&format!("(?u-i:[{}])", ranges.collect::<String>())).unwrap_or(with_words)
}

fn in_any_case(class: &Ast) -> Option<ClassUnicode> {
    let mut translator = hir::translate::TranslatorBuilder::new().case_insensitive(true).build();
    match translator.translate("", class).ok()?.into_kind() {
        HirKind::Class(hir::Class::Unicode(class)) => Some(class),
        HirKind::Class(hir::Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(text) => {
            Some(ClassUnicode::new(std::str::from_utf8(&text.0).ok()?.chars().map(|c| ClassUnicodeRange::new(c, c))))
        }
        _ => None,
    }
}

fn with_word_as(class: &ClassBracketed, word: ClassAsciiKind) -> Ast {
    let mut class = class.clone();
    adapt_set(&mut class.kind, &word);
    Ast::class_bracketed(class)
}

fn adapt_set(set: &mut ClassSet, word: &ClassAsciiKind) {
    match set {
        ClassSet::Item(item) => adapt_item(item, word),
        ClassSet::BinaryOp(operation) => {
            adapt_set(&mut operation.lhs, word);
            adapt_set(&mut operation.rhs, word);
        }
    }
}

fn adapt_item(item: &mut ClassSetItem, word: &ClassAsciiKind) {
    match item {
        ClassSetItem::Perl(class) => {
            let kind = match class.kind {
                ast::ClassPerlKind::Digit => ClassAsciiKind::Digit,
                ast::ClassPerlKind::Space => ClassAsciiKind::Space,
                ast::ClassPerlKind::Word => word.clone(),
            };
            *item = ClassSetItem::Ascii(ast::ClassAscii { span: class.span, kind, negated: class.negated });
        }
        ClassSetItem::Bracketed(class) => adapt_set(&mut class.kind, word),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(|item| adapt_item(item, word)),
        _ => {}
    }
}
