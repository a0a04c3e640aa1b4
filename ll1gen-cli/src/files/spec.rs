//! Reads the spec that a command names, and shows what the stages say about it.

use super::encoding::EncodingArg;
use super::source::{Origin, Source};
use crate::failure::Outcome;
use crate::terminal::{self, Palette, visible};
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::spec::encoding::normalize;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct SpecArgs {
    /// The grammar, a TOML file
    #[arg(value_name = "SPEC")]
    pub path: PathBuf,
    #[command(flatten)]
    pub files: EncodingArg,
}

impl SpecArgs {
    /// The spec's text, as the stages take it.
    pub fn read(&self) -> Outcome<Source> {
        let origin = Origin::of(&self.path);
        let bytes = origin.bytes().map_err(|unread| unread.report())?;
        // `--encoding` may be meant for the inputs alone. No spec holds a zero, so that is a sign of UTF-16.
        let is_utf8 = std::str::from_utf8(&bytes).is_ok_and(|text| !text.contains('\0'));
        let source = origin.decode(bytes, self.files.encoding.filter(|_| !is_utf8));
        let source = source.map_err(|unread| unread.report())?;
        Ok(Source { text: normalize(&source.text), ..source })
    }

    /// Reads the spec, runs `stages` on it, and shows their errors and warnings.
    pub fn run<T>(&self, stages: impl FnOnce(&str, &mut Diagnostics) -> Result<T, Failed>) -> Outcome<T> {
        let spec = self.read()?;
        let mut diagnostics = Diagnostics::default();
        let result = stages(&spec.text, &mut diagnostics);
        spec.show(&diagnostics);
        Ok(result.inspect_err(|_| self.doubt_file())?)
    }

    /// To follow errors in the spec, which may all come from naming the wrong file.
    pub fn doubt_file(&self) {
        if self.path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("toml")) {
            terminal::note("the first argument is the spec, a TOML file; `ll1gen import` makes one from BNF or EBNF");
        }
    }
}

impl Source {
    /// Shows diagnostics whose spans are in this text.
    pub fn show(&self, diagnostics: &Diagnostics) {
        terminal::report(&diagnostics.render(&self.text, &visible(&self.name), Palette::of_stderr().colour));
        if diagnostics.check().is_err() {
            self.suggest_encoding();
        }
    }
}
