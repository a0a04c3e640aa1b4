//! The server for specs.

mod navigation;
mod outline;
mod project;
mod report;
mod workspace;

use super::checks::Report;
use super::document::{Document, Snapshot};
use super::protocol::Answer;
use super::{Service, colours};
use navigation::Query;
use serde_json::{Value, json};
use std::sync::Arc;
use workspace::{Catalogue, Workspace};

#[derive(Default)]
pub struct SpecService {
    catalogue: Catalogue,
}

impl Service for SpecService {
    fn capabilities(&self) -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": [report::QUICK_FIX, report::REWRITE, report::BLESS] },
            "completionProvider": { "triggerCharacters": ["&", "@"] },
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "hoverProvider": true,
            "semanticTokensProvider": colours::capability(),
            "documentSymbolProvider": true,
        })
    }

    fn check(&self, snapshot: &Snapshot, document: &Arc<Document>, early: &dyn Fn(Report)) -> Report {
        report::check(&Workspace::new(snapshot, &self.catalogue), document, early)
    }

    fn answer(&self, snapshot: &Snapshot, method: &str, params: Value) -> Option<Answer> {
        let answer: fn(&Query) -> Answer = match method {
            "textDocument/definition" => navigation::definition,
            "textDocument/references" => navigation::references,
            "textDocument/documentHighlight" => navigation::highlights,
            "textDocument/prepareRename" => navigation::prepare_rename,
            "textDocument/rename" => navigation::rename,
            "textDocument/hover" => navigation::hover,
            "textDocument/completion" => navigation::complete,
            "textDocument/semanticTokens/full" => outline::colours,
            "textDocument/documentSymbol" => outline::symbols,
            _ => return None,
        };
        let workspace = Workspace::new(snapshot, &self.catalogue);
        Some(snapshot.about(&params).and_then(|document| match workspace.projects_of(document).first() {
            Some(project) => {
                let file = project.file_of(document).expect("the projects of a document hold it");
                answer(&Query { workspace: &workspace, project, file, params: &params })
            }
            None => Ok(Value::Null),
        }))
    }
}
