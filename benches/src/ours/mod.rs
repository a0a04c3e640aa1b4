//! The parsers that ll1gen generates from the shipped grammars.

mod visit;

mod json {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

mod graphql {
    include!(concat!(env!("OUT_DIR"), "/graphql.rs"));
}

use anyhow::ensure;

use visit::Visit;

use crate::check;
use crate::contestant::{Contestant, Language, consume};

macro_rules! contestants_for {
    ($language:expr, $module:ident, $root:ident) => {
        [
            Contestant::new($language, "rd::validate", |text| consume($module::rd::validate(text))),
            Contestant::new($language, "table::validate", |text| consume($module::table::validate(text))),
            Contestant::new($language, "rd::parse", |text| consume($module::rd::parse(text)))
                .check(|text| {
                    let printed: String = $module::rd::parse(text)?.lexemes().map(|lexeme| lexeme.text()).collect();
                    ensure!(printed == text, "the tree does not give the text back");
                    Ok(())
                })
                .note("builds a tree of every token and node; it decodes no number or string"),
            Contestant::new($language, "table::parse", |text| consume($module::table::parse(text)))
                .check(|text| Ok($module::compare(text)?)),
            Contestant::new($language, "rd::parse + visit", |text| {
                consume(
                    $module::rd::parse(text).map(|tree| $module::ast::$root::cast(tree.root()).map(Visit::count_nodes)),
                )
            })
            .check(|text| {
                let tree = $module::rd::parse(text)?;
                let nodes = 1 + tree.root().descendants().filter(|element| element.as_node().is_some()).count();
                let visited = $module::ast::$root::cast(tree.root()).map_or(0, Visit::count_nodes);
                ensure!(visited == nodes, "the visit reaches {visited} of {nodes} nodes");
                Ok(())
            }),
        ]
    };
}

pub fn contestants() -> Vec<Contestant> {
    let mut json = contestants_for!(Language::Json, json, Document);
    json[0].check = |text| {
        let tree = json::parse(text)?;
        let fields = tree.root().descendants().filter_map(json::Element::field);
        check::json_value_count(
            text,
            fields.filter(|field| matches!(field, json::Field::Value | json::Field::Items)).count(),
        )
    };
    let lua = contestants_for!(Language::Lua, lua, Chunk);
    let graphql = contestants_for!(Language::GraphQl, graphql, Document);
    [json, lua, graphql].into_iter().flatten().collect()
}
