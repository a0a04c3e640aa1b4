//! The protocol's life cycle, the open documents, and the threads that do the work.

use super::checks::{Checks, Report, Ticket};
use super::document::{Document, Snapshot};
use super::protocol::{About, Answer, Change, ERROR, Location, Refusal, read};
use super::transport::{self, Malformed};
use super::{Service, uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};
use std::collections::{BTreeSet, VecDeque};
use std::io::{self, BufReader, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

/// How often files are looked at. Not every editor watches them for a server.
const POLL: Duration = Duration::from_millis(250);
/// A check that takes longer shows its first errors in the meantime, and code actions are answered without it.
const PATIENCE: Duration = Duration::from_millis(200);
const MOST_REQUESTS_AT_ONCE: usize = 16;
/// The stages recurse, and are used to the main thread's stack.
const STACK_SIZE: usize = 32 << 20;
const CRASHED: &str = "ll1gen has met a bug of its own; its log says where";

#[derive(PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    Abrupt,
}

enum Event {
    Received(Result<Message, Malformed>),
    InputEnded,
    Answered(RequestId, Answer),
    Checked { ticket: Ticket, report: Report, is_final: bool },
}

#[derive(PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

struct Server<W> {
    service: Arc<dyn Service>,
    out: W,
    events: Sender<Event>,
    phase: Phase,
    snapshot: Snapshot,
    checks: Checks,
    /// The URI of the document that was edited last.
    edited: String,
    /// Requests that have a thread, and those that wait for one.
    answering: usize,
    waiting: VecDeque<(Request, Snapshot)>,
    /// Requests for code actions that give a check a moment to finish, with when they came.
    parked: Vec<(Request, Instant)>,
    can_refresh_colours: bool,
    refreshes: i32,
}

/// Serves until the editor says `exit` or closes the input.
pub fn serve(
    service: impl Service + 'static,
    input: impl Read + Send + 'static,
    out: impl Write,
) -> io::Result<Ending> {
    let (events, inbox) = mpsc::channel();
    let received = events.clone();
    thread::spawn(move || {
        let mut input = BufReader::new(input);
        while let Some(message) = transport::read(&mut input) {
            _ = received.send(Event::Received(message));
        }
        _ = received.send(Event::InputEnded);
    });
    let server = Server {
        service: Arc::new(service),
        out,
        events,
        phase: Phase::Starting,
        snapshot: Snapshot::default(),
        checks: Checks::default(),
        edited: String::new(),
        answering: 0,
        waiting: VecDeque::new(),
        parked: Vec::new(),
        can_refresh_colours: false,
        refreshes: 0,
    };
    server.run(&inbox)
}

impl<W: Write> Server<W> {
    fn run(mut self, inbox: &Receiver<Event>) -> io::Result<Ending> {
        let (mut polled, mut is_ending) = (Instant::now(), false);
        while !is_ending || self.answering > 0 || !self.parked.is_empty() {
            // Edits that have piled up are checked once.
            for event in inbox.recv_timeout(POLL).into_iter().chain(inbox.try_iter()) {
                match event {
                    Event::Received(_) if is_ending => {}
                    Event::Received(Ok(Message::Notification(it))) if it.method == "exit" => is_ending = true,
                    Event::Received(Ok(Message::Notification(notification))) => self.notified(notification)?,
                    Event::Received(Ok(Message::Request(request))) => self.requested(request)?,
                    Event::Received(Ok(Message::Response(_))) => {}
                    Event::Received(Err(malformed)) => malformed.answer(&mut self.out)?,
                    Event::InputEnded => is_ending = true,
                    Event::Answered(id, answer) => {
                        self.answering -= 1;
                        self.respond(id, answer)?;
                    }
                    Event::Checked { ticket, report, is_final } => self.checked(ticket, report, is_final)?,
                }
                self.start_requests()?;
            }
            if polled.elapsed() >= POLL {
                self.checks.redo_where_files_have_changed();
                polled = Instant::now();
            }
            self.start_checks()?;
            self.answer_parked(PATIENCE)?;
        }
        Ok(if self.phase == Phase::ShutDown { Ending::AfterShutdown } else { Ending::Abrupt })
    }

    fn requested(&mut self, request: Request) -> io::Result<()> {
        let refuse = |code, why| Err(Refusal::new(code, why));
        let answer = match (&self.phase, request.method.as_str()) {
            (Phase::Starting, "initialize") => self.initialize(&request.params),
            (Phase::Starting, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` has to come first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "only `exit` can come after `shutdown`"),
            (Phase::Serving, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` can come only once"),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Serving, "textDocument/codeAction") => {
                self.parked.push((request, Instant::now()));
                return self.answer_parked(PATIENCE);
            }
            (Phase::Serving, _) => {
                self.waiting.push_back((request, self.snapshot.clone()));
                return Ok(());
            }
        };
        self.respond(request.id, answer)
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        read::<serde_json::Map<String, Value>>(params)?;
        let folders = params["workspaceFolders"].as_array().into_iter().flatten().map(|folder| &folder["uri"]);
        let uris: BTreeSet<&str> = folders.chain([&params["rootUri"]]).filter_map(Value::as_str).collect();
        self.snapshot.folders = uris.into_iter().filter_map(uri::to_path).collect();
        self.can_refresh_colours = params["capabilities"]["workspace"]["semanticTokens"]["refreshSupport"] == true;
        self.phase = Phase::Serving;
        let mut capabilities = self.service.capabilities();
        const WHOLE_TEXT: u8 = 1;
        capabilities["textDocumentSync"] = json!({ "openClose": true, "change": WHOLE_TEXT, "save": true });
        let about = json!({ "name": "ll1gen", "version": env!("CARGO_PKG_VERSION") });
        Ok(json!({ "capabilities": capabilities, "serverInfo": about }))
    }

    fn answer_parked(&mut self, patience: Duration) -> io::Result<()> {
        for (request, since) in std::mem::take(&mut self.parked) {
            let uri = request.params["textDocument"]["uri"].as_str().unwrap_or_default();
            if self.checks.is_pending(uri) && since.elapsed() < patience {
                self.parked.push((request, since));
            } else {
                self.respond(request.id, self.actions(&request.params))?;
            }
        }
        Ok(())
    }

    /// Those of the last check, since its diagnostics are the ones on screen.
    fn actions(&self, params: &Value) -> Answer {
        let at = Location { uri: self.snapshot.about(params)?.uri.clone(), range: read(&params["range"])? };
        let kinds: Option<Vec<String>> = read(&params["context"]["only"])?;
        Ok(json!(self.checks.actions(&at, kinds.as_deref())))
    }

    fn notified(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Serving {
            return Ok(());
        }
        if matches!(method.as_str(), "textDocument/didChange" | "textDocument/didOpen" | "textDocument/didClose") {
            // Their positions are about to lose their meaning.
            self.answer_parked(Duration::ZERO)?;
        }
        let outcome = match method.as_str() {
            "textDocument/didOpen" => self.open(&params),
            "textDocument/didChange" => self.change(&params),
            "textDocument/didClose" => match read::<About>(&params) {
                Ok(about) => return self.close(&about.text_document.uri),
                Err(refusal) => Err(refusal),
            },
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                // A spec may have begun to include another.
                self.snapshot.generation += 1;
                self.checks.redo_all_but(params["textDocument"]["uri"].as_str());
                Ok(())
            }
            _ => Ok(()),
        };
        let Err(Refusal { why, .. }) = outcome else { return Ok(()) };
        self.notify("window/logMessage", json!({ "type": ERROR, "message": format!("{method}: {why}") }))
    }

    fn open(&mut self, params: &Value) -> Answer<()> {
        let about = read::<About>(params)?.text_document;
        self.store(Document::new(about.uri, about.version, read(&params["textDocument"]["text"])?));
        self.snapshot.generation += 1;
        Ok(())
    }

    fn change(&mut self, params: &Value) -> Answer<()> {
        let (old, version) = (self.snapshot.about(params)?, read::<About>(params)?.text_document.version);
        let mut document = Document::new(old.uri.clone(), version, old.text.clone());
        for change in read::<Vec<Change>>(&params["contentChanges"])? {
            document = document.changed(version, change);
        }
        self.store(document);
        Ok(())
    }

    fn store(&mut self, document: Document) {
        self.checks.redo(&document.uri, document.identity.as_deref());
        self.edited.clone_from(&document.uri);
        self.snapshot.documents.insert(document.uri.clone(), Arc::new(document));
    }

    fn close(&mut self, uri: &str) -> io::Result<()> {
        let Some(document) = self.snapshot.documents.remove(uri) else { return Ok(()) };
        self.checks.redo(uri, document.identity.as_deref());
        let files = self.checks.close(uri);
        self.publish(files)
    }

    fn start_requests(&mut self) -> io::Result<()> {
        while self.answering < MOST_REQUESTS_AT_ONCE
            && let Some((Request { id, method, params }, snapshot)) = self.waiting.pop_front()
        {
            let (service, events) = (self.service.clone(), self.events.clone());
            self.answering += 1;
            spawn(move || {
                let answer = match catch_unwind(AssertUnwindSafe(|| service.answer(&snapshot, &method, params))) {
                    Ok(Some(answer)) => answer,
                    Ok(None) => Err(Refusal::new(ErrorCode::MethodNotFound, format!("there is no method `{method}`"))),
                    Err(_) => Err(Refusal::new(ErrorCode::InternalError, CRASHED)),
                };
                _ = events.send(Event::Answered(id, answer));
            })?;
        }
        Ok(())
    }

    fn start_checks(&mut self) -> io::Result<()> {
        while let Some((uri, ticket)) = self.checks.start(&self.edited) {
            let (service, events, snapshot) = (self.service.clone(), self.events.clone(), self.snapshot.clone());
            spawn(move || {
                let early = |report| {
                    let events = events.clone();
                    _ = spawn(move || {
                        thread::sleep(PATIENCE);
                        _ = events.send(Event::Checked { ticket, report, is_final: false });
                    });
                };
                let report =
                    catch_unwind(AssertUnwindSafe(|| service.check(&snapshot, &snapshot.documents[&uri], &early)));
                let report = report.unwrap_or_else(|_| {
                    let mut report = Report::default();
                    let start = snapshot.documents[&uri].location(0..0);
                    report.add(&start, json!({ "severity": ERROR, "message": CRASHED }), Vec::new());
                    report
                });
                _ = events.send(Event::Checked { ticket, report, is_final: true });
            })?;
        }
        Ok(())
    }

    fn checked(&mut self, ticket: Ticket, mut report: Report, is_final: bool) -> io::Result<()> {
        let (complaint, has_new_colours) = (report.complaint.take(), report.has_new_colours);
        let files = self.checks.accept(ticket, report, is_final);
        if self.phase != Phase::Serving {
            return Ok(());
        }
        if let Some(message) = complaint {
            self.notify("window/showMessage", json!({ "type": ERROR, "message": message }))?;
        }
        if has_new_colours && self.can_refresh_colours {
            self.refreshes += 1;
            let refresh = Request::new(self.refreshes.into(), "workspace/semanticTokens/refresh".to_owned(), ());
            Message::from(refresh).write(&mut self.out)?;
        }
        self.publish(files)
    }

    fn publish(&mut self, files: BTreeSet<String>) -> io::Result<()> {
        for uri in files {
            let mut params = json!({ "uri": uri, "diagnostics": self.checks.diagnostics(&uri) });
            if let Some(version) = self.snapshot.documents.get(&uri).and_then(|document| document.version) {
                params["version"] = json!(version);
            }
            self.notify("textDocument/publishDiagnostics", params)?;
        }
        Ok(())
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        Message::from(Notification { method: method.to_owned(), params }).write(&mut self.out)
    }

    fn respond(&mut self, id: RequestId, answer: Answer) -> io::Result<()> {
        let response = match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, why }) => Response::new_err(id, code as i32, why),
        };
        Message::from(response).write(&mut self.out)
    }
}

fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(STACK_SIZE).spawn(work).map(drop)
}
