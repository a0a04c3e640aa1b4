//! The server for the language of a spec.

use super::checks::{Report, Stamp, text_edit};
use super::document::{Document, Snapshot};
use super::protocol::{Answer, ERROR, Position, completion, read};
use super::{Service, colours};
use crate::editing::language;
use ll1gen::diagnostic::Diagnostics;
use ll1gen::interpreter::Interpreter;
use ll1gen::pipeline;
use ll1gen::runtime::{Error, Options, Tree};
use ll1gen::sources::Sources;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// More would only slow the editor down.
const MOST_ERRORS: usize = 200;
/// Selection ranges nest in JSON, and an editor reads that only so deeply.
const MOST_SELECTIONS: usize = 60;

/// Reads the spec, or says why it cannot.
type Reader = Box<dyn Fn() -> Result<Sources, String> + Send + Sync>;

pub struct LanguageService {
    path: PathBuf,
    read: Reader,
    start: Option<String>,
    /// The last that had no errors. It is locked only to be swapped, so a reload holds up no request.
    language: Mutex<Option<Arc<Language>>>,
    loaded: Mutex<Loaded>,
}

struct Language {
    interpreter: Interpreter,
    options: Options,
}

#[derive(Default)]
struct Loaded {
    files: Vec<Stamp>,
    /// Until the user has been told.
    complaint: Option<String>,
}

impl LanguageService {
    /// Loads `sources`, which `read` has given. A spec with errors is no failure: it may be mended later.
    pub fn new(path: &Path, sources: Result<Sources, String>, read: Reader, start: Option<String>) -> Self {
        let service = LanguageService {
            path: path.to_owned(),
            read,
            start,
            language: Mutex::default(),
            loaded: Mutex::default(),
        };
        *lock(&service.loaded) = service.load(sources, vec![Stamp::of(path)]);
        service
    }

    /// `stamps` are those that were taken before `sources` were read.
    fn load(&self, sources: Result<Sources, String>, mut stamps: Vec<Stamp>) -> Loaded {
        for file in sources.iter().flat_map(|sources| sources.files.iter()) {
            let folder = file.path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
            for path in file.includes.keys().map(|written| folder.join(written)) {
                stamps.extend(stamps.iter().all(|known| known.path != path).then(|| Stamp::of(&path)));
            }
        }
        let complaint = match sources.and_then(|sources| self.compile(&sources)) {
            Ok(language) => lock(&self.language).replace(Arc::new(language)).and(None),
            Err(why) if lock(&self.language).is_some() => Some(format!("the last sound grammar stays in use. {why}")),
            Err(why) => Some(format!("there is no grammar to use. {why}")),
        };
        Loaded { files: stamps, complaint: complaint.map(|why| format!("{}: {why}", self.path.display())) }
    }

    fn compile(&self, sources: &Sources) -> Result<Language, String> {
        let mut found = Diagnostics::default();
        let compiled = pipeline::compile(sources, &mut found);
        let interpreter = Interpreter::new(compiled.map_err(|_| found.sorted()[0].render(sources, false))?);
        let options = match &self.start {
            Some(name) => {
                Options::new().start(interpreter.start(name).ok_or(format!("`{name}` is not an entry point"))?)
            }
            None => Options::new(),
        };
        Ok(Language { interpreter, options })
    }

    fn language(&self) -> Option<Arc<Language>> {
        lock(&self.language).clone()
    }
}

/// What is behind these locks is replaced whole, so a panic leaves nothing half done.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Service for LanguageService {
    fn capabilities(&self) -> Value {
        json!({
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "semanticTokensProvider": colours::capability(),
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
        })
    }

    fn check(&self, _: &Snapshot, document: &Arc<Document>, _: &dyn Fn(Report)) -> Report {
        let mut loaded = lock(&self.loaded);
        let has_new_colours = loaded.files.iter().any(Stamp::has_changed);
        if has_new_colours {
            let stamps = loaded.files.iter().map(|old| Stamp::of(&old.path)).collect();
            *loaded = self.load((self.read)(), stamps);
        }
        let (files, complaint) = (loaded.files.clone(), loaded.complaint.take());
        drop(loaded);
        let mut report = Report { files, complaint, has_new_colours, ..Report::default() };
        if let Some(language) = self.language() {
            report.diagnostics.insert(document.uri.clone(), Vec::new());
            let errors = language.parse(document).1;
            errors.iter().take(MOST_ERRORS).for_each(|error| add_error(&mut report, document, error));
        }
        report
    }

    fn answer(&self, snapshot: &Snapshot, method: &str, params: Value) -> Option<Answer> {
        let answer = match method {
            "textDocument/completion" => Language::complete,
            "textDocument/semanticTokens/full" => Language::colours,
            "textDocument/foldingRange" => Language::folds,
            "textDocument/selectionRange" => Language::selections,
            _ => return None,
        };
        let document = snapshot.about(&params);
        Some(document.and_then(|document| self.language().map_or(Ok(Value::Null), |it| answer(&it, document, &params))))
    }
}

fn add_error(report: &mut Report, document: &Document, error: &Error) {
    let parts = error.diagnostic();
    let help = parts.helps().map(|help| format!("\nhelp: {help}"));
    let message: String = [error.message().to_owned()].into_iter().chain(help).collect();
    let related = parts.labels().map(|(span, text)| json!({ "location": document.location(span), "message": text }));
    let diagnostic =
        json!({ "severity": ERROR, "message": message, "relatedInformation": related.collect::<Vec<_>>() });
    let fixes =
        error.fixes().map(|fix| (fix.message().to_owned(), document.location(fix.span()), fix.text().to_owned()));
    report.add(&document.location(error.span()), diagnostic, fixes.collect());
}

impl Language {
    fn parse<'a>(&self, document: &'a Document) -> (Tree<'a>, Vec<Error>) {
        self.interpreter.parse_resilient(&document.text, self.options)
    }

    fn complete(&self, document: &Document, params: &Value) -> Answer {
        let offset = document.offset(read(&params["position"])?);
        let items = language::completions(&self.interpreter, &document.text, offset, self.options).into_iter().map(|it| {
            let kind = if it.is_keyword { completion::KEYWORD } else { completion::OPERATOR };
            json!({ "label": it.text, "kind": kind, "textEdit": text_edit(document.range(it.start..offset), it.text) })
        });
        Ok(items.collect())
    }

    fn colours(&self, document: &Document, _: &Value) -> Answer {
        Ok(colours::encode(document, language::colours(&self.interpreter, &self.parse(document).0)))
    }

    /// Editors keep one fold for a line. The innermost is the block that opens there.
    fn folds(&self, document: &Document, _: &Value) -> Answer {
        let mut by_line = BTreeMap::new();
        for fold in language::folds(&self.interpreter, &self.parse(document).0) {
            let range = document.range(fold.span);
            let own = (range.end.line, fold.is_comment);
            if range.start.line < range.end.line {
                by_line.entry(range.start.line).and_modify(|other| *other = own.min(*other)).or_insert(own);
            }
        }
        let fold = |(start, (end, is_comment))| match is_comment {
            true => json!({ "startLine": start, "endLine": end, "kind": "comment" }),
            false => json!({ "startLine": start, "endLine": end }),
        };
        Ok(by_line.into_iter().map(fold).collect())
    }

    fn selections(&self, document: &Document, params: &Value) -> Answer {
        let tree = self.parse(document).0;
        let selection = |position| {
            let mut spans = language::enclosing(&tree, document.offset(position));
            let whole = spans.pop().unwrap_or_default();
            let mut selection = json!({ "range": document.range(whole) });
            for span in spans.into_iter().take(MOST_SELECTIONS).rev() {
                selection = json!({ "range": document.range(span), "parent": selection });
            }
            selection
        };
        Ok(read::<Vec<Position>>(&params["positions"])?.into_iter().map(selection).collect())
    }
}
