//! The builder behind [`generate`](crate::generate).

use crate::backends::Backends;
use crate::diagnostic::Diagnostics;
use crate::disk::Disk;
use crate::error::Error;
use crate::sources::Sources;
use crate::spec::{self, encoding};
use crate::support::sort::Sort;
use crate::{emit, ledger, pipeline};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Says what to generate, and where.
///
/// ```no_run
/// use ll1gen::{Backends, Config};
///
/// Config::new().backends(Backends::RD).generate("grammars/calc.toml")?;
/// # Ok::<(), ll1gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Config {
    backends: Backends,
    out_dir: Option<PathBuf>,
    rerun_lines: bool,
    serde: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}

/// The result for one spec.
struct Generated {
    name: Option<String>,
    source: String,
    warnings: String,
}

impl Config {
    /// Both back ends, written to `OUT_DIR`, with rerun lines.
    pub fn new() -> Self {
        Config { backends: Backends::BOTH, out_dir: None, rerun_lines: true, serde: false }
    }

    /// Generates these parsers.
    pub fn backends(self, backends: Backends) -> Self {
        Config { backends, ..self }
    }

    /// Writes to this folder in place of `OUT_DIR`, and creates it if need be.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Config { out_dir: Some(folder.into()), ..self }
    }

    /// Whether the tree implements `serde::Serialize`. The crate that includes the output then needs `serde`.
    pub fn serde(self, serde: bool) -> Self {
        Config { serde, ..self }
    }

    /// Whether to print `cargo:rerun-if-changed` for each spec, and each file that it includes.
    pub fn rerun_lines(self, rerun_lines: bool) -> Self {
        Config { rerun_lines, ..self }
    }

    /// Generates a file from the spec at `path`, or from each `.toml` file if that is a folder.
    ///
    /// A file is written only if it has changed, and none is if any spec has an error.
    /// What an earlier run wrote for a spec that is gone is removed. Warnings are passed on to Cargo.
    pub fn generate(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let specs = self.specs_at(path.as_ref())?;
        let out_dir = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let out_dir = out_dir
            .ok_or_else(|| Error::plain("`OUT_DIR` is not set: call this from build.rs, or use `Config::out_dir`"))?;
        let (mut files, mut errors) = (Vec::new(), Vec::new());
        // Some file systems ignore case.
        let mut owners: HashMap<String, &Path> = HashMap::new();
        for spec in &specs {
            match self.read(spec) {
                Ok(Generated { name, source, warnings }) => {
                    warnings
                        .lines()
                        .for_each(|line| println!("cargo:warning={}", line.strip_prefix("warning: ").unwrap_or(line)));
                    let name =
                        name.unwrap_or_else(|| spec.file_stem().unwrap_or_default().to_string_lossy().into_owned());
                    let file_name = format!("{name}.rs");
                    errors.extend(
                        owners.insert(name.to_lowercase(), spec).map(|other| ledger::clash(other, spec, &file_name)),
                    );
                    files.push(ledger::GeneratedFile { file_name, spec, source });
                }
                Err(error) => errors.push(error),
            }
        }
        Error::all_of(errors)?;
        ledger::write(&out_dir, path.as_ref(), &files, self.out_dir.is_none() || path.as_ref().is_dir())
    }

    /// Turns the text of a spec into Rust source, with no I/O, and so no includes. Errors call the spec `file_name`.
    ///
    /// ```
    /// let spec = "[rules]\ngreeting = \"'hello' 'world'\"";
    /// let source = ll1gen::Config::new().generate_source(spec, "greeting.toml")?;
    /// assert!(source.contains("fn greeting("));
    /// # Ok::<(), ll1gen::Error>(())
    /// ```
    pub fn generate_source(&self, spec: &str, file_name: &str) -> Result<String, Error> {
        self.compile(&Sources::of(spec, file_name)).map(|generated| generated.source)
    }

    fn specs_at(&self, path: &Path) -> Result<Vec<PathBuf>, Error> {
        if !path.is_dir() {
            self.watch(path);
            return Ok(vec![path.to_owned()]);
        }
        let entries = fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut specs: Vec<PathBuf> = entries.map_err(|cause| Error::io("read", path, &cause))?;
        // Editors keep their locks and backups in hidden files.
        let is_hidden = |spec: &Path| spec.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        specs.retain(|spec| {
            spec.extension().is_some_and(|extension| extension == "toml") && !is_hidden(spec) && !spec.is_dir()
        });
        specs.order();
        // Watching the folder is the only way to hear of a new spec.
        self.watch(path);
        specs.iter().for_each(|spec| self.watch(spec));
        if specs.is_empty() {
            return Err(Error::plain(format!("the folder `{}` holds no `.toml` file", path.display())));
        }
        Ok(specs)
    }

    fn watch(&self, path: &Path) {
        if self.rerun_lines {
            println!("cargo:rerun-if-changed={}", path.display());
        }
    }

    fn read(&self, spec: &Path) -> Result<Generated, Error> {
        let file_name = spec.display().to_string();
        let bytes = fs::read(spec).map_err(|cause| Error::io("read", spec, &cause))?;
        let text = encoding::decode(bytes)
            .map_err(|fault| Error::report(fault.render(&file_name, "save the spec as UTF-8")))?;
        let sources = spec::load(&text, &file_name, spec, &Disk);
        sources.files.iter().skip(1).filter_map(|file| file.path.as_deref()).for_each(|path| self.watch(path));
        self.compile(&sources)
    }

    fn compile(&self, sources: &Sources) -> Result<Generated, Error> {
        let settings = emit::Settings { backends: self.backends, serde: self.serde, jobs: jobs() };
        let mut diagnostics = Diagnostics::default();
        let result = pipeline::compile(sources, &mut diagnostics)
            .and_then(|compiled| Ok((emit::emit(&compiled, settings, &mut diagnostics)?, compiled.grammar.name)));
        let report = diagnostics.render(sources, false);
        match result {
            Ok((source, name)) => Ok(Generated { name, source, warnings: report }),
            Err(_) => Err(Error::report(report)),
        }
    }
}

/// How many threads Cargo lets a build script use, or else how many the machine has.
pub fn jobs() -> usize {
    let given = env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok());
    given.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
}
