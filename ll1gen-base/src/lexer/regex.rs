//! Reads a regex with the patterns that it uses, and refuses what means nothing under longest match.

use super::ascii;
use crate::diagnostic::{Diagnostic, Diagnostics, Failed, Span, list};
use crate::spec::{NamedPattern, Text};
use crate::support::graph::{Graph, cycles};
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::suggest::nearest;
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, Hir};
use std::cell::Cell;

/// The passes over a regex recurse, so its depth is bounded: as written, and with its patterns.
const MOST_NESTING: u32 = 100;
const MOST_EXPANDED_NESTING: usize = 250;
/// Patterns that each use the next twice double a regex.
const MOST_EXPANDED_BYTES: usize = 500_000;

define_id!(
    /// An entry of `[patterns]`.
    PatternId
);

type Read<T> = Result<T, Box<Diagnostic>>;

/// A regex in which each `(?&name)` is still a plain group.
struct Written<'a> {
    text: &'a Text,
    owner: &'a str,
    tree: Ast,
    /// The offset of each such group, and the pattern that it stands for.
    uses: Vec<(usize, PatternId)>,
}

impl Written<'_> {
    fn at(&self, span: &ast::Span) -> Span {
        self.text.span_of(span.start.offset..span.end.offset)
    }

    fn invalid(&self, span: &ast::Span, cause: String) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(self.at(span), format!("the regex of `{}` is not valid", self.owner)).label(cause))
    }
}

/// The entries of `[patterns]`.
pub struct Library<'a> {
    names: &'a [NamedPattern],
    patterns: IdVec<PatternId, Written<'a>>,
    is_used: Vec<Cell<bool>>,
}

impl<'a> Library<'a> {
    pub fn read(names: &'a [NamedPattern], diagnostics: &mut Diagnostics) -> Result<Self, Failed> {
        let mut library = Library { names, patterns: IdVec::default(), is_used: vec![Cell::new(false); names.len()] };
        for NamedPattern { name, regex } in names {
            match library.written(regex, &name.value) {
                Ok(pattern) => _ = library.patterns.push(pattern),
                Err(diagnostic) => diagnostics.push(*diagnostic),
            }
        }
        diagnostics.check()?;
        let uses: Graph<PatternId> = library.patterns.map(|pattern| pattern.uses.iter().map(|it| it.1).collect());
        for members in cycles(&uses) {
            let message = format!(
                "the patterns go round in a cycle through {}",
                list(members.iter().map(|&id| library.patterns[id].owner))
            );
            let cycle = Diagnostic::error(names[members[0].index()].name.span, message);
            diagnostics.push(cycle.help("a regex cannot recurse: write a rule, or a token with `nested = true`"));
        }
        diagnostics.check()?;
        // What is wrong within a pattern is reported there, and once.
        for pattern in library.patterns.iter() {
            let alone = Written { tree: pattern.tree.clone(), uses: Vec::new(), ..*pattern };
            library.translate(&alone, false).err().into_iter().for_each(|diagnostic| diagnostics.push(*diagnostic));
        }
        diagnostics.check().map(|()| library)
    }

    /// The regex `text`, which belongs to the token called `owner`.
    pub fn parse(&self, text: &Text, owner: &str, ignore_case: bool) -> Read<Hir> {
        self.translate(&self.written(text, owner)?, ignore_case)
    }

    pub fn warn_of_unused(&self, own_text: Span, diagnostics: &mut Diagnostics) {
        for (NamedPattern { name, .. }, is_used) in self.names.iter().zip(&self.is_used) {
            if !is_used.get() && own_text.contains(name.span) {
                diagnostics.push(Diagnostic::warning(name.span, format!("pattern `{}` is never used", name.value)));
            }
        }
    }

    /// The regex crate knows best which `(?&` are in no class or comment: it stops at each of them.
    fn written<'t>(&self, text: &'t Text, owner: &'t str) -> Read<Written<'t>> {
        let mut written =
            Written { text, owner, tree: Ast::empty(ast::Span::splat(ast::Position::new(0, 1, 1))), uses: Vec::new() };
        let mut source = text.value.clone();
        loop {
            let error = match ast::parse::ParserBuilder::new().nest_limit(MOST_NESTING).build().parse(&source) {
                Ok(tree) => return Ok(Written { tree, ..written }),
                Err(error) => error,
            };
            let start = error.span().start.offset.saturating_sub(2);
            let Some((name, _)) = source.get(start..).and_then(|rest| rest.strip_prefix("(?&")?.split_once(')')) else {
                return Err(written.invalid(error.span(), error.kind().to_string()));
            };
            let Some(index) = self.names.iter().position(|pattern| pattern.name.value == name) else {
                let unknown = Diagnostic::error(
                    text.span_of(start..start + name.len() + 4),
                    format!("there is no pattern `{name}`"),
                );
                return Err(Box::new(
                    match nearest(name, self.names.iter().map(|pattern| pattern.name.value.as_str())) {
                        None => unknown.help("define it under `[patterns]`"),
                        candidate => unknown.suggest(candidate),
                    },
                ));
            };
            written.uses.push((start, PatternId::new(index)));
            source.replace_range(start..start + 3, "(?:");
        }
    }

    fn translate(&self, regex: &Written, ignore_case: bool) -> Read<Hir> {
        let mut tree = regex.tree.clone();
        Adapter { library: self, root: regex, ignore_case, bytes: 0 }.adapt(&mut tree, regex, 0)?;
        let mut translator = hir::translate::TranslatorBuilder::new().case_insensitive(ignore_case).build();
        translator
            .translate(&regex.text.value, &tree)
            .map_err(|error| regex.invalid(error.span(), error.kind().to_string()))
    }
}

/// Puts patterns in their places, and makes classes ASCII.
struct Adapter<'a> {
    library: &'a Library<'a>,
    root: &'a Written<'a>,
    ignore_case: bool,
    bytes: usize,
}

impl Adapter<'_> {
    /// `tree` is a part of `regex`.
    fn adapt(&mut self, tree: &mut Ast, regex: &Written, depth: usize) -> Read<()> {
        if depth > MOST_EXPANDED_NESTING || self.bytes > MOST_EXPANDED_BYTES {
            let message = format!("with its patterns, the regex of `{}` is too large", self.root.owner);
            return Err(Box::new(Diagnostic::error(self.root.text.span, message)));
        }
        match tree {
            Ast::Assertion(assertion) => return Err(anchor(regex, &assertion.span)),
            Ast::Repetition(repetition) if !repetition.greedy => return Err(lazy(regex, &repetition.op.span)),
            Ast::Repetition(repetition) => self.adapt(&mut repetition.ast, regex, depth + 1)?,
            Ast::Flags(set) => self.set_flags(&set.flags, regex, &set.span)?,
            Ast::Group(group) => self.group(group, regex, depth + 1)?,
            Ast::Alternation(choice) => {
                choice.asts.iter_mut().try_for_each(|part| self.adapt(part, regex, depth + 1))?
            }
            Ast::Concat(concat) => concat.asts.iter_mut().try_for_each(|part| self.adapt(part, regex, depth + 1))?,
            Ast::ClassBracketed(class) => *tree = ascii::class(class, self.ignore_case),
            Ast::ClassPerl(class) => {
                let kind = ClassSet::Item(ClassSetItem::Perl((**class).clone()));
                *tree = ascii::class(&ast::ClassBracketed { span: class.span, negated: false, kind }, self.ignore_case);
            }
            Ast::Empty(_) | Ast::Literal(_) | Ast::Dot(_) | Ast::ClassUnicode(_) => {}
        }
        Ok(())
    }

    fn group(&mut self, group: &mut ast::Group, regex: &Written, depth: usize) -> Read<()> {
        let outside = self.ignore_case;
        group.flags().map_or(Ok(()), |flags| self.set_flags(flags, regex, &group.span))?;
        let mut inner = regex;
        if let Some(&(_, id)) = regex.uses.iter().find(|(offset, _)| *offset == group.span.start.offset) {
            inner = &self.library.patterns[id];
            self.library.is_used[id.index()].set(true);
            self.bytes += inner.text.value.len();
            *group.ast = inner.tree.clone();
        }
        self.adapt(&mut group.ast, inner, depth)?;
        self.ignore_case = outside;
        Ok(())
    }

    fn set_flags(&mut self, flags: &ast::Flags, regex: &Written, span: &ast::Span) -> Read<()> {
        self.ignore_case = flags.flag_state(ast::Flag::CaseInsensitive).unwrap_or(self.ignore_case);
        if flags.flag_state(ast::Flag::SwapGreed) == Some(true) { Err(lazy(regex, span)) } else { Ok(()) }
    }
}

fn lazy(regex: &Written, span: &ast::Span) -> Box<Diagnostic> {
    let owner = regex.owner;
    Box::new(
        Diagnostic::error(regex.at(span), format!("the regex of `{owner}` has a lazy repetition"))
            .label("the longest match always wins, so this would not stop early")
            .help(format!(
                "to end at the first closer, use `open` and `close`: {owner} = {{ open = \"/*\", close = \"*/\" }}"
            ))
            .help("or say what the repetition may not contain, as in `\"[^\"]*\"`"),
    )
}

fn anchor(regex: &Written, span: &ast::Span) -> Box<Diagnostic> {
    Box::new(
        Diagnostic::error(regex.at(span), format!("the regex of `{}` has an anchor or a boundary", regex.owner))
            .label("a token starts where the last one ended, and is as long as it can be")
            .help("leave it out; to run to the end of the line, write `[^\\n]*`")
            .help("to say what may come next, give the token `before` or `not_before`"),
    )
}
