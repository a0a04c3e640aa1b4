//! Greek and Cyrillic names that rustc would warn of, by lints that only a crate's root can allow.

use crate::grammar::Grammar;
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::{HashMap, HashSet};

const LOOK_ALIKES: [&str; 2] = ["абгеіорсухαγινορσυ", "a6reiopcyxayivopou"];
/// The names in every output that those letters can spell.
const BUILT_IN: [&str; 8] = ["array", "copy", "core", "err", "error", "pair", "pop", "race"];

/// The names of a spec that look just like another name.
pub struct Twins {
    /// The Greek and Cyrillic letters of each.
    letters: HashSet<String>,
    uses_scripts: bool,
}

impl Twins {
    pub fn of(grammar: &Grammar) -> Self {
        let tokens = grammar.tokens.iter().map(|token| token.spelling.as_str());
        let names = (tokens.chain(grammar.rules.iter().map(|rule| rule.name.as_str())))
            .chain(grammar.nodes.iter().map(|node| node.name.as_str()))
            .chain(grammar.fields.iter().map(|field| field.name.as_str()));
        let mut by_look = HashMap::<String, HashSet<String>>::new();
        for name in names.chain(BUILT_IN) {
            by_look.entry(look(name)).or_default().insert(foreign_letters(name));
        }
        let uses_scripts = by_look.values().flatten().any(|letters| !letters.is_empty());
        Twins { letters: by_look.into_values().filter(|alike| alike.len() > 1).flatten().collect(), uses_scripts }
    }

    /// Whether the Greek and Cyrillic letters of `name` can stand in Rust. One or two would pass for Latin ones.
    pub fn can_keep(&self, name: &str) -> bool {
        let letters = foreign_letters(name);
        letters.chars().count() >= 3 && !self.letters.contains(&letters)
    }

    /// rustc warns of a script if all the letters that a crate uses of it look Latin.
    pub fn unmistakable_letters(&self) -> Option<TokenStream> {
        self.uses_scripts.then(|| {
            quote! {
                /// Tells rustc that the Greek and Cyrillic letters in this file are meant.
                const _Ψ_Ж: () = ();
            }
        })
    }
}

pub fn is_greek_or_cyrillic(c: char) -> bool {
    matches!(c, 'Α'..='Ρ' | 'Σ'..='Ω' | 'ά'..='ί' | 'α'..='ώ' | 'Ё' | 'Є' | 'І' | 'Ї' | 'А'..='я' | 'ё' | 'є' | 'і' | 'ї')
}

fn foreign_letters(name: &str) -> String {
    name.chars().filter(|&c| is_greek_or_cyrillic(c)).flat_map(char::to_lowercase).collect()
}

/// The letters and digits of `name`, as a reader of Latin takes them.
fn look(name: &str) -> String {
    let [foreign, latin] = LOOK_ALIKES;
    let as_latin = |c| foreign.chars().zip(latin.chars()).find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let letters = name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
    letters.map(|c| if c.is_ascii() { c } else { as_latin(c) }).collect()
}
