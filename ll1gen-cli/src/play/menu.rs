//! The grammars that the page offers: the one on the command line, and those that ship.

use ll1gen::diagnostic::Diagnostics;
use ll1gen::sources::Sources;
use ll1gen::spec;
use serde::Serialize;

/// The path of each in the folder `grammars`, and its text.
const SHIPPED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

/// A grammar with a conflict can have no examples to take an input from.
const INPUTS: [(&str, &str); 1] = [("textbook/dangling-else.toml", "i b t i b t a e a")];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Entry {
    /// A file name, or for one that ships, its path.
    pub name: String,
    /// Whether it is the one on the command line.
    pub is_own: bool,
    grammar: String,
    input: String,
}

impl Entry {
    pub fn own(name: &str, text: &str) -> Self {
        Entry { is_own: true, ..Entry::of(name, text) }
    }

    fn of(name: &str, text: &str) -> Self {
        let sources = Sources::of(text, name);
        let input = example(&sources).unwrap_or_default();
        Entry { name: name.to_owned(), is_own: false, grammar: sources.root().text.clone(), input }
    }
}

pub fn shipped() -> impl Iterator<Item = Entry> {
    SHIPPED.iter().map(|&(name, text)| match INPUTS.iter().find(|input| input.0 == name) {
        Some((_, input)) => Entry { input: (*input).to_owned(), ..Entry::of(name, text) },
        None => Entry::of(name, text),
    })
}

pub fn shipped_text(path: &str) -> Option<&'static str> {
    SHIPPED.iter().find(|file| file.0 == path).map(|file| file.1)
}

/// The first example that parses from the default entry point.
fn example(sources: &Sources) -> Option<String> {
    let spec = spec::read_partly(sources, &mut Diagnostics::default());
    let example = spec.examples.into_iter().find(|it| it.start.is_none() && it.first_error().is_none())?;
    Some(example.text.value)
}
