//! The parsers that ours are measured against, a module for each crate.

#[cfg(feature = "peers")]
mod apollo_parser;
#[cfg(feature = "peers")]
mod full_moon;
#[cfg(feature = "peers")]
mod lalrpop;
#[cfg(feature = "peers")]
mod lelwel;
mod logos;
#[cfg(feature = "peers")]
mod pest;
mod serde_json;
mod sonic_rs;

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
    ]
}
