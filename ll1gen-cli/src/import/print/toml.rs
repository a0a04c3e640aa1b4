//! Keys and strings in TOML, and literals in rules.

pub fn key(name: &str) -> String {
    if name.ends_with('\'') { string(name) } else { name.to_owned() }
}

pub fn string(text: &str) -> String {
    format!("\"{}\"", inside_string(text))
}

/// A regex reads best without a second round of escapes.
pub fn regex(text: &str) -> String {
    if text.contains('\'') { string(text) } else { format!("'{text}'") }
}

/// A literal of a rule, as it stands inside a string.
pub fn literal(text: &str) -> String {
    inside_string(&format!("'{}'", escaped(text, '\'')))
}

fn inside_string(text: &str) -> String {
    let visible = |c: char| if c.is_control() { format!("\\u{:04X}", u32::from(c)) } else { c.to_string() };
    escaped(text, '"').chars().map(visible).collect()
}

/// Applies the escapes that rule bodies and TOML have in common.
fn escaped(text: &str, quote: char) -> String {
    text.replace('\\', r"\\")
        .replace(quote, &format!("\\{quote}"))
        .replace('\n', r"\n")
        .replace('\r', r"\r")
        .replace('\t', r"\t")
}
