//! Standard output and standard error: colour, and text that is safe to show.

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use ll1gen::runtime::errors::words::printable;
use std::fmt::{self, Display};
use std::io::{self, BufWriter, Write};

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();
pub const BAD: Style = AnsiColor::BrightRed.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default();
pub const ACCENT: Style = AnsiColor::Cyan.on_default();

/// Applies styles, or leaves them out.
#[derive(Clone, Copy)]
pub struct Palette {
    pub colour: bool,
}

impl Palette {
    pub fn of_stderr() -> Self {
        Palette { colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never }
    }

    pub fn paint(self, style: Style, text: impl Display) -> impl Display {
        let style = if self.colour { style } else { Style::new() };
        fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
    }
}

/// Buffered standard output. Flush it, or a failure to write goes unnoticed.
pub struct Stdout {
    stream: BufWriter<Box<dyn Write>>,
    pub palette: Palette,
}

impl Stdout {
    pub fn lock() -> Self {
        let stdout = io::stdout().lock();
        let colour = AutoStream::choice(&stdout) != ColorChoice::Never;
        // Without colour the bytes go out untouched: a stream that strips escapes would alter data too.
        let stream: Box<dyn Write> = if colour { Box::new(AutoStream::auto(stdout)) } else { Box::new(stdout) };
        Stdout { stream: BufWriter::with_capacity(1 << 16, stream), palette: Palette { colour } }
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

/// Writes all of a command's result to standard output.
pub fn print(result: impl AsRef<[u8]>) -> io::Result<()> {
    let mut out = Stdout::lock();
    out.write_all(result.as_ref())?;
    out.flush()
}

/// Writes to standard error, in colour where a plain report begins with `error:`.
pub fn report(text: &str) {
    let mut stderr = AutoStream::auto(io::stderr().lock());
    // If this fails there is nowhere left to say so.
    let _ = match text.strip_prefix("error:") {
        Some(rest) => write!(stderr, "{BAD}error{BAD:#}:{rest}"),
        None => stderr.write_all(text.as_bytes()),
    };
}

pub fn error(message: impl Display) {
    report(&format!("error: {message}\n"));
}

pub fn note(message: impl Display) {
    report(&format!("{BOLD}note{BOLD:#}: {message}\n"));
}

/// `text` with an escape for each character that a terminal would act on or hide.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if matches!(c, ' '..='~') { shown.push(c) } else { shown += &printable(c) }
    }
    shown
}

/// `text` between double quotes, [`visible`] and unambiguous.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", visible(&text.replace('\\', "\\\\").replace('"', "\\\"")))
}

/// "1 rule", "2 rules".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
