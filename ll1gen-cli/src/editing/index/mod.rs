//! Where each name of a spec stands. It goes by the text alone, so it is whole even where the spec is not.

mod body;
mod regex;
mod tree;
mod walk;

use super::{Colour, statements};
use ll1gen::diagnostic::{Diagnostic, Span};
use ll1gen::sources::{FileId, Sources};
use ll1gen::spec::Text;
use ll1gen::support::graph::post_order;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Rule,
    Template,
    Token,
    Pattern,
    Mode,
    Node,
    Field,
    Parameter,
    Literal,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Rule => "rule",
            Kind::Template => "template",
            Kind::Token => "token",
            Kind::Pattern => "pattern",
            Kind::Mode => "mode",
            Kind::Node => "node",
            Kind::Field => "field",
            Kind::Parameter => "parameter",
            Kind::Literal => "literal",
        }
    }
}

/// Names that are spelt alike mean the same if they have the same scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    /// Rules, templates and tokens, and the nodes that are named after a rule.
    Symbols,
    Nodes,
    Patterns,
    Modes,
    Fields,
    Literals,
    /// Those of the template with this name.
    Parameters(Span),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    pub scope: Scope,
    pub text: String,
}

impl Name {
    pub fn new(scope: Scope, text: &str) -> Self {
        Name { scope, text: text.to_owned() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Definition,
    Use,
    /// After `->`, or before the `:` of a field: a use that also makes it exist.
    Label,
    /// In a restriction.
    Excluded,
    /// In the `tree` of an example.
    InTree,
}

/// What stands around a name, and so what it can be changed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    /// A bare key.
    None,
    /// `'...'`, which cannot hold a prime.
    Single,
    Other,
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub name: Name,
    pub span: Span,
    pub usage: Usage,
    pub quotes: Quotes,
}

/// A rule, template, token, pattern or mode.
#[derive(Clone, Debug)]
pub struct Entry {
    pub kind: Kind,
    pub name: Name,
    pub name_span: Span,
    /// Its key and its value.
    pub extent: Span,
    pub parameters: Vec<Text>,
    /// For a token that is plain text.
    pub literal: Option<String>,
    /// Whether `[indentation]` makes it.
    pub is_layout: bool,
    /// Whether it seems to have the key `greedy`, even if it is no valid TOML.
    pub is_greedy: bool,
}

/// A heading with all that stands under it.
pub struct Section {
    pub path: Vec<String>,
    pub heading: Span,
    pub extent: Span,
}

/// How a string is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Body,
    Regex,
    /// One token, spelled as in a rule.
    Token,
    /// The name of a rule.
    Start,
    Mode,
    /// The path of a file.
    Include,
}

#[derive(Default)]
pub struct Index {
    /// Of two with the same name, the later replaces the earlier.
    pub entries: Vec<Entry>,
    /// In the order of their spans.
    pub mentions: Vec<Mention>,
    pub sections: Vec<Section>,
    /// The strings that can hold names.
    pub strings: Vec<(Notation, Text)>,
    /// The keys of the root file, down to the second level.
    pub keys: Vec<Vec<String>>,
    /// What is wrong with the TOML.
    pub faults: Vec<Diagnostic>,
    /// The statements that have to be left out for the rest to be TOML.
    pub unusable: Vec<Span>,
    /// All but those of names.
    colours: Vec<(Span, Colour)>,
    /// Indices into `entries`.
    defined: HashMap<Name, usize>,
}

impl Index {
    pub fn of(sources: &Sources) -> Self {
        let mut index = Index::default();
        for id in post_order(&sources.includes(), [FileId::ROOT]) {
            let statements = statements::split(&sources.files[id]);
            walk::file(&mut index, sources, id, &statements);
            index.unusable.extend(statements::unusable(&statements));
            index.faults.extend(statements.into_iter().filter_map(|statement| statement.fault));
        }
        index.defined = index.entries.iter().enumerate().map(|(at, entry)| (entry.name.clone(), at)).collect();
        index.mentions.sort_by_key(|mention| mention.span);
        index.mentions.dedup_by_key(|mention| mention.span);
        index.link_nodes();
        index
    }

    /// A node is renamed with the rule that it is named after. A restriction may also name a token.
    fn link_nodes(&mut self) {
        for mention in self.mentions.iter_mut().filter(|mention| mention.name.scope == Scope::Nodes) {
            let symbol = Name::new(Scope::Symbols, &mention.name.text);
            let kind = self.defined.get(&symbol).map(|&at| self.entries[at].kind);
            if kind.is_some_and(|kind| kind != Kind::Token || mention.usage == Usage::Excluded) {
                mention.name = symbol;
            }
        }
    }

    /// The entry that counts for `name`.
    pub fn entry(&self, name: &Name) -> Option<&Entry> {
        match name.scope {
            Scope::Literals => self.in_force().find(|entry| entry.literal.as_ref() == Some(&name.text)),
            _ => self.defined.get(name).map(|&at| &self.entries[at]),
        }
    }

    /// The entries that no other replaces.
    pub fn in_force(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().enumerate().filter(|(at, entry)| self.defined[&entry.name] == *at).map(|(_, entry)| entry)
    }

    pub fn entry_around(&self, span: Span) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.extent.contains(span))
    }

    /// The name at `offset`, or else the one that ends there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let before = &self.mentions[..self.mentions.partition_point(|mention| mention.span.start <= offset)];
        before.last().filter(|mention| offset <= mention.span.end)
    }

    pub fn mentions_in(&self, span: Span) -> &[Mention] {
        let from = &self.mentions[self.mentions.partition_point(|mention| mention.span.start < span.start)..];
        &from[..from.partition_point(|mention| mention.span.end <= span.end)]
    }

    pub fn mentions_of<'a>(&'a self, name: &'a Name) -> impl Iterator<Item = &'a Mention> {
        self.mentions.iter().filter(move |mention| mention.name == *name)
    }

    /// Its entry, or for what has none, the first place that makes it exist.
    pub fn definition(&self, name: &Name) -> Option<Span> {
        let first = || self.mentions_of(name).find(|it| matches!(it.usage, Usage::Definition | Usage::Label));
        self.entry(name).map(|entry| entry.name_span).or_else(|| first().map(|mention| mention.span))
    }

    /// `None` for a symbol that nothing defines.
    pub fn kind(&self, name: &Name) -> Option<Kind> {
        Some(match name.scope {
            Scope::Symbols => self.entry(name)?.kind,
            Scope::Nodes => Kind::Node,
            Scope::Patterns => Kind::Pattern,
            Scope::Modes => Kind::Mode,
            Scope::Fields => Kind::Field,
            Scope::Literals => Kind::Literal,
            Scope::Parameters(_) => Kind::Parameter,
        })
    }

    /// The colours within `span`, in order.
    pub fn colours(&self, span: Span) -> Vec<(Span, Colour)> {
        let mut colours: Vec<_> = self.colours.iter().copied().filter(|(it, _)| span.contains(*it)).collect();
        for mention in self.mentions_in(span) {
            colours.push((mention.span, self.kind(&mention.name).map_or(Colour::Variable, Colour::Name)));
        }
        colours.sort_by_key(|(span, _)| *span);
        colours
    }
}
