//! As much of HTTP/1.1 as the page needs: one request to a connection, within limits of size and time.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MOST_HEAD_BYTES: usize = 64 << 10;
const MOST_HEADERS: usize = 100;
/// With every byte escaped, an address that carries this much is still one that browsers take.
pub const MOST_BODY_BYTES: usize = 512 << 10;
/// For a request to arrive, and again for its response to leave.
const TRANSFER_TIME: Duration = Duration::from_secs(10);
const LINGER_TIME: Duration = Duration::from_secs(1);

/// The browser itself holds the page to its promises.
const FIXED_HEADERS: &str = "\
    Connection: close\r\n\
    Cache-Control: no-store\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
    img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

#[derive(Clone, Copy)]
pub enum Status {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    RequestTimeout = 408,
    LengthRequired = 411,
    ContentTooLarge = 413,
    UnsupportedMediaType = 415,
    UnprocessableContent = 422,
    HeadersTooLarge = 431,
    InternalServerError = 500,
    ServiceUnavailable = 503,
}

pub struct Response {
    pub status: Status,
    pub media_type: &'static str,
    pub body: String,
}

impl Response {
    pub fn text(status: Status, body: impl Into<String>) -> Self {
        Response { status, media_type: "text/plain", body: body.into() }
    }
}

pub struct Head {
    pub method: String,
    /// Without the query.
    pub path: String,
    headers: Vec<(String, String)>,
}

impl Head {
    /// The value of each header of this name.
    pub fn values(&self, name: &str) -> Vec<&str> {
        self.headers.iter().filter(|header| header.0.eq_ignore_ascii_case(name)).map(|it| it.1.as_str()).collect()
    }

    /// The head that `bytes` begin with and its length, if they hold all of it.
    fn parse(bytes: &[u8]) -> Result<Option<(Self, usize)>, httparse::Error> {
        let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        let httparse::Status::Complete(length) = request.parse(bytes)? else { return Ok(None) };
        let owned = |header: &httparse::Header| (header.name.into(), String::from_utf8_lossy(header.value).into());
        let head = Head {
            method: request.method.unwrap_or_default().to_owned(),
            path: request.path.and_then(|target| target.split('?').next()).unwrap_or_default().to_owned(),
            headers: request.headers.iter().map(owned).collect(),
        };
        Ok(Some((head, length)))
    }
}

pub struct Connection {
    stream: TcpStream,
    deadline: Instant,
    /// What has arrived and is not yet used.
    received: Vec<u8>,
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        Connection { stream, deadline: Instant::now() + TRANSFER_TIME, received: Vec::new() }
    }

    /// Whether a request begins. Browsers open connections that they never use.
    pub fn is_used(&mut self) -> bool {
        self.receive().is_ok()
    }

    pub fn head(&mut self) -> Result<Head, Response> {
        loop {
            let parsed = Head::parse(&self.received)
                .map_err(|error| Response::text(Status::BadRequest, format!("This is not HTTP/1.1: {error}.")))?;
            if let Some((head, length)) = parsed {
                self.received.drain(..length);
                return Ok(head);
            }
            if self.received.len() > MOST_HEAD_BYTES {
                let why = format!("The headers may have at most {} KiB.", MOST_HEAD_BYTES >> 10);
                return Err(Response::text(Status::HeadersTooLarge, why));
            }
            self.receive().map_err(unfinished)?;
        }
    }

    pub fn body(&mut self, head: &Head) -> Result<Vec<u8>, Response> {
        let length = match head.values("Content-Length")[..] {
            [length] if head.values("Transfer-Encoding").is_empty() => length.parse::<usize>().ok(),
            _ => None,
        };
        let length =
            length.ok_or_else(|| Response::text(Status::LengthRequired, "The request needs one Content-Length."))?;
        if length > MOST_BODY_BYTES {
            let why = format!("The grammar and the input may together have at most {} KiB.", MOST_BODY_BYTES >> 10);
            return Err(Response::text(Status::ContentTooLarge, why));
        }
        while self.received.len() < length {
            self.receive().map_err(unfinished)?;
        }
        Ok(self.received.drain(..length).collect())
    }

    /// Whether the other side still waits. The page hangs up on a request when a key makes it stale.
    pub fn is_open(&self) -> bool {
        let peeked = self.stream.set_nonblocking(true).and_then(|()| self.stream.peek(&mut [0]));
        let is_open = peeked.map_or_else(|error| error.kind() == ErrorKind::WouldBlock, |count| count > 0);
        self.stream.set_nonblocking(false).is_ok() && is_open
    }

    pub fn respond(mut self, Response { status, media_type, body }: Response) -> io::Result<()> {
        let (code, length) = (status as u16, body.len());
        let message = format!(
            "HTTP/1.1 {code} \r\n{FIXED_HEADERS}Content-Type: {media_type}; charset=utf-8\r\n\
             Content-Length: {length}\r\n\r\n{body}"
        );
        self.deadline = Instant::now() + TRANSFER_TIME;
        for piece in message.as_bytes().chunks(1 << 16) {
            self.stream.set_write_timeout(Some(self.time_left()?))?;
            self.stream.write_all(piece)?;
        }
        // To close on bytes that are unread would reset the connection, and lose a refusal on its way.
        self.stream.shutdown(Shutdown::Write)?;
        self.deadline = Instant::now() + LINGER_TIME;
        while self.receive().is_ok() {
            self.received.clear();
        }
        Ok(())
    }

    /// Adds at least one byte to `received`.
    fn receive(&mut self) -> io::Result<()> {
        let mut buffer = [0; 1 << 14];
        self.stream.set_read_timeout(Some(self.time_left()?))?;
        let count = self.stream.read(&mut buffer)?;
        self.received.extend(&buffer[..count]);
        if count == 0 { Err(ErrorKind::UnexpectedEof.into()) } else { Ok(()) }
    }

    fn time_left(&self) -> io::Result<Duration> {
        self.deadline.checked_duration_since(Instant::now()).ok_or_else(|| ErrorKind::TimedOut.into())
    }
}

fn unfinished(error: io::Error) -> Response {
    match error.kind() {
        ErrorKind::TimedOut | ErrorKind::WouldBlock => Response::text(
            Status::RequestTimeout,
            format!("The request must arrive within {} seconds.", TRANSFER_TIME.as_secs()),
        ),
        _ => Response::text(Status::BadRequest, "The request ends too soon."),
    }
}
