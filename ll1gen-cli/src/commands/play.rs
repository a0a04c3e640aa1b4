//! `ll1gen play`: a page on which a grammar and an input are analysed as one types.

use crate::failure::{Failure, Outcome};
use crate::files::{EncodingArg, Origin};
use crate::play::includes::Includes;
use crate::play::menu::Entry;
use crate::play::server::Server;
use crate::play::worker::{self, Workers};
use crate::terminal;
use ll1gen::disk::Disk;
use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// It is fixed, so that a link from one machine works on another.
const USUAL_PORT: u16 = 8111;

const EXAMPLES: &str = "\
Examples:
  ll1gen play
  ll1gen play calc.toml --port 8080

It listens on 127.0.0.1 alone, reads SPEC and its includes once, and writes no file. Stop it with Ctrl-C.";

/// Serve a page that shows the errors, the tree, the sets and the table as you type a grammar and an input
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammar to begin with: a TOML spec, or a file that `import` reads
    spec: Option<PathBuf>,
    /// The port to listen on; 0 means any that is free [default: 8111, if that is free]
    #[arg(long, short, value_name = "N")]
    port: Option<u16>,
    /// Stop the work on a request after this long
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    time_limit: Duration,
    #[command(flatten)]
    files: EncodingArg,
    /// Do one job for a running server
    #[arg(long, hide = true)]
    worker: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (0.001..=3600.0).contains(seconds));
    seconds.map(Duration::from_secs_f64).ok_or("it must be a number from 0.001 to 3600")
}

pub fn run(args: &Args) -> Outcome {
    if args.worker {
        return worker::work().map_err(Failure::usage);
    }
    let (own, includes) = args.spec.as_deref().map(|path| read(path, args)).transpose()?.unzip();
    let workers = Workers::new(includes.unwrap_or_default(), args.time_limit)
        .map_err(|error| Failure::usage(format_args!("cannot find this program's own file: {error}")))?;
    let listener = listen(args.port)?;
    let address = listener.local_addr()?;
    terminal::print(format!("http://{address}/\n"))?;
    terminal::note("open this address in a browser; stop the server with Ctrl-C");
    Server::new(address.port(), own, workers).serve(&listener)
}

/// All that is ever read from the disk.
fn read(path: &Path, args: &Args) -> Outcome<(Entry, Includes)> {
    let origin = Origin::of(path);
    let source = origin.read(args.files.encoding).map_err(|unread| unread.report())?;
    let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    let includes = Includes::record(&source.text, &name, path.parent().unwrap_or(Path::new("")), &Disk);
    Ok((Entry::own(&name, &source.text), includes))
}

fn listen(port: Option<u16>) -> Outcome<TcpListener> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let wanted = port.unwrap_or(USUAL_PORT);
    let bound = match bind(wanted) {
        Err(error) if port.is_none() && error.kind() == ErrorKind::AddrInUse => {
            terminal::note(format_args!("port {USUAL_PORT} is in use, so links will name another"));
            bind(0)
        }
        bound => bound,
    };
    bound.map_err(|error| {
        Failure::usage(format_args!(
            "cannot listen on 127.0.0.1:{wanted}: {error}\n  = help: name another port, or any free one with `--port 0`"
        ))
    })
}
