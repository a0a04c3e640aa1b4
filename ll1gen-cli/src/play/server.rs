//! Decides who is answered, and with what.

use super::http::{Connection, Head, Response, Status};
use super::menu::{self, Entry};
use super::page;
use super::request::Task;
use super::worker::{MOST_REPLY_BYTES, Stop, Workers};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

/// Further connections wait their turn, so this bounds the workers too.
const MOST_CONNECTIONS: usize = 16;
const HTTP_PORT: u16 = 80;

pub struct Server {
    /// The ways to name this server. A site that points a name of its own at 127.0.0.1 has none of them.
    hosts: Vec<String>,
    page: String,
    workers: Workers,
}

impl Server {
    pub fn new(port: u16, own: Option<Entry>, workers: Workers) -> Self {
        let names = ["127.0.0.1", "localhost"];
        let mut hosts = names.map(|name| format!("{name}:{port}")).to_vec();
        if port == HTTP_PORT {
            hosts.extend(names.map(str::to_owned));
        }
        let menu: Vec<Entry> = own.into_iter().chain(menu::shipped()).collect();
        Server { hosts, page: page::html(&menu), workers }
    }

    pub fn serve(&self, listener: &TcpListener) -> ! {
        thread::scope(|scope| {
            for _ in 1..MOST_CONNECTIONS {
                scope.spawn(|| self.take_turns(listener));
            }
            self.take_turns(listener)
        })
    }

    fn take_turns(&self, listener: &TcpListener) -> ! {
        loop {
            let Ok((stream, _)) = listener.accept() else {
                // The system is short of something, which may pass.
                thread::sleep(Duration::from_millis(100));
                continue;
            };
            let mut connection = Connection::new(stream);
            if connection.is_used() {
                let response = self.response(&mut connection).unwrap_or_else(|refusal| refusal);
                // A client that has gone needs no response.
                _ = connection.respond(response);
            }
        }
    }

    fn response(&self, connection: &mut Connection) -> Result<Response, Response> {
        let head = connection.head()?;
        self.check_sender(&head)?;
        let (media_type, body) = match (head.method.as_str(), head.path.as_str()) {
            ("GET", "/") => ("text/html", self.page.clone()),
            ("GET", "/play.css") => ("text/css", page::STYLES.concat()),
            ("GET", "/play.js") => ("text/javascript", page::SCRIPTS.concat()),
            ("POST", "/analyze") => ("application/json", self.work(Task::Analyze, &head, connection)?),
            ("POST", "/spec") => ("text/plain", self.work(Task::Spec, &head, connection)?),
            ("POST", "/rust") => ("text/plain", self.work(Task::Rust, &head, connection)?),
            _ => return Err(Response::text(Status::NotFound, "The playground has one page, at /.")),
        };
        Ok(Response { status: Status::Ok, media_type, body })
    }

    fn check_sender(&self, head: &Head) -> Result<(), Response> {
        let refuse = |why: &str| Err(Response::text(Status::Forbidden, format!("{why} http://{}/.", self.hosts[0])));
        let host = match head.values("Host")[..] {
            [host] if self.hosts.iter().any(|own| own.eq_ignore_ascii_case(host)) => host,
            _ => return refuse("The Host is foreign: the playground answers only at"),
        };
        if !head.values("Origin").iter().all(|origin| origin.eq_ignore_ascii_case(&format!("http://{host}"))) {
            return refuse("The Origin is foreign: the playground answers only its own page,");
        }
        Ok(())
    }

    fn work(&self, task: Task, head: &Head, connection: &mut Connection) -> Result<String, Response> {
        let body = connection.body(head)?;
        // No form on another site can send this type, whatever a browser says of its origin.
        if !head.values("Content-Type").iter().any(|value| value.starts_with("application/json")) {
            return Err(Response::text(Status::UnsupportedMediaType, "The request must be application/json."));
        }
        let request = serde_json::from_slice(&body)
            .map_err(|error| Response::text(Status::BadRequest, format!("The request is wrong: {error}.")))?;
        let reply = self.workers.run(task, request, || connection.is_open()).map_err(explain)?;
        reply.map_err(|errors| Response::text(Status::UnprocessableContent, errors))
    }
}

fn explain(stop: Stop) -> Response {
    match stop {
        Stop::OutOfTime(limit) => Response::text(
            Status::ServiceUnavailable,
            format!("The work was stopped after {} s. `--time-limit` allows more.", limit.as_secs_f64()),
        ),
        Stop::TooLarge => Response::text(
            Status::ServiceUnavailable,
            format!("The result has more than {} MiB, which is too much for the page.", MOST_REPLY_BYTES >> 20),
        ),
        Stop::Unwanted => Response::text(Status::BadRequest, "The connection was closed, so the work was stopped."),
        Stop::Broken(error) => Response::text(Status::InternalServerError, format!("The worker failed: {error}.")),
    }
}
