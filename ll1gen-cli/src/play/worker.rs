//! Does each job in a process of its own. A thread could not be stopped, and its crash could end the server.
//!
//! The job is one line of JSON on the worker's standard input, which then stays open while the reply is wanted.

use super::answer::{self, Reply};
use super::includes::Includes;
use super::request::{Request, Task};
use serde::{Deserialize, Serialize};
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{self, Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

/// A browser would choke on more.
pub const MOST_REPLY_BYTES: usize = 64 << 20;
/// How often to ask whether a reply is still wanted.
const PATIENCE: Duration = Duration::from_millis(25);
/// Tries within tries recurse, and some systems give the main thread little.
const STACK_SIZE: usize = 64 << 20;

#[derive(Serialize, Deserialize)]
struct Job {
    task: Task,
    request: Request,
    includes: Includes,
}

/// Why a job has no reply.
pub enum Stop {
    OutOfTime(Duration),
    TooLarge,
    Unwanted,
    /// The worker did not start, or it crashed.
    Broken(io::Error),
}

pub struct Workers {
    program: PathBuf,
    /// Those of the spec on the command line.
    includes: Includes,
    time_limit: Duration,
}

impl Workers {
    pub fn new(includes: Includes, time_limit: Duration) -> io::Result<Self> {
        Ok(Workers { program: env::current_exe()?, includes, time_limit })
    }

    /// The worker is gone when this returns.
    pub(super) fn run(&self, task: Task, request: Request, is_wanted: impl Fn() -> bool) -> Result<Reply, Stop> {
        let includes = if request.is_own { self.includes.clone() } else { Includes::default() };
        let job = serde_json::to_string(&Job { task, request, includes }).expect("its keys are strings") + "\n";
        let mut command = Command::new(&self.program);
        command.args(["play", "--worker"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(Stop::Broken)?;
        let (sender, receiver) = mpsc::channel();
        let (mut stdin, stdout) = (child.stdin.take().expect("it is piped"), child.stdout.take().expect("it is piped"));
        // The pipes block, so another thread waits on them. It ends with the worker.
        thread::spawn(move || {
            let mut output = Vec::new();
            let read = (stdin.write_all(job.as_bytes()))
                .and_then(|()| stdout.take(MOST_REPLY_BYTES as u64).read_to_end(&mut output));
            _ = sender.send(read.map(|_| output));
        });
        let deadline = Instant::now() + self.time_limit;
        let output = loop {
            match receiver.recv_timeout(PATIENCE.min(self.time_limit)) {
                Ok(output) => break output.map_err(Stop::Broken),
                Err(RecvTimeoutError::Disconnected) => unreachable!("the thread always sends"),
                Err(_) if Instant::now() >= deadline => break Err(Stop::OutOfTime(self.time_limit)),
                Err(_) if !is_wanted() => break Err(Stop::Unwanted),
                Err(RecvTimeoutError::Timeout) => {}
            }
        };
        end(&mut child);
        match output? {
            output if output.len() == MOST_REPLY_BYTES => Err(Stop::TooLarge),
            output => serde_json::from_slice(&output)
                .map_err(|_| Stop::Broken(io::Error::other("it ended without a reply; see the server's terminal"))),
        }
    }
}

fn end(child: &mut Child) {
    // Either fails only if the process has gone already.
    _ = child.kill();
    _ = child.wait();
}

/// The worker's side.
pub fn work() -> io::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let Job { task, request, includes } = serde_json::from_str(&line)?;
    // If the server itself is killed, nobody is left to keep the time limit.
    thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1);
    });
    let working = thread::Builder::new().stack_size(STACK_SIZE).spawn(move || answer::reply(task, &request, &includes));
    let reply = working?.join().map_err(|_| io::Error::other("the playground's worker has crashed"))?;
    let mut stdout = io::stdout().lock();
    stdout.write_all(&serde_json::to_vec(&reply)?)?;
    stdout.flush()
}
