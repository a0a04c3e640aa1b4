//! The parsers that ours are measured against, a module for each crate.

#[cfg(feature = "peers")]
mod apollo_parser;
#[cfg(feature = "peers")]
mod full_moon;
mod go;
#[cfg(feature = "peers")]
mod lalrpop;
#[cfg(feature = "peers")]
mod lelwel;
mod logos;
#[cfg(feature = "peers")]
mod oxc;
#[cfg(feature = "peers")]
mod pest;
#[cfg(feature = "peers")]
mod ruff;
mod serde_json;
mod sonic_rs;
mod toml_parser;

use crate::contestant::Contestant;

pub fn contestants() -> Vec<Contestant> {
    vec![
        serde_json::ignored_any(),
        serde_json::value(),
        sonic_rs::contestant(),
        logos::contestant(),
        #[cfg(feature = "peers")]
        lelwel::contestant(),
        #[cfg(feature = "peers")]
        pest::contestant(),
        #[cfg(feature = "peers")]
        lalrpop::with_own_lexer(),
        #[cfg(feature = "peers")]
        lalrpop::with_logos(),
        #[cfg(feature = "peers")]
        full_moon::contestant(),
        #[cfg(feature = "peers")]
        apollo_parser::contestant(),
        toml_parser::contestant(),
        go::contestant(),
        #[cfg(feature = "peers")]
        oxc::contestant(),
        #[cfg(feature = "peers")]
        ruff::contestant(),
    ]
}
