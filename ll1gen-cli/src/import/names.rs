//! Turns the author's names into distinct names that a spec allows.

use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub struct Names {
    /// The `rust_key` of each name given out.
    taken: HashSet<String>,
    reserved: HashSet<String>,
    /// The last number tried for each key, so that many alike names take linear time.
    numbers: HashMap<String, usize>,
}

impl Names {
    /// A spec name for each of `written`. Those that are valid already get first pick.
    pub fn convert_all(&mut self, written: &[String]) -> Vec<String> {
        let mut names: Vec<_> = written.iter().map(|name| valid(name)).collect();
        let mut order: Vec<_> = (0..names.len()).collect();
        order.sort_by_key(|&index| names[index] != written[index]);
        for index in order {
            names[index] = self.distinct(&names[index]);
        }
        names
    }

    /// Keeps a name from being given out, but not others that are like it.
    pub fn reserve(&mut self, name: &str) {
        self.reserved.insert(name.to_owned());
    }

    /// `wanted`, with a number added if it is taken.
    fn distinct(&mut self, wanted: &str) -> String {
        let (stem, primes) = split_primes(wanted);
        let number = self.numbers.entry(rust_key(wanted)).or_insert(1);
        let mut name = wanted.to_owned();
        while self.reserved.contains(&name) || !self.taken.insert(rust_key(&name)) {
            *number += 1;
            name = format!("{stem}_{number}{primes}");
        }
        name
    }
}

/// Equal for names that would meet in the generated Rust, such as `if_stmt` and `IfStmt`.
fn rust_key(name: &str) -> String {
    name.replace('\'', "prime").replace('_', "").to_ascii_lowercase()
}

fn split_primes(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches('\'').len())
}

pub fn valid(written: &str) -> String {
    let (stem, primes) = split_primes(written);
    let ascii: String = stem.chars().map(plain_digit).collect();
    // This drops a leading `_` too, which would hide the rule's node.
    let words = ascii.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut words: Vec<_> = words.collect();
    if !words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) {
        words.insert(0, "rule");
    }
    words.join("_") + primes
}

fn plain_digit(c: char) -> char {
    match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        _ => c,
    }
}
