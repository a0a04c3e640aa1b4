//! The function that scans one lexeme in one mode.

use super::Shared;
use super::classes::pattern;
use super::states::{self, Prepared, Test};
use crate::emit::Context;
use crate::emit::flow::{self, Jump, Label, Stmt};
use crate::emit::print::{doc, number};
use crate::emit::structure::{Coder, Structure};
use crate::grammar::TokenId;
use crate::lexer::{Automaton, Keywords, Matcher, StateId};
use crate::support::graph::{Graph, post_order};
use crate::support::ids::IdVec;
use crate::support::sorted::SortedSet;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// In a state machine, states with one way in nest in their source up to this depth.
const MOST_NESTED_STATES: usize = 6;

/// The lexer of a mode is inlined, and that of a context is not.
pub fn function(cx: &Context, shared: &mut Shared, matcher: &Matcher, name: &Ident, is_mode: bool) -> TokenStream {
    let purpose = if cx.inlining.lexer {
        Purpose::Copied(states::can_be_valid(cx.grammar, &matcher.reduced))
    } else {
        Purpose::Lexeme
    };
    let body = body(cx, shared, &matcher.reduced, &matcher.keywords, purpose);
    let inline =
        if is_mode { quote!(#[cfg_attr(not(debug_assertions), inline(always))]) } else { quote!(#[inline(never)]) };
    let previous = cx.features.has_any("after").then(|| quote!(previous: T,));
    let (note, whole) = (cx.inlining.lexer)
        .then(|| {
            (
                doc("The copies of it are not `WHOLE`: they do not look into what is invalid."),
                quote!(<const WHOLE: bool>),
            )
        })
        .unzip();
    quote!(#note #inline pub fn #name #whole(#previous text: &str, start: usize, meter: &mut Meter) -> Raw { #body })
}

/// The function that finds the first match of a `before` or `not_before`.
pub fn trailer(
    cx: &Context,
    shared: &mut Shared,
    automaton: &Automaton,
    keywords: &Keywords,
    name: &Ident,
) -> TokenStream {
    let body = body(cx, shared, automaton, keywords, Purpose::FirstMatch);
    quote!(#[inline] fn #name(text: &str, start: usize) -> Raw { #body })
}

enum Purpose {
    Lexeme,
    /// The same in a lexer that is inlined. It says from which states a valid token can come.
    Copied(IdVec<StateId, bool>),
    /// It only has to say that there is a match.
    FirstMatch,
}

fn body(
    cx: &Context,
    shared: &mut Shared,
    automaton: &Automaton,
    keywords: &Keywords,
    purpose: Purpose,
) -> TokenStream {
    let states = &states::prepare(cx.grammar, automaton);
    let jumps = states::jumps(states);
    let saving = states.ids().filter(|&id| states[id].saves || states[id].guarded.is_some());
    let saved: SortedSet<TokenId> = saving.flat_map(|id| automaton.states[id].candidates()).collect();
    let reads_far = states::reads_far_in_vain(automaton);
    let mut scan = Scan { cx, shared, keywords, purpose, states };
    let automaton = match Structure::of(&jumps, StateId::START) {
        Some(structure) => structure.build(&mut scan),
        None => scan.state_machine(&jumps),
    };
    let mut body = vec![Stmt::Block(stuck(), automaton)];
    body.push(Stmt::Return(scan.fall_back(&saved, reads_far)));
    let (last, body) = ((!saved.is_empty()).then(|| quote!(let mut last = None;)), flow::print(body));
    quote! {
        let (bytes, mut at) = (text.as_bytes(), start);
        #last
        #body
    }
}

/// The block that is left where the automaton stops in a state that accepts nothing.
fn stuck() -> Label {
    Label("stuck".to_owned())
}

pub struct Scan<'a> {
    pub cx: &'a Context<'a>,
    pub shared: &'a mut Shared,
    pub keywords: &'a Keywords,
    purpose: Purpose,
    states: &'a IdVec<StateId, Prepared>,
}

/// Makes the code that goes on in another state.
type Go<'a, 'b> = &'b mut dyn FnMut(&mut Scan<'a>, StateId) -> Vec<Stmt>;

impl Coder<StateId> for Scan<'_> {
    fn code(&mut self, structure: &Structure<StateId>, state: StateId) -> Vec<Stmt> {
        self.state(state, &mut |scan, to| structure.go(scan, state, to))
    }

    fn loop_label(&mut self, state: StateId) -> Label {
        Label(format!("state{}", state.0))
    }

    fn block_label(&mut self, state: StateId) -> Label {
        Label(format!("to_state{}", state.0))
    }
}

impl<'a> Scan<'a> {
    /// The longest match so far, when a longer one has failed.
    fn fall_back(&mut self, saved: &SortedSet<TokenId>, reads_far: bool) -> TokenStream {
        let unmatched = match self.purpose {
            Purpose::Copied(_) => {
                quote!(if WHOLE { Raw::unmatched(text, start, at) } else { Raw::unsettled(text, start) })
            }
            _ => quote!(Raw::unmatched(text, start, at)),
        };
        if saved.is_empty() {
            return unmatched;
        }
        let pay =
            reads_far.then(|| quote!(Some((_, end)) if !meter.pay(start, at - end) => Raw::too_costly(text, start),));
        let special: Vec<TokenId> = saved.iter().copied().filter(|&token| !self.is_plain(token)).collect();
        let special = special.into_iter().map(|token| {
            let (kind, lexeme) = (self.cx.names.token(token), self.lexeme(token, &quote!(end)));
            quote!(Some((#kind, end)) => #lexeme,)
        });
        quote! {
            match last {
                #pay
                #(#special)*
                Some((kind, end)) => Raw::new(kind, start, end),
                None => #unmatched,
            }
        }
    }

    /// Notes the match that ends at `at`.
    fn save(&mut self, state: &Prepared) -> Vec<Stmt> {
        let names = &self.cx.names;
        let note = |token: TokenId| {
            let kind = names.token(token);
            vec![Stmt::Do(quote!(last = Some((#kind, at));))]
        };
        let Some((guarded, plain)) = &state.guarded else {
            return state.accepts.filter(|_| state.saves).map_or_else(Vec::new, note);
        };
        guarded.iter().rfold(plain.map_or_else(Vec::new, note), |otherwise, &token| {
            vec![Stmt::If(self.guard(token), note(token), otherwise)]
        })
    }

    /// The code for an automaton that stops in `state`: at `end`, or else where it stands.
    fn stop(&mut self, state: &Prepared, end: Option<TokenStream>) -> Vec<Stmt> {
        let Some(token) = state.accepts else {
            return end
                .map(|end| Stmt::Do(quote!(at = #end;)))
                .into_iter()
                .chain([Stmt::Jump(Jump::Break(stuck()))])
                .collect();
        };
        let end = end.unwrap_or_else(|| quote!(at));
        vec![Stmt::Return(match self.purpose {
            Purpose::FirstMatch => quote!(Raw::new(T::Whitespace, start, #end)),
            _ => self.lexeme(token, &end),
        })]
    }

    fn state(&mut self, id: StateId, go: Go<'a, '_>) -> Vec<Stmt> {
        let state = &self.states[id];
        let mut body: Vec<Stmt> = state.run.iter().map(|class| Stmt::Do(class.skip_run())).collect();
        body.extend(self.save(state));
        let mut arms = Vec::new();
        for (test, to) in &state.moves {
            let (pattern, length) = match test {
                Test::Text(text) => {
                    let (literal, length) = (Literal::byte_string(text.as_bytes()), number(text.len()));
                    let stop = self.stop(state, Some(quote!(end_of_prefix(text, at, #text))));
                    body.push(Stmt::If(quote!(!bytes[at..].starts_with(#literal)), stop, Vec::new()));
                    body.extend(self.step(*to, &quote!(#length), go));
                    return body;
                }
                // A state with one move goes on in line, not one level further in.
                Test::Ascii(ranges) if state.moves.len() == 1 && !self.states[*to].is_final() => {
                    let (ranges, stop) = (pattern(ranges), self.stop(state, None));
                    let arms = vec![(quote!(Some(#ranges)), vec![Stmt::Do(quote!(at += 1;))]), (quote!(_), stop)];
                    body.push(Stmt::Match(quote!(bytes.get(at)), arms));
                    body.extend(go(self, *to));
                    return body;
                }
                Test::Ascii(ranges) => {
                    let is_rare =
                        matches!(&self.purpose, Purpose::Copied(is_valid) if id == StateId::START && !is_valid[*to]);
                    let (ranges, guard) = (pattern(ranges), is_rare.then(|| quote!(if WHOLE)));
                    (quote!(Some(#ranges) #guard), quote!(1))
                }
                Test::Wide(ranges) => {
                    let guard = ranges
                        .as_ref()
                        .map(|ranges| self.ranges(ranges))
                        .map(|ranges| quote!(if has_char_in(text, at, #ranges)));
                    (quote!(Some(&lead @ 0x80..) #guard), quote!(char_length(lead)))
                }
            };
            arms.push((pattern, self.step(*to, &length, go)));
        }
        let stop = self.stop(state, None);
        if arms.is_empty() {
            body.extend(stop);
        } else {
            arms.push((quote!(_), stop));
            body.push(Stmt::Match(quote!(bytes.get(at)), arms));
        }
        body
    }

    /// Moves past `length` bytes into the state `to`.
    fn step(&mut self, to: StateId, length: &TokenStream, go: Go<'a, '_>) -> Vec<Stmt> {
        if self.states[to].is_final() {
            return self.stop(&self.states[to], Some(quote!(at + #length)));
        }
        [Stmt::Do(quote!(at += #length;))].into_iter().chain(go(self, to)).collect()
    }

    fn ranges(&mut self, ranges: &[(u32, u32)]) -> Ident {
        self.shared.item(format!("{ranges:?}"), "CHARACTERS", |name| {
            let bounds = ranges.iter().flat_map(|&(first, last)| [first, last + 1]).map(number);
            quote! {
                #[doc = " The code points at which a class begins and ends, in turns."]
                const #name: &[u32] = &[#(#bounds),*];
            }
        })
    }

    /// A loop over a state variable, for an automaton that nested loops cannot express.
    fn state_machine(&mut self, jumps: &Graph<StateId>) -> Vec<Stmt> {
        let mut ways_in = jumps.map(|_| 0);
        post_order(jumps, [StateId::START]).iter().flat_map(|&id| &jumps[id]).for_each(|&to| ways_in[to] += 1);
        let (start, label) = (Label("start".to_owned()), Label("states".to_owned()));
        // No state leads back to the start, and most tokens end without leaving its code.
        let mut machine =
            Machine { ways_in, jump: Jump::Break(start.clone()), numbered: Vec::new(), seen: SortedSet::new() };
        let first = Stmt::Block(start, machine.nested(self, StateId::START, 0));
        machine.jump = Jump::Continue(label.clone());
        let mut arms = Vec::new();
        while let Some(&id) = machine.numbered.get(arms.len()) {
            let number = number(id.0);
            arms.push((quote!(#number), machine.nested(self, id, 0)));
        }
        let Some((last, _)) = arms.last_mut() else { return vec![first] };
        *last = quote!(_);
        vec![Stmt::Do(quote!(let mut state;)), first, Stmt::Loop(label, vec![Stmt::Match(quote!(state), arms)])]
    }
}

struct Machine {
    ways_in: IdVec<StateId, usize>,
    /// How the code being written gets to the `match` on the state.
    jump: Jump,
    /// The states that have an arm of their own.
    numbered: Vec<StateId>,
    seen: SortedSet<StateId>,
}

impl Machine {
    fn nested(&mut self, scan: &mut Scan<'_>, id: StateId, depth: usize) -> Vec<Stmt> {
        scan.state(id, &mut |scan, to| {
            if scan.states[to].moves.is_empty() || self.ways_in[to] == 1 && depth < MOST_NESTED_STATES {
                return self.nested(scan, to, depth + 1);
            }
            self.numbered.extend(self.seen.insert(to).then_some(to));
            let number = number(to.0);
            vec![Stmt::Do(quote!(state = #number;)), Stmt::Jump(self.jump.clone())]
        })
    }
}
