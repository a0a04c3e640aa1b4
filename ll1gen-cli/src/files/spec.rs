//! Reads the spec that a command names, and shows what the stages say about it.

use super::encoding::EncodingArg;
use super::source::{self, Origin};
use crate::failure::Outcome;
use crate::import;
use crate::terminal::{self, Palette, visible};
use ll1gen::diagnostic::{Diagnostics, Failed};
use ll1gen::disk::Disk;
use ll1gen::sources::Sources;
use ll1gen::spec;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct SpecArgs {
    /// The grammar: a TOML spec, or a file that `import` reads
    #[arg(value_name = "SPEC")]
    pub path: PathBuf,
    #[command(flatten)]
    pub files: EncodingArg,
}

impl SpecArgs {
    /// The spec with its includes, as the stages take it.
    pub fn read(&self) -> Outcome<Sources> {
        let origin = Origin::of(&self.path);
        let bytes = origin.bytes().map_err(|unread| unread.report())?;
        // `--encoding` may be meant for the inputs alone. No spec holds a zero, so that is a sign of UTF-16.
        let is_utf8 = std::str::from_utf8(&bytes).is_ok_and(|text| !text.contains('\0'));
        let source = origin.decode(bytes, self.files.encoding.filter(|_| !is_utf8));
        let source = source.map_err(|unread| unread.report())?;
        if import::is_spec(&source.text, &self.path) {
            return Ok(spec::load(&source.text, &visible(&source.name), &self.path, &Disk));
        }
        let mut problems = Diagnostics::default();
        let (sources, imported) = import::as_sources(&source.text, &visible(&source.name), &mut problems);
        show(&sources, &problems);
        let notes = imported.inspect_err(|_| {
            if !import::is_named_as_grammar(&self.path) {
                terminal::note("the first argument is the grammar: a TOML spec, or text that `ll1gen import` reads");
            }
        })?;
        notes.iter().for_each(|note| terminal::note(visible(note)));
        Ok(sources)
    }

    /// Reads the spec, runs `stages` on it, and shows their errors and warnings.
    pub fn run<T>(&self, stages: impl FnOnce(&Sources, &mut Diagnostics) -> Result<T, Failed>) -> Outcome<T> {
        let sources = self.read()?;
        let mut diagnostics = Diagnostics::default();
        let result = stages(&sources, &mut diagnostics);
        show(&sources, &diagnostics);
        Ok(result?)
    }
}

pub fn show(sources: &Sources, diagnostics: &Diagnostics) {
    terminal::report(&diagnostics.render(sources, Palette::of_stderr().colour));
    if diagnostics.check().is_err() {
        source::suggest_encoding(&sources.root().text);
        if !sources.origins.is_empty() && diagnostics.sorted().iter().any(|found| !found.help.is_empty()) {
            terminal::note(
                "the help is about the spec that `ll1gen import` prints for this file: save it, and edit that",
            );
        }
    }
}
