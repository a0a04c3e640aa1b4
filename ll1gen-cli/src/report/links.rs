//! Names as the page shows them, each linked to where it is defined.

use crate::method::Method;
use crate::terminal::visible;
use ll1gen::bnf::{NonterminalId, Symbol};
use ll1gen::grammar::{Rule, Token, TokenId};
use maud::{Markup, html};

/// Arguments and restrictions put any text into a name. What an address would alter goes by its code.
pub fn rule_anchor(rule: &Rule) -> String {
    let mut anchor = "rule-".to_owned();
    for c in rule.name.chars() {
        match c {
            _ if c.is_alphanumeric() || c == '_' || c == '\'' => anchor.push(c),
            _ => anchor += &format!("-{:x}.", u32::from(c)),
        }
    }
    anchor
}

/// A literal that only rules mention has no definition to go to.
pub fn token_anchor(token: &Token) -> Option<String> {
    (!token.is_anonymous()).then(|| format!("token-{}", token.spelling))
}

/// A helper leads to the rule that it was made for.
pub fn nonterminal(method: &Method, id: NonterminalId) -> Markup {
    let rule = &method.grammar.rules[method.bnf().nonterminals[id].rule];
    html! { a.rule href={ "#" (rule_anchor(rule)) } { (visible(method.name(id))) } }
}

pub fn token(method: &Method, id: TokenId) -> Markup {
    html! { span.token { (visible(method.grammar.spelling(id))) } }
}

/// As `E → T E'`.
pub fn production(method: &Method, id: NonterminalId, index: usize) -> Markup {
    let symbols = &method.bnf().nonterminals[id].productions[index].symbols;
    html! {
        (nonterminal(method, id)) " →"
        @for symbol in symbols {
            @match symbol {
                Symbol::Token(id, _) => { " " (token(method, *id)) }
                Symbol::Call(call) => { " " (nonterminal(method, call.target)) }
                Symbol::Require(condition) => { " " span.faint { (visible(&condition.text)) } }
                Symbol::Mark(_) | Symbol::Forbid(..) => {}
            }
        }
        @if symbols.iter().all(|symbol| symbol.origin().is_none() && symbol.condition().is_none()) { " ε" }
    }
}

/// Text of several lines, for a `pre`.
pub fn lines(text: &str) -> String {
    text.lines().map(visible).collect::<Vec<_>>().join("\n")
}
