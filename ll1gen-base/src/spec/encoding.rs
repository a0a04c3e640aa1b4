//! Turns a file's bytes into text, however an editor saved them.

use std::fmt;

/// Bytes that are neither UTF-8 nor UTF-16.
#[derive(Debug)]
pub struct Undecodable {
    cause: String,
    pub line: usize,
    pub column: usize,
}

impl Undecodable {
    /// The fault comes straight after `before`.
    pub fn after(before: &str, cause: String) -> Self {
        let last_line = before.trim_start_matches('\u{feff}').rsplit('\n').next().unwrap_or("");
        Undecodable { cause, line: before.matches('\n').count() + 1, column: last_line.chars().count() + 1 }
    }

    /// A report in the form of other diagnostics.
    pub fn render(&self, file_name: &str, help: &str) -> String {
        format!("error: {self}\n --> {file_name}:{}:{}\n  = help: {help}\n", self.line, self.column)
    }
}

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

/// Reads UTF-8, or UTF-16 that starts with a byte-order mark. UTF-8 is returned
/// as it is, mark and all, so that offsets are those of the file.
pub fn decode(bytes: Vec<u8>) -> Result<String, Undecodable> {
    match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(Undecodable::after("", "the file is UTF-32, not UTF-8".into()))
        }
        [0xff, 0xfe, units @ ..] => decode_utf16(units, u16::from_le_bytes),
        [0xfe, 0xff, units @ ..] => decode_utf16(units, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (valid, invalid) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let cause = format!("the file is not UTF-8: byte {:#04X} cannot stand here", invalid[0]);
            Undecodable::after(&String::from_utf8_lossy(valid), cause)
        }),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let broken =
        |before: &str| Undecodable::after(before, "the file is broken UTF-16: half of a character is missing".into());
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| broken(&text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(broken(&text)) }
}
