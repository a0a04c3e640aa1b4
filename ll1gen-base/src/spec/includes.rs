//! Finds the files that a spec includes, and merges their entries.

use super::{Spec, Text};
use crate::diagnostic::{Diagnostic, Diagnostics, Span, list};
use crate::sources::{FileId, Sources};
use crate::support::graph::{Graph, cycles, post_order, reachable};
use crate::support::ids::IdVec;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml::de::DeTable;

const MOST_FILES: usize = 256;

/// Where the text of included files comes from. The stages themselves read nothing.
pub trait Files {
    /// A path that is the same for all ways to name the file.
    fn identify(&self, path: &Path) -> PathBuf;

    /// The text of a file, or why it cannot be had.
    fn read(&self, path: &Path) -> Result<String, String>;
}

/// The spec `text` at `path`, with all that it includes.
pub fn load(text: &str, name: &str, path: &Path, files: &dyn Files) -> Sources {
    let mut sources = Sources::of(text, name);
    sources.files[FileId::ROOT].path = Some(path.to_owned());
    let mut known = HashMap::from([(files.identify(path), FileId::ROOT)]);
    let mut pending = vec![(FileId::ROOT, path.to_owned())];
    while let Some((id, own_path)) = pending.pop() {
        for written in included_paths(&sources.files[id].text) {
            let path = own_path.parent().unwrap_or(Path::new("")).join(&written);
            let found = match known.get(&files.identify(&path)) {
                Some(&file) => Ok(file),
                None if known.len() >= MOST_FILES => Err(format!("a spec may have at most {MOST_FILES} files")),
                None => files.read(&path).map(|text| {
                    let file = sources.add(&text, &path.display().to_string(), Some(path.clone()));
                    known.insert(files.identify(&path), file);
                    pending.push((file, path));
                    file
                }),
            };
            sources.files[id].includes.insert(written, found);
        }
    }
    sources
}

/// What is wrong with the file is reported when it is read in full.
fn included_paths(text: &str) -> Vec<String> {
    if !text.contains("include") {
        return Vec::new();
    }
    let document = DeTable::parse_recoverable(text).0.into_inner();
    let Some(include) = document.get("grammar").and_then(|grammar| grammar.get_ref().get("include")) else {
        return Vec::new();
    };
    let paths = include.get_ref().as_array().map_or(std::slice::from_ref(include), |paths| paths);
    paths.iter().filter_map(|path| path.get_ref().as_str()).map(str::to_owned).collect()
}

/// The root's spec, with the entries of all files.
pub(super) fn merge(sources: &Sources, mut parts: IdVec<FileId, Spec>, diagnostics: &mut Diagnostics) -> Spec {
    let edges: IdVec<FileId, Vec<(FileId, Span)>> = (parts.entries())
        .map(|(id, part)| part.includes.iter().filter_map(|path| resolve(sources, id, path, diagnostics)).collect())
        .collect();
    let graph: Graph<FileId> = edges.map(|edges| edges.iter().map(|edge| edge.0).collect());
    for members in cycles(&graph) {
        let names = list(members.iter().map(|&id| &sources.files[id].name));
        let back = edges[members[members.len() - 1]].iter().find(|edge| members.contains(&edge.0));
        let place = back.map_or(Span::default(), |edge| edge.1);
        diagnostics.push(Diagnostic::error(place, format!("the includes go round in a cycle through {names}")));
    }
    if parts.len() == 1 {
        return std::mem::take(&mut parts[FileId::ROOT]);
    }

    let (mut patterns, mut tokens, mut modes, mut rules, mut layouts) = Default::default();
    for id in post_order(&graph, [FileId::ROOT]) {
        let part = &mut parts[id];
        Vec::append(&mut patterns, &mut part.patterns);
        Vec::append(&mut tokens, &mut part.tokens);
        Vec::append(&mut modes, &mut part.modes);
        Vec::append(&mut rules, &mut part.rules);
        Vec::extend(&mut layouts, part.indentation.take().map(|rules| (Text::at("[indentation]", rules.span), rules)));
    }
    let mut merger = Merger { sources, below: graph.ids().map(|id| reachable(&graph, [id])).collect(), diagnostics };
    let mut spec = Spec {
        patterns: merger.entries(patterns, |pattern| &pattern.name),
        tokens: merger.entries(tokens, |token| &token.name),
        modes: merger.entries(modes, |mode| &mode.name),
        rules: merger.entries(rules, |rule| &rule.name),
        indentation: merger.entries(layouts, |(name, _)| name).pop().map(|(_, rules)| rules),
        ..std::mem::take(&mut parts[FileId::ROOT])
    };
    // A dialect may also put a rule in the place of a token, or a token in that of a rule.
    let rules: HashMap<String, Span> =
        spec.rules.iter().map(|rule| (rule.name.value.clone(), rule.name.span)).collect();
    let tokens: HashMap<String, Span> = spec.tokens.iter().map(|it| (it.name.value.clone(), it.name.span)).collect();
    let stays = |name: &Text, others: &HashMap<String, Span>| {
        !others.get(&name.value).is_some_and(|&other| merger.replaces(other, name.span))
    };
    spec.tokens.retain(|token| stays(&token.name, &rules));
    spec.rules.retain(|rule| stays(&rule.name, &tokens));
    spec
}

fn resolve(sources: &Sources, from: FileId, path: &Text, diagnostics: &mut Diagnostics) -> Option<(FileId, Span)> {
    let failure = |why: &str| Diagnostic::error(path.span, format!("cannot include `{}`: {why}", path.value));
    diagnostics.push(match sources.files[from].includes.get(&path.value) {
        Some(Ok(file)) => return Some((*file, path.span)),
        Some(Err(why)) => failure(why),
        None => failure("this spec was given as text, so no file is read")
            .help("give the spec as a file, or paste the included entries into it"),
    });
    None
}

struct Merger<'a> {
    sources: &'a Sources,
    /// For each file, those that it includes, directly or not.
    below: IdVec<FileId, IdVec<FileId, bool>>,
    diagnostics: &'a mut Diagnostics,
}

impl Merger<'_> {
    fn replaces(&self, one: Span, other: Span) -> bool {
        let (one, other) = (self.sources.file_of(one), self.sources.file_of(other));
        one != other && self.below[one][other]
    }

    /// One entry for each name. It stands where the first of that name did, since order breaks ties.
    fn entries<T>(&mut self, all: Vec<T>, name: impl Fn(&T) -> &Text) -> Vec<T> {
        let mut namesakes: Vec<Vec<T>> = Vec::new();
        let mut index_of = HashMap::new();
        for entry in all {
            let index = *index_of.entry(name(&entry).value.clone()).or_insert(namesakes.len());
            namesakes.resize_with(namesakes.len().max(index + 1), Vec::new);
            namesakes[index].retain(|earlier| !self.replaces(name(&entry).span, name(earlier).span));
            namesakes[index].push(entry);
        }
        for left in &namesakes {
            if let [one, other, ..] = &left[..] {
                let (one, other) = (name(one), name(other));
                let clash = Diagnostic::error(other.span, format!("two includes define `{}`", one.value));
                self.diagnostics.push(
                    clash
                        .related(one.span, "the other one")
                        .help("rename one, or define it in the file that includes both"),
                );
            }
        }
        namesakes.into_iter().filter_map(|mut left| left.pop()).collect()
    }
}
