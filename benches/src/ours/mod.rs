//! The parsers that ll1gen generates from the shipped grammars.

use crate::check;
use crate::contestant::{Contestant, Language};

/// A module with the parser for a grammar, and its contestants.
macro_rules! parser {
    ($module:ident, $language:ident, $root:ident) => {
        mod $module {
            use crate::contestant::{Contestant, Language, Material, consume};
            use anyhow::ensure;

            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), ".rs"));
            include!(concat!(env!("OUT_DIR"), "/", stringify!($module), "_visit.rs"));

            trait Visit {
                /// Visits the view and all below it, and counts the nodes.
                fn count_nodes(self) -> usize;
            }

            impl Visit for Token<'_> {
                fn count_nodes(self) -> usize {
                    // This keeps the optimiser from dropping the search for it.
                    std::hint::black_box(self);
                    0
                }
            }

            fn visit(tree: &Tree<'_>) -> usize {
                ast::$root::cast(tree.root()).map_or(0, Visit::count_nodes)
            }

            pub fn contestants() -> Vec<Contestant> {
                let new = |name, run| Contestant::new(Language::$language, name, run);
                vec![
                    new("rd::validate", |text| consume(rd::validate(text))),
                    new("table::validate", |text| consume(table::validate(text))),
                    new("rd::parse", |text| consume(rd::parse(text)))
                        .check(|text| {
                            let printed: String = rd::parse(text)?.lexemes().map(|lexeme| lexeme.text()).collect();
                            ensure!(printed == text, "the tree does not give the text back");
                            Ok(())
                        })
                        .note("builds a tree of every token and node; it decodes no number or string"),
                    new("table::parse", |text| consume(table::parse(text))).check(|text| Ok(compare(text)?)),
                    new("rd::parse + visit", |text| consume(rd::parse(text).map(|tree| visit(&tree))))
                        .check(|text| {
                            let tree = rd::parse(text)?;
                            let (visited, nodes) = (visit(&tree), 1 + tree.root().descendants_of::<Node>().count());
                            ensure!(visited == nodes, "the visit reaches {visited} of {nodes} nodes");
                            Ok(())
                        })
                        .note("calls every accessor of every view"),
                    new("rd::parse, long", |text| consume(rd::parse(text)))
                        .on(Material::Long)
                        .note("reads one text of 1 MB or more, joined from the files"),
                    new("parse_resilient", |text| {
                        let (_tree, errors) = std::hint::black_box(parse_resilient(text));
                        ensure!(errors.len() == 1, "it finds {} errors for one mistake", errors.len());
                        Ok(())
                    })
                    .on(Material::Broken)
                    .note("reads five copies of that text, each without one mark of punctuation, and finds fixes"),
                ]
            }
        }
    };
}

parser!(json, Json, Document);
parser!(lua, Lua, Chunk);
parser!(graphql, GraphQl, Document);
parser!(toml, Toml, Document);
parser!(go, Go, File);
parser!(javascript, JavaScript, Program);
parser!(python313, Python, Module);

pub fn contestants() -> Vec<Contestant> {
    let mut json = json::contestants();
    json[0].check = |text| {
        let tree = json::parse(text)?;
        let fields = tree.root().descendants().filter_map(json::Element::field);
        let values = fields.filter(|field| matches!(field, json::Field::Value | json::Field::Items));
        check::json_value_count(text, values.count())
    };
    let others = [
        lua::contestants,
        graphql::contestants,
        toml::contestants,
        go::contestants,
        javascript::contestants,
        python313::contestants,
    ];
    json.into_iter().chain(others.iter().flat_map(|contestants| contestants())).collect()
}

pub fn is_valid(language: Language, text: &str) -> bool {
    let validates = |it: &Contestant| it.language == language && it.name == "rd::validate";
    contestants().into_iter().filter(validates).all(|validator| (validator.run)(text).is_ok())
}

/// A Go file without its package clause and imports.
pub fn go_declarations(text: &str) -> &str {
    let first = go::parse(text).ok().and_then(|tree| Some(tree.root().field(go::Field::Declarations).next()?.span()));
    first.map_or("", |span| &text[span.start..])
}
