//! Inputs that invite quadratic or exponential work. Each is so large that such work would not end.

use crate::on_small_stack;
use ll1gen_tests::{features_wide, reach_arrows, subject};

#[test]
fn errors_on_every_line_under_indentation() {
    let text = "x $\n $\n".repeat(80_000);
    let (tree, errors) = subject("features_indentation").parse_resilient(&text);
    assert!(errors.len() <= 100 && tree.printed == text);
}

#[test]
fn an_accessor_does_not_pass_all_the_children() {
    let text = format!("module a {}", "x ".repeat(300_000));
    let tree = features_wide::parse(&text).unwrap();
    let module = features_wide::ast::Module::cast(tree.root()).unwrap();
    assert_eq!(module.items().filter(|_| module.name().text() == "a" && module.version().is_none()).count(), 300_000);
}

#[test]
fn nor_does_one_for_what_follows_a_list() {
    for (tail, alias) in [("", None), (";", None), ("= b", Some("b")), ("= b;", Some("b"))] {
        for count in [0, 1, 2, 100_000] {
            let text = format!("module a {}{tail}", "x ".repeat(count));
            let tree = features_wide::parse(&text).unwrap();
            let module = features_wide::ast::Module::cast(tree.root()).unwrap();
            assert_eq!(module.alias().map(|name| name.text()), alias);
            assert_eq!(module.items().filter(|_| module.alias().is_some() == alias.is_some()).count(), count);
        }
    }
}

#[test]
fn fences_and_tokens_that_never_end_are_not_read_again_and_again() {
    let subject = subject("features_wide");
    let ticks = |count| "`".repeat(count);
    let fenced = format!("module a {} {} {}", ticks(300_000), ticks(299_999), ticks(300_000));
    let unending = format!("module a {}", "<".repeat(300_000));
    for (text, kind) in [(fenced, None), (unending, Some("TooCostly"))] {
        let expected = subject.interpreted().parse(&text, None).err();
        assert_eq!(expected.as_ref().map(|error| error.kind.as_str()), kind);
        assert!(subject.validate.iter().all(|validate| validate(&text).err() == expected));
        assert_eq!(subject.parse_resilient(&text).0.printed, text);
    }
}

#[test]
fn nested_tries_give_the_same_in_all_three_parsers() {
    on_small_stack(|| {
        let subject = subject("reach_arrows");
        for text in ["(a=".repeat(300) + "a" + &")".repeat(300), "(a=".repeat(20_000), "(a=".repeat(300) + "?"] {
            let expected = subject.interpreted().parse(&text, None);
            assert!(subject.parse.iter().all(|parse| parse(&text, None) == expected));
        }
        assert_eq!(reach_arrows::compare(&format!("(a{}) => a", ", a".repeat(100_000))), Ok(()));
    });
}
