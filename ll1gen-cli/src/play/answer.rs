//! Works out what the page asks for. Nothing here does I/O.

use super::includes::Includes;
use super::problems::{self, Problem};
use super::request::{Request, Task};
use super::syntax::{self, Drawing};
use super::units::Units;
use crate::import;
use crate::method::input::Input;
use crate::method::trace::Machine;
use crate::method::{Form, Method};
use crate::report::player::{self, Recording};
use crate::report::{self, Report};
use crate::terminal::visible;
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::interpreter::Interpreter;
use ll1gen::runtime::Options;
use ll1gen::runtime::language::Start;
use ll1gen::sources::Sources;
use ll1gen::{Backends, emit, pipeline};
use maud::html;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;

/// The text of the reply, or why there is none.
pub type Reply = Result<String, String>;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Answer {
    is_imported: bool,
    grammar_problems: Vec<Problem>,
    input_problems: Vec<Problem>,
    /// In HTML. `None` if there is no grammar to show, and then all below is empty too.
    verdict: Option<String>,
    /// The report's, in HTML, by their ids.
    sections: Option<BTreeMap<&'static str, String>>,
    starts: Vec<String>,
    /// `None` if the grammar gives no parser.
    tree: Option<Drawing>,
    /// `None` if it gives not even a lexer.
    recording: Option<Recording>,
}

pub fn reply(task: Task, request: &Request, includes: &Includes) -> Reply {
    let mut diagnostics = Diagnostics::default();
    let (sources, notes) = read(request, includes, &mut diagnostics);
    let made = match task {
        Task::Analyze => {
            let answer = analyze(request, &sources, notes, &mut diagnostics);
            Ok(serde_json::to_string(&answer).expect("its keys are strings"))
        }
        Task::Spec => notes.map(|_| sources.root().text.clone()),
        Task::Rust => notes.and_then(|_| {
            let settings = emit::Settings { backends: Backends::BOTH, serde: false, jobs: ll1gen::jobs() };
            emit::emit(&pipeline::compile(&sources, &mut diagnostics)?, settings, &mut diagnostics)
        }),
    };
    made.map_err(|Failed| diagnostics.render(&sources, false))
}

/// The spec, and the notes on how it was imported.
fn read(
    request: &Request,
    includes: &Includes,
    diagnostics: &mut Diagnostics,
) -> (Sources, Result<Vec<String>, Failed>) {
    let name = if request.name.is_empty() { "grammar".to_owned() } else { visible(&request.name) };
    match is_pasted_spec(&request.grammar) {
        true => (includes.load(&request.grammar, &name), Ok(Vec::new())),
        false => import::as_sources(&request.grammar, &name, diagnostics),
    }
}

/// It goes by the text alone, since one may paste any notation over a spec.
fn is_pasted_spec(text: &str) -> bool {
    import::is_spec(text, Path::new(""))
}

fn analyze(
    request: &Request,
    sources: &Sources,
    notes: Result<Vec<String>, Failed>,
    diagnostics: &mut Diagnostics,
) -> Answer {
    let mut answer = Answer { is_imported: !is_pasted_spec(&request.grammar), ..Answer::default() };
    let wanted = request.form.into();
    let method = if notes.is_ok() { Method::read(sources, wanted, diagnostics) } else { Err(Failed) };
    let mut notes = notes.unwrap_or_default();
    if let Ok(method) = &method {
        let report = Report { sources, method, diagnostics, marks_synch: request.recover };
        answer.verdict = Some(report::verdict(method).into_string());
        answer.sections = (!request.has_sections).then(|| sections(&report));
        answer.starts = method.grammar.starts.iter().map(|&start| method.grammar.rules[start].name.clone()).collect();
        if method.form != wanted {
            notes.push("rewriting failed, so the sets and the table are those of the grammar as written".to_owned());
        }
        let interpreter = interpreter(sources, wanted, diagnostics);
        parse(request, sources, method, interpreter.as_ref(), &mut answer);
    }
    if !sources.origins.is_empty() && diagnostics.check().is_err() {
        notes.push("any help is about the spec that this text becomes; Download spec gives that".to_owned());
    }
    answer.grammar_problems = problems::of_grammar(&request.grammar, sources, diagnostics);
    answer.grammar_problems.extend(notes.iter().map(|note| Problem::note(note)));
    answer
}

fn sections(report: &Report) -> BTreeMap<&'static str, String> {
    let sections = report::sections(report, true).into_iter();
    sections.map(|section| (section.id, html! { h2 { (section.title) } (section.body) }.into_string())).collect()
}

/// The real parser, checked as `ll1gen check` does. A table in another form may have conflicts that it has not.
fn interpreter(sources: &Sources, form: Form, diagnostics: &mut Diagnostics) -> Option<Interpreter> {
    let has_errors = diagnostics.check().is_err();
    if has_errors && form == Form::Rewritten {
        return None;
    }
    let mut found = Diagnostics::default();
    let interpreter = pipeline::compile(sources, &mut found).ok().map(Interpreter::new);
    if let Some(interpreter) = &interpreter {
        emit::check_names(interpreter.grammar(), &mut found);
        interpreter.check_examples(&mut found);
    }
    // Otherwise the same conflicts would be told twice, in other words.
    if interpreter.is_some() || !has_errors {
        let known: Vec<_> = diagnostics.sorted().into_iter().cloned().collect();
        found.sorted().into_iter().filter(|it| !known.contains(it)).for_each(|it| diagnostics.push(it.clone()));
    }
    interpreter
}

fn parse(request: &Request, sources: &Sources, method: &Method, interpreter: Option<&Interpreter>, into: &mut Answer) {
    let start = method.grammar.start_named(&request.start).unwrap_or(0);
    let options = Options::new().start(Start::from_index(start));
    let input = match interpreter {
        Some(interpreter) => Ok(Input::parsed(interpreter, &request.input, options)),
        None => Input::read(sources, &method.grammar, &request.input, options),
    };
    let Ok(input) = input else { return };
    into.recording = Some(player::recording(Machine::new(method, &input, start).recovering(request.recover)));
    if let Some(interpreter) = interpreter {
        let (tree, errors) = interpreter.parse_resilient(input.text, options);
        let units = Units::of(input.text);
        into.tree = Some(syntax::drawing(interpreter.grammar(), &tree, &units));
        into.input_problems = problems::of_input(input.text, &units, &errors);
    }
}
