//! The tables by which the main mode finds its commonest tokens without the automaton.

use super::classes::{Class, pattern};
use super::{Shared, keywords};
use crate::emit::Context;
use crate::emit::print::number;
use crate::emit::spelling::ident;
use crate::grammar::{ModeId, TokenId};
use crate::lexer::{Automaton, Matcher, StateId};
use crate::runtime::lexing::shortcuts::{ESCAPE, Extent, MOST_LINES, PRINTABLE, WIDE};
use crate::support::sorted::{SortedMap, SortedSet};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Contexts that would need more tables than this go without.
const MOST_TABLES: usize = 16;
/// Each range of a class costs each word a few instructions.
const MOST_RANGES_IN_WORDS: usize = 6;

type Ranges = Vec<(u8, u8)>;

/// A token, how far it goes, and the bytes that could continue it.
type Shortcut = (TokenId, Extent, SortedSet<u8>);

pub fn items(cx: &Context, shared: &mut Shared) -> TokenStream {
    let main = cx.compiled.lexer.mode(ModeId::MAIN);
    let mut finder = Finder { cx, word: Ranges::new(), cover: main.keywords.values().next().copied() };
    finder.word = finder.word_class();
    let blanks = blanks(cx).unwrap_or_default();
    let mut known: Vec<SortedMap<u8, Shortcut>> = Vec::new();
    let mut by_context: Vec<_> =
        (0..=cx.compiled.plan.contexts.all.len() as u16).map(|it| finder.in_context(it)).collect();
    let after_words = pool_followers_of_words(&mut by_context);
    let tables: Vec<_> = by_context
        .into_iter()
        .map(|mut shortcuts| {
            let run = (TokenId::WHITESPACE, Extent::Blanks, SortedSet::new());
            shortcuts.extend(bytes(&blanks).map(|blank| (blank, run.clone())));
            if !known.contains(&shortcuts) {
                if known.len() < MOST_TABLES { known.push(shortcuts.clone()) } else { shortcuts = SortedMap::new() }
            }
            shared.item(format!("{shortcuts:?}"), "SHORTCUTS", |name| {
                let lines = lines(cx, &shortcuts);
                quote!(static #name: Shortcuts = Shortcuts::new(&[#(#lines),*]);)
            })
        })
        .collect();
    let keyword = finder.cover.map_or_else(
        || quote!(T::Invalid),
        |cover| {
            let function = keywords::function(cx, shared, &main.keywords, cover);
            quote!(#function(bytes, 0, length))
        },
    );
    let (word, count) = (Class { ascii: finder.word, wide: Vec::new() }.marks(), number(tables.len()));
    let (is_blank, continues_word) = (byte_test(&blanks), byte_test(&ranges_of(&after_words)));
    quote! {
        #[doc = " What the first byte says of the next token, for each set of contextual tokens."]
        pub const BY_CONTEXT: &[&Shortcuts; #count] = &[#(&#tables),*];

        #[inline]
        pub fn is_blank(byte: u8) -> bool { #is_blank }

        #[inline]
        pub fn continues_word(byte: u8) -> bool { #continues_word }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn word_bytes(word: Word) -> u64 { #word }

        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn keyword(bytes: &[u8], length: usize) -> T { #keyword }
    }
}

/// The methods of `Lexicon` that lead to those items.
pub fn methods() -> TokenStream {
    quote! {
        #[inline]
        fn shortcuts(&self, context: u16) -> Option<&'static super::runtime::lexing::shortcuts::Shortcuts> {
            super::lexer::BY_CONTEXT.get(usize::from(context)).copied()
        }

        #[inline]
        fn is_blank(&self, byte: u8) -> bool { super::lexer::is_blank(byte) }

        #[inline]
        fn continues_word(&self, byte: u8) -> bool { super::lexer::continues_word(byte) }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn word_bytes(&self, word: super::runtime::lexing::runs::Word) -> u64 { super::lexer::word_bytes(word) }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn keyword(&self, bytes: &[u8], length: usize) -> T { super::lexer::keyword(bytes, length) }
    }
}

fn byte_test(ranges: &[(u8, u8)]) -> TokenStream {
    let pattern = pattern(ranges);
    if ranges.is_empty() { quote!(false) } else { quote!(matches!(byte, #pattern)) }
}

/// Gives all words one set of followers, that of those which begin with a letter. Others that need more lose their shortcut.
fn pool_followers_of_words(tables: &mut [SortedMap<u8, Shortcut>]) -> SortedSet<u8> {
    let mut pooled = SortedSet::new();
    for (first, (_, extent, followers)) in tables.iter().flat_map(|table| table.iter()) {
        if *extent >= Extent::Word && first.is_ascii_alphabetic() {
            pooled.extend(followers.iter().copied());
        }
    }
    for table in tables {
        table.retain(|_, (_, extent, followers)| {
            if *extent < Extent::Word {
                return true;
            }
            let is_covered = followers.iter().all(|byte| pooled.contains(byte));
            // `continues_word` answers for it, so its line needs none.
            *followers = SortedSet::new();
            is_covered
        });
    }
    pooled
}

/// `WIDE` stands for all bytes from there on.
fn ranges_of(followers: &SortedSet<u8>) -> Ranges {
    let mut ranges = Ranges::new();
    for &byte in followers.iter() {
        let last = if byte == WIDE { u8::MAX } else { byte };
        match ranges.last_mut() {
            Some(range) if range.1 + 1 == byte => range.1 = last,
            _ => ranges.push((byte, last)),
        }
    }
    ranges
}

fn lines(cx: &Context, shortcuts: &SortedMap<u8, Shortcut>) -> Vec<TokenStream> {
    let mut firsts: SortedMap<&Shortcut, Vec<u8>> = SortedMap::new();
    shortcuts.iter().for_each(|(&first, shortcut)| firsts.or_default(shortcut).push(first));
    let (plain, continued): (Vec<_>, Vec<_>) =
        firsts.into_iter().partition(|((_, _, followers), _)| followers.is_empty());
    let lines = continued.into_iter().take(MOST_LINES).chain(plain).map(|((token, extent, followers), firsts)| {
        let (kind, extent) = (cx.names.token(*token), ident(&format!("{extent:?}")));
        let [firsts, followers] =
            [firsts, followers.iter().copied().collect()].map(|bytes| Literal::byte_string(&bytes));
        quote!((#firsts, #kind, Extent::#extent, #followers))
    });
    lines.collect()
}

/// The blanks that can be passed over before any token, because they begin nothing but a run of themselves.
fn blanks(cx: &Context) -> Option<Ranges> {
    let lexer = &cx.compiled.lexer;
    let automaton = &lexer.mode(ModeId::MAIN).reduced;
    let run = automaton.next(StateId::START, ' ')?;
    let token = &cx.grammar.tokens[sure_token(automaton, run)?];
    let entry = automaton.edges(StateId::START).into_iter().find(|(to, _)| *to == run)?;
    let blanks = Class::new(&entry.1).ascii;
    let mut contextual = lexer.contexts.values().map(|matchers| &lexer.matchers[matchers.alone].full);
    let is_plain = token.skip && token.mode_change.is_none() && token.delimited().is_none();
    let is_contested =
        contextual.any(|other| bytes(&blanks).any(|byte| other.next(StateId::START, byte.into()).is_some()));
    (is_plain && !is_contested && automaton.edges(run) == [entry]).then_some(blanks)
}

fn bytes(ranges: &[(u8, u8)]) -> impl Iterator<Item = u8> {
    ranges.iter().flat_map(|&(first, last)| first..=last)
}

/// The token that a match which ends in `state` is, whatever stands around it.
fn sure_token(automaton: &Automaton, state: StateId) -> Option<TokenId> {
    automaton.states[state].accepts.filter(|_| automaton.states[state].guarded.is_empty())
}

/// The bytes on which the automaton goes on from `state`.
fn followers(automaton: &Automaton, state: StateId) -> SortedSet<u8> {
    let classes = automaton.edges(state).into_iter().map(|(_, ranges)| Class::new(&ranges));
    classes
        .flat_map(|class| bytes(&class.ascii).chain((!class.wide.is_empty()).then_some(WIDE)).collect::<Vec<_>>())
        .collect()
}

/// The states that runs of `bytes` lead to from `start`, if the automaton takes every such run.
fn states_over(automaton: &Automaton, start: StateId, bytes: &[u8]) -> Option<SortedSet<StateId>> {
    let (mut seen, mut pending) = (SortedSet::from([start]), vec![start]);
    while let Some(state) = pending.pop() {
        for &byte in bytes {
            let next = automaton.next(state, byte.into())?;
            pending.extend(seen.insert(next).then_some(next));
        }
    }
    Some(seen)
}

struct Finder<'a> {
    cx: &'a Context<'a>,
    /// The bytes that words are made of.
    word: Ranges,
    /// The token whose keywords are looked up.
    cover: Option<TokenId>,
}

impl Finder<'_> {
    /// Whether a parser can take the token as the automaton has matched it.
    fn is_usual(&self, token: TokenId) -> bool {
        let token = &self.cx.grammar.tokens[token];
        !token.skip && !token.invalid && token.delimited().is_none()
    }

    /// The class of the first token that is a run of letters and the like.
    fn word_class(&self) -> Ranges {
        let lexer = &self.cx.compiled.lexer;
        let contextual = lexer.contexts.values().map(|matchers| matchers.with_rivals);
        let automata = [ModeId::MAIN.into()].into_iter().chain(contextual).map(|id| &lexer.matchers[id].reduced);
        let runs = automata.flat_map(|automaton| {
            let letters = ('a'..='z').chain('A'..='Z').filter_map(|letter| automaton.next(StateId::START, letter));
            letters.filter_map(|state| {
                let token = sure_token(automaton, state).filter(|&token| self.is_usual(token))?;
                let (_, class) = automaton.edges(state).into_iter().find(|(to, _)| *to == state)?;
                Some((token, Class::new(&class).ascii)).filter(|(_, class)| class.len() <= MOST_RANGES_IN_WORDS)
            })
        });
        runs.min().map_or_else(Ranges::new, |(_, class)| class)
    }

    /// By their first bytes.
    fn in_context(&self, context: u16) -> SortedMap<u8, Shortcut> {
        let lexer = &self.cx.compiled.lexer;
        let matchers = lexer.contexts.get(&(context, ModeId::MAIN));
        let shortcut = |first: u8| match matchers
            .filter(|it| lexer.matchers[it.alone].full.next(StateId::START, first.into()).is_some())
        {
            None => self.shortcut(lexer.mode(ModeId::MAIN), first),
            Some(matchers) => {
                self.shortcut(&lexer.matchers[matchers.with_rivals], first).filter(|(token, extent, _)| {
                    self.cx.grammar.tokens[*token].contextual && *extent != Extent::WordOrKeyword
                })
            }
        };
        (0..WIDE).filter_map(|first| Some((first, shortcut(first)?))).collect()
    }

    fn shortcut(&self, matcher: &Matcher, first: u8) -> Option<Shortcut> {
        let automaton = &matcher.reduced;
        let state = automaton.next(StateId::START, first.into())?;
        let Some(token) = sure_token(automaton, state) else { return self.quoted(matcher, state, first) };
        if !self.is_usual(token) {
            return None;
        }
        let mut keywords = matcher.keywords.iter().filter(|(_, cover)| **cover == token).peekable();
        let after_word =
            bytes(&self.word).any(|byte| byte == first).then(|| self.after_word(automaton, state)).flatten();
        if keywords.peek().is_none() {
            let alone = || (token, Extent::OneByte, followers(automaton, state));
            return Some(after_word.map_or_else(alone, |followers| (token, Extent::Word, followers)));
        }
        let is_looked_up =
            self.cover == Some(token) && keywords.all(|(&keyword, _)| !self.cx.grammar.tokens[keyword].skip);
        after_word.filter(|_| is_looked_up).map(|followers| (token, Extent::WordOrKeyword, followers))
    }

    /// The token that `quote` has begun, if it is one and the same for all plain text up to the next `quote`.
    fn quoted(&self, matcher: &Matcher, start: StateId, quote: u8) -> Option<Shortcut> {
        let automaton = &matcher.reduced;
        let plain: Vec<u8> = bytes(&[PRINTABLE]).filter(|byte| ![quote, ESCAPE].contains(byte)).collect();
        let token = sure_token(automaton, automaton.next(start, quote.into())?).filter(|&it| self.is_usual(it))?;
        let mut after = SortedSet::new();
        for state in states_over(automaton, start, &plain)? {
            let end = automaton.next(state, quote.into()).filter(|&end| sure_token(automaton, end) == Some(token))?;
            after.extend(followers(automaton, end));
        }
        matcher.keywords.values().all(|&cover| cover != token).then_some((token, Extent::Quoted, after))
    }

    /// The bytes that can continue a word from `start` on, if each such word is one and the same token.
    fn after_word(&self, automaton: &Automaton, start: StateId) -> Option<SortedSet<u8>> {
        let mut after = SortedSet::new();
        for state in states_over(automaton, start, &bytes(&self.word).collect::<Vec<_>>())? {
            sure_token(automaton, state).filter(|&token| Some(token) == sure_token(automaton, start))?;
            after.extend(followers(automaton, state));
        }
        bytes(&self.word).for_each(|byte| after.remove(&byte));
        Some(after)
    }
}
