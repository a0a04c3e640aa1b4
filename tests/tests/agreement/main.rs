//! What holds for any grammar, tried on every spec that is compiled.

mod inputs;
mod lexers;
mod parsers;
