//! One spec's parsers behind one type.

use crate::{ErrorRecord, LexemeRecord, Outcome, Recovered};
use ll1gen::diagnostic::Diagnostics;
use ll1gen::disk::Disk;
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::sources::Sources;

/// Takes the text and the depth limit.
type Parse = fn(&str, Option<usize>) -> Outcome;
type Validate = fn(&str) -> Result<(), ErrorRecord>;

/// The generated code of one spec. Pairs are `rd`'s function, then `table`'s.
pub struct Subject {
    pub name: &'static str,
    pub path: &'static str,
    pub spec: &'static str,
    pub parse: [Parse; 2],
    pub validate: [Validate; 2],
    /// Both parsers, from the entry point with this index.
    pub parse_from: fn(&str, usize) -> [Outcome; 2],
    /// Recovery from there, if the build script has asked for it.
    pub recover_from: Option<fn(&str, usize) -> Recovered>,
    pub compare: fn(&str) -> Result<(), String>,
    pub tokenize: fn(&str) -> Vec<LexemeRecord>,
}

macro_rules! variant_index {
    ($kind:expr) => {
        $kind as usize
    };
}

/// Stands inside a generated module, where the private `from_index` can be reached.
macro_rules! start_by_index {
    () => {
        pub(crate) fn start_by_index(index: usize) -> Options {
            Options::new().start(Start::from_index(index))
        }
    };
}

macro_rules! recovery {
    ($module:ident, false) => {
        None
    };
    ($module:ident, true) => {
        Some(|text, start| {
            let (tree, errors) = $module::parse_resilient_with(text, $module::start_by_index(start));
            let mut records = Vec::new();
            for error in errors {
                records.push(error_record(error, text));
            }
            (tree_record(tree), records)
        })
    };
}

macro_rules! subject {
    ($module:ident, $path:literal, $recovery:tt) => {{
        use $module::{Error, Options, Tree, rd, table};
        fn options(max_depth: Option<usize>) -> Options {
            max_depth.map_or(Options::new(), |limit| Options::new().max_depth(limit))
        }
        fn tree_record(tree: Tree) -> $crate::TreeRecord {
            record_tree!(tree, variant_index)
        }
        fn error_record(error: Error, text: &str) -> $crate::ErrorRecord {
            record_error!(error, text, variant_index)
        }
        fn outcome(result: Result<Tree, Error>, text: &str) -> $crate::Outcome {
            result.map(tree_record).map_err(|error| error_record(error, text))
        }
        $crate::Subject {
            name: stringify!($module),
            path: $path,
            spec: include_str!($path),
            parse: [
                |text, limit| outcome(rd::parse_with(text, options(limit)), text),
                |text, limit| outcome(table::parse_with(text, options(limit)), text),
            ],
            parse_from: |text, start| {
                let options = $module::start_by_index(start);
                [outcome(rd::parse_with(text, options), text), outcome(table::parse_with(text, options), text)]
            },
            validate: [
                |text| rd::validate(text).map_err(|error| error_record(error, text)),
                |text| table::validate(text).map_err(|error| error_record(error, text)),
            ],
            recover_from: recovery!($module, $recovery),
            compare: |text| $module::compare(text).map_err(|mismatch| mismatch.to_string()),
            tokenize: |text| record_lexemes!($module::tokenize(text), variant_index),
        }
    }};
}

impl Subject {
    pub fn parse_resilient(&self, text: &str) -> Recovered {
        self.recover_from.expect("the usual specs are compiled with recovery")(text, 0)
    }

    pub fn sources(&self) -> Sources {
        ll1gen::spec::load(self.spec, self.name, self.path.as_ref(), &Disk)
    }

    pub fn interpreted(&self) -> Interpreted {
        let compiled = ll1gen::pipeline::compile(&self.sources(), &mut Diagnostics::default());
        Interpreted(Interpreter::new(compiled.expect("the build script has compiled it")))
    }
}

/// The interpreter for a [`Subject`], with the same functions.
pub struct Interpreted(pub Interpreter);

macro_rules! interpreted_index {
    ($kind:expr) => {
        $kind.index()
    };
}

impl Interpreted {
    pub fn parse(&self, text: &str, max_depth: Option<usize>) -> Outcome {
        self.parse_with(text, max_depth.map_or(Options::new(), |limit| Options::new().max_depth(limit)))
    }

    pub fn parse_with(&self, text: &str, options: Options) -> Outcome {
        match self.0.parse(text, options) {
            Ok(tree) => Ok(record_tree!(tree, interpreted_index)),
            Err(error) => Err(record_error!(error, text, interpreted_index)),
        }
    }

    pub fn parse_resilient(&self, text: &str, options: Options) -> Recovered {
        let (tree, errors) = self.0.parse_resilient(text, options);
        let errors = errors.iter().map(|error| record_error!(error, text, interpreted_index));
        (record_tree!(tree, interpreted_index), errors.collect())
    }

    /// By a plain walk of the automaton.
    pub fn tokenize(&self, text: &str) -> Vec<LexemeRecord> {
        record_lexemes!(self.0.tokenize(text), interpreted_index)
    }
}
