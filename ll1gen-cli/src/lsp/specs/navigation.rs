//! The requests about the name at a position.

use super::project::Project;
use super::workspace::Workspace;
use crate::editing::index::{Kind, Mention, Name, Notation, Scope, Usage};
use crate::editing::{complete, hover, rename};
use crate::lsp::checks::text_edit;
use crate::lsp::protocol::{Answer, Location, Range, Refusal, completion, read};
use ll1gen::diagnostic::Span;
use ll1gen::sources::FileId;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub struct Query<'a> {
    pub workspace: &'a Workspace<'a>,
    pub project: &'a Project,
    /// The one that the request is about.
    pub file: FileId,
    pub params: &'a Value,
}

impl Query<'_> {
    fn offset(&self) -> Answer<usize> {
        Ok(self.project.offset(self.file, read(&self.params["position"])?))
    }

    fn mention(&self) -> Answer<Option<&Mention>> {
        Ok(self.project.index.mention_at(self.offset()?))
    }

    /// The other specs in which `name` means the same: those that share a file that mentions it.
    fn sharers(&self, name: &Name) -> Vec<Project> {
        let files_of = |project: &Project| {
            let files: BTreeSet<FileId> =
                project.index.mentions_of(name).map(|it| project.sources.file_of(it.span)).collect();
            files.into_iter().map(|file| project.documents[file].clone()).collect::<Vec<_>>()
        };
        let mut pending = if matches!(name.scope, Scope::Parameters(_)) { Vec::new() } else { files_of(self.project) };
        let (mut sharers, mut seen) = (Vec::new(), BTreeSet::new());
        let mut roots = BTreeSet::from([self.project.documents[FileId::ROOT].uri.clone()]);
        while let Some(document) = pending.pop() {
            if seen.insert(document.uri.clone()) {
                let includers = self.workspace.includers(&document, seen.len() == 1);
                for project in includers.into_iter().filter(|it| roots.insert(it.documents[FileId::ROOT].uri.clone())) {
                    pending.extend(files_of(&project));
                    sharers.push(project);
                }
            }
        }
        sharers
    }
}

pub fn definition(query: &Query) -> Answer {
    let Query { project, file, .. } = query;
    if let Some(mention) = query.mention()? {
        return Ok(json!(project.index.definition(&mention.name).map(|span| project.location(span))));
    }
    let point = Span::from(query.offset()?..query.offset()?);
    let path = project.index.strings.iter().find(|(it, path)| *it == Notation::Include && path.span.contains(point));
    let included = path.and_then(|(_, path)| project.sources.files[*file].includes.get(&path.value)?.as_ref().ok());
    Ok(json!(included.map(|&file| project.documents[file].location(0..0))))
}

pub fn references(query: &Query) -> Answer {
    let Some(Mention { name, .. }) = query.mention()? else { return Ok(Value::Null) };
    let has_declaration = query.params["context"]["includeDeclaration"] != false;
    let is_wanted = |it: &&Mention| it.usage != Usage::InTree && (has_declaration || it.usage != Usage::Definition);
    let mut locations: BTreeSet<Location> = BTreeSet::new();
    for project in query.sharers(name).iter().chain([query.project]) {
        locations.extend(project.index.mentions_of(name).filter(is_wanted).map(|it| project.location(it.span)));
    }
    Ok(json!(locations))
}

pub fn highlights(query: &Query) -> Answer {
    let Query { project, file, .. } = query;
    let Some(Mention { name, .. }) = query.mention()? else { return Ok(Value::Null) };
    let here = project.index.mentions_of(name).filter(|it| project.sources.file_of(it.span) == *file);
    Ok(here.map(|mention| json!({ "range": project.range(mention.span) })).collect())
}

pub fn prepare_rename(query: &Query) -> Answer {
    let Some(Mention { name, span, .. }) = query.mention()? else { return Ok(Value::Null) };
    rename::check_renamable(&query.project.index, name).map_err(Refusal::failed)?;
    Ok(json!({ "range": query.project.range(*span), "placeholder": name.text }))
}

pub fn rename(query: &Query) -> Answer {
    let new: String = read(&query.params["newName"])?;
    let Some(Mention { name, .. }) = query.mention()? else { return Ok(Value::Null) };
    let mut files: BTreeMap<String, BTreeMap<Range, String>> = BTreeMap::new();
    for (number, project) in [query.project].into_iter().chain(&query.sharers(name)).enumerate() {
        let elsewhere = if number == 0 { String::new() } else { format!(", in {}", project.sources.root().name) };
        let edits = rename::edits(&project.index, name, &new).map_err(|why| Refusal::failed(why + &elsewhere))?;
        for (span, text) in edits {
            let Location { uri, range } = project.location(span);
            files.entry(uri).or_default().insert(range, text);
        }
    }
    let edits = |edits: BTreeMap<Range, String>| edits.iter().map(|(range, text)| text_edit(*range, text)).collect();
    let changes: BTreeMap<String, Value> = files.into_iter().map(|(uri, all)| (uri, edits(all))).collect();
    Ok(json!({ "changes": changes }))
}

pub fn hover(query: &Query) -> Answer {
    let project = query.project;
    let Some(Mention { name, span, .. }) = query.mention()? else { return Ok(Value::Null) };
    let Some(text) = hover::describe(&project.sources, &project.index, name) else { return Ok(Value::Null) };
    Ok(json!({ "contents": { "kind": "markdown", "value": text }, "range": project.range(*span) }))
}

pub fn complete(query: &Query) -> Answer {
    let project = query.project;
    let Some(found) = complete::at(&project.sources, &project.index, query.offset()?) else { return Ok(json!([])) };
    let item = |(text, kind): (&String, &Option<Kind>)| {
        let number = match kind {
            Some(Kind::Rule | Kind::Template) => completion::FUNCTION,
            Some(Kind::Token) => completion::CONSTANT,
            Some(Kind::Pattern | Kind::Parameter) => completion::VARIABLE,
            Some(Kind::Mode) => completion::MODULE,
            Some(Kind::Node) => completion::STRUCT,
            Some(Kind::Field) => completion::FIELD,
            Some(Kind::Literal) => completion::VALUE,
            None => completion::KEYWORD,
        };
        let detail = kind.map_or("notation", Kind::noun);
        json!({ "label": text, "kind": number, "detail": detail, "textEdit": project.edit(found.span, text) })
    };
    Ok(found.items.iter().map(item).collect())
}
