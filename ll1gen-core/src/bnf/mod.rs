//! Plain productions, the form that rewriting works on and both back ends come from.
//!
//! A production carries [`Mark`]s that say where the author's nodes and fields
//! begin and end. A rewrite moves marks as it moves symbols, and that keeps the
//! tree in the author's shape.

pub mod choice;
pub mod columns;
mod condition;
mod follow;
pub mod lookahead;
mod marks;
pub mod sets;
pub mod shortest;

mod verify;

pub use condition::Condition;
pub use follow::precede;
pub use marks::{Mark, Slot, tidy_slots};

use crate::diagnostic::Span;
use crate::grammar::{Grammar, RuleId, TokenId, TokenSet};
use crate::lexer::Contextual;
use crate::support::graph::Graph;
use crate::support::ids::{IdVec, define_id};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

define_id!(
    /// A nonterminal: a rule of the author's, or a helper made for one.
    NonterminalId
);

/// How tightly an operator binds. The loosest level is 1.
pub type Power = u8;

#[derive(Clone, Debug, Default)]
pub struct Bnf {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub starts: Vec<NonterminalId>,
    /// Whether it keeps the nonterminals that no entry point leads to.
    pub keeps_unused: bool,
    pub token_count: usize,
    pub contextual: Contextual,
    /// Each soft keyword, with the token that it can count as.
    pub soft_keywords: Vec<(TokenId, TokenId)>,
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    pub name: String,
    /// The rule that it is, or was made for.
    pub rule: RuleId,
    /// That rule without its restriction.
    pub plain: RuleId,
    pub is_helper: bool,
    /// If it is the text of a `@try`, where that is written.
    pub attempt: Option<Span>,
    /// How many slots a caller passes. They are the first of each production.
    pub parameters: u32,
    pub productions: Vec<Production>,
    pub greedy: TokenSet,
    pub lookahead: usize,
}

impl Nonterminal {
    /// A helper for the same rule, with no productions yet.
    pub fn helper(&self, parameters: u32) -> Nonterminal {
        let (name, greedy) = (self.name.clone(), self.greedy.clone());
        Nonterminal {
            name,
            greedy,
            is_helper: true,
            attempt: None,
            parameters,
            productions: Vec::new(),
            rule: self.rule,
            plain: self.plain,
            lookahead: self.lookahead,
        }
    }

    /// Whether it is the operator loop of a rule with precedence.
    pub fn has_guards(&self) -> bool {
        self.productions.iter().any(|production| production.guard.is_some())
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.productions.iter().flat_map(|production| &production.symbols).filter_map(Symbol::call)
    }

    pub fn calls_mut(&mut self) -> impl Iterator<Item = &mut Call> {
        let symbols = self.productions.iter_mut().flat_map(|production| &mut production.symbols);
        symbols.filter_map(|symbol| if let Symbol::Call(call) = symbol { Some(call) } else { None })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Production {
    pub symbols: Vec<Symbol>,
    /// For an operator, its power. It applies only where the level asks for no more.
    pub guard: Option<Power>,
    pub origin: Origin,
}

impl Production {
    pub fn new(symbols: Vec<Symbol>, origin: Origin) -> Self {
        Production { symbols, guard: None, origin }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Token(TokenId, Origin),
    Call(Call),
    Mark(Mark),
    Require(Box<Condition>),
    /// No operator of this `nonassoc` level may come next.
    Forbid(RuleId, Power),
}

impl Symbol {
    pub fn call(&self) -> Option<&Call> {
        if let Symbol::Call(call) = self { Some(call) } else { None }
    }

    pub fn condition(&self) -> Option<&Condition> {
        if let Symbol::Require(condition) = self { Some(condition) } else { None }
    }

    pub fn is_mark(&self) -> bool {
        matches!(self, Symbol::Mark(_))
    }

    /// Where a token or a call was written. The other symbols read no input.
    pub fn origin(&self) -> Option<Origin> {
        match self {
            Symbol::Token(_, origin) | Symbol::Call(Call { origin, .. }) => Some(*origin),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Call {
    pub target: NonterminalId,
    /// In the order in which they were saved.
    pub arguments: Vec<Slot>,
    pub level: Level,
    pub origin: Origin,
}

impl Call {
    pub fn plain(target: NonterminalId, origin: Origin) -> Self {
        Call { target, arguments: Vec::new(), level: Level::Any, origin }
    }

    /// What this call amounts to if it takes `production`. The production's own
    /// slots are numbered from `first_free`.
    pub fn splice(&self, production: &Production, first_free: u32) -> Vec<Symbol> {
        let mut symbols = production.symbols.clone();
        for symbol in &mut symbols {
            symbol.for_each_slot(|slot| {
                let own = || Slot(first_free + slot.0 - self.arguments.len() as u32);
                *slot = self.arguments.get(slot.0 as usize).copied().unwrap_or_else(own);
            });
            if let Symbol::Call(Call { level: level @ Level::Inherited, .. }) = symbol {
                *level = self.level;
            }
        }
        symbols
    }
}

/// Which operators a call may take in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Any,
    /// The same as the caller.
    Inherited,
    /// It is an operand, and takes those of at least this power.
    Operand(Power),
}

impl Level {
    /// The least power of the operators that are taken in, given that of the caller.
    pub fn least_power(self, inherited: Power) -> Power {
        match self {
            Level::Any => 1,
            Level::Inherited => inherited,
            Level::Operand(power) => power,
        }
    }
}

/// Where something was written. All origins are equal, so that symbols and
/// productions compare by what they mean.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    pub rule: RuleId,
    pub span: Span,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl PartialOrd for Origin {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Origin {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl Bnf {
    /// For each nonterminal, the ones that it calls.
    pub fn call_graph(&self) -> Graph<NonterminalId> {
        self.nonterminals.map(|nonterminal| nonterminal.calls().map(|call| call.target).collect())
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.nonterminals.iter().flat_map(|it| &it.productions).flat_map(|production| &production.symbols)
    }

    pub fn conditions(&self) -> impl Iterator<Item = &Condition> {
        self.symbols().filter_map(Symbol::condition)
    }

    pub fn has_contextual_tokens(&self) -> bool {
        !self.contextual.tokens.is_empty()
    }

    pub fn has_tries(&self) -> bool {
        self.nonterminals.iter().any(|nonterminal| nonterminal.attempt.is_some())
    }

    /// The name of a token, a call or a condition.
    pub fn symbol_name<'a>(&'a self, grammar: &'a Grammar, symbol: &'a Symbol) -> Option<&'a str> {
        match symbol {
            Symbol::Require(condition) => Some(&condition.text),
            Symbol::Token(token, _) => Some(grammar.spelling(*token)),
            Symbol::Call(call) => Some(&self.nonterminals[call.target].name),
            _ => None,
        }
    }

    /// The right side of a production as a textbook prints it, without marks.
    pub fn show_symbols(&self, grammar: &Grammar, symbols: &[Symbol]) -> String {
        let names: Vec<&str> = symbols.iter().filter_map(|symbol| self.symbol_name(grammar, symbol)).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    /// One production, as `E -> T E'`.
    pub fn show_production(&self, grammar: &Grammar, id: NonterminalId, index: usize) -> String {
        let nonterminal = &self.nonterminals[id];
        format!("{} -> {}", nonterminal.name, self.show_symbols(grammar, &nonterminal.productions[index].symbols))
    }

    /// All productions of a nonterminal, as `E' -> '+' T E' | ε`.
    pub fn show_nonterminal(&self, grammar: &Grammar, id: NonterminalId) -> String {
        let nonterminal = &self.nonterminals[id];
        let sides: Vec<String> =
            nonterminal.productions.iter().map(|production| self.show_symbols(grammar, &production.symbols)).collect();
        format!("{} -> {}", nonterminal.name, sides.join(" | "))
    }
}
