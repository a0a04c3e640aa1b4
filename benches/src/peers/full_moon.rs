//! full_moon, a hand-written Lua parser.

use anyhow::ensure;
use full_moon::{LuaVersion, parse_fallible};

use crate::contestant::{Contestant, Language, consume};

pub fn contestant() -> Contestant {
    let contestant = Contestant::new(Language::Lua, "full_moon", |text| {
        consume(parse_fallible(text, LuaVersion::lua54()).into_result())
    })
    .check(|text| {
        let printed = parse_fallible(text, LuaVersion::lua54()).ast().to_string();
        ensure!(printed == text, "its tree does not print back as the source");
        Ok(())
    })
    .note("builds an owned, typed tree with whitespace, comments, lines and columns");
    Contestant { may_reject: true, ..contestant }
}
