//! Tells what a text is written in.

use super::{Report, read};
use ll1gen::spec::keys::SPEC;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// BNF or EBNF, as books and standards print it
    Bnf,
    /// The ABNF of RFCs
    Abnf,
    /// ANTLR 4
    Antlr,
    /// The PEGs of the pest crate
    Pest,
    /// yacc or Bison
    Yacc,
}

impl Notation {
    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "bnf" | "ebnf" => Self::Bnf,
            "abnf" => Self::Abnf,
            "g4" | "antlr" | "antlr4" => Self::Antlr,
            "pest" => Self::Pest,
            "y" | "yy" | "ypp" | "yacc" | "bison" => Self::Yacc,
            _ => return None,
        })
    }

    /// People call any notation BNF, so that extension leaves the question to the text.
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        Self::of_extension(path.extension()?.to_str()?).filter(|&notation| notation != Self::Bnf)
    }

    pub(super) fn of_text(text: &str, report: &mut Report) -> Self {
        let (notation, name) = match () {
            () if read::antlr::is_likely(text) => (Self::Antlr, "ANTLR"),
            () if read::yacc::is_likely(text) => (Self::Yacc, "yacc"),
            () if read::pest::is_likely(text) => (Self::Pest, "pest"),
            () if read::abnf::is_likely(text) => (Self::Abnf, "ABNF"),
            () => return Self::Bnf,
        };
        report.notation = Some(format!("read as {name}; `import --from` names another notation"));
        notation
    }
}

/// Whether the extension is that of a grammar in some notation.
pub fn is_named_as_grammar(path: &Path) -> bool {
    path.extension().and_then(|extension| Notation::of_extension(extension.to_str()?)).is_some()
}

/// Whether `text` is meant as a spec, however wrong.
pub fn is_spec(text: &str, path: &Path) -> bool {
    if is_named_as_grammar(path) {
        return false;
    } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        return true;
    }
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    // Rules whose header was forgotten would each pass for one long literal.
    let is_all_strings = lines.clone().all(is_string_entry);
    is_all_strings || lines.next().is_some_and(opens_section) || lines.any(|line| line == "[rules]")
}

/// As `[rules]`, `[[examples]]`, `rules.sum = ...` or `rules = { sum = ... }`.
fn opens_section(line: &str) -> bool {
    let key = line.trim_start_matches(['[', ' ', '"', '\'']);
    let rest = key.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_section = SPEC.keys.contains(&&key[..key.len() - rest.len()]);
    let rest = rest.trim_start_matches([' ', '"', '\'']);
    let is_inline = rest.strip_prefix('=').is_some_and(|value| value.trim().starts_with('{') && value.contains('='));
    let is_header = line.starts_with('[') && rest.len() < key.len() && matches!(rest, "]" | "]]");
    is_header || is_section && (line.starts_with('[') || rest.starts_with('.') || is_inline)
}

fn is_string_entry(line: &str) -> bool {
    let value = line.split_once('=').map_or("", |(_, value)| value.trim());
    value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).is_some_and(|inside| !inside.contains('"'))
}
