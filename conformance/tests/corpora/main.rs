//! The shipped grammars on real files, judged by each language's reference parser. See the README.

mod back_ends;
mod files;
mod fixes;
mod languages;
mod limits;
mod mutants;
mod parser;
mod recovery;
mod references;
mod rejection;
mod share;
mod spans;
mod tools;
mod verdicts;
