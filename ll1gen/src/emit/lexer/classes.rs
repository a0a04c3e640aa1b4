//! Tests for sets of characters: patterns for one, and loops for a run of them.

use crate::lexer::CharRange;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Testing a word costs a few operations for each range. With more, a byte at a time is as fast.
const MOST_WORD_RANGES: usize = 5;

/// A set of characters, split where the code for it differs.
#[derive(Clone, Debug, Default)]
pub struct Class {
    pub ascii: Vec<(u8, u8)>,
    pub wide: Vec<(u32, u32)>,
}

impl Class {
    pub fn new(ranges: &[CharRange]) -> Self {
        let ascii = ranges
            .iter()
            .filter(|range| range.first < 0x80)
            .map(|range| (range.first as u8, range.last.min(0x7f) as u8));
        let wide = ranges.iter().filter(|range| range.last >= 0x80).map(|range| (range.first.max(0x80), range.last));
        Class { ascii: ascii.collect(), wide: wide.collect() }
    }

    /// Whether it holds every character beyond ASCII, so that bytes need no decoding.
    pub fn has_all_wide(&self) -> bool {
        self.wide == [(0x80, char::MAX as u32)]
    }

    pub fn only_char(&self) -> Option<char> {
        match (&self.ascii[..], &self.wide[..]) {
            ([(first, last)], []) if first == last => Some(char::from(*first)),
            ([], [(first, last)]) if first == last => char::from_u32(*first),
            _ => None,
        }
    }

    /// The statement that moves `at` past a run. The class has all wide characters or none.
    pub fn skip_run(&self) -> TokenStream {
        let others = self.other_ascii();
        if others.is_empty() && self.has_all_wide() {
            return quote!(at = bytes.len(););
        }
        if !self.has_all_wide() && self.ascii.iter().all(|&(first, last)| first > 0 && last <= b' ') {
            let blanks = pattern(&self.ascii);
            return quote!(at = skip_blanks(bytes, at, |byte| matches!(byte, #blanks)););
        }
        if let ([(first, last)], false) = (&self.ascii[..], self.has_all_wide()) {
            let (first, last) = (byte(*first), byte(*last));
            return quote!(at = skip_until(bytes, at, |word| word.first_outside(#first, #last)););
        }
        let non_ascii = quote!(word.non_ascii());
        if !others.is_empty() && others.len() <= self.ascii.len().min(MOST_WORD_RANGES) || self.ascii.is_empty() {
            let (controls, others) = match others[..] {
                [(0, 0x1f), (first @ ..0x40, last), ref rest @ ..] if first == last => (Some(byte(first)), rest),
                _ => (None, &others[..]),
            };
            let controls = controls.map(|stop| quote!(word.first_control_or(#stop)));
            let stops = others.iter().map(|range| match *range {
                (first, last) if first == last => {
                    let stop = byte(first);
                    quote!(word.first_equal(#stop))
                }
                (0, last) if last < 0x7f => {
                    let limit = byte(last + 1);
                    quote!(word.first_below(#limit))
                }
                (first, last) => {
                    let (first, last) = (byte(first), byte(last));
                    quote!(word.within(#first, #last))
                }
            });
            let stops = controls.into_iter().chain(stops).chain((!self.has_all_wide()).then_some(non_ascii));
            return quote!(at = skip_until(bytes, at, |word| #(#stops)|*););
        }
        if self.ascii.len() <= MOST_WORD_RANGES {
            let marks = self.marks();
            return quote!(at = skip_while(bytes, at, |word| #marks););
        }
        let (ascii, wide) = (pattern(&self.ascii), self.has_all_wide().then(|| quote!(| 0x80..)));
        quote!(at = skip_bytes(bytes, at, |byte| matches!(byte, #ascii #wide));)
    }

    /// The mask of the bytes of `word` that are in it, as far as the first that is not.
    pub fn marks(&self) -> TokenStream {
        let letters = [(b'A', b'Z'), (b'a', b'z')];
        let has_letters = letters.iter().all(|range| self.ascii.contains(range));
        let method = if self.has_all_wide() { quote!(within) } else { quote!(ascii_within) };
        let mut tests: Vec<_> = has_letters.then(|| quote!(word.folded().#method(b'a', b'z'))).into_iter().collect();
        for &(first, last) in self.ascii.iter().filter(|range| !(has_letters && letters.contains(range))) {
            let (first, last) = (byte(first), byte(last));
            tests.push(quote!(word.#method(#first, #last)));
        }
        match &tests[..] {
            _ if self.has_all_wide() => quote!(#(#tests |)* word.non_ascii()),
            [] => quote!(0),
            [only] => quote!(#only & !word.non_ascii()),
            _ => quote!((#(#tests)|*) & !word.non_ascii()),
        }
    }

    fn other_ascii(&self) -> Vec<(u8, u8)> {
        let starts = [0].into_iter().chain(self.ascii.iter().map(|&(_, last)| last + 1));
        let ends = self.ascii.iter().map(|&(first, _)| first).chain([0x80]);
        starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1)).collect()
    }
}

pub fn pattern(ranges: &[(u8, u8)]) -> TokenStream {
    let ranges = ranges.iter().map(|&(first, last)| match (byte(first), byte(last), last - first) {
        (only, _, 0) => quote!(#only),
        (first, last, 1) => quote!(#first | #last),
        (first, last, _) => quote!(#first..=#last),
    });
    quote!(#(#ranges)|*)
}

fn byte(value: u8) -> Literal {
    Literal::byte_character(value)
}
